"""The crews' slips, in large type: one a fire, or one a convoy where engines move on or meet.

As many share a page as fit, with lines to cut along. One that needs more gets whole pages.
"""

from functools import partial
from math import isinf

from core.base.i18n import _
from core.base.units import DISTANCE, LINE_SPEED, WIND
from core.dispatch.alarms import stale_weather
from core.dispatch.call_signs import signs_of
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.dispatch_tables import wind_of
from core.dispatch.forecast_words import flames_text, work_text
from core.dispatch.radio import gets_a_slip
from core.dispatch.sheet_words import caveat_text, company_text, danger_texts, stamps
from core.dispatch.visits import Visit
from core.dispatch.wording import (
    chance_text,
    clock,
    engines_text,
    full_time_text,
    margin_text,
    source_text,
    wind_margin_text,
)
from core.district.closures import closures_text
from core.district.coordinates import position_text
from core.inputs.columns import FIRE, FLEET
from core.inputs.numbering import MAIN_STATION, Place
from core.inputs.scenario import Engine, Scenario, fuel_label

from .columns import fields
from .directions import add_directions
from .flow import Flow

__all__ = ["add_slips", "crew_text", "distance_figure", "position_line"]

_FOR_THE_CREW = ("spread_m_min", "fuel", "latitude", "longitude", "distance_km")
"""Warnings about these cells go on the fire's slip as well."""
_CUT = 12.0
"""The clear space on each side of the line to cut along."""


def distance_figure(visit: Visit) -> str:
    figure = f"{DISTANCE.shown.from_stored(visit.distance_km):.1f}"
    return f"≈{figure}" if visit.estimated else figure


def crew_text(engine: Engine, *, rate: bool = False) -> str:
    """Write a call sign, with what the roster says of its crew."""
    details = []
    if rate and engine.rate_m_min:
        details.append(f"{FLEET['rate_m_min'].text(engine.rate_m_min)} {LINE_SPEED.shown.label}")
    if engine.leader:
        details.append(engine.leader)
    if engine.crew:
        details.append(_("crew of {count}").format(count=FLEET["crew"].text(engine.crew)))
    if engine.contact:
        details.append(engine.contact)
    return engine.call_sign + (f" ({_(', ').join(details)})" if details else "")


def position_line(scenario: Scenario, place: Place) -> str:
    if not (position := scenario.position(place)):
        return ""
    text = f"{position_text(*position, scenario.position_form)} (WGS 84)"
    return _("Position: {position}").format(position=text)


def add_slips(flow: Flow, sheet: Sheet) -> None:
    """Add the slips. None is cut from the first page, which is signed and kept."""
    may_share = len(flow.pages) > 1
    for convoy in filter(partial(gets_a_slip, sheet), sheet.convoys):
        add = partial(_slip, sheet=sheet, convoy=convoy)
        height = flow.height_of(add)
        if may_share and height + 2 * _CUT <= flow.room:
            _cutting_line(flow)
        else:
            flow.new_page()
        add(flow)
        flow.running_head, may_share = "", True


def _cutting_line(flow: Flow) -> None:
    flow.skip(_CUT - 12)
    flow.text(flow.area.right(), _("cut here"), anchor=1)
    flow.skip(12)
    ends = (flow.area.left(), flow.y), (flow.area.right(), flow.y)
    flow.pages[-1].append(lambda canvas: canvas.line(*ends, width=0.8, dashed=True))
    flow.skip(_CUT)


def _slip(flow: Flow, sheet: Sheet, convoy: tuple[Visit, ...]) -> None:
    scenario = sheet.scenario
    first = convoy[0]
    about = _("Crew slip"), scenario.station_name, scenario.incident_name, scenario.incident_number
    flow.paragraph(" · ".join(filter(None, [*about, sheet.title])), 10)
    title = signs_of(first.engines) if sheet.by_convoy else first.label
    if not sheet.by_convoy:  # else its engines are its title
        flow.paragraph(title, 18, bold=True)
    for stamp in stamps(sheet):
        flow.alert(stamp)
    flow.running_head = _("Crew slip, continued: {title}").format(title=title)
    flow.rule(1.2)
    flow.skip(4)
    _engines(flow, first)
    if scenario.in_force:
        flow.paragraph(
            _("This replaces your orders under plan {id}.").format(id=scenario.in_force), 12
        )
    flow.paragraph(_setting_out(sheet, first), 12)
    for caution in filter(None, [closures_text(scenario), stale_weather(sheet)]):
        flow.paragraph(caution, 12, bold=True)
    for visit in convoy:
        _stop(flow, sheet, visit)
    if scenario.notes.strip():
        flow.paragraph(scenario.notes.strip(), 11)
    if scenario.prepared_by:
        flow.paragraph(_("Prepared by {name}").format(name=scenario.prepared_by), 10)
    flow.paragraph(caveat_text(), bold=True)


def _engines(flow: Flow, visit: Visit) -> None:
    crews = [crew_text(engine) for engine in visit.engines]
    plain = ", ".join(crews) == visit.call_signs
    names = visit.call_signs if plain else "; ".join(crews)
    engines = _("Engines ({count}): {names}").format(count=len(crews), names=names)
    flow.paragraph(engines, 14 if plain else 12, bold=True)


def _setting_out(sheet: Sheet, first: Visit) -> str:
    """Say from where and when a convoy sets out for its first fire."""
    scenario = sheet.scenario
    leaves = full_time_text(clock(sheet.departure, first.leaves_h) or sheet.departure)
    if scenario.stations or first.origin != MAIN_STATION:
        station = scenario.place_name(first.origin)
        return _("Leave {station} {time}").format(station=station, time=leaves)
    return _("Leave the station {time}").format(time=leaves)


def _time(sheet: Sheet, label: str, hours: float) -> tuple[str, str]:
    """Give a field's label and clock time. On another day the date joins the roomier label."""
    then = clock(sheet.departure, hours)
    if then is None or then.date() == sheet.departure.date():
        return label, sheet.clock(hours)
    return f"{label} {then:%Y-%m-%d}", f"{then:%H:%M}"


def _stop(flow: Flow, sheet: Sheet, visit: Visit) -> None:
    flow.keep(110)
    if sheet.by_convoy:
        stop = _("Stop {stop}: fire {fire}").format(stop=visit.stop, fire=visit.call)
        flow.skip(3)
        flow.paragraph(stop, 14, bold=True)
    times = [
        (_("Drive"), f"{distance_figure(visit)} {DISTANCE.shown.label}"),
        _time(sheet, _("Leave"), visit.leaves_h),
        _time(sheet, _("Arrival"), visit.arrival_h),
        _time(sheet, _("Expected out"), visit.out_h),
    ]
    fields(flow, times, 15)
    flow.skip(4)
    if visit.stop > 1:
        flow.paragraph(_("Leave only once the fire before is out, whatever the time."), 12)
    if company := company_text(sheet, visit):
        sentence = _("{engines} in all: {company}.")
        engines = engines_text(sheet.fights[visit.row].engines)
        flow.paragraph(sentence.format(engines=engines, company=company), 12, bold=True)
    flow.paragraph(_conditions(sheet, visit), 12)
    if position := position_line(sheet.scenario, visit.place):
        flow.paragraph(position, 12)
    _margins(flow, sheet, visit)
    if flames := flames_text(sheet, visit):
        flow.paragraph(flames, 12, bold=True)
    if work := work_text(sheet, visit):
        flow.paragraph(work, 10)
    for finding in sheet.assessment.findings:
        if finding.cell[:2] == ("fires", visit.row) and finding.key in _FOR_THE_CREW:
            flow.paragraph(str(finding), 10, bold=True)
    add_directions(flow, sheet.scenario, visit)


def _conditions(sheet: Sheet, visit: Visit) -> str:
    """Put a fire's wind, slope, fuel and spread on one line."""
    fire = sheet.scenario.fires[visit.row]
    parts = []
    if wind := wind_of(sheet, visit.row):
        speed_ms, level = wind
        text = _("Wind level {level}, {speed}")
        parts.append(text.format(level=level, speed=WIND.text(speed_ms, 1)))
    if fire.slope_deg is not None:
        parts.append(f"{_('Slope')} {FIRE['slope_deg'].text(fire.slope_deg, 3)}°")
    elif slope := sheet.scenario.estimated_slope(visit.row):
        parts.append(f"{_('Slope')} ≈{slope.here:.0f}°")
    if fuel := fuel_label(fire.fuel):
        parts.append(fuel)
    speed = LINE_SPEED.text(visit.spread_now, 1)
    parts.append(f"{_('Spread')} {speed} ({source_text(visit.spread)})")
    if visit.worst_spread > visit.spread_now + 0.05:
        parts.append(_("at worst {spread}").format(spread=LINE_SPEED.text(visit.worst_spread, 1)))
    return " · ".join(parts)


def _margins(flow: Flow, sheet: Sheet, visit: Visit) -> None:
    for danger in danger_texts(sheet, visit):
        flow.keep(32)
        flow.alert(danger)
    if sheet.plan.spells_over(visit.fire) and not isinf(visit.out_h):
        return  # it has no margin, but is put out in the end
    if isinf(visit.wind_margin_ms):
        holds = _("Holds up to {spread} spread.")
    else:
        holds = _("Holds up to {spread} spread or {wind} wind.")
    holds = holds.format(
        spread=margin_text(visit.margin), wind=wind_margin_text(visit.wind_margin_ms)
    )
    margins = holds
    if visit.chance is not None:
        margins += " " + _("Chance held: {chance}.").format(chance=chance_text(visit.chance))
    last_h = sheet.plan.times.last_arrival.item(visit.fire)
    if sheet.clock(last_h) != sheet.clock(visit.arrival_h) and last_h > visit.arrival_h:
        sentence = _("Once all are there, from {time}: {margins}")
        margins = sentence.format(time=sheet.clock(last_h), margins=margins)
    if visit.margin <= 0:
        flow.keep(32)
        flow.alert(_("THESE ENGINES CANNOT HOLD THIS FIRE."))
    elif visit.thin:
        flow.keep(32)
        flow.alert(_("THIN MARGIN. {margins}").format(margins=margins))
    else:
        flow.paragraph(margins, 12)
