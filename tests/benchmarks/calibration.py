"""How well a model predicts a table of observed fires, and how often a confidence really holds.

python -m tests.benchmarks.calibration TABLE [--fuels FILE | --model shrub]
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np

from core import Fuel, Scenario
from core.checks.assessment import assess
from core.fire.calibration import Calibration
from core.fire.chance import USUAL_SIGMA, margins_for
from core.importing.pipeline import import_grids, read_tables
from core.importing.request import Request
from tests.benchmarks.common import table

CONFIDENCES = (0.5, 0.8, 0.9)
DRAWS = 2_000


def imported(scenario, path):
    result = import_grids(scenario, read_tables(path.read_bytes()), Request(expects="records"))
    if result.error or result.report.questions:
        raise SystemExit(f"{path}: {result.error or result.report.questions[0].text}")
    return result.scenario


def figures(errors, sigma):
    """From ln(observed / predicted) of fires that the prediction never saw, and their sigma."""
    held = (errors < np.log1p(margins_for(c, sigma)) for c in CONFIDENCES)
    return [
        float(np.exp(-np.median(errors))),
        float(np.exp(np.median(np.abs(errors)))),
        f"{np.mean(np.abs(errors) < np.log(2)):.0%}",
        *("unknown" if np.isnan(sigma).any() else f"{np.mean(h):.0%}" for h in held),
    ]


def left_out(whole, chosen):
    """Calibrate on each choice of fires, and predict all the others."""
    errors, sigma = [], []
    for rows in chosen:
        fit = Calibration(whole.predicted[rows], whole.observed[rows])
        errors.append(np.delete(whole.errors, rows) - np.log(fit.factor))
        sigma.append(np.full(len(errors[-1]), fit.sigma))
    return figures(np.concatenate(errors), np.concatenate(sigma))


def report(whole, model):
    count, rng = len(whole), np.random.default_rng(1)
    rows = [["none", *figures(whole.errors, np.full(count, USUAL_SIGMA if model else np.nan))]]
    for size in (size for size in (1, 5, 20) if size < count - 1):
        draws = (rng.choice(count, size, replace=False) for _ in range(DRAWS))
        rows.append([size, *left_out(whole, draws)])
    if count > 1:
        others = (np.delete(np.arange(count), row) for row in range(count))
        rows.append(["all others", *left_out(whole, others)])
    held = [f"Held at {confidence:.0%}" for confidence in CONFIDENCES]
    table(["Calibrated on", "Predicted ÷ observed", "Typical error", "Within 2×", *held], rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("--fuels", type=Path)
    parser.add_argument("--model", default="", help="for every fuel; else the paper's formula")
    options = parser.parse_args()
    scenario = imported(Scenario(), options.fuels) if options.fuels else Scenario()
    scenario = imported(scenario, options.table)
    if not options.fuels:
        names = dict.fromkeys(record.fuel for record in scenario.records)
        fuels = (Fuel(name=name, factor=1.0, model=options.model) for name in names)
        scenario = replace(scenario, fuels=tuple(fuels))
    assessment = assess(scenario)
    for finding in assessment.summary:
        if finding.area in ("records", "fuels"):
            print(finding)
    for fuel in scenario.fuels:
        if whole := assessment.records.calibrations.get(fuel.name):
            print(f"\n{fuel.name}, {fuel.model or 'paper'}: {len(whole)} fires\n")
            report(whole, fuel.model)


if __name__ == "__main__":
    main()
