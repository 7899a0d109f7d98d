"""The count of engines, and what is said when they are short, in cases done by hand."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from core.checks.assessment import assess
from core.model import covering
from core.model.route_risk import route_needs
from core.model.shortage import (
    balance,
    confidence_in_turn,
    confidence_to_offer,
    fewest_possible,
    outrunning,
    reachable_confidence,
    regrouping_would_do,
    shortage,
    surely_short,
)
from tests.builders import fleet, huzhong
from tests.core.dispatch.sheets import with_engines
from tests.core.model.close_fires import own, small


def posed(*spreads, rates=(), caps=(), late=False, percent=None, **changes):
    """``caps`` are the most engines for each fire. With ``late``, one leaves after the others."""
    scenario = small(*spreads, confidence_percent=percent, **changes)
    if rates:
        scenario = replace(scenario, engines=fleet(rates))
    if caps:
        fires = (replace(f, max_engines=cap) for f, cap in zip(scenario.fires, caps, strict=True))
        scenario = replace(scenario, fires=tuple(fires))
    return assess(with_engines(scenario, [0], ready_min=5.0) if late else scenario).problem


def with_error(problem, sigma):
    return replace(problem, sigma=np.full(problem.fires, sigma))


MIXED = 4, 2.5, 2.5, 2.5


@pytest.mark.parametrize(
    ("changes", "needed", "exact"),
    [
        pytest.param({}, 5, True, id="direct"),
        pytest.param({"relay": True}, 4, True, id="one convoy"),
        pytest.param({"relay": True, "caps": (9, 1)}, 5, True, id="a cap makes two convoys"),
        pytest.param({"regroup": True, "caps": (9, 1)}, 4, True, id="a convoy may split"),
        pytest.param({"rates": MIXED}, 4, True, id="mixed"),
        pytest.param({"rates": MIXED, "relay": True}, 3, True, id="one mixed convoy"),
        pytest.param({"rates": MIXED, "relay": True, "caps": (9, 1)}, 4, False, id="two mixed"),
        pytest.param({"rates": MIXED, "regroup": True, "caps": (9, 1)}, 3, True, id="mixed split"),
    ],
)
def test_the_engines_for_a_fast_fire_and_a_slow_one(changes, needed, exact):
    count = balance(posed(4, 1, **changes))
    assert (count.needed, count.missing, count.exact) == (needed, 0, exact)


def test_a_strong_engine_counts_at_one_fire_only():
    assert fewest_possible(posed(3, 3, rates=(4, 2.5))) == 5  # four make 11.5 m/min, of 12
    assert fewest_possible(posed(0.5, 0.5, 0.5, rates=(4, 2.5))) == 3


def test_where_caps_leave_no_room_for_usual_engines_strong_ones_are_missing():
    assert balance(posed(1.5, 1.5, rates=(4, 2.5), caps=(1, 1)))[:4] == (3, 1, 4, True)


def test_the_greedy_rule_gives_figures_that_are_not_proven(monkeypatch):
    monkeypatch.setattr(covering, "_MOST_STATES", 0)
    assert balance(posed(4, 1, rates=MIXED))[:4] == (4, 0, 2.5, False)
    # The weak engine takes up one of a fire's two places, so it asks for new teams throughout.
    assert balance(posed(3.5, 3.5, rates=(4, 4, 1), caps=(2, 2)))[:4] == (7, 4, 4, False)


def three_slow_fires(**changes):
    """For 70%, two engines do at one fire or two, but all three in turn take three."""
    assert own(2.5, 1) < 0.7 < own(5, 1) ** 2
    assert own(5, 1) ** 3 < 0.7 < own(7.5, 1) ** 3
    return posed(1, 1, 1, percent=70, **changes)


@pytest.mark.parametrize(
    ("changes", "needed", "exact", "surely"),
    [
        ({"engines": 3, "relay": True}, 3, True, False),
        ({"engines": 2, "relay": True}, 3, True, True),
        ({"engines": 2, "regroup": True}, 3, False, False),
        ({"engines": 3, "relay": True, "caps": (2, 2, 2)}, 4, False, False),
        ({"engines": 1, "relay": True, "caps": (2, 2, 2)}, 4, False, True),
    ],
)
def test_under_a_confidence_only_a_proven_shortage_is_sure(changes, needed, exact, surely):
    problem = three_slow_fires(**changes)
    assert (balance(problem).needed, balance(problem).exact) == (needed, exact)
    assert (fewest_possible(problem), surely_short(problem)) == (2, surely)


def test_a_count_is_proven_if_the_neediest_fire_alone_takes_as_many():
    assert own(7.5, 3) < 0.7 < own(10, 3) * own(10, 0.1)
    assert balance(posed(3, 0.1, percent=70, regroup=True))[:4] == (4, 0, 2.5, True)
    assert balance(with_error(posed(3, 0.001, percent=70, relay=True), 1.5)).exact


def test_regrouping_is_no_surer_of_its_count_than_the_relay_that_it_rests_on(monkeypatch):
    monkeypatch.setattr(covering, "_MOST_STATES", 0)
    assert not balance(posed(3, 0.1, rates=MIXED, percent=70, regroup=True)).exact


def test_with_a_wide_error_one_convoy_may_not_be_the_best_for_a_confidence():
    assert not balance(with_error(three_slow_fires(relay=True), 1.5)).exact
    assert balance(with_error(posed(4, 1, rates=MIXED, relay=True), 1.5)).exact


@pytest.mark.parametrize("sigma", [0.8, 4.0])
def test_like_fires_on_a_route_share_the_risk_equally(sigma):
    problem = with_error(posed(*[1] * 20, percent=50, relay=True), sigma)
    rate = 2 * math.exp(NormalDist(0, sigma).inv_cdf(0.5 ** (1 / 20)))
    assert route_needs(problem, [range(20), []]) == pytest.approx([rate, -1])


def test_a_confidence_does_not_bind_where_no_error_is_known():
    assert not assess(huzhong(confidence_percent=90.0, relay=True)).problem.confidence_binds


@pytest.mark.parametrize(
    ("changes", "would_do"),
    [
        ({"engines": 4}, True),
        ({"engines": 3}, False),
        ({"engines": 4, "relay": True, "caps": (9, 1)}, True),
        ({"engines": 4, "relay": True}, False),
        ({"engines": 4, "regroup": True}, False),
        ({"engines": 3, "regroup": True}, False),
    ],
)
def test_whether_regrouping_would_end_a_shortage(changes, would_do):
    assert regrouping_would_do(posed(4, 1, **changes)) == would_do


def test_a_fire_outruns_the_fleet_only_if_it_does_so_without_the_confidence():
    assert outrunning(posed(3, 6, engines=4, percent=90)) == [1]


@pytest.mark.parametrize(("fires", "reached", "offered"), [(1, 60, 60), (3, 22, 20), (7, 3, 3)])
def test_the_confidence_that_three_engines_reach_in_turn(fires, reached, offered):
    assert int(100 * own(7.5, 3) ** fires) == reached
    problem = posed(*[3] * fires, engines=3, percent=90, relay=True)
    assert (reachable_confidence(problem), confidence_to_offer(problem)) == (reached, offered)


def test_a_lower_confidence_in_turn_is_named_only_where_moving_on_is_new_and_not_enough():
    assert int(100 * own(10, 3) ** 2) == 54
    assert confidence_in_turn(posed(3, 3, engines=4, percent=60)) == 54
    assert confidence_in_turn(posed(3, 3, engines=4, percent=52)) is None
    assert confidence_in_turn(posed(3, 3, engines=4, percent=60, relay=True)) is None


@pytest.mark.parametrize(
    ("spreads", "changes", "words"),
    [
        pytest.param(
            (2, 3, 4, 1),
            {"late": True},
            "10 needed, 6 available, 4 missing. The fires that need most: “F2” 4, “F1” 3, “F0” 2.",
            id="the neediest",
        ),
        pytest.param(
            (2,),
            {"engines": 0},
            "2 needed, 0 available, 2 missing. The fires that need most: “F0” 2.",
            id="no engines",
        ),
        pytest.param(
            (4, 6, 3, 7, 1),
            {"engines": 2},
            "19 needed, 2 available, 17 missing. "
            "“F3” outruns the whole fleet: it needs 6, so request 4 more. "
            "“F1” outruns the whole fleet: it needs 5, so request 3 more. "
            "“F0” outruns the whole fleet: it needs 4, so request 2 more. "
            "The same goes for “F2”.",
            id="fires that outrun the fleet",
        ),
        pytest.param(
            (3, 3),
            {"rates": (4, 2.5)},
            "5 needed, 2 available, 3 missing. That counts the missing engines at 2.5 m/min each. "
            "The fires that need most: “F0” 2, “F1” 2.",
            id="a mixed fleet",
        ),
        pytest.param(  # Four engines hold it with 73.8%, six with 87% and seven with 91%.
            (3,),
            {"engines": 4, "percent": 90},
            "7 needed, 4 available, 3 missing. That is for a confidence of 90%. "
            "With the engines available, the most that every fire can be given is 73%.",
            id="a confidence",
        ),
        pytest.param(
            (3,),
            {"engines": 4, "percent": 90, "late": True},
            "7 needed, 4 available, 3 missing. "
            "More are needed if some would arrive after their fire is out. "
            "That is for a confidence of 90%. "
            "With the engines available, about 73% may be in reach, but only a run can tell.",
            id="a confidence and a late engine",
        ),
    ],
)
def test_what_is_said_of_a_shortage(spreads, changes, words):
    assert str(shortage(posed(*spreads, **changes))) == f"Too few engines: {words}"


def test_a_count_that_is_not_proven_says_so():
    words = str(shortage(three_slow_fires(engines=3, relay=True, caps=(2, 2, 2))))
    assert "1 missing. Fewer might do, but no such plan was found. That is" in words
