"""Putting a plan's orders in force, and getting a plan back as it was printed or issued.

A *paper* is a scenario with a chosen plan and no log. It never changes, so its ID keeps its times.
"""

from dataclasses import replace
from datetime import datetime

from ..base.times import MINUTE, moment, time_text
from ..checks.assessment import assess
from ..dispatch.decision import kept_for
from ..dispatch.dispatch_sheet import Sheet, dispatch_sheet
from ..inputs import events
from ..inputs.events import Event, Identity
from ..inputs.scenario import Convoy, DayRecord, Decision, LogEntry, Scenario
from ..model.plan import Plan
from .clock import is_long_ago
from .day import Day, starting_from
from .log import paper_number
from .news import news_since
from .replay import Replay
from .routings import remembered

__all__ = [
    "SLACK",
    "awaiting_issue",
    "first_day",
    "issued",
    "paper_of",
    "plan_in_force",
    "printed",
    "retimed",
    "sheet_of",
    "with_plan",
]

SLACK = 2 * MINUTE
"""A plan that is no older than this goes out as it is."""


def paper_of(scenario: Scenario) -> Scenario:
    return replace(scenario, log=(), day=None)


def sheet_of(paper: Scenario, scenario: Scenario) -> Sheet:
    """Give a plan as it was, on the size of paper that the scenario asks for now."""
    sheet = dispatch_sheet(assess(replace(paper, paper=scenario.paper, slips=scenario.slips)))
    entered = scenario.day.events if scenario.day else ()
    issues = [
        e for e in entered if isinstance(e.what, events.Issued) and e.what.plan_id == sheet.plan_id
    ]
    withdrawn = bool(issues) and all(issue.struck for issue in issues)
    is_replaced = bool(issues) and not withdrawn and scenario.in_force != sheet.plan_id
    later = scenario.in_force if is_replaced else ""
    sheet = replace(sheet, withdrawn=withdrawn, replaced_by=later, kept_in=scenario.day)
    if withdrawn or is_replaced or not _is_overtaken(scenario.day, sheet.plan_id):
        return sheet
    closed = tuple(closure for closure in scenario.closed if closure not in paper.closed)
    return replace(sheet, is_overtaken=True, closed_since=closed)


def _is_overtaken(record: DayRecord | None, plan_id: str) -> bool:
    news = news_since(record, plan_id) if record else ()
    return any(not isinstance(event.what, events.Arrived) for event in news)


def plan_in_force(scenario: Scenario) -> LogEntry | None:
    """Find the entry of the plan that was issued last, by the time of its issue."""
    entries = (entry for entry in reversed(scenario.log) if entry.issued)
    return max(entries, key=lambda entry: datetime.fromisoformat(entry.time), default=None)


def first_day(scenario: Scenario, sheet: Sheet, time: datetime, *, drill: bool = False) -> Day:
    """Start a day at a plan's departure, ready for the plan to be issued at ``time``.

    If the plan is old, or the tables have changed since, the day starts at ``time`` instead.
    """
    unchanged = assess(scenario, time).fingerprint == sheet.decision.fingerprint
    recent = not is_long_ago(sheet.departure, time)
    start = time_text(min(sheet.departure, time) if unchanged and recent else time)
    fires = tuple(replace(fire, weather_at=fire.weather_at or start) for fire in scenario.fires)
    scenario = replace(scenario, fires=fires, departure=start, decision=None)
    if scenario.has_forecast and not scenario.forecast_date:
        scenario = replace(scenario, forecast_date=start[:10])
    scenario = starting_from(scenario, drill=drill)
    assert scenario.day
    return Day(scenario, Replay(scenario.day))


def issued(day: Day, sheet: Sheet, happened: datetime, now: datetime) -> Day:
    """Put a plan's orders in force from a time, whenever the plan was made."""
    record, paper = _with_paper(day.record, sheet)
    follows, orders = sheet.scenario.in_force, _orders(day, sheet)
    plan = events.Issued(sheet.plan_id, paper, follows, orders, _struck(record))
    return day.entering([plan], happened, now, record=record)


def printed(day: Day, sheet: Sheet, now: datetime) -> Day:
    """Keep a plan that has gone out, so that it can be issued whatever happens next."""
    record, paper = _with_paper(day.record, sheet)
    if any(paper_number(event) == paper and not event.struck for event in record.events):
        return day
    printing = events.Printed(sheet.plan_id, paper, _struck(record))
    return day.entering([printing], now, now, record=record)


def _struck(record: DayRecord) -> tuple[int, ...]:
    return tuple(event.number for event in record.events if event.struck)


def awaiting_issue(day: Day) -> Event | None:
    """Find the plan that was printed last, unless one has been issued since."""
    plans = (
        e for e in reversed(day.record.events) if isinstance(e.what, events.Issued | events.Printed)
    )
    last = next((e for e in plans if isinstance(e.what, events.Issued) or not e.struck), None)
    return last if last and isinstance(last.what, events.Printed) else None


def retimed(day: Day, now: datetime) -> Day | None:
    """Bring the chosen plan up to now, with the same routes. None if they no longer do."""
    if now - day.time <= SLACK:
        return day
    sheet = dispatch_sheet(assess(day.scenario))
    return with_plan(day.at(now), sheet.plan, sheet.decision)


def with_plan(day: Day, plan: Plan, decision: Decision) -> Day | None:
    """Choose a plan that was made at the day's time or earlier. None if its routes no longer do."""
    assessment = assess(day.scenario)
    if assessment.problem is None:
        return None
    kept: Decision | None = decision
    if assessment.fingerprint != decision.fingerprint or moment(decision.made) != day.time:
        index = {row: fire for fire, row in enumerate(assessment.problem.fire_rows)}
        convoys = []
        for convoy in plan.convoys:
            route = (index[row] for row in plan.problem.route_rows(convoy) if row in index)
            convoys.append(Convoy(tuple(route), convoy.engines))
        kept = kept_for(assessment, convoys, decision, day.time)
    return replace(day, scenario=replace(day.scenario, decision=kept)) if kept else None


def _with_paper(record: DayRecord, sheet: Sheet) -> tuple[DayRecord, int]:
    """Keep a plan among the papers, unless it is there, and give its place."""
    paper = paper_of(sheet.scenario)
    alike = replace(paper, paper="", slips=False)
    for number, old in enumerate(record.papers):
        if old.decision == paper.decision and replace(old, paper="", slips=False) == alike:
            return record, number
    routings = remembered(record.routings, paper.routing, from_the_road=True)
    return replace(record, papers=(*record.papers, paper), routings=routings), len(record.papers)


def _orders(day: Day, sheet: Sheet) -> tuple[events.Order, ...]:
    """Turn a plan's rows into the day's identities. What is no longer there is left out."""
    paper, problem, fleet = sheet.scenario, sheet.plan.problem, sheet.assessment.fleet
    fires = _identities(
        [(f.identity, f.name) for f in paper.fires],
        [(f.identity, f.name) for f in day.scenario.fires],
    )
    engines = _identities(
        [(e.identity, e.call_sign) for e in paper.engines],
        [(e.identity, e.call_sign) for e in day.scenario.engines],
    )
    routes = {engine: problem.route_rows(c) for c in sheet.plan.convoys for engine in c.engines}
    groups: dict[tuple[tuple[Identity, ...], bool], list[Identity]] = {}
    for row, engine in sorted((row, engine) for engine, row in enumerate(fleet.rows)):
        rows = routes.get(engine, ())
        new = rows != fleet.routes[engine] or bool(rows and paper.engines[row].rerouted is True)
        if row in engines:
            route = tuple(fires[fire_row] for fire_row in rows if fire_row in fires)
            groups.setdefault((route, new), []).append(engines[row])
    return tuple(events.Order(tuple(own), route, new) for (route, new), own in groups.items())


def _identities(
    then: list[tuple[Identity, str]], now: list[tuple[Identity, str]]
) -> dict[int, Identity]:
    """Find each row of a paper in the day. A paper from before the day has only names to go by."""
    if all(identity for identity, _name in then):
        return {row: identity for row, (identity, _name) in enumerate(then)}
    old_names, names = [name for _identity, name in then], [name for _identity, name in now]
    found = {}
    for row, name in enumerate(old_names):
        in_its_row = row < len(now) and names[row] == name
        renamed = len(now) == len(then) and name not in names and names[row] not in old_names
        if in_its_row or renamed:
            found[row] = now[row][0]
        elif names.count(name) == 1:
            found[row] = now[names.index(name)][0]
    return found
