"""An edit that is dated before some of the rows that it changes were there."""

from collections.abc import Sequence
from datetime import datetime

from ..inputs import events
from ..inputs.events import Event, Happening, Identity

__all__ = ["in_their_time"]


def in_their_time(
    happenings: Sequence[Happening], happened: datetime, entered: Sequence[Event]
) -> list[tuple[datetime, list[Happening]]]:
    """Part an edit by the time from which each change can count, the earliest first.

    So a late reading for all fires reaches one that broke out since, from when it did.
    """
    added = _times_added(entered)
    parts: dict[datetime, list[Happening]] = {}
    for what in happenings:
        if not isinstance(what, events.TablesEdited):
            parts.setdefault(happened, []).append(what)
            continue
        changes: dict[datetime, list[events.TableChange]] = {}
        for change in what.changes:
            since = added.get(change.identity) if isinstance(change, events.CellsSet) else None
            changes.setdefault(max(happened, since or happened), []).append(change)
        for time, own in changes.items():
            parts.setdefault(time, []).append(events.TablesEdited(tuple(own)))
    return sorted(parts.items(), key=lambda part: part[0])


def _times_added(entered: Sequence[Event]) -> dict[Identity, datetime]:
    return {
        change.identity: event.happened
        for event in entered
        if isinstance(event.what, events.TablesEdited) and not event.struck
        for change in event.what.changes
        if isinstance(change, events.RowAdded)
    }
