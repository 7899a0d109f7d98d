"""The manual and the About box."""

from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QPlainTextEdit,
    QTextBrowser,
    QWidget,
)

import resources
from core.base.i18n import _, language
from core.base.version import VERSION
from ui.controls.widgets import column, label, named, row

__all__ = ["PAGES", "AboutDialog", "ManualDialog"]

PAGES = (
    *("start", "install", "changes"),
    *("region", "past-fires", "stations", "fleet", "district"),
    *("map", "geography", "weather", "distances", "import", "plan", "dispatch", "day"),
    *("saving", "limits", "compare"),
)
"""In the order of the work: getting started, before the season, during a fire, and the rest."""
_CITATION = (
    "G. Tian, Y. Ren, M. Zhou, IEEE Transactions on Intelligent Transportation Systems, 2016, "
    "doi:10.1109/TITS.2015.2505323"
)


def _file(page: str) -> Path:
    """A page in the user's language, or in English where it has not been translated."""
    translated = resources.MANUAL / language() / f"{page}.md"
    return translated if translated.exists() else resources.MANUAL / f"{page}.md"


def _close_button(dialog: QDialog) -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    return buttons


class ManualDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Manual"))
        self.contents = named(QListWidget(), _("Contents"))
        self.contents.addItems(
            [_file(p).read_text("utf-8").partition("\n")[0].lstrip("# ") for p in PAGES]
        )
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 24)
        self.page = named(QTextBrowser(openLinks=False), _("Manual"))
        self.page.document().setDocumentMargin(14)
        self.setLayout(column(row(self.contents, self.page), _close_button(self)))
        room = self.screen().availableSize()
        self.resize(min(940, room.width() - 40), min(640, room.height() - 60))
        self.contents.currentRowChanged.connect(self._load)
        self.page.anchorClicked.connect(self._follow)

    def open_at(self, page: str) -> None:
        self.contents.setCurrentRow(PAGES.index(page))
        self.show()
        self.raise_()
        self.activateWindow()

    def _load(self, index: int) -> None:
        self.page.setMarkdown(_file(PAGES[index]).read_text("utf-8"))

    def _follow(self, link: QUrl) -> None:
        if (page := Path(link.path()).stem) in PAGES:
            self.open_at(page)


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("About Fire Dispatch"))
        # An installer carries the full texts as well.
        files = [resources.FOLDER / "notices.md", *sorted(resources.FOLDER.glob("licences/*"))]
        texts = (
            f"===== {file.stem} =====\n\n{file.read_text('utf-8', 'replace')}" for file in files
        )
        self.licences = named(QPlainTextEdit("\n\n".join(texts), readOnly=True), _("Licences"))
        self.heading = label(f"Fire Dispatch {VERSION}", bold=True)
        source = label(
            _("The model and the MHDP method are from: {citation}").format(citation=_CITATION)
        )
        self.setLayout(
            column(self.heading, source, label(_("Licences")), self.licences, _close_button(self))
        )
        self.resize(680, 440)
