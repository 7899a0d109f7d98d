"""The day's events in words, in the language and units of the moment."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from datetime import datetime
from typing import NamedTuple

from ..base.i18n import N_, _, n_
from ..base.times import time_text, zoned
from ..base.units import DURATION, LENGTH
from ..inputs import events
from ..inputs.events import Event, Identity
from ..inputs.scenario import DayRecord, LogEntry, Scenario
from .change_words import change_sentences
from .names import Names
from .remarks import ASSUMED_EDGE_M, Outcome, Reason

__all__ = ["Entry", "entries_of", "log_of", "paper_number"]

_NO_OUTCOME = Outcome((), {})
_PLAIN: dict[type[events.EngineReport], str] = {
    events.BrokenDown: N_("{names} broke down."),
    events.Repaired: N_("In service again: {names}."),
    events.Recalled: N_("Ordered to return to the station: {names}."),
    events.Back: N_("Back at the station, and ready: {names}."),
    events.Acknowledged: N_("{names} acknowledged the order."),
    events.Heard: N_("Heard from {names}."),
}


class Entry(NamedTuple):
    event: Event
    time: datetime
    """By the wall clock."""
    sentences: str
    remarks: str
    """What came of it, where that is not what it says."""
    outcome: Outcome

    @property
    def meaningless(self) -> bool:
        """Whether it made no difference to something that it names."""
        return any(remark.meaningless for remark in self.outcome.remarks)

    @property
    def doubtful(self) -> bool:
        return any(remark.reason is not Reason.EDGE_ASSUMED for remark in self.outcome.remarks)

    @property
    def text(self) -> str:
        return f"{self.sentences} {self.remarks}".strip()

    @property
    def marked_text(self) -> str:
        """The entry's text, which says so if it is struck out, for where only words can."""
        return _("STRUCK OUT: {entry}").format(entry=self.text) if self.event.struck else self.text


def paper_number(event: Event) -> int | None:
    """Find which of the day's papers has the plan that an entry is about."""
    what = event.what
    return what.paper if isinstance(what, events.Issued | events.Printed | events.Note) else None


def entries_of(
    record: DayRecord,
    clock_change: str,
    outcomes: Mapping[int, Outcome],
    earlier: Sequence[Entry] = (),
) -> list[Entry]:
    """Word every event, in the order of entry. ``earlier`` entries are kept while still true."""
    kept = _in_common(record.events, [entry.event for entry in earlier])
    names, entries = Names(record.start), []
    for index, event in enumerate(record.events):
        outcome = outcomes.get(event.number, _NO_OUTCOME)
        if index < kept and earlier[index].outcome == outcome:
            _follow(event, names)
            entries.append(earlier[index])
        else:
            entries.append(_entry(record, event, clock_change, names, outcome))
    return entries


def log_of(
    record: DayRecord, clock_change: str, earlier: Scenario | None = None
) -> tuple[LogEntry, ...]:
    """Give the log as ``Scenario`` has it, which takes no replay. What ``earlier`` has is kept."""
    known = earlier.day.events[: len(earlier.log)] if earlier and earlier.day else ()
    kept, names = _in_common(record.events, known), Names(record.start)
    log = list(earlier.log[:kept]) if earlier else []
    for event in record.events[:kept]:
        _follow(event, names)
    for event in record.events[kept:]:
        entry = _entry(record, event, clock_change, names, _NO_OUTCOME)
        paper = (
            None if event.struck or isinstance(event.what, events.Printed) else paper_number(event)
        )
        issued = None if paper is None else record.papers[paper]
        log.append(LogEntry(time_text(entry.time), entry.marked_text, issued))
    return tuple(log)


def _in_common(one: Sequence[Event], other: Sequence[Event]) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((index for index, (a, b) in pairs if a is not b), min(len(one), len(other)))


def _follow(event: Event, names: Names) -> None:
    if isinstance(event.what, events.TablesEdited):
        with names.restored() if event.struck else nullcontext():
            for change in event.what.changes:
                names.follow(change)


def _entry(
    record: DayRecord, event: Event, clock_change: str, names: Names, outcome: Outcome
) -> Entry:
    time = zoned(event.happened, clock_change)
    said = [*dict.fromkeys(_sentences(event, time, names, outcome))]
    if isinstance(event.what, events.Issued):
        said += _circumstances(record, event.what, names)
    if event.corrects:
        said.append(_("This corrects entry {number}.").format(number=event.corrects))
    return Entry(event, time, " ".join(said), " ".join(_remarks(outcome, names)), outcome)


def _circumstances(record: DayRecord, plan: events.Issued, names: Names) -> Iterator[str]:
    """Say what a plan's orders do not: who got new directions, and what it was made without."""
    engines = record.papers[plan.paper].engines
    if rerouted := [e.identity for e in engines if e.rerouted is True and e.in_service is True]:
        yield _("The way had changed for {names}.").format(names=names.of_all(rerouted))
    sentence = _("Entry {number} was struck out at the time, and has been restored.")
    restored = (e for e in record.events if not e.struck and e.number in plan.struck_then)
    yield from (sentence.format(number=event.number) for event in restored)


def _remarks(outcome: Outcome, names: Names) -> Iterator[str]:
    subjects: dict[Reason, list[Identity]] = {}
    for reason, subject in outcome.remarks:
        subjects.setdefault(reason, []).append(subject)
    for reason, identities in subjects.items():
        edge = LENGTH.text(ASSUMED_EDGE_M, 0)
        yield _(reason.value).format(names=names.of_all(identities), edge=edge)


def _sentences(event: Event, time: datetime, names: Names, outcome: Outcome) -> Iterator[str]:
    match event.what:
        case events.TablesEdited(changes):
            with names.restored() if event.struck else nullcontext():
                yield from change_sentences(changes, names, time)
        case events.FireOut(fires):
            yield from (_("Fire {name} is out.").format(name=names.call(fire)) for fire in fires)
        case events.StillBurning() as report:
            yield from _of_burning(report, names)
        case events.Arrived(engines):
            yield from _of_arrivals(engines, names, outcome.arrivals)
        case events.EngineReport() as report:
            sentence, fields = _of_engines(report, names)
            yield sentence.format(names=names.of_all(report.engines), **fields)
        case events.Issued() as plan:
            yield from _of_plan(plan, names)
        case what:
            yield _of_the_day(what)


def _of_the_day(what: events.Happening) -> str:
    match what:
        case events.Printed(plan_id):
            return _("Plan {id} was printed or exported.").format(id=plan_id)
        case events.Withdrawn(plan_id):
            return _("Plan {id} was withdrawn.").format(id=plan_id)
        case events.Note(text):
            return text
        case events.ChangedElsewhere(restarted=True):
            return _(
                "Another program changed the file so much that the record begins again here. "
                "The earlier entries are only notes now."
            )
        case events.ChangedElsewhere():
            return _("Another program changed the file. The next entries are its changes.")
    return _("The day was ended.")


def _of_burning(report: events.StillBurning, names: Names) -> Iterator[str]:
    sentence = _("Fire {name} is still burning.")
    if report.edge_m is not None:
        sentence = _("Fire {name} is still burning, with {edge} of edge.")
    edge = LENGTH.text(report.edge_m or 0.0, 0)
    yield from (sentence.format(name=names.call(fire), edge=edge) for fire in report.fires)
    if not report.crews_stayed:
        yield _("Crews with other orders have gone on.")


def _of_arrivals(
    engines: tuple[Identity, ...], names: Names, arrivals: Mapping[Identity, Identity]
) -> Iterator[str]:
    groups: dict[Identity | None, list[Identity]] = {}
    for engine in engines:
        groups.setdefault(arrivals.get(engine), []).append(engine)
    for place, group in groups.items():
        if place is None:
            yield _("{names} arrived.").format(names=names.of_all(group))
        else:
            sentence = _("{names} arrived at {place}.")
            yield sentence.format(names=names.of_all(group), place=names.of(place))


def _of_engines(report: events.EngineReport, names: Names) -> tuple[str, dict[str, str]]:
    """Choose a sentence, with its fields other than the engines' names."""
    count = len(report.engines)
    match report:
        case events.Delayed(minutes=minutes):
            sentence = n_("{names} is delayed by {time}.", "{names} are delayed by {time}.", count)
            return sentence, {"time": DURATION.text(minutes, 0)}
        case events.TakenOutOfService(stood_down=True):
            return _("Stood down: {names}."), {}
        case events.TakenOutOfService():
            return _("Taken out of service: {names}."), {}
        case events.Pinned(fire=None):
            return _("No longer pinned: {names}."), {}
        case events.Pinned(fire=int(fire)):
            return _("Pinned to {place}: {names}."), {"place": names.of(fire)}
        case events.Placed():
            return _of_place(report, names)
    return _(_PLAIN[type(report)]), {}


def _of_place(report: events.Placed, names: Names) -> tuple[str, dict[str, str]]:
    fields = {"place": names.of(report.at), "time": DURATION.text(report.minutes, 0)}
    if report.coming_from is not None:
        sentence = _("On the road from {origin}, {time} from {place}: {names}.")
        return sentence, fields | {"origin": names.of(report.coming_from)}
    if report.minutes:
        return _("At {place}, and ready in {time}: {names}."), fields
    return _("Now at {place}: {names}."), fields


def _of_plan(plan: events.Issued, names: Names) -> Iterator[str]:
    yield _("Plan {id} was issued.").format(id=plan.plan_id)
    new = [order for order in plan.orders if order.new]
    for order in new:
        engines, count = names.of_all(order.engines), len(order.engines)
        if not order.route:
            sentence = n_("{names} stands by.", "{names} stand by.", count)
        else:
            sentence = n_("{names} is to fight {fires}.", "{names} are to fight {fires}.", count)
        yield sentence.format(names=engines, fires=_(", then ").join(map(names.of, order.route)))
    if not new:
        yield _("No order changes.")
