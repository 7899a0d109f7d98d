"""The points of a map with their attributes, as a table like any other."""

from collections import Counter
from collections.abc import Mapping, Sequence

from ...base.errors import InputError, check_fire_count
from ...base.i18n import _, listed
from ..grid import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Grid, Numeric, Row, too_large

__all__ = ["Points", "cell_of", "rows_of"]


def cell_of(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return Numeric(value)
    return "" if value is None else str(value)


def rows_of(records: Sequence[Mapping[str, str]]) -> list[Row]:
    """Make rows of records, under a header on line 0, so that each one's line is its number."""
    keys = list(dict.fromkeys(key for record in records for key in record))
    if len(keys) > MOST_COLUMNS or len(keys) * len(records) > MOST_CELLS:
        raise too_large()
    table = [keys, *([record.get(key, "") for key in keys] for record in records)]
    return [Row(line, cells) for line, cells in enumerate(table) if any(map(str.strip, cells))]


class Points:
    """Collects a map's points, and a tally of what else it held.

    ``sifted`` says that a radius or merging follows, so the limit on fires does not bind yet.
    """

    def __init__(self, *, sifted: bool) -> None:
        self._sifted = sifted
        self._records: list[dict[str, str]] = []
        self._features = 0
        self._shapeless: list[str] = []
        self.skipped: Counter[str] = Counter()
        """Counts, by the untranslated sentence that reports them."""

    def add(self, attributes: Mapping[str, str], positions: Sequence[tuple[str, str]]) -> None:
        """Add one feature of the map, with the x and y of each point that it has."""
        self._features += 1
        filled = {key: text for key, text in attributes.items() if text.strip()}
        if not positions:
            names = (text for key, text in filled.items() if key.lower().endswith(("name", "名称")))
            self._shapeless.append(next(names, f"#{self._features}"))
        for x, y in positions:
            self._records.append({"\0x": x, "\0y": y} | filled)
        if not self._sifted:
            check_fire_count(len(self._records))
        if max(len(self._records), self._features) > MOST_ROWS:
            raise too_large()

    def grid(self, system: str = "") -> Grid:
        notes = [_(text).format(count=count) for text, count in self.skipped.items() if count]
        if self._shapeless:
            sentence = _("Lines, areas and entries without a position were skipped: {names}.")
            notes.append(sentence.format(names=listed(self._shapeless)))
        if not self._records:
            raise InputError(" ".join([_("The map holds no points."), *notes]))
        rows = rows_of(self._records)
        rows[0].cells[:2] = ["X", "Y"] if system else ["longitude", "latitude"]
        return Grid(rows, notes=notes, is_map=True, system=system)
