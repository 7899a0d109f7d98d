"""What the program remembers between starts."""

import contextlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QSettings, QStandardPaths

from core.formats.scenario_file import SUFFIX

__all__ = ["Preferences"]

_MOST_RECENT = 8
_MOST_IMPORTS = 100


class Preferences:
    def __init__(self, home: Path) -> None:
        self.home = home
        self.profile = home / f"station{SUFFIX}"
        self._store = QSettings(str(home / "settings.ini"), QSettings.Format.IniFormat)

    def get(self, key: str) -> str:
        value = self._store.value(key, "")
        return value if isinstance(value, str) else ""

    def set(self, key: str, value: str | QByteArray) -> None:
        self._store.setValue(key, value)
        self._store.sync()

    @property
    def geometry(self) -> QByteArray:
        value = self._store.value("geometry")
        return value if isinstance(value, QByteArray) else QByteArray()

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        last = self.get("folder")
        if last and Path(last).is_dir():
            return Path(last)
        documents = Path(
            QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        )
        return documents if documents.is_dir() else Path.home()

    @property
    def recent(self) -> list[Path]:
        self._store.sync()  # another window may have added to the list
        return [Path(line) for line in self.get("recent").split("\n") if line]

    def remember(self, path: Path) -> None:
        paths = [path, *(other for other in self.recent if other != path)]
        self.set("recent", "\n".join(map(str, paths[:_MOST_RECENT])))

    @property
    def imports(self) -> dict[str, Any]:
        """The choices made in import previews, by the signature of a table's headings."""
        with contextlib.suppress(ValueError):
            choices = json.loads(self.get("imports"))
            if isinstance(choices, dict):
                return choices
        return {}

    def remember_imports(self, choices: Mapping[str, Any]) -> None:
        """Keep the choices made in import previews. A choice of None forgets one."""
        known = [(key, choice) for key, choice in self.imports.items() if key not in choices]
        known += [(key, choice) for key, choice in choices.items() if choice]
        self.set("imports", json.dumps(dict(known[-_MOST_IMPORTS:])))
