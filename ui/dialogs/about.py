"""The About box, with the licences."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QWidget

import resources
from core.base.i18n import _
from core.base.version import VERSION
from ui.controls.widgets import column, label, named

__all__ = ["AboutDialog"]

_CITATION = (
    "G. Tian, Y. Ren, M. Zhou, IEEE Transactions on Intelligent Transportation Systems, 2016, "
    "doi:10.1109/TITS.2015.2505323"
)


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
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(self.heading, source, label(_("Licences")), self.licences, buttons))
        self.resize(680, 440)
