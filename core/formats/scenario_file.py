"""The scenario file: versioned JSON, one record a line. See docs/formats.md."""

import json
import math
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..base.errors import (
    InputError,
    check_engine_count,
    check_fire_count,
    check_record_count,
    check_station_count,
)
from ..base.i18n import _
from ..base.times import moment
from ..inputs.columns import FIRE, FLEET, FUEL, RECORD, SETTING, STATION, Column
from ..inputs.edits import trimmed
from ..inputs.events import Event
from ..inputs.fingerprint import RECIPES
from ..inputs.routing import ROAD_SPEEDS, Closure, Routing
from ..inputs.scenario import (
    PAPERS,
    POSITION_FORMS,
    Cell,
    Convoy,
    DayRecord,
    Decision,
    Engine,
    Fire,
    Fuel,
    LogEntry,
    PastFire,
    Scenario,
    Station,
)
from .disk import naming, read_bytes, write_bytes
from .shapes import shaped
from .text import decode, parse_json

__all__ = ["SUFFIX", "dumps", "is_scenario", "load_scenario", "loads", "save_scenario"]

SUFFIX = ".firedispatch"
_FORMAT = "firedispatch-scenario"
_VERSION = max(RECIPES)
"""A new version starts with its entry there, even an empty one."""
_TABLES: dict[str, tuple[Callable[..., Any], dict[str, Column]]] = {
    "fuels": (Fuel, FUEL),
    "fires": (Fire, FIRE),
    "engines": (Engine, FLEET),
    "records": (PastFire, RECORD),
    "stations": (Station, STATION),
}
_FIRST_TABLES = ("fuels", "fires", "engines")
"""Version 1's tables and settings are always written. Later ones are left out while unused, and
read as their defaults, which is the whole migration."""
_IDENTITY = "id"
_WRITTEN = "_written"
_line = json.JSONEncoder(ensure_ascii=False).encode


def load_scenario(path: str | os.PathLike[str]) -> Scenario:
    """Read a scenario file, or raise InputError naming the file and the fault."""
    data = read_bytes(Path(path))
    with naming(Path(path).name):
        return loads(data)


def save_scenario(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Replace the file atomically, keeping its previous version beside it as ``.bak``."""
    write_bytes(Path(path), dumps(scenario), keep_previous=True)


def is_scenario(path: Path, data: bytes) -> bool:
    """Whether a file claims to be a scenario, however damaged, and not a table or a map."""
    plain = data.replace(b"\0", b"")
    if SUFFIX in path.suffixes or b'"%s"' % _FORMAT.encode() in plain:
        return True
    return path.suffix.lower() == ".json" and b'"between_km"' in plain


def dumps(scenario: Scenario) -> bytes:
    """In the oldest version that can hold it, so that an older release can open it too."""
    text = ",\n".join(f'  "{key}": {value}' for key, value in _entries(scenario).items())
    return f"{{\n{text}\n}}\n".encode("utf-8", "replace")


def _block(lines: list[str], brackets: str = "[]") -> str:
    inner = ",\n    ".join(lines)
    return f"{brackets[0]}\n    {inner}\n  {brackets[1]}" if lines else brackets


def _filled(record: object, blank: object, columns: Mapping[str, Column]) -> dict[str, Any]:
    cells = {key: getattr(record, key) for key in columns}
    return {key: cell for key, cell in cells.items() if cell != getattr(blank, key)}


def _entries(scenario: Scenario) -> dict[str, str]:
    """Write each of the file's keys as JSON."""
    used = _filled(scenario, Scenario(), SETTING)
    versions = {1, *(SETTING[key].since for key in used)}
    entries = {"format": _line(_FORMAT), "version": ""}
    settings = [key for key, column in SETTING.items() if column.since == 1 or key in used]
    entries |= {key: _line(getattr(scenario, key)) for key in settings}
    for table, (make, columns) in _TABLES.items():
        blank, rows = make(), []
        for record in getattr(scenario, table):
            cells = _filled(record, blank, columns)
            versions.update(columns[key].since for key in cells)
            if identity := getattr(record, "identity", 0):
                cells = {_IDENTITY: identity, **cells}
                versions.add(3)
            rows.append(_line(cells))
        if rows or table in _FIRST_TABLES:
            versions.add(1 if table in _FIRST_TABLES else 2)
            entries[table] = _block(rows)
    entries["between_km"] = _block([_line(row) for row in scenario.between_km])
    for key, version, text in _later_parts(scenario):
        entries[key] = text
        versions.add(version)
    return entries | {"version": _line(max(versions))}


def _later_parts(scenario: Scenario) -> Iterator[tuple[str, int, str]]:
    """Write the parts that are there only when used, each with the version that brought it."""
    if scenario.log and not scenario.day:
        yield "log", 2, _block([_entry_line(entry) for entry in scenario.log])
    for key in ("closed", "routing"):
        if parts := getattr(scenario, key):
            yield key, 2, _block([_line(part) for part in parts])
    if scenario.station_km:
        yield "station_km", 1, _block([_line(row) for row in scenario.station_km])
    if decision := scenario.decision:
        fields = vars(decision) | {"convoys": [vars(convoy) for convoy in decision.convoys]}
        if not decision.by_hand:
            del fields["by_hand"]
        lines = [f'"{key}": {_line(value)}' for key, value in fields.items()]
        yield "decision", 2 if decision.by_hand else 1, _block(lines, "{}")
    if scenario.log and (record := scenario.day):
        from .event_file import event_line  # on use, to keep the start quick

        yield "drill", 3, _line(record.drill)
        yield "events", 3, _block([event_line(event) for event in record.events])
        yield "start", 3, _one_line(record.start)
        yield "papers", 3, _block([_one_line(paper) for paper in record.papers])
        yield "routings", 3, _block([_line(routing) for routing in record.routings])


def _one_line(scenario: Scenario) -> str:
    """Kept while the scenario lives, since a day's papers are written again after every report."""
    if _WRITTEN not in vars(scenario):
        vars(scenario)[_WRITTEN] = _line(json.loads(dumps(scenario)))
    return str(vars(scenario)[_WRITTEN])


def _entry_line(entry: LogEntry) -> str:
    issued = {"issued": json.loads(dumps(entry.issued))} if entry.issued else {}
    return _line({"time": entry.time, "text": entry.text, **issued})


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
    if isinstance(value, dict) and _IDENTITY in value and hasattr(make, "identity"):
        identity = _shaped(value.pop(_IDENTITY), int, place + _IDENTITY)
        return make(identity=identity, **_record(value, columns, place))
    return make(**_record(value, columns, place))


def _entry(value: object, place: str) -> LogEntry:
    if not isinstance(value, dict) or value.keys() - {"time", "text", "issued"}:
        raise _damaged(place)
    time, issued = _text(value.get("time"), place), value.get("issued")
    if not moment(time):
        raise _damaged(place)
    paper = None if issued is None else _without_a_day(issued, place)
    return LogEntry(time, _text(value.get("text"), place), paper)


def loads(data: bytes) -> Scenario:
    text, inferred = decode(data)
    if inferred:
        raise InputError(_("The file is damaged: it is not UTF-8 text."))
    return _scenario(parse_json(text))


def _scenario(document: object) -> Scenario:
    if not isinstance(document, dict) or document.pop("format", None) != _FORMAT:
        raise InputError(_("This is not a Fire Dispatch scenario."))
    version = document.pop("version", None)
    if type(version) is not int or version < 1:
        raise _damaged("version")
    if version > _VERSION:
        sentence = _(
            "The file was saved by a newer Fire Dispatch (format {found}; this one reads up to "
            "{known}). Install the newer version to open it."
        )
        raise InputError(sentence.format(found=version, known=_VERSION))

    rows = {
        table: _list(document.pop(table, None if table in _FIRST_TABLES else []), table)
        for table in _TABLES
    }
    check_record_count(len(rows["records"]))
    check_station_count(len(rows["stations"]))
    check_fire_count(len(rows["fires"]))
    check_engine_count(max(len(rows["engines"]), len(rows["fuels"])))
    values: dict[str, Any] = {
        table: tuple(
            _row(make, columns, row, f"{table}[{number}].")
            for number, row in enumerate(rows[table], 1)
        )
        for table, (make, columns) in _TABLES.items()
    }
    fires = len(rows["fires"])
    for key, widths in (
        ("between_km", range(fires)),
        ("station_km", [fires] * len(rows["stations"])),
    ):
        values[key] = _distances(document.pop(key, []), key, widths)
    entries = enumerate(_list(document.pop("log", []), "log"), 1)
    values["log"] = tuple(_entry(entry, f"log[{number}]") for number, entry in entries)
    values["closed"] = _shaped(document.pop("closed", []), tuple[Closure, ...], "closed")
    values["routing"] = _routing(document.pop("routing", None))
    values["decision"] = _decision(document.pop("decision", None))
    values["day"] = record = _day_record(document)
    if record and (values["log"] or not record.events):
        raise _damaged("events")
    scenario = Scenario(**values, **_record(document, SETTING, ""))
    if record:
        from ..day.log import log_of

        scenario = replace(scenario, log=log_of(record, scenario.clock_change))
    for key in ("relay", "regroup", "stay_put", "slips"):
        if isinstance(getattr(scenario, key), str):
            raise _damaged(key)
    if scenario.log and not moment(scenario.departure):
        raise _damaged("departure")
    if scenario.paper not in PAPERS:
        raise _damaged("paper")
    if scenario.position_form not in POSITION_FORMS:
        raise _damaged("position_form")
    return scenario


def _shaped(value: object, kind: object, place: str) -> Any:
    try:
        return shaped(value, kind)
    except ValueError:
        raise _damaged(place) from None


def _routing(value: object) -> Routing | None:
    if value is None:
        return None
    routing: Routing = _shaped(value, Routing, "routing")
    lines = [*(trace.line for trace in routing.traces), *(line for _kind, line in routing.backdrop)]
    sites, rows = len(routing.sites), [*routing.km, *routing.minutes]
    if (
        [len(row) for row in routing.km] != [len(row) for row in routing.minutes]
        or len(routing.km) != sites
        or any(len(row) not in (0, sites) or min(filter(None, row), default=0) < 0 for row in rows)
        or any(len(line) < 4 or len(line) % 2 for line in lines)
        or any(not 0 <= t.kind < len(ROAD_SPEEDS) for trace in routing.traces for t in trace.turns)
        or any((site.off_road_m or 0) < 0 for site in routing.sites)
    ):
        raise _damaged("routing")
    return routing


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
    """An unknown key is refused, since the next save would silently drop it."""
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
