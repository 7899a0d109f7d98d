"""The import preview's groups of controls: the header, the positions, and open questions."""

from collections.abc import Mapping
from typing import Any, cast

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QLabel, QLineEdit, QWidget

from core.base.i18n import N_, _
from core.base.units import DISTANCE
from core.checks.findings import cell_fault
from core.importing.header import HEADER_WITHIN
from core.importing.layout import Layout
from core.importing.request import Question, Report
from core.inputs.columns import SETTING, Column
from core.inputs.scenario import Scenario
from ui.controls.fields import NumberEdit
from ui.controls.widgets import TickBox, captioned, column, label, named, row, spin_box

__all__ = ["HeaderFields", "PositionFields", "Questions", "choice"]

_RADIUS = Column("radius_km", N_("Keep within"), "number", DISTANCE, 0, 20_000)
_MERGE = Column("merge_km", N_("Merge within"), "number", DISTANCE, 0, 1_000)


def choice(name: str, options: dict[Any, str]) -> QComboBox:
    box = named(QComboBox(), name)
    for key, text in options.items():
        box.addItem(text, key)
    return box


class HeaderFields(QWidget):
    moved = Signal(object)
    """With the range of rows that the user says are the header."""

    def __init__(self) -> None:
        super().__init__()
        self.first = named(QComboBox(minimumContentsLength=18), _("Headings start at line"))
        self.first.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.count = spin_box(_("Rows of headings"), range(5), 1)
        self.turned = TickBox(_("Headings run down the side"))
        caption = label(self.first.accessibleName(), wrap=False)
        layout = row(caption, self.first, captioned(self.count), self.turned, grow=self.first)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(10)
        self.setLayout(layout)
        self.first.activated.connect(self._emit)
        self.count.valueChanged.connect(self._emit)

    def _emit(self) -> None:
        start = max(0, self.first.currentIndex())
        self.moved.emit(range(start, start + self.count.value()))

    def show_layout(self, layout: Layout | None, *, turned: bool) -> None:
        self.setVisible(layout is not None and not layout.grid.is_map)
        if layout:
            self.blockSignals(True)
            self.first.clear()
            for line in layout.grid.rows[: max(HEADER_WITHIN, layout.header.stop)]:
                self.first.addItem(
                    f"{line.line}: {' | '.join(line.filled[:8])}".replace("\n", " ")[:70]
                )
            self.first.setCurrentIndex(layout.header.start)
            self.count.setValue(len(layout.header))
            self.turned.setChecked(turned)
            self.blockSignals(False)


class PositionFields(QWidget):
    edited = Signal()

    def __init__(self, scenario: Scenario) -> None:
        super().__init__()
        north, east = SETTING["station_latitude"], SETTING["station_longitude"]
        self.fields = {spec.key: NumberEdit(spec) for spec in (north, east, _RADIUS, _MERGE)}
        self._typed = {
            spec.key: spec.text(getattr(scenario, spec.key), 13) for spec in (north, east)
        }
        for key, field in self.fields.items():
            field.setText(self._typed.get(key, ""))
            field.textEdited.connect(self.edited)
        self.fields["radius_km"].setPlaceholderText(_("all"))
        self.fields["merge_km"].setPlaceholderText(_("off"))
        parts = [captioned(field) for field in self.fields.values()]
        hint = label(
            _("Satellites often see one fire several times, about 1 km apart."), wrap=False
        )
        layout = column(row(*parts[:2], None), row(*parts[2:], hint, None))
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    def read(self) -> tuple[dict[str, Any], str]:
        """The request's fields about positions, and what is wrong with them."""
        values, faults = {}, []
        for key, field in self.fields.items():
            cell = field.cell()
            fault = cell_fault(cell, field.column)
            field.mark(fault)
            values[key] = None if fault else cell
            if fault and not self.isHidden():
                sentence = _("{place}: {reason}.")
                faults.append(sentence.format(place=field.column.heading, reason=fault))
        station = values.pop("station_latitude"), values.pop("station_longitude")
        edited = any(self.fields[key].text() != text for key, text in self._typed.items())
        moved = edited and None not in station
        return values | {"station": station if moved else None}, "".join(faults[:1])


class Questions(QWidget):
    """A question stays once it has been asked, so that its answer can be changed."""

    answered = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        self.controls: dict[str, QComboBox | QLineEdit] = {}
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self.hide()

    def show_report(self, report: Report, answers: Mapping[str, str]) -> None:
        offered = {offer.topic for offer in report.offers}
        for question in (*report.questions, *report.offers):
            topic = question.topic
            if control := self.controls.get(topic):
                cast(QLabel, self._form.labelForField(control)).setText(question.text)
            elif question.options or topic == "system":
                control = self._control(question, answers.get(topic), offered=topic in offered)
                self.controls[topic] = control
                control.setObjectName(topic)
                self._form.addRow(label(question.text, wrap=len(question.text) > 80), control)
                self.show()

    def _control(
        self, question: Question, answer: str | None, *, offered: bool
    ) -> QComboBox | QLineEdit:
        if not question.options:
            line = named(QLineEdit(answer or ""), question.text)
            line.setPlaceholderText(_("such as EPSG:32651 or UTM 51N"))
            line.textEdited.connect(lambda text: self.answered.emit(question.topic, text))
            return line
        box = choice(question.text, dict(question.options))
        box.setPlaceholderText(_("Choose…"))
        box.setCurrentIndex(max(box.findData(answer), 0 if offered else -1))
        box.activated.connect(lambda: self.answered.emit(question.topic, box.currentData()))
        return box
