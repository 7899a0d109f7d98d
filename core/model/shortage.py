"""How many engines a problem needs, and what to say when the station has fewer."""

import math
from bisect import bisect_left
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..base.errors import NoPlanError
from ..base.i18n import _, listed
from ..base.units import LINE_SPEED
from ..inputs.scenario import Convoy
from .kind import Movement
from .plan import gathered
from .problem import Problem, fewest_engines
from .route_risk import fire_risks, route_needs

if TYPE_CHECKING:
    from .covering import Demand

__all__ = [
    "Balance",
    "balance",
    "confidence_in_turn",
    "confidence_to_offer",
    "fewest_convoys",
    "fewest_possible",
    "more_to_hold",
    "outrunning",
    "reachable_confidence",
    "regrouping_would_do",
    "shortage",
    "surely_short",
    "too_few_for",
]

_WIDEST_SIGMA = 1.15
"""Up to this error, one convoy reaches a confidence with no more engines than several do."""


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
        home = next((group for group in groups if _may_take_along(problem, group, fire)), None)
        if home is None:
            groups.append([fire])
        else:
            home.append(fire)
    return groups


def _may_take_along(problem: Problem, group: list[int], fire: int) -> bool:
    if problem.lower[group[0]] > problem.at_most[fire]:
        return False
    if problem.risk_limit is None:
        return True
    fires = np.array([*group, fire])
    most_rate = problem.at_most[fires].min(keepdims=True) * problem.best_rate
    return bool(fire_risks(problem, fires, most_rate).sum() <= problem.risk_limit)


def fewest_possible(problem: Problem) -> int:
    """Give a number that no plan can do with less than.

    It is enough if the engines have one rate, and no confidence binds along their routes.
    """
    if problem.kind.regroups:
        return int(problem.lower.max())
    if problem.kind.moves_on:
        groups = fewest_convoys(problem) if problem.risk_limit is None else _for_caps_alone(problem)
        return sum(int(problem.lower[group[0]]) for group in groups)
    total = int(problem.lower.sum())
    if problem.has_mixed_rates:
        need = problem.need.sum(keepdims=True)
        return max(total, int(fewest_engines(need, problem.rates, problem.usual_rate)[0]))
    return total


def _for_caps_alone(problem: Problem) -> list[list[int]]:
    return fewest_convoys(problem.moving(Movement.DIRECT))


@lru_cache(maxsize=4)
def balance(problem: Problem, movement: Movement | None = None) -> Balance:
    """Count the engines needed and missing. ``movement`` asks about another kind of plan."""
    problem = problem.moving(movement or problem.movement)
    if problem.kind.regroups and problem.risk_limit is not None:
        relay = balance(problem, Movement.RELAY)  # regrouping can do what a relay does
        return relay._replace(exact=relay.exact and relay.needed == fewest_possible(problem))
    if problem.has_mixed_rates and not problem.kind.regroups:
        return _mixed_balance(problem)
    needed, exact = fewest_possible(problem), True
    if problem.risk_limit is not None:
        groups = fewest_convoys(problem)
        sizes = fewest_engines(route_needs(problem, groups), problem.rates, problem.usual_rate)
        enough = int(np.maximum(sizes, [problem.lower[group[0]] for group in groups]).sum())
        needed, exact = enough, enough == needed or _is_the_best_grouping(problem, groups)
    return Balance(needed, max(0, needed - problem.engines), problem.usual_rate, exact)


def _is_the_best_grouping(problem: Problem, groups: list[list[int]]) -> bool:
    """Limits can force several convoys on a relay, and then other groups might need fewer."""
    if not problem.kind.moves_on:
        return True
    if problem.risk_limit is None or problem.sigma is None:
        return len(groups) == 1
    return len(groups) == 1 and bool(np.nanmax(problem.sigma) <= _WIDEST_SIGMA)


def _mixed_balance(problem: Problem) -> Balance:
    from .covering import cover  # on use, to keep the command's start quick

    singly = [[fire] for fire in range(problem.fires)]
    groups = fewest_convoys(problem) if problem.kind.moves_on else singly
    demands = _demands(problem, groups)
    for rate in (problem.usual_rate, problem.best_rate):
        found = cover(demands, problem.rates, rate)
        if found.missing < math.inf:
            break
    else:
        a_new_fleet, rate = int(problem.lower.sum()), max(problem.usual_rate, problem.best_rate)
        return Balance(problem.engines + a_new_fleet, a_new_fleet, rate, exact=False)
    exact = found.exact and _is_the_best_grouping(problem, groups)
    if found.missing:
        return Balance(problem.engines + int(found.missing), int(found.missing), rate, exact)
    convoys = _convoys_of_rates(problem, groups, found.teams)
    return Balance(found.fewest or fewest_possible(problem), 0, rate, exact, convoys)


def _demands(problem: Problem, groups: list[list[int]]) -> list["Demand"]:
    from .covering import Demand

    at_least, at_most = problem.at_least.tolist(), problem.at_most.tolist()
    return [
        Demand(need, max(at_least[fire] for fire in group), min(at_most[fire] for fire in group))
        for need, group in zip(route_needs(problem, groups).tolist(), groups, strict=True)
    ]


def _convoys_of_rates(
    problem: Problem, groups: list[list[int]], teams: list[list[float]]
) -> tuple[Convoy, ...]:
    """Name engines for teams that are given as their rates."""
    free: dict[float, list[int]] = {}
    for engine, rate in reversed(list(enumerate(problem.rates.tolist()))):
        free.setdefault(rate, []).append(engine)
    convoys = (
        Convoy(tuple(group), tuple(sorted(free[rate].pop() for rate in team)))
        for group, team in sorted(zip(groups, teams, strict=True))
    )
    return gathered(problem, convoys)


def surely_short(problem: Problem) -> bool:
    """Say whether no plan can exist, not even one that a fire outruns for a while."""
    return too_few_for(problem) and too_few_for(problem.if_outrun)


def too_few_for(problem: Problem) -> bool:
    """Say whether no plan meets a problem. If one may, a search is worth trying."""
    if problem.outlook and (problem.lower > problem.at_most).any():
        return True
    count = balance(problem)
    return bool(count.missing) and (count.exact or fewest_possible(problem) > problem.engines)


def more_to_hold(problem: Problem) -> tuple[int, bool]:
    """Count the engines that would keep every fire from outrunning them, and say if that is exact.

    Where engines move on, or start apart, it is the count for each fire's worst hour of the day,
    or that for a direct plan if that is less.
    """
    problem = replace(problem, may_be_outrun=False)
    if problem.outlook is None or not problem.kind.counts_waiting:
        return balance(problem).missing, balance(problem).exact
    at_worst = replace(problem, outlook=None, spread=problem.outlook.peak())
    missing, going_straight = balance(at_worst).missing, balance(problem, Movement.DIRECT).missing
    return min(missing, going_straight or missing), False


def regrouping_would_do(problem: Problem) -> bool:
    """Say whether engines that are short would be enough if they moved on and regrouped."""
    if problem.kind.moves_on and not balance(problem).missing:
        return False
    return not balance(problem, Movement.REGROUP).missing


def outrunning(problem: Problem) -> list[int]:
    """List the fires that the whole fleet could not hold, with whatever confidence."""
    lower = replace(problem, confidence=0.0).lower if problem.confidence else problem.lower
    return [int(fire) for fire in np.flatnonzero(lower > problem.engines)]


@lru_cache(maxsize=4)
def reachable_confidence(problem: Problem) -> int | None:
    """Find the highest whole percent that a fleet which is short can give every fire.

    None if it is short whatever the confidence.
    """
    lowest = 50 if problem.risk_limit is None else 1
    percents = range(lowest, math.ceil(100 * problem.confidence))
    enough = bisect_left(
        percents, True, key=lambda p: balance(replace(problem, confidence=p / 100)).missing > 0
    )
    return percents[enough - 1] if enough else None


def confidence_in_turn(problem: Problem) -> int | None:
    """Find the percent that a relay could reach, if a direct plan is short and so is the relay."""
    if problem.kind.moves_on or regrouping_would_do(problem):
        return None
    return reachable_confidence(problem.moving(Movement.RELAY))


def confidence_to_offer(problem: Problem) -> int | None:
    """Give a lower confidence to try, in the steps of five in which chances are shown."""
    reached = reachable_confidence(problem)
    return (reached - reached % 5 or reached) if reached else None


def shortage(problem: Problem) -> NoPlanError:
    """Say how many engines are missing, and why."""
    lines = [*_count_lines(problem), *_outrun_lines(problem)]
    if problem.confidence_binds:
        lines += _confidence_lines(problem)
    else:
        lines += _neediest_lines(problem)
    return NoPlanError(" ".join(lines), balance(problem).missing)


def _count_lines(problem: Problem) -> list[str]:
    needed, missing, rate, exact, _convoys = balance(problem)
    sentence = _("Too few engines: {needed} needed, {available} available, {missing} missing.")
    lines = [sentence.format(needed=needed, available=problem.engines, missing=missing)]
    if problem.has_mixed_rates:
        sentence = _("That counts the missing engines at {rate} each.")
        lines.append(sentence.format(rate=LINE_SPEED.text(rate, 1)))
    if not exact and problem.has_mixed_rates:
        lines.append(_("With so varied a fleet, fewer might do."))
    elif not exact:
        lines.append(_("Fewer might do, but no such plan was found."))
    if problem.kind.starts_differ and problem.confidence_binds:
        lines.append(_("More are needed if some would arrive after their fire is out."))
    return lines


def _outrun_lines(problem: Problem) -> list[str]:
    """Say how many fewer would do, if the fires need only be put out in the end."""
    missing = balance(problem.if_outrun).missing
    if not 0 < missing < balance(problem).missing:
        return []
    sentence = _(
        "That holds every fire all day. With {missing} more, all could be put out, but some "
        "would outrun their engines for a time."
    )
    return [sentence.format(missing=missing)]


def _confidence_lines(problem: Problem) -> list[str]:
    asked, reached = f"{100 * problem.confidence:g}", reachable_confidence(problem)
    if reached:
        sentence = _(
            "That is for a confidence of {asked}%. With the engines available, the most that "
            "every fire can be given is {reached}%."
        )
        if problem.kind.regroups or problem.kind.starts_differ:
            sentence = _(
                "That is for a confidence of {asked}%. With the engines available, about "
                "{reached}% may be in reach, but only a run can tell."
            )
        return [sentence.format(asked=asked, reached=reached)]
    without = replace(problem, confidence=0.0)
    sentence = _("That is for a confidence of {asked}%. Without one, {missing} would be missing.")
    missing = balance(without).missing
    lines = [sentence.format(asked=asked, missing=missing), *_neediest_lines(without)]
    if in_turn := confidence_in_turn(problem):
        sentence = _("If engines moved on from fire to fire, about {reached}% might be in reach.")
        lines.append(sentence.format(reached=in_turn))
    return lines


def _neediest_lines(problem: Problem) -> list[str]:
    names, lower = problem.names, problem.lower
    worst = sorted(outrunning(problem), key=lambda fire: -lower[fire])
    if not worst or not problem.engines:
        neediest = np.argsort(-lower, kind="stable")[:3]
        needs = _(", ").join(f"“{names[fire]}” {lower[fire]}" for fire in neediest)
        return [_("The fires that need most: {needs}.").format(needs=needs)]
    sentence = _("“{name}” outruns the whole fleet: it needs {needed}, so request {more} more.")
    lines = [
        sentence.format(name=names[fire], needed=lower[fire], more=lower[fire] - problem.engines)
        for fire in worst[:3]
    ]
    if worst[3:]:
        others = listed([names[fire] for fire in worst[3:]], 3)
        lines.append(_("The same goes for {names}.").format(names=others))
    return lines
