"""When the engines leave: at a pinned time, or else a minute after the plan goes out."""

from dataclasses import replace
from datetime import datetime, timedelta

from ..base.i18n import _
from ..base.times import next_minute, time_text
from ..checks.assessment import assess
from ..inputs.scenario import Scenario
from .decision import current_plan, kept_for
from .wording import full_time_text

__all__ = ["departure_doubt", "leaving_now"]

_LONGEST_AGO = timedelta(minutes=15)
_FARTHEST_AHEAD = timedelta(hours=12)


def leaving_now(scenario: Scenario, now: datetime) -> Scenario:
    """Unpin the departure, and have the chosen plan leave at the next minute.

    If a fire has burned on meanwhile, the same routes are timed again.
    """
    leaving = next_minute(now)
    before = assess(scenario, leaving)
    after = assess(replace(scenario, departure="", decision=None), leaving)
    decision = scenario.decision
    plan = current_plan(before)
    if decision is None or plan is None:
        return replace(scenario, departure="")
    if before.time == after.time:
        decision = replace(decision, fingerprint=after.fingerprint, made=time_text(leaving))
        return replace(after.scenario, decision=decision)
    return replace(after.scenario, decision=kept_for(after, plan.convoys, decision, leaving))


def departure_doubt(departure: datetime, now: datetime) -> str:
    """Say why a plan that is sent out now should hardly leave then. Empty if it may."""
    if now - departure > _LONGEST_AGO:
        sentence = _("This plan leaves in the past, at {time}. All its times count from then.")
    elif departure - now > _FARTHEST_AHEAD:
        sentence = _("This plan does not leave until {time}. All its times count from then.")
    else:
        return ""
    return sentence.format(time=full_time_text(departure))
