"""Closing a road: where, what that changes, and whom it shuts in."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..base.errors import InputError
from ..base.i18n import _
from ..base.units import DURATION, LENGTH
from ..inputs.columns import ROAD_CLASSES
from ..inputs.numbering import Place
from ..inputs.place_words import place_words
from ..inputs.routing import Closure, Position, Spot, Trace
from ..inputs.scenario import Engine, Scenario, number
from .coordinates import position_text
from .district import District
from .divided import other_way
from .geo import NO_WAY_H, roads
from .network import Anchor, Form
from .routed import legs_ahead, with_drives
from .tracing import decoded, share_left_with, shares_passing, spot_along

__all__ = [
    "closure_at",
    "closure_text",
    "closures_text",
    "diverted",
    "is_closed_between",
    "routes_changed",
    "shares_closed",
]

_MOST_CHANGES = 5
_SAME_H = 1e-4


def closure_at(district: District, position: Position, reach_m: float) -> Closure:
    """Make a closure of the nearest road, with its other way if it is divided."""
    network = district.network
    found = network.near(position, reach_m) if network else []
    if network is None or not found:
        sentence = _("There is no road within {distance} of {position}.")
        names = {"distance": LENGTH.text(reach_m, 0), "position": position_text(*position)}
        raise InputError(sentence.format(**names))
    here = found[0]
    opposite = list(filter(None, [other_way(network, here)]))
    road_names = (network.road_name(way.edge) for way in (here, *opposite))
    name = next(filter(None, road_names), _(ROAD_CLASSES[network.kind.item(here.edge)]))
    if network.form[here.edge] == Form.TUNNEL:
        name = _("{road} (tunnel)").format(road=name)
    return Closure(_rounded(here), name, tuple(map(_rounded, opposite)))


def _rounded(anchor: Anchor) -> Position:
    return round(anchor.position[0], 6), round(anchor.position[1], 6)


def closure_text(scenario: Scenario, closure: Closure) -> str:
    position = position_text(*closure.position, scenario.position_form)
    sentence = (
        _("{road} at {position}, both ways") if closure.opposite else _("{road} at {position}")
    )
    return sentence.format(road=closure.name, position=position)


def closures_text(scenario: Scenario) -> str:
    names = _("; ").join(closure_text(scenario, closure) for closure in scenario.closed)
    return names and _("Closed: {names}.").format(names=names)


def routes_changed(before: Scenario, after: Scenario) -> str:
    """Say which drives a closure or reopening changes, or that it changes none."""
    old, new = roads(before).hours, roads(after).hours
    in_use = np.array([fire is None or not fire.over for fire in map(after.fire_at, after.places)])
    in_use[[end for engine in after.engines if (end := after.place_of(engine.at))]] = True
    changed = np.argwhere((np.abs(new - old) > _SAME_H) & in_use & in_use[:, None]).tolist()
    if not changed:
        return _("No route between the stations and the fires changes.")
    legs = [(Place(start), Place(end)) for start, end in changed]
    legs.sort(
        key=lambda leg: (after.is_fire(leg[0]), after.is_fire(leg[1]) == after.is_fire(leg[0]))
    )
    lines = [
        _("{start} to {end}: {new} (was {old})").format(
            start=place_words(after, start),
            end=place_words(after, end),
            old=_drive_text(old[start, end]),
            new=_drive_text(new[start, end]),
        )
        for start, end in legs[:_MOST_CHANGES]
    ]
    text = _("; ").join(lines)
    if rest := len(legs[_MOST_CHANGES:]):
        text = _("{names} and {count} more").format(names=text, count=rest)
    return _("Routes that change: {routes}.").format(routes=text)


def _drive_text(hours: float) -> str:
    return _("cut off") if hours >= NO_WAY_H else DURATION.text(60 * hours, 1)


def is_closed_between(way: Trace, closures: Iterable[Closure], low: float, high: float) -> bool:
    """Whether a closure lies on a trace, between these shares of its length."""
    return any(low <= share <= high for share in shares_closed(way, closures))


def shares_closed(way: Trace, closures: Iterable[Closure]) -> list[float]:
    """Find where closures lie on a trace, as shares of its length."""
    line = decoded(way.line)
    points = (point for closure in closures for point in closure.points)
    return [share for point in points for share in shares_passing(line, point)]


def diverted(before: Scenario, after: Scenario, district: District) -> Scenario:
    """Mark the engines whose way new closures change, in a scenario that has no fire day.

    One with a closure ahead drives on from where it is, by any road. If none leads there, it goes
    back.
    """
    old, new = roads(before), roads(after)
    engines = []
    for engine in after.engines:
        legs = legs_ahead(before, engine)
        if legs and engine.coming_from:
            engine = _on_the_road(before, after, district, engine, legs.pop(0))
        changes = any(abs(old.hours[leg] - new.hours[leg]) > _SAME_H for leg in legs)
        engines.append(replace(engine, rerouted=True) if changes else engine)
    return replace(after, engines=tuple(engines))


def _on_the_road(
    before: Scenario, after: Scenario, district: District, engine: Engine, leg: tuple[Place, Place]
) -> Engine:
    old, end = roads(before), after.position(leg[1])
    spot, walk_min = Spot.of(engine.spot), 60 * old.walk_h.item(leg[1])
    left = number(engine.ready_min, 0) - number(engine.held_min, 0)
    way = before.trace(spot or leg[0], leg[1])
    if not way or not way.is_complete:
        return engine
    if not is_closed_between(way, after.closed, 1 - share_left_with(way, left - walk_min), 1):
        return engine
    there = replace(engine, spot=str(spot or spot_along(way, left - walk_min)), rerouted=True)
    routing = with_drives(replace(after, engines=(there,)), district).routing
    drives = routing.drives if routing else ()
    minutes = next((drive.minutes for drive in drives if drive.end == end), None)
    if minutes is not None:
        return replace(there, ready_min=number(engine.held_min, 0) + minutes + walk_min)
    at = "" if leg[0] == before.station_place(engine.station) else engine.coming_from
    driven = max(0.0, 60 * old.hours.item(leg) - left)
    return replace(there, at=at, coming_from="", ready_min=driven or None, spot="")
