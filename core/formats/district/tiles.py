"""A background as tiles in Web Mercator: copied from MBTiles, or cut from a picture."""

import io
import re
import sqlite3
from collections.abc import Iterator
from html import unescape
from itertools import product

import numpy as np

from ...base.arrays import Floats
from ...base.errors import InputError
from ...base.i18n import _
from ...district.mercator import from_mercator, to_mercator
from .rasters import Picture

__all__ = ["Tile", "picture_tiles", "read_mbtiles", "tiles_credit"]

Tile = tuple[tuple[int, int, int], bytes]
_MOST_COPIED = 20_000
_MOST_CUT = 3_000
_SIDE = 256


def _ranges(bounds: Floats, zoom: int) -> tuple[range, range]:
    """The columns and rows that cover a box of positions."""
    (west, south), (east, north) = (to_mercator(bounds) * 2**zoom).astype(np.int64).tolist()
    return range(west, east + 1), range(north, south + 1)


def tiles_credit(connection: sqlite3.Connection) -> str:
    row = connection.execute("SELECT value FROM metadata WHERE name = 'attribution'").fetchone()
    return unescape(re.sub(r"<[^>]*>", "", str(row[0])))[:120] if row else ""


def read_mbtiles(
    connection: sqlite3.Connection, bounds: Floats, notes: list[str]
) -> Iterator[Tile]:
    (first,) = connection.execute("SELECT tile_data FROM tiles LIMIT 1").fetchone() or [b""]
    if first.startswith(b"RIFF"):
        raise InputError(_("Its tiles are WebP, which is not read. Export them as PNG or JPEG."))
    if first and not first.startswith((b"\x89PNG", b"\xff\xd8")):
        raise InputError(
            _("It holds vector tiles, which are not drawn. Use raster tiles: PNG or JPEG.")
        )
    where = "FROM tiles WHERE zoom_level = ?"
    where += " AND tile_column BETWEEN ? AND ? AND tile_row BETWEEN ? AND ?"
    total = 0
    for zoom in range(21):
        (columns, rows), last = _ranges(bounds, zoom), 2**zoom - 1  # its rows count from the south
        box = zoom, columns[0], columns[-1], last - rows[-1], last - rows[0]
        if (
            total := total + connection.execute(f"SELECT count(*) {where}", box).fetchone()[0]
        ) > _MOST_COPIED:
            notes.append(_("Its finest levels were left out, to keep the district small."))
            return
        for column, row, data in connection.execute(
            f"SELECT tile_column, tile_row, tile_data {where}", box
        ):
            yield (zoom, int(column), last - int(row)), bytes(data)


def picture_tiles(picture: Picture, bounds: Floats) -> Iterator[Tile]:
    from PIL import Image

    frame, image = picture
    box = np.array([np.maximum(bounds[0], frame.bounds[0]), np.minimum(bounds[1], frame.bounds[1])])
    if (box[0] >= box[1]).any():
        return
    width = float(np.ptp(to_mercator(frame.bounds)[:, 0])) * _SIDE
    finest = int(np.clip(np.ceil(np.log2(frame.columns / width)), 0, 20))
    shrunk = 1
    for zoom in range(finest, max(-1, finest - 10), -1):
        columns, rows = _ranges(box, zoom)
        while width * 2**zoom * shrunk * 2 < frame.columns and min(image.size) > 1:
            image, shrunk = image.reduce(2), 2 * shrunk
        for column, row in product(columns, rows) if len(columns) * len(rows) <= _MOST_CUT else ():
            steps = np.array(list(product(range(5), repeat=2)))
            grid = (
                frame.cells(from_mercator((steps / 4 + (column, row)) / 2**zoom))[:, ::-1] / shrunk
            )
            mesh = [
                (
                    tuple(n * _SIDE // 4 for n in (x, y, x + 1, y + 1)),
                    grid[5 * x + y + np.array([0, 1, 6, 5])].ravel().tolist(),
                )
                for x, y in product(range(4), repeat=2)
            ]
            tile = image.transform(
                (_SIDE, _SIDE), Image.Transform.MESH, mesh, Image.Resampling.BILINEAR
            )
            least_alpha, most_alpha = tile.getextrema()[3]
            if most_alpha:
                whole = least_alpha == 255
                output = io.BytesIO()
                (tile.convert("RGB") if whole else tile).save(
                    output, "JPEG" if whole else "PNG", quality=85
                )
                yield (zoom, column, row), output.getvalue()
