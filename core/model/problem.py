"""A validated dispatch problem: read-only arrays over the fires that are to be attended."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints, frozen
from ..district.geo import NO_WAY_H
from ..fire.chance import margins_for
from ..inputs.numbering import NO_FIRE, NOWHERE, FireIndex, FireRow, Place
from ..inputs.routing import Spot
from ..inputs.scenario import Convoy
from .cost import rate_to_beat
from .kind import Kind, Lineup, Movement
from .outlook import Outlook

__all__ = ["Problem", "Start", "fewest_engines"]


def fewest_engines(need: Floats, rates: Floats, usual: float) -> Ints:
    """Count the strongest engines that beat each rate, and past the fleet those of the usual."""
    if not len(rates) or rates[0] == rates[-1]:
        rates = np.array([usual])  # without a running sum's rounding
    reach = np.cumsum(rates)
    beyond = np.floor(np.clip((need - reach[-1]) / usual, 0, 1e15))
    return np.asarray(np.searchsorted(reach, need, side="right") + 1 + beyond, dtype=np.int64)


class Start(NamedTuple):
    """Where some engines are, as one of the scenario's places, and when they can leave."""

    place: Place
    ready_h: float
    behind: Place = NOWHERE
    """On the road, the place that they left. They are then ``ready_h`` away from ``place``."""
    working: bool = False
    assigned_fire: FireRow | Literal[-1] = NO_FIRE
    pinned: FireRow | Literal[-1] = NO_FIRE
    """The rows of the fires that they were sent to, and that they must go to, if any."""
    held_h: float = 0.0
    """The part of ``ready_h`` for which they cannot move at all."""
    driven_h: float = -1.0
    """How far they have come. Negative if that is the whole drive less the rest."""
    spot: Spot | None = None
    """Their point on the road, if it is known. They can then take any road from there."""

    @property
    def on_the_road(self) -> bool:
        return self.behind != NOWHERE or self.spot is not None


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """Times are in hours, spread speeds and rates in m/min.

    A fire's spread and edge are divided by its work factor, which is the same as multiplying the
    rate of every engine there.
    """

    names: tuple[str, ...]
    fire_rows: tuple[FireRow, ...]
    """Each fire's row in the scenario, which also has the fires that were set aside."""
    spread: Floats
    starts: tuple[Start, ...]
    reach: Floats
    """[start, fire]: when engines from there can first be at that fire."""
    burning: Floats
    edge_known: Bools
    """Where ``burning`` only stands for an edge that was reported or forecast."""
    priority: Floats
    at_least: Ints
    at_most: Ints
    rates: Floats
    """One for each engine in service, strongest first."""
    start_of: Ints
    engine_rows: tuple[int, ...]
    usual_rate: float
    """In which missing engines are counted. Where all engines have one rate, it is that."""
    margin: float = 0.0
    confidence: float = 0.0
    """The least chance of being held, for each fire whose chance is known."""
    sigma: Floats | None = None
    """The standard error of each spread's logarithm; NaN where it is unknown, None if all are."""
    shape: float = 1.0
    """A fire's edge, over the distance that its head has run."""
    orders: tuple[tuple[int, ...], ...] | None = None
    """Each engine's route in force, as indices. None until an engine is out."""
    movement: Movement = Movement.DIRECT
    legs: Floats | None = None
    """From one fire being out to arrival at another, with turnaround. None if any is unknown."""
    has_cut_off_places: bool = False
    """Whether some of its places have no known road between them."""
    outlook: Outlook | None = None
    """The spreads from hour to hour, if they change. ``spread`` is then that at departure."""
    may_be_outrun: bool = False
    """Whether a plan need only put the fires out, because none can hold them all day."""
    least_rates: Floats | None = None
    """Higher rates to beat than the spreads call for, where those stand in for an outlook."""

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                frozen(value)

    @property
    def fires(self) -> int:
        return len(self.spread)

    @property
    def engines(self) -> int:
        return len(self.rates)

    def row_of(self, fire: FireIndex) -> FireRow:
        """Give the scenario's row of one of its fires."""
        return self.fire_rows[fire]

    def index_of(self, row: FireRow) -> FireIndex:
        """Find the fire in a row of the scenario. It must be one that is attended."""
        return FireIndex(self.fire_rows.index(row))

    def route_rows(self, convoy: Convoy) -> tuple[FireRow, ...]:
        """Give the scenario's rows of the fires that a convoy takes, in its order."""
        return tuple(self.fire_rows[fire] for fire in convoy.route)

    @cached_property
    def best_rate(self) -> float:
        return float(self.rates[0]) if self.engines else self.usual_rate

    @cached_property
    def has_mixed_rates(self) -> bool:
        return bool(self.engines and self.rates[0] != self.rates[-1])

    @cached_property
    def kind(self) -> Kind:
        if self.orders is not None or any(start.pinned != NO_FIRE for start in self.starts):
            return Kind(self.movement, Lineup.ORDERS_OR_PINS)
        if len(self.starts) > 1:
            return Kind(self.movement, Lineup.SEVERAL_STARTS)
        return Kind(self.movement, Lineup.MIXED_RATES if self.has_mixed_rates else Lineup.ALIKE)

    def moving(self, movement: Movement) -> "Problem":
        """Pose the same problem for another kind of plan."""
        return self if movement is self.movement else replace(self, movement=movement)

    @cached_property
    def pinned(self) -> Bools:
        """[start, fire]: whether the engines from there must go to that fire first."""
        has_a_road: Bools = self.reach != NO_WAY_H
        return frozen(self._pinned_as_typed & has_a_road)

    @property
    def _pinned_as_typed(self) -> Bools:
        return np.asarray(np.equal([[start.pinned] for start in self.starts], self.fire_rows))

    @property
    def cut_off_from_pins(self) -> list[int]:
        """The engines that are planned as if free, since no open road leads to their fire."""
        waived = (self._pinned_as_typed != self.pinned).any(axis=1)
        return list(np.flatnonzero(waived[self.start_of]).tolist())

    @cached_property
    def pins(self) -> list[list[int]]:
        """Pairs of an engine and its fire."""
        if not self.kind.has_orders_or_pins:
            return []
        return list(np.argwhere(self.pinned[self.start_of]).tolist())

    @cached_property
    def under_orders(self) -> int:
        return sum(self.starts[start].assigned_fire != NO_FIRE for start in self.start_of.tolist())

    @cached_property
    def order_cost(self) -> Ints:
        """[start, fire]: what sending an engine there first adds to the count of new orders.

        The count starts at ``under_orders``, as if every engine were told to stand by. An idle
        engine that is sent adds one, and one that keeps its fire takes its own off again.
        """
        assigned = np.array([[start.assigned_fire] for start in self.starts])
        idle, keeps_its_fire = assigned == NO_FIRE, np.equal(assigned, self.fire_rows)
        return frozen(np.where(idle, 1, np.where(keeps_its_fire, -1, 0)))

    @cached_property
    def groups(self) -> tuple[tuple[int, ...], ...]:
        """The engines that share a rate and a start, and so are interchangeable."""
        groups: dict[object, list[int]] = {}
        for engine, key in enumerate(zip(self.rates.tolist(), self.start_of.tolist(), strict=True)):
            groups.setdefault(key, []).append(engine)
        return tuple(map(tuple, groups.values()))

    @cached_property
    def arrival(self) -> Floats:
        """The earliest that any engine can be at each fire."""
        return frozen(np.asarray(np.minimum(self.reach.min(axis=0), 1e6)))

    @cached_property
    def margins(self) -> Floats:
        """What the safety margin and the confidence ask at each fire, whichever is more."""
        sure = (
            np.zeros(self.fires) if self.sigma is None else margins_for(self.confidence, self.sigma)
        )
        return frozen(np.maximum(self.margin, sure))

    @cached_property
    def need(self) -> Floats:
        """The rate to beat at each fire. Under a forecast, for engines that go straight there."""
        if self.outlook:
            run = self.spread * self.burning
            return self.outlook.least_rates(
                self.shape, run, self.arrival, self.margins, outrun=self.may_be_outrun
            )
        need = rate_to_beat(self.spread, self.margins)
        return frozen(need if self.least_rates is None else np.maximum(need, self.least_rates))

    @cached_property
    def faced(self) -> Floats:
        """The fastest spread that the fewest engines meet at each fire."""
        if self.outlook is None and self.least_rates is None:
            return self.spread
        return frozen(self.need / rate_to_beat(np.ones(self.fires), self.margins))

    @cached_property
    def if_outrun(self) -> "Problem":
        """The problem to fall back on under a forecast, if no plan holds every fire all day."""
        return (
            replace(self, may_be_outrun=True) if self.outlook and not self.may_be_outrun else self
        )

    @cached_property
    def risk_limit(self) -> float | None:
        """Minus the logarithm of the confidence. None unless that binds along routes."""
        if self.sigma is None or not self.kind.moves_on:
            return None
        return (
            -math.log(self.confidence) if self.confidence > 0 and not self.may_be_outrun else None
        )

    @property
    def confidence_binds(self) -> bool:
        """Whether it can rule a plan out. Engines that go straight there always have 50%."""
        return self.risk_limit is not None or (self.confidence > 0.5 and self.sigma is not None)

    @cached_property
    def edge_rate(self) -> Floats:
        """How fast each fire's edge grows while nobody fights it."""
        return frozen(self.shape * self.spread)

    @cached_property
    def lower(self) -> Ints:
        """The fewest engines for each fire (the paper's L), the user's minimum included."""
        fewest = fewest_engines(self.need, self.rates, self.usual_rate)
        return frozen(np.maximum(fewest, self.at_least))

    @cached_property
    def work(self) -> Floats:
        """The numerator of each fire's term in the direct objective."""
        return frozen(self.priority * self.edge_rate * (self.burning + self.arrival))

    @cached_property
    def driving(self) -> float:
        """The hours to add to a direct plan's objective to make it burning hours."""
        return 0.0 if self.kind.starts_differ else float(self.priority @ self.arrival)
