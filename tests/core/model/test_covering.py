"""Sharing engines of different rates among teams, against brute force and cases done by hand."""

import itertools
import math
import random

import numpy as np
import pytest

from core.model import covering
from core.model.covering import Cover, Demand, cover

USUAL = 2.5


def covered(demands, rates):
    return cover([Demand(*demand) for demand in demands], np.array(rates, dtype=float), USUAL)


def lacking(demand, team):
    """How many usual engines must join a team."""
    rate, at_least, at_most = demand
    sizes = range(max(len(team), at_least), at_most + 1)
    joining = (size - len(team) for size in sizes)
    return next((more for more in joining if sum(team) + more * USUAL > rate), math.inf)


def fewest_missing(demands, rates):
    """Try every engine in every team, and in none."""
    return min(
        sum(
            lacking(demand, [rate for rate, home in zip(rates, homes, strict=True) if home == n])
            for n, demand in enumerate(demands)
        )
        for homes in itertools.product(range(len(demands) + 1), repeat=len(rates))
    )


def test_a_small_fleet_is_shared_as_well_as_by_brute_force():
    rng = random.Random(0)
    for _case in range(40):
        rates = sorted(rng.choices([1, 2, USUAL, 4, 6], k=4), reverse=True)
        demands = [(rng.randint(1, 9), rng.randint(0, 2), rng.randint(2, 4)) for _team in range(2)]
        found = covered(demands, rates)
        assert (found.missing, found.exact) == (fewest_missing(demands, rates), True)
        if not found.missing:
            assert not any(map(lacking, demands, found.teams))
            assert not fewest_missing(demands, rates[: found.fewest])
            assert fewest_missing(demands, rates[: found.fewest - 1])


@pytest.fixture
def _greedy(monkeypatch):
    monkeypatch.setattr(covering, "_MOST_STATES", 0)


@pytest.mark.usefixtures("_greedy")
@pytest.mark.parametrize(
    ("demand", "rates", "team"),
    [
        pytest.param((4.5, 0, 9), [6, 5, 1], [5], id="the weakest that is enough alone"),
        pytest.param((4.5, 0, 2), [8, 3, 2], [2, 3], id="a pair that wastes less"),
        pytest.param((4.5, 0, 1), [8, 3, 2], [8], id="no room for a pair"),
        pytest.param((5.5, 0, 9), [8, 3, 1], [8], id="no engine is paired with itself"),
        pytest.param((6.5, 0, 9), [6, 4, 3], [3, 4], id="a pair without the strongest"),
        pytest.param((10.2, 0, 9), [5, 4, 3, 2, 1.5], [1.5, 4, 5], id="the strongest, then a pair"),
        pytest.param((1, 3, 9), [5, 4, 3, 2], [2, 3, 4], id="the weakest make up a minimum"),
    ],
)
def test_the_team_that_the_greedy_rule_picks(demand, rates, team):
    found = covered([demand], rates)
    assert (found.missing, found.exact, sorted(found.teams[0])) == (0, False, team)


@pytest.mark.usefixtures("_greedy")
def test_the_team_that_needs_the_strongest_engines_picks_first():
    teams = covered([(6.5, 0, 9), (4.5, 0, 1)], [7, 4, 3.5]).teams
    assert [sorted(team) for team in teams] == [[3.5, 4], [7]]


@pytest.mark.usefixtures("_greedy")
@pytest.mark.parametrize(
    ("demand", "missing"),
    [
        pytest.param((12, 0, 5), 3, id="two more would only equal the rate"),
        pytest.param((1, 5, 9), 3, id="a minimum"),
        pytest.param((12, 0, 4), math.inf, id="no room for them"),
        pytest.param((4.5, 0, 1), math.inf, id="none is enough alone"),
    ],
)
def test_what_the_greedy_rule_finds_missing(demand, missing):
    assert covered([demand], [4, 3]) == Cover(missing, None, False, [])


def test_too_many_rates_or_teams_are_left_to_the_greedy_rule():
    assert covered([(3, 0, 1)], range(12, 2, -1)).exact
    assert not covered([(3, 0, 1)], range(18, 2, -1)).exact
    # Each team takes the strong engine or two usual ones.
    assert covered([(3, 0, 2)] * 100, [4])[:3] == (198, None, True)
    assert covered([(3, 0, 2)] * 1500, [4])[:3] == (2998, None, False)
