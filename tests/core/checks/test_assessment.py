import math
from dataclasses import replace

import pytest

from core import InputError, NoPlanError, Scenario, solve
from core.checks.assessment import assess
from core.inputs.edits import set_between
from tests.builders import fleet, huzhong, mixed_fleet, with_fire


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"distance_km": None}, "Distance: needed"),
        ({"distance_km": -1}, "Distance: -1 is outside the range 0 to 20000 km"),
        ({"distance_km": math.inf}, "Distance: inf is outside"),
        ({"temperature_c": math.nan}, "Temperature: nan is outside"),
        ({"temperature_c": "warm"}, "Temperature: “warm” is not a number"),
        ({"temperature_c": -30}, "enter a measured spread speed"),
        ({"wind_level": 13}, "Wind level: 13 is outside"),
        ({"wind_level": 2.5}, "not a whole number"),
        ({"wind_level": None, "wind_speed_ms": None}, "a wind speed or level is needed"),
        ({"fuel": "peat"}, "Fuel: “peat” is not one of"),
        ({"spread_m_min": 0}, "Measured spread: 0 is outside"),
        ({"priority": 0}, "Priority: 0 is outside"),
        ({"max_engines": 1}, "the limit of 1 is below the 2 that this fire needs"),
        ({"min_engines": 5, "max_engines": 4}, "below the 5"),
        ({"set_aside": "maybe"}, "neither yes nor no"),
    ],
)
def test_an_error_names_fire_column_and_cause(changes, words):
    with pytest.raises(InputError, match=r"Fire 2 “No\. 311 line, Huxi”") as error:
        solve(with_fire(huzhong(), 1, **changes))
    assert words in str(error.value)


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (Scenario(), "no fires"),
        (huzhong(road_speed_kmh=0), "Road speed"),
        (huzhong(rate_m_min=None), "Usual rate: a value is needed"),
        (huzhong(departure="2010-06-29 10:40"), "UTC offset"),
        (replace(huzhong(), engines=fleet([2.5]) * 2), "row 1 has the same name"),
        (huzhong(relay=True, between_km=()), "between “1231 highland, Hubin” and “No. 311 line"),
        (set_between(huzhong(relay=True), [(1, 2, -4.0)]), "-4 is outside"),
    ],
)
def test_other_errors(scenario, words):
    with pytest.raises(InputError, match=words):
        solve(scenario)


@pytest.mark.parametrize(
    ("changes", "warns"),
    [
        ({"wind_level": 4}, True),
        ({"wind_level": 3}, False),
        ({"slope_deg": -42.5}, True),
        ({"slope_deg": -42.4}, False),
        ({"latitude": 50}, True),
    ],
)
def test_warnings_do_not_stop_planning(changes, warns):
    assessment = assess(with_fire(huzhong(), 0, **changes))
    assert assessment.problem
    assert len(assessment.warnings) == warns


@pytest.mark.parametrize(
    ("spread", "rate", "fewest"), [(2.5, 2.5, 3), (0.15, 0.1, 4), (1.05, 0.7, 4), (2.4999, 2.5, 2)]
)
def test_matching_the_fire_is_not_enough(spread, rate, fewest):
    assert assess(with_fire(huzhong(rate_m_min=rate), 0, spread_m_min=spread)).fewest[0] == fewest


def test_coordinates_fill_gaps_only():
    scenario = huzhong(station_latitude=52, station_longitude=123, road_factor=1.5)
    scenario = with_fire(scenario, 0, latitude=53, longitude=123, distance_km=None)
    assessment = assess(with_fire(scenario, 1, latitude=51, longitude=123))
    assert assessment.roads.km[0, 1] == pytest.approx(
        111.195 * 1.5, rel=1e-5
    )  # a degree of latitude
    assert (assessment.roads.km[0, 2], assessment.roads.km[1, 2]) == (56, 20)
    assert assessment.roads.estimated.sum() == 2
    assert "shorter than the straight line" in assessment.warnings[0]
    assert "estimated" in assessment.warnings[1]


def test_a_fire_that_is_set_aside_needs_no_data():
    scenario = with_fire(
        huzhong(engines=23), 3, set_aside=True, temperature_c=None, distance_km=None
    )
    assert solve(scenario)[0].allocation == (5, 2, 3, 6, 4, 3)


@pytest.mark.parametrize(
    ("scenario", "missing", "words"),
    [
        (huzhong(engines=28), 1, "29 needed, 28 available, 1 missing"),
        (huzhong(engines=0), 29, "29 missing"),
        (
            huzhong(engines=4, relay=True),
            2,
            "“No. 59 line, Hubin” outruns the whole fleet: it needs 6, so request 2",
        ),
        # A convoy of 6 may not serve a fire capped at 2, which then needs its own.
        (with_fire(huzhong(engines=7, relay=True), 1, max_engines=2), 1, "8 needed"),
        (replace(huzhong("spread"), engines=mixed_fleet()[:22]), 1, "2.5 m/min each"),
    ],
)
def test_a_shortage_says_how_many_are_missing(scenario, missing, words):
    with pytest.raises(NoPlanError, match=words) as error:
        solve(scenario)
    assert error.value.missing == missing
