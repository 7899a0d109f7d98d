"""The advice in one line, and the button that prints and issues it."""

from PySide6.QtCore import QTimer, Signal

from core.base.i18n import _
from ui.controls.strip import SteadyButton, Strip
from ui.controls.widgets import Severity, tooltip
from ui.dialogs.messages import show_lines
from ui.state.advice import Advice, Verdict

__all__ = ["AdviceBar"]

_SETTLING_MS = 1000
"""For so long after other orders have taken the place of those on show, none can be issued."""
_SEVERITIES: dict[Verdict, Severity] = {
    Verdict.ORDERS: "note",
    Verdict.CHOSEN: "note",
    Verdict.NO_PLAN: "error",
    Verdict.MOVE_ON: "error",
}


class AdviceBar(Strip):
    issue_requested = Signal()
    others_requested = Signal()
    move_on_requested = Signal()
    drop_requested = Signal()
    swapped = Signal()

    def __init__(self) -> None:
        self.details = SteadyButton(_("In full…"), self.show_details)
        self.move_on = SteadyButton(_("Let engines move on"), lambda: self.move_on_requested.emit())
        self.drop = SteadyButton(_("Drop it"), lambda: self.drop_requested.emit())
        self.others = SteadyButton(_("Other plans"), lambda: self.others_requested.emit())
        self.issue = SteadyButton(_("Print and issue (F12)"), lambda: self.issue_requested.emit())
        super().__init__(
            _("Advice"), self.details, self.move_on, self.drop, self.others, self.issue
        )
        font = self.issue.font()
        font.setBold(True)
        self.issue.setFont(font)
        self.drop.setToolTip(tooltip(_("Go back to the program's advice.")))
        self.others.setToolTip(tooltip(_("Run on the Plan tab, and choose there.")))
        self.advice = self._latest = Advice(Verdict.NONE, "")
        """The one on show, which is the one that is issued."""
        self._settling = QTimer(self, singleShot=True, interval=_SETTLING_MS)
        self._settling.timeout.connect(self._enable)
        self._retry = QTimer(self, singleShot=True, interval=200)
        self._retry.timeout.connect(self._swap)
        self._show(self.advice)

    def offer(self, advice: Advice) -> None:
        self._latest = advice
        self._swap()

    def _swap(self) -> None:
        """Show the latest advice, unless it has other orders and the old are about to be issued."""
        old, new = self.advice, self._latest
        if new is old:
            return
        are_other_orders = old.verdict is new.verdict is Verdict.ORDERS and new.orders != old.orders
        if are_other_orders and (self.issue.underMouse() or self.issue.isDown()):
            self._retry.start()
            return
        if are_other_orders:
            self._settling.start()
        self._show(new)

    def _show(self, advice: Advice) -> None:
        self.advice = advice
        has_more = bool(advice.warnings or advice.warn_first)
        self.details.setVisible(advice.verdict in _SEVERITIES or has_more)
        self.move_on.setVisible(advice.offers_moving_on)
        self.drop.setVisible(advice.verdict is Verdict.CHOSEN)
        self.others.setEnabled(advice.verdict is not Verdict.NONE)
        self._enable()
        self.say(" ".join([*advice.warn_first, advice.line]), _SEVERITIES.get(advice.verdict))
        self.swapped.emit()

    def _enable(self) -> None:
        self.issue.setEnabled(bool(self.advice.calls) and not self._settling.isActive())

    def show_details(self) -> None:
        advice = self.advice
        lines = [*advice.warn_first, advice.line, *advice.calls, *advice.warnings]
        show_lines(self.window(), _("Advice"), lines)
