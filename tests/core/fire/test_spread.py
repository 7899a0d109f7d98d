import math

import pytest

from core.checks.assessment import assess
from core.fire import paper
from tests.builders import EXPECTED, huzhong, with_fire


def first_spread(**changes):
    return assess(with_fire(huzhong(), 0, **changes)).spreads[0]


def test_table_iv_follows_from_tables_ii_and_iii():
    assessment = assess(huzhong())
    speeds = [s.speed for s in assessment.spreads]
    assert [round(v, 2) for v in speeds] == [5.16, 2.20, 2.55, 6.98, 6.56, 4.83, 3.40]
    assert speeds == pytest.approx(EXPECTED["spread_m_min"], abs=1e-6)
    assert list(assessment.fewest) == EXPECTED["min_engines"]


@pytest.mark.parametrize(
    ("slope", "factor"),
    [
        (0, 1),
        (2.49, 1),
        (2.5, 1.2),
        (-2.5, 0.9),
        (7.5, 1.6),
        (-12.5, 0.63),
        (22, 2.9),
        (23, 4.1),
        (32, 6.2),
        (37, 10.1),
        (42, 17.5),
        (60, 17.5),
        (-8, 0.83),
        (-18, 0.46),
        (-23, 0.32),
        (-28, 0.21),
        (-33, 0.13),
        (-80, 0.07),
    ],
)
def test_slopes_round_half_away_from_zero(slope, factor):
    assert paper.slope_factor(slope) == factor


@pytest.mark.parametrize(
    ("level", "speed", "w", "v"),
    [
        (4, None, 4, 7.4),
        (0, None, 0, 0),
        (None, 5.0, 3, 5.0),
        (None, 0.9, 0, 0.9),
        (None, 40, 12, 40),
        (2, 5.0, 2, 5.0),
    ],
)
def test_wind_level_and_speed_complete_each_other(level, speed, w, v):
    expected = (0.053 * 25 + 0.048 * w + 0.275) * 1.6 * math.exp(0.1783 * v)
    assert first_spread(wind_level=level, wind_speed_ms=speed).speed == pytest.approx(expected)


def test_fuel_scales_and_a_measurement_replaces_the_formula():
    assert first_spread(fuel="coniferous forest").speed == pytest.approx(0.4 * 5.155975)
    assert first_spread(spread_m_min=9, temperature_c=-40).speed == 9


@pytest.mark.parametrize("changes", [{}, {"wind_level": None}, {"spread_m_min": 5}])
@pytest.mark.parametrize("limit", [5.3, 6.1, 6.2, 9, 40])
def test_the_wind_margin_is_the_least_wind_that_reaches_the_limit(changes, limit):
    fire = first_spread(**changes)
    extra = fire.wind_to_reach(limit)
    assert fire.under(extra - 1e-6) < limit <= fire.under(extra + 1e-6)


def test_wind_cannot_fall_below_calm():
    assert first_spread().under(-10) == first_spread(wind_speed_ms=0).speed
