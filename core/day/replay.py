"""Replay: from a day's record to its scene at any time. It is the only way in which time passes.

Events are taken by when they happened. Most act from then on. Some also show that the forecast
was wrong before then: a fire that it had put out is still burning, or an engine arrives later
than it had it there, or was sent to a wrong position. Then the steps since the forecast went
wrong are taken again.
"""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

from ..base.times import MINUTE, moment, zoned
from ..district.district import District
from ..district.geo import are_apart
from ..inputs import events
from ..inputs.events import Event, Identity
from ..inputs.scenario import DayRecord
from .atlas import Atlas
from .effects import take_effect
from .ground import Ground, ground_of
from .opening import at_rest, blaze_of, crew_of
from .regrounding import move_to
from .remarks import Outcome, Reason, Remark
from .routings import covers
from .scene import Hindsight, NotOutYet, NotThereYet, Scene
from .states import INSTANT, Crew, OnTheRoad, Status, Working
from .tables import Tables, is_gap, with_changes

__all__ = ["Replay", "start_time"]


def start_time(record: DayRecord) -> datetime:
    time = moment(record.start.departure)
    assert time is not None
    return time


@dataclass(frozen=True, eq=False)
class _Meaning:
    """What an event was taken to mean when it was first met. Hindsight does not alter that."""

    event: Event
    arrivals: Mapping[Identity, Identity] = field(default_factory=dict)
    hindsight: Sequence[Hindsight] = ()
    ground: Ground | None = None
    missed: Sequence[Identity] = ()


@dataclass(frozen=True, eq=False, repr=False)
class _Step:
    """The scene just after an event. The first step has neither an event nor a step before it."""

    scene: Scene
    meaning: _Meaning | None = None
    remarks: tuple[Remark, ...] = ()
    before: "_Step | None" = None


class Replay:
    """Takes a day's events in order, to find the scene at any time.

    ``earlier`` is only for speed: the steps that it has in common with this one are kept.
    """

    def __init__(
        self, record: DayRecord, earlier: "Replay | None" = None, district: District | None = None
    ) -> None:
        self.record, self._start = record, start_time(record)
        self.atlas: Atlas = Atlas(
            record.routings, district or (earlier.atlas.district if earlier else None)
        )
        self._events = _in_order(record.events)
        self._steps: list[_Step] = (self._in_common(earlier) if earlier else []) or [
            self._opening()
        ]
        """The last step, after no event, after one, and so on."""
        for event in self._events[len(self._steps) - 1 :]:
            self._steps.append(self._after(self._steps[-1], event))

    def minute(self, time: datetime) -> float:
        return (time - self._start) / MINUTE

    def scene_at(self, time: datetime) -> Scene:
        """Give the scene at a time, from the events up to then."""
        return self._moved(self._steps[self._count_until(time)], self.minute(time))

    def scene_with_all(self, time: datetime) -> Scene:
        """Give the scene at a time, with any later events applied while the clock stands there."""
        scene = self.scene_at(time)
        for step in self._steps[self._count_until(time) + 1 :]:
            assert step.meaning
            self._apply(scene, step.meaning)
        return scene

    def _moved(self, step: _Step, minute: float, known: Sequence[Hindsight] = ()) -> Scene:
        """Move a step's scene on. The step may be an earlier replay's, with that one's atlas."""
        return replace(step.scene, atlas=self.atlas).at(minute, known)

    def _count_until(self, time: datetime) -> int:
        return bisect_right(self._events, time, key=lambda event: event.happened)

    @cached_property
    def outcomes(self) -> dict[int, Outcome]:
        """What came of each event, by its number."""
        return {
            step.meaning.event.number: Outcome(step.remarks, step.meaning.arrivals)
            for step in _back_from(self._steps[-1])
            if step.meaning
        }

    def unrouted(self) -> Iterator[Ground]:
        """Find the states of the tables for which the record lacks routes."""
        grounds = {id(step.scene.ground): step.scene.ground for step in self._steps}
        return (ground for ground in grounds.values() if not _is_routed(ground))

    def _in_common(self, earlier: "Replay") -> list[_Step]:
        if earlier.record.start is not self.record.start:
            return []
        same_routes = earlier.record.routings == self.record.routings
        same_maps = same_routes and earlier.atlas.district is self.atlas.district
        if earlier.atlas.has_missed and not same_maps:
            return []
        self.atlas.carry_on_from(earlier.atlas)
        kept: list[_Step] = []
        for step, event in zip(earlier._steps, [None, *self._events], strict=False):
            its_event = step.meaning.event if step.meaning else None
            if its_event is not event or not (same_routes or _is_routed(step.scene.ground)):
                break
            kept.append(step)
        return kept

    def _opening(self) -> _Step:
        start = self.record.start
        source = start.routing.source if start.routing else ""
        ground = ground_of(at_rest(start), source, self.record.routings)
        time = zoned(self._start, start.clock_change)
        fires = {f.identity: blaze_of(f, 0.0, time) for f in start.fires if not is_gap(f)}
        if start.in_force:
            fires = {key: blaze._replace(inherited=True) for key, blaze in fires.items()}
        scene = Scene(0.0, ground, self.atlas, fires, {}, start.in_force)
        scene.crews = {engine.identity: crew_of(engine, start, scene) for engine in start.engines}
        return _Step(scene)

    def _after(self, last: _Step, event: Event) -> _Step:
        time = self.minute(event.happened)
        scene = self._moved(last, time)
        meaning = self._meaning(scene, event)
        if meaning.hindsight:
            last = self._taken_again(last, meaning.hindsight)
            scene = self._moved(last, time, meaning.hindsight)
        return _Step(scene, meaning, self._apply(scene, meaning), last)

    def _taken_again(self, last: _Step, hindsight: Sequence[Hindsight]) -> _Step:
        """Go back to before the forecast went wrong, and take the steps since with hindsight.

        If a fire was forecast out at 12:47 and is still burning at 13:00, a report of 12:55 is
        applied again, to a scene in which that fire's crews never left.
        """
        since = min(fact.since for fact in hindsight)
        again: list[_Meaning] = []
        while last.before and last.meaning and last.scene.now >= since - INSTANT:
            again.append(last.meaning)
            last = last.before
        while again:
            known = [*(fact for later in reversed(again) for fact in later.hindsight), *hindsight]
            meaning = again.pop()
            scene = self._moved(last, self.minute(meaning.event.happened), known)
            last = _Step(scene, meaning, self._apply(scene, meaning), last)
        return last

    def _meaning(self, scene: Scene, event: Event) -> _Meaning:
        what = event.what
        if isinstance(what, events.TablesEdited):
            old = scene.ground
            tables = with_changes(Tables(old.tables, old.source), what.changes, event.happened)
            ground = ground_of(
                tables.scenario, tables.source, self.record.routings, old, event.happened
            )
            hindsight = list(_never_there(scene, ground))
            return _Meaning(event, hindsight=hindsight, ground=ground, missed=tables.missed)
        if isinstance(what, events.StillBurning) and what.crews_stayed:
            return _Meaning(event, hindsight=list(_not_out_yet(scene, what)))
        if isinstance(what, events.Arrived):
            return _of_arrivals(scene, event, what)
        return _Meaning(event)

    def _apply(self, scene: Scene, meaning: _Meaning) -> tuple[Remark, ...]:
        event = meaning.event
        if meaning.ground and isinstance(event.what, events.TablesEdited):
            time = zoned(event.happened, self.record.start.clock_change)
            move_to(scene, meaning.ground, event.what.changes, time)
            return tuple(Remark(Reason.NOT_THERE, identity) for identity in meaning.missed)
        return tuple(take_effect(scene, event, meaning.arrivals, self.record))


def _in_order(entered: Sequence[Event]) -> list[Event]:
    """Within a minute they go by their entry, and a correction takes the old entry's turn."""
    turns: dict[int, int] = {}
    for event in entered:
        turns[event.number] = turns.get(event.corrects or 0, event.number)
    standing = (event for event in entered if not event.struck)
    return sorted(standing, key=lambda event: (event.happened, turns[event.number]))


def _back_from(last: _Step | None) -> Iterator[_Step]:
    while last:
        yield last
        last = last.before


def _is_routed(ground: Ground) -> bool:
    return covers(ground.tables.routing, ground.source, ground.tables)


def _not_out_yet(scene: Scene, report: events.StillBurning) -> Iterator[NotOutYet]:
    for fire in report.fires:
        blaze = scene.fires.get(fire)
        if blaze and blaze.status is Status.EXPECTED_OUT and blaze.out_at is not None:
            yield NotOutYet(fire, blaze.out_at)


def _never_there(scene: Scene, ground: Ground) -> Iterator[NotThereYet]:
    """Find the crews that only the forecast has at work, at a position that is now corrected."""
    old = scene.ground
    for engine, crew in scene.crews.items():
        if isinstance(crew.state, Working) and crew.unconfirmed:
            fire = crew.state.fire
            is_moved = fire in ground.places and are_apart(
                old.position(fire), ground.position(fire)
            )
            if is_moved and old.course(old.homes[engine], fire):
                yield NotThereYet(engine, fire, crew.unconfirmed.time, scene.now)


def _of_arrivals(scene: Scene, event: Event, report: events.Arrived) -> _Meaning:
    """An engine that has not left a fire can have arrived only there."""
    arrivals: dict[Identity, Identity] = {}
    hindsight: list[Hindsight] = []
    for engine in report.engines:
        crew = scene.crews.get(engine)
        if crew is None:
            continue
        place = _stands_at(crew, scene.now)
        if crew.unconfirmed and crew.unconfirmed.fire == place:
            arrivals[engine] = place
            hindsight.append(NotThereYet(engine, place, crew.unconfirmed.time, scene.now))
        elif place not in scene.fires and (crew.recalled or crew.route):
            arrivals[engine] = crew.route[0] if crew.route else scene.ground.homes[engine]
    return _Meaning(event, arrivals, hindsight)


def _stands_at(crew: Crew, now: float) -> Identity | None:
    drive = crew.state
    if not isinstance(drive, OnTheRoad):
        return crew.place
    return drive.origin if drive.driven(now) < INSTANT else None
