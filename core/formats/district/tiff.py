"""The directories of a TIFF or BigTIFF, and the numbers in a part of one band.

Pillow opens only those grids that it has a kind of picture for, so it merely unpacks bytes here.
"""

import io
import struct
import warnings
import zlib
from collections.abc import Callable
from itertools import product
from typing import Any, Literal, NamedTuple

import numpy as np

from ...base.errors import InputError
from ...base.i18n import _
from .collector import damaged

__all__ = ["MOST_CELLS", "Page", "check_cells", "paste", "read_band", "read_pages", "read_picture"]

MOST_CELLS = 200_000_000
_MOST_PAGES = 100
_LARGEST_BLOCK = 4 * MOST_CELLS
_SUBFILE, _WIDTH, _HEIGHT, _BITS, _COMPRESSION, _COLOURS = 254, 256, 257, 258, 259, 262
_STRIP_STARTS, _BANDS, _STRIP_ROWS, _STRIP_SIZES, _PLANAR = 273, 277, 278, 279, 284
_PREDICTOR, _TILE_WIDTH, _TILE_HEIGHT, _TILE_STARTS, _TILE_SIZES = 317, 322, 323, 324, 325
_EXTRA_BANDS, _FORMAT = 338, 339
_TEXT = 2
_TYPES = {
    1: "u1", 2: "u1", 3: "u2", 4: "u4", 6: "i1", 8: "i2", 9: "i4", 11: "f4", 12: "f8", 16: "u8",
    17: "i8",
}  # fmt: skip
_PLAIN, _DEFLATE, _LZW_OR_PACKBITS = 1, (8, 32946), (5, 32773)
_OPTIONAL = {34925: "LZMA", 50000: "ZSTD"}
"""Compressions that not every build of Pillow has."""
_FOR_PICTURES = {2: "CCITT", 3: "CCITT", 4: "CCITT", 6: "JPEG", 7: "JPEG"}
_NOT_READ = {34712: "JPEG 2000", 34887: "LERC", 50001: "WebP", 50002: "JPEG XL", 52546: "JPEG XL"}


class Page(NamedTuple):
    """One image of a file: the grid itself, a smaller copy of it, or its mask."""

    data: bytes
    order: Literal["<", ">"]
    tags: dict[int, Any]
    """Each is the bytes of a text, or a list of numbers."""

    def number(self, tag: int, default: int = 0) -> int:
        return int((self.tags.get(tag) or [default])[0])

    @property
    def shape(self) -> tuple[int, int]:
        return self.number(_HEIGHT), self.number(_WIDTH)

    @property
    def bits(self) -> int:
        return self.number(_BITS, 1)

    @property
    def bands(self) -> int:
        return self.number(_BANDS, 1)

    @property
    def alpha_bands(self) -> list[int]:
        extra = self.tags.get(_EXTRA_BANDS, [])
        return [band for band, use in enumerate(extra, self.bands - len(extra)) if use in (1, 2)]

    @property
    def is_grey(self) -> bool:
        return self.number(_COLOURS) <= 1

    @property
    def is_unsigned(self) -> bool:
        return self.number(_FORMAT, 1) == 1

    @property
    def is_mask(self) -> bool:
        return bool(self.number(_SUBFILE) & 4)

    @property
    def is_overview(self) -> bool:
        return bool(self.number(_SUBFILE) & 1)

    @property
    def block_shape(self) -> tuple[int, int]:
        """The rows and columns of a tile or strip."""
        if _TILE_WIDTH in self.tags:
            return self.number(_TILE_HEIGHT), self.number(_TILE_WIDTH)
        rows, columns = self.shape
        return min(rows, self.number(_STRIP_ROWS) or rows), columns

    @property
    def blocks(self) -> list[tuple[int, int]]:
        """Where each tile or strip starts, and its size in bytes."""
        starts = self.tags.get(_TILE_STARTS) or self.tags.get(_STRIP_STARTS, [])
        sizes = self.tags.get(_TILE_SIZES) or self.tags.get(_STRIP_SIZES, [])
        return list(zip(starts, sizes, strict=True))


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > MOST_CELLS:
        sentence = _("It has more cells than the limit of {:,}. Export a part, or a coarser grid.")
        raise InputError(sentence.format(MOST_CELLS))


def read_pages(data: bytes) -> list[Page]:
    """Read a file's directories, and check that none of its cells are cut off."""
    order: Literal["<", ">"] = "<" if data.startswith(b"II") else ">"
    is_big = b"+" in data[2:4]
    pages: dict[int, Page] = {}
    try:
        (at,) = struct.unpack_from(order + ("8xQ" if is_big else "4xI"), data)
        while at and at not in pages and len(pages) < _MOST_PAGES:
            tags, following = _directory(data, order, at, is_big=is_big)
            pages[at], at = Page(data, order, tags), following
        is_whole = bool(pages) and all(map(_is_whole, pages.values()))
    except (struct.error, ValueError, TypeError, OverflowError):
        raise damaged() from None
    if not is_whole:
        raise damaged()
    return list(pages.values())


def _directory(data: bytes, order: str, at: int, *, is_big: bool) -> tuple[dict[int, Any], int]:
    """Read the tags of a directory, and where the next one starts."""
    counter = struct.Struct(order + ("Q" if is_big else "H"))
    pointer = struct.Struct(order + ("Q" if is_big else "I"))
    entry = struct.Struct(order + ("HHQQ" if is_big else "HHII"))
    (entries,) = counter.unpack_from(data, at)
    at += counter.size
    tags: dict[int, Any] = {}
    for _entry in range(entries):
        tag, kind, count, start = entry.unpack_from(data, at)
        at += entry.size
        if kind not in _TYPES:
            continue
        number = np.dtype(order + _TYPES[kind])
        if count * number.itemsize <= pointer.size:  # the values stand in place of their address
            start = at - pointer.size
        values = np.frombuffer(data, number, count, start)
        tags[tag] = values.tobytes() if kind == _TEXT else values.tolist()
    return tags, pointer.unpack_from(data, at)[0]


def _is_whole(page: Page) -> bool:
    blocks = page.blocks
    has_cells = bool(blocks) and min(*page.shape, *page.block_shape, page.bands) > 0
    return has_cells and all(start + size <= len(page.data) for start, size in blocks)


def _unread_compression(code: int) -> InputError:
    sentence = _("Its compression, {name}, is not read. Export it with Deflate or LZW.")
    return InputError(sentence.format(name=(_OPTIONAL | _FOR_PICTURES | _NOT_READ).get(code, code)))


def _unread_cells(page: Page) -> InputError:
    sentence = _(
        "Its kind of cell is not read (bands: {bands}, bits: {bits}). Export heights as one band "
        "of 32 bits, or a background as 8-bit RGB."
    )
    return InputError(sentence.format(bands=page.bands, bits=page.bits))


def _with_pillow(data: bytes, page: Page) -> Any:
    """Load a TIFF that is this page or a block of it, and name the cause if that fails."""
    from PIL import Image, TiffImagePlugin

    compression = page.number(_COMPRESSION, _PLAIN)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            image = TiffImagePlugin.TiffImageFile(io.BytesIO(data))
        except Exception as error:  # Pillow has no one kind for a file that it cannot read
            raise _unread_cells(page) from error
        try:
            image.load()
        except Image.DecompressionBombError:
            raise _too_large_a_piece() from None
        except Exception as error:
            cause = _unread_compression(compression) if compression in _OPTIONAL else damaged()
            raise cause from error
    return image


def _too_large_a_piece() -> InputError:
    return InputError(_("It is too large to unpack in one piece. Export a part, or use tiles."))


def read_picture(page: Page) -> Any:
    """Read a file's first page as a Pillow image in RGBA."""
    check_cells(*page.shape)
    compression = page.number(_COMPRESSION, _PLAIN)
    if compression not in (_PLAIN, *_DEFLATE, *_LZW_OR_PACKBITS, *_OPTIONAL, *_FOR_PICTURES):
        raise _unread_compression(compression)
    return _with_pillow(page.data, page).convert("RGBA")


def _as_grey_tiff(packed: bytes, compression: int, rows: int, row_size: int) -> bytes:
    """Wrap packed bytes as a picture that has one pixel for each byte."""
    tags = {
        _WIDTH: row_size, _HEIGHT: rows, _BITS: 8, _COMPRESSION: compression, _COLOURS: 1,
        _STRIP_STARTS: 8, _STRIP_ROWS: rows, _STRIP_SIZES: len(packed),
    }  # fmt: skip
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    head = b"II*\0" + struct.pack("<I", 8 + len(packed))
    return head + packed + struct.pack("<H", len(tags)) + entries + bytes(4)


def _unpacked(page: Page, packed: bytes, rows: int, row_size: int) -> Any:
    """Unpack a block into rows of bytes."""
    compression, size = page.number(_COMPRESSION, _PLAIN), rows * row_size
    if size > _LARGEST_BLOCK:
        raise _too_large_a_piece()
    if compression in _DEFLATE:
        packed = _inflated(packed, page.block_shape[0] * row_size)
    elif compression in (*_LZW_OR_PACKBITS, *_OPTIONAL):
        packed = _with_pillow(_as_grey_tiff(packed, compression, rows, row_size), page).tobytes()
    elif compression != _PLAIN:
        raise _unread_compression(compression)
    if len(packed) < size:
        raise damaged()
    return np.frombuffer(packed, np.uint8, size).reshape(rows, row_size)


def _inflated(packed: bytes, most: int) -> bytes:
    """Inflate a block to its end, where its checksum is."""
    stream = zlib.decompressobj()
    try:
        data = stream.decompress(packed, min(most, _LARGEST_BLOCK) + 1)
    except zlib.error:
        raise damaged() from None
    if not stream.eof:
        raise damaged()
    return data


def _number_type(page: Page) -> Any:
    kind = {1: "u", 2: "i", 3: "f", 4: "u"}.get(page.number(_FORMAT, 1))
    if page.bits == 1 and page.bands == 1:
        return np.dtype("u1")
    if kind is None or page.bits not in (8, 16, 32, 64) or (kind, page.bits) == ("f", 8):
        raise _unread_cells(page)
    return np.dtype(f"{kind}{page.bits // 8}")


def _block(page: Page, packed: bytes, rows: int, bands: int) -> Any:
    """Read a tile or strip as [row, column, band], with its predictor undone."""
    columns, number = page.block_shape[1], _number_type(page)
    raw = _unpacked(page, packed, rows, (columns * bands * page.bits + 7) // 8)
    if page.bits == 1:
        return np.unpackbits(raw, axis=1)[:, :columns, None]
    is_predicted = page.number(_COMPRESSION, _PLAIN) not in (_PLAIN, 32773)
    predictor = page.number(_PREDICTOR, 1) if is_predicted else 1
    if predictor == 1:
        return raw.view(number.newbyteorder(page.order)).reshape(rows, columns, bands)
    if predictor == 2:  # each cell is the difference from the last, as a whole number
        whole = np.dtype(f"u{number.itemsize}")
        steps = raw.view(whole.newbyteorder(page.order)).reshape(rows, columns, bands)
        return steps.cumsum(axis=1, dtype=whole).view(number)
    if predictor == 3:  # a row has all the highest bytes first, and these are differences
        summed = raw.reshape(rows, -1, bands).cumsum(axis=1, dtype=np.uint8)
        by_cell = summed.reshape(rows, number.itemsize, -1).transpose(0, 2, 1).copy()
        return by_cell.view(number.newbyteorder(">")).reshape(rows, columns, bands)
    raise _unread_cells(page)


def read_band(
    page: Page, band: int, rows: range, columns: range, no_data: float, pause: Callable[[], None]
) -> Any:
    """Read a part of a band as 32-bit floats. NaN stands for ``no_data`` and for absent blocks."""
    check_cells(len(rows), len(columns))
    (high, wide), blocks = page.block_shape, page.blocks
    down, across = -(-page.shape[0] // high), -(-page.shape[1] // wide)
    is_planar = page.number(_PLANAR) == 2
    plane, bands, place = (band, 1, 0) if is_planar else (0, page.bands, band)
    if len(blocks) < (plane + 1) * down * across:
        raise damaged()
    values = np.full((len(rows), len(columns)), np.nan, np.float32)
    tops = range(rows.start - rows.start % high, rows.stop, high)
    lefts = range(columns.start - columns.start % wide, columns.stop, wide)
    for top, left in product(tops, lefts):
        start, size = blocks[(plane * down + top // high) * across + left // wide]
        if not size:
            continue
        pause()
        block = _block(page, page.data[start : start + size], min(high, page.shape[0] - top), bands)
        paste(values, _as_floats(block[..., place], no_data), top - rows[0], left - columns[0])
    return values


def _as_floats(cells: Any, no_data: float) -> Any:
    with np.errstate(all="ignore"):
        values = cells.astype(np.float32)
        values[values == np.float32(no_data)] = np.nan
    return values


def paste(whole: Any, part: Any, row: int, column: int) -> None:
    """Copy what fits of a part whose first cell is at this row and column, which may be outside."""
    target = whole[max(0, row) : row + part.shape[0], max(0, column) : column + part.shape[1]]
    target[:] = part[max(0, -row) :, max(0, -column) :][: target.shape[0], : target.shape[1]]
