"""How fast fires will spread under a forecast, and what that does to their edges.

Times are hours from departure. Edges are in m/min times hours, as in ``timing``.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints, frozen
from .cost import edge_falls, rate_to_beat

__all__ = ["HORIZON_H", "STEP_H", "Followed", "Outlook"]

STEP_H = 1 / 12
HORIZON_H = 96.0
"""After so long, a fire is taken to run at its day's fastest for ever."""
_FOR_EVER_H = 1e12
_HALVINGS = 36
_PUT_OUT_WITHIN_H = 48.0
"""A fire that is outrun must be out so soon after its engines arrive, to count as put out."""


class Followed(NamedTuple):
    out: Floats
    """Infinite if it is not out by the end."""
    edge: Floats
    """At the end, where it is not out."""


@dataclass(frozen=True, eq=False)
class Outlook:
    """Each fire's spread in steps of ``STEP_H``. The first began ``elapsed_h`` before departure."""

    speeds: Floats
    """[fire, step]. The last step never ends."""
    elapsed_h: float

    @cached_property
    def bounds(self) -> Floats:
        """When each step begins, and when the last ends."""
        bounds = np.arange(self.speeds.shape[1] + 1) * STEP_H - self.elapsed_h
        bounds[0], bounds[-1] = 0.0, _FOR_EVER_H
        return frozen(bounds)

    def of(self, fires: Ints | list[int]) -> "Outlook":
        return replace(self, speeds=self.speeds[fires])

    def scaled(self, factors: Floats) -> "Outlook":
        return replace(self, speeds=self.speeds * factors[:, None])

    def step_at(self, times: Floats) -> Ints:
        steps = np.clip((times + self.elapsed_h) / STEP_H, 0, self.speeds.shape[1] - 1)
        return np.asarray(steps.astype(np.int64))

    def _hours_in(self, start: Floats, end: Floats) -> tuple[slice, Floats]:
        """Give the steps that any of these spans touches, and [span, step]: its hours in each."""
        first, last = self.step_at(np.array([start.min(), max(start.min(), end.max())])).tolist()
        bounds = self.bounds[first : last + 2]
        hours = np.minimum(bounds[1:], end[:, None]) - np.maximum(bounds[:-1], start[:, None])
        return slice(first, last + 1), np.maximum(hours, 0)

    def follow(
        self, fires: Ints, shape: float, edge: Floats, rate: Floats, start: Floats, end: Floats
    ) -> Followed:
        """Follow some edges, each from a time until another, against a steady rate."""
        steps, hours = self._hours_in(start, end)
        falling = edge_falls(self.speeds[fires, steps], shape, rate[:, None])
        edges = edge[:, None] - (falling * hours).cumsum(axis=1)
        is_out = (edges <= 0) & (falling > 0) & (hours > 0)
        rows, step = np.arange(len(fires)), is_out.argmax(axis=1)
        found = is_out[rows, step]
        began = np.maximum(self.bounds[steps][step], start)
        edge_then = np.where(step > 0, edges[rows, step - 1], edge)
        out = began + np.maximum(edge_then, 0) / np.where(found, falling[rows, step], 1.0)
        return Followed(np.where(found, out, np.inf), edges[:, -1])

    @cached_property
    def _runs(self) -> Floats:
        """[fire, step]: how far the head has run when each step begins."""
        runs = (self.speeds[:, :-1] * np.diff(self.bounds[:-1])).cumsum(axis=1)
        return frozen(np.pad(runs, ((0, 0), (1, 0))))

    def run_by(self, fires: Ints, times: Floats) -> Floats:
        """Give how far each head runs from departure until its time."""
        step = self.step_at(times)
        return np.asarray(
            self._runs[fires, step] + self.speeds[fires, step] * (times - self.bounds[step])
        )

    def mean(self, fires: Ints, start: Floats, end: Floats) -> Floats:
        start = np.minimum(start, 2 * HORIZON_H)
        end = np.clip(end, start + STEP_H / 100, _FOR_EVER_H)
        return np.asarray((self.run_by(fires, end) - self.run_by(fires, start)) / (end - start))

    @cached_property
    def _peaks(self) -> Floats:
        """[n, fire, step]: the fastest in the 2ⁿ steps from each on."""
        levels = [self.speeds]
        while 2 ** len(levels) <= self.speeds.shape[1]:
            half, longer = 2 ** (len(levels) - 1), levels[-1].copy()
            np.maximum(longer[:, :-half], levels[-1][:, half:], out=longer[:, :-half])
            levels.append(longer)
        return np.array(levels)

    def worst(self, fires: Ints, start: Floats, end: Floats) -> Floats:
        """Give each fire's fastest spread between its two times."""
        first = self.step_at(start)
        last = np.maximum(self.step_at(end - 1e-9), first)
        level = np.log2(last - first + 1).astype(np.int64)
        peaks = self._peaks
        return np.asarray(
            np.maximum(peaks[level, fires, first], peaks[level, fires, last + 1 - 2**level])
        )

    def peak(self, hours: float = 24.0) -> Floats:
        """Give each fire's fastest spread in so many hours from departure."""
        return np.asarray(
            self.speeds[:, : self.step_at(np.array([hours - 1e-9])).item() + 1].max(axis=1)
        )

    def spells_above(
        self, fire: int, speed: float, start: float, end: float
    ) -> list[tuple[float, float]]:
        """List from when until when a fire spreads at least so fast, between two times."""
        steps, hours = self._hours_in(np.array([start]), np.array([end]))
        is_above = (self.speeds[fire, steps] >= speed) & (hours[0] > 1e-9)
        changes = np.flatnonzero(np.diff(np.pad(is_above, 1))) + steps.start
        times = np.clip(np.append(self.bounds[:-1], np.inf)[changes], start, end).tolist()
        return list(zip(times[::2], times[1::2], strict=True))

    def least_rates(
        self, shape: float, burning: Floats, arrival: Floats, margins: Floats, *, outrun: bool
    ) -> Floats:
        """Find the rate to beat at each fire, for engines that all arrive at its time.

        They must hold it with its margin until it is out. With ``outrun``, they need only put it
        out. ``burning`` is the head's run so far.
        """
        fires, arrival = np.arange(len(self.speeds)), np.minimum(arrival, HORIZON_H)
        edge = shape * (burning + self.run_by(fires, arrival))
        end = arrival + (_PUT_OUT_WITHIN_H if outrun else HORIZON_H / 2)
        low, high = (
            np.zeros(len(fires)),
            rate_to_beat(self.worst(fires, arrival, end + np.inf), margins),
        )
        for _halving in range(_HALVINGS):
            rate = (low + high) / 2
            out = self.follow(fires, shape, edge, rate, arrival, end).out
            is_enough = out < np.inf
            if not outrun:
                is_enough &= rate > rate_to_beat(self.worst(fires, arrival, out), margins)
            low, high = np.where(is_enough, low, rate), np.where(is_enough, rate, high)
        return frozen(high)
