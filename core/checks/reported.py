"""Figures that count up to the plan's time: how long a fire has burned, and an old edge's age."""

import re
from datetime import datetime, timedelta

from ..base.i18n import _
from ..base.times import MINUTE, clock_reading, moment, zoned
from ..inputs.columns import FIRE
from ..inputs.fingerprint import fingerprint
from ..inputs.parsing import plain_text
from ..inputs.scenario import Fire, Scenario
from .findings import Findings

__all__ = ["clock_times", "minutes_since_edge", "minutes_since_reported", "plan_time", "read_time"]

_CLOCK_TIME = re.compile(r"([01]?\d|2[0-3]):([0-5]\d)(?::[0-5]\d)?")
_AHEAD = timedelta(hours=6)
"""A bare clock time up to so much later is a slip. Beyond that, it is yesterday's."""


def _counts_from_a_time(fire: Fire) -> bool:
    if fire.edge_m is not None:
        return bool(fire.edge_at)
    return bool(fire.reported) and fire.burning_min is None


def plan_time(scenario: Scenario, leaving: datetime | None) -> datetime | None:
    """Find the time that a scenario's figures count up to, or None if they depend on none.

    That is the departure, or else the time of the chosen plan, or else ``leaving``.
    """
    if not scenario.has_forecast and not any(map(_counts_from_a_time, scenario.fires)):
        return None
    time = moment(scenario.departure)
    decision = scenario.decision
    if not time and decision and decision.fingerprint == fingerprint(scenario):
        time = moment(decision.made)
    time = time or leaving
    return zoned(time, scenario.clock_change) if time else None


def clock_times(text: str, now: datetime) -> list[datetime]:
    """Read a bare clock time as yesterday's, today's and tomorrow's. Empty if it is none."""
    match = _CLOCK_TIME.fullmatch(plain_text(text))
    if match is None:
        return []
    days = (now + timedelta(days=shift) for shift in (-1, 0, 1))
    return [clock_reading(day, int(match[1]), int(match[2])) for day in days]


def read_time(text: str, now: datetime) -> datetime | None:
    """Read ISO 8601, or a clock time of today or yesterday."""
    if readings := clock_times(text, now):
        yesterday, today, _tomorrow = readings
        return yesterday if today - now > _AHEAD else today
    try:
        then = datetime.fromisoformat(text)
    except ValueError:
        return None
    if ":" not in text or not 1900 < then.year < 9000:
        return None
    if then.tzinfo:
        return then
    return clock_reading(then.replace(tzinfo=now.tzinfo), then.hour, then.minute)


def _minutes_since(found: Findings, row: int, text: str, key: str, time: datetime | None) -> float:
    """Faults are reported at the cell of ``key``, and give no minutes."""
    if time is None:
        found.add("fires", row, key, _("it cannot be counted without a time of departure"))
        return 0.0
    then = read_time(text, time)
    if then is None or (time - then) / MINUTE > FIRE["burning_min"].high:
        reason = _("“{text}” is not a recent time such as 12:40, and was not used")
        gist = _("not a recent time such as 12:40, and not used")
        found.add("fires", row, key, reason.format(text=text), warn=True, gist=gist)
        return 0.0
    if then > time:
        reason = _("“{text}” is later than the plan's time, {time}")
        found.add("fires", row, key, reason.format(text=text, time=f"{time:%Y-%m-%d %H:%M}"))
        return 0.0
    return (time - then) / MINUTE


def minutes_since_reported(found: Findings, row: int, time: datetime | None) -> float:
    return _minutes_since(found, row, found.scenario.fires[row].reported, "reported", time)


def minutes_since_edge(found: Findings, row: int, time: datetime | None) -> float:
    text = found.scenario.fires[row].edge_at
    if then := moment(text):
        reason = _("it is from {time}, and is taken to have grown since; enter a fresh one")
        gist = _("it is old, and is taken to have grown since; enter a fresh one")
        reason = reason.format(time=f"{then:%Y-%m-%d %H:%M}")
        found.add("fires", row, "edge_m", reason, warn=True, gist=gist)
        if time and then > time:  # as after a drill whose clock ran ahead
            return 0.0
    return _minutes_since(found, row, text, "edge_m", time)
