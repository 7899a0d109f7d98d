"""The district's routes as a day's record keeps them, so that replay needs no district."""

from collections.abc import Sequence

from ..inputs.routing import Closure, Position, Routing
from ..inputs.scenario import Scenario

__all__ = ["covers", "positions_of", "remembered", "routing_for"]


def positions_of(tables: Scenario) -> list[Position]:
    return list(dict.fromkeys(filter(None, map(tables.position, tables.places))))


def _positions(routing: Routing) -> set[Position]:
    return {site.position for site in routing.sites}


def _is_for(routing: Routing, source: str, closed: Sequence[Closure]) -> bool:
    return routing.source == source and set(routing.closed) == set(closed)


def covers(routing: Routing | None, source: str, tables: Scenario) -> bool:
    """Whether it has every place of these tables, under their closures."""
    if routing is None:
        return not source
    complete = _positions(routing).issuperset(positions_of(tables))
    return complete and _is_for(routing, source, tables.closed)


def remembered(
    routings: tuple[Routing, ...], new: Routing | None, *, from_the_road: bool = False
) -> tuple[Routing, ...]:
    """Add a routing, unless one of them has it all. Of the same roads, the lines are pooled.

    The ways from spots on the road change by the minute, and are kept only if asked for.
    """
    if new is None:
        return routings
    alike = [old for old in routings if _is_for(old, new.source, new.closed)]
    holder = next((old for old in alike if _positions(old) >= _positions(new)), None)
    outdone = [holder] if holder else [old for old in alike if _positions(old) < _positions(new)]
    if not from_the_road:
        between_places = (way for way in new.traces if way.start in _positions(new))
        new = new._replace(traces=tuple(between_places), drives=())
    traces = {(way.start, way.end): way for own in (new, *outdone) for way in own.traces}
    drives = tuple(dict.fromkeys(drive for own in (*outdone, new) for drive in own.drives))
    if holder and (len(traces), len(drives)) == (len(holder.traces), len(holder.drives)):
        return routings
    kept = (holder or new)._replace(traces=tuple(traces.values()), backdrop=(), drives=drives)
    return (*(old for old in routings if old not in outdone), kept)


def routing_for(routings: Sequence[Routing], source: str, tables: Scenario) -> Routing | None:
    """Take the routing that suits these tables best, and cut it down to their places."""
    if not source or not routings:
        return None
    wanted = positions_of(tables)

    def fit(routing: Routing) -> tuple[bool, int]:
        is_for_them = bool(routing.sites) and _is_for(routing, source, tables.closed)
        return is_for_them, len(_positions(routing) & {*wanted})

    best = max(reversed(routings), key=fit)
    index = {site.position: number for number, site in enumerate(best.sites)}
    kept = [index[position] for position in wanted if position in index]

    def cut(rows: Sequence[Sequence[float | None]]) -> tuple[tuple[float | None, ...], ...]:
        return tuple(tuple(rows[a][b] for b in kept) if rows[a] else () for a in kept)

    return best._replace(
        closed=tables.closed if _is_for(best, source, tables.closed) else best.closed,
        sites=tuple(best.sites[number] for number in kept),
        km=cut(best.km),
        minutes=cut(best.minutes),
    )
