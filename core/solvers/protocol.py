"""What every method offers. The caller owns the loop, so it can stop or animate at any step."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

from ..base.arrays import Floats, Ints
from ..base.errors import InputError, check_within
from ..base.i18n import N_, _
from ..model.front import Front

__all__ = ["GENERATIONS", "METHODS", "POPULATION", "Settings", "Snapshot", "Solver", "finish"]

METHODS = {
    "mhdp": N_("Tuned MHDP"),
    "mhdp-paper": N_("MHDP as published"),
    "nsga2": N_("NSGA-II"),
    "mopso": N_("MOPSO"),
    "exact": N_("Exact solver"),
}
POPULATION = range(4, 1_001)
GENERATIONS = range(1, 100_001)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to search.

    ``method=None`` runs MHDP and then has the exact solver prove or improve its result.
    ``generations=None`` lets the budget grow with the problem.
    """

    method: str | None = None
    seed: int = 1
    population: int = 50
    generations: int | None = None

    def __post_init__(self) -> None:
        if self.method is not None and self.method not in METHODS:
            raise InputError(_("There is no method “{name}”.").format(name=self.method))
        check_within(_("Seed"), self.seed, range(10**18))
        check_within(_("Population"), self.population, POPULATION)
        if self.generations is not None:
            check_within(_("Generations"), self.generations, GENERATIONS)


@dataclass(frozen=True, eq=False)
class Snapshot:
    """One step of a run. It shares nothing that the solver will change."""

    step: int
    steps: int
    best: Floats | None = None
    """The best hours so far by number of engines, or None if this step adds nothing to see."""
    population: tuple[Ints, Floats] | None = None
    """Engines and hours of each individual; infinite hours where it is infeasible."""


class Solver(Protocol):
    def steps(self) -> Iterator[Snapshot]:
        """Run, yielding often enough that a caller can stop within a fraction of a second."""

    def front(self) -> Front:
        """Give what has been found so far."""


def finish(solver: Solver) -> Front:
    for _snapshot in solver.steps():
        pass
    return solver.front()
