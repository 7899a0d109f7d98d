"""Reading OpenDocument spreadsheets, as LibreOffice saves them."""

import re

from ...base.errors import InputError
from ...base.i18n import _
from ..grid import MOST_COLUMNS, Grid, Numeric, too_large
from .sheets import MOST_SHEET_ROWS, Worksheet, duration_cell, grids_of, shown_as
from .xml_stream import XmlReader

__all__ = ["read_ods"]

_MOST_TAGS = 400_000
_CELLS = ("table-cell", "covered-table-cell")
_SPAN = re.compile(r"(-?)P(?:(\d+)D)?T(\d+)H(\d+)M([\d.]+)S")


def _value(attributes: dict[str, str], shown: str) -> str:
    kind = attributes.get("value-type")
    if kind == "percentage":
        return Numeric(f"{100 * float(attributes['value']):.12g}%")
    if kind in ("float", "currency") and not shown.startswith("#"):
        return _number(float(attributes["value"]), shown)
    span = _SPAN.fullmatch(attributes["time-value"]) if kind == "time" else None
    if span:
        return _duration(span, shown)
    if kind == "boolean":
        return "yes" if attributes["boolean-value"] == "true" else "no"
    return attributes.get("date-value", shown)


def _number(value: float, shown: str) -> str:
    plain = f"{value:.15g}"
    # The text is rounded, so only what stands around its digits is taken from it.
    around = re.fullmatch(r"([^\d(−-]*)[\d\s.,'()−E+-]*\d\)?(\D*)", shown)
    if not around:
        return shown_as(plain, shown if "°" in shown else plain)
    if plain.startswith("-") and re.search("[SW南西]", shown):
        return shown_as(plain, plain)
    return shown_as(plain, f"{around[1]} {plain} {around[2]}".strip())


def _duration(span: re.Match[str], shown: str) -> str:
    minus, *parts = span.groups()
    days, hours, minutes, seconds = (float(part or 0) for part in parts)
    days += (3600 * hours + 60 * minutes + seconds) / 86_400
    return duration_cell(-days if minus else days, shown[:-1] + "\\" + shown[-1:])


class _Content(XmlReader):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[Worksheet] = []
        self._style = ""
        self._struck_styles: set[str] = set()
        self._hidden_styles: set[str] = set()
        self._column_styles: list[str] = []
        self._merges: list[tuple[int, int, int, int]] = []
        self._line = 1
        self._row: dict[str, str] = {}
        self._cell: dict[str, str] = {}
        self._cells: list[str] = []
        self._struck: list[int] = []
        self._text: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell = attributes
            self._text = []
        elif tag in ("s", "tab", "line-break") or (tag == "p" and self._text):
            self.text("\n" if tag in ("p", "line-break") else " ")
        elif tag == "table-row":
            self._row = attributes
            self._cells = []
            self._struck = []
        elif tag == "style":
            self._style = attributes.get("name", "")
        elif attributes.get("text-line-through-style", "none") != "none":
            self._struck_styles.add(self._style)
        elif tag == "table-properties" and attributes.get("display") == "false":
            self._hidden_styles.add(self._style)
        elif tag == "table":
            self._start_table(attributes)
        elif tag == "table-column":
            self._add_columns(attributes)

    def _start_table(self, attributes: dict[str, str]) -> None:
        hidden = attributes.get("style-name") in self._hidden_styles
        self.sheets.append(Worksheet(attributes.get("name", ""), hidden=hidden))
        self._line = 1
        self._merges = []
        self._column_styles = []

    def _add_columns(self, attributes: dict[str, str]) -> None:
        start = len(self._column_styles)
        count = min(int(attributes.get("number-columns-repeated", 1)), MOST_COLUMNS - start)
        self._column_styles += [attributes.get("default-cell-style-name", "")] * count
        if attributes.get("visibility", "visible") != "visible":
            self.sheets[-1].hidden_columns.update(range(start, start + count))

    def text(self, text: str) -> None:
        if "annotation" not in self.path and (self.path[-1] not in _CELLS or text == "\n"):
            self._text.append(text)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            self._end_cell()
        elif tag == "table-row":
            count = int(self._row.get("number-rows-repeated", 1))
            hidden = self._row.get("visibility", "visible") != "visible"
            for line in range(min(count, MOST_SHEET_ROWS + 2) if any(self._cells) else 0):
                cells = list(self._cells)
                self.sheets[-1].add(self._line + line, cells, hidden=hidden, struck=self._struck)
            self._line += count
        elif tag == "table":
            for span in self._merges:
                self.sheets[-1].merge(*span)

    def _end_cell(self) -> None:
        cell, start = self._cell, len(self._cells)
        value = _value(cell, "".join(self._text).strip())
        count = min(int(cell.get("number-columns-repeated", 1)), MOST_COLUMNS + 51 - start)
        if value and count < 1:
            raise too_large()
        self._cells += [value] * count
        style = cell.get("style-name") or "".join(self._column_styles[start : start + 1])
        if value and style in self._struck_styles:
            self._struck += range(start, start + count)
        down, across = (int(cell.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            self._merges.append((self._line, start, self._line + down - 1, start + across - 1))


def read_ods(content: str) -> list[Grid]:
    if content.count("<") > _MOST_TAGS:
        raise too_large()
    reader = _Content()
    try:
        reader.read(content)
    except (IndexError, KeyError, ValueError):
        raise InputError(_("The ODS file is damaged. Save it again as XLSX or CSV.")) from None
    return grids_of(reader.sheets)
