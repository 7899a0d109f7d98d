"""What has happened since a plan was made, and whether the day is going as it foresaw."""

from dataclasses import replace
from datetime import datetime
from itertools import takewhile

import numpy as np

from ..base.i18n import _, n_
from ..base.times import MINUTE
from ..checks.assessment import Assessment, assess
from ..dispatch.dispatch_sheet import Sheet
from ..dispatch.wording import full_time_text
from ..inputs import events
from ..inputs.events import Event, Identity
from ..inputs.fingerprint import fingerprint
from ..inputs.scenario import DayRecord, Scenario
from .day import Day
from .log import paper_number

__all__ = ["goes_as_planned", "is_news", "news_since", "overtaken"]

_NEAR_MIN = 5.0
"""A report that moves no time by more than this only confirms the plan."""
_MOST_QUOTED = 3
_QUIET = events.Note | events.Acknowledged | events.Heard | events.Printed | events.Withdrawn


def is_news(event: Event) -> bool:
    """Tell whether an entry can bear on a plan."""
    return not isinstance(event.what, _QUIET)


def news_since(record: DayRecord, plan_id: str) -> list[Event]:
    """List the entries made, struck out or restored since a plan was first printed or issued."""
    news = list(filter(is_news, record.events))
    for event in record.events:
        plan = event.what
        if isinstance(plan, events.Printed | events.Issued) and plan.plan_id == plan_id:
            others = [other for other in news if getattr(other.what, "plan_id", "") != plan_id]
            stood = {e.number for e in others if e.number < event.number} - {*plan.struck_then}
            return [other for other in others if other.struck == (other.number in stood)]
    # The plan is older than the record, and so may be followed by reports that are only notes now.
    notes = [e for e in record.events if isinstance(e.what, events.Note) and e.what.inherited]
    inherited = takewhile(lambda note: paper_number(note) is None, reversed(notes))
    return [*inherited, *(event for event in news if not event.struck)]


def overtaken(scenario: Scenario, sheet: Sheet, time: datetime) -> str:
    """Say how things have moved on, if a plan is issued at this time. Empty if they have not."""
    lines = []
    record = scenario.day
    news: list[Event] = []
    if record and any(paper.decision == sheet.decision for paper in record.papers):
        news = news_since(record, sheet.plan_id)
    if news:
        sentence = n_(
            "{count} entry has been made or struck out since {plan} was printed.",
            "{count} entries have been made or struck out since {plan} was printed.",
            len(news),
        )
        lines.append(sentence.format(count=len(news), plan=sheet.title))
        lines += [f"“{scenario.log[event.number - 1].text}”" for event in news[-_MOST_QUOTED:]]
    if not record and fingerprint(scenario) != sheet.decision.fingerprint:
        sentence = _("The tables have changed since {plan} was printed.")
        lines.append(sentence.format(plan=sheet.title))
    if (time - sheet.departure) / MINUTE > _NEAR_MIN:
        sentence = _("{plan} was made for {time}. The crews will now be later than it says.")
        made = (
            sheet.clock(0)
            if sheet.departure.date() == time.date()
            else full_time_text(sheet.departure)
        )
        lines.append(sentence.format(plan=sheet.title, time=made))
    return " ".join(lines)


def goes_as_planned(day: Day) -> bool:
    """Replay the day without what has come since the plan in force, and compare the two."""
    if not day.scenario.in_force:
        return False
    news = news_since(day.record, day.scenario.in_force)
    if not all(_may_change_nothing(event, day) for event in news):
        return False
    if not news:
        return True
    undone = (_reversed(event) if event in news else event for event in day.record.events)
    foreseen = day.revised(replace(day.record, events=tuple(undone)), day.time)
    day = day.at(foreseen.time)
    same_task = _same_task(assess(foreseen.scenario), assess(day.scenario))
    return same_task and np.allclose(_ends(foreseen), _ends(day), atol=_NEAR_MIN, rtol=0)


def _reversed(event: Event) -> Event:
    return replace(event, struck_at=None if event.struck else event.entered)


def _may_change_nothing(event: Event, day: Day) -> bool:
    """Whether it takes the figures to tell. Bad news of the reserve is no reason to send it."""
    what = event.what
    if isinstance(what, events.Delayed | events.BrokenDown | events.TakenOutOfService):
        crews = (day.scene.crews[key] for key in what.engines if key in day.scene.crews)
        return not event.struck and not any(crew.route for crew in crews)
    return isinstance(
        what, events.Arrived | events.FireOut | events.StillBurning | events.TablesEdited
    )


def _ends(day: Day) -> list[float]:
    """Find when each fire that is to be fought is out."""
    last, fires = day.scene.at(np.inf), day.scenario.fires
    ends = (last.fires[fires[row].identity].out_at for row in day.scenario.attended)
    return [np.inf if end is None else end for end in ends]


def _same_task(foreseen: Assessment, actual: Assessment) -> bool:
    first, second = foreseen.problem, actual.problem
    if first is None or second is None or first.fire_rows != second.fire_rows:
        return False
    if _under_orders(foreseen) != _under_orders(actual) or second.engines > first.engines:
        return False
    keys = "spread", "need", "priority", "at_least", "at_most"
    figures = [(getattr(first, key), getattr(second, key)) for key in keys]
    figures.append((foreseen.roads.hours, actual.roads.hours))
    return all(a.shape == b.shape and np.allclose(a, b, equal_nan=True) for a, b in figures)


def _under_orders(assessment: Assessment) -> dict[Identity, object]:
    fleet, roster = assessment.fleet, assessment.scenario.engines
    engines = zip(fleet.rows, fleet.routes, fleet.rates.tolist(), strict=True)
    return {roster[row].identity: (route, rate) for row, route, rate in engines if route}
