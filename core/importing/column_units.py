"""Each column's unit: from its heading, its cells or the text around it, or else asked for."""

import re
from dataclasses import dataclass, field, replace

from ..base.i18n import _
from ..base.units import DISTANCE, LINE_SPEED, SLOPE, TEMPERATURE, WIND, Quantity, Unit
from ..formats.grid import Row, as_shown
from ..inputs.columns import Column
from ..inputs.parsing import read_cell
from ..inputs.scenario import number
from .context import Context
from .entries import read_entry
from .headings import Meaning
from .request import Question, Report, Request

__all__ = ["settle_units"]

_UNIT_WORDS = re.compile(r"(?<=\d)\s*([^\d\s.,~-]+)")
_SAMPLE = 1_100
_HOTTEST_F = 140
_US = {"mi", "ft", "°F", "mph", "ch/h", "ft/min"}
_DIFFER_IN_THE_US = (DISTANCE, TEMPERATURE, WIND, LINE_SPEED, SLOPE)
"""There a slope is given in percent."""


@dataclass
class _Measured:
    """A column that holds a quantity, with all that the file says about its unit."""

    position: int
    heading: str
    meaning: Meaning
    quantity: Quantity
    stated: list[tuple[Unit, bool]]
    """The units in the text around the table, each with whether that text names this column."""
    in_cells: set[Unit] = field(default_factory=set)
    """The units written in its cells, or in a column of units beside it."""
    is_bare: bool = False
    """Some cell needs a unit, and neither that cell nor the heading gives one."""

    @property
    def stated_units(self) -> list[Unit]:
        return [unit for unit, _named in self.stated]

    @property
    def has_choice_of_unit(self) -> bool:
        return not self.meaning.doubt and len(self.quantity.units) > 1

    def fill_in(self, sentence: str) -> str:
        unit = self.stated_units[0] if self.stated else self.quantity.stored
        return sentence.format(heading=self.heading, unit=unit.label)


def _needs_unit(text: str, column: Column, quantity: Quantity) -> bool:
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
    *,
    from_a_station: bool = False,
) -> None:
    """Give each measured column its unit, in ``meanings``, or ask for it."""
    columns = _measured_columns(headings, meanings, context)
    unit_positions = {found.of: i for i, found in enumerate(meanings) if found and found.of}
    for column in columns:
        if context.says_negative(column.meaning.key):
            meanings[column.position] = replace(column.meaning, negative=True)
            sentence = _("“{heading}” was read as negative, as the text around the table says.")
            report.note(column.fill_in(sentence))
        if column.has_choice_of_unit:
            _inspect_cells(column, rows[:_SAMPLE], unit_positions.get(column.meaning.key))

    us_units = request.expects_us_units or context.says_us_units or _uses_us_units(columns)
    us_units |= from_a_station and any(_is_too_hot_for_celsius(c, rows) for c in columns)
    for column in columns:
        _settle(column, columns, meanings, settled, report, us_units=us_units)


def _measured_columns(
    headings: list[str], meanings: list[Meaning | None], context: Context
) -> list[_Measured]:
    every = [found.column for found in meanings if found and found.column.quantity]
    columns = []
    for position, found in enumerate(meanings):
        if found and found.column.quantity:
            others = [column for column in every if column is not found.column]
            stated = context.units(found.column, others)
            columns.append(
                _Measured(position, headings[position], found, found.column.quantity, stated)
            )
    return columns


def _inspect_cells(column: _Measured, rows: list[Row], unit_position: int | None) -> None:
    """Record in ``column`` which units its cells carry, and whether any cell lacks one."""
    texts = [as_shown(row.cell(column.position)) for row in rows]
    words = {word for text in set(texts) for word in _UNIT_WORDS.findall(text)}
    labels = ["" if unit_position is None else row.cell(unit_position).strip() for row in rows]
    column.in_cells = set(filter(None, map(column.quantity.find, words.union(labels))))
    if not column.meaning.unit:
        unlabelled = dict.fromkeys(
            text for text, label in zip(texts, labels, strict=True) if not label
        )
        column.is_bare = any(
            _needs_unit(text, column.meaning.column, column.quantity) for text in unlabelled
        )


def _is_too_hot_for_celsius(column: _Measured, rows: list[Row]) -> bool:
    if column.quantity is not TEMPERATURE or not column.is_bare:
        return False
    spec = column.meaning.column
    cells = (read_cell(row.cell(column.position), spec) for row in rows[-_SAMPLE:])
    return any(spec.high < number(cell, 0) < _HOTTEST_F for cell in cells)


def _uses_us_units(columns: list[_Measured]) -> bool:
    used: set[Unit] = set()
    for column in columns:
        used |= column.in_cells
        if column.has_choice_of_unit and column.meaning.unit:
            used.add(column.meaning.unit)
        if column.is_bare:
            used.update(column.stated_units)
    return any(unit.symbol in _US for unit in used)


def _settle(
    column: _Measured,
    columns: list[_Measured],
    meanings: list[Meaning | None],
    settled: set[int],
    report: Report,
    *,
    us_units: bool,
) -> None:
    if not column.is_bare:
        if column.position not in settled and _text_contradicts_heading(column):
            doubt = _("The text around the table gives “{heading}” in {unit}, unlike its heading.")
            _ask_for_unit(column, doubt, report)
    elif len(column.stated) == 1 and not _text_could_mean_another(column, columns):
        meanings[column.position] = replace(column.meaning, unit=column.stated_units[0])
        sentence = _("The column “{heading}” was read as {unit}, as the text around it says.")
        report.note(column.fill_in(sentence))
    elif us_units and column.quantity in _DIFFER_IN_THE_US:
        doubt = _("The column “{heading}” names no unit, and US units are in use.")
        _ask_for_unit(column, doubt, report)
    elif column.stated or column.quantity is WIND or column.in_cells - {column.quantity.stored}:
        _ask_for_unit(column, _("The column “{heading}” names no unit."), report)
    else:
        sentence = _("The column “{heading}” names no unit and was read as {unit}.")
        report.note(column.fill_in(sentence))


def _text_contradicts_heading(column: _Measured) -> bool:
    if not column.meaning.unit or not column.stated:
        return False
    _unit, names_column = column.stated[0]
    return names_column and column.meaning.unit not in column.stated_units


def _text_could_mean_another(column: _Measured, columns: list[_Measured]) -> bool:
    """Whether a unit stated without naming this column also fits another that lacks one."""
    unnamed = {unit.symbol for unit, named in column.stated if not named}
    others = [other for other in columns if other.is_bare and other is not column]
    return any(unit.symbol in unnamed for other in others for unit in other.stated_units)


def _ask_for_unit(column: _Measured, doubt: str, report: Report) -> None:
    choices = _headings_for(column.meaning.column, column.quantity)
    report.ask(Question("unit", column.fill_in(doubt), {}, column.heading, choices))
