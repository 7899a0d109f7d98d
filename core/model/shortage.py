"""How many engines a problem needs, and what to say when the station has fewer."""

import math
from bisect import bisect_left
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..base.errors import NoPlanError
from ..base.i18n import _, listed
from ..base.units import LINE_SPEED
from ..inputs.scenario import Convoy
from .kind import Movement
from .plan import gathered
from .problem import Problem, fewest_engines

__all__ = [
    "Balance",
    "balance",
    "fewest_convoys",
    "fewest_possible",
    "outrunning",
    "reachable_confidence",
    "regrouping_would_do",
    "shortage",
    "surely_short",
]


class Balance(NamedTuple):
    """The one count of engines that the status bar, the Plan tab and the commands all give."""

    needed: int
    missing: int
    rate: float
    """Of the missing engines: the usual one, unless the fires' limits call for the strongest."""
    exact: bool = True
    """Otherwise ``missing`` is enough but perhaps too many, or ``needed`` perhaps too few."""
    convoys: tuple[Convoy, ...] = ()
    """For a mixed fleet that lacks nothing, a plan which proves that."""


def fewest_convoys(problem: Problem) -> list[list[int]]:
    """Group the fires so that convoys need the fewest engines. Each group's neediest is first.

    The neediest fire sets a convoy's size, and takes along every fire whose cap allows that size.
    """
    groups: list[list[int]] = []
    for fire in np.argsort(-problem.lower, kind="stable").tolist():
        home = next((g for g in groups if problem.lower[g[0]] <= problem.at_most[fire]), None)
        if home is None:
            groups.append([fire])
        else:
            home.append(fire)
    return groups


def fewest_possible(problem: Problem) -> int:
    """Exact for engines of one rate. A mixed fleet needs at least so many."""
    if problem.kind.regroups:
        return int(problem.lower.max())
    if problem.kind.moves_on:
        return sum(int(problem.lower[group[0]]) for group in fewest_convoys(problem))
    total = int(problem.lower.sum())
    if problem.has_mixed_rates:
        need = problem.need.sum(keepdims=True)
        return max(total, int(fewest_engines(need, problem.rates, problem.usual_rate)[0]))
    return total


@lru_cache(maxsize=4)
def balance(problem: Problem, movement: Movement | None = None) -> Balance:
    """``movement`` asks about another kind of plan for the same fires."""
    problem = problem.moving(movement or problem.movement)
    least = fewest_possible(problem)
    if not problem.has_mixed_rates or problem.kind.regroups:
        return Balance(least, max(0, least - problem.engines), problem.usual_rate)
    from .covering import Demand, cover

    groups = (
        fewest_convoys(problem) if problem.kind.moves_on else [[n] for n in range(problem.fires)]
    )
    need, low, high = (a.tolist() for a in (problem.need, problem.at_least, problem.at_most))
    demands = [
        Demand(max(need[n] for n in g), max(low[n] for n in g), min(high[n] for n in g))
        for g in groups
    ]
    for rate in (problem.usual_rate, problem.best_rate):
        if (found := cover(demands, problem.rates, rate)).missing < math.inf:
            break
    # Limits can force several convoys on a relay, and then other groups might need fewer.
    exact = found.exact and (not problem.kind.moves_on or len(groups) == 1)
    if found.missing == math.inf:
        return Balance(
            problem.engines + int(problem.lower.sum()), int(problem.lower.sum()), rate, False
        )
    if missing := int(found.missing):
        return Balance(problem.engines + missing, missing, rate, exact)
    free: dict[float, list[int]] = {}
    for engine, own in reversed(list(enumerate(problem.rates.tolist()))):
        free.setdefault(own, []).append(engine)
    convoys = tuple(
        Convoy(tuple(group), tuple(sorted(free[own].pop() for own in team)))
        for group, team in sorted(zip(groups, found.teams, strict=True))
    )
    return Balance(found.fewest or least, 0, rate, exact, gathered(problem, convoys))


def surely_short(problem: Problem) -> bool:
    """Otherwise a search is worth trying, even if the balance shows engines missing."""
    count = balance(problem)
    return bool(count.missing) and (count.exact or fewest_possible(problem) > problem.engines)


def regrouping_would_do(problem: Problem) -> bool:
    """Whether engines that are short would be enough if they moved on and regrouped."""
    return not problem.kind.regroups and int(problem.lower.max()) <= problem.engines


def outrunning(problem: Problem) -> list[int]:
    """The fires that the whole fleet could not hold, with whatever confidence."""
    lower = replace(problem, confidence=0.0).lower if problem.confidence else problem.lower
    return [int(fire) for fire in np.flatnonzero(lower > problem.engines)]


@lru_cache(maxsize=4)
def reachable_confidence(problem: Problem) -> int | None:
    """For a fleet that is short, the highest whole percent that it can give every fire.

    None if it is short whatever the confidence.
    """
    percents = range(50, math.ceil(100 * problem.confidence))
    enough = bisect_left(
        percents, True, key=lambda p: balance(replace(problem, confidence=p / 100)).missing > 0
    )
    return percents[enough - 1] if enough else None


def shortage(problem: Problem) -> NoPlanError:
    needed, missing, rate, exact, _convoys = balance(problem)
    sentence = _("Too few engines: {needed} needed, {available} available, {missing} missing.")
    lines = [sentence.format(needed=needed, available=problem.engines, missing=missing)]
    if problem.has_mixed_rates:
        sentence = _("That counts the missing engines at {rate} each.")
        lines.append(sentence.format(rate=LINE_SPEED.text(rate, 1)))
    if not exact:
        lines.append(_("With so varied a fleet, fewer might do."))
    if problem.confidence > 0.5 and problem.sigma is not None:
        asked = f"{100 * problem.confidence:g}"
        if reached := reachable_confidence(problem):
            sentence = _(
                "That is for a confidence of {asked}%. With the engines available, the most that "
                "every fire can be given is {reached}%."
            )
            return NoPlanError(
                " ".join([*lines, sentence.format(asked=asked, reached=reached)]), missing
            )
        problem = replace(problem, confidence=0.0)
        sentence = _(
            "That is for a confidence of {asked}%. Without one, {missing} would be missing."
        )
        lines.append(sentence.format(asked=asked, missing=balance(problem).missing))
    worst = sorted(outrunning(problem), key=lambda fire: -problem.lower[fire])
    if worst and problem.engines:
        sentence = _("“{name}” outruns the whole fleet: it needs {needed}, so request {more} more.")
        lines += [
            sentence.format(
                name=problem.names[fire],
                needed=problem.lower[fire],
                more=problem.lower[fire] - problem.engines,
            )
            for fire in worst[:3]
        ]
        if worst[3:]:
            names = listed([problem.names[fire] for fire in worst[3:]], 3)
            lines.append(_("The same goes for {names}.").format(names=names))
    else:
        order = np.argsort(-problem.lower, kind="stable")[:3]
        needs = _(", ").join(f"“{problem.names[fire]}” {problem.lower[fire]}" for fire in order)
        lines.append(_("The fires that need most: {needs}.").format(needs=needs))
    return NoPlanError(" ".join(lines), missing)
