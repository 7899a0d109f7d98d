"""Which kind of table a grid holds, and which way round."""

from collections.abc import Sequence

from ..base.units import squash
from ..fire.models import MODELS, read_model
from ..formats.grid import Grid
from .header import find_header, headings_of, reading
from .kinds import KINDS
from .matrix_layout import resembles_matrix
from .request import Request

__all__ = ["NEIGHBOURS", "recognise"]

_MOST_HEADINGS = 60
NEIGHBOURS = ("otherstations", "其他驻地")
_BY_TITLE = {
    **dict.fromkeys(("records", "pastfires", "历史火灾"), "records"),
    **dict.fromkeys(("stations", "驻地", *NEIGHBOURS), "stations"),
}


def _names_a_model(grid: Grid) -> bool:
    cells = (cell for row in grid.rows[:20] for cell in row.filled[:10])
    return any((code := read_model(cell[:60])) and code in MODELS for cell in cells)


def _best(grid: Grid, kinds: list[str], request: Request) -> tuple[float, str, range]:
    def score(kind: str) -> tuple[float, str, range]:
        header, read = find_header(grid, kind, request), reading(kind, request)
        if kind not in ("legs", "fuels") or not header.score:
            return header.score, kind, header.rows
        keys = {found.key for text in headings_of(grid, header.rows, read) if (found := read(text))}
        if kind == "legs":
            return (
                header.score * 2 * ({"from", "to"} <= keys and not grid.is_map),
                kind,
                header.rows,
            )
        # A roster too may have names and models.
        of_fuels = keys & {"factor", "load_kg_m2"} or "model" not in keys or _names_a_model(grid)
        return header.score * bool(of_fuels), kind, header.rows

    return max(map(score, kinds), key=lambda found: found[0])


def recognise(grids: Sequence[Grid], request: Request) -> list[tuple[str, bool]]:
    """Each one's kind, empty if it has none, and whether its headings run down the side."""
    titled = [_BY_TITLE.get(squash(grid.title), "") for grid in grids]
    expected = "" if request.expects in titled else request.expects
    return [_as_meant(grid, n, titled[n] or expected, request) for n, grid in enumerate(grids)]


def _as_meant(grid: Grid, sheet: int, meant: str, request: Request) -> tuple[str, bool]:
    kind, turned = _recognised(grid, sheet, request)
    if sheet in request.kinds or not meant or not grid.rows:
        return kind, turned
    # A list of stations has too few headings to be told from others, or from its own names.
    if meant == "stations" and (turned or not kind) and sheet not in request.transposed:
        return meant, False
    return meant if kind == "fires" else kind, turned


def _recognised(grid: Grid, sheet: int, request: Request) -> tuple[str, bool]:
    given, turned = request.kinds.get(sheet), request.transposed.get(sheet)
    if given in ("", "distances") or not grid.rows:
        return given or "", bool(turned)
    kinds = [given] if given else [kind for kind in KINDS if kind not in _BY_TITLE.values()]
    score, kind, header = _best(grid, kinds, request) if not turned else (0, "", range(0))
    if turned or (turned is None and score < 2 and len(grid.rows) <= _MOST_HEADINGS):
        other = _best(grid.transposed, kinds, request)
        if turned or (other[0] >= 1.6 and other[0] > score and not resembles_matrix(grid)):
            return given or (other[1] if other[0] else ""), True
    if given:
        return given, False
    # A matrix whose labels happen to read as headings still mirrors them down its side.
    labels = [cell for cell in grid.rows[header.start].cells[1:] if cell]
    if score and not (
        labels[1:] and labels == [row.cells[0] for row in grid.rows[header.start + 1 :]]
    ):
        return kind, False
    return "distances" if resembles_matrix(grid) else "", False
