"""The list of a district's layers and classes, in which each can be ticked as roads."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from core.base.i18n import _
from core.base.units import DISTANCE
from core.district.line_classes import LineClass
from ui.controls.widgets import tooltip

__all__ = ["ClassList"]

_FIGURES = (1, 2)


class ClassList(QTreeWidget):
    """Each layer is a branch. Classes go by their place in the district's list."""

    ticked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Layers and classes"))
        length = f"{_('Length')} ({DISTANCE.shown.label})"
        self.setHeaderLabels([_("Used as roads"), _("Lines"), length, _("Why")])
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.setUniformRowHeights(True)
        self._classes: Sequence[LineClass] = ()
        self.leaves: dict[int, QTreeWidgetItem] = {}
        self.itemChanged.connect(self.ticked)

    def load(self, classes: Sequence[LineClass]) -> None:
        self.blockSignals(True)
        self.clear()
        self._classes, self.leaves = classes, {}
        layers: dict[str, list[int]] = {}
        for place, own in enumerate(classes):
            if own.lines:
                layers.setdefault(": ".join(filter(None, [own.file, own.layer])), []).append(place)
        for name, places in layers.items():
            branch = QTreeWidgetItem(self, [name])
            branch.setFirstColumnSpanned(True)
            branch.setToolTip(0, tooltip(name))
            if any(classes[place].kept for place in places):
                branch.setFlags(branch.flags() | Qt.ItemFlag.ItemIsAutoTristate)
            places.sort(key=lambda place: (not classes[place].is_doubtful, -classes[place].km))
            self.leaves |= {place: _leaf(branch, classes[place]) for place in places}
        self.expandAll()
        self.blockSignals(False)

    def switched(self) -> list[int]:
        """List the classes whose tick is not as the district has it."""
        ticks = {
            place: leaf.checkState(0) == Qt.CheckState.Checked
            for place, leaf in self.leaves.items()
        }
        return [place for place, tick in ticks.items() if tick != self._classes[place].used]

    def marked(self) -> list[int]:
        """List the classes of the current line: one, or those of a layer."""
        current = self.currentItem()
        own = (place for place, leaf in self.leaves.items() if current in (leaf, leaf.parent()))
        return [place for place in own if self._classes[place].kept]


def _leaf(branch: QTreeWidgetItem, own: LineClass) -> QTreeWidgetItem:
    length = f"{DISTANCE.shown.from_stored(own.km):,.1f}" if own.km else ""
    leaf = QTreeWidgetItem(
        branch,
        [own.word or (_("(no class)") if own.km else "–"), f"{own.lines:,}", length, own.reason],
    )
    leaf.setToolTip(3, tooltip(own.reason))
    for column in _FIGURES:
        leaf.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    if own.kept:
        leaf.setCheckState(0, Qt.CheckState.Checked if own.used else Qt.CheckState.Unchecked)
    return leaf
