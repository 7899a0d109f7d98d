"""The departure: it follows the clock, unless a time is pinned."""

from dataclasses import replace
from datetime import timedelta, timezone

from PySide6.QtWidgets import QComboBox, QWidget

from core.base.i18n import _
from core.base.times import moment
from core.dispatch.dispatch_sheet import Sheet
from core.inputs.columns import SETTING
from ui.controls.fields import edit_label
from ui.controls.time_edit import TimeEdit
from ui.controls.widgets import TickBox, column, named, tooltip
from ui.state.document import Document

__all__ = ["DepartureField"]


def _offset_text(minutes: int) -> str:
    return f"UTC{'+-'[minutes < 0]}{abs(minutes) // 60:02d}:{abs(minutes) % 60:02d}"


class DepartureField(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("departure")
        self._document = document
        self.time = named(TimeEdit(), _("Departure"))
        self.offset = named(QComboBox(), _("UTC offset"))
        for minutes in sorted({*range(-720, 841, 30), 345, 525, 765}):
            self.offset.addItem(_offset_text(minutes), minutes)
        self.follow = TickBox(_("Follow the &clock"))
        self.follow.setToolTip(tooltip(_("A new plan leaves a minute after it is printed.")))
        layout = column(self.time, self.offset, self.follow)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.setFocusProxy(self.time)
        self._refresh()
        self.time.dateTimeChanged.connect(self._pin)
        self.offset.activated.connect(self._pin)
        self.follow.clicked.connect(self._toggle)
        document.flush_requested.connect(self._flush)
        document.changed.connect(self._refresh)
        document.ticked.connect(self._tick)

    def _flush(self) -> None:
        self.time.interpretText()

    def _toggle(self, following: bool) -> None:
        if following:
            self._document.leave_now(_("Leave now"))
        else:
            self._pin()

    def _pin(self) -> None:
        then = self.time.read(timezone(timedelta(minutes=self.offset.currentData())))
        text, label = then.isoformat(timespec="minutes"), edit_label(SETTING["departure"])
        self._document.edit(label, lambda s: replace(s, departure=text), merges=True)

    def _tick(self) -> None:
        if not self.time.hasFocus():  # the clock must not overwrite what is being typed
            self._refresh()

    def _refresh(self) -> None:
        pinned, sheet = self._document.scenario.departure, self._document.sheet()
        then = moment(pinned) or self._document.leaving
        then = sheet.departure if isinstance(sheet, Sheet) else then
        self.follow.setChecked(not pinned)
        self.setEnabled(not self._document.scenario.log)  # the day has its own clock
        minutes = round((then.utcoffset() or timedelta()).total_seconds() / 60)
        if self.offset.findData(minutes) < 0:
            self.offset.addItem(_offset_text(minutes), minutes)
        self.offset.setCurrentIndex(self.offset.findData(minutes))
        self.time.show_time(then)
