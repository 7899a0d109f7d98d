"""Finding a distance matrix in a grid: full or triangular, labelled or not."""

import re
from collections.abc import Collection, Iterable, Sequence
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


@dataclass
class _Parts:
    """A matrix as it was written, split into its distances and whatever labels it has."""

    body: list[list[str]]
    lines: list[int]
    across: list[str] | None = None
    down: list[str] | None = None
    corner: str = ""


def _is_number(text: str) -> bool:
    return isinstance(read_cell(text, BETWEEN, decimal="."), float)


def _is_word(text: str) -> bool:
    return not is_blank(text) and not _is_number(text)


def _is_distance(text: str) -> bool:
    """Whether a cell is a number other than zero, and so cannot be on the diagonal."""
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
    """Whether a grid is mostly numbers, with mirrored labels, an empty diagonal or a triangle."""
    rows = [row for row in grid.rows[:_SAMPLE] if len(row.filled) > 1 or _is_number(row.filled[0])]
    if len(rows) < 2:
        return False
    top, *body = rows
    cells = [cell for row in body for cell in row.filled[1:_SAMPLE]]
    if _count_words(cells) > 0.3 * len(cells):
        return False
    return _repeats_top_labels(top, body) or _has_empty_diagonal(body) or _is_triangle(body)


def _count_words(cells: Iterable[str]) -> int:
    return len([cell for cell in cells if _is_word(cell)])


def _repeats_top_labels(top: Row, body: list[Row]) -> bool:
    """Whether at least half of the rows start or end with a word from the top row."""
    across = {squash(cell) for cell in top.filled}

    def repeats(row: Row) -> bool:
        ends = row.filled[0], row.filled[-1]
        return any(_is_word(cell) and squash(cell) in across for cell in ends)

    return 2 * len(list(filter(repeats, body))) >= len(body)


def _has_empty_diagonal(body: list[Row]) -> bool:
    def has_gap(row: Row) -> bool:
        return any(not _is_distance(c) and not _is_word(c) for c in row.cells[: _SAMPLE + 1])

    return len(body[-1].cells) >= len(body) and all(map(has_gap, body))


def _is_triangle(body: list[Row]) -> bool:
    counts = [len(list(filter(_is_number, row.filled[: _SAMPLE + 1]))) for row in body]
    steps = {later - earlier for earlier, later in pairwise(counts)}
    return steps in ({1}, {-1})


def find_square(grid: Grid, report: Report, stations: Collection[str] = ()) -> Square:
    """Find the distance matrix in a grid, and fill it out to a square.

    ``stations`` are the stations' squashed names. Their rows alone make a matrix.
    """
    rows, titles = _matrix_rows(grid, report)
    parts = _split_labels(_labels_first(_without_margin(rows)))
    if parts.across is not None and parts.down is not None and parts.across != parts.down:
        _check_same_places(parts.across, parts.down, stations)
        square = _by_labels(parts.across, parts.down, parts.body, parts.lines)
    else:
        square = _by_order(parts.across or parts.down, parts.body, parts.lines)
    around = [parts.corner, *(row.filled[0] for row in titles), grid.title, *grid.remarks]
    return replace(square, around=around)


def _matrix_rows(grid: Grid, report: Report) -> tuple[list[Row], list[Row]]:
    """Separate the rows of the matrix from the titles and totals around it."""
    rows = [
        Row(row.line, row.filled if row.copies and len(row.filled) == 1 else _trimmed(row.cells))
        for row in grid.rows
    ]
    if marked := [str(row.line) for row in grid.rows if row.hidden or row.struck]:
        sentence = _("Hidden or struck-out distances were read like the others, by line: {lines}.")
        report.note(sentence.format(lines=listed(marked)))
    check_fire_count(len(rows) - 50)
    titles = _take_titles_above(rows)
    titles += _take_titles_below(rows)
    titles += _take_extras(rows, report)
    report.note_left_out((row, _(TITLE)) for row in titles)
    if not rows:
        raise unrecognised()
    return rows, titles


def _without_margin(rows: list[Row]) -> list[Row]:
    margin = min(next(i for i, cell in enumerate(row.cells) if cell.strip()) for row in rows)
    return [Row(row.line, row.cells[margin:]) for row in rows]


def _split_labels(rows: list[Row]) -> _Parts:
    top = rows[0].cells
    mirrored = _top_mirrors_side(rows)
    has_top = mirrored or _is_row_of_labels(top)
    if has_top:
        rows = [row for row in rows[1:] if row.cells != top]
    if not rows:
        raise unrecognised()
    parts = _Parts(body=[row.cells for row in rows], lines=[row.line for row in rows])
    side = [cells[0] for cells in parts.body]
    if mirrored or 2 * _count_words(side) > len(side):
        parts.down = list(map(clean_text, side))
        parts.body = [cells[1:] for cells in parts.body]
    if has_top:
        parts.corner, parts.across = _split_corner(top, parts.down, mirrored=mirrored)
    return parts


def _split_corner(
    top: list[str], down: list[str] | None, *, mirrored: bool
) -> tuple[str, list[str]]:
    """Split the top row into the cell above the side's labels, if it has one, and its labels."""
    labels = list(map(clean_text, top))
    if down and (mirrored or squash(top[0]) != squash(down[0])):
        return top[0], labels[1:]
    return "", labels


def _top_mirrors_side(rows: list[Row]) -> bool:
    """Whether the top row and the first column hold the same labels, and not just distances."""
    corner, *across = rows[0].cells
    side = [row.cells[0] for row in rows[1:]]
    if len(side) < 2 or sorted(map(squash, across)) != sorted(map(squash, side)):
        return False
    starts_with_zero = _is_number(corner) and not _is_distance(corner)
    starts_with_gap = is_blank(corner) and _is_distance(across[0]) and across[0] != "1"
    return not starts_with_zero and not starts_with_gap


def _is_row_of_labels(top: list[str]) -> bool:
    labels = top[1:]
    if not labels:
        return False
    return _is_word(labels[0]) or 2 * _count_words(labels) > len(labels)


def _check_same_places(across: list[str], down: list[str], stations: Collection[str]) -> None:
    """Refuse a table whose two sets of labels share no place and name no station."""
    top = set(map(squash, across))
    side = set(map(squash, down))
    if top.isdisjoint(side) and (top | side).isdisjoint(stations):
        raise unrecognised()


def _not_square(line: int) -> InputError:
    sentence = _("The matrix is not square: line {line} has more distances than places.")
    return InputError(sentence.format(line=line))


def _by_order(labels: list[str] | None, body: list[list[str]], lines: list[int]) -> Square:
    """Make a square of rows and columns that list the places in the same order."""
    body, lines = _aligned(body, lines, labelled=labels is not None)
    size = len(labels) if labels else max(len(body), *map(len, body))
    check_fire_count(size - 1)
    for row, line in zip(body, lines, strict=True):
        if len(row) > size or len(body) > size:
            raise _not_square(line)
    missing = size - len(body)
    if not labels and missing > 1 and len(body) > 1:
        raise unrecognised()
    cells = [row + [""] * (size - len(row)) for row in body + [[]] * missing]
    return Square(labels, cells, lines + lines[-1:] * missing)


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


def _is_lone_word(row: Row) -> bool:
    return len(row.filled) == 1 and _is_word(row.cells[-1])


def _take_titles_above(rows: list[Row]) -> list[Row]:
    """Remove and return the lone words above the matrix that do not label a row of it."""
    titles = []
    while rows and _is_lone_word(rows[0]):
        titles.append(rows.pop(0))
    if titles and len(rows) > 1:
        # The station's row of a triangle without its diagonal is a lone word as well.
        second = rows[0].cells
        if len(second) == 2 and _is_word(second[0]) and _is_distance(second[1]):
            rows.insert(0, titles.pop())
    return titles


def _take_titles_below(rows: list[Row]) -> list[Row]:
    """Remove and return the lone words below the matrix that do not label a row of it."""
    if not rows or len(rows) == len(rows[0].cells):
        return []
    labels = {squash(cell) for cell in rows[0].cells}
    titles = []
    while len(rows) > 1 and _is_lone_word(rows[-1]) and squash(rows[-1].cells[-1]) not in labels:
        titles.append(rows.pop())
    return titles


def _take_extras(rows: list[Row], report: Report) -> list[Row]:
    """Remove totals, a row of units and a last column of remarks, none of which is a place."""
    if len(rows) < 3:
        return []
    top = rows[0].cells
    down = {squash(row.cells[0]) for row in rows[1:]}
    across = {squash(cell) for cell in top}

    def is_extra(row: Row) -> bool:
        # A place called Total has a column too, and no distance to itself.
        label = row.filled[0]
        summed = squash(label) not in across or _is_distance(row.cell(len(top) - 1))
        return (is_total(label) and summed) or all(map(DISTANCE.find, row.filled))

    extras = list(filter(is_extra, rows[1:]))
    rows[:] = [row for row in rows if row not in extras]
    labels_a_row = squash(top[-1]) in down
    holds_totals = is_total(top[-1]) and (not labels_a_row or bool(extras))
    holds_remarks = not labels_a_row and _ends_in_remarks(top, rows[1:])
    if len(top) > 3 and (holds_totals or holds_remarks):
        report.note(_("These columns were ignored: {names}.").format(names=listed(top[-1:])))
        rows[:] = [Row(row.line, _trimmed(row.cells[: len(top) - 1])) for row in rows]
    return extras


def _ends_in_remarks(top: list[str], body: list[Row]) -> bool:
    last = [row.cell(len(top) - 1) for row in body]
    return _is_word(top[-1]) and any(map(_is_word, last)) and not any(map(_is_number, last))


def _aligned(
    body: list[list[str]], lines: list[int], *, labelled: bool
) -> tuple[list[list[str]], list[int]]:
    """Put a triangle where it belongs, if it was written flush left or without its diagonal."""
    if _is_upper_triangle_flush_left(body):
        skip = 1 if _is_distance(body[0][0]) else 0
        return [[""] * (i + skip) + row if row else row for i, row in enumerate(body)], lines
    if not labelled and _lacks_diagonal(body):
        if list(map(len, body)) == list(range(1, len(body) + 1)):
            return [[], *body], lines[:1] + lines
        if not any(cell.strip() for i, row in enumerate(body) for cell in row[:i]):
            return [["", *row] for row in body], lines
    return body, lines


def _is_upper_triangle_flush_left(body: list[list[str]]) -> bool:
    shrinks = len(body) > 1 and all(len(row) == len(above) - 1 for above, row in pairwise(body))
    return shrinks and not any(row and not row[0].strip() for row in body[1:])


def _lacks_diagonal(body: list[list[str]]) -> bool:
    return all(i < len(row) and _is_distance(row[i]) for i, row in enumerate(body))


def _by_labels(
    across: list[str], down: list[str], body: list[list[str]], lines: list[int]
) -> Square:
    """Make a square of rows and columns that differ in order, or of which some are missing."""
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
            raise _not_square(line)
        index = place[squash(label)]
        numbers[index] = line
        for column, text in zip(columns, row, strict=False):
            cells[index][column] = text
    return Square(labels, cells, numbers)
