"""An undo step."""

from collections.abc import Callable

from PySide6.QtGui import QUndoCommand

from core.inputs.scenario import Scenario

__all__ = ["Edit"]


class Edit(QUndoCommand):
    """Scenarios are immutable and share their parts, so an edit just holds both.

    ``go`` takes the document from one to the other, on undo and redo but not on the first doing.
    """

    def __init__(
        self,
        go: Callable[[Scenario, Scenario], None],
        label: str,
        before: Scenario,
        after: Scenario,
        merges: bool,
    ) -> None:
        super().__init__(label)
        self.before, self.after = before, after
        self._go, self._merges, self._undone = go, merges, False

    def id(self) -> int:
        return 1 if self._merges else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, Edit) or other.text() != self.text():
            return False
        if other.before.log != self.after.log:  # what was logged in between is no part of either
            return False
        self.after = other.after
        return True

    def redo(self) -> None:
        if self._undone:
            self._undone = False
            self._go(self.before, self.after)

    def undo(self) -> None:
        self._undone = True
        self._go(self.after, self.before)
