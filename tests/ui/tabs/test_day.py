from datetime import timedelta

import pytest
from PySide6.QtCore import QDateTime
from PySide6.QtWidgets import QDateTimeEdit, QDialogButtonBox, QLineEdit

from core import load_scenario
from tests.ui.pdf import page_texts


@pytest.fixture
def later(officer, clock):
    """Issues the example's plan at 09:31, and gives a way to let minutes pass."""

    def wait(minutes):
        clock.time += timedelta(minutes=minutes)
        officer.document.ticked.emit()

    officer.run()
    assert officer.tabs.count() == 8
    officer.press("F9")
    assert officer.tabs.current is officer.tabs.day
    wait(1)
    return wait


def cells(view, row):
    return list(view.lines.line(row).cells)


def printed(officer, name="plan.pdf", command=".pdf"):
    officer.expect(officer.folder / name)
    officer.window.menus.commands[command].trigger()
    officer.settle()
    return page_texts((officer.folder / name).read_bytes())


def test_printing_offers_to_issue(officer):
    officer.run()
    title = officer.document.sheet().title
    printed(officer)
    officer.click(officer.window.offer.issue)
    assert officer.scenario.log[0].text.startswith(f"{title} issued")
    assert not officer.window.offer.isVisible()
    officer.press("Ctrl+Z")
    assert (officer.tabs.count(), officer.tabs.current) == (8, officer.tabs.dispatch)


def test_the_situation_follows_the_clock_and_asks(officer, later):
    day = officer.tabs.day
    assert cells(day.fires, 0)[1:3] == ["waiting", ""]
    later(20)
    assert cells(day.engines, 0)[1] == "on the road to Fire 1, arriving 10:18"
    later(90)
    assert cells(day.fires, 0)[1] == "being fought"
    assert day.question.text == "Fire 2 (No. 311 line, Huxi) should be out by now. Is it?"
    day.time.setText("11:18")
    officer.click(day.buttons["yes"])
    assert cells(day.log.table, 0) == ["11:18", "Fire 2 (No. 311 line, Huxi) is out."]
    officer.press("Ctrl+Z")
    assert cells(day.fires, 1)[1] == "expected to be out"
    officer.expect("")
    day.time.setText("11:59")
    officer.click(day.buttons["yes"])
    officer.settle()
    assert "it is only 2026-05-01 11:21" in officer.messages[-1]


def test_a_new_fire_gives_a_page_of_changes_and_slips_for_those_crews(officer, later):
    first, day = officer.scenario.in_force, officer.tabs.day
    later(30)
    officer.click(day.buttons["new"])
    officer.type("20\t5\tmeadow\n")
    officer.tabs.dispatch.slips.click()
    officer.run()
    sheet = officer.document.sheet()
    assert sheet.departure.isoformat() == "2026-05-01T10:01:00+08:00"
    pages = printed(officer)
    assert first in pages[0]
    assert "go to fire 8, arriving 10:23." in pages[0]
    assert "Dispatch plan" in pages[1]
    assert "".join(pages).count("Crew slip ·") == len(sheet.changes) < len(sheet.convoys)
    officer.press("F9")
    assert (officer.scenario.in_force, day.alarm.text) == (sheet.plan_id, "")
    log = "".join(printed(officer, "log.pdf", "log.pdf"))
    assert log.index(first) < log.index("New fire 8") < log.index(f"{sheet.title} issued")


def test_the_plan_in_force_is_not_printed_unasked_after_a_report(officer, later):
    day = officer.tabs.day
    later(10)
    officer.click_cell(day.engines, 0, 0)
    officer.click(day.buttons["broken"])
    officer.expect("run")
    officer.press("Ctrl+E")
    officer.settle()
    officer.wait()
    assert "There have been reports since" in officer.messages[-1]
    assert officer.document.sheet().plan.new_orders >= 1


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


def test_new_weather_applies_from_the_time_of_its_report(officer, later):
    later(40)
    officer.tabs.day.time.setText("09:51")
    officer.click(officer.tabs.day.buttons["weather"])
    officer.type("30\n")
    assert officer.scenario.fires[0].weather_at == "2026-05-01T09:51+08:00"
    later(15)
    officer.type("31\n")
    assert officer.scenario.fires[1].weather_at == "2026-05-01T10:26+08:00"


def test_the_clock_is_set_by_hand_and_values_are_asked_for(officer, later):
    def accept(dialog):
        dialog.findChild(QDialogButtonBox).accepted.emit()

    def an_hour_on(dialog):
        field = dialog.findChild(QDateTimeEdit)
        field.setDateTime(QDateTime(field.dateTime()).addSecs(3600))
        accept(dialog)

    def metres(dialog):
        for text in ("lots", "300"):
            assert dialog.isVisible()
            dialog.findChild(QLineEdit).setText(text)
            accept(dialog)

    day = officer.tabs.day
    officer.expect(an_hour_on, metres)
    officer.click(day.buttons["clock"])
    officer.click_cell(day.fires, 0, 0)
    officer.click(day.buttons["edge"])
    assert (officer.scenario.departure, cells(day.fires, 0)[2]) == (
        "2026-05-01T10:31+08:00",
        "300 m",
    )


def test_a_report_is_on_disk_at_once(officer, later, qtbot):
    officer.window.autosave._timer.setInterval(60_000)
    officer.window.autosave._timer.stop()
    officer.click_cell(officer.tabs.day.fires, 0, 0)
    officer.click(officer.tabs.day.buttons["out"])
    folder = officer.window.preferences.home / "recovery"
    qtbot.waitUntil(
        lambda: any(len(load_scenario(f).log) == 2 for f in folder.glob("*.firedispatch"))
    )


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
