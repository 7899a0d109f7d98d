"""A plan as its convoys' visits to fires, in the scenario's own terms."""

import math
from dataclasses import dataclass

from ..base.i18n import _
from ..checks.assessment import Assessment
from ..fire.spread import Spread
from ..inputs.routing import Trace
from ..inputs.scenario import Engine
from ..model.plan import Plan
from ..model.timing import timing

__all__ = ["Fight", "Visit", "visits_of"]

_THIN_MARGIN = 0.10
_THIN_WIND_MS = 0.5


@dataclass(frozen=True, kw_only=True)
class Visit:
    """One convoy's work at one fire. Hours count from departure."""

    row: int
    fire: int
    """In the problem, which lacks the fires that are set aside."""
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
    """Its start, which an engine on the road has left behind."""
    walk_m: float
    """From the road to the fire, where the route is known."""
    leaves_h: float
    arrival_h: float
    extinguishing_h: float
    """From this convoy's arrival."""
    spread: Spread
    margin: float
    wind_margin_ms: float
    chance: float | None
    """Of being held; None where unknown. Like the margins, it counts all the fire's convoys."""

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


def visits_of(assessment: Assessment, plan: Plan) -> tuple[tuple[Visit, ...], ...]:
    """By convoy."""
    scenario, problem, roads = assessment.scenario, plan.problem, assessment.roads
    times = plan.times if plan.times.stops else timing(problem, plan.convoys, problem.spread)
    convoys = []
    for ordinal, (convoy, arrivals) in enumerate(zip(plan.convoys, times.stops, strict=True), 1):
        rows = sorted(problem.engine_rows[engine] for engine in convoy.engines)
        engines = tuple(scenario.engines[row] for row in rows)
        start = problem.starts[problem.start_of[convoy.engines[0]]]
        visits, place, speed = [], start.place, float(scenario.road_speed_kmh or 1)
        for stop, (fire, arrival) in enumerate(zip(convoy.route, arrivals, strict=True), 1):
            if math.isinf(arrival):  # only in a plan made by hand
                break
            row, driving = problem.fire_rows[fire], stop == 1 and start.behind >= 0
            spread = assessment.spreads[row]
            km, drive = roads.km.item(place, row + 1), roads.hours.item(place, row + 1)
            origin = start.behind if driving and place == row + 1 else place
            routed, site = roads.routed[origin, row + 1], scenario.site(row + 1)
            if driving:
                whole = roads.km.item(origin, row + 1) / max(
                    roads.hours.item(origin, row + 1), 1e-9
                )
                drive = 0.0 if math.isclose(arrival, start.held_h) else arrival - start.held_h
                km = drive * (whole if routed else speed)
            assert spread is not None
            late = arrival - times.arrival.item(fire)
            visits.append(
                Visit(
                    row=row,
                    fire=fire,
                    name=scenario.fires[row].name,
                    call=scenario.fire_call(row),
                    convoy=ordinal,
                    stop=stop,
                    engines=engines,
                    origin=place,
                    origin_name=_("on the road") if driving else scenario.place_name(place),
                    distance_km=km,
                    estimated=bool(roads.estimated[place, row + 1]),
                    trace=scenario.trace(origin, row + 1) if routed else None,
                    trace_from=scenario.place_name(origin),
                    walk_m=(site.off_road_m or 0.0) if routed and site else 0.0,
                    leaves_h=max(0.0, arrival - drive),
                    arrival_h=arrival,
                    extinguishing_h=times.extinguishing.item(fire) - late,
                    spread=spread,
                    margin=float(plan.margins[fire]),
                    wind_margin_ms=spread.wind_to_reach(times.rate.item(fire) / 2)
                    if times.held[fire]
                    else -1.0,
                    chance=plan.chance_held[fire],
                )
            )
            place = row + 1
        convoys += [tuple(visits)] * bool(visits)
    return tuple(convoys)
