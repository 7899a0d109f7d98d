"""A fire day: the speed of a report, and the quality, speed and gain of planning again."""

import random
import sys
from dataclasses import replace

import numpy as np

from core import NoPlanError
from core.checks.assessment import assess
from core.day.amending import struck
from core.day.day import Day
from core.day.situation import Situation
from core.day.situation_tables import fire_line
from core.dispatch.decision import current_plan
from core.formats.scenario_file import dumps, loads
from core.inputs.edits import set_cells
from core.inputs.random_scenario import random_scenario
from tests.benchmarks.common import table, timed
from tests.benchmarks.regroup import SEEDS, measure
from tests.builders import REGROUP, issue, planned, under_way
from tests.days import NOON, any_report, at, told, with_routes

DAYS, FIRES, ENGINES, STEP_MIN = 20, 8, 20, 10


def cases():
    best = REGROUP["under way"]["regroup_best_known_h"]["28"]
    runs = [measure(under_way(), seed) for seed in SEEDS]
    gaps = ", ".join(f"{hours[-1] / best - 1:.2%}" for hours, *_cost in runs)
    yield "under way, 7 fires, 28 engines", gaps, max(run[1] for run in runs)
    day = replace(random_scenario(10, 40, 1), regroup=True, departure=NOON)
    later = issue(planned(day, -1)).at(at(45)).scenario
    assert len(later.attended) == 10
    yield "10 fires, 40 engines, 45 minutes on", "", max(measure(later, s)[1] for s in SEEDS)


def with_free_engines(scenario, waiting):
    """Each waiting fire in turn gets the suggested plan of the engines that have no orders."""
    routes = {row: engine.route for row, engine in enumerate(scenario.engines)}
    for row in list(waiting):
        free = [n for n, route in routes.items() if not route]
        alone = set_cells(scenario, "fires", {n: {"set_aside": n != row} for n in range(FIRES)})
        try:
            chosen = planned(replace(alone, engines=tuple(alone.engines[n] for n in free)))
        except NoPlanError:
            continue
        plan = current_plan(assess(chosen))
        sent = (plan.problem.engine_rows[e] for convoy in plan.convoys for e in convoy.engines)
        routes |= {free[n]: [row] for n in sent}
        waiting.remove(row)
    return with_routes(scenario, routes)


def replay(seed, *, replanning):
    """Burning hours. Plans are made when a fire breaks out or goes out."""
    rng, scenario = random.Random(seed), random_scenario(FIRES, ENGINES, seed)
    starts = [0, *sorted(STEP_MIN * rng.randrange(360 // STEP_MIN) for _ in range(FIRES - 1))]
    fires = tuple(replace(fire, set_aside=True) for fire in scenario.fires)
    scenario = replace(scenario, fires=fires, regroup=replanning, departure=NOON)
    day, minute, waiting, over = None, 0, [], 0
    while not all(fire.over for fire in scenario.fires):
        new = [row for row in range(FIRES) if starts[row] == minute]
        cells = {row: {"set_aside": False, "burning_min": 0.0} for row in new}
        scenario, waiting = set_cells(scenario, "fires", cells), waiting + new
        if day:
            scenario = (day := day.edited(scenario, at(minute), at(minute))).scenario
        ended = sum(fire.over for fire in scenario.fires)
        if scenario.attended and (new or ended > over):
            day = issue(planned(scenario) if replanning else with_free_engines(scenario, waiting))
        minute, over = minute + STEP_MIN, ended
        scenario = (day := day.at(at(minute))).scenario
    return sum(blaze.out_at - blaze.since for blaze in day.scene.fires.values()) / 60


def long_day(seed, fires=20, engines=100, count=500):
    """Ten hours of random reports and readings, with a plan for every fifty of them."""
    rng = random.Random(seed)
    day = issue(planned(replace(random_scenario(fires, engines, seed), departure=NOON), -1))
    while len(day.record.events) < count:
        minute = 600 * len(day.record.events) // count
        day = told(day, minute, any_report(day, rng))
        if len(day.record.events) % 50 == 0 and day.scenario.attended:
            scenario = replace(day.scenario, regroup=True)
            serving = (row for row, engine in enumerate(scenario.engines) if engine.in_service)
            routes = {row: [rng.choice(scenario.attended)] for row in serving}
            day = issue(with_routes(scenario, routes))
    return day


def shown(day, earlier=()):
    """All that the window works out from a report, and the file that it writes."""
    situation, scenario = Situation(day), day.scenario
    fires = [fire_line(situation, row) for row in range(len(scenario.fires))]
    return assess(scenario), fires, day.entries(earlier), dumps(scenario)


def reports():
    times = {}
    for seed in SEEDS:
        day, rng = long_day(seed), random.Random(seed)
        *_rest, entries, data = shown(day)
        for _trial in range(10):
            what = any_report(day, rng)
            for name, change, arguments in (
                ("A report", told, (day, 600, what)),
                ("A report ten hours late", told, (day, 1, what, 600)),
                ("Striking out the first report", struck, (day, 2, at(600))),
                ("Opening the file", lambda data: Day.of(loads(data)), (data,)),
            ):
                changed, seconds = timed(change, *arguments)
                times.setdefault(name, []).append(
                    1000 * (seconds + timed(shown, changed, entries)[1])
                )
    return [(name, float(np.median(own)), max(own)) for name, own in times.items()]


def days():
    results = np.array(
        [[replay(seed, replanning=way) for way in (False, True)] for seed in range(1, DAYS + 1)]
    )
    for way, name in enumerate(("Only the free engines", "Planning again")):
        hours = results[:, way]
        better = int((hours < results[:, 1 - way]).sum())
        yield (
            name,
            *map(float, (hours.mean(), np.median(hours), hours.max())),
            better,
        )


if __name__ == "__main__":
    table(["20 fires, 100 engines, 500 events", "Median ms", "Worst ms"], reports())
    if sys.argv[1:] != ["reports"]:
        table(["Case", "Above the best known, by seed", "Seconds"], list(cases()))
        table(["Burning hours", "Mean", "Median", "Worst", "Days better"], list(days()))
