import csv
import json
from dataclasses import replace

import pytest

from core import Scenario, Station, load_scenario, save_scenario
from core.checks.assessment import assess
from core.formats.writers.exports import inputs_xlsx
from core.importing.pipeline import import_grids, read_tables
from core.importing.request import Request
from core.inputs.edits import changed, remove_rows, set_cells
from core.inputs.fingerprint import fingerprint
from core.inputs.station import station_profile
from tests.builders import ROOT, reference_case
from ui.cli.main import run

FILES = {
    "stations.csv": "name\nHome\nNorth\n",
    "fires.csv": "name,spread_m_min\nRidge,3\nBog,2\n",
    "fleet.csv": "call_sign,station,ready_min\nH1,Home,\nH2,,\nH3,home,\n"
    "N1,North,15\nN2,North,15\n",
    "rows.csv": "km,Ridge,Bog\nHome,27,54\nNorth,36,9\n",
    "full.csv": "km,Home,North,Bog,Ridge\nHome,0,60,54,27\nNorth,60,0,9,36\n"
    "Bog,54,9,0,18\nRidge,27,36,18,0\n",
    "legs.csv": "from,to,km\nHome,Ridge,27\nHome,Bog,54\nRidge,North,36\nNorth,Bog,9\n",
    "down.csv": "km,Home,North\nRidge,27,36\nBog,54,9\n",
}
INPUT = ["fires.csv", "--stations", "stations.csv", "--fleet", "fleet.csv", "--distances"]


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)


@pytest.mark.parametrize("distances", ["rows.csv", "full.csv", "legs.csv", "down.csv"])
def test_a_direct_plan_from_two_stations(distances, capsys):
    assert run(["solve", *INPUT, distances, "--json"]) == 0
    (plan,) = json.loads(capsys.readouterr().out)["front"]
    assert plan["convoys"] == [
        {"engines": 3, "route": [1], "call_signs": ["H1", "H2", "H3"], "from": "Home"},
        {"engines": 2, "route": [2], "call_signs": ["N1", "N2"], "from": "North"},
    ]
    # Ridge: 30 min + 90 m ÷ 1.5. Bog: 25 min + 50 m ÷ 1.
    assert (plan["out_h"], plan["objective_h"]) == (pytest.approx([1.5, 1.25]), pytest.approx(2.75))


def test_regrouping_needs_the_distances_between_fires_and_its_files_agree(capsys, tmp_path):
    assert run(["solve", *INPUT, "rows.csv", "--regroup"]) == 2
    assert "Distance between “Ridge” and “Bog”" in capsys.readouterr().err
    options = [*INPUT, "full.csv", "--regroup", "--turnaround", "0"]
    assert run(["solve", *options, "--json"]) == 0
    plan = json.loads(capsys.readouterr().out)["front"][1]
    assert (plan["engines"], plan["optimal"]) == (4, False)
    assert run(["export", *options, "--plan", "4", "-o", "plan.csv"]) == 0
    rows = list(csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
    legs = [
        (c["from"] if not n else None, f, ", ".join(c["call_signs"]))
        for c in plan["convoys"]
        for n, f in enumerate(c["route"])
    ]
    assert [
        (r["From"] if r["Stop number"] == "1" else None, int(r["No."]), r["Call signs"])
        for r in rows
    ] == legs
    for row in rows:
        out = float(row["Arrival (h)"]) + float(row["Time to put out (h)"])
        assert out == pytest.approx(plan["out_h"][int(row["No."]) - 1], abs=1e-3)
        assert int(row["Engines at the fire"]) == plan["allocation"][int(row["No."]) - 1]


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("fleet.csv", "N2,North", "N2,Nroth", "Engine 5 “N2”, Station: “Nroth” is not one of"),
        ("stations.csv", "North\n", "North\nhome\n", "Station “home”, Name: your own station has"),
        ("rows.csv", "36,9", "36,", "Distance between “North” and “Bog”: needed"),
        ("rows.csv", "36,9", "36,-9", "Distance between “North” and “Bog”: -9 is outside"),
        ("stations.csv", "North\n", "".join(f"S{n}\n" for n in range(50)), "limit of 50"),
    ],
)
def test_bad_input_is_named(name, old, new, message, tmp_path, capsys):
    (tmp_path / name).write_text(FILES[name].replace(old, new))
    assert run(["solve", *INPUT, "rows.csv"]) == 2
    assert message in capsys.readouterr().err


def test_positions_stand_in_for_distances(tmp_path, capsys):
    (tmp_path / "stations.csv").write_text(
        "Station,Position\nHome,52°N 123°E\nNorth,52.5°N 123°E\n"
    )
    (tmp_path / "fires.csv").write_text(
        "name,spread_m_min,lat,lon\nRidge,3,52.1,123\nBog,2,52.4,123\n"
    )
    assert run(["solve", *INPUT[:-1]]) == 0
    said = capsys.readouterr()
    assert "3: Home>1  2: North>2" in said.out
    assert "Other stations' distances estimated" in said.err


def test_without_stations_a_rosters_garages_change_nothing(tmp_path, capsys):
    (tmp_path / "fleet.csv").write_text("call_sign,Station\nA,East shed\nB,West shed\n")
    assert run(["import", "fires.csv", "--fleet", "fleet.csv", "-o", "s.firedispatch"]) == 0
    assert [engine.station for engine in load_scenario("s.firedispatch").engines] == ["", ""]
    assert "--answer stations=add" in capsys.readouterr().err
    adding = ["--answer", "stations=add", "-o", "s.firedispatch"]
    assert run(["import", "fires.csv", "--fleet", "fleet.csv", *adding]) == 0
    assert [s.name for s in load_scenario("s.firedispatch").stations] == ["East shed", "West shed"]


def test_stations_survive_a_file_a_workbook_and_the_profile():
    scenario = set_cells(
        reference_case("three stations", regroup=True), "engines", {20: {"ready_min": 5.0}}
    )
    save_scenario(scenario, "s.firedispatch")
    assert load_scenario("s.firedispatch") == scenario
    assert load_scenario(ROOT / "tests/samples/format-2-stations.firedispatch") == scenario
    imported = import_grids(Scenario(), read_tables(inputs_xlsx(scenario)), Request())
    assert (imported.error, imported.report.questions, imported.scenario) == (None, [], scenario)
    profile = station_profile(scenario)
    assert (profile.stations, profile.engines, profile.station_km) == (
        scenario.stations,
        scenario.engines,
        (),
    )


def test_edits_keep_engines_and_distances_with_their_station():
    scenario = reference_case("three stations")
    renamed = changed(
        set_cells(scenario, "stations", {0: {"name": "Lake"}}), {"station_name": "Hill"}
    )
    assert fingerprint(renamed) == fingerprint(scenario)
    assert [renamed.engines[row].station for row in (0, 14, 26)] == ["", "Lake", "S2"]
    assert remove_rows(scenario, "fires", [0]).station_km == tuple(
        r[1:] for r in scenario.station_km
    )
    assert remove_rows(scenario, "stations", [0]).station_km == scenario.station_km[1:]
    for cells in ({"station": "S1"}, {"ready_min": 1.0}):
        assert fingerprint(set_cells(scenario, "engines", {0: cells})) != fingerprint(scenario)
    twice = assess(replace(scenario, stations=(*scenario.stations, Station(name="s1"))))
    assert [finding.cell for finding in twice.errors] == [("stations", 2, "name")]
