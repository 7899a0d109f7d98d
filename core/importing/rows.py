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
    """The untranslated reason for leaving out each row that is no record, by line."""
    name = next((i for i, m in enumerate(meanings) if m and m.key in NAME_KEYS), None)
    words = [i for i, m in enumerate(meanings) if m and not m.column.numeric and i != name]
    numeric = [i for i, m in enumerate(meanings) if m and m.column.numeric]
    repeats = [[squash(cell) for cell in row.filled] for row in header]
    numbered_headings = any(_FIGURE.fullmatch(row.cell(1)) for row in header)
    firsts = {repeat[0] for repeat in repeats if repeat}
    wide = len(meanings) > 1 and sum(map(bool, meanings)) + any(len(r) > 1 for r in repeats) > 1
    complete = [row for row in body[:200] if len(row.filled) > 1]
    numbered = (
        name is not None and complete and all(_has_digits(row.cell(name)) for row in complete)
    )

    def repeats_header(row: Row) -> bool:
        if _FIGURE.fullmatch(row.cell(1)) and not numbered_headings:  # as nearly every record is
            return False
        return squash(row.filled[0]) in firsts and [squash(c) for c in row.filled] in repeats

    def alone(row: Row, text: str, following: Row | None) -> str:
        """A name by itself is a half-filled record, unless it is plainly something else."""
        if following and following.filled and repeats_header(following):
            return SECTION
        if name is None or not row.cell(name).strip():
            at_a_number = any(row.cell(i).strip() for i in numeric) and not row.cell(0).strip()
            return "" if at_a_number or re.match(r"[-+]?[0-9]", text) else TITLE
        heads = following is not None and len(following.filled) > 1
        if row.copies or (kind == "engines" and numbered and not _has_digits(text)):
            return SECTION if heads else TITLE
        if heads and _SECTION.fullmatch(text):
            return SECTION
        return TITLE if text.count(" ") > 7 or re.search(r": |\bare in\b|单位", text) else ""

    found = {}
    for row, following in zip(body, [*body[1:], None], strict=False):
        filled, reason = row.filled, ""
        if row.hidden:
            reason = N_("hidden")
        elif row.struck and (name in row.struck or len(row.struck) >= len(filled)):
            reason = N_("struck out")
        elif not filled or not "".join(filled).strip(" -–=:"):
            reason = TITLE
        elif kind != "settings" and (len(filled) == 1 or _LETTERS.search(filled[0])):
            text = filled[0].casefold().strip() if filled[0].isascii() else plain_text(filled[0])
            if not filled[0][-1:].isdigit() and repeats_header(row):
                reason = N_("repeated header")
            elif _TOTAL.fullmatch(text):  # a fire of that name would have a fuel or a tick too
                own = (row.cell(i) for i in words if row.cell(i) != filled[0])
                reason = (
                    "" if any(_LETTERS.search(c) and not is_blank(c) for c in own) else N_("total")
                )
            elif _SIGNATURE.fullmatch(text):
                values = any(_FIGURE.fullmatch(row.cell(i).strip()) for i in numeric)
                reason = "" if values else N_("signature or footnote")
            elif len(filled) == 1 and wide:
                reason = alone(row, text, following)
        if reason:
            found[row.line] = reason
    return found


def check_lengths(rows: list[Row], meanings: list[Meaning | None], report: Report) -> None:
    """A separator too many or too few moves values into the wrong columns."""
    width, short = len(meanings), []
    last_used = max((i for i, m in enumerate(meanings) if m), default=0)
    for row in rows:
        if any(map(str.strip, row.cells[width:])):
            sentence = _(
                "Line {line} has more cells than the header. A name or number with a comma in it "
                "needs quotation marks."
            )
            raise InputError(sentence.format(line=row.line))
        if len(row.cells) <= last_used:
            short.append(str(row.line))
        if len(row.cells) < width or not row.cells[width - 1].strip():
            for position, cell in enumerate(row.cells[:width]):
                used = meanings[position]
                if _TWO_NUMBERS.fullmatch(cell) and not (used and used.column.kind != "number"):
                    sentence = _("Line {line}: “{text}” looks like two values without a separator.")
                    sentence = sentence.format(line=row.line, text=cell.strip())
                    if position < last_used and not used:
                        raise InputError(sentence)
                    report.notes.append(sentence)
    if short:
        sentence = _("These lines end early, and their last cells were read as empty: {lines}.")
        report.notes.append(sentence.format(lines=listed(short)))
