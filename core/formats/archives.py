"""What the standard library raises for a damaged archive."""

import lzma
import sys
import zipfile
import zlib

__all__ = ["DAMAGE"]

DAMAGE: tuple[type[Exception], ...] = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    RuntimeError,  # a password, or a method that this Python lacks
)
if sys.version_info >= (3, 14) and zipfile.zstd:  # type: ignore[attr-defined,unused-ignore]
    DAMAGE += (zipfile.zstd.ZstdError,)
