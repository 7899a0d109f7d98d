"""Random moves on many plans' genes at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Bools, Floats, Ints
from ...model.kind import Movement
from ...model.problem import Problem
from .genes import ANYWHERE, FIRE, FIRST, LAST, LEAN, SIZE, WHOLE, Genes, group_places

__all__ = ["Variation"]

_Steps = NDArray[np.int16]
_SOURCES = slice(FIRST, LAST + 1)
_NEARBY = 8


def _rename(steps: _Steps, old: _Steps, new: _Steps) -> None:
    """In each plan, whoever drew on one place draws on another."""
    for gene in (FIRST, LAST):
        np.copyto(steps[..., gene], new[:, None], where=steps[..., gene] == old[:, None])


def _shift(steps: _Steps, step: Ints, beside: Ints, *, after: Bools) -> None:
    ranks = np.tile(np.arange(steps.shape[1], dtype=float), (len(steps), 1))
    rows = np.arange(len(steps))
    ranks[rows, step] = beside + after - 0.5
    steps[:] = steps[rows[:, None], ranks.argsort(axis=1, kind="stable")]


def _find(steps: _Steps, fire: _Steps | Ints) -> Ints:
    return np.asarray((steps[..., FIRE] == fire[:, None]).argmax(axis=1))


class Variation:
    """A move changes some plans in place. It is given their steps, and two of the steps in each."""

    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self._problem, self._rng = problem, rng
        self._whole = np.array([len(group) for group in problem.groups])
        self._starts = group_places(problem)
        self._regroups_freely = problem.kind.regroups and not problem.kind.has_orders_or_pins
        weights: dict[Callable[[_Steps, Ints, Ints, Ints], None], int] = {
            self._resize_teams: 14,
            self._swap_fires: 14,
            self._relocate: 20 * problem.kind.moves_on,
            self._swap_tails: 14,
            self._rewire: 8,
            self._branch: 8 * problem.kind.regroups,
            self._launch: 10 * self._regroups_freely,
            self._join: 8 * problem.kind.regroups,
            self._reorder: 8,
            self._lean: 6 * problem.has_mixed_rates,
        }
        self._moves = list(weights)
        self._weights = np.array([*weights.values()]) / sum(weights.values())
        drives = problem.legs if problem.legs is not None else np.zeros((problem.fires,) * 2)
        self._near = np.argsort(drives + np.diag([np.inf] * problem.fires), axis=1, kind="stable")

    def resize(self, genes: Genes, engines: Ints) -> None:
        """Fit plans to another number of engines."""
        if self._problem.kind.has_orders_or_pins:
            return
        supply = genes.supply
        scaled = genes.steps[..., SIZE] * (engines / np.maximum(supply.sum(axis=1), 1))[:, None]
        scaled += self._rng.random(scaled.shape)
        genes.steps[..., SIZE] = np.minimum(scaled, self._problem.engines)
        while (change := engines - supply.sum(axis=1)).any():
            room = np.where(change[:, None] > 0, self._whole - supply, supply)
            cells = np.arange(len(room)), self._any(room > 0)
            supply[cells] += np.sign(change) * np.minimum(np.abs(change), room[cells])

    def vary(self, genes: Genes, plans: Ints) -> None:
        """Make one move in each of these plans."""
        rng, fires = self._rng, self._problem.fires
        plans = rng.permutation(plans)
        steps, rows, luck = genes.steps[plans], np.arange(len(plans)), rng.random((3, len(plans)))
        one = rng.integers(fires, size=len(plans))
        # The other step is near in the order, or that of a fire which is near on the ground.
        hop = (1 + fires * luck[0] ** 3).astype(np.int64) * np.where(luck[1] < 0.5, 1, -1)
        nearby = self._nearby(steps, steps[rows, one, FIRE], luck[0])
        other = np.where(luck[2] < 0.8, nearby, (one + hop) % fires)
        ends = rng.multinomial(len(plans), self._weights).cumsum().tolist()
        for move, start, end in zip(self._moves, [0, *ends], ends, strict=False):
            if end > start:
                move(steps[start:end], rows[: end - start], one[start:end], other[start:end])
        # Now and then every later fire simply takes the nearest engines.
        loose = (rng.random(len(plans)) < 0.07)[:, None] & (np.arange(fires) > one[:, None])
        steps[loose, _SOURCES] = ANYWHERE
        if self._regroups_freely:
            self._share_out(steps, genes.supply[plans])
        genes.steps[plans] = steps
        if len(self._whole) > 1:
            self._exchange(genes.supply, plans[rng.random(len(plans)) < 0.15])

    def _nearby(self, steps: _Steps, fire: _Steps, luck: Floats) -> Ints:
        """The step of another fire, most often one of the very nearest."""
        rank = (min(max(1, steps.shape[1] - 1), _NEARBY) * luck**1.5).astype(np.int64)
        return _find(steps, self._near[fire, rank])

    def _any_start(self, steps: _Steps) -> _Steps:
        """One that each plan uses."""
        step = self._any(steps[..., FIRST] >= steps.shape[1])
        return np.asarray(steps[np.arange(len(steps)), step, FIRST])

    def _share_out(self, steps: _Steps, supply: Ints) -> None:
        """Scale the teams that leave one start to its engines.

        Without this, the last of them alone would pay for a new team, and the move would fail.
        """
        luck, start = self._rng.random((2, len(steps), 1)), self._any_start(steps)[:, None]
        first, last = steps[..., FIRST] == start, steps[..., LAST] == start
        unclear = ((first != last) | (steps[..., FIRST] == ANYWHERE)).any(axis=1, keepdims=True)
        running = (steps[..., SIZE] * first).cumsum(axis=1)
        sent = np.maximum(running[:, -1:], 1)
        spare = (supply * (self._starts == start)).sum(axis=1, keepdims=True) - sent
        spare *= ~unclear & (luck[0] < 0.8)
        more = np.diff(np.floor(running * spare / sent + luck[1]), axis=1, prepend=0)
        steps[..., SIZE] += more.astype(np.int16)

    def _any(self, allowed: Bools) -> Ints:
        """One place in each row, among the allowed if there are some."""
        return np.asarray((allowed + self._rng.random(allowed.shape)).argmax(axis=1))

    def _exchange(self, supply: Ints, plans: Ints) -> None:
        """An engine of another group is sent."""
        plans = plans[supply[plans].sum(axis=1) < self._whole.sum()]
        for sign, room in ((1, supply[plans] < self._whole), (-1, supply[plans] > 0)):
            supply[plans, self._any(room)] += sign

    def _resize_teams(self, steps: _Steps, rows: Ints, one: Ints, _other: Ints) -> None:
        """A team grows or shrinks, perhaps at another's cost. Most often one that splits a pool."""
        luck = self._rng.random((4, len(rows)))
        one = np.where(luck[0] < 0.85, self._any(steps[..., WHOLE] == 0), one)
        change = 1 + (steps[rows, one, SIZE] / 2 * luck[1] ** 4).astype(np.int16)
        change *= np.where(luck[2] < 0.5, 1, -1).astype(np.int16)
        steps[rows, self._any(steps[..., WHOLE] == 0), SIZE] -= change * (luck[3] < 0.5)
        steps[rows, one, SIZE] += change
        outgrown = (steps[rows, one, WHOLE] > 0) & (change > 0)
        steps[rows[outgrown], one[outgrown], _SOURCES] = ANYWHERE
        steps[rows, one, WHOLE] = 0

    def _swap_fires(self, steps: _Steps, rows: Ints, one: Ints, other: Ints) -> None:
        """Two fires change places in the routes."""
        first, second = steps[rows, one, FIRE], steps[rows, other, FIRE]
        self._swap_tails(steps, rows, one, other)
        spare = np.full_like(first, -2)
        for old, new in ((first, spare), (second, first), (spare, second)):
            _rename(steps, old, new)

    def _swap_tails(self, steps: _Steps, rows: Ints, one: Ints, other: Ints) -> None:
        """Two fires change engines, and those go on to what came after the other."""
        steps[rows, one, FIRE], steps[rows, other, FIRE] = (
            steps[rows, other, FIRE],
            steps[rows, one, FIRE],
        )

    def _lift(self, steps: _Steps, rows: Ints, one: Ints) -> Ints:
        """Take a fire out of its route and close the gap. Returns the step that it is left in."""
        fire = steps[rows, one, FIRE]
        follows = (steps[..., FIRST] == fire[:, None]) & (steps[..., LAST] == fire[:, None])
        follows &= steps[..., WHOLE] > 0
        heir = np.where(follows.any(axis=1), follows.argmax(axis=1), one)
        _rename(steps, fire, steps[rows, one, FIRST])
        self._swap_tails(steps, rows, one, heir)
        return heir

    def _relocate(self, steps: _Steps, rows: Ints, one: Ints, other: Ints) -> None:
        """A fire is fought by another's engines, just before or after that one."""
        fire, host = steps[rows, one, FIRE], steps[rows, other, FIRE]
        one = self._lift(steps, rows, one)
        other, after = _find(steps, host), self._rng.random(len(rows)) < 0.5
        _rename(steps, host, np.where(after, fire, host))
        steps[rows, other, FIRE] = leader = np.where(after, host, fire)
        steps[rows, one, FIRE], steps[rows, one, WHOLE] = np.where(after, fire, host), 1
        steps[rows, one, _SOURCES] = leader[:, None]
        _shift(steps, one, other, after=np.ones_like(after))

    def _send_on(self, steps: _Steps, rows: Ints, fire: _Steps, wanted: Ints, joins: Bools) -> None:
        """A fire's team joins the wanted step, or else any other that it may join."""
        joined = np.where(joins[rows, wanted], wanted, self._any(joins))
        steps[rows, joined, LAST] = np.where(joins[rows, joined], fire, steps[rows, joined, LAST])

    def _branch(self, steps: _Steps, rows: Ints, one: Ints, other: Ints) -> None:
        """A fire gets part of another's engines, which then join a later fire."""
        luck = self._rng.random((2, len(rows)))
        fire, host = steps[rows, one, FIRE], steps[rows, other, FIRE]
        one = self._lift(steps, rows, one)
        other = _find(steps, host)
        source = np.where(luck[0] < 0.5, host, steps[rows, other, FIRST])
        steps[rows, one, SIZE] = steps[rows, other, SIZE] * (0.25 + 0.4 * luck[1])
        steps[rows, one, _SOURCES], steps[rows, one, WHOLE] = source[:, None], 0
        steps[rows, other, SIZE] -= steps[rows, one, SIZE] * (luck[0] >= 0.5)
        later = np.arange(steps.shape[1]) > other[:, None]
        joins = (
            later & (steps[..., FIRST] == steps[..., LAST]) & (steps[..., FIRE] != fire[:, None])
        )
        nearest = _find(
            steps, self._near[fire, self._rng.integers(min(3, steps.shape[1]), size=len(rows))]
        )
        self._send_on(steps, rows, fire, nearest, joins)
        _shift(steps, one, other, after=luck[0] < 0.5)

    def _launch(self, steps: _Steps, rows: Ints, one: Ints, other: Ints) -> None:
        """A fire gets a small team of its own at once, which then joins another."""
        fire, host = steps[rows, one, FIRE], steps[rows, other, FIRE]
        start = self._any_start(steps)
        one = self._lift(steps, rows, one)
        size = self._problem.lower[fire] * (1 + self._rng.random(len(rows))) + 0.5
        steps[rows, one, SIZE] = np.minimum(size, self._problem.engines)
        steps[rows, one, _SOURCES], steps[rows, one, WHOLE] = start[:, None], 0
        joins = (steps[..., FIRST] == steps[..., LAST]) & (steps[..., FIRST] < steps.shape[1])
        self._send_on(steps, rows, fire, _find(steps, host), joins)
        _shift(steps, one, np.zeros_like(one), after=np.zeros(len(rows), dtype=bool))

    def _join(self, steps: _Steps, rows: Ints, _one: Ints, _other: Ints) -> None:
        """A team that has nothing more to do joins a fire nearby."""
        fires = steps.shape[1]
        drawn_on = np.zeros((len(rows), fires + 1), dtype=bool)  # the last is for all else
        for gene in (FIRST, LAST):
            drawn_on[rows[:, None], np.minimum(steps[..., gene], fires)] = True
        done = self._any(~drawn_on[rows[:, None], steps[..., FIRE]])
        fire = steps[rows, done, FIRE]
        joined = self._nearby(steps, fire, self._rng.random(len(rows)))
        steps[rows, joined, LAST], steps[rows, joined, WHOLE] = fire, 1
        _shift(steps, np.minimum(joined, done), done, after=np.ones(len(rows), dtype=bool))

    def _rewire(self, steps: _Steps, rows: Ints, one: Ints, other: Ints) -> None:
        """A fire draws on another place as well or instead, or on the nearest."""
        problem, luck = self._problem, self._rng.random((3, len(rows)))
        early, late = np.minimum(one, other), np.maximum(one, other)
        start = problem.fires + self._rng.integers(len(problem.starts), size=len(rows))
        place = np.where((luck[0] < 0.85) & problem.kind.moves_on, steps[rows, early, FIRE], start)
        gene = np.where(luck[1] < 0.5, FIRST, LAST)
        steps[rows, late, gene] = place
        steps[rows, late, FIRST + LAST - gene] = np.where(
            luck[2] < 0.2, place, steps[rows, late, FIRST + LAST - gene]
        )
        free = luck[2] > 0.7
        steps[rows[free], late[free], _SOURCES] = ANYWHERE
        if problem.movement is Movement.RELAY:
            steps[rows, late, WHOLE] = place < problem.fires

    def _reorder(self, steps: _Steps, rows: Ints, one: Ints, other: Ints) -> None:
        """A fire comes earlier or later, and takes the engines that are then nearest."""
        steps[rows, one, _SOURCES] = ANYWHERE
        _shift(steps, one, other, after=other > one)

    def _lean(self, steps: _Steps, rows: Ints, one: Ints, _other: Ints) -> None:
        steps[rows, one, LEAN] *= -1
