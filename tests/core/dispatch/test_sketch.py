import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from core import Fire, Station
from core.checks.assessment import assess
from core.dispatch.sketch import projected, sketch
from tests.builders import with_fire
from tests.days import two_fires


def apart(points):
    return [math.dist(one, other) for one, other in itertools.combinations(points, 2)]


def triangle(**changes):
    return with_fire(two_fires(between_km=((), (50.0,)), **changes), 0, distance_km=40.0)


def test_distances_that_fit_a_plane_are_drawn_true():
    drawn = sketch(assess(with_fire(triangle(), 1, distance_km=30.0)))
    assert apart(drawn.points) == pytest.approx([40, 30, 50], abs=0.01)
    assert (drawn.points[0].tolist(), drawn.geographic) == ([0, 0], False)


def test_without_distances_between_them_the_fires_stand_in_a_ring():
    points = sketch(assess(two_fires(between_km=()))).points
    assert points == pytest.approx(np.array([[0, 0], [0, -54], [0, 27]]))


def test_the_distance_between_stations_is_taken_midway_between_its_bounds():
    # By North it is 20 to 60 km, and by South 23 to 77 km.
    scenario = replace(triangle(), stations=(Station(name="Hill"),), station_km=((20.0, 50.0),))
    points = sketch(assess(scenario)).points
    assert math.dist(points[0], points[3]) == pytest.approx(41.5, abs=3)


def test_bearings_and_distances_from_the_centre_are_true():
    places = np.array([[61.0, 10.0], [0.0, 100.0], [60.0, 190.0]])
    points = projected(places, np.array([60.0, 10.0]))
    degree = 111.195
    assert points == pytest.approx(degree * np.array([[0, 1], [90, 0], [0, 60]]), abs=0.1)
    # Baghdad to Osaka: 7,871 km, setting out at 60.16°.
    east, north = projected(np.array([[35.0, 135.0]]), np.array([35.0, 45.0]))[0]
    assert math.degrees(math.atan2(east, north)) == pytest.approx(60.16, abs=0.01)


def test_a_bearing_allows_for_the_meridians_drawing_together():
    # At 60° N, a place 60° to the east lies √3/4 earth radii east and √3/8 north of the centre.
    east, north = projected(np.array([[60.0, 70.0]]), np.array([60.0, 10.0]))[0]
    assert east / north == pytest.approx(2)


def laid_out(places):
    """Sketch fires at these points from their distances alone. The station is at the origin."""
    fires = (
        Fire(name=f"F{n}", distance_km=math.hypot(*place), spread_m_min=1.0)
        for n, place in enumerate(places)
    )
    between = (tuple(math.dist(a, b) for b in places[:n]) for n, a in enumerate(places))
    return sketch(assess(two_fires(fires=tuple(fires), between_km=tuple(between)))).points


def test_fires_all_around_the_station_are_drawn_true():
    places = [(30, 0), (20, 20), (0, 40), (-10, 10), (-30, 0), (-20, -30), (0, -20), (10, -10)]
    assert apart(laid_out(places)) == pytest.approx(apart([(0, 0), *places]), abs=0.01)


def test_too_many_fires_to_fit_stand_in_a_ring():
    points = laid_out([(n, 0) for n in range(1, 61)])
    assert points[15::15] == pytest.approx(np.array([[15, 0], [0, -30], [-45, 0], [0, 60]]))
