"""The formats in which a plan or the day's log can be written."""

from collections.abc import Callable

from core.day.situation import Situation
from core.dispatch.dispatch_sheet import Sheet
from core.formats.scenario_file import SUFFIX, dumps
from core.formats.writers.exports import log_csv, log_xlsx, plan_csv, plan_xlsx
from core.formats.writers.tracks import plan_gpx, plan_kml

__all__ = ["LOG_FORMATS", "PLAN_FORMATS"]


def _pdf(content: Sheet | Situation) -> bytes:
    from ui.controls.qt import ensure_application
    from ui.printing.devices import pdf_bytes

    ensure_application(display=False)
    return pdf_bytes(content)


PLAN_FORMATS: dict[str, Callable[[Sheet], bytes]] = {
    ".pdf": _pdf,
    ".xlsx": plan_xlsx,
    ".csv": plan_csv,
    ".gpx": plan_gpx,
    ".kml": plan_kml,
    SUFFIX: lambda sheet: dumps(sheet.scenario),
}
LOG_FORMATS: dict[str, Callable[[Situation], bytes]] = {
    ".pdf": _pdf,
    ".xlsx": log_xlsx,
    ".csv": log_csv,
}
