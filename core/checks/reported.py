"""How long a fire has burned, from the time at which it was reported."""

import re
from datetime import datetime, timedelta

from ..base.i18n import _
from ..inputs.columns import FIRE
from ..inputs.fingerprint import fingerprint
from ..inputs.parsing import plain_text
from ..inputs.scenario import Scenario, moment
from .findings import Findings

__all__ = ["minutes_since_reported", "read_time"]

_CLOCK_TIME = re.compile(r"([01]?\d|2[0-3]):([0-5]\d)(?::[0-5]\d)?")
_AHEAD = timedelta(hours=6)
"""A bare clock time up to so much later is a slip. Beyond that, it is yesterday's."""


def _departure(scenario: Scenario) -> datetime:
    if pinned := moment(scenario.departure):
        return pinned
    decision = scenario.decision
    made = (
        moment(decision.made)
        if decision and decision.fingerprint == fingerprint(scenario)
        else None
    )
    return made or datetime.now().astimezone().replace(second=0, microsecond=0) + timedelta(
        minutes=1
    )


def read_time(text: str, departure: datetime) -> datetime | None:
    if match := _CLOCK_TIME.fullmatch(plain_text(text)):
        then = departure.replace(hour=int(match[1]), minute=int(match[2]), second=0, microsecond=0)
        return then - timedelta(days=then - departure > _AHEAD)
    try:
        then = datetime.fromisoformat(text)
    except ValueError:
        return None
    return (
        then.replace(tzinfo=then.tzinfo or departure.tzinfo)
        if ":" in text and 1900 < then.year < 9000
        else None
    )


def minutes_since_reported(found: Findings, row: int) -> float:
    text, departure = found.scenario.fires[row].reported, _departure(found.scenario)
    then = read_time(text, departure)
    minutes = None if then is None else (departure - then) / timedelta(minutes=1)
    if minutes is None or minutes > FIRE["burning_min"].high:
        reason = _("“{text}” is not a recent time such as 12:40, and was not used")
        gist = _("not a recent time such as 12:40, and not used")
        found.add("fires", row, "reported", reason.format(text=text), warn=True, gist=gist)
    elif minutes < 0:
        reason = _("“{text}” is later than the plan's time, {time}")
        found.add(
            "fires", row, "reported", reason.format(text=text, time=f"{departure:%Y-%m-%d %H:%M}")
        )
    else:
        return minutes
    return 0.0
