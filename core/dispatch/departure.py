"""When the engines leave: at a pinned time, or else a minute after the plan was last stamped."""

from dataclasses import replace
from datetime import datetime, timedelta

from ..base.i18n import _
from ..inputs.scenario import Scenario
from .wording import stamp

__all__ = ["departure_doubt", "leaving_now", "next_minute", "now"]

_LONGEST_AGO = timedelta(minutes=15)
_FARTHEST_AHEAD = timedelta(hours=12)


def now() -> datetime:
    return datetime.now().astimezone()


def next_minute() -> str:
    return (now() + timedelta(minutes=1)).isoformat(timespec="minutes")


def leaving_now(scenario: Scenario) -> Scenario:
    decision = scenario.decision and replace(scenario.decision, made=next_minute())
    return replace(scenario, departure="", decision=decision)


def departure_doubt(departure: datetime, present: datetime | None = None) -> str:
    """Why a plan that is sent out now should hardly leave then. Empty if it may."""
    present = present or now()
    if present - departure > _LONGEST_AGO:
        sentence = _("This plan leaves in the past, at {time}. All its times count from then.")
    elif departure - present > _FARTHEST_AHEAD:
        sentence = _("This plan does not leave until {time}. All its times count from then.")
    else:
        return ""
    return sentence.format(time=stamp(departure))
