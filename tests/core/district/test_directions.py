"""A driver who has only the slip's lines, and the roads as they lie on the ground."""

import itertools
import math
import random
import re

import pytest

from core.dispatch.refreshing import refresh_routes
from core.district.projections import shift_in_china_m
from core.district.routed import conditions_of
from core.district.tracing import trace
from core.district.turn_words import steps_of
from core.inputs.routing import Spot
from tests.maps import at, road, scenario_at

STANDING = {"primary": 3, "tertiary": 3, "unclassified": 2, "track": 1}
ANGLES = {"sharp left": -150, "left": -82, "bear left": -32, "straight on": 0}
ANGLES |= {word.replace("left", "right"): -angle for word, angle in ANGLES.items()}
COMPASS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"]


def heading(start, end):
    return math.degrees(math.atan2(end[0] - start[0], end[1] - start[1]))


def bend(old, new):
    return (new - old + 180) % 360 - 180


def tangle(rng):
    """Straight roads between scattered junctions, with names and classes at random."""
    side = range(6)
    spots = {
        (x, y): (x + rng.uniform(-0.4, 0.4), y + rng.uniform(-0.4, 0.4)) for x in side for y in side
    }
    spots[0, 0] = 0, 0
    exits = {}
    for (x, y), (dx, dy) in itertools.product(spots, [(1, 0), (0, 1), (1, 1)]):
        if (x + dx, y + dy) in spots and (dx != dy or rng.random() < 0.4):
            tags = rng.choice(list(STANDING)), rng.choice(["", "", "High Road", "Low Road"])
            one, other = spots[x, y], spots[x + dx, y + dy]
            exits.setdefault(one, {})[other] = exits.setdefault(other, {})[one] = tags
    return exits


def ways_of(exits):
    pairs = ((a, b, *tags) for a, own in exits.items() for b, tags in own.items() if a < b)
    return [road(kind, a, b, name=name) for a, b, kind, name in pairs]


def as_told(text, bends):
    """Take the way that a line of the slip names. ``bends`` has the angle of each."""
    words = text.partition(":")[0]
    from_the_left = sorted(bends, key=bends.get)
    if counted := re.search(r"way (\d) of (\d)", words):
        assert int(counted[2]) == len(bends)
        return from_the_left[int(counted[1]) - 1]
    if "of two ways" in words:
        assert len(bends) == 2
        return from_the_left[0 if "the left of" in words else 1]
    return min(bends, key=lambda way: abs(bends[way] - ANGLES[words]))


def drive(exits, trace, habit):
    """Give where the driver is when the slip says that the fire is by the road."""
    first, *steps = steps_of(trace)
    compass = 45 * COMPASS.index(first.text.partition(":")[0].removeprefix("set off "))
    behind = (0, 0)
    here = min(exits[behind], key=lambda way: abs(bend(compass, heading(behind, way))))
    km = math.dist(behind, here)
    while km < trace.pace[-1][0] - 0.05:
        kind, name = exits[behind][here]
        ways = {way: tags for way, tags in exits[here].items() if way != behind}
        bends = {way: bend(heading(behind, here), heading(here, way)) for way in ways}
        if steps and abs(steps[0].km - km) < 0.05:
            onward = as_told(steps.pop(0).text, bends)
        else:
            onward = max(
                ways,
                key=lambda way: habit(
                    min(STANDING[ways[way][0]], STANDING[kind]),
                    bool(name) and ways[way][1] == name,
                    -abs(bends[way]),
                ),
            )
        behind, here, km = here, onward, km + math.dist(here, onward)
    return here


HABITS = {
    "by class": lambda standing, same_name, straight: (standing, same_name, straight),
    "by name": lambda standing, same_name, straight: (same_name, standing, straight),
}


@pytest.mark.parametrize("seed", range(6))
def test_a_driver_who_follows_the_slip_ends_at_the_fire(district, seed):
    exits = tangle(random.Random(seed))
    goals = [spot for spot in exits if spot != (0, 0)]
    scenario = refresh_routes(scenario_at(*goals), district(ways_of(exits)))
    for place, goal in enumerate(goals, 1):
        for habit in HABITS.values():
            assert drive(exits, scenario.trace(0, place), habit) == goal


def slip(district, ways, goal):
    trace = refresh_routes(scenario_at(goal), district(ways)).trace(0, 1)
    return [(round(step.km, 1), step.text) for step in steps_of(trace)]


def test_a_sharp_turn_into_a_tunnel_is_listed_and_a_side_road_passed_is_not(district):
    ways = [
        road("primary", (0, 0), (1, 0), (2, 0), (3, 0), (5, 0), name="Valley Road"),
        road("track", (1, 0), (2, 0.2)),
        road("primary", (2, 0), (2, -1), name="Mill Road"),
        road("primary", (3, 0), (2.95, 0.05), name="Tunnel Road"),
        road("primary", (2.95, 0.05), (2, 1), name="Tunnel Road", tunnel="yes"),
    ]
    assert slip(district, ways, (2, 1)) == [
        (0, "set off east: Valley Road"),
        (3, "sharp left, into the tunnel: Tunnel Road"),
    ]


def test_straight_on_is_said_where_the_road_bends_away(district):
    ways = [
        road("primary", (0, 0), (1, 0), (2, 1), name="Valley Road"),
        road("track", (1, 0), (3, 0)),
    ]
    assert slip(district, ways, (3, 0))[1:] == [(1, "straight on: unnamed track")]
    assert slip(district, ways, (2, 1))[1:] == []


def test_every_one_of_many_turns_is_listed(district):
    stairs = [((n + 1) // 2, n // 2) for n in range(14)]
    ways = [
        road("unclassified", a, b, (2 * b[0] - a[0], 2 * b[1] - a[1] + 0.01))
        for a, b in itertools.pairwise(stairs)
    ]
    assert [text for _km, text in slip(district, ways, stairs[-1])[1:]] == [
        "left: unnamed minor road",
        "right: unnamed minor road",
    ] * 6


def test_a_roundabout_is_one_line_with_its_exit(district):
    west, south, east, north = (0.97, 0), (1, -0.03), (1.03, 0), (1, 0.03)
    ways = [
        road("primary", west, south, east, north, west, junction="roundabout"),
        road("primary", (0, 0), west),
        road("primary", (1, -1), south, oneway="yes"),
        road("primary", east, (2, 0)),
        road("primary", north, (1, 1), name="North Road"),
    ]
    assert slip(district, ways, (1, 1))[1:] == [(1, "roundabout, exit 2 (left): North Road")]


def test_how_far_off_a_chinese_web_map_shows_a_position():
    assert shift_in_china_m(52.0, 123.3) == pytest.approx(556, rel=0.02)  # near Huzhong
    assert shift_in_china_m(*at(0, 0)) is None


def test_on_a_hairpin_bend_only_the_way_that_it_came_is_a_turn_back(district):
    """The road runs east for 1 km, turns round within 12 m, and runs back west."""
    roads = district([road("secondary", (0, 0), (1, 0), (1, 0.012), (0.2, 0.012), (0.2, 1))])
    router = roads.router(conditions_of(scenario_at()))
    just_before = Spot(at(0.991, 0), 90)
    onward, back = (trace(router, just_before, at(*goal)) for goal in ((0.2, 1), (0, 0)))
    assert (onward.turns[0].form, back.turns[0].form) == ("start", "back")
    just_after = Spot(at(0.991, 0.012), 270)
    onward, back = (trace(router, just_after, at(*goal)) for goal in ((0.2, 1), (0, 0)))
    assert (onward.turns[0].form, back.turns[0].form) == ("start", "back")


def test_a_tube_without_a_name_goes_by_its_twin_s(district):
    ways = [
        road("primary", (0, 0), (2, 0), name="Valley Road"),
        road("primary", (2, 0), (4, 0), tunnel="yes", oneway="yes"),
        road(
            "primary", (4, 0), (4, 0.03), (2, 0.03), (2, 0), tunnel="yes", oneway="yes", name="Twin"
        ),
        road("primary", (4, 0), (6, 0), name="Valley Road"),
    ]
    assert "Twin" in slip(district, ways, (6, 0))[1][1]
