"""Putting a table of stations into a scenario, and what a roster's stations mean without one."""

from collections.abc import Sequence
from dataclasses import replace

from ..base.errors import InputError, check_station_count
from ..base.i18n import _, listed
from ..inputs.edits import changed, trimmed
from ..inputs.scenario import Scenario, Station
from .records import Record
from .request import Question, Report, Request

__all__ = ["apply_stations", "settle_stations"]


def apply_stations(
    scenario: Scenario, records: Sequence[Record], report: Report, *, replaces: bool
) -> Scenario:
    """Put a table of stations into a scenario. Distances stay with their stations' names.

    A table that ``replaces`` the stations starts with the scenario's own.
    """
    if any("name" not in record for record in records):
        raise InputError(_("Every station needs a name."))
    stations = [] if replaces else list(scenario.stations)
    known = {station.name.casefold(): row for row, station in enumerate(stations)}
    for index, record in enumerate(records):
        name = record["name"].casefold()
        is_own = index == 0 if replaces else name == scenario.station_name.casefold()
        if is_own:
            scenario = changed(scenario, {f"station_{key}": cell for key, cell in record.items()})
        elif name in known:
            row = known.pop(name)
            stations[row] = changed(stations[row], record)
        else:
            stations.append(changed(Station(), record))
    if replaces and len(records) > 1:
        report.note(_("The first, “{name}”, is your own station.").format(name=records[0]["name"]))
    check_station_count(len(stations))
    return _with_stations(scenario, stations)


def _with_stations(scenario: Scenario, stations: list[Station]) -> Scenario:
    """Replace the other stations. Each gets the distances of the old one with its name."""
    old = zip(scenario.stations, scenario.station_km, strict=False)
    km = {station.name.casefold(): row for station, row in old}
    rows = trimmed(km.get(station.name.casefold(), ()) for station in stations)
    return replace(scenario, stations=tuple(stations), station_km=rows)


def settle_stations(
    scenario: Scenario, engines: Sequence[Record], request: Request, report: Report
) -> Scenario:
    """Add or ignore the stations that a roster names but that are not set up, as the user says.

    A lone station's roster may say where each engine is garaged, which changes no plan.
    """
    named = {
        record["station"].casefold(): record["station"] for record in engines if "station" in record
    }
    unknown = [name for name in named.values() if scenario.station_place(name) is None]
    if not unknown or scenario.stations or request.knows_stations:
        return scenario
    options = {"ignore": _("All start from our station"), "add": _("Add them as other stations")}
    text = _("The roster names stations that are not set up: {names}.").format(
        names=listed(unknown)
    )
    report.offers.append(Question("stations", text, options))
    if request.answers.get("stations") == "add":
        check_station_count(len(unknown))
        return replace(scenario, stations=tuple(Station(name=name) for name in unknown))
    report.note(_("The column of stations was ignored: all engines start from your own."))
    for record in engines:
        record.pop("station", None)
    return scenario
