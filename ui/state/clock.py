"""The time of a fire day: the computer's, unless the officer has set another."""

from datetime import datetime, timedelta

from core.base.i18n import _
from core.day.situation import day_clock
from core.inputs.scenario import Scenario

from . import computer

__all__ = ["DayClock"]


class DayClock:
    def __init__(self) -> None:
        self._lead: timedelta | None = None
        """Over the computer's clock. None until that has been seen to fit the day, or is set."""

    @property
    def trusted(self) -> bool:
        return self._lead is not None

    def read(self, scenario: Scenario) -> tuple[datetime, str]:
        """The present, and why that is not the computer's time if it is not."""
        real = computer.now() + (self._lead or timedelta())
        time, remark = day_clock(scenario, real, trusted=self.trusted)
        if self._lead is None and not remark:
            self._lead = timedelta()
        return time, _("The clock was set by hand.") if self._lead else remark

    def set(self, time: datetime | None) -> None:
        """It runs on from there. None goes back to the computer's."""
        minute = computer.now().replace(second=0, microsecond=0)
        self._lead = time - minute if time else timedelta()
