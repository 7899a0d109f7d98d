"""What the user says about an import, and what the import says back."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from ..base.errors import InputError
from ..base.i18n import _, listed
from ..base.units import Unit
from ..formats.grid import Numeric, Row, as_shown
from ..inputs.columns import Column
from ..inputs.parsing import AmbiguousNumberError, clean_text, decimal_mark, read_number
from ..inputs.scenario import Cell, Fuel
from .entries import Entry, read_entry
from .headings import Meaning

__all__ = ["CellReader", "Question", "Report", "Request"]

_MOST_NOTES = 12


@dataclass(frozen=True, kw_only=True)
class Request:
    """The user's choices for an import. The rest is inferred. Sheets are known by their index."""

    mode: Literal["replace", "append", "update"] = "replace"
    kinds: Mapping[int, str] = field(default_factory=dict)
    """What a sheet holds. Empty skips it."""
    transposed: Mapping[int, bool] = field(default_factory=dict)
    headers: Mapping[int, range] = field(default_factory=dict)
    """Which of a grid's rows make its header; perhaps none."""
    columns: Mapping[tuple[int, int], Meaning | None] = field(default_factory=dict)
    """What a column means, by sheet and position. None ignores it."""
    rows: Mapping[tuple[int, int], bool] = field(default_factory=dict)
    """Whether to take a row, by sheet and line."""
    headings: Mapping[str, str] = field(default_factory=dict)
    """Headings to be read as if they were others."""
    answers: Mapping[str, str] = field(default_factory=dict)
    """By the topic of their question."""
    expects_us_units: bool = False
    """Then no column without a unit is taken to be metric."""
    expects: str = ""
    """Past fires and stations pass for today's fires, and a forecast for a station's readings,
    unless their sheet is named for them."""
    now: datetime | None = None
    """What parts readings from a forecast, in a scenario without a departure."""
    at: datetime | None = None
    """The same, if the user gave it. Then the scenario's departure yields to it."""
    knows_stations: bool = False
    """The stations were given, even if there is only one, so a roster's are to be believed."""
    station: tuple[float, float] | None = None
    radius_km: float | None = None
    merge_km: float | None = None

    @property
    def sifts(self) -> bool:
        return self.radius_km is not None or self.merge_km is not None


@dataclass(frozen=True)
class Question:
    """Something that the file leaves open."""

    topic: str
    text: str
    options: Mapping[str, str] = field(default_factory=dict)
    """Labels by answer. A unit, a column or a sheet is settled in the request's own fields."""
    heading: str = ""
    meanings: Sequence[str] = ()
    """Headings that would settle a column."""


@dataclass
class Report:
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    """Nothing is imported until these are settled."""
    offers: list[Question] = field(default_factory=list)
    """The first option applies unless another is chosen."""

    def note(self, text: str) -> None:
        if text and text not in self.notes:
            self.notes.append(text)

    def ask(self, question: Question) -> None:
        if all((q.topic, q.heading) != (question.topic, question.heading) for q in self.questions):
            self.questions.append(question)

    def note_left_out(self, rows: Iterable[tuple[Row, str]]) -> None:
        """Name the rows, with one note for each reason."""
        by_reason: dict[str, list[str]] = {}
        for row, reason in rows:
            text = clean_text(next(iter(row.filled), "")[:40])
            by_reason.setdefault(reason, []).append(f"{row.line}: {text}")
        for reason, names in by_reason.items():
            sentence = _("Left out ({reason}), by line: {names}.")
            self.note(sentence.format(reason=reason, names=listed(names, 20)))


class CellReader:
    """Reads one table's cells, settling 1,234 by how its other numbers are written, or asking."""

    def __init__(
        self,
        numbers: Iterable[str],
        request: Request,
        report: Report,
        fuels: Sequence[Fuel] = (),
        *,
        thousands_likely: bool = False,
    ) -> None:
        self._answer = request.answers.get("decimal")
        self._report = report
        self._fuels = fuels
        self._noted: set[str] = set()
        typed = {text for text in numbers if type(text) is str}
        some_commas = any("," in text and decimal_mark(text) == "," for text in typed)
        self._uses_decimal_commas = some_commas and not any(
            decimal_mark(text) == "." for text in typed
        )
        if thousands_likely:
            self._answer = self._answer or "?"

    def read(self, text: str, column: Column, unit: Unit | None, line: int) -> Entry:
        decimal = "." if isinstance(text, Numeric) else self._answer
        if decimal is None and self._uses_decimal_commas:
            decimal = "," if "," in text else "?"
        text = as_shown(text) if column.numeric else text
        entry = read_entry(text, column, self._fuels, unit, decimal)
        if entry.note:
            self._note(entry.note)
        if column.numeric and isinstance(entry.cells.get(column.key), str):
            self._ask_if_ambiguous(text, column, unit, decimal, line)
        return entry

    def _note(self, note: str) -> None:
        self._noted.add(note)
        if len(self._noted) <= _MOST_NOTES:
            self._report.note(note)
        else:
            self._report.note(_("More cells were read in the same ways."))

    def _ask_if_ambiguous(
        self, text: str, column: Column, unit: Unit | None, decimal: str | None, line: int
    ) -> None:
        try:
            read_number(text, column, unit, decimal)
        except AmbiguousNumberError as doubt:
            sentence = _("Line {line}, {column}: {reason}.")
            sentence = sentence.format(line=line, column=_(column.label), reason=doubt)
            options = {",": _("A comma marks decimals"), ".": _("A point marks decimals")}
            self._report.ask(Question("decimal", sentence, options))
        except InputError:
            pass  # kept as text, for validation to point at

    def cell(self, text: str, column: Column, unit: Unit | None, line: int) -> Cell | bool:
        return self.read(text, column, unit, line).cells.get(column.key, text)
