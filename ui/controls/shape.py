"""Choosing the fires' shape."""

from dataclasses import replace

from PySide6.QtWidgets import QRadioButton, QWidget

from core.base.i18n import _
from core.fire.shape import USUAL_ELLIPSE
from core.inputs.scenario import Cell
from ui.state.document import Document

from .fields import SettingField
from .widgets import captioned, label, row

__all__ = ["ShapeField"]


class ShapeField(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.paper = QRadioButton(_("As in the paper"))
        self.ellipse = QRadioButton(_("An ellipse (recommended)"))
        self._ratio = captioned(SettingField(document, "shape"))
        layout = row(
            label(_("Shape of a fire"), wrap=False), self.paper, self.ellipse, self._ratio, None
        )
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(18)
        self.setLayout(layout)
        self.paper.clicked.connect(lambda: self._choose(None))
        self.ellipse.clicked.connect(lambda: self._choose(document.scenario.shape or USUAL_ELLIPSE))
        document.changed.connect(self._refresh)
        self._refresh()

    def _choose(self, shape: Cell) -> None:
        self._document.edit(_("Shape of a fire"), lambda s: replace(s, shape=shape))

    def _refresh(self) -> None:
        elliptical = self._document.scenario.shape is not None
        (self.ellipse if elliptical else self.paper).setChecked(True)
        self._ratio.setEnabled(elliptical)
