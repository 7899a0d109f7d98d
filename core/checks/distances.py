"""Checks of the distances, from the station and between fires."""

from collections.abc import Collection

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.i18n import _, listed, n_
from ..district.geo import Roads, roads
from ..inputs.columns import BETWEEN
from ..inputs.edits import Area, CellAddress
from ..inputs.scenario import Scenario, number
from .findings import Findings, cell_fault

__all__ = ["check_distances"]

_MOST_DISTANCE_FINDINGS = 50
_LONGEST_DRIVE_H = 4


def _long_drive(found: Findings, place: CellAddress, hours: float) -> None:
    gist = _("a drive of many hours; check the distance, its unit and the position")
    reason = _("a drive of {hours:.0f} hours; check the distance, its unit and the position")
    found.add(*place, reason.format(hours=hours), warn=True, gist=gist)


def _off_map(scenario: Scenario, *places: int) -> str:
    for place in places if scenario.routing and scenario.routing.has_roads else ():
        if (site := scenario.site(place)) and site.off_road_m is None:
            reason = _("“{name}” is off the map; check its position, or type the distance")
            return reason.format(name=scenario.place_name(place))
    return ""


def check_distances(scenario: Scenario, origins: Collection[int], found: Findings) -> Roads:
    """``origins`` are the places that engines start from."""
    table = roads(scenario)
    hours = np.where(table.cut_off, 0.0, table.hours)
    _from_home(found, table, hours, needed=0 in origins)
    fires, end = np.zeros(len(scenario.fires), dtype=bool), len(scenario.fires) + 1
    fires[scenario.attended] = True
    moving = fires & scenario.moves_on
    if scenario.in_force:  # a gap must not hold up a day's next plan: that leg is just not used
        gaps = np.isnan(table.km[1:end, 1:end]) & ~table.bad[1:end, 1:end]
    else:
        gaps = np.zeros((end - 1,) * 2, dtype=bool)
    onward = moving & moving[:, None]
    pairs = np.tril(np.ones((end - 1,) * 2, dtype=bool), -1)
    _block(found, "between", table, hours, slice(1, end), pairs, onward & ~gaps)
    manned = np.array([place in origins for place in range(end, len(hours))], dtype=bool)
    used = manned[:, None] & fires
    _block(found, "station_km", table, hours, slice(end, None), np.ones_like(used), used)
    held = [place for place in origins if 0 < place < end]
    unknown = gaps & onward & ~table.cut_off[1:end, 1:end]
    if unknown.any() or np.isnan(table.hours[held, 1:end][:, fires]).any():
        sentence = _("Engines cannot be moved between fires whose distance is not entered.")
        found.add_general("between", "", sentence, warn=True)
    return table


def _from_home(found: Findings, table: Roads, hours: Floats, *, needed: bool) -> None:
    scenario = found.scenario
    attended = scenario.attended if needed else []
    for row in attended:
        unknown = np.isnan(table.km[0, row + 1]) and not table.cut_off[0, row + 1]
        if unknown and scenario.fires[row].distance_km is None:
            reason = _off_map(scenario, 0, row + 1) or _(
                "needed, unless both the fire and the station have coordinates"
            )
            found.add("fires", row, "distance_km", reason)
        if (drive := hours[0, row + 1]) > _LONGEST_DRIVE_H:
            _long_drive(found, CellAddress("fires", row, "distance_km"), drive)
    untimed = (row for row in attended if scenario.fires[row].drive_min is None)
    if guessed := [scenario.fire_name(row) for row in untimed if table.estimated[0, row + 1]]:
        sentence = _("The distance to {names} is estimated: the straight line × {factor:g}.")
        sentence = sentence.format(names=listed(guessed), factor=number(scenario.road_factor, 0))
        found.add_general("fires", "distance_km", sentence, warn=True)


def _block(
    found: Findings, area: Area, table: Roads, hours: Floats, rows: slice, typed: Bools, used: Bools
) -> None:
    """The distances from some places to the fires. ``typed`` are the pairs that have a cell."""
    scenario, between = found.scenario, area == "between"
    block, used = (rows, slice(1, len(scenario.fires) + 1)), used & typed
    wrong = typed & (table.bad[block] | (used & np.isnan(table.km[block]) & ~table.cut_off[block]))
    pairs = np.concatenate([np.argwhere(wrong & used), np.argwhere(wrong & ~used)])
    for row, fire in pairs[:_MOST_DISTANCE_FINDINGS].tolist():
        cell = scenario.between(row, fire) if between else scenario.from_station(row, fire)
        reason = (
            cell_fault(cell, BETWEEN)
            or _off_map(scenario, rows.start + row, fire + 1)
            or (
                _("needed for engines to move on, unless both fires have coordinates")
                if between
                else _("needed, unless both the fire and the station have coordinates")
            )
        )
        found.add(area, row, str(fire), reason, warn=not used[row, fire])
    if rest := len(pairs[_MOST_DISTANCE_FINDINGS:]):
        sentence = n_(
            "{count} more distance is missing or wrong.",
            "{count} more distances are missing or wrong.",
            rest,
        )
        found.add_general(area, "", sentence.format(count=rest), warn=not (wrong & used).any())
    long = np.argwhere(used & (hours[block] > _LONGEST_DRIVE_H))
    for row, fire in long[:_MOST_DISTANCE_FINDINGS].tolist():
        _long_drive(found, CellAddress(area, row, str(fire)), hours[block][row, fire])
    if guesses := int((table.estimated[block] & used).sum()):
        sentence = (
            _("Distances between fires estimated as the straight line × {factor:g}: {count}.")
            if between
            else _(
                "Other stations' distances estimated as the straight line × {factor:g}: {count}."
            )
        )
        factor = number(scenario.road_factor, 0)
        found.add_general(area, "", sentence.format(factor=factor, count=guesses), warn=True)
