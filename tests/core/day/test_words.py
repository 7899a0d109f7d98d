"""What the log and the situation say."""

from dataclasses import replace

import pytest

from core import Engine, PastFire, Station
from core.base import i18n, units
from core.day.amending import struck
from core.day.names import Names
from core.day.placing import with_new_fire
from core.day.situation import Situation
from core.day.situation_tables import engine_line, fire_line, log_tables
from core.inputs import events
from core.inputs.edits import AS_MEASURED, arranged, set_between, set_cells, with_engine_count
from tests.builders import huzhong, issued
from tests.days import (
    NOON,
    NORTH,
    SOUTH,
    at,
    engines,
    fires,
    ordered,
    told,
    two_fires,
    typed,
    worked_day,
)

DAY = worked_day(two_fires(8)).at(at(20))
HUZHONG = issued(huzhong(departure=NOON), 34)


def last(day):
    return day.entries()[-1].text


def edited(day, after, minute=20):
    return day.edited(after, at(minute), at(minute))


@pytest.mark.parametrize(
    ("table", "row", "cells", "text"),
    [
        ("fires", 0, {"name": "Hill"}, "Fire 1 (North) is now called “Hill”."),
        ("fires", 0, {"distance_km": 50.0}, "Fire 1 (North) is 50 km from the station."),
        ("fires", 0, {"slope_deg": 12.0}, "The slope at fire 1 (North) is 12°."),
        ("fires", 0, {"fuel": "meadow"}, "The fuel at fire 1 (North) is meadow."),
        ("fires", 0, {"set_aside": True}, "Set aside: fire 1 (North)."),
        ("fires", 0, {"distance_km": None}, "“Distance” was cleared for fire 1 (North)."),
        ("fires", 0, {"burning_min": 45.0}, "Fire 1 (North) has burned for 45 min."),
        ("fires", 0, {"reported": "11:40"}, "Fire 1 (North) was reported at 11:40."),
        ("fires", 0, {"latitude": 52.0}, "Fire 1 (North) lies at latitude 52°."),
        ("fires", 0, {"latitude": 52.0, "longitude": -3.5}, "Fire 1 (North) lies at 52.00000°N, 3.50000°W."),
        ("fires", 0, {"temperature_c": 25.0, "wind_level": 3.0, "humidity_percent": 40.0},
         "New weather at fire 1 (North): 25 °C, wind level 3, humidity 40%."),
        ("fires", 1, {"edge_m": 80.0}, "Fire 2 (South) is still burning, with 80 m of edge."),
        ("fires", 1, {"out": True}, "Fire 2 (South) is out."),
        ("engines", 0, {"call_sign": "red 1"}, "E-01 is now called “red 1”."),
        ("engines", 0, {"leader": "Leader"}, "The leader of E-01 is Leader."),
        ("engines", 0, {"in_service": False}, "Taken out of service: E-01."),
        ("engines", 0, {"pinned": "2"}, "Pinned to fire 2 (South): E-01."),
        ("engines", 0, {"at": "South"}, "Now at fire 2 (South): E-01."),
        ("engines", 0, {"at": ""}, "Now at the station: E-01."),
        ("engines", 0, {"at": "South", "ready_min": 5.0}, "At fire 2 (South), and ready in 5 min: E-01."),
        ("engines", 0, {"ready_min": 22.3903}, "On the road from the station, 22 min from fire 1 (North): E-01."),
        ("engines", 6, {"ready_min": 15.0}, "E-07 can leave 15 min after the call."),
        ("engines", 8, {"call_sign": "New"}, "Added to the roster: New."),
        ("stations", 0, {"name": "Ash"}, "New station: Ash."),
    ],
)  # fmt: skip
def test_an_edit_is_one_entry_in_a_foresters_words(table, row, cells, text):
    day = typed(DAY, 20, table, row, **cells)
    assert ([entry.text for entry in day.entries()[1:]], day.scenario.log[-1].text) == (
        [text],
        text,
    )


@pytest.mark.parametrize(
    ("what", "text"),
    [
        (events.Arrived(engines(DAY, 1, 4)), "E-01 arrived at fire 1 (North). E-04 arrived at fire 2 (South). That is far sooner than expected for E-01, so check it."),
        (events.Arrived(engines(DAY, 7)), "E-07 arrived. No effect on E-07: not on the way to anywhere at that time."),
        (events.Delayed(engines(DAY, 1, 2, 3, 4, 6), 10.0), "E-01 to E-04, E-06 are delayed by 10 min."),
        (events.Recalled(engines(DAY, 1, 7)),
         "Ordered to return to the station: E-01, E-07. No effect on E-07: at the station at that time."),
        (events.Acknowledged(engines(DAY, 7)),
         "E-07 acknowledged the order. No effect on E-07: there was no order to acknowledge."),
        (events.Repaired(engines(DAY, 1)), "In service again: E-01. No effect on E-01: in service at that time."),
        (events.Back(engines(DAY, 1)), "Back at the station, and ready: E-01."),
        (events.Pinned(engines(DAY, 1), None), "No longer pinned: E-01."),
        (events.StillBurning(fires(DAY, SOUTH)), "Fire 2 (South) is still burning."),
        (events.StillBurning(fires(DAY, SOUTH), crews_stayed=False), "Fire 2 (South) is still burning. Crews with other orders have gone on."),
    ],
)  # fmt: skip
def test_a_report_in_words(what, text):
    assert last(told(DAY, 20, what)) == text


def test_what_is_assumed_or_repeated_is_said():
    burning = told(DAY, 60, events.StillBurning(fires(DAY, SOUTH)))
    assert last(burning).endswith("Until its edge is reported, 50 m is assumed at fire 2 (South).")
    assert not burning.entries()[-1].meaningless
    out = events.FireOut(fires(DAY, SOUTH))
    twice = told(told(DAY, 40, out), 45, out)
    assert last(twice).endswith("No effect on fire 2 (South): reported out before.")
    assert last(typed(twice, 50, "fires", SOUTH, out=False)).startswith(
        "Fire 2 (South) is still burning."
    )


def test_plans_in_words():
    relay = worked_day(onward=True)
    assert last(relay).endswith(
        "E-04, E-05, E-06 are to fight fire 2 (South), then fire 1 (North)."
    )
    changed = ordered(DAY, 20, {0: (), 6: (NORTH,)})
    assert last(changed).endswith("was issued. E-01 stands by. E-07 is to fight fire 1 (North).")
    assert last(ordered(DAY, 20, {})).endswith("was issued. No order changes.")
    broken = told(changed, 10, events.BrokenDown(engines(DAY, 1, 2, 7)), entered=25)
    assert broken.entries()[1].remarks == "No effect on E-07: out of service at that time."


def test_other_edits_in_words():
    scenario = HUZHONG.scenario
    windy = set_cells(
        scenario, "fires", {row: {"wind_speed_ms": 4.0, "wind_level": None} for row in range(7)}
    )
    for after, text in (
        (windy, "New weather at fires 1 to 7: wind 4 m/s."),
        (replace(scenario, turnaround_min=20.0, shape=None), "Turnaround is now 20 min."),
        (replace(scenario, rate_m_min=None), "Usual rate is now empty."),
        (replace(scenario, records=(PastFire(name="Old"),)), "The past fires were changed."),
        (with_engine_count(scenario, 33), "Stood down: E-34."),
        (with_engine_count(scenario, 35), "Removed from the tables: E-36 to E-40."),
        (set_between(scenario, [(1, 2, None)]), "The distance from fire 1 (1231 highland, Hubin) to fire 2 (No. 311 line, Huxi) was cleared."),
        (set_between(scenario, [(1, n, 9.0) for n in range(2, 6)]), "4 distances were changed."),
        (arranged(scenario, "engines", range(39, -1, -1)), "The rows of a table were put in another order."),
        (with_new_fire(scenario), "New fire 8, reported at 12:20."),
        (with_new_fire(scenario, "2026-05-01T11:10+08:00"), "New fire 8, reported at 11:10."),
        (with_new_fire(scenario, "11:15"), "New fire 8, reported at 11:15."),
        (set_cells(scenario, "fires", {7: {"temperature_c": 20.0}}), "New fire 8, reported at 12:20. New weather at fire 8: 20 °C."),
    ):  # fmt: skip
        assert last(edited(HUZHONG, after)) == text
    assert (
        edited(HUZHONG, replace(scenario, notes="x", regroup=True)).record.events
        == HUZHONG.record.events
    )


def test_a_new_fire_shares_the_latest_weather_and_its_age():
    day = typed(HUZHONG, 10, "fires", 2, temperature_c=31.0)
    day = edited(day, with_new_fire(day.scenario), 25)
    assert (day.scenario.fires[7].temperature_c, fire_line(Situation(day), 7)[-1]) == (
        31,
        "0 h 15 min",
    )
    own = edited(day, set_cells(day.scenario, "fires", {8: {"wind_level": 1.0}}), 30).at(at(100))
    assert [fire_line(Situation(own), row)[-1] for row in (0, 8)] == ["1 h 40 min", "1 h 10 min"]
    assert fire_line(Situation(edited(DAY, with_new_fire(DAY.scenario))), 0)[-1] == "0 h 20 min"


def test_a_measured_spread_remembers_its_weather():
    day = typed(typed(DAY, 20, "fires", 0, wind_speed_ms=2.0), 21, "fires", 0, wind_speed_ms=5.0)
    assert day.scenario.fires[0].measured_wind_ms == 2
    holds = typed(day, 22, "fires", 0, **AS_MEASURED)
    assert holds.scenario.fires[0].measured_wind_ms is None
    assert last(holds) == "The measured spread at fire 1 (North) still holds."
    assert last(typed(day, 22, "fires", 0, scale_measured=True)).endswith(
        "now follows the weather."
    )


def test_an_entry_has_the_names_of_its_time_and_the_language_of_the_moment():
    renamed = typed(DAY, 20, "fires", 0, name="Hill")
    report = events.StillBurning(fires(DAY, NORTH), 304.8)
    assert "(Hill)" in last(told(renamed, 30, report))
    day = told(struck(renamed, 2, at(25)), 30, report)
    assert day.scenario.log[-1].text == "Fire 1 (North) is still burning, with 305 m of edge."
    i18n.set_language("zh")
    units.set_system("us")
    assert all(part in last(day) for part in ("火场 1 (North)", "1000"))
    i18n.set_language("en")
    named = edited(DAY, replace(DAY.scenario, station_name="Alder"))
    assert last(typed(named, 21, "engines", 0, at="")) == "Now at Alder: E-01."


def test_entries_that_were_worded_before_are_kept_only_while_true():
    day = told(typed(DAY, 20, "engines", 0, call_sign="Red"), 30, events.Arrived(engines(DAY, 1)))
    for later in (told(day, 25, events.BrokenDown(engines(DAY, 1)), 35), struck(day, 2, at(35))):
        assert later.entries(day.entries()) == later.entries() != day.entries()


def test_only_call_signs_that_count_up_are_shortened():
    signs = ["A1", "A2", "A3", "B4", "B5", "B6", "B7", "B9", "x"]
    day = worked_day(replace(two_fires(), engines=tuple(Engine(call_sign=sign) for sign in signs)))
    assert Names(day.scenario).of_all(engines(day, *range(1, 10))) == "A1, A2, A3, B4 to B7, B9, x"


def test_the_situation_in_words():
    scenario = two_fires(
        8, stations=(Station(name="Ash"),), station_km=((18.0, 90.0),), shift_h=0.6
    )
    day = worked_day(set_cells(scenario, "engines", {7: {"station": "Ash", "in_service": False}}))
    day = told(
        told(day, 25, events.Delayed(engines(day, 1, 7), 30.0)),
        35,
        events.Delayed(engines(day, 5), 10.0),
    )
    day = told(
        told(day, 36, events.BrokenDown(engines(day, 3))), 40, events.Recalled(engines(day, 6))
    )
    situation = Situation(told(day, 40, events.Acknowledged(engines(day, 2))))
    assert [engine_line(situation, row)[1:] for row in range(8)] == [
        ["held up, at Fire 1 by 13:30", "1", "not yet", "0.7"],
        ["on the road to Fire 1, arriving 13:00", "1", "✓", "0.7"],
        ["broken down on the way to Fire 1", "", "", "0.7"],
        ["working at Fire 2", "2", "not yet", "0.7"],
        ["at Fire 2, ready 12:45", "2", "not yet", "0.7"],
        ["returning to Station, arriving 13:40", "", "not yet", "0.7"],
        ["at Station, ready 12:55", "", "", "0.0"],
        ["out of service", "", "", "0.0"],
    ]
    assert [situation.tired(row) for row in (0, 6)] == [True, False]
    # South: 60 m, less 17.5 and 5, and 3.75 more under one engine. North: 120 m, and 22.5 more.
    assert [fire_line(situation, row)[1:5] for row in (0, 1)] == [
        ["waiting", "80 m", "0", "15:52"],
        ["being fought", "38 m", "2", "13:26"],
    ]
    assert (situation.unheld_text, situation.unconfirmed, situation.title) == (
        "",
        [],
        "Log of 2026-05-01",
    )
    assert log_tables(situation)["Engines"].rows[0][2] == 0.67


def test_fires_that_nobody_will_put_out():
    day = told(DAY, 20, events.Recalled(engines(DAY, 1, 2)))
    situation = Situation(day.at(at(50)))
    assert situation.unheld_text == "The orders in force will not put out: “1. North”."
    assert (situation.expected_out_h(NORTH), fire_line(situation, NORTH)[4]) == (None, "never")
    assert (situation.unconfirmed, fire_line(situation, SOUTH)[1]) == (
        [SOUTH],
        "expected to be out",
    )
    aside = Situation(typed(day, 20, "fires", NORTH, set_aside=True))
    assert (aside.unheld_text, fire_line(aside, NORTH)[1]) == ("", "UNATTENDED")


def test_the_printed_log_goes_by_the_time_and_says_what_came_late():
    day = struck(told(told(DAY, 30, events.Note("b")), 25, events.Note("a"), 40), 2, at(41))
    assert [row[1:] for row in log_tables(Situation(day))["Log"].rows[1:]] == [
        ["a", 3, "12:40"],
        ["STRUCK OUT: b", 2, "struck out 12:41"],
    ]


@pytest.mark.parametrize(("minute", "is_doubted"), [(95, False), (105, True)])
def test_a_large_fire_that_nobody_is_putting_out_is_reported_out_with_a_doubt(minute, is_doubted):
    """Its edge grows by 2 m a minute, and 200 m are large."""
    day = told(DAY, 1, events.Recalled(engines(DAY, 1, 2, 3)))
    entry = told(day, minute, events.FireOut(fires(DAY, 0))).entries()[-1]
    assert ("far sooner than expected" in entry.text) is is_doubted
