"""The import preview: how a file was understood, and the means to correct that."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QPlainTextEdit,
    QWidget,
)

from core.base.errors import InputError
from core.base.i18n import N_, _
from core.base.units import DISTANCE
from core.checks.findings import cell_fault
from core.formats.text import ENCODINGS, EncodingError
from core.importing.headings import Meaning
from core.importing.pipeline import Imported, import_grids, read_tables
from core.importing.request import Question, Request
from core.inputs.columns import SETTING, Column
from core.inputs.scenario import Scenario
from ui.controls.fields import NumberEdit
from ui.controls.widgets import Banner, captioned, column, label, named, panel, row

from .import_table import ImportTable

__all__ = ["ImportDialog"]

_KINDS = {
    "fires": N_("Fires or weather"),
    "engines": N_("Roster"),
    "distances": N_("Distance matrix"),
    "fuels": N_("Fuels"),
    "settings": N_("Settings"),
    "": N_("Nothing to import"),
}
_MODES = {
    "replace": N_("Replace what is there"),
    "append": N_("Add to what is there"),
    "update": N_("Update by name"),
}
_RADIUS = Column("radius_km", N_("Keep within"), "number", DISTANCE, 0, 20_000)
_MERGE = Column("merge_km", N_("Merge within"), "number", DISTANCE, 0, 1_000)


def _choice(name: str, options: dict[Any, str]) -> QComboBox:
    box = named(QComboBox(), name)
    for key, text in options.items():
        box.addItem(text, key)
    return box


class ImportDialog(QDialog):
    """Raises InputError if the file cannot be read at all."""

    def __init__(self, parent: QWidget, scenario: Scenario, name: str, data: bytes) -> None:
        encoding = None
        try:
            grids = read_tables(data, sifted=True)
        except EncodingError as error:
            grids = read_tables(data, encoding := "cp850", sifted=True)  # reads any bytes
            grids[0].notes.append(str(error))
        super().__init__(parent)
        self.setWindowTitle(_("Import {file}").format(file=name))
        self._scenario, self._data, self._grids, self._request = scenario, data, grids, Request()
        self.imported: Imported = import_grids(scenario, grids, self._request)
        self._asked: dict[str, QComboBox] = {}

        self.mode = _choice(_("How"), {key: _(text) for key, text in _MODES.items()})
        self.mode.setCurrentIndex(self.mode.findData(self._likely_mode()))
        self.sheet = _choice(_("Sheet"), {index: grid.title for index, grid in enumerate(grids)})
        self.kind = _choice(_("Holds"), {key: _(text) for key, text in _KINDS.items()})
        self.encoding = _choice(_("Encoding"), {None: _("automatic")} | {e: e for e in ENCODINGS})
        self.encoding.setCurrentIndex(max(0, self.encoding.findData(encoding)))
        self.unit = _choice(
            _("Unit"),
            {"": _("as in the file, or km")} | {u.symbol: u.label for u in DISTANCE.units},
        )
        self._unit_field = captioned(self.unit)
        self.table = ImportTable()
        north, east = SETTING["station_latitude"], SETTING["station_longitude"]
        self.places = {spec.key: NumberEdit(spec) for spec in (north, east, _RADIUS, _MERGE)}
        self._typed = {
            key: self.places[key].column.text(getattr(scenario, key), 13)
            for key in (north.key, east.key)
        }
        for key, field in self.places.items():
            field.setText(self._typed.get(key, ""))
            field.textEdited.connect(self._refresh)
        self.places["radius_km"].setPlaceholderText(_("all"))
        self.places["merge_km"].setPlaceholderText(_("off"))
        fields = [captioned(field) for field in self.places.values()]
        self._positions = panel(
            column(
                row(*fields[:2], None),
                row(
                    *fields[2:],
                    label(
                        _("Satellites often see one fire several times, about 1 km apart."),
                        wrap=False,
                    ),
                    None,
                ),
            )
        )
        self._questions = QFormLayout()
        self._questions.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        self.banner = Banner()
        self.notes = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), _("Notes"))
        self.notes.setFixedHeight(5 * self.fontMetrics().height())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = buttons.addButton(_("&Import"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        source = captioned(self.sheet if grids[0].title else self.encoding)
        for box in (self.sheet, self.encoding):
            if not box.parent():
                box.setParent(self)
                box.hide()
        top = row(source, captioned(self.kind), self._unit_field, None, captioned(self.mode))
        self.setLayout(
            column(
                top,
                self.table,
                self._positions,
                self._questions,
                self.notes,
                self.banner,
                buttons,
                grow=self.table,
            )
        )
        self.confirm.setDefault(True)
        room = self.screen().availableSize()
        self.resize(min(1000, room.width() - 40), min(600, room.height() - 60))

        for box in (self.mode, self.sheet, self.unit):
            box.activated.connect(self._refresh)
        self.kind.activated.connect(self._change_kind)
        self.encoding.activated.connect(self._change_encoding)
        self.table.corrected.connect(self._correct)
        self._refresh()
        unsettled = [
            box for box in (*self.table.boxes, *self._asked.values()) if box.currentIndex() < 0
        ]
        needs_station = not self._positions.isHidden() and scenario.station_latitude is None
        [*unsettled, self.places[north.key] if needs_station else self.confirm][0].setFocus()

    def _likely_mode(self) -> str:
        kinds, fires = set(self.imported.kinds) - {""}, self._scenario.fires
        if kinds == {"distances"}:
            return "update"
        if kinds != {"fires"} or not fires:
            return "replace"
        records = [record for sheet in self.imported.readings.values() for _row, record in sheet]
        known = {fire.name.casefold() for fire in fires}
        one_reading = len(records) == 1 and not {"name", "latitude", "distance_km"} & set(
            records[0]
        )
        return (
            "update"
            if one_reading or any(r.get("name", "").casefold() in known for r in records)
            else "append"
        )

    def _correct(self, position: int, meaning: Meaning | None) -> None:
        columns = {**self._request.columns, (self.sheet.currentIndex(), position): meaning}
        self._request = replace(self._request, columns=columns)
        self._refresh()

    def _change_kind(self) -> None:
        sheet, request = self.sheet.currentIndex(), self._request
        columns = {
            place: meaning for place, meaning in request.columns.items() if place[0] != sheet
        }
        self._request = replace(
            request, kinds={**request.kinds, sheet: self.kind.currentData()}, columns=columns
        )
        self._refresh()

    def _change_encoding(self) -> None:
        try:
            self._grids = read_tables(self._data, self.encoding.currentData(), sifted=True)
        except InputError as error:
            self._conclude(str(error))
        else:
            self._refresh()

    def _sieve(self) -> tuple[dict[str, Any], str]:
        """The request's fields about positions, and what is wrong with them."""
        values, faults = {}, []
        for key, field in self.places.items():
            cell = field.cell()
            field.mark(fault := cell_fault(cell, field.column))
            values[key] = None if fault else cell
            if fault and not self._positions.isHidden():
                faults.append(
                    _("{place}: {reason}.").format(place=field.column.heading, reason=fault)
                )
        station = values.pop("station_latitude"), values.pop("station_longitude")
        moved = None not in station and any(
            self.places[k].text() != text for k, text in self._typed.items()
        )
        return values | {"station": station if moved else None}, "".join(faults[:1])

    def _refresh(self) -> None:
        sieve, fault = self._sieve()
        answers = {
            topic: box.currentData() for topic, box in self._asked.items() if box.currentData()
        }
        answers["matrix_unit"] = self.unit.currentData()
        request = replace(self._request, mode=self.mode.currentData(), answers=answers, **sieve)
        imported = self.imported = import_grids(self._scenario, self._grids, request)
        sheet = self.sheet.currentIndex()
        self.kind.setCurrentIndex(self.kind.findData(imported.kinds[sheet]))
        self._unit_field.setVisible(imported.kinds[sheet] == "distances")
        self._positions.setVisible(imported.has_positions)
        self.table.show_sheet(self._grids[sheet], sheet, imported)
        self.notes.setPlainText("\n".join(imported.report.notes))
        self.notes.setVisible(bool(imported.report.notes))
        open_questions = []
        for question in imported.report.questions:
            self._ask(question)
            advice = (
                _("Choose its meaning under its heading.")
                if question.topic in ("wind", "column")
                else ""
            )
            open_questions.append(
                _("Answer the question above.") if question.options else f"{question.text} {advice}"
            )
        self._conclude(fault or imported.error or "".join(open_questions[:1]))

    def _ask(self, question: Question) -> None:
        if question.options and question.topic not in self._asked:
            box = self._asked[question.topic] = _choice(question.text, dict(question.options))
            box.setObjectName(question.topic)
            box.setPlaceholderText(_("Choose…"))
            box.setCurrentIndex(-1)
            box.activated.connect(self._refresh)
            self._questions.addRow(label(question.text), box)

    def _conclude(self, obstacle: str) -> None:
        before, after = self._scenario, self.imported.scenario
        summary = _(
            "Fires afterwards: {fires} (now {old_fires}). Engines afterwards: {engines} "
            "(now {old_engines})."
        ).format(
            fires=len(after.fires),
            old_fires=len(before.fires),
            engines=len(after.engines),
            old_engines=len(before.engines),
        )
        self.banner.say(obstacle or summary, "error" if obstacle else "note")
        self.confirm.setEnabled(not obstacle)
