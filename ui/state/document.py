"""The open scenario, with its undo history and its place on disk."""

import hashlib
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.base.errors import InputError
from core.checks.assessment import Assessment, assess
from core.dispatch.dispatch_sheet import Sheet, dispatch_sheet
from core.formats import scenario_file
from core.formats.disk import read_bytes, write_bytes
from core.inputs.scenario import Scenario

__all__ = ["Document", "digest"]


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class _Edit(QUndoCommand):
    """Scenarios are immutable and share their parts, so an edit just holds both."""

    def __init__(
        self,
        show: Callable[[Scenario], None],
        label: str,
        before: Scenario,
        after: Scenario,
        merges: bool,
    ) -> None:
        super().__init__(label)
        self._show, self._before, self._after, self._merges = show, before, after, merges

    def id(self) -> int:
        return 1 if self._merges else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.text() != self.text():
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._show(self._after)

    def undo(self) -> None:
        self._show(self._before)


class Document(QObject):
    changed = Signal()
    previewed = Signal()
    """``live`` has changed: the user is typing, or has given that up."""
    replaced = Signal()
    """Another scenario takes this one's place. ``changed`` and then ``opened`` follow."""
    opened = Signal()
    stored = Signal()
    """The path, or whether there are unsaved changes, may have changed."""
    flush_requested = Signal()
    """Editors are to commit what is being typed."""
    refused = Signal(str)
    table_pasted = Signal(str)
    """A block with its own headings, which is for the importer to match."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(500)
        self.undo_stack.cleanChanged.connect(self.stored)
        self.path: Path | None = None
        self.disk_digest = ""
        self.assessment: Assessment = assess(Scenario())
        self.live = self.assessment
        """The assessment with the entry that is still being typed, if there is one."""
        self._sheet: Sheet | InputError | None = None

    @property
    def scenario(self) -> Scenario:
        return self.assessment.scenario

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    def sheet(self) -> Sheet | InputError:
        """The dispatch sheet, or the reason why there is none."""
        if self._sheet is None:
            try:
                self._sheet = dispatch_sheet(self.assessment)
            except InputError as error:
                self._sheet = error.with_traceback(None)
        return self._sheet

    def edit(
        self, label: str, change: Callable[[Scenario], Scenario], *, merges: bool = False
    ) -> None:
        """Make one undo step. With ``merges``, a run of steps with this label becomes one."""
        try:
            after = change(self.scenario)
        except InputError as error:
            self.refused.emit(str(error))
            return
        if after != self.scenario:
            self.undo_stack.push(_Edit(self._show, label, self.scenario, after, merges))

    def undo(self) -> None:
        """An open editor commits first, or its text could land in a row that has moved."""
        self.flush_requested.emit()
        self.undo_stack.undo()

    def redo(self) -> None:
        self.flush_requested.emit()
        self.undo_stack.redo()

    def preview(self, change: Callable[[Scenario], Scenario] | None) -> None:
        before = self.live
        try:
            self.live = (
                self.assessment.reuse_for(change(self.scenario)) if change else self.assessment
            )
        except InputError:
            self.live = self.assessment
        if self.live is not before:
            self.previewed.emit()

    def reassess(self) -> None:
        """Word the findings again, in a new language or new units."""
        self.live = self.assessment = assess(self.scenario)
        self._sheet = None

    def _show(self, scenario: Scenario) -> None:
        self.live = self.assessment = self.live.reuse_for(scenario)
        self._sheet = None
        self.changed.emit()

    def reset(self, scenario: Scenario, path: Path | None = None, disk_digest: str = "") -> None:
        self.path, self.disk_digest = path, disk_digest
        self.undo_stack.clear()
        self.live = self.assessment = assess(scenario)
        self._sheet = None
        self.replaced.emit()
        self.changed.emit()
        self.opened.emit()
        self.stored.emit()

    def changed_on_disk(self) -> bool:
        """Whether another window or program has written the file since this one read it."""
        try:
            return self.path is not None and digest(read_bytes(self.path)) != self.disk_digest
        except InputError:
            return False

    def save(self, path: Path) -> None:
        data = scenario_file.dumps(self.scenario)
        write_bytes(path, data, keep_previous=True)
        self.path, self.disk_digest = path, digest(data)
        self.undo_stack.setClean()
        self.stored.emit()
