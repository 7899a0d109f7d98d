"""The crews that a fire endangers, and whether the plan in force has told them."""

from datetime import datetime, timedelta
from typing import NamedTuple

from ..checks.shut_in import shut_in_engines
from ..inputs.numbering import FireRow, row_at
from ..inputs.scenario import Engine
from .dispatch_sheet import Sheet
from .forecast_words import any_flames_text
from .visits import Visit

__all__ = [
    "newly_endangered",
    "newly_facing_long_flames",
    "newly_stranded",
    "newly_trapped",
    "spells_too_few",
    "stranded",
]

_FAR_OFF_H = 1000.0
_LONGER = timedelta(minutes=5)
"""A crew is warned again when it is to be too few so much sooner or longer than it was told."""


class _Period(NamedTuple):
    start: datetime
    end: datetime

    def covers(self, other: "_Period") -> bool:
        return self.start - _LONGER <= other.start and other.end <= self.end + _LONGER


def spells_too_few(sheet: Sheet, visit: Visit) -> list[tuple[float, float]]:
    """List the hours in which a fire gains on a convoy."""
    return [*visit.shorthanded, *sheet.plan.spells_over(visit.fire)]


def newly_endangered(sheet: Sheet, in_force: Sheet | None) -> list[Engine]:
    """List the crews that are to be too few at a fire, and whom the plan in force did not tell."""
    told = _exposure(in_force) if in_force else {}
    signs = {
        sign
        for (sign, row), period in _exposure(sheet).items()
        if (sign, row) not in told or not told[sign, row].covers(period)
    }
    return [engine for engine in sheet.scenario.engines if engine.call_sign in signs]


def _exposure(sheet: Sheet) -> dict[tuple[str, FireRow], _Period]:
    """Find from when until when each engine, by its call sign, is too few at each fire."""

    def time(hours: float) -> datetime:
        return sheet.departure + timedelta(hours=min(hours, _FAR_OFF_H))

    return {
        (engine.call_sign, visit.row): _Period(time(spells[0][0]), time(spells[-1][1]))
        for visit in sheet.visits
        if (spells := spells_too_few(sheet, visit))
        for engine in visit.engines
    }


def newly_facing_long_flames(sheet: Sheet, in_force: Sheet | None) -> list[Engine]:
    untold = _facing_long_flames(sheet) - (_facing_long_flames(in_force) if in_force else set())
    signs = {sign for sign, _row in untold}
    return [engine for engine in sheet.scenario.engines if engine.call_sign in signs]


def _facing_long_flames(sheet: Sheet) -> set[tuple[str, FireRow]]:
    fierce = (visit for visit in sheet.visits if any_flames_text(sheet, visit))
    return {(engine.call_sign, visit.row) for visit in fierce for engine in visit.engines}


def stranded(sheet: Sheet) -> dict[FireRow, list[Engine]]:
    """Find the engines that are out of service at a fire which is not held from now on."""
    scenario, found = sheet.scenario, dict[FireRow, list[Engine]]()
    for engine in scenario.engines:
        place = scenario.place_of(engine.at) if engine.at else None
        is_on_the_road = engine.coming_from or engine.spot
        if engine.in_service is True or place is None or is_on_the_road:
            continue
        if scenario.is_fire(place) and _runs_free(sheet, row_at(place)):
            found.setdefault(row_at(place), []).append(engine)
    return found


def _runs_free(sheet: Sheet, row: FireRow) -> bool:
    fight = sheet.fights.get(row)
    if fight is None:
        return not sheet.scenario.fires[row].over
    is_left_alone = all(visit.distance_km for visit in fight.visits)
    return is_left_alone or any(spells_too_few(sheet, visit) for visit in fight.visits)


def newly_stranded(sheet: Sheet, in_force: Sheet | None) -> list[Engine]:
    before = stranded(in_force).values() if in_force else ()
    told = {engine.call_sign for engines in before for engine in engines}
    return [e for engines in stranded(sheet).values() for e in engines if e.call_sign not in told]


def newly_trapped(sheet: Sheet, in_force: Sheet | None) -> list[Engine]:
    """List the crews that have no road out, and whom the plan in force did not tell."""
    told = {engine.call_sign for engine in _trapped(in_force)} if in_force else set()
    return [engine for engine in _trapped(sheet) if engine.call_sign not in told]


def _trapped(sheet: Sheet) -> list[Engine]:
    groups = shut_in_engines(sheet.scenario, sheet.assessment.roads)
    return [sheet.scenario.engines[row] for group in groups for row in group]
