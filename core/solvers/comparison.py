"""The methods against each other and against the exact front, over several seeds."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..base.arrays import Floats
from ..base.errors import check_within
from ..base.i18n import _
from ..base.table import Table
from ..model.front import Front
from ..model.kind import Movement
from ..model.problem import Problem
from .protocol import METHODS, Settings, Snapshot
from .run import Run
from .stages import POPULATION_METHODS

__all__ = ["RUNS", "Comparison", "Score", "hypervolume_ratio"]

RUNS = range(1, 1_001)
_PAPER_GENERATIONS = 100


def hypervolume_ratio(hours: Floats, reference: Front) -> float:
    """Measure the area that ``hours`` (by engines) dominates, as a share of the reference's.

    Areas end at one engine more than the fleet, and 10% above the reference's slowest plan.
    """

    def area(by_count: Floats) -> float:
        return float(
            np.maximum(1.1 * reference.hours[0] - np.minimum.accumulate(by_count), 0).sum()
        )

    whole = area(reference.by_count())
    return area(hours) / whole if whole else 1.0


@dataclass
class Score:
    """One method's finished runs."""

    method: str
    first_front: Front
    measures: list[tuple[int, float, float, float]] = field(default_factory=list)
    progress: list[list[float]] = field(default_factory=list)

    @property
    def means(self) -> dict[str, float]:
        keys = ("plans", "optimal_share", "hypervolume_ratio", "seconds")
        return dict(zip(keys, np.mean(self.measures, axis=0).tolist(), strict=True))

    @property
    def convergence(self) -> Floats:
        """The mean hypervolume ratio after each generation."""
        return np.asarray(np.mean(self.progress, axis=0))


class Comparison:
    """Runs every method on the same direct problem, with the same seeds and budget."""

    def __init__(
        self, problem: Problem, methods: Sequence[str], settings: Settings, runs: int
    ) -> None:
        check_within(_("Runs"), runs, RUNS)
        starts = tuple(start._replace(assigned_fire=-1, pinned=-1) for start in problem.starts)
        problem = replace(problem, starts=starts, orders=None)  # the methods know nothing of orders
        self._problem, self._methods, self._runs = problem.moving(Movement.DIRECT), methods, runs
        self.settings = replace(settings, generations=settings.generations or _PAPER_GENERATIONS)
        self._exact = Run(self._problem, Settings(method="exact", seed=settings.seed))
        self.stage = METHODS["exact"]
        self.stopped = False
        self.scores: dict[str, Score] = {}

    @property
    def reference(self) -> Front:
        """The exact front, or the best found where a mixed fleet allows no proof."""
        return self._exact.front()

    def stop(self) -> None:
        """Stop, keeping the runs that are finished. Safe to call from another thread."""
        self.stopped = True
        self._exact.stop()

    def steps(self) -> Iterator[Snapshot]:
        total = self._runs * len(self._methods)
        for _snapshot in self._exact.steps():
            yield Snapshot(0, total)
        for done in range(total):
            run, index = divmod(done, len(self._methods))
            method = self._methods[index]
            self.stage = METHODS[method]
            settings = replace(self.settings, method=method, seed=self.settings.seed + run)
            seconds, progress, start = 0.0, [], time.perf_counter()
            if self.stopped:
                return
            solver = POPULATION_METHODS[method](self._problem, settings)
            for snapshot in solver.steps():
                seconds += time.perf_counter() - start
                assert snapshot.best is not None
                progress.append(hypervolume_ratio(snapshot.best, self.reference))
                yield Snapshot(done, total)
                if self.stopped:
                    return
                start = time.perf_counter()
            front = solver.front()
            score = self.scores.setdefault(method, Score(method, front))
            share = front.matches(self.reference) / len(self.reference)
            score.measures.append((len(front), share, progress[-1], seconds))
            score.progress.append(progress)

    def table(self) -> Table:
        proven = self.reference.optimal.all()
        share = _("Share of the optimal front") if proven else _("Share of the best front found")
        return Table(
            [
                _("Method"),
                _("Runs"),
                _("Plans found"),
                share,
                _("Hypervolume ratio"),
                _("Time (s)"),
            ],
            [
                [_(METHODS[method]), len(score.measures), *score.means.values()]
                for method, score in self.scores.items()
            ],
        )

    def lines(self) -> list[list[str]]:
        """The table's rows as they are shown."""
        return [
            [
                str(name),
                str(runs),
                *(f"{value:.{places}f}" for value, places in zip(means, (1, 3, 3, 3), strict=True)),
            ]
            for name, runs, *means in self.table().rows
        ]

    @staticmethod
    def caveat() -> str:
        return _(
            "All methods solve direct dispatch. Tuned MHDP's local move uses the problem's "
            "structure, which the others cannot."
        )
