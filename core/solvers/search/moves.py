"""The random moves that the pool search makes on an order of fires, in many plans at once."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Bools, Floats, Ints
from ...model.kind import Movement
from ...model.problem import Problem
from .genes import ANYWHERE, FIRE, FIRST, LAST, LEAN, SIZE, WHOLE

__all__ = ["SOURCES", "Batch", "Moves", "Steps", "any_allowed", "any_start"]

Steps: TypeAlias = NDArray[np.int16]
"""[plan, step, gene]"""
SOURCES = slice(FIRST, LAST + 1)
_NEARBY = 8
"""So many of a fire's nearest neighbours count as nearby."""
_NO_PLACE = -2


class Batch(NamedTuple):
    """The plans that one move changes in place, and the two steps of each that it is about."""

    steps: Steps
    rows: Ints
    """0, 1, 2 and so on, for indexing."""
    one: Ints
    other: Ints


def any_allowed(allowed: Bools, rng: np.random.Generator) -> Ints:
    """Pick a column in each row, among the allowed ones if there are some."""
    return np.asarray((allowed + rng.random(allowed.shape)).argmax(axis=1))


def any_start(steps: Steps, rng: np.random.Generator) -> Steps:
    """Pick a start that each plan draws on."""
    step = any_allowed(steps[..., FIRST] >= steps.shape[1], rng)
    return np.asarray(steps[np.arange(len(steps)), step, FIRST])


def _step_of(steps: Steps, fire: Steps | Ints) -> Ints:
    return np.asarray((steps[..., FIRE] == fire[:, None]).argmax(axis=1))


def _rename(steps: Steps, old: Steps, new: Steps) -> None:
    """Make every step that drew on the old place draw on the new one."""
    for gene in (FIRST, LAST):
        np.copyto(steps[..., gene], new[:, None], where=steps[..., gene] == old[:, None])


def _shift(steps: Steps, step: Ints, beside: Ints, *, after: Bools | bool) -> None:
    """Move a step of each plan to just before or after another."""
    ranks = np.tile(np.arange(steps.shape[1], dtype=float), (len(steps), 1))
    rows = np.arange(len(steps))
    ranks[rows, step] = beside + np.where(after, 0.5, -0.5)
    steps[:] = steps[rows[:, None], ranks.argsort(axis=1, kind="stable")]


def _swap_tails(batch: Batch) -> None:
    """Exchange two fires' engines, which then go on to what came after the other fire."""
    steps, rows, one, other = batch
    first, second = steps[rows, one, FIRE], steps[rows, other, FIRE]
    steps[rows, one, FIRE], steps[rows, other, FIRE] = second, first


def _swap_fires(batch: Batch) -> None:
    """Exchange two fires' places in the routes."""
    steps, rows, one, other = batch
    first, second = steps[rows, one, FIRE], steps[rows, other, FIRE]
    _swap_tails(batch)
    spare = np.full_like(first, _NO_PLACE)
    for old, new in ((first, spare), (second, first), (spare, second)):
        _rename(steps, old, new)


def _lift(batch: Batch) -> Ints:
    """Take the fire of step ``one`` out of its route, and give the step that it is left in."""
    steps, rows, one, _other = batch
    fire = steps[rows, one, FIRE]
    follows = (steps[..., FIRST] == fire[:, None]) & (steps[..., LAST] == fire[:, None])
    follows &= steps[..., WHOLE] > 0
    heir = np.where(follows.any(axis=1), follows.argmax(axis=1), one)
    _rename(steps, fire, steps[rows, one, FIRST])
    _swap_tails(Batch(steps, rows, one, heir))
    return heir


def _reorder(batch: Batch) -> None:
    """Fight a fire earlier or later, with the engines that are then nearest."""
    steps, rows, one, other = batch
    steps[rows, one, SOURCES] = ANYWHERE
    _shift(steps, one, other, after=other > one)


def _lean(batch: Batch) -> None:
    """Make a fire prefer weak engines instead of strong ones, or the reverse."""
    batch.steps[batch.rows, batch.one, LEAN] *= -1


class Moves:
    """The moves that suit a problem, and how often each is made."""

    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self._problem, self._rng = problem, rng
        kind = problem.kind
        weights: dict[Callable[[Batch], None], int] = {
            self._resize_teams: 14,
            _swap_fires: 14,
            self._relocate: 20 if kind.moves_on else 0,
            _swap_tails: 14,
            self._rewire: 8,
            self._branch: 8 if kind.regroups else 0,
            self._launch: 10 if kind.regroups and not kind.has_orders_or_pins else 0,
            self._join: 8 if kind.regroups else 0,
            _reorder: 8,
            _lean: 6 if problem.has_mixed_rates else 0,
        }
        self._moves = list(weights)
        self._shares = np.array([*weights.values()]) / sum(weights.values())
        drives = problem.legs if problem.legs is not None else np.zeros((problem.fires,) * 2)
        self._near = np.argsort(drives + np.diag([np.inf] * problem.fires), axis=1, kind="stable")

    def pick_steps(self, steps: Steps) -> Batch:
        """Pick a step of each plan, and another that is near it on the ground or in the order."""
        plans, fires = len(steps), self._problem.fires
        distance, direction, way = self._rng.random((3, plans))
        rows, one = np.arange(plans), self._rng.integers(fires, size=plans)
        hop = (1 + fires * distance**3).astype(np.int64) * np.where(direction < 0.5, 1, -1)
        on_the_ground = self._nearby_step(steps, steps[rows, one, FIRE], distance)
        return Batch(steps, rows, one, np.where(way < 0.8, on_the_ground, (one + hop) % fires))

    def make(self, batch: Batch) -> None:
        """Make one move in each plan. Neighbouring rows get the same, so shuffle them first."""
        steps, rows, one, other = batch
        counts, start = self._rng.multinomial(len(steps), self._shares).tolist(), 0
        for move, count in zip(self._moves, counts, strict=True):
            part = slice(start, start + count)
            if count:
                move(Batch(steps[part], rows[:count], one[part], other[part]))
            start += count

    def _nearby_step(self, steps: Steps, fire: Steps, luck: Floats) -> Ints:
        """Find the step of another fire, most often one of the very nearest."""
        rank = (min(max(1, steps.shape[1] - 1), _NEARBY) * luck**1.5).astype(np.int64)
        return _step_of(steps, self._near[fire, rank])

    def _resize_teams(self, batch: Batch) -> None:
        """Grow or shrink a team, most often one that splits a pool, perhaps at another's cost."""
        steps, rows, one, _other = batch
        which, amount, direction, payment = self._rng.random((4, len(rows)))
        splits = steps[..., WHOLE] == 0
        one = np.where(which < 0.85, any_allowed(splits, self._rng), one)
        change = 1 + (steps[rows, one, SIZE] / 2 * amount**4).astype(np.int16)
        change = np.where(direction < 0.5, change, -change)
        steps[rows, any_allowed(splits, self._rng), SIZE] -= np.where(payment < 0.5, change, 0)
        steps[rows, one, SIZE] += change
        outgrown = (steps[rows, one, WHOLE] > 0) & (change > 0)
        steps[rows[outgrown], one[outgrown], SOURCES] = ANYWHERE
        steps[rows, one, WHOLE] = 0

    def _relocate(self, batch: Batch) -> None:
        """Fight a fire with the engines of a host fire, just before or after that one."""
        steps, rows, one, other = batch
        fire, host = steps[rows, one, FIRE], steps[rows, other, FIRE]
        one = _lift(batch)
        other, after = _step_of(steps, host), self._rng.random(len(rows)) < 0.5
        leader, follower = np.where(after, host, fire), np.where(after, fire, host)
        _rename(steps, host, follower)
        steps[rows, other, FIRE] = leader
        steps[rows, one, FIRE], steps[rows, one, WHOLE] = follower, 1
        steps[rows, one, SOURCES] = leader[:, None]
        _shift(steps, one, other, after=True)

    def _send_on(self, batch: Batch, fire: Steps, wanted: Ints, joinable: Bools) -> None:
        """Send a fire's team on to the wanted step, or else to any other that it may join."""
        steps, rows = batch.steps, batch.rows
        step = np.where(joinable[rows, wanted], wanted, any_allowed(joinable, self._rng))
        steps[rows, step, LAST] = np.where(joinable[rows, step], fire, steps[rows, step, LAST])

    def _branch(self, batch: Batch) -> None:
        """Give a fire part of a host's engines, after it or beside it. They join a later fire."""
        steps, rows, one, other = batch
        fires = steps.shape[1]
        when, share = self._rng.random((2, len(rows)))
        after = when < 0.5
        fire, host = steps[rows, one, FIRE], steps[rows, other, FIRE]
        one = _lift(batch)
        other = _step_of(steps, host)
        source = np.where(after, host, steps[rows, other, FIRST])
        steps[rows, one, SIZE] = steps[rows, other, SIZE] * (0.25 + 0.4 * share)
        steps[rows, one, SOURCES], steps[rows, one, WHOLE] = source[:, None], 0
        steps[rows, other, SIZE] -= np.where(after, 0, steps[rows, one, SIZE])
        is_later = np.arange(fires) > other[:, None]
        has_one_source = steps[..., FIRST] == steps[..., LAST]
        joinable = is_later & has_one_source & (steps[..., FIRE] != fire[:, None])
        neighbour = self._near[fire, self._rng.integers(min(3, fires), size=len(rows))]
        self._send_on(batch, fire, _step_of(steps, neighbour), joinable)
        _shift(steps, one, other, after=after)

    def _launch(self, batch: Batch) -> None:
        """Give a fire a small team of its own at once, which then joins another."""
        steps, rows, one, other = batch
        fire, host = steps[rows, one, FIRE], steps[rows, other, FIRE]
        start = any_start(steps, self._rng)
        one = _lift(batch)
        size = self._problem.lower[fire] * (1 + self._rng.random(len(rows))) + 0.5
        steps[rows, one, SIZE] = np.minimum(size, self._problem.engines)
        steps[rows, one, SOURCES], steps[rows, one, WHOLE] = start[:, None], 0
        has_one_source = steps[..., FIRST] == steps[..., LAST]
        joinable = has_one_source & (steps[..., FIRST] < steps.shape[1])
        self._send_on(batch, fire, _step_of(steps, host), joinable)
        _shift(steps, one, np.zeros_like(one), after=False)

    def _join(self, batch: Batch) -> None:
        """Send a team that has nothing more to do to join a fire nearby."""
        steps, rows = batch.steps, batch.rows
        fires = steps.shape[1]
        drawn_on = np.zeros((len(rows), fires + 1), dtype=bool)  # the last is for all else
        for gene in (FIRST, LAST):
            drawn_on[rows[:, None], np.minimum(steps[..., gene], fires)] = True
        idle = any_allowed(~drawn_on[rows[:, None], steps[..., FIRE]], self._rng)
        fire = steps[rows, idle, FIRE]
        joined = self._nearby_step(steps, fire, self._rng.random(len(rows)))
        steps[rows, joined, LAST], steps[rows, joined, WHOLE] = fire, 1
        _shift(steps, np.minimum(joined, idle), idle, after=True)

    def _rewire(self, batch: Batch) -> None:
        """Make a fire draw on another place as well or instead, or on the nearest."""
        steps, rows, one, other = batch
        problem = self._problem
        where, which, how = self._rng.random((3, len(rows)))
        early, late = np.minimum(one, other), np.maximum(one, other)
        start = problem.fires + self._rng.integers(len(problem.starts), size=len(rows))
        place = np.where((where < 0.85) & problem.kind.moves_on, steps[rows, early, FIRE], start)
        steps[rows, late, np.where(which < 0.5, FIRST, LAST)] = place
        instead, nearest = how < 0.2, how > 0.7
        steps[rows[instead], late[instead], SOURCES] = place[instead, None]
        steps[rows[nearest], late[nearest], SOURCES] = ANYWHERE
        if problem.movement is Movement.RELAY:
            steps[rows, late, WHOLE] = place < problem.fires
