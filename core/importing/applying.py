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

_CHOICES = {"paper": PAPERS, "position_form": POSITION_FORMS}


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
    if request.mode == "update" or (table == "fuels" and request.mode == "append"):
        return _updated(scenario, table, key, records, report)
    if table == "records":
        return _with_past_fires(scenario, records, report)
    return _appended(scenario, table, key, records, report)


def _updated(
    scenario: Scenario, table: TableName, key: str, records: Sequence[Record], report: Report
) -> Scenario:
    existing = [getattr(record, key).casefold() for record in getattr(scenario, table)]
    if table == "fires" and len(records) == 1 and key not in records[0] and existing:
        report.notes.append(_("The one row has no name and was applied to every fire."))
        updates = dict.fromkeys(range(len(existing)), records[0])
    else:
        updates = _by_name(existing, key, records, report)
    return set_cells(scenario, table, {row: one_wind(r) for row, r in updates.items()})


def _appended(
    scenario: Scenario, table: TableName, key: str, records: Sequence[Record], report: Report
) -> Scenario:
    rows = dict(enumerate(records, len(getattr(scenario, table))))
    unnamed = [row for row, record in rows.items() if key not in record]
    if unnamed:
        sentence = _("Rows without a name were given one: {count}.")
        report.notes.append(sentence.format(count=len(unnamed)))
    # Named rows go in first, so that a generated name cannot clash with one of theirs.
    scenario = set_cells(scenario, table, {row: {key: ""} | record for row, record in rows.items()})
    return _with_generated_names(scenario, table, key, unnamed)


def _with_past_fires(scenario: Scenario, records: Sequence[Record], report: Report) -> Scenario:
    """Add the past fires that are new. One counted twice would make the calibration look surer."""
    new = lacking((changed(PastFire(), record) for record in records), scenario.records)
    if known := len(records) - len(new):
        report.note(_("Past fires that were there already: {count}.").format(count=known))
    check_record_count(len(scenario.records) + len(new))
    return replace(scenario, records=scenario.records + new)


def _with_generated_names(
    scenario: Scenario, table: TableName, key: str, rows: list[int]
) -> Scenario:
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
    for row in layout.rows:
        key = clean_text(row.cell(names))
        if key not in SETTING:
            raise _unknown_setting(key, row.line)
        text = row.cell(values)
        value = text if key == "notes" else reader.cell(text, SETTING[key], None, row.line)
        wrong_flag = SETTING[key].kind == "flag" and isinstance(value, str)
        if wrong_flag or (key in _CHOICES and value not in _CHOICES[key]):
            raise _unknown_setting(key, row.line)
        settings[key] = value
    return changed(scenario, settings)


def _unknown_setting(key: str, line: int) -> InputError:
    sentence = _("Line {line}: the setting “{name}” or its value is unknown.")
    return InputError(sentence.format(line=line, name=key))
