"""Which rows beneath a header are records, and why the others are not."""

import re
from collections.abc import Sequence

from ..base.errors import InputError
from ..base.i18n import N_, _, listed
from ..base.units import squash
from ..formats.grid import Row
from ..inputs.parsing import is_blank, plain_text
from .headings import Meaning
from .kinds import NAME_KEYS
from .request import Report

__all__ = ["TITLE", "check_lengths", "is_total", "reasons"]

TITLE, SECTION = N_("title or remark"), N_("section title")
_TOTAL = re.compile(
    r"(?:(?:grand |sub-? ?)?totals?|sum|average|mean|[合总小共]\s*计|总数|平均值?|汇总)"
    r"(?: (?:fires|engines|vehicles|crew))?(?:\s*[:(\d].*)?"
)
_SIGNATURE = re.compile(
    r"(?:(?:prepared|approved|checked|reviewed|compiled|issued|reported|signed) by|"
    r"signature|signed|(?:last )?(?:updated|printed|generated|revised)|as of|page \d+|end of)\b.*|"
    r"(?:notes?|source|date|remarks?|legend|key|units?|"
    r"备注|说明|注|来源|日期|单位|负责人|值班员?|联系人)\s*:.*|"
    r"(?:填[表报]|制表|审[核批]|批准|签[字名发]|报送|盖章).*|[#*※] .*|//.*|\*\w.*"
)
_SECTION = re.compile(
    r".*(?:\b(?:depot|district|division|sector|zone|region|battalion|station \w+|group \w+)|"
    r"[中大分支]队|林场|片区|辖区|管护站|林业局|:)$|[一二三四五六七八九十]+、.*|[-=]{2,}.*|"
    r"(?:district|division|sector|zone|region|depot) \w+"
)
_TWO_NUMBERS = re.compile(r"\s*-?[0-9]+(\.[0-9]+)? +-?([0-9]{1,2}|[0-9]+\.[0-9]+)\s*")
_FIGURE = re.compile(r"[-+0-9.,]+")
_LETTERS = re.compile(r"[^\W\d]")


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(plain_text(text)))


def _has_digits(name: str) -> bool:
    return any(map(str.isdigit, name))


def reasons(
    header: Sequence[Row], body: Sequence[Row], meanings: Sequence[Meaning | None], kind: str
) -> dict[int, str]:
    """Give the untranslated reason for leaving out each row that is no record, by line."""
    judge = _RowJudge(header, body, meanings, kind)
    found = {}
    for row, following in zip(body, [*body[1:], None], strict=False):
        if reason := judge.reason(row, following):
            found[row.line] = reason
    return found


def _has_several_columns(header: Sequence[Row], meanings: Sequence[Meaning | None]) -> bool:
    recognised = len([found for found in meanings if found])
    if recognised == 1:
        return len(meanings) > 1 and any(len(row.filled) > 1 for row in header)
    return recognised > 1


def _names_are_numbered(body: Sequence[Row], name_position: int | None) -> bool:
    if name_position is None:
        return False
    names = [row.cell(name_position) for row in body[:200] if len(row.filled) > 1]
    return bool(names) and all(map(_has_digits, names))


class _RowJudge:
    """Tells one table's records from its other rows. An empty reason means a record."""

    def __init__(
        self,
        header: Sequence[Row],
        body: Sequence[Row],
        meanings: Sequence[Meaning | None],
        kind: str,
    ) -> None:
        used = {position: found for position, found in enumerate(meanings) if found}
        self._kind = kind
        self._name_position = next((i for i in used if used[i].key in NAME_KEYS), None)
        self._number_positions = [i for i in used if used[i].column.numeric]
        self._word_positions = [
            i for i in used if not used[i].column.numeric and i != self._name_position
        ]
        self._header_rows = [[squash(cell) for cell in row.filled] for row in header]
        self._first_headings = {cells[0] for cells in self._header_rows if cells}
        self._headings_are_numbered = any(_FIGURE.fullmatch(row.cell(1)) for row in header)
        self._has_several_columns = _has_several_columns(header, meanings)
        self._names_are_numbered = _names_are_numbered(body, self._name_position)

    def reason(self, row: Row, following: Row | None) -> str:
        filled = row.filled
        if row.hidden:
            return N_("hidden")
        if row.struck and (self._name_position in row.struck or len(row.struck) >= len(filled)):
            return N_("struck out")
        if not "".join(filled).strip(" -–=:"):
            return TITLE
        if self._kind != "settings" and (len(filled) == 1 or _LETTERS.search(filled[0])):
            return self._reason_from_words(row, filled, following)
        return ""

    def _reason_from_words(self, row: Row, filled: list[str], following: Row | None) -> str:
        first = filled[0]
        text = first.casefold().strip() if first.isascii() else plain_text(first)
        if not first[-1:].isdigit() and self._repeats_header(row):
            return N_("repeated header")
        if _TOTAL.fullmatch(text):  # a fire of that name would have a fuel or a tick too
            return "" if self._has_words_besides(row, first) else N_("total")
        if _SIGNATURE.fullmatch(text):
            return "" if self._has_figures(row) else N_("signature or footnote")
        if len(filled) == 1 and self._has_several_columns:
            return self._reason_for_lone_cell(row, text, following)
        return ""

    def _reason_for_lone_cell(self, row: Row, text: str, following: Row | None) -> str:
        if following and following.filled and self._repeats_header(following):
            return SECTION
        if self._name_position is not None and row.cell(self._name_position).strip():
            return self._reason_for_lone_name(row, text, following)
        in_number_column = any(row.cell(i).strip() for i in self._number_positions)
        if in_number_column and not row.cell(0).strip():
            return ""
        return "" if re.match(r"[-+]?[0-9]", text) else TITLE

    def _reason_for_lone_name(self, row: Row, text: str, following: Row | None) -> str:
        """Take a name by itself for a half-filled record, unless it is plainly something else."""
        heads_records = following is not None and len(following.filled) > 1
        needs_digits = self._kind == "engines" and self._names_are_numbered
        if row.copies or (needs_digits and not _has_digits(text)):
            return SECTION if heads_records else TITLE
        if heads_records and _SECTION.fullmatch(text):
            return SECTION
        is_sentence = text.count(" ") > 7 or re.search(r": |\bare in\b|单位", text)
        return TITLE if is_sentence else ""

    def _repeats_header(self, row: Row) -> bool:
        if _FIGURE.fullmatch(row.cell(1)) and not self._headings_are_numbered:
            return False  # the quick way out, for nearly every record
        if squash(row.filled[0]) not in self._first_headings:
            return False
        return [squash(cell) for cell in row.filled] in self._header_rows

    def _has_words_besides(self, row: Row, first: str) -> bool:
        cells = (row.cell(i) for i in self._word_positions)
        return any(cell != first and _LETTERS.search(cell) and not is_blank(cell) for cell in cells)

    def _has_figures(self, row: Row) -> bool:
        return any(_FIGURE.fullmatch(row.cell(i).strip()) for i in self._number_positions)


def check_lengths(rows: list[Row], meanings: list[Meaning | None], report: Report) -> None:
    """Refuse or note rows with a separator too many or too few, which shifts their values."""
    width = len(meanings)
    last_used = max((i for i, m in enumerate(meanings) if m), default=0)
    short_lines = []
    for row in rows:
        if any(map(str.strip, row.cells[width:])):
            sentence = _(
                "Line {line} has more cells than the header. A name or number with a comma in it "
                "needs quotation marks."
            )
            raise InputError(sentence.format(line=row.line))
        if len(row.cells) <= last_used:
            short_lines.append(str(row.line))
        if len(row.cells) < width or not row.cells[width - 1].strip():
            _check_joined_values(row, meanings, last_used, report)
    if short_lines:
        sentence = _("These lines end early, and their last cells were read as empty: {lines}.")
        report.notes.append(sentence.format(lines=listed(short_lines)))


def _check_joined_values(
    row: Row, meanings: list[Meaning | None], last_used: int, report: Report
) -> None:
    for position, (cell, found) in enumerate(zip(row.cells, meanings, strict=False)):
        if found and found.column.kind != "number":
            continue
        if _TWO_NUMBERS.fullmatch(cell):
            sentence = _("Line {line}: “{text}” looks like two values without a separator.")
            sentence = sentence.format(line=row.line, text=cell.strip())
            if position < last_used and not found:
                raise InputError(sentence)
            report.notes.append(sentence)
