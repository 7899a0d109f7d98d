"""A fire that burns on. South is expected out at 12:47, and its turnaround takes until 13:17."""

import pytest

from core.day.amending import struck
from core.day.situation import Situation
from core.day.tasks import tasks_of
from core.dispatch.reasons import has_untold_news, warning_to_give
from core.dispatch.safety_calls import first_calls
from core.inputs.events import FireOut, StillBurning
from tests import days
from tests.core.dispatch.test_radio import replanned
from tests.days import NORTH, SOUTH, worked_day

SENT_ON = dict.fromkeys(range(3, 6), (NORTH,))


def slow_north():
    return days.told(worked_day(), 1, StillBurning(days.fires(worked_day(), NORTH), 2000.0))


@pytest.mark.parametrize("minute", [50, 55, 100])
def test_crews_that_stayed_fight_on_although_a_plan_took_it_to_be_out(minute):
    """Three engines take 50 m off in 14.29 minutes."""
    day = days.ordered(slow_north(), 50, SENT_ON)
    day = days.told(day, minute, StillBurning(days.fires(day, SOUTH)))
    assert ("Fighting fire 2", "then fire 1", (3, 4, 5)) in tasks_of(Situation(day))
    assert days.out_at(day, SOUTH) == pytest.approx(minute + 14.29, abs=0.01)


def test_crews_that_have_gone_on_leave_it_burning():
    day = days.ordered(slow_north(), 50, SENT_ON)
    day = days.told(day, 100, StillBurning(days.fires(day, SOUTH), crews_stayed=False))
    assert days.out_at(day, SOUTH) is None


def test_all_crews_hear_that_it_is_not_out_once_a_plan_has_said_that_it_was():
    day = days.told(slow_north(), 35, FireOut(days.fires(worked_day(), SOUTH)))
    day = struck(days.ordered(day, 35, {}), 3, days.at(40))
    sheet = replanned(day, 40, {})
    assert has_untold_news(day.scenario)
    assert warning_to_give(sheet, None).endswith("put their fire out before they go on.")
    assert [call.order for call in first_calls(sheet)] == [
        "E-04, E-05, E-06: fire 2 (South) still burns. Stay there until it is out.",
        "All crews: Fire 2 (South) is NOT out. It is still burning.",
    ]
    assert not has_untold_news(days.ordered(day, 40, {}).scenario)
