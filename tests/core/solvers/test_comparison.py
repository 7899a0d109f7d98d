import numpy as np
import pytest

from core import Front, Settings
from core.checks.assessment import assess
from core.solvers.comparison import Comparison, hypervolume_ratio
from tests.builders import huzhong


def test_hypervolume_by_hand():
    problem = assess(huzhong(engines=3)).problem
    reference = Front.of(problem, np.array([np.inf, 10, 5, 4]), None)
    # Under 11 h the reference covers 1 + 6 + 7; the other front covers 0 + 5 + 5.
    assert hypervolume_ratio(np.array([np.inf, np.inf, 6, 8]), reference) == pytest.approx(10 / 14)


def test_baselines_are_honest_on_huzhong():
    comparison = Comparison(
        assess(huzhong()).problem, ["mhdp", "mhdp-paper", "nsga2", "mopso"], Settings(), 3
    )
    list(comparison.steps())
    share = {method: score.means["optimal_share"] for method, score in comparison.scores.items()}
    assert share["mhdp"] == 1
    assert min(share["nsga2"], share["mopso"]) > 0.9
    assert 0.1 < share["mhdp-paper"] < 0.6
    assert all((np.diff(score.convergence) >= 0).all() for score in comparison.scores.values())


def test_stop_keeps_the_finished_runs():
    comparison = Comparison(assess(huzhong()).problem, ["mhdp", "mopso"], Settings(), 50)
    for snapshot in comparison.steps():
        if snapshot.step == 3:
            comparison.stop()
    assert [len(score.measures) for score in comparison.scores.values()] == [2, 1]
