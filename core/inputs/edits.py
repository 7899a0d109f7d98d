"""Changes to a scenario, as pure functions. Each keeps the parts consistent with each other."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, islice
from typing import Any, Literal, TypeAlias, TypeVar

from ..base.errors import check_engine_count, check_fire_count
from ..base.i18n import _
from .scenario import Cell, Engine, Fire, Fuel, Scenario, number

__all__ = [
    "Table",
    "add_rows",
    "changed",
    "engine_count",
    "free_call_signs",
    "free_fire_names",
    "remove_rows",
    "set_between",
    "set_cells",
    "station_profile",
    "trimmed",
    "with_engine_count",
]

Table: TypeAlias = Literal["fires", "engines", "fuels"]
_Record = TypeVar("_Record", Scenario, Fire, Engine, Fuel)


def changed(record: _Record, values: Mapping[str, Any]) -> _Record:
    """``dataclasses.replace`` for keys that are only known at run time."""
    return replace(record, **values)


def free_fire_names(taken: Collection[str], start: int = 1) -> Iterator[str]:
    names = (_("Fire {number}").format(number=n) for n in count(start))
    return (name for name in names if name not in taken)


def free_call_signs(taken: Collection[str]) -> Iterator[str]:
    return (name for n in count(1) if (name := f"E-{n:02d}") not in taken)


def add_rows(scenario: Scenario, table: Table, rows: int) -> Scenario:
    """Append rows. New fires and engines get a name that is not in use."""
    if table == "fires":
        check_fire_count(len(scenario.fires) + rows)
        names = free_fire_names({fire.name for fire in scenario.fires}, len(scenario.fires) + 1)
        fires = (Fire(name=name) for name in islice(names, rows))
        return replace(scenario, fires=(*scenario.fires, *fires))
    if table == "engines":
        check_engine_count(len(scenario.engines) + rows)
        signs = free_call_signs({engine.call_sign for engine in scenario.engines})
        engines = (Engine(call_sign=sign) for sign in islice(signs, rows))
        return replace(scenario, engines=(*scenario.engines, *engines))
    return replace(scenario, fuels=scenario.fuels + (Fuel(),) * rows)


def remove_rows(scenario: Scenario, table: Table, rows: Collection[int]) -> Scenario:
    records = getattr(scenario, table)
    kept = [index for index in range(len(records)) if index not in rows]
    values: dict[str, Any] = {table: tuple(records[index] for index in kept)}
    if table == "fires" and scenario.between_km:
        values["between_km"] = trimmed(
            [scenario.between(i, j) for j in kept[:place]] for place, i in enumerate(kept)
        )
    return changed(scenario, values)


def set_cells(scenario: Scenario, table: Table, rows: Mapping[int, Mapping[str, Any]]) -> Scenario:
    """Set cells by row and key, adding rows as needed. Fires follow a fuel that is renamed."""
    missing = max(rows, default=-1) + 1 - len(getattr(scenario, table))
    if missing > 0:
        scenario = add_rows(scenario, table, missing)
    records = list(getattr(scenario, table))
    for row, values in rows.items():
        records[row] = changed(records[row], values)
    if table == "fuels":
        names = {fuel.name for fuel in records}
        renamed = {
            old.name: new.name
            for old, new in zip(scenario.fuels, records, strict=True)
            if old.name and new.name and old.name not in names
        }
        fires = (replace(f, fuel=renamed.get(f.fuel, f.fuel)) for f in scenario.fires)
        scenario = replace(scenario, fires=tuple(fires))
    return changed(scenario, {table: tuple(records)})


def trimmed(rows: Iterable[Sequence[Cell]]) -> tuple[tuple[Cell, ...], ...]:
    """The one spelling of a triangle of distances: no gaps at the ends of rows or of the whole."""
    result = []
    for row in rows:
        end = len(row)
        while end and row[end - 1] is None:
            end -= 1
        result.append(tuple(row[:end]))
    while result and not result[-1]:
        result.pop()
    return tuple(result)


def set_between(scenario: Scenario, cells: Iterable[tuple[int, int, Cell]]) -> Scenario:
    """Set distances between places: 0 is the station and 1 the first fire."""
    count = len(scenario.fires)
    rows: list[Sequence[Cell]] = [*scenario.between_km, *[()] * (count - len(scenario.between_km))]
    opened: dict[int, list[Cell]] = {}
    from_station = {}
    for first, second, value in cells:
        high, low = (first - 1, second - 1) if first > second else (second - 1, first - 1)
        if high == low:
            continue
        if low < 0:
            from_station[high] = {"distance_km": value}
            continue
        if high not in opened:
            rows[high] = opened[high] = [*rows[high], *[None] * (high - len(rows[high]))]
        opened[high][low] = value
    return set_cells(replace(scenario, between_km=trimmed(rows)), "fires", from_station)


def engine_count(scenario: Scenario) -> int:
    """How many engines are in service."""
    return sum(engine.in_service is True for engine in scenario.engines)


def with_engine_count(scenario: Scenario, available: int) -> Scenario:
    """Make so many engines available.

    More are added with new call signs. When there are to be fewer, the weakest go first, from
    the end: one that carries only a generated name is removed, any other is taken out of service.
    """
    check_engine_count(available)
    engines = scenario.engines
    serving = [index for index, engine in enumerate(engines) if engine.in_service is True]
    if available >= len(serving):
        return add_rows(scenario, "engines", available - len(serving))
    usual = number(scenario.rate_m_min, 0)
    serving.sort(key=lambda index: -number(engines[index].rate_m_min, usual))
    surplus = serving[available:]
    blank = {
        index
        for index in surplus
        if engines[index] == Engine(call_sign=engines[index].call_sign)
        and re.fullmatch(r"E-\d+", engines[index].call_sign)
    }
    stood_down = {index: {"in_service": False} for index in surplus}
    return remove_rows(set_cells(scenario, "engines", stood_down), "engines", blank)


def station_profile(scenario: Scenario) -> Scenario:
    """What stays the same from one fire day to the next."""
    return replace(
        scenario,
        fires=(),
        between_km=(),
        relay=False,
        incident_name="",
        incident_number="",
        departure="",
        notes="",
        prepared_by="",
        approved_by="",
        decision=None,
    )
