"""Satellite detections from NASA FIRMS that may not be fires burning now."""

from typing import NamedTuple

from ..base.i18n import N_, _
from ..base.units import squash
from ..formats.grid import Row
from .layout import Layout
from .request import Question, Report, Request

__all__ = ["screen_detections"]

_LOW_CONFIDENCE = 30
"""FIRMS calls a MODIS detection below this percentage low, as VIIRS does with the letter l."""


class _Doubt(NamedTuple):
    """One kind of detection that may be no fire, and the rows of that kind."""

    topic: str
    reason: str
    sentence: str
    rows: list[Row]


def _is_low(text: str) -> bool:
    return text in ("l", "low") or (text.isdecimal() and int(text[:9]) < _LOW_CONFIDENCE)


def screen_detections(layout: Layout, rows: list[Row], request: Request, report: Report) -> None:
    """Count the doubtful detections in these rows, and leave out the kinds the user rejects."""
    positions = {squash(heading): position for position, heading in enumerate(layout.headings)}
    if "acqdate" not in positions:
        return
    for topic, reason, sentence, found in _doubts(rows, positions):
        if found:
            options = {"keep": _("Keep them"), "skip": _("Leave them out")}
            report.offers.append(Question(topic, sentence.format(count=len(found)), options))
            if request.answers.get(topic) == "skip":
                layout.left_out.update((row.line, reason) for row in found)
                report.note_left_out((row, _(reason)) for row in found)


def _doubts(rows: list[Row], positions: dict[str, int]) -> list[_Doubt]:
    def cell(row: Row, key: str) -> str:
        return row.cell(positions[key]).strip().casefold() if key in positions else ""

    latest = max((cell(row, "acqdate") for row in rows), default="")
    return [
        _Doubt(
            "static",
            N_("static source"),
            _("Detections of volcanoes, flares and other static sources: {count}."),
            [row for row in rows if cell(row, "type") in ("1", "2", "3")],
        ),
        _Doubt(
            "confidence",
            N_("low confidence"),
            _("Detections of low confidence: {count}."),
            [row for row in rows if _is_low(cell(row, "confidence"))],
        ),
        _Doubt(
            "older",
            N_("earlier day"),
            _("Detections from before the file's last day: {count}."),
            [row for row in rows if cell(row, "acqdate") != latest],
        ),
    ]
