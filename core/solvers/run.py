"""One run from problem to front: which solvers take part, in what order, and what they proved.

The solvers for relays and mixed fleets are imported on use, to keep the command's start quick.
"""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias, TypeVar

import numpy as np

from ..base.errors import InputError
from ..base.i18n import N_, _
from ..model.front import Front
from ..model.plan import Plan, carrying_on, first_violation
from ..model.problem import Problem, fewest_engines
from ..model.shortage import balance, shortage, surely_short
from .evolution.mhdp import Mhdp
from .evolution.mhdp_paper import PaperMhdp
from .evolution.mopso import Mopso
from .evolution.nsga2 import Nsga2
from .exact.direct import Exact
from .protocol import METHODS, Settings, Snapshot, Solver, finish

__all__ = ["POPULATION_METHODS", "Outcome", "Run", "exact_solver"]

POPULATION_METHODS: dict[str, Callable[[Problem, Settings], Solver]] = {
    "mhdp": Mhdp,
    "mhdp-paper": PaperMhdp,
    "nsga2": Nsga2,
    "mopso": Mopso,
}
_Result = TypeVar("_Result")
_Steps: TypeAlias = Generator[Snapshot, None, _Result]
_BRIEF = 200
"""Trials of the relay search that give a first impression."""
_GLANCE = 0.1
_RELAYS = 0.25
_LONGER = 3.0
"""Shares of the regrouping search's usual budget."""


def exact_solver(problem: Problem) -> Solver | None:
    """The exact solver for a problem, or None if there is none or it would take too long."""
    if not problem.relay and not problem.varied:
        return Exact(problem)
    if problem.regroups or (problem.relay and problem.staggered):
        return None
    from .exact.mixed import MixedExact
    from .exact.relay import RelayExact

    solver = RelayExact(problem) if problem.relay else MixedExact(problem)
    return solver if solver.fits else None


@dataclass(frozen=True)
class Outcome:
    front: Front
    searched: Front | None = None
    """What the search had found before the exact solver or a local search took over."""
    other: Front | None = None
    """In burning hours: a direct run's glance at regrouping, or any other's direct front."""
    stopped: bool = False
    rounds: int = 1
    """Each longer search is another."""


class Run:
    """A solver made of the others. After ``stop``, ``steps`` ends soon with what it has.

    With ``prove``, the named method's result is proved or improved as MHDP's is by default.
    With ``glance``, a direct run also takes a quick look at what regrouping would save.
    With ``earlier``, a regrouping run searches on from that outcome, and for longer.
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        *,
        prove: bool = False,
        glance: bool = False,
        earlier: Outcome | None = None,
    ) -> None:
        self._problem, self._settings = problem, settings
        self._prove = prove or settings.method in (None, "exact")
        self._glance, self._earlier = glance, earlier
        self._stopped = False
        self.stage = ""
        """What is running now, untranslated."""
        self.outcome = Outcome(Front.empty(problem))

    def stop(self) -> None:
        """Safe to call from another thread."""
        self._stopped = True

    def front(self) -> Front:
        return self.outcome.front

    def steps(self) -> Iterator[Snapshot]:
        problem = self._problem
        if surely_short(problem):
            raise shortage(problem)
        if earlier := self._earlier:
            front = yield from self._pool_search(problem, earlier.front, _LONGER)
            front = _by_open_roads(front) if problem.parted else front
            self.outcome = Outcome(
                front, earlier.front, earlier.other, self._stopped, earlier.rounds + 1
            )
            return
        other = searched = None
        if problem.steered:
            front = yield from self._pool_search(problem, _as_it_is(problem))
        else:
            front, searched = yield from self._direct(replace(problem, relay=False))
        if problem.relay and not problem.steered:
            relay = replace(problem, regroup=False)
            front = other = front.as_relay(relay)
            if not surely_short(relay):
                front, searched = yield from self._relay(other)
            if problem.regroups:
                front, searched = (yield from self._pool_search(problem, front)), None
        elif (
            self._glance
            and front
            and not problem.relay
            and problem.legs is not None
            and 1 < problem.fires <= 100
        ):
            stopped, moving = self._stopped, replace(problem, relay=True, regroup=True)
            other = yield from _unseen(self._pool_search(moving, front.as_relay(moving), _GLANCE))
            self._stopped = stopped
        if problem.parted:
            found, front, searched = front, _by_open_roads(front), None
            other = other and _by_open_roads(other)
            if found and not front and not self._stopped:
                raise InputError(
                    _("Too few engines can reach some fire by the roads that are open.")
                )
        if not front and not self._stopped:
            front = self._last_resort()
        self.outcome = Outcome(front, searched, other, self._stopped)

    def _drive(self, stage: str, solver: Solver, offset: float = 0.0) -> _Steps[Front]:
        self.stage = stage
        if not self._stopped:
            for snapshot in solver.steps():
                yield _raised(snapshot, offset) if offset else snapshot
                if self._stopped:
                    break
        return solver.front()

    def _direct(self, problem: Problem) -> _Steps[tuple[Front, Front | None]]:
        method = self._settings.method or "mhdp"
        if surely_short(problem):
            return Front.empty(problem), None
        offset = problem.driving if self._problem.relay else 0.0
        searched = None
        if method != "exact":
            solver = POPULATION_METHODS[method](problem, self._settings)
            searched = yield from self._drive(METHODS[method], solver, offset)
            if not self._prove and not self._problem.relay:
                return searched, None
        exact = exact_solver(problem)
        if isinstance(exact, Exact):
            return finish(exact), searched  # too quick to be worth stopping
        if exact:
            front = yield from self._drive(METHODS["exact"], exact, offset)
        elif problem.staggered:
            front = yield from self._pool_search(problem, searched or Front.empty(problem))
        else:
            from .search.team_search import TeamSearch

            local = TeamSearch(problem, self._settings.seed)
            front = yield from self._drive(N_("Local search"), local, offset)
        return (front if front.optimal.any() or not searched else front.joined(searched)), searched

    def _relay(self, direct: Front) -> _Steps[tuple[Front, Front | None]]:
        problem = direct.problem
        if problem.staggered:
            return (yield from self._pool_search(problem, direct, _RELAYS)), None
        exact = exact_solver(problem) if self._prove else None
        found = direct.joined((yield from self._relay_search(problem, _BRIEF if exact else None)))
        if exact and (front := (yield from self._drive(METHODS["exact"], exact))):
            return front, found
        return found, None

    def _pool_search(self, problem: Problem, known: Front, share: float = 1.0) -> _Steps[Front]:
        from .search.pool_search import PoolSearch, usual_generations

        stage = N_("Relay search") if problem.relay else N_("Local search")
        given = self._settings.generations if self._problem.regroups or problem.steered else None
        generations = math.ceil(share * (given or usual_generations(problem)))
        rounds = self._earlier.rounds if self._earlier else 0
        search = PoolSearch(problem, known, self._settings.seed + rounds, generations)
        return (yield from self._drive(N_("Regrouping") if problem.regroups else stage, search))

    def _relay_search(self, problem: Problem, trials: int | None) -> _Steps[Front]:
        from .search.relay_search import RelaySearch
        from .search.team_search import TeamSearch

        stage, seed = N_("Relay search"), self._settings.seed
        if not problem.mixed:
            return (yield from self._drive(stage, RelaySearch(problem, seed, trials)))
        mean = float(problem.rates.mean())
        at_most = np.maximum(problem.at_most, fewest_engines(problem.need, np.array([mean]), mean))
        rates = np.full(problem.engines, mean)
        average = replace(problem, rates=rates, usual_rate=mean, at_most=at_most)
        routing = RelaySearch(average, seed, trials or min(100 * problem.fires, 4_000))
        guide = yield from _unseen(self._drive(stage, routing))
        teams = TeamSearch(problem, seed, guide, rounds=1 if trials else 8)
        return (yield from self._drive(stage, teams))

    def _last_resort(self) -> Front:
        """No search found a plan, although the engines seemed to be enough."""
        problem = self._problem
        count = balance(problem)
        if count.missing:
            raise shortage(problem)
        if problem.steered:
            raise InputError(
                _("No plan was found that keeps the pins and reaches every fire in time.")
            )
        if problem.varied and not self._prove:
            raise InputError(
                _("This method found no plan, but there are some. Use the usual settings.")
            )
        hours = np.full(problem.engines + 1, np.inf)
        if count.convoys and not first_violation(plan := Plan(problem, count.convoys)):
            hours[plan.engines] = plan.objective_h
        if not (front := Front.of(problem, hours, lambda _engines: count.convoys)):
            raise InputError(
                _(
                    "No plan gets enough engines to each fire before the first to arrive have put "
                    "it out. Ask for fewer: lower At least, the safety margin or the confidence."
                )
                if problem.staggered or problem.regroups
                else _("With these engines the fires would never be out. Set some aside.")
            )
        return front


def _by_open_roads(front: Front) -> Front:
    kept = np.array([math.isfinite(plan.objective_h) for plan in front], dtype=bool)
    return replace(
        front, engines=front.engines[kept], hours=front.hours[kept], optimal=front.optimal[kept]
    )


def _as_it_is(problem: Problem) -> Front:
    """Carrying on, if that still meets every constraint."""
    plan, hours = carrying_on(problem), np.full(problem.engines + 1, np.inf)
    if not first_violation(plan):
        hours[plan.new_orders] = plan.objective_h
    return Front.of(problem, hours, lambda _count: plan.convoys)


def _raised(snapshot: Snapshot, hours: float) -> Snapshot:
    best, population = snapshot.best, snapshot.population
    return replace(
        snapshot,
        best=None if best is None else best + hours,
        population=population and (population[0], population[1] + hours),
    )


def _unseen(steps: _Steps[_Result]) -> _Steps[_Result]:
    """Report progress only, for work on a problem other than the one on show."""
    while True:
        try:
            snapshot = next(steps)
        except StopIteration as end:
            result: _Result = end.value
            return result
        yield Snapshot(snapshot.step, snapshot.steps)
