"""Moving a scenario on in time, as the orders in force would have it."""

import math
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

from ..base.arrays import Floats
from ..base.errors import InputError
from ..base.i18n import _
from ..base.times import moment, time_text
from ..checks.assessment import Assessment, assess
from ..dispatch.wording import stamp
from ..fire.shape import shape_factor
from ..inputs.scenario import Engine, Fire, Scenario, number
from ..model.plan import Plan, carrying_on
from ..model.problem import Start
from ..model.timing import edge_change

__all__ = ["advance", "advance_to", "clock_of", "forecast", "moved_on", "time_text"]

_INSTANT_H = 1e-9
_Stop = tuple[int, float, float]
"""A fire's place, with the hours of the arrival and of the fire being out."""


def clock_of(scenario: Scenario) -> datetime:
    """The time that the scenario is true of."""
    if (time := moment(scenario.departure)) is None:
        raise InputError(_("The scenario has no time yet. Choose a plan and issue it."))
    return time


def forecast(assessment: Assessment) -> Plan | None:
    """What carrying on comes to. None when no fire is left to fight."""
    if assessment.scenario.attended or any(error.place for error in assessment.errors):
        if assessment.problem is None:
            sentence = _("The day cannot move on until this is corrected. {problem}")
            raise InputError(sentence.format(problem=assessment.errors[0]))
        return carrying_on(assessment.problem)
    return None


def advance(scenario: Scenario, minutes: float) -> Scenario:
    """The scenario so much later, with no reports. A fire that is due out is only expected so."""
    return advance_to(scenario, clock_of(scenario) + timedelta(minutes=minutes))


def advance_to(scenario: Scenario, time: datetime) -> Scenario:
    return scenario if time == clock_of(scenario) else moved_on(assess(scenario), time)


def moved_on(assessment: Assessment, time: datetime) -> Scenario:
    """As ``advance_to``, for a scenario that has been assessed already."""
    scenario = assessment.scenario
    hours = (time - (before := clock_of(scenario))) / timedelta(hours=1)
    if hours < 0:
        sentence = _("{time} is before {last}, which the day has already reached.")
        raise InputError(sentence.format(time=stamp(time), last=stamp(before)))
    if not hours:
        return scenario
    plan, stops = forecast(assessment), dict[int, list[_Stop]]()
    fires = [_unfought(assessment, row, hours) for row in range(len(scenario.fires))]
    if plan:
        problem, out = plan.problem, plan.out_h
        joining: list[list[tuple[float, float]]] = [[] for _fire in out]
        for convoy, times in zip(plan.convoys, plan.times.stops, strict=True):
            route = list(zip(convoy.route, times, strict=True))
            for index in convoy.engines:
                stops[index] = [(problem.fire_rows[n] + 1, time, out[n]) for n, time in route]
                for fire, arrival in route:
                    joining[fire].append((arrival, problem.rates.item(index)))
        for fire, row in enumerate(problem.fire_rows):
            over = out[fire] <= hours + _INSTANT_H
            edge = 0.0 if over else _edge_m(plan, fire, sorted(joining[fire]), hours)
            fires[row] = replace(scenario.fires[row], edge_m=edge, expected_out=over)
    engines, fleet = list(scenario.engines), assessment.fleet
    drives = assessment.roads.hours
    for row, engine in enumerate(engines):
        if engine.in_service is not True and engine.at:
            engines[row] = replace(engine, out_min=number(engine.out_min, 0) + 60 * hours)
    for index, row in enumerate(fleet.rows):
        start = fleet.starts[fleet.start_of[index]]
        engines[row] = _moved(scenario, engines[row], start, stops.get(index, []), drives, hours)
    return replace(
        scenario,
        fires=tuple(fires),
        engines=tuple(engines),
        departure=time_text(time),
        decision=None,
    )


def _unfought(assessment: Assessment, row: int, hours: float) -> Fire:
    """A fire that is set aside goes on growing."""
    fire, spread = assessment.scenario.fires[row], assessment.spreads[row]
    if fire.attended or fire.over or (fire.reported and fire.edge_m is None):
        return fire
    if isinstance(fire.edge_m, int | float) and spread:
        shape = shape_factor(number(assessment.scenario.shape, 0) or None)
        return replace(fire, edge_m=fire.edge_m + shape * spread.speed * 60 * hours)
    readable = not isinstance(fire.burning_min, str)
    return replace(fire, burning_min=number(fire.burning_min, 0) + 60 * hours) if readable else fire


def _edge_m(plan: Plan, fire: int, joining: list[tuple[float, float]], hours: float) -> float:
    problem, rate = plan.problem, 0.0
    edge = problem.edge_rate.item(fire) * problem.burning.item(fire)
    steps = [(0.0, 0.0), *(step for step in joining if step[0] < hours), (hours, 0.0)]
    for (since, more), (until, _more) in pairwise(steps):
        rate += more
        edge += edge_change(problem.spread.item(fire), problem.shape, rate) * (until - since)
    return float(60 * max(0.0, edge))


def _moved(
    scenario: Scenario,
    engine: Engine,
    start: Start,
    stops: list[_Stop],
    drives: Floats,
    hours: float,
) -> Engine:
    """Follow an engine along its stops until the time is up."""
    turnaround = number(scenario.turnaround_min, 0) / 60
    home = scenario.station_place(engine.station)
    left = [stop for stop in stops if stop[2] > hours + _INSTANT_H]
    sets_out = 0.0 if engine.at else start.ready_h if stops else math.inf
    away = (
        60 * max(0.0, hours - sets_out) if start.place != home or start.behind >= 0 or stops else 0
    )

    def there(place: int, until: float, behind: int = -1) -> Engine:
        wait = 60 * (until - hours) if until > hours + _INSTANT_H else None
        done = stops and stops[0] not in left
        return replace(
            engine,
            at="" if place == home and (behind < 0 or not wait) else scenario.reference(place),
            coming_from=scenario.reference(behind) if behind >= 0 and wait else "",
            ready_min=wait,
            orders=" ".join(str(stop[0]) for stop in left),
            pinned="" if done else engine.pinned,
            out_min=number(engine.out_min, 0) + away or None,
        )

    place, free, behind = start.place, start.ready_h, start.behind
    if start.working and not (stops and stops[0][0] == place):
        free = turnaround
    if behind >= 0 and stops and not stops[0][1] >= free + drives[place, stops[0][0]] - _INSTANT_H:
        place, behind, free = behind, place, max(0.0, drives[behind, place] - free)  # it turns back
    for fire, arrival, out in stops:
        if hours < free - _INSTANT_H or math.isinf(arrival):
            break
        if hours < arrival - _INSTANT_H:
            return there(fire, arrival, place)
        if hours < out - _INSTANT_H:
            return there(fire, 0.0)
        place, free, behind = fire, out + turnaround, -1
    return there(place, free, behind)
