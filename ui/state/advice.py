"""The advice, and the run that works it out on a worker's thread."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto

from core.base.errors import DispatchError, InputError
from core.base.i18n import _, n_
from core.checks.assessment import Assessment, assess
from core.day.issuing import plan_in_force, sheet_of
from core.dispatch.alarms import plan_alarms
from core.dispatch.call_signs import signs_of
from core.dispatch.changes import Change
from core.dispatch.decision import decide
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.exposure import stranded
from core.dispatch.gist import gist_of
from core.dispatch.radio import radio_calls
from core.dispatch.reasons import warning_to_give
from core.dispatch.refreshing import with_traces_for
from core.dispatch.safety_calls import first_calls, trapped_calls, warning_calls
from core.dispatch.sheet_words import hand_note
from core.dispatch.shortage_notes import shortage_notes
from core.dispatch.suggesting import Suggestion, suggestion
from core.dispatch.visits import visits_of
from core.district.district import District
from core.inputs.scenario import Decision, Scenario
from core.model.plan import Plan
from core.model.shortage import regrouping_would_do, surely_short
from core.solvers.protocol import Snapshot
from core.solvers.run import Run

__all__ = ["Advice", "Advising", "Verdict"]


class Verdict(Enum):
    NONE = auto()
    PLANNING = auto()
    CARRY_ON = auto()
    ORDERS = auto()
    CHOSEN = auto()
    """The officer has chosen a plan, which takes the advice's place."""
    NO_PLAN = auto()
    MOVE_ON = auto()
    """There would be a plan if engines could move on."""


@dataclass(frozen=True, eq=False)
class Advice:
    verdict: Verdict
    line: str
    changes: tuple[Change, ...] = ()
    plan: Plan | None = None
    decision: Decision | None = None
    calls: tuple[str, ...] = ()
    """What would be read over the radio, without the roads."""
    warnings: tuple[str, ...] = ()
    warn_first: tuple[str, ...] = ()
    """What crews must be told although there is nothing to issue."""
    offers_moving_on: bool = False

    @classmethod
    def of_sheet(cls, sheet: Sheet, verdict: Verdict, line: str = "") -> "Advice":
        line = line or gist_of(sheet.plan, sheet.changes, sheet.departure)
        if sheet.changes and (first := _whom_to_call_first(sheet)):
            line = f"{first} {line}"
        if verdict is Verdict.CHOSEN:
            line = _("Your choice: {gist}").format(gist=line)
        if sheet.lost:
            line = f"{hand_note(sheet)} {line}"
        if would_move_on := _is_outrun_for_staying_put(sheet):
            line = f"{line} {_('A fire will outrun its engines. Moving engines on may mend that.')}"
        calls = first_calls(sheet) + radio_calls(sheet) + warning_calls(sheet)
        warnings = plan_alarms(sheet)
        if sheet.changes and any(visit.shorthanded for visit in sheet.visits):
            line = f"{line} {_('Some crews will be too few at first.')}"
        return cls(
            verdict=verdict,
            line=_with_count(line, warnings),
            changes=tuple(sheet.changes),
            plan=sheet.plan,
            decision=sheet.decision,
            calls=tuple(" ".join([call.order, *call.dangers]) for call in calls),
            warnings=warnings,
            offers_moving_on=would_move_on,
        )

    @property
    def orders(self) -> list[tuple[object, ...]]:
        """Who is to go where, whatever the times."""
        return [
            ([engine.call_sign for engine in change.engines], [v.row for v in change.route])
            for change in self.changes
        ]


class Advising:
    """A run that ends in advice. All that it is handed is immutable, or its own."""

    def __init__(
        self,
        assessment: Assessment,
        run: Run,
        time: datetime,
        as_planned: bool,
        district: District | None,
    ) -> None:
        self._assessment, self._run, self._district = assessment, run, district
        self._time, self._as_planned = time, as_planned
        self.advice: Advice | None = None

    @property
    def stage(self) -> str:
        return self._run.stage

    def stop(self) -> None:
        self._run.stop()

    def steps(self) -> Iterator[Snapshot]:
        try:
            yield from self._run.steps()
        except DispatchError as error:
            problem = self._assessment.require_problem()
            would_do = surely_short(problem) and regrouping_would_do(problem)
            notes = shortage_notes(self._assessment), _of_the_pins(self._assessment.scenario)
            line = " ".join(filter(None, [str(error), *notes]))
            if problem.fires > 1 and not would_do:
                line = f"{line} {_('To plan without a fire, select it and press Set aside.')}"
            verdict = Verdict.MOVE_ON if would_do else Verdict.NO_PLAN
            self.advice = Advice(verdict, line, offers_moving_on=would_do)
        else:
            self.advice = None if self._run.outcome.stopped else self._advice()

    def _advice(self) -> Advice:
        suggested = suggestion(self._assessment, self._run.outcome, as_planned=self._as_planned)
        sheet = self._sheet_of(suggested)
        if sheet.changes:
            return Advice.of_sheet(sheet, Verdict.ORDERS)
        if line := warning_to_give(sheet, _sheet_in_force(sheet.scenario)):
            return Advice.of_sheet(sheet, Verdict.ORDERS, line)
        return _carry_on(plan_alarms(sheet), suggested.passed_over_h)

    def _sheet_of(self, suggested: Suggestion) -> Sheet:
        assessment, time = self._assessment, self._time
        decision = decide(assessment, suggested.outcome, suggested.choice, time)
        plan = suggested.outcome.front[suggested.choice]
        if self._district:  # only its route tells whether a crew on the road must turn back
            traced = with_traces_for(assessment.scenario, self._district, [plan])
            assessment = assess(traced, assessment.time)
        return Sheet(assessment, decision, plan, time, visits_of(assessment, plan))


def _is_outrun_for_staying_put(sheet: Sheet) -> bool:
    could_move_on = not (sheet.scenario.moves_on or sheet.scenario.stay_put)
    return could_move_on and sheet.plan.problem.fires > 1 and any(sheet.plan.outrun_h)


def _of_the_pins(scenario: Scenario) -> str:
    names = signs_of(engine for engine in scenario.engines if engine.pinned)
    sentence = _("Pinned: {engines}. To free them, select them and choose More > Unpin.")
    return names and sentence.format(engines=names)


def _whom_to_call_first(sheet: Sheet) -> str:
    if trapped_calls(sheet):
        return _("First call the crews that have no road out.")
    names = signs_of(engine for engines in stranded(sheet).values() for engine in engines)
    sentence = _("First warn {engines}, out of service at a fire that will grow.")
    return names and sentence.format(engines=names)


def _carry_on(warnings: tuple[str, ...], passed_over_h: float) -> Advice:
    line = _("Carry on. No change is worth the radio call.")
    if passed_over_h:
        line = _("Carry on. The day is going as planned, although Other plans has a quicker one.")
    if count := len(warnings):
        sentence = n_(
            "The orders in force have {count} warning.",
            "The orders in force have {count} warnings.",
            count,
        )
        line = f"{line} {sentence.format(count=count)}"
    return Advice(Verdict.CARRY_ON, line, warnings=warnings)


def _sheet_in_force(scenario: Scenario) -> Sheet | None:
    entry = plan_in_force(scenario)
    try:
        return sheet_of(entry.issued, scenario) if entry and entry.issued else None
    except InputError:  # then nobody is taken to have been warned
        return None


def _with_count(line: str, warnings: tuple[str, ...]) -> str:
    count = n_("It has {count} warning.", "It has {count} warnings.", len(warnings))
    return f"{line} {count.format(count=len(warnings))}" if warnings else line
