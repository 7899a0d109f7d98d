"""The user's choices for a table, kept as plain data for the next file with the same headings."""

import hashlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..base.units import squash
from ..formats.grid import MOST_COLUMNS, Grid, Row
from .header import HEADER_WITHIN
from .headings import Meaning
from .kinds import KINDS
from .pipeline import Imported
from .request import Request

__all__ = ["choices_of", "recalled"]

_LASTING_ANSWERS = (
    "decimal",
    "dates",
    "source",
    "cross",
    "hemisphere",
    "system",
    "shift",
    "static",
    "confidence",
    "older",
)


def _signature(rows: Sequence[Row], turned: bool) -> str:
    """Make the key by which a table is known again.

    All the header's rows count, so that another row of units makes another table.
    """
    text = ascii([turned, [[squash(cell) for cell in row.cells] for row in rows]])
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def choices_of(imported: Imported, request: Request) -> dict[str, dict[str, Any]]:
    """Collect the user's choices to remember, by each table's signature.

    Which rows were taken belongs to one file, and is not kept.
    """
    choices = {}
    answers = {k: v for k, v in request.answers.items() if k in _LASTING_ANSWERS}
    for sheet, layout in imported.layouts.items():
        columns = {
            str(position): found and [found.key, found.unit and found.unit.symbol, found.negative]
            for (own, position), found in request.columns.items()
            if own == sheet
        }
        chosen = sheet in {*request.kinds, *request.headers, *request.transposed}
        if layout.header and (columns or answers or chosen):
            rows = layout.grid.rows[layout.header.start : layout.header.stop]
            choices[_signature(rows, imported.transposed[sheet])] = {
                "kind": imported.kinds[sheet],
                "columns": columns,
                "answers": answers,
            }
    return choices


def _applied(request: Request, sheet: int, header: range, turned: bool, choice: Any) -> Request:
    columns = dict(request.columns)
    for position, stored in choice["columns"].items():
        columns[sheet, int(position)] = None
        if stored:
            column = KINDS[choice["kind"]][stored[0]]
            unit = column.quantity.find(stored[1] or "") if column.quantity else None
            columns[sheet, int(position)] = Meaning(column, unit, negative=stored[2] is True)
    return replace(
        request,
        kinds={**request.kinds, sheet: {kind: kind for kind in KINDS}[choice["kind"]]},
        transposed={**request.transposed, sheet: turned},
        headers={**request.headers, sheet: header},
        columns=columns,
        answers={**request.answers, **{k: str(v) for k, v in choice["answers"].items()}},
    )


def recalled(grids: Sequence[Grid], memory: Mapping[str, Any]) -> Request:
    """Make a request with whatever is remembered of these grids. A damaged entry is passed over."""
    request = Request()
    for sheet, grid in enumerate(grids if memory else ()):
        ways = [False, True] if 0 < len(grid.rows) <= MOST_COLUMNS else [False]
        candidates = (
            (
                range(start, start + count),
                turned,
                memory.get(_signature(rows[start : start + count], turned)),
            )
            for turned in ways
            for rows in [(grid.transposed if turned else grid).rows]
            for count in (3, 2, 1)
            for start in range(min(len(rows) - count + 1, HEADER_WITHIN))
        )
        if found := next((candidate for candidate in candidates if candidate[2]), None):
            with suppress(AttributeError, LookupError, TypeError, ValueError):
                request = _applied(request, sheet, *found)
    return request
