"""Reading a table whose columns are lined up with spaces, as weather consoles export it."""

import re
import unicodedata
from collections import Counter
from itertools import accumulate
from typing import NamedTuple

from ..grid import MOST_CELLS, Grid, Row

__all__ = ["read_fixed_width"]

_WORD = re.compile(r"\S+")
_PHRASE = re.compile(r"\S+(?: \S+)*")
_VALUE = re.compile(
    r"[^\W\d]+(?: [^\W\d]{4,})+(?!\S)|\S+(?: (?:[ap]m?|[AP]M|°[CF]|%|mph|km/h|m/s)(?!\S))?"
)
_FIGURE = re.compile(r"[-+]?\d[\d.,:/T-]*")
_RULE = re.compile(r"[-=_+ ]*")
_SAMPLE = 200
_LONGEST_LINE = 2_000


class _Piece(NamedTuple):
    """Some text, and where it stands on its line."""

    start: int
    end: int
    text: str = ""


def _pieces(line: str, pattern: re.Pattern[str]) -> list[_Piece]:
    """Find a line's pieces. A Chinese character is two places wide."""
    matches = pattern.finditer(line)
    if line.isascii():
        return [_Piece(*match.span(), match[0]) for match in matches]
    widths = (2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in line)
    places = [0, *accumulate(widths)]
    return [_Piece(places[match.start()], places[match.end()], match[0]) for match in matches]


def _holds_values(line: str) -> bool:
    words = line.split()
    figures = len(list(filter(_FIGURE.fullmatch, words)))
    return figures >= max(2, len(words) / 3)


def _columns(lines: list[str]) -> list[_Piece]:
    """Find where the columns stand, from lines of values."""
    rows = [_pieces(line, _VALUE) for line in lines]
    counts = Counter(map(len, rows))
    usual = max(counts, key=lambda count: (counts[count] >= len(rows) / 4, count))
    full = [row for row in rows if len(row) == usual]
    return [
        _Piece(min(piece.start for piece in column), max(piece.end for piece in column))
        for column in zip(*full, strict=True)
    ]


def _overlap(piece: _Piece, column: _Piece) -> int:
    """Count the places that both take. It is negative for a gap between them."""
    return min(piece.end, column.end) - max(piece.start, column.start)


def _placed(pieces: list[_Piece], columns: list[_Piece]) -> list[str]:
    """Put each piece into the column that it stands over, or nearest to."""
    if len(pieces) == len(columns):
        return [piece.text for piece in pieces]
    cells: list[list[str]] = [[] for _column in columns]
    for piece in pieces:
        overlaps = [_overlap(piece, column) for column in columns]
        cells[overlaps.index(max(overlaps))].append(piece.text)
    return [" ".join(words) for words in cells]


def _heading_pieces(line: str, columns: list[_Piece]) -> list[_Piece]:
    """Split a line of headings at wide gaps, and at single spaces where it spans columns."""
    phrases, words = _pieces(line, _PHRASE), _pieces(line, _WORD)
    if len(phrases) == len(columns):
        return phrases
    pieces = []
    for phrase in phrases:
        spanned = [column for column in columns if _overlap(phrase, column) > 0]
        own_words = [word for word in words if _overlap(word, phrase) > 0]
        pieces += own_words if len(spanned) > 1 else [phrase]
    return pieces


def read_fixed_width(text: str) -> Grid | None:
    """Read text as columns of figures under headings, or give None if it has no such columns."""
    numbered = enumerate(text.splitlines(), 1)
    lines = {n: line.expandtabs() for n, line in numbered if not _RULE.fullmatch(line)}
    if max(map(len, lines.values()), default=0) > _LONGEST_LINE:
        return None
    values = {number: line for number, line in lines.items() if _holds_values(line)}
    if not values:
        return None
    columns = _columns(list(values.values())[-_SAMPLE:])
    if len(columns) * len(lines) > MOST_CELLS:
        return None
    rows = []
    for number, line in lines.items():
        pieces = _pieces(line, _VALUE) if number in values else _heading_pieces(line, columns)
        is_title = number not in values and _is_prose(line, columns)
        rows.append(Row(number, [line.strip()] if is_title else _placed(pieces, columns)))
    return Grid([row for row in rows if row.filled])


def _is_prose(line: str, columns: list[_Piece]) -> bool:
    """Tell whether a line is a title: one run of words from the margin, not one to a column."""
    return "  " not in line.rstrip() and len(line.split()) != len(columns)
