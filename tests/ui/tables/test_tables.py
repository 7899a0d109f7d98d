import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtWidgets import QApplication, QLineEdit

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
    assert shown(officer.tabs.geography.table, 0, 1) == "26.1"
    assert officer.tabs.fleet.findChild(QLineEdit, "rate_m_min").text() == "7.46"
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


@pytest.mark.parametrize(
    ("copied", "values"),
    [
        ("5\r\n\r\n\r\n", [5, None, None, 65]),
        ("\r\n7\r\n", [None, 7, 63, 65]),
        ("5\r\n", [5, 5, 5, 65]),
    ],
)
def test_excels_empty_cells_are_pasted_as_empty(officer, copied, values):
    officer.press("Right", "Shift+Down", "Shift+Down")
    paste(officer, copied)
    assert [fire.distance_km for fire in officer.scenario.fires[:4]] == values


def compose(shown="", accepted=""):
    event = QInputMethodEvent(shown, [])
    event.setCommitString(accepted)
    QApplication.sendEvent(QApplication.focusWidget(), event)


@pytest.mark.parametrize("keys", [(), ("F2",), ("Right", "Right", "Right"), ("Ctrl+4", "Tab")])
@pytest.mark.parametrize("cancelled", [True, False])
def test_pinyin_that_is_not_accepted_erases_nothing(officer, keys, cancelled):
    before = officer.scenario
    officer.press(*keys)
    compose("b")
    compose("bei")
    if cancelled:
        compose()
    officer.document.flush_requested.emit()
    assert officer.scenario == before


def test_pinyin_that_is_accepted_replaces_the_cell(officer):
    compose("bei'po")
    compose(accepted="北坡")
    officer.press("Return")
    assert officer.scenario.fires[0].name == "北坡"


def test_fuel_completes_as_one_types(officer):
    officer.press("Right", "Right", "Right")
    officer.type("Co\ns\n2\n")
    fuels = [fire.fuel for fire in officer.scenario.fires[:3]]
    assert fuels == ["coniferous forest", "secondary forest", "secondary forest"]


def test_undo_from_another_tab_goes_to_what_it_undid(officer):
    officer.press("Ctrl+2", "Down", "Down")
    officer.type("31\n")
    officer.press("Ctrl+4", "Ctrl+Z")
    here = officer.tabs.weather.table.view.currentIndex()
    assert (officer.tabs.current, here.row(), here.column()) == (officer.tabs.weather, 2, 1)
    assert officer.window.status.currentMessage() == "Undone: Edit a cell."


def colour_at(view, row, column, x=4):
    spot = view.visualRect(view.model().index(row, column))
    return view.viewport().grab().toImage().pixelColor(spot.right() - x, spot.top() + 2)


def test_no_cell_is_highlighted_while_the_keyboard_is_in_a_field(officer):
    view = officer.tabs.fleet.table.view
    officer.press("Ctrl+4")
    officer.click_cell(view, 0, 0)
    assert colour_at(view, 0, 0) != colour_at(view, 1, 0)
    officer.tabs.fleet.first.setFocus()
    assert colour_at(view, 0, 0) == colour_at(view, 1, 0)


def test_unticked_boxes_show_in_the_dark(officer):
    officer.window.prefer("theme", "dark")
    QApplication.processEvents()
    view, box = officer.tabs.geography.table.view, officer.tabs.dispatch.slips
    cell = view.viewport().grab(view.visualRect(view.model().index(1, 9)).adjusted(1, 1, -2, -2))
    for image in (cell.toImage(), box.grab().toImage().copy(0, 0, 15, box.height())):
        pixels = (image.pixelColor(x, y) for x in range(15) for y in range(image.height()))
        assert sum(pixel.lightness() > 120 for pixel in pixels) > 30


def test_raising_the_count_names_what_it_made_up(officer):
    officer.press("Ctrl+4")
    officer.click_cell(officer.tabs.fleet.table.view, 2, 1)
    officer.press("Space", "Ctrl+4")
    officer.type("40\n")
    assert officer.tabs.fleet.table.news.text == (
        "Added to the roster: “E-41”. Still out of service: “E-03”."
    )
