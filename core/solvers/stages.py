"""Which stages solve which kind of problem, and what each stage does.

The solvers for relays and mixed fleets are imported on use, to keep the command's start quick.
"""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeAlias

import numpy as np

from ..base.i18n import N_
from ..model.front import Front
from ..model.kind import Kind, Lineup, Movement
from ..model.plan import carrying_on, may_be_offered
from ..model.problem import Problem, fewest_engines
from ..model.shortage import too_few_for
from .evolution.mhdp import Mhdp
from .evolution.mhdp_paper import PaperMhdp
from .evolution.mopso import Mopso
from .evolution.nsga2 import Nsga2
from .exact.direct import Exact
from .protocol import METHODS, Settings, Snapshot, Solver, finish

__all__ = [
    "POPULATION_METHODS",
    "Progress",
    "Stage",
    "Work",
    "by_open_roads",
    "exact_solver",
    "glance_at_regrouping",
    "search_on",
    "stages_for",
]

POPULATION_METHODS: dict[str, Callable[[Problem, Settings], Solver]] = {
    "mhdp": Mhdp,
    "mhdp-paper": PaperMhdp,
    "nsga2": Nsga2,
    "mopso": Mopso,
}
_BRIEF = 200
"""Trials of the relay search that give a first impression."""
_GLANCE = 0.1
_RELAYS = 0.25
_POLISH = 0.05
_BY_THE_HOUR = 0.5
_LONGER = 3.0
"""Shares of a search's usual budget."""
_MOST_FIRES_TO_GLANCE_AT = 100
_Search: TypeAlias = Generator[Snapshot, None, Front]


@dataclass
class Progress:
    """What a run shares with the thread that watches it."""

    stage: str = ""
    stopped: bool = False


@dataclass
class Work:
    """A run's inputs, and the fronts that each stage hands on to the next."""

    problem: Problem
    settings: Settings
    progress: Progress
    prove: bool
    front: Front
    searched: Front | None = None
    other: Front | None = None
    """These three are as in ``Outcome``."""
    earlier_rounds: int = 0

    def drive(self, stage: str, solver: Solver, offset_h: float = 0.0) -> _Search:
        """Run a solver until it ends or is stopped. Its hours are shown with an offset added."""
        self.progress.stage = stage
        if not self.progress.stopped:
            for snapshot in solver.steps():
                yield _raised(snapshot, offset_h) if offset_h else snapshot
                if self.progress.stopped:
                    break
        return solver.front()


Stage: TypeAlias = Callable[[Work], Iterator[Snapshot]]


def stages_for(kind: Kind, *, by_the_hour: bool = False) -> list[Stage]:
    """List the stages in order. Each kind of plan starts from the front of the simpler kinds."""
    if kind.lineup is Lineup.ORDERS_OR_PINS:
        return [_from_the_orders_in_force]
    if by_the_hour and kind != (Movement.DIRECT, Lineup.ALIKE):
        return [_with_a_stand_in]
    direct, relay = {
        Lineup.ALIKE: (_exactly, _routes_and_proof),
        Lineup.MIXED_RATES: (_exactly_or_by_teams, _routes_and_proof),
        Lineup.SEVERAL_STARTS: (_exactly_or_by_pools, _pools),
    }[kind.lineup]
    direct_plans, relays = partial(_direct, finishing=direct), partial(_relay, searching=relay)
    stages: dict[Movement, list[Stage]] = {
        Movement.DIRECT: [direct_plans],
        Movement.RELAY: [direct_plans, relays],
        Movement.REGROUP: [direct_plans, relays, _regroup],
    }
    return stages[kind.movement]


def exact_solver(problem: Problem) -> Solver | None:
    """Make the exact solver for a problem, unless there is none or it would take too long."""
    if problem.kind == (Movement.DIRECT, Lineup.ALIKE):
        return _exact_for_one_rate(problem)
    if not problem.kind.has_exact_solver or problem.outlook:
        return None
    from .exact.mixed import MixedExact
    from .exact.relay import RelayExact

    solver = RelayExact(problem) if problem.kind.moves_on else MixedExact(problem)
    return solver if solver.fits else None


def _direct(work: Work, finishing: Callable[[Work, Problem], _Search]) -> Iterator[Snapshot]:
    """Run the population method, and then prove or improve its direct front."""
    problem, method = work.problem.moving(Movement.DIRECT), work.settings.method or "mhdp"
    work.front = Front.empty(problem)
    if too_few_for(problem):
        return
    if method != "exact":
        solver = POPULATION_METHODS[method](problem, work.settings)
        work.front = yield from work.drive(METHODS[method], solver, _direct_offset_h(work))
        if not work.prove and not work.problem.kind.moves_on:
            return
        work.searched = work.front
    front = yield from finishing(work, problem)
    is_final = front.optimal.any() or not work.searched
    work.front = front if is_final else front.joined(work.front)


def _direct_offset_h(work: Work) -> float:
    """Give what puts direct plans on the scale of the plans that the run is for."""
    return work.problem.driving if work.problem.kind.moves_on else 0.0


def _exactly(_work: Work, problem: Problem) -> _Search:
    yield from ()  # too quick to be worth showing or stopping
    return finish(_exact_for_one_rate(problem))


def _exact_for_one_rate(problem: Problem) -> Solver:
    if problem.outlook is None:
        return Exact(problem)
    from .exact.tabled import TabledExact

    return TabledExact(problem)


def _exactly_or_by_teams(work: Work, problem: Problem) -> _Search:
    if exact := exact_solver(problem):
        return work.drive(METHODS["exact"], exact, _direct_offset_h(work))
    from .search.team_search import TeamSearch

    search = TeamSearch(problem, work.settings.seed)
    return work.drive(N_("Local search"), search, _direct_offset_h(work))


def _exactly_or_by_pools(work: Work, problem: Problem) -> _Search:
    if exact := exact_solver(problem):
        return work.drive(METHODS["exact"], exact, _direct_offset_h(work))
    return _pool_search(work, problem, work.front)


def _relay(work: Work, searching: Callable[[Work, Problem], _Search]) -> Iterator[Snapshot]:
    """Start from the direct plans, which are relays of one stop."""
    problem = work.problem.moving(Movement.RELAY)
    work.front = work.other = work.front.as_relay(problem)
    if not too_few_for(problem):
        work.searched = None
        work.front = yield from searching(work, problem)


def _routes_and_proof(work: Work, problem: Problem) -> _Search:
    """Search for routes. If the exact solver can take the problem, the search is only brief."""
    exact = exact_solver(problem) if work.prove else None
    search = _routes_then_teams if problem.has_mixed_rates else _routes
    found = work.front.joined((yield from search(work, problem, _BRIEF if exact else None)))
    if exact is None:
        return found
    proven = yield from work.drive(METHODS["exact"], exact)
    if not proven:
        return found
    work.searched = found
    return proven


def _routes(work: Work, problem: Problem, trials: int | None) -> _Search:
    from .search.relay_search import RelaySearch

    return work.drive(N_("Relay search"), RelaySearch(problem, work.settings.seed, trials))


def _routes_then_teams(work: Work, problem: Problem, trials: int | None) -> _Search:
    """Find routes for a fleet of average engines, and then deal the real ones out to them."""
    from .search.team_search import TeamSearch

    mean = float(problem.rates.mean())
    at_most = np.maximum(problem.at_most, fewest_engines(problem.need, np.array([mean]), mean))
    rates = np.full(problem.engines, mean)
    average = replace(problem, rates=rates, usual_rate=mean, at_most=at_most)
    guide = yield from _unseen(_routes(work, average, trials or min(100 * problem.fires, 4_000)))
    teams = TeamSearch(problem, work.settings.seed, guide, rounds=1 if trials else 8)
    return (yield from work.drive(N_("Relay search"), teams))


def _pools(work: Work, problem: Problem) -> _Search:
    return _pool_search(work, problem, work.front, _RELAYS)


def _regroup(work: Work) -> Iterator[Snapshot]:
    work.front = yield from _forests_then_pools(work, 1.0)
    work.searched = None


def _forests_then_pools(work: Work, share: float) -> _Search:
    """Search among teams that only join, where that suits, and then let teams split as well."""
    from .search.forest_search import ForestSearch, suits_forests, usual_generations

    problem, settings = work.problem, work.settings
    if not work.front or problem.outlook or not suits_forests(problem):
        return (yield from _pool_search(work, problem, work.front, share))
    generations = math.ceil(share * (settings.generations or usual_generations(problem)))
    search = ForestSearch(problem, work.front, settings.seed + work.earlier_rounds, generations)
    total = generations + _pool_generations(work, problem, share * _POLISH)
    found = yield from _renumbered(work.drive(N_("Regrouping"), search), 0, total)
    polishing = _pool_search(work, problem, found, share * _POLISH)
    return (yield from _renumbered(polishing, generations, total))


def _with_a_stand_in(work: Work) -> Iterator[Snapshot]:
    """Solve for steady spreads, time those plans under the forecast, and search on from there."""
    from .stand_in import retimed, stand_in

    problem, steady = work.problem, stand_in(work.problem)
    rough = replace(work, problem=steady, front=Front.empty(steady))
    for stage in stages_for(steady.kind):
        yield from stage(rough)
    known = yield from retimed(rough.front, problem)
    if problem.kind.lineup is Lineup.ALIKE:
        work.other = finish(_exact_for_one_rate(problem.moving(Movement.DIRECT))).as_relay(problem)
    elif rough.other:
        work.other = yield from retimed(rough.other, problem)
    known = known.joined(work.other) if work.other else known
    work.front = yield from _pool_search(work, problem, known, _BY_THE_HOUR)


def _from_the_orders_in_force(work: Work) -> Iterator[Snapshot]:
    """Search from carrying on, which stays on the front if it still meets every constraint."""
    problem = work.problem
    plan, hours = carrying_on(problem), np.full(problem.engines + 1, np.inf)
    if may_be_offered(plan):
        hours[plan.new_orders] = plan.objective_h
    known = Front.of(problem, hours, lambda _count: plan.convoys)
    work.front = yield from _pool_search(work, problem, known)
    if problem.has_cut_off_places or not work.front:
        from .search.mending import mended_orders

        if mended := mended_orders(problem):
            work.front = by_open_roads(work.front).joined(mended)


def by_open_roads(front: Front) -> Front:
    """Leave out the plans that the search has sent along closed roads."""
    return front.only(np.isfinite([plan.objective_h for plan in front]))


def search_on(work: Work) -> Iterator[Snapshot]:
    work.searched = work.front
    work.front = yield from _forests_then_pools(work, _LONGER)


def glance_at_regrouping(work: Work) -> Iterator[Snapshot]:
    """See roughly what a direct front would gain. Stopping this does not cut the run short."""
    problem, stopped = work.problem, work.progress.stopped
    if work.front and problem.legs is not None and 1 < problem.fires <= _MOST_FIRES_TO_GLANCE_AT:
        moving = problem.moving(Movement.REGROUP)
        work.other = yield from _unseen(
            _pool_search(work, moving, work.front.as_relay(moving), _GLANCE)
        )
        work.progress.stopped = stopped


def _pool_generations(work: Work, problem: Problem, share: float) -> int:
    from .search.pool_search import usual_generations

    kind = work.problem.kind
    is_the_main_search = kind.regroups or kind.has_orders_or_pins
    given = work.settings.generations if is_the_main_search else None
    return math.ceil(share * (given or usual_generations(problem)))


def _pool_search(work: Work, problem: Problem, known: Front, share: float = 1.0) -> _Search:
    from .search.pool_search import PoolSearch

    generations = _pool_generations(work, problem, share)
    offset_h = 0.0 if problem.kind.counts_waiting else problem.driving
    start = known.as_relay(problem) if offset_h else known  # the search counts the drives too
    search = PoolSearch(problem, start, work.settings.seed + work.earlier_rounds, generations)
    stage = {
        Movement.DIRECT: N_("Local search"),
        Movement.RELAY: N_("Relay search"),
        Movement.REGROUP: N_("Regrouping"),
    }[problem.movement]
    found = yield from work.drive(stage, search, -offset_h)
    if problem.outlook is None:
        return found
    from .stand_in import retimed

    return (yield from retimed(found, problem, known))


def _raised(snapshot: Snapshot, hours: float) -> Snapshot:
    best, population = snapshot.best, snapshot.population
    return replace(
        snapshot,
        best=None if best is None else best + hours,
        population=population and (population[0], population[1] + hours),
    )


def _unseen(steps: _Search) -> _Search:
    """Report progress only, for work on a problem other than the one on show."""
    return _reworded(steps, lambda snapshot: Snapshot(snapshot.step, snapshot.steps))


def _renumbered(steps: _Search, before: int, total: int) -> _Search:
    """Count a search's steps as part of a longer one, so that progress does not start again."""
    return _reworded(steps, lambda seen: replace(seen, step=before + seen.step, steps=total))


def _reworded(steps: _Search, reword: Callable[[Snapshot], Snapshot]) -> _Search:
    while True:
        try:
            snapshot = next(steps)
        except StopIteration as end:
            front: Front = end.value
            return front
        yield reword(snapshot)
