"""Checks of the past fires, and each fuel's calibration from them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.i18n import _
from ..fire.calibration import Calibration
from ..inputs.scenario import PastFire
from .findings import QuickFix
from .prediction import Predictor

__all__ = ["CheckedRecords", "check_records"]

_SLOWEST = 1e-6
"""A prediction below this, in m/min, is as good as none, and would wreck the calibration."""


class CheckedRecords(NamedTuple):
    predicted: tuple[float | None, ...]
    """By row, before calibration. None where it cannot be had yet."""
    rows: dict[str, list[int]]
    """Those that count, by fuel."""
    calibrations: dict[str, Calibration]


def _predicted(
    predictor: Predictor, row: int, record: PastFire
) -> tuple[float | None, float | None]:
    """With the observed speed."""
    found, values = predictor.found, predictor.numbers("records", row, record)
    predictor.unknown_fuel("records", row, record.fuel)
    for key in ["spread_m_min"] * (record.spread_m_min is None) + predictor.gaps(record):
        found.add("records", row, key, _("a value is needed"))
    sound = predictor.sound_curve(record, values)
    speed = sound[0].speed(sound[1]) if sound else None
    if speed is not None and speed < _SLOWEST:
        reason = _("the model gives no spread in this weather, so this cannot calibrate it")
        found.add("records", row, "spread_m_min", reason)
        speed = None
    return speed, values.get("spread_m_min")


def _mark_slips(predictor: Predictor, rows: list[int], calibration: Calibration) -> None:
    found = predictor.found
    for index, ratio in calibration.slips.items():
        reason = (
            _("about {times} times faster than expected; check for a slip of the pen")
            if ratio > 1
            else _("about {times} times slower than expected; check for a slip of the pen")
        )
        found.add(
            "records",
            rows[index],
            "spread_m_min",
            reason.format(times=round(max(ratio, 1 / ratio))),
            warn=True,
            gist=_("far from what is expected; check for a slip of the pen"),
        )


def check_records(predictor: Predictor) -> CheckedRecords:
    found = predictor.found
    scenario, first = found.scenario, len(found.items)
    speeds = [_predicted(predictor, row, record) for row, record in enumerate(scenario.records)]
    rows: dict[str, list[int]] = {}
    for row, record in enumerate(scenario.records):
        if None not in speeds[row] and record.left_out is False:
            rows.setdefault(record.fuel, []).append(row)
    calibrations = {
        fuel: Calibration(*np.array([speeds[row] for row in own]).T) for fuel, own in rows.items()
    }
    for fuel, own in rows.items():
        _mark_slips(predictor, own, calibrations[fuel])

    # A past fire in a fuel that is not burning must not hold up today's plan.
    attended = (scenario.fires[row] for row in scenario.attended)
    idle = predictor.fuels.keys() - {fire.fuel for fire in attended if fire.spread_m_min is None}
    findings, found.items[first:] = found.items[first:], []
    for finding in findings:
        record = scenario.records[finding.row or 0]
        if record.left_out is True or (record.confirmed is True and not finding.blocking):
            continue
        fixes = finding.fixes or (QuickFix(_("Leave it out"), {"left_out": True}),)
        if not finding.blocking and len(fixes) == 1:
            fixes += (QuickFix(_("It is right"), {"confirmed": True}),)
        matters = record.fuel not in idle
        blocking = finding.blocking and matters
        found.items.append(replace(finding, fixes=fixes, blocking=blocking, printed=matters))
    return CheckedRecords(tuple(speed for speed, _observed in speeds), rows, calibrations)
