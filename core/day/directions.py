"""What crews know of their way after a plan, which may not have known the roads as they were."""

import math
from dataclasses import replace

from ..district.geo import are_apart
from ..inputs.events import Identity, Issued, Order
from ..inputs.scenario import Scenario
from .detours import Underway
from .scene import Scene
from .states import Crew, OnTheRoad, Unwarned

__all__ = ["follow_needless_detours", "tell_the_way"]

_NO_ORDER = Order((), (), new=False)


def tell_the_way(scene: Scene, plan: Issued, paper: Scenario) -> None:
    """A crew has its new way only if the plan called it, and knew by then what had changed."""
    closed, misplaced = set(scene.ground.tables.closed), _misplaced(scene, paper)
    directed_by = None if set(paper.closed) == closed else paper.closed
    orders = {engine: order for order in plan.orders for engine in order.engines}
    for engine, crew in scene.crews.items():
        order = orders.get(engine, _NO_ORDER)
        is_misplaced = not misplaced.isdisjoint(order.route)
        has_its_way = order.new and closed <= set(paper.closed) and not is_misplaced
        needs_no_old_way = not order.route or order.route[:1] != crew.route[:1]
        if has_its_way or needs_no_old_way:
            crew = crew._replace(rerouted=False, unwarned=None)
        if order.new or not order.route:
            crew = crew._replace(directed_by=directed_by, rerouted=crew.rerouted or is_misplaced)
        scene.crews[engine] = crew


def _misplaced(scene: Scene, paper: Scenario) -> set[Identity]:
    """Find the fires that a plan took to be somewhere else."""
    ground = scene.ground
    fires = ((paper.fire_at(place), paper.position(place)) for place in paper.places)
    return {
        f.identity
        for f, was in fires
        if f and f.identity and are_apart(was, ground.position(f.identity))
    }


def follow_needless_detours(scene: Scene, plan: Issued, paper: Scenario) -> None:
    """Crews go round a closure that their plan had, even if it has been struck out since."""
    if set(paper.closed) <= set(scene.ground.tables.closed):
        return
    called = (engine for order in plan.orders if order.new for engine in order.engines)
    for engine in called:
        crew = scene.crews.get(engine)
        if crew and crew.route:
            scene.crews[engine] = _on_its_detour(scene, crew._replace(rerouted=True), paper)


def _on_its_detour(scene: Scene, crew: Crew, paper: Scenario) -> Crew:
    drive = crew.state
    if not isinstance(drive, OnTheRoad) or crew.unwarned:
        return crew
    believed = replace(scene.ground, tables=replace(scene.ground.tables, closed=paper.closed))
    detour = Underway(drive, scene.now, believed, scene.atlas).bound_for(drive.target)
    if detour is None or not scene.underway(detour).by_a_reopened_road():
        return crew
    return crew._replace(unwarned=Unwarned(detour, -math.inf, drive))
