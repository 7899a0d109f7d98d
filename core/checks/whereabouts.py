"""Where each engine is, what it has been told, and when it could reach each place from there."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..base.i18n import _
from ..district.geo import NO_WAY_H, Roads
from ..inputs.numbering import NO_FIRE, NOWHERE, FireRow, Place, row_at
from ..inputs.routing import Drive, Spot
from ..inputs.scenario import Scenario
from ..model.problem import Start
from .findings import Findings

__all__ = ["OffTheRoad", "drives_for", "is_quicker_back", "off_the_road", "reach_from", "start_of"]

_ROUNDING_H = 1e-9


class OffTheRoad(NamedTuple):
    """Crews whose engine stands at a place, although they count as on their way."""

    place: Place
    away_h: float
    """How far they are from that place, on the walk between it and the road."""


def start_of(
    found: Findings, row: int, home: Place, values: Mapping[str, float]
) -> tuple[Start, tuple[FireRow, ...]]:
    """Find an engine's start, and the rows of the fires that it has been told to fight."""
    scenario = found.scenario
    engine = scenario.engines[row]
    ready_h = values.get("ready_min", 0.0) / 60
    if not any((engine.at, engine.coming_from, engine.pinned, engine.orders, engine.spot)):
        return Start(home, ready_h), ()
    places = _named_places(found, row)
    at = places.get("at", home)
    behind = places.get("coming_from", NOWHERE)
    if behind != NOWHERE:
        _check_on_the_road(found, row, behind, at)
    route = _route(found, row, at)
    held_h = min(ready_h, values.get("held_min", 0.0) / 60) if engine.at or engine.spot else 0.0
    start = Start(
        at,
        ready_h,
        behind,
        working=_is_burning(scenario, at) and behind == NOWHERE and ready_h == held_h,
        assigned_fire=route[0] if route else NO_FIRE,
        pinned=_pinned_row(scenario, places.get("pinned")),
        held_h=held_h,
        driven_h=values["driven_min"] / 60 if "driven_min" in values else -1.0,
        spot=Spot.of(engine.spot),
    )
    return start, route


def _is_burning(scenario: Scenario, place: Place) -> bool:
    fire = scenario.fire_at(place)
    return fire is not None and not fire.over


def _named_places(found: Findings, row: int) -> dict[str, Place]:
    """Look up the places that an engine's cells name, by the cell's key, and report the rest."""
    scenario = found.scenario
    engine = scenario.engines[row]
    places = {}
    for key in ("at", "coming_from", "pinned"):
        text = getattr(engine, key)
        if not text:
            continue
        place = scenario.place_of(text)
        if place is None or (key == "pinned" and not scenario.is_fire(place)):
            reason = _("“{text}” is not the name or number of one fire or station")
            idle = engine.in_service is not True
            found.add("engines", row, key, reason.format(text=text), warn=idle)
        else:
            places[key] = place
    return places


def _check_on_the_road(found: Findings, row: int, behind: Place, ahead: Place) -> None:
    scenario = found.scenario
    engine = scenario.engines[row]
    fire_at_one_end = scenario.is_fire(behind) or scenario.is_fire(ahead)
    if engine.ready_min is None or not fire_at_one_end:
        reason = _("an engine on the road needs a fire at one end, and the minutes still to drive")
        found.add("engines", row, "coming_from", reason, warn=engine.in_service is not True)


def _route(found: Findings, row: int, at: Place) -> tuple[FireRow, ...]:
    """Read the rows of the fires that an engine's crew believes it is still to fight."""
    scenario = found.scenario
    engine = scenario.engines[row]
    route = engine.route
    readable = len(route) == len(engine.orders.split())
    if not readable or not all(stop in scenario.fire_rows for stop in route):
        found.add("engines", row, "call_sign", _("its orders name a fire that does not exist"))
        route = []
    # Without an issued plan, an engine is taken to have been sent where it is.
    if not route and not scenario.in_force and _is_burning(scenario, at):
        route = [row_at(at)]
    # Crews hear when a fire is reported out, but know nothing of the forecast.
    return tuple(stop for stop in dict.fromkeys(route) if scenario.fires[stop].out is not True)


def _pinned_row(scenario: Scenario, place: Place | None) -> FireRow:
    """Give the row of the fire that an engine is pinned to, or NO_FIRE if no attended fire is."""
    if place is None or not scenario.fires[row_at(place)].attended:
        return NO_FIRE
    return row_at(place)


def _driven_h(start: Start, hours: Floats) -> float:
    if start.driven_h >= 0:
        return start.driven_h
    left = start.ready_h - start.held_h
    return float(np.maximum(0.0, hours[start.behind, start.place] - left))


def off_the_road(start: Start, roads: Roads) -> OffTheRoad | None:
    """Find where crews are walking in or out, or have yet to leave, on a mapped way."""
    if start.behind == NOWHERE or start.spot:
        return None
    if not roads.are_all_mapped([start.behind], start.place):
        return None
    ends = (
        OffTheRoad(start.place, start.ready_h - start.held_h),
        OffTheRoad(start.behind, _driven_h(start, roads.hours)),
    )
    return next((end for end in ends if end.away_h <= roads.walk_h[end.place] + _ROUNDING_H), None)


def is_quicker_back(start: Start, roads: Roads, goal: Place) -> bool:
    """Tell whether engines on the road reach a place sooner by way of the one that they left."""
    if start.behind == NOWHERE or goal == start.place:
        return False
    if _driven_h(start, roads.hours) < _ROUNDING_H:
        return False
    hours = np.nan_to_num(roads.hours[[start.behind, start.place], goal], nan=np.inf)
    return bool(start.held_h + _driven_h(start, roads.hours) + hours[0] < start.ready_h + hours[1])


def drives_for(scenario: Scenario, start: Start, roads: Roads) -> dict[Place, Drive]:
    """Give the drives from an engine's spot on the road, to the places for which they count."""
    ends = [place for place in (start.place, start.behind) if place != NOWHERE]
    drives = scenario.drives_from(start.spot).items()
    return {goal: drive for goal, drive in drives if roads.are_all_mapped(ends, goal)}


def reach_from(scenario: Scenario, start: Start, roads: Roads, turnaround_h: float) -> Floats:
    """Work out when engines from a start can first be at each place. Infinite if unknown."""
    hours = roads.hours
    leaves_h = start.ready_h + turnaround_h if start.working else start.ready_h
    onward = leaves_h + hours[start.place]
    reach = onward.copy()
    if start.behind != NOWHERE:
        reach = np.fmin(reach, start.held_h + _driven_h(start, hours) + hours[start.behind])
    if walk := off_the_road(start, roads):
        is_mapped = roads.routed[walk.place] | roads.cut_off[walk.place]
        reach[is_mapped] = start.held_h + hours[walk.place, is_mapped] - walk.away_h
        reach[walk.place] = start.held_h + walk.away_h
    for goal, drive in drives_for(scenario, start, roads).items():
        if drive.minutes is None:  # so turning back leads nowhere
            reach[goal] = onward[goal]
        else:
            reach[goal] = start.held_h + drive.minutes / 60 + roads.walk_h[goal]
    reach[reach > NO_WAY_H / 2] = NO_WAY_H  # whatever was added to or taken from that
    reach[start.place] = start.ready_h
    return np.asarray(np.where(np.isnan(reach), np.inf, reach))
