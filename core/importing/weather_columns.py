"""Which of a station's many columns are taken, and where its table ends."""

from collections.abc import Sequence
from datetime import date

from ..base.i18n import N_
from ..formats.grid import Row
from ..inputs.parsing import is_blank
from .entries import is_direction
from .headings import Meaning
from .kinds import KINDS, READING_KEYS, TIME_KEYS, WIND_COLUMNS
from .stamps import Stamp, read_stamp, zone_in
from .weather_header import holds_values
from .weather_words import sense_of

__all__ = ["choose_columns", "further_tables"]

_SAMPLE = 50
_ANY_DAY = date(2000, 7, 1)


def further_tables(body: Sequence[Row], left_out: dict[int, str]) -> dict[int, str]:
    """Give the reason to leave out each row from a second header on, as of daily extremes."""
    for index, row in enumerate(body):
        if row.line not in left_out and _is_a_header(row):
            return {later.line: N_("another table") for later in body[index:]}
    return {}


def _is_a_header(row: Row) -> bool:
    first = row.cell(0)
    found = None if first[:1].isdigit() else sense_of(first)
    return found is not None and found.key in TIME_KEYS and not holds_values(row)


def choose_columns(
    headings: Sequence[str], meanings: list[Meaning | None], rows: Sequence[Row], settled: set[int]
) -> None:
    """Keep in ``meanings`` the best column for each reading, and for the time."""
    sample = [*rows[:_SAMPLE], *rows[_SAMPLE:][-_SAMPLE:]]
    cells = {
        position: [row.cell(position) for row in sample if not is_blank(row.cell(position))]
        for position in range(len(meanings))
        if position not in settled
    }
    for position, texts in cells.items():
        meanings[position] = _by_contents(headings[position], meanings[position], texts)
    for keys in {_rivals(found.key) for found in meanings if found}:
        rivals = [i for i, found in enumerate(meanings) if found and found.key in keys]
        if settled.isdisjoint(rivals):
            rivals = _losers(rivals, headings, meanings, cells)
        for position in set(rivals) - settled:
            meanings[position] = None


def _rivals(key: str) -> tuple[str, ...]:
    return WIND_COLUMNS if key in WIND_COLUMNS else (key,)


def _stamps(texts: list[str]) -> list[Stamp]:
    read = (read_stamp(t, "day", _ANY_DAY) or read_stamp(t, "month", _ANY_DAY) for t in texts)
    return [stamp for stamp in read if stamp]


def _by_contents(heading: str, found: Meaning | None, texts: list[str]) -> Meaning | None:
    """Correct a meaning by its cells: a wind may hold directions, and any column dates."""
    if not texts:
        return found
    if found and found.key in WIND_COLUMNS and all(map(is_direction, texts)):
        return None
    if found and found.key not in TIME_KEYS:
        return found
    if not found and (heading or not any(sign in texts[0] for sign in ":/-")):
        return None
    stamps = _stamps(texts)
    if 2 * len(stamps) <= len(texts):
        return found
    has_clock = any(stamp.minutes is not None for stamp in stamps)
    only_midnight = all(stamp.day and not stamp.minutes for stamp in stamps)
    is_date = not has_clock or (only_midnight and found is not None and found.key == "date")
    return Meaning(KINDS["weather"]["date" if is_date else "time"])


def _losers(
    rivals: list[int],
    headings: Sequence[str],
    meanings: list[Meaning | None],
    cells: dict[int, list[str]],
) -> list[int]:
    """List the rivals that yield. Equal readings in one unit all stay, to be asked about."""
    known = {position: found for position in rivals if (found := meanings[position])}

    def merit(position: int) -> tuple[bool, bool, int]:
        sense = sense_of(headings[position])
        rank = sense.rank if sense else 0
        if known[position].key == "time":
            is_dated = any(stamp.day for stamp in _stamps(cells[position][:3]))
            return bool(cells[position]), is_dated, 1 if zone_in(headings[position]) else 0
        return bool(cells[position]), known[position].key == "wind_speed_ms", rank

    best = max(rivals, key=merit)

    def is_equal(position: int) -> bool:
        alike = merit(position) == merit(best) and known[position] == known[best]
        return alike and known[best].key in READING_KEYS and cells[position] != cells[best]

    return [position for position in rivals if position != best and not is_equal(position)]
