"""The record itself: bad reports, striking out, the file, and days that come from elsewhere."""

import json
import zlib
from dataclasses import replace

import pytest

import resources
from core import Engine, InputError, Station, load_scenario
from core.checks.assessment import assess
from core.day.amending import contradictions, corrected, restored, stepped, struck, withdrawn_by
from core.day.day import Day
from core.day.ending import Carry, next_day, profile_of
from core.day.issuing import plan_in_force, sheet_of
from core.day.placing import with_new_fire
from core.day.reporting import crews_in_doubt, to_be_back
from core.day.situation import Situation
from core.day.situation_tables import fire_line, fire_times
from core.dispatch.alarms import all_warnings
from core.formats.scenario_file import dumps, loads
from core.inputs import events
from core.inputs.edits import arranged, remove_rows, set_cells
from core.inputs.fingerprint import fingerprint
from tests.builders import ROOT, issue
from tests.days import (
    NORTH,
    SOUTH,
    at,
    engines,
    example,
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
SAMPLE = ROOT / "tests/samples/format-3-day.firedispatch"


def with_fire(day, minute, entered=None, **cells):
    after = set_cells(with_new_fire(day.scenario), "fires", {len(day.scenario.fires): cells})
    return day.edited(after, at(minute), at(entered or minute))


def test_a_report_from_before_the_day_or_from_the_future_is_refused():
    with pytest.raises(
        InputError, match=r"11:59 UTC.08:00: the day's record begins at 2026-05-01 12:00"
    ):
        told(DAY, -1, events.Note("x"), entered=10)
    with pytest.raises(InputError, match=r"12:11 UTC.08:00: it is only 2026-05-01 12:10"):
        told(DAY, 11, events.Note("x"), entered=10)


@pytest.mark.parametrize(
    ("table", "cells", "message"),
    [
        ("fires", {"edge_m": "lots"}, "1. North, Edge left: “lots”"),
        ("fires", {"edge_m": None}, "not left empty"),
        ("fires", {"reported": "12:50"}, "“12:50” is not a time such as 12:40 that has passed"),
        ("fires", {"out": "maybe"}, "neither yes nor no"),
        ("engines", {"at": "West"}, "E-01, At: “West” is not the name or number"),
        ("engines", {"pinned": "station"}, "E-01, Pinned to"),
        ("engines", {"ready_min": -5.0}, "E-01, Ready in"),
    ],
)
def test_a_cell_that_no_event_could_hold_is_refused(table, cells, message):
    with pytest.raises(InputError, match=message):
        typed(DAY.at(at(20)), 20, table, 0, **cells)


def test_fires_and_engines_that_are_out_cannot_be_removed():
    for table, message in (("fires", "keep their numbers"), ("engines", "orders today: “E-01")):
        after = arranged(DAY.scenario, table, [1])
        with pytest.raises(InputError, match=message):
            DAY.edited(after, at(5), at(5))


def test_orders_outlive_a_new_name_and_a_sort():
    day = typed(typed(DAY, 10, "fires", NORTH, name="Hill"), 10, "engines", 0, call_sign="Red 1")
    after = arranged(arranged(day.scenario, "fires", [1, 0]), "engines", [5, 4, 3, 2, 1, 0])
    day = day.edited(after, at(20), at(20))
    last = day.scenario.engines[-1]
    assert (last.call_sign, last.at, last.orders) == ("Red 1", "Hill", "2")
    assert (out_at(day, 0), out_at(day, 1)) == pytest.approx((47.14, 94.29), abs=0.01)
    assert (
        told(day, 30, events.FireOut(fires(day, 1))).entries()[-1].text == "Fire 2 (Hill) is out."
    )


def test_fires_keep_the_numbers_of_their_entry():
    day = with_fire(with_fire(DAY, 30, name="Third"), 10, entered=40, name="Fourth")
    assert [fire.name for fire in day.scenario.fires[2:]] == ["Third", "Fourth"]
    gap = struck(day, 2, at(40))
    assert [fire_line(Situation(gap), row)[:2] for row in (2, 3)] == [
        ["3. –", "struck out"],
        ["4. Fourth", "spread unknown"],
    ]
    assert Day.of(loads(dumps(gap.scenario))).record == gap.record
    with pytest.raises(InputError, match="Fire 3 was struck out"):
        typed(gap, 40, "fires", 2, out=False)
    assert len(struck(day, 3, at(40)).scenario.fires) == 3


def test_an_entry_about_a_row_that_is_struck_out_is_marked():
    day = typed(with_fire(DAY, 10, name="Third"), 20, "fires", 2, spread_m_min=1.0)
    day = told(day, 30, events.FireOut(fires(day, 2)))
    entries = struck(day, 2, at(30)).entries()
    assert [entry.meaningless for entry in entries] == [False, False, True, True]
    assert entries[3].remarks == "No effect on fire 3 (Third): not in the tables at that time."


def test_a_late_report_says_what_it_contradicts():
    day = told(DAY, 40, events.StillBurning(fires(DAY, SOUTH), 70.0))
    late = told(day, 35, events.FireOut(fires(DAY, SOUTH)), entered=45)
    assert contradictions(day, late) == [
        "Entry 2, of 12:40, is later and still stands: "
        "Fire 2 (South) is still burning, with 70 m of edge."
    ]
    assert out_at(late, SOUTH) == pytest.approx(60)
    assert contradictions(day, told(day, 35, events.FireOut(fires(DAY, NORTH)), entered=45)) == []
    assert contradictions(day, told(day, 45, events.FireOut(fires(DAY, SOUTH)))) == []


def test_withdrawing_a_plan_is_logged_and_can_be_taken_back():
    day = ordered(DAY, 10, {0: (SOUTH,)})
    second = day.scenario.in_force
    withdrawn = struck(day, 2, at(20))
    assert withdrawn.entries()[-1].text == f"Plan {second} was withdrawn."
    assert (withdrawn.scenario.in_force, withdrawn.scenario.engines[0].orders) == (
        DAY.scenario.in_force,
        "1",
    )
    assert plan_in_force(withdrawn.scenario).issued is DAY.record.papers[0]
    assert withdrawn_by(day, day.scenario, DAY.scenario) == [second]
    for again in (restored(withdrawn, 2, at(25)), struck(withdrawn, 3, at(25))):
        assert [event.struck for event in again.record.events] == [False, False, True]
        assert again.scenario.in_force == second
    with pytest.raises(InputError, match="struck out already"):
        struck(withdrawn, 2, at(20))


def test_a_plan_that_is_undone_does_not_stay_on_as_the_officers_choice():
    scenario = replace(DAY.at(at(10)).scenario, relay=True)
    chosen = with_routes(scenario, {0: (SOUTH,), 1: (NORTH,), 2: (NORTH,), 3: (SOUTH,)})
    day = issue(chosen)
    assert chosen.decision
    undone = stepped(day, day.scenario, chosen, at(10)).scenario
    assert (undone.in_force, undone.decision) == (DAY.scenario.in_force, None)


def test_a_plans_entry_names_what_was_struck_out_then_and_stands_again():
    day = struck(told(DAY, 5, events.Delayed(engines(DAY, 1), 5.0)), 2, at(6))
    day = ordered(day, 10, {0: (SOUTH,)})
    remark = "Entry 2 was struck out at the time, and has been restored."
    assert remark not in day.entries()[2].text
    assert restored(day, 2, at(12)).entries()[2].text.endswith(remark)


def test_a_plan_gives_all_its_routes_once_the_one_before_it_is_withdrawn():
    day = struck(ordered(DAY, 10, {0: (SOUTH,)}), 1, at(10)).at(at(11))
    assert [engine.orders for engine in day.scenario.engines] == list("211222")


def test_only_one_version_of_an_entry_stands():
    first = told(DAY, 25, events.Delayed(engines(DAY, 1), 5.0))
    second = corrected(first, 2, events.Delayed(engines(DAY, 1), 30.0), at(25), at(30))
    assert second.entries()[2].text == "E-01 is delayed by 30 min. This corrects entry 2."
    for undone in (
        restored(second, 2, at(30)),
        stepped(second, second.scenario, first.scenario, at(30)),
    ):
        assert [event.struck for event in undone.record.events] == [False, False, True]
    with pytest.raises(InputError, match="struck out already"):
        corrected(second, 2, events.Note("x"), at(25), at(30))
    later = corrected(DAY.at(at(10)), 1, DAY.record.events[0].what, at(10), at(10))
    assert (out_at(later, SOUTH), withdrawn_by(later, later.scenario, DAY.scenario)) == (
        pytest.approx(40 + 80 / 3.5),
        [],
    )


def test_a_pin_is_part_of_what_a_plan_was_made_for():
    day = DAY.at(at(10))
    pins = [typed(day, 10, "engines", 0, pinned=name).scenario for name in ("North", "South")]
    assert len({*map(fingerprint, [day.scenario, *pins])}) == 3


def test_only_what_is_in_doubt_is_asked():
    relay, report = worked_day(onward=True), events.StillBurning(fires(DAY, SOUTH))
    assert crews_in_doubt(relay, report, at(40), at(170)) == ""
    assert crews_in_doubt(DAY, report, at(170), at(170)) == ""
    assert "E-04, E-05, E-06 should have moved on" in crews_in_doubt(relay, report, at(60), at(170))
    broken = told(DAY, 5, events.BrokenDown(engines(DAY, 1)))
    assert to_be_back(broken, engines(DAY, 1, 2)) == engines(DAY, 2)
    assert to_be_back(broken, engines(DAY, 1)) == engines(DAY, 1)


def test_an_ended_day_stands_with_its_fires_times():
    day = told(told(DAY, 50, events.FireOut(fires(DAY, SOUTH))), 70, events.DayEnded())
    assert fire_times(Situation(day.at(at(500)))).rows == [
        ["1. North", "being fought", "12:00", "≈13:00", ""],
        ["2. South", "out", "12:00", "≈12:30", "12:50"],
    ]
    for change in (lambda: told(day, 60, events.Note("x"), 80), lambda: struck(day, 2, at(80))):
        with pytest.raises(InputError, match=r"ended at 2026-05-01 13:10.*strike out entry 3"):
            change()
    assert struck(day, 3, at(100)).scenario.fires[NORTH].over


def test_the_next_day_takes_only_what_is_asked_for():
    scenario = two_fires(stations=(Station(name="Ash"),), station_km=((18.0, 90.0),))
    off = Engine(call_sign="Off", in_service=False)
    day = worked_day(replace(scenario, engines=(*scenario.engines, off)))
    day = told(
        told(day, 20, events.BrokenDown(engines(day, 4))), 40, events.FireOut(fires(day, NORTH))
    )
    whole, bare = (next_day(day, Carry(*[answer] * 3)) for answer in (True, False))
    assert ([fire.name for fire in whole.fires], whole.station_km) == (["South"], ((90.0,),))
    assert [engine.in_service for engine in whole.engines[3:]] == [False, True, True, False]
    assert bare == replace(profile_of(day), engines=(*scenario.engines, off))
    assert (bare.fires, json.loads(dumps(bare))["version"]) == ((), 2)
    problem = assess(whole, at(100)).problem
    assert 60 * problem.edge_rate[0] * problem.burning[0] == pytest.approx(50 + 120)


def test_what_a_program_changes_in_a_saved_day_is_entered():
    day = loads(dumps(DAY.at(at(30)).scenario))
    faster = replace(day, fires=(replace(day.fires[0], spread_m_min=3.0), day.fires[1]))
    taken_up = Day.of(loads(dumps(faster)))
    assert taken_up.entries()[-1].text == "The spread at fire 1 (North) was measured at 3 m/min."
    assert taken_up.entries()[-2].text.startswith("Another program changed the file.")
    ended = told(DAY, 30, events.DayEnded()).scenario
    led = Day.of(
        replace(ended, engines=(replace(ended.engines[0], leader="L"), *ended.engines[1:]))
    )
    assert (led.end.number, led.entries()[-1].text) == (2, "The leader of E-01 is L.")
    assert out_at(taken_up, NORTH) == pytest.approx(160)


def test_a_change_that_no_event_can_say_starts_the_record_again():
    day = DAY.at(at(30)).scenario
    roster = (replace(day.engines[0], orders="2"), *day.engines[1:])
    again = Day.of(replace(day, engines=roster))
    assert (again.began, again.scenario.log[:-1], out_at(again, NORTH)) == (
        at(30),
        day.log,
        pytest.approx(150),
    )


def test_a_record_that_starts_again_says_so_and_stays_ended():
    ended = told(DAY, 30, events.DayEnded()).scenario
    for changed in (
        replace(ended, departure="2026-05-01T11:00+08:00"),
        arranged(ended, "fires", [0]),
    ):
        again = Day.of(changed)
        assert ("begins again here" in again.entries()[-2].text, again.end.number) == (True, 4)


def test_a_day_of_release_two_is_a_starting_situation():
    old = load_scenario(ROOT / "tests/samples/format-2-day.firedispatch")
    assert dumps(old) == (ROOT / "tests/samples/format-2-day.firedispatch").read_bytes()
    day = Day.of(old)
    later = loads(dumps(day.report(events.Note("x"), day.time, day.time).scenario))
    assert later.log[:-1] == old.log
    assert sheet_of(plan_in_force(later).issued, later).plan_id == later.in_force == old.in_force
    assert Situation(day).unheld_text.endswith("“8. Invented fire”.")
    with pytest.raises(InputError, match="before this day's record began"):
        struck(day, 2, day.time)
    # Fire 2 was only expected to be out, and its three engines were still there.
    burning = day.report(events.StillBurning(fires(day, 1)), day.time, day.time)
    assert fire_line(Situation(burning), 1)[1:4] == ["being fought", "50 m", "3"]


def test_the_example_is_what_its_script_makes():
    shipped, made = load_scenario(resources.EXAMPLE_DAY), example()
    assert (shipped.day.events, shipped.day.drill) == (made.day.events, True)
    assert Day.of(shipped).scenario is shipped


def test_the_frozen_sample_opens_whole():
    scenario = load_scenario(SAMPLE)
    day = Day.of(scenario)
    assert (dumps(scenario), day.scenario) == (SAMPLE.read_bytes(), scenario)
    kinds = {type(event.what) for event in day.record.events}
    assert kinds == set(events.Happening.__args__) - {events.ChangedElsewhere}
    plans = [
        e.what for e in day.record.events if isinstance(e.what, events.Issued | events.Printed)
    ]
    assert all(sheet_of(day.record.papers[p.paper], scenario).plan_id == p.plan_id for p in plans)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"number": 2,', '"number": 7,'),
        ('"kind": "Delayed"', '"kind": "Late"'),
        ('"minutes": 30.0', '"minutes": -30.0'),
        ('"minutes": 30.0', '"minutes": "30"'),
        ('"minutes": 30.0', '"minutes": 30.0, "why": 1'),
        ('"paper": 0', '"paper": 9'),
        ('"happened": "2026', '"happened": "x2026'),
        ('["spread_m_min"', '["speed"'),
        ('["name", "', '["name", 1, "'),
        ('"corrects": 2', '"corrects": 99'),
        ('"id": 2,', '"id": 1,'),
        ('"start":', '"begin":'),
    ],
)
def test_a_damaged_record_is_refused_by_its_place(old, new):
    text = SAMPLE.read_text("utf-8")
    assert old in text
    with pytest.raises(InputError, match=r"damaged: “(events\[\d+\]|start)”"):
        loads(text.replace(old, new).encode())


def test_a_removed_station_leaves_no_engine_nowhere():
    scenario = two_fires(stations=(Station(name="Ash"),), station_km=((18.0, 90.0),))
    day = typed(worked_day(scenario), 10, "engines", 0, at="Ash")
    without = set_cells(remove_rows(day.scenario, "stations", [0]), "engines", {0: {"at": "Ash"}})
    assert day.edited(without, at(10), at(10)).scenario.engines[0].at == ""
    day = typed(
        worked_day(set_cells(scenario, "engines", {6: {"station": "Ash"}})),
        5,
        "engines",
        0,
        leader="L",
    )
    homeless = day.edited(remove_rows(day.scenario, "stations", [0]), at(10), at(10))
    assert Situation(homeless).where(6) == "at Station"


def test_crews_that_a_later_plan_or_a_recall_took_away_are_asked_about():
    report = events.StillBurning(fires(DAY, SOUTH))
    sent = told(ordered(DAY, 60, {3: (NORTH,)}), 61, events.Recalled(engines(DAY, 5)))
    assert "orders, E-04, E-05 should have moved on" in crews_in_doubt(sent, report, at(85), at(85))
    gone = told(sent, 85, replace(report, crews_stayed=False))
    assert [Situation(gone).crew(row).state.word for row in (3, 4, 5)] == [
        "driving",
        "returning",
        "working",
    ]


def test_a_fire_with_crews_sent_to_it_is_not_struck_out_nor_a_plan_dated_before_its_making():
    day = worked_day(two_fires(7, between_km=((), (81.0,))))
    day = ordered(with_fire(day, 10, distance_km=9.0, spread_m_min=1.0), 20, {6: (2,)})
    with pytest.raises(InputError, match="If it was a false alarm, report it as out"):
        struck(day, 2, at(30))
    with pytest.raises(InputError, match="cannot have been issued before 2026-05-01 12:20"):
        corrected(day, 3, day.event(3).what, at(19), at(30))
    too_late = corrected(day, 2, day.event(2).what, at(25), at(30))
    assert too_late.entries()[2].remarks == "No effect on fire 3: not in the tables at that time."
    withdrawn = struck(struck(day, 3, at(30)), 2, at(30))
    marks = [
        all_warnings(sheet_of(paper, withdrawn.scenario))[0] for paper in withdrawn.record.papers
    ]
    assert [mark.startswith("THIS PLAN WAS WITHDRAWN") for mark in marks] == [False, True]
    assert [fire.name for fire in next_day(day, Carry()).fires] == [
        "North",
        "South",
        "Former fire 3, 05-01",
    ]


def test_an_inherited_day_claims_no_times_that_it_does_not_know():
    day = Day.of(load_scenario(ROOT / "tests/samples/format-2-day.firedispatch"))
    rows = fire_times(Situation(day.at(day.time.replace(hour=13, minute=20)))).rows
    assert [rows[row][2:] for row in (0, 6, 7)] == [
        ["", "", "≈13:17"],
        ["", "", ""],
        ["12:30", "", ""],
    ]


def test_a_late_edit_of_all_fires_reaches_one_that_broke_out_since():
    day = typed(worked_day(), 20, "fires", 2, name="East", distance_km=9.0, spread_m_min=1.0)
    faster = {row: {"spread_m_min": 3.0} for row in range(3)}
    day = day.edited(set_cells(day.scenario, "fires", faster), at(10), at(30))
    assert [event.happened for event in day.record.events[2:]] == [at(10), at(20)]
    assert [Situation(day).edge_m(row) for row in (0, 2)] == pytest.approx([10 * 2 + 20 * 3, 30])


def saved_with_other_orders(*, is_sealed):
    """The file has E-01 going on to South, which its record never ordered."""
    document = json.loads(dumps(DAY.at(at(30)).scenario))
    document["engines"][0] |= {"orders": "1 2", "ready_min": 45.0}
    if is_sealed:
        rows = json.dumps([document["fires"], document["engines"]], sort_keys=True)
        document["seal"] = f"{zlib.crc32(rows.encode()):08x}"
    return Day.of(loads(json.dumps(document).encode()))


def test_a_day_that_another_release_reckoned_otherwise_keeps_its_record():
    day = saved_with_other_orders(is_sealed=True)
    first = day.scenario.engines[0]
    assert (day.record, first.orders, first.ready_min) == (DAY.record, "1", pytest.approx(30))


def test_the_same_rows_from_another_program_are_taken_as_its_changes():
    day = saved_with_other_orders(is_sealed=False)
    assert day.scenario.engines[0].orders == "1 2"
    assert day.entries()[-1].text.startswith("Another program changed the file")


def test_the_seal_of_a_frozen_day_still_holds():
    assert load_scenario(ROOT / "tests/samples/format-3-sealed.firedispatch").is_as_replayed
