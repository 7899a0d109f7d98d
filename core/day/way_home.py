"""The way on which a crew goes home: the one that it was given, by the closures known then."""

from collections.abc import Collection
from dataclasses import replace

from ..inputs import events
from ..inputs.events import Event, Identity
from ..inputs.routing import Closure
from ..inputs.scenario import DayRecord
from .detours import Underway
from .regrounding import past_closures
from .scene import Scene
from .states import INSTANT, Course, Crew, OnTheRoad

__all__ = ["closures_known", "give_the_way_home"]


def closures_known(record: DayRecord, event: Event) -> set[Closure]:
    """Find the roads that the log had as closed when an entry was first made."""
    while event.corrects:
        event = record.events[event.corrects - 1]
    known = set(record.start.closed)
    for earlier in record.events[: event.number - 1]:
        stood = earlier.struck_at is None or earlier.struck_at > event.entered
        what = earlier.what
        for change in what.changes if stood and isinstance(what, events.TablesEdited) else ():
            if isinstance(change, events.RoadClosed):
                known.add(change.closure)
            elif isinstance(change, events.RoadReopened):
                known.discard(change.closure)
    return known


def give_the_way_home(
    scene: Scene, engine: Identity, before: Crew, known: Collection[Closure]
) -> None:
    """Direct a crew that has no fire. A closure that is not ``known`` may lie on that way."""
    crew = scene.crews[engine]._replace(
        rerouted=False, directed_by=None, misdirected_to=(), unwarned=None
    )
    closed = scene.ground.tables.closed
    allowed_for = tuple(closure for closure in closed if closure in known)
    if allowed_for != closed and (given := _way_given(scene, engine, before, allowed_for)):
        crew = past_closures(scene, crew._replace(state=given), given, scene.ground)
    scene.crews[engine] = crew


def _way_given(
    scene: Scene, engine: Identity, before: Crew, closed: tuple[Closure, ...]
) -> OnTheRoad | None:
    ground, crew = scene.ground, scene.crews[engine]
    so_far = before.unwarned.by(scene.now) if before.unwarned else before.state
    drive = crew.state
    if not isinstance(drive, OnTheRoad):
        return None
    if not isinstance(so_far, OnTheRoad) or so_far.driven(scene.now) < INSTANT:
        return scene.underway(replace(drive, course=Course(closed))).as_long_as_its_line()
    believed = replace(ground, tables=replace(ground.tables, closed=closed))
    goal = ground.homes[engine] if crew.recalled else drive.target
    given = Underway(ground.with_its_ends(so_far), scene.now, believed, scene.atlas).bound_for(goal)
    return given and type(drive)(**vars(given))
