"""Finding a table's header, which may take several rows, and joining it into one heading each."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from ..base.units import squash
from ..formats.grid import Grid, Numeric, Row
from ..inputs.columns import Column
from ..inputs.parsing import clean_text, is_blank
from .entries import read_entry
from .headings import Meaning, meaning
from .kinds import WEATHER_KINDS
from .request import Request
from .weather_header import find_weather_header

__all__ = ["HEADER_WITHIN", "Header", "Reading", "find_header", "headings_of", "reading"]

Reading: TypeAlias = Callable[[str], Meaning | None]
HEADER_WITHIN = 40
_WIDEST = 200
_OF_A_ROSTER = re.compile(r"(?:apparatus|vehicle|engine|resource|unit)(?:type|class)|车型|车辆类型")
_FIGURE = re.compile(r"[-+]?[0-9.,]+")


class Header(NamedTuple):
    score: float
    """How well it suits the kind of table; 0 for not at all."""
    rows: range


def reading(kind: str, request: Request) -> Reading:
    """Make a function that reads headings with the user's renamings, which are never guesses."""
    renamed = {squash(old): new for old, new in request.headings.items()}

    def read(heading: str) -> Meaning | None:
        new = renamed.get(squash(heading)) if renamed else None
        if new is None:
            return meaning(heading, kind)
        found = meaning(new, kind)
        return replace(found, weak=False) if found else None

    return read


def _joined(above: str, below: str, read: Reading) -> str:
    """Join two cells of a header: a group or unit above a heading, or a unit or part below it."""
    if below[:1] in "([（":
        below = below.strip(" ()[]（）")
    if not above or above == below or is_blank(below):
        return above or below
    upper = read(above)
    for text in (f"{above} ({below})", f"{above} {below}"):
        found = read(text)
        if found and not found.doubt and (found.column.kind != "text" or found != upper):
            return text
    return _joined_loosely(above, below, upper, read(below))


def _joined_loosely(above: str, below: str, upper: Meaning | None, lower: Meaning | None) -> str:
    """Join two cells that make no known heading together, given what each means by itself."""
    if lower and not (lower.weak and upper and upper.column.numeric):
        remark = re.search(r"[(（\[].*", above)  # a group's unit or datum goes for all beneath it
        return f"{below} {remark[0]}" if remark else below
    part = re.search(r"dir|gust|max|min|向|最[高低大小]", below.casefold())
    return f"{above} {below}" if part or not upper else f"{above} ({below})"


def headings_of(grid: Grid, rows: range, read: Reading) -> list[str]:
    """Join a header's rows into one heading for each column.

    A heading with a blank beside it and words beneath both spans them, merged or not.
    """
    width = max((len(grid.rows[index].cells) for index in rows), default=0)
    headings = [""] * width
    for index in reversed(rows):
        cells = [clean_text(grid.rows[index].cell(position)) for position in range(width)]
        for position in range(1, width):
            if not cells[position] and headings[position] and headings[position - 1]:
                spanned = _joined(cells[position - 1], headings[position], read)
                if read(spanned) or not read(headings[position]):
                    cells[position] = cells[position - 1]
        headings = [
            _joined(above, below, read) for above, below in zip(cells, headings, strict=True)
        ]
    return headings


class _Score(NamedTuple):
    weight: float
    """Of the columns that are recognised."""
    stated: int
    """How many of them state their unit, sign or coordinate system."""


def _score(headings: list[str], read: Reading) -> _Score:
    meanings = filter(None, map(read, filter(None, headings[:_WIDEST])))
    distinct = {found.key: found for found in meanings}.values()
    stated = [found for found in distinct if found.unit or found.negative or found.system.name]
    # A matrix of distances has a station among its headings too, and a list of them a From.
    telling = [found for found in distinct if found.key not in ("station", "coming_from")]
    return _Score(sum(0.6 if found.weak else 1 for found in telling), len(stated))


def _count_figures(row: Row) -> int:
    return len([c for c in row.filled if isinstance(c, Numeric) or _FIGURE.fullmatch(c.strip())])


def _repeats_any(row: Row, others: list[Row]) -> bool:
    filled = row.filled
    return any(other.filled == filled for other in others)


def _extends_up(grid: Grid, rows: range, read: Reading) -> bool:
    """Whether the row above a header belongs to it."""
    if rows.start == 0:
        return False
    row = grid.rows[rows.start - 1]
    if _count_figures(row) or len(row.filled) < 2:
        return False
    wider = headings_of(grid, range(rows.start - 1, rows.stop), read)
    return _score(wider, read) > _score(headings_of(grid, rows, read), read)


def _extends_down(grid: Grid, rows: range, read: Reading) -> bool:
    """Whether the row below a header belongs to it."""
    if rows.stop >= len(grid.rows):
        return False
    row = grid.rows[rows.stop]
    if _count_figures(row) or _repeats_any(row, grid.rows[: rows.stop]):
        return False
    headings = headings_of(grid, rows, read)
    cells = _cells_under(headings, row, read)
    if _has_values(cells):
        return False
    if _has_only_units(cells) and rows.stop + 1 < len(grid.rows):
        return True
    wider = headings_of(grid, range(rows.start, rows.stop + 1), read)
    return _score(wider, read) > _score(headings, read)


def _cells_under(headings: list[str], row: Row, read: Reading) -> list[tuple[Column, str]]:
    """List a row's cells under known headings, unless they are blank or repeat the heading."""
    cells = []
    for position, heading in enumerate(headings):
        found = read(heading)
        text = row.cell(position)
        if found and not is_blank(text) and text.strip() != heading:
            cells.append((found.column, text))
    return cells


def _has_values(cells: list[tuple[Column, str]]) -> bool:
    entries = (read_entry(text, column) for column, text in cells if column.numeric)
    return any(isinstance(value, float) for entry in entries for value in entry.cells.values())


def _has_only_units(cells: list[tuple[Column, str]]) -> bool:
    """Whether all are words where numbers belong: units, even if they are none that we know."""
    return bool(cells) and all(
        column.numeric and not re.search(r"[02-9#]|^(nan|inf)", text.casefold())
        for column, text in cells
    )


def _grown(grid: Grid, index: int, best: Header, read: Reading) -> range:
    """Grow a header from one row, by up to two rows each way, but not up into the best so far."""
    rows = range(index, index + 1)
    while rows.stop < index + 3 and _extends_down(grid, rows, read):
        rows = range(rows.start, rows.stop + 1)
    if _count_figures(grid.rows[index]):
        return rows
    while rows.start > index - 2:
        is_taken = best.score > 0 and rows.start - 1 in best.rows
        if is_taken or not _extends_up(grid, rows, read):
            break
        rows = range(rows.start - 1, rows.stop)
    return rows


def _could_be_header(row: Row, above: list[Row], read: Reading) -> bool:
    known = [cell for cell in row.filled[:_WIDEST] if read(cell)]
    return len(known) > _count_figures(row) / 2 and not _repeats_any(row, above)


def _best_header(grid: Grid, kind: str, request: Request, read: Reading) -> Header | None:
    top = grid.rows[:HEADER_WITHIN]
    renamed = {squash(old) for old in request.headings}
    one_column = all(len(row.filled) == 1 for row in top)
    best = Header(0, range(0))
    best_merit = 0.0, 0, 0
    for index, row in enumerate(top):
        if best.score > 1 and _count_figures(row):
            continue  # beneath a header, a row with figures is a record, whatever words it holds
        if not _could_be_header(row, top[:index], read):
            continue
        rows = _grown(grid, index, best, read)
        words = set(map(squash, row.filled[:_WIDEST]))
        weight, stated = _score(headings_of(grid, rows, read), read)
        weight += _roster_bonus(words, kind)
        merit = weight, stated, -len(rows)
        needs_little = one_column or not renamed.isdisjoint(words)
        if merit > best_merit and _is_enough(weight, kind, needs_little=needs_little):
            best = Header(weight, rows)
            best_merit = merit
    return best if best.score else None


def _roster_bonus(words: set[str], kind: str) -> float:
    return 0.6 if kind == "engines" and any(map(_OF_A_ROSTER.fullmatch, words)) else 0


def _is_enough(weight: float, kind: str, *, needs_little: bool) -> bool:
    if needs_little:
        return weight > 0
    return weight >= 1 if kind in ("engines", "stations") else weight > 1


def find_header(grid: Grid, kind: str, request: Request) -> Header:
    if grid.is_map:
        return Header(10 if kind == "fires" else 0, range(1))
    read = reading(kind, request)
    if kind in WEATHER_KINDS:
        if found := find_weather_header(grid, read):
            return Header(*found)
    elif best := _best_header(grid, kind, request, read):
        return best
    top = grid.rows[:HEADER_WITHIN]
    first = next((i for i, row in enumerate(top) if len(row.filled) > 1), 0)
    if _count_figures(top[first]):  # no header at all, but the user may name columns by number
        numbered = [f"#{n}" for n, _cell in enumerate(top[first].cells, 1)]
        return Header(_score(numbered, read).weight, range(first, first))
    return Header(0, range(first, first + 1))
