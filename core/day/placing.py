"""Adding fires and stations, and what pointing at the map does to a scenario."""

from dataclasses import replace
from itertools import count

from ..base.errors import InputError
from ..base.i18n import _
from ..base.times import moment
from ..inputs.edits import WEATHER, add_rows, set_cells
from ..inputs.numbering import MAIN_STATION, Place, row_at
from ..inputs.routing import Position
from ..inputs.scenario import Fire, Scenario

__all__ = ["typed_position", "with_new_fire", "with_place_at", "with_station_at"]


def typed_position(text: str) -> tuple[Position, list[str]]:
    """Read a position in any notation, with notes on how it was converted."""
    from ..district.coordinates import read_position  # on use, to keep the start quick
    from ..district.projections import SHIFTED, to_wgs84

    refusal = InputError(_("“{text}” is not a position such as 52.04, 123.6.").format(text=text))
    spot = read_position(text)
    if spot is None:
        raise refusal
    ((east, north),), notes = to_wgs84([(spot.x, spot.y)], spot.system)
    if abs(north) > 90:
        raise refusal
    if spot.system.name in SHIFTED:
        notes = [_("Positions were converted from {system}.").format(system=spot.system.name)]
    return (round(north, 7), round(east, 7)), list(notes)


def with_place_at(scenario: Scenario, place: Place, position: Position) -> Scenario:
    cells = {"latitude": position[0], "longitude": position[1]}
    if place == MAIN_STATION:
        return replace(scenario, station_latitude=position[0], station_longitude=position[1])
    if scenario.is_fire(place):
        return set_cells(scenario, "fires", {row_at(place): cells})
    return set_cells(scenario, "stations", {scenario.station_row(place): cells})


def with_new_fire(scenario: Scenario, reported: str = "") -> Scenario:
    """Add a fire with the latest weather, whose age it shares."""
    source = _with_the_latest_weather(scenario)
    if source is None:
        return add_rows(scenario, "fires", 1)
    cells = {key: getattr(source, key) for key in (*WEATHER, "weather_at")}
    return set_cells(scenario, "fires", {len(scenario.fires): cells | {"reported": reported}})


def _with_the_latest_weather(scenario: Scenario) -> Fire | None:
    """Before the day, readings have no order, so there is one only if all fires share it."""
    fires = scenario.fires
    if not scenario.log:
        readings = {tuple(getattr(fire, key) for key in WEATHER) for fire in fires}
        return fires[0] if len(readings) == 1 else None
    read = [(moment(fire.weather_at), row) for row, fire in enumerate(fires)]
    dated = [(time, row) for time, row in read if time]
    return fires[max(dated)[1]] if dated else None


def with_station_at(scenario: Scenario, position: Position) -> Scenario:
    """The own station, if that has no position yet."""
    if scenario.position(MAIN_STATION) is None:
        return with_place_at(scenario, MAIN_STATION, position)
    names = (_("Station {number}").format(number=n) for n in count(len(scenario.stations) + 2))
    name = next(name for name in names if scenario.station_place(name) is None)
    scenario = set_cells(scenario, "stations", {len(scenario.stations): {"name": name}})
    return with_place_at(scenario, scenario.other_stations[-1], position)
