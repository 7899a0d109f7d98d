"""What the window expects of a tab."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.inputs.edits import CellAddress
from ui.state.selection import Selection

__all__ = ["Tab"]


class Tab(QWidget):
    fire_picked = Signal(int)
    engine_picked = Signal(int)
    """The officer has moved to this row of the scenario."""
    help_page = ""
    expects = ""
    """The kind of table that a file is meant as, if it is imported while this tab is open."""
    first: QWidget
    """Where the cursor goes on arriving. A focus proxy would break the Tab key's order."""

    def heightForWidth(self, width: int) -> int:
        """The least height, not the preferred one, so that a tab scrolls only when it must."""
        layout = self.layout()
        return layout.totalMinimumHeightForWidth(width) if layout else -1

    def show_selection(self, selection: Selection) -> None:
        """Move to what was selected on another tab, if this one lists it."""

    def reveal(self, place: CellAddress) -> bool:
        """Put the cursor where a finding or an undo points, if that is on this tab."""
        field = self.findChild(QWidget, place.key) if place.area == "settings" else None
        if field:
            field.setFocus()
        return field is not None
