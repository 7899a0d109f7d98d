"""Release 2.0's promises. Commit df39fcc wrote every file in v2_0/; none of them may change.

The records leave out what is not promised: the wording of states and of changed orders, what a
search finds without proof, and results that 2.0 is known to get wrong.
"""

import json
import shutil

import pytest

from tests.released.records import (
    HERE,
    assert_among,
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

FOLDER = HERE / "v2_0"
PLANS, REPRINTS, LOGS, COMMANDS, CARRYING_ON, PROGRAM = (
    json.loads((FOLDER / f"{name}.json").read_bytes())
    for name in ("plans", "reprints", "logs", "commands", "carrying-on", "program")
)
STORED = sorted(FOLDER.rglob("*.firedispatch"))
ISSUED = [(name, plan_id) for name, plans in REPRINTS.items() for plan_id in plans]
PLAN_COLUMNS = 22


def stored(name):
    return FOLDER / f"{name}.firedispatch"


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_stored_file_opens_whole_and_survives_saving_again(path, tmp_path):
    assert_opens_and_saves(path, tmp_path)


@pytest.mark.parametrize("name", PLANS)
def test_a_saved_plan_exports_the_same_rows_under_the_same_id(name, tmp_path):
    assert_holds(exported(stored(name), tmp_path, columns=PLAN_COLUMNS), PLANS[name])


@pytest.mark.parametrize(("name", "plan_id"), ISSUED)
def test_an_issued_plan_reprints_the_same_rows(name, plan_id, tmp_path):
    tables = exported(stored(name), tmp_path, "--reprint", plan_id, columns=PLAN_COLUMNS)
    assert_holds(tables, REPRINTS[name][plan_id])


def test_saved_again_a_chosen_plan_prints_under_the_same_id(tmp_path):
    assert_prints_again(stored("day"), tmp_path, PLANS["day"]["Summary"]["Plan ID"])


def test_saved_again_an_issued_plan_prints_under_the_same_id(tmp_path):
    *_earlier, plan_id = REPRINTS["map-day"]
    assert_prints_again(stored("map-day"), tmp_path, plan_id, "--reprint", plan_id)


@pytest.mark.parametrize("name", LOGS)
def test_a_log_exports_its_old_entries_in_order(name, tmp_path):
    tables = exported(stored(name), tmp_path, "--log")
    for title, rows in LOGS[name].items():
        assert_among(tables[title], rows, title)


@pytest.mark.parametrize("line", COMMANDS)
def test_a_command_prints_the_same_json(line, tmp_path):
    assert_holds(printed_json(line, tmp_path), COMMANDS[line])


@pytest.mark.parametrize("line", CARRYING_ON)
def test_planning_again_starts_with_the_same_carrying_on(line, tmp_path):
    document = printed_json(line, tmp_path)
    assert_holds(document | {"front": document["front"][:1]}, CARRYING_ON[line])


def test_the_exit_statuses(tmp_path):
    unknown = "--reprint", "NONE", "-o", tmp_path / "plan.csv"
    assert firedispatch("export", stored("day"), *unknown, status=2) == ""
    assert firedispatch("solve", stored("calibrated"), "--confidence", "99", status=3) == ""


def test_a_program_that_uses_every_public_name(tmp_path):
    assert len(public_names(FOLDER / "program.py")) == 16
    assert_holds(program_output(FOLDER / "program.py", tmp_path), PROGRAM)


def test_the_window_takes_over_the_settings_the_profile_and_a_day_under_way(officers, tmp_path):
    shutil.copytree(FOLDER / "home", tmp_path / "home")
    (work,) = (FOLDER / "home" / "recovery").glob("*.firedispatch")
    officer = officers()
    assert officer.window.preferences.get("theme") == "dark"
    officer.expect("recover")
    officer.window.begin(None)
    assert_whole(officer.scenario, work)
    assert officer.document.sheet().plan_id == PLANS["stations"]["Summary"]["Plan ID"]
    officer.expect("discard")
    officer.press("Ctrl+N")
    assert_whole(officer.scenario, FOLDER / "home" / "station.firedispatch")
