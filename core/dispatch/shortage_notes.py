"""What a shortage of engines rests on: slopes that were estimated, or a forecast that ends."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..base.errors import NoPlanError
from ..base.i18n import _, listed, n_
from ..checks.assessment import Assessment, assess
from ..model.problem import Problem
from ..model.shortage import balance
from .forecast_words import past_the_forecast

__all__ = ["shortage_notes", "slope_note", "with_notes"]

_USUAL_FIGHT_H = 12.0


@lru_cache(maxsize=1)
def _on_level_ground(assessment: Assessment) -> Problem | None:
    """Pose the problem with each estimated slope as 0°. None if no slope is estimated."""
    scenario = assessment.scenario
    fires = tuple(
        replace(fire, slope_deg=0.0) if scenario.estimated_slope(row) else fire
        for row, fire in scenario.fires_with_rows()
    )
    if fires == scenario.fires:
        return None
    return assess(replace(scenario, fires=fires), assessment.time).problem


def _to_blame(problem: Problem, level: Problem) -> list[str]:
    """Name the fires whose slopes cost engines, the costliest first."""
    added = problem.lower - level.lower
    blamed = added > 0
    if problem.kind.regroups and problem.risk_limit is None:  # the fires are taken in turn
        blamed &= problem.lower > problem.engines
    if not blamed.any():  # a mixed fleet, or a confidence along routes
        blamed = problem.need > level.need
    return [problem.names[fire] for fire in np.argsort(-added, kind="stable") if blamed[fire]]


def slope_note(assessment: Assessment) -> str:
    """Say which estimated slopes add to a shortage. Empty if as many would be missing anyway."""
    problem = assessment.problem
    if problem is None or not balance(problem).missing:
        return ""
    level = _on_level_ground(assessment)
    if level is None or balance(level).missing >= balance(problem).missing:
        return ""
    names, missing = _to_blame(problem, level), balance(level).missing
    cause = n_(
        "The slope at {names} is an estimate from the heights, taken as uphill; type it if known.",
        "The slopes at {names} are estimates from the heights, taken as uphill; type them if "
        "known.",
        len(names),
    )
    effect = _("On level ground, {missing} would be missing.")
    if not missing:
        effect = _("On level ground, the engines would be enough.")
    return f"{cause.format(names=listed(names, 3))} {effect.format(missing=missing)}"


def shortage_notes(assessment: Assessment) -> str:
    notes = slope_note(assessment), past_the_forecast(assessment, _USUAL_FIGHT_H)
    return " ".join(filter(None, notes))


def with_notes(error: NoPlanError, assessment: Assessment) -> NoPlanError:
    note = shortage_notes(assessment)
    return NoPlanError(f"{error} {note}", error.missing) if note else error
