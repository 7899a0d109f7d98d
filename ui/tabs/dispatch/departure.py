"""The departure: it follows the clock, unless a time is pinned."""

from dataclasses import replace
from datetime import datetime, timedelta, timezone

from PySide6.QtCore import QDate, QDateTime, Qt, QTime, QTimeZone
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QComboBox, QDateTimeEdit, QWidget

from core.base.i18n import _
from core.dispatch.departure import leaving_now, next_minute
from core.dispatch.dispatch_sheet import Sheet
from core.inputs.columns import SETTING
from core.inputs.scenario import moment
from ui.controls.fields import edit_label
from ui.controls.widgets import TickBox, column, named, tooltip
from ui.state.document import Document

__all__ = ["DepartureField"]

_Section = QDateTimeEdit.Section
_STEP_S = {_Section.MinuteSection: 60, _Section.HourSection: 3600, _Section.DaySection: 86_400}


def _offset_text(minutes: int) -> str:
    return f"UTC{'+-'[minutes < 0]}{abs(minutes) // 60:02d}:{abs(minutes) % 60:02d}"


class _TimeEdit(QDateTimeEdit):
    """The arrows start on the minutes, and carry over into the hour and the day."""

    def __init__(self) -> None:
        super().__init__()
        self.setKeyboardTracking(False)
        self.setTimeZone(QTimeZone.utc())  # a plain clock, with no daylight-saving gaps
        self.setDisplayFormat("yyyy-MM-dd HH:mm")
        self.setDateRange(QDate(1900, 1, 2), QDate(8999, 1, 1))
        self.setCurrentSection(_Section.MinuteSection)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        returning = Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason
        if event.reason() not in returning:  # a click in the text then moves it on from here
            self.setCurrentSection(_Section.MinuteSection)
            self.setSelectedSection(_Section.MinuteSection)

    def stepEnabled(self) -> QDateTimeEdit.StepEnabledFlag:
        return self.StepEnabledFlag.StepUpEnabled | self.StepEnabledFlag.StepDownEnabled

    def stepBy(self, steps: int) -> None:
        if (section := self.currentSection()) in _STEP_S:
            self.interpretText()
            self.setDateTime(self.dateTime().addSecs(steps * _STEP_S[section]))
            self.setSelectedSection(section)
        else:
            super().stepBy(steps)


class DepartureField(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("departure")
        self._document = document
        self.time = named(_TimeEdit(), _("Departure"))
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
            self._document.edit(_("Leave now"), leaving_now)
        else:
            self._pin()

    def _pin(self) -> None:
        date, time = self.time.date(), self.time.time()
        zone = timezone(timedelta(minutes=self.offset.currentData()))
        then = datetime(
            date.year(), date.month(), date.day(), time.hour(), time.minute(), tzinfo=zone
        )
        text, label = then.isoformat(timespec="minutes"), edit_label(SETTING["departure"])
        self._document.edit(label, lambda s: replace(s, departure=text), merges=True)

    def _tick(self) -> None:
        if not self.time.hasFocus():  # the clock must not overwrite what is being typed
            self._refresh()

    def _refresh(self) -> None:
        pinned, sheet = self._document.scenario.departure, self._document.sheet()
        then = moment(pinned) or datetime.fromisoformat(next_minute())
        then = sheet.departure if isinstance(sheet, Sheet) else then
        self.follow.setChecked(not pinned)
        minutes = round((then.utcoffset() or timedelta()).total_seconds() / 60)
        if self.offset.findData(minutes) < 0:
            self.offset.addItem(_offset_text(minutes), minutes)
        self.offset.setCurrentIndex(self.offset.findData(minutes))
        date, time = QDate(then.year, then.month, then.day), QTime(then.hour, then.minute)
        if (date, time) != (self.time.date(), self.time.time()):
            self.time.blockSignals(True)
            self.time.setDateTime(QDateTime(date, time, QTimeZone.utc()))
            self.time.blockSignals(False)
