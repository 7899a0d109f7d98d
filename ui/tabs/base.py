"""What the window expects of a tab."""

from PySide6.QtWidgets import QWidget

from core.checks.findings import Finding

__all__ = ["Tab"]


class Tab(QWidget):
    help_page = ""
    first: QWidget
    """Where the cursor goes on arriving. A focus proxy would break the Tab key's order."""

    def heightForWidth(self, width: int) -> int:
        """The least height, not the preferred one, so that a tab scrolls only when it must."""
        layout = self.layout()
        return layout.totalMinimumHeightForWidth(width) if layout else -1

    def reveal(self, finding: Finding) -> bool:
        """Put the cursor where a finding points, if that is on this tab."""
        field = self.findChild(QWidget, finding.key) if finding.area == "settings" else None
        if field:
            field.setFocus()
        return field is not None
