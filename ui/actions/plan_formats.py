"""The formats in which a plan can be written."""

from collections.abc import Callable

from core.dispatch.dispatch_sheet import Sheet
from core.formats.writers.exports import plan_csv, plan_xlsx

__all__ = ["PLAN_FORMATS"]


def _plan_pdf(sheet: Sheet) -> bytes:
    from ui.controls.qt import ensure_application
    from ui.printing.devices import pdf_bytes

    ensure_application(display=False)
    return pdf_bytes(sheet)


PLAN_FORMATS: dict[str, Callable[[Sheet], bytes]] = {
    ".pdf": _plan_pdf,
    ".xlsx": plan_xlsx,
    ".csv": plan_csv,
}
