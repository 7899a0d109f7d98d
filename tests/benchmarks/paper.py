"""The paper's experiments again: Tables V, VI, VII and XI."""

from statistics import mean

from core import Settings, solve
from core.checks.assessment import assess
from core.inputs.random_scenario import random_scenario
from core.solvers.comparison import Comparison
from core.solvers.stages import POPULATION_METHODS
from tests.benchmarks.common import table
from tests.builders import huzhong

RUNS = 20
# The paper did not publish its instances. Ours are the first by its recipe that need as many
# engines as its smallest plans send. At 50 fires that is not known, and 186 is typical.
FEWEST = {10: 37, 15: 59, 20: 73, 50: 186}


def instance(fires, engines):
    for seed in range(10_000):
        scenario = random_scenario(fires, engines, seed)
        if assess(scenario).problem.lower.sum() == FEWEST[fires]:
            return scenario
    raise LookupError(fires)


def scores(scenario, **budget):
    comparison = Comparison(
        assess(scenario).problem, list(POPULATION_METHODS), Settings(**budget), RUNS
    )
    list(comparison.steps())
    means = (score.means for score in comparison.scores.values())
    return [
        "{plans:.1f} / {optimal_share:.2f} / {hypervolume_ratio:.3f}".format(**m) for m in means
    ]


def main():
    rounded = huzhong("spread")
    exact = solve(rounded, Settings(method="exact"))
    print("Table V: plans found, and how many of the 12 optimal plans\n")
    rows = []
    for method in ("mhdp-paper", "mhdp"):
        fronts = [solve(rounded, Settings(method=method, seed=seed)) for seed in (1, 2, 3, 4)]
        rows.append(
            [
                method,
                *(f"{len(f)}, {f.matches(exact)}" for f in fronts),
                mean(f.matches(exact) for f in fronts) * 1.0,
            ]
        )
    table(["Method", "Run 1", "Run 2", "Run 3", "Run 4", "Mean optimal"], rows)
    print(f"Plans found / optimal share / hypervolume ratio, mean of {RUNS} seeds\n")
    print("Table VI\n")
    budgets = (20, 20), (30, 50), (50, 100)
    table(
        ["Population", "Generations", *POPULATION_METHODS],
        [[p, g, *scores(rounded, population=p, generations=g)] for p, g in budgets],
    )
    for name, sizes in (
        ("VII", [(10, 48), (15, 72), (20, 90), (50, 250)]),
        # In Table XI the rows for 45 and 70 engines hold results of the 10- and 15-fire instances.
        (
            "XI",
            [
                (10, 40),
                (10, 42),
                (10, 45),
                (15, 68),
                (15, 69),
                (15, 70),
                (20, 86),
                (20, 87),
                (20, 89),
            ],
        ),
    ):
        print(f"Table {name}\n")
        table(
            ["Fires", "Engines", *POPULATION_METHODS],
            [[n, m, *scores(instance(n, m))] for n, m in sizes],
        )


if __name__ == "__main__":
    main()
