"""Carrying a scene over to tables that have changed: new rows, new homes and new roads."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

from ..inputs import events
from ..inputs.edits import changed
from ..inputs.events import Identity
from ..inputs.routing import Routing, Trace
from ..inputs.scenario import Fire
from .ground import Ground
from .opening import began, blaze_of, crew_of
from .routings import routing_for
from .scene import Scene
from .states import AtStation, Crew, OnTheRoad, OutOfService, Waiting, Working
from .tables import BLANKS, is_gap

__all__ = ["move_to"]


def move_to(
    scene: Scene,
    ground: Ground,
    changes: Sequence[events.TableChange],
    time: datetime,
    routings: Sequence[Routing],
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
    if ground.drives != old.drives or ground.places != old.places:
        crews = {
            engine: _on_new_roads(scene, _among_known_places(scene, crew), old, routings)
            for engine, crew in crews.items()
        }
    scene.crews = crews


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
    )


def _on_new_roads(scene: Scene, crew: Crew, old: Ground, routings: Sequence[Routing]) -> Crew:
    ground, state = scene.ground, crew.state
    closures_changed = ground.tables.closed != old.tables.closed
    if closures_changed and any(
        not math.isclose(old.drive(*leg), ground.drive(*leg)) for leg in _legs_ahead(crew)
    ):
        crew = crew._replace(rerouted=True)
    if not isinstance(state, OnTheRoad) or state.origin is None:
        return crew
    was, length = old.drive(state.origin, state.target), ground.drive(state.origin, state.target)
    if math.isclose(was, length):
        return crew
    if not closures_changed:
        return crew._replace(state=_stretched(state, scene.now, was, length))
    if length < was:  # a road was reopened, but the engine is on the long way round
        return crew
    if _has_closure_ahead(scene, state, _trace(old, routings, state.origin, state.target)):
        back = replace(state.turned_back(scene.now), origin=None)
        return crew._replace(state=back, rerouted=True)
    # The closure is behind it, so the only way back is on and round.
    round_about = 2 * state.left(scene.now) + ground.drive(state.target, state.origin)
    return crew._replace(state=replace(state, length=round_about))


def _legs_ahead(crew: Crew) -> list[tuple[Identity, Identity]]:
    return [] if crew.place is None else list(pairwise([crew.place, *crew.route]))


def _stretched(drive: OnTheRoad, now: float, was: float, length: float) -> OnTheRoad:
    """Fit a drive to a new distance or speed, keeping the share of the way that it has come."""
    if not 0 < was < math.inf or math.isinf(length + drive.length):
        return drive
    scale = length / was
    arrives = drive.moves_at(now) + scale * drive.left(now)
    return replace(drive, length=scale * drive.length, arrives=arrives)


def _trace(
    ground: Ground, routings: Sequence[Routing], origin: Identity, target: Identity
) -> Trace | None:
    routing = routing_for(routings, ground.source, ground.tables)
    ends = (ground.tables.position(ground.places[place]) for place in (origin, target))
    return routing.trace(*ends) if routing else None


def _has_closure_ahead(scene: Scene, drive: OnTheRoad, way: Trace | None) -> bool:
    """Where the line of its road is not known, it is safer to say so."""
    from ..district.routed import is_closed_ahead  # on use, to keep the start quick

    share = drive.driven(scene.now) / drive.length
    return way is None or is_closed_ahead(way, scene.ground.tables.closed, share)
