"""A plan as its convoys' visits to fires, in the scenario's own terms."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.i18n import _
from ..checks.assessment import Assessment
from ..checks.whereabouts import OffTheRoad, drives_for, is_quicker_back, off_the_road
from ..fire.spread import Spread
from ..inputs.numbering import NOWHERE, FireIndex, FireRow, Place, fire_number, fire_place
from ..inputs.routing import Trace
from ..inputs.scenario import Engine
from ..model.cost import spread_held
from ..model.plan import Plan
from ..model.problem import Start
from ..model.shorthanded import Spell, shorthanded_spells
from ..model.timing import Timing, timing
from .call_signs import tag_of

__all__ = ["Fight", "Visit", "visits_of"]

_THIN_MARGIN = 0.10
_THIN_WIND_MS = 0.5
_MINUTE_H = 1 / 60


@dataclass(frozen=True, kw_only=True)
class Visit:
    """One convoy's work at one fire. Hours count from departure."""

    row: FireRow
    fire: FireIndex
    """The fire's index in the problem, which lacks the fires that are set aside."""
    name: str
    label: str
    call: str
    convoy: int
    stop: int
    """Convoys and stops count from 1."""
    engines: tuple[Engine, ...]
    origin: Place
    """The place that it drives from: its station, or its last fire."""
    origin_name: str
    distance_km: float
    estimated: bool
    trace: Trace | None
    trace_from: str
    """The name of the trace's start. An engine on the road may have left that behind."""
    is_under_way: bool
    """Whether it starts from where it is between two places."""
    turns_back: bool
    """Whether it must turn round for that."""
    walk_m: float
    """The walk from the road to the fire, where the route is known."""
    leaves_h: float
    arrival_h: float
    extinguishing_h: float
    """The time from this convoy's arrival until the fire is out."""
    spread: Spread
    margin: float
    wind_margin_ms: float
    chance: float | None
    """The chance held, or None if unknown. Like the margins, it counts all the fire's convoys."""
    spread_now: float
    """At the departure. Under a forecast, ``spread`` is that of a reading, which may be old."""
    worst_spread: float
    """The fastest that the fire will spread while this convoy is there."""
    shorthanded: tuple[Spell, ...]
    """When the engines that are there so far, with this convoy, cannot hold the fire."""
    work_factor: float

    @property
    def place(self) -> Place:
        return fire_place(self.row)

    @property
    def number(self) -> int:
        """The fire's number, as users know it."""
        return fire_number(self.row)

    @property
    def convoy_label(self) -> str:
        return tag_of(self.engines)

    @property
    def out_h(self) -> float:
        return self.arrival_h + self.extinguishing_h

    @property
    def call_signs(self) -> str:
        return ", ".join(engine.call_sign for engine in self.engines)

    @property
    def thin(self) -> bool:
        return self.margin < _THIN_MARGIN or self.wind_margin_ms < _THIN_WIND_MS


@dataclass(frozen=True)
class Fight:
    """All the visits to one fire, the earliest first."""

    visits: tuple[Visit, ...]

    @property
    def first(self) -> Visit:
        return self.visits[0]

    @property
    def engines(self) -> int:
        return sum(len(visit.engines) for visit in self.visits)


class _Leg(NamedTuple):
    """A convoy's drive to a fire."""

    origin: Place
    origin_name: str
    trace: Trace | None
    trace_from: str
    is_routed: bool
    km: float
    hours: float
    is_under_way: bool = False
    turns_back: bool = False


def visits_of(assessment: Assessment, plan: Plan) -> tuple[tuple[Visit, ...], ...]:
    """List each convoy's visits. A convoy that reaches no fire is left out."""
    problem = plan.problem
    times = plan.times if plan.times.stops else timing(problem, plan.convoys, problem.spread)
    convoys = (_convoy_visits(assessment, plan, times, index) for index in range(len(plan.convoys)))
    return tuple(visits for visits in convoys if visits)


def _convoy_visits(
    assessment: Assessment, plan: Plan, times: Timing, index: int
) -> tuple[Visit, ...]:
    scenario, roads = assessment.scenario, assessment.roads
    problem = plan.problem
    convoy = plan.convoys[index]
    engine_rows = sorted(problem.engine_rows[engine] for engine in convoy.engines)
    engines = tuple(scenario.engines[row] for row in engine_rows)
    start = problem.starts[problem.start_of[convoy.engines[0]]]
    origin = start.place
    visits = []
    stops = zip(map(FireIndex, convoy.route), times.stops[index], strict=True)
    for stop, (fire, arrival) in enumerate(stops, 1):
        if math.isinf(arrival):  # only in a plan made by hand
            break
        row = problem.row_of(fire)
        place = fire_place(row)
        if stop == 1 and start.on_the_road:
            leg = _leg_from_the_road(assessment, start, place, arrival)
        else:
            leg = _leg_between(assessment, origin, place)
        spread = assessment.spreads[row]
        assert spread is not None
        after_the_first_h = arrival - times.arrival.item(fire)
        visits.append(
            Visit(
                row=row,
                fire=fire,
                name=scenario.fires[row].name,
                label=scenario.fire_label(row),
                call=scenario.fire_call(row),
                convoy=index + 1,
                stop=stop,
                engines=engines,
                origin=leg.origin,
                origin_name=leg.origin_name,
                distance_km=leg.km,
                estimated=bool(roads.estimated[leg.origin, place]),
                trace=leg.trace,
                trace_from=leg.trace_from,
                is_under_way=leg.is_under_way,
                turns_back=leg.turns_back and leg.km > 0,
                walk_m=_walk_m(assessment, place) if leg.is_routed else 0.0,
                leaves_h=max(0.0, arrival - leg.hours),
                arrival_h=arrival,
                extinguishing_h=times.extinguishing.item(fire) - after_the_first_h,
                spread=spread,
                margin=float(plan.margins[fire]),
                wind_margin_ms=_wind_margin_ms(spread, times, fire),
                chance=plan.chance_held[fire],
                spread_now=assessment.spread_at_departure(row) or spread.speed,
                worst_spread=_worst_spread(plan, fire, arrival) * assessment.work.item(row),
                shorthanded=_shorthanded_after(plan, fire, arrival),
                work_factor=assessment.work.item(row),
            )
        )
        origin = place
    return tuple(visits)


def _worst_spread(plan: Plan, fire: FireIndex, arrival_h: float) -> float:
    outlook = plan.problem.outlook
    if outlook is None:
        return plan.problem.spread.item(fire)
    start, end = np.array([[arrival_h], [plan.out_h[fire]]])
    return outlook.worst(np.array([fire]), start, end).item()


def _shorthanded_after(plan: Plan, fire: FireIndex, arrival_h: float) -> tuple[Spell, ...]:
    if plan.times.last_arrival[fire] <= arrival_h:
        return ()
    spells = (s for s in shorthanded_spells(plan, fire) if s.end_h > arrival_h + _MINUTE_H)
    return tuple(Spell(max(spell.start_h, arrival_h), spell.end_h) for spell in spells)


def _leg_between(assessment: Assessment, origin: Place, goal: Place) -> _Leg:
    scenario, roads = assessment.scenario, assessment.roads
    is_routed, name = bool(roads.routed[origin, goal]), scenario.place_name(origin)
    return _Leg(
        origin=origin,
        origin_name=name,
        trace=scenario.trace(origin, goal) if is_routed else None,
        trace_from=name,
        is_routed=is_routed,
        km=roads.km.item(origin, goal),
        hours=roads.hours.item(origin, goal),
    )


def _leg_from_the_road(assessment: Assessment, start: Start, goal: Place, arrival_h: float) -> _Leg:
    """Work out the drive of a convoy that is on its way to some place."""
    scenario, roads = assessment.scenario, assessment.roads
    walk = off_the_road(start, roads)
    if walk and walk.place != goal and roads.are_all_mapped([walk.place], goal):
        return _leg_between(assessment, walk.place, goal)
    hours = 0.0 if math.isclose(arrival_h, start.held_h) else arrival_h - start.held_h
    drive = drives_for(scenario, start, roads).get(goal)
    if walk and walk.place == goal:
        leg = _leg_on_foot(assessment, walk)._replace(turns_back=goal == start.behind)
    elif start.spot and drive and drive.km is not None:
        leg = _leg_from_its_spot(assessment, start, goal, drive.km)
    else:
        leg = _leg_by_an_end(assessment, start, goal, hours)
    return leg._replace(origin_name=_("on the road"), hours=hours, is_under_way=True)


def _leg_on_foot(assessment: Assessment, walk: OffTheRoad) -> _Leg:
    whole_h = assessment.roads.walk_h.item(walk.place)
    km = _walk_m(assessment, walk.place) / 1000 * walk.away_h / whole_h if whole_h else 0.0
    return _Leg(walk.place, "", None, "", is_routed=False, km=round(km, 6), hours=walk.away_h)


def _leg_from_its_spot(assessment: Assessment, start: Start, goal: Place, km: float) -> _Leg:
    assert start.spot
    trace = assessment.scenario.trace(start.spot, goal)
    if trace:
        turns_back = bool(trace.turns) and trace.turns[0].form == "back"
    else:
        turns_back = is_quicker_back(start, assessment.roads, goal)
    leg = _Leg(start.place, "", trace, _("the point on the road"), is_routed=True, km=km, hours=0.0)
    return leg._replace(turns_back=turns_back)


def _leg_by_an_end(assessment: Assessment, start: Start, goal: Place, hours: float) -> _Leg:
    """Without its spot, it has the route from one end of its drive, and a length by its time."""
    turns_back = is_quicker_back(start, assessment.roads, goal)
    is_bound_there = start.place == goal and start.behind != NOWHERE
    is_from_behind = is_bound_there or (turns_back and goal != start.behind)
    whole = _leg_between(assessment, start.behind if is_from_behind else start.place, goal)
    kmh = (
        whole.km / max(whole.hours, 1e-9)
        if whole.is_routed
        else float(assessment.scenario.road_speed_kmh or 1)
    )
    return whole._replace(origin=start.place, km=hours * kmh, turns_back=turns_back)


def _walk_m(assessment: Assessment, place: Place) -> float:
    site = assessment.scenario.site(place)
    return site.off_road_m if site and site.off_road_m else 0.0


def _wind_margin_ms(spread: Spread, times: Timing, fire: FireIndex) -> float:
    """Find how much more wind a fire's engines could stand. Negative if they do not hold it."""
    if not times.held[fire]:
        return -1.0
    times_faster = spread_held(times.rate.item(fire)) / times.worst.item(fire)
    return spread.wind_to_reach(spread.speed * times_faster)
