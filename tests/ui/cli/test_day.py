import json
from pathlib import Path

import pytest

from core import load_scenario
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
    assert "Added: Fire 8 (New)." in Path("log.csv").read_text("utf-8-sig")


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
        ("export a.firedispatch --log -o x.csv", "no log until"),
        ("export example-day --reprint AAA -o x.csv", "These were"),
        ("export example-day --plan 0 --generations 5 -o x.csv", "that many new orders"),
        ("export example-day --plan 3 --departure 2026-01-01T10:00+08:00 -o x.csv", "by advance"),
    ],
)
def test_what_cannot_be_done_says_why(command, line, message):
    assert message in command(line, 2)
