"""From the cells of a row to its state, for the day's start and for rows that join it later."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from itertools import count

from ..base.times import MINUTE, moment
from ..checks.reported import read_time
from ..inputs.events import OWN_STATION, Identity
from ..inputs.routing import Spot
from ..inputs.scenario import Engine, Fire, Scenario, number
from ..inputs.station import notice_of
from .ground import Ground, place_identities
from .scene import Scene
from .states import (
    Absence,
    AtStation,
    Blaze,
    Course,
    Crew,
    Driving,
    InService,
    OutOfService,
    Status,
    Waiting,
    Working,
)

__all__ = [
    "at_rest",
    "began",
    "blaze_of",
    "crew_of",
    "identified",
    "identity_at",
    "without_identities",
]


def identified(scenario: Scenario) -> Scenario:
    """Give an identity to each fire, engine and station that has none of its own."""
    free, seen = count(max([0, *scenario.identities]) + 1), {0}

    def own(identity: Identity) -> Identity:
        if identity in seen:
            return next(free)
        seen.add(identity)
        return identity

    return _with_identities(scenario, own)


def without_identities(scenario: Scenario) -> Scenario:
    return _with_identities(scenario, lambda _identity: 0)


def _with_identities(scenario: Scenario, new: Callable[[Identity], Identity]) -> Scenario:
    return replace(
        scenario,
        fires=tuple(replace(r, identity=new(r.identity), stated=()) for r in scenario.fires),
        engines=tuple(replace(r, identity=new(r.identity), stated=()) for r in scenario.engines),
        stations=tuple(replace(r, identity=new(r.identity)) for r in scenario.stations),
    )


def at_rest(scenario: Scenario) -> Scenario:
    """Leave in each engine's ``ready_min`` only the time that it needs to turn out."""
    engines = (replace(engine, ready_min=notice_of(engine)) for engine in scenario.engines)
    return replace(scenario, engines=tuple(engines))


def identity_at(scenario: Scenario, text: str) -> Identity | None:
    """Find the place that an engine's cell names."""
    place = scenario.place_of(text) if text else None
    return None if place is None else place_identities(scenario)[place]


def began(fire: Fire, now: float, time: datetime) -> float:
    """Find when a fire began, by cells that were typed at a time. ``now`` is that time too."""
    reported = read_time(fire.reported, time)
    if fire.burning_min is None and reported:
        return now - max(0.0, (time - reported) / MINUTE)
    return now - max(0.0, number(fire.burning_min, 0))


def blaze_of(fire: Fire, now: float, time: datetime) -> Blaze:
    since = began(fire, now, time)
    if fire.over:
        status = Status.OUT if fire.out is True else Status.EXPECTED_OUT
        return Blaze(since, 0.0, now, status=status)
    if not isinstance(fire.edge_m, int | float):
        return Blaze(since, 0.0, since)
    age = max(0.0, (time - (moment(fire.edge_at) or time)) / MINUTE)
    return Blaze(min(since, now - age), max(0.0, fire.edge_m), now - age, measured=True)


def crew_of(engine: Engine, scenario: Scenario, scene: Scene) -> Crew:
    """Read an engine's cells, which name places as ``scenario`` has them."""
    state = _state_of(engine, scenario, scene)
    stops = (scenario.fires[row] for row in engine.route if row in scenario.fire_rows)
    route = tuple(dict.fromkeys(fire.identity for fire in stops if fire.out is not True))
    at = identity_at(scenario, engine.at)
    if not route and not scenario.in_force and _is_burning(scene, at):
        route = (at or OWN_STATION,)  # with no plan issued, it was sent where it is
    pin = identity_at(scenario, engine.pinned)
    crew = Crew(
        state,
        route,
        pinned=pin if _is_burning(scene, pin) else None,
        rerouted=engine.rerouted is True,
        left_home=scene.now if engine.at else None,
        earlier_minutes_out=number(engine.out_min, 0),
    )
    if engine.in_service is True:
        return crew
    why = Absence.STOOD_DOWN if engine.stood_down is True else Absence.TAKEN_OUT
    if isinstance(state, Working):
        state = Waiting(state.fire, scene.now)
    absence = OutOfService(Absence.BROKEN_DOWN if engine.at else why, scene.now, state)
    return crew._replace(state=absence, route=())


def _is_burning(scene: Scene, place: Identity | None) -> bool:
    return place in scene.fires and scene.fires[place].burning


def _state_of(engine: Engine, scenario: Scenario, scene: Scene) -> InService:
    ground, now = scene.ground, scene.now
    at, origin = identity_at(scenario, engine.at), identity_at(scenario, engine.coming_from)
    minutes = max(0.0, number(engine.ready_min, 0))
    held = min(minutes, max(0.0, number(engine.held_min, 0)))
    if at is None and origin is None:
        beyond_notice = minutes - ground.notices[engine.identity]
        return AtStation(held_until=now + beyond_notice)
    at = ground.homes[engine.identity] if at is None else at
    if origin is not None:
        length = _length(ground, engine, origin, at, minutes - held)
        spot = Spot.of(engine.spot)
        course = Course(scenario.closed, spot) if spot else ground.course(origin, at)
        return Driving(origin, at, length, now + minutes, now + held, course)
    if _is_burning(scene, at) and minutes == held:
        return Working(at, held_until=now + held)
    return Waiting(at, now + minutes)


def _length(ground: Ground, engine: Engine, origin: Identity, at: Identity, left: float) -> float:
    if engine.driven_min is None:
        return max(left, ground.drive(origin, at))
    return left + max(0.0, number(engine.driven_min, 0))
