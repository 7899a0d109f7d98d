"""Which lines of a file are roads. Each has a short cut of 4 km beside a way round of 10 km."""

import json
import math
import sqlite3
import struct
import zipfile
from contextlib import closing
from pathlib import PurePosixPath, PureWindowsPath

import numpy as np
import pytest

from core import InputError
from core.dispatch.refreshing import refresh_routes
from core.formats.district.district_file import open_district
from core.formats.district.geopackage import address_of
from core.formats.district.preparing import amend, prepare
from core.formats.district.road_tags import Subject, subject_of
from core.formats.district.wkb import lines_in
from tests import maps
from tests.builders import ROOT
from tests.maps import at, road, scenario_at

HOME = [at(0, 0)]
ROUND = road("unclassified", (0, 0), (0, 3), (4, 3), (4, 0))
CUT = road("unclassified", (0, 0), (2, 0), (4, 0))


def bare(way, **tags):
    return tags, way[1]


@pytest.fixture
def files(tmp_path):
    def write(contents):
        for name, text in contents.items():
            (tmp_path / name).write_text(text, "utf-8")
        return [tmp_path / name for name in contents]

    return write


def km(data, *point):
    routing = refresh_routes(scenario_at(point or (4, 0)), open_district(data)).routing
    return routing.km[0][1] and round(routing.km[0][1], 1)


def classes(data):
    return [(c.layer, c.word, c.lines, c.used, c.verdict) for c in open_district(data).classes]


@pytest.mark.parametrize(
    ("tags", "verdict"),
    [
        ({"piste:type": "nordic"}, "no road"),
        ({"other_tags": '"railway"=>"rail","gauge"=>"1435"'}, "no road"),
        ({"waterway": "stream", "type": "primary"}, "no road"),
        ({"name": "Old ditch"}, "no class"),
        ({"highway": "goat_walk"}, "unknown class"),
        ({"道路等级": "人行小路"}, "path"),
        ({"highway": "service", "area": "yes"}, "no lines"),
    ],
    ids=str,
)
def test_beside_classed_roads_a_line_needs_evidence(files, tags, verdict):
    data = prepare(files({"lines.geojson": maps.geojson([ROUND, bare(CUT, **tags)])}), HOME)
    assert (km(data), classes(data)[1][2:]) == (10, (1, False, verdict))


@pytest.mark.parametrize(
    ("subject", "names"),
    [
        (
            Subject.ROADS,
            "roads forest_ways tracks ForestRoads2020 gis_osm_roads_free_1 林区道路 河北公路",
        ),
        (
            Subject.OTHER_THINGS,
            "railroads railway_tracks waterways 铁路 河道 输电线路 ski_trails 县界",
        ),
        (Subject.BOTH, "roads_and_trails"),
        (Subject.UNSAID, "lines export layer1 runways"),
    ],
)
def test_what_a_layer_is_named_for(subject, names):
    assert {subject_of(name) for name in names.split()} == {subject}


def test_a_file_without_classes_is_roads_unless_its_name_says_otherwise(files):
    doubts, plain = [], maps.geojson([bare(CUT, type="3")])
    assert km(prepare(files({"export.geojson": plain}), HOME, doubts=doubts)) == 4
    assert doubts == [
        "export.geojson: Used: 1 of “3” (of no known class, and taken as minor roads)."
    ]
    both = files({"a.osm": maps.osm([ROUND]), "rivers.geojson": plain})
    assert km(prepare(both, HOME, doubts=doubts)) == 10
    assert doubts[1:] == ["rivers.geojson: Left out: 1 of “3” (no road)."]


def test_the_folders_of_a_kml_are_its_layers(files):
    def folder(name, way):
        return f"<Folder><name>{name}</name>{maps.kml([bare(way)])[15:-17]}</Folder>"

    text = f"<kml><Document>{folder('Roads', ROUND)}{folder('Plots', CUT)}</Document></kml>"
    data = prepare(files({"survey.kml": text}), HOME)
    assert classes(data) == [
        ("Roads", "", 1, True, "unclassed"),
        ("Plots", "", 1, False, "unknown layer"),
    ]


def test_every_layer_of_an_archive_is_used_or_counted(tmp_path):
    for name, way in (("tracks", ROUND), ("railroads", CUT), ("cuttings", CUT)):
        maps.write_shapefile(tmp_path / f"{name}.shp", [bare(way)])
    with maps.shapefile.Writer(tmp_path / "wells.shp") as writer:
        writer.field("name")
        for _well in range(3):
            writer.point(9, 45)
            writer.record("")
    parts = sorted(tmp_path.iterdir())
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for part in parts:
            archive.write(part, part.name)
        archive.writestr("more.gpkg", b"")
    doubts = []
    data = prepare([tmp_path / "all.zip"], HOME, doubts=doubts)
    assert km(data) == 10
    assert {(c.file, c.lines, c.verdict) for c in open_district(data).classes} == {
        ("all.zip/tracks.shp", 1, "unclassed"),
        ("all.zip/railroads.shp", 1, "no road"),
        ("all.zip/cuttings.shp", 1, "unknown layer"),
        ("all.zip/wells.shp", 3, "no lines"),
    }
    assert "more.gpkg: It was left out. Unpack it, and add it." in doubts


def test_a_class_is_switched_on_and_off_without_its_file(files):
    (path,) = files({"a.osm": maps.osm([ROUND, bare(CUT, highway="bridleway")])})
    first = prepare([path], HOME)
    path.unlink()
    switched = amend(first, HOME, switching=[1])
    assert [km(data) for data in (first, switched)] == [10, 4]
    assert open_district(switched).classes[1].reason == "switched on by you"
    points, _line = open_district(first).lines_of(1)
    assert points == pytest.approx(np.array(CUT[1]), abs=1e-6)
    again = open_district(amend(switched, HOME, switching=[1]))
    assert again.identity == open_district(first).identity != open_district(switched).identity
    assert "No line is used" in open_district(amend(first, HOME, switching=[0])).warning


def test_a_file_is_added_without_the_others_and_replaces_its_namesake(files, tmp_path):
    slope = np.tile(np.arange(40, dtype="f4") * 30, (40, 1)) + 500
    maps.geotiff(tmp_path / "h.tif", slope, 503_000, 4_983_500, 30, 32632)
    first = prepare([*files({"a.osm": maps.osm([ROUND])}), tmp_path / "h.tif"], HOME)
    for path in tmp_path.iterdir():
        path.unlink()
    added = amend(first, HOME, adding=files({"own.gpx": maps.gpx([road("", (0, 0), (4, 0))])}))
    district = open_district(added)
    fast = scenario_at((4, 0), track_kmh=60.0)
    routing = refresh_routes(fast, district).routing
    assert (round(routing.km[0][1]), routing.sites[1].slope.here) == (4, pytest.approx(45, abs=0.1))
    assert [line.partition(":")[0] for line in district.report if ":" in line] == [
        "a.osm",
        "own.gpx",
        "h.tif",
    ]
    replaced = amend(added, HOME, adding=files({"own.gpx": maps.gpx([road("", (0, 0), (1, 0))])}))
    assert round(refresh_routes(fast, open_district(replaced)).routing.km[0][1]) == 10


def test_a_district_of_2_0_says_what_it_lacks_and_can_be_added_to(files):
    old = (ROOT / "tests/samples/district-1.firedistrict").read_bytes()
    added = amend(old, HOME, adding=files({"own.gpx": maps.gpx([road("", (5, 0), (5, -2))])}))
    before, after = open_district(old), open_district(added)
    assert "Load its files again to find its obstacles" in before.warning
    assert (after.warning, len(after.heights), after.zooms) == (
        before.warning,
        len(before.heights),
        before.zooms,
    )
    assert (km(old, 10, 2), km(added, 10, 2), km(added, 5, -2)) == (12, 12, 7)


def edited(text, old, new):
    assert old in text
    return text.replace(old, new)


BASE = maps.osm([ROUND, CUT], points={at(2, 0): {"barrier": "debris"}})
OPEN = maps.osm([ROUND, CUT])
CORRECTIONS = {
    "a way is deleted": (OPEN, edited(OPEN, '<way id="2"', '<way id="2" action="delete"'), 10),
    "a limit is added": (
        OPEN,
        edited(OPEN, '<way id="2">', '<way id="2" action="modify"><tag k="maxweight" v="5"/>'),
        10,
    ),
    "a landslide is cleared": (
        BASE,
        edited(OPEN, '<node id="5"', '<node id="5" action="modify"'),
        4,
    ),
    "a change file deletes": (OPEN, '<osmChange><delete><way id="2"/></delete></osmChange>', 10),
    "only a tag is changed": (
        OPEN,
        '<osmChange><modify><way id="2"><nd ref="1"/><nd ref="4"/><tag k="highway" v="path"/>'
        "</way></modify></osmChange>",
        10,
    ),
}


@pytest.mark.parametrize("name", CORRECTIONS)
@pytest.mark.parametrize("step", [1, -1])
def test_the_stations_corrections_replace_the_extract_in_either_order(files, name, step):
    base, correction, expected = CORRECTIONS[name]
    data = prepare(files({"base.osm": base, "ours.osm": correction})[::step], HOME)
    assert km(data) == expected
    assert open_district(data).network.metres.sum() <= 14_020  # and nothing is there twice


@pytest.mark.parametrize("with_geometry", [False, True])
def test_overpass_json(files, with_geometry):
    points = [{"lat": north, "lon": east} for north, east in CUT[1]]
    way = {"type": "way", "id": 7, "nodes": [1, 2, 3], "tags": CUT[0]}
    nodes = [{"type": "node", "id": n, **point} for n, point in enumerate(points, 1)]
    elements = [way | {"geometry": points}] if with_geometry else [way, *nodes]
    assert km(prepare(files({"export.json": json.dumps({"elements": elements})}), HOME)) == 4
    stopped = json.dumps({"elements": elements, "remark": "runtime error: Query timed out"})
    with pytest.raises(InputError, match="Overpass stopped"):
        prepare(files({"export.json": stopped}), HOME)


def test_a_barrier_in_a_file_of_points_stops_a_road_in_another(files):
    point = {"type": "Point", "coordinates": at(2, 0)[::-1]}
    marks = {"type": "Feature", "properties": {"barrier": "block"}, "geometry": point}
    assert km(prepare(files({"a.osm": OPEN, "marks.geojson": json.dumps(marks)}), HOME)) == 10


def recording(*points):
    """Each is kilometres east, with the minute or None."""
    parts = []
    for east, minute in points:
        time = (
            ""
            if minute is None
            else f"<time>2026-05-01T{8 + minute // 60:02}:{minute % 60:02}:00Z</time>"
        )
        parts.append('<trkpt lat="{}" lon="{}">{}</trkpt>'.format(*at(east, 0), time))
    return f"<gpx><trk><trkseg>{''.join(parts)}</trkseg></trk></gpx>"


@pytest.mark.parametrize(
    ("points", "is_a_road"),
    [
        ([(0, 0), (0.4, 1), (0.8, 2), (3.2, 40), (3.6, 41), (4, 42)], False),
        ([(0, 0), (0.4, 1), (0.8, 2), (3.6, 3), (4, 4)], False),
        ([(east, None) for east in (0, 0.05, 0.1, 0.15, 3.9, 3.95, 4)], False),
        ([(0, 0), (1, 2), (1.01, 50), (2, 52), (3, 54), (4, 56)], True),
        ([(east, None) for east in (0, 1, 3, 4)], True),
    ],
    ids=["switched off", "too fast", "a leap with no times", "a rest", "sparse throughout"],
)
def test_a_gap_in_a_recording_is_no_road(files, points, is_a_road):
    data = prepare(files({"a.osm": maps.osm([ROUND]), "own.gpx": recording(*points)}), HOME)
    routing = refresh_routes(scenario_at((4, 0), track_kmh=60.0), open_district(data)).routing
    assert round(routing.km[0][1]) == (4 if is_a_road else 10)
    assert any(own.verdict == "gap" for own in open_district(data).classes) != is_a_road


@pytest.mark.parametrize(
    ("tags", "end", "expected"),
    [
        ({}, 2, 2),
        ({"tunnel": "yes"}, 2, None),
        ({"bridge": "yes"}, 2, None),
        ({"bridge": "yes"}, 0, 2),
    ],
)
def test_a_loose_end_joins_a_bridge_or_a_tunnel_only_at_its_end(files, tags, end, expected):
    ways = [road("track", (-5, 0), (0.997, 0)), road("primary", (1, -1), (1, end), **tags)]
    district = open_district(prepare(files({"a.geojson": maps.geojson(ways)}), HOME))
    assert district.network.connected.all() == bool(expected)


def test_an_arc_is_drawn_along_its_circle():
    arc = struct.pack("<BII6d", 1, 8, 3, 0, 0, 100, 100, 200, 0)
    line = struct.pack("<BII4d", 1, 2, 2, 200, 0, 250, 0)
    point = struct.pack("<BI2d", 1, 1, 5, 5)
    curve = struct.pack("<BII", 1, 9, 2) + arc + line
    _point, points = lines_in(struct.pack("<BII", 1, 7, 2) + point + curve, 0)
    assert np.hypot(*np.diff(points, axis=0).T).sum() == pytest.approx(100 * math.pi + 50, rel=1e-3)
    assert points[:, 1].max() == 100


def test_pending_edits_are_read_and_the_files_are_left_as_they_are(tmp_path):
    maps.write_geopackage(path := tmp_path / "a.gpkg", [ROUND, CUT])
    with closing(sqlite3.connect(path)) as editor:
        editor.execute("PRAGMA journal_mode = WAL")
        editor.execute("DELETE FROM a WHERE rowid = 2")
        editor.commit()
        before = {file: file.read_bytes() for file in (path, tmp_path / "a.gpkg-wal")}
        assert km(prepare([path], HOME)) == 10
        assert before == {file: file.read_bytes() for file in before}


@pytest.mark.parametrize(
    ("path", "address"),
    [
        (PureWindowsPath(r"\\office\maps\roads #1.gpkg"), "file:////office/maps/roads%20%231.gpkg"),
        (PureWindowsPath(r"C:\maps\a?.gpkg"), "file:///C:/maps/a%3F.gpkg"),
        (PurePosixPath("/maps/路.gpkg"), "file:///maps/%E8%B7%AF.gpkg"),
    ],
)
def test_sqlite_gets_an_address_without_a_host(path, address):
    assert address_of(path) == address


def test_a_sound_file_of_another_kind_is_not_called_damaged(files):
    with pytest.raises(InputError, match="not GeoJSON"):
        prepare(files({"a.json": '{"type": "Topology", "arcs": []}'}), HOME)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("tags", [{"maxweight": "7.5"}, {"oneway": "-1"}])
def test_a_second_drawing_of_a_road_does_not_lift_its_limit(files, tags, step):
    survey = road("unclassified", (0, 0.001), (1.3, -0.002), (4, 0.001), (4, -1))
    paths = files(
        {"a.osm": maps.osm([ROUND, (CUT[0] | tags, CUT[1])]), "b.geojson": maps.geojson([survey])}
    )
    doubts = []
    data = prepare(paths[::step], HOME, doubts=doubts)
    assert (km(data), km(data, 4, -1)) == (10, 11)
    assert doubts[-1].startswith("b.geojson: 4.0 km of it are roads that another file has too.")


def test_a_road_that_only_crosses_another_is_no_second_drawing(files):
    over = road("track", (0, 1), (1.997, 1), (2, 0.003), (2, -0.003), (2, -1))
    paths = files({"a.osm": maps.osm([ROUND, CUT]), "b.geojson": maps.geojson([over])})
    assert km(prepare(paths, HOME), 2, -1) == 5


@pytest.mark.parametrize(("north", "expected"), [(0, 10), (0.003, 10), (0.02, 4)])
def test_a_barrier_that_is_marked_by_hand_need_not_be_on_a_vertex(files, north, expected):
    point = "<Point><coordinates>{1},{0}</coordinates></Point>".format(*at(1.3, north))
    data = '<ExtendedData><Data name="barrier"><value>block</value></Data></ExtendedData>'
    marks = f"<kml><Placemark>{data}{point}</Placemark></kml>"
    assert km(prepare(files({"a.osm": OPEN, "marks.kml": marks}), HOME)) == expected
