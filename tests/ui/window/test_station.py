from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox, QPushButton

from core import load_scenario, save_scenario
from core.inputs.edits import set_cells
from tests.builders import heath, with_fire


def keys(tab):
    return [column.key for column in tab.table.model.columns]


def test_readings_appear_only_while_a_fuel_in_use_takes_them(officer):
    paper = keys(officer.tabs.weather)
    region = officer.station("region")
    officer.click_cell(region.table.view, 1, 2)
    officer.type("boreal\n")
    assert officer.scenario.fuels[1].model == "C-2"
    assert keys(officer.tabs.weather) == paper
    officer.click_cell(region.table.view, 0, 2)
    officer.type("heath\n")
    assert set(keys(officer.tabs.weather)) - set(paper) == {"humidity_percent"}
    officer.press("Ctrl+W", "F5")  # goes to the first missing humidity
    officer.type("60\n")
    officer.tabs.weather.apply_to_all()
    assert {fire.humidity_percent for fire in officer.scenario.fires} == {60}
    officer.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert keys(officer.tabs.weather) == paper


def test_a_confidence_out_of_reach_offers_the_one_in_reach(officer):
    officer.document.reset(heath(engines=6, confidence_percent=90.0))
    officer.run()
    plan = officer.tabs.plan
    assert "3 missing" in plan.banner.text
    officer.click(plan.offers["confidence"])
    officer.wait()
    assert officer.scenario.confidence_percent == 75
    assert plan.detail.table.lines.line(0).cells[-1] == "75%"
    assert plan.detail.headline.text().endswith("Lowest chance held: 75%.")


def test_past_fires_are_plotted_and_a_slip_is_settled_alone(officer):
    officer.document.reset(heath(4.0, 5.0, 45.0, 3.5, 6.0, 0.4, 5.0))
    tab = officer.station("past_fires")
    assert (len(tab.plot.fires.data), len(tab.plot.slips.data)) == (5, 2)
    officer.click(tab.table.fixes.buttons[0])
    officer.click(tab.table.fixes.buttons[1])
    assert [(r.left_out, r.confirmed) for r in officer.scenario.records[2::3]] == [
        (True, False),
        (False, True),
    ]
    assert tab.fits.lines.line(0).cells[:3] == ["heath", "6", "× 0.796"]
    assert (len(tab.plot.fires.data), len(tab.plot.slips.data)) == (6, 0)


def test_a_table_pasted_among_past_fires_is_not_taken_for_todays(officer):
    officer.document.reset(heath(4.0))
    officer.station("past_fires")
    QApplication.clipboard().setText("Name\tFuel\tSpread (m/min)\tWind (m/s)\nOld\theath\t9\t2\n")
    officer.expect(lambda dialog: officer.click(dialog.confirm))
    officer.press("Ctrl+V")
    assert [record.name for record in officer.scenario.records] == ["P0", "Old"]
    assert officer.scenario.fires == heath().fires


def test_a_measured_fire_joins_the_past_fires_and_then_the_profile(officer, tmp_path):
    profile = officer.window.preferences.profile
    profile.parent.mkdir(exist_ok=True)
    save_scenario(replace(heath(4.0, 5.0), fires=()), profile)
    officer.document.reset(with_fire(heath(4.0), 0, spread_m_min=7.0))
    officer.press("Ctrl+2")
    officer.click(officer.tabs.weather.keep)
    assert officer.scenario.records[1].name.startswith("Moor, 20")
    officer.expect("")
    officer.click(officer.tabs.weather.keep)
    officer.settle()
    assert "already" in officer.messages[-1]
    officer.expect(tmp_path / "day.firedispatch", "keep")
    officer.press("Ctrl+S")
    assert [record.spread_m_min for record in load_scenario(profile).records] == [4, 5, 7]

    officer.document.edit("", lambda s: set_cells(s, "fuels", {0: {"load_kg_m2": 1.0}}))
    officer.expect("keep")
    officer.window.menus.commands["profile"].trigger()
    assert "1 past fire that this scenario lacks" in officer.messages[-1]
    assert (len(load_scenario(profile).records), load_scenario(profile).fuels[0].load_kg_m2) == (
        3,
        1,
    )


def answer_box(officer, name):
    def answer():
        box = QApplication.activeModalWidget()
        assert isinstance(box, QMessageBox)
        officer.messages.append(box.text())
        box.findChild(QPushButton, name).click() if name else box.accept()

    QTimer.singleShot(50, answer)


def test_setting_up_from_the_first_start_ends_in_the_profile(officers):
    officer = officers()

    def walk(wizard):
        forward = wizard.button(wizard.WizardButton.NextButton)
        officer.type("Pine Hill\t52.1\t123.5\n")
        assert wizard.currentId() == 0
        officer.click(forward)
        officer.type("12\n")
        officer.click(forward)
        officer.click_cell(wizard.steps[2].table.view, 3, 0)
        officer.type("prairie\t\tstanding\n")
        answer_box(officer, "")
        officer.click(forward)
        assert (wizard.currentId(), "dead and dry" in officer.messages[-1]) == (2, True)
        officer.type("90\n")
        officer.click(forward)
        officer.click(forward)
        officer.type("Last May\tprairie\t20\t0\t22\t4\t\t35\n")
        officer.click(forward)
        officer.click(wizard.button(wizard.WizardButton.FinishButton))

    officer.expect("setup", walk)
    officer.window.begin(None)
    profile = load_scenario(officer.window.preferences.profile)
    assert officer.scenario == profile
    assert (profile.station_name, len(profile.engines), profile.shape) == ("Pine Hill", 12, 2)
    assert officer.document.assessment.records.rows == {"prairie": [0]}


def test_typing_replaces_the_name_in_a_profile_that_is_set_up_again(officer):
    profile = officer.window.preferences.profile
    profile.parent.mkdir(exist_ok=True)
    save_scenario(replace(heath(), fires=(), station_name="Huzhong"), profile)

    def rename(wizard):
        officer.qtbot.wait(20)
        officer.type("Alder\t-35.5\t-29.605598\n")
        answer_box(officer, "save")
        officer.click(wizard.button(wizard.WizardButton.CancelButton))

    officer.expect(rename)
    officer.window.set_up_station()
    saved = load_scenario(profile)
    assert (saved.station_name, saved.position(0)) == ("Alder", (-35.5, -29.605598))


def test_skipping_the_set_up_changes_nothing_unless_asked_to(officer):
    example, profile = officer.scenario, officer.window.preferences.profile
    officer.expect("")
    officer.window.set_up_station()
    assert (officer.scenario, profile.exists()) == (example, False)

    def give_up(wizard):
        officer.type("Pine Hill")
        answer_box(officer, "save")
        officer.click(wizard.button(wizard.WizardButton.CancelButton))

    officer.expect(give_up)
    officer.window.set_up_station()
    assert load_scenario(profile).station_name == "Pine Hill"
