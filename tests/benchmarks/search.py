"""Our methods beside pymoo's NSGA-II, taking turns seed by seed."""

from functools import partial
from statistics import mean, median

from core import Settings
from core.checks.assessment import assess
from core.inputs.random_scenario import random_scenario
from core.solvers.protocol import finish
from core.solvers.run import Run
from tests.benchmarks.common import table, timed, with_spare
from tests.benchmarks.peer import pymoo_front
from tests.builders import huzhong

SEEDS = range(20)


def ours(method, generations, problem, seed):
    return finish(Run(problem, Settings(method=method, seed=seed, generations=generations)))


def main():
    cases = [huzhong(), *(random_scenario(n, m, 1) for n, m in ((10, 48), (20, 90), (50, 250)))]
    rows = []
    for scenario in [*cases, with_spare(200, 200)]:
        problem = assess(scenario).problem
        exact = ours("exact", None, problem, 0)
        generations = 400 if problem.fires == 200 else 100  # 400 is the default there
        methods = [
            partial(ours, name, generations) for name in ("mhdp", "mhdp-paper", "nsga2", "mopso")
        ]
        methods.append(partial(pymoo_front, generations=generations))
        runs = list(
            zip(
                *([timed(method, problem, seed) for method in methods] for seed in SEEDS),
                strict=True,
            )
        )
        shares = [
            f"{mean(front.matches(exact) / len(exact) for front, _ in run):.3f}" for run in runs
        ]
        mhdp, pymoo = (1000 * median(seconds for _, seconds in runs[index]) for index in (0, -1))
        rows.append(
            [problem.fires, len(exact), *shares, round(mhdp), round(pymoo), round(pymoo / mhdp)]
        )
    table(
        [
            "Fires",
            "Optimal plans",
            "mhdp",
            "mhdp-paper",
            "nsga2",
            "mopso",
            "pymoo",
            "mhdp, ms",
            "pymoo, ms",
            "Ratio",
        ],
        rows,
    )


if __name__ == "__main__":
    main()
