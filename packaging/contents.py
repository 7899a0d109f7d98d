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

# The libraries that wheels keep beside their packages, by the licence text that covers each.
CARRIED = {
    "bz2": "bzip2",
    "curl": "libcurl",
    "expat": "expat",
    "jpeg": "libjpeg-turbo",
    "lz4": "LZ4",
    "lzma": "liblzma",
    "nghttp": "nghttp2",
    "proj": "pyproj",
    "tiff": "libtiff",
    "z": "zlib",
    "zlib": "zlib",
}
NEEDS_NO_TEXT = ("msvcp", "sqlite")


def lacks_licence(library: str, texts: set[str]) -> bool:
    """Whether a library from a wheel, given by its file name, has none of these licence texts."""
    stem = re.split(r"[-_.]", library.removeprefix("lib"))[0]
    names = {stem, stem.rstrip("0123456789")}
    return not any(name in NEEDS_NO_TEXT or CARRIED.get(name) in texts for name in names)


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
