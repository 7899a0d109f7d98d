"""Matching the rows of a distance matrix to a scenario's station, fires and other stations."""

from ..base.errors import InputError
from ..base.i18n import _, listed, n_
from ..base.units import squash
from ..inputs.scenario import Scenario
from .matrix_layout import Square
from .request import Report

__all__ = ["find_station", "match_places", "station_labels"]

_STATION = (
    "station firestation base depot hq start startingpoint 0 消防站 林场 起点 出发点 驻地 站 基地"
)


def _other_stations(scenario: Scenario) -> list[str]:
    return [squash(station.name) for station in scenario.stations]


def _own_station_labels(scenario: Scenario) -> set[str]:
    labels = {*_STATION.split(), squash(_("Station")), squash(scenario.station_name)}
    return labels - {"", *_other_stations(scenario)}


def station_labels(scenario: Scenario) -> set[str]:
    return _own_station_labels(scenario).union(_other_stations(scenario))


def find_station(scenario: Scenario, labels: list[str]) -> int | None:
    """Find the index of the label that means the scenario's own station."""
    words = _own_station_labels(scenario)
    return next((i for i, label in enumerate(labels) if squash(label) in words), None)


def match_places(scenario: Scenario, square: Square, report: Report) -> dict[int, int]:
    """Give the scenario's place (0 is the station) for each row of the matrix that has one."""
    size = len(square.cells)
    fires = [squash(scenario.fire_name(row)) for row in range(len(scenario.fires))]
    others = _other_stations(scenario)
    if not square.labels:
        return _unlabelled_places(size, len(fires), len(others))
    labels = [squash(label) for label in square.labels]
    first, *rest = labels
    if rest in (fires, fires + others) and first not in others:
        return dict(enumerate(range(size)))
    if all(map(str.isdecimal, rest)) and not set(rest) <= {*fires, *others}:
        return _numbered_places(labels, size, len(fires))

    places = _named_places(square.labels, size, fires, others)
    strangers = [index for index in range(size) if index not in places]
    station = find_station(scenario, square.labels)
    if station not in strangers:
        station = _guess_station(scenario, labels, strangers, fires)
        if station is not None:
            sentence = _("“{name}” in the matrix was taken to be the station.")
            report.notes.append(sentence.format(name=square.labels[station]))
    if station is not None:
        places[station] = 0
    _note_unmatched(scenario, square.labels, places, report)
    return dict(sorted(places.items()))


def _check_size(size: int, fire_count: int) -> None:
    if size != fire_count + 1:
        sentence = n_(
            "The matrix has {size} place, but the station and the fires make {count}.",
            "The matrix has {size} places, but the station and the fires make {count}.",
            size,
        )
        raise InputError(sentence.format(size=size, count=fire_count + 1))


def _unlabelled_places(size: int, fire_count: int, other_stations: int) -> dict[int, int]:
    if size == 1 + other_stations + fire_count:  # in the order in which the window lists them
        fires = range(1, fire_count + 1)
        return dict(enumerate([0, *range(fires.stop, size), *fires]))
    _check_size(size, fire_count)
    return dict(enumerate(range(size)))


def _numbered_places(labels: list[str], size: int, fire_count: int) -> dict[int, int]:
    _check_size(size, fire_count)
    numbers = [int(label) if label.isdecimal() else 0 for label in labels]
    return dict(enumerate(numbers if sorted(numbers) == list(range(size)) else range(size)))


def _named_places(
    written: list[str], size: int, fires: list[str], others: list[str]
) -> dict[int, int]:
    """Match the labels, as they are written, to the squashed names of fires and other stations."""
    labels = [squash(label) for label in written]
    names = fires + others
    if any(names.count(label) > 1 for label in set(labels)) or len(set(labels)) < size:
        raise InputError(_("The matrix has the same label twice, so it cannot be matched."))
    if set(labels).isdisjoint(fires):
        sentence = _("None of the matrix's labels is the name of a fire: {names}.")
        raise InputError(sentence.format(names=listed(written, 4)))
    return {i: names.index(label) + 1 for i, label in enumerate(labels) if label in names}


def _guess_station(
    scenario: Scenario, labels: list[str], strangers: list[int], fires: list[str]
) -> int | None:
    """Pick the station from the rows with unknown labels, if that is safe."""
    if not strangers:
        return None
    # Beside other stations, an unknown label may as well be one of those, misspelt.
    others = set(_other_stations(scenario))
    if others and (scenario.station_name or not others <= set(labels)):
        return None
    is_only_one_left = len(strangers) == 1 and set(fires) <= set(labels)
    return strangers[0] if is_only_one_left or strangers[0] == 0 else None


def _note_unmatched(
    scenario: Scenario, labels: list[str], places: dict[int, int], report: Report
) -> None:
    if unknown := [label for index, label in enumerate(labels) if index not in places]:
        sentence = _(
            "These places in the matrix are not among the fires and were skipped: {names}."
        )
        report.notes.append(sentence.format(names=listed(unknown)))
    covered = set(places.values())
    rows = range(len(scenario.fires))
    if absent := [scenario.fire_name(row) for row in rows if row + 1 not in covered]:
        report.notes.append(_("The matrix has no row for {names}.").format(names=listed(absent)))
