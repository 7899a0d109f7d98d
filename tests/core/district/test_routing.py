import itertools
import math
import random
from dataclasses import replace

import numpy as np
import pytest

from core import Engine, Fire, InputError, Scenario, Settings, Station, solve
from core.checks.assessment import assess
from core.day.day import Day
from core.day.placing import with_place_at
from core.dispatch.decision import current_plan
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.refreshing import refresh_routes
from core.district.coordinates import position_text, read_position
from core.district.projections import to_wgs84
from core.formats.district.district_file import open_district
from core.formats.district.preparing import amend
from core.formats.scenario_file import dumps, loads
from core.inputs.edits import remove_rows, with_engine_count
from core.model.plan import first_violation
from tests.builders import ROOT, decided, with_fire
from tests.maps import LOOP, at, closed, geotiff, minutes, road, scenario_at

SPEEDS = {"primary": 60, "tertiary": 40, "track": 15}


@pytest.mark.parametrize("seed", range(8))
def test_routes_equal_floyd_and_warshalls(district, seed):
    rng, points = random.Random(seed), list(itertools.product(range(4), repeat=2))
    best, ways = np.where(np.eye(16), 0.0, np.inf), []
    for (a, one), (b, other) in itertools.combinations(enumerate(points), 2):
        if math.dist(one, other) == 1:
            kind = rng.choice(list(SPEEDS))
            way = (
                "no"
                if 0 in (one[0] + other[0], one[1] + other[1]) or one[0] == other[0]
                else rng.choice(["yes", "-1"])
            )
            ways.append(road(kind, one, other, oneway=way))
            best[a, b], best[b, a] = (
                60 / SPEEDS[kind] if way != barred else np.inf for barred in ("-1", "yes")
            )
    for via in range(16):
        best = np.minimum(best, best[:, [via]] + best[via])
    roads, scenario = district(ways), scenario_at()
    for count in (9, 10, 16):  # places are added one at a time, and several at once
        scenario = refresh_routes(
            replace(scenario, fires=scenario_at(*points[1:count]).fires), roads
        )
    assert np.array(scenario.routing.minutes) == pytest.approx(best, rel=3e-3, abs=0.01)


def test_the_quickest_way_with_the_walk_in_and_a_one_way_street(district):
    scenario = refresh_routes(scenario_at((10, 0.5), (4, -0.1)), district(LOOP))
    # The valley road is 10 km at 60, and then 500 m along a one-way road at 40.
    assert minutes(scenario, 0, 1) == 10 + 0.75
    # Back, the one-way road leads on for 2.5 km, and 13 km of track follow at 15.
    assert minutes(scenario, 1, 0) == 3.75 + 52
    assert minutes(scenario, 0, 2) == 4 + 2
    assert assess(scenario).roads.km[0, 1] == pytest.approx(10.5, rel=3e-3)
    _setting_off, turn = scenario.trace(0, 1).turns
    assert (turn.km, turn.degrees, turn.name) == (pytest.approx(10, abs=0.02), -90, "Hill Road")


def test_what_is_typed_wins(district):
    scenario = refresh_routes(scenario_at((10, 0)), district(LOOP))
    assert minutes(with_fire(scenario, 0, distance_km=27.0), 0, 1) == 30
    assert minutes(with_fire(scenario, 0, distance_km=27.0, drive_min=44.0), 0, 1) == 44
    bare = with_engine_count(Scenario(fires=(Fire(name="A", spread_m_min=2, drive_min=60),)), 4)
    assert (assess(bare).warnings, solve(bare)[-1].last_out_h) == ([], pytest.approx(80 / 60))


def test_a_closure_is_a_point_and_never_falls_back_to_the_straight_line(district):
    roads = district(LOOP)
    scenario = decided(refresh_routes(scenario_at((4, 0), (6, 0)), roads), 6)
    shut = closed(scenario, roads, 5, 0)
    assert current_plan(assess(shut)) is None
    assert minutes(shut, 0, 1) == 4
    assert "cut off" in str(assess(shut).errors[0])
    assert np.isnan(assess(shut).roads.km[0, 2])
    assert current_plan(assess(refresh_routes(replace(shut, closed=()), roads)))


def test_places_off_the_map_far_from_roads_and_beside_islands(district):
    ways = [*LOOP, road("primary", (4, 1.4), (6, 1.4)), road("footway", (5, 0), (5, 1.4))]
    assessment = assess(refresh_routes(scenario_at((5, 1.4), (40, 0)), district(ways)))
    assert "far from any road: 1400 m, which is 28 min on foot" in assessment.warnings[0]
    assert "“2. F2” is off the map" in str(assessment.errors[0])


@pytest.mark.parametrize("kind", [{}, {"relay": True}, {"regroup": True}])
def test_no_plan_crosses_a_closed_bridge(district, kind):
    roads, scenario = (
        district([road("primary", (0, 0), (20, 0))]),
        scenario_at((3, 0), (17, 0), (15, 0)),
    )
    engines = tuple(Engine(call_sign=f"E{n}", station="East" * (n > 4)) for n in range(9))
    east = Station(name="East", latitude=at(20, 0)[0], longitude=at(20, 0)[1])
    scenario = closed(replace(scenario, stations=(east,), engines=engines, **kind), roads, 10, 0)
    front = solve(scenario, Settings(generations=10))
    assert front.engines[-1] == 9
    for plan in front:
        assert not first_violation(plan)
        assert all((c.route == (0,)) == (max(c.engines) <= 4) for c in plan.convoys)
    with pytest.raises(InputError, match="roads that are open"):
        solve(with_fire(scenario, 1, spread_m_min=5.5), Settings(generations=10))


@pytest.mark.parametrize("seed", range(4))
def test_relays_heed_drives_that_differ_on_the_way_back(district, seed):
    points = random.Random(seed).sample([(3, 0), (9, 0), (10, 1), (10, 2.5), (6, 3), (0, 2)], 4)
    scenario = refresh_routes(
        with_engine_count(scenario_at(*points, relay=True), 2), district(LOOP)
    )
    hours, totals = assess(scenario).roads.hours, []
    for order in itertools.permutations(range(1, 5)):
        time, total = -0.5, 0.0
        for start, end in itertools.pairwise((0, *order)):
            time = 3 * (time + 0.5 + hours[start, end])  # two engines take twice as long again
            total += time
        totals.append(total)
    assert solve(scenario).hours.tolist() == pytest.approx([min(totals)])


def test_a_saved_scenario_needs_no_district(district):
    roads = district(LOOP)
    scenario = refresh_routes(
        decided(refresh_routes(scenario_at((10, 2), (4, 0), relay=True), roads), 2), roads
    )
    sheet = dispatch_sheet(assess(again := loads(dumps(scenario))))
    assert again == scenario
    assert all(visit.trace for visit in sheet.visits)
    assert minutes(remove_rows(again, "fires", [0]), 0, 1) == 4
    assert "is estimated" in assess(with_place_at(again, 1, at(9, 1))).warnings[0]


def test_the_frozen_samples_open():
    data = (ROOT / "tests/samples/format-2-map.firedispatch").read_bytes()
    scenario = loads(data)
    assert (dumps(scenario), dispatch_sheet(assess(scenario)).plan_id) == (data, "W8H-WAU")
    roads = open_district((ROOT / "tests/samples/district-1.firedistrict").read_bytes())
    again = refresh_routes(replace(scenario, routing=None), roads).routing
    assert (again.minutes, again.sites) == (scenario.routing.minutes, scenario.routing.sites)
    for old, new in ((b'"closed": [', b'"closed": [7,'), (b"10.0", b"-10.0"), (b"false]", b"0]")):
        with pytest.raises(InputError, match="damaged"):
            loads(data.replace(old, new))


def test_the_frozen_samples_with_obstacles_open():
    data = (ROOT / "tests/samples/format-3-map.firedispatch").read_bytes()
    scenario = loads(data)
    assert dumps(scenario) == data
    assert [notice.obstacle.kind for notice in scenario.trace(0, 1).notices] == ["ford"]
    assert Day.of(scenario).scenario.engines[0].spot
    stored = (ROOT / "tests/samples/district-2.firedistrict").read_bytes()
    for data in (stored, amend(stored, [at(0, 0)])):
        roads = open_district(data)
        again = refresh_routes(scenario_at((10, 2), vehicle_tonnes=20.0), roads).routing
        assert (again.km[0][1], again.sites[1].barred_by[0].obstacle.limit) == (None, 15)


@pytest.mark.parametrize(("dtype", "order"), [("i2", "<"), ("i2", ">"), ("f4", "<"), ("f4", ">")])
def test_the_slope_of_a_plane_is_offered_and_never_replaces_a_typed_one(
    district, tmp_path, dtype, order
):
    """It rises 9 m a cell eastwards and 12 northwards, on cells of 30 m: one in two."""
    rows, columns = np.mgrid[:100, :100]
    ground = (2000 + 9 * columns - 12 * rows).astype(dtype)
    ground[:, 66] = -32768
    geotiff(tmp_path / "dem.tif", ground, 500_000, 4_984_500, 30, 32632, order)
    scenario = scenario_at((1, 0), (2, 0), (2.5, 0))
    fires = (
        replace(f, spread_m_min=None, fuel="meadow", temperature_c=20, wind_level=1)
        for f in scenario.fires
    )
    scenario = with_fire(replace(scenario, fires=tuple(fires)), 2, slope_deg=3.0)
    assessment = assess(scenario := refresh_routes(scenario, district(LOOP, tmp_path / "dem.tif")))
    assert scenario.estimated_slope(0) == pytest.approx(
        [math.degrees(math.atan(0.5))] * 3, abs=0.02
    )
    assert (
        assessment.spreads[0].speed
        == assess(with_fire(scenario, 0, slope_deg=27.0)).spreads[0].speed
    )
    assert "the heights have a void here" in str(assessment.errors[-1])
    assert scenario.estimated_slope(2) is None


def test_a_slope_on_the_seam_between_srtm_tiles(district, tmp_path):
    for name, first in (("N44E009.hgt", 1200), ("N45E009.hgt", 0)):
        rows = np.clip(3000 + 20 * (np.arange(1201) + first - 1200), 0, 6000)
        (tmp_path / name).write_bytes(np.repeat(rows, 1201).astype(">i2").tobytes())
    scenario = refresh_routes(scenario_at((5, 0)), district(LOOP, *tmp_path.glob("*.hgt")))
    expected = math.degrees(math.atan(20 / (111_132 / 1200)))
    assert scenario.estimated_slope(0) == pytest.approx([expected] * 3, abs=0.01)


@pytest.mark.parametrize("form", ["degrees", "UTM", "MGRS"])
@pytest.mark.parametrize(
    "position", [(52.04, 123.6), (-33.9, 151.2), (36.1, -115.2), (-8.5, -70.3)]
)
def test_a_printed_position_reads_back(form, position):
    spot = read_position(position_text(*position, form))
    assert to_wgs84([(spot.x, spot.y)], spot.system)[0][0] == pytest.approx(
        position[::-1], abs=2e-5
    )
