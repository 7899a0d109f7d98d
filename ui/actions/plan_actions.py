"""Printing and exporting from the window. Only a plan that fits the inputs gets out."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.day.issuing import SLACK, retimed
from core.day.news import news_since
from core.day.situation import Situation
from core.dispatch.departure import departure_doubt
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.pages import Pages
from core.formats.disk import write_bytes
from core.formats.writers.exports import inputs_xlsx
from ui.dialogs.messages import ask, file_to_save, tell
from ui.printing.devices import page_size, plot_png, plot_svg, print_sheet
from ui.printing.pages import Printable
from ui.state import computer
from ui.state.document import Document
from ui.state.planner import Planner
from ui.state.preferences import Preferences

from .plan_formats import LOG_FORMATS, PLAN_FORMATS

__all__ = ["PlanActions"]

_FORMATS = PLAN_FORMATS | {".png": plot_png, ".svg": plot_svg}


class PlanActions(QObject):
    done = Signal(str)
    run_requested = Signal()
    sent_out = Signal(object)
    """The chosen plan has been printed or exported, and could now be issued."""

    def __init__(
        self, window: QWidget, document: Document, planner: Planner, preferences: Preferences
    ) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._planner, self._preferences = planner, preferences
        self.pages: Pages = "radio"
        """How much is printed of a plan that follows another."""
        document.replaced.connect(self._forget)

    def _forget(self) -> None:
        self.pages = "radio"

    def as_printed(self, sheet: Sheet) -> Sheet:
        return replace(sheet, pages=self.pages) if sheet.scenario.in_force else sheet

    def sheet_to_send(self) -> Sheet | None:
        """Give the plan on show with its times up to date, or None if it is not to go out."""
        document = self._document
        document.flush_requested.emit()
        self._planner.skip()
        if self._planner.running:
            tell(self._window, _("Wait for the run to end, or stop it."))
            return None
        sheet = document.sheet()
        if isinstance(sheet, Sheet):
            meant = self._meant_today(sheet) if document.keeper.day else self._meant_to_leave(sheet)
            if not meant:
                return None
            sheet = document.sheet()
        if isinstance(sheet, Sheet):
            return sheet
        self._offer_run(str(sheet))
        return None

    def _offer_run(self, reason: str) -> None:
        if ask(self._window, reason, {"run": _("&Run")}):
            self.run_requested.emit()

    def _meant_to_leave(self, sheet: Sheet) -> bool:
        document, now = self._document, computer.now()
        if not document.plan_is_new:
            return True
        if not document.scenario.departure:
            if document.follows_clock or now - sheet.departure > SLACK:
                document.leave_now(_("Choose a plan"))
            return True
        doubt = departure_doubt(sheet.departure, now)
        answers = {"now": _("Leave &now"), "keep": _("&Keep that time")}
        answer = ask(self._window, doubt, answers) if doubt else "keep"
        if answer == "now":
            document.leave_now(_("Leave now"))
        return bool(answer)

    def _meant_today(self, sheet: Sheet) -> bool:
        """Whether a fire day's plan is to go out, although the day may have moved on."""
        document, keeper = self._document, self._document.keeper
        assert keeper.day
        if document.plan_is_new:
            later = retimed(keeper.day, keeper.now)
            if later is None:
                self._offer_run(
                    _("Things have moved on since this plan was made, and it no longer fits.")
                )
            return later is not None and document.edit_day("", lambda _day: later)
        if document.shows_plan_in_force:
            reports = news_since(keeper.day.record, sheet.plan_id)
            doubt = _("There have been reports since {plan} was issued.") if reports else ""
        else:
            doubt = departure_doubt(sheet.departure, keeper.now)
        answers = {"run": _("&Plan again"), "keep": _("&Use it as it is")}
        answer = ask(self._window, doubt.format(plan=sheet.title), answers) if doubt else "keep"
        if answer == "run":
            self.run_requested.emit()
        return answer == "keep"

    def _situation(self) -> Situation | None:
        self._document.flush_requested.emit()
        if day := self._document.keeper.present:
            return Situation(day)
        tell(self._window, _("There is no log until a plan has been issued."))
        return None

    def print_log(self) -> None:
        if situation := self._situation():
            self.print(situation)

    def export_log(self, suffix: str) -> None:
        if situation := self._situation():
            self._export(situation, suffix)

    def write(self, name: str, suffix: str, content: Callable[[], bytes]) -> bool:
        while path := file_to_save(self._window, self._preferences, name, suffix):
            try:
                write_bytes(path, content())
            except InputError as error:
                if ask(self._window, str(error), {"elsewhere": _("Save &As…")}):
                    continue
            else:
                self.done.emit(_("Wrote {file}.").format(file=path))
                return True
            break
        return False

    def export_plan(self, suffix: str) -> None:
        if sheet := self.sheet_to_send():
            self._export(sheet, suffix)

    def _export(self, content: Printable, suffix: str) -> None:
        def made() -> bytes:
            if isinstance(content, Sheet):
                return _FORMATS[suffix](self.as_printed(content))
            return LOG_FORMATS[suffix](content)

        if self.write(content.title, suffix, made):
            self._gone_out(content)

    def _gone_out(self, content: Printable) -> None:
        if isinstance(content, Sheet) and content.decision == self._document.scenario.decision:
            self._document.settle(content.decision)
            self.sent_out.emit(content)

    def export_inputs(self) -> None:
        self._document.flush_requested.emit()
        self.write(_("Inputs"), ".xlsx", lambda: inputs_xlsx(self._document.scenario))

    def print_plan(self) -> None:
        if sheet := self.sheet_to_send():
            self.print(sheet)

    def print(self, sheet: Printable, *, at_once: bool = False) -> None:
        """Print. With ``at_once``, the printer that was last used takes it without a dialog."""
        if not QPrinterInfo.availablePrinterNames():
            self._offer_pdf(sheet, _("No printer was found."))
            return
        usual = self._usual_printer()
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        if usual:
            printer.setPrinterName(usual)
        printer.setPageSize(page_size(sheet))
        if (at_once and usual) or self._is_set_up(printer):
            self._hand_over(sheet, printer)

    def _usual_printer(self) -> str:
        names = QPrinterInfo.availablePrinterNames()
        only = names[0] if len(names) == 1 else ""
        liked = self._preferences.get("printer"), QPrinterInfo.defaultPrinterName(), only
        return next((name for name in liked if name in names), "")

    def _is_set_up(self, printer: QPrinter) -> bool:
        dialog = QPrintDialog(printer, self._window)
        accepted = bool(dialog.exec())
        dialog.deleteLater()
        if accepted and not printer.outputFileName():
            self._preferences.set("printer", printer.printerName())
        return accepted

    def _hand_over(self, sheet: Printable, printer: QPrinter) -> None:
        # Windows reports low toner and manual feed as errors too, so the officer decides.
        ailing = QPrinterInfo(printer).state() == QPrinter.PrinterState.Error
        if ailing and not printer.outputFileName():
            trouble = _("The printer reports a problem. It may be stopped, or only low on toner.")
            if self._offer_pdf(sheet, trouble, anyway=_("Print &anyway")) != "anyway":
                return
        if print_sheet(self.as_printed(sheet) if isinstance(sheet, Sheet) else sheet, printer):
            self._gone_out(sheet)
            self.done.emit(_("{plan} was sent to the printer.").format(plan=sheet.title))
        else:
            self._offer_pdf(sheet, _("The printer did not take the job."))

    def _offer_pdf(self, sheet: Printable, trouble: str, **answers: str) -> str:
        text = _("{trouble} You can save a PDF and print that elsewhere.")
        answers["pdf"] = _("Save as &PDF…")
        answer = ask(self._window, text.format(trouble=trouble), answers)
        if answer == "pdf":
            self._export(sheet, ".pdf")
        return answer
