"""A page for each station that sends engines, in sentences to be read over the telephone."""

from core.base.i18n import _
from core.base.units import DISTANCE
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.sheet_words import caveat_text, company_text
from core.dispatch.visits import Visit
from core.dispatch.wording import engines_text, full_time_text

from .flow import Flow
from .slips import distance_figure, position_line

__all__ = ["add_stations"]

_LARGE = 13


def add_stations(flow: Flow, sheet: Sheet) -> None:
    """Add each station's orders, if a station other than ours takes part."""
    if all(place == 0 for place in sheet.stations):
        return
    scenario = sheet.scenario
    for place, convoys in sheet.stations.items():
        title = _("Orders for {station}").format(station=scenario.place_name(place))
        flow.running_head = ""
        flow.new_page()
        flow.running_head = title
        flow.paragraph(title, 20, bold=True)
        about = scenario.incident_name, sheet.title, full_time_text(sheet.departure)
        flow.paragraph(" · ".join(filter(None, about)), 11)
        flow.rule(1.2)
        flow.skip(6)
        count = engines_text(sum(len(convoy[0].engines) for convoy in convoys))
        flow.paragraph(_("Please send {engines}.").format(engines=count), 15, bold=True)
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
    sentence, count = _("Convoy {number}, {engines}: {names}"), engines_text(len(first.engines))
    flow.paragraph(
        sentence.format(number=first.convoy, engines=count, names=first.call_signs),
        _LARGE,
        bold=True,
    )
    for visit in convoy:
        sentence = (
            _("Leave at {leave} for fire {number}, {name}. Drive {distance}, arriving {arrival}.")
            if visit is first
            else _("About {leave}, go on to fire {number}, {name}: {distance}, arriving {arrival}.")
        )
        company = company_text(sheet, visit)
        parts = [
            sentence.format(
                leave=sheet.clock(visit.leaves_h),
                number=visit.row + 1,
                name=visit.name,
                distance=f"{distance_figure(visit)} {DISTANCE.shown.label}",
                arrival=sheet.clock(visit.arrival_h),
            ),
            f"({company})" if company else "",
            position_line(sheet.scenario, visit.row),
        ]
        flow.paragraph(" ".join(filter(None, parts)), _LARGE)
    done = _("Expected to be free at {time}.").format(time=sheet.clock(convoy[-1].out_h))
    flow.paragraph(done, _LARGE)
