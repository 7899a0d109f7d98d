import json
from pathlib import Path

import pytest

from core import load_scenario, save_scenario
from tests.days import worked_day
from tests.ui.pdf import page_texts
from ui.cli.main import run


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def call(line, status=0):
        assert run(line.split()) == status, capsys.readouterr().err
        output = capsys.readouterr()
        return json.loads(output.out) if "--json" in line else output.out + output.err

    call("export example --plan 34 -o a.firedispatch")
    return call


def test_a_day_from_the_command_line(command):
    now = command("advance a.firedispatch --minutes 110 -o b.firedispatch --json")
    assert [fire["out"] for fire in now["fires"]] == [False, True, *[False] * 4, True]
    assert now["engines"][0] == {
        "call_sign": "E-01",
        "at": "1231 highland, Hubin",
        "from": "",
        "ready_min": 0,
        "state": "working",
        "acknowledged": False,
    }
    Path("news.csv").write_text(
        'name,distance_km,spread_m_min,reported,out\nNew,27,2,12:10,\n"No. 311 line, Huxi",,,,yes\n'
    )
    command("import news.csv --into b.firedispatch -o c.firedispatch")
    plan = command("solve c.firedispatch --json --generations 20")["front"][0]
    assert (plan["new_orders"], plan["allocation"][1], plan["out_h"][6]) == (2, None, None)
    # 40 m now and 60 m more on the drive, falling by 1 m a minute.
    assert 60 * plan["out_h"][7] == pytest.approx(30 + 100)
    command("export c.firedispatch --plan 2 --generations 20 -o d.firedispatch")
    assert "8. New" in command("advance d.firedispatch --minutes 0 -o e.firedispatch")
    first = load_scenario("b.firedispatch").in_force
    assert "--reprint" in command("export e.firedispatch -o e.pdf", 2)
    command(f"export e.firedispatch --reprint {first} -o e.pdf")
    assert f"Plan {first} Dispatch plan" in page_texts(Path("e.pdf").read_bytes())[0]
    command("export e.firedispatch --log -o log.csv")
    assert "New fire 8 (New), reported at 12:10." in Path("log.csv").read_text("utf-8-sig")


@pytest.fixture
def noon(command):
    """The worked day, as ``day.firedispatch``. Each report replaces it."""
    save_scenario(worked_day().scenario, "day.firedispatch")

    def report(line, verb="report day.firedispatch"):
        document = command(f"{verb} {line} -o new.firedispatch --json")
        Path("new.firedispatch").replace("day.firedispatch")
        return document

    return report


def minutes_left(document):
    hours = (fire["expected_out_h"] for fire in document["fires"])
    return [h and round(60 * h, 2) for h in hours]


def test_reports_move_the_clock_on_and_a_late_one_leaves_it(noon):
    now = noon("--delayed e-01=30 --at 12:25")
    assert (now["time"], minutes_left(now)) == ("2026-05-01T12:25+08:00", [90.71, 22.14])
    now = noon("--note Smoke --at 2026-05-01T13:00+08:00")
    assert minutes_left(now) == [55.71, 0]
    now = noon("--broken-down E-04 --at 12:40")
    assert (now["time"], minutes_left(now)) == ("2026-05-01T13:00+08:00", [55.71, 5])
    assert [e["state"] for e in now["engines"][:5]] == [
        "driving",
        "working",
        "working",
        "out_of_service",
        "working",
    ]
    assert [(e["number"], e["time"][11:16], e["text"]) for e in now["log"][1:]] == [
        (2, "12:25", "E-01 is delayed by 30 min."),
        (3, "13:00", "Smoke"),
        (4, "12:40", "E-04 broke down."),
    ]
    now = noon("--strike 4 --language zh")
    assert ([e["struck"] for e in now["log"]], minutes_left(now)) == (
        [False] * 3 + [True],
        [55.71, 0],
    )
    assert minutes_left(noon("--restore 4")) == [55.71, 5]
    assert now["log"][3]["text"] == "E-04 发生故障。"


def test_each_kind_of_report(noon):
    assert noon("--recall E-04 --at 12:40")["engines"][3]["state"] == "returning"
    assert noon("--acknowledged E-04")["engines"][3]["acknowledged"] is True
    assert minutes_left(noon("--arrived E-02 --at 12:50")) == [40.71, 15]
    assert minutes_left(noon("--edge North=300 --at 13:10")) == [85.71, 0]
    assert minutes_left(noon("--burning 2")) == [85.71, 50]
    assert noon("--out South")["fires"][1]["confirmed"] is True
    assert noon("--back E-04")["engines"][3]["state"] == "at_station"
    assert minutes_left(noon("--broken-down E-01") and noon("--broken-down E-02")) == [None, 0]
    late = noon("--delayed E-01=5")
    assert late["warnings"][0] == "No effect on E-01: out of service at that time."
    assert noon("--end")["log"][-1]["text"] == "The day was ended."


def test_a_bare_time_is_the_nearest(noon):
    assert noon("--note a --at 23:30")["time"] == "2026-05-01T23:30+08:00"
    assert noon("--note b --at 00:10")["time"] == "2026-05-02T00:10+08:00"
    assert noon("--note c --at 23:50")["log"][-1]["time"] == "2026-05-01T23:50+08:00"


def test_a_late_import_that_repeats_a_reading_still_counts(noon):
    Path("fast.csv").write_text("name,spread_m_min\nNorth,3\n")
    Path("slow.csv").write_text("name,spread_m_min\nNorth,2\n")
    noon("--into day.firedispatch --at 12:40", "import slow.csv")
    late = noon("--into day.firedispatch --at 12:20", "import fast.csv")
    assert (late["fires"][0]["spread_m_min"], late["fires"][0]["edge_m"]) == (2, 40 + 60)
    assert "Entry 2, of 12:40, is later and still stands" in late["warnings"][0]


def test_only_unchanged_routes_are_carrying_on(command):
    front = command("solve example-day --regroup --generations 20 --json")["front"]
    assert not any(plan["carries_on"] for plan in front)
    assert sum(plan["suggested"] for plan in front) == 1
    command("export example --plan 33 -o a.firedispatch")
    command("advance a.firedispatch --minutes 1 -o b.firedispatch")
    for options, carries_on in (("", True), ("--regroup", True), ("--afresh", False)):
        front = command(f"solve b.firedispatch --generations 20 --json {options}")["front"]
        assert [plan["carries_on"] for plan in front if plan["suggested"]] == [carries_on]
    assert [p["engines"] for p in command("solve example --json")["front"] if p["suggested"]] == [
        33
    ]


def test_a_roster_can_say_where_engines_are(command):
    Path("fires.csv").write_text("name,distance_km,spread_m_min,edge_m\nA,54,2,60\n")
    Path("fleet.csv").write_text("call_sign,at,from,ready_min\nE1,A,,\nE2,A,,\nE3,A,station,10\n")
    (plan, *_more) = command("solve fires.csv --fleet fleet.csv --json")["front"]
    assert (plan["new_orders"], plan["engines"]) == (0, 3)
    assert 60 * plan["out_h"][0] == pytest.approx(10 + 50 / 3.5)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("advance example --minutes 5 -o x.firedispatch", "No plan has been chosen"),
        ("advance a.firedispatch --minutes 5 -o a.firedispatch", "is an input"),
        ("report a.firedispatch --out 1 -o x.firedispatch", "until a plan is issued"),
        (
            "report example-day --out 1 --at 10:39 -o x.firedispatch",
            "record begins at 2010-06-29 10:40",
        ),
        ("report example-day --out 1 --at 2062-06-29T12:00 -o x.firedispatch", "use advance"),
        ("report example-day --end --at 12:00 -o x.firedispatch", "has already reached"),
        ("report example-day --out 9 -o x.firedispatch", "“9” is not the name or number"),
        ("report example-day --back E-99 -o x.firedispatch", "“E-99” is not the call sign"),
        ("report example-day --out 1 --at noon -o x.firedispatch", "“noon” is not a time"),
        ("report example-day --strike 5 -o x.firedispatch", "no entry 5. Its last is 4"),
        ("report example-day --out 1 --crews-left -o x.firedispatch", "goes with --burning"),
        ("import example --at 12:00 -o x.firedispatch", "--at is for a scenario in which"),
        ("export a.firedispatch --log -o x.csv", "no log until"),
        ("export example-day --reprint AAA -o x.csv", "These were"),
        ("export example-day --plan 0 --generations 5 -o x.csv", "that many new orders"),
        ("export example-day --plan 3 --departure 2026-01-01T10:00+08:00 -o x.csv", "by advance"),
    ],
)
def test_what_cannot_be_done_says_why(command, line, message):
    assert message in command(line, 2)
