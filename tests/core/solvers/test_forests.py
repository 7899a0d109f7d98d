"""The forest search: its timer, its moves, and its place in a regrouping run."""

from dataclasses import replace

import numpy as np
import pytest

from core import Plan, Settings, solve
from core.checks.assessment import assess
from core.inputs.random_scenario import random_scenario
from core.model.plan import may_be_offered
from core.solvers.protocol import finish
from core.solvers.run import Run
from core.solvers.search import relay_search
from core.solvers.search.forest_moves import ForestMoves
from core.solvers.search.forest_search import ForestSearch, suits_forests
from core.solvers.search.forests import Forests, ForestTimer
from tests.builders import fleet, with_fire
from tests.simulation import burning_hours, confirm, routes_of

PLAIN = replace(random_scenario(13, 40, 1), regroup=True, road_speed_kmh=200.0)
VARIED = with_fire(
    with_fire(replace(PLAIN, shape=2, margin_percent=10), 0, priority=4, burning_min=60),
    1,
    min_engines=7,
)
BRIEFLY = Settings(generations=20)
PLANS = 60


@pytest.fixture(autouse=True)
def brief_relay_search(monkeypatch):
    usual = relay_search.RelaySearch
    monkeypatch.setattr(
        relay_search, "RelaySearch", lambda problem, seed, _trials: usual(problem, seed, 60)
    )


def relay_front(scenario):
    return solve(replace(scenario, regroup=False, relay=True), BRIEFLY)


def wandering(scenario, rounds):
    """Yield the forests worth timing, and their hours, along random walks from the relay plans."""
    problem, relays = assess(scenario).problem, list(relay_front(scenario))
    timer, moves = ForestTimer(problem, PLANS), ForestMoves(problem, np.random.default_rng(1))
    forests = Forests.like(problem, relays)[np.arange(PLANS) % len(relays)]
    for _round in range(rounds):
        children = forests[np.arange(PLANS)]
        moves.vary(children, timer.out_times(forests))
        rows = np.flatnonzero(timer.mend(children))
        hours = timer.hours(timer.out_times(children[rows]))
        yield children[rows], hours
        sound = rows[hours < np.inf]
        forests[sound] = children[sound]


def has_a_loop(onward):
    ahead = onward
    for _stop in onward:
        ahead = onward[ahead]
    return (ahead != len(onward) - 1).any()


@pytest.mark.parametrize("scenario", [PLAIN, VARIED], ids=["plain", "varied"])
def test_the_timer_agrees_with_the_simulation(scenario):
    problem, joined, unsound = assess(scenario).problem, 0, 0
    for forests, hours in wandering(scenario, 25):
        for row in range(0, len(forests), 3):
            if has_a_loop(forests.onward[row]):
                assert hours[row] == np.inf
                continue
            plan = Plan(problem, forests.convoys(row))
            assert hours[row] == pytest.approx(burning_hours(scenario, routes_of(plan)), rel=1e-4)
            if hours[row] == np.inf:
                unsound += 1
            elif sum(len(convoy.route) for convoy in plan.convoys) > problem.fires:
                joined += 1
    assert min(joined, unsound) > 20


def test_moves_keep_forests_valid():
    problem = assess(VARIED).problem
    for forests, hours in wandering(VARIED, 40):
        assert ((forests.onward >= 0) & (forests.onward <= problem.fires)).all()
        assert (forests.onward[:, -1] == problem.fires).all()
        assert (forests.fresh >= 0).all()
        assert not forests.fresh[:, -1].any()
        for row in np.flatnonzero(hours < np.inf)[::5]:
            assert may_be_offered(Plan(problem, forests.convoys(row)))


def test_no_forests_take_no_hours():
    problem = assess(PLAIN).problem
    timer = ForestTimer(problem, PLANS)
    assert not len(timer.hours(timer.out_times(Forests.blank(problem, 0))))


@pytest.mark.parametrize("scenario", [PLAIN, VARIED], ids=["plain", "varied"])
def test_regrouping_is_never_worse_than_the_relay_front(scenario):
    assert suits_forests(assess(scenario).problem)
    relay, front = relay_front(scenario), solve(scenario, BRIEFLY)
    confirm(scenario, front)
    hours = np.minimum.accumulate(front.by_count())[relay.engines]
    assert (hours <= relay.hours).all()
    assert hours[-1] < relay.hours[-1]


def test_the_forest_search_alone_beats_the_relay_front():
    relay = relay_front(PLAIN)
    front = finish(ForestSearch(assess(PLAIN).problem, relay, 1, 40))
    confirm(PLAIN, front)
    assert front.hours[-1] < 0.99 * relay.hours[-1]


def test_a_seed_fixes_the_front():
    def convoys(seed):
        return [plan.convoys for plan in solve(PLAIN, replace(BRIEFLY, seed=seed))]

    assert convoys(1) == convoys(1) != convoys(2)


def test_the_generations_scale_the_search():
    def steps(generations):
        run = Run(assess(PLAIN).problem, Settings(generations=generations))
        return sum(run.stage == "Regrouping" and bool(step.population) for step in run.steps())

    assert steps(40) == 2 * steps(20)


def test_stopping_keeps_what_was_found():
    run = Run(assess(PLAIN).problem, Settings(generations=500))
    last_step = 0
    for snapshot in run.steps():
        last_step = snapshot.step
        if run.stage == "Regrouping" and snapshot.step == 10:
            run.stop()
    assert last_step == 10
    assert run.outcome.stopped
    confirm(PLAIN, run.front())
    assert run.front().hours[-1] < relay_front(PLAIN).hours[-1]


def test_searching_on_improves_the_front():
    problem = assess(PLAIN).problem
    first = finish(run := Run(problem, BRIEFLY))
    longer = finish(Run(problem, BRIEFLY, earlier=run.outcome))
    confirm(PLAIN, longer)
    ratios = np.minimum.accumulate(longer.by_count())[first.engines] / first.hours
    assert ratios.max() <= 1
    assert ratios.mean() < 0.999


@pytest.mark.parametrize(
    "scenario",
    [
        with_fire(PLAIN, 0, max_engines=9),
        replace(PLAIN, engines=fleet([2.5, 3] * 20)),
        replace(random_scenario(7, 28, 1), regroup=True),
    ],
    ids=["a cap", "mixed rates", "few fires"],
)
def test_other_problems_are_left_to_the_pool_search(scenario):
    assert not suits_forests(assess(scenario).problem)
