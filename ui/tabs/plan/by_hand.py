"""Moving a named engine to another fire, or pinning it there."""

from PySide6.QtWidgets import QComboBox, QWidget

from core.base.i18n import _
from core.dispatch.by_hand import pin_engine, reassign_engine
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.visits import Visit
from core.inputs.scenario import Engine
from ui.controls.widgets import TickBox, captioned, column, named, row, tooltip
from ui.dialogs.messages import ask
from ui.state.document import Document
from ui.tables.report import Line, ReportView

__all__ = ["ByHand"]


class ByHand(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._sheet: Sheet | None = None
        self._rows: list[int] = []
        self._routes: dict[str, tuple[Visit, ...]] = {}
        self.engines = ReportView(_("Engines"))
        self.fire = named(QComboBox(minimumContentsLength=12), _("Send the selected engine to"))
        self.fire.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.pin = TickBox(_("Pin"))
        self.pin.setToolTip(tooltip(_("Every plan sends this engine to this fire first.")))
        target = captioned(self.fire)
        self.setLayout(column(self.engines, row(target, self.pin, grow=target), grow=self.engines))
        self.engines.selectionModel().currentRowChanged.connect(self._show_engine)
        self.fire.activated.connect(self._move)
        self.pin.clicked.connect(self._pin)

    def show_sheet(self, sheet: Sheet | None) -> None:
        self._sheet = sheet
        self._rows = sorted(sheet.plan.problem.engine_rows) if sheet else []
        convoys = sheet.convoys if sheet else ()
        self._routes = {e.call_sign: convoy for convoy in convoys for e in convoy[0].engines}
        headings = [_("Call sign"), _("Goes to"), _("Arrival"), _("Pinned")]
        self.engines.load(headings, len(self._rows), self._line, left=(0, 1, 3))
        self.fire.clear()
        self.fire.addItem(_("no fire"), None)
        if sheet:
            for fire_row in sheet.plan.problem.fire_rows:
                self.fire.addItem(sheet.scenario.fire_label(fire_row), fire_row)
        self.setEnabled(bool(sheet) and not self._document.shows_plan_in_force)
        self._show_engine()

    def _line(self, index: int) -> Line:
        assert self._sheet
        engine = self._sheet.scenario.engines[self._rows[index]]
        route = self._routes.get(engine.call_sign, ())
        fires = " > ".join([*(v.label for v in route[:1]), *(str(v.number) for v in route[1:])])
        arrival = self._sheet.brief_clock(route[0].arrival_h) if route else ""
        return Line([engine.call_sign, fires, arrival, _("yes") if engine.pinned else ""])

    @property
    def _row(self) -> int:
        return self._rows[max(0, self.engines.currentIndex().row())]

    def _show_engine(self) -> None:
        if self._sheet and self._rows:
            if not self.engines.currentIndex().isValid():
                self.engines.selectRow(0)
            engine = self._sheet.scenario.engines[self._row]
            route = self._routes.get(engine.call_sign)
            self.fire.setCurrentIndex(self.fire.findData(route[0].row) if route else 0)
            self.pin.setChecked(bool(engine.pinned))
            self.pin.setEnabled(bool(route or engine.pinned))

    def _move(self) -> None:
        sheet = self._document.sheet()
        if isinstance(sheet, Sheet):
            engine, fire_row = self._row, self.fire.currentData()
            if self._may_move(sheet.scenario.engines[engine]):
                self._document.edit(
                    _("Move an engine"), lambda _s: reassign_engine(sheet, engine, fire_row)
                )
            self._show_engine()

    def _may_move(self, engine: Engine) -> bool:
        if not (engine.pinned and self._document.keeper.day):
            return True
        question = _("{name} is pinned. Its pin moves with it, even if you then drop this plan.")
        answers = {"move": _("&Move it")}
        return bool(ask(self.window(), question.format(name=engine.call_sign), answers))

    def _pin(self, on: bool) -> None:
        engine, fire_row = self._row, self.fire.currentData() if on else None
        self._document.edit(_("Pin an engine"), lambda s: pin_engine(s, engine, fire_row))
