"""pymoo's NSGA-II on the direct problem, set up as well as its manual allows."""

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem as PymooProblem
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.optimize import minimize

from core.model.front import Front


class Dispatch(PymooProblem):
    def __init__(self, problem):
        self.source = problem
        self.spare = problem.engines - int(problem.lower.sum())
        bounds = {"xl": problem.lower, "xu": problem.lower + self.spare}
        super().__init__(n_var=problem.fires, n_obj=2, n_ieq_constr=1, vtype=int, **bounds)

    def _evaluate(self, x, out, *args, **kwargs):
        problem = self.source
        hours = (problem.work / (x * problem.best_rate - 2 * problem.spread)).sum(axis=1)
        out["F"] = np.column_stack([hours, x.sum(axis=1)])
        out["G"] = x.sum(axis=1) - problem.engines


def pymoo_front(problem, seed, population=50, generations=100):
    peer = Dispatch(problem)
    rng = np.random.default_rng(seed)
    extra = rng.integers(peer.spare + 1, size=population)
    algorithm = NSGA2(
        pop_size=population,
        sampling=problem.lower + rng.multinomial(extra, [1 / problem.fires] * problem.fires),
        crossover=SBX(prob=1.0, eta=3.0, vtype=float, repair=RoundingRepair()),
        mutation=PM(prob=0.3, eta=3.0, vtype=float, repair=RoundingRepair()),
        eliminate_duplicates=True,
    )
    result = minimize(peer, algorithm, ("n_gen", generations), seed=seed)
    hours = np.full(problem.engines + 1, np.inf)
    np.minimum.at(hours, result.F[:, 1].astype(int), result.F[:, 0])
    return Front.of(problem, hours, lambda _engines: ())
