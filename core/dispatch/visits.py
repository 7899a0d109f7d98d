"""A plan as its convoys' visits to fires, in the scenario's own terms."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..base.i18n import _
from ..checks.assessment import Assessment
from ..fire.spread import Spread
from ..inputs.routing import Trace
from ..inputs.scenario import Engine
from ..model.cost import spread_held
from ..model.plan import Plan
from ..model.problem import Start
from ..model.timing import Timing, timing

__all__ = ["Fight", "Visit", "visits_of"]

_THIN_MARGIN = 0.10
_THIN_WIND_MS = 0.5


@dataclass(frozen=True, kw_only=True)
class Visit:
    """One convoy's work at one fire. Hours count from departure."""

    row: int
    fire: int
    """The fire's index in the problem, which lacks the fires that are set aside."""
    name: str
    call: str
    convoy: int
    stop: int
    """Convoys and stops count from 1."""
    engines: tuple[Engine, ...]
    origin: int
    """The place that it drives from: its station, or its last fire."""
    origin_name: str
    distance_km: float
    estimated: bool
    trace: Trace | None
    trace_from: str
    """The name of the trace's start, which an engine on the road has left behind."""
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

    @property
    def label(self) -> str:
        return f"{self.row + 1}. {self.name}"

    @property
    def convoy_label(self) -> str:
        return _("C{number}").format(number=self.convoy)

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

    origin: int
    origin_name: str
    trace_start: int
    """The place where its route starts. That is the one behind a convoy still on its way here."""
    km: float
    hours: float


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
    place = start.place
    visits = []
    for stop, (fire, arrival) in enumerate(zip(convoy.route, times.stops[index], strict=True), 1):
        if math.isinf(arrival):  # only in a plan made by hand
            break
        row = problem.fire_rows[fire]
        if stop == 1 and start.behind >= 0:
            leg = _leg_from_the_road(assessment, start, row + 1, arrival)
        else:
            leg = _leg_between(assessment, place, row + 1)
        routed = roads.routed[leg.trace_start, row + 1]
        spread = assessment.spreads[row]
        assert spread is not None
        after_the_first_h = arrival - times.arrival.item(fire)
        visits.append(
            Visit(
                row=row,
                fire=fire,
                name=scenario.fires[row].name,
                call=scenario.fire_call(row),
                convoy=index + 1,
                stop=stop,
                engines=engines,
                origin=leg.origin,
                origin_name=leg.origin_name,
                distance_km=leg.km,
                estimated=bool(roads.estimated[leg.origin, row + 1]),
                trace=scenario.trace(leg.trace_start, row + 1) if routed else None,
                trace_from=scenario.place_name(leg.trace_start),
                walk_m=_walk_m(assessment, row + 1) if routed else 0.0,
                leaves_h=max(0.0, arrival - leg.hours),
                arrival_h=arrival,
                extinguishing_h=times.extinguishing.item(fire) - after_the_first_h,
                spread=spread,
                margin=float(plan.margins[fire]),
                wind_margin_ms=_wind_margin_ms(spread, times, fire),
                chance=plan.chance_held[fire],
            )
        )
        place = row + 1
    return tuple(visits)


def _leg_between(assessment: Assessment, origin: int, goal: int) -> _Leg:
    return _Leg(
        origin=origin,
        origin_name=assessment.scenario.place_name(origin),
        trace_start=origin,
        km=assessment.roads.km.item(origin, goal),
        hours=assessment.roads.hours.item(origin, goal),
    )


def _leg_from_the_road(assessment: Assessment, start: Start, goal: int, arrival_h: float) -> _Leg:
    """Work out the drive of a convoy that is on the road. Its length follows from its time."""
    roads = assessment.roads
    trace_start = start.behind if start.place == goal else start.place
    if roads.routed[trace_start, goal]:
        kmh = roads.km.item(trace_start, goal) / max(roads.hours.item(trace_start, goal), 1e-9)
    else:
        kmh = float(assessment.scenario.road_speed_kmh or 1)
    hours = 0.0 if math.isclose(arrival_h, start.held_h) else arrival_h - start.held_h
    return _Leg(start.place, _("on the road"), trace_start, hours * kmh, hours)


def _walk_m(assessment: Assessment, place: int) -> float:
    site = assessment.scenario.site(place)
    return site.off_road_m if site and site.off_road_m else 0.0


def _wind_margin_ms(spread: Spread, times: Timing, fire: int) -> float:
    """Find how much more wind a fire's engines could stand. Negative if they do not hold it."""
    if not times.held[fire]:
        return -1.0
    return spread.wind_to_reach(spread_held(times.rate.item(fire)))
