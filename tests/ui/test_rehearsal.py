"""Four fire days from start to paper, in both languages. The Chinese ones use the dark theme."""

import pytest

from core import load_scenario, save_scenario
from core.base.i18n import _
from tests.builders import decided, huzhong
from tests.ui.driver import play
from tests.ui.pdf import page_texts

POSITIONS = [(52.30, 123.9), (52.25, 123.2), (51.80, 123.8), (51.90, 123.1)]
GPX = "<gpx>{}</gpx>".format(
    "".join(
        f'<wpt lat="{n}" lon="{e}"><name>北坡 {i}</name></wpt>'
        for i, (n, e) in enumerate(POSITIONS)
    )
)


@pytest.fixture(params=["en", "zh"])
def newcomer(request, printer, officers):
    officer = officers()
    officer.window.prefer("language", request.param)
    officer.window.prefer("theme", "dark" if request.param == "zh" else "light")
    look = officer.look
    officer.look = lambda name: look(f"{request.param}-{name}")
    return officer


def printed(officer, printer, *answers):
    officer.expect(*answers, lambda _dialog: officer.press("Return"))
    officer.press("Ctrl+P")
    return [page.replace(" ", "") for page in page_texts(printer.next_job())]


def press_button(officer, keys, condition):
    officer.press(keys)
    officer.qtbot.waitUntil(condition)  # a mnemonic's click is animated


def test_three_fires_by_keyboard_alone(newcomer, printer):
    newcomer.press("Ctrl+N")
    newcomer.type("Ridge\t42\t10\t1\nCreek\t56\t2\t1\nBog\t63\t5\t2\n")
    newcomer.look("1-geography")
    newcomer.press("Ctrl+2")
    newcomer.type("25\t2\n")
    press_button(newcomer, "Alt+A", lambda: newcomer.scenario.fires[2].wind_level == 2)
    newcomer.look("1-weather")
    newcomer.press("Ctrl+4")
    newcomer.type("16\n")
    newcomer.look("1-fleet")
    newcomer.run()
    newcomer.press("Ctrl+End")
    newcomer.look("1-plan")
    assert newcomer.document.assessment.fewest == (5, 3, 3)
    assert newcomer.document.sheet().plan.engines == 16
    first = printed(newcomer, printer)[0]
    assert all(words in first for words in ("1.Ridge", "2.Creek", "3.Bog", "E-16", _("Signature")))


def test_a_gps_file_too_few_engines_and_regrouping(newcomer, printer):
    (path := newcomer.folder / "fires.gpx").write_text(GPX, "utf-8")

    def place_the_station(dialog):
        newcomer.type("52.04\t123.6")
        newcomer.look("2-import")
        newcomer.press("Return")

    newcomer.expect(path, place_the_station)
    newcomer.press("Ctrl+I", "F5")
    newcomer.look("2-problems")
    newcomer.type("10\t1\n")  # the cursor was put on the first gap
    newcomer.press("Up", "Shift+Right", *["Shift+Down"] * 3, "Ctrl+D", "F8")
    assert newcomer.tabs.current is newcomer.tabs.weather
    newcomer.type("25\t2\n")
    press_button(newcomer, "Alt+A", lambda: newcomer.document.assessment.problem is not None)
    newcomer.press("Ctrl+4")
    newcomer.type("14")
    newcomer.press("F5")
    newcomer.look("2-short")
    assert "20" in newcomer.tabs.plan.banner.text
    newcomer.click(newcomer.tabs.plan.offers["regroup"])
    newcomer.wait()
    newcomer.tabs.plan.detail.views.setCurrentIndex(1)
    newcomer.look("2-relay")
    newcomer.press("Ctrl+6")
    newcomer.tabs.dispatch.slips.setFocus()
    newcomer.press("Space")
    newcomer.look("2-dispatch")
    pages = printed(newcomer, printer)
    slips = [page for page in pages if _("Crew slip").replace(" ", "") in page]
    assert "E-01" in slips[0]
    assert all(f"北坡{number}" in "".join(slips) for number in range(4))
    assert "≈" in pages[0]


def test_the_wind_rises_and_an_engine_breaks_down(newcomer, printer):
    save_scenario(decided(huzhong(), 36), path := newcomer.folder / "day.firedispatch")
    newcomer.expect(path)
    newcomer.press("Ctrl+O")
    old = newcomer.document.sheet().plan_id
    newcomer.press("Ctrl+2", "Right", "Right")
    newcomer.type("18 km/h\n")
    newcomer.press("Ctrl+4")
    newcomer.click_cell(newcomer.tabs.fleet.table.view, 2, 1)
    newcomer.press("Space", "Ctrl+5")
    newcomer.look("3-outdated")
    newcomer.click(newcomer.tabs.plan.offers["run"])
    newcomer.wait()
    newcomer.tabs.plan.detail.views.setCurrentIndex(2)
    newcomer.look("3-again")
    sheet, first = newcomer.document.sheet(), printed(newcomer, printer, "keep")[0]
    assert sheet.visits[0].call_signs.startswith("E-01, E-02, E-04")
    assert sheet.out_of_service == ["E-03"]
    assert sheet.plan_id in first
    assert old not in first


def test_the_power_fails(newcomer, printer):
    save_scenario(huzhong(), path := newcomer.folder / "day.firedispatch")
    play("killed_with_a_plan", path)

    def recover(_dialog):
        newcomer.look("4-recover")
        newcomer.press("Return")

    newcomer.expect(recover)
    newcomer.window.begin(None)
    newcomer.look("4-recovered")
    assert "12.37" in printed(newcomer, printer)[0]
    newcomer.press("Ctrl+S")
    assert load_scenario(path).decision
