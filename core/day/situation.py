"""The day at a glance: where each fire and engine stands, and what carrying on comes to."""

import math
from dataclasses import dataclass
from functools import cached_property

from ..base.i18n import _, listed
from ..base.table import Table, Value
from ..base.times import MINUTE, moment
from ..base.units import LENGTH
from ..checks.assessment import Assessment, assess
from ..checks.shut_in import no_road_out
from ..dispatch.wording import clock_text, full_time_text
from ..inputs.events import Identity
from ..inputs.numbering import FireRow
from ..inputs.scenario import Scenario, number
from .day import Day
from .log import Entry
from .scene import Scene
from .states import (
    INSTANT,
    Absence,
    AtStation,
    Blaze,
    Crew,
    OnTheRoad,
    OutOfService,
    Returning,
    Waiting,
    Working,
)
from .tables import is_gap

__all__ = ["Situation"]


@dataclass(frozen=True, eq=False)
class Situation:
    """Fires and engines go by their rows in ``scenario``."""

    day: Day

    @property
    def scenario(self) -> Scenario:
        return self.day.scenario

    @cached_property
    def assessment(self) -> Assessment:
        return assess(self.scenario)

    @property
    def title(self) -> str:
        return _("Log of {date}").format(date=self.scenario.log[0].time[:10])

    @cached_property
    def _foreseen(self) -> Scene:
        return self.day.scene.at(math.inf)

    def crew(self, row: int) -> Crew:
        return self.day.scene.crews[self.scenario.engines[row].identity]

    def _blaze(self, row: FireRow) -> Blaze:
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
        fire, states = self.scenario.fires[row], (c.state for c in self.day.scene.crews.values())
        return sum(isinstance(state, Working) and state.fire == fire.identity for state in states)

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
    def rerouted_text(self) -> str:
        names = listed([e.call_sign for e in self.scenario.engines if e.rerouted is True])
        sentence = _("The way has changed for {names}. Plan again, and call them.")
        return sentence.format(names=names) if names else ""

    @property
    def no_road_out_text(self) -> str:
        return no_road_out(self.scenario, self.assessment.roads)

    def tired(self, row: int) -> bool:
        limit = 60 * number(self.scenario.shift_h, math.inf)
        return self.crew(row).minutes_out(self.day.scene.now) > limit

    def _clock(self, minute: float | None) -> str:
        hours = math.inf if minute is None else (minute - self.day.scene.now) / 60
        return clock_text(self.day.time, hours, brief=True)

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

    def fire_line(self, row: FireRow) -> list[str]:
        fire, name = self.scenario.fires[row], self.scenario.fire_label(row)
        if fire.over:
            return [name, self._fire_state(row), "", "", "", ""]
        metres = self.edge_m(row)
        # A fire that has only just begun has no edge yet, and “0 m” would read as out.
        edge = LENGTH.text(max(1, metres), 0) if metres else ""
        known = fire.identity in self.day.scene.ground.spreads
        out = self._clock(self._foreseen.fires[fire.identity].out_at) if known else ""
        engines = str(self.engines_at_work(row))
        return [name, self._fire_state(row), edge, engines, out, self._weather_age(row)]

    def _fire_state(self, row: FireRow) -> str:
        fire = self.scenario.fires[row]
        if is_gap(fire):
            return _("struck out")
        if fire.over:
            return _("out") if fire.out is True else _("expected to be out")
        if fire.identity not in self.day.scene.ground.spreads and fire.attended:
            return _("spread unknown")
        if self.engines_at_work(row):
            return _("being fought")
        return _("waiting") if fire.attended else _("UNATTENDED")

    def _weather_age(self, row: FireRow) -> str:
        read = moment(self.scenario.fires[row].weather_at)
        if read is None:
            return ""
        hours, minutes = divmod(max(0, round((self.day.time - read) / MINUTE)), 60)
        return _("{hours} h {minutes} min").format(hours=hours, minutes=minutes)

    @staticmethod
    def engine_headings() -> list[str]:
        return [_("Call sign"), _("Where"), _("To fight"), _("Ack."), _("Hours out")]

    def engine_line(self, row: int) -> list[str]:
        crew, scene = self.crew(row), self.day.scene
        route = " > ".join(str(scene.ground.number_of(fire)) for fire in crew.route)
        heard = {None: "", True: "✓", False: _("not yet")}[crew.acknowledged]
        hours = f"{crew.minutes_out(scene.now) / 60:.1f}"
        return [self.scenario.engines[row].call_sign, self.where(row), route, heard, hours]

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
            return sentence.format(place=self._name(place), time=self._clock(until))
        return _("at {place}").format(place=self._name(place))

    def _on_the_road(self, drive: OnTheRoad) -> str:
        sentence = _("on the road to {place}, arriving {time}")
        if isinstance(drive, Returning):
            sentence = _("returning to {place}, arriving {time}")
        elif drive.held_until > self.day.scene.now + INSTANT:
            sentence = _("held up, at {place} by {time}")
        return sentence.format(place=self._name(drive.target), time=self._clock(drive.arrives))

    def _fire_record(self, row: FireRow) -> list[Value]:
        name, state = self.scenario.fire_label(row), self._fire_state(row)
        if is_gap(self.scenario.fires[row]):
            return [name, state, "", "", ""]
        blaze = self._blaze(row)
        since = None if blaze.inherited and not self.scenario.fires[row].reported else blaze.since
        known = since, None if blaze.inherited else blaze.reached, blaze.out_at
        times = ("" if time is None else self._clock(time) for time in known)
        return [name, state, *times]

    @property
    def fire_times(self) -> Table:
        headings = [_("Fire"), _("State"), _("Reported"), _("Reached"), _("Out")]
        return Table(headings, [self._fire_record(row) for row in self.scenario.fire_rows])

    @property
    def tables(self) -> dict[str, Table]:
        """The day's record, with the log in the order in which things happened."""
        scenario, now = self.scenario, self.day.scene.now
        entries = sorted(self.day.entries(), key=lambda entry: entry.time)
        log: list[list[Value]] = [
            [
                full_time_text(entry.time),
                entry.marked_text,
                entry.event.number,
                self._entered(entry),
            ]
            for entry in entries
        ]
        engines: list[list[Value]] = [
            [engine.call_sign, self.where(row), round(self.crew(row).minutes_out(now) / 60, 2)]
            for row, engine in enumerate(scenario.engines)
        ]
        return {
            _("Log"): Table([_("Time"), _("Entry"), _("No."), _("Entered")], log),
            _("The fires"): self.fire_times,
            _("Engines"): Table([_("Call sign"), _("Where"), _("Hours out")], engines),
        }

    def _entered(self, entry: Entry) -> str:
        """Write when a late entry was made. Empty for any other."""
        late = (entry.event.entered - entry.time) / MINUTE
        return clock_text(entry.time, late / 60, brief=True) if late >= 1 else ""
