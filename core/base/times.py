"""Times as text, and what the wall clock shows across a change to or from summer time.

Every time here has a fixed UTC offset, so that adding an hour always adds sixty minutes.
"""

from datetime import datetime, timedelta, timezone, tzinfo
from typing import NamedTuple

__all__ = [
    "MINUTE",
    "ClockChange",
    "clock_reading",
    "moment",
    "next_minute",
    "on_the_wall",
    "time_text",
    "to_the_minute",
    "zoned",
]

MINUTE = timedelta(minutes=1)
_SEASON = timedelta(days=30)
"""Farther from a change than this, there may have been another."""


def moment(text: str) -> datetime | None:
    """Read an ISO 8601 time with its UTC offset, or give None if the text is not one."""
    try:
        value = datetime.fromisoformat(text)
    except ValueError:
        return None
    return value if value.tzinfo and 1900 <= value.year <= 9000 else None


def time_text(time: datetime) -> str:
    return time.isoformat(timespec="auto" if time.second or time.microsecond else "minutes")


def to_the_minute(time: datetime) -> datetime:
    return time.replace(second=0, microsecond=0)


def next_minute(time: datetime) -> datetime:
    return to_the_minute(time) + MINUTE


class ClockChange(NamedTuple):
    """The instant at which the clocks change, in the old offset and in the new."""

    before: datetime
    after: datetime

    @classmethod
    def read(cls, text: str) -> "ClockChange | None":
        first, _slash, second = text.partition("/")
        before, after = moment(first), moment(second)
        return cls(before, after) if before and after and before == after else None

    @property
    def text(self) -> str:
        return f"{time_text(self.before)}/{time_text(self.after)}"

    def offset_at(self, time: datetime) -> timedelta:
        return _offset(self.before if time < self.before else self.after)

    def bears_on(self, time: datetime) -> bool:
        same_zone = _offset(time) in (_offset(self.before), _offset(self.after))
        return same_zone and abs(time - self.before) < _SEASON


class _Zone(tzinfo):
    """A fixed offset, which also knows of a change of the clocks nearby."""

    def __init__(self, offset: timedelta, change: ClockChange) -> None:
        self.offset, self.change = offset, change

    def utcoffset(self, _time: datetime | None) -> timedelta:
        return self.offset

    def dst(self, _time: datetime | None) -> timedelta:
        return timedelta()

    def tzname(self, _time: datetime | None) -> str:
        return timezone(self.offset).tzname(None)


def _offset(time: datetime) -> timedelta:
    return time.utcoffset() or timedelta()


def zoned(time: datetime, clock_change: str) -> datetime:
    """Tell a time of a change of the clocks, so that times counted from it can allow for that."""
    change = ClockChange.read(clock_change)
    if change is None or not change.bears_on(time):
        return time
    return time.astimezone(_Zone(change.offset_at(time), change))


def on_the_wall(time: datetime) -> datetime:
    """Put a time that was counted from a ``zoned`` one into the offset that holds by then."""
    zone = time.tzinfo
    if not isinstance(zone, _Zone):
        return time
    return time.astimezone(_Zone(zone.change.offset_at(time), zone.change))


def clock_reading(day: datetime, hour: int, minute: int) -> datetime:
    """Find when the wall clock shows this time on that day.

    Of an hour that comes twice, it takes the last pass that is not after ``day`` itself.
    """
    plain = day.replace(hour=hour, minute=minute, second=0, microsecond=0)
    if not isinstance(day.tzinfo, _Zone):
        return plain
    change = day.tzinfo.change
    readings = [plain.replace(tzinfo=_Zone(_offset(side), change)) for side in change]
    real = sorted(time for time in readings if change.offset_at(time) == _offset(time))
    past = [time for time in real if time <= day]
    return past[-1] if past else on_the_wall((real or readings)[0])
