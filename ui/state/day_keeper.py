"""The open scenario's fire day and its clock. The document hands it every change."""

from dataclasses import replace
from datetime import datetime

from core.base.times import to_the_minute
from core.day.clock import Clock, Reading
from core.day.day import Day
from core.district.district import District
from core.inputs.scenario import Scenario

from . import computer

__all__ = ["DayKeeper", "letting_engines_move_on"]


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

    def open(self, scenario: Scenario, district: District | None) -> Scenario:
        """Take up a scenario's day, if it has one, and give the scenario to show."""
        self.day = None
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

    def edited(self, day: Day, after: Scenario, happened: datetime | None) -> Day:
        if after.moves_on != day.scenario.moves_on:
            after = replace(after, stay_put=not after.moves_on)
        return day.edited(after, happened or self.now, self.now)
