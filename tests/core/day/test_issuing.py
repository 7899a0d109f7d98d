"""Plans going out and into force, what counts as news, and the clock."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from core import InputError, load_scenario
from core.checks.assessment import assess
from core.day.amending import restored, stepped, struck
from core.day.clock import Clock, time_near
from core.day.day import Day
from core.day.issuing import (
    awaiting_issue,
    first_day,
    issued,
    plan_in_force,
    printed,
    retimed,
    sheet_of,
)
from core.day.news import goes_as_planned, news_since, overtaken
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.inputs import events
from core.inputs.edits import arranged, set_cells
from tests.builders import ROOT, planned
from tests.days import (
    NORTH,
    SOUTH,
    at,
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

DAY = worked_day(two_fires(7))
FIRST = sheet_of(DAY.record.papers[0], DAY.scenario)
ROUTES = {row: (row // 3 % 2,) for row in range(7)}
"""As in force, and E-07 to North."""


def chosen(day, minute, routes=ROUTES):
    day = day.at(at(minute))
    day = day.edited(with_routes(day.scenario, routes), at(minute), at(minute))
    return day, dispatch_sheet(assess(day.scenario))


def test_orders_count_from_their_issue_and_the_paper_keeps_its_times():
    day, sheet = chosen(DAY, 10)
    day = issued(printed(day, sheet, at(11)), sheet, at(24), at(24))
    # North has 36 m left when the fourth engine arrives at 13:24.
    assert (out_at(day, NORTH), day.scenario.log[-1].time) == (
        pytest.approx(84 + 36 / 6),
        "2026-05-01T12:24+08:00",
    )
    assert len(day.record.papers) == 2
    assert sheet_of(plan_in_force(day.scenario).issued, day.scenario).clock(0) == "12:10"
    assert [crew.acknowledged for crew in day.scene.crews.values()] == [False] * 7


def test_a_first_plan_that_is_issued_late_finds_the_fires_larger():
    scenario = FIRST.scenario
    for minute, began, out in ((14, 0, 44 + 88 / 3.5), (800, 800, 47.143)):
        day = issued(first_day(scenario, FIRST, at(minute)), FIRST, at(minute), at(minute))
        assert (day.began, out_at(day, SOUTH)) == (at(began), pytest.approx(out, abs=0.001))


def test_a_first_plan_finds_its_rows_in_tables_that_have_changed():
    def routes(scenario):
        day = issued(first_day(scenario, FIRST, at(5)), FIRST, at(5), at(5))
        assert (day.began, overtaken(scenario, FIRST, at(5))[:23]) == (
            at(5),
            "The tables have changed",
        )
        return "".join(engine.orders or "-" for engine in day.scenario.engines)

    renamed = set_cells(FIRST.scenario, "fires", {NORTH: {"name": "Hill", "priority": 2.0}})
    assert routes(renamed) == "111222-"
    assert (
        routes(arranged(arranged(FIRST.scenario, "fires", [1, 0]), "engines", range(1, 7)))
        == "22111-"
    )
    assert routes(arranged(FIRST.scenario, "fires", [1])) == "---111-"
    assert routes(arranged(renamed, "engines", [6, 0, 1, 2, 3, 4, 5])) == "-111222"


def test_a_printed_plan_awaits_its_issue():
    day, sheet = chosen(DAY, 10)
    assert (awaiting_issue(day), overtaken(day.scenario, sheet, at(15))) == (None, "")
    day = printed(day, sheet, at(12))
    assert (printed(day, sheet, at(13)), day.scenario.decision, day.time) == (
        day,
        sheet.decision,
        at(10),
    )
    assert (awaiting_issue(day).number, day.scenario.log[-1].issued) == (2, None)
    assert awaiting_issue(struck(day, 2, at(13))) is None
    assert awaiting_issue(issued(day, sheet, at(13), at(13))) is None
    assert (
        overtaken(day.scenario, sheet, at(16))
        == f"{sheet.title} was made for 12:10. The crews will now be later than it says."
    )
    assert "made for 2026-05-01 12:10" in overtaken(day.scenario, sheet, at(900))


def test_a_plan_that_was_overtaken_sends_nobody_back_to_a_fire_that_is_out():
    day, sheet = chosen(
        replace(DAY, scenario=replace(DAY.scenario, relay=True)), 10, ROUTES | {6: (SOUTH, NORTH)}
    )
    assert issued(day, sheet, at(50), at(50)).scenario.engines[6].orders == "1"


def test_a_plan_leaves_a_recall_alone_unless_it_gives_that_engine_a_fire():
    day, sheet = chosen(DAY, 10)
    day = issued(told(day, 12, events.Recalled(engines(DAY, 1))), sheet, at(13), at(13))
    assert [day.scene.crews[key].recalled for key in engines(DAY, 1, 2)] == [True, False]
    assert ordered(day, 14, {0: (NORTH,)}).at(at(15)).scenario.engines[0].at == "North"


def test_what_counts_as_having_come_since():
    day = struck(
        told(told(DAY, 5, events.Arrived(engines(DAY, 4))), 6, events.Back(engines(DAY, 7))),
        3,
        at(7),
    )
    day, sheet = chosen(day, 10)
    day = printed(day, sheet, at(10))
    for later, count in (
        (told(told(day, 10, events.Note("x")), 10, events.Acknowledged(engines(DAY, 1))), 0),
        (issued(day, sheet, at(10), at(10)), 0),
        (told(day, 3, events.Delayed(engines(DAY, 1), 5.0), 10), 1),
        (struck(day, 2, at(10)), 1),
        (restored(struck(day, 2, at(10)), 3, at(10)), 2),
        (struck(told(day, 10, events.Back(engines(DAY, 1))), 5, at(10)), 0),
    ):
        assert len(news_since(later.record, sheet.plan_id)) == count
        assert bool(overtaken(later.scenario, sheet, at(10))) == bool(count)
    old = Day.of(load_scenario(ROOT / "tests/samples/format-2-day.firedispatch"))
    assert len(news_since(old.record, old.scenario.in_force)) == 3
    later = old.report(events.Back(engines(old, 1)), old.time, old.time)
    assert len(news_since(later.record, old.scenario.in_force)) == 4


def test_a_plan_is_not_timed_again_without_one_of_its_orders():
    """North is out at 13:34, so E-07 must leave for it by 12:34."""
    day, _sheet = chosen(DAY, 10)
    assert (retimed(day, at(34)) is None, retimed(day, at(35)) is None) == (False, True)


def test_a_plan_is_timed_again_without_a_fire_that_should_be_out_by_then():
    day, _sheet = chosen(DAY, 10, {row: (row // 3,) for row in range(6)})
    assert dispatch_sheet(assess(retimed(day, at(50)).scenario)).plan.allocation == (3,)


def test_a_chosen_plan_is_timed_again_for_later():
    day, _sheet = chosen(DAY, 10)
    assert retimed(day, at(12)) is day
    sheet = dispatch_sheet(assess(retimed(day, at(24)).scenario))
    assert (sheet.clock(0), [60 * hours for hours in sheet.plan.out_h]) == (
        "12:24",
        pytest.approx([66, 23.143], abs=0.001),
    )
    assert retimed(day, at(200)) is None
    solved = replace(day, scenario=planned(replace(day.scenario, decision=None), -1, generations=5))
    decision = retimed(solved, at(24)).scenario.decision
    assert decision.front == ((1, pytest.approx((66 + 23.143) / 60, abs=0.001)),)


@pytest.mark.parametrize(
    ("change", "as_planned"),
    [
        (lambda day: day.at(at(60)), True),
        (lambda day: told(day, 28, events.Arrived(engines(day, 4, 5, 6))), True),
        (lambda day: told(day, 60, events.FireOut(fires(day, SOUTH))), True),
        (lambda day: typed(day, 20, "fires", NORTH, name="Hill"), True),
        (lambda day: told(day, 20, events.Delayed(engines(day, 7), 10.0)), True),
        (lambda day: told(day, 20, events.Delayed(engines(day, 1), 1.0)), False),
        (lambda day: told(day, 20, events.StillBurning(fires(day, NORTH), 70.0)), False),
        (lambda day: told(day, 20, events.BrokenDown(engines(day, 7))), True),
        (lambda day: told(day, 20, events.BrokenDown(engines(day, 1))), False),
        (lambda day: typed(day, 20, "engines", 7, call_sign="New"), False),
        (lambda day: typed(day, 20, "fires", NORTH, set_aside=True), False),
        (lambda day: told(day, 20, events.Recalled(engines(day, 1))), False),
        (lambda day: typed(day, 20, "fires", NORTH, priority=2.0), False),
        (lambda day: typed(day, 20, "engines", 6, pinned="North"), False),
        (lambda day: typed(day, 20, "fires", NORTH, distance_km=None), False),
        (lambda day: typed(day, 20, "fires", NORTH, distance_km=53.0), False),
        (lambda day: struck(day, 1, at(20)), False),
    ],
)
def test_whether_the_day_goes_as_planned(change, as_planned):
    assert goes_as_planned(change(DAY)) is as_planned


def test_what_moves_nothing_leaves_a_chosen_plan_and_its_time():
    day, sheet = chosen(DAY, 10)
    for later, kept in (
        (told(day, 15, events.Note("x")), True),
        (typed(day, 15, "engines", 0, leader="Leader"), True),
        (typed(day, 15, "fires", 0, priority=2.0), False),
        (told(day, 15, events.Arrived(engines(day, 7))), False),
    ):
        assert (later.scenario.decision == sheet.decision, later.time) == (
            kept,
            at(10 if kept else 15),
        )
        assert later.reached == at(15)
    assert typed(day, 15, "engines", 0, leader="Leader").scenario.engines[0].leader == "Leader"


def test_undoing_an_option_or_a_choice_strikes_nothing_out():
    day = DAY.at(at(10))
    noted = day.edited(replace(day.scenario, notes="x"), at(10), at(10))
    later = chosen(replace(noted, scenario=replace(noted.scenario, slips=True)), 10)[0]
    undone = stepped(later, noted.scenario, day.scenario, at(12))
    assert (undone.scenario.notes, undone.scenario.slips, undone.record) == ("", True, day.record)
    assert (
        stepped(undone, day.scenario, later.scenario, at(12)).scenario.decision
        == later.scenario.decision
    )
    assert (
        stepped(undone.at(at(12)), day.scenario, later.scenario, at(12)).scenario.decision is None
    )
    ended = told(told(day, 11, events.Note("x")), 12, events.DayEnded())
    noted = told(day, 11, events.Note("x"))
    assert stepped(ended, ended.scenario, noted.scenario, at(13)).end is None
    with pytest.raises(InputError, match="The day was ended"):
        stepped(ended, noted.scenario, day.scenario, at(13))


def read(day, real, clock=None):
    return (clock or Clock.for_day(day, real)).read(day, real)


def test_clocks_that_jump():
    assert read(DAY, at(10.5)) == (at(10), "")
    assert read(DAY, at(-1)) == (at(0), "")
    assert read(DAY, at(-60))[0] == at(0)
    assert "earlier than this day's" in read(DAY, at(-60)).remark
    assert read(DAY, at(3000))[0] == at(0)
    assert "last followed at 2026-05-01 12:00" in read(DAY, at(3000)).remark
    assert read(DAY, at(3000), Clock.for_day(DAY, at(5))) == (at(3000), "")
    assert read(DAY, at(10).astimezone(UTC)).time.isoformat() == "2026-05-01T12:10:00+08:00"
    assert read(told(DAY, 5, events.DayEnded()), at(50)).time == at(5)


def test_a_drill_runs_on_from_where_it_was_left():
    drill, real = DAY.at(at(20)).as_drill(True), datetime.fromisoformat("2031-01-01T08:00:30+09:00")
    reading = Clock.for_day(drill, real).read(drill, real + timedelta(minutes=3))
    assert (reading.time.isoformat(), reading.remark) == ("2026-05-01T12:23:00+08:00", "")
    assert not drill.as_drill(False).scenario.day.drill


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2026-03-29T01:30+01:00", "2026-03-29T03:30+02:00"),
        ("2026-10-25T02:40+02:00", "2026-10-25T02:40+01:00"),
        ("2026-05-01T23:30+08:00", "2026-05-02T00:30+08:00"),
    ],
)
def test_an_hour_is_an_hour_across_midnight_and_summer_time(start, end):
    day = worked_day(two_fires(departure=start))
    later = day.at(read(day, datetime.fromisoformat(end)).time).scenario
    assert (later.departure, later.fires[NORTH].edge_m) == (end, pytest.approx(120))


@pytest.mark.parametrize(
    ("now", "text", "meant"),
    [
        (0, "23:30", 690),
        (0, "11:00", -60),
        (700, "00:10", 730),
        (730, "23:50", 710),
        (0, "2026-05-02 12:00", 1440),
    ],
)
def test_a_bare_time_is_the_nearest(now, text, meant):
    assert time_near(text, DAY.at(at(now))) == at(meant)
