"""The radio page's orders: all that a crew without a slip must be told."""

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from ..base.i18n import _
from ..base.units import DISTANCE, LENGTH
from ..district.coordinates import position_text
from ..district.turn_words import road_text, steps_in_a_line
from ..inputs.numbering import row_at
from ..inputs.place_words import place_words
from ..inputs.routing import Spot, Trace
from ..inputs.scenario import Fire, Scenario, number
from .call_signs import all_signs, in_roster_order
from .changes import Change
from .dispatch_sheet import Sheet
from .forecast_words import any_flames_text
from .homeward import WayHome, changed_ways_on
from .sheet_words import danger_texts
from .visits import Visit

__all__ = ["Call", "Way", "dangers_on", "gets_a_slip", "radio_calls", "turns_to"]

_MOST_ROADS = 3
_LONG_WALK_M = 50


class Way(NamedTuple):
    """Where a place is and by which roads, and then every turn if they are known."""

    place: str
    turns: str = ""


class Call(NamedTuple):
    order: str
    urgent: bool
    ways: tuple[Way, ...] = ()
    dangers: tuple[str, ...] = ()


def gets_a_slip(sheet: Sheet, convoy: tuple[Visit, ...]) -> bool:
    """Tell whether a slip is printed for a convoy. None can be handed to one in the field."""
    first = convoy[0].engines[0]
    is_printed = sheet.scenario.slips and sheet.pages != "radio"
    return is_printed and not (first.at or first.spot) and sheet.has_news(convoy)


def radio_calls(sheet: Sheet) -> list[Call]:
    """List a call for each change of orders, the urgent first. Crews told the same share one."""
    alike: dict[Call, list[Change]] = {}
    for change in sheet.changes:
        alike.setdefault(_call_to_anyone(sheet, change), []).append(change)
    calls = [_way_on_call(sheet, way) for way in changed_ways_on(sheet)]
    for call, changes in alike.items():
        signs = {engine.call_sign for change in changes for engine in change.engines}
        called = in_roster_order(sheet.scenario, signs)
        calls.append(call._replace(order=changes[0].words(sheet.clock, all_signs(called))))
    return calls


def _way_on_call(sheet: Sheet, way: WayHome) -> Call:
    """Give a new way to crews that have no fire, such as those who are returning."""
    order = _("{engines}: the way has changed. New route to {place}, arriving {time}.")
    if way.trace.turns and way.trace.turns[0].form == "back":
        order = _("{engines}: TURN BACK. New route to {place}, arriving {time}.")
    order = order.format(
        engines=all_signs(way.engines),
        place=place_words(sheet.scenario, way.goal),
        time=sheet.clock(number(way.engines[0].ready_min, 0) / 60),
    )
    return Call(order, urgent=True, ways=(Way("", _turns(way.trace, None, from_the_road=True)),))


def _call_to_anyone(sheet: Sheet, change: Change) -> Call:
    route = change.route
    has_a_slip = bool(route) and gets_a_slip(sheet, route)
    ways = [
        _way(sheet, visit, "" if has_a_slip else turns_to(visit)) for visit in _new_legs(change)
    ]
    if change.retreat and change.retreat.trace:
        ways.append(Way("", _turns(change.retreat.trace, None, from_the_road=True)))
    dangers = _of_the_fire_left(sheet.scenario, change) + dangers_on(sheet, route)
    return Call(change.words(sheet.clock, ""), change.urgent, tuple(ways), dangers)


def _of_the_fire_left(scenario: Scenario, change: Change) -> tuple[str, ...]:
    """Warn crews that stand at a fire which is set aside, or only expected to be out."""
    standing = (e for e in change.engines if e.at and not e.is_on_the_road)
    places = dict.fromkeys(scenario.place_of(engine.at) for engine in standing)
    rows = [row_at(place) for place in places if place and scenario.is_fire(place)]
    if not change.route:  # those at a fire that is set aside are warned before all orders
        rows = [row for row in rows if scenario.fires[row].over]
    texts = (_on_leaving(scenario.fires[row]).format(fire=scenario.fire_call(row)) for row in rows)
    return tuple(filter(None, texts))


def _on_leaving(fire: Fire) -> str:
    if fire.over:
        return "" if fire.out is True else _("If fire {fire} still burns, say so before you leave.")
    return "" if fire.attended else _("Nobody holds fire {fire} from now on. Get to safe ground.")


def _new_legs(change: Change) -> list[Visit]:
    """List the drives that the crews were not told of: to another fire, from one, or round."""
    if not change.route:
        return []
    first = change.route[0]
    legs = [first] if change.urgent or change.has_a_new_way else []
    for last, visit in pairwise(change.route):
        is_told = all((last.row, visit.row) in pairwise(e.route) for e in change.engines)
        if change.has_a_new_way or not is_told:
            legs.append(visit)
    return [visit for visit in legs if visit.distance_km]


def dangers_on(sheet: Sheet, route: Sequence[Visit]) -> tuple[str, ...]:
    """List what a convoy must know of the fires on its route."""
    texts = []
    for visit in route:
        texts += [*danger_texts(sheet, visit), any_flames_text(sheet, visit)]
    return tuple(filter(None, texts))


def turns_to(visit: Visit) -> str:
    """Give a drive's turns in one line. Empty if they are not known."""
    if not visit.trace:
        return ""
    spot = Spot.of(visit.engines[0].spot)
    if visit.is_under_way and not (spot and spot.position == visit.trace.start):
        return ""  # the line starts where they were, and not where they are
    return _turns(visit.trace, visit.walk_m, from_the_road=visit.is_under_way)


def _turns(way: Trace, walk_m: float | None, *, from_the_road: bool) -> str:
    if not way.is_complete:
        return ""
    listed = steps_in_a_line(way, walk_m)
    if not from_the_road:
        return listed
    return _("From where they should be, {position}: {steps}").format(
        position=position_text(*way.start), steps=listed
    )


def _way(sheet: Sheet, visit: Visit, turns: str) -> Way:
    """Say where a fire is. The main roads are left out if a few turns name them all."""
    scenario, parts = sheet.scenario, []
    if position := scenario.position(visit.place):
        parts.append(f"{position_text(*position, scenario.position_form)} (WGS 84)")
    distance = ("≈" if visit.estimated else "") + DISTANCE.text(visit.distance_km, 1)
    if visit.is_under_way:
        parts.append(_("{distance} from where you are").format(distance=distance))
    else:
        sentence = _("{distance} from {place}")
        origin = place_words(scenario, visit.origin)
        parts.append(sentence.format(distance=distance, place=origin))
    are_few = turns and visit.trace and len(visit.trace.turns) <= _MOST_ROADS
    if not are_few and (roads := _main_roads(visit.trace)):
        parts.append(_("by {roads}").format(roads=reduce(_then_by, roads)))
    if visit.walk_m >= _LONG_WALK_M and not turns:
        parts.append(_("the last {distance} on foot").format(distance=LENGTH.text(visit.walk_m, 0)))
    return Way(_("Fire {fire}: {where}.").format(fire=visit.call, where=_("; ").join(parts)), turns)


def _then_by(roads: str, road: str) -> str:
    return _("{roads}, then {road}").format(roads=roads, road=road)


def _main_roads(trace: Trace | None) -> list[str]:
    """Name the roads on which most of a route is driven, in the order of driving."""
    if trace is None or not trace.turns:
        return []
    end_km = trace.pace[-1][0] if trace.pace else trace.turns[-1].km + 1
    spans = pairwise([*(turn.km for turn in trace.turns), end_km])
    metres = Counter[str]()
    for turn, (start, end) in zip(trace.turns, spans, strict=True):
        metres[road_text(turn)] += round(1000 * (end - start))
    longest = dict(metres.most_common(_MOST_ROADS))
    return [road for road in metres if road in longest]
