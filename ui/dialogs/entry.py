"""Dialogs that ask for a value or two."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QPushButton, QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.base.times import time_text
from core.checks.findings import cell_fault
from core.checks.reported import read_time
from core.day.clock import time_near
from core.day.day import Day
from core.day.log import Entry
from core.dispatch.wording import full_time_text
from core.inputs.columns import DELAY, FIRE, Column
from core.inputs.events import Delayed, Happening, Note, StillBurning
from core.inputs.parsing import clean_text
from core.inputs.scenario import number
from ui.controls.fields import NumberEdit
from ui.controls.widgets import Banner, captioned, column, label, named

__all__ = ["EDGE", "ask_correction", "ask_number", "ask_time"]

EDGE = replace(FIRE["edge_m"], low=1)
_TODAY = timedelta(hours=12)


def _accepted(
    parent: QWidget,
    text: str,
    fields: Sequence[QWidget],
    fault: Callable[[], str],
    other: QPushButton | None = None,
) -> bool:
    """Ask for a value, in a dialog that stays open until the value has no fault."""
    dialog, banner, standard = QDialog(parent), Banner(), QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(standard.Ok | standard.Cancel)

    def check() -> None:
        banner.say(fault(), "error")
        if fault():
            dialog.adjustSize()
        else:
            dialog.accept()

    if other:
        buttons.addButton(other, QDialogButtonBox.ButtonRole.ActionRole)
        other.setAutoDefault(False)
        other.clicked.connect(dialog.reject)
    buttons.accepted.connect(check)
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(column(label(text), *map(captioned, fields), banner, buttons))
    dialog.setMinimumWidth(360)
    fields[0].setFocus()
    accepted = bool(dialog.exec())
    dialog.deleteLater()
    return accepted


def _fault_in(field: NumberEdit, *, needed: bool = True) -> str:
    cell, spec = field.cell(), field.column
    reason = _("a value is needed") if cell is None and needed else cell_fault(cell, spec)
    return _("{place}: {reason}.").format(place=spec.heading, reason=reason) if reason else ""


def ask_number(parent: QWidget, text: str, spec: Column) -> float | None:
    field = NumberEdit(spec)
    return (
        number(field.cell(), 0)
        if _accepted(parent, text, [field], lambda: _fault_in(field))
        else None
    )


def ask_correction(
    parent: QWidget, entry: Entry, day: Day, now: datetime
) -> tuple[Happening, datetime] | None:
    """Ask for an entry's time again, and for its figure or its words if it has any."""
    what, shown = (
        entry.event.what,
        f"{entry.time:%H:%M}" if now - entry.time < _TODAY else time_text(entry.time),
    )
    time = named(QLineEdit(shown), _("Time"))
    figure, words = (
        _figure_field(what),
        named(QLineEdit(what.text), _("Note")) if isinstance(what, Note) else None,
    )

    def happened() -> datetime | None:
        return entry.event.happened if time.text() == shown else read_time(time.text().strip(), now)

    def fault() -> str:
        if (then := happened()) is None:
            return _("“{text}” is not a time such as 12:40.").format(text=time.text())
        if words and not clean_text(words.text()):
            return _("A note needs some words.")
        try:
            day.check_time(then, now)
        except InputError as error:
            return str(error)
        return _fault_in(figure, needed=isinstance(what, Delayed)) if figure else ""

    fields = [field for field in (time, figure, words) if field]
    text = _("Entry {number} will be struck out, and entered again like this.").format(
        number=entry.event.number
    )
    if not _accepted(parent, f"{entry.sentences[:300]}\n\n{text}", fields, fault):
        return None
    if words and isinstance(what, Note):
        what = replace(what, text=clean_text(words.text()))
    elif figure and figure.isModified() and isinstance(what, Delayed):
        what = replace(what, minutes=number(figure.cell(), 0))
    elif figure and figure.isModified() and isinstance(what, StillBurning):
        what = replace(what, edge_m=None if figure.cell() is None else number(figure.cell(), 0))
    return what, happened() or now


def _figure_field(what: Happening) -> NumberEdit | None:
    if not isinstance(what, Delayed | StillBurning):
        return None
    spec, value = (DELAY, what.minutes) if isinstance(what, Delayed) else (EDGE, what.edge_m)
    field = NumberEdit(spec)
    field.setText(spec.text(value))
    return field


def ask_time(
    parent: QWidget, text: str, day: Day, now: datetime, other: QPushButton | None
) -> datetime | None:
    """Ask for a time that the day has not passed. ``other`` is a further way out of the dialog."""
    field = named(QLineEdit(f"{now:%H:%M}"), _("Time"))
    field.selectAll()

    def fault() -> str:
        try:
            time = time_near(field.text().strip(), day)
        except InputError as error:
            return str(error)
        sentence = _("{time} is before {last}, which the day has already reached.")
        times = {"time": full_time_text(time), "last": full_time_text(day.reached)}
        return sentence.format(**times) if time < day.reached else ""

    is_set = _accepted(parent, text, [field], fault, other)
    return time_near(field.text().strip(), day) if is_set else None
