"""Reading a scenario from its JSON, and refusing whatever is damaged or unknown."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..base.errors import (
    InputError,
    check_engine_count,
    check_fire_count,
    check_forecast_count,
    check_record_count,
    check_station_count,
)
from ..base.i18n import _
from ..base.times import moment
from ..inputs.columns import SETTING, Column
from ..inputs.edits import trimmed
from ..inputs.routing import ROAD_SPEEDS, Closure, Routing
from ..inputs.scenario import (
    PAPERS,
    POSITION_FORMS,
    Cell,
    Convoy,
    DayRecord,
    Decision,
    LogEntry,
    Scenario,
)
from .scenario_format import FIRST_TABLES, FORMAT, IDENTITY, TABLES, VERSION, seal_of
from .shapes import shaped
from .text import decode, parse_json

if TYPE_CHECKING:  # its many classes would slow the start of every command
    from ..inputs.events import Event

__all__ = ["loads"]


def loads(data: bytes) -> Scenario:
    text, inferred = decode(data)
    if inferred:
        raise InputError(_("The file is damaged: it is not UTF-8 text."))
    return _scenario(parse_json(text))


def _scenario(document: object) -> Scenario:
    """Build a scenario, taking each part out of the document. What remains are the settings."""
    if not isinstance(document, dict) or document.pop("format", None) != FORMAT:
        raise InputError(_("This is not a Fire Dispatch scenario."))
    _check_version(document.pop("version", None))
    is_sealed = _take_seal(document)
    values = _take_tables(document)
    entries = enumerate(_list(document.pop("log", []), "log"), 1)
    values["log"] = tuple(_log_entry(entry, f"log[{number}]") for number, entry in entries)
    values["closed"] = _shaped(document.pop("closed", []), tuple[Closure, ...], "closed")
    values["routing"] = _routing(document.pop("routing", None))
    values["decision"] = _decision(document.pop("decision", None))
    record = _day_record(document)
    if record and (values["log"] or not record.events):
        raise _damaged("events")
    scenario = Scenario(**values, day=record, **_record(document, SETTING, ""))
    if record:
        from ..day.log import log_of

        scenario = replace(scenario, log=log_of(record, scenario.clock_change))
    _check_settings(scenario)
    return scenario.as_replayed() if is_sealed else scenario


def _take_seal(document: dict[str, Any]) -> bool:
    """Tell whether a day's fires and engines are still as the program worked them out."""
    if "seal" not in document:
        return False
    seal = _text(document.pop("seal"), "seal")
    return seal == seal_of(document.get("fires"), document.get("engines"))


def _check_version(version: object) -> None:
    if type(version) is not int or version < 1:
        raise _damaged("version")
    if version > VERSION:
        sentence = _(
            "The file was saved by a newer Fire Dispatch (format {found}; this one reads up to "
            "{known}). Install the newer version to open it."
        )
        raise InputError(sentence.format(found=version, known=VERSION))


def _take_tables(document: dict[str, Any]) -> dict[str, Any]:
    """Take the tables and their distances out of the document, by the scenario's field names."""
    rows = {
        table: _list(document.pop(table, None if table in FIRST_TABLES else []), table)
        for table in TABLES
    }
    fires, stations = len(rows["fires"]), len(rows["stations"])
    check_record_count(len(rows["records"]))
    check_forecast_count(len(rows["forecast"]))
    check_station_count(stations)
    check_fire_count(fires)
    check_engine_count(max(len(rows["engines"]), len(rows["fuels"])))
    values: dict[str, Any] = {}
    for table, (make, columns) in TABLES.items():
        numbered = enumerate(rows[table], 1)
        values[table] = tuple(_row(make, columns, row, f"{table}[{n}].") for n, row in numbered)
    for key, widths in (("between_km", range(fires)), ("station_km", [fires] * stations)):
        values[key] = _distances(document.pop(key, []), key, widths)
    return values


def _check_settings(scenario: Scenario) -> None:
    for key in ("relay", "regroup", "stay_put", "slips", "winter_roads"):
        if isinstance(getattr(scenario, key), str):
            raise _damaged(key)
    if scenario.log and not moment(scenario.departure):
        raise _damaged("departure")
    if scenario.paper not in PAPERS:
        raise _damaged("paper")
    if scenario.position_form not in POSITION_FORMS:
        raise _damaged("position_form")


def _without_a_day(value: object, place: str) -> Scenario:
    if not isinstance(value, dict) or value.keys() & {"log", "events"}:
        raise _damaged(place)
    return _scenario(value)


def _day_record(document: dict[str, Any]) -> DayRecord | None:
    if "events" not in document:
        return None
    from .event_file import read_event

    start = _without_a_day(document.pop("start", None), "start")
    if not moment(start.departure) or len(set(start.identities) - {0}) < len(start.identities):
        raise _damaged("start")
    listed = enumerate(_list(document.pop("papers", None), "papers"), 1)
    papers = tuple(_without_a_day(paper, f"papers[{number}]") for number, paper in listed)
    entered: list[Event] = []
    for number, value in enumerate(_list(document.pop("events"), "events"), 1):
        try:
            entered.append(read_event(value, entered, len(papers)))
        except ValueError:
            raise _damaged(f"events[{number}]") from None
    routings = map(_routing, _list(document.pop("routings", None), "routings"))
    return DayRecord(
        start=start,
        events=tuple(entered),
        papers=papers,
        routings=tuple(filter(None, routings)),
        drill=_shaped(document.pop("drill", False), bool, "drill"),
    )


def _row(make: Callable[..., Any], columns: Mapping[str, Column], value: object, place: str) -> Any:
    if isinstance(value, dict) and IDENTITY in value and hasattr(make, "identity"):
        identity = _shaped(value.pop(IDENTITY), int, place + IDENTITY)
        return make(identity=identity, **_record(value, columns, place))
    return make(**_record(value, columns, place))


def _log_entry(value: object, place: str) -> LogEntry:
    if not isinstance(value, dict) or value.keys() - {"time", "text", "issued"}:
        raise _damaged(place)
    time, issued = _text(value.get("time"), place), value.get("issued")
    if not moment(time):
        raise _damaged(place)
    paper = None if issued is None else _without_a_day(issued, place)
    return LogEntry(time, _text(value.get("text"), place), paper)


def _shaped(value: object, kind: object, place: str) -> Any:
    try:
        return shaped(value, kind)
    except ValueError:
        raise _damaged(place) from None


def _routing(value: object) -> Routing | None:
    if value is None:
        return None
    routing: Routing = _shaped(value, Routing, "routing")
    off_road_is_sound = all((site.off_road_m or 0) >= 0 for site in routing.sites)
    if not (off_road_is_sound and _has_sound_tables(routing) and _has_sound_lines(routing)):
        raise _damaged("routing")
    return routing


def _has_sound_tables(routing: Routing) -> bool:
    """Whether distances and times match, with an empty or full row a site, and none negative."""
    sites = len(routing.sites)
    if len(routing.km) != sites or list(map(len, routing.km)) != list(map(len, routing.minutes)):
        return False
    rows = [*routing.km, *routing.minutes]
    return all(len(row) in (0, sites) and min(filter(None, row), default=0) >= 0 for row in rows)


def _has_sound_lines(routing: Routing) -> bool:
    """Whether every line has at least two whole points, and every turn a known kind of road."""
    lines = [*(trace.line for trace in routing.traces), *(line for _kind, line in routing.backdrop)]
    if any(len(line) < 4 or len(line) % 2 or max(map(abs, line)) >= 2**31 for line in lines):
        return False
    return all(
        0 <= turn.kind < len(ROAD_SPEEDS) for trace in routing.traces for turn in trace.turns
    )


def _damaged(place: str) -> InputError:
    sentence = _("The file is damaged: “{place}” is missing, unknown or of the wrong kind.")
    return InputError(sentence.format(place=ascii(place[:80])[1:-1]))


def _list(value: object, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise _damaged(place)
    return value


def _text(value: object, place: str) -> str:
    if not isinstance(value, str) or value.encode("utf-8", "replace").decode() != value:
        raise _damaged(place)
    return value


def _cell(value: object, place: str) -> Cell:
    if type(value) is float:
        return value if math.isfinite(value) else str(value)
    if type(value) is int:
        return float(value) if abs(value) < 1e300 else "inf"
    return None if value is None else _text(value, place)


def _record(record: object, columns: Mapping[str, Column], place: str) -> dict[str, Any]:
    """Read a record's cells. An unknown key is refused, since the next save would drop it."""
    if not isinstance(record, dict):
        raise _damaged(place.rstrip("."))
    values: dict[str, Any] = {}
    for key, value in record.items():
        if key not in columns:
            raise _damaged(place + key)
        if columns[key].numeric:
            values[key] = _cell(value, place + key)
        elif columns[key].kind == "flag" and isinstance(value, bool):
            values[key] = value
        else:
            values[key] = _text(value, place + key)
    return values


def _distances(value: object, key: str, widths: Sequence[int]) -> tuple[tuple[Cell, ...], ...]:
    rows = []
    for index, row in enumerate(_list(value, key)):
        place = f"{key}[{index + 1}]"
        if index >= len(widths) or len(_list(row, place)) > widths[index]:
            raise _damaged(place)
        rows.append([_cell(cell, place) for cell in row])
    return trimmed(rows)


def _decision(value: Any) -> Decision | None:
    def whole(numbers: object) -> tuple[int, ...]:
        if not all(type(n) is int and 0 <= n < 10**6 for n in _list(numbers, "decision")):
            raise ValueError
        return tuple(_list(numbers, "decision"))

    def points(pairs: object) -> tuple[tuple[int, float], ...]:
        result = tuple((whole([k])[0], hours + 0.0) for k, hours in _list(pairs, "decision"))
        if not all(0 <= hours < math.inf for _engines, hours in result):
            raise ValueError
        return result

    if value is None:
        return None
    try:
        decision = Decision(
            fingerprint=_text(value.pop("fingerprint"), "decision"),
            convoys=tuple(
                Convoy(whole(c["route"]), whole(c["engines"])) for c in value.pop("convoys")
            ),
            optimal=value.pop("optimal") is True,
            made=_text(value.pop("made"), "decision"),
            front=points(value.pop("front")),
            direct_front=points(value.pop("direct_front")),
            by_hand=value.pop("by_hand", False) is True,
        )
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError):
        raise _damaged("decision") from None
    if value or not decision.front or not moment(decision.made):
        raise _damaged("decision")
    return decision
