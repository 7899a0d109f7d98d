"""What crews are told over the radio, and the one line that sums a plan up."""

from dataclasses import replace

import pytest

from core.checks.assessment import assess
from core.day.alerts import Trouble, warnings_without_a_plan
from core.day.amending import calls_to_take_back, struck
from core.day.situation import Situation
from core.dispatch.alarms import all_warnings
from core.dispatch.call_signs import shortened
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.exposure import Peril, untold_perils
from core.dispatch.gist import gist_of
from core.dispatch.radio import Way, gets_a_slip, radio_calls
from core.dispatch.refreshing import refresh_routes
from core.dispatch.safety_calls import first_calls, trapped_calls, warning_calls
from core.inputs.edits import set_cells
from core.inputs.events import Acknowledged, Back, BrokenDown, Delayed, FireOut, Recalled
from tests import days
from tests.builders import issue
from tests.core.day.test_detours import BYPASS, MAIN, closing, sheet_of, under_way
from tests.days import NORTH, SOUTH, at, two_fires, with_routes, worked_day
from tests.weather import windy


def replanned(day, minute, routes, **changes):
    scenario = replace(day.at(at(minute)).scenario, regroup=True, **changes)
    kept = {row: engine.route for row, engine in enumerate(scenario.engines)}
    return dispatch_sheet(assess(with_routes(scenario, kept | routes)))


def gist(sheet):
    return gist_of(sheet.plan, sheet.changes, sheet.departure)


def test_an_engine_that_has_just_left_turns_back_and_is_told_how_far():
    """Ten minutes out, South is 10 + 30 minutes away by the station, and 50 + 90 by North."""
    (call,) = radio_calls(replanned(worked_day(), 10, {0: [SOUTH]}))
    assert (
        call.order == "E-01: give up fire 1 (North). TURN BACK for fire 2 (South), arriving 12:50."
    )
    assert call.ways == (Way("Fire 2 (South): 36.0 km from where you are."),)


def test_an_engine_whose_road_leads_on_does_not_turn_back():
    """With the fires 9 km apart, South is 20 + 10 minutes ahead, and 40 + 30 behind."""
    day = worked_day(two_fires(between_km=((), (9.0,))))
    (call,) = radio_calls(replanned(day, 40, {0: [SOUTH]}))
    assert call.order == "E-01: give up fire 1 (North). Go to fire 2 (South), arriving 13:10."


def test_on_a_map_the_call_has_the_position_and_the_roads(district):
    day = closing(under_way(district([MAIN, BYPASS]), (20, 0)), 15, 18, 0)
    (call,) = radio_calls(sheet_of(day))
    assert "TURN BACK. New route to fire 1 (F1), arriving 12:30." in call.order
    ((place, turns),) = call.ways
    assert place.startswith("Fire 1 (F1): 45.00000°N, 9.25366°E (WGS 84); 15.0 km from where you")
    assert turns.index("Main Road") < turns.index("Bypass")


def test_a_crew_at_the_station_gets_the_turns_unless_it_gets_a_slip(district):
    roads = district([MAIN, BYPASS])
    scenario = replace(under_way(roads, (20, 0)).scenario, slips=True)
    scenario = refresh_routes(with_routes(scenario, dict.fromkeys(range(5), (0,))), roads)
    sheet = dispatch_sheet(assess(scenario))
    assert [call.ways[0].turns for call in radio_calls(sheet)] == [""]
    assert "set off east" in radio_calls(replace(sheet, pages="radio"))[0].ways[0].turns


def test_only_crews_at_a_station_get_slips():
    sheet = replanned(worked_day(two_fires(7)), 10, {0: [SOUTH], 6: [NORTH]}, slips=True)
    assert [c[0].call_signs for c in sheet.convoys if gets_a_slip(sheet, c)] == ["E-07"]


def test_a_crew_that_is_left_too_few_is_warned_although_its_orders_stand():
    sheet = replanned(worked_day(two_fires(8)), 10, {1: [], 2: [], 6: [NORTH], 7: [NORTH]})
    (call,) = warning_calls(sheet)
    assert call.order == "E-01: your orders stand."
    assert call.dangers[0].startswith("TOO FEW TO HOLD fire 1 (North) from 13:00 until 13:10.")


def test_the_gist_says_what_changes_and_what_that_saves():
    """Two engines take 2 h over 120 m. A third, ten minutes later, leaves 110 m for 3.5 m/min."""
    day = worked_day(two_fires(), onward=False)
    day = days.ordered(day, 0, {2: []})
    sheet = replanned(day, 10, {2: [NORTH]})
    saved = 2 - (10 + 110 / 3.5) / 60
    assert gist(sheet) == f"Send E-03 to fire 1. Saves {saved:.1f} h of burning."
    assert gist(replanned(day, 10, {})) == "Carry on."


def test_the_gist_names_a_fire_that_would_burn_on():
    day = days.ordered(worked_day(), 0, {0: [], 1: [], 2: []})
    sheet = replanned(day, 0, dict.fromkeys(range(3), (NORTH,)))
    assert gist(sheet).endswith("Otherwise fire 1 burns on; this way it is out by 13:34.")


@pytest.mark.parametrize(
    ("signs", "text"),
    [("A1 A2 A3", "A1, A2, A3"), ("A1 A2 A3 A4 B5 Red", "A1 to A4, B5, Red"), ("", "")],
)
def test_call_signs_that_count_up_are_shortened(signs, text):
    assert shortened(signs.split()) == text


def test_an_unnamed_fire_is_not_numbered_twice():
    scenario = set_cells(two_fires(), "fires", {0: {"name": "Fire 1", "distance_km": None}})
    scenario = set_cells(scenario, "fires", {1: {"name": "Fire 1"}})
    assert [scenario.fire_label(row) for row in (0, 1)] == ["Fire 1", "2. Fire 1"]
    assert str(assess(scenario).errors[0]).startswith("Fire 1, Distance: needed")


def untold(peril, sheet, in_force):
    return [engine.call_sign for engine in untold_perils(sheet, in_force).get(peril, [])]


def test_crews_are_warned_once_and_again_when_they_are_too_few_for_longer():
    day, routes = worked_day(two_fires(8)), {1: [], 2: [], 6: [NORTH], 7: [NORTH]}
    first, soon, later = (replanned(day, minute, routes) for minute in (10, 14, 20))
    assert untold(Peril.TOO_FEW, first, None) == ["E-01"]
    assert untold(Peril.TOO_FEW, soon, first) == []
    assert untold(Peril.TOO_FEW, later, first) == ["E-01"]


def test_each_new_leg_has_its_own_turns(district):
    roads = district([MAIN, BYPASS])
    day = under_way(roads, (20, 0), (4, 0), (16, 2))
    routes = dict.fromkeys(range(4), (0,)) | dict.fromkeys(range(4, 8), (1, 2))
    scenario = with_routes(replace(day.scenario, regroup=True), routes)
    call = radio_calls(dispatch_sheet(assess(refresh_routes(scenario, roads))))[0]
    near, far = call.ways
    assert (near.place[:6], far.place[:6]) == ("Fire 2", "Fire 3")
    assert "from fire 2 (F2)" in far.place
    assert ("Bypass" in near.turns, "Bypass" in far.turns) == (False, True)


def test_crews_between_two_closures_count_as_out_and_their_call_says_where(district):
    day = closing(closing(under_way(district([MAIN]), (20, 0)), 10, 5, 0), 10, 15, 0)
    situation = Situation(day)
    assert (situation.engines_out[0], situation.engines_for(0)) == (4, [])
    scenario = with_routes(set_cells(day.scenario, "fires", {0: {"drive_min": 30.0}}), {4: (0,)})
    (call,) = trapped_calls(dispatch_sheet(assess(scenario)))
    assert "They should be near 45.00000°N, 9.12683°E. They get no orders" in call.ways[0].place


def test_crews_that_are_told_the_same_share_a_call():
    """They are two convoys, because one is ready six seconds later."""
    day = worked_day(two_fires(8))
    day = days.typed(day, 5, "engines", 7, ready_min=0.1)
    sheet = replanned(day, 5, {6: [SOUTH], 7: [SOUTH]})
    assert len(sheet.changes) == 2
    assert [call.order[:32] for call in radio_calls(sheet)] == ["E-07, E-08: go to fire 2 (South)"]


@pytest.mark.parametrize(("broken", "is_called"), [((1,), False), ((1, 2, 3), True)])
def test_a_crew_without_its_engine_is_warned_if_their_fire_is_not_held(broken, is_called):
    """Two engines hold North, and three more are an hour away."""
    day = worked_day(two_fires(9))
    day = days.told(day, 70, BrokenDown(days.engines(day, *broken)))
    sheet = replanned(day, 70, {6: [NORTH], 7: [NORTH], 8: [NORTH]})
    orders = [call.order for call in first_calls(sheet)]
    warning = (
        "E-01, E-02, E-03: fire 1 (North) will grow, and your engine is out of service. "
        "Get to safe ground, and say where you are."
    )
    assert orders == ([warning] if is_called else [])
    assert len(untold(Peril.STRANDED, sheet, None)) == 3 * is_called
    assert untold_perils(sheet, sheet) == {}


def test_a_drill_says_so_on_paper():
    day = worked_day()
    assert not any("DRILL" in line for line in all_warnings(replanned(day, 10, {})))
    assert all_warnings(replanned(day.as_drill(True), 10, {}))[0].startswith("DRILL.")
    assert Situation(day.as_drill(True)).title == "Log of a drill, 2026-05-01"


def test_a_crew_without_its_engine_is_named_even_if_no_plan_can_be_made():
    day = worked_day()
    day = days.told(day, 61, BrokenDown(days.engines(day, 1, 2, 3, 4, 5)))
    assert "Warn E-01, E-02, E-03, out of service there." in days.alert_text(
        Situation(day), Trouble.LOST
    )


def test_a_recalled_crew_that_is_to_stay_hears_that_and_of_the_danger_from_now_on():
    """It packs up until 13:35, and alone it cannot hold North until help comes at 14:05."""
    day = worked_day(two_fires(9, turnaround_min=30.0))
    day = days.told(day, 65, Recalled(days.engines(day, 1, 2, 3)))
    sheet = replanned(day, 65, {0: [NORTH], 6: [NORTH], 7: [NORTH], 8: [NORTH]})
    call = next(call for call in radio_calls(sheet) if call.order.startswith("E-01"))
    assert call.order.endswith("by 13:35. The order to return is cancelled.")
    assert call.dangers[0].startswith("TOO FEW TO HOLD fire 1 (North) from 13:05 until 14:05.")


def test_every_crew_of_a_convoy_is_warned_although_only_some_have_new_orders():
    """E-01 has South as its next fire already, and E-02 is now given it."""
    far_off = two_fires(9, between_km=((), (9.0,)))
    day = issue(with_routes(replace(far_off, regroup=True), {0: [NORTH, SOUTH], 1: [NORTH]}))
    day = days.typed(day, 62, "fires", NORTH, spread_m_min=3.0)
    sheet = replanned(day, 62, {1: [NORTH, SOUTH], 6: [NORTH], 7: [NORTH], 8: [SOUTH]})
    first, _second, *others = sheet.convoys
    together = tuple(replace(visit, engines=sheet.scenario.engines[:2]) for visit in first)
    sheet = replace(sheet, convoys=(together, *others))
    warned = [call.order[:5] for call in radio_calls(sheet) + warning_calls(sheet) if call.dangers]
    assert sorted(warned)[:2] == ["E-01:", "E-02:"]


@pytest.mark.parametrize(
    ("report", "sentence"),
    [
        (
            lambda day: FireOut(days.fires(day, NORTH)),
            "If you told E-01, E-02, E-03 that fire 1 (North) is out, call them again",
        ),
        (lambda day: Recalled(days.engines(day, 4)), "If you told E-04 to return, call them again"),
    ],
)
def test_striking_out_what_crews_were_told_says_whom_to_call_again(report, sentence):
    day = days.told(worked_day(), 10, report(worked_day()))
    line, *_if_they_have_turned = calls_to_take_back(day, struck(day, 2, at(12)))
    assert line.startswith(sentence)
    assert calls_to_take_back(day, struck(day, 2, at(10))) == []


def test_a_crew_is_warned_again_if_it_is_to_be_too_few_sooner_than_it_was_told():
    """Help comes at 14:00. E-01 would be there alone from 13:30, and is in fact at 13:00."""
    day = days.ordered(worked_day(two_fires(9)), 1, {1: [], 2: []})
    held = days.told(day, 2, Delayed(days.engines(day, 1), 30))
    help_sent = {6: [NORTH], 7: [NORTH], 8: [NORTH]}
    later, sooner = replanned(held, 60, help_sent), replanned(day, 60, help_sent)
    assert untold(Peril.TOO_FEW, sooner, later) == ["E-01"]
    assert untold(Peril.TOO_FEW, later, sooner) == []


def test_crews_that_a_fire_outruns_are_named_although_no_plan_can_be_made():
    situation = Situation(days.typed(worked_day(), 65, "fires", NORTH, spread_m_min=30.0))
    assert warnings_without_a_plan(situation) == [
        "Warn E-01, E-02, E-03 now: fire 1 (North) will grow."
    ]
    assert "Warn E-01, E-02, E-03, there or bound" in days.alert_text(situation, Trouble.LOST)


def test_a_crew_that_never_answered_its_recall_is_asked_after_when_it_should_be_back():
    day = days.told(worked_day(), 5, Recalled(days.engines(worked_day(), 1, 2, 3)))
    day = days.told(day, 6, Acknowledged(days.engines(day, 3)))
    day = days.told(day, 20, Back(days.engines(day, 2)))
    assert days.alert_text(Situation(day), Trouble.SILENT).startswith("E-01 should be back, but")


def test_a_crew_that_is_sent_on_from_an_unconfirmed_fire_is_to_say_if_it_burns():
    (call,) = radio_calls(replanned(worked_day(), 60, {3: [NORTH]}))
    assert call.dangers == ("If fire 2 (South) still burns, say so before you leave.",)


def test_a_crew_that_was_about_to_leave_its_fire_is_told_to_stay_and_not_to_go_there():
    day = days.ordered(worked_day(two_fires(turnaround_min=30.0)), 35, {3: [NORTH]})
    (call,) = radio_calls(replanned(day, 36, {3: [SOUTH, NORTH]}))
    assert call.order.startswith("E-04: stay at fire 2 (South). Fight it as soon as you can, by")


@pytest.mark.parametrize(("spread", "is_told"), [(2.9, False), (3.1, True)])
def test_all_crews_hear_of_a_fire_that_spreads_half_as_fast_again(spread, is_told):
    day = days.typed(worked_day(), 10, "fires", NORTH, spread_m_min=spread)
    orders = [call.order for call in first_calls(replanned(day, 10, {}))]
    news = "All crews: Fire 1 (North) now spreads at 3.1 m/min, not 2.0 m/min."
    assert orders == ([news] if is_told else [])


def test_only_the_crew_that_was_recalled_hears_that_its_return_is_cancelled():
    """E-01 is told to stand by and E-02 to return, and both are then sent to South."""
    day = days.ordered(worked_day(), 10, {0: []})
    day = days.told(day, 10, Recalled(days.engines(day, 2)))
    orders = [call.order for call in radio_calls(replanned(day, 10, {0: [SOUTH], 1: [SOUTH]}))]
    assert {order[:5]: "is cancelled" in order for order in orders} == {
        "E-01:": False,
        "E-02:": True,
    }


def test_a_later_stop_is_not_said_to_have_changed_the_way_to_the_first():
    day = days.ordered(worked_day(), 1, {0: [NORTH, SOUTH]})
    engines = set_cells(day.at(at(10)).scenario, "engines", {0: {"rerouted": True}}).engines
    (call,) = radio_calls(replanned(day, 10, {}, engines=engines))
    assert call.order.startswith("E-01: new directions. First go to fire 1 (North), arriving 13:00")


def test_a_danger_that_goes_on_after_help_has_come_is_told_as_one():
    """Two engines hold it up to a wind of 3.87 m/s, which is reached in the step from 13:15."""
    scenario = windy([1.5], [1.0, 1.0, 1.0, 5.0, 5.0, 1.0], 2, regroup=True)
    scenario = set_cells(scenario, "engines", {1: {"ready_min": 180.0}})
    sheet = dispatch_sheet(assess(with_routes(scenario, {0: [0], 1: [0]})))
    first, second = radio_calls(sheet)
    (danger,) = first.dangers
    assert danger.startswith("TOO FEW TO HOLD fire 1 (F0) from 09:30 until 13:15. Expect")
    assert second.dangers[0].startswith("Fire 1 (F0) outruns its engines from 12:30 to 13:15.")


@pytest.mark.parametrize(
    ("route", "ways"),
    [
        ([0, 2], ["Fire 3 (East): 27.0 km from fire 1 (North)."]),
        ([0, 1], []),
        (
            [0, 2, 1],
            [
                "Fire 3 (East): 27.0 km from fire 1 (North).",
                "Fire 2 (South): 18.0 km from fire 3 (East).",
            ],
        ),
    ],
    ids=["the middle one dropped", "the last dropped", "in another order"],
)
def test_a_crew_is_given_each_drive_that_it_did_not_have(route, ways):
    two = two_fires(9, regroup=True)
    east = replace(two.fires[1], name="East")
    three = replace(two, fires=(*two.fires, east), between_km=((), (9.0,), (27.0, 18.0)))
    slow = set_cells(three, "fires", {row: {"edge_m": 3000.0} for row in (1, 2)})
    routes = {0: (0, 1, 2), 1: (0,), 2: (0,), 3: (1,), 4: (1,), 5: (2,), 6: (2,)}
    (call,) = radio_calls(replanned(issue(with_routes(slow, routes)), 10, {0: route}))
    assert [way.place for way in call.ways] == ways
