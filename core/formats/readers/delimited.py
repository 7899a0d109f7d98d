"""Reading CSV and TSV as people save them."""

import csv
import io
import re
from collections.abc import Callable
from itertools import islice
from typing import TypeAlias

from ...base.errors import InputError
from ...base.i18n import _
from ..grid import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Grid, Row, too_large, unreadable
from .fixed_width import read_fixed_width

__all__ = ["HeadingCount", "read_delimited"]

HeadingCount: TypeAlias = Callable[[list[str]], int]
"""How many cells of a row are headings that the caller knows."""
_DELIMITERS = "\t;|,；，"
"""In order of preference: commas also turn up inside names and numbers."""


def _delimiter(text: str, headings: HeadingCount) -> str:
    """The one that reveals most headings or, in a table without any, splits most rows."""
    evidence = {}
    for delimiter in _DELIMITERS:
        try:
            reader = csv.reader(io.StringIO(text[:60_000], newline=""), delimiter=delimiter)
            rows = [row for row in islice(reader, 60) if len(row) > 1]
        except csv.Error:
            rows = []
        evidence[delimiter] = max((headings(row[:40]) for row in rows[:20]), default=0), len(rows)
    most_headings, most_rows = map(max, zip(*evidence.values(), strict=True))
    if most_headings > 1:
        return next(d for d in _DELIMITERS if evidence[d][0] == most_headings)
    return next((d for d in _DELIMITERS if evidence[d][1] > 0.6 * most_rows), ",")


def _rows(text: str, delimiter: str, *, strict: bool) -> list[Row]:
    source = io.StringIO(text, newline="")
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=strict)
    rows, line = [], 1
    try:
        for cells in reader:
            if not strict and (reader.line_num > line or "\n" in "".join(cells)):
                raise csv.Error
            if len(cells) > MOST_COLUMNS and any(cells[MOST_COLUMNS:]):
                raise too_large()
            if any(map(str.strip, cells)):
                rows.append(Row(line, cells))
            line = reader.line_num + 1
    except csv.Error:
        if strict:  # a space after a closing quote is harmless, if no line has been swallowed
            return _rows(text, delimiter, strict=False)
        sentence = _("Line {line} has a quotation mark that is not closed, or a huge cell.")
        raise InputError(sentence.format(line=line)) from None
    return rows


def read_delimited(text: str, headings: HeadingCount) -> Grid:
    text = text.rstrip("\r\n")
    if max(text.count("\n"), text.count("\r") // 2) > MOST_ROWS * (2 if "\r\r" in text else 1):
        raise too_large()
    if declared := re.match(r'"?sep=(.)"?[ ,;\t]*(?=[\r\n])', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text, headings)
    if delimiter == '"' or not delimiter.strip(" \r"):
        raise unreadable()
    if text.count(delimiter) > MOST_CELLS:
        raise too_large()
    grid = Grid(_rows(text, delimiter, strict=True), ragged_is_odd=True)
    if declared or _most_headings(grid, headings) > 1:
        return grid
    lined_up = read_fixed_width(text) if _is_unsplit(grid) else None
    return lined_up if lined_up and _most_headings(lined_up, headings) > 1 else grid


def _most_headings(grid: Grid, headings: HeadingCount) -> int:
    return max((headings(row.cells[:40]) for row in grid.rows[:40]), default=0)


def _is_unsplit(grid: Grid) -> bool:
    """Tell whether a cell near the top holds several words, and the rows are no even table."""
    widths = {len(row.cells) for row in grid.rows[:40]}
    if len(widths) == 1 and widths != {1}:
        return False
    return any(len(cell.split()) > 2 for row in grid.rows[:40] for cell in row.cells[:40])
