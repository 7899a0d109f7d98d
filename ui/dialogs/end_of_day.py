"""The end of the day: each fire's times, and what to carry into the next day."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from core.base.i18n import _, listed
from core.checks.shut_in import shut_in
from core.day.ending import Carry, broken_engines
from core.day.situation import Situation
from core.day.situation_tables import fire_times
from core.dispatch.call_signs import signs_of
from core.district.closures import closure_text
from ui.controls.widgets import Banner, TickBox, column, label
from ui.tables.report import Line, ReportView

__all__ = ["EndOfDay"]

_MOST_ROWS = 3


class EndOfDay(QDialog):
    """Asks how to end the day.

    ``starts_next`` says which of its two ways of accepting was taken.
    """

    def __init__(self, parent: QWidget, situation: Situation) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("End the day"))
        self.starts_next = False
        scenario, ended = situation.scenario, situation.day.end is not None
        burning = [scenario.fire_label(row) for row, f in scenario.fires_with_rows() if not f.over]
        closures = [closure_text(scenario, closure) for closure in scenario.closed]
        broken = [engine.call_sign for engine in broken_engines(situation.day)]
        self.ticks = [
            TickBox(text)
            for text in (
                _("Carry over the burning fires"),
                _("Keep the roads closed"),
                _("Keep the broken engines out of service"),
            )
        ]
        parts: list[QWidget] = []
        for tick, names in zip(self.ticks, (burning, closures, broken), strict=True):
            tick.setChecked(True)
            if names:
                about = label(listed(names, 5))
                about.setIndent(24)
                parts += [tick, about]
        times, doubts = self._times(situation), Banner()
        text = (
            _("Ending the day closes its log. These are its fires.")
            if not ended
            else _("The day is ended. These were its fires.")
        )
        heading = [label(_("For the next day:"), bold=True)] if parts else []
        self.setLayout(
            column(label(text), times, doubts, *heading, *parts, self._buttons(ended), grow=times)
        )
        doubts.say(_doubts(situation), "warning")
        self.setMinimumWidth(640)
        self.resize(640, min(parent.height(), self.sizeHint().height() + 120))

    @property
    def carry(self) -> Carry:
        return Carry(*(tick.isChecked() for tick in self.ticks))

    def _times(self, situation: Situation) -> ReportView:
        view, table = ReportView(_("The fires")), fire_times(situation)
        view.load(
            table.headings, len(table.rows), lambda row: Line([*map(str, table.rows[row])]), (0, 1)
        )
        view.setMinimumHeight(view.height_for(min(_MOST_ROWS, len(table.rows))))
        return view

    def _buttons(self, ended: bool) -> QDialogButtonBox:
        box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        role = QDialogButtonBox.ButtonRole.AcceptRole
        answers = (
            {"next": _("Start the &next day")}
            if ended
            else {"end": _("&End the day"), "next": _("End it, and start the &next")}
        )
        for name, text in answers.items():
            box.addButton(text, role).setObjectName(name)
        box.clicked.connect(lambda button: self._finish(button.objectName()))
        box.rejected.connect(self.reject)
        return box

    def _finish(self, answer: str) -> None:
        self.starts_next = answer == "next"
        if answer:
            self.accept()


def _doubts(situation: Situation) -> str:
    scenario = situation.scenario
    lines = shut_in(scenario, situation.assessment.roads)
    if fires := [scenario.fire_label(row) for row in situation.unconfirmed]:
        lines.append(_("ASSUMED OUT, but not confirmed: {names}.").format(names=listed(fires, 5)))
        lines.append(_("Such a fire is not carried over. If it still burns, report that first."))
    if missing := signs_of(scenario.engines[row] for row in situation.unaccounted_for):
        sentence = _("{names} should be back, but never answered. Press Back if they are.")
        lines.append(sentence.format(names=missing))
    if away := signs_of(engine for engine in scenario.engines if engine.at):
        sentence = _("Not yet back: {names}. The next day starts with every engine at its station.")
        lines.append(sentence.format(names=away))
    return " ".join(lines)
