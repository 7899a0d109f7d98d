"""Days worked out by hand. Three engines take 3.5 m off an edge in a minute, and two take 1 m."""

from dataclasses import replace

import pytest

from core import Engine, Fire, Station
from core.day.amending import corrected, struck
from core.day.placing import with_new_fire
from core.day.situation import Situation
from core.inputs import events
from core.inputs.edits import remove_rows, set_cells
from tests.builders import issue
from tests.days import (
    NORTH,
    SOUTH,
    at,
    could_reach,
    engines,
    fires,
    ordered,
    out_at,
    told,
    two_fires,
    typed,
    with_routes,
    worked_day,
)

DAY = worked_day()
RELAY = worked_day(onward=True)
"""North has two engines. South's three go on there, leaving at 77.14 and arriving at 167.14."""


def near(minutes):
    return pytest.approx(minutes, abs=0.005)


def state(day, engine):
    return Situation(day).crew(engine - 1).state.word


def cells(day, engine):
    row = day.scenario.engines[engine - 1]
    return row.at, row.coming_from, pytest.approx(row.ready_min or 0, abs=0.005)


def test_with_no_report():
    assert (out_at(DAY, NORTH), out_at(DAY, SOUTH)) == (near(94.29), near(47.14))


def test_a_delay_holds_an_engine_where_it_is():
    day = told(DAY, 25, events.Delayed(engines(DAY, 1), 30.0))
    assert (out_at(day, NORTH), could_reach(day, 1, SOUTH)) == (near(115.71), near(110))
    assert could_reach(day.at(at(45)), 1, SOUTH) == near(110)
    assert could_reach(day.at(at(60)), 1, SOUTH) == near(120)


def test_a_breakdown_on_time_and_late():
    report = events.BrokenDown(engines(DAY, 4))
    assert out_at(told(DAY, 40, report), SOUTH) == near(65)
    before = DAY.at(at(60))
    late = told(before, 40, report, entered=60)
    assert (before.scenario.fires[SOUTH].over, late.scenario.fires[SOUTH].over) == (True, False)
    assert (late.scenario.fires[SOUTH].edge_m, out_at(late, SOUTH)) == (near(5), near(65))


def test_a_recall_takes_the_turnaround_and_the_drive():
    day = told(DAY, 40, events.Recalled(engines(DAY, 4)))
    assert (out_at(day, SOUTH), state(day, 4)) == (near(65), "returning")
    assert cells(day, 4) == ("station", "South", 60)
    assert [state(day.at(at(minute)), 4) for minute in (99, 100)] == ["returning", "at_station"]
    assert day.at(at(300)).scenario.engines[3].out_min == near(100)


def test_an_early_arrival():
    assert out_at(told(DAY, 50, events.Arrived(engines(DAY, 2))), NORTH) == near(90.71)


def test_still_burning_with_no_figure():
    assert out_at(told(DAY, 60, events.StillBurning(fires(DAY, SOUTH))), SOUTH) == near(74.29)


def test_an_edge():
    assert out_at(told(DAY, 70, events.StillBurning(fires(DAY, NORTH), 300.0)), NORTH) == near(
        155.71
    )


def test_a_late_arrival_takes_back_the_work_that_was_forecast():
    # Two engines take 120 m down to 110 by 13:10, and three the rest.
    day = told(DAY, 70, events.Arrived(engines(DAY, 2)))
    assert (day.scenario.fires[NORTH].edge_m, out_at(day, NORTH)) == (near(110), near(101.43))
    assert out_at(told(day, 80, events.Arrived(engines(DAY, 2))), NORTH) == near(101.43)


def test_an_arrival_after_the_forecast_had_the_fire_out():
    # South has 100 m when they really arrive.
    day = told(DAY, 50, events.Arrived(engines(DAY, 4, 5, 6)))
    assert out_at(day, SOUTH) == near(50 + 100 / 3.5)


def test_a_long_delay_brings_no_fire_nearer():
    day = told(DAY, 25, events.Delayed(engines(DAY, 1), 120.0))
    assert could_reach(DAY.at(at(25)), 1, SOUTH) == near(25 + 55)
    assert (could_reach(day, 1, SOUTH), could_reach(day, 1, NORTH)) == (near(200), near(180))


def test_delays_add_up():
    day = told(DAY, 25, events.Delayed(engines(DAY, 1), 20.0))
    day = told(day, 30, events.Delayed(engines(DAY, 1), 10.0))
    assert (out_at(day, NORTH), could_reach(day, 1, SOUTH)) == (near(115.71), near(110))


def test_a_delay_at_a_fire_stops_the_work_and_owes_the_turnaround():
    # 25 m at 12:40, 15 m when the third engine starts again.
    day = told(DAY, 40, events.Delayed(engines(DAY, 4), 10.0))
    assert out_at(day, SOUTH) == near(50 + 15 / 3.5)
    assert (could_reach(day, 4, SOUTH), could_reach(day, 4, NORTH)) == (near(50), near(170))


def test_out_frees_the_crews_after_the_turnaround():
    day = told(RELAY, 40, events.FireOut(fires(RELAY, SOUTH)))
    assert (state(day, 4), cells(day, 4)) == ("waiting", ("South", "", 30))
    assert cells(day.at(at(80)), 4) == ("North", "South", 80)
    # North has 20 m left at 14:40, and five engines take 8.5 m a minute.
    assert out_at(day, NORTH) == near(160 + 20 / 8.5)


def test_out_only_confirms_what_was_forecast():
    day = told(RELAY, 60, events.FireOut(fires(RELAY, SOUTH)))
    assert cells(day, 4) == ("South", "", 17.14)
    assert out_at(day, NORTH) == out_at(RELAY, NORTH) == near(167.143 + 12.857 / 8.5)


def test_engines_on_their_way_to_a_fire_that_is_out_turn_back():
    day = told(RELAY, 10, events.FireOut(fires(RELAY, SOUTH)))
    assert cells(day.at(at(14)), 4) == ("station", "South", 6)
    assert cells(day.at(at(30)), 4) == ("North", "station", 50)
    assert out_at(day, NORTH) == near(80 + 100 / 8.5)


def test_turning_back_takes_as_long_as_the_way_out():
    day = ordered(DAY, 10, {0: (SOUTH,)})
    assert cells(day.at(at(15)), 1) == ("station", "North", 5)
    assert cells(day.at(at(25)), 1) == ("South", "station", 25)
    assert could_reach(day.at(at(15)), 1, NORTH) == near(15 + 55)


def test_near_its_fire_an_engine_drives_on_to_the_next():
    scenario = two_fires(between_km=((), (9.0,)))
    day = ordered(worked_day(scenario), 25, {3: (NORTH,)})
    assert cells(day.at(at(33)), 4) == ("North", "South", 7)


@pytest.mark.parametrize(
    ("stayed", "south", "north", "where"),
    [(True, 170 + 50 / 3.5, 180, "South"), (False, None, 168.66, "North")],
)
def test_still_burning_when_the_forecast_has_the_crews_at_their_next_fire(
    stayed, south, north, where
):
    day = told(RELAY, 170, events.StillBurning(fires(RELAY, SOUTH), crews_stayed=stayed))
    assert day.scenario.engines[3].at == where
    assert (out_at(day, SOUTH), out_at(day, NORTH)) == (south and near(south), near(north))


def test_crews_that_were_told_to_carry_on_finish_a_fire_that_was_assumed_out():
    day = ordered(RELAY, 90, {2: (NORTH,)})
    day = told(day, 100, events.StillBurning(fires(RELAY, SOUTH), 70.0))
    assert (day.scenario.engines[3].orders, out_at(day, SOUTH)) == ("2 1", near(120))
    assert cells(day, 3) == ("North", "station", 50)


def test_orders_stay_orders_when_the_report_behind_them_is_struck_out():
    day = worked_day(two_fires(engines=7))
    day = ordered(told(day, 20, events.BrokenDown(engines(day, 1))), 30, {6: (NORTH,)})
    day = struck(day, 2, at(40))
    # 15 m are left when a fourth engine arrives at 13:30.
    assert (cells(day, 7), out_at(day, NORTH)) == (("North", "station", 50), near(90 + 15 / 6))


def test_an_engine_that_is_too_late_turns_round_there_like_the_others():
    day = told(RELAY, 10, events.Delayed(engines(RELAY, 4), 70.0)).at(at(110))
    assert out_at(day, SOUTH) == near(90)
    assert (cells(day, 4), cells(day, 5)) == (("South", "", 20), ("South", "", 10))


def test_a_returning_engine_can_be_sent_on():
    day = told(RELAY, 40, events.Recalled(engines(RELAY, 4))).at(at(80))
    assert could_reach(day, 4, NORTH) == near(100 + 60)
    day = ordered(day, 80, {3: (NORTH,)})
    assert (state(day.at(at(90)), 4), cells(day.at(at(110)), 4)) == (
        "driving",
        ("North", "station", 50),
    )


def test_a_recall_on_the_road():
    day = told(DAY, 20, events.Recalled(engines(DAY, 1)))
    assert (cells(day, 1), day.scenario.engines[0].orders) == (("station", "North", 20), "")


def test_new_weather_acts_from_its_time_even_if_it_comes_late():
    # 60 m by 12:30, and 90 m more until they arrive. Three engines then take 1.5 m a minute.
    day = typed(DAY.at(at(55)), 30, "fires", NORTH, entered=55, spread_m_min=3.0)
    assert (day.scenario.fires[NORTH].edge_m, out_at(day, NORTH)) == (near(135), near(160))


def test_an_unfinished_row_holds_up_no_other_fire_and_counts_from_its_report():
    day = DAY.edited(with_new_fire(DAY.scenario), at(10), at(10))
    day = typed(day, 30, "fires", NORTH, spread_m_min=3.0)
    assert (Situation(day).edge_m(2), out_at(day, NORTH)) == (None, near(160))
    day = typed(day, 40, "fires", 2, spread_m_min=1.5, distance_km=9.0)
    assert Situation(day).edge_m(2) == near(45)
    assert typed(day, 50, "fires", 2, reported="12:00").scenario.fires[2].edge_m == near(75)


def test_a_cleared_cell_leaves_the_last_figure_in_force():
    day = typed(DAY, 30, "fires", NORTH, spread_m_min=None)
    day = day.edited(replace(day.scenario, turnaround_min="x"), at(30), at(30))
    assert out_at(day, NORTH) == near(94.29)
    assert cells(day.at(at(100)), 1) == ("North", "", 24.29)


def test_removing_a_row_changes_no_other_engines_orders():
    scenario = two_fires()
    scenario = replace(scenario, engines=(Engine(call_sign="Spare"), *scenario.engines))
    day = issue(with_routes(scenario, {row: (row > 3,) for row in range(1, 7)})).at(at(20))
    day = day.edited(remove_rows(day.scenario, "engines", [0]), at(20), at(20))
    assert [engine.orders for engine in day.scenario.engines] == list("111222")
    assert (out_at(day, NORTH), day.entries()[-1].text) == (
        near(94.29),
        "Removed from the tables: Spare.",
    )


def test_a_neighbour_needs_its_notice_whenever_it_is_called():
    neighbour = Engine(call_sign="N-1", station="Ash", ready_min=15.0)
    scenario = two_fires(stations=(Station(name="Ash"),), station_km=((18.0, 90.0),))
    day = worked_day(replace(scenario, engines=(*scenario.engines, neighbour))).at(at(40))
    assert could_reach(day, 7, NORTH) == near(40 + 15 + 20)
    day = ordered(day, 40, {6: (NORTH,)})
    assert cells(day.at(at(50)), 7) == ("", "", 5)
    assert (cells(day.at(at(60)), 7), out_at(day, NORTH)) == (
        ("North", "Ash", 15),
        near(75 + 67.5 / 6),
    )
    assert day.at(at(60)).scenario.engines[6].out_min == near(5)


def test_a_pin_lasts_until_its_fire_is_out():
    day = typed(RELAY, 10, "engines", 3, pinned="South")
    assert [day.at(at(minute)).scenario.engines[3].pinned for minute in (47, 48)] == ["South", ""]
    again = told(day, 60, events.StillBurning(fires(day, SOUTH)))
    assert again.scenario.engines[3].pinned == "South"


def test_a_repaired_engine_goes_on_from_where_it_stopped():
    day = told(DAY, 20, events.BrokenDown(engines(DAY, 1)))
    day = typed(day, 50, "engines", 0, in_service=True)
    assert (cells(day, 1), day.scenario.engines[0].orders) == (("North", "station", 40), "")
    assert could_reach(day, 1, SOUTH) == near(50 + 20 + 30)


def test_a_corrected_distance_keeps_the_share_that_was_driven():
    day = typed(DAY, 30, "fires", NORTH, distance_km=108.0)
    assert (cells(day, 1), could_reach(day, 1, SOUTH)) == (("North", "station", 60), near(120))


def test_an_engine_found_at_another_fire_fights_that():
    # South has 25 m at 12:40, and four engines take 6 m a minute.
    day = typed(DAY, 40, "engines", 0, at="South")
    assert (out_at(day, SOUTH), out_at(day, NORTH)) == (near(40 + 25 / 6), near(180))


def test_a_fire_that_is_set_aside_is_fought_until_its_crews_are_told():
    day = typed(DAY, 20, "fires", SOUTH, set_aside=True)
    assert out_at(day, SOUTH) == near(47.14)


def test_a_correction_replaces_the_time_and_the_figure():
    day = told(DAY, 40, events.Delayed(engines(DAY, 1), 5.0))
    day = corrected(day, 2, events.Delayed(engines(DAY, 1), 30.0), at(25), at(45))
    assert (out_at(day, NORTH), could_reach(day, 1, SOUTH)) == (near(115.71), near(110))


def test_an_elliptical_fire_grows_more_slowly_under_engines_that_cannot_hold_it():
    # An edge of 2.596 times the run. One engine from 12:50 takes 2.5 of the 4 m/min that count.
    day = worked_day(two_fires(shape=2.0))
    day = told(day, 50, events.Arrived(engines(day, 2))).at(at(60))
    assert day.scenario.fires[NORTH].edge_m == pytest.approx(2.596 * (100 + 7.5), rel=1e-3)


def test_a_fire_that_had_burned_before_the_day_began():
    early = Fire(name="North", distance_km=54.0, spread_m_min=2.0, reported="11:25")
    day = worked_day(two_fires(fires=(early, two_fires().fires[1])))
    assert out_at(day, NORTH) == near(60 + 190 / 3.5)
    day = worked_day(set_cells(two_fires(), "fires", {NORTH: {"burning_min": 35.0}}))
    assert out_at(day, NORTH) == near(60 + 190 / 3.5)


def test_a_delay_outlasts_a_fire_that_flares_up_again():
    day = told(
        told(DAY, 40, events.FireOut(fires(DAY, SOUTH))), 41, events.Delayed(engines(DAY, 4), 120.0)
    )
    assert out_at(told(day, 45, events.StillBurning(fires(DAY, SOUTH), 100.0)), SOUTH) == near(145)
    gone = told(day, 45, events.StillBurning(fires(DAY, SOUTH), 100.0, crews_stayed=False))
    assert out_at(gone, SOUTH) == near(145)


def test_a_delay_runs_out_while_an_engine_is_broken_down():
    day = told(
        told(DAY, 35, events.Delayed(engines(DAY, 1), 120.0)),
        36,
        events.BrokenDown(engines(DAY, 1)),
    )
    assert cells(typed(day, 100, "engines", 0, in_service=True), 1) == ("North", "station", 55 + 25)


def test_arrived_moves_no_engine_that_has_not_left_its_fire():
    arrived = events.Arrived(engines(RELAY, 4))
    for before in (told(RELAY, 30, arrived), told(RELAY, 48, events.FireOut(fires(RELAY, SOUTH)))):
        day = told(before, 50, arrived)
        assert (day.scenario.engines[3].at, day.entries()[-1].meaningless) == ("South", True)
    recalled = told(told(DAY, 30, arrived), 40, events.Recalled(engines(DAY, 4)))
    assert [state(told(recalled, minute, arrived), 4) for minute in (41, 95)] == [
        "returning",
        "at_station",
    ]


def test_an_arrival_far_too_soon_is_queried():
    doubts = [
        told(RELAY, m, events.Arrived(engines(RELAY, 4))).entries()[-1] for m in (10, 16, 80, 125)
    ]
    assert [(entry.doubtful, entry.meaningless) for entry in doubts] == [
        (True, False),
        (False, False),
    ] * 2


def test_a_late_edit_counts_even_if_the_tables_have_come_to_say_the_same():
    day = told(DAY, 80, events.BrokenDown(engines(DAY, 1)))
    assert out_at(typed(day, 10, "engines", 0, entered=80, in_service=False), NORTH) == near(180)
    day = told(DAY, 45, events.FireOut(fires(DAY, SOUTH)))
    assert out_at(typed(day, 35, "fires", SOUTH, entered=45, out=True), SOUTH) == near(35)
    assert typed(day, 35, "fires", SOUTH, entered=45, priority=None).record == day.record
