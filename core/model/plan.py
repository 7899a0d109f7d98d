"""A plan, with its times worked out from the problem."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf, isnan

import numpy as np

from ..base.arrays import Floats, frozen
from ..base.i18n import _
from ..fire.chance import chance_held
from ..inputs.scenario import Convoy
from .cost import TOLERANCE, margin_of, rate_to_beat
from .holding import Chance, chances_along_routes
from .problem import Problem
from .timing import Assignment, Timing, fire_order, timing

__all__ = [
    "Plan",
    "carrying_on",
    "convoys_of",
    "first_violation",
    "gathered",
    "may_be_offered",
    "pruned",
]


@dataclass(frozen=True, eq=False)
class Plan:
    """Who goes where. In a direct plan every convoy has one fire, but a fire may have several."""

    problem: Problem
    orders: Assignment
    optimal: bool = False
    """True only where proven for this number of engines."""

    @cached_property
    def convoys(self) -> tuple[Convoy, ...]:
        if isinstance(self.orders, tuple):
            return self.orders
        return convoys_of([(fire,) for fire in range(self.problem.fires)], self.allocation)

    @cached_property
    def times(self) -> Timing:
        return timing(self.problem, self.orders, self.problem.spread)

    @cached_property
    def allocation(self) -> tuple[int, ...]:
        """How many engines fight each fire."""
        sizes = self.times.size if isinstance(self.orders, tuple) else self.orders
        return tuple(sizes.tolist())

    @property
    def engines(self) -> int:
        if isinstance(self.orders, tuple):
            return sum(len(convoy.engines) for convoy in self.orders)
        return int(self.orders.sum())

    @property
    def new_orders(self) -> int:
        """The engines whose next fire is not what they were told: at first, all that are sent."""
        problem = self.problem
        if problem.orders is None:
            return self.engines
        calls = (
            problem.order_cost.item(problem.start_of[c.engines[0]], c.route[0]) * len(c.engines)
            for c in self.convoys
        )
        return int(problem.under_orders + sum(calls))

    @cached_property
    def pinned_in_vain(self) -> list[int]:
        """The engines that are left idle, because their fire is out before they could be there."""
        problem, sent = self.problem, {e for convoy in self.convoys for e in convoy.engines}
        return [
            engine
            for engine, fire in problem.pins
            if engine not in sent
            and self.times.out[fire] <= problem.reach[problem.start_of[engine], fire]
        ]

    @property
    def objective_h(self) -> float:
        hours = self.times.out if self.problem.kind.counts_waiting else self.times.extinguishing
        return float(self.problem.priority @ hours)

    @property
    def extinguishing_h(self) -> float:
        return float(self.times.extinguishing.sum())

    @property
    def burning_h(self) -> float:
        return float(self.times.out.sum())

    @property
    def out_h(self) -> tuple[float, ...]:
        return tuple(self.times.out.tolist())

    @property
    def last_out_h(self) -> float:
        return float(self.times.out.max())

    @cached_property
    def margins(self) -> Floats:
        """How much faster each fire may spread before its engines lose it; 0.1 is 10%."""
        return frozen(margin_of(self.times.rate, self.times.worst))

    @cached_property
    def outrun_h(self) -> tuple[tuple[float, float] | None, ...]:
        """By fire, the first spell in which its engines lack the margin asked for, or None.

        Only a forecast has such spells. They count from the last engines' arrival.
        """
        problem, times = self.problem, self.times
        spells: list[tuple[float, float] | None] = [None] * problem.fires
        is_short = times.rate <= rate_to_beat(times.worst, problem.margins)
        for fire in (
            np.flatnonzero(is_short & (times.arrival < inf)).tolist() if problem.outlook else ()
        ):
            spells[fire] = next(iter(self.spells_over(fire, problem.margins.item(fire))), None)
        return tuple(spells)

    def spells_over(self, fire: int, margin: float = 0.0) -> list[tuple[float, float]]:
        """List from when until when a fire leaves its engines less than this margin."""
        outlook, times = self.problem.outlook, self.times
        if outlook is None or times.arrival[fire] == inf:
            return []
        speed = times.rate.item(fire) / rate_to_beat(1.0, margin)
        return outlook.spells_above(
            fire, speed, times.last_arrival.item(fire), times.out.item(fire)
        )

    @cached_property
    def chance_held(self) -> tuple[float | None, ...]:
        """By fire, from 0 to 1, counting the earlier fires at which its convoys may be kept.

        None where the error in its spread, or in that of such a fire, is unknown.
        """
        return tuple(chance.value if chance.known else None for chance in self._chances)

    @cached_property
    def under_confidence(self) -> list[int]:
        """The fires whose chance is less than the confidence that was asked for."""
        sigma, least = self.problem.sigma, self.problem.confidence * (1 - 100 * TOLERANCE)
        if sigma is None or not least:
            return []
        chances = enumerate(self._chances)
        return [fire for fire, chance in chances if chance.value < least and not isnan(sigma[fire])]

    @cached_property
    def _chances(self) -> list[Chance]:
        problem = self.problem
        if problem.sigma is None:
            return [Chance(1.0, known=False)] * problem.fires
        if isinstance(self.orders, tuple) and any(convoy.route[1:] for convoy in self.orders):
            return chances_along_routes(problem, self.orders, self.times)
        return [
            Chance(1.0, known=False) if isnan(sigma) else Chance(chance_held(margin, sigma), True)
            for margin, sigma in zip(self.margins.tolist(), problem.sigma.tolist(), strict=True)
        ]


def convoys_of(routes: Iterable[Sequence[int]], sizes: Iterable[int]) -> tuple[Convoy, ...]:
    """Hand out interchangeable engines in roster order, starting with the lowest first fire."""
    convoys, start = [], 0
    for route, size in sorted(zip(map(tuple, routes), sizes, strict=True)):
        convoys.append(Convoy(route, tuple(range(start, start + size))))
        start += size
    return tuple(convoys)


def gathered(problem: Problem, convoys: Iterable[Convoy]) -> tuple[Convoy, ...]:
    """Make one convoy of all the engines that share a route and a start."""
    members: dict[tuple[tuple[int, ...], int], list[int]] = {}
    starts = problem.start_of.tolist()
    for convoy in convoys:
        for engine in convoy.engines if convoy.route else ():
            members.setdefault((convoy.route, starts[engine]), []).append(engine)
    return tuple(Convoy(key[0], tuple(sorted(members[key]))) for key in sorted(members))


def pruned(problem: Problem, convoys: Iterable[Convoy]) -> tuple[Convoy, ...]:
    """Take out the stops at fires that would be out before the convoy arrives."""
    convoys = gathered(problem, convoys)
    while True:
        times = timing(problem, convoys, problem.spread)
        out = (times.out * (1 + TOLERANCE)).tolist()
        late = [
            (out[fire], index, fire)
            for index, (convoy, stops) in enumerate(zip(convoys, times.stops, strict=True))
            for fire, time in zip(convoy.route, stops, strict=True)
            if out[fire] < time < inf
        ]
        if not late:
            return convoys
        _out, index, fire = min(late)  # one at a time, since the convoy is then earlier elsewhere
        shorter = Convoy(
            tuple(n for n in convoys[index].route if n != fire), convoys[index].engines
        )
        convoys = gathered(problem, (*convoys[:index], shorter, *convoys[index + 1 :]))


def carrying_on(problem: Problem) -> Plan:
    """Make a plan of the orders in force, whether or not they still hold every fire."""
    convoys = (Convoy(route, (engine,)) for engine, route in enumerate(problem.orders or ()))
    return Plan(problem, pruned(problem, convoys))


def may_be_offered(plan: Plan) -> bool:
    if first_violation(plan):
        return False
    return plan.problem.may_be_outrun or not (plan.under_confidence or any(plan.outrun_h))


def first_violation(plan: Plan, *, by_hand: bool = False) -> str:
    """Say why a plan, perhaps from a file, breaks a constraint; else give an empty text.

    A plan made by hand need only be one that can be driven. The confidence is checked fire by
    fire and not along the routes, so that a plan which release 2.0 saved is still a plan. So is
    one that is outrun under a forecast, if it puts every fire out.
    """
    if not _fits(plan):
        return _("it does not fit the fires and engines")
    if len(fire_order(plan.problem.fires, plan.convoys)) < plan.problem.fires:
        return _("its convoys wait on each other")
    if by_hand:
        return ""
    if _moves_a_pinned_engine(plan):
        return _("it moves a pinned engine")
    if _is_of_another_kind(plan):
        return _("it is another kind of plan")
    return _violation_at_a_fire(plan)


def _fits(plan: Plan) -> bool:
    """Check that the fires and engines exist, and that each engine is in one proper convoy."""
    problem, convoys = plan.problem, plan.convoys
    engines = [engine for convoy in convoys for engine in convoy.engines]
    fires = {fire for convoy in convoys for fire in convoy.route}
    exist = fires <= set(range(problem.fires)) and set(engines) <= set(range(problem.engines))
    if not convoys or not exist or len(set(engines)) < len(engines):
        return False
    return all(
        convoy.route and len({problem.start_of[engine] for engine in convoy.engines}) == 1
        for convoy in convoys
    )


def _moves_a_pinned_engine(plan: Plan) -> bool:
    first_fire = {engine: convoy.route[0] for convoy in plan.convoys for engine in convoy.engines}
    return any(
        first_fire.get(engine) != fire and engine not in plan.pinned_in_vain
        for engine, fire in plan.problem.pins
    )


def _is_of_another_kind(plan: Plan) -> bool:
    kind, routes = plan.problem.kind, {convoy.route for convoy in plan.convoys}
    routes_meet = sum(map(len, routes)) > plan.problem.fires
    moves_on = any(len(route) > 1 for route in routes)
    return (routes_meet and not kind.convoys_may_meet) or (moves_on and not kind.moves_on)


def _violation_at_a_fire(plan: Plan) -> str:
    problem, sizes = plan.problem, plan.times.size
    too_weak = problem.outlook is None and (plan.times.rate <= problem.need).any()
    if plan.burning_h == inf or too_weak:
        return _("it does not hold every fire")
    if sizes.sum() < sum(len(convoy.engines) * len(convoy.route) for convoy in plan.convoys):
        return _("it sends engines to a fire that is out before they arrive")
    if (sizes < problem.at_least).any() or (sizes > problem.at_most).any():
        return _("it breaks a fire's limits on engines")
    return ""
