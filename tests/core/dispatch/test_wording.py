import math
from dataclasses import replace
from datetime import datetime

import pytest

from core.checks.assessment import assess
from core.dispatch import wording
from tests.builders import heath, huzhong, with_fire
from tests.core.dispatch.sheets import with_engines
from tests.days import two_fires

NOON = datetime.fromisoformat("2026-05-01T12:00+08:00")


@pytest.mark.parametrize(
    ("hours", "full", "brief"),
    [
        (1.51, "13:31", "13:31"),
        (12, "2026-05-02 00:00", "05-02 00:00"),
        (24 * 29, "2026-05-30 12:00", "05-30 12:00"),
        (24 * 31, "2026-06-01 12:00", "2026-06-01 12:00"),
        (2e6, "+2.00e+06 h", "+2.00e+06 h"),
        (math.inf, "never", "never"),
    ],
)
def test_clock_times(hours, full, brief):
    assert wording.clock_text(NOON, hours) == full
    assert wording.clock_text(NOON, hours, brief=True) == brief


@pytest.mark.parametrize(
    ("margin", "text"),
    [(-0.101, "−11%"), (0, "+0.0%"), (0.0999, "+9.9%"), (0.29, "+29%"), (100, ">+9999%")],
)
def test_a_margin_is_never_shown_larger_than_it_is(margin, text):
    assert wording.margin_text(margin) == text


@pytest.mark.parametrize(
    ("wind", "text"), [(0.499, "+0.49 m/s"), (2.59, "+2.5 m/s"), (-1, "–"), (math.inf, "–")]
)
def test_wind_margins(wind, text):
    assert wording.wind_margin_text(wind) == text


@pytest.mark.parametrize(
    ("chances", "text"),
    [
        ([0.35], "35%"),
        ([1.0], "95%"),
        ([0.9, 0.849], "80%"),
        ([None, 0.5], "50%, some unknown"),
        ([None], "unknown"),
    ],
)
def test_the_lowest_chance(chances, text):
    assert wording.lowest_chance_text(chances) == text


def test_hours_and_proofs():
    assert [wording.hours_text(h) for h in (1.005001, math.inf)] == ["1.01 h", "∞ h"]
    assert [wording.proof_text(flag) for flag in (True, False)] == ["proven optimal", "best found"]


def test_the_objectives_are_named_for_the_kind_of_problem():
    def labels(scenario):
        problem = assess(scenario).problem
        return wording.objective_label(problem), wording.moving_label(problem)

    assert labels(two_fires()) == ("Hours to put out", "Relay plans")
    assert labels(with_fire(two_fires(regroup=True), 0, priority=2.0)) == (
        "Burning hours, weighted by priority",
        "Regrouping plans",
    )


def test_once_engines_are_out_it_is_new_orders_that_are_counted():
    out = with_engines(two_fires(), [0], orders="1")
    assert wording.count_label(assess(two_fires()).problem) == "Engines sent"
    assert wording.count_label(assess(out).problem) == "New orders"


def test_where_a_spread_comes_from():
    def source(scenario):
        return wording.source_text(assess(scenario).spreads[0])

    assert source(two_fires()) == "measured"
    assert source(huzhong()) == "formula"
    assert source(heath()) == "shrub formula"
    assert source(heath(4.0, 5.0)) == "shrub formula, calibrated on 2 fires"
    spread = assess(heath()).spreads[0]
    assert wording.source_text(replace(spread, model="C-2")) == "FBP C-2"
    assert wording.source_text(replace(spread, source="scaled")) == "measured, scaled"
