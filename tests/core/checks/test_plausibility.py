"""The second net: values that can be read, but are hardly meant."""

from dataclasses import replace

import pytest

from core import Fire, Scenario
from core.checks.assessment import assess
from core.checks.findings import with_quick_fixes
from core.inputs.edits import set_between, set_cells
from tests.builders import fleet, huzhong, with_fire


def located(station, *points):
    fires = (
        Fire(name=f"F{n}", latitude=y, longitude=x, spread_m_min=2)
        for n, (y, x) in enumerate(points)
    )
    return Scenario(fires=tuple(fires), station_latitude=station[0], station_longitude=station[1])


def with_mends(scenario):
    return [finding for finding in assess(scenario).findings if finding.fixes]


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (with_fire(huzhong(), 0, distance_km=2600), "a drive of 48 hours"),
        (set_between(huzhong(relay=True), [(1, 2, 900.0)]), "a drive of 17 hours"),
        (with_fire(huzhong(), 0, temperature_c=59), "59 °C is unusually high"),
        (with_fire(huzhong(), 0, spread_m_min=600), "600 m/min is unusually high"),
        (with_fire(huzhong(), 0, spread_m_min=0.02), "unusually low"),
        (with_fire(huzhong(), 0, wind_level=None, wind_speed_ms=25), "unusually fast"),
        (replace(huzhong(), engines=fleet([1000, 2.5])), "Rate: 1000 m/min is unusually high"),
        (huzhong(rate_m_min=60), "Usual rate: 60 m/min is unusually high"),
        (with_fire(huzhong(), 0, latitude=0, longitude=0), "Atlantic"),
    ],
)
def test_one_warning_and_the_run_may_go_on(scenario, words):
    assessment = assess(scenario)
    (warning,) = assessment.warnings
    assert words in warning
    assert assessment.problem


@pytest.mark.parametrize("slip", [(44.1, 121.2), (-44.1, -121.2), (-44.1, 121.2), (-121.2, 44.1)])
@pytest.mark.parametrize("station", [(44, -121), (None, None)])
def test_a_lost_sign_or_a_swap_is_offered_its_mend(slip, station):
    scenario = located(station, slip, (44.2, -121.3), (43.9, -120.9))
    fire = with_quick_fixes(scenario, with_mends(scenario), 0).fires[0]
    assert (fire.latitude, fire.longitude) == (44.1, -121.2)


def test_when_every_fire_is_far_away_the_station_may_be_what_is_wrong():
    scenario = located((23.2, 38.1), (38.2, 23.1), (38.1, 23.3))
    after = with_quick_fixes(scenario, with_mends(scenario), 1)
    assert (after.station_latitude, after.station_longitude, after.fires) == (
        38.1,
        23.2,
        scenario.fires,
    )


def test_ranks_become_weights_and_the_warning_goes():
    ranked = set_cells(huzhong(), "fires", {row: {"priority": row + 1} for row in range(3)})
    assert len(assess(ranked).warnings) == 1
    weighted = with_quick_fixes(ranked, with_mends(ranked), 0)
    assert [fire.priority for fire in weighted.fires[:3]] == [6, 4, 2]
    assert assess(weighted).warnings == []


def test_repeated_warnings_become_one_and_every_cell_is_still_marked():
    hot = assess(
        set_cells(huzhong(), "fires", {row: {"temperature_c": 50 + row} for row in range(7)})
    )
    (warning,) = hot.warnings
    assert "“7. No. 6 line, Mt. Bishuitiayang”, Temperature: unusually high" in warning
    assert len(hot.by_cell) == 7
