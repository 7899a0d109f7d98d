"""Regrouping with default budgets against the best known plans, and the largest cases."""

import json
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from core import Engine, save_scenario
from core.inputs.random_scenario import random_scenario
from tests.benchmarks.common import PROGRAM, process, table
from tests.builders import REGROUP, reference_case

SEEDS = (1, 2, 3, 4, 5)
LARGER = range(12, 31)
"""The cases with so many fires share a target."""


def measure(scenario, seed):
    """The best hours with at most so many engines, and the whole command's seconds and memory."""
    with tempfile.TemporaryDirectory() as folder:
        save_scenario(scenario, path := Path(folder) / "case.firedispatch")
        command = *PROGRAM, "solve", path, "--json", "--seed", str(seed)
        cost = process(*command, output=(printed := Path(folder) / "front.json"))
        front = json.loads(printed.read_text())["front"]
    hours = np.full(len(scenario.engines) + 1, np.inf)
    for plan in front:
        hours[plan["new_orders"]] = plan["objective_h"]
    return np.minimum.accumulate(hours), *cost


def against_the_best_known():
    larger_gaps, larger_costs = [], []
    for name, case in REGROUP.items():
        if "engines_by_station" in case:
            runs = [measure(reference_case(name, regroup=True), seed) for seed in SEEDS]
            best = case["regroup_best_known_h"].items()
            gaps = [np.mean([hours[int(k)] / v - 1 for k, v in best]) for hours, *_cost in runs]
            seconds, megabytes = np.max([cost for _hours, *cost in runs], axis=0).tolist()
            yield name, ", ".join(f"{gap:.1%}" for gap in gaps), seconds, megabytes
            if len(case["spread_m_min"]) in LARGER:
                larger_gaps += gaps
                larger_costs.append((seconds, megabytes))
    summary = f"mean {np.mean(larger_gaps):.2%}, worst {max(larger_gaps):.2%}"
    yield "all of 12 to 30 fires", summary, *np.max(larger_costs, axis=0).tolist()


def sizes():
    twelve = tuple(Engine(call_sign=f"E{n}", station=f"S{n % 3}") for n in range(36))
    yield (
        "direct, exact, 7 fires, 3 × 12 engines",
        *measure(reference_case("three stations", engines=twelve), 1)[1:],
    )
    yield (
        "regrouping, 100 fires, 500 engines",
        *measure(replace(random_scenario(100, 500, 1), regroup=True), 1)[1:],
    )


if __name__ == "__main__":
    table(
        ["Regrouping", "Above the best known, by seed", "Seconds", "MB"],
        list(against_the_best_known()),
    )
    table(["Case", "Seconds", "MB"], list(sizes()))
