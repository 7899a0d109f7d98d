import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication

from core import Scenario


def shown(panel, row, column, role=Qt.ItemDataRole.DisplayRole):
    return panel.view.model().index(row, column).data(role)


def paste(officer, text):
    QApplication.clipboard().setText(text)
    officer.press("Ctrl+V")


def test_figures_follow_the_keys_and_escape_takes_it_back(officer):
    before, weather = officer.scenario, officer.tabs.weather.table
    officer.press("Ctrl+2", "Right")
    officer.type("5")
    assert (shown(weather, 0, 6), shown(weather, 0, 7)) == ("16.90", "14")
    assert officer.window.status.balance.text() == "Engines needed: 38. Available: 40."
    officer.press("Escape")
    assert (shown(weather, 0, 6), officer.scenario) == ("5.16", before)


def test_adding_renaming_and_removing_reach_every_tab_and_undo(officer):
    before, tabs = officer.scenario, officer.tabs
    officer.click_cell(tabs.geography.table.view, 7, 0)
    officer.type("<b>x</b>\t26 mi\n")
    matrix = tabs.distances.table.view.model()
    assert shown(tabs.weather.table, 7, 0) == "<b>x</b>"
    assert matrix.headerData(8, Qt.Orientation.Vertical) == "8. <b>x</b>"
    assert "&lt;b&gt;" in matrix.headerData(8, Qt.Orientation.Vertical, Qt.ItemDataRole.ToolTipRole)
    assert shown(tabs.distances.table, 0, 8) == shown(tabs.distances.table, 8, 0) == "41.843"
    officer.click_cell(tabs.geography.table.view, 0, 0)
    officer.press("Ctrl+Del")
    assert (matrix.rowCount(), shown(tabs.distances.table, 1, 2)) == (8, "46")
    officer.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert officer.scenario == before
    assert not officer.window.isWindowModified()
    officer.press("Ctrl+Y")
    assert len(officer.scenario.fires) == 8


@pytest.mark.parametrize("locale", ["de_DE", "en_US"])
def test_both_decimal_marks_under_any_locale(officer, locale):
    QLocale.setDefault(QLocale(locale))
    officer.press("Ctrl+3")
    officer.click_cell(officer.tabs.distances.table.view, 1, 3)
    officer.type("3,6\n3.6\n")
    assert officer.scenario.between(2, 0) == officer.scenario.between(1, 2) == 3.6


def test_a_bad_cell_is_kept_marked_and_found_again(officer):
    weather = officer.tabs.weather.table
    officer.press("Ctrl+2", "Down")
    officer.type("warm\n")
    assert shown(weather, 1, 1) == "warm"
    assert shown(weather, 1, 1, Qt.ItemDataRole.DecorationRole) is not None
    officer.press("Ctrl+4", "F5")
    assert not officer.planner.running
    assert QApplication.focusWidget() is weather.view
    assert (
        weather.explanation.text()
        == "Fire 2 “No. 311 line, Huxi”, Temperature: “warm” is not a number."
    )
    officer.press("Ctrl+1")
    officer.click_cell(officer.window.problems.list, 0, 0)
    assert officer.tabs.current is officer.tabs.weather


def test_pasting_adds_fires_in_one_step_and_copies_back(officer):
    officer.document.reset(Scenario())
    paste(officer, '=1+1\t１２,５\t-3\tII\r\n"Say ""when"""\t8\t18%\t3\r\n')
    first, second = officer.scenario.fires
    assert (first.name, first.distance_km, first.fuel) == ("=1+1", 12.5, "secondary forest")
    assert (second.name, second.slope_deg) == ('Say "when"', pytest.approx(10.204, abs=1e-3))
    assert officer.document.undo_stack.count() == 1
    officer.press("Shift+Right", "Shift+Right", "Ctrl+X")
    assert QApplication.clipboard().text() == "'=1+1\t12.5\t-3\n"
    assert officer.scenario.fires[0].distance_km is None
    officer.press("Ctrl+V")
    assert officer.scenario.fires[0] == first


def test_a_pasted_block_with_headings_is_matched_by_them(officer):
    officer.expect(lambda _dialog: officer.press("Return"), lambda _dialog: officer.press("Return"))
    paste(officer, "Temp (°F)\tFire name\n86\tNo. 59 line, Xigou\n")
    officer.press("Ctrl+3")
    paste(officer, "\tNo. 311 line, Huxi\tNo. 59 line, Xigou\nNo. 311 line, Huxi\t0\t7\n")
    assert (officer.scenario.fires[2].temperature_c, officer.scenario.between(1, 2)) == (30, 7)


def test_a_paste_that_would_lose_a_column_is_refused(officer):
    before = officer.scenario
    officer.click_cell(officer.tabs.geography.table.view, 0, 9)
    officer.expect("")
    paste(officer, "yes\t4")
    officer.settle()
    assert "wider than the table" in officer.messages[0]
    assert officer.scenario is before


def test_fill_down_delete_and_one_reading_for_all(officer):
    before = officer.scenario
    officer.press("Ctrl+2", "Shift+Down", "Shift+Down", "Ctrl+D")
    assert [fire.temperature_c for fire in officer.scenario.fires[:4]] == [25, 25, 25, 26]
    officer.press("Del")
    assert [fire.temperature_c for fire in officer.scenario.fires[:4]] == [None, None, None, 26]
    officer.click_cell(officer.tabs.weather.table.view, 3, 1)
    officer.press("Alt+A")
    officer.qtbot.waitUntil(
        lambda: {(f.temperature_c, f.wind_level) for f in officer.scenario.fires} == {(26, 2)}
    )
    officer.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert officer.scenario == before


def test_a_lopsided_block_is_refused_and_a_triangle_is_mirrored(officer):
    officer.document.reset(Scenario())
    officer.press("Ctrl+3")
    officer.expect("")
    paste(officer, "0\t5\n6\t0")
    officer.settle()
    assert "two distances" in officer.messages[0]
    paste(officer, "0\t5\t7\n\t0\t9\n\t\t0")
    assert (
        [fire.distance_km for fire in officer.scenario.fires],
        officer.scenario.between(1, 0),
    ) == ([5, 7], 9)


def test_the_engine_count(officer):
    officer.press("Ctrl+4", "Ctrl+A")
    officer.type("28 engines\n")
    assert officer.window.status.balance.text().endswith("Available: 28. Missing: 1.")
    officer.press("Ctrl+Z")
    assert len(officer.scenario.engines) == 40
    officer.expect("")
    officer.press("Ctrl+A")
    officer.type("-3\n")
    officer.settle()
    assert "Engines available: -3 is outside" in officer.messages[0]
    assert len(officer.scenario.engines) == 40


def test_us_units_change_no_stored_value(officer):
    before = officer.scenario
    officer.window.menus.commands["units:us"].trigger()
    assert shown(officer.tabs.geography.table, 0, 1) == "26.098"
    officer.click_cell(officer.tabs.geography.table.view, 0, 1)
    officer.press("F2", "Return", "Ctrl+4", "Tab", "Return", "Tab", "Return", "Ctrl+2")
    assert officer.scenario == before
    officer.click_cell(officer.tabs.weather.table.view, 0, 1)
    officer.type("68\n")
    officer.window.menus.commands["units:metric"].trigger()
    assert shown(officer.tabs.weather.table, 0, 1) == "20"
    officer.press("Ctrl+Z")
    assert officer.scenario == before


def test_undo_with_a_cell_open_cannot_move_its_text_to_another_fire(officer):
    officer.press("Ctrl+Del")
    officer.type("Typed")
    officer.window.menus.commands["undo"].trigger()
    officer.window.menus.commands["redo"].trigger()
    assert [fire.name for fire in officer.scenario.fires[:2]] == ["Typed", "No. 59 line, Xigou"]
    assert officer.scenario.fires[0].distance_km == 56


def test_removing_a_row_with_its_cell_open_leaves_the_next_fire_alone(officer):
    officer.type("Typed")
    officer.tabs.geography.table.view.actions()[-1].trigger()
    officer.document.flush_requested.emit()
    assert officer.scenario.fires[0].name == "No. 311 line, Huxi"
