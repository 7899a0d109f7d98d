"""What an engine or a fire can be doing. Times are minutes since the day's start."""

import math
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import ClassVar, NamedTuple, Self, TypeAlias

from ..inputs.events import Identity
from ..inputs.routing import Closure, Position, Spot

__all__ = [
    "INSTANT",
    "Absence",
    "Arrival",
    "AtStation",
    "Blaze",
    "Course",
    "Crew",
    "Driving",
    "Ends",
    "Halt",
    "InService",
    "OnTheRoad",
    "OutOfService",
    "Returning",
    "State",
    "Status",
    "Unwarned",
    "Waiting",
    "Working",
]

INSTANT = 1e-7
"""Minutes. Times that are closer than this are the same."""


@dataclass(frozen=True)
class AtStation:
    """An engine at its own station, not yet called out."""

    word: ClassVar = "at_station"
    held_until: float = -math.inf

    def delayed(self, now: float, minutes: float) -> Self:
        return replace(self, held_until=max(now, self.held_until) + minutes)


@dataclass(frozen=True)
class Waiting:
    """Turning out, mopping up and refilling, or standing by with nothing to do."""

    word: ClassVar = "waiting"
    place: Identity
    until: float
    held_until: float = -math.inf
    """A hold-up is part of the wait, and outlasts it if there turns out to be work here."""

    def delayed(self, now: float, minutes: float) -> Self:
        held_until = max(now, self.held_until) + minutes
        return replace(self, until=max(now, self.until) + minutes, held_until=held_until)


@dataclass(frozen=True)
class Working:
    word: ClassVar = "working"
    fire: Identity
    held_until: float = -math.inf

    def delayed(self, now: float, minutes: float) -> Self:
        return replace(self, held_until=max(now, self.held_until) + minutes)


class Ends(NamedTuple):
    start: Position | None
    end: Position | None
    walk_min: float
    """From the road to the end."""


class Course(NamedTuple):
    """What says which of the district's roads a drive takes."""

    closed: tuple[Closure, ...]
    """As they were when it began."""
    spot: Spot | None = None
    """Where it began, if that was on the road."""
    ends: Ends | None = None
    """Where its places were thought to be, if one has been moved since."""


@dataclass(frozen=True)
class OnTheRoad:
    """A drive of ``length`` minutes. While it is held up, it gets no farther either way."""

    word: ClassVar = "driving"
    origin: Identity | None
    """None if the road back is closed."""
    target: Identity
    length: float
    arrives: float
    held_until: float = -math.inf
    course: Course | None = None
    """None unless it follows one of the district's routes."""

    def moves_at(self, now: float) -> float:
        return max(now, self.held_until)

    def left(self, now: float) -> float:
        return self.arrives - self.moves_at(now)

    def driven(self, now: float) -> float:
        return max(0.0, self.length - self.left(now))

    def delayed(self, now: float, minutes: float) -> Self:
        return replace(
            self, arrives=self.arrives + minutes, held_until=self.moves_at(now) + minutes
        )

    def turned_back(self, now: float) -> Self:
        assert self.origin is not None
        arrives = self.moves_at(now) + self.driven(now)
        return replace(self, origin=self.target, target=self.origin, arrives=arrives, course=None)


@dataclass(frozen=True)
class Driving(OnTheRoad):
    pass


@dataclass(frozen=True)
class Returning(OnTheRoad):
    """Bound for its station. A turnaround before it leaves counts as a hold-up."""

    word: ClassVar = "returning"


InService: TypeAlias = AtStation | Waiting | Working | OnTheRoad


class Absence(Enum):
    BROKEN_DOWN = auto()
    TAKEN_OUT = auto()
    STOOD_DOWN = auto()
    SHUT_IN = auto()
    """Between closures, with no road to any place. It ends when one is reopened."""


@dataclass(frozen=True)
class OutOfService:
    word: ClassVar = "out_of_service"
    why: Absence
    since: float
    stopped: InService
    """What it was doing then, which says where it stands."""

    def resumed(self, now: float) -> InService:
        if not isinstance(self.stopped, OnTheRoad):
            return self.stopped
        moves = self.stopped.moves_at(now)
        return replace(
            self.stopped, arrives=moves + self.stopped.left(self.since), held_until=moves
        )


State: TypeAlias = InService | OutOfService


class Halt(NamedTuple):
    """Where a crew's directions fail: at a closure, or at a position that was wrong."""

    left: float
    """The minutes that its drive still lacks there."""
    first_detour: State
    """Its way round from where it was when the road was closed, if no other can be found."""


class Unwarned(NamedTuple):
    """The drive that a crew goes on with until it is told of a change on its way."""

    drive: OnTheRoad
    halt: Halt | None = None
    """None if its way is open, and is only longer than it need be."""

    def by(self, time: float) -> OnTheRoad:
        """Give the drive as it stands at a time."""
        stops = self.drive.arrives - self.halt.left if self.halt else math.inf
        return self.drive.delayed(stops, time - stops) if time > stops else self.drive

    def delayed(self, now: float, minutes: float) -> "Unwarned":
        return self._replace(drive=self.by(now).delayed(now, minutes))


class Arrival(NamedTuple):
    fire: Identity
    time: float


class Crew(NamedTuple):
    """An engine with its orders."""

    state: State
    route: tuple[Identity, ...] = ()
    """The fires that it has still to fight, with the one that it is fighting."""
    recalled: bool = False
    pinned: Identity | None = None
    rerouted: bool = False
    acknowledged: bool | None = None
    """None until it has an order to acknowledge."""
    unconfirmed: Arrival | None = None
    """Its last arrival, if that is only by the forecast."""
    left_home: float | None = None
    earlier_minutes_out: float = 0.0
    directed_by: tuple[Closure, ...] | None = None
    """The closures that its directions allow for, unless they are the present ones."""
    misdirected_to: tuple[tuple[Identity, Position], ...] = ()
    """The fires that its directions put in the wrong place, each with that place."""
    unwarned: Unwarned | None = None
    """While it has this, ``state`` is what it would do if it were told now."""

    @property
    def place(self) -> Identity | None:
        """Where it stands or is driving to. None at its station, and while out of service."""
        match self.state:
            case Working(fire=place) | Waiting(place=place) | OnTheRoad(target=place):
                return place
        return None

    @property
    def has_a_drive(self) -> bool:
        """Whether it is on the road, or has yet to go to some fire."""
        stands_at = self.place if isinstance(self.state, Working | Waiting) else None
        is_on_the_road = isinstance(self.state, OnTheRoad | OutOfService)
        return is_on_the_road or any(fire != stands_at for fire in self.route)

    @property
    def needs_a_new_way(self) -> bool:
        return (self.rerouted or self.unwarned is not None) and self.has_a_drive

    def minutes_out(self, now: float) -> float:
        return self.earlier_minutes_out + (0.0 if self.left_home is None else now - self.left_home)

    def away(self, now: float) -> "Crew":
        return self if self.left_home is not None else self._replace(left_home=now)

    def at_home(self, now: float) -> "Crew":
        """Back at its station, with no orders."""
        minutes = self.minutes_out(now)
        return Crew(AtStation(), pinned=self.pinned, earlier_minutes_out=minutes)

    def without(self, fire: Identity) -> "Crew":
        return self._replace(route=tuple(stop for stop in self.route if stop != fire))

    def skipping(self, fire: Identity) -> "Crew":
        """Take a fire off its route. It drives on until it is given the way to the next."""
        if fire == self.route[-1]:
            return self.without(fire)
        drive, unwarned = self.state, self.unwarned
        if not unwarned and isinstance(drive, OnTheRoad) and drive.course and drive.target == fire:
            unwarned = Unwarned(drive)
        return self.without(fire)._replace(rerouted=True, unwarned=unwarned)


class Status(Enum):
    BURNING = auto()
    EXPECTED_OUT = auto()
    OUT = auto()


class Blaze(NamedTuple):
    """A fire's course."""

    since: float
    edge_m: float
    edge_at: float
    """The time of ``edge_m``. It falls behind while the fire's spread is unknown."""
    measured: bool = False
    """Whether the edge goes back to a reported one, and not to ``since``."""
    status: Status = Status.BURNING
    reached: float | None = None
    out_at: float | None = None
    inherited: bool = False
    """It was being fought before the record began, which does not say since when."""
    ran_out: bool = False
    """The forecast put it out, and it is known to have burned on."""

    @property
    def burning(self) -> bool:
        return self.status is Status.BURNING

    @property
    def uncounted(self) -> bool:
        """Whether no more is known of its edge than when it began."""
        return self.burning and not self.measured and self.edge_at == self.since
