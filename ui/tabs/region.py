"""The Fuels page: their models, the fires' shape, and the formula's coefficients."""

from PySide6.QtWidgets import QPushButton

from core.base.i18n import _
from ui.controls.fields import SettingField
from ui.controls.shape import ShapeField
from ui.controls.widgets import button, captioned, label, row
from ui.state.document import Document
from ui.tables.panel import RecordPanel

from .records import RecordTab

__all__ = ["RegionTab", "fuels_panel"]


def fuels_panel(document: Document, *buttons: QPushButton) -> RecordPanel:
    keys = ["name", "factor", "model", "percent", "load_kg_m2", "work_factor", "calibration"]
    return RecordPanel(document, "fuels", keys, _("Fuels"), *buttons)


class RegionTab(RecordTab):
    help_page = "region"

    def __init__(self, document: Document) -> None:
        fields = [SettingField(document, f"coefficient_{letter}") for letter in "abc"]
        about = label(
            _(
                "The paper's formula: spread in m/min = (a × °C + b × wind level + c) × fuel × "
                "slope × wind factor. Its coefficients are Huzhong's. Elsewhere, choose a model "
                "for each fuel, and enter past fires."
            )
        )
        coefficients = row(*map(captioned, fields), None)
        coefficients.setSpacing(24)
        self.shape = ShapeField(document)
        self.work = button(_("Work factors…"), lambda: self.show_columns("work_factor"))
        super().__init__(fuels_panel(document, self.work), about, coefficients, self.shape)
        self.offer_column("work_factor", self.work)
