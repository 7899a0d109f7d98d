"""Release 1.0's promises. Commit 8af8faa wrote every file in v1_0/; none of them may change."""

import json
import shutil

import pytest

from tests.released.records import (
    HERE,
    assert_holds,
    assert_opens_and_saves,
    assert_prints_again,
    assert_whole,
    exported,
    firedispatch,
    printed_json,
    program_output,
    public_names,
)

FOLDER = HERE / "v1_0"
PLANS, COMMANDS, PROGRAM = (
    json.loads((FOLDER / f"{name}.json").read_bytes()) for name in ("plans", "commands", "program")
)
STORED = sorted(FOLDER.rglob("*.firedispatch"))


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_stored_file_opens_whole_and_survives_saving_again(path, tmp_path):
    assert_opens_and_saves(path, tmp_path)


@pytest.mark.parametrize("name", PLANS)
def test_a_saved_plan_exports_the_same_rows_under_the_same_id(name, tmp_path):
    assert_holds(exported(FOLDER / f"{name}.firedispatch", tmp_path), PLANS[name])


@pytest.mark.parametrize("name", PLANS)
def test_saved_again_it_prints_under_the_same_id(name, tmp_path):
    plan_id = PLANS[name]["Summary"]["Plan ID"]
    assert_prints_again(FOLDER / f"{name}.firedispatch", tmp_path, plan_id)


@pytest.mark.parametrize("line", COMMANDS)
def test_a_command_prints_the_same_json(line, tmp_path):
    assert_holds(printed_json(line, tmp_path), COMMANDS[line])


def test_the_exit_statuses():
    assert firedispatch("solve", FOLDER / "half-filled.firedispatch", status=2) == ""
    assert firedispatch("solve", "example", "--engines", "28", status=3) == ""


def test_a_program_that_uses_every_public_name(tmp_path):
    assert len(public_names(FOLDER / "program.py")) == 14
    assert_holds(program_output(FOLDER / "program.py", tmp_path), PROGRAM)


def test_the_window_takes_over_the_settings_the_profile_and_unsaved_work(officers, tmp_path):
    shutil.copytree(FOLDER / "home", tmp_path / "home")
    (work,) = (FOLDER / "home" / "recovery").glob("*.firedispatch")
    officer = officers()
    assert officer.window.preferences.get("theme") == "dark"
    officer.expect("recover")
    officer.window.begin(None)
    assert_whole(officer.scenario, work)
    assert officer.document.sheet().plan_id == PLANS["direct"]["Summary"]["Plan ID"]
    officer.expect("discard")
    officer.press("Ctrl+N")
    assert_whole(officer.scenario, FOLDER / "home" / "station.firedispatch")
