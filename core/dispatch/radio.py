"""The radio page's calls: all that a crew without a slip must be told."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..base.i18n import _
from ..base.units import DISTANCE, LENGTH
from ..checks.shut_in import has_no_way_back, place_words, shut_in, shut_in_engines
from ..district.closures import closure_text
from ..district.coordinates import position_text
from ..district.turn_words import all_steps, road_text, steps_in_a_line
from ..inputs.numbering import fire_place
from ..inputs.routing import Spot, Trace
from ..inputs.scenario import Engine, Scenario
from .changes import Change
from .dispatch_sheet import Sheet
from .exposure import stranded, too_few_until
from .fire_news import moved_since, out_since
from .forecast_words import flames_text
from .homeward import WayHome, changed_ways_out, ways_home
from .sheet_words import danger_texts
from .visits import Visit

__all__ = [
    "Call",
    "Way",
    "closures_text",
    "first_calls",
    "gets_a_slip",
    "radio_calls",
    "trapped_calls",
    "warning_calls",
    "way_home_lines",
]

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


def _calls_to_all(sheet: Sheet) -> list[Call]:
    """Tell all crews of roads that may be anybody's way out, and of fires to look for no more."""
    scenario = sheet.scenario
    news = [closures_text(scenario)]
    if names := _("; ").join(closure_text(scenario, closure) for closure in sheet.reopened):
        sentence = _("Reopened: {names}. Keep to your way, unless you are given another.")
        news.append(sentence.format(names=names))
    for row in moved_since(sheet.replaced, scenario):
        position = scenario.position(fire_place(row))
        assert position
        sentence = _("The position of fire {fire} was wrong. It is at {position} (WGS 84).")
        text = position_text(*position, scenario.position_form)
        news.append(sentence.format(fire=scenario.fire_call(row), position=text))
    if any(change.has_a_new_way for change in sheet.changes):  # perhaps for that reason
        out = (scenario.fire_call(row) for row in out_since(sheet.replaced, scenario))
        news.append(" ".join(_("Fire {name} is out.").format(name=name) for name in out))
    return [Call(_("All crews: {news}").format(news=text), urgent=True) for text in news if text]


def first_calls(sheet: Sheet) -> list[Call]:
    """List the calls that come before any order."""
    return [
        *trapped_calls(sheet),
        *_stranded_calls(sheet),
        *_dead_end_calls(sheet),
        *_calls_to_all(sheet),
    ]


def radio_calls(sheet: Sheet) -> list[Call]:
    """List a call for each change of orders, the urgent first. Crews told the same share one."""
    alike: dict[Call, list[Change]] = {}
    for change in sheet.changes:
        alike.setdefault(_call_to_anyone(sheet, change), []).append(change)
    calls = []
    for call, changes in alike.items():
        signs = {engine.call_sign for change in changes for engine in change.engines}
        called = (engine for engine in sheet.scenario.engines if engine.call_sign in signs)
        calls.append(call._replace(order=changes[0].words(sheet.clock, _signs(called))))
    return calls


def warning_calls(sheet: Sheet) -> list[Call]:
    """List the calls that change no order, but bear on a crew's safety."""
    ways_out = [_way_out_call(sheet.scenario, way) for way in changed_ways_out(sheet)]
    return [*_too_few_calls(sheet), *ways_out]


def way_home_lines(scenario: Scenario, rows: Iterable[int]) -> list[str]:
    """Word what these returning crews must be told. Nothing if every road is open."""
    lines = []
    for way in ways_home(scenario, rows):
        order = _("{engines}: return to your station by this way.")
        steps = (f"{step.distance}  {step.text}" for step in all_steps(way.trace, None))
        start = _("From where they should be, {position}:").format(
            position=position_text(*way.trace.start, scenario.position_form)
        )
        lines.append("\n".join([order.format(engines=_signs(way.engines)), start, *steps]))
    return [closures_text(scenario), *lines] if lines else []


def _signs(engines: Iterable[Engine]) -> str:
    return ", ".join(engine.call_sign for engine in engines)


def _stranded_calls(sheet: Sheet) -> list[Call]:
    sentence = _(
        "{engines}: fire {fire} is not held, and your engine is out of service. "
        "Get to safe ground, and say where you are."
    )
    return [
        Call(
            sentence.format(engines=_signs(engines), fire=sheet.scenario.fire_call(row)),
            urgent=True,
        )
        for row, engines in stranded(sheet).items()
    ]


def _dead_end_calls(sheet: Sheet) -> list[Call]:
    """Warn the crews that can still get out, but are driving to a fire from which they cannot."""
    scenario, roads = sheet.scenario, sheet.assessment.roads
    rows = (row for group in shut_in_engines(scenario, roads) for row in group)
    trapped = {scenario.engines[row].call_sign for row in rows}
    sentence = _(
        "{engines}: no open road leads back from fire {fire}. "
        "Do not drive in until you know how you will get out."
    )
    bound_there: dict[str, list[Engine]] = {}
    for visit, *_later in sheet.convoys:
        is_trapped = visit.engines[0].call_sign in trapped
        if has_no_way_back(scenario, roads, visit.place) and not is_trapped:
            bound_there.setdefault(visit.call, []).extend(visit.engines)
    return [
        Call(sentence.format(engines=_signs(engines), fire=fire), urgent=True)
        for fire, engines in bound_there.items()
    ]


def _too_few_calls(sheet: Sheet) -> list[Call]:
    calls = []
    for convoy in sheet.convoys:
        if not sheet.has_news(convoy) and any(too_few_until(sheet, visit) for visit in convoy):
            order = _("{engines}: your orders stand.").format(engines=convoy[0].call_signs)
            calls.append(Call(order, urgent=False, dangers=_dangers(sheet, convoy)))
    return calls


def _way_out_call(scenario: Scenario, way: WayHome) -> Call:
    assert not isinstance(way.start, Spot)
    order = _("{engines}: your way out from {place} has changed. Note it for when you leave.")
    order = order.format(engines=_signs(way.engines), place=place_words(scenario, way.start))
    goal = _("To {place}, {distance}:").format(
        place=scenario.place_name(way.home), distance=DISTANCE.text(way.trace.pace[-1][0], 1)
    )
    return Call(order, urgent=False, ways=(Way(goal, steps_in_a_line(way.trace, None)),))


def _call_to_anyone(sheet: Sheet, change: Change) -> Call:
    route = change.route
    has_a_slip = bool(route) and gets_a_slip(sheet, route)
    ways = [
        _way(sheet, visit, "" if has_a_slip else _turns_to(visit)) for visit in _new_legs(change)
    ]
    if change.retreat and change.retreat.trace:
        ways.append(Way("", _turns(change.retreat.trace, None, from_the_road=True)))
    return Call(change.words(sheet.clock, ""), change.urgent, tuple(ways), _dangers(sheet, route))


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
        texts += [*danger_texts(sheet, visit), flames_text(sheet, visit)]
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
        origin = place_words(scenario, visit.origin)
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
        metres[road_text(turn)] += round(1000 * (end - start))
    longest = dict(metres.most_common(_MOST_ROADS))
    return [road for road in metres if road in longest]
