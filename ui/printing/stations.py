"""What is asked of each other station, in sentences to be read over the telephone."""

from functools import partial

from core.base.i18n import _
from core.base.units import DISTANCE
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.radio import turns_to
from core.dispatch.sheet_words import caveat_text, company_text, convoy_title, danger_texts
from core.dispatch.visits import Visit
from core.dispatch.wording import engines_text, full_time_text
from core.district.closures import closures_text
from core.inputs.numbering import MAIN_STATION, Place

from .flow import Flow
from .slips import distance_figure, position_line

__all__ = ["add_stations"]

_LARGE, _SMALL = 12, 9


def add_stations(flow: Flow, sheet: Sheet) -> None:
    """Add what is asked of each other station."""
    for place in sheet.stations:
        if place != MAIN_STATION:
            flow.skip(14 if flow.y > flow.area.top() else 0)
            flow.together(partial(_station, sheet=sheet, place=place))


def _station(flow: Flow, sheet: Sheet, place: Place) -> None:
    scenario, convoys = sheet.scenario, sheet.stations[place]
    title = _("Orders for {station}").format(station=scenario.place_name(place))
    flow.paragraph(title, 16, bold=True)
    flow.running_head = title
    about = scenario.incident_name, sheet.title, full_time_text(sheet.departure)
    flow.paragraph(" · ".join(filter(None, about)), 11)
    flow.rule(1.2)
    flow.skip(6)
    count = engines_text(sum(len(convoy[0].engines) for convoy in convoys))
    flow.paragraph(_("Please send {engines}.").format(engines=count), 15, bold=True)
    if closures := closures_text(scenario):
        flow.paragraph(closures, _LARGE, bold=True)
    for convoy in convoys:
        _convoy(flow, sheet, convoy)
    own = {e.call_sign for e in scenario.engines if scenario.station_place(e.station) == place}
    if staying := [sign for sign in sheet.reserve if sign in own]:
        flow.skip(8)
        flow.paragraph(_("Not needed: {names}.").format(names=", ".join(staying)), _LARGE)
    flow.skip(8)
    flow.paragraph(caveat_text(), 10, bold=True)
    flow.running_head = ""


def _convoy(flow: Flow, sheet: Sheet, convoy: tuple[Visit, ...]) -> None:
    first = convoy[0]
    flow.keep(90)
    flow.skip(8)
    flow.paragraph(convoy_title(first), _LARGE, bold=True)
    for visit in convoy:
        sentence = (
            _("Leave at {leave} for fire {fire}. Drive {distance}, arriving {arrival}.")
            if visit is first
            else _("About {leave}, go on to fire {fire}: {distance}, arriving {arrival}.")
        )
        company = company_text(sheet, visit)
        parts = [
            sentence.format(
                leave=sheet.clock(visit.leaves_h),
                fire=visit.call,
                distance=f"{distance_figure(visit)} {DISTANCE.shown.label}",
                arrival=sheet.clock(visit.arrival_h),
            ),
            f"({company})" if company else "",
            position_line(sheet.scenario, visit.place),
            *danger_texts(sheet, visit),
        ]
        flow.paragraph(" ".join(filter(None, parts)), _LARGE)
        if turns := turns_to(visit):
            flow.paragraph(turns, _SMALL)
    done = _("Their last fire should be out at {time}.").format(time=sheet.clock(convoy[-1].out_h))
    flow.paragraph(done, _LARGE)
