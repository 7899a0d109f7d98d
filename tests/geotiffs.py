"""GeoTIFFs and GeoPackage coverages of our own making, written without the code that reads them."""

import io
import math
import sqlite3
import struct
import zlib
from contextlib import closing

import numpy as np
import pyproj
from PIL import Image

FIRE = 52.0, 123.6
UTM = "EPSG:32651"
UTM_KEYS = {1024: 1, 3072: 32651}
FOOT = 1200 / 3937
RISE = math.tan(math.radians(10))


def hillside(system=UTM, step=30.0, side=41, position=FIRE, rise=RISE):
    """A plane that is 600 m high at the position and rises to the north-east, and its corner.

    The heights follow from distances on the ellipsoid, whatever the projection does to them.
    """
    to_grid = pyproj.Transformer.from_crs("EPSG:4326", system, always_xy=True)
    x, y = to_grid.transform(position[1], position[0])
    left, top = x - step * side / 2, y + step * side / 2
    rows, columns = np.mgrid[:side, :side] + 0.5
    east, north = to_grid.transform(left + step * columns, top - step * rows, direction="INVERSE")
    origin = np.full_like(east, position[1]), np.full_like(east, position[0])
    bearing, _back, metres = pyproj.Geod(ellps="WGS84").inv(*origin, east, north)
    return 600 + rise * metres * np.cos(np.radians(bearing - 50)), (left, top, step)


def metadata(band=0, **roles):
    items = (
        f'<Item name="{role.upper()}" sample="{band}" role="{role}">{value}</Item>'
        for role, value in roles.items()
    )
    return {42112: f"<GDALMetadata>{''.join(items)}</GDALMetadata>"}


def _key_tags(keys):
    directory, numbers, texts = [1, 1, 0, len(keys)], [], ""
    for key, value in sorted(keys.items()):
        if isinstance(value, int):
            directory += [key, 0, 1, value]
        elif isinstance(value, str):
            directory += [key, 34737, len(value) + 1, len(texts)]
            texts += value + "|"
        else:
            values = np.ravel(value).tolist()
            directory += [key, 34736, len(values), len(numbers)]
            numbers += values
    return {34735: directory, 34736: numbers, 34737: texts}


def _lzw(data):
    """The simplest valid stream: single bytes, and a fresh table before the codes would widen."""
    codes = [code for at in range(0, len(data), 200) for code in (256, *data[at : at + 200])]
    bits = "".join(f"{code:09b}" for code in [*codes, 257])
    return np.packbits(np.array(list(bits), "u1")).tobytes()


def _block_bytes(block, order, predictor):
    rows, _columns, bands = block.shape
    if block.dtype == bool:
        return np.packbits(block[..., 0], axis=1).tobytes()
    if predictor == 2:
        block = block.view(f"u{block.itemsize}").copy()
        block[:, 1:] = block[:, 1:] - block[:, :-1]
    if predictor == 3:
        big = block.astype(block.dtype.newbyteorder(">")).view("u1")
        block = big.reshape(rows, -1, block.itemsize).swapaxes(1, 2).reshape(rows, -1).copy()
        block[:, bands:] = block[:, bands:] - block[:, :-bands]
    return block.astype(block.dtype.newbyteorder(order)).tobytes()


def _page(values, order, compression=8, predictor=1, tile=0, planar=False):
    """Give the tags and the packed blocks of one image."""
    values = np.atleast_3d(values)
    rows, columns, bands = values.shape
    high, wide = (tile, tile) if tile else (7, columns)
    if tile:
        values = np.pad(values, [(0, -rows % tile), (0, -columns % tile), (0, 0)])
    pack = {8: zlib.compress, 5: _lzw}.get(compression, bytes)
    blocks = [
        pack(_block_bytes(plane[top : top + high, left : left + wide].copy(), order, predictor))
        for plane in (np.dsplit(values, bands) if planar else [values])
        for top in range(0, rows, high)
        for left in range(0, columns, wide)
    ]
    kind = values.dtype.kind
    tags = {
        256: [columns], 257: [rows], 258: [1 if kind == "b" else 8 * values.itemsize] * bands,
        259: [compression], 262: [1], 277: [bands], 284: [2 if planar else 1], 317: [predictor],
        339: [{"i": 2, "f": 3, "c": 6}.get(kind, 1)] * bands,
    }  # fmt: skip
    return tags | ({322: [tile], 323: [tile]} if tile else {278: [high]}), blocks


def _entry(tag, values, order):
    if isinstance(values, str):
        return 2, len(values.encode()) + 1, values.encode() + b"\0"
    kind, letter = (4, "I") if tag in (254, 273, 279, 324, 325) else (3, "H")
    if any(isinstance(value, float) for value in values):
        kind, letter = 12, "d"
    return kind, len(values), struct.pack(order + letter * len(values), *values)


def tiff(values, corner, keys=UTM_KEYS, tags=(), more=(), order="<", big=False, **layout):
    """The bytes of a GeoTIFF. ``more`` has further images, each with its kind of subfile."""
    left, top, step = corner
    place = {33550: [step, step, 0.0], 33922: [0.0, 0.0, 0.0, left, top, 0.0]}
    first, blocks = _page(values, order, **layout)
    pages = [(first | place | _key_tags(keys) | dict(tags), blocks)]
    for kind, image in more:
        other, blocks = _page(image, order)
        pages.append((other | {254: [kind]}, blocks))
    pointer, counter = (order + "Q", order + "Q") if big else (order + "I", order + "H")
    width = struct.calcsize(pointer)
    data = bytearray(b"II" if order == "<" else b"MM")
    data += struct.pack(order + "HHH", 43, 8, 0) if big else struct.pack(order + "H", 42)
    link = len(data)
    data += bytes(width)
    for page, blocks in pages:
        sizes = list(map(len, blocks))
        starts = (len(data) + np.cumsum([0, *sizes[:-1]])).tolist()
        where = {324: starts, 325: sizes} if 322 in page else {273: starts, 279: sizes}
        data += b"".join(blocks)
        entries = []
        for tag, content in sorted((where | page).items()):
            if content:
                kind, count, stored = _entry(tag, content, order)
                if len(stored) > width:
                    data, stored = data + stored, struct.pack(pointer, len(data))
                head = struct.pack(order + "HH", tag, kind) + struct.pack(pointer, count)
                entries.append(head + stored.ljust(width, b"\0"))
        struct.pack_into(pointer, data, link, len(data))
        data += struct.pack(counter, len(entries)) + b"".join(entries)
        link = len(data)
        data += bytes(width)
    return bytes(data)


def write_coverage(path, values, corner, name="dem", unit=None, kind="2d-gridded-coverage"):
    """PNG tiles of 16 cells, each with its own scale and offset, under a level without tiles."""
    left, top, step = corner
    side, tiles = len(values), -(-len(values) // 16)
    extent = left, top - step * side, left + step * side, top
    box, level = "min_x, min_y, max_x, max_y", (tiles, tiles, 16, 16)
    tables = {
        f"gpkg_contents (table_name, data_type, {box})": [(name, kind, *extent)],
        f"gpkg_tile_matrix_set (table_name, srs_id, {box})": [(name, 7, *extent)],
        "gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition)": [
            (7, "epsg", 32651, "")
        ],
        "gpkg_tile_matrix (table_name, zoom_level, matrix_width, matrix_height, tile_width,"
        " tile_height, pixel_x_size, pixel_y_size)": [
            (name, 1, *level, step, step),
            (name, 2, *level, step / 2, step / 2),
        ],
        "gpkg_2d_gridded_coverage_ancillary (tile_matrix_set_name, scale, offset, data_null,"
        " uom)": [(name, 0.5, 100, 65535, unit)],
    }
    pictures = tables[f"{name} (id, zoom_level, tile_row, tile_column, tile_data)"] = []
    scales = tables["gpkg_2d_gridded_tile_ancillary (tpudt_name, tpudt_id, scale, offset)"] = []
    padded = (np.pad(values, (0, -side % 16), mode="edge") - 100) / 0.5
    for number, (row, column) in enumerate(np.ndindex(tiles, tiles)):
        part = padded[16 * row : 16 * row + 16, 16 * column : 16 * column + 16]
        scale, offset, png = 0.02 + number / 100, float(np.nanmin(part)), io.BytesIO()
        whole = np.nan_to_num((part - offset) / scale, nan=65535).round().astype("u2")
        Image.fromarray(whole).save(png, "PNG")
        pictures.append((number, 1, row, column, png.getvalue()))
        scales.append((name, number, scale, offset))
    with closing(sqlite3.connect(path)) as database, database:
        for table, rows in tables.items():
            database.execute(f"CREATE TABLE {table}")
            marks = ", ".join("?" * len(rows[0]))
            database.executemany(f"INSERT INTO {table.split()[0]} VALUES ({marks})", rows)
