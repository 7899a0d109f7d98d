"""Files that ship with the program."""

from pathlib import Path

__all__ = ["EXAMPLE", "EXAMPLES", "EXAMPLE_DAY", "FOLDER", "ICON", "MANUAL"]

FOLDER = Path(__file__).resolve().parent
EXAMPLE = FOLDER / "huzhong.firedispatch"
EXAMPLE_DAY = FOLDER / "huzhong-later.firedispatch"
EXAMPLES = {
    "example": EXAMPLE,
    "example-day": EXAMPLE_DAY,
    "example-map": FOLDER / "invented.firedispatch",
}
"""By their names on the command line."""
ICON = FOLDER / "icon.svg"
MANUAL = FOLDER.parent / "docs" / "manual"
