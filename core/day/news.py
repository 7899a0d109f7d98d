"""Whether the day is going as the plan in force foresaw, so that there is nothing to plan again."""

from datetime import datetime

import numpy as np

from ..base.errors import InputError
from ..checks.assessment import Assessment, assess
from ..model.problem import Problem
from .day import Day
from .issuing import first_day, issued, plan_in_force, sheet_of

__all__ = ["goes_as_planned"]

_NEAR_MIN = 5.0
"""A report that moves no time by more than this only confirms the plan."""


def goes_as_planned(day: Day) -> bool:
    """Play the plan in force with no reports, and compare that with the day as it is known."""
    entry = plan_in_force(day.scenario)
    if entry is None or entry.issued is None:
        return False
    try:
        sheet = sheet_of(entry.issued, day.scenario)
    except InputError:
        return False
    time = datetime.fromisoformat(entry.time)
    foreseen = issued(first_day(sheet.scenario, sheet, time), sheet, time, time).at(day.time)
    return _same_task(assess(foreseen.scenario), assess(day.scenario)) and bool(
        np.allclose(_ends(foreseen), _ends(day), atol=_NEAR_MIN, rtol=0)
    )


def _ends(day: Day) -> list[float]:
    """Find the minutes from now until each fire that is to be fought is out."""
    scene, fires = day.scene, day.scenario.fires
    last = scene.at(np.inf)
    ends = (last.fires[fires[row].identity].out_at for row in day.scenario.attended)
    return [np.inf if end is None else end - scene.now for end in ends]


def _same_task(one: Assessment, other: Assessment) -> bool:
    first, second = one.problem, other.problem
    if first is None or second is None or _told(one, first) != _told(other, second):
        return False
    figures = ("spread", "need", "priority", "at_least", "at_most", "rates")
    soonest, as_soon = (60 * problem.reach[problem.start_of] for problem in (first, second))
    return all(np.allclose(getattr(first, key), getattr(second, key)) for key in figures) and bool(
        np.allclose(soonest, as_soon, atol=_NEAR_MIN, rtol=0)
    )


def _told(assessment: Assessment, problem: Problem) -> object:
    return problem.fire_rows, assessment.fleet.routes, problem.pins
