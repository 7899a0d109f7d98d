"""A short cut of 4 km, with something on it, beside a way round of 10 km."""

from dataclasses import replace

import pytest

from core.checks.assessment import assess
from core.dispatch.alarms import all_warnings
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.refreshing import refresh_routes
from core.district.obstacles import notices_text
from core.formats.scenario_file import dumps, loads
from tests.builders import decided
from tests.maps import at, road, scenario_at

ROUND = road("unclassified", (0, 0), (0, 3), (4, 3), (4, 0), name="Long way")


def short_cut(**tags):
    first = road("unclassified", (0, 0), (1, 0), name="Short cut")
    rest = road("unclassified", (1, 0), (2, 0), (4, 0), name="Short cut")
    return [first, (rest[0] | tags, rest[1])]


def way_there(district, **settings):
    scenario = refresh_routes(scenario_at((4, 0), **settings), district)
    return round(scenario.routing.km[0][1]), notices_text(scenario.trace(0, 1).notices)


def passing(what, km):
    return 4, f"{what} at {km:.1f} km (Short cut)"


GOES_ROUND, FREE = (10, ""), (4, "")
ALONG = [
    ({"maxweight": "7.5"}, GOES_ROUND),
    ({"maxweight": "7,5 t"}, GOES_ROUND),
    ({"maxweight": "3,500 kg"}, GOES_ROUND),
    ({"maxweight": "13 st"}, GOES_ROUND),
    ({"maxweight": "20000 lbs"}, GOES_ROUND),
    ({"maxweight": "40", "maxweightrating:hgv": "7.5"}, GOES_ROUND),
    ({"maxweight": "12"}, passing("weight limit of 12 t", 1)),
    ({"maxweight": "none"}, FREE),
    ({"maxweightr": "5"}, GOES_ROUND),
    ({"maxweight:forward": "3.5"}, GOES_ROUND),
    ({"maxweight": "3500"}, passing("unclear limit “maxweight=3500”", 1)),
    ({"maxaxleload": "2"}, passing("unclear limit “maxaxleload=2”", 1)),
    (
        {"access:conditional": "no @ winter"},
        passing("unclear limit “access:conditional=no @ winter”", 1),
    ),
    ({"width": "1.5"}, passing("width limit of 1.5 m", 1)),
    ({"width": "wide", "maxspeed": "30"}, FREE),
    ({"maxweight": "light"}, passing("unclear limit “maxweight=light”", 1)),
    ({"maxweight": "2", "emergency": "yes"}, GOES_ROUND),
    ({"maxheight": "10'6\""}, GOES_ROUND),
    ({"maxheight": "11'"}, passing("height limit of 3.4 m", 1)),
    ({"maxheight:physical": "3 m"}, GOES_ROUND),
    ({"maxheight": "default"}, FREE),
    ({"maxwidth": "2.2"}, passing("width limit of 2.2 m", 1)),
    ({"impassable": "yes"}, GOES_ROUND),
    ({"status": "impassable"}, GOES_ROUND),
    ({"highway": "construction", "construction": "primary"}, GOES_ROUND),
    ({"highway": "proposed"}, GOES_ROUND),
    ({"construction": "yes"}, GOES_ROUND),
    ({"construction": "minor"}, FREE),
    ({"winter_road": "yes"}, GOES_ROUND),
    ({"route": "ferry"}, GOES_ROUND),
    ({"oneway": "reversible"}, passing("reversible road", 1)),
    ({"ford": "yes"}, passing("ford", 1)),
    ({"hgv": "no"}, passing("private or restricted road", 1)),
    ({"vehicle": "forestry; delivery"}, passing("private or restricted road", 1)),
    ({"access": "no", "motor_vehicle": "yes"}, FREE),
    ({"access": "no", "emergency": "designated"}, FREE),
    ({"access": "destination"}, FREE),
]
AT_A_POINT = [
    ({"barrier": "bollard"}, GOES_ROUND),
    ({"barrier": "stile"}, GOES_ROUND),
    ({"barrier": "boulders"}, GOES_ROUND),
    ({"barrier": "debris", "emergency": "yes"}, GOES_ROUND),
    ({"barrier": "height_restrictor", "maxheight": "2.1"}, GOES_ROUND),
    ({"barrier": "bollard", "bollard": "removable"}, passing("gate", 2)),
    ({"barrier": "bollard", "emergency": "yes"}, passing("gate", 2)),
    ({"barrier": "lift_gate", "access": "private"}, passing("gate", 2)),
    ({"highway": "ford"}, passing("ford", 2)),
    ({"barrier": "height_restrictor"}, passing("unclear limit “height restrictor”", 2)),
    ({"barrier": "cattle_grid"}, FREE),
    ({"barrier": "kerb", "kerb": "lowered"}, FREE),
]


@pytest.mark.parametrize(("tags", "expected"), ALONG, ids=str)
def test_what_lies_along_a_road(district, tags, expected):
    assert way_there(district([ROUND, *short_cut(**tags)])) == expected


@pytest.mark.parametrize(("tags", "expected"), AT_A_POINT, ids=str)
def test_what_stands_at_a_point(district, tags, expected):
    assert way_there(district([ROUND, *short_cut()], points={at(2, 0): tags})) == expected


def test_a_path_that_is_open_to_emergency_vehicles_is_a_road(district):
    assert way_there(district([ROUND, *short_cut(highway="footway", emergency="yes")])) == FREE


@pytest.mark.parametrize(
    ("tags", "setting"),
    [
        ({"maxweight": "7.5"}, {"vehicle_tonnes": 7.5}),
        ({"maxheight": "3"}, {"vehicle_height_m": 2.8}),
        ({"ice_road": "yes"}, {"winter_roads": True}),
    ],
)
def test_the_station_says_what_its_engines_can_pass(district, tags, setting):
    roads = district([ROUND, *short_cut(**tags)])
    usual = decided(refresh_routes(scenario_at((4, 0)), roads), 4)
    other = refresh_routes(replace(usual, **setting), roads)
    assert [round(own.routing.km[0][1]) for own in (usual, other)] == [10, 4]
    assert assess(other).fingerprint != usual.decision.fingerprint
    assert loads(dumps(other)) == other


def test_with_no_other_way_the_place_is_cut_off_and_the_obstacles_are_named(district):
    roads = district(short_cut(maxweight="2"), points={at(2, 0): {"barrier": "debris"}})
    (error,) = assess(refresh_routes(scenario_at((4, 0)), roads)).errors
    assert str(error).endswith(
        "cut off: no open road leads here from “Station”. In the way: weight limit of 2 t at "
        "1.0 km (Short cut), barrier “debris” at 2.0 km (Short cut)."
    )


def test_a_crew_walks_round_a_barrier_just_before_its_fire_but_no_engine_does(district):
    roads = district(short_cut(), points={at(2, 0): {"barrier": "block"}})
    routing = refresh_routes(scenario_at((2.2, 0), (3, 0)), roads).routing
    assert routing.km[0][1:] == (pytest.approx(2, abs=0.01), None)
    assert routing.sites[1].off_road_m == pytest.approx(200, abs=1)
    north, east = at(2.1, 0)
    behind = scenario_at((0.5, 0), station_latitude=north, station_longitude=east)
    assert refresh_routes(behind, roads).routing.km[0][1] is None


def test_the_sheet_names_each_obstacle_with_its_kilometre(district):
    roads = district(
        short_cut(access="private", maxweight="40"), points={at(2, 0): {"ford": "yes"}}
    )
    scenario = refresh_routes(decided(refresh_routes(scenario_at((4, 0)), roads), 4), roads)
    assert (
        "On the way from Station to 1. F1: private or restricted road at 1.0 km (Short cut), "
        "ford at 2.0 km (Short cut)."
    ) in all_warnings(dispatch_sheet(assess(scenario)))
