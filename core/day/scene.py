"""The day at one instant, and how time passes: by the orders in force and the one timing rule."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from ..inputs.events import Identity
from .atlas import Atlas
from .detours import WORTH_A_CALL_MIN, Underway
from .ground import Ground
from .states import (
    INSTANT,
    Arrival,
    AtStation,
    Blaze,
    Course,
    Crew,
    Driving,
    Halt,
    OnTheRoad,
    Returning,
    State,
    Status,
    Unwarned,
    Waiting,
    Working,
)

__all__ = ["Hindsight", "NotOutYet", "NotThereYet", "Scene"]

_NO_EDGE_M = 1e-7
"""An edge, or its change in a minute, that is only rounding."""


class NotOutYet(NamedTuple):
    """A later report shows that a fire did not go out when the forecast said."""

    fire: Identity
    since: float


class NotThereYet(NamedTuple):
    """A later report shows that an engine did not arrive when the forecast said."""

    engine: Identity
    fire: Identity
    since: float
    until: float


Hindsight: TypeAlias = NotOutYet | NotThereYet


def _due_by(times: dict[Identity, float], now: float) -> list[Identity]:
    return [identity for identity, time in times.items() if time <= now + INSTANT]


@dataclass
class Scene:
    """Times are minutes since the day's start. Change only a scene that ``at`` has just given."""

    now: float
    ground: Ground
    atlas: Atlas
    fires: dict[Identity, Blaze]
    crews: dict[Identity, Crew]
    in_force: str = ""
    _known: Sequence[Hindsight] = ()
    _until: float | None = None
    """The time to which it is moving on, while it is, unless that is for ever."""

    def at(self, time: float, known: Sequence[Hindsight] = ()) -> "Scene":
        """Give a copy that has moved on to a time, or for infinity until nothing more happens."""
        later = replace(self, fires=dict(self.fires), crews=dict(self.crews), _known=known)
        if math.isinf(time):
            later._run(time)
        elif time > later.now:
            later._run_with_the_unwarned(time)
        later._known = ()
        return later

    def settle(self, engine: Identity) -> None:
        """Have an engine take every step that is due now."""
        crew = self.crews[engine]
        while (after := self._step(engine, crew)) is not crew:
            crew = after
        self.crews[engine] = crew

    def settle_all(self, engines: Iterable[Identity]) -> None:
        """Settle engines. One that is like the one before it takes the same steps."""
        leader, was = None, None
        for engine in engines:
            crew = self.crews[engine]
            if leader is not None and crew == was and self._are_alike(leader, engine):
                self.crews[engine] = self.crews[leader]
                continue
            self.settle(engine)
            leader, was = None if self.crews[engine] is crew else engine, crew

    def _are_alike(self, one: Identity, other: Identity) -> bool:
        homes, notices = self.ground.homes, self.ground.notices
        late = (fact.engine for fact in self._known if isinstance(fact, NotThereYet))
        is_same = homes[one] == homes[other] and notices[one] == notices[other]
        return is_same and {one, other}.isdisjoint(late)

    def put_out(self, fire: Identity, status: Status) -> None:
        """End a fire now.

        Its crews start their turnaround. Those on their way hear only of a reported end.
        """
        self.fires[fire] = self.fires[fire]._replace(
            status=status, edge_m=0.0, edge_at=self.now, out_at=self.now, ran_out=False
        )
        for engine, crew in self.crews.items():
            if crew.pinned == fire:
                crew = crew._replace(pinned=None)
            if status is Status.OUT and crew.place == fire:
                crew = crew._replace(unconfirmed=None)
            if isinstance(crew.state, Working) and crew.state.fire == fire:
                crew = crew.without(fire)._replace(state=self.turning_round(crew.state))
            elif status is Status.OUT and fire in crew.route:
                crew = crew.skipping(fire)
            self.crews[engine] = crew

    def turning_round(self, work: Working) -> Waiting:
        free = max(self.now, work.held_until) + self.ground.turnaround
        return Waiting(work.fire, free, work.held_until)

    def at_fire(self, crew: Crew, fire: Identity) -> Crew:
        """Set a crew to work at a fire or, if that is out, to its turnaround."""
        blaze = self.fires[fire]
        if blaze.reached is None:
            self.fires[fire] = blaze._replace(reached=self.now)
        crew = crew.away(self.now)._replace(recalled=False)
        if not blaze.burning:
            return crew.without(fire)._replace(state=self.turning_round(Working(fire)))
        onward = crew.route[crew.route.index(fire) :] if fire in crew.route else (fire,)
        return crew._replace(state=Working(fire), route=onward)

    def _run_with_the_unwarned(self, time: float) -> None:
        """Move on to a time. A crew that has not heard of a closure drives on as far as that."""
        for engine, crew in self.crews.items():
            if crew.unwarned:
                self.crews[engine] = crew._replace(state=crew.unwarned.by(time))
        self._until = time
        self._run(time)
        self._until = None
        for engine, crew in self.crews.items():
            if crew.unwarned:
                self._divert(engine, crew.unwarned)

    def _divert(self, engine: Identity, unwarned: Unwarned) -> None:
        """Have a crew do what it would if it were told now."""
        crew, drive = self.crews[engine], unwarned.by(self.now)
        if crew.state != drive:  # it has arrived
            self.crews[engine] = crew._replace(unwarned=None)
        elif unwarned.halt:
            self.crews[engine] = crew._replace(state=self._way_round(crew, drive, unwarned.halt))
            self.settle(engine)
        elif crew.route[:1] != (drive.target,):  # its fire is out
            self.settle(engine)
        elif quicker := self.underway(drive).by_a_reopened_road():
            self.crews[engine] = crew._replace(state=quicker)
        else:
            self.crews[engine] = crew._replace(unwarned=None)

    def _way_round(self, crew: Crew, drive: OnTheRoad, halt: Halt) -> State:
        is_known = self.underway(drive).knows_its_ways_on
        return self.round_a_closure(crew, drive) if is_known else halt.first_detour

    def round_a_closure(self, crew: Crew, drive: OnTheRoad) -> State:
        stations = [place for place in self.ground.places if place not in self.fires]
        blaze = self.fires.get(drive.target)
        is_in_vain = not crew.route and blaze is not None and blaze.status is Status.OUT
        return self.underway(drive).round_a_closure(stations, is_in_vain=is_in_vain)

    def _run(self, time: float) -> None:
        self.settle_all(self.crews)
        while self.now < time:
            rates, due = self._at_work()
            ends = self._ends(rates)
            then = min([time, *due.values(), *ends.values()])
            if math.isinf(then):
                return
            self._burn(rates, then)
            self.now = then
            self.settle_all(_due_by(due, then))  # to arrive as a fire goes out is to be in time
            for fire in _due_by(ends, then):
                self.put_out(fire, Status.EXPECTED_OUT)
                self.settle_all([key for key, crew in self.crews.items() if crew.place == fire])

    def _at_work(self) -> tuple[dict[Identity, float], dict[Identity, float]]:
        """Sum the rates at each fire, and find when each engine next starts, leaves or arrives."""
        rates, due = dict.fromkeys(self.fires, 0.0), {}
        now = self.now + INSTANT
        for engine, crew in self.crews.items():
            state = crew.state
            if isinstance(state, Working) and state.held_until <= now:
                rates[state.fire] += self.ground.rates[engine]
            elif isinstance(state, Working):
                due[engine] = state.held_until
            elif isinstance(state, OnTheRoad):
                due[engine] = state.arrives
            elif isinstance(state, Waiting) and state.until > now:
                due[engine] = state.until
        return rates, due

    def edge_m(self, fire: Identity) -> float | None:
        """Work out the length of a fire's edge now.

        None while its spread is unknown. Then it is taken to have grown unfought.
        """
        blaze, spread = self.fires[fire], self.ground.spreads.get(fire)
        if not blaze.burning or blaze.edge_at >= self.now:
            return blaze.edge_m
        if spread is None:
            return None
        # Before the day's start, nothing is known but the spread as it was read.
        start = max(blaze.edge_at, 0.0) if fire in self.ground.courses else self.now
        edge = blaze.edge_m + self.ground.shape * spread * (start - blaze.edge_at)
        return self.ground.edge_after(fire, edge, 0.0, start, self.now)

    def minutes_to_put_out(self, fire: Identity) -> float:
        """Work out how long the engines that are at a fire now would take by themselves."""
        return self._ends(self._at_work()[0]).get(fire, math.inf) - self.now

    def _ends(self, rates: dict[Identity, float]) -> dict[Identity, float]:
        """Find when each fire that is being held would be out, if nothing changed."""
        burning_on = [fact for fact in self._known if isinstance(fact, NotOutYet)]
        ends = {}
        for fire, rate in rates.items():
            end = (
                self.ground.out_at(fire, self.edge_m(fire) or 0.0, rate, self.now)
                if rate
                else math.inf
            )
            burns_on = any(f.fire == fire and f.since <= end + INSTANT for f in burning_on)
            if end < math.inf and not burns_on:
                ends[fire] = end
        return ends

    def _burn(self, rates: dict[Identity, float], then: float) -> None:
        for fire, blaze in self.fires.items():
            if blaze.burning and fire in self.ground.spreads:
                before, rate = self.edge_m(fire) or 0.0, rates[fire]
                edge = self.ground.edge_after(fire, before, rate, self.now, then)
                ran_out = blaze.ran_out or (edge < _NO_EDGE_M and self._gains(fire, rate, then))
                self.fires[fire] = blaze._replace(
                    edge_m=max(0.0, edge), edge_at=then, ran_out=ran_out
                )

    def _gains(self, fire: Identity, rate: float, time: float) -> bool:
        return self.ground.edge_after(fire, 0.0, rate, time, time + 1) < -_NO_EDGE_M

    def _step(self, engine: Identity, crew: Crew) -> Crew:
        """Take an engine's next step if it is due, or else give the same object back."""
        state = crew.state
        if isinstance(state, Working) and crew.route[:1] != (state.fire,):
            return crew._replace(state=self.turning_round(state))
        if isinstance(state, OnTheRoad):
            return self._drive_on(engine, crew, state)
        if isinstance(state, Waiting):
            return self._set_out(engine, crew, state)
        if isinstance(state, AtStation) and crew.route:
            ready = max(self.now, state.held_until) + self.ground.notices[engine]
            return crew._replace(state=Waiting(self.ground.homes[engine], ready))
        return crew

    def _next_stop(self, engine: Identity, crew: Crew) -> Identity | None:
        if crew.recalled:
            return self.ground.homes[engine]
        return crew.route[0] if crew.route else None

    def _set_out(self, engine: Identity, crew: Crew, wait: Waiting) -> Crew:
        stop, home = self._next_stop(engine, crew), self.ground.homes[engine]
        ready = wait.until <= self.now + INSTANT
        if ready and wait.place == home and stop in (None, home):
            never_answered = crew.recalled and crew.acknowledged is False
            return crew.at_home(self.now)._replace(acknowledged=False if never_answered else None)
        if stop is None or not (ready or crew.recalled):
            return crew
        if stop == wait.place:
            return self.at_fire(crew, stop) if stop in self.fires else crew
        length = self.ground.drive(wait.place, stop)
        kind, leaves = Returning if crew.recalled else Driving, max(self.now, wait.until)
        drive = kind(
            wait.place, stop, length, leaves + length, leaves, self.ground.course(wait.place, stop)
        )
        if self._until is not None and (unwarned := self._by_its_old_directions(crew, drive)):
            state, rerouted = unwarned.by(self._until), crew.rerouted or bool(unwarned.halt)
            return crew.away(self.now)._replace(state=state, rerouted=rerouted, unwarned=unwarned)
        return crew if math.isinf(length) else crew.away(self.now)._replace(state=drive)

    def _by_its_old_directions(self, crew: Crew, drive: OnTheRoad) -> Unwarned | None:
        """Find the drive of a crew that sets out by directions which are out of date."""
        is_mapped = drive.course is not None or math.isinf(drive.length)
        wrong_end = dict(crew.misdirected_to).get(drive.target)
        if (crew.directed_by is None and not wrong_end) or crew.recalled or not is_mapped:
            return None
        known = self.ground.tables.closed if crew.directed_by is None else crew.directed_by
        course = Course(known, ends=wrong_end and self.ground.ends(drive)._replace(end=wrong_end))
        old = self.underway(replace(drive, course=course)).as_long_as_its_line()
        if old is None:
            return None
        if (left := self.underway(old).left_at_a_halt()) is not None:
            return Unwarned(old, Halt(left, crew.state if math.isinf(drive.length) else drive))
        is_longer = old.length > drive.length + WORTH_A_CALL_MIN
        return Unwarned(old) if is_longer else None

    def _drive_on(self, engine: Identity, crew: Crew, drive: OnTheRoad) -> Crew:
        if self._until is not None and crew.unwarned and drive.arrives > self.now + INSTANT:
            return crew
        stop = self._next_stop(engine, crew)
        if isinstance(drive, Returning) != crew.recalled:
            return crew._replace(state=(Returning if crew.recalled else Driving)(**vars(drive)))
        if detour := self._detour(drive, stop):
            return crew._replace(state=detour)
        if stop is not None and self._quicker_to_turn_back(drive, stop):
            back = drive.turned_back(self.now)
            not_left_yet = drive.driven(self.now) < INSTANT
            return crew._replace(state=Waiting(back.target, back.arrives) if not_left_yet else back)
        if drive.arrives > self.now + INSTANT:
            return crew
        if stop != drive.target or stop not in self.fires:
            return crew._replace(state=Waiting(drive.target, self.now))
        arrives = self._reported_arrival(engine, stop)
        if arrives > self.now + INSTANT:
            return crew._replace(state=replace(drive, arrives=arrives, held_until=arrives))
        return self.at_fire(crew, stop)._replace(unconfirmed=Arrival(stop, self.now))

    def underway(self, drive: OnTheRoad, now: float | None = None) -> Underway:
        return Underway(drive, self.now if now is None else now, self.ground, self.atlas)

    def _detour(self, drive: OnTheRoad, stop: Identity | None) -> OnTheRoad | None:
        """Find the drive to another stop than the one ahead, by any road."""
        if stop is None or stop == drive.target or drive.course is None:
            return None
        if on_foot := self.underway(drive).from_its_walk(stop):
            return on_foot
        ends = (end for end in (drive.origin, drive.target) if end is not None)
        if all(math.isinf(self.ground.drive(end, stop)) for end in ends):
            return None
        return self.underway(drive).bound_for(stop)

    def _quicker_to_turn_back(self, drive: OnTheRoad, stop: Identity) -> bool:
        if drive.origin is None or stop == drive.target:
            return False
        onward = drive.left(self.now) + self.ground.drive(drive.target, stop)
        back = drive.driven(self.now) + self.ground.drive(drive.origin, stop)
        return back < onward - INSTANT

    def _reported_arrival(self, engine: Identity, fire: Identity) -> float:
        facts = (fact for fact in self._known if isinstance(fact, NotThereYet))
        own = (fact for fact in facts if (fact.engine, fact.fire) == (engine, fire))
        return next((fact.until for fact in own if fact.since <= self.now + INSTANT), self.now)
