from dataclasses import replace
from datetime import timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QLineEdit

from core import Engine, load_scenario, save_scenario
from core.dispatch.alarms import all_warnings
from core.inputs.edits import set_cells
from tests.days import two_fires, worked_day
from tests.ui.pdf import page_texts
from ui.controls.widgets import Banner


@pytest.fixture
def wait(officer, clock):
    def wait(minutes):
        clock.time += timedelta(minutes=minutes)
        officer.document.ticked.emit()

    return wait


@pytest.fixture
def later(officer, wait):
    """Issues the example's plan at 09:31, and gives a way to let minutes pass."""
    officer.run()
    assert officer.tabs.count() == 6
    officer.press("F9")
    assert officer.tabs.current is officer.day
    wait(1)
    return wait


def open_day(officer, clock, day):
    """At its own time."""
    clock.time = day.reached
    save_scenario(day.scenario, officer.folder / "day.firedispatch")
    officer.window.files.open(officer.folder / "day.firedispatch")
    return officer.day


def cells(view, row):
    return list(view.lines.line(row).cells)


def fire(officer, row):
    card = officer.day.fires.cards[row]
    return card.aside, card.detail


def task_of(officer, row):
    card = next(c for c in officer.day.engines.cards if c.heads_chips and row in c.rows)
    return card.title, card.detail


def chip(officer, row):
    return next(c.title for c in officer.day.engines.cards if c.is_chip and c.rows == (row,))


def new_fire(officer):
    officer.fill_in("20\tmeadow\t5\n")
    officer.click(officer.day.new_fire)


def log(officer):
    return [entry.text for entry in officer.scenario.log]


def printed(officer, name="plan.pdf", command=".pdf"):
    officer.expect(officer.folder / name)
    officer.window.menus.commands[command].trigger()
    officer.settle()
    return page_texts((officer.folder / name).read_bytes())


def report(officer, table, row, button):
    day = officer.day
    officer.press("F6")
    officer.click_card(getattr(day, table), row)
    officer.click(day.reports.buttons[button])
    officer.settle()


def accept(dialog):
    dialog.findChild(QDialogButtonBox).accepted.emit()


def test_undoing_an_issue_asks_and_leaves_its_trace(officer):
    officer.run()
    plan_id = officer.document.sheet().plan_id
    printed(officer)
    officer.click(officer.window.offer.issue)
    assert log(officer)[0].startswith(
        f"Plan {plan_id} was issued. E-01 to E-05 are to fight fire 1"
    )
    assert not officer.window.offer.isVisible()
    officer.expect(lambda _question: officer.press("Return"), "withdraw")
    officer.press("Ctrl+Z")
    assert officer.scenario.in_force == plan_id
    officer.press("Ctrl+Z")
    assert [text[:16] for text in log(officer)] == ["STRUCK OUT: Plan", f"Plan {plan_id} was"]
    assert (officer.scenario.in_force, officer.scenario.engines[0].orders) == ("", "")
    assert not officer.document.undo_stack.canUndo()
    officer.press("Ctrl+Y")
    assert (officer.scenario.in_force, officer.scenario.engines[0].orders) == (plan_id, "1")


def test_the_situation_follows_the_clock_and_asks(officer, later):
    day = officer.day
    later(20)
    assert task_of(officer, 0) == ("To fire 1", "arriving 10:18")
    assert fire(officer, 0)[1].startswith("5 engines from 10:18, ")
    later(90)
    assert task_of(officer, 0) == ("Fighting fire 1", "")
    day.time.setText("11:18")
    officer.mend("Fire 2 (No. 311 line, Huxi) should be out by now. Is it?")
    assert cells(day.log.table, 0) == ["2", "11:18", "Fire 2 (No. 311 line, Huxi) is out."]
    officer.document.save(officer.folder / "day.firedispatch")
    officer.press("Ctrl+Z")
    assert fire(officer, 1) == ("out?", "Expected to be out. Confirm it.")
    assert day.log.table.lines.index(0, 2).data(Qt.ItemDataRole.FontRole).strikeOut()
    officer.press("Ctrl+Y")
    officer.press("Ctrl+Z")
    assert officer.document.modified
    officer.expect("")
    day.time.setText("11:59")
    officer.mend("Fire 2 (No. 311 line, Huxi) should be out")
    officer.settle()
    assert "it is only 2026-05-01 11:21" in officer.messages[-1]


def test_a_new_fire_gives_a_page_of_changes_and_slips_for_those_crews(officer, later):
    first = officer.scenario.in_force
    later(30)
    new_fire(officer)
    officer.tabs.dispatch.slips.click()
    officer.tabs.plan.moving.activated.emit(0)  # they are not to move on
    officer.run()
    sheet = officer.document.sheet()
    assert (sheet.departure.isoformat(), sheet.relay) == ("2026-05-01T10:01:00+08:00", False)
    (radio,) = printed(officer, "radio.pdf")
    assert first in radio
    assert "go to fire 8, arriving 10:23. Fire 8: 20.0 km from Huzhong." in radio
    officer.tabs.dispatch.pages.activated.emit(1)
    pages = printed(officer)
    assert "Dispatch plan" in pages[1]
    assert "".join(pages).count("Crew slip ·") == len(sheet.changes) < len(sheet.convoys)
    officer.press("F9")
    assert officer.scenario.in_force == sheet.plan_id
    assert not [text for text in officer.alerts() if "Fire 8" in text]
    text = "".join(printed(officer, "log.pdf", "log.pdf"))
    assert text.index(first) < text.index("New fire 8") < text.index(f"{sheet.title} was issued")


def test_once_engines_are_out_they_may_move_on_even_with_distances_missing(officer, later):
    later(60)
    new_fire(officer)
    report(officer, "engines", 0, "broken")
    officer.run()
    sheet = officer.document.sheet()
    assert any(len(convoy) > 1 for convoy in sheet.convoys)
    assert "Engines cannot be moved between fires whose distance is not entered." in all_warnings(
        sheet
    )
    assert "nan" not in "".join(printed(officer)).split()


def test_with_no_news_the_reserve_stays_unless_the_officer_asks(officer, later):
    later(1)
    officer.run()
    plan = officer.tabs.plan
    assert plan.verdict.text().endswith("Suggested: carry on. The day is going as planned.")
    assert (officer.document.sheet().changes, officer.document.sheet().plan.engines) == ([], 33)
    officer.click(plan.offers["afresh"])
    assert officer.document.sheet().plan.engines > 33


def test_a_plan_that_is_issued_later_than_it_was_run_is_timed_again(officer, later):
    later(10)
    report(officer, "engines", 0, "broken")
    officer.run()
    later(14)
    officer.press("F9")
    sheet = officer.document.sheet()
    assert (officer.scenario.log[-1].time, sheet.clock(0)) == ("2026-05-01T09:55+08:00", "09:55")
    assert not any(engine.out_min for engine in officer.scenario.engines[33:])


def test_what_was_printed_can_be_issued_after_a_report_and_a_power_cut(officer, officers, later):
    later(10)
    report(officer, "engines", 0, "broken")
    officer.run()
    plan_id = officer.document.sheet().plan_id
    printed(officer)
    later(14)
    officer.expect("")  # it is told that this is far sooner than forecast
    report(officer, "engines", 5, "arrived")
    officer.window.autosave._timer.stop()
    officer.window.autosave._lock.unlock()  # as when the process has died
    after = officers()
    after.expect("recover", "issue")
    after.window.begin(None)
    after.press("F9")
    assert after.messages[-1].startswith(
        f"1 entry has been made or struck out since Plan {plan_id}"
    )
    assert "was made for 09:41" in after.messages[-1]
    assert (after.scenario.in_force, after.scenario.log[-1].time[11:16]) == (plan_id, "09:55")
    assert after.document.sheet().clock(0) == "09:41"


def test_a_first_plan_that_was_printed_can_be_issued_after_an_edit(officer, wait):
    officer.run()
    plan_id = officer.document.sheet().plan_id
    printed(officer)
    officer.document.edit("Edit", lambda s: set_cells(s, "fires", {0: {"wind_level": 1.0}}))
    officer.run()
    wait(3)
    officer.expect("printed", "issue")
    officer.press("F9")
    assert officer.messages[-1].startswith("The tables have changed since")
    assert (officer.scenario.in_force, officer.scenario.fires[0].wind_level) == (plan_id, 1)
    assert [engine.orders for engine in officer.scenario.engines[:6]] == list("111112")


def test_a_reported_time_gives_one_id_one_set_of_times(officer, wait):
    officer.document.edit("Edit", lambda s: set_cells(s, "fires", {3: {"reported": "09:00"}}))
    officer.run()
    wait(20)
    printed(officer)
    sheet = officer.document.sheet()
    officer.document.save(path := officer.folder / "plan.firedispatch")
    wait(40)
    officer.window.files.open(path)
    again = officer.document.sheet()
    assert (again.plan_id, again.plan.out_h) == (sheet.plan_id, sheet.plan.out_h)
    assert (sheet.clock(0), 60 * sheet.plan.problem.burning[3]) == ("09:51", pytest.approx(51))


def test_the_tables_are_brought_up_to_now_when_they_are_shown(officer, later):
    later(20)
    officer.day.time.setText("0940")
    report(officer, "engines", 0, "heard")
    later(10)
    officer.press("Ctrl+4")
    assert (officer.scenario.log[-1].time[11:16], officer.scenario.departure[11:16]) == (
        "09:40",
        "10:01",
    )


def test_the_example_keeps_its_own_clock(officer, wait):
    officer.window.files.open_example("example-day")
    wait(1)
    officer.run()
    assert "Carrying on will not do." in officer.tabs.plan.verdict.text()
    printed(officer)
    officer.press("F9")
    assert officer.scenario.log[-1].time == "2010-06-29T12:41+08:00"
    officer.expect("computer", lambda _question: officer.press("Return"))
    officer.window.menus.commands["clock"].trigger()
    officer.settle()
    assert officer.messages[-1].startswith("Move this day on from 2010-06-29 12:41")
    assert officer.document.keeper.now.year == 2010


def test_the_plan_in_force_is_not_printed_unasked_after_a_report(officer, later):
    later(10)
    report(officer, "engines", 0, "broken")
    officer.expect("run")
    officer.press("Ctrl+6", "Ctrl+E")
    officer.settle()
    officer.wait()
    assert "There have been reports since" in officer.messages[-1]
    assert officer.document.sheet().changes


def test_planning_again_draws_no_plan_that_it_is_about_to_hide(officer, later):
    in_force = officer.document.sheet()
    later(5)
    officer.run()
    chosen = officer.tabs.plan.detail.sheet
    later(5)
    officer.window.run()
    assert officer.scenario.departure.startswith("2026-05-01T09:41")
    assert officer.document.sheet() is in_force
    assert officer.tabs.plan.detail.sheet is chosen is not in_force
    officer.wait()
    assert officer.tabs.plan.detail.sheet.departure.minute == 41


def test_a_note_and_a_new_name_leave_the_chosen_plan_alone(officer, later):
    later(5)
    officer.run()
    decision = officer.scenario.decision
    later(1)
    officer.press("F6")
    officer.click(officer.day.log.note)
    officer.type("<b>Smoke</b> seen\n")
    officer.document.edit("Edit", lambda s: set_cells(s, "engines", {0: {"call_sign": "Red 1"}}))
    assert log(officer)[1:] == ["<b>Smoke</b> seen", "E-01 is now called “Red 1”."]
    assert (officer.scenario.decision, bool(officer.planner.current)) == (decision, True)


def test_new_weather_applies_from_the_time_of_its_report(officer, later):
    later(40)
    officer.day.time.setText("09:51")
    officer.fill_in("30\n")
    officer.click(officer.day.new_weather)
    assert {fire.weather_at for fire in officer.scenario.fires} == {"2026-05-01T09:51+08:00"}
    later(15)
    officer.click_card(officer.day.fires, 1)
    officer.fill_in("31\t\t\to\n")
    officer.click(officer.day.new_weather)
    assert [(f.temperature_c, f.weather_at[11:16]) for f in officer.scenario.fires[:2]] == [
        (30, "09:51"),
        (31, "10:26"),
    ]


def test_the_clock_is_set_by_hand_and_values_are_asked_for(officer, later):
    def an_hour_on(dialog):
        officer.type("08:00\n")
        assert "which the day has already reached" in dialog.findChild(Banner).text
        officer.press("Ctrl+A")
        officer.type("10:31\n")

    def metres(dialog):
        for text in ("lots", "300"):
            assert dialog.isVisible()
            dialog.findChild(QLineEdit).setText(text)
            accept(dialog)

    officer.expect(an_hour_on, metres)
    officer.window.menus.commands["clock"].trigger()
    report(officer, "fires", 0, "edge")
    assert officer.scenario.departure == "2026-05-01T10:31+08:00"
    assert fire(officer, 0)[1] == "5 engines, 300 m of edge"


def test_a_report_is_on_disk_at_once(officer, later):
    officer.window.autosave._timer.setInterval(60_000)
    officer.window.autosave._timer.stop()
    report(officer, "fires", 0, "out")
    (file,) = (officer.window.preferences.home / "recovery").glob("*.firedispatch")
    assert len(load_scenario(file).log) == 2
    officer.press("Ctrl+Z")
    assert load_scenario(file).log[1].text.startswith("STRUCK OUT")


def test_still_burning_asks_where_the_crews_are(officer, clock, wait):
    open_day(officer, clock, worked_day(onward=True))
    wait(170)
    officer.expect("stayed")
    report(officer, "fires", 1, "burning")
    doubt = "By their orders, E-04, E-05, E-06 should have moved on from fire 2 (South)."
    assert officer.messages == [f"{doubt} Where are they?"]
    assert [fire(officer, row)[0] for row in (0, 1)] == ["out 15:00", "out 15:04"]
    assert fire(officer, 1)[1].startswith("3 engines, 50 m of edge")


def test_an_entry_is_corrected_and_one_that_a_late_report_undoes_is_marked(officer, clock, wait):
    def earlier(dialog):
        for text in ("11:00", "12:20"):
            assert dialog.isVisible()
            dialog.findChild(QLineEdit).setText(text)
            accept(dialog)

    day = open_day(officer, clock, worked_day())
    wait(25)
    report(officer, "engines", 3, "arrived")
    wait(15)
    report(officer, "engines", 3, "broken")
    officer.click_cell(day.log.table, 0, 0)
    officer.expect(earlier, "")
    officer.click(day.log.correct)
    officer.settle()
    assert "Entry 2, of 12:25, no longer makes sense" in officer.messages[-1]
    assert [cells(day.log.table, row)[:2] for row in range(3)] == [
        ["3", "12:40"],
        ["2", "12:25"],
        ["4", "12:20"],
    ]
    assert (day.log.table.lines.line(1).flag, fire(officer, 1)[0]) == ((2, "warning"), "out 13:30")


def test_back_for_all_mends_no_engine_and_a_crew_is_ticked_off(officer, clock, wait):
    day = open_day(officer, clock, worked_day())
    wait(10)
    report(officer, "engines", 1, "heard")
    report(officer, "engines", 2, "recall")
    assert [chip(officer, row) for row in range(3)] == ["E-01 ?", "E-02", "E-03 ?"]
    assert task_of(officer, 2) == ("Returning to Station", "arriving 12:20")
    report(officer, "engines", 0, "broken")
    day.engines.selectAll()
    officer.expect("")
    officer.click(day.reports.buttons["back"])
    officer.settle()
    assert [task_of(officer, row)[0] for row in range(2)] == [
        "Broken down on the way to Fire 1",
        "At Station",
    ]
    report(officer, "engines", 0, "back")
    assert officer.scenario.engines[0].in_service


def test_the_profile_keeps_a_notice_that_has_been_used(officer, clock, wait):
    roster = tuple(Engine(call_sign=f"E{n}", ready_min=15.0) for n in range(7))
    open_day(officer, clock, worked_day(replace(two_fires(), engines=roster)))
    wait(60)
    officer.document.catch_up()
    officer.expect("save")
    officer.window.files.profile.save()
    assert load_scenario(officer.window.preferences.profile).engines == roster


def test_the_day_ends_and_the_next_starts_with_what_is_left(officer, clock, wait):
    day = open_day(officer, clock, worked_day())
    wait(50)
    report(officer, "fires", 1, "out")
    report(officer, "engines", 0, "broken")
    officer.expect("end", "", "next", "save")
    officer.window.menus.commands["end"].trigger()
    wait(600)
    assert (officer.day.headline.text()[:37], day.new_fire.isEnabled()) == (
        "The day was ended at 2026-05-01 12:50",
        False,
    )
    officer.document.edit("Edit", lambda s: set_cells(s, "fires", {0: {"priority": 2.0}}))
    officer.qtbot.waitUntil(lambda: bool(officer.messages))
    assert "strike out entry 4" in officer.messages[-1]
    officer.qtbot.wait(50)
    officer.mend("The day is ended")
    officer.settle()
    assert log_of_saved(officer)[-1] == "The day was ended."
    (fire,), broken = officer.scenario.fires, officer.scenario.engines[0]
    assert (fire.name, fire.edge_m, broken.in_service, broken.at) == ("North", 100, False, "")
    assert (officer.scenario.log, officer.document.path, officer.document.modified) == (
        (),
        None,
        True,
    )
    assert 60 * officer.document.assessment.problem.burning[0] == pytest.approx(651)


def log_of_saved(officer):
    return [entry.text for entry in load_scenario(officer.folder / "day.firedispatch").log]


def test_an_engine_moved_by_hand(officer):
    officer.run()
    detail = officer.tabs.plan.detail
    officer.click(detail.change)
    detail.by_hand.fire.setCurrentIndex(4)
    detail.by_hand.fire.activated.emit(4)
    assert "LOSES THESE FIRES: 1. " in detail.alarms.text
    for view in range(detail.views.count()):
        detail.views.setCurrentIndex(view)
        detail.grab()
    officer.tabs.dispatch.slips.click()
    text = "".join(printed(officer))
    assert "CANNOT HOLD" in text
    assert "proven optimal" not in text
    detail.show_by_hand()
    officer.click(detail.by_hand.pin)
    officer.run()
    visits = officer.document.sheet().visits
    assert [visit.row for visit in visits if "E-01" in visit.call_signs] == [3]


def test_a_report_that_was_dated_back_is_undone_from_the_time_field(officer, later):
    officer.click_card(officer.day.engines, 0)
    officer.click(officer.day.time)
    officer.type("09:31")
    officer.click(officer.day.reports.buttons["broken"])
    officer.day.time.setFocus()
    officer.press("Ctrl+Z")
    assert (officer.scenario.log[-1].text[:10], officer.day.time.text()) == ("STRUCK OUT", "")
