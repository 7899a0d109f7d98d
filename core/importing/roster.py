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


def _marks(
    layout: Layout, readings: list[tuple[Row, Record]], request: Request, report: Report
) -> None:
    """A column of nothing but ticks or crosses says something by its gaps too."""
    if (position := layout.position("in_service")) is None:
        return
    texts = [row.cell(position).strip() for row, _record in readings]
    marks = {plain_text(text) for text in texts} - {""}
    crossed_out = cross_means_no(texts)
    only_crosses = marks == {"x"} and "" in texts
    if only_crosses:
        options = {
            "in": _("An X marks an engine in service"),
            "out": _("An X marks one out of service"),
        }
        if (answer := request.answers.get("cross")) not in options:
            heading = layout.headings[position]
            text = _("The column “{heading}” has crosses and gaps.").format(heading=heading)
            report.ask(Question("cross", text, options))
        crossed_out = answer == "out"
    only_ticks = (
        len(marks) == 1 and not "".join(marks).isalnum() and read_flag("".join(marks)) is True
    )
    for (_row, record), text in zip(readings, texts, strict=True):
        if plain_text(text) == "x":
            record["in_service"] = not crossed_out
        elif not text and (only_ticks or only_crosses):
            record["in_service"] = crossed_out and only_crosses
    if crossed_out and "x" in marks:
        report.note(_("An X was taken to mean out of service."))
    if only_ticks and "" in texts:
        report.note(_("Engines without a tick were taken to be out of service."))


def _sections(layout: Layout, readings: list[tuple[Row, Record]], report: Report) -> None:
    """Engines listed under a title such as “Out of service” are so."""
    records, title = {row.line: record for row, record in readings}, ""
    for row in layout.body:
        if row.line not in records and len(row.filled) == 1:
            title = row.filled[0] if read_flag(row.filled[0]) is False else ""
        elif title and row.line in records:
            records[row.line].setdefault("in_service", False)
            sentence = _("Engines listed under “{title}” were taken to be out of service.")
            report.note(sentence.format(title=title))


def _note_defaults(layout: Layout, readings: list[tuple[Row, Record]], report: Report) -> None:
    """An empty cell in a roster must not quietly become a working engine."""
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


def engines_of(
    layout: Layout, readings: list[tuple[Row, Record]], request: Request, report: Report
) -> list[Record]:
    """One record for each engine."""
    _marks(layout, readings, request, report)
    _sections(layout, readings, report)
    negated = layout.position("out_of_service")
    for row, record in readings if negated is not None else ():
        text = plain_text(row.cell(negated or 0))
        if is_blank(text) or text in _DENIALS:
            record.setdefault("in_service", True)
        else:  # a mark or a reason puts it out; “available” would contradict the heading
            contrary = read_flag(text) is True and text.isalpha() and text not in _AFFIRMATIONS
            record["in_service"] = f"{layout.headings[negated or 0]}: {text}" if contrary else False
    _note_defaults(layout, readings, report)
    engines: list[Record] = []
    for row, record in readings:
        count = record.get("quantity", 1.0)
        if not isinstance(count, float) or count < 0 or count % 1:
            sentence = _("Line {line}: the quantity “{text}” is not a whole number.")
            raise InputError(sentence.format(line=row.line, text=count))
        check_engine_count(len(engines) + int(count))
        cells = {k: cell for k, cell in record.items() if k not in ("quantity", "out_of_service")}
        for number in range(1, int(count) + 1):
            named = count > 1 and "call_sign" in cells
            engines.append(
                cells | ({"call_sign": f"{cells['call_sign']}-{number}"} if named else {})
            )
        if not count:
            layout.left_out[row.line] = N_("quantity of zero")
            report.note_left_out([(row, _("quantity of zero"))])
    if len(engines) > len(readings):
        report.note(_("Rows with a quantity became that many engines, with numbered names."))
    return engines
