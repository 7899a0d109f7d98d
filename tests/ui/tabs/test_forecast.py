"""The forecast and the work at each fire, from the keyboard to the paper."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from PySide6.QtWidgets import QApplication

from tests.builders import huzhong
from tests.ui.pdf import page_texts
from tests.weather import NINE, huzhong_day, windy
from ui.plots.forecast_figure import fires_to_draw
from ui.plots.readings import readings_so_far


@pytest.fixture
def forecast(officer):
    officer.press("Ctrl+2")
    return officer.tabs.weather.forecast


def keys(tab):
    return [column.key for column in tab.table.model.columns]


def type_three_numbers(officer, text="33\t20\t5\n"):
    officer.press("Ctrl+2")
    officer.click(officer.tabs.weather.forecast.fields[0])
    officer.type(text)


def outrun(officer):
    """Run with three engines too few to hold every fire through the afternoon."""
    officer.document.reset(huzhong_day(40, slips=True))
    officer.run()
    return officer.tabs.plan


def printed(officer):
    path = officer.folder / "plan.pdf"
    path.unlink(missing_ok=True)
    officer.expect(path)
    officer.window.menus.commands[".pdf"].trigger()
    officer.settle()
    return page_texts(path.read_bytes())


def paste(officer, text):
    QApplication.clipboard().setText(text)
    officer.press("Ctrl+V")


def test_nothing_but_one_line_shows_until_it_is_used(officer, forecast):
    assert officer.tabs.weather.table.view.hasFocus()
    assert forecast.line.isVisible()
    assert not forecast.details.isVisible()
    assert "peak" not in keys(officer.tabs.weather)
    assert "refill_min" not in keys(officer.tabs.geography)
    assert "work_factor" not in keys(officer.window.station.region)
    officer.press("Ctrl+4")
    assert not officer.tabs.fleet.tank.isVisible()


def test_three_numbers_are_plotted_and_can_be_removed(officer, forecast):
    before = officer.scenario
    type_three_numbers(officer, "33\t")
    assert "needs all three numbers" in forecast.banner.text
    officer.type("20\t5\n")
    officer.look("forecast-three-numbers")
    assert (forecast.banner.text, forecast.plot.isVisible()) == ("", True)
    model, peak = officer.tabs.weather.table.model, keys(officer.tabs.weather).index("peak")
    assert model.shown(0, peak - 1)[0] == "5.16"
    assert float(model.shown(0, peak)[0]) > 7
    officer.click(forecast.remove)
    assert officer.scenario == before
    assert not forecast.details.isVisible()
    officer.press("Ctrl+Z")
    assert forecast.plot.isVisible()


def test_the_plot_has_the_selected_fire_among_the_fastest(officer):
    type_three_numbers(officer)
    assert fires_to_draw(officer.document.assessment, 1) == [3, 4, 0, 5, 1]


def test_typing_a_forecast_works_nothing_out_until_it_is_entered(officer, forecast, qtbot):
    with qtbot.assertNotEmitted(officer.document.previewed):
        type_three_numbers(officer)
        officer.click(forecast.by_the_hour)
        officer.type("9:00\t25")


def test_an_hourly_table_is_typed_and_pasted_and_its_faults_are_found(officer, forecast):
    type_three_numbers(officer)
    officer.click(forecast.by_the_hour)
    officer.type("9:00\t25\t40\t3\n")
    paste(officer, "12:00\t30\t25\t5\n11:00\t31\t22\t6\n")
    assert [hour.temperature_c for hour in officer.scenario.forecast] == [25, 30, 31]
    assert officer.scenario.highest_c is None
    officer.press("Ctrl+1", "F5")
    here = forecast.hourly.view.currentIndex()
    assert forecast.hourly.view.hasFocus()
    assert (here.row(), here.column()) == (2, 0)
    assert "earlier than the row before" in forecast.hourly.explanation.text()
    officer.look("forecast-fault")
    officer.type("15:00\n")
    assert officer.document.assessment.outlook
    type_three_numbers(officer)
    assert not forecast.hourly.isVisible()


def test_a_wind_level_becomes_its_speed_and_can_be_filled_down(officer, forecast):
    officer.click(forecast.by_the_hour)
    officer.type("9:00\t25\t40\tlevel 3\n12:00\t30\t25\t")
    officer.press("Ctrl+D")
    assert [hour.wind_speed_ms for hour in officer.scenario.forecast] == [5.4, 5.4]


def test_a_table_with_headings_goes_to_the_importer_as_a_forecast(officer, forecast, qtbot):
    officer.click(forecast.by_the_hour)
    officer.document.table_pasted.disconnect()
    with qtbot.waitSignal(officer.document.table_pasted) as pasted:
        paste(officer, "Time\tTemperature\tWind speed\n12:00\t30\t5\n")
    assert pasted.args[1] == "forecast"


def test_the_list_of_problems_leads_to_a_wrong_number(officer, forecast):
    type_three_numbers(officer, "13\t20\t5\n")
    officer.press("Ctrl+1", "F5")
    assert forecast.fields[0].hasFocus()
    assert "below the 26.0 °C" in forecast.banner.text


def test_yesterdays_numbers_can_be_kept_for_today(officer, forecast, clock):
    type_three_numbers(officer)
    clock.time += timedelta(days=1)
    officer.press("F5")
    assert "was given for 2026-05-01" in forecast.banner.text
    officer.click(forecast.fix)
    assert (officer.scenario.forecast_date, forecast.banner.text) == ("2026-05-02", "")


def test_an_outrun_fire_is_named_on_screen_and_on_paper(officer, clock):
    clock.time = datetime.fromisoformat(NINE)
    tab = outrun(officer)
    officer.look("forecast-outrun")
    sentence = "Fire 4 (No. 59 line, Hubin) outruns its engines from "
    assert tab.detail.alarms.text.startswith(sentence)
    assert tab.verdict.text().startswith("No plan was found that holds every fire all day.")
    line = tab.choice.table.lines.line(0)
    assert line.cells[line.flag[0]] == "7"  # with the fewest engines, every fire
    assert officer.window.status.balance.text().startswith("Engines needed to hold all day: 43.")
    first, *rest = printed(officer)
    slips = " ".join(rest)
    assert first.count(sentence) == slips.count(sentence) == 1
    assert "OUTRUN" in first
    assert "CANNOT HOLD" not in slips


def test_what_if_does_not_say_that_an_outrun_plan_holds(officer):
    detail = outrun(officer).detail
    detail.views.setCurrentWidget(detail.what_if)
    assert detail.what_if.summary.text().startswith("Fires that outrun their engines: 1.")
    detail.what_if.wind.setFocus()
    officer.press("Home")
    assert detail.what_if.summary.text().startswith("The plan holds.")


def test_a_change_by_hand_that_lets_a_fire_outrun_its_engines_says_so(officer):
    officer.document.reset(huzhong_day(43))
    officer.run()
    detail = officer.tabs.plan.detail
    assert "outruns" not in detail.alarms.text
    officer.click(detail.change)
    detail.by_hand.fire.setFocus()
    officer.press("Down")
    assert "Fire 1 (1231 highland, Hubin) outruns its engines" in detail.alarms.text


@pytest.mark.parametrize("engines", [55, 40])
def test_the_methods_are_compared_under_a_forecast(officer, engines):
    officer.document.reset(huzhong_day(engines))
    tab = officer.compare()
    tab.runs.setValue(1)
    tab.generations.setValue(10)
    officer.click(tab.start)
    officer.qtbot.waitUntil(lambda: not tab.running, timeout=60_000)
    assert (tab.banner.text, tab.table.lines.rowCount()) == ("", 4)


def test_a_plan_is_timed_again_when_it_goes_out(officer, clock):
    type_three_numbers(officer, "28\t30\t3\n")
    officer.run()
    before = officer.document.sheet().plan
    clock.time += timedelta(minutes=40)
    assert "10:11" in printed(officer)[0]
    after = officer.document.sheet().plan
    assert after.allocation == before.allocation
    assert after.objective_h > before.objective_h


def test_a_new_forecast_warns_of_the_orders_in_force(officer, clock):
    officer.run()
    officer.press("F9")
    clock.time += timedelta(minutes=30)
    officer.press("Ctrl+2")
    officer.type("27\n")
    clock.time += timedelta(minutes=30)
    type_three_numbers(officer, "36\t15\t8\n")
    officer.look("forecast-day")
    readings = readings_so_far(officer.scenario, officer.document.assessment.time)
    assert {25, 27} <= {reading.temperature_c for reading in readings}
    officer.press("F6")
    officer.look("forecast-day-tab")
    assert "outruns its engines from" in " ".join(officer.alerts())
    officer.run()
    officer.look("forecast-day-plan")
    radio = printed(officer)[0]
    assert radio.startswith("Plan")
    assert ("outruns its engines" in radio) == any(officer.document.sheet().plan.outrun_h)


def test_a_morning_plan_offers_the_forecast_once(officer):
    banner, sentence = officer.tabs.plan.banner, "assumes that the morning's weather lasts"
    officer.run()
    assert sentence not in banner.text
    officer.document.reset(replace(windy([2.4], [0], 2), forecast=()))
    officer.run()
    assert sentence in banner.text
    officer.click(officer.tabs.plan.offers["forecast"])
    assert officer.tabs.weather.forecast.fields[0].hasFocus()
    officer.run()
    assert sentence not in banner.text


def test_the_tank_and_the_work_factor_appear_when_used_and_reach_the_slip(officer):
    officer.document.reset(huzhong(engines=90, slips=True, departure=""))
    officer.press("Ctrl+4")
    officer.click(officer.tabs.fleet.water)
    officer.type("0\n")
    officer.press("Ctrl+1", "F5")
    assert officer.tabs.fleet.tank.hasFocus()
    officer.type("80\n")
    officer.press("Ctrl+1")
    geography = officer.tabs.geography
    officer.click_cell(geography.table.view, 0, keys(geography).index("refill_min"))
    officer.type("20\n")
    officer.click(officer.station("region").work)
    officer.type("0.9\n")
    officer.look("work-factor")
    officer.press("Ctrl+W")
    officer.run()
    first, *rest = printed(officer)
    assert "engines work at 72% of their rate" in first
    assert any("Crew slip" in page and "work at 72%" in page for page in rest)
