"""The way home while roads are closed: for crews that are called back, and as a way out."""

from collections.abc import Iterable
from typing import NamedTuple

from ..inputs.numbering import Place
from ..inputs.routing import Spot, Trace
from ..inputs.scenario import Engine, Scenario
from .changes import Change
from .dispatch_sheet import Sheet

__all__ = ["WayHome", "changed_ways_out", "ways_home"]

_ROUNDING_MIN = 0.01


class WayHome(NamedTuple):
    engines: list[Engine]
    start: Place | Spot
    home: Place
    trace: Trace


def ways_home(scenario: Scenario, rows: Iterable[int]) -> list[WayHome]:
    """Find the ways of these returning crews. None while every road is open."""
    engines = [scenario.engines[row] for row in rows if scenario.closed]
    starts = [
        (engine, Spot.of(engine.spot) or scenario.place_of(engine.coming_from))
        for engine in engines
        if engine.spot or engine.coming_from
    ]
    return _grouped(scenario, starts)


def changed_ways_out(sheet: Sheet) -> list[WayHome]:
    """Find the way home from each crew's fire, if it has got longer since the plan in force.

    Crews that are sent on another way can come back by that.
    """
    scenario, told = sheet.scenario, sheet.replaced
    if told is None or set(scenario.closed) <= set(told.closed):
        return []
    sent_on = {
        e.call_sign for change in sheet.changes if _drives_off(change) for e in change.engines
    }
    staying = (e for e in scenario.engines if e.at and e.call_sign not in sent_on)
    ways = _grouped(scenario, [(engine, scenario.place_of(engine.at)) for engine in staying])
    return [way for way in ways if _is_longer(way.trace, told, scenario)]


def _drives_off(change: Change) -> bool:
    has_a_drive = bool(change.route) and change.route[0].distance_km > 0
    return change.retreat is not None or (change.urgent and has_a_drive)


def _is_longer(way: Trace, told: Scenario, scenario: Scenario) -> bool:
    was, now = (
        s.routing and s.routing.minutes_between(way.start, way.end) for s in (told, scenario)
    )
    return bool(was and now and now > was + _ROUNDING_MIN)


def _grouped(
    scenario: Scenario, starts: Iterable[tuple[Engine, Place | Spot | None]]
) -> list[WayHome]:
    ways: dict[Trace, WayHome] = {}
    for engine, start in starts:
        home = scenario.station_place(engine.station)
        if start is None or home is None:
            continue
        if (trace := scenario.trace(start, home)) and trace.is_complete:
            ways.setdefault(trace, WayHome([], start, home, trace)).engines.append(engine)
    return list(ways.values())
