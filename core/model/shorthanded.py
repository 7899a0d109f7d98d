"""When the first engines at a fire are too few to hold it, until others join them."""

from itertools import accumulate, pairwise
from typing import NamedTuple

from .cost import rate_to_beat, spread_held
from .plan import Plan

__all__ = ["Spell", "shorthanded_spells"]

_BRIEF_H = 5 / 60
"""Engines that are joined within this time arrive together, as far as a crew is concerned."""


class Spell(NamedTuple):
    start_h: float
    end_h: float


def shorthanded_spells(plan: Plan, fire: int) -> list[Spell]:
    """List from when until when a fire gains on its engines, before the last of them arrive."""
    arrivals = _arrivals(plan, fire)
    times = pairwise(time for time, _rate in arrivals)
    rates = accumulate(rate for _time, rate in arrivals)
    spells: list[Spell] = []
    for (start, end), rate in zip(times, rates, strict=False):
        for spell in _spells_against(plan, fire, rate, Spell(start, end)):
            if spells and spell.start_h - spells[-1].end_h < 1e-6:
                spell = Spell(spells.pop().start_h, spell.end_h)
            spells.append(spell)
    return [spell for spell in spells if spell.end_h - spell.start_h > _BRIEF_H]


def _arrivals(plan: Plan, fire: int) -> list[tuple[float, float]]:
    """List the time and the rate of each convoy that gets to a fire before it is out."""
    times, arrivals = plan.times, []
    for index, convoy in enumerate(plan.convoys if times.stops else ()):
        if fire not in convoy.route:
            continue
        stop = convoy.route.index(fire)
        if times.is_in_time(index, stop, fire):
            rate = sum(plan.problem.rates.item(engine) for engine in convoy.engines)
            arrivals.append((times.stops[index][stop], rate))
    return sorted(arrivals)


def _spells_against(plan: Plan, fire: int, rate: float, during: Spell) -> list[Spell]:
    problem = plan.problem
    if during.end_h <= during.start_h:
        return []
    if problem.outlook is None:
        return [during] if rate <= rate_to_beat(problem.spread.item(fire)) else []
    spells = problem.outlook.spells_above(fire, spread_held(rate), *during)
    return [Spell(*spell) for spell in spells]
