"""The district on the command line: from files, or the one that a scenario names."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import numpy as np

from core.base.errors import InputError
from core.base.i18n import _
from core.dispatch.refreshing import refresh_routes
from core.district.closures import closure_at, routes_changed
from core.district.district import USUAL_RADIUS_KM, District
from core.district.geo import great_circle, positions
from core.district.routed import station_positions
from core.formats.disk import naming
from core.formats.district.district_file import open_district
from core.formats.district.preparing import prepare
from core.inputs.scenario import Scenario
from ui.state.districts import Districts
from ui.state.log import home

__all__ = ["on_the_map"]

_CLOSURE_REACH_M = 300


def _from_files(scenario: Scenario, options: Namespace, notes: list[str]) -> District:
    stations, paths = station_positions(scenario), [*map(Path, options.roads + options.elevation)]
    if options.roads and not stations:
        raise InputError(_("Routes need the station's position: --station LAT,LON."))
    away = great_circle(np.array(stations[0]), positions(scenario)) if stations else 0.0
    radius = max(USUAL_RADIUS_KM, 2 * float(np.nanmax(away)))
    data = prepare(paths, stations, radius, doubts=notes)
    with naming(paths[0].name):
        district = open_district(data)
    if options.roads and district.network is None:
        raise InputError(
            _("{file}: {message}").format(file=paths[0].name, message=_("It holds no roads."))
        )
    return district


def on_the_map(scenario: Scenario, options: Namespace, notes: list[str]) -> Scenario:
    """The district is left in ``options.loaded_district``, to trace a plan that is chosen."""
    if options.roads or options.elevation:
        if not options.roads and scenario.routing and scenario.routing.has_roads:
            raise InputError(_("This scenario has routes, so --elevation needs --roads too."))
        district: District | None = _from_files(scenario, options, notes)
        scenario = replace(scenario, district="")
    else:
        districts, beside = Districts(home()), Path(getattr(options, "into", None) or options.input)
        district = districts.find(scenario.district, beside)
        notes += filter(None, [districts.trouble])
    if district is None or (options.closed and district.network is None):
        if options.closed:
            raise InputError(_("Closing a road takes the district's roads: give --roads."))
        return scenario
    if options.elevation and not district.heights:
        notes.append(_("No heights were found for this district, so no slope is estimated."))
    if district.network is not None:
        notes += filter(None, [district.warning])
    options.loaded_district = district
    scenario = refresh_routes(scenario, district)
    if not options.closed:
        return scenario
    new = (closure_at(district, position, _CLOSURE_REACH_M) for position in options.closed)
    after = refresh_routes(
        replace(scenario, closed=(*dict.fromkeys([*scenario.closed, *new]),)), district
    )
    notes.append(routes_changed(scenario, after))
    return after
