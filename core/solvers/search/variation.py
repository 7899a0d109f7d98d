"""Making new genes from old, and keeping their teams in step with the engines that may be sent."""

import numpy as np

from ...base.arrays import Ints
from ...model.problem import Problem
from .genes import ANYWHERE, FIRST, LAST, SIZE, Genes, group_places
from .moves import SOURCES, Moves, Steps, any_allowed, any_start

__all__ = ["Variation"]

_LOOSEN = 0.07
_SHARE_OUT = 0.8
_EXCHANGE = 0.15
"""The chances of what may follow a move; see the methods of these names."""


class Variation:
    """Changes many plans' genes at random, in place."""

    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self._problem, self._rng, self._moves = problem, rng, Moves(problem, rng)
        self._fleet = np.array([len(group) for group in problem.groups])
        self._starts = group_places(problem)

    def resize(self, genes: Genes, engines: Ints) -> None:
        """Fit plans to other numbers of engines."""
        if self._problem.kind.has_orders_or_pins:
            return
        supply = genes.supply
        scaled = genes.steps[..., SIZE] * (engines / np.maximum(supply.sum(axis=1), 1))[:, None]
        scaled += self._rng.random(scaled.shape)
        genes.steps[..., SIZE] = np.minimum(scaled, self._problem.engines)
        missing = engines - supply.sum(axis=1)
        while missing.any():
            room = np.where(missing[:, None] > 0, self._fleet - supply, supply)
            cells = np.arange(len(room)), any_allowed(room > 0, self._rng)
            supply[cells] += np.sign(missing) * np.minimum(np.abs(missing), room[cells])
            missing = engines - supply.sum(axis=1)

    def vary(self, genes: Genes, plans: Ints) -> None:
        """Make one move in each of these plans."""
        kind, plans = self._problem.kind, self._rng.permutation(plans)
        steps = genes.steps[plans]
        batch = self._moves.pick_steps(steps)
        self._moves.make(batch)
        self._loosen(steps, batch.one)
        if kind.regroups and not kind.has_orders_or_pins:
            self._share_out(steps, genes.supply[plans])
        genes.steps[plans] = steps
        if len(self._fleet) > 1:
            self._exchange(genes.supply, plans[self._rng.random(len(plans)) < _EXCHANGE])

    def _loosen(self, steps: Steps, moved: Ints) -> None:
        """In a few plans, let every fire after the moved step take the nearest engines."""
        chosen = self._rng.random(len(steps)) < _LOOSEN
        is_later = np.arange(steps.shape[1]) > moved[:, None]
        steps[chosen[:, None] & is_later, SOURCES] = ANYWHERE

    def _share_out(self, steps: Steps, supply: Ints) -> None:
        """In most plans, scale the teams that leave one start to the engines that it has.

        Without this, the last of them alone would pay for a new team, and the move would fail.
        """
        luck, rounding = self._rng.random((2, len(steps), 1))
        start = any_start(steps, self._rng)[:, None]
        first, last = steps[..., FIRST] == start, steps[..., LAST] == start
        unclear = ((first != last) | (steps[..., FIRST] == ANYWHERE)).any(axis=1, keepdims=True)
        running = np.where(first, steps[..., SIZE], 0).cumsum(axis=1)
        sent = np.maximum(running[:, -1:], 1)
        there = np.where(self._starts == start, supply, 0).sum(axis=1, keepdims=True)
        spare = np.where(~unclear & (luck < _SHARE_OUT), there - sent, 0)
        more = np.diff(np.floor(running * spare / sent + rounding), axis=1, prepend=0)
        steps[..., SIZE] += more.astype(np.int16)

    def _exchange(self, supply: Ints, plans: Ints) -> None:
        """Send an engine of another group instead, in those plans that leave some unsent."""
        plans = plans[supply[plans].sum(axis=1) < self._fleet.sum()]
        added = any_allowed(supply[plans] < self._fleet, self._rng)
        removed = any_allowed(supply[plans] > 0, self._rng)
        supply[plans, added] += 1
        supply[plans, removed] -= 1
