"""The sheet's tables as typed values, in the language and units on show."""

from collections.abc import Sequence
from math import inf

from ..base.i18n import _
from ..base.table import Table, Value
from ..base.units import DISTANCE, LINE_SPEED, WIND
from ..fire.models import model_label
from ..fire.paper import nearest_level
from ..inputs.columns import FIRE, FLEET, FUEL, SETTING, Column
from ..inputs.numbering import MAIN_STATION, FireRow, fire_number, fire_place
from ..inputs.routing import ROAD_SPEEDS
from ..inputs.scenario import Cell, Fuel, fuel_label, number
from .dispatch_sheet import Sheet
from .sheet_words import company_text
from .visits import Visit
from .wording import chance_text, clock, count_label, full_time_text, objective_label, source_text

__all__ = [
    "fire_inputs",
    "front_table",
    "heading_fields",
    "plan_table",
    "roster",
    "settings_used",
    "wind_of",
]


def _shown(column: Column, cell: Cell) -> Value:
    return cell if cell is None or isinstance(cell, str) else column.shown(cell)


def _yes_no(flag: object) -> str:
    return _("yes") if flag is True else _("no")


def heading_fields(sheet: Sheet) -> list[tuple[str, str]]:
    keys = ("station_name", "incident_name", "incident_number")
    fields = [(SETTING[key].heading, getattr(sheet.scenario, key)) for key in keys]
    if sheet.scenario.in_force:
        fields.append((_("Replaces plan"), sheet.scenario.in_force))
    return [*fields, (SETTING["departure"].heading, full_time_text(sheet.departure))]


def _by_number(visit: Visit) -> str:
    """Name a convoy by its figure in the table's own column."""
    return _("C{number}").format(number=visit.convoy)


def _remarks(sheet: Sheet, visit: Visit) -> str:
    remarks = []
    if visit.thin:
        remarks.append(_("thin margin"))
    if visit.estimated:
        remarks.append(_("distance estimated"))
    if visit.trace:
        remarks.append(_("routed"))
        if visit.trace.private:
            remarks.append(_("private or gated stretch"))
    if company := company_text(sheet, visit, _by_number):
        remarks.append(company)
    return _(", ").join(remarks)


def plan_table(sheet: Sheet) -> Table:
    """Tabulate the plan: one row for each convoy at each fire, unattended fires first."""
    headings = [
        _("No."),
        _("Fire"),
        _("Engines"),
        _("Call signs"),
        _("Convoy"),
        _("Stop number"),
        FIRE["distance_km"].heading,
        _("Arrival"),
        _("Expected out"),
        _("Arrival (h)"),
        _("Time to put out (h)"),
        _("Spread ({unit})").format(unit=LINE_SPEED.shown.label),
        _("Spread margin (%)"),
        _("Wind margin ({unit})").format(unit=WIND.shown.label),
        _("Remarks"),
        _("Departure"),
        _("Plan ID"),
        _("Spread from"),
        _("Chance held"),
        _("From"),
        _("Leave"),
        _("Engines at the fire"),
    ]
    identity = [full_time_text(sheet.departure), sheet.plan_id]
    missed = [row for row in sheet.plan.problem.fire_rows if row not in sheet.fights]
    rest: list[Value] = [0, *[None] * 11, _("UNATTENDED"), *identity, *[None] * 4, 0]
    rows: list[list[Value]] = [
        [fire_number(row), sheet.scenario.fire_name(row), *rest]
        for row in (*sheet.unattended, *missed)
    ]
    for visit in sheet.visits:
        rows.append(
            [
                visit.number,
                visit.name,
                len(visit.engines),
                visit.call_signs,
                visit.convoy,
                visit.stop,
                DISTANCE.shown.from_stored(visit.distance_km),
                clock(sheet.departure, visit.arrival_h),
                clock(sheet.departure, visit.out_h),
                visit.arrival_h,
                visit.extinguishing_h,
                LINE_SPEED.shown.from_stored(visit.spread_now),
                100 * visit.margin,
                WIND.shown.from_stored(visit.wind_margin_ms)
                if 0 <= visit.wind_margin_ms < inf
                else None,
                _remarks(sheet, visit),
                *identity,
                source_text(visit.spread),
                chance_text(visit.chance),
                visit.origin_name,
                clock(sheet.departure, visit.leaves_h),
                sheet.fights[visit.row].engines,
            ]
        )
    return Table(headings, rows)


def front_table(sheet: Sheet) -> Table:
    direct = dict(sheet.decision.direct_front)
    headings = [count_label(sheet.plan.problem), objective_label(sheet.plan.problem), _("Chosen")]
    rows: list[list[Value]] = [
        [
            engines,
            hours,
            _("yes") if engines == sheet.plan.new_orders and not sheet.decision.by_hand else None,
        ]
        for engines, hours in sheet.decision.front
    ]
    if direct:
        headings.append(_("Direct plan"))
        for row, (engines, _hours) in zip(rows, sheet.decision.front, strict=True):
            row.append(direct.get(engines))
    return Table(headings, rows)


def wind_of(sheet: Sheet, row: FireRow) -> tuple[float, int] | None:
    """Give a fire's wind speed and level, whichever of them was typed."""
    spread = sheet.assessment.spreads[row]
    if spread is None or spread.wind_ms is None:
        return None
    level = number(sheet.scenario.fires[row].wind_level, nearest_level(spread.wind_ms))
    return spread.wind_ms, int(level)


def _fire_record(sheet: Sheet, row: FireRow, keys: Sequence[str]) -> dict[str, Value]:
    """Give these of a fire's cells as they are shown, with None for an empty one."""
    fire = sheet.scenario.fires[row]
    cells = vars(fire) | {"fuel": fuel_label(fire.fuel) or None}
    for flag in ("set_aside", "scale_measured", "out", "expected_out"):
        cells[flag] = _("yes") if cells[flag] is True else None
    for key in ("reported", "weather_at", "edge_at"):
        cells[key] = cells[key] or None
    if wind := wind_of(sheet, row):
        cells["wind_speed_ms"], cells["wind_level"] = wind
    found = _found_cells(sheet, row)
    return {key: found.get(key) or _shown(FIRE[key], cells[key]) for key in keys}


def _found_cells(sheet: Sheet, row: FireRow) -> dict[str, str]:
    """Word a fire's distance and slope, where they were worked out and not typed."""
    roads, way = sheet.assessment.roads, (MAIN_STATION, fire_place(row))
    km = DISTANCE.shown.from_stored(float(roads.km[way]))
    cells = {}
    if roads.routed[way]:
        cells["distance_km"] = _("{distance} routed").format(distance=f"{km:.1f}")
    elif roads.estimated[way]:
        cells["distance_km"] = f"≈{km:.1f}"
    if slope := sheet.scenario.estimated_slope(row):
        cells["slope_deg"] = f"≈{slope.here:.0f} ({slope.least:.0f}–{slope.most:.0f})"
    return cells


def fire_inputs(sheet: Sheet, keys: Sequence[str] = tuple(FIRE)[1:]) -> Table:
    """Tabulate what was typed for each fire, leaving out the columns that no fire uses."""
    records = {row: _fire_record(sheet, row, keys) for row in sheet.scenario.fire_rows}
    used = [key for key in keys if any(record[key] is not None for record in records.values())]
    return Table(
        [_("No."), _("Fire"), *(FIRE[key].heading for key in used)],
        [
            [fire_number(row), sheet.scenario.fire_name(row), *(record[key] for key in used)]
            for row, record in records.items()
        ],
    )


def settings_used(sheet: Sheet) -> list[tuple[str, Value]]:
    """List the settings and the fuels' figures that the plan rests on, each after its label."""
    scenario = sheet.scenario
    idle = _idle_settings(sheet)
    pairs = [
        (column.heading, _shown(column, getattr(scenario, key)))
        for key, column in SETTING.items()
        if column.numeric and key not in idle
    ]
    factor = FUEL["factor"].heading
    pairs += [(f"{factor}: {fuel_label(fuel.name)}", fuel.factor) for fuel in scenario.fuels]
    burning = {fire.fuel for fire in scenario.fires}
    for fuel in scenario.fuels:
        if fuel.name in burning:
            pairs += _fuel_settings(sheet, fuel)
    return [(label, value) for label, value in pairs if value is not None]


def _idle_settings(sheet: Sheet) -> set[str]:
    idle = {"shift_h", "silence_min"}
    if not sheet.scenario.routing:
        idle.update(ROAD_SPEEDS)
    if not any(visit.trace and visit.trace.is_complete for visit in sheet.visits):
        idle.update(("vehicle_tonnes", "vehicle_height_m"))
    if not sheet.by_convoy:
        idle.add("turnaround_min")
    return idle


def _fuel_settings(sheet: Sheet, fuel: Fuel) -> list[tuple[str, Value]]:
    fit = sheet.assessment.records.calibrations.get(fuel.name)
    pairs = [
        (FUEL["model"].heading, model_label(fuel.model) if fuel.model else None),
        (FUEL["percent"].heading, _shown(FUEL["percent"], fuel.percent)),
        (FUEL["load_kg_m2"].heading, _shown(FUEL["load_kg_m2"], fuel.load_kg_m2)),
        (_("Calibration"), round(fit.factor, 3) if fit else None),
    ]
    return [(f"{label}: {fuel_label(fuel.name)}", value) for label, value in pairs]


def roster(sheet: Sheet) -> Table:
    rate = FLEET["rate_m_min"]
    rows: list[list[Value]] = [
        [
            engine.call_sign,
            _yes_no(engine.in_service),
            _shown(rate, engine.rate_m_min or sheet.scenario.rate_m_min),
            engine.leader,
            engine.crew,
            engine.contact,
            engine.station or sheet.scenario.place_name(MAIN_STATION),
            engine.ready_min,
            engine.at,
            engine.coming_from,
            engine.pinned,
        ]
        for engine in sheet.scenario.engines
    ]
    return Table([column.heading for column in FLEET.values() if not column.bookkeeping], rows)
