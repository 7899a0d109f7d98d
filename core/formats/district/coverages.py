"""Heights from the gridded coverages of a GeoPackage."""

import io
import math
import sqlite3
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from ...base.i18n import _
from ...district.heights import Frame
from .collector import damaged
from .height_units import chosen_unit, unit_in_words, unit_of_system
from .other_layers import left_out_by_name, left_out_by_unit
from .rasters import Grid, checked_frame
from .tiff import check_cells, paste, read_band, read_pages

__all__ = ["read_coverages"]

_Layer = dict[str, Any]
"""A layer's rows in the GeoPackage's own tables, as one."""


def read_coverages(
    connection: sqlite3.Connection, doubts: list[str], pause: Callable[[], None]
) -> Iterator[Grid]:
    """Yield each layer of heights at its finest level. It can be read while the file is open."""
    for contents in _rows(connection, "SELECT * FROM gpkg_contents ORDER BY table_name"):
        name = contents["table_name"]
        if contents["data_type"] == "tiles":
            reason = _("Pictures in a GeoPackage are not read. Export it as GeoTIFF or MBTiles.")
        elif contents["data_type"] == "2d-gridded-coverage":
            layer = _layer(connection, name)
            reason = left_out_by_name(name) or left_out_by_unit(layer.get("uom") or "")
            if not reason and "zoom_level" not in layer:
                reason = _("Within the district it holds only voids.")
        else:
            continue
        if reason:
            doubts.append(_("Layer “{name}”: {message}").format(name=name, message=reason))
        else:
            yield _grid(connection, layer, contents, doubts, pause)


def _rows(connection: sqlite3.Connection, query: str, *values: object) -> list[_Layer]:
    rows = connection.execute(query, values)
    names = [column[0].lower() for column in rows.description]
    return [dict(zip(names, row, strict=True)) for row in rows]


def _quoted(name: str) -> str:
    return '"{}"'.format(name.replace('"', '""'))


def _layer(connection: sqlite3.Connection, name: str) -> _Layer:
    """Gather a coverage's extent, system and scale, and its finest level that has tiles."""
    layer = _rows(
        connection,
        "SELECT * FROM gpkg_tile_matrix_set JOIN gpkg_spatial_ref_sys USING (srs_id)"
        " JOIN gpkg_2d_gridded_coverage_ancillary ON tile_matrix_set_name = table_name"
        " WHERE table_name = ?",
        name,
    )[0]
    levels = _rows(
        connection,
        "SELECT * FROM gpkg_tile_matrix WHERE table_name = ?"
        f" AND zoom_level = (SELECT max(zoom_level) FROM {_quoted(name)})",
        name,
    )
    return layer | levels[0] if levels else layer


def _system(layer: _Layer) -> str:
    if str(layer["organization"]).upper() == "EPSG":
        return f"EPSG:{layer['organization_coordsys_id']}"
    texts = layer["definition"], layer.get("definition_12_063")
    return next((str(text) for text in texts if text and text != "undefined"), "undefined")


def _cells_between(start: float | None, stop: float | None, origin: float, step: float) -> range:
    if start is None or stop is None:
        return range(0)
    return range(max(0, round((start - origin) / step)), round((stop - origin) / step))


def _grid(
    connection: sqlite3.Connection,
    layer: _Layer,
    extent: _Layer,
    doubts: list[str],
    pause: Callable[[], None],
) -> Grid:
    """Frame the part of the tiles that has data. The rest is padding."""
    left, top = layer["min_x"], layer["max_y"]
    across, down = layer["pixel_x_size"], -layer["pixel_y_size"]
    if not across or not down:
        raise damaged()
    rows = _cells_between(extent["max_y"], extent["min_y"], top, down)
    columns = _cells_between(extent["min_x"], extent["max_x"], left, across)
    rows = rows or range(layer["matrix_height"] * layer["tile_height"])
    columns = columns or range(layer["matrix_width"] * layer["tile_width"])
    corner = left + columns.start * across, top + rows.start * down
    frame = checked_frame(Frame(_system(layer), *corner, across, down, len(rows), len(columns)))
    named = unit_in_words(layer.get("uom") or ""), unit_of_system(frame.system)
    values = partial(_values, connection, layer, (rows.start, columns.start), pause)
    return Grid(frame, values, chosen_unit(named, frame.system, doubts))


def _values(
    connection: sqlite3.Connection,
    layer: _Layer,
    origin: tuple[int, int],
    pause: Callable[[], None],
    rows: range,
    columns: range,
) -> Any:
    """Put tiles together, each with its own scale and offset and then with the layer's."""
    check_cells(len(rows), len(columns))
    values = np.full((len(rows), len(columns)), np.nan, np.float32)
    top, left = origin[0] + rows.start, origin[1] + columns.start
    high, wide, name = layer["tile_height"], layer["tile_width"], layer["table_name"]
    box = (
        top // high,
        (top + len(rows) - 1) // high,
        left // wide,
        (left + len(columns) - 1) // wide,
    )
    tiles = connection.execute(
        "SELECT tile_row, tile_column, tile_data, ifnull(own.scale, 1), ifnull(own.offset, 0)"
        f" FROM {_quoted(name)} AS tile LEFT JOIN gpkg_2d_gridded_tile_ancillary AS own"
        " ON tpudt_name = ? AND tpudt_id = tile.id WHERE zoom_level = ?"
        " AND tile_row BETWEEN ? AND ? AND tile_column BETWEEN ? AND ?",
        (name, layer["zoom_level"], *box),
    )
    no_data = math.nan if layer["data_null"] is None else layer["data_null"]
    for row, column, data, scale, offset in tiles:
        pause()
        cells = _tile(data, no_data, pause)
        if cells.shape != (high, wide):
            raise damaged()
        with np.errstate(all="ignore"):
            heights = (cells.astype(float) * scale + offset) * layer["scale"] + layer["offset"]
            paste(values, heights, row * high - top, column * wide - left)
    return values


def _tile(data: bytes, no_data: float, pause: Callable[[], None]) -> Any:
    """Read a tile, which is a PNG of whole numbers or a TIFF."""
    from PIL import PngImagePlugin

    if not data.startswith(b"\x89PNG"):
        page = read_pages(data)[0]
        return read_band(page, 0, range(page.shape[0]), range(page.shape[1]), no_data, pause)
    try:
        image = PngImagePlugin.PngImageFile(io.BytesIO(data))
        check_cells(*image.size)
        cells = np.asarray(image)
    except (OSError, SyntaxError, EOFError):
        raise damaged() from None
    return np.where(cells == no_data, np.nan, cells)
