"""What crews know of their way after a plan, which may not have known the roads as they were."""

import math
from dataclasses import replace
from itertools import pairwise

from ..district.geo import are_apart
from ..inputs.edits import set_cells
from ..inputs.events import Identity, Issued, Order
from ..inputs.numbering import row_at
from ..inputs.routing import Position, Spot
from ..inputs.scenario import Scenario
from .detours import Underway
from .ground import Ground
from .scene import Scene
from .states import INSTANT, Crew, OnTheRoad, Unwarned

__all__ = ["set_off", "tell_the_way"]

_NO_ORDER = Order((), (), new=False)
_SAME_MIN = 0.01


def tell_the_way(scene: Scene, plan: Issued, paper: Scenario) -> None:
    """A crew has its new way only if the plan called it, and knew by then what had changed."""
    closed, misplaced = set(scene.ground.tables.closed), _misplaced(scene, paper)
    directed_by = None if set(paper.closed) == closed else paper.closed
    orders = {engine: order for order in plan.orders for engine in order.engines}
    for engine, crew in scene.crews.items():
        order = orders.get(engine, _NO_ORDER)
        wrong = tuple((fire, misplaced[fire]) for fire in order.route if fire in misplaced)
        has_its_way = order.new and closed <= set(paper.closed)
        needs_no_old_way = not order.route or order.route[:1] != crew.route[:1]
        if has_its_way or needs_no_old_way:
            crew = crew._replace(rerouted=False, unwarned=None)
        if order.new or not order.route:
            rerouted = crew.rerouted or bool(wrong)
            crew = crew._replace(directed_by=directed_by, misdirected_to=wrong, rerouted=rerouted)
        scene.crews[engine] = crew


def _misplaced(scene: Scene, paper: Scenario) -> dict[Identity, Position]:
    """Find the fires that a plan took to be somewhere else, and where."""
    fires = ((paper.fire_at(place), paper.position(place)) for place in paper.places)
    told = {fire.identity: was for fire, was in fires if fire and fire.identity and was}
    return {fire: was for fire, was in told.items() if are_apart(was, scene.ground.position(fire))}


def set_off(scene: Scene, plan: Issued, paper: Scenario) -> None:
    """Start the crews that a plan called on the way that it gave them.

    That is the way by its closures and positions, even if they have been struck out since.
    """
    has_needless_closures = not set(paper.closed) <= set(scene.ground.tables.closed)
    spots = {engine.identity: Spot.of(engine.spot) for engine in paper.engines}
    for engine in (engine for order in plan.orders if order.new for engine in order.engines):
        crew = scene.crews.get(engine)
        if crew is None or not crew.route:
            continue
        if has_needless_closures and _was_misled(scene, engine, paper, spots.get(engine)):
            crew = crew._replace(rerouted=True)
        if has_needless_closures or crew.misdirected_to:
            crew = _on_the_way_given(scene, crew, paper)
        scene.crews[engine] = _facing_its_way(scene, crew)


def _was_misled(scene: Scene, engine: Identity, paper: Scenario, spot: Spot | None) -> bool:
    """Whether a plan took a crew to be elsewhere, or had other ways between its stops."""
    ground, crew = scene.ground, scene.crews[engine]
    here = scene.underway(crew.state).spot() if isinstance(crew.state, OnTheRoad) else None
    if spot and (here is None or are_apart(here.position, spot.position)):
        return True
    stops = map(ground.position, [crew.place or ground.homes[engine], *crew.route])
    then, now = paper.routing, ground.tables.routing
    if then is None or now is None:
        return False
    return not all(
        math.isclose(then.minutes_between(*leg), now.minutes_between(*leg), abs_tol=_SAME_MIN)
        for leg in pairwise(stops)
    )


def _on_the_way_given(scene: Scene, crew: Crew, paper: Scenario) -> Crew:
    drive = crew.state
    if not isinstance(drive, OnTheRoad) or not drive.course or crew.unwarned:
        return crew
    ends = drive.course.ends or scene.ground.ends(drive)
    so_far = replace(drive, course=drive.course._replace(ends=ends))
    believed = _as_believed(scene.ground, crew, paper)
    given = Underway(so_far, scene.now, believed, scene.atlas).bound_for(drive.target)
    if given is None or given.course is None:
        return crew
    given = replace(given, course=given.course._replace(ends=believed.ends(given)))
    underway = scene.underway(given)
    if (left := underway.left_at_a_halt()) is not None:
        return crew._replace(unwarned=Unwarned(given, left, drive))
    if underway.by_a_reopened_road():
        return crew._replace(unwarned=Unwarned(given, -math.inf, drive))
    return crew


def _as_believed(ground: Ground, crew: Crew, paper: Scenario) -> Ground:
    cells = {
        int(row_at(ground.places[fire])): {"latitude": north, "longitude": east}
        for fire, (north, east) in crew.misdirected_to
    }
    tables = set_cells(ground.tables, "fires", cells) if cells else ground.tables
    return replace(ground, tables=replace(tables, closed=paper.closed))


def _facing_its_way(scene: Scene, crew: Crew) -> Crew:
    """Turn a crew that is held up, so that a later TURN BACK is against its last order."""
    drive = crew.state
    if not isinstance(drive, OnTheRoad) or drive.held_until <= scene.now + INSTANT:
        return crew
    heading = scene.underway(drive).first_heading()
    if heading is None or not drive.course or not drive.course.spot:
        return crew
    course = drive.course._replace(spot=drive.course.spot._replace(bearing=heading))
    return crew._replace(state=replace(drive, course=course))
