"""The printout's parts in order, and the footer of every page."""

from functools import partial
from typing import TypeAlias

from PySide6.QtCore import QMarginsF, QRectF, QSizeF

from core.base.i18n import _
from core.base.version import VERSION
from core.day.situation import Situation
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.wording import full_time_text
from ui.plots.canvas import Canvas
from ui.state import computer

from .day import add_changes, add_log
from .flow import Flow, Page
from .orders import add_orders
from .record import add_record
from .slips import add_slips
from .stations import add_stations

__all__ = ["MARGINS", "Printable", "paginate"]

Printable: TypeAlias = Sheet | Situation
MARGINS = QMarginsF(40, 36, 40, 36)
_FOOTER = 22


def paginate(content: Printable, size: QSizeF, margins: QMarginsF = MARGINS) -> list[Page]:
    area = QRectF(0, 0, size.width(), size.height()).marginsRemoved(margins)
    flow = Flow(area.adjusted(0, 0, 0, -_FOOTER))
    if isinstance(content, Sheet):
        _add_plan(flow, content)
    else:
        add_log(flow, content)
    printed = _("Printed {time}").format(time=full_time_text(computer.now()))
    for number, page in enumerate(flow.pages, 1):
        count = _("Page {number} of {count}").format(number=number, count=len(flow.pages))
        page.append(
            partial(_footer, area, content.title, f"{printed} · Fire Dispatch {VERSION}", count)
        )
    return flow.pages


def _add_plan(flow: Flow, sheet: Sheet) -> None:
    add_orders(flow, sheet)
    add_record(flow, sheet)
    add_stations(flow, sheet)
    if sheet.scenario.slips:
        add_slips(flow, sheet)
    if sheet.under_way:
        opening = Flow(flow.area)
        add_changes(opening, sheet)
        flow.pages[:0] = opening.pages


def _footer(area: QRectF, title: str, middle: str, count: str, canvas: Canvas) -> None:
    top = area.bottom() - 12
    canvas.line((area.left(), top - 3), (area.right(), top - 3))
    canvas.text(area.left(), top, title, bold=True)
    canvas.text(area.right() - 80, top, middle, anchor=1)
    canvas.text(area.right(), top, count, anchor=1)
