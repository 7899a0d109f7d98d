"""The day at a glance: what time it is, and where each fire and engine stands."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from ..base.errors import InputError
from ..base.i18n import _, listed
from ..base.table import Table, Value
from ..base.times import moment
from ..base.units import LENGTH
from ..checks.assessment import Assessment, assess
from ..dispatch.wording import clock_text, stamp
from ..inputs.scenario import Engine, Scenario, number
from ..model.plan import Plan
from .advancing import advance_to, clock_of, forecast
from .reports import last_logged

__all__ = ["Situation", "day_clock", "situation_at"]

_LONGEST_GAP = timedelta(hours=12)
_DRIFT = timedelta(minutes=2)
_SUMMER = timedelta(hours=1)
"""A day follows the computer's zone into summer time, but not to another part of the world."""


def day_clock(scenario: Scenario, real: datetime, *, trusted: bool = False) -> tuple[datetime, str]:
    """The present for a fire day, and why that is not ``real`` if it is not.

    Unless ``real`` is trusted, a day that was left long ago is not run on to it.
    """
    last, real = last_logged(scenario), real.replace(second=0, microsecond=0)
    if abs(real.replace(tzinfo=last.tzinfo) - real) > _SUMMER:
        real = real.astimezone(last.tzinfo)
    if real - last > _LONGEST_GAP and not trusted:
        sentence = _("This day was last followed at {time}, and its clock stands there.")
    elif last - real > _DRIFT:
        sentence = _("The computer's clock is earlier than this day's, which waits at {time}.")
    else:
        return max(last, real), ""
    return last, sentence.format(time=stamp(last))


@dataclass(frozen=True, eq=False)
class Situation:
    assessment: Assessment
    plan: Plan | None
    trouble: str = ""
    """Why there is no forecast, and the time has not moved on."""

    @property
    def scenario(self) -> Scenario:
        return self.assessment.scenario

    @property
    def title(self) -> str:
        return _("Log of {date}").format(date=self.scenario.log[0].time[:10])

    def _clock(self, hours: float) -> str:
        return clock_text(clock_of(self.scenario), hours, brief=True)

    @cached_property
    def out_h(self) -> dict[int, float]:
        """By row, if all carry on."""
        plan = self.plan
        return dict(zip(plan.problem.fire_rows, plan.out_h, strict=True)) if plan else {}

    @property
    def unconfirmed(self) -> list[int]:
        return [
            n for n, fire in enumerate(self.scenario.fires) if fire.over and fire.out is not True
        ]

    @property
    def unheld_text(self) -> str:
        rows = [row for row, hours in self.out_h.items() if math.isinf(hours)]
        names = listed([self.scenario.place_name(row + 1) for row in rows])
        return names and _("The orders in force will not put out: {names}.").format(names=names)

    @cached_property
    def _working(self) -> list[int]:
        fleet = self.assessment.fleet
        starts = (fleet.starts[start] for start in fleet.start_of.tolist())
        return [start.told for start in starts if start.working and start.told == start.place - 1]

    def edge_m(self, row: int) -> float | None:
        fire, problem = self.scenario.fires[row], self.assessment.problem
        if problem and row in self.out_h:
            index = problem.fire_rows.index(row)
            return 60 * problem.edge_rate.item(index) * problem.burning.item(index)
        return 0.0 if fire.over else fire.edge_m if isinstance(fire.edge_m, int | float) else None

    @staticmethod
    def fire_headings() -> list[str]:
        return [
            _("Fire"),
            _("State"),
            _("Edge left"),
            _("Engines"),
            _("Expected out"),
            _("Weather's age"),
        ]

    @staticmethod
    def engine_headings() -> list[str]:
        return [_("Call sign"), _("Where"), _("To fight"), _("Hours out")]

    def fire_line(self, row: int) -> list[str]:
        fire, name, engines = (
            self.scenario.fires[row],
            self.scenario.place_name(row + 1),
            self._working.count(row),
        )
        if fire.over:
            return [name, _("out") if fire.out is True else _("expected to be out"), "", "", "", ""]
        state = _("being fought") if engines else _("waiting") if fire.attended else _("UNATTENDED")
        # A fire that has only just begun has no edge yet, and “0 m” would read as out.
        edge = LENGTH.text(max(1, metres), 0) if (metres := self.edge_m(row)) else ""
        read = moment(fire.weather_at)
        age = max(0, round((clock_of(self.scenario) - read).total_seconds() / 60)) if read else None
        return [
            name,
            state,
            edge,
            str(engines),
            self._clock(self.out_h[row]) if row in self.out_h else "",
            ""
            if age is None
            else _("{hours} h {minutes} min").format(hours=age // 60, minutes=age % 60),
        ]

    def _name(self, text: str) -> str:
        place = self.scenario.place_of(text)
        if place and place <= len(self.scenario.fires):
            return _("Fire {number}").format(number=place)  # so that the time after it fits
        return text if place is None else self.scenario.place_name(place)

    def _where(self, engine: Engine) -> str:
        scenario, wait = self.scenario, number(engine.ready_min, 0)
        names = {"place": self._name(engine.at or engine.station), "time": self._clock(wait / 60)}
        if engine.in_service is not True:
            return _("out of service")
        if engine.coming_from:
            return _("on the road to {place}, arriving {time}").format(**names)
        place = scenario.place_of(engine.at) if engine.at else None
        if wait:
            return _("at {place}, ready {time}").format(**names)
        if place and place - 1 in engine.route[:1] and not scenario.fires[place - 1].over:
            return _("working at {place}").format(**names)
        return _("at {place}").format(**names)

    def engine_line(self, row: int) -> list[str]:
        engine, fires = self.scenario.engines[row], self.scenario.fires
        route = " > ".join(
            str(n + 1) for n in engine.route if 0 <= n < len(fires) and not fires[n].over
        )
        return [
            engine.call_sign,
            self._where(engine),
            route,
            f"{number(engine.out_min, 0) / 60:.1f}",
        ]

    def tired(self, row: int) -> bool:
        scenario = self.scenario
        return number(scenario.engines[row].out_min, 0) > 60 * number(scenario.shift_h, math.inf)

    def _entries(self) -> Iterator[list[Value]]:
        for entry in self.scenario.log:
            if time := moment(entry.time):
                yield [stamp(time), entry.text]

    @property
    def tables(self) -> dict[str, Table]:
        """The day's record."""
        scenario = self.scenario
        hours: list[list[Value]] = [
            [e.call_sign, self._where(e), round(number(e.out_min, 0) / 60, 2)]
            for e in scenario.engines
        ]
        fires: list[list[Value]] = [[*self.fire_line(n)[:2]] for n in range(len(scenario.fires))]
        return {
            _("Log"): Table([_("Time"), _("Entry")], list(self._entries())),
            _("The fires"): Table([_("Fire"), _("State")], fires),
            _("Engines"): Table([_("Call sign"), _("Where"), _("Hours out")], hours),
        }


def situation_at(scenario: Scenario, time: datetime) -> Situation:
    try:
        assessment = assess(advance_to(scenario, time))
        return Situation(assessment, forecast(assessment))
    except InputError as error:
        return Situation(assess(scenario), None, str(error).partition("\n")[0])
