"""Putting imported records into a scenario: in place of its own, after them, or by name."""

from collections.abc import Sequence
from dataclasses import replace

from ..base.errors import InputError, check_record_count
from ..base.i18n import _, listed
from ..formats.grid import unrecognised
from ..inputs.columns import SETTING
from ..inputs.edits import (
    TableName,
    changed,
    check_removable,
    free_call_signs,
    free_fire_names,
    one_wind,
    set_cells,
)
from ..inputs.parsing import clean_text
from ..inputs.scenario import PAPERS, POSITION_FORMS, PastFire, Scenario
from ..inputs.station import lacking
from .layout import Layout
from .records import Record
from .request import CellReader, Report, Request

__all__ = ["apply_records", "apply_settings"]


def apply_records(
    scenario: Scenario,
    table: TableName,
    records: Sequence[Record],
    request: Request,
    report: Report,
) -> Scenario:
    key = "call_sign" if table == "engines" else "name"
    if request.mode == "replace":
        check_removable(scenario, table, range(len(getattr(scenario, table))))
        scenario = changed(scenario, {table: ()})
        if table == "fires":
            scenario = replace(scenario, between_km=(), station_km=())
    existing = [getattr(record, key).casefold() for record in getattr(scenario, table)]
    if request.mode == "update" or (table == "fuels" and request.mode == "append"):
        if table == "fires" and len(records) == 1 and key not in records[0] and existing:
            report.notes.append(_("The one row has no name and was applied to every fire."))
            updates = dict.fromkeys(range(len(existing)), records[0])
        else:
            updates = _by_name(existing, key, records, report)
        return set_cells(scenario, table, {row: one_wind(r) for row, r in updates.items()})
    if table == "records":
        return _with_past_fires(scenario, records, report)
    if unnamed := sum(key not in record for record in records):
        report.notes.append(_("Rows without a name were given one: {count}.").format(count=unnamed))
    rows = dict(enumerate(records, len(existing)))
    # Named rows go in first, so that a generated name cannot clash with one of theirs.
    blank = {row: {key: ""} | record for row, record in rows.items()}
    return _named(
        set_cells(scenario, table, blank), table, key, [r for r in rows if key not in rows[r]]
    )


def _with_past_fires(scenario: Scenario, records: Sequence[Record], report: Report) -> Scenario:
    """A fire that counted twice would make the calibration look surer than it is."""
    new = lacking((changed(PastFire(), record) for record in records), scenario.records)
    if known := len(records) - len(new):
        report.note(_("Past fires that were there already: {count}.").format(count=known))
    check_record_count(len(scenario.records) + len(new))
    return replace(scenario, records=scenario.records + new)


def _named(scenario: Scenario, table: TableName, key: str, rows: list[int]) -> Scenario:
    if not rows or table == "fuels":
        return scenario
    taken = {getattr(record, key) for record in getattr(scenario, table)}
    names = free_call_signs(taken) if table == "engines" else free_fire_names(taken, rows[0] + 1)
    return set_cells(scenario, table, {row: {key: next(names)} for row in rows})


def _by_name(
    existing: list[str], key: str, records: Sequence[Record], report: Report
) -> dict[int, Record]:
    places: dict[str, list[int]] = {}
    for row, name in enumerate(existing):
        places.setdefault(name, []).append(row)
    rows: dict[int, Record] = {}
    added: list[str] = []
    for record in records:
        if key not in record:
            raise InputError(_("To update by name, every row needs a name."))
        name = record[key].casefold()
        if name not in places:
            places[name] = [len(existing) + len(added)]
            added.append(record[key])
        row = places[name][0]
        if row in rows or len(places[name]) > 1:
            sentence = _("“{name}” occurs twice, so it cannot be updated by name.")
            raise InputError(sentence.format(name=record[key]))
        rows[row] = {k: v for k, v in record.items() if k != key or row >= len(existing)}
    if added and existing:
        report.notes.append(
            _("These names are new and were added: {names}.").format(names=listed(added))
        )
    return rows


def apply_settings(
    scenario: Scenario, layout: Layout, request: Request, report: Report
) -> Scenario:
    names, values = layout.position("setting"), layout.position("value")
    if names is None or values is None:
        raise unrecognised()
    reader = CellReader((), request, report)
    settings: Record = {}
    choices = {"paper": PAPERS, "position_form": POSITION_FORMS}
    for row in layout.rows:
        key, text = clean_text(row.cell(names)), row.cell(values)
        value = (
            text
            if key == "notes"
            else key in SETTING and reader.cell(text, SETTING[key], None, row.line)
        )
        wrong_flag = key in SETTING and SETTING[key].kind == "flag" and isinstance(value, str)
        if key not in SETTING or wrong_flag or value not in choices.get(key, [value]):
            sentence = _("Line {line}: the setting “{name}” or its value is unknown.")
            raise InputError(sentence.format(line=row.line, name=key))
        settings[key] = value
    return changed(scenario, settings)
