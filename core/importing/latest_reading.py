"""Giving every fire the latest of a station's readings."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from ..base.errors import InputError
from ..base.i18n import N_, _, listed
from ..base.times import on_the_wall, time_text
from ..formats.grid import Row
from ..inputs.columns import FIRE
from ..inputs.edits import WEATHER, WIND_KEYS, add_rows, one_wind, set_cells
from ..inputs.parsing import range_fault
from ..inputs.scenario import Scenario
from .layout import Layout
from .records import Record, read_records
from .request import Report, Request
from .weather_times import Timed

__all__ = ["apply_reading", "latest_reading", "note_age"]

_MOST_TRIED = 500
_FILLS_A_GAP = timedelta(hours=1)
"""A value that the latest row lacks may come from a row so much older."""
_OLD = timedelta(hours=3)
_NEEDED = ("temperature_c", "wind_speed_ms", "humidity_percent")


def latest_reading(
    layout: Layout, past: Sequence[Timed], request: Request, report: Report
) -> tuple[Timed, list[tuple[Row, Record]]]:
    """Find the last row that has a reading, and what to take from it and the rows just before."""
    tried = past[::-1][:_MOST_TRIED]
    latest: Timed | None = None
    taken: list[tuple[Row, Record]] = []
    lacking = {_subject(m.key) for m in layout.meanings if m and _subject(m.key) in WEATHER}
    for one in tried:
        if not lacking or (latest and not _is_just_before(one, latest)):
            break
        cells = _sound_cells(layout, one.row, lacking, request, report)
        if not cells:
            continue
        if latest:
            sentence = _("The latest row lacks {names}, so line {line} was used for that.")
            names = listed([_(FIRE[key].label) for key in cells])
            report.note(sentence.format(names=names, line=one.row.line))
        latest = latest or one
        taken.append((one.row, cells))
        lacking -= set(map(_subject, cells))
    if latest is None:
        raise InputError(_("No row has a temperature, humidity or wind that can be read."))
    if empty := tried[: tried.index(latest)]:
        report.note_left_out((one.row, _("no reading")) for one in empty)
    used = {row.line for row, _cells in taken}
    layout.left_out.update(
        {one.row.line: N_("not the latest") for one in past if one.row.line not in used}
    )
    return latest, taken


def _subject(key: str) -> str:
    return "wind_speed_ms" if key in (*WIND_KEYS, "beaufort") else key


def _is_just_before(one: Timed, latest: Timed) -> bool:
    if one.instant is None or latest.instant is None:
        return False
    return latest.instant - one.instant <= _FILLS_A_GAP


def _sound_cells(
    layout: Layout, row: Row, wanted: set[str], request: Request, report: Report
) -> Record:
    """Read the wanted values of a row, without marks for a missing one, such as -9999 or M."""
    (record,) = read_records(layout, [row], (), request, report)
    cells = {}
    for key, cell in record.items():
        if _subject(key) not in wanted:
            continue
        if isinstance(cell, float) and not range_fault(cell, FIRE[key]):
            cells[key] = cell
        elif not report.questions:  # an open one may be about its unit
            sentence = _(
                "Line {line}, {column}: “{text}” is no possible reading, and was not used."
            )
            text = FIRE[key].text(cell)
            report.note(sentence.format(line=row.line, column=_(FIRE[key].label), text=text))
    return cells


def apply_reading(
    scenario: Scenario, cells: Record, time: datetime | None, report: Report
) -> Scenario:
    """Give the reading to each fire not confirmed out. A scenario without fires gets one."""
    if not scenario.fires:
        report.note(_("There was no fire yet, so one was added to hold the reading."))
        scenario = add_rows(scenario, "fires", 1)
    fires = {row: fire for row, fire in enumerate(scenario.fires) if fire.out is not True}
    if not fires:
        report.note(_("All fires are out, so none takes the reading."))
    held = {_subject(k) for fire in fires.values() for k in WEATHER if getattr(fire, k) is not None}
    given = set(map(_subject, cells))
    if kept := [_(FIRE[key].label) for key in _NEEDED if key in held - given]:
        sentence = _("The file gives no {names}, so the fires keep what they had.")
        report.note(sentence.format(names=listed(kept)))
    values = one_wind(cells) | {"weather_at": time_text(on_the_wall(time)) if time else ""}
    return set_cells(scenario, "fires", dict.fromkeys(fires, values))


def note_age(time: datetime | None, now: datetime | None, report: Report) -> None:
    """Say so if a reading is old, or of no known time."""
    if time is None:
        report.note(_("The reading's time is not certain, so it counts as fresh."))
    elif now and now - time > _OLD:
        age = now - time
        if age.days < 2:
            sentence = _("The reading is {count} hours old.")
            report.note(sentence.format(count=round(age / timedelta(hours=1))))
        else:
            report.note(_("The reading is {count} days old.").format(count=age.days))
