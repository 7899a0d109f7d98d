"""The best plans that a search has found, and the simplest among those that are nearly tied."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...inputs.scenario import Convoy
from ...model.front import SAME, Front
from ...model.plan import Plan
from ...model.problem import Problem
from .genes import Genes
from .pools import Decoded, Pools
from .teams import INFEASIBLE

__all__ = ["Archive"]

_NEARLY = 1.01
"""Crews must be able to follow a plan, so within this factor fewer convoys count for more."""


class _Found(NamedTuple):
    hours: float
    tried: Genes
    """These decode to the plan for certain."""
    rewritten: Genes
    """These say what was done, and so vary better. With pins they can decode to another plan."""


class Archive:
    """It starts with ``known``, and its front is never worse than that."""

    def __init__(self, problem: Problem, known: Front) -> None:
        self._problem, self._known = problem, known
        self._nearly = _NEARLY if problem.kind.regroups else 1.0
        self._best = np.full(problem.engines + 1, np.inf)
        self._found: dict[int, dict[int, _Found]] = {}
        """By engines, and then by convoys."""

    @property
    def hours(self) -> Floats:
        return np.asarray(np.minimum(self._best, self._known.by_count()))

    def best(self, engines: int) -> Genes | None:
        plans = self._found.get(engines)
        return min(plans.values(), key=lambda plan: plan.hours).rewritten if plans else None

    def offer(self, tried: Genes, rewritten: Genes, decoded: Decoded) -> None:
        hours, engines, convoys = decoded
        rows = np.flatnonzero(hours < INFEASIBLE)
        np.minimum.at(self._best, engines[rows], hours[rows])
        rows = rows[hours[rows] <= self._nearly * self._best[engines[rows]]]
        rows = rows[hours[rows].argsort(kind="stable")]
        rows = rows[np.unique(engines[rows] * 2**20 + convoys[rows], return_index=True)[1]]
        for row in rows.tolist():
            count, parts, value = engines.item(row), convoys.item(row), hours.item(row)
            plans = self._found.setdefault(count, {})
            if all(value < old.hours for number, old in plans.items() if number <= parts):
                limit = self._nearly * self._best[count]
                self._found[count] = {
                    number: plan
                    for number, plan in plans.items()
                    if plan.hours <= limit and (number < parts or plan.hours < value)
                } | {parts: _Found(value, tried[np.array([row])], rewritten[np.array([row])])}

    def front(self, pools: Pools) -> Front:
        problem, known = self._problem, self._known
        hours = known.by_count()
        ceiling = np.minimum.accumulate(hours) * (1 - SAME)
        worthy = self._nearly * np.minimum.accumulate(self._best)
        entries = [
            (count, value, genes)
            for count, plans in self._found.items()
            for value, genes, _rewritten in plans.values()
            if value < ceiling[count] and value <= worthy[count]
        ]
        built = pools.convoys(Genes.joined([entry[2] for entry in entries])) if entries else []
        options: dict[int, list[tuple[int, float, tuple[Convoy, ...]]]] = {}
        for (count, value, _genes), convoys in zip(entries, built, strict=True):
            options.setdefault(count, []).append((len(convoys), value, convoys))
        chosen = {}
        for count, own in options.items():
            if hours[count] <= worthy[count]:  # simplest of all are the orders already given
                plain = Plan(problem, known.build(count)).convoys
                own.append((0 if problem.orders else len(plain), hours[count], plain))
            _parts, hours[count], chosen[count] = min(own, key=lambda option: option[:2])
        return Front.of(problem, hours, lambda k: chosen[k] if k in chosen else known.build(k))
