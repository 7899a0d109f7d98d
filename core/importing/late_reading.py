"""From when a station's reading counts in a fire day."""

from dataclasses import replace
from datetime import datetime

from ..base.i18n import _
from ..day.day import Day
from ..day.view import view_of
from ..dispatch.wording import full_time_text
from ..inputs.edits import AS_MEASURED, WEATHER, changed
from ..inputs.scenario import Scenario

__all__ = ["counts_from"]

_OF_A_READING = (*WEATHER, *AS_MEASURED, "weather_at")


def counts_from(day: Day, after: Scenario, taken: datetime) -> tuple[datetime | None, str]:
    """Find the earlier time from which an import counts, or None for now, and say which.

    Only a reading by itself is dated back, since a forecast or any other edit never changes the
    past, and only if every fire was known by then.
    """
    time = day.local(max(taken, day.began))
    if time >= day.time:
        return None, ""
    known_then = view_of(day.replay.scene_at(time), time).fires
    if len(known_then) < len(after.fires) or not _is_only_a_reading(day.scenario, after):
        return None, _("The reading counts from now, since more has changed than the weather.")
    sentence = _("The reading counts from {time}. Any later one stays in force.")
    return time, sentence.format(time=full_time_text(time))


def _is_only_a_reading(before: Scenario, after: Scenario) -> bool:
    fires = tuple(
        changed(new, {key: getattr(old, key) for key in _OF_A_READING})
        for old, new in zip(before.fires, after.fires, strict=False)
    )
    return replace(after, fires=fires, clock_change=before.clock_change) == before
