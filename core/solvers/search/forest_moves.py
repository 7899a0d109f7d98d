"""The random moves that the forest search makes, in many plans at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Bools, Floats, Ints
from ...model.problem import Problem
from .forests import MOST_TEAMS, Forests

__all__ = ["ForestMoves"]

_NEARBY = 10
"""A move pairs a fire with one of so many that are nearest to it."""
_CANDIDATES = 4
"""A move that is choosy takes the best of so many neighbours."""
_ALSO_RESIZED = 0.3
"""The chance that the moved fire's team also gains or loses an engine."""
_STOPS_TRACED = 4
"""How far back that team is followed, to find where it leaves the station."""
_JOINS = 0.9
"""The chance that a team which could join another does."""
_STILL_SENT = 0.3
"""The chance that a lifted fire's own engines go to the next fire, if that has a team anyway."""
_ONLY_ONE_RESIZED = 0.3
"""The chance that a resize only adds an engine, and also the chance that it only takes one."""
_MOST_SPARE = 0.7
"""A new team is at most this share above the fewest engines that hold its fire."""
_FIRST_FIGHT = 1.5
"""A new team is guessed to be free after so many times its drive from the station."""


class _Batch(NamedTuple):
    """The plans that one move changes in place, and the fire of each that it is about."""

    onward: NDArray[np.int16]
    fresh: NDArray[np.int16]
    rows: Ints
    """0, 1, 2 and so on, for indexing."""
    fire: Ints
    out: Floats
    """[plan, fire]: when each fire is out before the move."""


def _redirect(batch: _Batch, old: Ints, new: Ints) -> None:
    """Send the teams that went on to the old fire to the new one."""
    np.copyto(batch.onward, new[:, None], where=batch.onward == old[:, None])


def _swap(values: NDArray[np.int16], rows: Ints, one: Ints, other: Ints) -> None:
    values[rows, one], values[rows, other] = values[rows, other], values[rows, one]


def _swap_teams(batch: _Batch, other: Ints) -> None:
    """Exchange all the teams that come to two fires."""
    came_to_fire = batch.onward == batch.fire[:, None]
    _redirect(batch, other, batch.fire)
    np.copyto(batch.onward, other[:, None], where=came_to_fire)
    _swap(batch.fresh, batch.rows, batch.fire, other)


class ForestMoves:
    """Changes forests at random, in place. They may then need ``ForestTimer.mend``."""

    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        assert problem.legs is not None
        self._rng, self._nowhere, self._legs = rng, problem.fires, problem.legs
        self._reach = problem.reach[0]
        self._lower = np.pad(problem.lower, (0, 1))
        others = np.argsort(problem.legs + np.diag([np.inf] * problem.fires), axis=1, kind="stable")
        self._near = others[:, : min(_NEARBY, problem.fires - 1)].astype(np.int16)
        weights: dict[Callable[[_Batch], None], int] = {
            self._resize: 10,
            self._swap_fires: 10,
            self._swap_fires_in_step: 6,
            self._put_after: 12,
            self._put_before: 10,
            self._launch: 8,
            self._send_elsewhere: 12,
            self._swap_futures: 10,
            self._swap_pasts: 6,
        }
        self._moves = list(weights)
        self._shares = np.array(list(weights.values())) / sum(weights.values())

    def vary(self, forests: Forests, out: Floats) -> None:
        """Make one move in each plan. Neighbouring rows get the same kind."""
        plans = len(forests)
        rows, fire = np.arange(plans), self._rng.integers(self._nowhere, size=plans, dtype=np.int16)
        counts, start = self._rng.multinomial(plans, self._shares).tolist(), 0
        for move, count in zip(self._moves, counts, strict=True):
            part = slice(start, start + count)
            onward, fresh = forests.onward[part], forests.fresh[part]
            move(_Batch(onward, fresh, rows[:count], fire[part], out[part]))
            start += count
        resized = np.flatnonzero(self._chance(rows, _ALSO_RESIZED))
        self._resize_upstream(forests, resized, fire[resized])

    def _chance(self, rows: Ints, chance: float) -> Bools:
        return self._rng.random(len(rows)) < chance

    def _neighbours(self, fire: Ints, count: int) -> Ints:
        """Draw [count, plan] fires near each plan's fire, most often the very nearest."""
        luck = self._rng.random((count, len(fire)))
        rank = (self._near.shape[1] * luck * np.sqrt(luck)).astype(np.int64)
        return np.asarray(self._near[fire, rank])

    def _neighbour(self, batch: _Batch) -> Ints:
        return np.asarray(self._neighbours(batch.fire, 1)[0])

    def _neighbour_in_step(self, batch: _Batch) -> Ints:
        """Pick a fire nearby that is out at about the same time."""
        drawn, out, rows = self._neighbours(batch.fire, _CANDIDATES), batch.out, batch.rows
        apart = np.abs(out[rows, drawn] - out[rows, batch.fire])
        return np.asarray(drawn[apart.argmin(axis=0), rows])

    def _neighbour_to_join(self, batch: _Batch, free: Floats) -> Ints:
        """Pick a fire nearby that has one team, and that a team free at this time reaches in time.

        Now and then it is no fire at all.
        """
        drawn, rows = self._neighbours(batch.fire, _CANDIDATES), batch.rows
        spare = batch.out[rows, drawn] - free - self._legs[batch.fire, drawn]
        teams = (batch.onward == drawn[..., None]).sum(axis=2, dtype=np.int8)
        teams[batch.fresh[rows, drawn] > 0] += 1
        suits = (spare > 0) & (teams < MOST_TEAMS)
        best = np.where(suits, spare, np.inf).argmin(axis=0)
        joins = suits[best, rows] & self._chance(rows, _JOINS)
        return np.where(joins, drawn[best, rows], self._nowhere)

    def _any_fresh_team(self, fresh: NDArray[np.int16]) -> Ints:
        """Pick a fire in each plan that gets engines from the station."""
        luck = self._rng.integers(1, 256, fresh.shape, dtype=np.uint8)
        return np.asarray(np.where(fresh > 0, luck, 0).argmax(axis=1))

    def _small_team(self, fire: Ints) -> NDArray[np.int16]:
        """Draw a size a little above the fewest engines that hold each fire."""
        size = self._lower[fire] * (1 + _MOST_SPARE * self._rng.random(len(fire))) + 0.5
        return np.asarray(size, dtype=np.int16)

    def _resize(self, batch: _Batch) -> None:
        """Add an engine to a team from the station, take one from another, or do both."""
        fresh, rows, luck = batch.fresh, batch.rows, self._rng.random(len(batch.rows))
        adding, taking = rows[luck < 1 - _ONLY_ONE_RESIZED], rows[luck > _ONLY_ONE_RESIZED]
        fresh[adding, self._any_fresh_team(fresh[adding])] += 1
        fresh[taking, self._any_fresh_team(fresh[taking])] -= 1

    def _resize_upstream(self, forests: Forests, plans: Ints, fire: Ints) -> None:
        """Add or remove an engine where the team of each moved fire leaves the station."""
        rows, columns = np.arange(len(plans)), np.arange(self._nowhere + 1, dtype=np.int16)
        previous = np.tile(columns, (len(plans), 1))
        previous[rows[:, None], forests.onward[plans]] = columns
        for _stop in range(_STOPS_TRACED):
            fire = previous[rows, fire]
        size = forests.fresh[plans, fire]
        change = np.where(self._chance(rows, 0.5), 1, -1)
        forests.fresh[plans, fire] = np.where(size > 0, size + change, 0)

    def _swap_fires(self, batch: _Batch) -> None:
        """Exchange two fires' places in the routes."""
        other = self._neighbour(batch)
        _swap(batch.onward, batch.rows, batch.fire, other)
        _swap_teams(batch, other)

    def _swap_fires_in_step(self, batch: _Batch) -> None:
        """Exchange the places of two fires that are out at about the same time."""
        other = self._neighbour_in_step(batch)
        _swap(batch.onward, batch.rows, batch.fire, other)
        _swap_teams(batch, other)

    def _swap_futures(self, batch: _Batch) -> None:
        """Exchange where two fires' teams go next."""
        _swap(batch.onward, batch.rows, batch.fire, self._neighbour_in_step(batch))

    def _swap_pasts(self, batch: _Batch) -> None:
        """Exchange where two fires' teams come from."""
        _swap_teams(batch, self._neighbour_in_step(batch))

    def _lift(self, batch: _Batch) -> None:
        """Take the fire out of its route. Its own engines mostly stay home if others go on."""
        onward, fresh, rows, fire, _out = batch
        following = onward[rows, fire]
        _redirect(batch, fire, following)
        onward[rows, fire] = self._nowhere
        has_a_team = (onward == following[:, None]).any(axis=1)
        go_on = ~has_a_team | self._chance(rows, _STILL_SENT)
        fresh[rows, following] += np.where(go_on, fresh[rows, fire], 0)
        fresh[rows, fire] = 0

    def _put_after(self, batch: _Batch) -> None:
        """Fight the fire with a neighbour's team, once that is done."""
        onward, _fresh, rows, fire, _out = batch
        host = self._neighbour(batch)
        self._lift(batch)
        onward[rows, fire], onward[rows, host] = onward[rows, host], fire

    def _put_before(self, batch: _Batch) -> None:
        """Fight the fire with a neighbour's teams, on their way there."""
        host = self._neighbour(batch)
        self._lift(batch)
        _swap_teams(batch, host)
        batch.onward[batch.rows, batch.fire] = host

    def _launch(self, batch: _Batch) -> None:
        """Give the fire a small team of its own at once, which then joins another."""
        onward, fresh, rows, fire, _out = batch
        self._lift(batch)
        onward[rows, fire] = self._neighbour_to_join(batch, _FIRST_FIGHT * self._reach[fire])
        fresh[rows, fire] = self._small_team(fire)

    def _send_elsewhere(self, batch: _Batch) -> None:
        """Send the fire's team to join another. A fire that this leaves bare gets a new team."""
        onward, fresh, rows, fire, out = batch
        left = onward[rows, fire]
        onward[rows, fire] = self._neighbour_to_join(batch, out[rows, fire])
        is_bare = ~(onward == left[:, None]).any(axis=1)
        fresh[rows, left] += np.where(is_bare, self._small_team(left), 0)
