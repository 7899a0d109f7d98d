"""The crews' slips, in large type: one a fire, or in a relay plan one a convoy."""

from core.base.i18n import _
from core.base.units import DISTANCE, LINE_SPEED, WIND
from core.dispatch.dispatch_sheet import Sheet, Visit
from core.dispatch.dispatch_tables import wind_of
from core.dispatch.wording import margin_text, stamp, wind_margin_text
from core.inputs.columns import FIRE, FLEET
from core.inputs.scenario import fuel_label

from .flow import Flow

__all__ = ["add_slips", "distance_figure"]

_LARGE = 14.0


def distance_figure(visit: Visit) -> str:
    return f"{'≈' * visit.estimated}{DISTANCE.shown.from_stored(visit.distance_km):.1f}"


def add_slips(flow: Flow, sheet: Sheet) -> None:
    scenario = sheet.scenario
    for convoy in sheet.convoys:
        first = convoy[0]
        flow.running_head = ""
        flow.new_page()
        about = [
            _("Crew slip"),
            scenario.station_name,
            scenario.incident_name,
            scenario.incident_number,
        ]
        flow.paragraph(" · ".join(filter(None, about)), 12)
        title = _("Convoy {number}").format(number=first.convoy) if sheet.relay else first.label
        flow.paragraph(title, 24, bold=True)
        flow.running_head = _("Crew slip, continued: {title}").format(title=title)
        flow.rule(1.2)
        flow.skip(6)
        engines = _("Engines ({count}): {names}")
        flow.paragraph(
            engines.format(count=len(first.engines), names=first.call_signs), 18, bold=True
        )
        flow.paragraph(_("Leave the station {time}").format(time=stamp(sheet.departure)), _LARGE)
        for visit in convoy:
            _stop(flow, sheet, visit)
        if any(engine.leader or engine.contact or engine.crew for engine in first.engines):
            keys = ("call_sign", "leader", "crew", "contact")
            rows = [[FLEET[key].text(getattr(e, key)) for key in keys] for e in first.engines]
            flow.skip(8)
            flow.table([FLEET[key].heading for key in keys], rows, size=12)
        flow.skip(8)
        if scenario.notes.strip():
            flow.paragraph(scenario.notes.strip(), 12)
        if scenario.prepared_by:
            flow.paragraph(_("Prepared by {name}").format(name=scenario.prepared_by), 12)
        flow.paragraph(sheet.caveat, 12, bold=True)


def _stop(flow: Flow, sheet: Sheet, visit: Visit) -> None:
    fire = sheet.scenario.fires[visit.row]
    flow.keep(170)
    flow.skip(10)
    if sheet.relay:
        stop = _("Stop {stop}: {name} (fire {number})").format(
            stop=visit.stop, name=visit.name, number=visit.row + 1
        )
        flow.paragraph(stop, 18, bold=True)
    times = [
        (_("Drive"), f"{distance_figure(visit)} {DISTANCE.shown.label}"),
        (_("Leave"), sheet.clock(visit.leaves_h)),
        (_("Arrival"), sheet.clock(visit.arrival_h)),
        (_("Expected out"), sheet.clock(visit.out_h)),
    ]
    flow.fields(times, 18)
    wind = wind_of(sheet, visit.row)
    level = _("level {level}, {speed}")
    ground = [
        (_("Wind"), level.format(level=wind[1], speed=WIND.text(wind[0], 1)) if wind else "–"),
        (
            _("Slope"),
            "–" if fire.slope_deg is None else FIRE["slope_deg"].text(fire.slope_deg, 3) + "°",
        ),
        (_("Fuel"), fuel_label(fire.fuel) or "–"),
        (_("Spread"), LINE_SPEED.text(visit.spread.speed, 1)),
    ]
    flow.fields(ground, _LARGE)
    flow.skip(4)
    if isinstance(fire.latitude, int | float) and isinstance(fire.longitude, int | float):
        north, east = "NS"[fire.latitude < 0], "EW"[fire.longitude < 0]
        position = f"{abs(fire.latitude):.5f}°{north}, {abs(fire.longitude):.5f}°{east} (WGS 84)"
        flow.paragraph(_("Position: {position}").format(position=position), _LARGE)
    margins = _("Holds up to {spread} spread or {wind} wind.").format(
        spread=margin_text(visit.margin), wind=wind_margin_text(visit.wind_margin_ms)
    )
    if visit.thin:
        flow.alert(_("THIN MARGIN. {margins}").format(margins=margins))
    else:
        flow.paragraph(margins, _LARGE)
