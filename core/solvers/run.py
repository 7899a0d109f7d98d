"""One run from problem to front, which can be watched and stopped."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..base.errors import InputError, NoPlanError
from ..base.i18n import _
from ..model.front import Front
from ..model.kind import Movement
from ..model.plan import Plan, may_be_offered
from ..model.problem import Problem
from ..model.shortage import balance, more_to_hold, shortage, surely_short, too_few_for
from .protocol import Settings, Snapshot
from .stages import (
    Progress,
    Stage,
    Work,
    by_open_roads,
    glance_at_regrouping,
    search_on,
    stages_for,
)

__all__ = ["Outcome", "Run"]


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
        self._problem, self._progress = problem, Progress()
        self.outcome = Outcome(Front.empty(problem))
        prove = prove or settings.method in (None, "exact")
        self._work = Work(problem, settings, self._progress, prove, self.outcome.front)
        self._stages: list[Stage] = stages_for(problem.kind, by_the_hour=bool(problem.outlook))
        if earlier:
            self._work.front, self._work.other = earlier.front, earlier.other
            self._work.earlier_rounds = earlier.rounds
            if earlier.front.problem.may_be_outrun:
                self._work.problem = problem.if_outrun
            self._stages = [search_on]
        elif glance and problem.movement is Movement.DIRECT:
            self._stages.append(glance_at_regrouping)

    @property
    def stage(self) -> str:
        """What is running now, untranslated."""
        return self._progress.stage

    def stop(self) -> None:
        """Safe to call from another thread."""
        self._progress.stopped = True

    def front(self) -> Front:
        return self.outcome.front

    def steps(self) -> Iterator[Snapshot]:
        work = self._work
        if surely_short(self._problem):
            raise shortage(self._problem)
        for problem in dict.fromkeys([work.problem, work.problem.if_outrun]):
            if not too_few_for(problem):
                work.problem = problem
                for stage in self._stages:
                    yield from stage(work)
            if work.front or self._progress.stopped:
                break
        stopped = self._progress.stopped
        if self._problem.has_cut_off_places:
            self._keep_to_open_roads(stopped=stopped)
        front = work.front if work.front or stopped else self._last_resort()
        self.outcome = Outcome(front, work.searched, work.other, stopped, work.earlier_rounds + 1)

    def _keep_to_open_roads(self, *, stopped: bool) -> None:
        work, found = self._work, self._work.front
        work.front, work.other = by_open_roads(found), work.other and by_open_roads(work.other)
        if not work.earlier_rounds:
            work.searched = None
        if found and not work.front and not stopped:
            raise InputError(_("Too few engines can reach some fire by the roads that are open."))

    def _last_resort(self) -> Front:
        """Offer the plan which shows that the engines are enough, or say why none was found."""
        problem = self._problem
        count = balance(problem)
        if count.missing:
            raise shortage(problem)
        if problem.outlook and not problem.pins:
            sentence = _("No plan was found that puts every fire out under this forecast.")
            raise NoPlanError(sentence, more_to_hold(problem)[0])
        if problem.risk_limit is not None and problem.kind.starts_differ:
            sentence = _("No plan was found that gives every fire a chance of {percent:g}%.")
            lower_it = _("Lower the confidence, or set fires aside.")
            raise NoPlanError(f"{sentence.format(percent=100 * problem.confidence)} {lower_it}", 0)
        if problem.kind.has_orders_or_pins:
            raise InputError(
                _("No plan was found that keeps the pins and reaches every fire in time.")
            )
        if problem.kind.engines_differ and not self._work.prove:
            raise InputError(
                _("This method found no plan, but there are some. Use the usual settings.")
            )
        plan, hours = Plan(problem, count.convoys), np.full(problem.engines + 1, np.inf)
        if count.convoys and may_be_offered(plan):
            hours[plan.engines] = plan.objective_h
        if front := Front.of(problem, hours, lambda _count: count.convoys):
            return front
        if problem.kind.starts_differ or problem.kind.regroups:
            raise InputError(
                _(
                    "No plan gets enough engines to each fire before the first to arrive have put "
                    "it out. Ask for fewer: lower At least, the safety margin or the confidence."
                )
            )
        raise InputError(_("With these engines the fires would never be out. Set some aside."))
