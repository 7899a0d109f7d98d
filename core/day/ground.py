"""A day's tables as they stand at one time, and the figures by which time passes under them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from ..base.arrays import Floats
from ..base.times import moment, zoned
from ..checks.courses import outlook_of
from ..checks.findings import Findings, cell_fault
from ..checks.fires import check_spreads
from ..checks.forecast import check_forecast
from ..checks.fuels import check_fuels
from ..checks.prediction import Predictor
from ..checks.records import check_records
from ..checks.routes import with_slopes
from ..checks.settings import check_settings
from ..checks.work import work_factors
from ..district.geo import NO_WAY_H, Roads, roads
from ..fire.shape import shape_factor
from ..fire.spread import Spread
from ..inputs.columns import FLEET
from ..inputs.events import OWN_STATION, Identity
from ..inputs.numbering import Place, fire_number, row_at
from ..inputs.routing import Position, Routing
from ..inputs.scenario import Cell, Scenario, number
from ..model.cost import edge_change, rate_to_beat, surplus
from ..model.outlook import Followed, Outlook
from .routings import routing_for
from .states import Course, Ends, OnTheRoad

__all__ = ["Ground", "ground_of", "place_identities"]


def place_identities(tables: Scenario) -> list[Identity]:
    """List the identity of each place, in the order of the places' numbers."""
    fires = (fire.identity for fire in tables.fires)
    return [OWN_STATION, *fires, *(station.identity for station in tables.stations)]


@dataclass(frozen=True, eq=False, kw_only=True)
class Ground:
    """Times are in minutes, and speeds in m/min."""

    tables: Scenario
    """As typed. What they say of edges and whereabouts is not kept up."""
    source: str
    """Of the routes in use, or empty."""
    spreads: dict[Identity, float]
    """Without the fires whose spread has never been known."""
    rates: dict[Identity, float]
    homes: dict[Identity, Identity]
    notices: dict[Identity, float]
    """How long each engine takes to leave its station, once it is called."""
    turnaround: float
    shape: float
    places: dict[Identity, Place]
    drives: list[list[float]]
    roads: Roads
    work: dict[Identity, float]
    """What multiplies the rates at each fire."""
    courses: dict[Identity, Outlook]
    """Under a forecast, each fire's spread from the day's start on."""

    def edge_after(
        self, fire: Identity, edge_m: float, rate: float, start: float, end: float
    ) -> float:
        """Give a fire's edge at a later time, with this summed rate at work meanwhile."""
        if fire in self.courses:
            return 60 * self._followed(fire, edge_m, rate, start, end).edge.item()
        work = self.work.get(fire, 1.0)
        return edge_m + edge_change(self.spreads[fire], self.shape, rate * work) * (end - start)

    def out_at(self, fire: Identity, edge_m: float, rate: float, start: float) -> float:
        """Find when engines of this summed rate put a fire out. Infinite if they never do."""
        if fire in self.courses and rate:
            return 60 * self._followed(fire, edge_m, rate, start, math.inf).out.item()
        spread, rate = self.spreads.get(fire, math.inf), rate * self.work.get(fire, 1.0)
        return start + edge_m / surplus(rate, spread) if rate > rate_to_beat(spread) else math.inf

    def _followed(
        self, fire: Identity, edge_m: float, rate: float, start: float, end: float
    ) -> Followed:
        figures = np.array(
            [[edge_m / 60], [rate * self.work.get(fire, 1.0)], [start / 60], [end / 60]]
        )
        return self.courses[fire].follow(np.array([0]), self.shape, *figures)

    def position(self, place: Identity | None) -> Position | None:
        return (
            self.tables.position(self.places[place])
            if place is not None and place in self.places
            else None
        )

    def walk(self, place: Identity) -> float:
        return 60 * self.roads.walk_h.item(self.places[place]) if place in self.places else 0.0

    def are_all_mapped(self, starts: Sequence[Identity], goal: Identity) -> bool:
        """Whether the district, and nothing typed, gives the ways from these places to another."""
        if not self.source or not self.places.keys() >= {*starts, goal}:
            return False
        return self.roads.are_all_mapped([self.places[s] for s in starts], self.places[goal])

    def course(self, origin: Identity, target: Identity) -> Course | None:
        """Give the course of a drive that sets out now."""
        return Course(self.tables.closed) if self.are_all_mapped([origin], target) else None

    def ends(self, drive: OnTheRoad) -> Ends:
        start, end = self.position(drive.origin), self.position(drive.target)
        return Ends(start, end, self.walk(drive.target))

    def with_its_ends(self, drive: OnTheRoad) -> OnTheRoad:
        """Keep a drive to the line between these positions, wherever its places are moved."""
        if not drive.course or drive.course.ends:
            return drive
        return replace(drive, course=drive.course._replace(ends=self.ends(drive)))

    def number_of(self, fire: Identity) -> int:
        """Give the number by which users know a fire."""
        return fire_number(row_at(self.places[fire]))

    def drive(self, origin: Identity, target: Identity) -> float:
        """Infinite where no way is known."""
        if origin in self.places and target in self.places:
            return self.drives[self.places[origin]][self.places[target]]
        return math.inf


def _engine_figure(cell: Cell, key: str, default: float | None) -> float | None:
    if cell is None:
        return default
    return None if cell_fault(cell, FLEET[key]) else number(cell, 0)


def _drives(hours: Floats) -> list[list[float]]:
    minutes = np.where(hours < NO_WAY_H, 60 * hours, np.inf)
    np.fill_diagonal(minutes, 0.0)
    return list(minutes.tolist())


def _courses(
    predictor: Predictor,
    cells: Sequence[Mapping[str, float]],
    spreads: Sequence[Spread | None],
    before: Ground | None,
    now: datetime | None,
) -> dict[Identity, Outlook]:
    """Work out each fire's course. While the forecast is unfinished, the last sound one holds."""
    tables, earlier = predictor.found.scenario, before.courses if before else {}
    start = moment(tables.departure)
    if not tables.has_forecast or start is None:
        return {}
    now = zoned(now or start, tables.clock_change)
    # A forecast is judged as in a day under way, when being out of date does not stop its use.
    forecast = check_forecast(Findings(replace(tables, in_force="any")), predictor.settings, now)
    if forecast is None:
        return earlier
    outlook = outlook_of(predictor, cells, spreads, forecast, start, now)
    known = (row for row, spread in enumerate(spreads) if spread)
    return earlier | {tables.fires[row].identity: outlook.of([row]) for row in known}


def ground_of(
    tables: Scenario,
    source: str,
    routings: Sequence[Routing],
    before: Ground | None = None,
    now: datetime | None = None,
) -> Ground:
    """Work out the figures. While a cell is empty or unreadable, its last sound figure holds.

    ``now`` is the time from which the tables stand so, if that is not the day's start.
    """
    tables = replace(tables, routing=routing_for(routings, source, tables))
    found = Findings(with_slopes(tables))
    settings = check_settings(tables, found)
    predictor = Predictor(settings, check_fuels(tables, found), found)
    cells, spreads = check_spreads(predictor, check_records(predictor).calibrations)
    speeds = dict(before.spreads) if before else {}
    for fire, spread in zip(tables.fires, spreads, strict=True):
        if spread:
            speeds[fire.identity] = spread.speed

    identities = place_identities(tables)
    stations = {name: tables.station_place(name) for name in {e.station for e in tables.engines}}
    rates, homes, notices = {}, {}, {}
    for engine in tables.engines:
        key, home = engine.identity, stations[engine.station]
        rate = _engine_figure(engine.rate_m_min, "rate_m_min", settings.get("rate_m_min"))
        rates[key] = rate or (before.rates.get(key, 0.0) if before else 0.0)
        earlier_home = before.homes.get(key, OWN_STATION) if before else OWN_STATION
        earlier_home = earlier_home if earlier_home in identities else OWN_STATION
        homes[key] = earlier_home if home is None else identities[home]
        notices[key] = _engine_figure(engine.ready_min, "ready_min", 0.0) or 0.0

    table = roads(tables)
    unreadable_shape = tables.shape is not None and "shape" not in settings
    return Ground(
        tables=tables,
        source=source,
        spreads=speeds,
        rates=rates,
        homes=homes,
        notices=notices,
        turnaround=settings.get("turnaround_min", before.turnaround if before else 0.0),
        shape=before.shape if before and unreadable_shape else shape_factor(settings.get("shape")),
        places=dict(zip(identities, tables.places, strict=True)),
        drives=_drives(table.hours),
        roads=table,
        work=dict(
            zip(
                (f.identity for f in tables.fires),
                work_factors(predictor, cells).tolist(),
                strict=True,
            )
        ),
        courses=_courses(predictor, cells, spreads, before, now),
    )
