"""Makes what an installer needs but git does not hold: icons, licence texts, font, translations.

Usage: stage.py FOLDER [PACKAGES]. PACKAGES holds the libraries that will ship, if they are not
this Python's own.
"""

import os
import shutil
import struct
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from common import HERE, ROOT, fresh
from contents import lacks_licence
from PySide6.QtCore import QBuffer, QIODevice, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

sys.path.insert(0, str(ROOT))
import texts

_FONT = Path("/usr/share/fonts/truetype/wqy/wqy-microhei.ttc")
_SHIPPED = (
    "numpy",
    "pyqtgraph",
    "openpyxl",
    "et_xmlfile",
    "polib",
    "defusedxml",
    "pyproj",
    "certifi",
    "mgrs",
    "pyshp",
    "xlrd",
    "osmium",
    "pillow",
    "segno",
    "colorama",
    "pyinstaller",
)


def _png(size: int) -> bytes:
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icon.svg")).render(painter)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _icons(folder: Path) -> None:
    """Both containers are a short directory followed by PNG images."""
    images = {size: _png(size) for size in (16, 24, 32, 48, 64, 256)}
    directory, offset = struct.pack("<HHH", 0, 1, len(images)), 6 + 16 * len(images)
    for size, png in images.items():
        directory += struct.pack("<BBBBHHII", size % 256, size % 256, 0, 0, 1, 32, len(png), offset)
        offset += len(png)
    (folder / "icon.ico").write_bytes(directory + b"".join(images.values()))
    entries = {b"ic07": _png(128), b"ic08": images[256], b"ic09": _png(512)}
    body = b"".join(kind + struct.pack(">I", 8 + len(png)) + png for kind, png in entries.items())
    (folder / "icon.icns").write_bytes(b"icns" + struct.pack(">I", 8 + len(body)) + body)


def _licences(folder: Path, packages: list[str]) -> None:
    shutil.copytree(HERE / "licences", folder)
    shutil.copy(ROOT / "LICENSE", folder / "Fire Dispatch.txt")
    found = {
        name: next(iter(metadata.distributions(name=name, path=packages)))
        for name in (*_SHIPPED, "PySide6_Essentials", "shiboken6")
    }
    qt = found["PySide6_Essentials"].version
    lines = [f"Qt {qt}", *(f"{name} {found[name].version}" for name in found)]
    lines += [
        "",
        "The source of the LGPL libraries in exactly these versions is at",
        f"https://download.qt.io/archive/qt/{qt.rpartition('.')[0]}/{qt}/single/",
        f"https://download.qt.io/official_releases/QtForPython/pyside6/PySide6-{qt}-src/",
    ]
    (folder / "Versions.txt").write_text("\n".join(lines) + "\n")
    for name in _SHIPPED:
        distribution = found[name]
        files = [
            f for f in distribution.files or [] if f.name.upper().startswith(("LICEN", "COPYING"))
        ]
        if not files:
            raise SystemExit(f"{name} carries no licence text")
        text = "\n\n".join(Path(str(file.locate())).read_text("utf-8", "replace") for file in files)
        (folder / f"{name}.txt").write_text(text, "utf-8")
    homes = (
        Path(packages[0]).parent.parent,
        Path(sys.base_prefix),
        Path(sysconfig.get_path("stdlib")),
    )
    shutil.copy(
        next(p for home in homes if (p := home / "LICENSE.txt").exists()), folder / "Python.txt"
    )


def _check_carried(licences: Path, packages: list[str]) -> None:
    """Stop if a wheel has gained a library. NumPy's and Pillow's own texts cover theirs."""
    names = {text.stem for text in licences.iterdir()}
    for wheel in ("mgrs", "osmium", "pyproj"):
        for library in Path(packages[0]).glob(f"{wheel}.libs/*-*"):
            if not library.name.startswith(".") and lacks_licence(library.name, names):
                raise SystemExit(f"Add the licence of {library.name} to packaging/licences.")


def main() -> None:
    folder = fresh(Path(sys.argv[1]))
    _icons(folder)
    packages = sys.argv[2:] or [sysconfig.get_path("purelib")]
    _licences(folder / "licences", packages)
    _check_carried(folder / "licences", packages)
    font = Path(os.environ.get("FIREDISPATCH_FONT", _FONT))
    fresh(folder / "fonts")
    if font.exists():
        shutil.copy(font, folder / "fonts")
    elif sys.platform == "linux":  # Windows and macOS come with Chinese fonts
        raise SystemExit("Install fonts-wqy-microhei, or set FIREDISPATCH_FONT to its file.")
    texts.write_all(folder)


if __name__ == "__main__":
    main()
