import pytest

from core import Convoy, InputError
from core.checks.assessment import assess
from core.dispatch.by_hand import pin_engine, reassign_engine
from core.dispatch.decision import current_plan
from tests.builders import with_fire
from tests.core.dispatch.sheets import IN_TURN, chosen, sheet, with_engines
from tests.days import NORTH, SOUTH, two_fires


def convoys(scenario):
    return [(convoy.route, convoy.engines) for convoy in current_plan(assess(scenario)).convoys]


def test_an_engine_is_moved_or_left_behind():
    plan = sheet(two_fires(), optimal=True)
    moved = reassign_engine(plan, 5, NORTH)
    assert convoys(moved) == [((0,), (0, 1, 2, 5)), ((1,), (3, 4))]
    assert (moved.decision.by_hand, moved.decision.optimal) == (True, False)
    assert not moved.engines[5].pinned
    assert convoys(reassign_engine(plan, 0, None)) == [((0,), (1, 2)), ((1,), (3, 4, 5))]
    assert reassign_engine(plan, 0, NORTH) is plan.scenario


def test_it_goes_on_with_the_largest_convoy_there():
    plan = sheet(two_fires(regroup=True), [((1,), (0,)), ((1, 0), (1, 2, 3))])
    assert convoys(reassign_engine(plan, 4, SOUTH)) == [((1,), (0,)), ((1, 0), (1, 2, 3, 4))]
    assert convoys(reassign_engine(plan, 4, NORTH))[0] == ((0,), (4,))


def test_what_cannot_be_done_is_refused():
    late = sheet(with_engines(two_fires(7), [6], ready_min=120.0))
    with pytest.raises(InputError, match="out before the engine arrives"):
        reassign_engine(late, 6, SOUTH)
    alone = sheet(two_fires(), [((0,), (0,))], by_hand=True)
    with pytest.raises(InputError, match="at least one engine"):
        reassign_engine(alone, 0, None)


def test_a_pin_keeps_the_plan_and_counts_the_drive_in_its_front():
    scenario = chosen(two_fires())
    pinned = pin_engine(scenario, 3, SOUTH)
    assert (pinned.engines[3].pinned, len(convoys(pinned))) == ("South", 3)
    assert pinned.decision.front == ((4, 4.5), (5, 3.0), (6, 2.25))
    assert pin_engine(pinned, 0, NORTH).decision.front == pinned.decision.front
    released = pin_engine(pinned, 3, None)
    assert (released.engines[3].pinned, released.decision.front) == ("", scenario.decision.front)


def test_a_pinned_engine_takes_its_pin_along():
    scenario = with_fire(with_engines(two_fires(), [5], pinned="South"), 0, burning_min=0.0)
    plan = sheet(scenario, [((0,), (0, 1, 2)), ((1,), (3, 4)), ((1,), (5,))])
    moved = reassign_engine(plan, 5, NORTH)
    assert moved.engines[5].pinned == "North"
    assert Convoy((0,), (5,)) in moved.decision.convoys


def test_an_engine_that_would_be_in_time_only_for_a_later_stop_is_refused():
    plan = sheet(with_engines(two_fires(4, regroup=True), [3], ready_min=30.0), IN_TURN)
    with pytest.raises(InputError, match="out before the engine arrives"):
        reassign_engine(plan, 3, SOUTH)


def test_a_release_leaves_no_negative_hours_in_the_front():
    pinned = chosen(with_engines(two_fires(), [3, 4, 5], pinned="South"))
    for row in 3, 4, 5:
        pinned = pin_engine(pinned, row, None)
    assert pinned.decision.front == ((4, 1.5), (5, 0), (6, 0))  # the drives make 1.5 h
