"""Filling a scenario's routes and slopes from its district."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import Literal

import numpy as np

from ..base.arrays import Floats
from ..base.i18n import _
from ..inputs.columns import SETTING
from ..inputs.numbering import MAIN_STATION, Place, fire_place
from ..inputs.routing import ROAD_SPEEDS, Drive, Position, Routing, Site, Spot, Trace
from ..inputs.scenario import Engine, Scenario, number
from .district import Conditions, District, Progress
from .heights import slope_at
from .obstacles import USUAL_VEHICLE, Vehicle
from .passable import Passable
from .router import Origin, Route, Router
from .tracing import backdrop, decoded, notices_on, trace

__all__ = [
    "Leg",
    "compute_routes",
    "conditions_of",
    "drives_from",
    "legs_ahead",
    "legs_in_force",
    "source_of",
    "station_positions",
    "vehicle_of",
    "with_drives",
    "with_traces",
]

_MOST_PAIRED = 200
"""With more places than this, routes are found from the stations only."""
Leg = tuple[Place | Spot, Place]
_Ends = tuple[Position, Position]


def _setting(scenario: Scenario, key: str) -> float:
    """Read a setting. A bad one stops planning anyway, so the default stands in for it."""
    value = number(getattr(scenario, key), 0)
    return value if SETTING[key].low <= value <= SETTING[key].high else getattr(Scenario, key)


def vehicle_of(scenario: Scenario) -> Vehicle:
    figures = _setting(scenario, "vehicle_tonnes"), _setting(scenario, "vehicle_height_m")
    return Vehicle(*figures, scenario.winter_roads is True)


def conditions_of(scenario: Scenario) -> Conditions:
    return Conditions(
        kmh=tuple(_setting(scenario, key) for key in ROAD_SPEEDS),
        vehicle=vehicle_of(scenario),
        stations=tuple(station_positions(scenario)),
        closed=frozenset(point for closure in scenario.closed for point in closure.points),
    )


def source_of(scenario: Scenario, district: District) -> str:
    """Name the district, the speeds and any unusual vehicle that routes would be made with."""
    vehicle = vehicle_of(scenario)
    figures = *conditions_of(scenario).kmh, *(() if vehicle == USUAL_VEHICLE else vehicle)
    return " ".join([district.identity, *(f"{figure:g}" for figure in figures)])


def station_positions(scenario: Scenario) -> list[Position]:
    places = MAIN_STATION, *scenario.other_stations
    return list(filter(None, map(scenario.position, places)))


def _positions(scenario: Scenario) -> list[Position]:
    return list(dict.fromkeys(filter(None, map(scenario.position, scenario.places))))


def compute_routes(
    scenario: Scenario, district: District, progress: Progress | None = None
) -> Scenario:
    """Find the routes and slopes of a scenario's places. Gives the same object if it has them.

    With ``progress`` the caller has seen to the thread, and otherwise the district's runner does.
    """
    if _is_up_to_date(scenario, source_of(scenario, district)):
        return scenario
    if progress is None:
        return district.run(lambda watched: compute_routes(scenario, district, watched))
    progress(_("Finding routes"), None)
    positions, router = _positions(scenario), district.router(conditions_of(scenario))
    rows = _routes(scenario, router, positions, progress) if router else [[] for _each in positions]
    sites = [_site(district, router, position) for position in positions]
    if router:
        sites = _with_what_bars_them(scenario, router, sites)
    km, minutes = _rounded(rows, "km"), _rounded(rows, "minutes")
    source = source_of(scenario, district)
    routing = Routing(source, scenario.closed, tuple(sites), km, minutes, credit=district.credit)
    return replace(scenario, routing=routing)


def _is_up_to_date(scenario: Scenario, source: str) -> bool:
    routing, positions = scenario.routing, _positions(scenario)
    if not routing:
        return not positions
    same_roads = routing.source == source and routing.closed == scenario.closed
    return same_roads and [site.position for site in routing.sites] == positions


def _site(district: District, router: Router | None, position: Position) -> Site:
    anchor = router.roads.anchor(position) if router else None
    off_road_m = round(anchor.away_m, 1) if anchor else None
    return Site(position, off_road_m, *slope_at(district.heights, position))


def _with_what_bars_them(scenario: Scenario, router: Router, sites: list[Site]) -> list[Site]:
    """Name the obstacles that keep the first station from each place which it cannot reach."""
    kmh, vehicle, stations, closed = conditions_of(scenario)
    on_map = [site.position for site in sites if site.off_road_m is not None]
    barred = [end for end in on_map if stations and router.route(stations[0], end) is None]
    if not barred or vehicle is None or not router.roads.is_hindered:
        return sites
    unhindered = Router(Passable(router.network, None, stations), kmh, closed)
    unhindered.prepare(stations[:1], barred)
    named = []
    for site in sites:
        route = unhindered.route(stations[0], site.position) if site.position in barred else None
        notices = notices_on(router.network, route) if route else ()
        stopping = (notice for notice in notices if vehicle.is_stopped_by(notice.obstacle))
        named.append(site._replace(barred_by=tuple(stopping)))
    return named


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


def drives_from(router: Router, spots: list[Spot], ends: list[Position]) -> list[Drive]:
    """Find the drives from spots on the road. A spot that is on no road of ours gets none."""
    spots = [spot for spot in spots if router.is_on_a_road(spot)]
    router.prepare(spots, ends)
    routes = {(spot, end): router.route(spot, end) for spot in spots for end in ends}
    return [
        Drive(*pair, round(route.km, 3), round(route.minutes, 3))
        if route
        else Drive(*pair, None, None)
        for pair, route in routes.items()
    ]


def with_drives(scenario: Scenario, district: District) -> Scenario:
    """Keep the drives from where engines are on the road to every place, and no others."""
    routing = scenario.routing
    if not routing or routing.source != source_of(scenario, district) or not district.network:
        return scenario
    spots = list(dict.fromkeys(filter(None, (Spot.of(engine.spot) for engine in scenario.engines))))
    ends = [site.position for site in routing.sites if site.off_road_m is not None]
    if [drive[:2] for drive in routing.drives] == [(spot, end) for spot in spots for end in ends]:
        return scenario

    def find(progress: Progress) -> list[Drive]:
        progress(_("Finding routes"), None)
        router = district.router(conditions_of(scenario))
        return drives_from(router, spots, ends) if router else []

    drives = tuple(district.run(find)) if spots else ()
    return replace(scenario, routing=routing._replace(drives=drives))


def legs_ahead(scenario: Scenario, engine: Engine) -> list[tuple[Place, Place]]:
    """List the legs that an engine has still to drive, with the one that it is on."""
    here = scenario.place_of(engine.at) if engine.at else scenario.station_place(engine.station)
    behind = scenario.place_of(engine.coming_from) if engine.coming_from else None
    fires = [fire_place(row) for row in engine.route if row in scenario.fire_rows]
    stops = [place for place in (behind, here, *fires) if place is not None]
    return [(start, end) for start, end in pairwise(stops) if start != end]


def legs_in_force(scenario: Scenario) -> list[Leg]:
    """List the legs that engines have still to drive, from their spots where those are known."""
    legs: list[Leg] = []
    for engine in scenario.engines:
        ahead = legs_ahead(scenario, engine)
        spot, goal = Spot.of(engine.spot), scenario.place_of(engine.at or engine.station)
        if spot and goal is not None:
            legs.append((spot, goal))
            ahead = ahead[1:] if engine.coming_from else ahead
        legs += ahead
    return list(dict.fromkeys(legs))


def with_traces(scenario: Scenario, district: District, legs: Iterable[Leg]) -> Scenario:
    """Keep the traces of these legs, and no others. The routing must be up to date."""
    routing = scenario.routing
    if not routing or not district.network:
        return scenario
    wanted = _ends(scenario, routing, legs)
    known = {(way.start, way.end): way for way in routing.traces if way.is_complete}
    has_just_these = wanted.keys() == known.keys() and len(known) == len(routing.traces)
    if has_just_these and (routing.backdrop or not known):
        return scenario

    def draw(progress: Progress) -> Routing:
        progress(_("Finding routes"), None)
        router = district.router(conditions_of(scenario))
        assert router
        found = (known.get(ends) or trace(router, start, ends[1]) for ends, start in wanted.items())
        traces = tuple(filter(None, found))
        around = backdrop(router.network, _points_shown(routing, traces)) if traces else ()
        return routing._replace(traces=traces, backdrop=around)

    return replace(scenario, routing=district.run(draw))


def _ends(scenario: Scenario, routing: Routing, legs: Iterable[Leg]) -> dict[_Ends, Origin]:
    """Give the positions of the legs that may have a route, each with what it starts from."""
    sites = {site.position: number for number, site in enumerate(routing.sites)}
    drives = {drive[:2] for drive in routing.drives if drive.minutes is not None}
    found: dict[_Ends, Origin] = {}
    for start, place in legs:
        end = scenario.position(place)
        if isinstance(start, Spot):
            if end and (start, end) in drives:
                found[start.position, end] = start
            continue
        origin = scenario.position(start)
        if origin and end and origin != end:
            minutes = routing.minutes[sites[origin]]
            if minutes and minutes[sites[end]] is not None:
                found[origin, end] = origin
    return dict(sorted(found.items()))


def _points_shown(routing: Routing, traces: Iterable[Trace]) -> Floats:
    on_map = [site.position for site in routing.sites if site.off_road_m is not None]
    return np.vstack([np.reshape(on_map, (-1, 2)), *(decoded(way.line) for way in traces)])
