"""The best plans that a search has found, and the simplest among those that are nearly tied."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...inputs.scenario import Convoy
from ...model.front import SAME, Front
from ...model.plan import Plan
from ...model.problem import Problem
from .genes import Genes
from .pools import Decoded, Pools
from .teams import INFEASIBLE

__all__ = ["NEARLY", "Archive"]

NEARLY = 1.01
"""Crews must be able to follow a plan, so within this factor fewer convoys count for more."""


class _Found(NamedTuple):
    hours: float
    tried: Genes
    """These decode to the plan for certain."""
    rewritten: Genes
    """These say what was done, and so vary better. With pins they can decode to another plan."""


class _Option(NamedTuple):
    """A plan that could stand on the front. The least complex one does."""

    complexity: int
    hours: float
    convoys: tuple[Convoy, ...]


class Archive:
    """Collects a search's plans into a front that is never worse than ``known``."""

    def __init__(self, problem: Problem, known: Front) -> None:
        self._problem, self._known = problem, known
        self._nearly = NEARLY if problem.kind.regroups else 1.0
        self._best = np.full(problem.engines + 1, np.inf)
        self._found: dict[int, dict[int, _Found]] = {}
        """By engines, and then by convoys."""

    @property
    def hours(self) -> Floats:
        """The fewest hours so far with each number of engines."""
        return np.asarray(np.minimum(self._best, self._known.by_count()))

    def best(self, engines: int) -> Genes | None:
        """Give the genes of the quickest plan that was offered with so many engines."""
        plans = self._found.get(engines)
        return min(plans.values(), key=lambda plan: plan.hours).rewritten if plans else None

    def offer(self, tried: Genes, rewritten: Genes, decoded: Decoded) -> None:
        """Keep the plans that are nearly the best, unless one as simple is as quick."""
        sound = np.flatnonzero(decoded.hours < INFEASIBLE)
        np.minimum.at(self._best, decoded.engines[sound], decoded.hours[sound])
        for row in self._contenders(decoded, sound).tolist():
            engines, convoys = decoded.engines.item(row), decoded.convoys.item(row)
            hours = decoded.hours.item(row)
            rivals = self._found.get(engines, {})
            if all(hours < rival.hours for number, rival in rivals.items() if number <= convoys):
                rows = np.array([row])
                self._keep(engines, convoys, _Found(hours, tried[rows], rewritten[rows]))

    def _contenders(self, decoded: Decoded, rows: Ints) -> Ints:
        """Pick the quickest row for each number of engines and convoys, if it is nearly best."""
        hours, engines, convoys = decoded
        rows = rows[hours[rows] <= self._nearly * self._best[engines[rows]]]
        rows = rows[hours[rows].argsort(kind="stable")]
        _pairs, firsts = np.unique(engines[rows] * 2**20 + convoys[rows], return_index=True)
        return np.asarray(rows[firsts])

    def _keep(self, engines: int, convoys: int, new: _Found) -> None:
        """Store a plan, and drop those that it beats or that are no longer nearly the best."""
        limit = self._nearly * self._best[engines]
        kept = {
            number: old
            for number, old in self._found.get(engines, {}).items()
            if old.hours <= limit and (number < convoys or old.hours < new.hours)
        }
        self._found[engines] = kept | {convoys: new}

    def front(self, pools: Pools) -> Front:
        """Choose the simplest of the nearly best plans for each number of engines."""
        problem, known = self._problem, self._known
        hours = known.by_count()
        limits = self._nearly * np.minimum.accumulate(self._best)
        chosen = {}
        for engines, options in self._improvements(pools, limits).items():
            if hours[engines] <= limits[engines]:
                options.append(self._known_option(engines, hours[engines]))
            simplest = min(options, key=lambda option: (option.complexity, option.hours))
            hours[engines], chosen[engines] = simplest.hours, simplest.convoys
        return Front.of(problem, hours, lambda k: chosen[k] if k in chosen else known.build(k))

    def _improvements(self, pools: Pools, limits: Floats) -> dict[int, list[_Option]]:
        """Build the plans that beat the known front and are within the limits, by engines."""
        to_beat = np.minimum.accumulate(self._known.by_count()) * (1 - SAME)
        entries = [
            (engines, plan)
            for engines, plans in self._found.items()
            for plan in plans.values()
            if plan.hours < to_beat[engines] and plan.hours <= limits[engines]
        ]
        if not entries:
            return {}
        built = pools.convoys(Genes.joined([plan.tried for _engines, plan in entries]))
        options: dict[int, list[_Option]] = {}
        for (engines, plan), convoys in zip(entries, built, strict=True):
            options.setdefault(engines, []).append(_Option(len(convoys), plan.hours, convoys))
        return options

    def _known_option(self, engines: int, hours: float) -> _Option:
        """Give the known plan. Simplest of all are the orders that are already in force."""
        convoys = Plan(self._problem, self._known.build(engines)).convoys
        return _Option(0 if self._problem.orders else len(convoys), hours, convoys)
