import time
from dataclasses import replace
from datetime import datetime

import pytest

from core import Engine, Fire, Scenario, solve
from core.base.times import zoned
from core.checks.assessment import assess
from core.checks.reported import read_time
from core.dispatch.departure import leaving_now
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.formats.scenario_file import dumps, loads
from tests.builders import ROOT, decided, sheet_for
from ui.state.computer import with_clock_change

SPRING = "2026-03-29T02:00+01:00/2026-03-29T03:00+02:00"
AUTUMN = "2026-10-25T03:00+02:00/2026-10-25T02:00+01:00"
at = datetime.fromisoformat


def ridge(reported="", **changes):
    """An hour's drive. Four engines then take a third of the time that it has burned."""
    fire = Fire(name="Ridge", distance_km=54.0, spread_m_min=2.0, reported=reported)
    engines = tuple(Engine(call_sign=f"E{n}") for n in range(4))
    return Scenario(fires=(fire,), engines=engines, **changes)


@pytest.mark.parametrize(
    ("departure", "change", "arrival", "out"),
    [
        ("2026-03-29T00:50+01:00", SPRING, "01:50", "03:10"),
        ("2026-10-25T01:50+02:00", AUTUMN, "02:50", "02:10"),
        ("2026-03-29T00:50+08:00", SPRING, "01:50", "02:10"),
        ("2025-07-01T00:50+02:00", SPRING, "01:50", "02:10"),
    ],
)
def test_a_sheet_shows_the_wall_clock(departure, change, arrival, out):
    scenario = loads(dumps(decided(ridge(departure=departure, clock_change=change), 4)))
    sheet = dispatch_sheet(assess(scenario))
    assert (sheet.clock(sheet.visits[0].arrival_h), sheet.clock(sheet.plan.last_out_h)) == (
        arrival,
        out,
    )
    assert sheet.plan_id != sheet_for(ridge(departure=departure), 4).plan_id


@pytest.mark.parametrize(
    ("now", "change", "text", "meant"),
    [
        ("2026-03-29T03:10+02:00", SPRING, "01:50", "2026-03-29T01:50+01:00"),
        ("2026-03-29T03:10+02:00", SPRING, "23:50", "2026-03-28T23:50+01:00"),
        ("2026-03-29T03:10+02:00", SPRING, "2026-03-29 01:50", "2026-03-29T01:50+01:00"),
        ("2026-10-25T02:10+01:00", AUTUMN, "02:50", "2026-10-25T02:50+02:00"),
        ("2026-10-25T02:10+01:00", AUTUMN, "02:05", "2026-10-25T02:05+01:00"),
        ("2026-05-01T12:00+08:00", "", "13:00", "2026-05-01T13:00+08:00"),
    ],
)
def test_a_typed_time_is_by_the_wall_clock(now, change, text, meant):
    assert read_time(text, zoned(at(now), change)).isoformat(timespec="minutes") == meant


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the zone cannot be set")
def test_the_change_comes_from_the_computers_zone(monkeypatch):
    def found(departure):
        return with_clock_change(ridge(departure=departure), at(departure)).clock_change

    with monkeypatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        changes = [
            found(departure)
            for departure in (
                "2026-03-28T22:00+01:00",
                "2026-10-25T08:00+01:00",
                "2026-03-28T22:00+08:00",
                "2026-07-01T12:00+02:00",
            )
        ]
    time.tzset()
    assert changes == [SPRING, AUTUMN, "", ""]


def test_a_plan_that_leaves_later_counts_the_burning_since():
    pinned = decided(ridge("11:30", departure="2026-05-01T12:00+08:00"), 4)
    assert dispatch_sheet(assess(pinned)).plan.last_out_h == pytest.approx(1.5)
    later = leaving_now(pinned, at("2026-05-01T12:29:30+08:00"))
    for scenario in (later, loads(dumps(later))):
        sheet = dispatch_sheet(assess(scenario, at("2026-05-01T18:00+08:00")))
        assert (sheet.clock(sheet.plan.last_out_h), sheet.plan.optimal) == ("14:10", False)


def test_the_library_takes_the_time_that_it_is_handed():
    front = solve(ridge("11:30"), now=at("2026-05-01T11:59+08:00"))
    assert front[-1].last_out_h == pytest.approx(1.5)
    assert "without a time of departure" in str(assess(ridge("11:30")).errors[0])


def test_an_old_edge_has_grown_by_the_departure():
    scenario = ridge(departure="2026-05-02T06:00+08:00")
    fire = replace(scenario.fires[0], edge_m=60.0, edge_at="2026-05-02T05:30+08:00")
    assessment = assess(replace(scenario, fires=(fire,)))
    assert solve(assessment.scenario)[-1].last_out_h == pytest.approx(1 + (60 + 60 + 120) / 6 / 60)
    assert "it is from 2026-05-02 05:30" in assessment.warnings[0]


def test_only_one_file_on_each_side_asks_the_computer_for_the_time():
    sources = [path for part in ("core", "ui") for path in (ROOT / part).rglob("*.py")]
    asking = [path.name for path in sources if "datetime.now(" in path.read_text("utf-8")]
    assert asking == ["library.py", "computer.py"]
