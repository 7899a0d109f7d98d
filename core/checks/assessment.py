"""From a scenario to a problem: every check, and the figures shown while the user types."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

import numpy as np

from ..base.arrays import Floats
from ..base.errors import (
    InputError,
    check_engine_count,
    check_fire_count,
    check_record_count,
    check_station_count,
)
from ..base.i18n import _
from ..base.times import moment
from ..district.geo import NO_WAY_H, Roads
from ..fire.forecast import Forecast
from ..fire.shape import shape_factor
from ..fire.spread import Spread
from ..inputs.edits import Area
from ..inputs.fingerprint import fingerprint
from ..inputs.numbering import NO_FIRE, FireRow, fire_place
from ..inputs.scenario import Scenario
from ..model.kind import Movement
from ..model.outlook import Outlook
from ..model.problem import Problem
from .basis import check_basis
from .courses import outlook_of
from .distances import check_distances
from .engines import Fleet, check_engines
from .findings import Finding, Findings, summarised
from .fires import CheckedFires, check_fires
from .forecast import check_forecast
from .fuels import check_fuels
from .positions import check_positions
from .prediction import Predictor
from .records import CheckedRecords, check_records
from .reported import plan_time
from .routes import check_routes, with_slopes
from .settings import check_settings
from .stations import check_stations
from .whereabouts import reach_from

__all__ = ["Assessment", "assess"]


@dataclass(frozen=True, eq=False)
class Assessment:
    """What follows from a scenario. Per-fire figures are None where they cannot be had yet."""

    scenario: Scenario
    findings: tuple[Finding, ...]
    spreads: tuple[Spread | None, ...]
    fewest: tuple[int | None, ...]
    roads: Roads
    fleet: Fleet
    records: CheckedRecords
    problem: Problem | None
    """What the solvers take. None while there are errors."""
    time: datetime | None
    """What its figures count up to. None if they would be the same at any time."""
    work: Floats
    """What multiplies every engine's rate at each fire."""
    forecast: Forecast | None
    outlook: Outlook | None
    """Under a forecast, each row's spread from ``time`` on. Work factors are no part of it."""

    def spread_at_departure(self, row: FireRow) -> float | None:
        spread, fire = self.spreads[row], self.scenario.fires[row]
        if spread is None:
            return None
        is_old = self.time is not None and (moment(fire.weather_at) or self.time) < self.time
        return self.outlook.speeds.item(row, 0) if self.outlook and is_old else spread.speed

    def peak_spread(self, row: FireRow) -> float | None:
        """Give a fire's fastest spread in the next 24 hours."""
        now = self.spread_at_departure(row)
        return max(now, self.outlook.peak().item(row)) if self.outlook and now else now

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.blocking]

    @cached_property
    def summary(self) -> list[Finding]:
        """The findings, with repeated warnings as one."""
        return summarised(self.scenario, self.findings)

    @property
    def warnings(self) -> list[str]:
        return [str(finding) for finding in self.summary if not finding.blocking]

    @cached_property
    def by_cell(self) -> dict[tuple[Area, int | None, str], Finding]:
        ordered = sorted(self.findings, key=lambda finding: finding.blocking)
        return {(f.area, f.row, f.key): f for f in ordered}

    def require_problem(self) -> Problem:
        if self.problem is None:
            errors = [str(error) for error in self.errors]
            if errors[20:]:
                errors[20:] = [_("… and {count} more.").format(count=len(errors) - 20)]
            raise InputError("\n".join(errors))
        return self.problem

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.scenario)

    def reuse_for(self, scenario: Scenario, leaving: datetime | None = None) -> "Assessment":
        """Assess another scenario, at no cost if only the chosen plan differs."""
        same_inputs = replace(scenario, decision=self.scenario.decision) == self.scenario
        if not same_inputs or plan_time(scenario, leaving) != self.time:
            return assess(scenario, leaving)
        twin = replace(self, scenario=scenario)
        vars(twin).update(fingerprint=self.fingerprint, by_cell=self.by_cell)
        return twin


def assess(scenario: Scenario, leaving: datetime | None = None) -> Assessment:
    """Check a scenario. ``leaving`` stands in if neither it nor its chosen plan has a time."""
    check_fire_count(len(scenario.fires))
    check_engine_count(len(scenario.engines))
    check_record_count(len(scenario.records))
    check_station_count(len(scenario.stations))
    found = Findings(with_slopes(scenario))
    settings = check_settings(scenario, found)
    predictor = Predictor(settings, check_fuels(scenario, found), found)
    records = check_records(predictor)
    check_stations(scenario, found)
    fleet = check_engines(scenario, settings, found)
    time = plan_time(scenario, leaving)
    fires = check_fires(predictor, records.calibrations, fleet, time)
    check_basis(predictor, fires.spreads)
    check_positions(scenario, found)
    origins = {place for start in fleet.starts for place in (start.place, start.behind)}
    roads = check_distances(scenario, origins, found)
    check_routes(scenario, roads, fleet.starts, found)
    forecast = check_forecast(found, settings, time)
    outlook = (
        outlook_of(predictor, fires.numbers, fires.spreads, forecast, time)
        if forecast and time
        else None
    )
    assessment = Assessment(
        scenario=scenario,
        findings=tuple(found.items),
        spreads=fires.spreads,
        fewest=fires.fewest,
        roads=roads,
        fleet=fleet,
        records=records,
        problem=None,
        time=time,
        work=fires.work,
        forecast=forecast,
        outlook=outlook,
    )
    if assessment.errors:
        return assessment
    problem = _problem(assessment, settings, fires)
    return _with_problem(assessment, problem, found)


def _with_problem(assessment: Assessment, problem: Problem, found: Findings) -> Assessment:
    """Add the problem. Under a forecast it has the fewest engines, which a limit may not allow."""
    if problem.outlook is None:
        return replace(assessment, problem=problem)
    fewest = list(assessment.fewest)
    for fire, row in enumerate(problem.fire_rows):
        fewest[row], cap = problem.lower.item(fire), problem.at_most.item(fire)
        if problem.lower[fire] > cap:
            to_put_out = problem.if_outrun.lower.item(fire)
            reason = _("the limit of {cap} is below the {fewest} that hold this fire all day")
            found.add(
                "fires",
                row,
                "max_engines",
                reason.format(cap=cap, fewest=fewest[row]),
                warn=to_put_out <= cap,
            )
    sound = not any(finding.blocking for finding in found.items)
    return replace(
        assessment,
        findings=tuple(found.items),
        fewest=tuple(fewest),
        problem=problem if sound else None,
    )


def _movement(scenario: Scenario) -> Movement:
    if scenario.regroup:
        return Movement.REGROUP
    return Movement.RELAY if scenario.relay else Movement.DIRECT


def _orders_in_force(scenario: Scenario, fleet: Fleet) -> tuple[tuple[int, ...], ...] | None:
    """Give each engine's route in the problem's fires, or None if no engine is out yet."""
    any_out = any(
        start.assigned_fire != NO_FIRE or start.on_the_road or scenario.is_fire(start.place)
        for start in fleet.starts
    )
    if not any_out:
        return None
    index = {row: fire for fire, row in enumerate(scenario.attended)}
    return tuple(tuple(index[row] for row in route if row in index) for route in fleet.routes)


def _legs(scenario: Scenario, drives: Floats, turnaround_h: float) -> Floats | None:
    """Add the turnaround to the drives between fires. None if one is unknown, and none is needed.

    Where engines move on, an unknown drive counts as no way. The checks allow that only once a
    plan is in force.
    """
    unknown = np.isnan(drives)
    if not unknown.any():
        return drives + turnaround_h
    if scenario.moves_on:
        return np.where(unknown, NO_WAY_H, drives) + turnaround_h
    return None


def _changing(assessment: Assessment) -> Outlook | None:
    """Give the attended fires' outlook for the solvers, unless no spread in it ever changes."""
    if assessment.outlook is None:
        return None
    attended = assessment.scenario.attended
    outlook = assessment.outlook.of(list(attended)).scaled(1 / assessment.work[attended])
    is_steady = np.allclose(outlook.speeds, outlook.speeds[:, :1], rtol=1e-9, atol=0)
    return None if is_steady else outlook


def _problem(assessment: Assessment, settings: dict[str, float], fires: CheckedFires) -> Problem:
    scenario, fleet, roads = assessment.scenario, assessment.fleet, assessment.roads
    attended = scenario.attended

    def column(key: str, default: float) -> list[float]:
        return [fires.numbers[row].get(key, default) for row in attended]

    places = np.array([fire_place(row) for row in attended])
    turnaround_h = settings["turnaround_min"] / 60
    drives = roads.hours[np.ix_(places, places)]
    legs_left_out = bool(scenario.moves_on and np.isnan(drives).any())
    reach = [reach_from(scenario, start, roads, turnaround_h)[places] for start in fleet.starts]
    shape = shape_factor(settings.get("shape"))
    spread = np.array([assessment.spread_at_departure(row) for row in attended], dtype=float)
    sigma = fires.sigma[attended]
    edge = np.array(column("edge_m", np.nan))
    burning = np.where(np.isnan(edge), column("burning_min", 0), edge / (shape * spread)) / 60
    return Problem(
        names=tuple(scenario.fires[row].name for row in attended),
        fire_rows=tuple(attended),
        spread=spread / assessment.work[attended],
        outlook=_changing(assessment),
        starts=fleet.starts,
        reach=np.array(reach),
        start_of=fleet.start_of,
        burning=burning,
        edge_known=~np.isnan(edge),
        priority=np.array(column("priority", 1.0)),
        at_least=np.array(column("min_engines", 0), dtype=np.int64),
        at_most=np.array(column("max_engines", 2**50), dtype=np.int64),
        rates=fleet.rates,
        engine_rows=fleet.rows,
        usual_rate=fleet.usual_rate,
        margin=settings["margin_percent"] / 100,
        confidence=settings.get("confidence_percent", 0.0) / 100,
        sigma=None if np.isnan(sigma).all() else sigma,
        shape=shape,
        orders=_orders_in_force(scenario, fleet),
        movement=_movement(scenario),
        legs=_legs(scenario, drives, turnaround_h),
        has_cut_off_places=legs_left_out or bool(roads.cut_off.any()),
    )
