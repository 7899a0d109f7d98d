"""What has happened since a plan was made, and whether the day is going as it foresaw."""

from datetime import datetime
from itertools import takewhile

import numpy as np

from ..base.errors import InputError
from ..base.i18n import _, n_
from ..base.times import MINUTE
from ..checks.assessment import Assessment, assess
from ..dispatch.dispatch_sheet import Sheet
from ..dispatch.wording import stamp
from ..inputs import events
from ..inputs.events import Event
from ..inputs.fingerprint import fingerprint
from ..inputs.scenario import DayRecord, Scenario
from ..model.problem import Problem
from .day import Day
from .issuing import first_day, issued, plan_in_force, sheet_of
from .log import paper_number

__all__ = ["goes_as_planned", "news_since", "overtaken"]

_NEAR_MIN = 5.0
"""A report that moves no time by more than this only confirms the plan."""
_QUIET = events.Note | events.Acknowledged | events.Printed | events.Withdrawn
_MAY_CONFIRM = (
    events.Arrived | events.FireOut | events.StillBurning | events.TablesEdited | events.Note
)
"""These are news only if they change a figure. Any other report is news in itself."""


def news_since(record: DayRecord, plan_id: str) -> list[Event]:
    """List the entries made, struck out or restored since a plan was first printed or issued."""
    news = [event for event in record.events if not isinstance(event.what, _QUIET)]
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
    lines, record = [], scenario.day
    is_kept = record and any(paper.decision == sheet.decision for paper in record.papers)
    if record and is_kept and (news := len(news_since(record, sheet.plan_id))):
        sentence = n_(
            "{count} entry has been made or struck out since {plan} was printed.",
            "{count} entries have been made or struck out since {plan} was printed.",
            news,
        )
        lines.append(sentence.format(count=news, plan=sheet.title))
    if not record and fingerprint(scenario) != sheet.decision.fingerprint:
        sentence = _("The tables have changed since {plan} was printed.")
        lines.append(sentence.format(plan=sheet.title))
    if (time - sheet.departure) / MINUTE > _NEAR_MIN:
        sentence = _("{plan} was made for {time}. The crews will now be later than it says.")
        made = sheet.clock(0) if sheet.departure.date() == time.date() else stamp(sheet.departure)
        lines.append(sentence.format(plan=sheet.title, time=made))
    return " ".join(lines)


def goes_as_planned(day: Day) -> bool:
    """Play the plan in force with no reports, and compare that with the day as it is known."""
    entry = plan_in_force(day.scenario)
    if entry is None or entry.issued is None:
        return False
    try:
        sheet = sheet_of(entry.issued, day.scenario)
    except InputError:
        return False
    if not all(isinstance(e.what, _MAY_CONFIRM) for e in news_since(day.record, sheet.plan_id)):
        return False
    time = datetime.fromisoformat(entry.time)
    foreseen = issued(first_day(sheet.scenario, sheet, time), sheet, time, time).at(day.time)
    return _same_task(assess(foreseen.scenario), assess(day.scenario)) and bool(
        np.allclose(_ends(foreseen), _ends(day), atol=_NEAR_MIN, rtol=0)
    )


def _ends(day: Day) -> list[float]:
    """Find the minutes from now until each fire that is to be fought is out."""
    scene, fires = day.scene, day.scenario.fires
    last = scene.at(np.inf)
    ends = (last.fires[fires[row].identity].out_at for row in day.scenario.attended)
    return [np.inf if end is None else end - scene.now for end in ends]


def _same_task(one: Assessment, other: Assessment) -> bool:
    first, second = one.problem, other.problem
    if first is None or second is None or _told(one, first) != _told(other, second):
        return False
    keys = "spread", "need", "priority", "at_least", "at_most", "rates"
    figures = [(getattr(first, key), getattr(second, key)) for key in keys]
    figures.append((one.roads.hours, other.roads.hours))
    return all(a.shape == b.shape and np.allclose(a, b, equal_nan=True) for a, b in figures)


def _told(assessment: Assessment, problem: Problem) -> object:
    return problem.fire_rows, assessment.fleet.routes, problem.pins
