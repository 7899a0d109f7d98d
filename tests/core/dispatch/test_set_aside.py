"""Crews at or bound for a fire that is left to burn. South is reached at 12:30."""

from dataclasses import replace

import pytest

from core import Fire
from core.day.alerts import Trouble, warnings_without_a_plan
from core.day.situation import Situation
from core.day.tasks import tasks_of
from core.dispatch.calls import calls_charged
from core.dispatch.radio import radio_calls
from core.dispatch.reasons import has_untold_news, warning_to_give
from core.dispatch.safety_calls import first_calls
from core.inputs.events import BrokenDown, Recalled, Repaired
from tests import days
from tests.core.dispatch.test_radio import replanned
from tests.days import NORTH, SOUTH, worked_day

EAST = 2
RELEASED = dict.fromkeys(range(3, 6), ())
KEEP_CLEAR = (
    "nobody is to hold fire 2 (South), and it will grow. "
    "Keep clear of it, on safe ground, and say where you are."
)


def with_east():
    two = days.two_fires()
    east = Fire(name="East", distance_km=27.0, spread_m_min=0.5)
    return replace(two, fires=(*two.fires, east), between_km=(*two.between_km, (30.0, 54.0)))


def set_aside(day, minute, *rows):
    for row in rows:
        day = days.typed(day, minute, "fires", row, set_aside=True)
    return day


@pytest.mark.parametrize(
    ("minute", "ending"),
    [(10, "Stand by short of it."), (35, "unattended. Stand by on safe ground.")],
)
def test_they_are_warned_on_paper_and_on_screen(minute, ending):
    day = set_aside(worked_day(), minute, SOUTH)
    sheet = replanned(day, minute, RELEASED)
    assert [call.order for call in first_calls(sheet)] == [f"E-04, E-05, E-06: {KEEP_CLEAR}"]
    assert radio_calls(sheet)[0].order.endswith(ending)
    for shown in (day, days.ordered(day, minute, RELEASED)):
        assert days.alert_text(Situation(shown), Trouble.SET_ASIDE) == (
            "Fire 2 (South) is set aside. Warn E-04, E-05, E-06, there or bound for it."
        )


def test_crews_that_are_sent_on_are_warned_with_their_order():
    day = set_aside(worked_day(), 35, SOUTH)
    sheet = replanned(day, 35, dict.fromkeys(range(3, 6), (NORTH,)))
    assert first_calls(sheet) == []
    assert radio_calls(sheet)[0].dangers[0] == (
        "Nobody holds fire 2 (South) from now on. Get to safe ground."
    )


def test_with_every_fire_set_aside_the_advice_still_names_them():
    assert warnings_without_a_plan(Situation(set_aside(worked_day(), 10, NORTH, SOUTH))) == [
        "Warn E-01, E-02, E-03 now: fire 1 (North) is set aside.",
        "Warn E-04, E-05, E-06 now: fire 2 (South) is set aside.",
    ]


def test_a_mended_engine_that_finishes_its_drive_is_warned_once():
    day = worked_day()
    day = days.told(day, 5, BrokenDown(days.engines(day, 4)))
    day = days.told(day, 8, Repaired(days.engines(day, 4)))
    day = set_aside(days.told(day, 9, Recalled(days.engines(day, 5, 6))), 9, SOUTH)
    assert ("To fire 2", "arriving 12:33, to stand by", (3,)) in tasks_of(Situation(day))
    assert has_untold_news(day.scenario)
    sheet, later = replanned(day, 9, {}), replanned(day, 40, {})
    assert [call.order for call in first_calls(sheet)] == [f"E-04: {KEEP_CLEAR}"]
    assert warning_to_give(sheet, None) == (
        "The orders stand, but warn E-04: nobody is to hold their fire."
    )
    assert warning_to_give(later, sheet) == ""


def test_crews_that_are_released_on_the_road_are_told_to_finish_their_drive():
    (call,) = radio_calls(replanned(worked_day(), 10, {5: ()}))
    assert call.order == "E-06: no longer needed at fire 2 (South). Drive on, and stand by there."


def test_crews_that_are_turned_hear_that_their_later_fire_is_cancelled():
    three = days.ordered(worked_day(with_east()), 5, {0: (NORTH, EAST)})
    (call,) = radio_calls(replanned(set_aside(three, 10, EAST), 10, {0: (SOUTH,)}))
    assert call.order.startswith("E-01: give up fire 1 (North).")
    assert call.order.endswith("Nothing after that.")
    (call,) = radio_calls(replanned(three, 10, {0: (SOUTH, EAST)}))
    assert call.order.endswith("Then fire 3 (East).")


def test_turning_a_crew_costs_a_call_even_if_it_is_called_anyway():
    day = set_aside(days.ordered(worked_day(with_east()), 5, {0: (NORTH, EAST)}), 10, EAST)
    kept, turned = (replanned(day, 10, {0: route}) for route in [(NORTH,), (SOUTH,)])
    assert [calls_charged(sheet.assessment, sheet.plan) for sheet in (kept, turned)] == [1, 2]


def test_crews_that_stand_by_there_do_not_pack_up_a_second_time():
    """They are released at 12:35 and packed by 13:05. North is 90 minutes away."""
    day = days.ordered(set_aside(worked_day(), 35, SOUTH), 35, RELEASED)
    assert days.could_reach(day.at(days.at(70)), 4, NORTH) == pytest.approx(70 + 90, abs=0.01)
