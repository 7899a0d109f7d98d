"""Printing and exporting from the window. Only a plan that fits the inputs gets out."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.dispatch.dispatch_sheet import Sheet
from core.formats.disk import write_bytes
from core.formats.writers.exports import inputs_xlsx
from ui.dialogs.messages import ask, file_to_save, tell
from ui.printing.devices import page_size, plot_png, plot_svg, print_sheet
from ui.state.document import Document
from ui.state.planner import Planner
from ui.state.preferences import Preferences

from .plan_formats import PLAN_FORMATS

__all__ = ["PlanActions"]

_FORMATS = PLAN_FORMATS | {".png": plot_png, ".svg": plot_svg}


class PlanActions(QObject):
    done = Signal(str)
    run_requested = Signal()

    def __init__(
        self, window: QWidget, document: Document, planner: Planner, preferences: Preferences
    ) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._planner, self._preferences = planner, preferences

    def _sheet(self) -> Sheet | None:
        self._document.flush_requested.emit()
        self._planner.skip()
        if self._planner.running:
            tell(self._window, _("Wait for the run to end, or stop it."))
            return None
        sheet = self._document.sheet()
        if isinstance(sheet, Sheet):
            return sheet
        if ask(self._window, str(sheet), {"run": _("&Run")}):
            self.run_requested.emit()
        return None

    def write(self, name: str, suffix: str, content: Callable[[], bytes]) -> None:
        while path := file_to_save(self._window, self._preferences, name, suffix):
            try:
                write_bytes(path, content())
            except InputError as error:
                if ask(self._window, str(error), {"elsewhere": _("Save &As…")}):
                    continue
            else:
                self.done.emit(_("Wrote {file}.").format(file=path))
            return

    def export_plan(self, suffix: str) -> None:
        if sheet := self._sheet():
            self.write(
                _("Plan {id}").format(id=sheet.plan_id), suffix, lambda: _FORMATS[suffix](sheet)
            )

    def export_inputs(self) -> None:
        self._document.flush_requested.emit()
        self.write(_("Inputs"), ".xlsx", lambda: inputs_xlsx(self._document.scenario))

    def print_plan(self) -> None:
        sheet = self._sheet()
        if sheet is None:
            return
        trouble = (
            self._print(sheet)
            if QPrinterInfo.availablePrinterNames()
            else _("No printer was found.")
        )
        offer = _("{trouble} You can save the plan as a PDF and print that elsewhere.")
        if trouble and ask(
            self._window, offer.format(trouble=trouble), {"pdf": _("Save as &PDF…")}
        ):
            self.export_plan(".pdf")

    def _print(self, sheet: Sheet) -> str:
        """What went wrong, if anything did."""
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(page_size(sheet))
        printer.setDocName(_("Plan {id}").format(id=sheet.plan_id))
        dialog = QPrintDialog(printer, self._window)
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return ""
        stopped = (
            not printer.outputFileName()
            and QPrinterInfo(printer).state() == QPrinter.PrinterState.Error
        )
        if stopped or not print_sheet(sheet, printer):
            return _("The printer did not take the job.")
        self.done.emit(_("Plan {id} was sent to the printer.").format(id=sheet.plan_id))
        return ""
