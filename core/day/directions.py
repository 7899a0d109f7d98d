"""What crews know of their way after a plan, which may not have known the roads as they were."""

from collections.abc import Mapping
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
from .regrounding import past_closures
from .scene import Scene
from .states import Crew, Driving, OnTheRoad
from .way_home import give_the_way_home

__all__ = ["set_off", "tell_the_way"]

_NO_ORDER = Order((), (), new=False)


def tell_the_way(scene: Scene, plan: Issued, paper: Scenario) -> dict[Identity, OnTheRoad]:
    """Give the crews that a plan calls its directions, before they get its orders.

    Where those directions were wrong, give back the drives that the crews are really on.
    """
    misplaced = _misplaced(scene, paper)
    knew_the_roads = set(paper.closed) == set(scene.ground.tables.closed)
    orders = {engine: order for order in plan.orders for engine in order.engines}
    redirected = {engine.identity for engine in paper.engines if engine.rerouted is True}
    misled = {}
    for engine, crew in scene.crews.items():
        order = orders.get(engine, _NO_ORDER)
        if not (order.route or order.new or crew.route) and isinstance(crew.state, OnTheRoad):
            if engine in redirected:
                give_the_way_home(scene, engine, crew, paper.closed)
                scene.crews[engine] = _facing_its_way(scene, scene.crews[engine])
            continue
        if order.route and not order.new:
            has_sound_directions = crew.directed_by is None and not crew.misdirected_to
            if order.route[:1] != crew.route[:1] and has_sound_directions:
                scene.crews[engine] = crew._replace(rerouted=False, unwarned=None)
            continue
        wrong = tuple((fire, misplaced[fire]) for fire in order.route if fire in misplaced)
        drive = crew.unwarned.by(scene.now) if crew.unwarned else crew.state
        is_misled = bool(order.route) and (bool(wrong) or not knew_the_roads)
        if is_misled and isinstance(drive, OnTheRoad) and drive.course:
            misled[engine] = drive
        scene.crews[engine] = crew._replace(
            state=misled.get(engine, crew.state),
            rerouted=is_misled and (bool(wrong) or (crew.rerouted and engine not in misled)),
            directed_by=None if knew_the_roads else paper.closed,
            misdirected_to=wrong,
            unwarned=None,
        )
    return misled


def _misplaced(scene: Scene, paper: Scenario) -> dict[Identity, Position]:
    """Find the fires that a plan took to be somewhere else, and where."""
    fires = ((paper.fire_at(place), paper.position(place)) for place in paper.places)
    told = {fire.identity: was for fire, was in fires if fire and fire.identity and was}
    return {fire: was for fire, was in told.items() if are_apart(was, scene.ground.position(fire))}


def set_off(
    scene: Scene, plan: Issued, paper: Scenario, misled: Mapping[Identity, OnTheRoad]
) -> None:
    """Start the crews that a plan called on the way that it gave them.

    That is the way by its closures and positions, whatever has been entered or struck out since.
    """
    spots = {engine.identity: Spot.of(engine.spot) for engine in paper.engines}
    for engine in (engine for order in plan.orders if order.new for engine in order.engines):
        crew = scene.crews.get(engine)
        if crew is None or not crew.route:
            continue
        if crew.directed_by is not None and _needs_a_call(scene, engine, paper, spots.get(engine)):
            crew = crew._replace(rerouted=True)
        if engine in misled:
            spot = spots.get(engine) if _places_crews(scene, paper) else None
            crew = _on_the_way_given(scene, crew, misled[engine], paper, spot)
        scene.crews[engine] = _facing_its_way(scene, crew)


def _needs_a_call(scene: Scene, engine: Identity, paper: Scenario, spot: Spot | None) -> bool:
    """Whether a plan took a crew to be elsewhere, or had other ways between its stops.

    A first drive that is only longer than it need be is judged as the crew goes along.
    """
    ground, crew = scene.ground, scene.crews[engine]
    here = scene.underway(crew.state).spot() if isinstance(crew.state, OnTheRoad) else None
    places = [crew.place or ground.homes[engine], *crew.route]
    if _places_crews(scene, paper):
        places = places[1:]
    elif spot and (here is None or are_apart(here.position, spot.position)):
        return True
    then, now, legs = paper.routing, ground.tables.routing, pairwise(map(ground.position, places))
    return then is not None and now is not None and then.differs_on(legs, now)


def _places_crews(scene: Scene, paper: Scenario) -> bool:
    """Whether a plan says better than replay where its crews were.

    It does if its closure is struck out, since it was read to crews who stood at that closure.
    """
    return set(paper.closed) > set(scene.ground.tables.closed)


def _on_the_way_given(
    scene: Scene, crew: Crew, drive: OnTheRoad, paper: Scenario, spot: Spot | None
) -> Crew:
    believed = _as_believed(scene.ground, crew, paper)
    so_far = Underway(scene.ground.with_its_ends(drive), scene.now, believed, scene.atlas, spot)
    given = so_far.bound_for(crew.route[0])
    if given is None:
        return crew._replace(rerouted=True)
    given = Driving(**vars(believed.with_its_ends(given) if crew.misdirected_to else given))
    given = _with_its_real_way_back(scene, given)
    return past_closures(scene, crew._replace(state=given), given, scene.ground)


def _with_its_real_way_back(scene: Scene, drive: OnTheRoad) -> OnTheRoad:
    """Allow for a closure behind the crew, of which its directions knew nothing."""
    back = None if drive.origin is None else scene.underway(drive).minutes_to(drive.origin)
    return drive if back is None else replace(drive, length=drive.left(scene.now) + back)


def _as_believed(ground: Ground, crew: Crew, paper: Scenario) -> Ground:
    cells = {
        int(row_at(ground.places[fire])): {"latitude": north, "longitude": east}
        for fire, (north, east) in crew.misdirected_to
    }
    tables = set_cells(ground.tables, "fires", cells) if cells else ground.tables
    return replace(ground, tables=replace(tables, closed=paper.closed))


def _facing_its_way(scene: Scene, crew: Crew) -> Crew:
    """Turn a crew at once, so that the next TURN BACK is against its last order."""
    drive = crew.state
    if not isinstance(drive, OnTheRoad) or not drive.course or not drive.course.spot:
        return crew
    underway = scene.underway(drive)
    heading = underway.first_heading()
    if heading is None or underway.spot() != drive.course.spot:
        return crew
    course = drive.course._replace(spot=drive.course.spot._replace(bearing=heading))
    return crew._replace(state=replace(drive, course=course))
