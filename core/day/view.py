"""A scene as the rows of a scenario, which is what the tables show and the solvers read."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from ..base.times import time_text
from ..inputs.events import Identity
from ..inputs.routing import Spot
from ..inputs.scenario import Cell, Engine, Fire, Scenario
from .opening import began
from .scene import Scene
from .states import (
    INSTANT,
    Absence,
    AtStation,
    Crew,
    InService,
    OnTheRoad,
    OutOfService,
    Status,
    Waiting,
    Working,
)
from .tables import is_gap

__all__ = ["view_of"]

_A_MOMENT = 0.001
"""Minutes. An engine that is ready at a burning fire counts as at work, and must first pack up."""


def view_of(scene: Scene, time: datetime) -> Scenario:
    tables = scene.ground.tables
    return replace(
        tables,
        fires=tuple(fire if is_gap(fire) else _fire(scene, fire, time) for fire in tables.fires),
        engines=tuple(_engines(scene)),
        departure=time_text(time),
        in_force=scene.in_force,
    )


def _fire(scene: Scene, fire: Fire, time: datetime) -> Fire:
    blaze = scene.fires[fire.identity]
    out, expected = blaze.status is Status.OUT, blaze.status is Status.EXPECTED_OUT
    if not blaze.uncounted:
        age = scene.now - blaze.edge_at if blaze.burning else 0.0
        then = time_text(time - timedelta(minutes=age)) if age > INSTANT else ""
        return replace(fire, edge_m=blaze.edge_m, edge_at=then, out=out, expected_out=expected)
    fire = replace(fire, edge_m=None, out=False, expected_out=False)
    if math.isclose(began(fire, scene.now, time), blaze.since, abs_tol=INSTANT):
        return fire
    return replace(fire, burning_min=scene.now - blaze.since)


class _Whereabouts(NamedTuple):
    at: Identity | None
    ready: float
    held: float = 0.0
    coming_from: Identity | None = None
    driven: float | None = None
    spot: Spot | None = None


def _whereabouts(scene: Scene, engine: Identity, state: InService, now: float) -> _Whereabouts:
    ground = scene.ground
    match state:
        case AtStation(held_until):
            held = max(0.0, held_until - now)
            return _Whereabouts(None, held + ground.notices[engine], held)
        case Working(fire, held_until):
            return _Whereabouts(fire, held_until - now, held_until - now)
        case Waiting(place, until) if _stands_by_at_a_fire(scene, engine):
            return _Whereabouts(place, max(until - now, _A_MOMENT))
        case Waiting(place, until):
            return _Whereabouts(None if place == ground.homes[engine] else place, until - now)
    return _on_the_road(scene, engine, state, now)


def _stands_by_at_a_fire(scene: Scene, engine: Identity) -> bool:
    state = scene.crews[engine].state
    blaze = scene.fires.get(state.place) if isinstance(state, Waiting) else None
    return blaze is not None and blaze.burning


def _needs_a_new_way(scene: Scene, crew: Crew) -> bool:
    """A crew that is walking to its last fire needs none."""
    drive = crew.state
    if crew.needs_a_new_way and isinstance(drive, OnTheRoad) and crew.route == (drive.target,):
        return not scene.underway(drive).is_on_foot
    return crew.needs_a_new_way


def _on_the_road(scene: Scene, engine: Identity, drive: OnTheRoad, now: float) -> _Whereabouts:
    """Say where a plan is to take a driving engine to be.

    One that cannot turn back is, to a plan, at the drive's end and not yet ready. Its
    ``driven`` of 0 tells it from one that stands there.
    """
    ground, ready = scene.ground, drive.arrives - now
    between_stations = scene.fires.keys().isdisjoint([drive.origin, drive.target])
    spot = scene.underway(drive, now).spot() if drive.course else None
    if drive.origin is None or between_stations:
        at = None if drive.target == ground.homes[engine] else drive.target
        held = drive.held_until - now if spot else 0.0
        is_turned_back = drive.origin is None and not spot
        return _Whereabouts(at, ready, held, driven=0.0 if is_turned_back else None, spot=spot)
    whole = ground.drive(drive.origin, drive.target)
    usual = math.isinf(drive.length) or math.isclose(drive.length, max(whole, drive.left(now)))
    driven = None if usual else drive.driven(now)
    return _Whereabouts(drive.target, ready, drive.held_until - now, drive.origin, driven, spot)


def _engines(scene: Scene) -> Iterator[Engine]:
    """Give the roster's rows. The cells that a convoy shares are worked out once."""
    ground, shared = scene.ground, dict[object, dict[str, Any]]()
    for engine in ground.tables.engines:
        alike = scene.crews[engine.identity], ground.homes[engine.identity], engine.ready_min
        if alike not in shared:
            shared[alike] = _cells(scene, engine)
        yield replace(engine, **shared[alike])


def _cells(scene: Scene, engine: Engine) -> dict[str, Any]:
    crew = scene.crews[engine.identity]
    ground, state = scene.ground, crew.state

    def name(place: Identity | None) -> str:
        return "" if place is None else ground.tables.reference(ground.places[place])

    if isinstance(state, OutOfService):
        where = _whereabouts(scene, engine.identity, state.stopped, state.since)
    else:
        where = _whereabouts(scene, engine.identity, state, scene.now)
    ready: Cell = _some(where.ready) if where.coming_from is None else where.ready
    if isinstance(state, AtStation) and where.held <= INSTANT:
        ready = engine.ready_min  # as typed, so that a fault in it shows
    return {
        "in_service": not isinstance(state, OutOfService),
        "stood_down": isinstance(state, OutOfService) and state.why is Absence.STOOD_DOWN,
        "at": name(where.at),
        "coming_from": name(where.coming_from),
        "ready_min": ready,
        "held_min": _some(where.held),
        "driven_min": where.driven,
        "spot": str(where.spot or ""),
        "orders": " ".join(str(ground.number_of(fire)) for fire in crew.route),
        "pinned": name(crew.pinned),
        "out_min": _some(crew.minutes_out(scene.now)),
        "rerouted": _needs_a_new_way(scene, crew),
    }


def _some(minutes: float) -> float | None:
    return minutes if minutes > INSTANT else None
