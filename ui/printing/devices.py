"""Putting the pages on a printer or in a PDF, and the plot in an image."""

from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRect, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtSvg import QSvgGenerator

from core.base.errors import InputError
from core.base.i18n import _
from core.base.version import VERSION
from core.dispatch.dispatch_sheet import Sheet
from ui.plots.canvas import PAPER, Canvas
from ui.plots.front_figure import draw_front

from .flow import Page
from .pages import MARGINS, Printable, paginate

__all__ = ["page_size", "pdf_bytes", "plot_png", "plot_svg", "print_sheet"]

_PLOT = QRectF(0, 0, 480, 300)
_SMALLEST_PAGE = 380


def page_size(sheet: Printable) -> QPageSize:
    letter = sheet.scenario.paper == "Letter"
    return QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)


def _paint(device: QPagedPaintDevice, pages: Sequence[Page]) -> bool:
    painter = QPainter()
    if not painter.begin(device):
        return False
    try:
        painter.scale(device.logicalDpiX() / 72, device.logicalDpiY() / 72)
        for number, page in enumerate(pages):
            if number and not device.newPage():
                return False
            for draw in page:
                draw(Canvas(painter))
    finally:
        ended = painter.end()
    return ended


def _buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer


def pdf_bytes(sheet: Printable) -> bytes:
    buffer, size = _buffer(), page_size(sheet)
    writer = QPdfWriter(buffer)
    writer.setResolution(720)
    writer.setPageLayout(QPageLayout(size, QPageLayout.Orientation.Portrait, QMarginsF()))
    writer.setTitle(sheet.title)
    writer.setCreator(f"Fire Dispatch {VERSION}")
    if not _paint(writer, paginate(sheet, size.size(QPageSize.Unit.Point))):
        raise InputError(_("The PDF could not be made."))
    return bytes(buffer.data().data())


def print_sheet(sheet: Printable, printer: QPrinter) -> bool:
    """Lay out for the printer's own paper and print. False if the job could not be handed over."""
    printer.setFullPage(True)
    layout = printer.pageLayout()
    layout.setUnits(QPageLayout.Unit.Point)
    size: QSizeF = layout.fullRect().size()
    if min(size.width(), size.height()) < _SMALLEST_PAGE:
        return False
    pages = paginate(sheet, size, MARGINS | layout.minimumMargins())
    ranges = printer.pageRanges()
    if not ranges.isEmpty():
        pages = [page for number, page in enumerate(pages, 1) if ranges.contains(number)]
    if not printer.supportsMultipleCopies():
        pages *= printer.copyCount()
    printer.setDocName(sheet.title)
    sent = bool(pages) and _paint(printer, pages)
    return sent and printer.printerState() not in (
        QPrinter.PrinterState.Error,
        QPrinter.PrinterState.Aborted,
    )


def _paint_plot(painter: QPainter, sheet: Sheet) -> None:
    painter.fillRect(_PLOT, PAPER.paper)
    draw_front(Canvas(painter), _PLOT.adjusted(10, 10, -10, -10), sheet)


def plot_png(sheet: Sheet) -> bytes:
    zoom, buffer = 4, _buffer()
    image = QImage((_PLOT.size() * zoom).toSize(), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.scale(zoom, zoom)
        _paint_plot(painter, sheet)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def plot_svg(sheet: Sheet) -> bytes:
    buffer, generator = _buffer(), QSvgGenerator()
    size: QSize = _PLOT.size().toSize()
    generator.setOutputDevice(buffer)
    generator.setSize(size)
    generator.setViewBox(QRect(0, 0, size.width(), size.height()))
    generator.setTitle(sheet.title)
    with QPainter(generator) as painter:
        _paint_plot(painter, sheet)
    return bytes(buffer.data().data())
