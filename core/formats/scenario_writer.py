"""Writing a scenario as versioned JSON, one record a line."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ..inputs.columns import SETTING, Column
from ..inputs.routing import Closure, Routing, Site, Trace, Turn
from ..inputs.scenario import (
    DayRecord,
    Decision,
    LogEntry,
    Scenario,
)
from .scenario_format import FIRST_TABLES, FORMAT, IDENTITY, TABLES, seal_of

__all__ = ["dumps"]

_WRITTEN = "_written"
_LATER_TABLES = {"records": 2, "stations": 2, "forecast": 3}
_FIELDS_IN_2: dict[type, int] = {Closure: 2, Site: 4, Turn: 5, Trace: 5, Routing: 8}
_line = json.JSONEncoder(ensure_ascii=False).encode


def dumps(scenario: Scenario) -> bytes:
    """Write a scenario in the oldest version that can hold it, so that older releases open it."""
    text = ",\n".join(f'  "{key}": {value}' for key, value in _entries(scenario).items())
    return f"{{\n{text}\n}}\n".encode("utf-8", "replace")


def _block(lines: list[str], brackets: str = "[]") -> str:
    inner = ",\n    ".join(lines)
    return f"{brackets[0]}\n    {inner}\n  {brackets[1]}" if lines else brackets


def _filled(record: object, blank: object, columns: Mapping[str, Column]) -> dict[str, Any]:
    cells = {key: getattr(record, key) for key in columns}
    return {key: cell for key, cell in cells.items() if cell != getattr(blank, key)}


class _Part(NamedTuple):
    """One of the file's keys, its value as JSON, and the first version that can hold that."""

    key: str
    version: int
    text: str


def _entries(scenario: Scenario) -> dict[str, str]:
    """Write each of the file's keys as JSON."""
    parts = [
        *_settings(scenario),
        *_tables(scenario),
        _Part("between_km", 1, _list_block(scenario.between_km)),
        *_optional_parts(scenario),
    ]
    if scenario.log and scenario.day:
        parts += _day_parts(scenario.day)
        if scenario.is_as_replayed:
            parts.append(_seal_part(parts))
    version = max(part.version for part in parts)
    return {"format": _line(FORMAT), "version": _line(version)} | {p.key: p.text for p in parts}


def _list_block(items: Iterable[object]) -> str:
    return _block([_line(item) for item in items])


def _settings(scenario: Scenario) -> Iterator[_Part]:
    used = _filled(scenario, Scenario(), SETTING)
    for key, column in SETTING.items():
        if column.since == 1 or key in used:
            yield _Part(key, column.since, _line(getattr(scenario, key)))


def _tables(scenario: Scenario) -> Iterator[_Part]:
    for table, (make, columns) in TABLES.items():
        blank = make()
        versions = {1 if table in FIRST_TABLES else _LATER_TABLES[table]}
        rows = []
        for record in getattr(scenario, table):
            cells = _filled(record, blank, columns)
            versions.update(columns[key].since for key in cells)
            if identity := getattr(record, "identity", 0):
                cells = {IDENTITY: identity, **cells}
                versions.add(3)
            rows.append(_line(cells))
        if rows or table in FIRST_TABLES:
            yield _Part(table, max(versions), _block(rows))


def _optional_parts(scenario: Scenario) -> Iterator[_Part]:
    if scenario.log and not scenario.day:
        yield _Part("log", 2, _block([_entry_line(entry) for entry in scenario.log]))
    if scenario.closed:
        yield _roads_part("closed", scenario.closed)
    if scenario.routing:
        yield _roads_part("routing", scenario.routing)
    if scenario.station_km:
        yield _Part("station_km", 1, _list_block(scenario.station_km))
    if scenario.decision:
        yield _decision_part(scenario.decision)


def _roads_part(key: str, value: tuple[Any, ...]) -> _Part:
    """Write closures or a routing as version 2 has them, unless that would lose something."""
    if _fits_version_2(value):
        return _Part(key, 2, _list_block(_as_version_2(value)))
    return _Part(key, 3, _list_block(value))


def _parts(value: Any) -> tuple[Any, ...]:
    """Give the parts of a value that may hold one of the types which have grown."""
    is_list = type(value) is tuple and bool(value) and type(value[0]) in _FIELDS_IN_2
    return value if is_list or type(value) in _FIELDS_IN_2 else ()


def _fits_version_2(value: Any) -> bool:
    has_more = type(value) in _FIELDS_IN_2 and any(value[_FIELDS_IN_2[type(value)] :])
    return not has_more and all(map(_fits_version_2, _parts(value)))


def _as_version_2(value: Any) -> Any:
    parts = _parts(value)[: _FIELDS_IN_2.get(type(value))]
    return [_as_version_2(part) for part in parts] if parts else value


def _decision_part(decision: Decision) -> _Part:
    fields = vars(decision) | {"convoys": [vars(convoy) for convoy in decision.convoys]}
    if not decision.by_hand:
        del fields["by_hand"]
    lines = [f'"{key}": {_line(value)}' for key, value in fields.items()]
    return _Part("decision", 2 if decision.by_hand else 1, _block(lines, "{}"))


def _day_parts(record: DayRecord) -> Iterator[_Part]:
    from .event_file import event_line  # on use, to keep the start quick

    yield _Part("drill", 3, _line(record.drill))
    yield _Part("events", 3, _block([event_line(event) for event in record.events]))
    yield _Part("start", 3, _one_line(record.start))
    yield _Part("papers", 3, _block([_one_line(paper) for paper in record.papers]))
    yield _Part("routings", 3, _list_block(record.routings))


def _seal_part(parts: Iterable[_Part]) -> _Part:
    rows = {part.key: json.loads(part.text) for part in parts if part.key in ("fires", "engines")}
    return _Part("seal", 3, _line(seal_of(**rows)))


def _one_line(scenario: Scenario) -> str:
    """Write a scenario on one line.

    The line is kept while the scenario lives, since a day's papers are written after every report.
    """
    if _WRITTEN not in vars(scenario):
        vars(scenario)[_WRITTEN] = _line(json.loads(dumps(scenario)))
    return str(vars(scenario)[_WRITTEN])


def _entry_line(entry: LogEntry) -> str:
    issued = {"issued": json.loads(dumps(entry.issued))} if entry.issued else {}
    return _line({"time": entry.time, "text": entry.text, **issued})
