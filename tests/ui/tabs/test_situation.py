"""The Situation tab's advice, alerts and selection."""

from dataclasses import replace
from datetime import timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import Settings
from core.base.times import moment
from core.checks.assessment import assess
from core.inputs import events
from core.inputs.edits import set_cells
from core.solvers.run import Run
from tests.core.day.test_detours import BYPASS, MAIN, SIDE, under_way
from tests.days import NORTH, at, engines, fires, ordered, told, two_fires, typed, worked_day
from tests.ui.tabs.test_day import chip, log, open_day, printed, report, wait
from tests.weather import windy
from ui.state.advice import Advising, Verdict
from ui.tabs.situation.advice_bar import AdviceBar

__all__ = ["wait"]


@pytest.fixture
def day(officer, clock, wait):
    """Ten minutes into the day that is worked by hand, with two engines in reserve."""
    open_day(officer, clock, worked_day(two_fires(8)))
    wait(10)
    return officer.day


def test_the_advice_follows_a_report_and_changes_nothing_by_itself(officer, day):
    assert officer.advice() == "Carry on. The day is going as planned."
    assert not day.advice.issue.isEnabled()
    report(officer, "engines", 0, "broken")
    focus, before = QApplication.focusWidget(), officer.scenario
    assert day.advice.text == "Planning…"
    assert officer.advice().startswith("Send E-07")
    assert (officer.scenario is before, QApplication.focusWidget()) == (True, focus)
    officer.press("Ctrl+Z")
    assert officer.advice() == "Carry on. The day is going as planned."


def test_without_a_printer_the_plan_is_issued_and_a_pdf_offered(officer, day, monkeypatch):
    monkeypatch.setattr("ui.actions.plan_actions.QPrinterInfo.availablePrinterNames", list)
    report(officer, "engines", 0, "broken")
    officer.advice()
    officer.expect("")
    officer.click(day.advice.issue)
    assert "No printer was found" in officer.messages[-1]
    assert officer.scenario.engines[6].orders == "1"
    assert officer.advice() == "Carry on. The day is going as planned."


def test_nothing_goes_out_while_the_advice_is_being_worked_out(officer, day):
    first = officer.scenario.in_force
    report(officer, "engines", 0, "broken")
    officer.expect("")
    officer.press("F12")
    assert "still being worked out" in officer.messages[-1]
    officer.advice()
    assert officer.scenario.in_force == first


def test_other_orders_wait_while_the_pointer_is_on_the_button(officer, day):
    report(officer, "engines", 0, "broken")
    officer.advice()
    bar, shown = day.advice, day.advice.advice
    other = replace(shown, line="Other", changes=(shown.changes[0]._replace(route=()),))
    bar.issue.setAttribute(Qt.WidgetAttribute.WA_UnderMouse)
    officer.window.adviser._say(other)
    assert (bar.advice, bar.issue.isEnabled()) == (shown, True)
    bar.issue.setAttribute(Qt.WidgetAttribute.WA_UnderMouse, on=False)
    officer.qtbot.waitUntil(lambda: bar.advice is other)
    assert not bar.issue.isEnabled()
    officer.qtbot.waitUntil(bar.issue.isEnabled)


def test_a_note_leaves_the_advice_and_it_is_timed_when_it_is_issued(officer, day, wait):
    report(officer, "engines", 0, "broken")
    officer.advice()
    shown = day.advice.advice
    wait(3)
    report(officer, "engines", 1, "heard")
    assert officer.day.advice.advice is shown
    officer.press("F9")
    assert officer.document.sheet().clock(0) == "12:13"
    assert log(officer)[-1].endswith("to fight fire 1 (North).")


def test_advice_that_was_printed_is_an_alert_until_it_is_issued(officer, day):
    report(officer, "engines", 0, "broken")
    officer.advice()
    (page,) = printed(officer)
    plan_id = officer.document.sheet().plan_id
    assert (plan_id in page, officer.window.offer.isVisible()) == (True, False)
    officer.mend(f"Plan {plan_id} was printed, and is not issued.")
    assert officer.scenario.in_force == plan_id


def test_a_plan_chosen_on_the_plan_tab_takes_the_advices_place(officer, day):
    report(officer, "engines", 0, "broken")
    officer.click(day.advice.others)
    officer.wait()
    officer.press("Ctrl+End", "F6")
    assert officer.day.advice.advice.decision == officer.scenario.decision
    officer.click(day.advice.drop)
    officer.advice()
    assert day.advice.advice.verdict is Verdict.ORDERS


def test_a_shortage_is_said_and_setting_a_fire_aside_mends_it(officer, day):
    officer.document.edit("", lambda s: set_cells(s, "fires", {0: {"spread_m_min": 30.0}}))
    assert "“North” outruns the whole fleet" in officer.advice()
    report(officer, "fires", 0, "aside")
    officer.advice()
    assert day.advice.advice.verdict is Verdict.ORDERS
    assert day.fires.cards[0].aside == "set aside"


def test_alerts_never_shift_the_layout_and_each_leads_to_its_mending(officer, day, wait):
    def places():
        QApplication.processEvents()
        return [part.geometry() for part in (day.alerts, day.map_panel, day.advice, day.log)]

    before = places()
    assert day.alerts.text == "There are no alerts."
    wait(25)
    assert (len(officer.alerts()), chip(officer, 0), places()) == (2, "E-01 !", before)
    officer.mend("E-04, E-05, E-06")
    assert log(officer)[-1] == "E-04, E-05, E-06 acknowledged the order."
    assert (len(officer.alerts()), places()) == (1, before)
    officer.document.edit("", lambda s: set_cells(s, "fires", {2: {"spread_m_min": 1.0}}))
    assert officer.day.alerts.text.startswith("Fire 3, Distance")
    officer.fill_in("9\n")
    officer.mend("Fire 3")
    assert officer.day.alerts.text == "Fire 3 has no engine with orders for it."
    assert places() == before


def test_a_double_click_confirms_one_fire_and_not_two(officer, day, wait):
    officer.document.edit("", lambda s: replace(s, silence_min=None))
    wait(120)
    yes = officer.day.alerts.buttons[0]
    QTest.mouseClick(yes, Qt.MouseButton.LeftButton)
    QApplication.processEvents()
    QTest.mouseDClick(yes, Qt.MouseButton.LeftButton)
    assert [fire.out for fire in officer.scenario.fires] == [True, False]


def test_what_is_selected_anywhere_is_selected_everywhere(officer, day):
    south = next(mark for mark in day.map.marks if mark.text == "South")
    officer.click_map(south.position)
    assert [index.row() for index in day.fires.selectedIndexes()] == [1]
    assert day.reports.buttons["out"].isVisible()
    officer.press("Ctrl+2")
    assert officer.tabs.weather.table.view.currentIndex().row() == 1
    officer.press("Up", "F6")
    assert officer.day.map.selected == [1]
    officer.press("Ctrl+4")
    officer.click_cell(officer.tabs.fleet.table.view, 4, 0)
    officer.press("F6")
    assert [officer.day.engines.cards[i.row()].rows for i in day.engines.selectedIndexes()] == [
        (4,)
    ]
    assert (day.fires.selectedIndexes(), day.reports.buttons["arrived"].isVisible()) == ([], True)


def test_a_tasks_heading_selects_all_its_engines_and_keys_report(officer, day):
    officer.click_cell(day.engines, 0, 0)
    assert officer.tabs.selection.engines == (0, 1, 2)
    officer.press("Alt+G")
    officer.qtbot.waitUntil(lambda: len(log(officer)) == 2)
    assert log(officer)[1] == "E-01, E-02, E-03 acknowledged the order."
    day.fires.setFocus()
    officer.type("2")
    officer.press("Alt+O")
    officer.qtbot.waitUntil(lambda: officer.scenario.fires[1].out is True)


def test_an_engine_is_pinned_placed_and_mended_without_leaving_the_tab(officer, day):
    def choose(*path):
        menu = day.reports.buttons["more"].menu()
        menu.aboutToShow.emit()
        for text in path:
            action = next(a for a in menu.actions() if a.text().replace("&", "") == text)
            menu = action.menu()
        action.trigger()
        officer.catch_up()

    officer.click_card(day.engines, 6)
    choose("Send to, in every plan", "2. South")
    assert "E-07 to fire 2" in officer.advice()
    choose("They are at", "1. North")
    report(officer, "engines", 6, "broken")
    choose("Mended where they stand")
    assert log(officer)[2:] == [
        "Now at fire 1 (North): E-07.",
        "E-07 broke down.",
        "In service again: E-07.",
    ]


def test_a_form_keeps_a_slip_of_the_pen_out_of_the_log(officer, day, clock):
    def fill(form):
        officer.type("far\n")
        assert form.banner.text.startswith("Distance (km): “far”")
        form.fields["distance_km"].setText("9")
        officer.type("\n\n")
        assert form.banner.text.startswith("Fuel is needed")
        officer.type("2\t5\tEast\t\t\t\t12:05\t30\n")

    officer.expect(fill)
    officer.click(day.new_fire)
    fire = officer.scenario.fires[2]
    assert (fire.name, fire.fuel, officer.scenario.between(2, 0)) == (
        "East",
        "secondary forest",
        30,
    )
    assert officer.document.keeper.day.record.events[-1].happened == clock.time - timedelta(
        minutes=5
    )


def test_new_weather_reaches_a_fire_that_is_only_expected_to_be_out(officer, day, wait):
    wait(40)
    assert officer.day.situation.scenario.fires[1].expected_out
    officer.fill_in("30\t\t5\n")
    officer.click(day.new_weather)
    assert [fire.temperature_c for fire in officer.scenario.fires] == [30, 30]


def test_f9_asks_whether_the_printed_plan_or_newer_advice_is_meant(officer, day):
    report(officer, "engines", 0, "broken")
    officer.advice()
    printed(officer)
    report(officer, "engines", 6, "broken")
    assert officer.advice().startswith("Send E-08")
    officer.expect("chosen")
    officer.press("F9")
    assert "was printed, but another is chosen now" in officer.messages[-1]
    assert officer.scenario.engines[7].orders == "1"


def test_a_crew_left_too_few_is_called_although_no_order_changes(officer, clock, wait):
    """Two of North's three break down, and the next two come 20 minutes after the third."""
    day = ordered(worked_day(two_fires(8)), 20, {6: [NORTH], 7: [NORTH]})
    day = told(day, 21, events.BrokenDown(engines(day, 2, 3, 4, 5, 6)))
    open_day(officer, clock, typed(day, 21, "fires", 1, set_aside=True))
    assert officer.advice().startswith("The orders stand, but warn E-01: they are too few")
    assert (
        "TOO FEW TO HOLD fire 1 (North) from 13:00 until 13:20"
        in officer.day.advice.advice.calls[0]
    )
    officer.press("F9")
    assert officer.advice().startswith("Carry on. No change is worth the radio call. The orders in")
    assert officer.day.advice.details.isVisible()


def test_the_advice_turns_a_crew_back_only_where_the_paper_does(officer, clock, district):
    """Past the fork, the side road is behind them. The bypass is ahead, wherever its fire is."""
    roads = district([MAIN, BYPASS, SIDE])
    for minute, fire, turns_back in ((10, (8, -3), True), (10, (13, 2), False)):
        day = under_way(roads, (20, 0), fire).at(at(minute))
        day = told(day, minute, events.FireOut(fires(day, 0)))
        reserve = range(5, len(day.scenario.engines) + 1)
        day = told(day, minute, events.BrokenDown(engines(day, *reserve)))
        assessment = assess(replace(day.scenario, regroup=True))
        run = Run(assessment.problem, Settings(generations=5), prove=True)
        job = Advising(assessment, run, day.time, False, roads.apart())
        list(job.steps())
        assert ("TURN BACK" in job.advice.calls[1]) is turns_back


def test_a_position_far_from_the_station_is_queried_once(officer):
    officer.window.files.open_example("example-map")

    def fill(form):
        officer.type("45.10 29.90\t2\n")
        assert "from your station" in form.banner.text
        officer.press("Return")

    officer.expect(fill)
    officer.click(officer.day.new_fire)
    officer.settle()
    assert "off the map" in officer.alerts()[0]


def test_a_change_of_theme_keeps_what_is_half_typed(officer, day):
    day.log.note.setText("Helicopter")
    day.time.setText("12:05")
    officer.click_card(day.engines, 2)
    officer.window.menus.commands["theme:dark"].trigger()
    kept = officer.day.log.note.text(), officer.day.time.text(), officer.tabs.selection.engines
    officer.window.menus.commands["theme:light"].trigger()
    assert kept == ("Helicopter", "12:05", (2,))


def test_crews_that_were_still_to_go_to_a_fire_are_to_hear_that_it_is_out(officer, day):
    report(officer, "fires", 0, "out")
    assert officer.alerts()[0] == (
        "Tell E-01, E-02, E-03 not to go to fire 1 (North) any more. "
        "Press Return for any that have no other fire."
    )


def test_a_worse_alert_waits_only_a_moment_for_the_pointer_to_move(officer, day, wait):
    wait(25)
    day.refresh()
    day.alerts.buttons[0].setAttribute(Qt.WidgetAttribute.WA_UnderMouse)
    cells = {"spread_m_min": 1.0, "distance_km": 9.0}
    officer.document.edit("", lambda s: set_cells(s, "fires", {2: cells}))
    day.refresh()
    assert day.alerts.text.startswith("Not heard from")
    officer.qtbot.waitUntil(lambda: day.alerts.text.startswith("Fire 3"), timeout=20_000)


def test_the_alert_that_the_officer_stepped_to_stays_until_a_worse_one_is_new(officer, day, wait):
    cells = {"spread_m_min": 1.0, "distance_km": 9.0}
    officer.document.edit("", lambda s: set_cells(s, "fires", {2: cells}))
    wait(25)
    day.refresh()
    day.alerts.step()
    wait(1)
    day.refresh()
    assert day.alerts.text.startswith("Not heard from")
    officer.document.edit("", lambda s: set_cells(s, "fires", {3: cells}))
    day.refresh()
    assert day.alerts.text.startswith("Fire ")


def test_what_a_step_came_to_is_shown_first_for_only_a_minute(officer, day, wait):
    wait(25)
    day.refresh()
    day.reporter.noted.emit("Closed.")
    assert day.alerts.text == "Closed."
    wait(1)
    day.refresh()
    assert day.alerts.text.startswith("Not heard from")
    assert day.alerts.alerts[-1].text == "Closed."


def test_with_every_fire_set_aside_the_advice_says_so(officer, clock):
    day = typed(typed(worked_day(), 5, "fires", 0, set_aside=True), 5, "fires", 1, set_aside=True)
    open_day(officer, clock, day)
    assert officer.advice().endswith("To plan for one, press Attend to it.")


@pytest.mark.parametrize(("wind", "regroup"), [(8, False), (8, True), (0, False)])
def test_a_first_plan_that_is_outrun_offers_to_move_engines_on(qtbot, wind, regroup):
    assessment = assess(windy((2.0, 1.0), (0, wind, wind, wind, 0, 0), 5, regroup=regroup))
    run = Run(assessment.problem, Settings(generations=5), prove=True)
    job = Advising(assessment, run, moment(assessment.scenario.departure), False, None)
    list(job.steps())
    qtbot.addWidget(bar := AdviceBar())
    bar.offer(job.advice)
    is_offered = bool(wind) and not regroup
    assert ("Moving engines on may mend that." in bar.text) is is_offered
    assert bar.move_on.isVisibleTo(bar) is is_offered


def test_moving_a_pinned_engine_by_hand_asks_first_and_says_what_it_loses(officer, clock):
    day = worked_day()
    day = told(day, 5, events.BrokenDown(engines(day, 3, 6)))
    open_day(officer, clock, told(day, 5, events.Pinned(engines(day, 1), *fires(day, NORTH))))
    officer.document.edit("", lambda old: replace(old, stay_put=True))
    officer.run()
    detail = officer.tabs.plan.detail
    officer.click(detail.change)
    for answer, pin in (("", "North"), ("move", "South")):
        officer.expect(answer)
        detail.by_hand.fire.setCurrentIndex(2)
        detail.by_hand.fire.activated.emit(2)
        assert "Its pin moves with it" in officer.messages[-1]
        assert officer.scenario.engines[0].pinned == pin
    officer.press("F6")
    assert officer.advice().startswith("CHANGED BY HAND, AND IT LOSES THESE FIRES: 1. North.")


@pytest.mark.parametrize(("answer", "place"), [("acted", "North"), ("not", "South")])
def test_striking_out_an_out_asks_after_the_crews_that_have_left(officer, clock, answer, place):
    day = worked_day(onward=True)
    day = told(day, 35, events.FireOut(fires(day, 1)))
    open_day(officer, clock, told(day, 70, events.Note("")))
    officer.expect(answer)
    officer.window.day.strike(day.record.events[-1])
    assert "E-04, E-05, E-06 have left that fire" in officer.messages[0]
    assert officer.scenario.engines[3].at == place
    assert not officer.scenario.fires[1].out


def test_a_crew_that_stopped_for_a_mistaken_breakdown_is_in_service_from_now(officer, clock):
    day = told(worked_day(), 70, events.BrokenDown(engines(worked_day(), 1)))
    breakdown = day.record.events[-1]
    open_day(officer, clock, told(ordered(day, 71, {}), 90, events.Note("")))
    officer.expect("acted")
    officer.window.day.strike(breakdown)
    assert not officer.scenario.day.events[breakdown.number - 1].struck
    assert officer.scenario.engines[0].in_service is True
    assert "E-01" in officer.advice()


def test_a_position_that_crews_set_out_for_is_moved_back_and_not_struck_out(officer, clock):
    day = worked_day(set_cells(two_fires(), "fires", {0: {"latitude": 45.0, "longitude": 9.0}}))
    day = typed(day, 5, "fires", 0, longitude=9.1)
    move = day.record.events[-1]
    open_day(officer, clock, told(ordered(day, 5, {}), 15, events.Note("")))
    officer.expect("acted")
    officer.window.day.strike(move)
    assert not officer.scenario.day.events[move.number - 1].struck
    assert officer.scenario.fires[0].longitude == 9.0
