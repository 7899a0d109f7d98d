"""Planning again in the background after each report. It changes nothing in the document."""

from dataclasses import replace
from datetime import datetime, timedelta

from PySide6.QtCore import QObject, QTimer, Signal

from core.base.i18n import _
from core.checks.assessment import Assessment, assess
from core.checks.shut_in import no_road_out
from core.day.alerts import warnings_without_a_plan
from core.day.day import Day
from core.day.news import goes_as_planned, is_news
from core.day.situation import Situation
from core.dispatch.reasons import has_untold_news
from core.dispatch.suggesting import orders_will_do
from core.solvers.run import Run

from .advice import Advice, Advising, Verdict
from .day_keeper import letting_engines_move_on
from .document import Document
from .planner import Planner
from .worker import Worker

__all__ = ["Adviser"]

_KEEPS = timedelta(minutes=5)
"""With no report, advice is worked out again after so long."""
_AFTER_PAINTING_MS = 40
_NOTHING_TO_ISSUE = (Verdict.NONE, Verdict.NO_PLAN, Verdict.MOVE_ON)


class Adviser(QObject):
    changed = Signal()

    def __init__(self, document: Document, planner: Planner) -> None:
        super().__init__(document)
        self._document, self._planner = document, planner
        self.advice = Advice(Verdict.NONE, "")
        self._basis: object = None
        """What the advice rests on, besides the time."""
        self._asked: tuple[Situation, datetime] | None = None
        self._situation: Situation | None = None
        self._job: Advising | None = None
        self._workers: dict[Worker, Advising] = {}
        self._soon = QTimer(self, singleShot=True, interval=_AFTER_PAINTING_MS)
        self._soon.timeout.connect(self._start)
        document.replaced.connect(self.forget)

    @property
    def is_busy(self) -> bool:
        return self._job is not None or self._soon.isActive()

    def follow(self, situation: Situation) -> None:
        """Plan again if there is news, or if the advice has grown old."""
        self._situation = situation
        basis, now = self._basis_of(situation), self._document.keeper.now
        if basis != self._basis:
            self._stop()
            self._basis = basis
            self._say(self._without_a_run(situation))
        elif self._asked and not self._is_due(situation, now):
            return
        self._asked = situation, now
        if self._can_plan(situation):
            self._soon.start()
        else:
            self._say(self._without_a_run(situation))

    def rest(self) -> None:
        """Stop working, while nobody is looking."""
        if self.is_busy:
            self._stop()
            self._asked = None

    def forget(self) -> None:
        self._stop()
        self._basis = self._asked = self._situation = None

    def close(self) -> None:
        self.forget()
        for worker in self._workers:
            worker.wait()

    def _is_due(self, situation: Situation, now: datetime) -> bool:
        assert self._asked
        then, time = self._asked
        has_other_fires = then.scenario.attended != situation.scenario.attended
        return not self.is_busy and (now - time >= _KEEPS or has_other_fires)

    def _basis_of(self, situation: Situation) -> object:
        if not situation.has_begun:
            scenario = self._document.scenario
            return self._document.assessment.fingerprint, replace(scenario, decision=None)
        scenario = _to_plan_from(situation.day).scenario
        news = [event for event in situation.day.record.events if is_news(event)]
        options = scenario.margin_percent, scenario.confidence_percent
        return news, options, scenario.relay, scenario.regroup

    def _can_plan(self, situation: Situation) -> bool:
        return not situation.day.end and situation.assessment.problem is not None

    def _without_a_run(self, situation: Situation) -> Advice:
        if self._can_plan(situation):
            return Advice(Verdict.PLANNING, _("Planning…"))
        if situation.day.end:
            return Advice(Verdict.NONE, _("The day is ended, and the log is closed."))
        if not situation.scenario.attended and not all(f.over for f in situation.scenario.fires):
            line = _("Every fire that burns is set aside. To plan for one, press Attend to it.")
            return Advice(Verdict.NONE, line)
        if not situation.scenario.attended:
            return Advice(Verdict.NONE, _("No fire needs engines."))
        return Advice(Verdict.NONE, _("There is no advice until the red alert is dealt with."))

    def _start(self) -> None:
        if self._document.is_waiting:
            self._soon.start()
            return
        assert self._asked
        situation = self._asked[0]
        assessment = self._assessment_of(situation)
        if assessment.problem is None:
            self._say(Advice(Verdict.NO_PLAN, str(assessment.errors[0])))
            return
        with self._document.waiting():
            as_planned = situation.has_begun and goes_as_planned(situation.day)
        if as_planned and orders_will_do(assessment) and not _has_trouble(situation):
            self._say(Advice(Verdict.CARRY_ON, _("Carry on. The day is going as planned.")))
            return
        run = Run(assessment.problem, self._planner.settings, prove=True)
        time = situation.day.time if situation.has_begun else self._leaving(assessment)
        district = self._document.district
        self._job = job = Advising(assessment, run, time, as_planned, district and district.apart())
        worker = Worker(job, self)
        self._workers[worker] = job
        worker.finished.connect(self._collect)
        worker.start()

    def _leaving(self, assessment: Assessment) -> datetime:
        assert self._asked
        pinned = assessment.scenario.departure
        return assessment.time or (self._asked[0].day.time if pinned else self._document.leaving)

    def _assessment_of(self, situation: Situation) -> Assessment:
        if not situation.has_begun:
            return self._document.assessment_to_run()
        scenario = _to_plan_from(situation.day).scenario
        is_the_same = scenario.regroup == situation.scenario.regroup
        return situation.assessment if is_the_same else assess(scenario)

    def _collect(self) -> None:
        worker = self.sender()
        assert isinstance(worker, Worker)
        job = self._workers.pop(worker)
        worker.dispose()
        if job is not self._job:
            return
        self._job = None
        if job.advice:
            self._say(job.advice)
        elif worker.error:
            self._say(Advice(Verdict.NO_PLAN, _("No advice could be worked out.")))
            raise worker.error

    def _stop(self) -> None:
        """Abandon a run without waiting for it."""
        self._soon.stop()
        self._job = None
        for worker in self._workers:
            worker.stop()

    def _say(self, advice: Advice) -> None:
        situation = self._situation
        if advice.verdict in _NOTHING_TO_ISSUE and situation and situation.has_begun:
            warnings = [] if situation.day.end else warnings_without_a_plan(situation)
            advice = replace(advice, warn_first=tuple(warnings))
        self.advice = advice
        self.changed.emit()


def _to_plan_from(day: Day) -> Day:
    return letting_engines_move_on(replace(day, scenario=replace(day.scenario, decision=None)))


def _has_trouble(situation: Situation) -> bool:
    scenario, roads = situation.scenario, situation.assessment.roads
    return bool(
        situation.outrun_spells or no_road_out(scenario, roads) or has_untold_news(scenario)
    )
