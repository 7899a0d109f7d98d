"""What a change in a table does to the tables. Rows are found by identity, never by number."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

from ..base.times import time_text
from ..inputs import events
from ..inputs.edits import WEATHER, arranged, changed, edited, set_between
from ..inputs.events import Identity, RowTable
from ..inputs.numbering import Place
from ..inputs.scenario import Engine, Fire, ForecastHour, Fuel, PastFire, Scenario, Station, is_set
from .ground import place_identities

__all__ = ["BLANKS", "Tables", "is_gap", "with_changes"]

BLANKS: dict[str, Any] = {
    "fires": Fire(),
    "engines": Engine(),
    "stations": Station(),
    "fuels": Fuel(),
    "records": PastFire(),
    "forecast": ForecastHour(),
}


class Tables(NamedTuple):
    scenario: Scenario
    source: str
    """Of the routes in use."""
    missed: tuple[Identity, ...] = ()
    """The rows that a change was about, and that were not there."""


def _gap(row: int) -> Fire:
    """Hold the number of a fire that is struck out or yet to come, so later ones keep theirs."""
    return Fire(name="–", out=True, identity=-1 - row)


def is_gap(fire: Fire) -> bool:
    return fire.identity < 0


def with_changes(tables: Tables, changes: Sequence[events.TableChange], time: datetime) -> Tables:
    scenario, source = tables.scenario, tables.source
    missed: list[Identity] = []
    for change in changes:
        if absent := [*_absent(scenario, change)]:
            missed += absent
        elif isinstance(change, events.RoutesFound):
            source = change.source
        else:
            scenario = _with_change(scenario, change, time)
    return Tables(scenario, source, tuple(dict.fromkeys(missed)))


def _absent(scenario: Scenario, change: events.TableChange) -> Iterator[Identity]:
    if isinstance(change, events.DistanceSet):
        yield from set(change.places).difference(place_identities(scenario))
    elif isinstance(change, events.CellsSet | events.RowRemoved):
        yield from {change.identity}.difference(scenario.identities)


def _with_change(scenario: Scenario, change: events.TableChange, time: datetime) -> Scenario:
    match change:
        case events.RowAdded():
            return _with_row(scenario, change, time)
        case events.CellsSet():
            return _with_cells(scenario, change, time)
        case events.RowRemoved(table, identity):
            rows = enumerate(getattr(scenario, table))
            return arranged(scenario, table, [n for n, r in rows if r.identity != identity])
        case events.RowsSorted(table, identities):
            return _sorted(scenario, table, identities)
        case events.DistanceSet(places, km):
            first, second = map(place_identities(scenario).index, places)
            return set_between(scenario, [(Place(first), Place(second), km)])
        case events.SettingSet(key, value):
            return _replaced(scenario, key, value)
        case events.TableReplaced(table, cells):
            records = tuple(changed(BLANKS[table], dict(row)) for row in cells)
            return _replaced(scenario, table, records)
        case events.RoadClosed(closure):
            return replace(scenario, closed=tuple(dict.fromkeys([*scenario.closed, closure])))
        case events.RoadReopened(closure):
            return replace(scenario, closed=tuple(c for c in scenario.closed if c != closure))
    return scenario


def _replaced(scenario: Scenario, key: str, value: Any) -> Scenario:
    return replace(scenario, **{key: value})


def _sorted(scenario: Scenario, table: RowTable, identities: Sequence[Identity]) -> Scenario:
    """Rows that the sorting did not know of come last."""
    ranks = {identity: rank for rank, identity in enumerate(identities)}
    keys = [ranks.get(record.identity, len(ranks)) for record in getattr(scenario, table)]
    return arranged(scenario, table, sorted(range(len(keys)), key=keys.__getitem__))


def _with_row(scenario: Scenario, added: events.RowAdded, time: datetime) -> Scenario:
    record = changed(BLANKS[added.table], dict(added.cells) | {"identity": added.identity})
    rows = list(getattr(scenario, added.table))
    if not isinstance(record, Fire):
        return _replaced(scenario, added.table, (*rows, record))
    if not any(map(is_set, (record.burning_min, record.edge_m, record.reported))):
        record = replace(record, reported=f"{time:%H:%M}")
    if not record.weather_at and any(getattr(record, key) is not None for key in WEATHER):
        record = replace(record, weather_at=time_text(time))
    rows += map(_gap, range(len(rows), added.row + 1))
    if is_gap(rows[added.row]):
        rows[added.row] = record
    else:
        rows.append(record)
    return replace(scenario, fires=tuple(rows))


def _with_cells(scenario: Scenario, change: events.CellsSet, time: datetime) -> Scenario:
    cells: dict[str, Any] = dict(change.cells)
    if cells.keys() & WEATHER:
        cells["weather_at"] = time_text(time)
    if change.table != "stations":
        cells["stated"] = ()
    rows = (
        edited(record, cells) if record.identity == change.identity else record
        for record in getattr(scenario, change.table)
    )
    return _replaced(scenario, change.table, tuple(rows))
