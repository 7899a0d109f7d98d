"""The weather through the day. The expected figures are worked by hand from docs/model.md."""

import math
from datetime import datetime

import numpy as np
import pytest

from core.fire.fbp import estimated_ffmc, ffmc_after
from core.fire.forecast import Hourly, Reading, ThreeNumbers, faded
from core.fire.sun import USUAL_SUN, sun_on


def test_three_numbers_make_a_day():
    air = ThreeNumbers(30, 20, 5, 0.0, USUAL_SUN).at(
        np.array([6, 6.25, 7, 9, 13.5, 14.75, 24, 38.75])
    )
    coldest = 30 - (0.22 * 28 - 0.16 * 20 + 17)
    at_sunset = math.sin(math.pi / 2 * 12 / 8.75)
    shares = [0, math.sin(math.pi / 2 * 3 / 8.75), 1, at_sunset * math.exp(-1.9 * 6 / 12), 1]
    expected = [coldest + (30 - coldest) * share for share in shares]
    assert air.temperature_c[[0, 3, 5, 6, 7]] == pytest.approx(expected)
    assert air.humidity_percent[[1, 5]] == pytest.approx([20 * 42.43 / 12.31, 20], rel=2e-3)
    assert air.wind_ms[[2, 4]] == pytest.approx([2, 5])


@pytest.mark.parametrize(
    ("day", "position", "expected"),
    [
        ("2026-06-21T12:00+01:00", (51.5, 0), (4.72, 13.03, 21.35)),  # as almanacs give London's
        ("2026-03-20T12:00+08:00", (0, 120), (6.07, 12.12, 18.18)),
        ("2026-06-21T12:00+01:00", (78, 15), (1.03, 12.03, 23.03)),
    ],
)
def test_the_sun(day, position, expected):
    assert sun_on(datetime.fromisoformat(day), *position) == pytest.approx(expected, abs=0.06)


def table(*temperatures, step=1):
    return Hourly(tuple(Reading(step * n, own, None, None) for n, own in enumerate(temperatures)))


def test_a_table_runs_straight_and_then_repeats_or_holds():
    times = np.array([-1, 3, 27, 51, 45])
    assert table(10, 22, step=6).at(times).temperature_c.tolist() == [10, 16, 22, 22, 22]
    assert table(10, 22, 30, 20, 10, step=6).at(times).temperature_c.tolist() == [
        10,
        16,
        16,
        16,
        15,
    ]
    assert table(*range(24)).at(np.array([23.5, 24, 30])).temperature_c.tolist() == [11.5, 0, 6]


def test_a_reading_fades_into_the_forecast():
    air = faded(table(10, 22, step=6), Reading(0, 14, 40, None), np.array([0, 3, 60]))
    assert air.temperature_c == pytest.approx([14, 16 + 4 / math.e, 22])
    assert (air.humidity_percent.tolist(), np.isnan(air.wind_ms).all()) == ([40] * 3, True)


def test_fine_fuel_lags_the_air():
    # At 85 the moisture is 16.30. At 25 °C and 30% it dries to 8.82, with k = 0.0957 at 18 km/h.
    moisture = 8.82 + (16.30 - 8.82) * 10**-0.0957
    assert ffmc_after(85, 1, 25, 30, 5) == pytest.approx(
        (14867.2 - 59.5 * moisture) / (147.2 + moisture), abs=0.02
    )
    assert ffmc_after(85, 500, 25, 30, 5) == pytest.approx(estimated_ffmc(25, 30))
    assert ffmc_after(92.5, 5, 25, 30, 5) == pytest.approx(92.5)  # between drying and wetting
    assert 80 < ffmc_after(92, 1, 10, 95, 1) < 92
