"""From numbers of engines that go between places to convoys of named engines."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...base.arrays import Ints
from ...inputs.scenario import Convoy
from ...model.plan import gathered
from ...model.problem import Problem
from .genes import group_places, group_rates

__all__ = ["Departures", "convoys_by_plan"]


class Departures(NamedTuple):
    """The engines that set out at one step of many plans, with an entry for each pool drawn on."""

    plan: Ints
    fire: Ints
    place: Ints
    group: Ints
    engines: Ints


class _Flow(NamedTuple):
    """A drive that is made by engines of one rate."""

    place: int
    fire: int
    rate: float


def convoys_by_plan(
    problem: Problem, plans: int, steps: Sequence[Departures]
) -> list[tuple[Convoy, ...]]:
    """Build each plan's convoys from the departures at all of its steps."""
    rates = group_rates(problem).tolist()
    flows = [Counter[_Flow]() for _plan in range(plans)]
    for step in steps:
        for plan, fire, place, group, engines in zip(
            *(part.tolist() for part in step), strict=True
        ):
            flows[plan][_Flow(place, fire, rates[group])] += engines
    return [gathered(problem, _name_engines(problem, own)) for own in flows]


def _name_engines(problem: Problem, flows: Counter[_Flow]) -> list[Convoy]:
    """Follow the flows in order, and choose the engines for each."""
    waiting: defaultdict[tuple[int, float], list[Convoy]] = defaultdict(list)
    starts, rates = group_places(problem).tolist(), group_rates(problem).tolist()
    for start, rate, engines in zip(starts, rates, problem.groups, strict=True):
        waiting[start, rate].append(Convoy((), engines))
    for flow, count in flows.items():
        for convoy in _draw(waiting[flow.place, flow.rate], count):
            waiting[flow.fire, flow.rate].append(Convoy((*convoy.route, flow.fire), convoy.engines))
    return [convoy for convoys in waiting.values() for convoy in convoys]


def _draw(waiting: list[Convoy], count: int) -> list[Convoy]:
    """Remove so many engines from the convoys. One is split only if none can go on whole."""
    drawn = []
    while count:
        waiting.sort(key=lambda convoy: len(convoy.engines))
        fitting = [convoy for convoy in waiting if len(convoy.engines) <= count]
        convoy = fitting[-1] if fitting else waiting[0]
        waiting.remove(convoy)
        going, staying = convoy.engines[:count], convoy.engines[count:]
        if staying:
            waiting.append(Convoy(convoy.route, staying))
        drawn.append(Convoy(convoy.route, going))
        count -= len(going)
    return drawn
