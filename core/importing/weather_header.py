"""The header of a table of weather. Its rows are stacked word for word, so none is lost."""

import re
from collections.abc import Callable, Iterator
from typing import TypeAlias

from ..formats.grid import Grid, Row
from ..inputs.parsing import clean_text
from .headings import Meaning
from .kinds import READING_KEYS, TIME_KEYS
from .stamps import read_stamp
from .weather_words import is_other_reading

__all__ = ["find_weather_header", "holds_values", "stacked_headings"]

_Reading: TypeAlias = Callable[[str], Meaning | None]
_WITHIN = 60
_TALLEST = 4
_WIDEST = 200
_VALUE = re.compile(r"\s*[-+]?\d[\d.,]*(?: ?(?:°?[CF]|[%℃℉级]|m/s|km/h|mph))?\s*")


def holds_values(row: Row) -> bool:
    """Tell whether a row has a figure or a time, as no row of headings has."""
    cells = row.filled[:_WIDEST]
    return any(map(_VALUE.fullmatch, cells)) or any(read_stamp(c, "day") for c in cells[:3])


def stacked_headings(grid: Grid, rows: range, read: _Reading) -> list[str]:
    """Join a header's rows into one heading for each column."""
    lines = [grid.rows[index] for index in rows]
    width = max((len(line.cells) for line in lines), default=0)
    cells = [[clean_text(line.cell(position)) for position in range(width)] for line in lines]
    if len(cells) > 1:
        cells[0] = _spanned(cells[0], cells[1], read)
    return [" ".join(dict.fromkeys(filter(None, parts))) for parts in zip(*cells, strict=True)]


def _spanned(groups: list[str], below: list[str], read: _Reading) -> list[str]:
    """Carry a group's name, such as Indoor, over the blanks on its right."""
    spanned = groups[:1]
    for group, heading in zip(groups[1:], below[1:], strict=True):
        carried = spanned[-1] if heading and _may_span(spanned[-1], heading, read) else ""
        spanned.append(group or carried)
    return spanned


def _may_span(group: str, heading: str, read: _Reading) -> bool:
    upper, lower = read(group), read(heading)
    if lower and lower.key in TIME_KEYS:
        return False
    return not (upper and lower and upper.key != lower.key)


def _candidates(top: list[Row]) -> Iterator[range]:
    """Yield each run of rows of words that ends just above values, or at the end."""
    is_words = [not holds_values(row) and len(row.filled) > 1 for row in top]
    for stop in range(1, len(top) + 1):
        if stop < len(top) and is_words[stop]:
            continue
        for start in range(stop - 1, max(-1, stop - 1 - _TALLEST), -1):
            if not is_words[start]:
                break
            has_groups_above = start > 0 and is_words[start - 1] and _has_groups(top[start - 1])
            if not has_groups_above:
                yield range(start, stop)


def _has_groups(row: Row) -> bool:
    """Tell whether a row has a word such as Indoor or Hi, which changes the heading below it."""
    return any(len(cell.split()) == 1 and is_other_reading(cell) for cell in row.filled[:_WIDEST])


def _merit(grid: Grid, rows: range, read: _Reading) -> tuple[int, int, int]:
    meanings = list(filter(None, map(read, stacked_headings(grid, rows, read)[:_WIDEST])))
    keys = {found.key for found in meanings}
    with_units = {found.key for found in meanings if found.unit}
    return 0 if keys.isdisjoint(READING_KEYS) else len(keys), len(with_units), len(rows)


def find_weather_header(grid: Grid, read: _Reading) -> tuple[int, range] | None:
    """Find the rows that name most columns of weather and time, with the count of those."""
    merits = {rows: _merit(grid, rows, read) for rows in _candidates(grid.rows[:_WITHIN])}
    best = max(merits, key=merits.__getitem__, default=None)
    return (merits[best][0], best) if best and merits[best][0] else None
