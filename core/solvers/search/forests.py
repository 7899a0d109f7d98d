"""Regrouping plans in which teams join but never split, timed for a whole population at once.

Such a plan is a forest: every fire's whole team goes on to at most one other. With engines of one
rate at one station, it is several times cheaper to vary and to time than a plan of pools.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Bools, Floats, Ints
from ...inputs.scenario import Convoy
from ...model.cost import holding_rate
from ...model.plan import Plan
from ...model.problem import Problem

__all__ = ["MOST_TEAMS", "ForestTimer", "Forests"]

MOST_TEAMS = 2
"""So many teams may meet at a fire. The timing below is exact only for one or two."""
_NEVER = 1e30
"""The time given to a fire that is never out."""
_LATEST = 1e15
"""Times are cut off here, which keeps single precision from overflowing. It too means never."""
_LEAST_GAIN = 1e-9
"""In engines. It stands in for a gain on the fire that is lost in rounding."""


@dataclass(frozen=True)
class Forests:
    """Many plans, as [plan, fire] arrays. One more column, the last, stands for no fire."""

    onward: NDArray[np.int16]
    """The fire that each fire's team goes to next."""
    fresh: NDArray[np.int16]
    """The engines that go to each fire straight from the station."""

    def __len__(self) -> int:
        return len(self.onward)

    def __getitem__(self, rows: Ints | slice) -> "Forests":
        return Forests(self.onward[rows], self.fresh[rows])

    def __setitem__(self, rows: Ints, other: "Forests") -> None:
        self.onward[rows], self.fresh[rows] = other.onward, other.fresh

    @classmethod
    def blank(cls, problem: Problem, plans: int) -> "Forests":
        """Make plans that send no engine anywhere."""
        shape = plans, problem.fires + 1
        return cls(np.full(shape, problem.fires, np.int16), np.zeros(shape, np.int16))

    @classmethod
    def like(cls, problem: Problem, plans: list[Plan]) -> "Forests":
        """Encode these plans. Where a team splits, all of it follows one of its convoys."""
        forests = cls.blank(problem, len(plans))
        for onward, fresh, plan in zip(forests.onward, forests.fresh, plans, strict=True):
            for convoy in plan.convoys:
                fresh[convoy.route[0]] += len(convoy.engines)
                for fire, following in pairwise(convoy.route):
                    onward[fire] = following
        return forests

    def convoys(self, row: int) -> tuple[Convoy, ...]:
        """Build one plan: a convoy for each team that leaves the station."""
        onward, convoys, sent = self.onward[row].tolist(), [], 0
        nowhere = len(onward) - 1
        for fire, engines in enumerate(self.fresh[row].tolist()):
            if engines:
                route = [fire]
                while onward[route[-1]] != nowhere:
                    route.append(onward[route[-1]])
                convoys.append(Convoy(tuple(route), tuple(range(sent, sent + engines))))
                sent += engines
        return tuple(convoys)


class _Arrivals:
    """Running totals of the teams that reach each fire, as flattened [plan, fire] arrays."""

    def __init__(self, fresh: NDArray[np.int16], reach: Floats) -> None:
        is_fresh = fresh > 0
        self.engines = fresh.astype(np.float32).ravel()
        self.engine_hours = (fresh * reach).ravel()
        """The sum of all the engines' arrival times."""
        self.last = np.where(is_fresh, reach, np.float32(0)).ravel()
        self.first = np.where(is_fresh, reach, np.float32(_NEVER)).ravel()

    def add(self, cells: Ints, engines: Floats, time: Floats) -> None:
        np.add.at(self.engines, cells, engines)
        np.add.at(self.engine_hours, cells, engines * time)
        np.minimum.at(self.first, cells, time)
        np.maximum.at(self.last, cells, time)


class ForestTimer:
    """Times forests in single precision, which is enough to compare them.

    This is the rule of ``timing`` with rates and edges measured in engines.
    """

    def __init__(self, problem: Problem, most_plans: int) -> None:
        assert problem.legs is not None
        self._problem, width = problem, problem.fires + 1

        def padded(values: Floats) -> Floats:
            return np.pad(values, (0, 1)).astype(np.float32)

        self._legs = padded(problem.legs).ravel()
        self._reach, self._priority = padded(problem.reach[0]), padded(problem.priority)
        self._lower = np.pad(problem.lower, (0, 1)).astype(np.int16)
        engines_to_hold = holding_rate(problem.spread) / problem.best_rate
        self._holding = np.tile(padded(engines_to_hold), most_plans)
        self._burning = np.tile(padded(problem.burning), most_plans)
        self._first_cells = width * np.arange(most_plans)[:, None]
        self._first_legs = width * np.arange(width, dtype=np.int16)

    def mend(self, forests: Forests) -> Bools:
        """Give enough engines to each fire that no team comes to, and mark the plans worth timing.

        Those keep to the fleet, and to the limit on teams that meet.
        """
        teams = self._teams_from_fires(self._targets(forests)).reshape(forests.onward.shape)
        np.maximum(forests.fresh, np.where(teams == 0, self._lower, 0), out=forests.fresh)
        forests.fresh[:, -1] = 0
        teams += np.sign(forests.fresh)  # the engines from the station are one more team
        is_crowded = (teams[:, :-1] > MOST_TEAMS).any(axis=1)
        return np.asarray(~is_crowded & (forests.fresh.sum(axis=1) <= self._problem.engines))

    def out_times(self, forests: Forests) -> Floats:
        """Give when each fire is out, [plan, fire]. All fires whose teams are known go at once.

        A fire is never out if it has too few engines, if a team is too late, or after such a fire.
        """
        targets = self._targets(forests)
        drives = self._legs.take(forests.onward + self._first_legs).ravel()
        arrivals = _Arrivals(forests.fresh, self._reach)
        lower = np.tile(self._lower, len(forests))
        awaited = self._teams_from_fires(targets)
        out = np.full(len(targets), _NEVER, np.float32)
        cells = np.flatnonzero(awaited == 0)
        while len(cells):
            awaited[cells] = -1
            engines, last = arrivals.engines.take(cells), arrivals.last.take(cells)
            holding = self._holding.take(cells)
            edge = self._edge_at_last_arrival(cells, arrivals, engines, last, holding)
            is_sound = (edge >= 0) & (engines >= lower.take(cells))
            if not is_sound.all():
                cells, engines, last = cells[is_sound], engines[is_sound], last[is_sound]
                holding, edge = holding[is_sound], edge[is_sound]
            out[cells] = done = last + edge / np.maximum(engines - holding, _LEAST_GAIN)
            following = targets.take(cells)
            arrivals.add(following, engines, np.minimum(done + drives.take(cells), _LATEST))
            np.subtract.at(awaited, following, np.int8(1))
            cells = np.flatnonzero(awaited == 0)
        return out.reshape(forests.onward.shape)

    def hours(self, out: Floats) -> Floats:
        """Give each plan's burning hours, which are infinite if some fire is never out."""
        hours = np.einsum("pf,f->p", out, self._priority)
        return np.where(out[:, :-1].max(axis=1) < _LATEST / 2, hours, np.inf)

    def _edge_at_last_arrival(
        self, cells: Ints, arrivals: _Arrivals, engines: Floats, last: Floats, holding: Floats
    ) -> Floats:
        """Give the edge that is left to fight. It is negative if the last team is too late."""
        half_shape, first = self._problem.shape / 2, arrivals.first.take(cells)
        at_first = half_shape * holding * (self._burning.take(cells) + first)
        fought = engines * last - arrivals.engine_hours.take(cells)
        growth = holding * (last - first) - fought
        return at_first + growth + (half_shape - 1) * np.maximum(growth, 0)

    def _targets(self, forests: Forests) -> Ints:
        """Give the flat index of the cell that each cell's team goes on to."""
        return (forests.onward + self._first_cells[: len(forests)]).ravel()

    def _teams_from_fires(self, targets: Ints) -> NDArray[np.int8]:
        """Count the teams that go on to each cell. The last column awaits itself, for ever."""
        return np.bincount(targets, minlength=len(targets)).astype(np.int8)
