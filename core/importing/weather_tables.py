"""Telling a weather station's table from a table of fires that has their weather."""

from collections.abc import Collection

from ..formats.grid import Grid, Row
from .header import reading
from .headings import Meaning
from .kinds import POSITION_KEYS, READING_KEYS, TIME_KEYS, UNIT
from .request import Request
from .stamps import read_stamp
from .weather_header import find_weather_header, holds_values, stacked_headings
from .weather_words import is_other_reading

__all__ = ["is_from_a_station"]

_SAMPLE = 200
_OF_EITHER = (*READING_KEYS, *POSITION_KEYS, "name", "out", "weather_at", UNIT.key)


def is_from_a_station(grid: Grid, request: Request, fires: Collection[str]) -> bool:
    """Tell whether a grid holds the weather at one place, and no fires.

    ``fires`` are the names of those that the scenario has, in lower case.
    """
    read = reading("weather", request)
    header = None if grid.is_map else find_weather_header(grid, read)
    if header is None:
        return False
    _count, header_rows = header
    headings = stacked_headings(grid, header_rows, read)
    rows = list(filter(holds_values, grid.rows[header_rows.stop :][:_SAMPLE]))
    as_weather = {found.key for found in map(read, headings) if found}
    as_fires = dict(enumerate(map(reading("fires", request), headings)))
    meanings = {position: found for position, found in as_fires.items() if found}
    if any(not found.weak and found.key not in _OF_EITHER for found in meanings.values()):
        return False
    if not _has_weather(as_weather, headings):
        return False
    has_more = any(map(is_other_reading, headings)) or "source" in as_weather
    is_dated = not as_weather.isdisjoint(TIME_KEYS) or _has_clock(rows, headings)
    if _tells_fires_apart(meanings, rows, fires, is_a_log=has_more and is_dated):
        return False
    if not as_weather.isdisjoint(("time", "hour")) or _has_clock(rows, headings):
        return True
    # Without clock times, rows are fires as ever, unless there are fires for them to apply to.
    known_to_fires = {found.key for found in meanings.values()}
    has_own_words = bool(as_weather.intersection(READING_KEYS) - known_to_fires)
    return bool(fires) and (is_dated or has_own_words or (has_more and len(rows) == 1))


def _has_weather(keys: set[str], headings: list[str]) -> bool:
    """Tell whether more than a bare Speed speaks for weather, since a roster has that too."""
    if keys.intersection(READING_KEYS) != {"wind_speed_ms"}:
        return True
    return any(word in text.casefold() for text in headings for word in ("wind", "ws", "风"))


def _has_clock(rows: list[Row], headings: list[str]) -> bool:
    """Tell whether a column without a heading, or one of dates, has clock times."""
    for position, heading in enumerate(headings[:4]):
        if not heading or "date" in heading.casefold() or "日期" in heading:
            texts = (row.cell(position) for row in rows[:3])
            stamps = (read_stamp(text, "day") or read_stamp(text, "month") for text in texts)
            if any(stamp and stamp.minutes for stamp in stamps):
                return True
    return False


def _tells_fires_apart(
    meanings: dict[int, Meaning], rows: list[Row], fires: Collection[str], *, is_a_log: bool
) -> bool:
    """Tell whether names or positions are those of fires. A station repeats its own."""
    for position, found in meanings.items():
        if found.key != "name" and found.key not in POSITION_KEYS:
            continue
        values = {row.cell(position).strip().casefold() for row in rows} - {""}
        if len(values) > 1 or not values.isdisjoint(fires):
            return True
        is_sure_name = found.key == "name" and not found.weak
        if len(rows) < 2 and (is_sure_name or not is_a_log):
            return True
    return False
