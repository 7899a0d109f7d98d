import json
import math

import pytest

from core.checks.assessment import assess
from core.formats.scenario_file import dumps, loads
from core.inputs.edits import one_wind, set_cells
from tests.builders import huzhong


def edit(scenario, **cells):
    return set_cells(scenario, "fires", {1: one_wind(cells)})


MEASURED = edit(huzhong(), spread_m_min=2.0)


def test_a_change_of_wind_is_warned_of_also_after_saving():
    (warning,) = assess(loads(dumps(edit(MEASURED, wind_level=5)))).warnings
    assert "measured at 2.0 m/s" in warning
    assert "may now be 8.0 m/min" in warning


def test_scaled_it_follows_the_wind_factor_from_the_first_reading():
    windy = edit(edit(MEASURED, wind_level=3), wind_level=5)
    scale, keep = assess(windy).findings[0].fixes
    scaled = assess(edit(windy, **scale.cells))
    assert scaled.spreads[1].speed == pytest.approx(2 * math.exp(0.1783 * (9.8 - 2)))
    assert (scaled.spreads[1].source, scaled.warnings) == ("scaled", [])
    assert scaled.fingerprint != assess(windy).fingerprint
    kept = assess(edit(windy, **keep.cells))
    assert (kept.spreads[1].speed, kept.spreads[1].source, kept.warnings) == (2, "measured", [])


@pytest.mark.parametrize(
    "cells", [{"wind_level": 1}, {"spread_m_min": 7.0}, {"spread_m_min": None}]
)
def test_the_old_wind_or_a_new_measurement_settles_it(cells):
    settled = edit(edit(MEASURED, wind_level=5), **cells)
    assert assess(settled).warnings == []
    assert json.loads(dumps(settled))["version"] == 1


def test_a_wind_that_is_cleared_first_is_not_forgotten():
    cleared = edit(MEASURED, wind_level=None, wind_speed_ms=None)
    assert len(assess(edit(cleared, wind_speed_ms=9.0)).warnings) == 1


@pytest.mark.parametrize(("temperature", "warnings"), [(24, 0), (35, 1)])
def test_a_much_warmer_day_is_warned_of_too(temperature, warnings):
    assert len(assess(edit(MEASURED, temperature_c=temperature)).warnings) == warnings
