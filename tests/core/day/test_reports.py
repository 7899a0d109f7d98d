from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

import resources
from core import InputError, Settings, load_scenario, solve
from core.checks.assessment import assess
from core.day import reports
from core.day.advancing import advance, clock_of, forecast
from core.day.amending import amended
from core.day.issuing import issue, issued_sheet
from core.day.situation import day_clock, situation_at
from core.dispatch.by_hand import moved, pinned
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.formats.scenario_file import dumps, loads
from core.inputs.edits import remove_rows, set_cells
from core.inputs.station import station_profile
from tests.builders import ROOT, decided, huzhong, issued, planned, sheet_for

DAY = issued(huzhong(), 34)
START = clock_of(DAY)


def at(minutes):
    return START + timedelta(minutes=minutes)


def told(scenario, report, minutes):
    return reports.reported(scenario, report, at(minutes), at(minutes))


def typed(scenario, table, row, minutes, **cells):
    return amended(scenario, lambda s: set_cells(s, table, {row: cells}), at(minutes))


def out_at(scenario, row):
    situation = situation_at(scenario, clock_of(scenario))
    return (clock_of(scenario) - START).total_seconds() / 60 + 60 * situation.out_h[row]


def test_a_report_out_of_order_or_from_the_future_is_refused():
    later = told(DAY, reports.fire_out(6), 100)
    with pytest.raises(InputError, match="has been followed until 2010-06-29 12:20"):
        reports.reported(later, reports.fire_out(1), at(90), at(120))
    with pytest.raises(InputError, match="it is only 2010-06-29 12:40"):
        reports.reported(later, reports.fire_out(1), at(121), at(120))


def test_engines_reports_move_the_forecast():
    crews = [n for n, engine in enumerate(DAY.engines) if engine.orders == "1"]
    # With all of them late, fire 1 grows for 57 minutes in place of 47.
    late = told(DAY, reports.delayed(crews, 10), 5)
    assert out_at(late, 0) == pytest.approx(out_at(DAY, 0) * (140 / 3 + 10) / (140 / 3))
    early = told(late, reports.arrived(crews), 35)
    assert out_at(early, 0) == pytest.approx(out_at(DAY, 0) * 35 / (140 / 3))
    broken = told(early, reports.broken_down(crews[:1]), 40)
    assert "1. 1231 highland" in situation_at(broken, at(40)).unheld_text
    assert solve(broken, Settings(generations=20)).engines[0] == 1
    back = told(broken, reports.back(crews[:1]), 100).engines[crews[0]]
    assert (back.in_service, back.at, back.out_min) == (True, "", pytest.approx(100))


def test_only_the_officer_says_that_a_fire_is_out():
    later = advance(DAY, 110)
    assert situation_at(later, at(110)).unconfirmed == [1, 6]
    sheet = dispatch_sheet(assess(planned(later, generations=5)))
    assert any(text.startswith("ASSUMED OUT, but not confirmed: “2. ") for text in sheet.warnings)
    burning = told(told(later, reports.fire_out(6), 110), reports.still_burning(1), 111)
    assert "50 m is assumed" in burning.log[-1].text
    assert situation_at(burning, at(111)).unconfirmed == []
    assert 111 < out_at(burning, 1) < 130


def test_an_edit_is_logged_and_applies_from_its_time():
    windy = typed(DAY, "fires", 0, 60, wind_level=1.0)
    assert windy.log[-1].text == "Fire 1 (1231 highland, Hubin): Wind level 1."
    assert windy.fires[0].edge_m == advance(DAY, 60).fires[0].edge_m
    assert situation_at(windy, at(75)).fire_line(0)[-1] == "0 h 15 min"
    assert amended(windy, lambda s: replace(s, notes="x"), at(70)) == replace(windy, notes="x")


def test_the_clock_waits_for_a_new_fire_to_be_filled_in():
    day = told(DAY, reports.new_fire(at(50)), 60)
    assert "cannot move on" in situation_at(day, at(62)).trouble
    day = typed(day, "fires", 7, 62, distance_km=20.0, spread_m_min=2.0)
    assert situation_at(day, at(65)).edge_m(7) == pytest.approx(2 * 15)
    with pytest.raises(InputError, match="has been followed until"):
        told(day, reports.fire_out(6), 61)


def test_renaming_keeps_orders_and_removing_is_refused():
    day = typed(advance(DAY, 60), "fires", 0, 60, name="Hill")
    day = typed(day, "engines", 0, 60, call_sign="Red 1")
    assert (day.engines[0].at, out_at(day, 0)) == ("Hill", pytest.approx(out_at(DAY, 0)))
    assert day.log[-1].text == "“E-01” is now called “Red 1”."
    for table, message in (("fires", "keep their numbers"), ("engines", "orders today: “Red 1")):
        with pytest.raises(InputError, match=message):
            remove_rows(day, table, [0])


def test_an_engine_found_at_another_fire_fights_that():
    day = typed(DAY, "engines", 0, 60, at="3")
    assert forecast(assess(day)).allocation[2] == forecast(assess(DAY)).allocation[2] + 1


def test_with_all_fires_out_the_day_can_still_be_followed():
    day = DAY
    for row in range(7):
        day = told(day, reports.fire_out(row), 300 + row)
    assert "all are out" in str(assess(day).errors[0])
    tables = situation_at(told(day, reports.back(range(40)), 360), at(900)).tables
    assert [row[2] for row in tables["Engines"].rows] == [6.0] * 34 + [0.0] * 6
    assert len(tables["Log"].rows) == 9
    assert station_profile(day).engines == huzhong().engines


def test_clocks_that_jump():
    assert day_clock(DAY, at(-60))[0] == START
    assert "earlier than this day's" in day_clock(DAY, at(-60))[1]
    assert "last followed at 2010-06-29 10:40" in day_clock(DAY, at(3000))[1]
    assert day_clock(DAY, at(3000), trusted=True) == (at(3000), "")
    abroad = day_clock(DAY, at(10).astimezone(UTC))[0]
    assert abroad.isoformat() == "2010-06-29T10:50:00+08:00"


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2026-03-29T01:30+01:00", "2026-03-29T03:30+02:00"),
        ("2026-10-25T02:40+02:00", "2026-10-25T02:40+01:00"),
        ("2026-05-01T23:30+08:00", "2026-05-02T00:30+08:00"),
    ],
)
def test_an_hour_is_an_hour_across_midnight_and_summer_time(start, end):
    day = issued(huzhong(departure=start), 34)
    now, remark = day_clock(day, datetime.fromisoformat(end))
    later = situation_at(day, now).scenario
    assert (later.departure, remark) == (end, "")
    assert [f.edge_m for f in later.fires] == [f.edge_m for f in advance(DAY, 60).fires]


def test_an_earlier_plan_comes_back_as_it_was():
    day = issue(planned(typed(DAY, "fires", 0, 60, wind_level=3.0, name="Hill"), generations=20))
    day = loads(dumps(day))
    first, second = (issued_sheet(day, entry) for entry in day.log if entry.issued)
    original = sheet_for(huzhong(), 34)
    assert (first.plan_id, first.visits[0].name) == (original.plan_id, "1231 highland, Hubin")
    assert (second.scenario.in_force, day.in_force) == (first.plan_id, second.plan_id)


def test_a_long_shift_is_warned_of():
    later = replace(advance(DAY, 120), shift_h=3.5)
    (alarm,) = [a for a in dispatch_sheet(assess(planned(later, 0))).alarms if "shift" in a]
    crews = [engine.call_sign for engine in later.engines if engine.orders == "4"]
    assert alarm.startswith(f"Out for longer than a shift of 3.5 h: “{crews[0]}”, ")


def test_a_plan_changed_by_hand_says_so_and_a_pin_outlasts_a_run():
    sheet = sheet_for(huzhong(), 34)
    lost = dispatch_sheet(assess(loads(dumps(moved(sheet, 0, 3)))))
    assert lost.hand_note.startswith("CHANGED BY HAND, AND IT LOSES THESE FIRES: 1. ")
    more = dispatch_sheet(assess(moved(sheet, 39, 3)))
    assert (more.kind, more.plan.allocation[3]) == ("Direct, changed by hand", 8)
    assert more.plan.objective_h >= dict(sheet.decision.front)[35] - 1e-9
    scenario = pinned(more.scenario, 39, 3)
    assert dispatch_sheet(assess(scenario)).plan.out_h == pytest.approx(more.plan.out_h)
    for plan in solve(scenario, Settings(generations=10)):
        assert [c.route for c in plan.convoys if 39 in c.engines] == [(3,)]


@pytest.mark.parametrize(
    "path", [resources.EXAMPLE_DAY, ROOT / "tests/samples/format-2-day.firedispatch"]
)
def test_the_saved_day_opens_whole(path):
    day = load_scenario(path)
    assert dumps(day) == path.read_bytes()
    assert issued_sheet(day, day.log[0]).plan_id == day.in_force
    original = decided(load_scenario(resources.EXAMPLE), 34)
    assert day.in_force == dispatch_sheet(assess(original)).plan_id
    assert situation_at(day, clock_of(day)).unheld_text.endswith("“8. Invented fire”.")


def test_a_pin_that_cannot_be_in_time_is_named():
    day = typed(advance(DAY, 130), "engines", 39, 130, pinned="5")  # out in 9 minutes, 56 away
    sheet = dispatch_sheet(assess(planned(day, generations=5)))
    assert any(alarm.endswith("and so idle: “E-40”.") for alarm in sheet.alarms)


def test_a_relay_that_was_changed_by_hand_can_carry_on():
    sheet = sheet_for(huzhong(relay=True), 20)
    later = next(visit.row for visit in sheet.visits if visit.stop == 2)
    day = advance(issue(moved(sheet, 39, later)), 10)
    assert solve(day, Settings(generations=5)).engines[0] == 0
