"""The chance that each fire of a plan is held, when a convoy may be kept at an earlier fire.

The fires' errors are independent. A convoy gets to a fire if it has held every earlier one on
its route, and the fire is held if the convoys that get there are enough. See docs/model.md.
"""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from math import isnan
from typing import NamedTuple, TypeAlias

from ..fire.chance import chance_held
from ..inputs.scenario import Convoy
from .cost import margin_of
from .problem import Problem
from .timing import Timing, fire_order

__all__ = ["Chance", "chances_along_routes"]

_MOST_OUTCOMES = 256
_Convoys: TypeAlias = int
"""A set of convoys, as a bit mask."""


class Chance(NamedTuple):
    value: float
    """With every fire whose error is unknown taken to spread as predicted."""
    known: bool
    """Whether the errors of this fire and of all that it waits for are known."""


class _Fates(NamedTuple):
    """Convoys that have met, so that whether one is still going says something of the others."""

    convoys: _Convoys
    going: dict[_Convoys, float]
    """The chance that exactly these are still going."""


def chances_along_routes(
    problem: Problem, convoys: Sequence[Convoy], times: Timing
) -> list[Chance]:
    """Follow the convoys from fire to fire, with every way in which they may have fared."""
    assert problem.sigma is not None
    rates = [sum(problem.rates.item(engine) for engine in convoy.engines) for convoy in convoys]
    visiting, fighting, ending = _convoys_by_fire(problem.fires, convoys, times)
    groups = [_Fates(1 << index, {1 << index: 1.0}) for index in range(len(convoys))]
    group_of = list(range(len(convoys)))
    chances, in_doubt = [Chance(0.0, True)] * problem.fires, 0
    for fire in fire_order(problem.fires, convoys):
        meeting = sorted({group_of[index] for index in _members(visiting[fire])})
        met = _together([groups[number] for number in meeting])
        spread, sigma = times.worst.item(fire), problem.sigma.item(fire)
        going: dict[_Convoys, float] = defaultdict(float)
        held = 0.0
        for arrived, likelihood in met.going.items():
            rate = sum(rates[index] for index in _members(arrived & fighting[fire]))
            enough = _chance_of_enough(rate, spread, sigma)
            held += likelihood * enough
            going[arrived & ~ending[fire]] += likelihood * enough
            going[arrived & ~visiting[fire]] += likelihood * (1 - enough)
        groups.append(_Fates(met.convoys & ~ending[fire], going))
        for index in _members(groups[-1].convoys):
            group_of[index] = len(groups) - 1
        known = not isnan(sigma) and not in_doubt & visiting[fire]
        chances[fire] = Chance(held, known)
        if not known:
            in_doubt |= visiting[fire]
    return chances


def _convoys_by_fire(
    fires: int, convoys: Sequence[Convoy], times: Timing
) -> tuple[list[_Convoys], list[_Convoys], list[_Convoys]]:
    """Say which convoys visit each fire, which are in time to fight it, and which end there."""
    visiting, fighting, ending = [0] * fires, [0] * fires, [0] * fires
    for index, convoy in enumerate(convoys):
        for stop, fire in enumerate(convoy.route):
            visiting[fire] |= 1 << index
            if times.is_in_time(index, stop, fire):
                fighting[fire] |= 1 << index
            if fire == convoy.route[-1]:
                ending[fire] |= 1 << index
    return visiting, fighting, ending


def _members(convoys: _Convoys) -> list[int]:
    members = []
    while convoys:
        members.append((convoys & -convoys).bit_length() - 1)
        convoys &= convoys - 1
    return members


def _chance_of_enough(rate: float, spread: float, sigma: float) -> float:
    margin = margin_of(rate, spread)
    return float(margin > 0) if isnan(sigma) else chance_held(margin, sigma)


def _together(groups: Sequence[_Fates]) -> _Fates:
    """Join groups that have not met, and whose fates are therefore independent."""
    convoys, going = 0, {0: 1.0}
    for group in groups:
        convoys |= group.convoys
        going = _likeliest(
            {
                ours | theirs: our_chance * their_chance
                for ours, our_chance in going.items()
                for theirs, their_chance in group.going.items()
            }
        )
    return _Fates(convoys, going)


def _likeliest(going: dict[_Convoys, float]) -> dict[_Convoys, float]:
    """Count the least likely of too many outcomes as the loss of every convoy, to be safe."""
    if len(going) <= _MOST_OUTCOMES:
        return going
    kept = dict(heapq.nlargest(_MOST_OUTCOMES - 1, going.items(), key=lambda outcome: outcome[1]))
    kept[0] = kept.get(0, 0.0) + sum(going.values()) - sum(kept.values())
    return kept
