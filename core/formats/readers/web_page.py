"""The tables of a web page, which many systems export under the name of an Excel file."""

import re
from dataclasses import dataclass, field, replace
from html.parser import HTMLParser

from ...base.errors import InputError
from ...base.i18n import _
from ..grid import MOST_COLUMNS, Grid, too_large
from .sheets import MOST_SHEET_ROWS, Worksheet, grids_of

__all__ = ["read_web_page"]

_MOST_TAGS = 180_000
_STRIKING = ("s", "del", "strike")


@dataclass
class _Table:
    sheet: Worksheet
    line: int = 0
    cells: list[str] = field(default_factory=list)
    struck: set[int] = field(default_factory=set)
    style: str = ""
    in_cell: bool = False
    taken_until: dict[int, int] = field(default_factory=dict)
    """The last line that a cell from above reaches, by position."""
    merges: list[tuple[int, int, int, int]] = field(default_factory=list)
    anchor: int = 0

    def end_row(self) -> None:
        hidden = bool(re.search(r"display: ?none|^hidden", self.style))
        cells = [" ".join(cell.split()) for cell in self.cells]
        self.sheet.add(self.line, cells, hidden=hidden, struck=self.struck)
        self.cells, self.struck, self.in_cell = [], set(), False


def _span(text: str, most: int) -> int:
    digits = text[:9]
    return max(1, min(int(digits), most)) if digits.isdecimal() else 1


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[Worksheet] = []
        self.remarks = [""]
        self._open: list[_Table] = []
        self._striking = self._silent = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {key: value or "" for key, value in attrs}
        style = given.get("style", "").lower()
        if "hidden" in given:
            style = "hidden" + style
        self._silent = tag in ("script", "style")
        if tag == "table":
            self.sheets.append(Worksheet(_("Table {number}").format(number=len(self.sheets) + 1)))
            self._open.append(_Table(self.sheets[-1]))
        elif tag == "tr" and self._open:
            self._open[-1].end_row()
            self._open[-1].line += 1
            self._open[-1].style = style
        elif tag in ("td", "th") and self._open:
            self._start_cell(self._open[-1], given)
            self._striking = "line-through" in style + self._open[-1].style
        elif tag in _STRIKING or "line-through" in style:
            self._striking = True
        elif tag in ("br", "p", "div", "caption", "h1", "h2", "h3", "li"):
            self.handle_data("\n")

    def _start_cell(self, table: _Table, given: dict[str, str]) -> None:
        while table.taken_until.get(len(table.cells), -1) >= table.line:
            table.cells.append("")
        down = _span(given.get("rowspan", ""), MOST_SHEET_ROWS)
        across = _span(given.get("colspan", ""), 100)
        table.anchor = len(table.cells)
        table.in_cell = True
        if table.anchor > MOST_COLUMNS:
            raise too_large()
        table.cells += [""] * across
        if down * across > 1:
            bottom = table.line + down - 1
            table.merges.append((table.line, table.anchor, bottom, len(table.cells) - 1))
            table.taken_until |= dict.fromkeys(range(table.anchor, len(table.cells)), bottom)

    def handle_endtag(self, tag: str) -> None:
        self._silent = False
        if tag in (*_STRIKING, "span"):
            self._striking = False
        if tag in ("td", "th") and self._open:
            self._open[-1].in_cell = False
        elif tag == "table" and self._open:
            table = self._open.pop()
            table.end_row()
            for span in table.merges:
                table.sheet.merge(*span)

    def handle_data(self, data: str) -> None:
        if self._silent:
            return
        if self._open and self._open[-1].in_cell:
            table = self._open[-1]
            table.cells[table.anchor] += data
            if self._striking and data.strip():
                table.struck.add(table.anchor)
        else:
            self.remarks.append(data)

    def close(self) -> None:
        super().close()
        while self._open:
            self.handle_endtag("table")


def read_web_page(text: str) -> list[Grid]:
    if text.count("<") > _MOST_TAGS:
        raise too_large()
    page = _Page()
    try:
        page.feed(text)
        page.close()
    except AssertionError:  # how the parser reports a broken declaration
        page.sheets = []
    remarks = [line for line in "".join(page.remarks).splitlines() if line.strip()][:100]
    grids = grids_of(page.sheets)
    if not grids:
        raise InputError(_("This is a web page without a table. Save the table as XLSX or CSV."))
    if len(grids) == 1:
        return [replace(grids[0], remarks=remarks, title="")]
    return [replace(grid, remarks=remarks) for grid in grids]
