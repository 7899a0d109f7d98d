"""The paper's job, the set-up before the season, and a whole day, with their actions counted."""

import shutil
from datetime import timedelta

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

import resources
from core import load_scenario
from core.base.i18n import _
from core.district.tracing import decoded, point_along, shares_passing
from tests.builders import untidy_roster
from tests.days import figures
from tests.invented import VILLAGES, position
from tests.ui.pdf import page_texts
from tests.ui.test_rehearsal import newcomer, press_button, printed

__all__ = ["newcomer"]

PAST_FIRES = "".join(
    f"P{n}\t1\t{spread}\t5\t22\t2\n" for n, spread in enumerate((3, 4, 3.5, 2.5, 4.5), 1)
)


def words(text, **fields):
    return _(text).format(**fields).replace(" ", "")


def test_the_papers_job_takes_seven_actions_as_in_release_one(newcomer, printer):
    newcomer.expect(lambda _welcome: newcomer.press("Return"))
    newcomer.window.begin(None)
    newcomer.press("Ctrl+2", "Right")
    newcomer.type("3\n")
    newcomer.run()
    first = printed(newcomer, printer)[0]
    assert newcomer.scenario.fires[0].wind_level == 3
    assert newcomer.document.sheet().plan_id in first
    assert (newcomer.actions, newcomer.tabs.count(), len(newcomer.messages)) == (7, 6, 1)


def set_up(officer):
    def soon(*steps):
        """For each of the next dialogs over the wizard."""

        def attend(last=None):
            dialog = QApplication.activeModalWidget()
            if dialog is None or dialog is last or dialog.parent() is officer.window:
                QTimer.singleShot(10, lambda: attend(last))
                return
            step = waiting.pop(0)
            if waiting:
                QTimer.singleShot(10, lambda: attend(dialog))
            if isinstance(dialog, QFileDialog):
                officer.actions += 1
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(step))
                dialog.accept()
            else:
                officer.press(step)

        waiting = list(steps)
        QTimer.singleShot(10, attend)

    def walk(wizard):
        def onward():
            officer.look(f"setup-{wizard.currentId()}")
            officer.click(wizard.button(wizard.WizardButton.NextButton))

        officer.qtbot.wait(20)
        officer.type("Alder\t{}\t{}\t".format(*position(*VILLAGES["Alder"])))
        officer.type("Rowan\t{}\t{}\n".format(*position(*VILLAGES["Rowan"])))
        onward()
        soon(officer.folder / "roster.xlsx", "Return")
        officer.click(wizard.steps[1].importing)
        for _step in range(3):
            onward()
        officer.type(PAST_FIRES)
        onward()
        soon(officer.folder / "ours.firedistrict")
        officer.click(wizard.steps[5].load)
        officer.click(wizard.button(wizard.WizardButton.FinishButton))

    untidy_roster(officer.folder / "roster.xlsx")
    shutil.copy(resources.FOLDER / "invented.firedistrict", officer.folder / "ours.firedistrict")
    officer.expect("setup", walk)
    officer.window.begin(None)


def test_before_the_season(newcomer):
    set_up(newcomer)
    profile = load_scenario(newcomer.window.preferences.profile)
    assert [engine.station for engine in profile.engines] == ["Alder"] * 16 + ["Rowan"] * 8
    assert (len(profile.records), profile.shape, newcomer.scenario) == (5, 2, profile)
    assert newcomer.document.district
    assert newcomer.tabs.current is newcomer.tabs.situation
    assert newcomer.actions == 48


def morning(officer, printer):
    """Three fires, their weather and the first orders."""
    set_up(officer)
    officer.actions = 0
    for spot in ((31, 24.4), (22.7, 7.6), (4.6, 20.6)):
        officer.fill_in("1\n")
        officer.click_map(position(*spot))
    officer.fill_in("22\t\t2\n")
    officer.click(officer.day.new_weather)
    assert _("Dispatch plan").replace(" ", "") in issued(officer, printer)[0]


def issued(officer, printer):
    officer.advice()
    officer.press("F12")
    return [page.replace(" ", "") for page in page_texts(printer.next_job())]


def late(officer, time):
    if time:
        officer.click(officer.day.time)
        officer.type(time)


def a_fire_breaks_out(officer, time=""):
    late(officer, time)
    officer.fill_in("1\n")
    officer.click_map(position(24.3, 20))


def the_wind_rises(officer, time=""):
    late(officer, time)
    officer.fill_in("\t\t3\n")
    officer.click(officer.day.new_weather)


def a_road_is_closed(officer, time=""):
    late(officer, time)
    officer.click(officer.day.road)
    officer.click_map(point_along(decoded(officer.scenario.trace(0, 1).line), 0.3))


def an_engine_breaks_down(officer, time=""):
    late(officer, time)
    officer.click_card(officer.day.engines, 0)
    officer.click(officer.day.reports.buttons["broken"])


NEWS = {
    the_wind_rises: "10:10",
    a_fire_breaks_out: "10:15",
    a_road_is_closed: "10:20",
    an_engine_breaks_down: "10:25",
}


def test_the_day(newcomer, officers, printer, clock):
    officer = newcomer
    morning(officer, printer)
    first, tabs_seen = officer.scenario.in_force, []
    officer.tabs.currentChanged.connect(tabs_seen.append)
    clock.time += timedelta(hours=1)
    for step in NEWS:
        step(officer)
    officer.look("changes")
    (changes,) = issued(officer, printer)
    sheet = officer.document.sheet()
    assert all(text in changes for text in (words("Changes"), first, sheet.plan_id, "ValleyRoad"))
    assert sheet.out_of_service == ["A-1"]
    assert all(
        not shares_passing(decoded(v.trace.line), sheet.scenario.closed[0].position)
        for v in sheet.visits
        if v.trace
    )

    day = officer.scenario
    assert officer.window.autosave.save_now()
    officer.window.autosave._timer.stop()
    officer.window.autosave._lock.unlock()  # as when the process has died
    clock.time += timedelta(hours=5)
    after = officers()
    after.expect(lambda _question: after.press("Return"))
    after.window.begin(None)
    assert (after.scenario, after.tabs.current) == (day, after.day)
    after.tabs.currentChanged.connect(tabs_seen.append)
    after.press("Ctrl+A")
    after.click(after.day.reports.buttons["out"])
    assert _("All fires are out.") in after.alerts()
    after.expect(lambda _dialog: after.press("Return"))
    after.actions += 2
    after.window.menus.commands["log"].trigger()
    log = "".join(page_texts(printer.next_job())).replace(" ", "")
    events = first, "ValleyRoad", words("{names} broke down.", names="A-1"), sheet.plan_id
    places = [log.index(event) for event in events]
    assert places == sorted(places)
    assert (officer.actions + after.actions, tabs_seen) == (28, [])


def test_reports_out_of_order_come_to_the_same_orders(newcomer, printer, clock):
    officer = newcomer
    morning(officer, printer)
    clock.time += timedelta(hours=1)
    officer.document.save(path := officer.folder / "morning.firedispatch")
    outcomes = []
    for steps in (NEWS, reversed(NEWS)):
        officer.document.undo_stack.setClean()
        officer.window.files.open(path)
        for step in steps:
            step(officer, NEWS[step])
        line, situation = officer.advice(), figures(officer.day.situation.day)
        outcomes.append((line, situation, officer.day.advice.advice.orders))
    (line, (states, numbers), orders), backwards = outcomes
    assert orders
    assert backwards == (line, (states, pytest.approx(numbers)), orders)
    assert officer.tabs.current is officer.day


@pytest.mark.parametrize("by_click", [True, False])
def test_from_a_new_fire_to_issued_and_printed_orders(newcomer, printer, clock, by_click):
    """Each typed value counts, and so does each key after it."""
    officer, where = newcomer, position(24.3, 20)
    morning(officer, printer)
    first = officer.scenario.in_force
    clock.time += timedelta(minutes=10)
    officer.actions = 0

    def fill(_form):
        for value in ("1",) if by_click else ("{:.5f}, {:.5f}".format(*where), "1"):
            officer.type(value)
            officer.press("Return")

    officer.expect(fill)
    if by_click:
        officer.click_map(where)
    else:
        press_button(officer, "Alt+N", lambda: len(officer.scenario.fires) == 4)
    (page,) = issued(officer, printer)
    assert officer.actions == (4 if by_click else 6)
    assert officer.scenario.in_force not in ("", first)
    assert all(text in page for text in (officer.scenario.in_force, "WGS84", "ValleyRoad"))
