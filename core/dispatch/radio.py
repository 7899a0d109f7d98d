"""The radio page's calls: all that a crew without a slip must be told."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from ..base.i18n import _
from ..base.units import DISTANCE, LENGTH
from ..district.coordinates import position_text
from ..inputs.columns import ROAD_CLASSES
from ..inputs.routing import Trace
from .changes import Change
from .dispatch_sheet import Sheet
from .forecast_words import flames_text, outrun_text
from .sheet_words import alone_text
from .visits import Visit

__all__ = ["Call", "gets_a_slip", "radio_calls", "warning_calls"]

_MOST_ROADS = 3
_LONG_WALK_M = 50


class Call(NamedTuple):
    order: str
    urgent: bool
    places: tuple[str, ...] = ()
    """Where each fire is that is new to them, and by which road."""
    dangers: tuple[str, ...] = ()
    directions: str = ""


def gets_a_slip(sheet: Sheet, convoy: tuple[Visit, ...]) -> bool:
    """Tell whether a slip is printed for a convoy. None can be handed to one in the field."""
    first = convoy[0].engines[0]
    is_printed = sheet.scenario.slips and sheet.pages != "radio"
    return is_printed and not (first.at or first.spot) and sheet.has_news(convoy)


def radio_calls(sheet: Sheet) -> list[Call]:
    """List a call for each change of orders, the urgent first."""
    return [_call(sheet, change) for change in sheet.changes]


def warning_calls(sheet: Sheet) -> list[Call]:
    """List a call for each convoy whose orders stand, but which is to be too few at a fire."""
    calls = []
    for convoy in sheet.convoys:
        alone = tuple(filter(None, (alone_text(sheet, visit) for visit in convoy)))
        if alone and not sheet.has_news(convoy):
            order = _("{engines}: your orders stand.").format(engines=convoy[0].call_signs)
            calls.append(Call(order, urgent=False, dangers=alone))
    return calls


def _call(sheet: Sheet, change: Change) -> Call:
    route = change.route
    new = [v for v in route if v.row not in change.known or (change.urgent and v.stop == 1)]
    dangers = (text for visit in route for text in _dangers(sheet, visit))
    has_a_slip = bool(route) and gets_a_slip(sheet, route)
    return Call(
        order=change.words(sheet.clock),
        urgent=change.urgent,
        places=tuple(_where(sheet, visit) for visit in new if visit.distance_km),
        dangers=tuple(filter(None, dangers)),
        directions="" if has_a_slip else change.directions,
    )


def _dangers(sheet: Sheet, visit: Visit) -> list[str]:
    outrun = outrun_text(sheet.assessment, sheet.plan, visit.fire)
    return [alone_text(sheet, visit), outrun, flames_text(sheet, visit)]


def _where(sheet: Sheet, visit: Visit) -> str:
    scenario, parts = sheet.scenario, []
    if position := scenario.position(visit.place):
        parts.append(f"{position_text(*position, scenario.position_form)} (WGS 84)")
    distance = ("≈" if visit.estimated else "") + DISTANCE.text(visit.distance_km, 1)
    first = visit.engines[0]
    if visit.stop == 1 and (first.coming_from or first.spot):
        parts.append(_("{distance} from where you are").format(distance=distance))
    else:
        sentence = _("{distance} from {place}")
        parts.append(sentence.format(distance=distance, place=visit.origin_name))
    if roads := _main_roads(visit.trace):
        parts.append(_("by {roads}").format(roads=_(", then ").join(roads)))
    if visit.walk_m >= _LONG_WALK_M:
        parts.append(_("the last {distance} on foot").format(distance=LENGTH.text(visit.walk_m, 0)))
    return _("Fire {fire}: {where}.").format(fire=visit.call, where=_("; ").join(parts))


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
