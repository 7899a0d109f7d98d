"""The lines and drives that replay needs to send an engine on from where it is on the road.

They come from the day's record or else from the district, and the record then keeps them. Where
neither has them, an engine can only drive on or turn back.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

from ..base.i18n import _
from ..district.district import District, Progress
from ..inputs.routing import Closure, Drive, Position, Routing, Spot, Trace
from .ground import Ground

__all__ = ["Atlas"]

_Roads: TypeAlias = tuple[str, frozenset[Closure]]
"""A routing's source and closures."""
_Way: TypeAlias = tuple[Position | Spot, Position]


def _roads_of(routing: Routing) -> _Roads:
    return routing.source, frozenset(routing.closed)


class Atlas:
    def __init__(self, routings: Sequence[Routing], district: District | None) -> None:
        self.district, self.known = district, tuple(routings)
        self.has_missed = False
        """Whether something was asked for that could not be had."""
        self._traces = {(_roads_of(r), (t.start, t.end)): t for r in routings for t in r.traces}
        self._drives = {(_roads_of(r), (d.spot, d.end)): d for r in routings for d in r.drives}
        self._found: dict[tuple[_Roads, _Way, type], Trace | Drive | None] = {}

    def carry_on_from(self, earlier: "Atlas") -> None:
        """Take over what was asked of another atlas, for steps of replay that are kept."""
        self.has_missed, self._found = earlier.has_missed, dict(earlier._found)

    def trace(
        self, ground: Ground, closed: Sequence[Closure], start: Position | Spot, end: Position
    ) -> Trace | None:
        """Give the line of a way as it was under these closures."""
        origin = start.position if isinstance(start, Spot) else start
        kept = self._traces.get(((ground.source, frozenset(closed)), (origin, end)))
        if kept and kept.is_complete:
            return kept
        found = self._find(ground, closed, (start, end), Trace)
        return found if isinstance(found, Trace) else kept

    def drive(self, ground: Ground, spot: Spot, end: Position) -> Drive | None:
        closed = ground.tables.closed
        kept = self._drives.get(((ground.source, frozenset(closed)), (spot, end)))
        found = kept or self._find(ground, closed, (spot, end), Drive)
        return found if isinstance(found, Drive) else None

    def routings(self) -> tuple[Routing, ...]:
        """Give the record's routings with all that the district has added. The same if nothing."""
        routings = list(self.known)
        for (roads, _way, _kind), found in self._found.items():
            alike = [number for number, own in enumerate(routings) if _roads_of(own) == roads]
            if found and alike:
                routings[alike[-1]] = _with(routings[alike[-1]], found)
            elif found:  # the roads were changed while an engine was on them
                source, closed = roads
                routings.append(_with(Routing(source, tuple(sorted(closed)), (), (), ()), found))
        return self.known if tuple(routings) == self.known else tuple(routings)

    def _find(
        self, ground: Ground, closed: Sequence[Closure], way: _Way, kind: type
    ) -> Trace | Drive | None:
        from ..district.routed import conditions_of, drives_from, source_of  # for a quick start
        from ..district.tracing import trace

        district, key = self.district, ((ground.source, frozenset(closed)), way, kind)
        if district is None or source_of(ground.tables, district) != ground.source:
            self.has_missed = True
            return None

        def search(progress: Progress) -> Trace | Drive | None:
            progress(_("Finding routes"), None)
            router = district.router(conditions_of(replace(ground.tables, closed=tuple(closed))))
            start, end = way
            if router and kind is Drive and isinstance(start, Spot):
                return next(iter(drives_from(router, [start], [end])), None)
            return trace(router, start, end) if router else None

        if key not in self._found:
            self._found[key] = district.run(search)
        return self._found[key]


def _with(routing: Routing, found: Trace | Drive) -> Routing:
    if isinstance(found, Drive):
        return routing._replace(drives=tuple(dict.fromkeys([*routing.drives, found])))
    if found in routing.traces:
        return routing
    others = (way for way in routing.traces if way[:2] != found[:2])
    return routing._replace(traces=(*others, found))
