"""Planning again with engines out: its quality, its speed, and what it saves over whole days."""

import random
from dataclasses import replace

import numpy as np

from core import NoPlanError
from core.checks.assessment import assess
from core.day.advancing import advance, forecast
from core.day.issuing import issue
from core.inputs.edits import set_cells
from core.inputs.random_scenario import random_scenario
from tests.benchmarks.common import table
from tests.benchmarks.regroup import SEEDS, measure
from tests.builders import REGROUP, planned, under_way

DAYS, FIRES, ENGINES, STEP_MIN = 20, 8, 20, 10
NOON = "2026-05-01T12:00+08:00"


def cases():
    best = REGROUP["under way"]["regroup_best_known_h"]["28"]
    runs = [measure(under_way(), seed) for seed in SEEDS]
    gaps = ", ".join(f"{hours[-1] / best - 1:.2%}" for hours, *_cost in runs)
    yield "under way, 7 fires, 28 engines", gaps, max(run[1] for run in runs)
    day = replace(random_scenario(10, 40, 1), regroup=True, departure=NOON)
    later = advance(issue(planned(day, -1)), 45)
    assert len(later.attended) == 10
    yield "10 fires, 40 engines, 45 minutes on", "", max(measure(later, s)[1] for s in SEEDS)


def with_free_engines(scenario, waiting):
    """Each waiting fire in turn gets the suggested plan of the engines that have no orders."""
    for row in list(waiting):
        free = [n for n, engine in enumerate(scenario.engines) if not engine.orders]
        alone = set_cells(scenario, "fires", {n: {"set_aside": n != row} for n in range(FIRES)})
        try:
            sent = issue(planned(replace(alone, engines=tuple(alone.engines[n] for n in free))))
        except NoPlanError:
            continue
        orders = {n: {"orders": e.orders} for n, e in zip(free, sent.engines, strict=True)}
        scenario = replace(set_cells(scenario, "engines", orders), in_force=sent.in_force)
        waiting.remove(row)
    return scenario


def replay(seed, *, replanning):
    """Burning hours. Plans are made when a fire breaks out or goes out."""
    rng, day = random.Random(seed), random_scenario(FIRES, ENGINES, seed)
    starts = [0, *sorted(STEP_MIN * rng.randrange(360 // STEP_MIN) for _ in range(FIRES - 1))]
    fires = tuple(replace(fire, set_aside=True) for fire in day.fires)
    day = replace(day, fires=fires, regroup=replanning, departure=NOON)
    minute, hours, waiting, over = 0, 0.0, [], 0
    while not all(fire.over for fire in day.fires):
        new = [row for row in range(FIRES) if starts[row] == minute]
        day = set_cells(
            day, "fires", {row: {"set_aside": False, "burning_min": 0.0} for row in new}
        )
        waiting += new
        ended = sum(fire.over for fire in day.fires)
        if day.attended and (new or ended > over):
            day = issue(planned(day)) if replanning else with_free_engines(day, waiting)
        if day.attended:
            hours += np.minimum(forecast(assess(day)).out_h, STEP_MIN / 60).sum()
        day = advance(day, STEP_MIN)
        minute, over = minute + STEP_MIN, ended
    return float(hours)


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
    table(["Case", "Above the best known, by seed", "Seconds"], list(cases()))
    table(["Burning hours", "Mean", "Median", "Worst", "Days better"], list(days()))
