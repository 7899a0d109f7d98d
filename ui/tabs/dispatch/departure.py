"""The departure time with its UTC offset."""

from dataclasses import replace
from datetime import datetime, timedelta, timezone

from PySide6.QtCore import QDate, QDateTime, QTime, QTimeZone
from PySide6.QtWidgets import QComboBox, QDateTimeEdit, QWidget

from core.base.i18n import _
from core.dispatch.decision import next_minute
from core.inputs.columns import SETTING
from core.inputs.scenario import moment
from ui.controls.fields import edit_label
from ui.controls.widgets import button, column, named, row
from ui.state.document import Document

__all__ = ["DepartureField"]


def _offset_text(minutes: int) -> str:
    return f"UTC{'+-'[minutes < 0]}{abs(minutes) // 60:02d}:{abs(minutes) % 60:02d}"


class DepartureField(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setObjectName("departure")
        self._document = document
        self.time = named(QDateTimeEdit(), _("Departure"))
        self.time.setKeyboardTracking(False)
        self.time.setTimeZone(QTimeZone.utc())  # a plain clock, with no daylight-saving gaps
        self.time.setDisplayFormat("yyyy-MM-dd HH:mm")
        self.time.setDateRange(QDate(1900, 1, 2), QDate(8999, 1, 1))
        self.offset = named(QComboBox(), _("UTC offset"))
        for minutes in sorted({*range(-720, 841, 30), 345, 525, 765}):
            self.offset.addItem(_offset_text(minutes), minutes)
        now = button(_("&Now"), lambda: self._store(next_minute()))
        layout = column(self.time, row(self.offset, now))
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.setFocusProxy(self.time)
        self._refresh()
        self.time.dateTimeChanged.connect(self._commit)
        self.offset.activated.connect(self._commit)
        document.flush_requested.connect(self._flush)
        document.changed.connect(self._refresh)

    def _flush(self) -> None:
        self.time.interpretText()

    def _commit(self) -> None:
        date, time = self.time.date(), self.time.time()
        zone = timezone(timedelta(minutes=self.offset.currentData()))
        then = datetime(
            date.year(), date.month(), date.day(), time.hour(), time.minute(), tzinfo=zone
        )
        self._store(then.isoformat(timespec="minutes"))

    def _store(self, text: str) -> None:
        self._document.edit(
            edit_label(SETTING["departure"]), lambda s: replace(s, departure=text), merges=True
        )

    def _refresh(self) -> None:
        scenario = self._document.scenario
        chosen = moment(scenario.decision.made) if scenario.decision else None
        then = moment(scenario.departure) or chosen or datetime.now().astimezone()
        minutes = round((then.utcoffset() or timedelta()).total_seconds() / 60)
        if self.offset.findData(minutes) < 0:
            self.offset.addItem(_offset_text(minutes), minutes)
        self.offset.setCurrentIndex(self.offset.findData(minutes))
        self.time.blockSignals(True)
        date, time = QDate(then.year, then.month, then.day), QTime(then.hour, then.minute)
        self.time.setDateTime(QDateTime(date, time, QTimeZone.utc()))
        self.time.blockSignals(False)
