"""An anytime search for regrouping plans whose teams never split: annealing on forests.

Each chain stays near a number of engines, but a move may add or drop a team. So a plan is judged
against the best so far with its own number, which draws the chains to where the front is weakest.
Now and then the chains that lag furthest start again from the front.

That makes the chains settle on one family of plans, which may be a poor one. So several short
scouting runs go first, each unaware of the others, and a cooler run refines the best of them all.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, Ints
from ...model.front import SAME, Front
from ...model.kind import Lineup, Movement
from ...model.plan import Plan, may_be_offered
from ...model.problem import Problem
from ..protocol import Snapshot
from .archive import NEARLY
from .forest_moves import ForestMoves
from .forests import Forests, ForestTimer

__all__ = ["ForestSearch", "suits_forests", "usual_generations"]

_FIRES = range(10, 41)
_MOST_ENGINES_A_FIRE = 4
"""Outside these limits the pool search works alone."""
_CHAINS, _TRIES = 32, 32
"""So many chains anneal side by side, and each tries so many variations in a generation."""
_CROWDING = 0.75
"""Below 1, this power sets the chains closer where engines are many and plans worth sending."""
_SCOUTING = 0.62
"""The share of the generations that the scouting runs get between them."""
_MOST_SCOUTS, _SCOUT_GENERATIONS_A_FIRE = 4, 9
"""A shorter run than this finds little, so a small budget goes to fewer scouts."""
_HOT, _WARM, _COLD = 0.55, 0.25, 0.035
"""By what share of one fire's hours a plan may well get worse.

Scouting starts hot and refining starts warm. Both end cold.
"""
_LEEWAY = 0.12
"""By what share a chain's engines may well differ from its own number."""
_RESTART_EVERY, _RESTARTED = 5, 4
"""After every so many generations, so many chains start again from the front."""
_ROUNDING = 1e-5
"""By what share single precision may overstate a plan's hours."""
_PLANS_SHOWN = 100


def suits_forests(problem: Problem) -> bool:
    """Say whether forests can express a problem's constraints, and are worth searching."""
    return (
        problem.kind == (Movement.REGROUP, Lineup.ALIKE)
        and problem.fires in _FIRES
        and problem.engines <= _MOST_ENGINES_A_FIRE * problem.fires
        and problem.risk_limit is None
        and not problem.has_cut_off_places
        and bool((problem.at_most >= problem.engines).all())
    )


def usual_generations(problem: Problem) -> int:
    """Give the default budget. With many fires it shrinks, to leave the relay search time."""
    affordable = max(700, 21_000 // problem.fires)
    return min(4 * problem.fires**2, affordable)


def _scouting(problem: Problem, generations: int) -> tuple[int, int]:
    """Give the number of scouting runs, and the generations of each."""
    budget = int(_SCOUTING * generations)
    affordable = budget // (_SCOUT_GENERATIONS_A_FIRE * problem.fires)
    scouts = max(1, min(affordable, _MOST_SCOUTS))
    return scouts, budget // scouts


def _homes(fewest: int, most: int) -> Floats:
    """Give the number of engines that each chain stays near."""
    return np.asarray(fewest + (most - fewest) * np.linspace(0, 1, _CHAINS + 1)[1:] ** _CROWDING)


@dataclass(frozen=True)
class _Timed:
    """Forests with their times and scores."""

    forests: Forests
    out: Floats
    hours: Floats
    engines: Ints

    def __getitem__(self, rows: Ints) -> "_Timed":
        return _Timed(self.forests[rows], self.out[rows], self.hours[rows], self.engines[rows])

    def __setitem__(self, rows: Ints, other: "_Timed") -> None:
        self.forests[rows], self.out[rows] = other.forests, other.out
        self.hours[rows], self.engines[rows] = other.hours, other.engines


def _timed(timer: ForestTimer, forests: Forests) -> _Timed:
    out = timer.out_times(forests)
    return _Timed(forests, out, timer.hours(out), forests.fresh.sum(axis=1))


class _Records:
    """The quickest forest so far for each number of engines and of convoys."""

    def __init__(self, problem: Problem) -> None:
        self._shape = problem.engines + 1, problem.fires + 1
        self._hours = np.full(self._shape, np.inf)
        self._forests = Forests.blank(problem, self._hours.size)

    def hours(self) -> Floats:
        """Give the fewest hours with at most each number of engines."""
        return np.minimum.accumulate(self._hours.min(axis=1))

    def offer(self, timed: _Timed) -> None:
        """Keep the forests that beat their records."""
        convoys = np.count_nonzero(timed.forests.fresh, axis=1)
        slots = np.ravel_multi_index((timed.engines, convoys), self._shape)
        rows = np.flatnonzero(timed.hours < self._hours.take(slots))
        rows = rows[timed.hours[rows].argsort(kind="stable")]
        slots, firsts = np.unique(slots[rows], return_index=True)
        self._hours.put(slots, timed.hours[rows[firsts]])
        self._forests[slots] = timed.forests[rows[firsts]]

    def absorb(self, other: "_Records") -> None:
        """Take over the records in which the other is better."""
        slots = np.flatnonzero(other._hours < self._hours)
        self._hours.put(slots, other._hours.take(slots))
        self._forests[slots] = other._forests[slots]

    def quickest(self, engines: Ints) -> Forests:
        """Give the quickest forest with at most each of these numbers of engines."""
        return self._forests[np.array([self._hours[: most + 1].argmin() for most in engines])]

    def simplest(self, to_beat: Floats) -> Forests:
        """Give, for each number of engines, the nearly quickest forest with the fewest convoys."""
        is_good = self._hours <= np.minimum(NEARLY * self.hours(), to_beat)[:, None]
        is_good &= self._hours < np.inf
        engines = np.flatnonzero(is_good.any(axis=1))
        convoys = is_good[engines].argmax(axis=1)
        return self._forests[np.ravel_multi_index((engines, convoys), self._shape)]


class _Chains:
    """The chains of one annealing run. They start from the records, and add to them."""

    def __init__(
        self, problem: Problem, records: _Records, timer: ForestTimer, rng: np.random.Generator
    ) -> None:
        self._records, self._timer, self._rng = records, timer, rng
        self._moves = ForestMoves(problem, rng)
        self._fewest, self._most = int(np.isfinite(records.hours()).argmax()), problem.engines
        self._homes = _homes(self._fewest, self._most)
        self._plans = self._from_the_front(self._homes)

    def advance(self, heat: float) -> _Timed:
        """Let each chain try variations, and move to one or stay, by Boltzmann's weights."""
        owner, homes = np.tile(np.arange(_CHAINS), _TRIES), self._homes
        rows, tried = self._variations(owner)
        self._records.offer(tried)

        sound = np.flatnonzero(tried.hours < np.inf)
        scores = np.full(len(owner), np.inf)
        scores[rows[sound]] = self._scores(tried[sound], homes[owner[rows[sound]]], heat)
        winners = scores.reshape(_TRIES, _CHAINS).argmin(axis=0) * _CHAINS + np.arange(_CHAINS)
        winners = winners[scores[winners] < self._scores(self._plans, homes, heat)]
        self._plans[owner[winners]] = tried[rows.searchsorted(winners)]
        return tried

    def restart_laggards(self) -> None:
        """Put the chains that lag furthest back on the front, somewhere near their homes."""
        laggards = self._lag(self._plans).argsort(kind="stable")[_CHAINS - _RESTARTED :]
        homes = self._homes[laggards]
        self._plans[laggards] = self._from_the_front(self._rng.normal(homes, _LEEWAY * homes))

    def _from_the_front(self, engines: Floats) -> _Timed:
        counts = engines.round().clip(self._fewest, self._most).astype(np.int64)
        return _timed(self._timer, self._records.quickest(counts))

    def _variations(self, owner: Ints) -> tuple[Ints, _Timed]:
        """Vary these chains' plans. Give the rows that were worth timing, and those plans."""
        parents, children = self._plans.forests[owner], self._plans.forests[owner]
        self._moves.vary(children, self._plans.out[owner])
        is_worth_timing = self._timer.mend(children)
        differs = (children.onward != parents.onward) | (children.fresh != parents.fresh)
        rows = np.flatnonzero(is_worth_timing & differs.any(axis=1))
        return rows, _timed(self._timer, children[rows])

    def _scores(self, timed: _Timed, homes: Floats, heat: float) -> Floats:
        """Score plans by their lag and their distance from home, with noise. Less is better."""
        strayed = (timed.engines - homes) / (_LEEWAY * homes)
        noise = self._rng.gumbel(size=len(homes))
        return np.asarray(np.log(self._lag(timed)) / heat + strayed**2 / 2 - noise)

    def _lag(self, timed: _Timed) -> Floats:
        """Give each plan's hours over those of the best with as many engines."""
        return timed.hours / self._records.hours()[timed.engines]


class ForestSearch:
    """Anneals from the plans of ``known``, to a front that is never worse than that."""

    def __init__(self, problem: Problem, known: Front, seed: int, generations: int) -> None:
        self._problem, self._known, self._generations = problem, known, generations
        self._rng = np.random.default_rng(seed)
        self._records = _Records(problem)
        self._timer = ForestTimer(problem, max(_CHAINS * _TRIES, len(known)))

    def front(self) -> Front:
        """Time the chosen forests again by the model's own rule, and join them to the known."""
        problem, known = self._problem, self._known
        to_beat = np.minimum.accumulate(known.by_count())
        chosen = self._records.simplest(to_beat * (1 + _ROUNDING))
        hours, convoys = np.full(problem.engines + 1, np.inf), {}
        for row in range(len(chosen)):
            plan = Plan(problem, chosen.convoys(row))
            if may_be_offered(plan) and plan.objective_h < to_beat[plan.engines] * (1 - SAME):
                hours[plan.engines], convoys[plan.engines] = plan.objective_h, plan.convoys
        return Front.of(problem, hours, convoys.__getitem__).joined(known)

    def steps(self) -> Iterator[Snapshot]:
        starts = Forests.blank(self._problem, len(self._known))
        for row, plan in enumerate(self._known):  # building a known plan can take a while
            starts[np.array([row])] = Forests.like(self._problem, [plan])
            yield Snapshot(0, self._generations)
        for generation, tried in enumerate(self._scout_and_refine(starts), 1):
            yield self._snapshot(generation, tried)

    def _scout_and_refine(self, forests: Forests) -> Iterator[_Timed]:
        """Yield the plans that each generation tries."""
        starts = _timed(self._timer, forests[np.flatnonzero(self._timer.mend(forests))])
        if not np.isfinite(starts.hours).any():
            return
        self._records.offer(starts)
        scouts, each = _scouting(self._problem, self._generations)
        for _scout in range(scouts):
            own = _Records(self._problem)
            own.offer(starts)
            for tried in self._anneal(own, _HOT, each):
                self._records.absorb(own)
                yield tried
        yield from self._anneal(self._records, _WARM, self._generations - scouts * each)

    def _anneal(self, records: _Records, first_heat: float, generations: int) -> Iterator[_Timed]:
        chains = _Chains(self._problem, records, self._timer, self._rng)
        for done, heat in enumerate(np.geomspace(first_heat, _COLD, generations).tolist(), 1):
            yield chains.advance(heat / self._problem.fires)
            if done % _RESTART_EVERY == 0:
                chains.restart_laggards()

    def _snapshot(self, generation: int, tried: _Timed) -> Snapshot:
        best = np.minimum(self._records.hours(), self._known.by_count())
        shown = slice(None, None, max(1, len(tried.hours) // _PLANS_SHOWN))
        sample = tried.engines[shown].copy(), tried.hours[shown].astype(np.float64)
        return Snapshot(generation, self._generations, best, sample)
