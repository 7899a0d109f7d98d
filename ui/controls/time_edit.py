"""A date and a time, to the minute."""

from datetime import datetime, tzinfo

from PySide6.QtCore import QDate, QDateTime, Qt, QTime, QTimeZone
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QDateTimeEdit

__all__ = ["TimeEdit"]

_Section = QDateTimeEdit.Section
_STEP_S = {_Section.MinuteSection: 60, _Section.HourSection: 3600, _Section.DaySection: 86_400}


class TimeEdit(QDateTimeEdit):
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

    def read(self, zone: tzinfo | None) -> datetime:
        date, time = self.date(), self.time()
        return datetime(
            date.year(), date.month(), date.day(), time.hour(), time.minute(), tzinfo=zone
        )

    def show_time(self, then: datetime) -> None:
        """Show a time without emitting a signal."""
        date, time = QDate(then.year, then.month, then.day), QTime(then.hour, then.minute)
        if (date, time) != (self.date(), self.time()):
            self.blockSignals(True)
            self.setDateTime(QDateTime(date, time, QTimeZone.utc()))
            self.blockSignals(False)
