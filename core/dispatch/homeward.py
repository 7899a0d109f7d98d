"""The way home while roads are closed: for crews that are called back, and as a way out."""

from collections.abc import Iterable
from typing import NamedTuple

from ..base.i18n import _
from ..district.closures import closures_text
from ..district.coordinates import position_text
from ..district.geo import roads
from ..district.turn_words import all_steps
from ..inputs.numbering import Place
from ..inputs.routing import Spot, Trace
from ..inputs.scenario import Engine, Scenario
from .call_signs import all_signs
from .changes import Change
from .dispatch_sheet import Sheet

__all__ = ["WayHome", "changed_ways_on", "changed_ways_out", "needs_a_way_home", "way_home_lines"]


class WayHome(NamedTuple):
    engines: list[Engine]
    start: Place | Spot
    goal: Place
    """Their station or, for crews with no orders, the place at which they are to stand by."""
    trace: Trace


class _Leg(NamedTuple):
    engine: Engine
    start: Place | Spot | None
    goal: Place | None


def needs_a_way_home(engine: Engine) -> bool:
    """Tell whether a crew with no fire is driving by directions that are out of date."""
    is_driving = engine.in_service is True and engine.is_on_the_road
    return is_driving and engine.rerouted is True and not engine.route


def way_home_lines(scenario: Scenario, rows: Iterable[int]) -> list[str]:
    """Word the way for these returning crews, after the roads that are closed."""
    engines, lines = [scenario.engines[row] for row in rows], []
    if cut_off := [engine for engine in engines if _has_no_road_home(scenario, engine)]:
        sentence = _(
            "{engines}: DO NOT SET OUT. No open road leads to your station. "
            "Wait on safe ground until you are called."
        )
        again = _("Once a road is reopened, order them back again.")
        lines += [sentence.format(engines=all_signs(cut_off)), again]
    for way in _ways_on(scenario, (engine for engine in engines if engine not in cut_off)):
        order = _("{engines}: return to your station by this way.")
        steps = (f"{step.distance}  {step.text}" for step in all_steps(way.trace, None))
        start = _("From where they should be, {position}:").format(
            position=position_text(*way.trace.start, scenario.position_form)
        )
        lines.append("\n".join([order.format(engines=all_signs(way.engines)), start, *steps]))
    return [*filter(None, [closures_text(scenario)]), *lines] if lines else []


def _has_no_road_home(scenario: Scenario, engine: Engine) -> bool:
    """Judge by where its present drive ends, which is its station if there is any way there."""
    place, home = scenario.place_of(engine.at), scenario.station_place(engine.station)
    if not engine.at or place is None or home is None:
        return False
    return bool(roads(scenario).cut_off[place, home])


def changed_ways_on(sheet: Sheet) -> list[WayHome]:
    """Find the new way of each crew that is on the road with no fire, and is given none."""
    engines = filter(needs_a_way_home, sheet.scenario.engines)
    return _ways_on(sheet.scenario, (e for e in engines if e.call_sign not in sheet.called))


def _ways_on(scenario: Scenario, engines: Iterable[Engine]) -> list[WayHome]:
    """Find the rest of each engine's drive."""
    legs = (
        _Leg(
            engine,
            Spot.of(engine.spot) or scenario.place_of(engine.coming_from),
            scenario.place_of(engine.at) if engine.at else scenario.station_place(engine.station),
        )
        for engine in engines
        if engine.is_on_the_road
    )
    return _grouped(scenario, legs)


def changed_ways_out(sheet: Sheet) -> list[WayHome]:
    """Find the way home from each crew's fire, if it has changed since the plan in force.

    A way that has got shorter is told too, so that the one which a crew knows is always the one
    that the next closure is held against. Crews that are sent on can come back as they go.
    """
    scenario, told = sheet.scenario, sheet.replaced
    if told is None or set(scenario.closed) == set(told.closed):
        return []
    sent_on = {
        e.call_sign for change in sheet.changes if _drives_off(change) for e in change.engines
    }
    staying = (
        e for e in scenario.engines if _is_or_will_be_there(e) and e.call_sign not in sent_on
    )
    legs = (_Leg(e, scenario.place_of(e.at), scenario.station_place(e.station)) for e in staying)
    return [way for way in _grouped(scenario, legs) if _has_changed(way.trace, told, scenario)]


def _drives_off(change: Change) -> bool:
    has_a_drive = bool(change.route) and change.route[0].distance_km > 0
    return change.retreat is not None or (change.urgent and has_a_drive)


def _is_or_will_be_there(engine: Engine) -> bool:
    is_stuck_on_the_road = engine.in_service is not True and engine.is_on_the_road
    return bool(engine.at) and not is_stuck_on_the_road


def _has_changed(way: Trace, told: Scenario, scenario: Scenario) -> bool:
    """The way in counts as well, since a crew is apt to leave as it came."""
    old, new = told.routing, scenario.routing
    if old is None or new is None or old.site(way.start) is None:
        return False
    return old.differs_on([(way.start, way.end), (way.end, way.start)], new)


def _grouped(scenario: Scenario, legs: Iterable[_Leg]) -> list[WayHome]:
    ways: dict[Trace, WayHome] = {}
    for engine, start, goal in legs:
        if start is None or goal is None:
            continue
        if (trace := scenario.trace(start, goal)) and trace.is_complete:
            ways.setdefault(trace, WayHome([], start, goal, trace)).engines.append(engine)
    return list(ways.values())
