"""What a roster's marks, sections and quantities mean for its engines."""

from ..base.errors import InputError, check_engine_count
from ..base.i18n import N_, _, listed
from ..formats.grid import Row
from ..inputs.parsing import is_blank, plain_text, read_flag
from .entries import cross_means_no
from .layout import Layout
from .records import Record
from .request import Question, Report, Request

__all__ = ["engines_of"]

_DENIALS = ("no", "n", "false", "f", "0", "否", "假", "☐")
_AFFIRMATIONS = ("yes", "y", "true", "t", "x", "是", "真", "有")


def _read_marks(
    layout: Layout, readings: list[tuple[Row, Record]], request: Request, report: Report
) -> None:
    """Read ticks and crosses for “in service”. A column of nothing else speaks by its gaps too."""
    position = layout.position("in_service")
    if position is None:
        return
    texts = [row.cell(position).strip() for row, _record in readings]
    marks = set(map(plain_text, texts)) - {""}
    crossed_out = cross_means_no(texts)
    in_service_if_empty = None
    if marks == {"x"} and "" in texts:
        crossed_out = _ask_about_crosses(layout.headings[position], request, report) == "out"
        in_service_if_empty = crossed_out
    elif _is_one_tick(marks) and "" in texts:
        in_service_if_empty = False
        report.note(_("Engines without a tick were taken to be out of service."))
    for (_row, record), text in zip(readings, texts, strict=True):
        if plain_text(text) == "x":
            record["in_service"] = not crossed_out
        elif not text and in_service_if_empty is not None:
            record["in_service"] = in_service_if_empty
    if crossed_out and "x" in marks:
        report.note(_("An X was taken to mean out of service."))


def _is_one_tick(marks: set[str]) -> bool:
    return len(marks) == 1 and all(not mark.isalnum() and read_flag(mark) is True for mark in marks)


def _ask_about_crosses(heading: str, request: Request, report: Report) -> str | None:
    """Return the user's answer to what an X means, and ask for one if there is none."""
    options = {
        "in": _("An X marks an engine in service"),
        "out": _("An X marks one out of service"),
    }
    answer = request.answers.get("cross")
    if answer not in options:
        text = _("The column “{heading}” has crosses and gaps.").format(heading=heading)
        report.ask(Question("cross", text, options))
    return answer


def _read_sections(layout: Layout, readings: list[tuple[Row, Record]], report: Report) -> None:
    """Take the engines under a title such as “Out of service” out of service."""
    records = {row.line: record for row, record in readings}
    title = ""
    for row in layout.body:
        if row.line not in records and len(row.filled) == 1:
            title = row.filled[0] if read_flag(row.filled[0]) is False else ""
        elif title and row.line in records:
            records[row.line].setdefault("in_service", False)
            sentence = _("Engines listed under “{title}” were taken to be out of service.")
            report.note(sentence.format(title=title))


def _note_defaults(layout: Layout, readings: list[tuple[Row, Record]], report: Report) -> None:
    """Name the rows that got a default, since a gap must not quietly become a working engine."""
    for key, sentence in (
        (
            "in_service",
            _("Engines that do not say so were taken to be in service, by line: {lines}."),
        ),
        ("rate_m_min", _("Engines without a rate were given the usual one, by line: {lines}.")),
    ):
        lines = [str(row.line) for row, record in readings if key not in record]
        expected = key == "rate_m_min" and len(lines) == len(readings)
        if lines and layout.position(key) is not None and not expected:
            report.note(sentence.format(lines=listed(lines)))


def _read_out_of_service(layout: Layout, readings: list[tuple[Row, Record]]) -> None:
    """Turn a column headed “Out of service” into whether each engine is in service."""
    position = layout.position("out_of_service")
    if position is None:
        return
    for row, record in readings:
        text = plain_text(row.cell(position))
        if is_blank(text) or text in _DENIALS:
            record.setdefault("in_service", True)
        else:  # a mark or a reason puts it out; “available” would contradict the heading
            contrary = read_flag(text) is True and text.isalpha() and text not in _AFFIRMATIONS
            record["in_service"] = f"{layout.headings[position]}: {text}" if contrary else False


def _quantity(row: Row, record: Record) -> int:
    count = record.get("quantity", 1.0)
    if not isinstance(count, float) or count < 0 or count % 1:
        sentence = _("Line {line}: the quantity “{text}” is not a whole number.")
        raise InputError(sentence.format(line=row.line, text=count))
    return int(count)


def _copies(record: Record, count: int) -> list[Record]:
    """Make so many engines of one record. Several get numbered call signs."""
    cells = {key: cell for key, cell in record.items() if key not in ("quantity", "out_of_service")}
    if count > 1 and "call_sign" in cells:
        return [cells | {"call_sign": f"{cells['call_sign']}-{n}"} for n in range(1, count + 1)]
    return [dict(cells) for _number in range(count)]


def engines_of(
    layout: Layout, readings: list[tuple[Row, Record]], request: Request, report: Report
) -> list[Record]:
    """Make one record for each engine of a roster."""
    _read_marks(layout, readings, request, report)
    _read_sections(layout, readings, report)
    _read_out_of_service(layout, readings)
    _note_defaults(layout, readings, report)
    engines: list[Record] = []
    for row, record in readings:
        count = _quantity(row, record)
        check_engine_count(len(engines) + count)
        engines += _copies(record, count)
        if count == 0:
            layout.left_out[row.line] = N_("quantity of zero")
            report.note_left_out([(row, _("quantity of zero"))])
    if len(engines) > len(readings):
        report.note(_("Rows with a quantity became that many engines, with numbered names."))
    return engines
