"""Checks of the other stations."""

from ..base.i18n import _
from ..inputs.numbering import MAIN_STATION
from ..inputs.scenario import Scenario
from .findings import Findings

__all__ = ["check_stations"]


def check_stations(scenario: Scenario, found: Findings) -> None:
    found.names("stations", "name")
    for row, station in enumerate(scenario.stations):
        found.numbers("stations", row, station)
        found.position("stations", row, station)
        if station.name and scenario.station_place(station.name) == MAIN_STATION:
            found.add("stations", row, "name", _("your own station has the same name"))
