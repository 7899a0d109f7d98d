"""Keeping a scenario's routes in step with its places, its orders and its chosen plan."""

from collections.abc import Iterable, Iterator

from ..checks.assessment import assess
from ..district.closures import diverted
from ..district.district import District, Progress
from ..district.routed import Leg, compute_routes, legs_in_force, with_drives, with_traces
from ..inputs.numbering import MAIN_STATION, fire_place
from ..inputs.scenario import Scenario
from ..model.plan import Plan
from .decision import current_plan
from .dispatch_sheet import paper_of_plan
from .legs import legs_of

__all__ = ["refresh_routes", "with_traces_for"]

_MOST_UNPLANNED = 50
"""Up to so many ways from a station to a fire are kept, whatever the plan."""


def refresh_routes(
    scenario: Scenario, district: District, progress: Progress | None = None
) -> Scenario:
    before, scenario = scenario, compute_routes(scenario, district, progress)
    old = before.routing
    if old and old.closed != before.closed and not before.log:  # a day sees to its own engines
        scenario = diverted(before, scenario, district)
    scenario = with_drives(scenario, district)
    plan = current_plan(assess(scenario)) if scenario.routing and scenario.decision else None
    return with_traces_for(scenario, district, [plan] if plan else [])


def with_traces_for(scenario: Scenario, district: District, plans: Iterable[Plan]) -> Scenario:
    """Keep the lines of these plans, of the orders in force, and of the ways from the stations."""
    legs = [*legs_in_force(scenario), *(leg for plan in plans for leg in legs_of(plan))]
    for stations in ([MAIN_STATION], scenario.other_stations):
        if len(stations) * len(scenario.fires) <= _MOST_UNPLANNED:
            legs += [(home, fire_place(row)) for home in stations for row in scenario.fire_rows]
    return with_traces(scenario, district, [*legs, *_ways_out(scenario)])


def _ways_out(scenario: Scenario) -> Iterator[Leg]:
    """Give the legs from where engines are to their stations, if a road is or was closed."""
    told = paper_of_plan(scenario.day, scenario.in_force)
    for engine in scenario.engines if scenario.closed or (told and told.closed) else ():
        place = scenario.place_of(engine.at) if engine.at else None
        home = scenario.station_place(engine.station)
        if place is not None and home is not None:
            yield place, home
