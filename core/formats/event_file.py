"""A day's events in the scenario file, and the checks without which replay could not trust them."""

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from ..inputs import events
from ..inputs.columns import FIRE, FLEET, FORECAST, FUEL, RECORD, SETTING, STATION, Column
from ..inputs.events import Event
from .shapes import plain, shaped

__all__ = ["event_line", "read_event"]

_COLUMNS = {
    "fires": FIRE,
    "engines": FLEET,
    "stations": STATION,
    "fuels": FUEL,
    "records": RECORD,
    "forecast": FORECAST,
}
_LONGEST_MIN = 1e7
_encode = json.JSONEncoder(ensure_ascii=False, default=plain).encode


def event_line(event: Event) -> str:
    return _line(event, id(event))


@lru_cache(maxsize=5_000)
def _line(event: Event, _identity: int) -> str:
    """Write an event as a line of JSON.

    Lines are kept, since all are written after every report. Equal events may differ in UTC offset.
    """
    return _encode({key: value for key, value in vars(event).items() if value is not None})


def read_event(value: object, earlier: Sequence[Event], papers: int) -> Event:
    """Read an event from its JSON.

    Raises ValueError if it is malformed, or refers to an entry or a paper that is not there.
    """
    if not isinstance(value, dict):
        raise ValueError(value)
    event: Event = shaped({"kind": "Event", **value}, Event)
    in_turn = event.number == len(earlier) + 1 and 0 <= (event.corrects or 0) < event.number
    if not in_turn or not all(_soundness(event.what, earlier, papers)):
        raise ValueError(value)
    return event


def _soundness(what: events.Happening, earlier: Sequence[Event], papers: int) -> Iterator[bool]:
    match what:
        case (
            events.Issued(paper=paper) | events.Printed(paper=paper) | events.Note(paper=int(paper))
        ):
            yield 0 <= paper < papers
        case events.Withdrawn(plan_id):
            yield any(
                isinstance(e.what, events.Issued) and e.what.plan_id == plan_id for e in earlier
            )
        case (
            events.Delayed(minutes=figure)
            | events.Placed(minutes=figure)
            | events.StillBurning(edge_m=float(figure))
        ):
            yield 0 <= figure <= _LONGEST_MIN
        case events.TablesEdited(changes):
            yield from map(_is_sound, changes)


def _is_sound(change: events.TableChange) -> bool:
    match change:
        case events.RowAdded(table, identity, row, cells):
            return identity > 0 and 0 <= row <= 10_000 and _fit(cells, _COLUMNS[table])
        case events.CellsSet(table, _identity, cells):
            return _fit(cells, _COLUMNS[table])
        case events.TableReplaced(table, rows):
            return all(_fit(cells, _COLUMNS[table]) for cells in rows)
        case events.SettingSet(key, value):
            return _fit(((key, value),), SETTING)
    return True


def _fit(cells: events.Cells, columns: Mapping[str, Column]) -> bool:
    def fits(column: Column, value: events.Value) -> bool:
        if column.numeric:
            return not isinstance(value, bool)
        return isinstance(value, str) or (column.kind == "flag" and isinstance(value, bool))

    return all(key in columns and fits(columns[key], value) for key, value in cells)
