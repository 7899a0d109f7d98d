"""The day in a line: its time, the plan in force, and how many engines are out."""

from datetime import datetime

from core.base.i18n import _
from core.day.situation import Situation
from core.dispatch.wording import full_time_text

__all__ = ["headline_of"]


def headline_of(situation: Situation, now: datetime) -> str:
    scenario, day = situation.scenario, situation.day
    if day.end:
        return _("The day was ended at {time}.").format(time=full_time_text(now))
    time = _("Drill, {time}").format(time=f"{now:%H:%M}") if day.record.drill else f"{now:%H:%M}"
    plan = _("Plan {id} in force").format(id=scenario.in_force)
    out, count = situation.engines_out
    engines = _("Engines out: {out} of {count}").format(out=out, count=count)
    if absent := len(scenario.engines) - count:
        engines = _("{engines}, and {count} out of service").format(engines=engines, count=absent)
    return "  ·  ".join([time, plan if scenario.in_force else _("No plan in force"), engines])
