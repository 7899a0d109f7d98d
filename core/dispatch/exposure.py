"""The dangers that crews are in, and which of them the plan in force has not told."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from enum import Enum, auto
from typing import NamedTuple

from ..checks.shut_in import has_no_way_back, shut_in_engines
from ..inputs.numbering import NO_FIRE, FireRow, row_at
from ..inputs.scenario import Engine, Scenario
from .call_signs import in_roster_order
from .dispatch_sheet import Sheet
from .fire_news import thought_out
from .forecast_words import any_flames_text
from .visits import Visit

__all__ = [
    "Peril",
    "at_a_fire_set_aside",
    "bound_for_a_dead_end",
    "in_service_after_all",
    "kept_at_their_fire",
    "left_at_a_fire_set_aside",
    "out_of_service_at",
    "spells_too_few",
    "stranded",
    "untold_perils",
]

_FAR_OFF_H = 1000.0
_LONGER = timedelta(minutes=5)
"""A crew is warned again when it is to be too few so much sooner or longer than it was told."""


class Peril(Enum):
    NO_ROAD_OUT = auto()
    DEAD_END = auto()
    STRANDED = auto()
    SET_ASIDE = auto()
    CALLED_OFF = auto()
    """The others count on a crew that may have been told to leave."""
    KEPT_BACK = auto()
    """The same, since the fire was taken to be out."""
    TOO_FEW = auto()
    LONG_FLAMES = auto()


class _Period(NamedTuple):
    start: datetime
    end: datetime

    def covers(self, other: "_Period") -> bool:
        return self.start - _LONGER <= other.start and other.end <= self.end + _LONGER


class _Warning(NamedTuple):
    peril: Peril
    call_sign: str
    row: FireRow
    period: _Period | None = None
    """None if the danger has no times."""


def untold_perils(sheet: Sheet, in_force: Sheet | None) -> dict[Peril, list[Engine]]:
    """Find the crews that a sheet warns, and that the plan in force did not."""
    told = {warning[:-1]: warning.period for warning in _warnings(in_force)} if in_force else {}
    signs: dict[Peril, set[str]] = {}
    for warning in _warnings(sheet):
        known = told.get(warning[:-1])
        has_grown = known and warning.period and not known.covers(warning.period)
        if warning[:-1] not in told or has_grown:
            signs.setdefault(warning.peril, set()).add(warning.call_sign)
    return {peril: in_roster_order(sheet.scenario, untold) for peril, untold in signs.items()}


def _warnings(sheet: Sheet) -> Iterator[_Warning]:
    for sign in _trapped(sheet):
        yield _Warning(Peril.NO_ROAD_OUT, sign, NO_FIRE)
    for peril, find in (
        (Peril.DEAD_END, bound_for_a_dead_end),
        (Peril.STRANDED, stranded),
        (Peril.SET_ASIDE, left_at_a_fire_set_aside),
        (Peril.CALLED_OFF, in_service_after_all),
        (Peril.KEPT_BACK, kept_at_their_fire),
    ):
        for row, engines in find(sheet).items():
            yield from (_Warning(peril, engine.call_sign, row) for engine in engines)
    for visit in sheet.visits:
        signs = [engine.call_sign for engine in visit.engines]
        if period := _period_too_few(sheet, visit):
            yield from (_Warning(Peril.TOO_FEW, sign, visit.row, period) for sign in signs)
        if any_flames_text(sheet, visit):
            yield from (_Warning(Peril.LONG_FLAMES, sign, visit.row) for sign in signs)


def spells_too_few(sheet: Sheet, visit: Visit) -> list[tuple[float, float]]:
    """List the hours in which a fire gains on a convoy."""
    return [*visit.shorthanded, *sheet.plan.spells_over(visit.fire)]


def _period_too_few(sheet: Sheet, visit: Visit) -> _Period | None:
    def time(hours: float) -> datetime:
        return sheet.departure + timedelta(hours=min(hours, _FAR_OFF_H))

    spells = spells_too_few(sheet, visit)
    return _Period(time(spells[0][0]), time(spells[-1][1])) if spells else None


def _trapped(sheet: Sheet) -> list[str]:
    groups = shut_in_engines(sheet.scenario, sheet.assessment.roads)
    return [sheet.scenario.engines[row].call_sign for group in groups for row in group]


def bound_for_a_dead_end(sheet: Sheet) -> dict[FireRow, list[Engine]]:
    """Find the crews that can still get out, but are driving to a fire from which they cannot."""
    trapped, found = set(_trapped(sheet)), dict[FireRow, list[Engine]]()
    for visit, *_later in sheet.convoys:
        free = [engine for engine in visit.engines if engine.call_sign not in trapped]
        if free and has_no_way_back(sheet.scenario, sheet.assessment.roads, visit.place):
            found.setdefault(visit.row, []).extend(free)
    return found


def _by_fire(scenario: Scenario, engines: Iterable[Engine]) -> dict[FireRow, list[Engine]]:
    """Sort engines by the fire that they are at or driving to."""
    found: dict[FireRow, list[Engine]] = {}
    for engine in engines:
        place = scenario.place_of(engine.at) if engine.at else None
        if place is not None and scenario.is_fire(place):
            found.setdefault(row_at(place), []).append(engine)
    return found


def out_of_service_at(scenario: Scenario) -> dict[FireRow, list[Engine]]:
    """Find the engines that stand at each fire, out of service."""
    stuck = (e for e in scenario.engines if e.in_service is not True and not e.is_on_the_road)
    return _by_fire(scenario, stuck)


def at_a_fire_set_aside(scenario: Scenario) -> dict[FireRow, list[Engine]]:
    """Find the engines in service that are at or driving to a fire which burns unattended."""
    serving = _by_fire(scenario, (e for e in scenario.engines if e.in_service is True))
    fires = scenario.fires
    return {
        row: engines
        for row, engines in serving.items()
        if not (fires[row].attended or fires[row].over)
    }


def left_at_a_fire_set_aside(sheet: Sheet) -> dict[FireRow, list[Engine]]:
    """Find those of them that a plan sends nowhere else."""
    sent = {engine.call_sign for visit in sheet.visits for engine in visit.engines}
    there = (e for engines in at_a_fire_set_aside(sheet.scenario).values() for e in engines)
    return _by_fire(sheet.scenario, (e for e in there if e.call_sign not in sent))


def stranded(sheet: Sheet) -> dict[FireRow, list[Engine]]:
    """Find the engines that are out of service at a fire which will grow."""
    stuck = out_of_service_at(sheet.scenario)
    return {row: engines for row, engines in stuck.items() if _will_grow(sheet, row)}


def in_service_after_all(sheet: Sheet) -> dict[FireRow, list[Engine]]:
    """Find the crews that keep their fire, although the plan in force had them out of service."""
    told = sheet.replaced.engines if sheet.replaced else ()
    signs = {engine.call_sign for engine in told if engine.in_service is not True}
    return _by_fire(sheet.scenario, (e for e in _staying(sheet) if e.call_sign in signs))


def kept_at_their_fire(sheet: Sheet) -> dict[FireRow, list[Engine]]:
    """Find the crews that are at work on a fire which the plan in force took to be out."""
    rows = thought_out(sheet.replaced, sheet.scenario)
    return _by_fire(sheet.scenario, (e for e in _staying(sheet) if e.route[0] in rows))


def _staying(sheet: Sheet) -> Iterator[Engine]:
    """Give the engines that are at their fire, and get no order about it."""
    for visit, *_later in sheet.convoys:
        if not visit.distance_km:
            yield from (engine for engine in visit.engines if engine.route[:1] == [visit.row])


def _will_grow(sheet: Sheet, row: FireRow) -> bool:
    fight = sheet.fights.get(row)
    if fight is None:
        return not sheet.scenario.fires[row].over
    is_left_alone = all(visit.distance_km for visit in fight.visits)
    return is_left_alone or any(spells_too_few(sheet, visit) for visit in fight.visits)
