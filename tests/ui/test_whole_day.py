"""The paper's job, the set-up before the season, and a whole day, with their actions counted."""

import shutil
from datetime import timedelta

import numpy as np
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

import resources
from core import load_scenario
from core.base.i18n import _
from core.district.tracing import decoded, point_along, shares_passing
from tests.builders import untidy_roster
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
    assert (newcomer.actions, newcomer.tabs.count(), len(newcomer.messages)) == (7, 8, 1)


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
    assert newcomer.tabs.current is newcomer.tabs.map
    assert newcomer.actions == 48


def click_map(officer, where):
    view = officer.tabs.map.map
    officer.click(view, QPoint(*view.view.pixels(np.array(where)).round().astype(int).tolist()))


def test_the_day(newcomer, officers, printer, clock):
    officer = newcomer
    set_up(officer)
    officer.actions = 0
    for spot in ((31, 24.4), (22.7, 7.6), (4.6, 20.6)):
        click_map(officer, position(*spot))
        officer.type("1\n")
    officer.press("Ctrl+2")
    officer.type("22\t2\n")
    press_button(officer, "Alt+A", lambda: officer.document.assessment.problem is not None)
    officer.run()
    officer.press("F9")
    first = officer.scenario.in_force

    clock.time += timedelta(hours=1)
    before = officer.actions
    officer.press("F7")
    click_map(officer, position(24.3, 20))
    officer.type("1\n")
    new_fire = officer.actions - before
    officer.press("F6")
    officer.click(officer.tabs.day.buttons["weather"])
    officer.type("\t3\n")
    press_button(officer, "Alt+A", lambda: officer.scenario.fires[3].wind_level == 3)
    officer.press("F7")
    press_button(officer, "Alt+C", officer.tabs.map.tools["road"].isChecked)
    way = decoded(officer.scenario.trace(0, 4).line)
    click_map(officer, point_along(way, 0.4))
    officer.press("F6")
    officer.click_cell(officer.tabs.day.engines, 0, 0)
    officer.click(officer.tabs.day.buttons["broken"])
    before = officer.actions
    officer.run()
    officer.look("changes")
    changes = printed(officer, printer)[0]
    assert new_fire + officer.actions - before == 6
    sheet = officer.document.sheet()
    assert all(text in changes for text in (words("Changes"), first, "ValleyRoad"))
    assert sheet.out_of_service == ["A-1"]
    assert all(
        not shares_passing(decoded(v.trace.line), sheet.scenario.closed[0].position)
        for v in sheet.visits
        if v.trace
    )
    officer.press("F9")

    day = officer.scenario
    assert officer.window.autosave.save_now()
    officer.window.autosave._timer.stop()
    officer.window.autosave._lock.unlock()  # as when the process has died
    clock.time += timedelta(hours=5)
    after = officers()
    after.expect(lambda _question: after.press("Return"))
    after.window.begin(None)
    assert (after.scenario, after.tabs.current) == (day, after.tabs.day)
    after.press("Ctrl+A")
    after.click(after.tabs.day.buttons["out"])
    assert after.tabs.day.alarm.text == _("All fires are out.")
    after.expect(lambda _dialog: after.press("Return"))
    after.click(after.tabs.day.log.printing)
    log = "".join(page_texts(printer.next_job())).replace(" ", "")
    events = first, "ValleyRoad", words("{names} broke down.", names="A-1"), sheet.plan_id
    places = [log.index(event) for event in events]
    assert places == sorted(places)
    assert officer.actions + after.actions == 35
