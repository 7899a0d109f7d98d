"""The roads as one kind of vehicle finds them, and where places join them."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..base.arrays import Bools
from ..inputs.routing import Position, Spot
from .connectivity import components
from .network import Anchor, Network, angle_between
from .obstacles import Vehicle

__all__ = ["Passable", "stopping_sets"]

_FARTHEST_M = 100_000
_PAST_THE_EDGE_M = 5_000
"""Outside the roads' bounds, a place that is farther than this from them is off the map."""
_FARTHER_ON_FOOT_M = 300
"""A fire whose nearest road cannot be reached takes one that is no more than this farther."""
_FARTHER_THAN_UNBUILT_M = 1_000
_OFF_ITS_LINE_M = 20.0
_METRES_A_DEGREE = 0.3
"""In finding an engine's road, a degree off its bearing weighs as much as so many metres."""


def stopping_sets(network: Network, vehicle: Vehicle | None) -> Bools:
    """Say which of a network's sets of obstacles stop a vehicle. Nothing stops None."""
    if vehicle is None:
        return np.zeros(len(network.obstacles), dtype=bool)
    return np.array([any(map(vehicle.is_stopped_by, own)) for own in network.obstacles])


class Passable:
    """Closures are no part of it: if they moved a place, its being cut off would go unnoticed."""

    def __init__(
        self, network: Network, vehicle: Vehicle | None, stations: Sequence[Position]
    ) -> None:
        self.network, self.stations = network, stations
        stops = stopping_sets(network, vehicle)
        self.edges: Bools = ~stops[network.on_edge]
        dead_ends = stops[network.at_junction][network.ends]
        self.ends = network.ends.copy()
        """As the network's, but an edge that ends at a barrier has a junction to itself."""
        self.junctions = len(network.at_junction) + int(dead_ends.sum())
        self.ends[dead_ends] = np.arange(len(network.at_junction), self.junctions)
        self.is_hindered = bool(dead_ends.any() or not self.edges.all())
        self._anchors: dict[Position, Anchor | None] = {}

    def anchor(self, position: Position) -> Anchor | None:
        """Find where a place joins the roads. None off the map."""
        if position not in self._anchors:
            self._anchors[position] = self._joining(position)
        return self._anchors[position]

    def anchor_on_the_road(self, spot: Spot) -> Anchor | None:
        """Find the road that an engine is on."""
        network = self.network

        def misfit(anchor: Anchor) -> float:
            angle = abs(angle_between(network.bearing_at(anchor), spot.bearing))
            if not network.one_way[anchor.edge]:
                angle = min(angle, 180 - angle)
            return anchor.away_m + _METRES_A_DEGREE * angle

        nearby = network.near(spot.position, _OFF_ITS_LINE_M, network.connected & self.edges)
        return min(nearby, key=misfit, default=None)

    def _joining(self, position: Position) -> Anchor | None:
        network = self.network
        least, most = network.bounds
        inside = (least <= position).all() and (position <= most).all()
        nearest = network.nearest(position, _FARTHEST_M if inside else _PAST_THE_EDGE_M)
        if nearest is None or not self.is_hindered:
            return nearest
        # Crews can walk round an obstacle, but no engine can leave its station that way.
        usable = self._built if position in self.stations else self._reachable
        if usable[nearest.edge]:
            return nearest
        farther_m = _FARTHER_ON_FOOT_M if self._built[nearest.edge] else _FARTHER_THAN_UNBUILT_M
        reach_m = nearest.away_m + max(farther_m, nearest.away_m)
        return network.nearest(position, reach_m, usable) or nearest

    @cached_property
    def _built(self) -> Bools:
        network = self.network
        unbuilt = np.array([any(o.kind == "unbuilt" for o in own) for own in network.obstacles])
        return np.asarray(network.connected & ~unbuilt[network.on_edge])

    @cached_property
    def _reachable(self) -> Bools:
        """The edges that no obstacle parts from every station."""
        part = components(self.junctions, self.ends[self.edges])[self.ends[:, 0]]
        homes = [part[home.edge] for home in map(self.anchor, self.stations) if home]
        return np.asarray(self.network.connected & self.edges & np.isin(part, homes))
