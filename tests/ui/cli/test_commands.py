import json
import os
import subprocess
import sys

import pytest

from core import load_scenario, save_scenario
from tests.builders import CASES, EXPECTED, ROOT, decided, huzhong, sheet_for
from tests.ui.pdf import page_texts
from ui.cli.main import run

SPREAD, MATRIX = CASES / "huzhong-spread.csv", CASES / "huzhong-distances.csv"


@pytest.fixture
def call(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*arguments, status=0):
        try:
            result = run([str(argument) for argument in arguments])
        except SystemExit as exit_:
            result = exit_.code
        out, err = capsys.readouterr()
        assert result == status, err
        assert not (status and out)
        return err if status else json.loads(out) if "--json" in arguments else out

    return call


def test_solve_json(call):
    result = call("solve", SPREAD, "--engines", 40, "--json")
    assert (
        result["fires"][0].items()
        >= {
            "name": "1231 highland, Hubin",
            "spread_m_min": 5.16,
            "min_engines": 5,
            "arrival_h": 42 / 54,
        }.items()
    )
    last = result["front"][-1]
    assert (last["engines"], last["allocation"], last["optimal"]) == (
        40,
        [6, 3, 4, 9, 8, 6, 4],
        True,
    )
    hours = [last[key] for key in ("objective_h", "extinguishing_h", "burning_h", "last_out_h")]
    assert hours == pytest.approx([6.058, 6.058, 13.225, 2.33], abs=5e-3)
    assert result["warnings"] == []


@pytest.mark.parametrize(
    ("arguments", "key"),
    [
        (["example"], "weather_extinguishing_h"),
        (
            [SPREAD, "--fleet", CASES / "mixed-fleet.csv", "--method", "exact"],
            "spread_mixed_fleet_extinguishing_h",
        ),
        (
            [SPREAD, "--engines", 40, "--distances", MATRIX, "--relay", "--turnaround", 0],
            "spread_relay_turnaround_0_burning_h",
        ),
    ],
)
def test_reference_fronts(call, arguments, key):
    front = call("solve", *arguments, "--json")["front"]
    assert {str(p["engines"]): p["objective_h"] for p in front} == pytest.approx(
        EXPECTED[key], abs=1e-6
    )


def test_routes_keep_the_fires_numbers_when_one_is_set_aside(call):
    result = call("solve", "example", "--relay", "--set-aside", 4, "--json")
    plan = result["front"][0]
    assert sorted(plan["convoys"][0]["route"]) == [1, 2, 3, 5, 6, 7]
    assert plan["allocation"] == [6, 6, 6, 0, 6, 6, 6]
    assert "No. 59 line, Hubin" in result["warnings"][0]


def test_options_reach_the_model(call):
    result = call(
        "solve",
        SPREAD,
        "--engines",
        40,
        "--rate",
        "5,0",
        "--road-speed",
        42,
        "--margin",
        50,
        "--json",
    )
    assert (result["fires"][0]["min_engines"], result["fires"][0]["arrival_h"]) == (4, 1)


def test_language_changes_words_but_not_json(call):
    assert "已证明最优" in call("solve", "example", "--language", "zh")
    assert call("--language", "zh", "solve", "example", "--json") == call(
        "solve", "example", "--json"
    )
    assert "缺 1 辆" in call("solve", "example", "--engines", 28, "--language=zh", status=3)


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["solve", "example", "--engines", 28], 3, "1 missing"),
        (["solve", "example", "--engines", 10_001], 2, "10000"),
        (["solve", "example", "--rate", "nan"], 2, "not a number"),
        (["solve", "example", "--population", 1], 2, "Population"),
        (["solve", SPREAD], 2, "--engines or --fleet"),
        (["solve", SPREAD, "--engines", 40, "--relay"], 2, "Distance between"),
        (["solve", SPREAD, "--fleet", MATRIX], 2, "huzhong-distances.csv"),
        (["solve", "example", "--fleet", SPREAD], 2, "huzhong-spread.csv"),
        (["solve", "absent.csv"], 2, "absent.csv"),
        (["sovle", "example"], 2, "usage"),
        (["compare", "random:1001:5:1"], 2, "1,000"),
        (["compare", "random:20:5:1"], 3, "missing"),
        (["export", "example", "--plan", 12, "-o", "plan.csv"], 2, "from 29 to 40"),
        (["export", "example", "--plan", 33, "-o", "plan.doc"], 2, ".pdf .xlsx .csv"),
        (["export", "example", "-o", "plan.csv"], 2, "--plan"),
        (["export", "example", "--plan", 33, "-o", "gone/plan.csv"], 2, "Cannot write"),
        (["export", SPREAD, "--engines", 40, "--plan", 33, "-o", SPREAD], 2, "is an input"),
    ],
)
def test_refusals(call, arguments, status, words):
    assert words in call(*arguments, status=status)


def test_export_reprints_the_saved_plan(call, tmp_path):
    save_scenario(decided(huzhong(), 35), "day.json")
    call("export", "day.json", "-o", "plan.csv")
    assert sheet_for(huzhong(), 35).plan_id in (tmp_path / "plan.csv").read_text()


def test_export_writes_the_pages_asked_for(call, tmp_path):
    def text(pages):
        call("export", "example-day", "--regroup", "--plan", 4, "--pages", pages, "-o", "a.pdf")
        return page_texts((tmp_path / "a.pdf").read_bytes())

    radio, orders, everything = text("radio"), text("orders"), text("all")
    assert 1 == len(radio) < len(orders) < len(everything)
    assert "Changes" in radio[0]


def test_a_pdf_needs_no_display_and_ignores_the_screens_scaling(tmp_path):
    env = {
        k: v
        for k, v in os.environ.items()
        if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    layouts = []
    for scaling in ({}, {"QT_SCALE_FACTOR": "1.5", "QT_FONT_DPI": "144"}):
        command = [
            sys.executable,
            ROOT / "main.py",
            "export",
            "example",
            "--plan",
            "40",
            "-o",
            "plan.pdf",
        ]
        subprocess.run(command, env=env | scaling, cwd=tmp_path, check=True)
        layouts.append(
            subprocess.check_output(
                ["pdftotext", "-bbox", "-H", "780", "-W", "600", tmp_path / "plan.pdf", "-"],
                text=True,
            )
        )
    assert "40 of 40" in page_texts((tmp_path / "plan.pdf").read_bytes())[0]
    assert (
        len({tuple(line for line in text.splitlines() if ">E-" in line) for text in layouts}) == 1
    )


def test_import_names_the_remedy_and_takes_a_southern_station(call, tmp_path):
    (tmp_path / "day.csv").write_text("lat,lon,Ws\n-33.1,150.0,18\n-35,150,18\n")
    assert '--column "Ws=wind_kmh"' in call("import", "day.csv", "-o", "day.json", status=2)
    options = "--column", "Ws=wind_kmh", "--station", "-33,150", "--radius", 50
    result = call("import", "day.csv", "-o", "day.json", *options, "--json")
    assert [(fire["latitude"], fire["wind_speed_ms"]) for fire in result["fires"]] == [(-33.1, 5)]
    assert any("skipped: 1" in warning for warning in result["warnings"])
    assert load_scenario("day.json").station_latitude == -33
    assert "Temperature: needed" in call("solve", "day.json", "--engines", 9, status=2)


def test_compare(call):
    methods = call("compare", "random:10:48:1", "--runs", 1, "--json")["methods"]
    assert [entry["method"] for entry in methods] == ["mhdp", "mhdp-paper", "nsga2", "mopso"]
    assert methods[0]["optimal_share"] == 1 > methods[1]["optimal_share"]


def test_help_gives_each_command_a_line(call):
    lines = [line.split(maxsplit=1) for line in call("--help").splitlines()[-7:]]
    assert [name for name, _summary in lines] == [
        "solve",
        "export",
        "advance",
        "report",
        "import",
        "compare",
        "self-test",
    ]


@pytest.mark.parametrize(
    "option",
    [
        "--radius 5",
        "--merge 1",
        "--column Ws=wind_kmh",
        "--encoding gbk",
        "--decimal comma",
        "--prefer upper",
        "--skip-sheet x",
        "--turnaround 5",
    ],
)
def test_an_option_with_nothing_to_act_on_says_so(call, option):
    (warning,) = call("solve", "example", *option.split(), "--json")["warnings"]
    assert warning.startswith(f"{option.split()[0]} had no effect")


def test_a_column_option_that_matches_no_heading_says_so(call):
    arguments = "solve", SPREAD, "--engines", 40, "--json", "--column"
    assert "no such heading" in call(*arguments, "Ws=wind_kmh")["warnings"][0]
    assert call(*arguments, "name=fire name")["warnings"] == []


def test_a_closed_pipe_on_windows_is_no_fault(tmp_path):
    script = """
import sys
from ui.cli import commands, main
def closed(_options):
    sys.platform = "win32"
    raise OSError(22, "Invalid argument")
commands.HANDLERS["solve"] = closed
sys.exit(main.run(["solve", "example"]))
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_qt_may_still_speak_while_the_program_ends(tmp_path):
    command = [sys.executable, ROOT / "main.py", "export", "example", "--plan", "33", "-o", "a.pdf"]
    env = os.environ | {"QT_DEBUG_PLUGINS": "1"}
    assert subprocess.run(command, env=env, cwd=tmp_path, capture_output=True).returncode == 0
