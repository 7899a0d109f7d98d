"""Message boxes that show plain text, and file dialogs that remember their folder."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QMessageBox,
    QPlainTextEdit,
    QWidget,
)

from core.base.i18n import _
from ui.controls.widgets import column, named
from ui.state.preferences import Preferences

__all__ = ["ask", "file_to_open", "file_to_save", "files_to_open", "show_lines", "tell"]


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Fire Dispatch", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def tell(parent: QWidget | None, text: str, *, good: bool = False) -> None:
    box = _box(parent, QMessageBox.Icon.Information if good else QMessageBox.Icon.Warning, text)
    box.exec()
    box.deleteLater()


def show_lines(parent: QWidget, title: str, lines: Sequence[str]) -> None:
    """Show sentences whole, however many they are."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    text = named(QPlainTextEdit("\n\n".join(lines), readOnly=True, tabChangesFocus=True), title)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(column(text, buttons))
    dialog.resize(min(680, parent.width()), min(400, parent.height()))
    dialog.exec()
    dialog.deleteLater()


def ask(
    parent: QWidget, text: str, answers: Mapping[str, str], escape: str = "", *, wary: bool = False
) -> str:
    """Give the key of the answer that was chosen, or nothing for Escape.

    Enter gives the first answer or, if ``wary``, does as Escape does.
    """
    box = _box(parent, QMessageBox.Icon.Question, text)
    for key, label in answers.items():
        button = box.addButton(label, QMessageBox.ButtonRole.AcceptRole)
        button.setObjectName(key)
        if not box.defaultButton():
            box.setDefaultButton(button)
    refusal = box.addButton(escape or _("Cancel"), QMessageBox.ButtonRole.RejectRole)
    box.setEscapeButton(refusal)
    if wary:
        box.setDefaultButton(refusal)
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return clicked.objectName() if clicked else ""


def _chosen(dialog: QFileDialog, preferences: Preferences) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path:
        preferences.set("folder", str(path.parent))
    return path


def file_to_open(parent: QWidget, preferences: Preferences, title: str, kinds: str) -> Path | None:
    dialog = QFileDialog(parent, title, str(preferences.folder), f"{kinds};;{_('All files')} (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog, preferences)


def files_to_open(parent: QWidget, preferences: Preferences, title: str, kinds: str) -> list[Path]:
    dialog = QFileDialog(parent, title, str(preferences.folder), f"{kinds};;{_('All files')} (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    return list(map(Path, dialog.selectedFiles())) if _chosen(dialog, preferences) else []


def file_to_save(parent: QWidget, preferences: Preferences, name: str, suffix: str) -> Path | None:
    dialog = QFileDialog(
        parent, _("Save as"), str(preferences.folder), f"{suffix[1:].upper()} (*{suffix})"
    )
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix[1:])
    dialog.selectFile("".join(" " if c in '<>:"/\\|?*' else c for c in name[:60]).strip() + suffix)
    path = _chosen(dialog, preferences)
    if path and path.suffix.lower() != suffix:  # Qt takes the “. 59” of a name for its suffix
        path = path.with_name(path.name + suffix)
        question = _("“{file}” exists. Replace it?").format(file=path.name)
        if path.exists() and not ask(parent, question, {"replace": _("&Replace")}):
            return None
    return path
