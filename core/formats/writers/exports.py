"""The plan and the inputs as spreadsheets."""

from collections.abc import Mapping, Sequence

from ...base.i18n import _
from ...base.table import Table, Value
from ...base.version import VERSION
from ...day.situation import Situation
from ...day.situation_tables import log_tables
from ...dispatch.alarms import all_warnings
from ...dispatch.dispatch_sheet import Sheet
from ...dispatch.dispatch_tables import (
    fire_inputs,
    front_table,
    heading_fields,
    plan_table,
    roster,
    settings_used,
)
from ...dispatch.sheet_words import basis_notes, caveat_text, plan_proof_text
from ...dispatch.wording import clock, full_time_text, lowest_chance_text, objective_label
from ...inputs.columns import FIRE, FLEET, FORECAST, FUEL, RECORD, SETTING, STATION, Column
from ...inputs.scenario import Scenario, is_set
from .tables import csv_bytes, xlsx_bytes

__all__ = ["inputs_xlsx", "log_csv", "log_xlsx", "plan_csv", "plan_xlsx"]


def plan_csv(sheet: Sheet) -> bytes:
    return csv_bytes(plan_table(sheet))


def plan_xlsx(sheet: Sheet) -> bytes:
    plan, scenario = sheet.plan, sheet.scenario
    summary: list[tuple[str, Value]] = [
        (_("Plan ID"), sheet.plan_id),
        *([(_("Edition"), sheet.edition)] if sheet.edition else []),
        *((_("UNATTENDED"), label) for label in sheet.unattended.values()),
        *heading_fields(sheet),
        (_("Engines sent"), plan.engines),
        (objective_label(plan.problem), plan.objective_h),
        (_("Last fire out"), clock(sheet.departure, plan.last_out_h)),
        (_("Plan"), plan_proof_text(sheet)),
        (_("Lowest chance held"), lowest_chance_text(plan.chance_held)),
        (_("Reserve"), ", ".join(sheet.reserve)),
        *(
            (SETTING[k].heading, getattr(scenario, k))
            for k in ("notes", "prepared_by", "approved_by")
        ),
        *((_("Change"), c.words(sheet.clock)) for c in sheet.changes if plan.problem.orders),
        *((_("Warning"), warning) for warning in all_warnings(sheet)),
        (_("Warning"), " ".join([*basis_notes(sheet), caveat_text()])),
        *settings_used(sheet),
        ("Fire Dispatch", VERSION),
    ]
    sheets = {
        _("Plan"): plan_table(sheet),
        _("Summary"): Table([_("Item"), _("Value")], summary),
        _("Front"): front_table(sheet),
        _("Inputs"): fire_inputs(sheet),
        _("Fleet"): roster(sheet),
    }
    return xlsx_bytes(sheets, decimals=True, paper=scenario.paper)


def log_xlsx(situation: Situation) -> bytes:
    return xlsx_bytes(log_tables(situation), decimals=True, paper=situation.scenario.paper)


def log_csv(situation: Situation) -> bytes:
    """Write the log as one table.

    Each fire's times and each engine's hours follow as further entries.
    """
    log, fires, engines = log_tables(situation).values()
    of_fire = _("{name}: {state}. Reported {reported}, reached {reached}, out {out}.")
    of_engine = _("{name}: {hours} h out; {where}.")
    lines = [
        of_fire.format(
            name=name, state=state, reported=first or "–", reached=reached or "–", out=out or "–"
        )
        for name, state, first, reached, out in fires.rows
    ]
    lines += [
        of_engine.format(name=name, where=where, hours=out) for name, where, out in engines.rows
    ]
    closing: list[list[Value]] = [
        [full_time_text(situation.day.time), line, None, None] for line in lines
    ]
    return csv_bytes(Table(log.headings, [*log.rows, *closing]))


def _plain(value: Value | bool) -> Value:
    return ("yes" if value else "no") if isinstance(value, bool) else value


def _records(columns: Mapping[str, Column], records: Sequence[object]) -> Table:
    keys = [
        key
        for key, column in columns.items()
        if (column.since == 1 and not column.bookkeeping)
        or any(is_set(getattr(r, key)) for r in records)
    ]
    return Table(keys, [[_plain(getattr(r, key)) for key in keys] for r in records])


def _forecast(scenario: Scenario) -> Table:
    rows = [[getattr(hour, key) for key in FORECAST] for hour in scenario.forecast]
    return Table(list(FORECAST), rows)


def inputs_xlsx(scenario: Scenario) -> bytes:
    """Write every input to a workbook that imports back unchanged.

    Each is under its name in the scenario file, and in its stored unit.
    """
    rows = scenario.fire_rows
    labels = ["Station", *map(scenario.fire_name, rows)]
    matrix: list[list[Value]] = [["Station", 0]]
    for row in rows:
        between = [scenario.between(row, other) for other in rows[:row]]
        matrix.append([scenario.fire_name(row), scenario.fires[row].distance_km, *between, 0])
    for nth, station in enumerate(scenario.stations):
        labels.append(station.name)
        matrix.append([station.name, None, *(scenario.from_station(nth, row) for row in rows)])
    settings = [
        [key, _plain(getattr(scenario, key))]
        for key, column in SETTING.items()
        if column.since == 1 or getattr(scenario, key) != getattr(Scenario, key)
    ]
    return xlsx_bytes(
        {
            "fires": _records(FIRE, scenario.fires),
            "fleet": _records(FLEET, scenario.engines),
            "distances": Table(["km", *labels], matrix),
            "fuels": _records(FUEL, scenario.fuels),
            "settings": Table(["setting", "value"], settings),
            **(
                {"other stations": _records(STATION, scenario.stations)}
                if scenario.stations
                else {}
            ),
            **({"records": _records(RECORD, scenario.records)} if scenario.records else {}),
            **({"forecast": _forecast(scenario)} if scenario.forecast else {}),
        }
    )
