"""The computer's time and its zone's rules. No other part of the program asks for either."""

from bisect import bisect_left
from dataclasses import replace
from datetime import datetime, timedelta

from core.base.times import MINUTE, ClockChange, moment, to_the_minute
from core.inputs.scenario import Scenario

__all__ = ["now", "with_clock_change"]

_BEHIND, _AHEAD = timedelta(days=2), timedelta(days=7)


def now() -> datetime:
    return datetime.now().astimezone()


def _clock_change_near(time: datetime) -> ClockChange | None:
    first = (to_the_minute(time) - _BEHIND).astimezone()
    minutes = range((_BEHIND + _AHEAD) // MINUTE)

    def has_changed(minute: int) -> bool:
        return (first + minute * MINUTE).astimezone().utcoffset() != first.utcoffset()

    if not has_changed(minutes[-1]):
        return None
    instant = first + bisect_left(minutes, True, key=has_changed) * MINUTE
    return ClockChange(instant, instant.astimezone())


def with_clock_change(scenario: Scenario, present: datetime) -> Scenario:
    """Note a change to or from summer time near the departure, if that is in this zone."""
    time = moment(scenario.departure) or present
    try:
        change = _clock_change_near(time)
    except (OSError, OverflowError):  # Windows has no rules for dates before 1970
        return scenario
    if change is None or not change.bears_on(time) or change.text == scenario.clock_change:
        return scenario
    return replace(scenario, clock_change=change.text)
