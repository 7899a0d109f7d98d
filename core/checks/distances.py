"""Checks of the distances, from the station and between fires."""

from collections.abc import Collection, Sequence

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.i18n import _, listed, n_
from ..district.geo import Roads, roads
from ..inputs.columns import BETWEEN
from ..inputs.edits import Area, CellAddress
from ..inputs.numbering import MAIN_STATION, FireRow, Place, fire_place
from ..inputs.scenario import Scenario, number
from .findings import Findings, cell_fault

__all__ = ["check_distances"]

_MOST_DISTANCE_FINDINGS = 50
_LONGEST_DRIVE_H = 4


def _long_drive(found: Findings, cell: CellAddress, hours: float) -> None:
    gist = _("a drive of many hours; check the distance, its unit and the position")
    reason = _("a drive of {hours:.0f} hours; check the distance, its unit and the position")
    found.add(*cell, reason.format(hours=hours), warn=True, gist=gist)


def _off_map(scenario: Scenario, *places: Place) -> str:
    """Say which of these places is off the district's map. Empty if none is."""
    if not scenario.routing or not scenario.routing.has_roads:
        return ""
    for place in places:
        site = scenario.site(place)
        if site and site.off_road_m is None:
            reason = _("“{name}” is off the map; check its position, or type the distance")
            return reason.format(name=scenario.place_name(place))
    return ""


def check_distances(scenario: Scenario, origins: Collection[Place], found: Findings) -> Roads:
    """Complete the table of distances and check it. ``origins`` are where engines start from."""
    table = roads(scenario)
    hours = np.where(table.cut_off, 0.0, table.hours)
    if MAIN_STATION in origins:
        _from_home(found, table, hours)
        _estimates_from_home(found, table)
    count = len(scenario.fires)
    fires = slice(1, count + 1)
    stations = slice(count + 1, None)
    attended = np.zeros(count, dtype=bool)
    attended[scenario.attended] = True

    moving = attended & scenario.moves_on
    onward = moving & moving[:, None]
    if scenario.in_force:  # a gap must not hold up a day's next plan: that leg is just not used
        gaps = np.isnan(table.km[fires, fires]) & ~table.bad[fires, fires]
    else:
        gaps = np.zeros((count, count), dtype=bool)
    lower_half = np.tril(np.ones((count, count), dtype=bool), -1)
    _block(found, "between", table, hours, fires, lower_half, onward & ~gaps)

    manned = np.array([place in origins for place in scenario.other_stations], dtype=bool)
    used = manned[:, None] & attended
    _block(found, "station_km", table, hours, stations, np.ones_like(used), used)

    with_engines = [place for place in origins if scenario.is_fire(place)]
    unknown = gaps & onward & ~table.cut_off[fires, fires]
    if unknown.any() or np.isnan(table.hours[with_engines, fires][:, attended]).any():
        sentence = _("Engines cannot be moved between fires whose distance is not entered.")
        found.add_general("between", "", sentence, warn=True)
    return table


def _from_home(found: Findings, table: Roads, hours: Floats) -> None:
    scenario = found.scenario
    for row in scenario.attended:
        way = MAIN_STATION, fire_place(row)
        unknown = np.isnan(table.km[way]) and not table.cut_off[way]
        if unknown and scenario.fires[row].distance_km is None:
            reason = _off_map(scenario, *way) or _(
                "needed, unless both the fire and the station have coordinates"
            )
            found.add("fires", row, "distance_km", reason)
        drive = hours[way]
        if drive > _LONGEST_DRIVE_H:
            _long_drive(found, CellAddress("fires", row, "distance_km"), drive)


def _estimates_from_home(found: Findings, table: Roads) -> None:
    scenario = found.scenario
    untimed = (row for row in scenario.attended if scenario.fires[row].drive_min is None)
    estimated = table.estimated[MAIN_STATION]
    guessed = [scenario.fire_name(row) for row in untimed if estimated[fire_place(row)]]
    if guessed:
        sentence = _("The distance to {names} is estimated: the straight line × {factor:g}.")
        sentence = sentence.format(names=listed(guessed), factor=number(scenario.road_factor, 0))
        if scenario.closed:
            sentence += " " + _("That takes no account of the closed roads.")
        found.add_general("fires", "distance_km", sentence, warn=True)


def _block(
    found: Findings, area: Area, table: Roads, hours: Floats, rows: slice, typed: Bools, used: Bools
) -> None:
    """Check the distances from some places to the fires. ``typed`` are the pairs with a cell."""
    block = rows, slice(1, len(found.scenario.fires) + 1)
    used = used & typed
    missing = used & np.isnan(table.km[block]) & ~table.cut_off[block]
    _wrong_cells(
        found, area, found.scenario.places[rows], typed & (table.bad[block] | missing), used
    )
    long = np.argwhere(used & (hours[block] > _LONGEST_DRIVE_H))
    for row, fire in long[:_MOST_DISTANCE_FINDINGS].tolist():
        _long_drive(found, CellAddress(area, row, str(fire)), hours[block][row, fire])
    if guesses := int((table.estimated[block] & used).sum()):
        _estimates(found, area, guesses)


def _wrong_cells(
    found: Findings, area: Area, origins: Sequence[Place], wrong: Bools, used: Bools
) -> None:
    """Report a block's wrong cells, those in use first. ``origins`` are its rows' places."""
    scenario = found.scenario
    pairs = np.concatenate([np.argwhere(wrong & used), np.argwhere(wrong & ~used)])
    for row, column in pairs[:_MOST_DISTANCE_FINDINGS].tolist():
        fire = FireRow(column)
        if area == "between":
            cell = scenario.between(FireRow(row), fire)
            needed = _("needed for engines to move on, unless both fires have coordinates")
        else:
            cell = scenario.from_station(row, fire)
            needed = _("needed, unless both the fire and the station have coordinates")
        reason = cell_fault(cell, BETWEEN) or _off_map(scenario, origins[row], fire_place(fire))
        found.add(area, row, str(fire), reason or needed, warn=not used[row, fire])
    if rest := len(pairs[_MOST_DISTANCE_FINDINGS:]):
        sentence = n_(
            "{count} more distance is missing or wrong.",
            "{count} more distances are missing or wrong.",
            rest,
        )
        found.add_general(area, "", sentence.format(count=rest), warn=not (wrong & used).any())


def _estimates(found: Findings, area: Area, count: int) -> None:
    if area == "between":
        text = _("Distances between fires estimated as the straight line × {factor:g}: {count}.")
    else:
        text = _("Other stations' distances estimated as the straight line × {factor:g}: {count}.")
    factor = number(found.scenario.road_factor, 0)
    found.add_general(area, "", text.format(factor=factor, count=count), warn=True)
