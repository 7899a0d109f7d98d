"""Scenarios for the tests, built without the product's importer."""

import csv
import json
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import openpyxl

from core import Engine, Fire, Fuel, PastFire, Scenario, Settings, Station
from core.checks.assessment import assess
from core.day import issuing
from core.day.day import Day
from core.dispatch.decision import decide
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.suggesting import suggestion
from core.inputs.edits import trimmed, with_engine_count
from core.inputs.random_scenario import random_scenario
from core.solvers.protocol import finish
from core.solvers.run import Run

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())
LEAVING = datetime.fromisoformat("2026-05-01T09:31+08:00")
AWKWARD_NAMES = [
    "大兴安岭呼中区小白山十二号线北坡火场",
    "A very long name for the fire on the north slope beyond the second bridge of the logging road",
    "<b>x</b>",
    "=1+1",
    'Ridge & "Creek"',
]
FOUR_FIRES = tuple(
    Fire(name=f"F{n}", distance_km=30, spread_m_min=speed)
    for n, speed in enumerate([2.83, 7.09, 7.09, 2.79])
)


def rows(name):
    return list(csv.DictReader((CASES / name).read_text().splitlines()))


def huzhong(kind="weather", engines=40, **changes):
    fires = tuple(
        Fire(**{key: text if key in ("name", "fuel") else float(text) for key, text in row.items()})
        for row in rows(f"huzhong-{kind}.csv")
    )
    matrix = [list(row.values())[2:] for row in rows("huzhong-distances.csv")[1:]]
    between = trimmed([float(km) for km in row[:index]] for index, row in enumerate(matrix))
    scenario = Scenario(
        fires=fires, between_km=between, station_name="Huzhong", departure="2010-06-29T10:40+08:00"
    )
    return replace(with_engine_count(scenario, engines), **changes)


def mixed_fleet():
    return tuple(
        Engine(
            call_sign=row["call_sign"],
            rate_m_min=float(row["rate_m_min"]),
            in_service=row["in_service"] == "yes",
        )
        for row in rows("mixed-fleet.csv")
    )


def fleet(rates):
    return tuple(Engine(call_sign=f"T{n}", rate_m_min=float(rate)) for n, rate in enumerate(rates))


def with_fire(scenario, row, **changes):
    fires = list(scenario.fires)
    fires[row] = replace(fires[row], **changes)
    return replace(scenario, fires=tuple(fires))


def fifty_fires(**changes):
    scenario = random_scenario(50, 250, 1)
    fires = (
        replace(f, name=f"{AWKWARD_NAMES[n % 5]} #{n + 1}#") for n, f in enumerate(scenario.fires)
    )
    return replace(scenario, fires=tuple(fires), departure="2026-05-01T22:30+08:00", **changes)


def decided(scenario, engines):
    assessment = assess(scenario)
    run = Run(assessment.require_problem(), Settings(method="exact"))
    index = finish(run).index(engines)
    return replace(scenario, decision=decide(assessment, run.outcome, index, LEAVING))


def sheet_for(scenario, engines):
    return dispatch_sheet(assess(decided(scenario, engines)))


def heath(*observed, model="shrub", engines=40, **changes):
    """One fire that the shrub equation puts at 3.8585 m/min, and past fires in the same weather."""
    weather = {"temperature_c": 15.0, "humidity_percent": 70.0, "wind_speed_ms": 1.0}
    same = {"fuel": "heath", "slope_deg": 0.0, **weather}
    scenario = Scenario(
        fuels=(Fuel(name="heath", factor=1.0, model=model), Fuel(name="meadow", factor=1.0)),
        fires=(Fire(name="Moor", distance_km=27.0, **same),),
        records=tuple(
            PastFire(name=f"P{n}", spread_m_min=v, **same) for n, v in enumerate(observed)
        ),
        departure="2026-05-01T10:00+08:00",
    )
    return replace(with_engine_count(scenario, engines), **changes)


REGROUP = json.loads((CASES / "regroup.json").read_text())


def reference_case(name, **changes):
    """A case of regroup.json whose engines are all at stations."""
    case = REGROUP[name]
    km, first = case["km"], len(case["engines_by_station"])
    fires = (
        Fire(name=f"F{n + 1}", distance_km=km[0][first + n], spread_m_min=speed)
        for n, speed in enumerate(case["spread_m_min"])
    )
    homes = [f"S{s}" for s, count in enumerate(case["engines_by_station"]) for _ in range(count)]
    scenario = Scenario(
        station_name="S0",
        fires=tuple(fires),
        between_km=trimmed(row[first : first + n] for n, row in enumerate(km[first:])),
        stations=tuple(Station(name=f"S{s}") for s in range(1, first)),
        station_km=tuple(tuple(row[first:]) for row in km[1:first]),
        engines=tuple(Engine(call_sign=f"E{n + 1}", station=home) for n, home in enumerate(homes)),
        departure="2026-05-01T10:00+08:00",
    )
    return replace(scenario, **changes)


def under_way():
    """The case of regroup.json whose engines are already at fires."""
    case = REGROUP["under way"]
    km = case["km"]
    fires = (
        Fire(name=f"F{n + 1}", distance_km=km[0][n + 1], spread_m_min=speed, edge_m=edge)
        for n, (speed, edge) in enumerate(zip(case["spread_m_min"], case["edge_m"], strict=True))
    )
    engines = (
        Engine(call_sign=f"E{n + 1}", at=f"F{at}" if at else "", ready_min=ready or None)
        for n, (at, ready) in enumerate(case["engines_at_and_ready_min"])
    )
    return Scenario(
        fires=tuple(fires),
        between_km=trimmed(row[1 : n + 1] for n, row in enumerate(km[1:])),
        engines=tuple(engines),
        regroup=True,
        departure="2026-05-01T12:00+08:00",
    )


def issue(scenario):
    """The day, with its chosen plan issued at that plan's departure."""
    day = Day.of(scenario) if scenario.log else None
    sheet = dispatch_sheet(assess(day.scenario if day else scenario))
    day = day or issuing.first_day(scenario, sheet, sheet.departure)
    return issuing.issued(day, sheet, day.reached, day.reached)


def issued(scenario, engines):
    return issue(decided(scenario, engines))


def planned(scenario, index=None, **settings):
    """With the suggested plan chosen, or the one at this place on the front."""
    assessment = assess(scenario)
    finish(run := Run(assessment.require_problem(), Settings(**settings)))
    suggested = suggestion(assessment, run.outcome)
    outcome, index = (
        (suggested.outcome, suggested.choice) if index is None else (run.outcome, index)
    )
    return replace(scenario, decision=decide(assessment, outcome, index, LEAVING))


def untidy_roster(path):
    """A title, a merged station, a struck-out engine, a total and a signature."""
    book = openpyxl.Workbook()
    sheet = book.active
    rows = [["Engines, season 2026"], [], ["Vehicle", "Home station", "Available", "Captain"]]
    rows += [[f"A-{n}", "Alder" if n == 1 else None, "yes", f"Leader {n}"] for n in range(1, 17)]
    rows += [[f"R-{n}", "Rowan", "✓"] for n in range(1, 9)]
    for row in [*rows, ["Sold", "Rowan", "yes"], ["Total", None, 24], [], ["Signed: the chief"]]:
        sheet.append(row)
    sheet.merge_cells("B4:B19")
    for cell in sheet[28]:
        cell.font = openpyxl.styles.Font(strike=True)
    book.save(path)
