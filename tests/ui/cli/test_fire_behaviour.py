import json
from dataclasses import replace

import pytest

from core import Scenario, load_scenario, save_scenario
from core.formats.writers.exports import inputs_xlsx
from core.importing.pipeline import import_grids, read_tables
from core.importing.request import Request
from core.inputs.edits import set_cells
from tests.builders import ROOT, heath
from ui.cli.main import run as main

FILES = {
    "fuels.csv": "name,model,load_kg_m2\nheath,Heath and scrub,2\n",
    "fires.csv": "name,distance_km,temperature_c,RH (%),wind_speed_ms,slope_deg,fuel\n"
    "Moor,27,15,70,1,0,1\nField,20,20,junk,2,0,meadow\n",
    "past.csv": "Fire,Temp (°F),Humidity,Wind (km/h),Slope,Fuel,Observed ROS (m/h)\n"
    "A,59,70,3.6,0,Heath,231.51\nB,59,70%,3.6,0,heath,926.04\n",
    "roster.csv": "Name,Model\nE1,Unimog\nE2,Ural\n",
}
SOLVE = ["solve", "fires.csv", "--fuels", "fuels.csv", "--records", "past.csv", "--engines", "25"]


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")


def test_fuels_records_shape_and_confidence(capsys):
    assert main([*SOLVE, "--shape", "2", "--confidence", "80", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    moor, field = result["fires"]
    assert (moor["calibration"], moor["spread_m_min"]) == pytest.approx((2, 7.717), 1e-4)
    assert (moor["min_engines"], field["calibration"]) == (15, 1)
    first = result["front"][0]
    assert first["chance_held"] == [pytest.approx(0.806, abs=1e-3), None]
    warnings = " ".join(result["warnings"])
    for words in (
        "stay as they were: “meadow”",
        "flames",
        "not applied to “2. Field”",
        "Huzhong's",
    ):
        assert words in warnings
    assert main([*SOLVE, "--confidence", "80", "--json"]) == 0
    paper = json.loads(capsys.readouterr().out)["front"][0]
    assert first["objective_h"] / paper["objective_h"] == pytest.approx(2.596, abs=1e-3)


def test_the_table_names_sources_and_chances(capsys):
    assert main(SOLVE) == 0
    out = capsys.readouterr().out
    assert "shrub formula, calibrated on 2 fires" in out
    assert "50%, some unknown" in out or "55%, some unknown" in out


def test_a_bad_record_names_its_cell(capsys, tmp_path):
    (tmp_path / "past.csv").write_text(FILES["past.csv"].replace("926.04", "0"), encoding="utf-8")
    assert main(SOLVE) == 2
    assert "Past fire 2 “B”, Observed spread: 0 is outside" in capsys.readouterr().err


def test_the_new_files_are_never_written_over(capsys):
    assert main(["export", *SOLVE[1:], "--plan", "20", "-o", "past.csv"]) == 2
    assert "is an input" in capsys.readouterr().err


def test_a_rosters_models_are_not_fuels():
    assert main(["import", "fires.csv", "--fleet", "roster.csv", "-o", "s.firedispatch"]) == 0
    assert [e.call_sign for e in load_scenario("s.firedispatch").engines] == ["E1", "E2"]


def test_everything_survives_a_file_and_a_workbook(tmp_path):
    scenario = heath(4.0, 5.0, 5.0, shape=2.0, confidence_percent=80.0)
    scenario = set_cells(scenario, "records", {1: {"left_out": True}, 2: {"confirmed": True}})
    scenario = set_cells(
        scenario, "fuels", {1: {"model": "O-1b", "percent": 90.0, "load_kg_m2": 0.3}}
    )
    save_scenario(scenario, "s.firedispatch")
    assert json.loads((tmp_path / "s.firedispatch").read_text())["version"] == 2
    assert load_scenario("s.firedispatch") == scenario
    assert load_scenario(ROOT / "tests/samples/format-2-behaviour.firedispatch") == scenario
    imported = import_grids(Scenario(), read_tables(inputs_xlsx(scenario)), Request())
    assert (imported.error, imported.report.questions, imported.scenario) == (None, [], scenario)


def test_past_fires_that_are_imported_twice_count_once():
    request = Request(mode="append", expects="records")
    grids = read_tables(FILES["past.csv"].encode())
    once = import_grids(heath(), grids, request).scenario
    assert len(once.records) == 2
    assert replace(once, records=()) == heath()
    assert import_grids(once, grids, request).scenario == once
