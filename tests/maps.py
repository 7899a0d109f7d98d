"""Small maps of our own making, in the formats that a district is read from."""

import json
import sqlite3
import struct
import zlib
from contextlib import closing
from dataclasses import replace
from xml.sax.saxutils import quoteattr

import numpy as np
import pyproj
import pytest
import shapefile

from core import Fire, Scenario
from core.checks.assessment import assess
from core.day.placing import with_new_fire, with_place_at
from core.dispatch.refreshing import refresh_routes
from core.district.closures import closure_at
from core.inputs.edits import with_engine_count

KM = 1 / 111.132, 1 / 78.847
"""In degrees of latitude and longitude, at 45° north."""


def at(east, north):
    """A position so many kilometres from 45° N, 9° E."""
    return 45 + north * KM[0], 9 + east * KM[1]


def road(kind, *points, **tags):
    return {"highway": kind, **tags}, [at(*point) for point in points]


LOOP = [
    road("primary", (0, 0), (5, 0), (10, 0), (11, 0), name="Valley Road"),
    road("tertiary", (10, 0), (10, 3), name="Hill Road", oneway="yes"),
    road("track", (10, 3), (0, 3), (0, 0)),
]


def scenario_at(*points, **changes):
    """A station at the origin, and fires at these points."""
    fires = (
        Fire(name=f"F{n}", spread_m_min=2.0, latitude=at(*point)[0], longitude=at(*point)[1])
        for n, point in enumerate(points, 1)
    )
    scenario = Scenario(
        fires=tuple(fires),
        station_latitude=45.0,
        station_longitude=9.0,
        departure="2026-05-01T10:00+08:00",
    )
    return replace(with_engine_count(scenario, 8), **changes)


def tag_lines(tags):
    return [f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items()]


def osm(ways, villages=None, points=None):
    """``points`` has the tags of any points on the ways."""
    nodes = {point: n for n, point in enumerate({p: 0 for _tags, way in ways for p in way}, 1)}
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    for (north, east), n in nodes.items():
        tags = "".join(tag_lines((points or {}).get((north, east), {})))
        lines.append(f'<node id="{n}" lat="{north:.7f}" lon="{east:.7f}">{tags}</node>')
    for n, (name, (north, east)) in enumerate((villages or {}).items(), len(nodes) + 1):
        tags = f'<tag k="place" v="village"/><tag k="name" v="{name}"/>'
        lines.append(f'<node id="{n}" lat="{north}" lon="{east}">{tags}</node>')
    for n, (tags, way) in enumerate(ways, 1):
        parts = [f'<nd ref="{nodes[point]}"/>' for point in way]
        parts += tag_lines(tags)
        lines.append(f'<way id="{n}">{"".join(parts)}</way>')
    return "\n".join([*lines, "</osm>"])


def geojson(ways):
    features = [
        {
            "type": "Feature",
            "properties": tags,
            "geometry": {"type": "LineString", "coordinates": [p[::-1] for p in way]},
        }
        for tags, way in ways
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False)


def kml(ways):
    marks = []
    for tags, way in ways:
        data = "".join(f'<Data name="{k}"><value>{v}</value></Data>' for k, v in tags.items())
        points = " ".join(f"{east},{north},0" for north, east in way)
        line = f"<LineString><coordinates>{points}</coordinates></LineString>"
        marks.append(f"<Placemark><ExtendedData>{data}</ExtendedData>{line}</Placemark>")
    return f"<kml><Document>{''.join(marks)}</Document></kml>"


def gpx(ways):
    tracks = ("".join(f'<trkpt lat="{n}" lon="{e}"/>' for n, e in way) for _tags, way in ways)
    return f"<gpx>{''.join(f'<trk><trkseg>{track}</trkseg></trk>' for track in tracks)}</gpx>"


KEYS = ("highway", "name", "oneway", "access")


def in_utm(way):
    convert = pyproj.Transformer.from_crs(4326, 32632).transform
    return [convert(*point) for point in way]


def write_shapefile(path, ways, encoding="utf-8"):
    with shapefile.Writer(path, encoding=encoding) as writer:
        for key in KEYS:
            writer.field(key)
        for tags, way in ways:
            writer.line([in_utm(way)])
            writer.record(*(tags.get(key, "") for key in KEYS))
    path.with_suffix(".prj").write_text(pyproj.CRS(32632).to_wkt("WKT1_ESRI"))


def write_geopackage(path, ways):
    """As big-endian multi-lines with heights, which is the least usual way."""
    with closing(sqlite3.connect(path)) as database, database:
        database.executescript(
            "CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id,"
            " definition); INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'EPSG', 32632, '');"
            "CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name,"
            " srs_id); INSERT INTO gpkg_geometry_columns VALUES ('a', 'geom', 'GEOMETRY', 7);"
            f"CREATE TABLE a (geom, {', '.join(KEYS)})"
        )
        for tags, way in ways:
            data = b"GP\0\0" + struct.pack(">iBIIBII", 7, 0, 1005, 1, 0, 1002, len(way))
            data += b"".join(struct.pack(">3d", x, y, 500) for x, y in in_utm(way))
            database.execute("INSERT INTO a VALUES (?, ?, ?, ?, ?)", [data, *map(tags.get, KEYS)])


def write_mbtiles(path, tiles):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("CREATE TABLE metadata (name, value)")
        database.execute("CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)")
        database.executemany("INSERT INTO tiles VALUES (?, ?, ?, ?)", tiles)


def geotiff(path, values, left, top, step, code=4326, order="<"):
    """One deflated strip, written without the library that reads it."""
    strip = zlib.compress(values.astype(values.dtype.newbyteorder(order)).tobytes())
    geographic = code == 4326
    keys = [1, 1, 0, 2, 1024, 0, 1, 1 + geographic, 2048 if geographic else 3072, 0, 1, code]
    tags = {
        256: ("I", [values.shape[1]]), 257: ("I", [values.shape[0]]),
        258: ("H", [8 * values.itemsize]), 259: ("H", [8]), 262: ("H", [1]), 273: ("I", [8]),
        278: ("I", [values.shape[0]]), 279: ("I", [len(strip)]),
        339: ("H", ["uif".index(values.dtype.kind) + 1]),
        33550: ("d", [step, step, 0]), 33922: ("d", [0, 0, 0, left, top, 0]), 34735: ("H", keys),
    }  # fmt: skip
    body, entries = strip + bytes(len(strip) % 2), b""
    for tag, (kind, numbers) in tags.items():
        data = struct.pack(order + kind * len(numbers), *numbers)
        if len(data) > 4:
            body, data = body + data, struct.pack(order + "I", 8 + len(body))
        entries += struct.pack(
            order + "HHI4s", tag, {"H": 3, "I": 4, "d": 12}[kind], len(numbers), data
        )
    head = (b"II" if order == "<" else b"MM") + struct.pack(order + "HI", 42, 8 + len(body))
    path.write_bytes(head + body + struct.pack(order + "H", len(tags)) + entries + bytes(4))


def grid_of_roads(side, rng=None, step_km=0.3):
    """Twice ``side`` squared segments, each between two junctions."""
    rng = rng or np.random.default_rng(1)
    spots = (
        np.mgrid[:side, :side].transpose(1, 2, 0) + rng.uniform(-0.3, 0.3, (side, side, 2))
    ) * step_km
    kinds = ["primary", "tertiary", "unclassified", "track", "track"]
    lines = [*spots.tolist(), *spots.transpose(1, 0, 2).tolist()]
    return [road(kinds[rng.integers(len(kinds))], *line) for line in lines]


def minutes(scenario, start, end):
    return pytest.approx(60 * assess(scenario).roads.hours[start, end], rel=3e-3)


def with_fire_at(scenario, position):
    scenario = with_new_fire(scenario)
    return with_place_at(scenario, len(scenario.fires), position)


def closed(scenario, district, *point):
    closure = closure_at(district, at(*point), 100)
    return refresh_routes(replace(scenario, closed=(*scenario.closed, closure)), district)
