"""A list of distances from place to place, as the matrix that it amounts to."""

from ..base.errors import InputError, check_fire_count
from ..base.i18n import _
from ..base.units import DISTANCE, squash
from ..formats.grid import Numeric, Row
from .layout import Layout
from .matrix_layout import Square, refuse_times
from .records import Record

__all__ = ["square_of"]


def square_of(layout: Layout, readings: list[tuple[Row, Record]]) -> Square:
    if layout.position("distance_km") is None:
        refuse_times(layout.headings)
        raise InputError(_("The list of places has no column of distances."))
    labels: dict[str, str] = {}
    legs: dict[tuple[str, str], tuple[object, int]] = {}
    for row, record in readings:
        if "from" not in record or "to" not in record:
            raise InputError(_("Line {line} does not name two places.").format(line=row.line))
        start, end = (labels.setdefault(squash(record[k]), record[k]) for k in ("from", "to"))
        check_fire_count(len(labels) - 1)
        km = record.get("distance_km", "")
        if legs.setdefault((start, end), (km, row.line))[0] != km:
            sentence = _("Lines {first} and {second} give different distances for the same way.")
            raise InputError(sentence.format(first=legs[start, end][1], second=row.line))
    names = list(labels.values())
    if not names:
        raise InputError(_("There are no rows to import."))
    texts = {
        pair: Numeric(km) if isinstance(km, float) else str(km)
        for pair, (km, _line) in legs.items()
    }
    cells = [[texts.get((start, end), "") for end in names] for start in names]
    lines = [legs.get((name, name), (0, 0))[1] for name in names]
    return Square(names, cells, lines, DISTANCE.stored)
