"""Issuing and withdrawing plans, with the questions that each needs."""

from dataclasses import replace
from datetime import datetime

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.day.amending import struck, withdrawn_by
from core.day.clock import Clock, is_long_ago
from core.day.issuing import awaiting_issue, first_day, issued, printed, sheet_of, with_plan
from core.day.log import paper_number
from core.day.news import overtaken
from core.dispatch.call_signs import signs_of
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.sheet_words import hand_note
from core.inputs import events
from core.inputs.events import Event
from core.inputs.scenario import Scenario
from ui.dialogs.messages import ask, tell
from ui.state import computer
from ui.state.advice import Advice
from ui.state.document import Document
from ui.state.history import Edit
from ui.state.planner import Planner

from .plan_actions import PlanActions
from .striking import may_strike

__all__ = ["DayActions"]


class DayActions(QObject):
    issued = Signal()

    def __init__(
        self, window: QWidget, document: Document, planner: Planner, outputs: PlanActions
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._keeper = window, document, document.keeper
        self._planner, self._outputs = planner, outputs
        self._first_printed: Sheet | None = None
        """Until there is a day to keep it."""
        outputs.sent_out.connect(self._keep)
        document.replaced.connect(self._forget)

    def _forget(self) -> None:
        self._first_printed = None

    def _keep(self, sheet: Sheet) -> None:
        if self._keeper.day:
            self._document.edit_day("", lambda day: printed(day, sheet, self._keeper.now))
        else:
            self._first_printed = sheet

    def sheet_of(self, event: Event | None) -> Sheet | None:
        """Give the plan that an entry is about, if it is about one."""
        day, number = self._keeper.day, paper_number(event) if event else None
        if day is None or number is None:
            return None
        try:
            return sheet_of(day.record.papers[number], day.scenario)
        except InputError as error:
            self._document.refused.emit(str(error))
            return None

    @property
    def printed_plan_id(self) -> str:
        """The ID of a plan that has gone out and is not yet issued. Empty if there is none."""
        day = self._keeper.day
        if day is None:
            return self._first_printed.plan_id if self._first_printed else ""
        event = awaiting_issue(day)
        return event.what.plan_id if event and isinstance(event.what, events.Printed) else ""

    def issue(self) -> None:
        """Issue the chosen plan or the one that was printed, and ask if they differ."""
        self._document.flush_requested.emit()
        self._planner.skip()
        if sheet := self._sheet_to_issue():
            self.issue_sheet(sheet)

    def issue_printed(self) -> None:
        if sheet := self._on_paper():
            self.issue_sheet(sheet)

    def _on_paper(self) -> Sheet | None:
        day = self._keeper.day
        return self.sheet_of(awaiting_issue(day)) if day else self._first_printed

    def print_and_issue(self) -> None:
        """Issue the chosen plan and then print it, so that no paper has orders that were not."""
        document = self._document
        if document.shows_plan_in_force and not self._planner.running:
            tell(self._window, _("This plan is in force already. Run to make a new one."))
            return
        sheet = self._outputs.sheet_to_send()
        if sheet and self.issue_sheet(sheet):
            self._outputs.print(sheet, at_once=True)

    def adopt(self, advice: Advice) -> bool:
        """Make the advice the chosen plan, timed for now. False if its routes no longer do."""
        document, plan, decision = self._document, advice.plan, advice.decision
        assert plan
        assert decision
        label = _("Choose a plan")
        if self._keeper.day is None:
            document.edit(label, lambda s: replace(s, decision=decision), merges=True)
            return isinstance(document.sheet(), Sheet)
        document.catch_up()
        chosen = with_plan(self._keeper.day, plan, decision)
        return chosen is not None and document.edit_day("", lambda _day: chosen)

    def _sheet_to_issue(self) -> Sheet | None:
        document, on_paper = self._document, self._on_paper()
        shown = None if document.shows_plan_in_force or self._planner.running else document.sheet()
        chosen = shown if isinstance(shown, Sheet) else None
        if on_paper and (chosen is None or chosen.decision != on_paper.decision):
            answer = self._which(on_paper) if chosen else "printed"
            if answer != "chosen":
                return on_paper if answer else None
        if chosen and not document.plan_is_new:
            return chosen
        if document.shows_plan_in_force and not self._planner.running:
            tell(self._window, _("This plan is in force already. Run to make a new one."))
            return None
        return self._outputs.sheet_to_send()

    def _which(self, on_paper: Sheet) -> str:
        question = _("{plan} was printed, but another is chosen now. Which are the crews getting?")
        answers = {"printed": _("The &printed plan"), "chosen": _("The &chosen plan")}
        return ask(self._window, question.format(plan=on_paper.title), answers)

    def issue_sheet(self, sheet: Sheet) -> bool:
        document, keeper = self._document, self._keeper
        time = keeper.now if keeper.day else self._first_time(sheet)
        doubts = [overtaken(document.scenario, sheet, time), hand_note(sheet) if sheet.lost else ""]
        question = " ".join([*filter(None, doubts), _("Issue it all the same?")])
        if any(doubts) and not ask(self._window, question, {"issue": _("&Issue")}):
            return False
        document.settle(sheet.decision)
        if keeper.day is None:
            self._begin_day(sheet, time)
        elif not document.edit_day(
            _("Issue the plan"), lambda d: issued(d, sheet, keeper.now, keeper.now)
        ):
            return False
        self.issued.emit()
        return True

    def _first_time(self, sheet: Sheet) -> datetime:
        """The engines leave at a pinned departure, or else now."""
        return (
            sheet.departure if sheet.scenario.departure else max(sheet.departure, self._keeper.now)
        )

    def _begin_day(self, sheet: Sheet, time: datetime) -> None:
        now = self._keeper.now
        drill = is_long_ago(time, now)
        day = first_day(self._document.scenario, sheet, time, drill=drill)
        day = issued(day, sheet, time, time if drill else max(time, now))
        self._keeper.clock = Clock.for_day(day, computer.now())
        self._document.begin_day(_("Issue the plan"), day)

    def _may_withdraw(self, plan_ids: list[str]) -> bool:
        question = _(
            "Withdraw plan {id}? The day is then worked out as if it had never been issued, and "
            "the log says so. If crews have acted on it, issue a new plan instead."
        )
        answers, keep = {"withdraw": _("&Withdraw it")}, _("&Keep it in force")
        texts = (f"{question.format(id=one)} {self._who_was_sent(one)}" for one in plan_ids)
        return all(ask(self._window, text.strip(), answers, keep, wary=True) for text in texts)

    def _who_was_sent(self, plan_id: str) -> str:
        day = self._keeper.day
        plans = (event.what for event in day.record.events) if day else ()
        orders = (
            o
            for p in plans
            if isinstance(p, events.Issued) and p.plan_id == plan_id
            for o in p.orders
        )
        told = {engine for order in orders if order.new for engine in order.engines}
        signs = signs_of(e for e in self._document.scenario.engines if e.identity in told)
        sentence = _("It gave new orders to {engines}. If they were told, call them off.")
        return signs and sentence.format(engines=signs)

    def strike(self, event: Event) -> None:
        plans = [event.what.plan_id] if isinstance(event.what, events.Issued) else []
        if may_strike(self._window, self._document, event) and self._may_withdraw(plans):
            now = self._keeper.now
            self._document.edit_day(_("Strike out"), lambda day: struck(day, event.number, now))

    def undo(self) -> None:
        self._document.flush_requested.emit()
        step = self._step(-1)
        if not step or self._may_go(step.after, step.before):
            self._document.undo()

    def redo(self) -> None:
        self._document.flush_requested.emit()
        step = self._step(0)
        if not step or self._may_go(step.before, step.after):
            self._document.redo()

    def _step(self, offset: int) -> Edit | None:
        stack = self._document.undo_stack
        step = stack.command(stack.index() + offset)
        return step if isinstance(step, Edit) else None

    def _may_go(self, source: Scenario, target: Scenario) -> bool:
        day = self._keeper.day
        return day is None or self._may_withdraw(withdrawn_by(day, source, target))
