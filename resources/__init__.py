"""Files that ship with the program."""

from pathlib import Path

__all__ = ["EXAMPLE", "FOLDER", "ICON", "MANUAL"]

FOLDER = Path(__file__).resolve().parent
EXAMPLE = FOLDER / "huzhong.firedispatch"
ICON = FOLDER / "icon.svg"
MANUAL = FOLDER.parent / "docs" / "manual"
