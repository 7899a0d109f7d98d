import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from core import Station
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
