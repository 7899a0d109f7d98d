"""The one clock of a day. The computer's time is handed in."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from ..base.errors import InputError
from ..base.i18n import _
from ..base.times import to_the_minute
from ..checks.reported import clock_times, read_time
from ..dispatch.wording import full_time_text
from .day import Day

__all__ = ["Clock", "Reading", "is_long_ago", "time_near"]

_LONGEST_GAP = timedelta(hours=12)
_DRIFT = timedelta(minutes=2)
_SUMMER = timedelta(hours=1)
"""A day follows the computer's zone into summer time, but not to another part of the world."""


def is_long_ago(time: datetime, real: datetime) -> bool:
    return real - time > _LONGEST_GAP


class Reading(NamedTuple):
    time: datetime
    remark: str = ""
    """Why that is not the computer's time, if it is not."""


@dataclass(frozen=True)
class Clock:
    lead: timedelta | None = None
    """Over the computer's clock. None while that is not trusted, and the day's clock stands."""

    @classmethod
    def for_day(cls, day: Day, real: datetime) -> "Clock":
        """A drill runs on from where it was left. Any other day that was left long ago stands."""
        if day.record.drill:
            return cls.showing(day.reached, real)
        return cls(None if is_long_ago(day.reached, real) else timedelta())

    @classmethod
    def showing(cls, time: datetime, real: datetime) -> "Clock":
        return cls(time - to_the_minute(real))

    def read(self, day: Day, real: datetime) -> Reading:
        last = day.reached
        if day.end:
            return Reading(last)
        if self.lead is None:
            sentence = _("This day was last followed at {time}, and its clock stands there.")
            return Reading(last, sentence.format(time=full_time_text(last)))
        time = to_the_minute(real) + self.lead
        if self.lead or abs(time.replace(tzinfo=last.tzinfo) - time) > _SUMMER:
            time = time.astimezone(last.tzinfo)
        if last - time > _DRIFT:
            sentence = _("The computer's clock is earlier than this day's, which waits at {time}.")
            return Reading(last, sentence.format(time=full_time_text(last)))
        return Reading(day.local(max(last, time)))


def time_near(text: str, day: Day) -> datetime:
    """Read a time that may be before or after the day's. A bare one is the nearest such."""
    readings = clock_times(text, day.reached)
    if not readings:
        time = read_time(text, day.reached)
        if time is None:
            raise InputError(_("“{text}” is not a time such as 12:40.").format(text=text))
        return time
    yesterday, today, tomorrow = readings
    candidates = [yesterday, today, tomorrow] if yesterday >= day.began else [today, tomorrow]
    return min(candidates, key=lambda time: abs(time - day.reached))
