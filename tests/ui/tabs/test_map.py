import threading
import time
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QPlainTextEdit

from core import load_scenario
from core.day.situation import Situation
from core.dispatch.dispatch_sheet import Sheet
from core.district.router import Router
from core.formats.district import preparing
from core.inputs.edits import CellAddress, set_cells
from tests.maps import LOOP, at, geojson, osm, road
from tests.ui.test_rehearsal import press_button
from ui.dialogs.end_of_day import EndOfDay
from ui.dialogs.fire_form import FireForm
from ui.maps.marks import Mark, merged


@pytest.fixture
def tab(officers, tmp_path):
    """A new scenario with the district loaded, the station placed, and ten engines."""
    officer = officers()
    (tmp_path / "roads.osm").write_text(osm(LOOP))
    assert officer.tabs.situation not in officer.tabs.pages
    officer.expect(tmp_path / "roads.osm")
    officer.window.menus.commands["district"].trigger()
    officer.press("Ctrl+W", "Ctrl+4")
    officer.type("10\n")
    officer.press("F7")
    tab = officer.tabs.situation
    tab.officer = officer
    officer.mend("Your station has no position.")
    officer.click(tab.map, pixel(tab, 0, 0))
    return tab


def pixel(tab, *point):
    return QPoint(*tab.map.view.pixels(np.array(at(*point))).round().astype(int).tolist())


def distance(tab, row=0):
    return tab.officer.tabs.geography.table.model.index(row, 1).data()


def add_fire(tab, *point):
    tab.officer.fill_in("meadow\t5\n")
    tab.officer.click(tab.map, pixel(tab, *point))


def planned(tab):
    officer = tab.officer
    add_fire(tab, 8, 0)
    officer.fill_in("20\t\t1\n")
    officer.mend("Temperature")
    officer.run()
    officer.press("F7")


def test_a_click_adds_a_fire_and_a_drag_moves_it(tab):
    add_fire(tab, 8, 0)
    assert distance(tab) == "→8.0"
    QTest.mousePress(tab.map, Qt.MouseButton.LeftButton, pos=pixel(tab, 8, 0))
    QTest.mouseMove(tab.map, pixel(tab, 4, 0))
    QTest.mouseRelease(tab.map, Qt.MouseButton.LeftButton, pos=pixel(tab, 4, 0))
    assert (distance(tab), len(tab.officer.scenario.fires)) == ("→4.0", 1)
    tab.officer.press("Ctrl+Z")
    assert distance(tab) == "→8.0"


def test_all_of_it_from_the_keyboard(tab):
    officer = tab.officer
    officer.fill_in("{:.6f}, {:.6f}\n1\n5\n".format(*at(8, 0)))
    press_button(officer, "Alt+N", lambda: bool(officer.scenario.fires))
    assert distance(tab) == "→8.0"
    officer.expect("reopen")
    for text in ("cut off", "→8.0"):
        press_button(officer, "Alt+C", lambda: tab.tools.is_in_hand)
        officer.type("{:.6f}, {:.6f}\n".format(*at(7, 0)))
        assert distance(tab) == text
    press_button(officer, "Alt+C", lambda: tab.tools.is_in_hand)
    officer.press("Escape")
    assert (tab.tools.is_in_hand, tab.map.hasFocus()) == (False, True)
    officer.fill_in("1\t5\n")
    officer.press("Left", "Return")
    assert distance(tab, 1) == f"→{7 - 40 * tab.map.view.metres_a_pixel / 1000:.1f}"


def test_a_typed_closure_near_another_is_a_second_one_at_any_zoom(tab):
    tab.map.look(tab.map.view.zoomed(0.2, 0, 0))
    for east in (7, 7.2):
        tab.officer.click(tab.road)
        tab.officer.type("{:.6f}, {:.6f}\n".format(*at(east, 0)))
    assert len(tab.officer.scenario.closed) == 2


def test_closing_a_road_puts_the_plan_out_of_date(tab):
    planned(tab)
    assert tab.officer.advice().startswith("Your choice: Send ")
    tab.officer.click(tab.road)
    tab.officer.click(tab.map, pixel(tab, 5, 3))
    assert tab.alerts.text.startswith("Closed: Track at 45.02")
    assert not isinstance(tab.officer.document.sheet(), Sheet)


def test_the_map_shows_where_the_engines_should_be(tab, clock):
    planned(tab)
    tab.officer.press("F9")
    clock.time += timedelta(minutes=4)
    tab.officer.document.ticked.emit()
    assert tab.officer.day.map.grab().toImage().pixelColor(pixel(tab, 6, 0)).name() == "#c2480a"
    moving = max((m for m in tab.map.marks if m.kind == "engines"), key=lambda m: m.position[1])
    assert moving.position == pytest.approx(at(3, 0), abs=5e-4)


def test_the_profile_remembers_the_district_and_a_copy_serves_another_laptop(tab, officers):
    officer, copy = tab.officer, tab.officer.folder / "copy.firedistrict"
    planned(tab)
    name, plan = officer.scenario.district, officer.document.sheet().plan_id
    assert load_scenario(officer.window.preferences.profile).district == name
    officer.expect(copy, officer.folder / "day.firedispatch")
    officer.window.files.district.save_copy()
    officer.press("Ctrl+S")
    (officer.folder / "home" / "districts" / name).unlink()
    other = officers()
    other.window.files.open(officer.folder / "day.firedispatch")
    other.press("F7")
    assert "is not on this computer" in other.alerts()[0]
    assert other.document.sheet().plan_id == plan
    other.window.files.open(copy)
    assert other.document.district
    assert other.document.sheet().plan_id == plan


def test_a_bad_file_or_cancel_leaves_the_district_whole(tab, monkeypatch):
    officer, before, threads = tab.officer, tab.officer.scenario, []
    (officer.folder / "bad.osm").write_text(osm(LOOP)[:300])
    officer.expect("add", "")
    officer.window.files.open(officer.folder / "bad.osm")
    assert "bad.osm: The OpenStreetMap file is damaged" in officer.messages[-1]

    def endless(_lines, _station, pause):
        threads.append(threading.current_thread())
        while True:
            pause()

    monkeypatch.setattr(preparing, "joined", endless)
    QTimer.singleShot(600, lambda: QApplication.activeModalWidget().cancel.click())
    officer.window.files.district.load([officer.folder / "roads.osm"])
    assert threads != [threading.main_thread()]
    assert (officer.scenario, bool(officer.document.district)) == (before, True)


def test_the_invented_district_plans_as_it_comes(officer):
    officer.window.files.open_example("example-map")
    before = officer.scenario.routing
    assert (officer.tabs.current, officer.day.map.credit) == (
        officer.tabs.situation,
        "Invented district: no real place",
    )
    officer.run()
    assert officer.scenario.routing == before
    assert all(visit.trace for visit in officer.document.sheet().visits)


def test_a_closure_says_what_it_changes_and_first_who_is_shut_in(tab, clock):
    officer = tab.officer
    planned(tab)
    officer.press("F9")
    officer.press("F7")
    tab.officer.click(tab.road)
    officer.click(tab.map, pixel(tab, 0, 2))
    assert tab.alerts.text.endswith("No route between the stations and the fires changes.")
    clock.time += timedelta(minutes=9)
    officer.expect("")
    tab.officer.click(tab.road)
    officer.click(tab.map, pixel(tab, 4, 0))
    assert officer.messages[-1].startswith("NO ROAD OUT for E-01, ")
    assert "Station to fire 1: cut off (was 8." in officer.messages[-1]
    assert tab.alerts.text.startswith("NO ROAD OUT")


def test_an_alerts_button_gives_returning_crews_the_way_round_a_closure(tab, clock):
    officer, boxes = tab.officer, []
    planned(tab)
    officer.press("F9", "F7")
    clock.time += timedelta(minutes=7)
    officer.document.ticked.emit()
    officer.click_card(officer.day.engines, 0)
    officer.day.reporter.recall()
    clock.time += timedelta(minutes=1)
    officer.click(tab.road)
    officer.click(tab.map, pixel(tab, 2, 0))

    def read(box):
        boxes.append(box.findChild(QPlainTextEdit).toPlainText())
        box.reject()

    officer.expect(read)
    officer.mend("E-01 must be given a new way home.")
    assert "E-01: return to your station by this way." in boxes[0]
    assert "TURN BACK" in boxes[0]
    assert not any("way home" in text for text in officer.alerts())


def test_a_pin_gives_way_to_a_closure_and_the_advice_says_so(tab, clock):
    officer = tab.officer
    planned(tab)
    officer.press("F9", "F7")
    clock.time += timedelta(minutes=7)
    officer.document.ticked.emit()
    officer.click_card(officer.day.engines, 9)
    officer.day.reporter.pin(1)
    officer.expect("")
    for point in (0, 2), (4, 0):
        officer.click(tab.road)
        officer.click(tab.map, pixel(tab, *point))
    officer.advice()
    assert (
        "Pinned to a fire that no open road leads to, and so planned freely: “E-10”."
    ) in tab.advice.advice.warnings


def test_pins_that_leave_no_plan_are_named(tab):
    officer = tab.officer
    planned(tab)
    officer.press("F9", "F7")
    officer.document.edit("x", lambda old: set_cells(old, "fires", {0: {"max_engines": 6}}))
    for row in range(3, 10):
        officer.click_card(officer.day.engines, row)
        officer.day.reporter.pin(1)
    assert "Pinned: E-04 to E-10. To free them" in officer.advice()


def test_no_route_is_searched_for_on_the_windows_thread(tab, clock, monkeypatch):
    officer, threads, keep = tab.officer, set(), Router._keep

    def watched(*arguments, **options):
        threads.add(threading.current_thread())
        time.sleep(0.005)
        keep(*arguments, **options)

    monkeypatch.setattr(Router, "_keep", watched)
    planned(tab)
    officer.press("F9")
    clock.time += timedelta(minutes=3)
    officer.press("Ctrl+1")
    moved = {0: {"longitude": at(9, 0)[1]}}
    officer.document.edit("", lambda scenario: set_cells(scenario, "fires", moved))
    officer.document.edit("", lambda scenario: replace(scenario, primary_kmh=30.0))
    officer.run()
    officer.press("Ctrl+Z")
    assert officer.scenario.routing.km[0][1] == pytest.approx(9, abs=0.05)
    assert threads
    assert threading.main_thread() not in threads


def test_a_class_is_ticked_seen_on_the_map_and_used(tab):
    officer = tab.officer
    add_fire(tab, 5, 3)
    assert distance(tab) == "→8.0"
    path = officer.folder / "more.geojson"
    path.write_text(geojson([road("path", (0, 0), (5, 3)), road("track", (11, 0), (12, 0))]))
    page = officer.window.station.district
    officer.window.reveal(CellAddress("settings", None, "vehicle_tonnes"))
    officer.expect(path)
    officer.click(page.add)
    leaf = next(leaf for leaf in page.classes.leaves.values() if leaf.text(0) == "path")
    assert [leaf.text(column) for column in (1, 2, 3)] == ["1", "5.8", "not for engines"]
    plain = page.map.grab().toImage()
    page.classes.setCurrentItem(leaf)
    assert (page.map.grab().toImage() != plain, page.apply.isEnabled()) == (True, False)
    page.classes.setFocus()
    officer.press("Space")
    officer.click(page.apply)
    assert officer.scenario.routing.km[0][1] == pytest.approx(5.8, abs=0.1)
    assert load_scenario(officer.window.preferences.profile).district == officer.scenario.district
    officer.press("Ctrl+Z")
    assert officer.scenario.routing.km[0][1] == pytest.approx(8, abs=0.1)
    assert load_scenario(officer.window.preferences.profile).district == officer.scenario.district


def test_a_typed_closure_says_what_it_changes_and_keeps_the_district_in_use(tab):
    officer = tab.officer
    planned(tab)
    officer.press("F9")
    officer.press("F7")
    tab.officer.click(tab.road)
    officer.click(tab.tools.typed)
    officer.type("{:.5f}, {:.5f}\n".format(*at(0, 2)))
    assert tab.alerts.text.endswith("No route between the stations and the fires changes.")
    officer.expect("")
    officer.window.files.district.give_up()
    assert (officer.messages[-1][:16], bool(officer.scenario.closed)) == ("Roads are closed", True)


def test_counts_of_engines_that_would_cover_each_other_are_added_up(qapp):
    marks = [Mark("engines", (0, 0), engines=rows) for rows in ((0, 1), (2,), (3, 4))]
    placed = merged(marks, np.array([(0.0, 0), (5, 5), (60, 0)]))
    assert [one.mark.engines for one in placed] == [(0, 1, 2), (3, 4)]


def test_crews_that_were_told_of_no_road_out_are_to_hear_of_the_reopening(tab, clock):
    officer = tab.officer
    officer.click(tab.road)
    officer.type("{:.6f}, {:.6f}\n".format(*at(9.5, 0)))
    planned(tab)
    officer.press("F9")
    clock.time += timedelta(minutes=9)
    officer.document.ticked.emit()
    officer.expect("")
    officer.click(tab.road)
    officer.type("{:.6f}, {:.6f}\n".format(*at(1, 0)))
    assert "no road out" in officer.advice()
    officer.press("F9")
    officer.window.day.strike(officer.document.keeper.day.record.events[-2])
    assert officer.advice().startswith("The orders stand, but give E-01 to E-05 their way out")
    assert tab.advice.advice.calls[1].startswith("All crews: Reopened: Valley Road")


def test_the_next_days_first_advice_can_be_issued(tab, clock):
    """Yesterday's routes have a fire that is not carried over."""
    officer = tab.officer
    add_fire(tab, 4, 0)
    planned(tab)
    officer.press("F9")
    officer.click_card(tab.fires, 0)
    officer.click(tab.reports.buttons["out"])
    officer.expect("next", "discard")
    officer.window.menus.commands["end"].trigger()
    officer.press("F6")
    assert officer.advice().startswith("Send ")
    assert officer.window.day.adopt(tab.advice.advice)


def test_ending_the_day_names_the_crews_that_have_no_road_out(tab, clock):
    officer = tab.officer
    planned(tab)
    officer.press("F9")
    officer.press("F7")
    clock.time += timedelta(minutes=9)
    officer.click(tab.road)
    officer.click(tab.map, pixel(tab, 0, 2))
    officer.expect("")
    officer.click(tab.road)
    officer.click(tab.map, pixel(tab, 4, 0))
    dialog = EndOfDay(officer.window, Situation(officer.document.keeper.present))
    assert any(
        part.text().startswith("NO ROAD OUT for E-01") for part in dialog.findChildren(QLabel)
    )


def test_a_fires_details_open_at_its_position(tab):
    planned(tab)
    form = FireForm(tab, tab.officer.scenario, 0, knows_slopes=True, time=None)
    assert form.start_at() is form.position
