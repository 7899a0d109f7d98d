"""Files that are dropped on a window."""

from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QDropEvent

from ui.actions.scenario_actions import ScenarioActions

__all__ = ["has_files", "open_dropped"]


def has_files(event: QDropEvent) -> bool:
    return any(url.isLocalFile() for url in event.mimeData().urls())


def open_dropped(event: QDropEvent, files: ScenarioActions, expects: str) -> None:
    """Open or import each file. ``expects`` is the kind of table that the page on show is for."""
    paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
    event.acceptProposedAction()

    def open_all() -> None:
        from core.formats.district.sources import ONLY_MAPS

        has_maps = any(path.suffix.lower() in ONLY_MAPS for path in paths)
        if paths[1:] and (has_maps or expects == "district"):
            files.district.take(paths)
            return
        for path in paths:
            files.open(path, expects)

    QTimer.singleShot(0, files, open_all)  # the file manager waits until this event returns
