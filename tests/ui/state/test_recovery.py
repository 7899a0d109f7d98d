"""The real process is killed, and the next start carries on."""

import signal

import pytest

from core import load_scenario, save_scenario
from tests.builders import huzhong
from tests.ui.driver import play


@pytest.fixture
def day(tmp_path):
    save_scenario(huzhong(), path := tmp_path / "day.firedispatch")
    return path


def restart(officers, *answers):
    officer = officers()
    officer.expect(*answers)
    officer.window.begin(None)
    return officer


def test_killed_while_editing(officers, day):
    assert play("killed_while_editing", day).returncode == -signal.SIGKILL
    assert restart(officers, "").scenario.fires == ()  # “Later” keeps it for the next start
    officer = restart(officers, "recover")
    assert officer.scenario.fires[0].name == "Half typed"
    assert (officer.document.path, officer.document.modified) == (day, True)
    officer.press("Ctrl+S")
    assert load_scenario(day).fires[0].name == "Half typed"


def test_killed_while_saving(officers, day):
    assert play("killed_while_saving", day).returncode == -signal.SIGKILL
    assert load_scenario(day) == huzhong()
    assert restart(officers, "recover").scenario == huzhong(notes="Unsaved")


def test_with_nothing_unsaved_the_file_is_reopened(officers, day):
    play("killed_with_all_saved", day)
    assert restart(officers).document.path == day


def test_the_crash_hook_saves_the_work_and_names_the_log(officers, tmp_path):
    log = tmp_path / "home" / "firedispatch.log"
    assert str(log) in play("failing").stdout
    assert "a fault in the program" in log.read_text()
    assert restart(officers, "recover").scenario.notes == "Rescued"


def test_closing_during_a_run_is_clean(tmp_path):
    done = play("closed_during_a_run")
    assert (done.returncode, done.stderr) == (0, "")
    assert "ERROR" not in (tmp_path / "home" / "firedispatch.log").read_text()
