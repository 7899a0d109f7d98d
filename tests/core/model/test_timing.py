"""Ties, closed roads and convoys that never come, on the two fires of ``tests.days``."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest

from core import Convoy, Fire, Plan
from core.checks.assessment import assess
from core.district.geo import NO_WAY_H
from core.model.plan import first_violation, pruned
from core.model.timing import in_time, timing
from tests.builders import with_fire
from tests.core.dispatch.sheets import IN_TURN, THREE_EACH, with_engines
from tests.days import two_fires

NORTH_OUT_H, SOUTH_OUT_H = 1 + 2 / 3.5, 0.5 + 1 / 3.5


def plan(scenario, convoys, **changes):
    problem = replace(assess(scenario).problem, **changes)
    return Plan(problem, tuple(Convoy(*convoy) for convoy in convoys))


def test_each_leg_of_a_longer_route_takes_its_own_time():
    east = Fire(name="East", distance_km=27.0, spread_m_min=2.0)
    scenario = two_fires(relay=True, between_km=((), (81.0,), (54.0, 27.0)))
    relay = plan(replace(scenario, fires=(*scenario.fires, east)), [((1, 2, 0), (0, 1, 2))])
    at_east = SOUTH_OUT_H + 0.5 + 0.5
    at_north = at_east * (1 + 2 / 3.5) + 0.5 + 1
    assert relay.times.stops[0] == pytest.approx([0.5, at_east, at_north])


@pytest.mark.parametrize(
    ("after_h", "counts"),
    [
        pytest.param(-0.1, True, id="before"),
        pytest.param(1e-10, True, id="a tie but for rounding"),
        pytest.param(1e-6, False, id="after"),
    ],
)
def test_an_engine_that_comes_as_the_fire_goes_out(after_h, counts):
    scenario = with_engines(two_fires(7), [6], ready_min=60 * (NORTH_OUT_H - 1 + after_h))
    joined = plan(scenario, [*THREE_EACH, ((0,), (6,))])
    assert joined.times.is_in_time(2, 0, 0) == counts
    assert joined.allocation == (3 + counts, 3)
    assert len(pruned(joined.problem, joined.convoys)) == 2 + counts
    assert (joined.out_h[0] >= joined.times.stops[2][0]) == counts


def test_solvers_allow_less_for_rounding_than_the_final_timing():
    assert in_time(np.array([1 + 1e-13, 1 + 1e-10]), np.ones(2)).tolist() == [True, False]


@pytest.mark.parametrize("legs", [None, np.full((2, 2), NO_WAY_H + 0.5)], ids=["unknown", "closed"])
def test_a_fire_with_no_way_to_it_is_never_reached(legs):
    cut_off = plan(two_fires(relay=True), IN_TURN, legs=legs)
    assert cut_off.times.stops == [[0.5, inf]]
    assert cut_off.out_h == (inf, pytest.approx(SOUTH_OUT_H))
    assert not cut_off.times.is_in_time(0, 1, 0)
    assert first_violation(cut_off) == "it does not hold every fire"


def test_a_very_long_drive_is_not_a_closed_road():
    far = plan(two_fires(), THREE_EACH, reach=np.array([[NO_WAY_H, 2 * NO_WAY_H]]))
    assert far.times.stops == [[inf], [2 * NO_WAY_H]]


def test_engines_that_never_come_do_not_count_at_a_fire():
    waiting = plan(two_fires(regroup=True), [*IN_TURN, ((0,), (3,))], legs=None)
    assert (waiting.allocation, waiting.out_h[0]) == ((1, 3), inf)


def test_a_convoy_without_engines_or_without_fires_changes_nothing():
    idle = plan(two_fires(7, regroup=True), [*THREE_EACH, ((1, 0), ()), ((), (6,))])
    assert idle.out_h == pytest.approx((NORTH_OUT_H, SOUTH_OUT_H))
    assert (idle.allocation, idle.times.stops[2:]) == ((3, 3), [[inf, inf], []])


def test_a_reported_edge_grows_on_at_the_other_spread():
    reported = plan(with_fire(two_fires(), 0, edge_m=120.0), THREE_EACH)
    slower = timing(reported.problem, reported.convoys, np.array([0.5, 0.5]))
    assert slower.extinguishing[0] == pytest.approx((120 + 30) / 6.5 / 60)
