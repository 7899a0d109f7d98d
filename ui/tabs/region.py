"""The Region tab: the spread formula's coefficients and the fuels."""

from PySide6.QtWidgets import QFormLayout

from core.base.i18n import _
from ui.controls.fields import SettingField
from ui.controls.widgets import label
from ui.state.document import Document
from ui.tables.panel import RecordPanel

from .records import RecordTab

__all__ = ["RegionTab"]


class RegionTab(RecordTab):
    help_page = "region"

    def __init__(self, document: Document) -> None:
        form = QFormLayout()
        fields = [SettingField(document, f"coefficient_{letter}") for letter in "abc"]
        for field in fields:
            form.addRow(field.accessibleName(), field)
        about = label(
            _(
                "Spread in m/min = (a × °C + b × wind level + c) × fuel × slope × wind factor. "
                "The coefficients and fuels are Huzhong's until you enter your own."
            )
        )
        super().__init__(
            RecordPanel(document, "fuels", ["name", "factor"], _("Fuels")), about, form
        )
        self.first = fields[0]
