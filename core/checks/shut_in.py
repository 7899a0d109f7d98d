"""The crews that closures have left with no road to any station."""

from collections.abc import Iterator

from ..base.i18n import _
from ..district.geo import Roads
from ..inputs.numbering import MAIN_STATION, Place
from ..inputs.place_words import place_words
from ..inputs.routing import Spot
from ..inputs.scenario import Scenario

__all__ = ["has_no_way_back", "no_road_out", "shut_in", "shut_in_engines"]


def has_no_way_back(scenario: Scenario, roads: Roads, place: Place) -> bool:
    """Whether no open road leads from a fire to any station."""
    stations = [MAIN_STATION, *scenario.other_stations]
    return scenario.is_fire(place) and bool(roads.cut_off[place, stations].all())


def no_road_out(scenario: Scenario, roads: Roads) -> str:
    return " ".join(shut_in(scenario, roads))


def shut_in(scenario: Scenario, roads: Roads) -> list[str]:
    """Name the crews with no road out, a sentence for each place. Any out of service count too."""
    sentence = _("NO ROAD OUT for {engines} {where}: every way to a station is closed.")
    return [
        sentence.format(
            engines=", ".join(scenario.engines[row].call_sign for row in rows), where=where
        )
        for where, rows in _by_place(scenario, roads).items()
    ]


def shut_in_engines(scenario: Scenario, roads: Roads) -> list[list[int]]:
    """List the rows of the engines that each of those sentences names."""
    return list(_by_place(scenario, roads).values())


def _by_place(scenario: Scenario, roads: Roads) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for row, where in _trapped(scenario, roads) if scenario.routing else ():
        groups.setdefault(where, []).append(row)
    return groups


def _trapped(scenario: Scenario, roads: Roads) -> Iterator[tuple[int, str]]:
    for row, engine in enumerate(scenario.engines):
        place = scenario.place_of(engine.at or engine.station)
        if place is None:
            continue
        spot = Spot.of(engine.spot)
        drives = scenario.drives_from(spot)
        ways_out = [drive.minutes for goal, drive in drives.items() if not scenario.is_fire(goal)]
        is_trapped = has_no_way_back(scenario, roads, place)
        if ways_out:
            is_trapped = all(minutes is None for minutes in ways_out)
        if is_trapped:
            where = _("on the road to {place}") if engine.is_on_the_road else _("at {place}")
            yield row, where.format(place=place_words(scenario, place))
