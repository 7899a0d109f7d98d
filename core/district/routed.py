"""Filling a scenario's routes and slopes from its district."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import Literal

import numpy as np

from ..base.arrays import Floats
from ..base.errors import InputError
from ..base.i18n import _
from ..base.units import LENGTH
from ..inputs.columns import ROAD_CLASSES, SETTING
from ..inputs.routing import ROAD_SPEEDS, Closure, Position, Routing, Site, Trace
from ..inputs.scenario import Engine, Scenario, number
from .coordinates import position_text
from .district import District, Progress, quietly
from .geo import roads
from .heights import slope_at
from .router import Route, Router
from .tracing import backdrop, decoded, share_passing, trace

__all__ = [
    "closure_at",
    "closure_text",
    "compute_routes",
    "is_closed_ahead",
    "legs_in_force",
    "station_positions",
    "with_traces",
]

_MOST_PAIRED = 200
"""With more places than this, routes are found from the stations only."""
_Leg = tuple[int, int]
_Ends = tuple[Position, Position]


def _speeds(scenario: Scenario) -> tuple[float, ...]:
    """Read the roads' speeds. A bad one stops planning anyway, so the default stands in for it."""
    pairs = ((number(getattr(scenario, key), 0), key) for key in ROAD_SPEEDS)
    return tuple(
        kmh if SETTING[key].low <= kmh <= SETTING[key].high else getattr(Scenario, key)
        for kmh, key in pairs
    )


def _router(scenario: Scenario, district: District) -> Router | None:
    return district.router(_speeds(scenario), tuple(c.position for c in scenario.closed))


def station_positions(scenario: Scenario) -> list[Position]:
    places = 0, *scenario.places[len(scenario.fires) + 1 :]
    return list(filter(None, map(scenario.position, places)))


def closure_at(district: District, position: Position, reach_m: float) -> Closure:
    network = district.network
    found = network.near(position, reach_m) if network else []
    if network is None or not found:
        sentence = _("There is no road within {distance} of {position}.")
        names = {"distance": LENGTH.text(reach_m, 0), "position": position_text(*position)}
        raise InputError(sentence.format(**names))
    edge = found[0].edge
    north, east = found[0].position
    name = network.names[network.name[edge]] or _(ROAD_CLASSES[network.kind.item(edge)])
    return Closure((round(north, 6), round(east, 6)), name)


def closure_text(scenario: Scenario, closure: Closure) -> str:
    position = position_text(*closure.position, scenario.position_form)
    return _("{road} at {position}").format(road=closure.name, position=position)


def compute_routes(
    scenario: Scenario, district: District, progress: Progress = quietly
) -> Scenario:
    """Find the routes and slopes of a scenario's places. Gives the same object if it has them."""
    positions = list(dict.fromkeys(filter(None, map(scenario.position, scenario.places))))
    source = " ".join([district.identity, *(f"{kmh:g}" for kmh in _speeds(scenario))])
    if _is_up_to_date(scenario, source, positions):
        return scenario
    router = _router(scenario, district)
    sites = tuple(_site(district, router, position) for position in positions)
    rows = _routes(scenario, router, positions, progress) if router else [[] for _each in sites]
    km, minutes = _rounded(rows, "km"), _rounded(rows, "minutes")
    routing = Routing(source, scenario.closed, sites, km, minutes, credit=district.credit)
    after = replace(scenario, routing=routing)
    old = scenario.routing
    if old and old.closed != scenario.closed and not scenario.log:  # a day sees to its own
        engines = (_diverted(scenario, after, engine) for engine in scenario.engines)
        after = replace(after, engines=tuple(engines))
    return after


def _is_up_to_date(scenario: Scenario, source: str, positions: list[Position]) -> bool:
    routing = scenario.routing
    if not routing:
        return not positions
    same_roads = routing.source == source and routing.closed == scenario.closed
    return same_roads and [site.position for site in routing.sites] == positions


def _site(district: District, router: Router | None, position: Position) -> Site:
    anchor = router.anchor(position) if router else None
    off_road_m = round(anchor.away_m, 1) if anchor else None
    return Site(position, off_road_m, *slope_at(district.heights, position))


def _rounded(
    rows: list[list[Route | None]], figure: Literal["km", "minutes"]
) -> tuple[tuple[float | None, ...], ...]:
    """Tabulate one figure of the routes, with None where there is no route."""
    return tuple(
        tuple(round(getattr(route, figure), 3) if route else None for route in row) for row in rows
    )


def _routes(
    scenario: Scenario, router: Router, positions: list[Position], progress: Progress
) -> list[list[Route | None]]:
    starts = positions
    if len(positions) > _MOST_PAIRED:
        starts = station_positions(scenario)
    router.prepare(starts, positions, lambda share: progress(_("Finding routes"), share))
    return [[router.route(a, b) for b in positions] if a in starts else [] for a in positions]


def _legs_ahead(scenario: Scenario, engine: Engine) -> list[_Leg]:
    here = scenario.place_of(engine.at) if engine.at else scenario.station_place(engine.station)
    behind = scenario.place_of(engine.coming_from) if engine.coming_from else None
    fires = [row + 1 for row in engine.route if row in range(len(scenario.fires))]
    stops = [place for place in (behind, here, *fires) if place is not None]
    return [(start, end) for start, end in pairwise(stops) if start != end]


def legs_in_force(scenario: Scenario) -> set[_Leg]:
    return {leg for engine in scenario.engines for leg in _legs_ahead(scenario, engine)}


def is_closed_ahead(way: Trace, closures: Iterable[Closure], share_driven: float) -> bool:
    shares = (share_passing(decoded(way.line), closure.position) for closure in closures)
    return any(share is not None and share >= share_driven for share in shares)


def _diverted(before: Scenario, after: Scenario, engine: Engine) -> Engine:
    """Mark an engine whose way changes. With a closure ahead it goes back, and sets out anew."""
    legs = _legs_ahead(before, engine)
    if not legs:
        return engine
    old, new = roads(before).hours, roads(after).hours
    way = before.trace(*legs[0]) if engine.coming_from else None
    if way and old[legs[0]] > 0:
        leg = legs.pop(0)
        driven = max(0.0, 60 * old.item(leg) - number(engine.ready_min, 0))
        if is_closed_ahead(way, after.closed, driven / (60 * old.item(leg))):
            home = leg[0] == before.station_place(engine.station)
            at = "" if home else engine.coming_from
            return replace(engine, at=at, coming_from="", ready_min=driven or None, rerouted=True)
    changes = any(not np.isclose(old[leg], new[leg], equal_nan=True) for leg in legs)
    return replace(engine, rerouted=True) if changes else engine


def with_traces(scenario: Scenario, district: District, legs: Iterable[_Leg]) -> Scenario:
    """Keep the traces of these legs, and no others. The routing must be up to date."""
    routing = scenario.routing
    router = _router(scenario, district)
    if not routing or not router:
        return scenario
    known = {(way.start, way.end): way for way in routing.traces}
    traces = _traces(router, _ends(scenario, legs), known)
    if traces.keys() == known.keys() and (routing.backdrop or not traces):
        return scenario
    around = backdrop(router.network, _points_shown(routing, traces.values())) if traces else ()
    return replace(
        scenario, routing=routing._replace(traces=tuple(traces.values()), backdrop=around)
    )


def _ends(scenario: Scenario, legs: Iterable[_Leg]) -> list[_Ends]:
    """List the legs' positions, once each, where both are known and they differ."""
    pairs = ((scenario.position(start), scenario.position(end)) for start, end in sorted(legs))
    return list(dict.fromkeys((a, b) for a, b in pairs if a and b and a != b))


def _traces(router: Router, wanted: list[_Ends], known: dict[_Ends, Trace]) -> dict[_Ends, Trace]:
    traces = {}
    for start, end in wanted:
        if (start, end) in known:
            traces[start, end] = known[start, end]
        elif route := router.route(start, end):
            traces[start, end] = trace(router.network, start, end, route)
    return traces


def _points_shown(routing: Routing, traces: Iterable[Trace]) -> Floats:
    on_map = [site.position for site in routing.sites if site.off_road_m is not None]
    return np.vstack([np.reshape(on_map, (-1, 2)), *(decoded(way.line) for way in traces)])
