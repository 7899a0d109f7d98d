"""Which of the files that PyInstaller finds go into the bundle."""

import re
import sys

PLUGINS = re.compile(
    r"plugins/(platforms/(lib)?q(xcb|offscreen|windows|cocoa)\.|printsupport/|iconengines/"
    r"|imageformats/(lib)?qsvg\.|platforminputcontexts/lib(compose|ibus)|platformthemes/libqxdg)"
)
UNUSED = re.compile(
    r"Qt6?(Network|Qml|Quick|Pdf|Wayland|Wl|EglFS|EglFs|VirtualKeyboard)|opengl32sw|lib(ssl|crypto)"
)
# Of the build machine's libraries, only those that a desktop may lack.
# The rest must match its drivers.
OWN = re.compile(r"lib(python|xcb-(?!dri|glx)|xkbcommon|ffi|bz2|lzma|uuid|expat|mpdec|sqlite3)")


def from_system(source: str) -> bool:
    linux = sys.platform == "linux"
    return linux and source.startswith(("/lib", "/usr/lib")) and "python3" not in source


def _used(name: str, locales: tuple[str, ...]) -> bool:
    name = name.replace("\\", "/")
    if "/plugins/" in name:
        return bool(PLUGINS.search(name))
    if "/translations/" in name:
        return name.endswith(locales)
    return not UNUSED.search(name)


def wanted(entry: tuple[str, str, str], locales: tuple[str, ...]) -> bool:
    """A link stays only with both its ends: within a framework, the target does not name it."""
    name, source, kind = entry
    if kind == "SYMLINK":
        return _used(name, locales) and _used(source, locales)
    return bool(OWN.match(name)) if from_system(source) else _used(name, locales)
