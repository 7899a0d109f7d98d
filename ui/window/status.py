"""The status bar: engines needed against engines available, and how many problems there are."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStatusBar, QToolButton

from core.base.i18n import _
from core.checks.assessment import Assessment
from core.dispatch.decision import current_plan
from core.inputs.edits import engine_count
from core.model.kind import Movement
from core.model.shortage import balance, more_to_hold
from ui.controls.widgets import icon_for, label
from ui.state.document import Document

__all__ = ["Status"]


def _balance(assessment: Assessment) -> tuple[str, bool]:
    """The text, and whether engines fall short."""
    scenario, problem = assessment.scenario, assessment.problem
    available = engine_count(scenario)
    plan = current_plan(assessment) if problem else None
    more, is_exact = more_to_hold(plan.problem) if plan and any(plan.outrun_h) else (0, True)
    if more:  # the same count as in the plan's warning
        needed = available + more
        figure = str(needed) if is_exact else _("about {count}").format(count=needed)
    elif problem:
        count = balance(problem)
        needed = count.needed if count.exact or not plan else min(count.needed, plan.engines)
        figure = str(needed) if count.exact else _("about {count}").format(count=needed)
        at_once = balance(problem, Movement.DIRECT) if problem.kind.moves_on else count
        if at_once.needed != count.needed:
            figure = _("{direct} at once, {relay} in turn").format(
                direct=at_once.needed, relay=figure
            )
    else:
        counts = [assessment.fewest[row] or 0 for row in scenario.attended]
        needed = max(counts, default=0) if scenario.moves_on else sum(counts)
        figure = _("at least {count}").format(count=needed) if needed else "–"
    sentence = _("Engines needed: {needed}. Available: {available}.")
    if problem and problem.outlook:
        sentence = _("Engines needed to hold all day: {needed}. Available: {available}.")
    text = sentence.format(needed=figure, available=available)
    if needed > available:
        return f"{text} {_('Missing: {count}.').format(count=needed - available)}", True
    return text, False


class Status(QStatusBar):
    problems_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.balance, self._alarm = label(wrap=False, bold=True), label()
        self.balance.setContentsMargins(0, 0, 8, 0)
        self._alarm.setPixmap(icon_for("error").pixmap(16, 16))
        self.problems = QToolButton(autoRaise=True)
        self.problems.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.problems.clicked.connect(self.problems_requested)
        for widget in (self.problems, self._alarm, self.balance):
            self.addPermanentWidget(widget)
        document.changed.connect(self._refresh)
        document.previewed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        text, short = _balance(self._document.live)
        self.balance.setText(text)
        self._alarm.setVisible(short)
        assessment, scenario = self._document.assessment, self._document.scenario
        is_all_over = scenario.log and not scenario.attended
        text = _("Problems: {count}") if assessment.errors else _("Warnings: {count}")
        self.problems.setText(text.format(count=len(assessment.summary)))
        self.problems.setIcon(icon_for("error" if assessment.errors else "warning"))
        self.problems.setVisible(bool(assessment.findings and scenario.fires and not is_all_over))
