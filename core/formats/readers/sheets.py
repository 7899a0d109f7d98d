"""What the spreadsheet readers share: number formats, merged cells and what is hidden."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ...base.errors import MAX_ENGINES
from ...base.i18n import _, listed
from ..grid import MOST_CELLS, MOST_COLUMNS, Grid, Numeric, Row, too_large

__all__ = ["MOST_SHEET_ROWS", "Worksheet", "duration_cell", "grids_of", "number_cell", "shown_as"]

MOST_SHEET_ROWS = MAX_ENGINES + 100
_TOKEN = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(General|E[+-]0+|[0#?.,@]+)|(.)', re.I
)


def shown_as(plain: str, shown: str) -> Numeric:
    cell = Numeric(plain)
    if shown != plain:
        cell.shown = shown
    return cell


@lru_cache(maxsize=1000)
def _parts(number_format: str) -> tuple[list[str], list[str], bool]:
    """Split a format into its runs of digits, the texts around them, and whether it has a %."""
    texts, digits, percent = [""], list[str](), False
    for quoted, escaped, currency, run, bare in _TOKEN.findall(number_format):
        if bare == ";":
            break
        if run and (texts[-1] or not digits):
            digits.append(run)
            texts.append("")
        elif run:
            digits[-1] += run
        percent |= bare == "%"
        texts[-1] += quoted + escaped + currency + ("" if bare in "()+-/" else bare)
    return digits, texts, percent


def _minus(value: float) -> str:
    return "-" if value < 0 else ""


def _packed_angle(value: float, part_count: int) -> str:
    """Split a number such as 520224, which its format shows as 52°02'24", into “52 2 24”."""
    rest = abs(value)
    parts: list[str] = []
    for _part in range(part_count - 1):
        rest, part = divmod(rest, 100)
        parts.insert(0, f"{part:.10g}")
    return _minus(value) + " ".join([f"{rest:.0f}", *parts])


def number_cell(value: float, number_format: str) -> Numeric:
    digits, texts, percent = _parts(number_format)
    if percent:
        return Numeric(f"{100 * value:.12g}%")
    plain = f"{value:.15g}"
    if not digits or not "".join(texts).strip():
        return Numeric(plain)
    if len(digits) > 1 and re.search("[°度]", texts[1]):
        return shown_as(plain, _packed_angle(value, len(digits)))
    if value < 0 and re.search(r"(?<![a-z])[NE](?![a-z])|[北东]", "".join(texts)):
        return Numeric(plain)  # the format's next section has the other hemisphere
    scale: int = 1000 ** (len(digits[-1]) - len(digits[-1].rstrip(",")))
    return shown_as(plain, f"{texts[0]} {value / scale:.15g} {texts[-1]}".strip())


def duration_cell(days: float, number_format: str) -> Numeric:
    """Read a duration, which may be an angle: spreadsheets have no format for those."""
    minutes, seconds = divmod(round(abs(days) * 86_400, 4), 60)
    parts = _minus(days) + str(int(minutes // 60)), f"{minutes % 60:02.0f}", f"{seconds:02g}"
    if re.search("[°度º]", number_format):
        side = re.search(r'["\\] ?([NSEW])"?\s*$', number_format)
        return shown_as(":".join(parts), " ".join(parts) + (side[1] if side else ""))
    return shown_as(":".join(parts), f"{days * 1440:.10g} min")


class Worksheet:
    """Collects one sheet's rows, in order. Lines count from 1 and positions from 0."""

    def __init__(self, title: str, *, hidden: bool = False) -> None:
        self.title, self.hidden = title, hidden
        self.hidden_columns: set[int] = set()
        self.rows: list[Row] = []
        self._budget = MOST_CELLS

    def _spend(self, cells: int) -> None:
        self._budget -= cells
        if self._budget < 0 or len(self.rows) > MOST_SHEET_ROWS:
            raise too_large()

    def add(
        self, line: int, cells: list[str], *, hidden: bool = False, struck: Iterable[int] = ()
    ) -> None:
        while cells and not cells[-1].strip():
            cells.pop()
        if len(cells) > MOST_COLUMNS + 50:
            raise too_large()
        if cells:
            self.rows.append(Row(line, cells, hidden, frozenset(struck)))
            self._spend(len(cells))

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Fill a range from its first cell. Rows that hold nothing else stay away."""
        first = bisect_left(self.rows, top, key=lambda row: row.line)
        if first == len(self.rows) or self.rows[first].line != top:
            return
        anchor, span = self.rows[first], range(left, min(right + 1, MOST_COLUMNS))
        text = anchor.cell(left)
        if not text.strip():
            return
        for index in range(first, bisect_left(self.rows, bottom + 1, key=lambda row: row.line)):
            row = self.rows[index]
            self._spend(len(span))
            row.cells.extend([""] * (span.stop - len(row.cells)))
            row.cells[span.start : span.stop] = [text] * len(span)
            struck = row.struck.union(span) if left in anchor.struck else row.struck
            self.rows[index] = row._replace(struck=struck, copies=row.copies.union(span[1:]))


def grids_of(sheets: Sequence[Worksheet], notes: Sequence[str] = ()) -> list[Grid]:
    said, grids = list(notes), list[Grid]()
    for sheet in sheets:
        if sheet.hidden:
            said.append(_("The hidden sheet “{name}” was skipped.").format(name=sheet.title))
        elif sheet.rows:
            grids.append(Grid(sheet.rows, sheet.title, [] if grids else said))
            tops = (
                next((row.cell(i) for row in sheet.rows if row.cell(i).strip()), "")
                for i in sorted(sheet.hidden_columns)[:20]
            )
            if names := list(filter(None, tops)):
                sentence = _("Hidden columns were read like the others: {names}.")
                said.append(sentence.format(names=listed(names)))
    return grids
