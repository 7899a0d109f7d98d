"""A scenario as the user typed it: immutable, and possibly incomplete or wrong."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias, cast

import numpy as np

from ..base.arrays import Floats
from ..base.i18n import N_, _
from ..fire.paper import WIND_SPEEDS
from .numbering import (
    MAIN_STATION,
    FireRow,
    Identity,
    Place,
    fire_number,
    fire_place,
    row_at,
    row_numbered,
)
from .routing import Closure, Drive, Position, Routing, Site, Slope, Spot, Trace

if TYPE_CHECKING:  # its many classes would slow the start of every command
    from .events import Event

__all__ = [
    "DEFAULT_FUELS",
    "PAPERS",
    "POSITION_FORMS",
    "Cell",
    "Convoy",
    "DayRecord",
    "Decision",
    "Engine",
    "Fire",
    "ForecastHour",
    "Fuel",
    "LogEntry",
    "PastFire",
    "Scenario",
    "Station",
    "fuel_label",
    "is_set",
    "number",
    "says_only_the_number",
    "typed_between",
]

Cell: TypeAlias = float | str | None
"""A number in its stored unit, text that could not be read as one, or nothing."""

PAPERS = ("A4", "Letter")
POSITION_FORMS = ("degrees", "UTM", "MGRS")


def number(cell: Cell, default: float) -> float:
    return default if cell is None or isinstance(cell, str) else float(cell)


def says_only_the_number(name: str, its_number: object) -> bool:
    """Tell whether a fire's name is empty, or the one that it was given for lack of any."""
    return name in ("", _("Fire {number}").format(number=its_number), f"Fire {its_number}")


def is_set(cell: Cell | bool) -> bool:
    """Whether a cell holds anything: zero does, and an unticked box does not."""
    return cell is not None and cell is not False and cell != ""


class _InWind:
    wind_speed_ms: Cell
    wind_level: Cell

    @property
    def wind_ms(self) -> float | None:
        """The wind speed, as typed or from the level."""
        if isinstance(self.wind_speed_ms, int | float):
            return self.wind_speed_ms
        known = self.wind_speed_ms is None and self.wind_level in range(len(WIND_SPEEDS))
        return WIND_SPEEDS[int(number(self.wind_level, 0))] if known else None


@dataclass(frozen=True, kw_only=True)
class Fire(_InWind):
    name: str = ""
    distance_km: Cell = None
    temperature_c: Cell = None
    wind_speed_ms: Cell = None
    wind_level: Cell = None
    slope_deg: Cell = None
    fuel: str = ""
    spread_m_min: Cell = None
    burning_min: Cell = None
    priority: Cell = None
    min_engines: Cell = None
    max_engines: Cell = None
    latitude: Cell = None
    longitude: Cell = None
    set_aside: bool | str = False
    humidity_percent: Cell = None
    ffmc: Cell = None
    bui: Cell = None
    measured_wind_ms: Cell = None
    measured_temperature_c: Cell = None
    measured_humidity_percent: Cell = None
    measured_ffmc: Cell = None
    measured_bui: Cell = None
    """The weather in which the spread was measured, noted only once that has changed."""
    scale_measured: bool | str = False
    """Whether the measured spread follows the weather from there."""
    edge_m: Cell = None
    reported: str = ""
    """A clock time, or ISO 8601."""
    out: bool | str = False
    expected_out: bool | str = False
    """Out by the forecast, which the officer has yet to confirm."""
    weather_at: str = ""
    drive_min: Cell = None
    edge_at: str = ""
    """When ``edge_m`` was true, for a fire that is carried over from an earlier day."""
    refill_min: Cell = None
    """An engine's round trip to water."""
    identity: Identity = field(default=0, compare=False, repr=False)
    """Given when the row joins a fire day, as to engines and stations."""
    stated: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """The cells that edits gave. To a day's record, one that is as before can be news too."""

    @property
    def over(self) -> bool:
        return self.out is True or self.expected_out is True

    @property
    def attended(self) -> bool:
        return self.set_aside is not True and not self.over


@dataclass(frozen=True, kw_only=True)
class PastFire(_InWind):
    """A fire whose spread was observed. It calibrates its fuel."""

    name: str = ""
    fuel: str = ""
    spread_m_min: Cell = None
    slope_deg: Cell = None
    temperature_c: Cell = None
    wind_speed_ms: Cell = None
    wind_level: Cell = None
    humidity_percent: Cell = None
    ffmc: Cell = None
    bui: Cell = None
    left_out: bool | str = False
    confirmed: bool | str = False
    """It looks like a slip of the pen, and the user has said that it is none."""


@dataclass(frozen=True, kw_only=True)
class Engine:
    call_sign: str = ""
    in_service: bool | str = True
    rate_m_min: Cell = None
    leader: str = ""
    crew: Cell = None
    contact: str = ""
    stood_down: bool | str = False
    """Out of service only because fewer engines were asked for, and back when more are."""
    station: str = ""
    """By name. Empty for the scenario's own."""
    ready_min: Cell = None
    at: str = ""
    """A fire or station, by name or number. Empty at its own station."""
    coming_from: str = ""
    """If set, it is on the road, and ``ready_min`` away from ``at``."""
    pinned: str = ""
    """The fire that it must go to first."""
    orders: str = ""
    """The numbers of the fires that it has still to fight, between spaces."""
    out_min: Cell = None
    """How long it has been away from its station today."""
    rerouted: bool | str = False
    """A road on its way was closed or reopened since it had its orders."""
    held_min: Cell = None
    """The part of ``ready_min`` for which it is held up where it stands."""
    driven_min: Cell = None
    """How far it has come, where the whole drive less the rest does not say."""
    spot: str = ""
    """Where it is on the road, as ``Spot`` writes it, if its route's line is known."""
    identity: Identity = field(default=0, compare=False, repr=False)
    stated: tuple[str, ...] = field(default=(), compare=False, repr=False)

    @property
    def is_on_the_road(self) -> bool:
        return bool(self.coming_from or self.spot)

    @property
    def route(self) -> list[FireRow]:
        """The rows of the fires in its orders."""
        words = self.orders.split()
        return [row_numbered(int(word)) for word in words if word.isdecimal() and len(word) < 9]


@dataclass(frozen=True, kw_only=True)
class Station:
    """A neighbour whose engines can be asked for."""

    name: str = ""
    latitude: Cell = None
    longitude: Cell = None
    identity: Identity = field(default=0, compare=False, repr=False)


@dataclass(frozen=True, kw_only=True)
class Fuel:
    name: str = ""
    factor: Cell = None
    model: str = ""
    """Empty for the paper's formula, or "shrub", or an FBP type such as "C-2"."""
    percent: Cell = None
    load_kg_m2: Cell = None
    work_factor: Cell = None
    """Multiplies the rate of every engine that works in this fuel."""


@dataclass(frozen=True, kw_only=True)
class ForecastHour:
    """The weather that is expected in the district at one time."""

    time: str = ""
    """ISO 8601 or a clock time. Without an offset, it has the departure's."""
    temperature_c: Cell = None
    humidity_percent: Cell = None
    wind_speed_ms: Cell = None


DEFAULT_FUELS = (
    Fuel(name=N_("meadow"), factor=1.0),
    Fuel(name=N_("secondary forest"), factor=0.7),
    Fuel(name=N_("coniferous forest"), factor=0.4),
)


def fuel_label(name: str) -> str:
    """The built-in fuels are stored in English and shown in the user's language."""
    return _(name) if any(fuel.name == name for fuel in DEFAULT_FUELS) else name


@dataclass(frozen=True)
class Convoy:
    """Engines that share a start, and the fires that they take in order.

    ``route`` indexes the problem's fires and ``engines`` its engines (strongest first), from 0.
    """

    route: tuple[int, ...]
    engines: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Decision:
    """The chosen plan, with enough of its context to print it again without solving."""

    fingerprint: str
    """Of the inputs it was made for. When they change, the decision is out of date."""
    convoys: tuple[Convoy, ...]
    optimal: bool
    made: str
    front: tuple[tuple[int, float], ...]
    direct_front: tuple[tuple[int, float], ...] = ()
    by_hand: bool = False
    """Changed by the officer. It need then meet no constraint, and may lose a fire."""


@dataclass(frozen=True)
class LogEntry:
    """An event in words. Only a day that release 2.0 saved has these and no record."""

    time: str
    text: str
    issued: "Scenario | None" = None
    """For a plan, the scenario as it was when that was issued, without its log."""


@dataclass(frozen=True, kw_only=True)
class DayRecord:
    """All that is known of a fire day. Its situation at any time is worked out from this."""

    start: "Scenario"
    """As it was before the first plan was issued, at its ``departure``."""
    events: "tuple[Event, ...]" = ()
    papers: tuple["Scenario", ...] = ()
    """Each plan that was printed or issued, with the situation for which it was made."""
    routings: tuple[Routing, ...] = ()
    """The district's routes, for each set of closures that the day has had."""
    drill: bool = False
    """Whether it keeps its own clock, and never the computer's."""


@dataclass(frozen=True, kw_only=True)
class Scenario:
    fires: tuple[Fire, ...] = ()
    between_km: tuple[tuple[Cell, ...], ...] = ()
    """Row i holds the distances from fire i to fires 0..i-1. Gaps at the ends are left off."""
    engines: tuple[Engine, ...] = ()
    fuels: tuple[Fuel, ...] = DEFAULT_FUELS
    records: tuple[PastFire, ...] = ()
    stations: tuple[Station, ...] = ()
    """Besides the scenario's own."""
    station_km: tuple[tuple[Cell, ...], ...] = ()
    """Row i holds the distances from station i to the fires. Gaps at the ends are left off."""
    station_name: str = ""
    station_latitude: Cell = None
    station_longitude: Cell = None
    road_speed_kmh: Cell = 54.0
    rate_m_min: Cell = 2.5
    road_factor: Cell = 1.4
    coefficient_a: Cell = 0.053
    coefficient_b: Cell = 0.048
    coefficient_c: Cell = 0.275
    relay: bool = False
    regroup: bool = False
    """Convoys may split and join. This outranks ``relay``."""
    stay_put: bool = False
    """The officer has said that engines are not to move on, although some are out."""
    turnaround_min: Cell = 30.0
    margin_percent: Cell = 0.0
    confidence_percent: Cell = None
    shape: Cell = None
    """The length to breadth of an elliptical fire. None for the paper's shape."""
    incident_name: str = ""
    incident_number: str = ""
    departure: str = ""
    """ISO 8601 with a UTC offset. Empty means the time at which the decision was made.

    Once a plan is issued it is the scenario's clock: the time that all else here is true of.
    """
    clock_change: str = ""
    """A change to or from summer time near the departure, as ``ClockChange`` writes it."""
    notes: str = ""
    prepared_by: str = ""
    approved_by: str = ""
    slips: bool = False
    paper: str = "A4"
    shift_h: Cell = 12.0
    silence_min: Cell = 30.0
    """A crew that is out and has not been heard from for so long is pointed out."""
    in_force: str = ""
    """The ID of the plan that was last issued."""
    log: tuple[LogEntry, ...] = ()
    day: DayRecord | None = None
    """If there is one, the tables and the log are its view of the situation at ``departure``."""
    district: str = ""
    """The name of the district's file."""
    motorway_kmh: Cell = 80.0
    trunk_kmh: Cell = 70.0
    primary_kmh: Cell = 60.0
    secondary_kmh: Cell = 50.0
    tertiary_kmh: Cell = 40.0
    minor_kmh: Cell = 30.0
    street_kmh: Cell = 25.0
    service_kmh: Cell = 15.0
    track_kmh: Cell = 15.0
    vehicle_tonnes: Cell = 12.0
    vehicle_height_m: Cell = 3.3
    winter_roads: bool = False
    position_form: str = "degrees"
    closed: tuple[Closure, ...] = ()
    tank_min: Cell = None
    """How long an engine pumps on one filling."""
    forecast: tuple[ForecastHour, ...] = ()
    highest_c: Cell = None
    lowest_humidity_percent: Cell = None
    afternoon_wind_ms: Cell = None
    """These three are the forecast, unless there is a table of it."""
    forecast_date: str = ""
    """The day that they, and any bare clock times in the table, were given for."""
    routing: Routing | None = None
    decision: Decision | None = None
    replayed: tuple[tuple[Fire, ...], tuple[Engine, ...]] | None = field(
        default=None, compare=False, repr=False
    )
    """The fires and engines as ``day`` gave them, by which a later change to them shows."""

    @property
    def is_as_replayed(self) -> bool:
        return self.replayed == (self.fires, self.engines)

    def as_replayed(self) -> "Scenario":
        """Vouch that its fires and engines are worked out from its record."""
        return replace(self, replayed=(self.fires, self.engines))

    @property
    def fire_rows(self) -> Sequence[FireRow]:
        """The rows of all its fires."""
        return cast("Sequence[FireRow]", range(len(self.fires)))

    def fires_with_rows(self) -> Iterator[tuple[FireRow, Fire]]:
        """Enumerate its fires."""
        return zip(self.fire_rows, self.fires, strict=True)

    @property
    def attended(self) -> list[FireRow]:
        """The rows of the fires that are neither set aside nor out."""
        return [row for row, fire in self.fires_with_rows() if fire.attended]

    @property
    def identities(self) -> list[Identity]:
        """The identities of its fires, its engines and its other stations."""
        tables = self.fires, self.engines, self.stations
        return [row.identity for table in tables for row in table]

    @property
    def has_forecast(self) -> bool:
        numbers = self.highest_c, self.lowest_humidity_percent, self.afternoon_wind_ms
        return any(hour != ForecastHour() for hour in self.forecast) or numbers != (None,) * 3

    @property
    def moves_on(self) -> bool:
        """Whether engines may go on from one fire to another."""
        return self.relay or self.regroup

    def from_station(self, station: int, row: FireRow) -> Cell:
        """The typed distance to a fire from one of the other stations."""
        known = station < len(self.station_km) and row < len(self.station_km[station])
        return self.station_km[station][row] if known else None

    @property
    def places(self) -> Sequence[Place]:
        """The main station, the fires, and then the other stations."""
        return cast("Sequence[Place]", range(1 + len(self.fires) + len(self.stations)))

    @property
    def other_stations(self) -> Sequence[Place]:
        """The place of each of ``stations``."""
        return self.places[1 + len(self.fires) :]

    def is_fire(self, place: Place) -> bool:
        return MAIN_STATION < place <= len(self.fires)

    def fire_at(self, place: Place) -> Fire | None:
        """Give the fire at a place, or None at a station."""
        return self.fires[row_at(place)] if self.is_fire(place) else None

    def station_row(self, place: Place) -> int:
        """Give the row in ``stations`` of the other station at a place."""
        return place - len(self.fires) - 1

    def station_place(self, name: str) -> Place | None:
        """Find the place of the station with this name."""
        if name.casefold() in ("", self.station_name.casefold()):
            return MAIN_STATION
        others = zip(self.other_stations, self.stations, strict=True)
        return next((place for place, s in others if s.name.casefold() == name.casefold()), None)

    @cached_property
    def _rows_by_name(self) -> dict[str, list[FireRow]]:
        rows: dict[str, list[FireRow]] = {}
        for row, fire in self.fires_with_rows():
            rows.setdefault(fire.name.casefold(), []).append(row)
        return rows

    def place_of(self, text: str) -> Place | None:
        """Find the place that an engine's cell names: a fire by name or number, or a station.

        Where a fire and a station share a name, “Pal” is the fire and “station Pal” the station.
        """
        key = text.casefold()
        rows = self._rows_by_name.get(key, [])
        if len(rows) == 1:
            return fire_place(rows[0])
        if key.isdecimal() and len(key) < 9 and int(key) <= len(self.fires):
            return Place(int(key))
        place = None if rows else self.station_place(text)
        word, _space, name = key.partition(" ")
        return self.station_place(name) if place is None and word == "station" else place

    def reference(self, place: Place) -> str:
        """Give the text with which an engine's cell names a place."""
        if place == MAIN_STATION:
            name = self.station_name or "station"
        else:
            name = self._record_at(place).name
        if name and self.place_of(name) == place:
            return name
        # Another station has no number: its place is that of the next fire to be added.
        return f"station {name}" if name and place in self.other_stations else str(place)

    def _record_at(self, place: Place) -> Fire | Station:
        """Give what is at any place but the main station, which has no record."""
        if place <= len(self.fires):
            return self.fires[row_at(place)]
        return self.stations[self.station_row(place)]

    def place_name(self, place: Place) -> str:
        if place == MAIN_STATION:
            return self.station_name or _("Station")
        if self.is_fire(place):
            return self.fire_label(row_at(place))
        return self._record_at(place).name

    def position(self, place: Place) -> Position | None:
        north, east = self.station_latitude, self.station_longitude
        if place != MAIN_STATION:
            record = self._record_at(place)
            north, east = record.latitude, record.longitude
        pair = number(north, math.nan), number(east, math.nan)
        return pair if abs(pair[0]) <= 90 and abs(pair[1]) <= 180 else None

    def site(self, place: Place) -> Site | None:
        return self.routing.site(self.position(place)) if self.routing else None

    def trace(self, start: Place | Spot, end: Place) -> Trace | None:
        origin = start.position if isinstance(start, Spot) else self.position(start)
        return self.routing.trace(origin, self.position(end)) if self.routing else None

    def drives_from(self, spot: Spot | None) -> dict[Place, Drive]:
        """Give the drives that are known from a spot on the road, by the place at their end."""
        if not spot or not self.routing:
            return {}
        by_end = {drive.end: drive for drive in self.routing.drives if drive.spot == spot}
        ends = ((place, self.position(place)) for place in self.places)
        return {place: by_end[end] for place, end in ends if end in by_end}

    def estimated_slope(self, row: FireRow) -> Slope | None:
        """Give a fire's slope from the heights, but only where none is typed."""
        site = self.site(fire_place(row)) if self.fires[row].slope_deg is None else None
        return site.slope if site else None

    def between(self, first: FireRow, second: FireRow) -> Cell:
        """The typed distance between two different fires."""
        row, column = max(first, second), min(first, second)
        if row < len(self.between_km) and column < len(self.between_km[row]):
            return self.between_km[row][column]
        return None

    def fire_name(self, row: FireRow) -> str:
        return self.fires[row].name or _("Fire {number}").format(number=fire_number(row))

    def is_unnamed(self, row: FireRow) -> bool:
        """Tell whether a fire's name says no more than its number does."""
        return says_only_the_number(self.fires[row].name, fire_number(row))

    def fire_label(self, row: FireRow) -> str:
        """Name a fire as it is listed, after its number."""
        if self.is_unnamed(row):
            return _("Fire {number}").format(number=fire_number(row))
        return f"{fire_number(row)}. {self.fire_name(row)}"

    def fire_call(self, row: FireRow) -> str:
        """Name a fire as it is called over the radio, after the word “fire”.

        That is its number, and its name if that says more.
        """
        its_number = fire_number(row)
        return str(its_number) if self.is_unnamed(row) else f"{its_number} ({self.fire_name(row)})"


def typed_between(scenario: Scenario) -> Floats:
    """The lower triangle as typed: NaN where empty, minus infinity where it is not a number."""
    km = np.full((len(scenario.fires),) * 2, np.nan)
    for index, row in enumerate(scenario.between_km):
        if str in map(type, row):
            row = tuple(-math.inf if isinstance(cell, str) else cell for cell in row)
        km[index, : len(row)] = row
    return km
