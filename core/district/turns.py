"""The turns of a route: every junction at which following the road would, or might, be wrong.

Drivers follow a road by its class, by its name, or by going straight. A junction needs no word
only if all three rule out every other way, and the route does not join a greater road there.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice, takewhile
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..inputs.routing import Spot, Structure, Turn, TurnForm
from .divided import name_of
from .network import Form, Network, Stretch, angle_between, bearing, points_at
from .turn_words import turn_way

__all__ = ["turns_of"]

_GLANCE_M = 30.0
"""The direction of a road is taken over so many metres from a junction."""
_FAR_GLANCE_M = 80.0
_PLAINLY_OFF = 35
"""A way that turns by so many degrees more than another is not straight on."""
_SHARPEST_TURN = 110
"""From a junction, a way that bends by more degrees leads back."""
_SAME_LINE = 2
_IN_SIGHT_M = 250.0
_STANDING = (3, 3, 3, 3, 3, 2, 2, 1, 1)
"""By class: main roads, lanes and streets, and service roads and tracks."""
_STRUCTURES: dict[int, Structure] = {Form.TUNNEL: "tunnel", Form.BRIDGE: "bridge"}


class _Way(NamedTuple):
    """One way on from a junction, as seen from the road that leads there."""

    degrees: int
    standing: int
    """No higher than that of the road so far."""
    keeps_the_name: bool

    def rules_out(self, other: "_Way") -> bool:
        if other.standing > self.standing or other.keeps_the_name > self.keeps_the_name:
            return False
        return (
            other.standing < self.standing or abs(other.degrees) >= abs(self.degrees) + _PLAINLY_OFF
        )


def turns_of(network: Network, stretches: Sequence[Stretch], spot: Spot | None) -> tuple[Turn, ...]:
    """List a route's turns, after how to set off. ``spot`` is for an engine on the road."""
    route = _Route(network, stretches)
    return route.start(spot), *route.turns()


class _Route:
    """Junction ``n`` is the one at which stretch ``n`` begins."""

    def __init__(self, network: Network, stretches: Sequence[Stretch]) -> None:
        self._network, self._stretches = network, stretches
        self._metres = [0.0, *accumulate(stretch.metres for stretch in stretches)]

    def start(self, spot: Spot | None) -> Turn:
        first = self._stretches[0]
        if spot is None:
            return self._turn(0, round(self._heading(first)) % 360, "start")
        # Within a glance, a hairpin bend can turn a road right round.
        heading = self._network.bearing_along(first.edge, first.start) + 180 * first.is_backward
        is_at_a_junction = not 0 < first.start < self._network.metres[first.edge]
        sharpest = _SHARPEST_TURN if is_at_a_junction else 90
        turns_round = abs(angle_between(spot.bearing, heading)) > sharpest
        return self._turn(0, round(heading) % 360, "back" if turns_round else "start")

    def turns(self) -> Iterator[Turn]:
        announced = -math.inf
        for index in range(1, len(self._stretches)):
            if not self._is_roundabout(index - 1):
                turn = self._roundabout(index) if self._is_roundabout(index) else self._fork(index)
            else:
                began_on_it = all(map(self._is_roundabout, range(index)))
                turn = self._fork(index) if began_on_it else None
            if turn:
                yield turn
                announced = self._metres[index] if turn.leads_to == "tunnel" else announced
            is_news = self._metres[index] - announced > 2 * _IN_SIGHT_M
            if is_news and self._enters_a_long_tunnel(index):
                yield self._turn(index, 0, "tunnel")

    def _enters_a_long_tunnel(self, index: int) -> bool:
        """Whether it does here. That is no turn, but tells a crew that it is on its way."""

        def is_tunnel(stretch: Stretch) -> bool:
            return bool(self._network.form[stretch.edge] == Form.TUNNEL)

        if is_tunnel(self._stretches[index - 1]):
            return False
        inside = takewhile(is_tunnel, islice(self._stretches, index, None))
        return sum(stretch.metres for stretch in inside) > _IN_SIGHT_M

    def _is_roundabout(self, index: int) -> bool:
        edge = self._stretches[index].edge
        return bool(self._network.form[edge] == Form.ROUNDABOUT and self._network.one_way[edge])

    def _heading(self, stretch: Stretch) -> float:
        """Give the direction in which a stretch leaves its start."""
        ahead = stretch.start + (-_GLANCE_M if stretch.is_backward else _GLANCE_M)
        return bearing(*points_at(self._network.line(stretch.edge), [stretch.start, ahead]))

    def _turn(self, index: int, degrees: int, form: TurnForm, onto: int | None = None) -> Turn:
        network, edge = self._network, self._stretches[index if onto is None else onto].edge
        north, east = self._position_at(index, 0).round(5).tolist()
        km = round(self._metres[index] / 1000, 2)
        return Turn(
            (north, east), km, degrees, name_of(network, edge), network.kind.item(edge), form
        )

    def _arc(self, index: int) -> int:
        stretch = self._stretches[index]
        return 2 * stretch.edge + 1 if stretch.is_backward else 2 * stretch.edge

    def _other_arcs(self, index: int) -> list[int]:
        """List the ways that the route does not take at a junction, of those that are built."""
        network, taken, back = self._network, self._arc(index), self._arc(index - 1) ^ 1
        arcs = (
            arc for arc in network.arcs_from(network.ends.item(taken)) if arc not in (taken, back)
        )
        return [
            arc for arc in arcs if self._is_built(arc) and not self._doubles(arc, (taken, back))
        ]

    def _is_built(self, arc: int) -> bool:
        obstacles = self._network.obstacles[self._network.on_edge[arc // 2]]
        return all(obstacle.kind != "unbuilt" for obstacle in obstacles)

    def _doubles(self, arc: int, others: Sequence[int]) -> bool:
        """Whether an arc is one of the others again, from a second file."""
        network = self._network
        return any(
            network.ends.item(arc ^ 1) == network.ends.item(other ^ 1)
            and abs(network.metres[arc // 2] - network.metres[other // 2]) < 1
            and abs(self._angle(self._heading(network.stretch(other)), arc)) <= _SAME_LINE
            for other in others
        )

    def _angle(self, heading: float, arc: int) -> int:
        return round(angle_between(heading, self._heading(self._network.stretch(arc))))

    def _ways(self, index: int, arcs: Sequence[int]) -> list[_Way]:
        network, before = self._network, self._arc(index - 1)
        heading = self._heading(network.stretch(before ^ 1)) + 180
        name, standing = network.road_name(before // 2), _STANDING[network.kind[before // 2]]
        return [
            _Way(
                self._angle(heading, arc),
                min(standing, _STANDING[network.kind[arc // 2]]),
                bool(name) and network.road_name(arc // 2) == name,
            )
            for arc in arcs
        ]

    def _choice(self, index: int) -> list[_Way]:
        """List a junction's ways with the route's first, or none if following the road will do."""
        other_arcs = self._other_arcs(index)
        ways = self._ways(index, [self._arc(index), *other_arcs]) if other_arcs else []
        is_plain = all(ways[0].rules_out(other) for other in ways[1:])
        return [] if is_plain and not self._joins_a_greater_road(index, other_arcs) else ways

    def _joins_a_greater_road(self, index: int, other_arcs: Sequence[int]) -> bool:
        """Whether it does here, and could turn the other way along that."""
        arcs = self._arc(index - 1), self._arc(index), *other_arcs
        before, taken, *others = (_STANDING[self._network.kind[arc // 2]] for arc in arcs)
        return taken > before and any(other > before for other in others)

    def _fork(self, index: int) -> Turn | None:
        if not (ways := self._choice(index)):
            return None
        taken, *others = ways
        turn = self._turn(index, taken.degrees, "")._replace(leads_to=self._structure(index))
        if all(self._is_told_from(taken, other) for other in others):
            return turn
        on_the_left = sum(other.degrees < taken.degrees for other in others)
        return turn._replace(exit=on_the_left + 1, exits=len(others) + 1)

    @staticmethod
    def _is_told_from(taken: _Way, other: _Way) -> bool:
        """Whether a word such as “left” cannot be taken for the other way."""
        is_apart = abs(taken.degrees - other.degrees) >= _PLAINLY_OFF
        return is_apart and turn_way(taken.degrees) != turn_way(other.degrees)

    def _structure(self, index: int) -> Structure:
        """Say whether the way taken leads to a tunnel or a bridge, in sight and before any turn."""
        for ahead in range(index, len(self._stretches)):
            is_in_sight = self._metres[ahead] - self._metres[index] <= _IN_SIGHT_M
            turns_again = ahead > index and (self._is_roundabout(ahead) or self._choice(ahead))
            if turns_again or not is_in_sight:
                break
            if found := _STRUCTURES.get(self._network.form.item(self._stretches[ahead].edge)):
                return found
        return ""

    def _roundabout(self, index: int) -> Turn:
        """Count the exits up to the one taken. A route that ends on the roundabout takes none."""
        count = len(self._stretches)
        after = index + len(list(takewhile(self._is_roundabout, range(index, count))))
        if after == count:
            return self._turn(index, 0, "roundabout")
        passed = sum(len(self._other_arcs(junction)) for junction in range(index + 1, after))
        turn = self._turn(index, self._degrees_round(index, after), "roundabout", onto=after)
        exit_taken = passed + self._exits_just_before(after) + 1
        return turn._replace(exit=exit_taken, leads_to=self._structure(after))

    def _exits_just_before(self, index: int) -> int:
        """Count the exits at the point of the one taken that bend farther from the roundabout."""
        arcs = self._other_arcs(index)
        ring = [arc for arc in arcs if self._network.form[arc // 2] == Form.ROUNDABOUT]
        if not ring:
            return 0
        exits = (arc for arc in arcs if arc not in ring)
        onward, taken, *others = self._ways(index, [ring[0], self._arc(index), *exits])
        bend = abs(taken.degrees - onward.degrees)
        return sum(abs(other.degrees - onward.degrees) > bend for other in others)

    def _degrees_round(self, index: int, after: int) -> int:
        """Give the turn that a whole roundabout makes, from the road in to the road out."""
        come, entry = self._position_at(index, -_FAR_GLANCE_M), self._position_at(index, 0)
        leaving, gone = self._position_at(after, 0), self._position_at(after, _FAR_GLANCE_M)
        return round(angle_between(bearing(come, entry), bearing(leaving, gone)))

    def _position_at(self, index: int, metres_on: float) -> Floats:
        metres = min(max(self._metres[index] + metres_on, 0.0), self._metres[-1])
        index = min(bisect_right(self._metres, metres), len(self._stretches)) - 1
        stretch, into = self._stretches[index], metres - self._metres[index]
        along = stretch.start - into if stretch.is_backward else stretch.start + into
        return np.asarray(points_at(self._network.line(stretch.edge), [along])[0])
