"""Checks of the distances, from the station and between fires."""

import numpy as np

from ..base.i18n import _, listed, n_
from ..district.geo import Roads, roads
from ..inputs.columns import BETWEEN
from ..inputs.edits import Place
from ..inputs.scenario import Scenario, number
from .findings import Findings, cell_fault

__all__ = ["check_distances"]

_MOST_DISTANCE_FINDINGS = 50
_LONGEST_DRIVE_H = 4


def _long_drive(found: Findings, place: Place, hours: float) -> None:
    gist = _("a drive of many hours; check the distance, its unit and the position")
    reason = _("a drive of {hours:.0f} hours; check the distance, its unit and the position")
    found.add(*place, reason.format(hours=hours), warn=True, gist=gist)


def check_distances(scenario: Scenario, settings: dict[str, float], found: Findings) -> Roads:
    table, attended = roads(scenario), scenario.attended
    hours = table.km / settings.get("road_speed_kmh", np.inf)
    for row in attended:
        if scenario.fires[row].distance_km is None and not table.estimated[0, row + 1]:
            reason = _("needed, unless both the fire and the station have coordinates")
            found.add("fires", row, "distance_km", reason)
        if (drive := hours[0, row + 1]) > _LONGEST_DRIVE_H:
            _long_drive(found, Place("fires", row, "distance_km"), drive)
    factor = number(scenario.road_factor, 0)
    guessed = [scenario.fire_name(row) for row in attended if table.estimated[0, row + 1]]
    if guessed:
        sentence = _("The distance to {names} is estimated: the straight line × {factor:g}.")
        sentence = sentence.format(names=listed(guessed), factor=factor)
        found.add_general("fires", "distance_km", sentence, warn=True)

    needed = np.zeros(len(scenario.fires), dtype=bool)
    needed[attended] = scenario.relay
    used = needed & needed[:, None]
    wrong = np.tril(table.bad[1:, 1:] | (used & np.isnan(table.km[1:, 1:])), -1)
    pairs = np.concatenate([np.argwhere(wrong & used), np.argwhere(wrong & ~used)])
    for row, other in pairs[:_MOST_DISTANCE_FINDINGS].tolist():
        reason = cell_fault(scenario.between(row, other), BETWEEN)
        reason = reason or _("relay plans need it, or coordinates for both fires")
        found.add("between", row, str(other), reason, warn=not used[row, other])
    if rest := len(pairs[_MOST_DISTANCE_FINDINGS:]):
        sentence = n_(
            "{count} more distance between fires is missing or wrong.",
            "{count} more distances between fires are missing or wrong.",
            rest,
        )
        found.add_general("between", "", sentence.format(count=rest), warn=not (wrong & used).any())
    long = np.argwhere(np.tril(used & (hours[1:, 1:] > _LONGEST_DRIVE_H), -1))
    for row, other in long[:_MOST_DISTANCE_FINDINGS].tolist():
        _long_drive(found, Place("between", row, str(other)), hours[row + 1, other + 1])
    if guesses := int((table.estimated[1:, 1:] & used).sum()) // 2:
        sentence = _(
            "Distances between fires estimated as the straight line × {factor:g}: {count}."
        )
        found.add_general("between", "", sentence.format(factor=factor, count=guesses), warn=True)
    return table
