"""A fire day: its record, and the view of it at one time. Every change gives another ``Day``."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any

from ..base.errors import InputError
from ..base.i18n import _
from ..base.times import MINUTE, moment, zoned
from ..dispatch.wording import full_time_text
from ..district.district import District
from ..inputs import events
from ..inputs.events import Event, Happening, Identity
from ..inputs.fingerprint import fingerprint
from ..inputs.routing import Routing
from ..inputs.scenario import DayRecord, Scenario
from .differences import OPTIONS, Differences, as_it_was
from .late_edits import in_their_time
from .log import Entry, entries_of, log_of
from .opening import identified
from .replay import Replay, start_time
from .routings import remembered
from .scene import Scene
from .view import view_of

__all__ = ["Day", "clock_of", "options_of", "starting_from"]

_MOVING_NOTHING = (
    events.Note
    | events.Acknowledged
    | events.Heard
    | events.Printed
    | events.Pinned
    | events.TablesEdited
)
"""These leave a chosen plan as it is, and with it the time, unless they change its inputs."""


def clock_of(scenario: Scenario) -> datetime:
    """Give the time that a scenario is true of."""
    time = moment(scenario.departure)
    if time is None:
        raise InputError(_("The scenario has no time yet. Choose a plan and issue it."))
    return zoned(time, scenario.clock_change)


def options_of(scenario: Scenario) -> dict[str, Any]:
    return {key: getattr(scenario, key) for key in OPTIONS}


def starting_from(scenario: Scenario, *, drill: bool = False) -> Scenario:
    """Give a scenario a record that starts at its departure. An old log becomes notes."""
    scenario, notes, papers = identified(scenario), [], list[Scenario]()
    for number, entry in enumerate(scenario.log, 1):
        time = moment(entry.time) or clock_of(scenario)
        note = events.Note(entry.text, len(papers) if entry.issued else None, inherited=True)
        notes.append(Event(number, note, time, time))
        if entry.issued:
            papers.append(entry.issued)
    record = DayRecord(
        start=replace(scenario, log=(), day=None, decision=None, routing=_bare(scenario.routing)),
        events=tuple(notes),
        papers=tuple(papers),
        routings=remembered((), scenario.routing),
        drill=drill,
    )
    return replace(scenario, day=record)


def _bare(routing: Routing | None) -> Routing | None:
    return routing._replace(traces=(), backdrop=(), drives=()) if routing else None


@dataclass(frozen=True, eq=False)
class Day:
    scenario: Scenario
    """The view at its ``departure``, with the record, the options and any chosen plan."""
    replay: Replay
    district: District | None = None
    """With it, routes that the record lacks are found."""

    def __post_init__(self) -> None:
        if self.district and self.replay.atlas.district is not self.district:
            object.__setattr__(self, "replay", Replay(self.record, self.replay, self.district))

    @classmethod
    def of(cls, scenario: Scenario, district: District | None = None) -> "Day":
        """Take up the day of a scenario. If a program has changed its tables, the log says so."""
        record = scenario.day if scenario.log else None
        if record is None:
            return cls._starting(starting_from(scenario), district)
        if district is None and any(engine.rerouted is True for engine in scenario.engines):
            # Only the file's own view has the ways from where those crews had got to.
            routings = remembered(record.routings, scenario.routing, from_the_road=True)
            record = replace(record, routings=routings)
            scenario = replace(scenario, day=record)
        recorded = cls(scenario, Replay(record, district=district), district)
        news = recorded._changes_made_elsewhere()
        if news != [] and scenario.is_as_replayed:  # by a release that reckoned otherwise
            recorded = recorded._replayed_afresh()
            news = recorded._changes_made_elsewhere()
        if news is None:
            day = cls._starting(starting_from(scenario, drill=record.drill), district)
            ending = [events.DayEnded()] if recorded.end else []
            return day._adding([events.ChangedElsewhere(restarted=True), *ending])
        return recorded._adding([events.ChangedElsewhere(), *news]) if news else recorded

    @classmethod
    def _starting(cls, scenario: Scenario, district: District | None) -> "Day":
        assert scenario.day
        return cls(scenario, Replay(scenario.day), district)

    def _replayed_afresh(self) -> "Day":
        view = self._view(self.replay, self.scenario, self.time)
        scenario = replace(self.scenario, fires=view.fires, engines=view.engines)
        return replace(self, scenario=scenario.as_replayed())

    def _changes_made_elsewhere(self) -> list[Happening] | None:
        """Find how the scenario differs from its record's view. None if no events can say that."""
        if self.time < self.began:
            return None
        view = replace(self, scenario=self._view(self.replay, self.scenario, self.time))
        orders = {engine.identity: engine.orders for engine in view.scenario.engines}
        if any(orders.get(e.identity, e.orders) != e.orders for e in self.scenario.engines):
            return None
        try:
            return view._news_in(self.scenario, self.reached)
        except InputError:
            return None

    def _adding(self, happenings: Collection[Happening]) -> "Day":
        """Enter events at the day's own time, even if it is ended."""
        record = _with_events(
            self._with_routes_of(self.scenario), happenings, self.reached, self.reached
        )
        return self.revised(record, self.reached)

    @property
    def record(self) -> DayRecord:
        return self.replay.record

    @property
    def time(self) -> datetime:
        """The time that the view is of. A note or a new name may be later."""
        return clock_of(self.scenario)

    @property
    def began(self) -> datetime:
        return self.local(start_time(self.record))

    @cached_property
    def reached(self) -> datetime:
        """The latest time that the day knows of. Its clock cannot be set before that."""
        times = (max(event.happened, event.entered) for event in self.record.events)
        return self.local(max([self.time, *times]))

    @cached_property
    def end(self) -> Event | None:
        ends = (e for e in self.record.events if isinstance(e.what, events.DayEnded))
        return next((event for event in ends if not event.struck), None)

    @cached_property
    def scene(self) -> Scene:
        return self.replay.scene_with_all(self.time)

    def entries(self, earlier: Sequence[Entry] = ()) -> list[Entry]:
        """Word the log. Entries that were worded earlier, in the same language, save time."""
        return entries_of(self.record, self.scenario.clock_change, self.replay.outcomes, earlier)

    def event(self, number: int) -> Event:
        if not 0 < number <= len(self.record.events):
            sentence = _("The log has no entry {number}. Its last is {last}.")
            raise InputError(sentence.format(number=number, last=len(self.record.events)))
        return self.record.events[number - 1]

    def local(self, time: datetime) -> datetime:
        return zoned(time, self.scenario.clock_change)

    def at(self, time: datetime) -> "Day":
        """Move the clock on. It never goes back, and stands once the day is ended."""
        time = self.end.happened if self.end else max(time, self.reached)
        if time == self.time:
            return self
        return replace(self, scenario=self._view(self.replay, self.scenario, time))

    def as_drill(self, drill: bool) -> "Day":
        if drill == self.record.drill:
            return self
        record = replace(self.record, drill=drill)
        return replace(
            self, scenario=replace(self.scenario, day=record), replay=Replay(record, self.replay)
        )

    def report(self, what: Happening, happened: datetime, now: datetime) -> "Day":
        """Enter an event, at any time since the day began."""
        return self.entering([what], happened, now)

    def edited(self, after: Scenario, happened: datetime, now: datetime) -> "Day":
        """Enter what an edit of this day's view amounts to."""
        happenings = self._news_in(after, happened)
        record = self._with_routes_of(after)
        if happenings:
            self.check_time(happened, now)
            *earlier, (time, last) = in_their_time(happenings, happened, record.events)
            for then, some in earlier:
                record = _with_events(record, some, then, now)
            base = replace(after, decision=None) if earlier else after
            return self.entering(last, time, now, record=record, base=base)
        replay = self.replay if record is self.record else Replay(record, self.replay)
        same = {key: getattr(self.scenario, key) for key in ("fires", "engines", "stations", "log")}
        same |= {"departure": self.scenario.departure, "in_force": self.scenario.in_force}
        return replace(self, scenario=replace(after, day=record, **same), replay=replay)

    def _news_in(self, after: Scenario, happened: datetime) -> list[Happening]:
        before = self.scenario
        if self.began <= happened < self.time:
            then = view_of(self.replay.scene_at(happened), self.local(happened))
            before = as_it_was(before, then, after)
        return Differences(before, after, self._free_identity(), happened).happenings()

    def _with_routes_of(self, scenario: Scenario) -> DayRecord:
        routings = remembered(self.record.routings, scenario.routing)
        return (
            self.record
            if routings is self.record.routings
            else replace(self.record, routings=routings)
        )

    def entering(
        self,
        happenings: Collection[Happening],
        happened: datetime,
        now: datetime,
        *,
        record: DayRecord | None = None,
        base: Scenario | None = None,
        corrects: int | None = None,
    ) -> "Day":
        """Add events to this day's record, or to one that has been changed from it."""
        record, base = record or self.record, base or self.scenario
        self.check_time(happened, now)
        replay = self._replayed(_with_events(record, happenings, happened, now, corrects))
        decision = base.decision
        if decision and all(isinstance(what, _MOVING_NOTHING) for what in happenings):
            view = self._view(replay, base, self.time)
            if fingerprint(view) == decision.fingerprint:
                return replace(self, scenario=replace(view, decision=decision), replay=replay)
        return replace(
            self, scenario=self._view(replay, base, max(now, self.reached)), replay=replay
        )

    def revised(self, record: DayRecord, now: datetime) -> "Day":
        """Work the day out again from a record in which entries are struck out or restored."""
        replay = self._replayed(record)
        day = replace(self, replay=replay)
        time = day.end.happened if day.end else max(now, self.reached)
        return replace(day, scenario=self._view(replay, self.scenario, time))

    def check_open(self) -> None:
        if self.end:
            sentence = _("The day was ended at {end}. To go on with it, strike out entry {number}.")
            end = full_time_text(self.local(self.end.happened))
            raise InputError(sentence.format(end=end, number=self.end.number))

    def check_time(self, happened: datetime, now: datetime) -> None:
        self.check_open()
        times = {"time": full_time_text(self.local(happened)), "began": full_time_text(self.began)}
        if happened > max(now, self.reached):
            sentence = _("A report cannot be dated {time}: it is only {now}.")
            raise InputError(sentence.format(now=full_time_text(self.local(now)), **times))
        if happened < self.began:
            sentence = _("A report cannot be dated {time}: the day's record begins at {began}.")
            raise InputError(sentence.format(**times))

    def _free_identity(self) -> Identity:
        added = (change.identity for change in _rows_added(self.record.events))
        return max([0, *self.record.start.identities, *added]) + 1

    def _replayed(self, record: DayRecord) -> Replay:
        replay = Replay(record, self.replay)
        if self.district is None:
            return replay
        from ..district.routed import compute_routes  # on use, to keep the start quick

        routings = record.routings
        for ground in reversed(list(replay.unrouted())):
            routing = compute_routes(replace(ground.tables, routing=None), self.district).routing
            if routing and routing.source == ground.source:
                routings = remembered(routings, routing)
        if routings is not record.routings:
            replay = Replay(replace(record, routings=routings), replay)
        return self._keeping_detours(replay)

    def _keeping_detours(self, replay: Replay) -> Replay:
        """Put into the record what the district told replay, so that it is not needed again."""
        last = max((event.happened for event in replay.record.events), default=self.began)
        view_of(replay.scene_at(last), last)  # which asks where on its line each engine is
        setting_out = replay.scene_at(last + MINUTE)
        view_of(setting_out, last + MINUTE)
        setting_out.at(math.inf)
        routings = replay.atlas.routings()
        if routings is replay.atlas.known:
            return replay
        return Replay(replace(replay.record, routings=routings), replay)

    def _view(self, replay: Replay, base: Scenario, time: datetime) -> Scenario:
        """Make the view at a time. ``base`` has the options, and the lines to draw."""
        view = view_of(replay.scene_with_all(time), zoned(time, base.clock_change))
        routing = view.routing
        if routing and base.routing:
            same_roads = _bare(routing) == _bare(base.routing)
            routing = (
                base.routing if same_roads else routing._replace(backdrop=base.routing.backdrop)
            )
        log = log_of(replay.record, base.clock_change, self.scenario)
        view = replace(view, **options_of(base), routing=routing, log=log, day=replay.record)
        view = view.as_replayed()
        if self.district is None:
            return view
        from ..district.routed import with_drives

        return with_drives(view, self.district)


def _with_events(
    record: DayRecord,
    happenings: Iterable[Happening],
    happened: datetime,
    now: datetime,
    corrects: int | None = None,
) -> DayRecord:
    numbers = enumerate(happenings, len(record.events) + 1)
    new = (Event(number, what, happened, now, corrects=corrects) for number, what in numbers)
    return replace(record, events=(*record.events, *new))


def _rows_added(entered: Iterable[Event]) -> Iterable[events.RowAdded]:
    edits = (event.what for event in entered if isinstance(event.what, events.TablesEdited))
    return (c for edit in edits for c in edit.changes if isinstance(c, events.RowAdded))
