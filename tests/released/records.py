"""What a release did, as plain data, and whether today's program still does it.

Only the public surface is used here, so that nothing in this folder ever needs to change.
"""

import csv
import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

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


def exported(scenario, scratch):
    """The saved plan's rows: each a record by heading, as a user's script would read them."""
    firedispatch("export", scenario, "-o", scratch / "plan.csv")
    firedispatch("export", scenario, "-o", scratch / "plan.xlsx")
    lines = (scratch / "plan.csv").read_text("utf-8-sig").splitlines()
    tables = {"csv headings": next(csv.reader(lines))[:17], "csv": list(csv.DictReader(lines))}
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
