import pytest

from tests.builders import huzhong, with_fire


def weather(officer):
    return {(f.temperature_c, f.wind_level, f.wind_speed_ms) for f in officer.scenario.fires}


def shown(officer, column):
    return officer.tabs.weather.table.model.shown(0, column)[0]


@pytest.mark.parametrize("moving_on", [("Return",), ("Down", "Down"), ("Tab",) * 9])
def test_the_reading_last_edited_is_copied_wherever_the_cursor_went(officer, moving_on):
    officer.press("Ctrl+2")
    officer.type("30\t3")
    officer.press(*moving_on)
    officer.tabs.weather.apply_to_all()
    assert weather(officer) == {(30, 3, None)}
    assert officer.tabs.weather.banner.text == (
        "Copied from fire 1 “1231 highland, Hubin” to every fire: "
        "Temperature (°C) 30, Wind level 3."
    )
    officer.click_cell(officer.tabs.weather.table.view, 4, 3)
    officer.type("7\n")
    officer.tabs.weather.apply_to_all()
    assert weather(officer) == {(30, None, 7)}


def test_typing_or_filling_one_wind_value_clears_the_other(officer):
    officer.press("Ctrl+2", "Right", "Right")
    officer.type("3.6\n")
    officer.press("Up", "Left")
    officer.type("3\n")
    assert (shown(officer, 2), shown(officer, 3)) == ("3 (5.4 m/s)", "5.4")
    officer.press("Right")
    officer.type("9\n")
    officer.press("Up", "Left", "Ctrl+D")
    assert officer.scenario.fires[1].wind_ms == 5.4


def test_a_file_with_both_keeps_them_and_shows_only_the_speed_in_use(officer):
    officer.document.reset(huzhong())
    officer.document.edit("Edit", lambda s: with_fire(s, 0, wind_level=3))
    assert (shown(officer, 2), shown(officer, 3)) == ("3", "3.6")
    assert officer.document.assessment.spreads[0].wind_ms == 3.6


def test_a_measured_spread_offers_to_follow_a_new_wind(officer):
    fixes = officer.tabs.weather.table.fixes
    officer.press("Ctrl+2")
    officer.click_cell(officer.tabs.weather.table.view, 1, 4)
    officer.type("2\n")
    assert fixes.text == ""
    officer.click_cell(officer.tabs.weather.table.view, 1, 2)
    officer.type("5\n")
    assert "may now be 8.0 m/min" in fixes.text
    officer.click(fixes.buttons[0])
    assert (officer.tabs.weather.table.model.shown(1, 6)[0], fixes.text) == ("8.04", "")
