"""The radio page's calls: all that a crew without a slip must be told."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from ..base.i18n import _
from ..base.units import DISTANCE, LENGTH
from ..checks.shut_in import shut_in, shut_in_engines
from ..district.closures import closure_text
from ..district.coordinates import position_text
from ..district.turn_words import steps_in_a_line
from ..inputs.columns import ROAD_CLASSES
from ..inputs.numbering import FireRow, row_at
from ..inputs.routing import Spot, Trace
from ..inputs.scenario import Engine, Scenario
from .changes import Change
from .dispatch_sheet import Sheet
from .forecast_words import flames_text, outrun_text
from .sheet_words import alone_text
from .visits import Visit

__all__ = [
    "Call",
    "Way",
    "closures_text",
    "gets_a_slip",
    "newly_endangered",
    "radio_calls",
    "road_calls",
    "trapped_calls",
    "warning_calls",
]

_MOST_ROADS = 3
_LONG_WALK_M = 50
_FAR_OFF_H = 1000.0
_LONGER = timedelta(minutes=5)
"""A crew is warned again when it is to be too few for so much longer than it was told."""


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


def trapped_calls(sheet: Sheet) -> list[Call]:
    """List a call for each group of crews that has no road out."""
    scenario, roads, calls = sheet.scenario, sheet.assessment.roads, []
    for text, rows in zip(shut_in(scenario, roads), shut_in_engines(scenario, roads), strict=True):
        engine = scenario.engines[rows[0]]
        sentences = [_("Ask where they are, and whether they are safe.")]
        if spot := Spot.of(engine.spot):
            position = position_text(*spot.position, scenario.position_form)
            sentences.append(_("They should be near {position}.").format(position=position))
        if engine.in_service is not True:
            sentences.append(_("They get no orders until a road is reopened."))
        calls.append(Call(text, urgent=True, ways=(Way(" ".join(sentences)),)))
    return calls


def closures_text(scenario: Scenario) -> str:
    names = _("; ").join(closure_text(scenario, closure) for closure in scenario.closed)
    return names and _("Closed: {names}.").format(names=names)


def road_calls(sheet: Sheet) -> list[Call]:
    """Tell all crews of closed and reopened roads, which may be anybody's way out."""
    names = _("; ").join(closure_text(sheet.scenario, closure) for closure in sheet.reopened)
    news = closures_text(sheet.scenario), names and _("Reopened: {names}.").format(names=names)
    return [Call(_("All crews: {news}").format(news=text), urgent=True) for text in news if text]


def radio_calls(sheet: Sheet) -> list[Call]:
    """List a call for each change of orders, the urgent first."""
    return [_call(sheet, change) for change in sheet.changes]


def warning_calls(sheet: Sheet) -> list[Call]:
    """List a call for each convoy whose orders stand, but which is to be too few at a fire."""
    calls = []
    for convoy in sheet.convoys:
        if not sheet.has_news(convoy) and any(_too_few_until(sheet, visit) for visit in convoy):
            order = _("{engines}: your orders stand.").format(engines=convoy[0].call_signs)
            calls.append(Call(order, urgent=False, dangers=_dangers(sheet, convoy)))
    return calls


def newly_endangered(sheet: Sheet, in_force: Sheet | None) -> list[Engine]:
    """List the crews that are to be too few at a fire, and whom the plan in force did not tell."""
    told = _exposure(in_force) if in_force else {}
    signs = {
        sign
        for (sign, row), until in _exposure(sheet).items()
        if (sign, row) not in told or until > told[sign, row] + _LONGER
    }
    return [engine for engine in sheet.scenario.engines if engine.call_sign in signs]


def _exposure(sheet: Sheet) -> dict[tuple[str, FireRow], datetime]:
    """Find until when each engine, by its call sign, is too few at each fire."""
    return {
        (engine.call_sign, visit.row): sheet.departure + timedelta(hours=min(hours, _FAR_OFF_H))
        for visit in sheet.visits
        if (hours := _too_few_until(sheet, visit))
        for engine in visit.engines
    }


def _too_few_until(sheet: Sheet, visit: Visit) -> float:
    """Find the hour until which a fire gains on a convoy, or 0 if it never does."""
    spells = [*visit.shorthanded, *sheet.plan.spells_over(visit.fire)]
    return max((end for _start, end in spells), default=0.0)


def _call(sheet: Sheet, change: Change) -> Call:
    route = change.route
    has_a_slip = bool(route) and gets_a_slip(sheet, route)
    ways = [
        _way(sheet, visit, "" if has_a_slip else _turns_to(visit)) for visit in _new_legs(change)
    ]
    if change.retreat and change.retreat.trace:
        ways.append(Way("", _turns(change.retreat.trace, None, from_the_road=True)))
    return Call(change.words(sheet.clock), change.urgent, tuple(ways), _dangers(sheet, route))


def _new_legs(change: Change) -> list[Visit]:
    """List the drives that the crews were not told of: to a new fire, on from one, or round."""
    legs, is_from_a_new_fire = [], False
    for visit in change.route:
        is_redirected = change.urgent and visit.stop == 1
        is_new = visit.row not in change.known or (is_redirected and not change.rerouted)
        if visit.distance_km and (
            is_new or is_redirected or is_from_a_new_fire or change.has_a_new_way
        ):
            legs.append(visit)
        is_from_a_new_fire = is_new
    return legs


def _dangers(sheet: Sheet, route: Sequence[Visit]) -> tuple[str, ...]:
    texts = []
    for visit in route:
        outrun = outrun_text(sheet.assessment, sheet.plan, visit.fire)
        texts += [alone_text(sheet, visit), outrun, flames_text(sheet, visit)]
    return tuple(filter(None, texts))


def _turns_to(visit: Visit) -> str:
    first = visit.engines[0]
    if not visit.trace or (visit.stop == 1 and first.coming_from and not first.spot):
        return ""  # the line starts where they were, and not where they are
    return _turns(visit.trace, visit.walk_m, from_the_road=visit.stop == 1 and bool(first.spot))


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
    first = visit.engines[0]
    if visit.stop == 1 and (first.coming_from or first.spot):
        parts.append(_("{distance} from where you are").format(distance=distance))
    else:
        sentence = _("{distance} from {place}")
        origin = visit.origin_name
        if scenario.is_fire(visit.origin):
            origin = _("fire {name}").format(name=scenario.fire_call(row_at(visit.origin)))
        parts.append(sentence.format(distance=distance, place=origin))
    are_few = turns and visit.trace and len(visit.trace.turns) <= _MOST_ROADS
    if not are_few and (roads := _main_roads(visit.trace)):
        parts.append(_("by {roads}").format(roads=_(", then ").join(roads)))
    if visit.walk_m >= _LONG_WALK_M and not turns:
        parts.append(_("the last {distance} on foot").format(distance=LENGTH.text(visit.walk_m, 0)))
    return Way(_("Fire {fire}: {where}.").format(fire=visit.call, where=_("; ").join(parts)), turns)


def _main_roads(trace: Trace | None) -> list[str]:
    """Name the roads on which most of a route is driven, in the order of driving."""
    if trace is None or not trace.turns:
        return []
    end_km = trace.pace[-1][0] if trace.pace else trace.turns[-1].km + 1
    spans = pairwise([*(turn.km for turn in trace.turns), end_km])
    metres = Counter[str]()
    for turn, (start, end) in zip(trace.turns, spans, strict=True):
        metres[turn.name or _(ROAD_CLASSES[turn.kind])] += round(1000 * (end - start))
    longest = dict(metres.most_common(_MOST_ROADS))
    return [road for road in metres if road in longest]
