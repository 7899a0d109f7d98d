"""Checks of the past fires, and each fuel's calibration from them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.i18n import _
from ..fire.calibration import Calibration
from ..inputs.scenario import PastFire
from .findings import Finding, QuickFix
from .prediction import Predictor

__all__ = ["CheckedRecords", "check_records"]

_SLOWEST = 1e-6
"""A prediction below this, in m/min, is as good as none, and would wreck the calibration."""


class CheckedRecords(NamedTuple):
    predicted: tuple[float | None, ...]
    """Each row's spread speed before calibration. None where it cannot be had yet."""
    rows: dict[str, list[int]]
    """The rows that count in each fuel's calibration."""
    calibrations: dict[str, Calibration]


class _Speeds(NamedTuple):
    predicted: float | None
    observed: float | None


def _speeds(predictor: Predictor, row: int, record: PastFire) -> _Speeds:
    """Check a past fire, and find its predicted and its observed spread speed."""
    found = predictor.found
    values = predictor.numbers("records", row, record)
    predictor.unknown_fuel("records", row, record.fuel)
    gaps = predictor.gaps(record)
    if record.spread_m_min is None:
        gaps = ["spread_m_min", *gaps]
    for key in gaps:
        found.add("records", row, key, _("a value is needed"))
    sound = predictor.sound_curve(record, values)
    speed = sound[0].speed(sound[1]) if sound else None
    if speed is not None and speed < _SLOWEST:
        reason = _("the model gives no spread in this weather, so this cannot calibrate it")
        found.add("records", row, "spread_m_min", reason)
        speed = None
    return _Speeds(speed, values.get("spread_m_min"))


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
    scenario = found.scenario
    first = len(found.items)
    speeds = [_speeds(predictor, row, record) for row, record in enumerate(scenario.records)]
    rows: dict[str, list[int]] = {}
    for row, record in enumerate(scenario.records):
        if None not in speeds[row] and record.left_out is False:
            rows.setdefault(record.fuel, []).append(row)
    calibrations = {
        fuel: Calibration(*np.array([speeds[row] for row in own]).T) for fuel, own in rows.items()
    }
    for fuel, own in rows.items():
        _mark_slips(predictor, own, calibrations[fuel])
    found.items[first:] = _reviewed(predictor, found.items[first:])
    return CheckedRecords(tuple(speed.predicted for speed in speeds), rows, calibrations)


def _reviewed(predictor: Predictor, findings: list[Finding]) -> list[Finding]:
    """Drop the findings that the user has answered, and give the others their quick fixes.

    A past fire in a fuel that is not burning must not hold up today's plan.
    """
    scenario = predictor.found.scenario
    attended = (scenario.fires[row] for row in scenario.attended)
    idle = predictor.fuels.keys() - {fire.fuel for fire in attended if fire.spread_m_min is None}
    kept = []
    for finding in findings:
        record = scenario.records[finding.row or 0]
        if record.left_out is True or (record.confirmed is True and not finding.blocking):
            continue
        matters = record.fuel not in idle
        blocking = finding.blocking and matters
        kept.append(replace(finding, fixes=_fixes(finding), blocking=blocking, printed=matters))
    return kept


def _fixes(finding: Finding) -> tuple[QuickFix, ...]:
    fixes = finding.fixes or (QuickFix(_("Leave it out"), {"left_out": True}),)
    if not finding.blocking and len(fixes) == 1:
        fixes += (QuickFix(_("It is right"), {"confirmed": True}),)
    return fixes
