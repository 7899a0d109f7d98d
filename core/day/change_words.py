"""Changes in the tables, as sentences for the log."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from ..base.i18n import N_, _, n_
from ..base.times import moment
from ..checks.findings import COLUMNS
from ..inputs import events
from ..inputs.columns import BETWEEN, FIRE, SETTING, Column
from ..inputs.edits import WEATHER
from ..inputs.events import Identity, Value
from ..inputs.numbering import FireRow, fire_number
from ..inputs.routing import Closure
from ..inputs.scenario import fuel_label
from .names import Names, capitalised

__all__ = ["change_sentences"]

_READINGS = {
    "temperature_c": "{value}",
    "wind_speed_ms": N_("wind {value}"),
    "wind_level": N_("wind level {value}"),
    "humidity_percent": N_("humidity {value}"),
    "ffmc": "FFMC {value}",
    "bui": "BUI {value}",
}
_CELLS = {
    "distance_km": N_("{name} is {value} from the station."),
    "slope_deg": N_("The slope at {name} is {value}."),
    "fuel": N_("The fuel at {name} is {value}."),
    "spread_m_min": N_("The spread at {name} was measured at {value}."),
    "burning_min": N_("{name} has burned for {value}."),
    "reported": N_("{name} was reported at {value}."),
    "edge_m": N_("{name} has {value} of edge."),
    "priority": N_("{name} has a priority of {value}."),
    "min_engines": N_("The fewest engines to send to {name}: {value}."),
    "max_engines": N_("The most engines to send to {name}: {value}."),
    "drive_min": N_("The drive to {name} takes {value}."),
    "refill_min": N_("The round trip to water from {name} takes {value}."),
    "latitude": N_("{name} lies at latitude {value}."),
    "longitude": N_("{name} lies at longitude {value}."),
    "rate_m_min": N_("{name} can put out {value}."),
    "ready_min": N_("{name} can leave {value} after the call."),
    "station": N_("The station of {name} is {value}."),
    "leader": N_("The leader of {name} is {value}."),
    "crew": N_("The crew of {name} is {value} strong."),
    "contact": N_("{name} can be reached on {value}."),
}
_FLAGS = {
    ("set_aside", True): N_("Set aside: {name}."),
    ("set_aside", False): N_("No longer set aside: {name}."),
    ("scale_measured", True): N_("The measured spread at {name} now follows the weather."),
    ("out", True): N_("Out already: {name}."),
}
_TABLES = {
    "fuels": N_("The fuels were changed."),
    "records": N_("The past fires were changed."),
}
_WORST = (
    ("temperature_c", max, N_("up to {value}")),
    ("humidity_percent", min, N_("humidity down to {value}")),
    ("wind_speed_ms", max, N_("wind up to {value}")),
)
_MOST_DISTANCES = 3


def change_sentences(
    changes: Sequence[events.TableChange], names: Names, time: datetime
) -> Iterator[str]:
    """Word one edit, and have ``names`` follow it. Rows that changed alike share a sentence."""
    alike: dict[tuple[str, events.Cells], list[Identity]] = {}
    joined: list[Identity] = []
    for change in changes:
        if isinstance(change, events.CellsSet):
            yield from _renaming(change, names)
            alike.setdefault((change.table, change.cells), []).append(change.identity)
        names.follow(change)
        if isinstance(change, events.RowAdded) and change.table == "engines":
            joined.append(change.identity)
        else:
            yield from _of_change(change, names, time)
    if joined:
        yield _("Added to the roster: {names}.").format(names=names.of_all(joined))
    gone = [change.identity for change in changes if isinstance(change, events.RowRemoved)]
    if gone:
        yield _("Removed from the tables: {names}.").format(names=names.of_all(gone))
    for (table, cells), rows in alike.items():
        yield from _of_cells(table, dict(cells), names.of_all(rows))
    yield from _of_distances([c for c in changes if isinstance(c, events.DistanceSet)], names)


def _renaming(change: events.CellsSet, names: Names) -> Iterator[str]:
    for key, value in change.cells:
        if key in ("name", "call_sign"):
            sentence = _("{old} is now called “{new}”.")
            yield capitalised(sentence.format(old=names.of(change.identity), new=value))


def _of_change(change: events.TableChange, names: Names, time: datetime) -> Iterator[str]:
    match change:
        case events.RowAdded("fires"):
            yield from _of_new_fire(change, names, time)
        case events.RowAdded(table, identity, _row, cells):
            yield _("New station: {name}.").format(name=names.of(identity))
            yield from _of_cells(table, dict(cells), names.of(identity))
        case events.RowsSorted():
            yield _("The rows of a table were put in another order.")
        case events.SettingSet("forecast_date"):
            pass
        case events.SettingSet(key, value):
            sentence = (
                _("{setting} is now {value}.")
                if value not in (None, "")
                else _("{setting} is now empty.")
            )
            yield sentence.format(setting=_(SETTING[key].label), value=_text(SETTING[key], value))
        case events.TableReplaced("forecast", rows):
            yield _of_forecast([dict(cells) for cells in rows if cells])
        case events.TableReplaced(table):
            yield _(_TABLES[table])
        case events.RoadClosed(closure):
            yield _("Closed: {names}.").format(names=_road(closure))
        case events.RoadReopened(closure):
            yield _("Reopened: {names}.").format(names=_road(closure))
        case events.RoutesFound(source):
            yield _("The routes were found anew.") if source else _("Routes are no longer used.")


def _of_forecast(rows: Sequence[dict[str, Value]]) -> str:
    """Word a table of the forecast by its span and its worst figures."""
    if not rows:
        return _("The hourly forecast was removed.")
    worst = []
    for key, pick, pattern in _WORST:
        figures = [cell for row in rows if isinstance(cell := row.get(key), float)]
        if figures:
            worst.append(_(pattern).format(value=_text(FIRE[key], pick(figures))))
    first, last = (str(row.get("time", "?")).replace("T", " ") for row in (rows[0], rows[-1]))
    span = _("The hourly forecast now runs from {first} to {last}").format(first=first, last=last)
    return _("{place}: {reason}.").format(place=span, reason=_(", ").join(worst) or "–")


def _road(closure: Closure) -> str:
    from ..district.coordinates import position_text  # on use, to keep the start quick

    sentence = (
        _("{road} at {position}, both ways") if closure.opposite else _("{road} at {position}")
    )
    return sentence.format(road=closure.name, position=position_text(*closure.position))


def _of_new_fire(added: events.RowAdded, names: Names, time: datetime) -> Iterator[str]:
    cells = dict(added.cells)
    reported = str(cells.pop("reported", ""))
    then = moment(reported) or time
    sentence = _("New fire {name}, reported at {time}.")
    at = f"{then:%H:%M}" if moment(reported) or not reported else reported
    yield sentence.format(name=names.call(added.identity), time=at)
    if "weather_at" in cells:  # it only shares another fire's reading
        cells = {key: value for key, value in cells.items() if key not in WEATHER}
    subject = _("fire {number}").format(number=fire_number(FireRow(added.row)))
    yield from _of_cells("fires", cells, subject)


def _of_cells(table: str, cells: dict[str, Value], name: str) -> Iterator[str]:
    readings = [
        _(pattern).format(value=_text(FIRE[key], cells[key]))
        for key, pattern in _READINGS.items()
        if cells.get(key) is not None
    ]
    if readings:
        yield _("New weather at {name}: {readings}.").format(
            name=name, readings=_(", ").join(readings)
        )
    north, east = cells.get("latitude"), cells.get("longitude")
    if isinstance(north, float) and isinstance(east, float):
        from ..district.coordinates import position_text

        sentence = _("{name} lies at {position}.")
        yield capitalised(sentence.format(name=name, position=position_text(north, east)))
        cells = {key: cell for key, cell in cells.items() if key not in ("latitude", "longitude")}
    replaced = {*(WEATHER if readings else ()), *_outranked(cells)}
    for key, value in cells.items():
        if key in replaced:
            continue
        column = COLUMNS[table][key]
        if sentence := _of_cell(column, value):
            fields = {"name": name, "value": _text(column, value), "column": _(column.label)}
            yield capitalised(sentence.format(**fields))


def _outranked(cells: dict[str, Value]) -> list[str]:
    """Find the cells that were emptied only because another took their place."""
    if cells.get("reported"):
        return ["burning_min"]
    return ["reported"] if cells.get("burning_min") is not None else []


def _of_cell(column: Column, value: Value) -> str:
    if isinstance(value, bool):
        return _(_FLAGS[column.key, value]) if (column.key, value) in _FLAGS else ""
    if column.key in ("name", "call_sign"):
        return ""
    if column.bookkeeping:
        measured = column.key.startswith("measured_") and value is None
        return _("The measured spread at {name} still holds.") if measured else ""
    if value in (None, ""):
        return _("“{column}” was cleared for {name}.")
    return _(_CELLS[column.key]) if column.key in _CELLS else ""


def _text(column: Column, value: Value) -> str:
    if isinstance(value, str) or value is None:
        return fuel_label(value) if value and column.kind == "fuel" else value or ""
    unit = column.shown_unit.label if column.shown_unit else ""
    gap = "" if unit in ("", "°", "%") else " "
    return f"{column.text(value, 4)}{gap}{unit}"


def _of_distances(changes: Sequence[events.DistanceSet], names: Names) -> Iterator[str]:
    if len(changes) > _MOST_DISTANCES:
        sentence = n_(
            "{count} distance was changed.", "{count} distances were changed.", len(changes)
        )
        yield sentence.format(count=len(changes))
        return
    for change in changes:
        first, second = map(names.of, change.places)
        sentence = (
            _("The distance from {first} to {second} was cleared.")
            if change.km is None
            else _("It is {distance} from {first} to {second}.")
        )
        yield sentence.format(first=first, second=second, distance=_text(BETWEEN, change.km))
