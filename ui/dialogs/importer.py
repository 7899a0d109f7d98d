"""The import preview: how a file was understood, and the means to correct that."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QPlainTextEdit, QWidget

from core.base import units
from core.base.errors import InputError
from core.base.i18n import N_, _
from core.formats.readers.shape_points import Companions
from core.formats.text import ENCODINGS, EncodingError
from core.importing.headings import Meaning
from core.importing.kinds import WEATHER_KINDS
from core.importing.layout import UnknownHeadingsError
from core.importing.memory import choices_of, recalled
from core.importing.pipeline import Imported, import_grids, read_tables
from core.importing.request import Question, Request
from core.inputs.scenario import Scenario
from ui.controls.widgets import Banner, button, captioned, column, named, row
from ui.state import computer
from ui.state.preferences import Preferences

from .import_fields import HeaderFields, PositionFields, Questions, choice
from .import_table import ImportTable

__all__ = ["ImportDialog"]

_KINDS = {
    "fires": N_("Fires or weather"),
    "weather": N_("A weather station's readings"),
    "forecast": N_("Forecast"),
    "engines": N_("Roster"),
    "distances": N_("Distance matrix"),
    "legs": N_("Distances as from and to"),
    "stations": N_("Stations"),
    "fuels": N_("Fuels"),
    "records": N_("Past fires"),
    "settings": N_("Settings"),
    "": N_("Nothing to import"),
}
_MODES = {
    "replace": N_("Replace what is there"),
    "append": N_("Add to what is there"),
    "update": N_("Update by name"),
}


def _expecting(request: Request, expects: str) -> Request:
    """Say what is expected, and when. That, and not memory, tells a forecast from readings."""
    kind = "forecast" if expects == "forecast" else "weather"
    kinds = {sheet: kind if old in WEATHER_KINDS else old for sheet, old in request.kinds.items()}
    return replace(request, kinds=kinds, expects=expects, now=computer.now())


class ImportDialog(QDialog):
    """Raises InputError if the file cannot be read at all."""

    def __init__(
        self,
        parent: QWidget,
        scenario: Scenario,
        preferences: Preferences,
        name: str,
        data: bytes,
        companions: Companions,
        expects: str = "",
    ) -> None:
        read, encoding = partial(read_tables, data, sifted=True, companions=companions), None
        try:
            grids = read()
        except EncodingError as error:
            encoding = "cp850"  # reads any bytes
            grids = read(encoding)
            grids[0].notes.append(str(error))
        super().__init__(parent)
        self.setWindowTitle(_("Import {file}").format(file=name))
        self._scenario, self._preferences, self._read, self._grids = (
            scenario,
            preferences,
            read,
            grids,
        )
        self._request = _expecting(recalled(grids, preferences.imports), expects)
        self._recalled = bool(self._request.kinds)
        self.imported: Imported = import_grids(scenario, grids, self._request)

        self.mode = choice(_("How"), {key: _(text) for key, text in _MODES.items()})
        self._mode_chosen = False
        self.sheet = choice(_("Sheet"), {index: grid.title for index, grid in enumerate(grids)})
        self.sheet.setCurrentIndex(next((i for i, k in enumerate(self.imported.kinds) if k), 0))
        self.kind = choice(_("Holds"), {key: _(text) for key, text in _KINDS.items()})
        self.encoding = choice(_("Encoding"), {None: _("automatic")} | {e: e for e in ENCODINGS})
        self.encoding.setCurrentIndex(max(0, self.encoding.findData(encoding)))
        self.unit = choice(
            _("Unit"), {"": _("as in the file")} | {u.symbol: u.label for u in units.DISTANCE.units}
        )
        self._unit_field = captioned(self.unit)
        self.header, self.table = HeaderFields(), ImportTable()
        self.positions, self.questions = PositionFields(scenario), Questions()
        self.forget = button(_("Forget earlier choices"), self._forget)
        self.banner = Banner(self.forget)
        self.notes = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), _("Notes"))
        self.notes.setFixedHeight(5 * self.fontMetrics().height())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = buttons.addButton(_("&Import"), QDialogButtonBox.ButtonRole.AcceptRole)
        source = captioned(self.sheet if grids[0].title else self.encoding)
        for box in (self.sheet, self.encoding):
            if not box.parent():
                box.setParent(self)
                box.hide()
        top = row(source, captioned(self.kind), self._unit_field, None, captioned(self.mode))
        bottom = row(self.banner, buttons, grow=self.banner)
        parts = self.header, self.table, self.positions, self.questions, self.notes
        self.setLayout(column(top, *parts, bottom, grow=self.table))
        self.confirm.setDefault(True)
        room = self.screen().availableSize()
        self.resize(min(1100, room.width() - 40), min(660, room.height() - 60))

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.mode.activated.connect(self._choose_mode)
        self.sheet.activated.connect(self._refresh)
        self.unit.activated.connect(lambda: self._answer("matrix_unit", self.unit.currentData()))
        self.kind.activated.connect(lambda: self._restart(kinds=self.kind.currentData()))
        self.header.turned.clicked.connect(lambda turned: self._restart(transposed=turned))
        self.header.moved.connect(self._move_header)
        self.encoding.activated.connect(self._change_encoding)
        self.table.corrected.connect(self._correct)
        self.table.cells.ticked.connect(self._take)
        self.positions.edited.connect(self._refresh)
        self.questions.answered.connect(self._answer)
        self._refresh()
        controls = (*self.table.boxes, *self.questions.controls.values())
        unsettled = [c for c in controls if not isinstance(c, QComboBox) or c.currentIndex() < 0]
        needs_station = not self.positions.isHidden() and scenario.station_latitude is None
        station = self.positions.fields["station_latitude"]
        [*unsettled, station if needs_station else self.confirm][0].setFocus()

    def accept(self) -> None:
        self._preferences.remember_imports(choices_of(self.imported, self._request))
        super().accept()

    def _likely_mode(self) -> str:
        kinds, fires = set(self.imported.kinds) - {""}, self._scenario.fires
        if kinds in ({"distances"}, {"legs"}, {"weather"}):
            return "update"
        if kinds == {"forecast"}:
            return "replace"
        if kinds == {"stations"}:
            rows = (record for sheet in self.imported.readings.values() for _row, record in sheet)
            own = self._scenario.station_name.casefold()
            return "replace" if own in ("", next(rows, {}).get("name", "").casefold()) else "update"
        if kinds == {"records"}:
            return "append"
        if self._scenario.log and kinds != {"fires"}:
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

    def _choose_mode(self) -> None:
        self._mode_chosen = True
        self._refresh()

    def _change(self, **entries: dict[Any, Any]) -> None:
        merged: Any = {key: {**getattr(self._request, key), **new} for key, new in entries.items()}
        self._request = replace(self._request, **merged)
        self._refresh()

    def _answer(self, topic: str, answer: str) -> None:
        self._change(answers={topic: answer})

    def _correct(self, position: int, meaning: Meaning | None) -> None:
        """The first correction fixes the kind and the header, which it might otherwise move."""
        sheet = self.sheet.currentIndex()
        self._change(
            columns={(sheet, position): meaning},
            kinds={sheet: self.imported.kinds[sheet]},
            headers={sheet: self.imported.layouts[sheet].header},
            transposed={sheet: self.imported.transposed[sheet]},
        )

    def _take(self, line: int, taken: bool) -> None:
        self._change(rows={(self.sheet.currentIndex(), line): taken})

    def _move_header(self, rows: range) -> None:
        sheet = self.sheet.currentIndex()
        self._change(
            headers={sheet: rows},
            kinds={sheet: self.imported.kinds[sheet]},
            transposed={sheet: self.imported.transposed[sheet]},
        )

    def _restart(self, **choice: object) -> None:
        """Another kind or direction makes this sheet's other choices meaningless."""
        sheet, request = self.sheet.currentIndex(), self._request
        self._request = replace(
            request,
            headers={key: rows for key, rows in request.headers.items() if key != sheet},
            columns={key: found for key, found in request.columns.items() if key[0] != sheet},
            rows={key: taken for key, taken in request.rows.items() if key[0] != sheet},
        )
        self._change(**{key: {sheet: value} for key, value in choice.items()})

    def _forget(self) -> None:
        known = choices_of(self.imported, self._request)
        self._preferences.remember_imports(dict.fromkeys(known))
        self._request, self._recalled = (
            _expecting(Request(), self._request.expects),
            False,
        )
        self._refresh()

    def _change_encoding(self) -> None:
        try:
            self._grids = self._read(self.encoding.currentData())
        except InputError as error:
            self._conclude(str(error))
        else:
            self._refresh()

    def _refresh(self) -> None:
        sieve, fault = self.positions.read()
        request = replace(self._request, expects_us_units=units.system() == "us", **sieve)
        for attempt in range(2):  # what the file turns out to hold suggests how to bring it in
            mode = self.mode.currentData()
            self.imported = import_grids(self._scenario, self._grids, replace(request, mode=mode))
            if attempt or self._mode_chosen or mode == self._likely_mode():
                break
            self.mode.setCurrentIndex(self.mode.findData(self._likely_mode()))
        imported, sheet, report = self.imported, self.sheet.currentIndex(), self.imported.report
        self.kind.setCurrentIndex(self.kind.findData(imported.kinds[sheet]))
        self._unit_field.setVisible(imported.kinds[sheet] == "distances")
        self.mode.setEnabled(set(imported.kinds) - {""} != {"weather"})
        self.positions.setVisible(imported.has_positions)
        self.header.show_layout(imported.layouts.get(sheet), turned=imported.transposed[sheet])
        self.table.show_sheet(self._grids[sheet], sheet, imported)
        self.questions.show_report(report, request.answers)
        notes = list(report.notes)
        if self._recalled:
            notes.insert(0, _("Your earlier choices for these headings were applied."))
        self.notes.setPlainText("\n".join(notes))
        self.notes.setVisible(bool(notes))
        obstacles = [self._obstacle(question) for question in report.questions]
        if isinstance(imported.error, UnknownHeadingsError):
            obstacles.insert(0, _("No heading was recognised. Choose what each column means."))
        elif imported.error:
            obstacles.insert(0, str(imported.error))
        self._conclude(fault or "".join(obstacles[:1]))

    def _obstacle(self, question: Question) -> str:
        if question.topic in self.questions.controls:
            return _("Answer the question above.")
        hint = "" if question.topic == "sheet" else _("Choose its meaning under its heading.")
        return f"{question.text} {hint}"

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
        buttons = [self.forget] if self._recalled else []
        self.banner.say(obstacle or summary, "error" if obstacle else "note", *buttons)
        self.confirm.setEnabled(not obstacle)
