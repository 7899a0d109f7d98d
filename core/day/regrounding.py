"""Carrying a scene over to tables that have changed: new rows, new homes and new roads."""

import math
from collections.abc import Container, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

from ..district.geo import are_apart
from ..inputs import events
from ..inputs.edits import changed
from ..inputs.events import Identity
from ..inputs.scenario import Fire
from .ground import Ground
from .opening import began, blaze_of, crew_of
from .scene import Scene
from .states import (
    INSTANT,
    Absence,
    AtStation,
    Crew,
    Driving,
    Halt,
    OnTheRoad,
    OutOfService,
    Unwarned,
    Waiting,
    Working,
)
from .tables import BLANKS, is_gap

__all__ = ["move_to", "past_closures"]

_ALMOST_THERE_MIN = 0.01


def move_to(
    scene: Scene, ground: Ground, changes: Sequence[events.TableChange], time: datetime
) -> None:
    old = scene.ground
    scene.ground = ground
    scene.fires = {
        fire.identity: scene.fires.get(fire.identity) or blaze_of(fire, scene.now, time)
        for fire in ground.tables.fires
        if not is_gap(fire)
    }
    for change in changes:
        if isinstance(change, events.CellsSet) and change.identity in scene.fires:
            _begin_again(scene, change, time)
    crews = {
        engine.identity: scene.crews.get(engine.identity) or crew_of(engine, ground.tables, scene)
        for engine in ground.tables.engines
    }
    new_closures = ground.tables.closed != old.tables.closed
    if moved := [p for p in ground.places if are_apart(old.position(p), ground.position(p))]:
        crews = {
            engine: _past_moves(scene, crew, moved, ground.homes[engine], old)
            for engine, crew in crews.items()
        }
    if new_closures or ground.drives != old.drives or ground.places != old.places:
        crews = {
            engine: _on_new_roads(
                scene, _among_known_places(scene, crew), ground.homes[engine], old
            )
            for engine, crew in crews.items()
        }
    scene.crews = crews
    for engine, crew in list(crews.items()):
        if (new_closures or moved) and isinstance(crew.state, OnTheRoad):
            scene.settle(engine)


def _begin_again(scene: Scene, change: events.CellsSet, time: datetime) -> None:
    """A fire that began earlier than was thought has so much more edge, unless that was seen."""
    cells, blaze = dict(change.cells), scene.fires[change.identity]
    typed = {
        key: cells[key] for key in ("reported", "burning_min") if cells.get(key) not in (None, "")
    }
    if not typed:
        return
    row: Fire = changed(BLANKS["fires"], typed)
    since = began(row, scene.now, time)
    if blaze.uncounted:
        blaze = blaze._replace(edge_at=since)
    elif blaze.burning and not blaze.measured:
        growth = scene.ground.shape * scene.ground.spreads[change.identity]
        blaze = blaze._replace(edge_m=max(0.0, blaze.edge_m + growth * (blaze.since - since)))
    scene.fires[change.identity] = blaze._replace(since=since)


def _among_known_places(scene: Scene, crew: Crew) -> Crew:
    """An engine at a place that is no longer in the tables is taken to be at its station."""
    places, state = scene.ground.places, crew.state
    where = state.stopped if isinstance(state, OutOfService) else state
    match where:
        case OnTheRoad(target=place) if place in places and where.origin not in places:
            where = replace(where, origin=None)
        case Working(fire=place) | Waiting(place=place) | OnTheRoad(target=place) if (
            place not in places
        ):
            where = AtStation()
    return crew._replace(
        state=replace(state, stopped=where) if isinstance(state, OutOfService) else where,
        route=tuple(fire for fire in crew.route if fire in places),
        pinned=crew.pinned if crew.pinned in places else None,
        unwarned=crew.unwarned if _is_between(crew.unwarned, places) else None,
    )


def _is_between(unwarned: Unwarned | None, places: Container[Identity]) -> bool:
    return unwarned is not None and all(
        end is None or end in places for end in (unwarned.drive.origin, unwarned.drive.target)
    )


def _past_moves(
    scene: Scene, crew: Crew, moved: Sequence[Identity], home: Identity, old: Ground
) -> Crew:
    """Keep an engine where it is on the road, and on its old way until it is told the new one."""
    if told := {fire: was for fire in crew.route if fire in moved and (was := old.position(fire))}:
        first_told = told | dict(crew.misdirected_to)
        crew = crew._replace(rerouted=True, misdirected_to=tuple(first_told.items()))
    state = crew.unwarned.by(scene.now) if crew.unwarned else crew.state
    if isinstance(state, Working) and state.fire in moved and crew.unconfirmed:
        return _at_the_wrong_place(scene, crew, state.fire, home, old)
    drive = state.stopped if isinstance(state, OutOfService) else state
    if not isinstance(drive, OnTheRoad) or not drive.course:
        return crew
    if drive.origin not in moved and drive.target not in moved:
        return crew._replace(state=drive) if _is_bound_in_vain(scene, crew, drive) else crew
    drive = old.with_its_ends(drive)
    if isinstance(state, OutOfService):
        return crew._replace(state=replace(state, stopped=drive))
    if drive.target in moved and scene.underway(drive).is_on_foot:
        drive = _back_at_its_engine(drive, scene.now)
    return past_closures(scene, crew._replace(state=drive, unwarned=None), drive, scene.ground)


def _back_at_its_engine(drive: OnTheRoad, now: float) -> OnTheRoad:
    """Have a crew that is walking to a wrong position walk back, to the end of its road."""
    assert drive.course
    assert drive.course.ends
    walk = drive.course.ends.walk_min
    is_back = drive.moves_at(now) + walk - drive.left(now)
    return replace(drive, held_until=is_back, arrives=is_back + walk + _ALMOST_THERE_MIN)


def _at_the_wrong_place(
    scene: Scene, crew: Crew, fire: Identity, home: Identity, old: Ground
) -> Crew:
    """Put a crew that has arrived only by the forecast at the end of the road that it was given."""
    length, course = old.drive(home, fire), old.course(home, fire)
    arrives = scene.now + old.walk(fire) + _ALMOST_THERE_MIN
    drive = old.with_its_ends(Driving(home, fire, length, arrives, course=course))
    if course is None or scene.underway(drive).spot() is None:
        return crew
    blaze = scene.fires[fire]
    if crew.unconfirmed and blaze.reached == crew.unconfirmed.time:
        scene.fires[fire] = blaze._replace(reached=None)
    return past_closures(scene, crew._replace(state=drive, unconfirmed=None), drive, scene.ground)


def _on_new_roads(scene: Scene, crew: Crew, home: Identity, old: Ground) -> Crew:
    ground = scene.ground
    if crew.unwarned and ground.tables.closed != old.tables.closed:
        crew = crew._replace(state=crew.unwarned.by(scene.now), unwarned=None)
    state = crew.state
    if ground.tables.closed == old.tables.closed:
        if not isinstance(state, OnTheRoad) or state.origin is None or _keeps_its_line(crew):
            return crew
        lengths = (roads.drive(state.origin, state.target) for roads in (old, ground))
        return crew._replace(state=_stretched(state, scene.now, *lengths))
    known = old.tables.closed if crew.directed_by is None else crew.directed_by
    is_outdated = bool(crew.route) and set(known) != set(ground.tables.closed)
    crew = crew._replace(directed_by=known if is_outdated else None)
    legs = pairwise([home if crew.place is None else crew.place, *crew.route])
    is_in_service = not isinstance(state, OutOfService)
    if is_in_service and any(not math.isclose(old.drive(*leg), ground.drive(*leg)) for leg in legs):
        crew = crew._replace(rerouted=True)
    if isinstance(state, OnTheRoad):
        return past_closures(scene, crew, state, old)
    if isinstance(state, Waiting) and math.isinf(old.drive(state.place, home)):
        return crew._replace(recalled=False)  # it was told to wait until it is called
    if isinstance(state, OutOfService) and isinstance(drive := state.resumed(scene.now), OnTheRoad):
        moving = past_closures(scene, crew._replace(state=drive), drive, old)
        if state.why is Absence.SHUT_IN:
            return moving._replace(rerouted=True)
        stopped = moving.state.stopped if isinstance(moving.state, OutOfService) else moving.state
        return crew._replace(state=replace(state, since=scene.now, stopped=stopped))
    return crew


def _keeps_its_line(crew: Crew) -> bool:
    """Whether its drive keeps to a line between positions that have been corrected."""
    drive = crew.unwarned.drive if crew.unwarned else crew.state
    return isinstance(drive, OnTheRoad) and bool(drive.course and drive.course.ends)


def past_closures(scene: Scene, crew: Crew, drive: OnTheRoad, old: Ground) -> Crew:
    """Find a driving engine's way, now that a road is closed or reopened.

    Where its line is unknown and its drive has got longer, it is safer to take the closure to be
    ahead.
    """
    ground, underway, origin = scene.ground, scene.underway(drive), drive.origin
    is_longer = origin is not None and (
        ground.drive(origin, drive.target) > old.drive(origin, drive.target) + INSTANT
    )
    is_ahead = underway.is_closed(ahead=True)
    if is_ahead or underway.is_misdirected or (is_ahead is None and is_longer):
        return _by_another_way(scene, crew, drive)
    if crew.route[:1] == (drive.target,) and (quicker := underway.by_a_reopened_road()):
        return crew._replace(state=quicker, unwarned=Unwarned(drive))
    if _is_bound_in_vain(scene, crew, drive):
        return crew._replace(unwarned=Unwarned(drive))
    if origin is None or not (is_longer or underway.is_closed(ahead=False)):
        return crew
    # The closure is behind it, so the only sure way back is on and round.
    round_about = 2 * drive.left(scene.now) + ground.drive(drive.target, origin)
    return crew._replace(state=replace(drive, length=round_about))


def _is_bound_in_vain(scene: Scene, crew: Crew, drive: OnTheRoad) -> bool:
    """Whether it has yet to hear that the fire ahead is out, and the way to its next."""
    is_off_its_route = drive.target in scene.fires and drive.target not in crew.route
    return crew.rerouted and bool(crew.route and drive.course) and is_off_its_route


def _by_another_way(scene: Scene, crew: Crew, drive: OnTheRoad) -> Crew:
    underway = scene.underway(drive)
    detour = scene.round_a_closure(crew, drive)
    left = underway.left_at_a_halt() if underway.knows_its_ways_on else None
    unwarned = None if left is None else Unwarned(drive, Halt(left, detour))
    return crew._replace(state=detour, rerouted=True, unwarned=unwarned)


def _stretched(drive: OnTheRoad, now: float, was: float, length: float) -> OnTheRoad:
    """Fit a drive to a new distance or speed, keeping the share of the way that it has come."""
    if math.isclose(was, length) or not 0 < was < math.inf or math.isinf(length + drive.length):
        return drive
    scale = length / was
    arrives = drive.moves_at(now) + scale * drive.left(now)
    return replace(drive, length=scale * drive.length, arrives=arrives)
