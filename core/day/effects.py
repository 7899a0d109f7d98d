"""What each report and each order does to the scene at its time."""

from collections.abc import Mapping

from ..inputs import events
from ..inputs.events import Event, Identity
from ..inputs.routing import Closure
from ..inputs.scenario import DayRecord
from .directions import set_off, tell_the_way
from .remarks import ASSUMED_EDGE_M, Reason, Remark
from .scene import Scene
from .states import (
    Absence,
    AtStation,
    Crew,
    Driving,
    InService,
    OnTheRoad,
    OutOfService,
    Status,
    Unwarned,
    Waiting,
    Working,
)
from .way_home import closures_known, give_the_way_home

__all__ = ["take_effect"]

_LONG_DRIVE_MIN = 15.0
_LARGE_EDGE_M = 200.0
_FAR_FROM_OUT_MIN = 120.0


def take_effect(
    scene: Scene, event: Event, arrivals: Mapping[Identity, Identity], record: DayRecord
) -> list[Remark]:
    """Change the scene. ``arrivals`` has the place that is meant for each engine that arrived."""
    what = event.what
    reasons: dict[Identity, Reason | None] = {}
    if isinstance(what, events.Issued):
        paper = record.papers[what.paper]
        misled = tell_the_way(scene, what, paper)
        reasons = _issue(scene, what)
        set_off(scene, what, paper, misled)
    elif isinstance(what, events.Recalled):
        known = closures_known(record, event)
        reasons = {key: _recall(scene, what, key, known) for key in what.engines}
    elif isinstance(what, events.FireOut | events.StillBurning):
        reasons = {fire: _of_fire(scene, what, fire) for fire in what.fires}
    elif isinstance(what, events.EngineReport):
        reasons = {key: _of_engine(scene, what, key, arrivals.get(key)) for key in what.engines}
    return [Remark(reason, subject) for subject, reason in reasons.items() if reason]


def _issue(scene: Scene, plan: events.Issued) -> dict[Identity, Reason | None]:
    """An engine that is to carry on gets no call, unless the plan followed other orders."""
    replaces_all, scene.in_force = plan.follows != scene.in_force, plan.plan_id
    missed: dict[Identity, Reason | None] = {}
    for order in plan.orders:
        burning = (fire for fire in order.route if fire in scene.fires)
        route = tuple(fire for fire in burning if scene.fires[fire].burning)
        missed |= {fire: Reason.NOT_THERE for fire in order.route if fire not in scene.fires}
        for engine in order.engines:
            told = scene.crews.get(engine)
            if told is None or isinstance(told.state, OutOfService):
                if order.new and order.route:
                    missed[engine] = Reason.OUT_OF_SERVICE if told else Reason.NOT_THERE
            elif order.new or (replaces_all and route != told.route):
                scene.crews[engine] = _ordered(told, _after_its_fire(scene, told, route))
                if told.recalled or (isinstance(told.state, OnTheRoad) and told.state.course):
                    scene.settle(engine)
    return missed


def _after_its_fire(scene: Scene, crew: Crew, route: tuple[Identity, ...]) -> tuple[Identity, ...]:
    """Keep a crew at a fire that the plan took to be out, if it later reports that it stayed."""
    work = crew.state
    if not isinstance(work, Working) or not scene.fires[work.fire].ran_out:
        return route
    return work.fire, *(fire for fire in route if fire != work.fire)


def _ordered(crew: Crew, route: tuple[Identity, ...]) -> Crew:
    stays = route[:1] == crew.route[:1]
    return crew._replace(
        route=route,
        recalled=crew.recalled and not route,
        acknowledged=False,
        unconfirmed=crew.unconfirmed if stays else None,
    )


def _of_fire(
    scene: Scene, what: events.FireOut | events.StillBurning, fire: Identity
) -> Reason | None:
    if fire not in scene.fires:
        return Reason.NOT_THERE
    if isinstance(what, events.StillBurning):
        return _still_burning(scene, what, fire)
    if scene.fires[fire].status is Status.OUT:
        return Reason.ALREADY_OUT
    is_large = (scene.edge_m(fire) or 0.0) > _LARGE_EDGE_M
    is_far_from_out = is_large and scene.minutes_to_put_out(fire) > _FAR_FROM_OUT_MIN
    scene.put_out(fire, Status.OUT)
    return Reason.VERY_EARLY if is_far_from_out else None


def _still_burning(scene: Scene, what: events.StillBurning, fire: Identity) -> Reason | None:
    blaze = scene.fires[fire]
    if what.edge_m is None and blaze.burning and not blaze.ran_out:
        return None  # the forecast stands
    assumed = what.edge_m is None and blaze.edge_m < ASSUMED_EDGE_M
    scene.fires[fire] = blaze._replace(
        status=Status.BURNING,
        edge_m=max(blaze.edge_m, ASSUMED_EDGE_M) if what.edge_m is None else what.edge_m,
        edge_at=scene.now,
        measured=True,
        out_at=None,
        ran_out=False,
    )
    for engine, crew in scene.crews.items():
        if not blaze.burning and (what.crews_stayed or not crew.route):
            scene.crews[engine] = _back_at_work(crew, fire, blaze.status)
    return Reason.EDGE_ASSUMED if assumed else None


def _back_at_work(crew: Crew, fire: Identity, status: Status) -> Crew:
    """Have a crew take up work again, if it is at a fire that was thought to be out."""
    state = crew.state
    if crew.recalled or not isinstance(state, Waiting | OnTheRoad):
        return crew
    if isinstance(state, Waiting):
        is_there = state.place == fire
    else:  # it left only by the forecast of a day that began with that fire expected out
        is_there = state.origin == fire and status is Status.EXPECTED_OUT
    route = fire, *crew.without(fire).route
    return crew._replace(state=Working(fire, state.held_until), route=route) if is_there else crew


def _of_engine(
    scene: Scene, what: events.EngineReport, engine: Identity, arrival: Identity | None
) -> Reason | None:
    crew = scene.crews.get(engine)
    if crew is None:
        return Reason.NOT_THERE
    if isinstance(what, events.Heard):
        return None
    if isinstance(what, events.Back):
        result: Crew | Reason = crew.at_home(scene.now)._replace(pinned=None)
    elif isinstance(what, events.Pinned):
        result = _pinned(scene, crew, what.fire)
    elif isinstance(crew.state, OutOfService):
        result = _while_out_of_service(scene, what, engine, crew.state)
    else:
        result = _while_in_service(scene, what, engine, crew.state, arrival)
    if isinstance(result, Reason):
        return result
    scene.crews[engine] = result._replace(unwarned=_still_unwarned(crew, what, scene.now))
    is_early = isinstance(what, events.Arrived) and _is_far_off(scene, engine, crew, arrival)
    return Reason.VERY_EARLY if is_early else None


def _recall(
    scene: Scene, what: events.Recalled, engine: Identity, known: set[Closure]
) -> Reason | None:
    before = scene.crews.get(engine)
    reason = _of_engine(scene, what, engine, None)
    if before and not reason:
        scene.settle(engine)
        give_the_way_home(scene, engine, before, known)
    return reason


def _still_unwarned(crew: Crew, what: events.EngineReport, now: float) -> Unwarned | None:
    """A report that says where a crew is, or sends it elsewhere, ends its old drive."""
    if crew.unwarned and isinstance(what, events.Delayed):
        return crew.unwarned.delayed(now, what.minutes)
    return crew.unwarned if isinstance(what, events.Acknowledged | events.Pinned) else None


def _is_far_off(scene: Scene, engine: Identity, crew: Crew, goal: Identity | None) -> bool:
    """Whether by the forecast it has most of a long drive still before it."""
    state, ground = crew.state, scene.ground
    if isinstance(state, OnTheRoad):
        return state.left(scene.now) > max(_LONG_DRIVE_MIN, state.driven(scene.now))
    start = ground.homes[engine] if crew.place is None else crew.place
    return goal is not None and ground.drive(start, goal) > _LONG_DRIVE_MIN


def _pinned(scene: Scene, crew: Crew, fire: Identity | None) -> Crew | Reason:
    if fire is not None and fire not in scene.fires:
        return Reason.NOT_THERE
    burning = fire is not None and scene.fires[fire].burning
    return crew._replace(pinned=fire if burning else None)


def _while_out_of_service(
    scene: Scene, what: events.EngineReport, engine: Identity, absence: OutOfService
) -> Crew | Reason:
    crew = scene.crews[engine]
    if isinstance(what, events.Repaired):
        return crew._replace(state=absence.resumed(scene.now))
    if isinstance(what, events.Placed):
        moved = _placed(scene, engine, crew, what)
        if isinstance(moved, Reason):
            return moved
        assert not isinstance(moved.state, OutOfService)
        return _stopped(scene, moved, moved.state, absence.why)
    return Reason.OUT_OF_SERVICE


def _while_in_service(
    scene: Scene,
    what: events.EngineReport,
    engine: Identity,
    state: InService,
    arrival: Identity | None,
) -> Crew | Reason:
    crew = scene.crews[engine]
    match what:
        case events.Arrived():
            return _arrived(scene, crew, arrival)
        case events.Delayed(minutes=minutes):
            return crew._replace(state=state.delayed(scene.now, minutes))
        case events.BrokenDown():
            return _stopped(scene, crew, state, Absence.BROKEN_DOWN)
        case events.TakenOutOfService(stood_down=stood_down):
            why = Absence.STOOD_DOWN if stood_down else Absence.TAKEN_OUT
            return _stopped(scene, crew, state, why)
        case events.Recalled():
            return _recalled(crew)
        case events.Acknowledged():
            return (
                Reason.NO_ORDER if crew.acknowledged is None else crew._replace(acknowledged=True)
            )
        case events.Placed():
            return _placed(scene, engine, crew, what)
    return Reason.IN_SERVICE


def _arrived(scene: Scene, crew: Crew, place: Identity | None) -> Crew | Reason:
    if place is None:
        return Reason.NOWHERE_TO_ARRIVE
    if place not in scene.fires:
        return crew.at_home(scene.now)
    heard = None if crew.acknowledged is None else True  # they would not be there otherwise
    return scene.at_fire(crew, place)._replace(unconfirmed=None, acknowledged=heard)


def _recalled(crew: Crew) -> Crew | Reason:
    if isinstance(crew.state, AtStation):
        return crew._replace(route=(), pinned=None) if crew.route else Reason.AT_STATION
    return crew._replace(route=(), recalled=True, pinned=None, acknowledged=False)


def _stopped(scene: Scene, crew: Crew, state: InService, why: Absence) -> Crew:
    if isinstance(state, Working):
        state = Waiting(state.fire, scene.now)
    absence = OutOfService(why, scene.now, state)
    return Crew(absence, left_home=crew.left_home, earlier_minutes_out=crew.earlier_minutes_out)


def _placed(scene: Scene, engine: Identity, crew: Crew, where: events.Placed) -> Crew | Reason:
    """Put a crew where it is found to be. At a burning fire, or bound for one, it fights that."""
    ground, now, ready = scene.ground, scene.now, scene.now + where.minutes
    if not ground.places.keys() >= {where.at, where.coming_from or where.at}:
        return Reason.NOT_THERE
    at_home = where.at == ground.homes[engine] and where.coming_from is None
    if at_home:
        return crew.at_home(now)._replace(state=AtStation(held_until=ready), route=crew.route)
    crew = crew.away(now)._replace(unconfirmed=None)
    to_fight = where.at in scene.fires and scene.fires[where.at].burning
    if to_fight and where.coming_from is None and not where.minutes:
        return scene.at_fire(crew, where.at)
    if to_fight and crew.place != where.at:
        later = crew.route[crew.route.index(where.at) :] if where.at in crew.route else ()
        crew = crew._replace(route=later or (where.at,), recalled=False)
    if where.coming_from is None:
        return crew._replace(state=Waiting(where.at, ready))
    length = max(where.minutes, ground.drive(where.coming_from, where.at))
    course = ground.course(where.coming_from, where.at)
    return crew._replace(state=Driving(where.coming_from, where.at, length, ready, course=course))
