"""Finding a distance matrix in a grid: full or triangular, labelled or not."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ..base.errors import InputError, check_fire_count
from ..base.i18n import _, listed
from ..base.units import DISTANCE, Unit, squash
from ..formats.grid import Grid, Row, unrecognised
from ..inputs.columns import BETWEEN
from ..inputs.parsing import clean_text, is_blank, read_cell
from .request import Report
from .rows import TITLE, is_total

__all__ = ["Square", "find_square", "refuse_times", "resembles_matrix"]
_SAMPLE = 20
_TIMES = re.compile(
    r"(?:driv\w*|travel\w*|journey|response)[ _]times?|^\W*times?\W*$|"
    r"\b(?:min|mins|minutes|hours|hrs|duration)\b|"
    r"\(h\)|分钟|小时|[行驾]\w时间|用时|耗时"
)


@dataclass(frozen=True)
class Square:
    labels: list[str] | None
    cells: list[list[str]]
    lines: list[int]
    unit: Unit | None = None
    around: Sequence[str] = ()
    """The corner, titles and footnotes, which may name the unit."""


def _is_number(text: str) -> bool:
    return isinstance(read_cell(text, BETWEEN, decimal="."), float)


def _is_word(text: str) -> bool:
    return not is_blank(text) and not _is_number(text)


def _is_distance(text: str) -> bool:
    """Whether a cell cannot be on the diagonal."""
    return _is_number(text) and read_cell(text, BETWEEN, decimal=".") != 0


def _trimmed(cells: list[str]) -> list[str]:
    end = len(cells)
    while end and not cells[end - 1].strip():
        end -= 1
    return cells[:end]


def refuse_times(texts: Sequence[str]) -> None:
    for text in texts:
        if _TIMES.search(text.casefold()):
            sentence = _("“{text}” says that these are drive times. Distances are needed.")
            raise InputError(sentence.format(text=clean_text(text)[:60]))


def resembles_matrix(grid: Grid) -> bool:
    """Mostly numbers, with labels that mirror each other, an empty diagonal, or a triangle."""
    rows = [row for row in grid.rows[:_SAMPLE] if len(row.filled) > 1 or _is_number(row.filled[0])]
    cells = [cell for row in rows[1:] for cell in row.filled[1:_SAMPLE]]
    if len(rows) < 2 or sum(map(_is_word, cells)) > 0.3 * len(cells):
        return False
    across = {squash(cell) for cell in rows[0].filled}
    mirrored = sum(
        any(squash(cell) in across for cell in r.filled[:1] + r.filled[-1:] if _is_word(cell))
        for r in rows[1:]
    )
    gaps = sum(
        any(not _is_distance(c) and not _is_word(c) for c in r.cells[: _SAMPLE + 1])
        for r in rows[1:]
    )
    counts = [sum(map(_is_number, row.filled[: _SAMPLE + 1])) for row in rows[1:]]
    steps = {later - earlier for earlier, later in pairwise(counts)}
    square = len(rows[-1].cells) >= len(rows) - 1
    return (
        2 * mirrored >= len(rows) - 1 or (square and gaps == len(rows) - 1) or steps in ({1}, {-1})
    )


def find_square(grid: Grid, report: Report, stations: Collection[str] = ()) -> Square:
    """With the ``stations``' squashed names, their rows alone make a matrix."""
    rows = [
        Row(row.line, row.filled if row.copies and len(row.filled) == 1 else _trimmed(row.cells))
        for row in grid.rows
    ]
    if marked := [str(row.line) for row in grid.rows if row.hidden or row.struck]:
        sentence = _("Hidden or struck-out distances were read like the others, by line: {lines}.")
        report.note(sentence.format(lines=listed(marked)))
    check_fire_count(len(rows) - 50)
    titles = _take_titles(rows)
    titles += _take_extras(rows, report)
    report.note_left_out((row, _(TITLE)) for row in titles)
    if not rows:
        raise unrecognised()
    margin = min(next(i for i, cell in enumerate(row.cells) if cell.strip()) for row in rows)
    rows = [Row(row.line, row.cells[margin:]) for row in rows]

    rows = _labels_first(rows)
    top, side = rows[0].cells, [row.cells[0] for row in rows[1:]]
    mirrored = len(side) > 1 and sorted(map(squash, top[1:])) == sorted(map(squash, side))
    mirrored = mirrored and not (_is_number(top[0]) and not _is_distance(top[0]))
    mirrored = mirrored and not (is_blank(top[0]) and _is_distance(top[1]) and top[1] != "1")
    worded = sum(map(_is_word, top[1:])) * 2 > len(top[1:]) or (len(top) > 1 and _is_word(top[1]))
    across, corner = None, ""
    if mirrored or worded:
        rows = [row for row in rows[1:] if row.cells != top]
        across = top
    if not rows:
        raise unrecognised()
    has_side = mirrored or sum(_is_word(row.cells[0]) for row in rows) * 2 > len(rows)
    down = [clean_text(row.cells[0]) for row in rows] if has_side else None
    body = [row.cells[1:] if has_side else row.cells for row in rows]
    if across is not None:
        if has_side and not (down and squash(across[0]) == squash(down[0]) and not mirrored):
            corner, across = across[0], across[1:]
        across = [clean_text(label) for label in across]
    lines = [row.line for row in rows]
    around = [corner, *(row.filled[0] for row in titles), grid.title, *grid.remarks]
    if across is not None and down is not None and across != down:
        sides = {*map(squash, across)}, {*map(squash, down)}
        if not sides[0] & sides[1] and not any(side & {*stations} for side in sides):
            raise unrecognised()
        return replace(_by_labels(across, down, body, lines), around=around)
    labels = across or down
    body, lines = _aligned(body, lines, labelled=labels is not None)
    size = len(labels) if labels else max(len(body), *map(len, body))
    check_fire_count(size - 1)
    for row, line in zip(body, lines, strict=True):
        if len(row) > size or len(body) > size:
            sentence = _("The matrix is not square: line {line} has more distances than places.")
            raise InputError(sentence.format(line=line))
    if not labels and size - len(body) > 1 and len(body) > 1:
        raise unrecognised()
    cells = [row + [""] * (size - len(row)) for row in body + [[]] * (size - len(body))]
    return Square(labels, cells, lines + lines[-1:] * (size - len(lines)), None, around)


def _labels_first(rows: list[Row]) -> list[Row]:
    """Move the column of labels to the front, if it stands elsewhere under an empty heading."""
    words = [index for index, cell in enumerate(rows[-1].cells) if _is_word(cell)]
    if len(words) != 1 or not words[0] or len(rows) < 3:
        return rows
    place = words[0]
    if not all(place < len(row.cells) and _is_word(row.cells[place]) for row in rows[1:]):
        return rows
    padded = ((row.line, row.cells + [""] * (place + 1 - len(row.cells))) for row in rows)
    return [Row(n, [cells[place], *cells[:place], *cells[place + 1 :]]) for n, cells in padded]


def _take_titles(rows: list[Row]) -> list[Row]:
    """Remove lone words above and below the matrix that do not label a row of it."""

    def lone(row: Row) -> bool:
        return sum(bool(cell.strip()) for cell in row.cells) == 1 and _is_word(row.cells[-1])

    titles = []
    while rows and lone(rows[0]):
        titles.append(rows.pop(0))
    if titles and len(rows) > 1:
        # The station's row of a triangle without its diagonal is a lone word as well.
        second = rows[0].cells
        if len(second) == 2 and _is_word(second[0]) and _is_distance(second[1]):
            rows.insert(0, titles.pop())
    labels = {squash(cell) for cell in rows[0].cells} if rows else set()
    square = len(rows) == len(rows[0].cells) if rows else False
    while rows[1:] and not square and lone(rows[-1]) and squash(rows[-1].cells[-1]) not in labels:
        titles.append(rows.pop())
    return titles


def _take_extras(rows: list[Row], report: Report) -> list[Row]:
    """Remove totals, a row of units and a last column of remarks, none of which is a place."""
    if len(rows) < 3:
        return []
    top, down = rows[0].cells, {squash(row.cells[0]) for row in rows[1:]}
    across = {squash(cell) for cell in top}

    def is_extra(row: Row) -> bool:
        """A place called Total has a column too, and no distance to itself."""
        label = row.filled[0]
        summed = squash(label) not in across or _is_distance(row.cell(len(top) - 1))
        return (is_total(label) and summed) or all(map(DISTANCE.find, row.filled))

    extras = list(filter(is_extra, rows[1:]))
    rows[:] = [row for row in rows if row not in extras]
    last = [row.cell(len(top) - 1) for row in rows[1:]]
    remarks = any(map(_is_word, last)) and not any(map(_is_number, last))
    summed = is_total(top[-1]) and (squash(top[-1]) not in down or bool(extras))
    if len(top) > 3 and (summed or (remarks and squash(top[-1]) not in down and _is_word(top[-1]))):
        report.note(_("These columns were ignored: {names}.").format(names=listed(top[-1:])))
        rows[:] = [Row(row.line, _trimmed(row.cells[: len(top) - 1])) for row in rows]
    return extras


def _aligned(
    body: list[list[str]], lines: list[int], *, labelled: bool
) -> tuple[list[list[str]], list[int]]:
    """Put a triangle where it belongs, if it was written flush left or without its diagonal."""
    lengths = [len(row) for row in body]
    shrinking = len(body) > 1 and lengths == list(range(lengths[0], lengths[0] - len(body), -1))
    if shrinking and not any(row and not row[0].strip() for row in body[1:]):
        skip = int(_is_distance(body[0][0]))
        return [[""] * (i + skip) + row if row else row for i, row in enumerate(body)], lines
    if not labelled and all(i < len(row) and _is_distance(row[i]) for i, row in enumerate(body)):
        if lengths == list(range(1, len(body) + 1)):
            return [[], *body], lines[:1] + lines
        if not any(cell.strip() for i, row in enumerate(body) for cell in row[:i]):
            return [["", *row] for row in body], lines
    return body, lines


def _by_labels(
    across: list[str], down: list[str], body: list[list[str]], lines: list[int]
) -> Square:
    """Rows and columns that are labelled in different orders, or of which some are missing."""
    labels = list({squash(label): label for label in [*across, *down]}.values())
    check_fire_count(len(labels) - 1)
    place = {squash(label): index for index, label in enumerate(labels)}
    for axis in (across, down):
        if len({squash(label) for label in axis}) < len(axis):
            raise InputError(_("The matrix has the same label twice, so it cannot be matched."))
    columns = [place[squash(label)] for label in across]
    cells = [[""] * len(labels) for _label in labels]
    numbers = [0] * len(labels)
    for label, row, line in zip(down, body, lines, strict=True):
        if len(row) > len(across):
            sentence = _("The matrix is not square: line {line} has more distances than places.")
            raise InputError(sentence.format(line=line))
        index = place[squash(label)]
        numbers[index] = line
        for column, text in zip(columns, row, strict=False):
            cells[index][column] = text
    return Square(labels, cells, numbers)
