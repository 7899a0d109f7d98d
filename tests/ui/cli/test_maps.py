"""The small maps of tests/cases/maps, each with the outcomes that are right."""

import json
import shutil

import pytest

from tests.builders import ROOT
from ui.cli.main import run

FOLDER = ROOT / "tests/cases/maps"
CASES = json.loads((FOLDER / "expected.json").read_text("utf-8"))


def is_right(right, status, value, words):
    def said(options):
        return any(word.casefold() in words.casefold() for word in options)

    if "refusal" in right:
        return status == 2 and said(right["refusal"]) and "damaged" not in words
    if "km" in right:
        fits = value == pytest.approx(right["km"], rel=0.01)
    elif right["slope"]:
        fits = value is not None and right["slope"][0] <= value <= right["slope"][1]
    else:
        fits = value is None
    return not status and fits and said(right.get("says", [""]))


@pytest.mark.parametrize("name", CASES)
def test_a_map_gives_its_right_result(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    case = CASES[name]
    files, has_heights = case.get("files", [name]), name.endswith(".tif") or case.get("heights")
    for file in (*files, *case.get("beside", [])):
        shutil.copyfile(FOLDER / file, tmp_path / file)
    heading, slope = ("", "") if has_heights else (",slope_deg", ",0")
    (tmp_path / "f.csv").write_text(
        f"name,latitude,longitude,temperature_c,wind_level,fuel{heading}\n"
        f"Ridge,{case['fire']},20,1,meadow{slope}\n"
    )
    call = "import f.csv -o o.firedispatch" if has_heights else "solve f.csv --engines 9"
    flag = "--elevation" if has_heights else "--roads"
    maps = " ".join(f"{flag} {file}" for file in files)
    status = run(f"{call} --station {case['station']} --json {maps}".split())
    out, err = capsys.readouterr()
    answer = {} if status else json.loads(out)
    words = " ".join([*answer.get("warnings", []), err])
    for file in files:
        words = words.replace(file, "")
    value = answer.get("fires", [{}])[0].get("estimated_slope_deg" if has_heights else "road_km")
    assert any(is_right(right, status, value, words) for right in case["right"]), (value, words)
