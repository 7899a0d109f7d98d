"""What the user says about an import, and what the import says back."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..base.errors import InputError
from ..base.i18n import _, listed
from ..base.units import Unit
from ..formats.grid import Numeric, Row
from ..inputs.columns import Column
from ..inputs.parsing import AmbiguousNumberError, clean_text, decimal_mark, read_cell, read_number
from ..inputs.scenario import Cell, Fuel
from .headings import Meaning

__all__ = ["CellReader", "Question", "Report", "Request"]


@dataclass(frozen=True, kw_only=True)
class Request:
    mode: Literal["replace", "append", "update"] = "replace"
    kinds: Mapping[int, str] = field(default_factory=dict)
    """What a sheet holds, by its index, where that is not to be inferred. Empty skips it."""
    columns: Mapping[tuple[int, int], Meaning | None] = field(default_factory=dict)
    """What a column means, by sheet and position. None ignores it."""
    headings: Mapping[str, str] = field(default_factory=dict)
    """Headings to be read as if they were others."""
    answers: Mapping[str, str] = field(default_factory=dict)
    station: tuple[float, float] | None = None
    radius_km: float | None = None
    merge_km: float | None = None

    @property
    def sifts(self) -> bool:
        return self.radius_km is not None or self.merge_km is not None


@dataclass(frozen=True)
class Question:
    """Something that the file leaves open. Nothing is imported until it is settled."""

    topic: Literal["decimal", "mirror", "station_row", "wind", "column", "sheet"]
    text: str
    options: Mapping[str, str] = field(default_factory=dict)
    """Labels by answer. A column or a sheet is settled in the request's own fields instead."""
    heading: str = ""


@dataclass
class Report:
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    def note_skipped(self, rows: Sequence[Row]) -> None:
        firsts = ((row.line, next(cell for cell in row.cells if cell.strip())) for row in rows)
        if names := [f"{line}: {clean_text(text)[:40]}" for line, text in firsts]:
            sentence = _(
                "Titles, totals, comments and repeated headers were skipped, by line: {names}."
            )
            self.notes.append(sentence.format(names=listed(names)))


class CellReader:
    """Reads one table's cells, settling 1,234 by how its other numbers are written, or asking."""

    def __init__(
        self, numbers: Iterable[str], request: Request, report: Report, fuels: Sequence[Fuel] = ()
    ) -> None:
        self._answer, self._report, self._fuels = request.answers.get("decimal"), report, fuels
        typed = {text for text in numbers if type(text) is str}
        self._commas = any("," in text and decimal_mark(text) == "," for text in typed)
        self._commas = self._commas and not any(decimal_mark(text) == "." for text in typed)

    def read(self, text: str, column: Column, unit: Unit | None, line: int) -> Cell | bool:
        decimal = "." if isinstance(text, Numeric) else self._answer
        if decimal is None and self._commas:
            decimal = "," if "," in text else "?"
        cell = read_cell(text, column, self._fuels, unit, decimal)
        if column.numeric and isinstance(cell, str):
            try:
                read_number(text, column, unit, decimal)
            except AmbiguousNumberError as doubt:
                self._ask(
                    _("Line {line}, {column}: {reason}.").format(
                        line=line, column=_(column.label), reason=doubt
                    )
                )
            except InputError:
                pass  # kept as text, for validation to point at
        return cell

    def _ask(self, text: str) -> None:
        if not any(question.topic == "decimal" for question in self._report.questions):
            options = {",": _("A comma marks decimals"), ".": _("A point marks decimals")}
            self._report.questions.append(Question("decimal", text, options))
