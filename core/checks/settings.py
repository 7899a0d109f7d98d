"""Checks of the station's and the day's single values."""

from ..base.i18n import _
from ..base.times import moment
from ..inputs.columns import SETTING, THREE_NUMBERS
from ..inputs.scenario import Scenario
from .findings import Findings

__all__ = ["check_settings"]

_OPTIONAL = ("confidence_percent", "shape", "shift_h", "silence_min", "tank_min", *THREE_NUMBERS)


def check_settings(scenario: Scenario, found: Findings) -> dict[str, float]:
    """Check the settings, and give those that are sound numbers, by key."""
    for key, column in SETTING.items():
        if column.kind == "number" and getattr(scenario, key) is None and key not in _OPTIONAL:
            found.add("settings", None, key, _("a value is needed"))
    found.position("settings", None, scenario, "station_")
    if scenario.departure and not moment(scenario.departure):
        reason = _("“{text}” is not a time with a UTC offset, such as 2010-06-29T10:40+08:00")
        found.add("settings", None, "departure", reason.format(text=scenario.departure))
    numbers = found.numbers("settings", None, scenario)
    _check_confidence(scenario, numbers.get("confidence_percent", 0), found)
    return numbers


def _check_confidence(scenario: Scenario, percent: float, found: Findings) -> None:
    if not 0 < percent < 50:
        return
    if scenario.relay or scenario.regroup:
        reason = _("this allows a fire to be lost more often than held; for 80%, enter 80")
    else:
        reason = _("every plan has at least 50%, so this asks for nothing; for 80%, enter 80")
    found.add("settings", None, "confidence_percent", reason, warn=True)
