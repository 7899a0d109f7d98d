"""The day at a glance: where each fire and engine stands, and what carrying on comes to."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from ..base.i18n import _, listed
from ..base.times import moment, time_text
from ..checks.assessment import Assessment, assess
from ..dispatch.wording import clock_text
from ..inputs.edits import set_cells
from ..inputs.events import Identity
from ..inputs.numbering import FireRow
from ..inputs.scenario import Scenario, number
from ..model.plan import Plan, carrying_on
from ..model.shorthanded import shorthanded_spells
from .contact import last_heard, unanswered_recalls
from .day import Day
from .scene import Scene
from .states import (
    INSTANT,
    Absence,
    AtStation,
    Blaze,
    Crew,
    Driving,
    OnTheRoad,
    OutOfService,
    Returning,
    Waiting,
    Working,
)

__all__ = ["Situation"]


def _first_unbroken(spells: Sequence[tuple[float, float]]) -> tuple[float, float]:
    start, end = spells[0]
    for later_start, later_end in spells[1:]:
        end = later_end if later_start <= end + INSTANT else end
    return start, end


@dataclass(frozen=True, eq=False)
class Situation:
    """Fires and engines go by their rows in ``scenario``."""

    day: Day
    has_begun: bool = True
    """Until a plan is issued there is no record, and ``day`` only stands in for one."""

    @classmethod
    def before_the_day(cls, scenario: Scenario, now: datetime) -> "Situation":
        leaving = scenario.departure if moment(scenario.departure) else time_text(now)
        return cls(Day.of(replace(scenario, departure=leaving, decision=None)), has_begun=False)

    @property
    def scenario(self) -> Scenario:
        return self.day.scenario

    @cached_property
    def assessment(self) -> Assessment:
        return assess(self.scenario)

    @property
    def title(self) -> str:
        title = _("Log of a drill, {date}") if self.day.record.drill else _("Log of {date}")
        return title.format(date=self.scenario.log[0].time[:10])

    @cached_property
    def _foreseen(self) -> Scene:
        return self.day.scene.at(math.inf)

    @cached_property
    def _crews(self) -> dict[Identity, Crew]:
        """The crews, once they have acted on the orders of this very minute."""
        scene = self.day.scene.at(self.day.scene.now)
        scene.settle_all(scene.crews)
        return scene.crews

    def crew(self, row: int) -> Crew:
        return self._crews[self.scenario.engines[row].identity]

    def cut_off_from(self, row: int) -> Identity | None:
        """Give the place that a crew is to drive to next, if no open road leads there."""
        crew, ground = self.crew(row), self.day.scene.ground
        home = ground.homes[self.scenario.engines[row].identity]
        goal = home if crew.recalled else next(iter(crew.route), None)
        if goal is None or crew.place is None or isinstance(crew.state, OutOfService):
            return None
        return goal if self.scenario.closed and math.isinf(ground.drive(crew.place, goal)) else None

    def blaze(self, row: FireRow) -> Blaze:
        return self.day.scene.fires[self.scenario.fires[row].identity]

    def expected_out_h(self, row: FireRow) -> float | None:
        """Hours from now under the orders in force: 0 if it is over, and None if never."""
        fire = self.scenario.fires[row]
        if fire.over:
            return 0.0
        end = self._foreseen.fires[fire.identity].out_at
        return None if end is None else (end - self.day.scene.now) / 60

    def edge_m(self, row: FireRow) -> float | None:
        fire = self.scenario.fires[row]
        return 0.0 if fire.over else self.day.scene.edge_m(fire.identity)

    def engines_at_work(self, row: FireRow) -> int:
        fire, states = self.scenario.fires[row], (c.state for c in self._crews.values())
        return sum(isinstance(state, Working) and state.fire == fire.identity for state in states)

    def engines_for(self, row: FireRow) -> list[int]:
        """List the engines that have orders for a fire, whether or not they are there yet."""
        return self._engines_by_fire.get(self.scenario.fires[row].identity, [])

    @cached_property
    def _engines_by_fire(self) -> dict[Identity, list[int]]:
        engines: dict[Identity, list[int]] = {}
        for row in range(len(self.scenario.engines)):
            crew = self.crew(row)
            for fire in () if isinstance(crew.state, OutOfService) else crew.route:
                engines.setdefault(fire, []).append(row)
        return engines

    def arrivals_at(self, row: FireRow) -> list[float]:
        """List the minute at which each engine with orders for a fire should get there."""
        plan = self.carrying_on
        if plan is None or row not in plan.problem.fire_rows:
            return []
        fire, now = plan.problem.index_of(row), self.day.scene.now
        hours = (
            stops[convoy.route.index(fire)]
            for convoy, stops in zip(plan.convoys, plan.times.stops, strict=False)
            if fire in convoy.route
            for _engine in convoy.engines
        )
        return [now + 60 * time for time in hours if time < math.inf]

    def has_a_spread(self, row: FireRow) -> bool:
        return self.scenario.fires[row].identity in self.day.scene.ground.spreads

    @cached_property
    def assessment_of_orders(self) -> Assessment:
        """The assessment, without the fires that nobody is sent to if the inputs have faults."""
        if self.assessment.problem or not self.has_begun:
            return self.assessment
        unmanned = (row for row in self.scenario.attended if not self.engines_for(row))
        aside = {int(row): {"set_aside": True} for row in unmanned}
        return assess(set_cells(self.scenario, "fires", aside)) if aside else self.assessment

    @cached_property
    def carrying_on(self) -> Plan | None:
        """The orders in force as a plan, if there are any and their fires' inputs are sound."""
        problem = self.assessment_of_orders.problem
        return carrying_on(problem) if problem and any(problem.orders or ()) else None

    @cached_property
    def outrun_spells(self) -> dict[FireRow, tuple[float, float]]:
        """The first hours from now in which each fire gains on engines that do put it out."""
        plan = self.carrying_on
        if plan is None:
            return {}
        spells = {}
        for fire, row in enumerate(plan.problem.fire_rows):
            early = shorthanded_spells(plan, fire)
            as_one = [(early[0].start_h, early[-1].end_h)] if early else []
            found = [*as_one, *plan.spells_over(fire)]
            if found and self.expected_out_h(row) is not None:
                spells[row] = _first_unbroken(found)
        return spells

    @cached_property
    def _heard(self) -> dict[Identity, float]:
        return last_heard(self.day)

    @cached_property
    def _never_known_back(self) -> dict[Identity, float]:
        return unanswered_recalls(self.day, self._heard)

    def silence_min(self, row: int) -> float | None:
        """Count the minutes since a crew was heard from or set out. None at its station."""
        left_home = self.crew(row).left_home
        if left_home is None or isinstance(self.crew(row).state, AtStation):
            return None
        engine = self.scenario.engines[row].identity
        left_home = self._never_known_back.get(engine, left_home)
        heard = self._heard.get(engine, left_home)
        return max(0.0, self.day.scene.now - max(heard, left_home))

    def has_called_in(self, row: int) -> bool:
        """Whether a crew has been heard from since it set out."""
        heard = self._heard.get(self.scenario.engines[row].identity, -math.inf)
        return heard >= (self.crew(row).left_home or 0.0) - INSTANT

    def is_silent(self, row: int) -> bool:
        return (self.silence_min(row) or 0) >= number(self.scenario.silence_min, math.inf)

    @cached_property
    def unaccounted_for(self) -> list[int]:
        """The engines that only the forecast has brought home, and that never answered."""

        def is_missing(crew: Crew) -> bool:
            is_home = isinstance(crew.state, AtStation) and crew.earlier_minutes_out > 0
            return is_home and crew.acknowledged is False and not crew.route

        return [row for row in range(len(self.scenario.engines)) if is_missing(self.crew(row))]

    @property
    def unconfirmed(self) -> list[FireRow]:
        fires = self.scenario.fires_with_rows()
        return [row for row, fire in fires if fire.over and fire.out is not True]

    @property
    def unheld_text(self) -> str:
        rows = [row for row in self.scenario.attended if self.expected_out_h(row) is None]
        names = listed([self.scenario.fire_label(row) for row in rows])
        return names and _("The orders in force will not put out: {names}.").format(names=names)

    @property
    def engines_out(self) -> tuple[int, int]:
        """How many engines are away from their stations, and of how many. Those shut in count."""
        crews = [self.crew(row) for row in range(len(self.scenario.engines))]
        serving = [
            crew
            for crew in crews
            if not isinstance(crew.state, OutOfService) or crew.state.why is Absence.SHUT_IN
        ]
        return sum(crew.left_home is not None for crew in serving), len(serving)

    def tired(self, row: int) -> bool:
        limit = 60 * number(self.scenario.shift_h, math.inf)
        return self.crew(row).minutes_out(self.day.scene.now) > limit

    def clock(self, minute: float | None) -> str:
        """Write one of the day's minutes as a clock time."""
        hours = math.inf if minute is None else (minute - self.day.scene.now) / 60
        return clock_text(self.day.time, hours, brief=True)

    def _name(self, identity: Identity) -> str:
        ground = self.day.scene.ground
        if identity in self.day.scene.fires:  # by number alone, so that the time after it fits
            return _("Fire {number}").format(number=ground.number_of(identity))
        return self.scenario.place_name(ground.places[identity])

    def where(self, row: int) -> str:
        state, scene = self.crew(row).state, self.day.scene
        match state:
            case OutOfService(Absence.BROKEN_DOWN, _since, Waiting(place)):
                return _("broken down at {place}").format(place=self._name(place))
            case OutOfService(Absence.BROKEN_DOWN, _since, Driving(target=place)) if (
                place not in scene.fires  # a closure has turned it round
            ):
                return _("broken down on the road")
            case OutOfService(Absence.BROKEN_DOWN, _since, OnTheRoad(target=place)):
                return _("broken down on the way to {place}").format(place=self._name(place))
            case OutOfService(why=Absence.BROKEN_DOWN):
                return _("broken down")
            case OutOfService(Absence.SHUT_IN, _since, OnTheRoad(target=place)):
                return _("SHUT IN on the way to {place}").format(place=self._name(place))
            case OutOfService():
                return _("out of service")
            case OnTheRoad():
                return self._on_the_road(state)
            case AtStation() if row in self.unaccounted_for:
                return _("should be back, but never answered")
            case AtStation(held_until):
                home = scene.ground.homes[self.scenario.engines[row].identity]
                return self._standing(home, held_until)
            case Waiting(place, until):
                return self._standing(place, until)
        if state.held_until > scene.now + INSTANT:
            return self._standing(state.fire, state.held_until)
        return _("working at {place}").format(place=self._name(state.fire))

    def _standing(self, place: Identity, until: float) -> str:
        if until > self.day.scene.now + INSTANT:
            sentence = _("at {place}, ready {time}")
            return sentence.format(place=self._name(place), time=self.clock(until))
        return _("at {place}").format(place=self._name(place))

    def _on_the_road(self, drive: OnTheRoad) -> str:
        sentence = _("on the road to {place}, arriving {time}")
        if isinstance(drive, Returning):
            sentence = _("returning to {place}, arriving {time}")
        elif drive.held_until > self.day.scene.now + INSTANT:
            sentence = _("held up, at {place} by {time}")
        return sentence.format(place=self._name(drive.target), time=self.clock(drive.arrives))
