"""The open scenario's fire day and its clock. The document hands it every change."""

from dataclasses import replace
from datetime import datetime, timedelta

from core.base.times import to_the_minute
from core.day.clock import Clock, Reading
from core.day.day import Day
from core.day.differences import readings_in
from core.district.district import District
from core.inputs.scenario import Scenario

from . import computer

__all__ = ["DayKeeper", "letting_engines_move_on"]

_TYPING = timedelta(minutes=10)


def letting_engines_move_on(day: Day) -> Day:
    """Turn regrouping on once engines are out, unless the officer has said otherwise."""
    scenario = day.scenario
    if not scenario.in_force or scenario.moves_on or scenario.stay_put or scenario.decision:
        return day
    return replace(day, scenario=replace(scenario, regroup=True))


class DayKeeper:
    def __init__(self) -> None:
        self.day: Day | None = None
        self.clock = Clock()
        self._weather_time: tuple[datetime, datetime] | None = None
        """When the readings that are being typed were taken, and until when that holds."""

    def open(self, scenario: Scenario, district: District | None) -> Scenario:
        """Take up a scenario's day, if it has one, and give the scenario to show."""
        self.day, self._weather_time = None, None
        if not scenario.log:
            return scenario
        self.day = Day.of(scenario, district)
        self.clock = Clock.for_day(self.day, computer.now())
        return self.day.scenario

    @property
    def reading(self) -> Reading:
        real = computer.now()
        return self.clock.read(self.day, real) if self.day else Reading(to_the_minute(real))

    @property
    def now(self) -> datetime:
        return self.reading.time

    @property
    def present(self) -> Day | None:
        """The day as it stands now, which may be later than the tables show."""
        return self.day.at(self.now) if self.day else None

    def date_weather(self, time: datetime | None) -> None:
        """Have the readings that are typed in the next few minutes count from an earlier time."""
        self._weather_time = (time, self.now + _TYPING) if time else None

    def edited(self, day: Day, after: Scenario) -> Day:
        if after.moves_on != day.scenario.moves_on:
            after = replace(after, stay_put=not after.moves_on)
        now = self.now
        happened, until = self._weather_time or (now, now)
        is_weather = any(map(readings_in, after.fires[: len(day.scenario.fires)]))
        return day.edited(after, happened if is_weather and now <= until else now, now)
