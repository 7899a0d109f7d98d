"""Striking out, restoring and correcting entries. No entry ever leaves the log."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import datetime

from ..base.errors import InputError
from ..base.i18n import _
from ..base.times import moment
from ..dispatch.wording import full_time_text
from ..district.closures import closure_text
from ..inputs import events
from ..inputs.events import Event, Happening
from ..inputs.scenario import DayRecord, Scenario
from .day import Day, options_of
from .log import Entry
from .names import Names

__all__ = [
    "calls_to_take_back",
    "contradictions",
    "corrected",
    "restored",
    "stepped",
    "struck",
    "withdrawn_by",
]


def struck(day: Day, number: int, now: datetime) -> Day:
    """Strike out an entry, as if it had never been made. For a plan, that is logged too."""
    event = day.event(number)
    if event.struck:
        raise InputError(_("Entry {number} is struck out already.").format(number=number))
    _check_amendable(day, event)
    _check_unattended(day, event)
    if isinstance(event.what, events.Withdrawn):
        return restored(day, _plan_withdrawn(day, event), now)
    return day.revised(_marked(day.record, strike={number}, restore=(), now=now), now)


def restored(day: Day, number: int, now: datetime) -> Day:
    """Take back the striking out of an entry. A correction of it is struck out in its turn."""
    event = day.event(number)
    _check_amendable(day, event)
    if isinstance(event.what, events.Withdrawn):
        return struck(day, _plan_withdrawn(day, event), now)
    if isinstance(event.what, events.DayEnded):
        raise InputError(_("To close the log again, choose End the day."))
    first = _first_version(day, event)
    versions = {e.number for e in day.record.events if _first_version(day, e) == first}
    record = _marked(day.record, strike=versions - {number}, restore={number}, now=now)
    return day.revised(record, now)


def corrected(day: Day, number: int, what: Happening, happened: datetime, now: datetime) -> Day:
    """Strike out an entry, and enter it again with another time or figure."""
    old = day.event(number)
    _check_amendable(day, old)
    if old.struck:
        raise InputError(_("Entry {number} is struck out already.").format(number=number))
    if (what, happened) == (old.what, old.happened):
        return day
    if isinstance(what, events.Issued):
        _check_made_by(day, what, happened)
    kept = (replace(e, struck_at=now) if e is old else e for e in day.record.events)
    record = replace(day.record, events=tuple(kept))
    unchosen = replace(day.scenario, decision=None)
    return day.entering([what], happened, now, record=record, base=unchosen, corrects=number)


def stepped(day: Day, source: Scenario, target: Scenario, now: datetime) -> Day:
    """Undo or redo: do to the day what going from one of its earlier views to another did.

    What ``target`` lacks is struck out, and never removed.
    """
    was, wanted = _standing(source), _standing(target)
    withdrawn = withdrawn_by(day, source, target)
    if was != wanted:
        if day.end and day.end.number not in was - wanted:
            day.check_open()
        day = day.revised(_marked(day.record, was - wanted, wanted - was, now), now)
    old = options_of(source)
    options = {key: value for key, value in options_of(target).items() if value != old[key]}
    decision = target.decision if target.departure == day.scenario.departure else None
    if withdrawn and day.scenario.in_force:  # it must not come back in the advice's place
        decision = None
    return replace(day, scenario=replace(day.scenario, decision=decision, **options))


def withdrawn_by(day: Day, source: Scenario, target: Scenario) -> list[str]:
    """List the IDs of the plans that such a step would withdraw."""
    lost = _standing(source) - _standing(target)
    corrected = {day.event(number).corrects for number in lost} & _standing(target)
    plans = (
        day.event(number).what
        for number in sorted(lost)
        if day.event(number).corrects not in corrected
    )
    return [plan.plan_id for plan in plans if isinstance(plan, events.Issued)]


def _standing(scenario: Scenario) -> set[int]:
    """Collect the numbers of the events that are not struck out.

    Withdrawals are left out, since they follow their plans.
    """
    entered = scenario.day.events if scenario.day else ()
    return {e.number for e in entered if not e.struck and not isinstance(e.what, events.Withdrawn)}


def _check_amendable(day: Day, event: Event) -> None:
    if isinstance(event.what, events.Note) and event.what.inherited:
        sentence = _(
            "Entry {number} is from before this day's record began, and cannot be changed."
        )
        raise InputError(sentence.format(number=event.number))
    if event is not day.end:
        day.check_open()


def _check_unattended(day: Day, event: Event) -> None:
    """Refuse to strike out a new fire to which crews were sent, or they would be lost sight of."""
    changes = event.what.changes if isinstance(event.what, events.TablesEdited) else ()
    added = {change.identity for change in changes if isinstance(change, events.RowAdded)}
    for other in day.record.events:
        orders = other.what.orders if isinstance(other.what, events.Issued) else ()
        if not other.struck and any(added.intersection(order.route) for order in orders):
            sentence = _(
                "Plan {id} sends crews to that fire. If it was a false alarm, report it as out. "
                "If nobody was sent, withdraw the plan first."
            )
            raise InputError(sentence.format(id=_plan_id(other)))


def _check_made_by(day: Day, plan: events.Issued, time: datetime) -> None:
    paper = day.record.papers[plan.paper]
    made = moment(paper.departure) or day.began
    if time < made:
        sentence = _("Plan {id} cannot have been issued before {time}, for which it was made.")
        raise InputError(sentence.format(id=plan.plan_id, time=full_time_text(made)))


def _first_version(day: Day, event: Event) -> int:
    while event.corrects:
        event = day.event(event.corrects)
    return event.number


def _plan_withdrawn(day: Day, withdrawal: Event) -> int:
    earlier = reversed(day.record.events[: withdrawal.number])
    assert isinstance(withdrawal.what, events.Withdrawn)
    plan_id = withdrawal.what.plan_id
    return next(e.number for e in earlier if _plan_id(e) == plan_id)


def _plan_id(event: Event) -> str | None:
    return event.what.plan_id if isinstance(event.what, events.Issued) else None


def _marked(
    record: DayRecord, strike: Collection[int], restore: Collection[int], now: datetime
) -> DayRecord:
    """Strike out and restore entries. Each plan that no longer stands has one withdrawal."""

    def issued(entered: Collection[Event]) -> set[str | None]:
        return {_plan_id(event) for event in entered if not event.struck}

    def mark(event: Event) -> Event:
        if event.number in restore and event.struck:
            return replace(event, struck_at=None)
        return (
            replace(event, struck_at=now) if event.number in strike and not event.struck else event
        )

    entered = [mark(event) for event in record.events]
    before, after = issued(record.events), issued(entered)
    for index, event in enumerate(entered):
        if isinstance(event.what, events.Withdrawn) and event.what.plan_id in after - before:
            entered[index] = replace(event, struck_at=event.struck_at or now)
    for plan_id in sorted(filter(None, before - after)):
        entered.append(Event(len(entered) + 1, events.Withdrawn(plan_id), now, now))
    return replace(record, events=tuple(entered))


def calls_to_take_back(before: Day, after: Day) -> list[str]:
    """Say what crews must hear, now that an entry which they may have acted on is struck out.

    One that is struck out in the minute of its making was a slip of the hand.
    """
    pairs = zip(before.record.events, after.record.events, strict=False)
    newly_struck = (now for then, now in pairs if now.struck and not then.struck)
    gone = [event.what for event in newly_struck if event.struck_at != event.entered]
    names, lines = Names(after.scenario), []
    for what in gone:
        if isinstance(what, events.FireOut):
            crews = after.scene.crews.items()
            engines = [engine for engine, crew in crews if set(what.fires) & set(crew.route)]
            sentence = _(
                "If you told {engines} that {fires} is out, call them again: their orders stand."
            )
            told = {"engines": names.of_all(engines), "fires": names.of_all(what.fires)}
            lines += [sentence.format(**told)] if engines else []
        elif isinstance(what, events.Recalled):
            sentence = _("If you told {engines} to return, call them again: their orders stand.")
            recalled = {engine for engine, crew in after.scene.crews.items() if crew.recalled}
            engines = [engine for engine in what.engines if engine not in recalled]
            lines += [sentence.format(engines=names.of_all(engines))] if engines else []
        elif isinstance(what, events.BrokenDown):
            sentence = _("If you told {engines} to stop work, call them again: their orders stand.")
            crews = after.scene.crews.items()
            engines = [engine for engine, crew in crews if engine in what.engines and crew.route]
            lines += [sentence.format(engines=names.of_all(engines))] if engines else []
        elif isinstance(what, events.TablesEdited):
            lines += _closures_to_take_back(what, after.scenario)
    if lines and any(isinstance(what, events.Recalled) for what in gone):
        lines.append(_("If they have turned home already, restore the entry and plan again."))
    return lines


def _closures_to_take_back(edit: events.TablesEdited, scenario: Scenario) -> Iterator[str]:
    sentence = _("If you told crews that this road is closed, tell them that it is open: {road}.")
    for change in edit.changes:
        if isinstance(change, events.RoadClosed) and change.closure not in scenario.closed:
            yield sentence.format(road=closure_text(scenario, change.closure))


def contradictions(before: Day, after: Day) -> list[str]:
    """Say what new entries came to, where that is not what the officer would expect."""
    known, outcomes = len(before.record.events), after.replay.outcomes
    added = [event for event in after.record.events[known:] if not event.struck]
    if not any(e.happened < before.reached or outcomes[e.number].remarks for e in added):
        return []
    entries = after.entries()
    new = [entry for entry in entries[known:] if not entry.event.struck]
    lines = [entry.remarks for entry in new if entry.doubtful]
    for entry in entries[:known]:
        number, time = entry.event.number, f"{entry.time:%H:%M}"
        old = before.replay.outcomes.get(number)
        if entry.meaningless and not (old and any(r.meaningless for r in old.remarks)):
            sentence = _("Entry {number}, of {time}, no longer makes sense: {entry}")
        elif any(_overrules(entry, late) for late in new):
            sentence = _("Entry {number}, of {time}, is later and still stands: {entry}")
        else:
            continue
        lines.append(sentence.format(number=number, time=time, entry=entry.text))
    return lines


def _overrules(entry: Entry, late: Entry) -> bool:
    if entry.event.struck or entry.time <= late.time:
        return False
    claims = dict(_claims(late.event.what))
    return any(claims.get(about, value) != value for about, value in _claims(entry.event.what))


def _claims(what: Happening) -> Iterator[tuple[object, object]]:
    """Find what an event says is so from then on, as pairs of a matter and its value."""
    match what:
        case events.FireOut(fires):
            yield from (((fire, "burning"), False) for fire in fires)
        case events.StillBurning(fires):
            yield from (((fire, "burning"), True) for fire in fires)
        case events.TablesEdited(changes):
            for change in changes:
                if isinstance(change, events.CellsSet):
                    yield from (((change.identity, key), value) for key, value in change.cells)
