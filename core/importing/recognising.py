"""Which kind of table a grid holds, and which way round."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..base.units import squash
from ..fire.models import MODELS, read_model
from ..formats.grid import Grid
from .header import find_header, headings_of, reading
from .kinds import KINDS, WEATHER_KINDS
from .matrix_layout import resembles_matrix
from .request import Request
from .weather_tables import is_from_a_station

__all__ = ["NEIGHBOURS", "recognise"]

_MOST_HEADINGS = 60
NEIGHBOURS = ("otherstations", "其他驻地")
_BY_TITLE = {
    **dict.fromkeys(("records", "pastfires", "历史火灾"), "records"),
    **dict.fromkeys(("stations", "驻地", *NEIGHBOURS), "stations"),
    **dict.fromkeys(("forecast", "预报", "天气预报"), "forecast"),
}
_KINDS_KNOWN_BY_HEADINGS = [
    kind for kind in KINDS if kind not in (*_BY_TITLE.values(), *WEATHER_KINDS)
]


class _Match(NamedTuple):
    score: float
    kind: str
    header: range


def _names_a_model(grid: Grid) -> bool:
    codes = (read_model(cell[:60]) for row in grid.rows[:20] for cell in row.filled[:10])
    return any(code in MODELS for code in codes if code)


def _match(grid: Grid, kind: str, request: Request) -> _Match:
    """Score how well a grid's header suits one kind of table."""
    score, rows = find_header(grid, kind, request)
    if kind not in ("legs", "fuels") or not score:
        return _Match(score, kind, rows)
    read = reading(kind, request)
    keys = {found.key for found in map(read, headings_of(grid, rows, read)) if found}
    if kind == "legs":
        has_both_ends = {"from", "to"} <= keys and not grid.is_map
        return _Match(2 * score if has_both_ends else 0, kind, rows)
    # A roster too may have names and models.
    of_fuels = keys & {"factor", "load_kg_m2"} or "model" not in keys or _names_a_model(grid)
    return _Match(score if of_fuels else 0, kind, rows)


def _best_match(grid: Grid, kinds: list[str], request: Request) -> _Match:
    return max((_match(grid, kind, request) for kind in kinds), key=lambda match: match.score)


def recognise(
    grids: Sequence[Grid], request: Request, fires: Collection[str] = ()
) -> list[tuple[str, bool]]:
    """Find each grid's kind (empty if it has none), and whether its headings run down the side.

    ``fires`` are the names of the scenario's fires, in lower case.
    """
    titled = [_BY_TITLE.get(squash(grid.title), "") for grid in grids]
    expected = "" if request.expects in titled else request.expects
    found = []
    for sheet, grid in enumerate(grids):
        meant = titled[sheet] or expected
        weather = _as_weather(grid, sheet, meant, request, fires)
        found.append(weather or _as_meant(grid, sheet, meant, request))
    return found


def _as_weather(
    grid: Grid, sheet: int, meant: str, request: Request, fires: Collection[str]
) -> tuple[str, bool] | None:
    """Recognise a station's table or a forecast, either way round."""
    if sheet in request.kinds or not grid.rows or meant not in ("", "fires", *WEATHER_KINDS):
        return None
    ways = [False, True] if len(grid.rows) <= _MOST_HEADINGS else [False]
    if sheet in request.transposed:
        ways = [request.transposed[sheet]]
    for turned in ways:
        if is_from_a_station(grid.transposed if turned else grid, request, fires):
            return "forecast" if meant == "forecast" else "weather", turned
    return None


def _as_meant(grid: Grid, sheet: int, meant: str, request: Request) -> tuple[str, bool]:
    kind, turned = _recognised(grid, sheet, request)
    if sheet in request.kinds or not meant or not grid.rows:
        return kind, turned
    # A list of stations has too few headings to be told from others, or from its own names.
    if meant == "stations" and (turned or not kind) and sheet not in request.transposed:
        return meant, False
    if meant in WEATHER_KINDS and request.expects != meant:  # a sheet of fires, whatever its name
        return kind, turned
    return meant if kind == "fires" else kind, turned


def _recognised(grid: Grid, sheet: int, request: Request) -> tuple[str, bool]:
    given = request.kinds.get(sheet)
    turned = request.transposed.get(sheet)
    if given in ("", "distances") or not grid.rows:
        return given or "", bool(turned)
    kinds = [given] if given else _KINDS_KNOWN_BY_HEADINGS
    if turned:
        match = _best_match(grid.transposed, kinds, request)
        return match.kind if given or match.score else "", True
    upright = _best_match(grid, kinds, request)
    sideways = _better_sideways(grid, kinds, upright, request) if turned is None else None
    if sideways:
        return sideways.kind, True
    return given or _upright_kind(grid, upright), False


def _better_sideways(
    grid: Grid, kinds: list[str], upright: _Match, request: Request
) -> _Match | None:
    if upright.score >= 2 or len(grid.rows) > _MOST_HEADINGS:
        return None
    match = _best_match(grid.transposed, kinds, request)
    is_better = match.score >= 1.6 and match.score > upright.score
    return match if is_better and not resembles_matrix(grid) else None


def _upright_kind(grid: Grid, match: _Match) -> str:
    # A matrix whose labels happen to read as headings still mirrors them down its side.
    top, *body = grid.rows[match.header.start :]
    labels = [cell for cell in top.cells[1:] if cell]
    if match.score and not (len(labels) > 1 and labels == [row.cells[0] for row in body]):
        return match.kind
    return "distances" if resembles_matrix(grid) else ""
