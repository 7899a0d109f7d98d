"""Files of heights. Unless a test says otherwise, the ground is a plane of 10°, 600 m high."""

import math

import numpy as np
import pyproj
import pytest

from core import InputError
from core.district.heights import slope_at
from core.formats.district import tiff as tiff_module
from core.formats.district.district_file import open_district
from core.formats.district.preparing import prepare
from tests import maps
from tests.geotiffs import FIRE, FOOT, RISE, UTM_KEYS, hillside, metadata, tiff, write_coverage

GROUND, CORNER = hillside()
FLOATS = GROUND.astype("f4")
TEN = pytest.approx(10, abs=0.1)


class Loaded:
    def __init__(self, paths):
        doubts = []
        self.district = open_district(prepare(paths, doubts=doubts))
        self.doubts = " ".join(doubts)

    def slope(self, position=FIRE):
        slope, _void = slope_at(self.district.heights, position)
        return slope.here if slope else None

    def height(self, position=FIRE):
        (grid,) = self.district.heights
        return grid.metres(*grid.frame.cells(np.array([position]))[0].astype(int))


@pytest.fixture
def load(tmp_path):
    def call(*files, name="dem{}.tif"):
        paths = [tmp_path / name.format(number) for number in range(len(files))]
        for path, data in zip(paths, files, strict=True):
            path.write_bytes(data)
        return Loaded(paths)

    return call


def cases(name, table):
    return pytest.mark.parametrize(name, table.values(), ids=table)


ESRI_FEET = (
    "ESRI PE String = " + pyproj.CRS(32651).to_wkt("WKT1_ESRI") + ',VERTCS["NAVD_1988",'
    'VDATUM["North_American_Vertical_Datum_1988"],PARAMETER["Vertical_Shift",0.0],'
    'PARAMETER["Direction",1.0],UNIT["Foot_US",0.3048006096012192]]'
)
UNITS = {
    "vertical unit": (GROUND / 0.3048, {4099: 9002}, {}),
    "Clarke's foot": (GROUND / 0.3047972654, {4099: 9005}, {}),
    "vertical system in feet": (GROUND / 0.3048, {4096: 8228}, {}),
    "vertical system in British feet": (GROUND / 0.3048007491, {4096: 5754}, {}),
    "vertical system in metres": (GROUND, {4096: 5773}, {}),
    "depths": (-GROUND, {4096: 5715}, {}),
    "a datum's code of GeoTIFF 1.0": (GROUND / FOOT, {4096: 5103, 4099: 9003}, {}),
    "only a citation": (GROUND / FOOT, {4096: 32767, 4097: "NAVD88 - Geoid12B (Feet)"}, {}),
    "ArcGIS's description": (GROUND / FOOT, {3073: ESRI_FEET}, {}),
    "centimetres": (GROUND * 100, {}, metadata(unittype="cm")),
    "decimetres": (GROUND * 10, {}, metadata(unittype="Decimeters")),
    "millimetres by code": (GROUND * 1000, {4099: 1025}, {}),
    "Foot_US": (GROUND / FOOT, {}, metadata(unittype="Foot_US")),
    "metres in more words": (GROUND, {}, metadata(unittype="m a.s.l.")),
    "scale and offset in feet": (
        (GROUND / 0.3048 - 5000) * 4, {}, metadata(unittype="ft", scale=0.25, offset=5000)
    ),
    "offset alone": (GROUND - 20_000, {}, metadata(offset="2e4")),
    "the format's own scale": (GROUND * 10, {4096: 5773}, {33550: [30.0, 30.0, 0.1]}),
}  # fmt: skip


@cases("case", UNITS)
def test_heights_come_out_in_metres(load, case):
    values, keys, tags = case
    loaded = load(tiff(values.astype("f4"), CORNER, UTM_KEYS | keys, tags))
    assert (loaded.slope(), loaded.doubts) == (TEN, "")
    assert loaded.height() == pytest.approx(600, abs=0.01)


ASSUMED = {
    "two units": (GROUND / FOOT, {4096: 5703, 4099: 9003}, {}, "two units"),
    "an unknown unit": (GROUND, {}, metadata(unittype="elevation"), "“elevation” is unknown"),
    "a stray scale": (GROUND, {}, {33550: [30.0] * 3}, "scale of 30 was ignored"),
}


@cases("case", ASSUMED)
def test_what_is_assumed_is_said(load, case):
    values, keys, tags, words = case
    loaded = load(tiff(values.astype("f4"), CORNER, UTM_KEYS | keys, tags))
    assert loaded.slope() == TEN
    assert words in loaded.doubts


def test_a_grid_in_feet_has_heights_in_feet_unless_it_says_metres(load):
    position, keys = (39, -121), {1024: 1, 3072: 2226}
    ground, corner = hillside("EPSG:2226", 100.0, position=position)
    assumed = load(tiff(ground / FOOT, corner, keys))
    assert (assumed.slope(position), "taken as feet" in assumed.doubts) == (TEN, True)
    named = load(tiff(ground, corner, keys | {4096: 5703}))
    assert (named.slope(position), named.doubts) == (TEN, "")


def test_the_report_says_that_metres_were_assumed(load):
    assert "taken as metres" in load(tiff(FLOATS, CORNER)).district.report[0]


def test_notes_beside_the_file_count(load, tmp_path):
    system = pyproj.CRS("EPSG:32651+6360").to_wkt().replace('"', "&quot;")
    band = "<NoDataValue>7E+00</NoDataValue><Offset>1000</Offset><Scale>0.5</Scale>"
    (tmp_path / "dem0.tif.aux.xml").write_text(
        f"<PAMDataset><SRS>{system}</SRS>"
        f'<PAMRasterBand band="1">{band}</PAMRasterBand></PAMDataset>'
    )
    values = (GROUND / FOOT - 1000) * 2
    values[0, 0] = 7
    loaded = load(tiff(values, CORNER, {}))
    assert (loaded.slope(), loaded.height()) == (TEN, pytest.approx(600, abs=0.01))
    assert "of which 1 are voids" in loaded.district.report[0]


def grid(method, **more):
    numbers = {int(key[1:]): float(value) for key, value in more.items()}
    return {1024: 1, 2048: 4326, 3072: 32767, 3074: 32767, 3075: method, 3076: 9001} | numbers


KRASOVSKY = {2048: 32767, 2050: 32767, 2056: 32767, 2057: 6378245.0, 2059: 298.3}
SYSTEMS = {
    "tmerc +lon_0=123 +x_0=41500000": grid(1, k3080=123, k3082=41.5e6, k3092=1),
    "tmerc +lon_0=120 +lat_0=40 +k=0.999 +x_0=304800 +units=ft": grid(
        1, k3080=120, k3081=40, k3082=1e6, k3092=0.999
    ) | {3076: 9002},
    "tmerc +lon_0=123 +to_meter=2": grid(1, k3080=123, k3077=2) | {3076: 32767},
    "lcc +lat_1=30 +lat_2=62 +lat_0=10 +lon_0=105 +x_0=7000 +y_0=9000": grid(
        8, k3078=30, k3079=62, k3084=105, k3085=10, k3086=7000, k3087=9000
    ),
    "lcc +lat_1=50 +lat_0=50 +lon_0=120 +k_0=0.999": grid(9, k3080=120, k3081=50, k3092=0.999),
    "laea +lat_0=45 +lon_0=100": grid(10, k3088=100, k3089=45),
    "aea +lat_1=25 +lat_2=47 +lon_0=105 +ellps=krass": grid(11, k3078=25, k3079=47, k3080=105)
    | KRASOVSKY,
    "aeqd +lat_0=50 +lon_0=120": grid(12, k3088=120, k3089=50),
    "eqdc +lat_1=30 +lat_2=60 +lon_0=110": grid(13, k3078=30, k3079=60, k3080=110),
    "merc +lon_0=110 +k=0.997": grid(7, k3080=110, k3092=0.997),
    "merc +lon_0=110 +lat_ts=42": grid(7, k3080=110, k3078=42),
    "stere +lat_0=90 +lat_ts=70 +lon_0=90": grid(15, k3081=70, k3095=90, k3092=1),
    "stere +lat_0=90 +lon_0=90 +k=0.994": grid(15, k3081=90, k3095=90, k3092=0.994),
    "sterea +lat_0=50 +lon_0=120 +k=0.9999": grid(16, k3080=120, k3081=50, k3092=0.9999),
    "cass +lat_0=50 +lon_0=122": grid(18, k3080=122, k3081=50),
    "sinu +R=6371007.181": grid(24, k3088=0, k2057=6371007.181, k2058=6371007.181) | {2048: 32767},
    "omerc +no_uoff +lat_0=50 +lonc=120 +alpha=40 +gamma=35": grid(
        3, k3088=120, k3089=50, k3094=40, k3096=35
    ),
    "utm +zone=51": {1024: 1, 2048: 32767, 2050: 6326, 3072: 32767, 3074: 16051, 3076: 9001},
    "utm +zone=51 +units=us-ft": UTM_KEYS | {3076: 9003},
    "utm +zone=51 +ellps=intl": grid(1, k3080=123, k3082=5e5, k3092=0.9996)
    | {2048: 32767, 2056: 7022},
    "tmerc +lon_0=123 +ellps=krass +towgs84=15.8,-154.4,-82.3": grid(1, k3080=123)
    | KRASOVSKY | {2062: [15.8, -154.4, -82.3]},
    "longlat +ellps=krass": {1024: 2} | KRASOVSKY,
}  # fmt: skip


@pytest.mark.parametrize("words", SYSTEMS)
def test_a_system_is_built_from_the_keys(load, words):
    """The height at the fire shows that the grid is in its place to within a metre or so."""
    datum = "" if "+ellps" in words or "+R=" in words else " +datum=WGS84"
    ground, corner = hillside(f"+proj={words}{datum}", 0.0003 if "longlat" in words else 30.0)
    loaded = load(tiff(ground, corner, SYSTEMS[words] | {4099: 9001}))
    (frame,) = (heights.frame for heights in loaded.district.heights)
    assert frame.cells(np.array([FIRE]))[0] == pytest.approx([20.5, 20.5], abs=0.02)
    assert loaded.slope() == TEN
    if "towgs84" not in words:
        assert ("100 m or more off" in loaded.doubts) == (not datum)


def test_longitudes_that_run_to_360(load):
    ground, (left, top, step) = hillside("EPSG:4326", 0.0003, position=(39, -121))
    assert (
        load(tiff(ground, (left + 360, top, step), {1024: 2, 2048: 4326})).slope((39, -121)) == TEN
    )


WITH_ALPHA = np.dstack([FLOATS, np.full_like(FLOATS, 255)])
LAYOUTS = {
    "64 bits": (GROUND, {}),
    "64 bits, big-endian, predicted": (GROUND, {"order": ">", "predictor": 3}),
    "BigTIFF in tiles": (FLOATS, {"big": True, "tile": 16}),
    "big-endian BigTIFF": (FLOATS, {"big": True, "order": ">"}),
    "LZW in tiles": (FLOATS, {"compression": 5, "predictor": 3, "tile": 16}),
    "not compressed": (FLOATS, {"compression": 1}),
    "differences": (
        (GROUND * 50 - 30_000).round().astype("i2"),
        {"predictor": 2, "order": ">", "tags": metadata(scale=0.02, offset=600)},
    ),
    "unsigned past 32767": ((GROUND * 80).astype("u2"), {"tags": metadata(scale=0.0125)}),
    "alpha, predicted": (WITH_ALPHA, {"predictor": 3, "tags": {338: [2]}}),
    "alpha in its own plane": (WITH_ALPHA, {"planar": True, "tile": 16, "tags": {338: [2]}}),
    "overviews": (FLOATS, {"more": [(1, FLOATS[::2, ::2])]}),
}


@cases("case", LAYOUTS)
def test_every_layout_gives_the_same_ground(load, case):
    loaded = load(tiff(case[0], CORNER, **case[1]))
    assert (loaded.slope(), loaded.doubts) == (TEN, "")
    assert loaded.height() == pytest.approx(600, abs=0.02)


def test_the_band_that_is_described_as_heights_is_taken(load):
    bands = np.dstack([FLOATS / 100, FLOATS])
    loaded = load(tiff(bands, CORNER, tags=metadata(1, description="Elevation")))
    assert (loaded.slope(), "number 2 was taken" in loaded.doubts) == (TEN, True)


def test_only_the_part_near_the_roads_is_read(tmp_path, monkeypatch):
    position = maps.at(5, 1)
    ground, corner = hillside("EPSG:32632", 400.0, 201, position, RISE / 100)
    (tmp_path / "a.osm").write_text(maps.osm(maps.LOOP))
    (tmp_path / "a.tif").write_bytes(tiff(ground, corner, {1024: 1, 3072: 32632}, tile=16))
    monkeypatch.setattr(tiff_module, "MOST_CELLS", 10_000)
    loaded = Loaded([tmp_path / "a.osm", tmp_path / "a.tif"])
    assert loaded.height(position) == pytest.approx(600, abs=0.01)
    with pytest.raises(InputError, match="more cells than the limit"):
        Loaded([tmp_path / "a.tif"])


ROWS, COLUMNS = np.mgrid[:41, :41]
WEST = COLUMNS <= 20
VOIDS = {
    "alpha": (np.dstack([np.where(WEST, GROUND, 7), 255.0 * WEST]), {"tags": {338: [2]}}),
    "mask": (np.where(WEST, GROUND, 7), {"more": [(4, WEST)]}),
    "a mark among heights": (np.where(WEST, GROUND, 255), {"tags": {42113: "255"}}),
    "a mark that is not declared": (np.where(WEST, GROUND, 32767), {}),
    "the lowest float": (np.where(WEST, GROUND, -1.7e308), {"tags": {42113: "-1.#INF"}}),
    "a slanting border": (np.where(ROWS + COLUMNS <= 40, GROUND, 0), {}),
    "a border under an offset": (np.where(WEST, GROUND - 300, 0), {"tags": metadata(offset=300)}),
    "a border beside low ground": (np.where(WEST, (GROUND - 400) / 10, 0), {}),
    "a blurred border": (GROUND * np.clip(21.5 - COLUMNS, 0, 1), {}),
    "a hole of zeros": (np.where(np.hypot(ROWS - 20, COLUMNS - 20) < 5, 0, GROUND), {}),
    "nothing but zeros": (0 * GROUND, {}),
}


@cases("case", VOIDS)
def test_a_void_gives_no_slope_and_yields_to_a_coarser_grid(load, case):
    with_void = tiff(case[0], CORNER, **case[1])
    assert slope_at(load(with_void).district.heights, FIRE) == (None, True)
    assert load(with_void, tiff(*hillside(step=90.0))).slope() == TEN


def test_the_sea_is_no_void(load):
    loaded = load(tiff(np.maximum(GROUND - 590, 0), CORNER))
    assert (loaded.slope(), loaded.slope((51.997, 123.595)), loaded.doubts) == (TEN, 0, "")


def test_ground_that_passes_below_sea_level_is_no_void(load):
    loaded = load(tiff((GROUND - 600).round().astype("i2"), CORNER))
    assert (loaded.slope(), loaded.doubts) == (pytest.approx(10, abs=1), "")  # whole metres


@pytest.mark.parametrize("step", [0.25, 1.0, 2.0, 5.0, 10.0])
def test_a_ditch_and_small_voids_do_not_change_the_slope(load, step):
    side = int(160 / step) | 1
    ground, corner = hillside(step=step, side=side)
    ground[:, side // 2 + 1 : side // 2 + 1 + math.ceil(3 / step)] -= 2
    ground[np.random.default_rng(1).random(ground.shape) < 0.03] = np.nan
    assert load(tiff(ground.astype("f4"), corner)).slope() == pytest.approx(10, abs=0.5)


def test_the_finest_grid_wins_in_any_order_and_any_system(load):
    level = tiff(*hillside("EPSG:4326", 0.001, rise=0), {1024: 2, 2048: 4326})
    fine = tiff(*hillside(step=10.0))
    assert (load(level, fine).slope(), load(fine, level).slope()) == (TEN, TEN)


def test_a_coarse_grid_is_said_to_be_so_and_never_continues_a_fine_one(load):
    loaded = load(tiff(FLOATS[:, :21], CORNER), tiff(*hillside(step=1000.0, rise=0)))
    assert (loaded.slope(), "1,000 m wide" in loaded.doubts) == (0, True)


def test_fine_tiles_continue_each_other(load):
    ground, (left, top, step) = hillside(step=2.0, side=101)
    west = tiff(ground[:, :53], (left, top, step))
    assert load(west, tiff(ground[:, 53:], (left + 106, top, step))).slope() == TEN


def test_a_grid_that_ends_at_the_fire_yields_to_one_alike(load):
    assert load(tiff(FLOATS[:, :21] + 40, CORNER), tiff(FLOATS, CORNER)).slope() == TEN


@pytest.mark.parametrize(
    "name",
    [
        "ASTGTMV003_N52E123_num (1).tif",
        "Copernicus_DSM_10_N52_00_E123_00_HEM.tif",
        "Copernicus_DSM_10_N52_00_E123_00_WBM.tif",
        "ALPSMLC30_N052E123_STK.tif",
        "TDM1_DEM__30_N52E123_AMP.tif",
        "50N120E_20101117_gmted_std075.tif",
        "dem_slope.TIFF",
    ],
)
def test_a_layer_that_is_not_heights_is_left_out(load, name):
    loaded = load(tiff(FLOATS, CORNER), name=name)
    assert (loaded.district.heights, "was left out" in loaded.doubts) == ([], True)


@pytest.mark.parametrize("name", ["Platinum.tif", "slope_creek_dem.tif", "county.tif", "a_DSM.tif"])
def test_other_names_are_heights(load, name):
    assert load(tiff(FLOATS, CORNER), name=name).slope() == TEN


def test_a_layer_is_also_known_by_its_unit_or_doubted_for_its_values(load):
    loaded = load(tiff(FLOATS, CORNER, tags=metadata(unittype="degrees")))
    assert (loaded.district.heights, "not heights" in loaded.doubts) == ([], True)
    assert "from 1 to 12, as a quality" in load(tiff(COLUMNS % 12 + 1, CORNER)).doubts


TURNED = [30.0, 5.0, 0.0, CORNER[0], 5.0, -30.0, 0.0, CORNER[1], *[0.0] * 7, 1.0]
REFUSED = {
    "compression, LERC": tiff(FLOATS, CORNER, compression=34887),
    "compression, WebP": tiff(FLOATS.astype("u1"), CORNER, compression=50001),
    "kind of cell": tiff(GROUND.astype("c8"), CORNER),
    "rotated": tiff(FLOATS, CORNER, tags={33550: [], 33922: [], 34264: TURNED}),
    "control points": tiff(FLOATS, CORNER, tags={33550: []}),
    "names no coordinate system": tiff(FLOATS, CORNER, {}),
    "“Site grid”, is not read": tiff(FLOATS, CORNER, grid(2, k3080=0) | {1026: "Site grid"}),
    "“EPSG:1234”, is not read": tiff(FLOATS, CORNER, {1024: 1, 3072: 1234}),
    "do not fit": tiff(FLOATS, CORNER, {1024: 2, 2048: 4326}),
    "in another unit": tiff(GROUND / FOOT + 7000, CORNER),
    "satellite": tiff(np.dstack([GROUND.astype("u2")] * 4), CORNER),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_sound_file_is_refused_for_its_true_cause(load, cause):
    with pytest.raises(InputError, match=cause) as caught:
        load(REFUSED[cause])
    assert "damaged" not in str(caught.value)


def test_a_file_that_is_cut_short_is_called_so(load):
    data = tiff(FLOATS, CORNER)
    for size in (6, 100, len(data) // 2, len(data) - 5):
        with pytest.raises(InputError, match="damaged or cut short"):
            load(data[:size])


def test_no_changed_byte_gets_past_as_another_error(load):
    ground, corner = hillside(side=5)
    data = tiff(ground.astype("f4"), corner, {1024: 1, 3072: 32651, 4099: 9001})
    refused = 0
    for index in range(4, len(data), 3):
        try:
            load(data[:index] + bytes([data[index] ^ 0x55]) + data[index + 1 :]).slope()
        except InputError:
            refused += 1
    assert refused > len(data) / 10


def test_a_coverage_has_scales_for_its_tiles_a_unit_and_voids(tmp_path):
    ground = GROUND / 0.3048
    ground[3, 3] = np.nan
    write_coverage(tmp_path / "a.gpkg", ground, CORNER, unit="[ft_i]")
    loaded = Loaded([tmp_path / "a.gpkg"])
    assert (loaded.slope(), loaded.slope((52.001, 123.598)), loaded.doubts) == (TEN, TEN, "")
    assert loaded.height() == pytest.approx(600, abs=0.02)
    assert "1,681 cells, of which 1 are voids" in loaded.district.report[0]


@pytest.mark.parametrize(
    ("layer", "words"),
    [({"kind": "tiles"}, "Pictures"), ({"name": "dem_num"}, "quality"), ({"unit": "%"}, "“%”")],
)
def test_other_layers_of_a_geopackage_are_named(tmp_path, layer, words):
    write_coverage(tmp_path / "a.gpkg", GROUND, CORNER, **layer)
    loaded = Loaded([tmp_path / "a.gpkg"])
    assert (loaded.district.heights, words in loaded.doubts) == ([], True)
