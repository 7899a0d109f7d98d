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

from .flow import Flow, Page
from .log import add_log
from .orders import add_orders
from .radio import add_radio_page
from .record import add_record
from .slips import add_slips
from .stations import add_stations

__all__ = ["MARGINS", "Printable", "paginate"]

Printable: TypeAlias = Sheet | Situation
MARGINS = QMarginsF(40, 36, 40, 36)
_FOOTER = 22
_LEAST_FILLED = 0.25
_FEW_PAGES = range(3, 8)
_FIGURE_SIZES = 1.0, 0.8, 0.6
"""The map shrinks to one of these, if that saves a page."""


def paginate(content: Printable, size: QSizeF, margins: QMarginsF = MARGINS) -> list[Page]:
    area = QRectF(0, 0, size.width(), size.height()).marginsRemoved(margins)
    body = area.adjusted(0, 0, 0, -_FOOTER)
    if isinstance(content, Sheet):
        pages = _plan_pages(body, content)
    else:
        log = Flow(body)
        add_log(log, content)
        pages = log.pages
    printed = _("Printed {time}").format(time=full_time_text(computer.now()))
    for number, page in enumerate(pages, 1):
        count = _("Page {number} of {count}").format(number=number, count=len(pages))
        page.append(
            partial(_footer, area, content.title, f"{printed} · Fire Dispatch {VERSION}", count)
        )
    return pages


def _plan_pages(area: QRectF, sheet: Sheet) -> list[Page]:
    radio = Flow(area)
    if sheet.under_way or sheet.pages == "radio":
        add_radio_page(radio, sheet)
    if sheet.pages == "radio":
        return radio.pages
    rest = _orders_and_after(area, sheet, _FIGURE_SIZES[0])
    for size in _FIGURE_SIZES[1:] if sheet.pages == "all" and _might_save_a_page(rest) else ():
        tighter = _orders_and_after(area, sheet, size)
        if len(tighter.pages) < len(rest.pages):
            rest = tighter
            break
    return [*radio.pages, *rest.pages] if sheet.under_way else rest.pages


def _orders_and_after(area: QRectF, sheet: Sheet, figure_size: float) -> Flow:
    flow = Flow(area)
    add_orders(flow, sheet)
    if sheet.pages == "all":
        add_record(flow, sheet, figure_size)
    add_stations(flow, sheet)
    add_slips(flow, sheet)
    return flow


def _might_save_a_page(flow: Flow) -> bool:
    ends_nearly_empty = flow.room > (1 - _LEAST_FILLED) * flow.area.height()
    return len(flow.pages) > 1 and (ends_nearly_empty or len(flow.pages) in _FEW_PAGES)


def _footer(area: QRectF, title: str, middle: str, count: str, canvas: Canvas) -> None:
    top = area.bottom() - 12
    canvas.line((area.left(), top - 3), (area.right(), top - 3))
    canvas.text(area.left(), top, title, bold=True)
    canvas.text(area.right() - 80, top, middle, anchor=1)
    canvas.text(area.right(), top, count, anchor=1)
