"""Finding a table's header, which may take several rows, and joining it into one heading each."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from ..base.units import squash
from ..formats.grid import Grid, Numeric, Row
from ..inputs.parsing import clean_text, is_blank
from .entries import read_entry
from .headings import Meaning, meaning
from .request import Request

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
    """What a heading means, with the user's renamings applied. Those are never guesses."""
    renamed = {squash(old): new for old, new in request.headings.items()}

    def read(heading: str) -> Meaning | None:
        if not renamed or (new := renamed.get(squash(heading))) is None:
            return meaning(heading, kind)
        return (found := meaning(new, kind)) and replace(found, weak=False)

    return read


def _joined(above: str, below: str, read: Reading) -> str:
    """A group's name or a unit may stand above a heading, and a unit or a part below it."""
    below = below.strip(" ()[]（）") if below[:1] in "([（" else below
    if not above or above == below or is_blank(below):
        return above or below
    upper, lower = read(above), read(below)
    for text in (f"{above} ({below})", f"{above} {below}"):
        if (
            (found := read(text))
            and not found.doubt
            and (found.column.kind != "text" or found != upper)
        ):
            return text
    if lower and not (lower.weak and upper and upper.column.numeric):
        remark = re.search(r"[(（\[].*", above)  # a group's unit or datum goes for all beneath it
        return f"{below} {remark[0]}" if remark else below
    part = re.search(r"dir|gust|max|min|向|最[高低大小]", below.casefold())
    return f"{above} {below}" if part or not upper else f"{above} ({below})"


def headings_of(grid: Grid, rows: range, read: Reading) -> list[str]:
    """A heading with a blank beside it and words beneath both spans them, merged or not."""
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


def _score(headings: list[str], read: Reading) -> tuple[float, int]:
    """The weight of the columns that are recognised, and how many say what they are in."""
    found = {m.key: m for text in headings[:_WIDEST] if text and (m := read(text))}
    stated = sum(bool(m.unit or m.negative or m.system.name) for m in found.values())
    # A matrix of distances has a station among its headings too, and a list of them a From.
    return sum(
        0.6 if m.weak else 1 for m in found.values() if m.key not in ("station", "coming_from")
    ), stated


def _figures(row: Row) -> int:
    return sum(isinstance(c, Numeric) or bool(_FIGURE.fullmatch(c.strip())) for c in row.filled)


def _extends(grid: Grid, rows: range, wider: range, read: Reading) -> bool:
    """Whether one more row belongs to the header."""
    if wider.start < 0 or wider.stop > len(grid.rows):
        return False
    below = wider.stop > rows.stop
    row = grid.rows[wider[-1] if below else wider[0]]
    repeats = below and any(row.filled == other.filled for other in grid.rows[: rows.stop])
    if _figures(row) or repeats or (not below and len(row.filled) < 2):
        return False
    old, new = headings_of(grid, rows, read), headings_of(grid, wider, read)
    meanings = [read(text) for text in old]
    under = [
        (m, row.cell(i))
        for i, m in enumerate(meanings)
        if m and row.cell(i).strip() not in ("", old[i])
    ]
    if below:
        numeric = [(m, text) for m, text in under if m.column.numeric and not is_blank(text)]
        values = (v for m, text in numeric for v in read_entry(text, m.column).cells.values())
        if any(isinstance(value, float) for value in values):
            return False
        named = any(not m.column.numeric and not is_blank(text) for m, text in under)
        wordy = not any(re.search(r"[02-9#]|^(nan|inf)", text.casefold()) for _m, text in numeric)
        if numeric and wordy and not named and wider.stop < len(grid.rows):
            return True  # words where numbers belong: units, even if they are none that we know
    (old_score, old_units), (new_score, new_units) = _score(old, read), _score(new, read)
    return new_score > old_score or (new_score == old_score and new_units > old_units)


def find_header(grid: Grid, kind: str, request: Request) -> Header:
    read, top = reading(kind, request), grid.rows[:HEADER_WITHIN]
    if grid.is_map:
        return Header(10 * (kind == "fires"), range(1))
    renamed = {squash(old) for old in request.headings}
    first = next((i for i, row in enumerate(top) if len(row.filled) > 1), 0)
    best = Header(0, range(first, first + 1))
    single = all(len(row.filled) == 1 for row in top)
    merit = 0.0, 0, 0
    for index, row in enumerate(top):
        cells, known = row.filled[:_WIDEST], sum(bool(read(c)) for c in row.filled[:_WIDEST])
        if known <= _figures(row) / 2 or any(row.filled == other.filled for other in top[:index]):
            continue
        rows = range(index, index + 1)
        for start, stop in ((0, 1), (0, 1), (-1, 0), (-1, 0)):
            wider = range(rows.start + start, rows.stop + stop)
            taken = start and (_figures(row) or (best.score and wider.start in best.rows))
            if not taken and _extends(grid, rows, wider, read):
                rows = wider
        score, stated = _score(headings_of(grid, rows, read), read)
        if kind == "engines" and any(_OF_A_ROSTER.fullmatch(squash(cell)) for cell in cells):
            score += 0.6
        enough = score > 1 or single or (kind in ("engines", "stations") and score == 1)
        # Beneath a header, a row with figures is a record, whatever words it holds.
        record = best.score > 1 and _figures(row)
        better = (score, stated, -len(rows)) > merit and not record
        if score and better and (enough or renamed & {squash(cell) for cell in cells}):
            best, merit = Header(score, rows), (score, stated, -len(rows))
    if not best.score and _figures(top[first]):
        numbered = [f"#{n}" for n, _cell in enumerate(top[first].cells, 1)]
        return Header(_score(numbered, read)[0], range(first, first))
    return best
