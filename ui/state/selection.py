"""The fires or the engines that are selected, which is the same in every view."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QObject, Signal

from core.inputs.numbering import FireRow
from core.inputs.scenario import Engine, Fire

from .document import Document

__all__ = ["Selection"]


class Selection(QObject):
    """Holds rows of one table or the other, and never of both."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.fires: tuple[FireRow, ...] = ()
        self.engines: tuple[int, ...] = ()
        self._scenario = document.scenario
        document.replaced.connect(self.clear)
        document.changed.connect(self._follow)

    def choose_fires(self, rows: Iterable[int]) -> None:
        count = len(self._document.scenario.fires)
        self._set(tuple(FireRow(row) for row in sorted({*rows}) if 0 <= row < count), ())

    def choose_engines(self, rows: Iterable[int]) -> None:
        count = len(self._document.scenario.engines)
        self._set((), tuple(row for row in sorted({*rows}) if 0 <= row < count))

    def clear(self) -> None:
        self._set((), ())

    def _set(self, fires: tuple[FireRow, ...], engines: tuple[int, ...]) -> None:
        if (fires, engines) != (self.fires, self.engines):
            self.fires, self.engines = fires, engines
            self.changed.emit()

    def _follow(self) -> None:
        """Let go when rows are removed or sorted, or a report would go to their neighbours."""
        before, after = self._scenario, self._document.scenario
        self._scenario = after
        if _have_moved(before.fires, after.fires) or _have_moved(before.engines, after.engines):
            self.clear()


def _have_moved(old: Sequence[Fire | Engine], new: Sequence[Fire | Engine]) -> bool:
    pairs = zip(old, new, strict=False)
    return len(new) < len(old) or any(a.identity not in (0, b.identity) for a, b in pairs)
