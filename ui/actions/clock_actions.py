"""Setting the day's clock by hand, and going back to the computer's."""

from datetime import datetime

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QPushButton, QWidget

from core.base.i18n import _
from core.base.times import to_the_minute
from core.day.clock import Clock, is_long_ago
from core.dispatch.wording import full_time_text
from ui.dialogs.entry import ask_time
from ui.dialogs.messages import ask, tell
from ui.state import computer
from ui.state.document import Document

__all__ = ["ClockActions"]


class ClockActions:
    def __init__(self, window: QWidget, document: Document) -> None:
        self._window, self._document, self._keeper = window, document, document.keeper

    def set_by_hand(self) -> None:
        day = self._keeper.day
        if day is None:
            tell(self._window, _("Issue the first plan, and then set the clock."))
            return
        if day.end:
            tell(self._window, _("Only a day that is under way has a clock to set."))
            return
        text = _("For a drill. Type a time such as 14:30, and the clock runs on from there.")
        back = None
        if day.record.drill:
            back = QPushButton(_("Use the computer's clock"))
            back.setObjectName("computer")
            back.clicked.connect(lambda: QTimer.singleShot(0, self.follow_the_computer))
        if time := ask_time(self._window, text, day, self._keeper.now, back):
            self._keep_time(time, drill=True)

    def follow_the_computer(self) -> None:
        last, real = self._keeper.now, computer.now()
        question = _("Move this day on from {last} to {time}? Its fires burn for all that time.")
        question = question.format(last=full_time_text(last), time=full_time_text(real))
        answers = {"stay": _("&Stay at its time"), "move": _("&Move it on")}
        if not is_long_ago(last, real) or ask(self._window, question, answers) == "move":
            self._keep_time(to_the_minute(real), drill=False)

    def _keep_time(self, time: datetime, *, drill: bool) -> None:
        self._keeper.clock = Clock.showing(time, computer.now())
        self._document.edit_day("", lambda day: day.as_drill(drill))
