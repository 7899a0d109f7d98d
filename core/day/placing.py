"""What pointing at the map does to a scenario."""

from dataclasses import replace
from itertools import count

from ..base.i18n import _
from ..inputs.edits import add_rows, set_cells
from ..inputs.routing import Position
from ..inputs.scenario import Scenario
from .advancing import clock_of
from .reports import new_fire

__all__ = ["with_fire_at", "with_place_at", "with_station_at"]


def with_place_at(scenario: Scenario, place: int, position: Position) -> Scenario:
    cells, fires = {"latitude": position[0], "longitude": position[1]}, len(scenario.fires)
    if not place:
        return replace(scenario, station_latitude=position[0], station_longitude=position[1])
    if place <= fires:
        return set_cells(scenario, "fires", {place - 1: cells})
    return set_cells(scenario, "stations", {place - fires - 1: cells})


def with_fire_at(scenario: Scenario, position: Position) -> Scenario:
    """During a fire day, in the latest weather."""
    row = len(scenario.fires)
    scenario = (
        new_fire(clock_of(scenario))(scenario)[0]
        if scenario.log
        else add_rows(scenario, "fires", 1)
    )
    return with_place_at(scenario, row + 1, position)


def with_station_at(scenario: Scenario, position: Position) -> Scenario:
    """The own station, if that has no position yet."""
    if scenario.position(0) is None:
        return with_place_at(scenario, 0, position)
    names = (_("Station {number}").format(number=n) for n in count(len(scenario.stations) + 2))
    name = next(name for name in names if scenario.station_place(name) is None)
    scenario = set_cells(scenario, "stations", {len(scenario.stations): {"name": name}})
    return with_place_at(scenario, scenario.places[-1], position)
