"""The manual, with its pictures."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, QUrl
from PySide6.QtGui import QImage, QPagedPaintDevice, QResizeEvent, QTextDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QTextBrowser, QWidget

import resources
from core.base.i18n import _, language
from ui.controls.widgets import column, named, row

__all__ = ["PAGES", "ManualDialog", "anchor_of", "print_page"]

PAGES = (
    *("start", "first-day", "card", "install", "changes"),
    *("region", "past-fires", "stations", "fleet", "district"),
    *("map", "geography", "weather", "distances", "import", "plan", "dispatch", "day"),
    *("columns", "saving", "limits", "compare"),
)
"""In the order of the work: getting started, before the season, during a fire, and the rest."""
_PICTURE = re.compile(r"!\[[^\]]*\]\(([^)]+)\)")
_MARGIN = 14
_PRINTED_WIDTH, _PRINTED_POINTS = 600, 10


def _file(page: str) -> Path:
    """A page in the user's language, or in English where it has not been translated."""
    translated = resources.MANUAL / language() / f"{page}.md"
    return translated if translated.exists() else resources.MANUAL / f"{page}.md"


def anchor_of(heading: str) -> str:
    """Give the name by which a link finds a heading."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _add_pictures(document: QTextDocument, file: Path, width: int, ratio: float) -> None:
    """Give a document its page's pictures, none of them wider than ``width``."""
    for name in _PICTURE.findall(file.read_text("utf-8")):
        picture = QImage(str(file.parent / name))
        shown = min(width, picture.width())
        smoothly = Qt.TransformationMode.SmoothTransformation
        picture = picture.scaledToWidth(round(shown * ratio), smoothly)
        picture.setDevicePixelRatio(ratio)
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture)


def print_page(page: str, device: QPagedPaintDevice) -> None:
    document, file = QTextDocument(), _file(page)
    font = document.defaultFont()
    font.setPointSize(_PRINTED_POINTS)
    document.setDefaultFont(font)
    document.setMarkdown(file.read_text("utf-8"))
    _add_pictures(document, file, _PRINTED_WIDTH, 2)
    document.print_(device)


class _Page(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._file: Path | None = None
        self._resized = QTimer(self, singleShot=True, interval=100)
        self._resized.timeout.connect(self._fit_pictures)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.document().setDocumentMargin(_MARGIN)

    def load(self, page: str) -> None:
        self._file = _file(page)
        self.setMarkdown(self._file.read_text("utf-8"))
        self._fit_pictures()

    def go_to(self, anchor: str) -> None:
        block = self.document().begin()
        while block.isValid():
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor:
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top))
                return
            block = block.next()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._resized.start()

    def _fit_pictures(self) -> None:
        if self._file:
            document, width = self.document(), max(200, self.viewport().width() - 2 * _MARGIN - 2)
            _add_pictures(document, self._file, width, self.devicePixelRatio())
            document.markContentsDirty(0, document.characterCount())


class ManualDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Manual"))
        self.contents = named(QListWidget(), _("Contents"))
        self.contents.addItems(
            [_file(p).read_text("utf-8").partition("\n")[0].lstrip("# ") for p in PAGES]
        )
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 24)
        self.page = named(_Page(), _("Manual"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        printing = buttons.addButton(_("&Print this page…"), QDialogButtonBox.ButtonRole.ActionRole)
        printing.setAutoDefault(False)
        printing.clicked.connect(self._print)
        self.setLayout(column(row(self.contents, self.page), buttons))
        room = self.screen().availableSize()
        self.resize(min(1200, room.width() - 40), min(720, room.height() - 60))
        self.contents.currentRowChanged.connect(lambda index: self.page.load(PAGES[index]))
        self.page.anchorClicked.connect(self._follow)

    def open_at(self, page: str) -> None:
        self.contents.setCurrentRow(PAGES.index(page))
        self.show()
        self.raise_()
        self.activateWindow()

    def _follow(self, link: QUrl) -> None:
        if (page := Path(link.path()).stem) in PAGES:
            self.open_at(page)
        self.page.go_to(link.fragment())

    def _print(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        dialog = QPrintDialog(printer, self)
        if dialog.exec():
            print_page(PAGES[self.contents.currentRow()], printer)
        dialog.deleteLater()
