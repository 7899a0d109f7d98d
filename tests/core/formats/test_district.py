import gzip
import io
import zipfile

import numpy as np
import osmium
import pytest
from PIL import Image

from core import InputError
from core.dispatch.refreshing import refresh_routes
from core.district.mercator import to_mercator
from core.formats.district import sources
from core.formats.district.district_file import open_district
from core.formats.district.preparing import prepare
from tests import maps
from tests.maps import LOOP, at, road, scenario_at

WAYS = [
    *LOOP,
    road("footway", (0, 0), (10, 3)),
    road("primary_link", (11, 0), (12, 0), name="林场路"),
]


def write(folder, name, ways=WAYS):
    path, suffix = folder / name, name.partition(".")[2]
    if suffix in ("osm", "geojson", "kml", "gpx"):
        path.write_text(getattr(maps, suffix)(ways), "utf-8")
    elif suffix == "osm.gz":
        path.write_bytes(gzip.compress(maps.osm(ways).encode()))
    elif suffix == "osm.pbf":
        with osmium.SimpleWriter(folder / "plain.osm.pbf") as writer:
            for item in osmium.FileProcessor(write(folder, "plain.osm", ways)):
                writer.add(item)
        (folder / "plain.osm.pbf").rename(path)
    elif suffix == "shp":
        maps.write_shapefile(path, ways, "gbk")
    elif suffix == "gpkg":
        maps.write_geopackage(path, ways)
    else:
        write(folder, "roads.shp", ways)
        with zipfile.ZipFile(path, "w") as archive:
            for part in folder.glob("roads.*"):
                archive.write(part, f"layers/{part.name}")
    return path


def opened(*paths, **options):
    return open_district(prepare(paths, [at(0, 0)], **options))


def drive(district, *point):
    routing = refresh_routes(scenario_at(point), district).routing
    return pytest.approx([routing.minutes[0][1], routing.minutes[1][0]], rel=4e-3)


FORMATS = pytest.mark.parametrize(
    "suffix", ["osm", "osm.gz", "osm.pbf", "shp", "zip", "gpkg", "geojson", "kml"]
)


@FORMATS
def test_every_format_gives_the_same_roads(tmp_path, suffix):
    district = opened(write(tmp_path, f"道路 #1.{suffix}"))
    assert drive(district, 10, 2) == [10 + 3, 1.5 + 52]
    assert "林场路" in district.network.names
    assert "Roads taken: 4. Left out: 1." in district.report[0]
    assert district.report[1].startswith("In all, 28 km of roads, of which 100% are connected")


@FORMATS
@pytest.mark.parametrize("share", [0, 0.05, 0.5, 0.9])
def test_a_file_that_is_cut_off_is_refused_by_name(tmp_path, suffix, share):
    path = write(tmp_path, f"cut.{suffix}")
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    with pytest.raises(InputError, match=r"cut.*damaged"):
        opened(path)


def test_a_track_joins_at_its_ends_and_a_bridge_does_not(tmp_path):
    track = write(tmp_path, "own.gpx", [road("", (3, 0.02), (3, -2))])
    surveyed = [
        road("track", (6, 0.004), (6, 1)),
        road("track", (7, 0.008), (7, 1)),
        road("primary", (8, -2), (8, 2)),
    ]
    district = opened(write(tmp_path, "a.osm"), track, write(tmp_path, "b.geojson", surveyed))
    assert drive(district, 3, -2) == [3 + 4 * 2.04] * 2
    assert drive(district, 6, 1) == [6 + 4] * 2
    assert district.network.metres[~district.network.connected].round(-2).tolist() == [1000, 4000]


def test_in_a_well_joined_file_a_gap_is_no_shortcut(tmp_path):
    ways = [road("track", (n / 10, 0), ((n + 1) / 10, 0)) for n in range(120)]
    ways.append(road("primary", (12, 0), (12, 1), (1, 1), (1, 0.003)))
    assert drive(opened(write(tmp_path, "a.geojson", ways)), 1, 1) == [48 + 12] * 2


def test_a_province_is_cut_to_the_radius(tmp_path):
    ways = [road("primary", *((n, 0) for n in range(60))), road("track", (50, 0), (50, 5))]
    district = opened(write(tmp_path, "a.osm.pbf", ways), radius_km=20.5)
    assert "Beyond the radius: 1." in district.report[0]
    assert district.network.metres.sum() == pytest.approx(21_000, rel=1e-3)


def test_backgrounds_land_in_their_place(tmp_path):
    picture = np.full((200, 200), 40, np.uint8)
    picture[:, 100:] = 220
    maps.geotiff(tmp_path / "photo.tif", picture, 500_000, 4_987_000, 30, 32632)
    district = opened(write(tmp_path, "a.osm"), tmp_path / "photo.tif")
    for zoom in district.zooms[-3:]:
        for east, grey in ((2.7, 40), (3.3, 220)):
            x, y = (to_mercator(np.array(at(east, 1))) * 2**zoom * 256).astype(int).tolist()
            tile = Image.open(io.BytesIO(district.tile(zoom, x // 256, y // 256))).convert("L")
            assert tile.getpixel((x % 256, y % 256)) == pytest.approx(grey, abs=10)
    maps.write_mbtiles(
        tmp_path / "t.mbtiles", [(1, 1, 1, b"\x89PNG north"), (1, 0, 0, b"\x89PNG far")]
    )
    district = opened(tmp_path / "a.osm", tmp_path / "t.mbtiles")
    assert (district.tile(1, 1, 0), district.tile(1, 0, 1)) == (b"\x89PNG north", None)


def test_bad_files_name_their_cause(tmp_path, monkeypatch):
    def refusal(*names):
        with pytest.raises(InputError) as caught:
            opened(*(tmp_path / name for name in names))
        return str(caught.value)

    write(tmp_path, "a.shp").with_suffix(".prj").write_text("Local grid 7")
    assert "a.shp: The coordinate system “Local grid 7” is unknown" in refusal("a.shp")
    (tmp_path / "a.prj").unlink()
    assert ".prj" in refusal("a.shp")
    write(tmp_path, "far.osm", [road("primary", (90, 0), (95, 0))])
    assert "no roads near the station" in refusal("far.osm")
    write(tmp_path, "paths.osm", [road("footway", (0, 0), (1, 0))])
    assert refusal("paths.osm") == (
        "paths.osm: It holds no roads. Left out: 1 of “footway” (not for engines)."
    )
    write(tmp_path, "metres.geojson", [({}, [(5e6, 5e5), (5e6, 6e5)])])
    assert "do not fit its coordinate system" in refusal("metres.geojson")
    maps.write_mbtiles(tmp_path / "v.mbtiles", [(0, 0, 0, gzip.compress(b"tile"))])
    assert "vector tiles" in refusal("v.mbtiles")
    maps.geotiff(tmp_path / "own.tif", np.zeros((4, 4), "f4"), 9, 45, 30, 32767)
    assert "coordinate system" in refusal("own.tif")
    Image.new("F", (4, 4)).save(tmp_path / "plain.tif")
    assert "does not say where it lies" in refusal("plain.tif")
    for name, cause in (("N45E009.hgt", "cut short"), ("heights.hgt", "keep its name")):
        (tmp_path / name).write_bytes(bytes(1000))
        assert cause in refusal(name)
    assert "no such file" in refusal("gone.osm")
    monkeypatch.setitem(sources.LIMITS_MB, "osm", 1)
    (tmp_path / "bomb.osm.gz").write_bytes(gzip.compress(b"<osm>" + b" " * 2_000_000))
    assert "limit of 1 MB" in refusal("bomb.osm.gz")


def test_a_damaged_district_is_refused_or_unchanged(tmp_path):
    data = prepare([write(tmp_path, "a.osm")])
    whole, refused = open_district(data).network.points.tolist(), 0
    for index in range(0, len(data), 7):
        try:
            district = open_district(data[:index] + bytes([data[index] ^ 0x55]) + data[index + 1 :])
        except InputError:
            refused += 1
        else:
            assert district.network.points.tolist() == whole
    assert refused > len(data) / 20
