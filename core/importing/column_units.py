"""Each column's unit: from its heading, its cells or the text around it, or else asked for."""

import re
from dataclasses import replace

from ..base.i18n import _
from ..base.units import DISTANCE, LINE_SPEED, SLOPE, TEMPERATURE, WIND, Quantity, Unit
from ..formats.grid import Row, as_shown
from ..inputs.columns import Column
from .context import Context
from .entries import read_entry
from .headings import Meaning
from .request import Question, Report, Request

__all__ = ["settle_units"]

_UNIT_WORDS = re.compile(r"(?<=\d)\s*([^\d\s.,~-]+)")
_SAMPLE = 1_100
_US = {"mi", "ft", "°F", "mph", "ch/h", "ft/min"}
_DIFFER_IN_THE_US = (DISTANCE, TEMPERATURE, WIND, LINE_SPEED, SLOPE)
"""There a slope is given in percent."""


def _is_bare(text: str, column: Column, quantity: Quantity) -> bool:
    """Whether a cell's value depends on the unit that it is given."""
    one, other = (read_entry(text, column, (), unit, ".").cells for unit in quantity.units[:2])
    return one != other


def _headings_for(column: Column, quantity: Quantity) -> list[str]:
    stem = "wind" if quantity is WIND else column.label.casefold().replace(" ", "_")
    spelled = {"°": "deg", "%": "percent"}
    return [
        f"{stem}_" + spelled.get(u.symbol, u.symbol.strip("°").replace("/", ""))
        for u in quantity.units
    ]


def settle_units(
    headings: list[str],
    meanings: list[Meaning | None],
    settled: set[int],
    rows: list[Row],
    context: Context,
    request: Request,
    report: Report,
) -> None:
    """Complete ``meanings`` in place."""
    measured = {i: m for i, m in enumerate(meanings) if m and m.column.quantity}
    beside = {m.of: i for i, m in enumerate(meanings) if m and m.of}
    rows, columns = rows[:_SAMPLE], [m.column for m in measured.values()]
    bare: dict[int, set[Unit]] = {}
    used: set[Unit | None] = set()
    for position, found in measured.items():
        column, quantity = found.column, found.column.quantity
        assert quantity
        if found.key in ("latitude", "longitude") and context.says_negative(found.key):
            meanings[position] = replace(found, negative=True)
            sentence = _("“{heading}” was read as negative, as the text around the table says.")
            report.note(sentence.format(heading=headings[position]))
        if found.doubt or not quantity.units[1:]:
            continue
        labels = [
            row.cell(beside[found.key]).strip() if found.key in beside else "" for row in rows
        ]
        texts = [as_shown(row.cell(position)) for row in rows]
        own = {
            quantity.find(word) for text in set(texts) for word in _UNIT_WORDS.findall(text)
        } | set(map(quantity.find, set(labels)))
        used |= own | {found.unit}
        unlabelled = dict.fromkeys(
            text for text, label in zip(texts, labels, strict=True) if not label
        )
        if not found.unit and any(_is_bare(text, column, quantity) for text in unlabelled):
            bare[position] = {unit for unit in own if unit}

    stated = {
        position: context.units(found.column, [c for c in columns if c is not found.column])
        for position, found in measured.items()
    }
    used |= {unit for position in bare for unit, _named in stated[position]}
    us = (
        request.expects_us_units
        or context.says_us_units
        or any(u and u.symbol in _US for u in used)
    )
    for position, found in measured.items():
        quantity, units = found.column.quantity, stated[position]
        assert quantity
        names = {
            "heading": headings[position],
            "unit": (units[0][0] if units else quantity.stored).label,
        }
        shared = any(
            not named and unit.symbol in [u.symbol for u, _n in stated[other]]
            for unit, named in units
            for other in bare.keys() - {position}
        )
        if position not in bare:
            headed = found.unit and position not in settled
            if not (headed and units and units[0][1] and found.unit not in [u for u, _n in units]):
                continue
            doubt = _("The text around the table gives “{heading}” in {unit}, unlike its heading.")
        elif len(units) == 1 and not shared:
            meanings[position] = replace(found, unit=units[0][0])
            sentence = _("The column “{heading}” was read as {unit}, as the text around it says.")
            report.note(sentence.format(**names))
            continue
        elif us and quantity in _DIFFER_IN_THE_US:
            doubt = _("The column “{heading}” names no unit, and US units are in use.")
        elif units or quantity is WIND or bare[position] - {quantity.stored}:
            doubt = _("The column “{heading}” names no unit.")
        else:
            report.note(
                _("The column “{heading}” names no unit and was read as {unit}.").format(**names)
            )
            continue
        choices = _headings_for(found.column, quantity)
        report.ask(Question("unit", doubt.format(**names), {}, headings[position], choices))
