"""Dialogs that ask for one value."""

from collections.abc import Callable
from datetime import datetime

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from core.base.i18n import _
from core.checks.findings import cell_fault
from core.dispatch.wording import stamp
from core.inputs.columns import Column
from core.inputs.scenario import number
from ui.controls.fields import NumberEdit
from ui.controls.time_edit import TimeEdit
from ui.controls.widgets import Banner, captioned, column, label, named

__all__ = ["ask_number", "ask_time"]


def _accepted(parent: QWidget, text: str, field: QWidget, fault: Callable[[], str]) -> bool:
    """It stays open until the value has no fault."""
    dialog, banner, standard = QDialog(parent), Banner(), QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(standard.Ok | standard.Cancel)

    def check() -> None:
        banner.say(fault(), "error")
        if not fault():
            dialog.accept()

    buttons.accepted.connect(check)
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(column(label(text), captioned(field), banner, buttons))
    dialog.setMinimumWidth(360)
    field.setFocus()
    accepted = bool(dialog.exec())
    dialog.deleteLater()
    return accepted


def ask_number(parent: QWidget, text: str, spec: Column) -> float | None:
    field = NumberEdit(spec)

    def fault() -> str:
        reason = _("a value is needed") if field.cell() is None else cell_fault(field.cell(), spec)
        return _("{place}: {reason}.").format(place=spec.heading, reason=reason) if reason else ""

    return number(field.cell(), 0) if _accepted(parent, text, field, fault) else None


def ask_time(parent: QWidget, text: str, now: datetime, earliest: datetime) -> datetime | None:
    field = named(TimeEdit(), _("Time"))
    field.show_time(now)

    def fault() -> str:
        field.interpretText()
        if field.read(now.tzinfo) >= earliest.replace(second=0, microsecond=0):
            return ""
        sentence = _("{time} is before {last}, which the day has already reached.")
        return sentence.format(time=stamp(field.read(now.tzinfo)), last=stamp(earliest))

    return field.read(now.tzinfo) if _accepted(parent, text, field, fault) else None
