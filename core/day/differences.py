"""During a fire day, an edit of the tables is news. This finds the events that it amounts to."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import combinations, count
from typing import Any, Literal

from ..base.errors import InputError
from ..base.i18n import _
from ..base.times import zoned
from ..checks.findings import COLUMNS, cell_fault
from ..checks.reported import read_time
from ..inputs import events
from ..inputs.columns import FIRE, FLEET, SETTING
from ..inputs.edits import AS_MEASURED, WEATHER, WIND_KEYS, changed, check_removable, edited
from ..inputs.events import OWN_STATION, Cells, Identity, RowTable
from ..inputs.numbering import FireRow, fire_number
from ..inputs.scenario import Cell, Engine, Fire, Scenario, number
from .opening import identity_at
from .tables import BLANKS, is_gap

__all__ = ["OPTIONS", "Differences", "as_it_was", "readings_in"]

OPTIONS = (
    "relay",
    "regroup",
    "stay_put",
    "margin_percent",
    "confidence_percent",
    "shift_h",
    "silence_min",
    "incident_name",
    "incident_number",
    "notes",
    "prepared_by",
    "approved_by",
    "slips",
    "paper",
    "position_form",
    "clock_change",
)
"""The settings that say how to plan and print, and nothing of the day. They are no events."""
_FACTS = [key for key in SETTING if key not in (*OPTIONS, "departure", "in_force")]
_TABLES: tuple[RowTable, ...] = "stations", "fires", "engines"
_WHOLE_TABLES: tuple[Literal["fuels", "records", "forecast"], ...] = "fuels", "records", "forecast"
_FIRE_CELLS = [k for k, c in FIRE.items() if not c.bookkeeping and k not in ("edge_m", "out")]
_ENGINE_CELLS = "call_sign", "rate_m_min", "leader", "crew", "contact", "station"


def readings_in(fire: Fire) -> set[str]:
    """Find the readings that an edit gave. A fresh one is news even if it is as before."""
    return {*WEATHER, "spread_m_min"}.intersection(fire.stated)


def as_it_was(view: Scenario, then: Scenario, after: Scenario) -> Scenario:
    """Make the view that a late edit is to be compared with.

    A cell that the edit only repeats is news if it was otherwise then, so it gets its old value.
    """

    def rewound(table: str, row: Any) -> Any:
        old, new = (
            next((r for r in getattr(s, table) if r.identity == row.identity), None)
            for s in (then, after)
        )
        if old is None or new is None:
            return row
        repeated = (key for key in new.stated if getattr(new, key) == getattr(row, key))
        return changed(row, {key: getattr(old, key) for key in repeated})

    fires = tuple(rewound("fires", fire) for fire in view.fires)
    return replace(view, fires=fires, engines=tuple(rewound("engines", e) for e in view.engines))


class Differences:
    """Turns an edit of the day's view into events.

    ``before`` is a view of the day, and ``after`` the same with an edit made at ``time``.
    """

    def __init__(self, before: Scenario, after: Scenario, free: Identity, time: datetime) -> None:
        self._before, self._time = before, zoned(time, before.clock_change)
        self._free = count(free)
        tables: dict[str, Any] = {table: self._matched(table, after) for table in _TABLES}
        self._after = replace(after, **tables)

    def happenings(self) -> list[events.Happening]:
        changes = [*self._settings(), *self._rows(), *self._distances(), *self._roads()]
        reports = [*self._of_fires(), *self._of_engines()]
        return [events.TablesEdited(tuple(changes)), *reports] if changes else [*reports]

    def _matched(self, table: RowTable, after: Scenario) -> tuple[Any, ...]:
        """Give a row with no identity that of a namesake which is gone, or else a new one."""
        key = "call_sign" if table == "engines" else "name"
        olds = {row.identity: row for row in getattr(self._before, table)}
        rows, unclaimed = getattr(after, table), set(olds)
        gone = unclaimed - {row.identity for row in rows}
        namesakes = {getattr(olds[identity], key): identity for identity in gone}
        matched = []
        for row in rows:
            if row.identity not in unclaimed:
                row = replace(row, identity=namesakes.pop(getattr(row, key), 0) or next(self._free))
            unclaimed.discard(row.identity)
            matched.append(row)
        return tuple(matched)

    def _pairs(self, table: RowTable) -> Iterator[tuple[int, Any, Any]]:
        """Pair each row, with its number, with what it was. That is None for a new one."""
        olds = {row.identity: row for row in getattr(self._before, table)}
        for row, new in enumerate(getattr(self._after, table)):
            yield row, olds.get(new.identity), new

    def _settings(self) -> Iterator[events.TableChange]:
        before, after = self._before, self._after
        for key in _FACTS:
            if getattr(before, key) != getattr(after, key):
                yield events.SettingSet(key, getattr(after, key))
        for table in _WHOLE_TABLES:
            if getattr(before, table) != getattr(after, table):
                rows = tuple(_filled(table, row) for row in getattr(after, table))
                yield events.TableReplaced(table, rows)

    def _rows(self) -> Iterator[events.TableChange]:
        for table in _TABLES:
            yield from self._removed(table)
            for row, old, new in self._pairs(table):
                if old is None:
                    self._check_readable(table, row, new, BLANKS[table])
                    yield events.RowAdded(table, new.identity, row, _filled(table, new))
                elif old != new or getattr(new, "stated", ()):
                    self._check_readable(table, row, new, old)
                    if cells := _changed_cells(old, new):
                        yield events.CellsSet(table, new.identity, cells)
            yield from self._sorted(table)

    def _removed(self, table: RowTable) -> Iterator[events.TableChange]:
        olds = getattr(self._before, table)
        kept = {row.identity for row in getattr(self._after, table)}
        rows = [row for row, old in enumerate(olds) if old.identity not in kept]
        check_removable(self._before, table, rows)
        return (events.RowRemoved(table, olds[row].identity) for row in rows)

    def _sorted(self, table: RowTable) -> Iterator[events.TableChange]:
        order = [row.identity for row in getattr(self._after, table)]
        ranks = {row.identity: rank for rank, row in enumerate(getattr(self._before, table))}
        if order != sorted(order, key=lambda identity: ranks.get(identity, len(ranks))):
            yield events.RowsSorted(table, tuple(order))

    def _check_readable(self, table: RowTable, row: int, new: Any, old: Any) -> None:
        """Refuse an unreadable cell that says how things stand, since no event could hold it."""
        if isinstance(new, Fire) and is_gap(new):
            sentence = _("Fire {number} was struck out. Restore its entry in the log first.")
            raise InputError(sentence.format(number=fire_number(FireRow(row))))
        if isinstance(new, Fire) and _only_the_edge_is_cleared(old, new):
            raise InputError(_("During a day, a fire's edge can be corrected, but not left empty."))
        for key, column in COLUMNS[table].items():
            cell = getattr(new, key)
            if cell == getattr(old, key):
                continue
            if fault := self._fault(key, cell):
                name = (
                    new.call_sign
                    if isinstance(new, Engine)
                    else self._after.fire_label(FireRow(row))
                )
                place = f"{name}{_(', ')}{_(column.label)}"
                raise InputError(_("{place}: {reason}.").format(place=place, reason=fault))

    def _fault(self, key: str, cell: Any) -> str:
        if key in ("edge_m", "burning_min", "ready_min"):
            return cell_fault(cell, (FIRE | FLEET)[key])
        if key in ("out", "in_service") and isinstance(cell, str):
            return _("“{text}” is neither yes nor no").format(text=cell)
        if key == "reported" and cell and not self._is_past(cell):
            return _("“{text}” is not a time such as 12:40 that has passed").format(text=cell)
        if key in ("at", "coming_from", "pinned") and cell:
            place = self._after.place_of(cell)
            if place is None or (key == "pinned" and not self._after.is_fire(place)):
                return _("“{text}” is not the name or number of one fire or station").format(
                    text=cell
                )
        return ""

    def _is_past(self, text: str) -> bool:
        then = read_time(text, self._time)
        return then is not None and then <= self._time

    def _distances(self) -> Iterator[events.TableChange]:
        before, after = self._before, self._after
        same_tables = (
            before.between_km is after.between_km and before.station_km is after.station_km
        )
        if same_tables and before.identities == after.identities:
            return
        old, new, kept = _typed_distances(before), _typed_distances(after), set(after.identities)
        for places in sorted(old.keys() | new.keys()):
            if old.get(places) != new.get(places) and kept.issuperset(places):
                yield events.DistanceSet(places, new.get(places))

    def _roads(self) -> Iterator[events.TableChange]:
        before, after = self._before, self._after
        yield from (events.RoadClosed(c) for c in after.closed if c not in before.closed)
        yield from (events.RoadReopened(c) for c in before.closed if c not in after.closed)
        old, new = (s.routing.source if s.routing else "" for s in (before, after))
        if old != new:
            yield events.RoutesFound(new)

    def _of_fires(self) -> Iterator[events.Happening]:
        out = []
        for _row, old, new in self._pairs("fires"):
            if old is None:
                continue
            new_edge = new.edge_m is not None and not _same(old.edge_m, new.edge_m)
            if new.out is True and old.out is not True:
                out.append(new.identity)
            elif new_edge or (old.out is True and new.out is False):
                yield events.StillBurning((new.identity,), new.edge_m if new_edge else None)
        if out:
            yield events.FireOut(tuple(out))

    def _of_engines(self) -> Iterator[events.Happening]:
        """Engines of which the same is said share one event."""
        groups: dict[events.EngineReport, list[Identity]] = {}
        for _row, old, new in self._pairs("engines"):
            for report in self._of_engine(old, new) if old and old != new else ():
                groups.setdefault(report, []).append(new.identity)
        for report, engines in groups.items():
            happening: Any = replace(report, engines=tuple(engines))
            yield happening

    def _of_engine(self, old: Engine, new: Engine) -> Iterator[events.EngineReport]:
        before, after = self._before, self._after
        if new.in_service is True and old.in_service is not True:
            yield events.Repaired(())
        places = [identity_at(after, text) for text in (new.at, new.coming_from)]
        moved = places != [identity_at(before, text) for text in (old.at, old.coming_from)]
        if moved or (_is_away(new) and not _same(old.ready_min, new.ready_min)):
            at, origin = places
            home = identity_at(after, new.station) or OWN_STATION
            yield events.Placed((), home if at is None else at, origin, number(new.ready_min, 0))
        if (pin := identity_at(after, new.pinned)) != identity_at(before, old.pinned):
            yield events.Pinned((), pin)
        if old.in_service is True and new.in_service is not True:
            yield events.TakenOutOfService((), stood_down=new.stood_down is True)


def _only_the_edge_is_cleared(old: Fire, new: Fire) -> bool:
    same_start = (old.reported, old.burning_min) == (new.reported, new.burning_min)
    return old.edge_m is not None and new.edge_m is None and same_start


def _is_away(engine: Engine) -> bool:
    return bool(engine.at or engine.coming_from)


def _same(old: Cell, new: Cell) -> bool:
    """What was worked out on another computer may differ in its last digits."""
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, abs_tol=1e-6)
    return old == new


def _value(cell: Any) -> events.Value:
    return float(cell) if type(cell) is int else cell


def _cells(record: object, keys: Sequence[str]) -> Cells:
    return tuple((key, _value(getattr(record, key))) for key in keys)


def _filled(table: str, record: object) -> Cells:
    return _cells(record, _differing(BLANKS[table], record, COLUMNS[table]))


def _differing(old: object, new: object, keys: Sequence[str] | Mapping[str, object]) -> list[str]:
    return [key for key in keys if not _same(getattr(old, key), getattr(new, key))]


def _changed_cells(old: Any, new: Any) -> Cells:
    if isinstance(new, Fire):
        return _changed_fire_cells(old, new)
    if not isinstance(new, Engine):
        return _cells(new, _differing(old, new, COLUMNS["stations"]))
    at_home = not _is_away(old) and not _is_away(new)
    return _cells(
        new, _differing(old, new, [*_ENGINE_CELLS, "ready_min"] if at_home else _ENGINE_CELLS)
    )


def _changed_fire_cells(old: Fire, new: Fire) -> Cells:
    """Leave out what follows from the other cells, since that depends on when they take effect."""
    given = {*_differing(old, new, _FIRE_CELLS), *readings_in(new)}
    if given.intersection(WIND_KEYS):
        given.update(WIND_KEYS)
    keys = [key for key in _FIRE_CELLS if key in given]
    follows = edited(old, dict(_cells(new, keys)))
    return _cells(new, [*keys, *_differing(follows, new, AS_MEASURED)])


def _typed_distances(scenario: Scenario) -> dict[tuple[Identity, Identity], Cell]:
    fires = [fire.identity for fire in scenario.fires]
    pairs = [
        (fires[first], fires[second], scenario.between(first, second))
        for first, second in combinations(scenario.fire_rows[: len(scenario.between_km)], 2)
    ]
    for station, row in zip(scenario.stations, scenario.station_km, strict=False):
        pairs += [(station.identity, fire, km) for fire, km in zip(fires, row, strict=False)]
    return {(min(a, b), max(a, b)): _value(km) for a, b, km in pairs if km is not None}
