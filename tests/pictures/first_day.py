"""Plays the manual's first day. It asserts what that page says will happen."""

from dataclasses import replace

from PIL import ImageOps

from core.base.i18n import _
from core.district.tracing import decoded, point_along
from tests.invented import position
from ui.state.advice import Verdict


def play(studio):
    run_the_papers_example(studio)
    open_the_example(studio)
    enter_the_forecast(studio)
    studio.shoot("morning")
    issue(studio)
    acknowledge(studio)
    report_a_new_fire(studio)
    studio.shoot("advice")
    keep_the_radio_page(studio, issue(studio))
    acknowledge(studio)
    report_late_and_strike_out(studio)
    close_a_road(studio)
    end_the_day(studio)


def tab(studio):
    return studio.window.tabs.situation


def run_the_papers_example(studio):
    studio.open_example("example")
    studio.window.run()
    studio.settle()
    studio.shoot("plan")


def open_the_example(studio):
    studio.open_example("example-map")
    assert studio.window.tabs.current is tab(studio)
    scenario = studio.window.document.scenario
    assert (len(scenario.fires), len(scenario.engines)) == (3, 20)


def enter_the_forecast(studio, *, shoot=True):
    def fill_in(form):
        for field, text in zip(form.forecast.values(), ("31", "25", "4"), strict=True):
            field.setText(text)
        if shoot:
            studio.shoot("forecast", form)
        form.buttons.accepted.emit()

    studio.in_dialog(tab(studio).new_weather.click, fill_in)
    assert studio.window.document.scenario.highest_c == 31


def issue(studio):
    assert tab(studio).advice.advice.verdict is Verdict.ORDERS
    before = studio.window.document.scenario.in_force
    assert tab(studio).take_advice()
    sheet = studio.window.document.sheet()
    studio.window.issue()
    studio.settle()
    assert studio.window.document.scenario.in_force not in ("", before)
    return sheet


def acknowledge(studio):
    situation = tab(studio).situation
    rows = range(len(situation.scenario.engines))
    awaited = [row for row in rows if situation.crew(row).acknowledged is False]
    studio.window.tabs.selection.choose_engines(awaited)
    tab(studio).reports.buttons["heard"].click()
    studio.window.tabs.selection.clear()
    studio.settle()


def report_a_new_fire(studio, *, shoot=True):
    def fill_in(form):
        form.fuels.keyboardSearch("2")
        if shoot:
            studio.shoot("new-fire", form)
        form.buttons.accepted.emit()

    studio.at(9, 10)
    studio.in_dialog(lambda: tab(studio).map.pointed.emit(position(24.3, 20)), fill_in)
    assert len(studio.window.document.scenario.fires) == 4


def keep_the_radio_page(studio, sheet):
    page = studio.page(replace(sheet, pages="radio"), 1, 100)
    body = page.crop((0, 0, page.width, int(0.9 * page.height)))
    used = body.crop(ImageOps.invert(body).getbbox())
    studio.keep("radio-page", ImageOps.expand(used, 16, 255))


def report_late_and_strike_out(studio):
    def break_down(row):
        studio.window.tabs.selection.choose_engines([row])
        tab(studio).time.setText("09:12")
        tab(studio).reports.buttons["broken"].click()
        studio.settle()

    studio.at(9, 15)
    break_down(0)
    studio.window.day.undo()
    studio.settle()
    break_down(1)
    engines = studio.window.document.scenario.engines
    assert [engine.in_service for engine in engines[:2]] == [True, False]
    studio.shoot("late-report")


def close_a_road(studio):
    studio.window.tabs.selection.clear()
    studio.at(9, 19)
    tab(studio).road.click()
    route = decoded(studio.window.document.scenario.trace(0, 1).line)
    tab(studio).map.pointed.emit(point_along(route, 0.76))
    studio.settle()
    studio.shoot("closure")
    issue(studio)
    acknowledge(studio)


def end_the_day(studio):
    studio.at(14, 0)
    studio.window.tabs.selection.choose_fires(range(4))
    tab(studio).reports.buttons["out"].click()
    studio.settle()
    assert _("All fires are out.") in [alert.text for alert in tab(studio).alerts.alerts]
    studio.in_dialog(studio.window.files.end_the_day, lambda dialog: studio.shoot("end", dialog))
