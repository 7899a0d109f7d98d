"""How many engines a problem needs, and what to say when the station has fewer."""

from bisect import bisect_left
from dataclasses import replace

import numpy as np

from ..base.errors import MAX_ENGINES, NoPlanError
from ..base.i18n import _, listed
from ..base.units import LINE_SPEED
from .problem import Problem, fewest_engines

__all__ = [
    "engines_missing",
    "engines_needed",
    "fewest_convoys",
    "outrunning",
    "reinforced",
    "relay_would_do",
    "shortage",
]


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


def engines_needed(problem: Problem) -> int:
    """Exact for engines of one rate. A mixed fleet needs at least so many."""
    if problem.relay:
        return sum(int(problem.lower[group[0]]) for group in fewest_convoys(problem))
    total = int(problem.lower.sum())
    if problem.mixed:
        return max(total, int(fewest_engines(problem.need.sum(keepdims=True), problem.rates)[0]))
    return total


def reinforced(problem: Problem, extra: int) -> Problem:
    """The problem with more engines like the fleet's strongest."""
    return replace(problem, rates=np.append(np.full(extra, problem.best_rate), problem.rates))


def engines_missing(problem: Problem) -> int:
    """Exact for engines of one rate. A mixed fleet lacks at least so many of its strongest."""
    most = max(0, engines_needed(problem) - problem.engines)
    if not problem.mixed or most > MAX_ENGINES:
        return most

    def suffices(extra: int) -> bool:  # each strong engine also lowers what the fires need
        return engines_needed(reinforced(problem, extra)) <= problem.engines + extra

    return bisect_left(range(most), True, key=suffices)


def relay_would_do(problem: Problem) -> bool:
    """Whether a direct problem's engines would be enough for a relay."""
    return not problem.relay and not engines_missing(replace(problem, relay=True))


def outrunning(problem: Problem) -> list[int]:
    """The fires that the whole fleet could not hold."""
    return [int(fire) for fire in np.flatnonzero(problem.lower > problem.engines)]


def shortage(problem: Problem, missing: int) -> NoPlanError:
    lines = [
        _("Too few engines: {needed} needed, {available} available, {missing} missing.").format(
            needed=problem.engines + missing, available=problem.engines, missing=missing
        )
    ]
    if problem.mixed:
        rate = LINE_SPEED.text(problem.best_rate, 1)
        lines.append(_("That counts the missing engines at {rate} each.").format(rate=rate))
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
