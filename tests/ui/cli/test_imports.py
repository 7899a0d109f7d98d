"""The files in cases/inputs, each of which was once misread, through the command itself."""

import json
import shutil
from datetime import datetime

import pytest

from core import load_scenario
from tests.builders import CASES
from tests.core.importing.reading import assert_gives, shapefile_parts
from ui.cli.main import run
from ui.state import computer

FOLDER = CASES / "inputs"
EXPECTED = json.loads((FOLDER / "expected.json").read_bytes())


@pytest.fixture
def imported(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(computer, "now", lambda: datetime.fromisoformat("2026-12-01T09:00Z"))

    def imported(*arguments):
        """The scenario, or None if the file was refused, and all that was said."""
        status = run(["import", *map(str, arguments), "-o", str(tmp_path / "new.firedispatch")])
        assert status in (0, 2)
        said = capsys.readouterr().err
        return None if status else load_scenario(tmp_path / "new.firedispatch"), said

    return imported


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_gives_its_values_or_is_refused_for_the_right_cause(name, imported, tmp_path):
    case = EXPECTED[name]
    file = shutil.copy(FOLDER / name, tmp_path / f"input.{name.partition('.')[2]}")
    places = {"{}": file} | {n: FOLDER / n for n in ("two-fires.csv", "one-fire.firedispatch")}
    scenario, said = imported(*(places.get(word, word) for word in case.get("call", ["{}"])))
    if scenario:
        assert {"gives", "says"} & set(case)
        assert_gives(scenario, case.get("gives", {}), case.get("within", 1e-5))
        assert said.count("\n") <= case.get("most_notes", 99)
    words = case.get("says", []) if scenario else case["refusal"]
    assert [word for word in words if word.casefold() not in said.casefold()] == []


@pytest.mark.parametrize(
    ("content", "option", "fire"),
    [
        ("ref,paraje\n7,Loma Alta", ["--column", "paraje=name"], {"name": "Loma Alta"}),
        (
            "Loma,42\nPinar,7",
            ["--column", "#1=name", "--column", "#2=distance_km"],
            {"distance_km": 42},
        ),
        ("name,temp,wind mph\na,59,9", ["--column", "temp=temperature_F"], {"temperature_c": 15}),
        ("name,slope,wind mph\na,100,9", ["--column", "slope=slope_percent"], {"slope_deg": 45}),
        ("name,X,Y\na,500000,0", ["--answer", "system=EPSG:32651"], {"longitude": 123}),
        (
            "name,zone,easting,northing\na,51,500000,0",
            ["--answer", "hemisphere=north"],
            {"longitude": 123},
        ),
    ],
)
def test_the_remedy_that_a_refusal_names_works(imported, tmp_path, content, option, fire):
    (path := tmp_path / "day.csv").write_text(content)
    scenario, said = imported(path)
    assert scenario is None
    assert option[0] in said
    first = imported(path, *option)[0].fires[0]
    assert {key: getattr(first, key) for key in fire} == pytest.approx(fire)


def test_a_shapefile_finds_its_other_parts(imported, tmp_path):
    for name, data in shapefile_parts([("Alder", 500_000, 0)], "EPSG:32651").items():
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
    wanted = {"fires": [{"name": "Alder", "longitude": 123, "priority": 2}]}
    assert_gives(imported(tmp_path / "fires.shp")[0], wanted)
