"""What a release did, as plain data, and whether today's program still does it.

Only the public surface is used here, so that nothing in this folder ever needs to change.
"""

import csv
import json
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from firedispatch import core

from tests.ui.pdf import page_texts

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
_PROSE = ("warnings", "note", "seconds")
"""Messages may be reworded or added, and timings vary."""


def firedispatch(*arguments, status=0):
    command = [sys.executable, ROOT / "main.py", *arguments]
    done = subprocess.run(command, cwd=HERE.parent, capture_output=True, encoding="utf-8")
    assert done.returncode == status, done.stderr
    return done.stdout


def printed_json(line, scratch):
    arguments = [str(scratch / "new.firedispatch") if a == "NEW" else a for a in line.split()]
    document = json.loads(firedispatch(*arguments, "--json"))
    for part in (document, *document.get("methods", ())):
        for key in _PROSE:
            part.pop(key, None)
    return document


def exported(scenario, scratch, *options, columns=17):
    """The rows of a plan or log: each a record by heading, as a user's script would read them.

    The CSV file's first ``columns`` headings keep their places too.
    """
    firedispatch("export", scenario, *options, "-o", scratch / "plan.csv")
    firedispatch("export", scenario, *options, "-o", scratch / "plan.xlsx")
    lines = (scratch / "plan.csv").read_text("utf-8-sig").splitlines()
    tables = {"csv headings": next(csv.reader(lines))[:columns], "csv": list(csv.DictReader(lines))}
    for sheet in openpyxl.load_workbook(scratch / "plan.xlsx"):
        headings, *rows = json.loads(json.dumps(list(sheet.values), default=str))
        if sheet.title == "Summary":
            tables["Summary"] = {k: v for k, v in rows if k not in ("Warning", "Fire Dispatch")}
        else:
            tables[sheet.title] = [dict(zip(headings, row, strict=True)) for row in rows]
    return tables


def program_output(program, scratch):
    command = [sys.executable, program, scratch / "day.firedispatch"]
    return json.loads(subprocess.check_output(command, cwd=scratch))


def public_names(program):
    """Those that a program imports from the library."""
    names = re.findall(r"\w+", program.read_text().partition("import (")[2].partition(")")[0])
    return set(names) & set(core.__all__)


def assert_holds(now, then, place=""):
    """Everything that was there is there still. A later release may add keys."""
    if isinstance(then, dict):
        assert set(then) <= set(now), place
        for key, value in then.items():
            assert_holds(now[key], value, f"{place}/{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), place
        for index, value in enumerate(then):
            assert_holds(now[index], value, f"{place}/{index}")
    else:
        assert now == (pytest.approx(then, rel=1e-9) if isinstance(then, float) else then), place


def assert_among(now, then, place=""):
    """The old rows are there still, in order. A later release may add rows and columns."""
    rest = iter(now)
    for old in then:
        assert any(old.items() <= row.items() for row in rest), f"{place}: {old}"


def assert_whole(scenario, path):
    """How routes and issued plans are held in memory is internal: their exports vouch for them."""
    stored = json.loads(path.read_bytes())
    for key in ("format", "version", "closed", "routing"):
        stored.pop(key, None)
    for entry in stored.get("log", ()):
        entry.pop("issued", None)
    assert_holds(
        json.loads(json.dumps(scenario, default=lambda part: getattr(part, "__dict__", None))),
        stored,
    )


def assert_opens_and_saves(path, scratch):
    scenario = core.load_scenario(path)
    assert_whole(scenario, path)
    core.save_scenario(scenario, scratch / "again.firedispatch")
    assert core.load_scenario(scratch / "again.firedispatch") == scenario


def assert_prints_again(path, scratch, plan_id, *options):
    """Saved by today's program, the plan has its old ID on every page."""
    again = scratch / "again.firedispatch"
    core.save_scenario(core.load_scenario(path), again)
    firedispatch("export", again, *options, "-o", scratch / "plan.pdf")
    pages = page_texts((scratch / "plan.pdf").read_bytes())
    assert pages
    assert all(plan_id in page for page in pages)
