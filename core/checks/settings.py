"""Checks of the station's and the day's single values."""

from ..base.i18n import _
from ..inputs.columns import SETTING
from ..inputs.scenario import Scenario, moment
from .findings import Findings

__all__ = ["check_settings"]


def check_settings(scenario: Scenario, found: Findings) -> dict[str, float]:
    """The sound numbers, by key."""
    for key, column in SETTING.items():
        if column.kind == "number" and getattr(scenario, key) is None:
            found.add("settings", None, key, _("a value is needed"))
    found.position("settings", None, scenario, "station_")
    if scenario.departure and not moment(scenario.departure):
        reason = _("“{text}” is not a time with a UTC offset, such as 2010-06-29T10:40+08:00")
        found.add("settings", None, "departure", reason.format(text=scenario.departure))
    return found.numbers("settings", None, scenario)
