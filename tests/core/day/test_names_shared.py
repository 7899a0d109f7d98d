"""A fire is often called after a village, and so is the station there."""

from dataclasses import replace

import pytest

from core import Station
from core.checks.assessment import assess
from core.day.placing import with_new_fire
from core.inputs.edits import set_cells
from tests.days import at, two_fires, typed, worked_day

OTHER_STATION = 3


def on_the_road_from(name):
    """Ten minutes after E-01 has left the other station for North, which is 20 minutes away."""
    scenario = two_fires(stations=(Station(name=name),), station_km=((18.0, 90.0),))
    first, *rest = scenario.engines
    return worked_day(replace(scenario, engines=(replace(first, station=name), *rest))).at(at(10))


def left_behind(day):
    return day.scenario.place_of(day.scenario.engines[0].coming_from)


@pytest.mark.parametrize("name", ["North", "South", "2"])
def test_a_day_is_planned_again_while_engines_drive_from_a_fires_namesake(name):
    day = on_the_road_from(name)
    assert [str(error) for error in assess(day.scenario).errors] == []
    assert left_behind(day) == OTHER_STATION


def test_a_fire_can_be_given_a_stations_name_in_mid_day():
    day = typed(on_the_road_from("Ash"), 10, "fires", 0, name="Ash")
    assert not assess(day.scenario).errors
    assert left_behind(day) == OTHER_STATION


def test_a_new_fire_is_not_taken_for_the_station_whose_place_it_gets():
    day = on_the_road_from("North")
    day = day.edited(with_new_fire(day.scenario), at(10), at(10))
    assert left_behind(day) == OTHER_STATION + 1


@pytest.mark.parametrize(("old", "new"), [("North", "Ash"), ("Ash", "North")])
def test_renaming_a_station_to_or_from_a_fires_name_moves_no_engine(old, new):
    scenario = set_cells(on_the_road_from(old).scenario, "stations", {0: {"name": new}})
    engine = scenario.engines[0]
    assert scenario.place_name(scenario.place_of(engine.at)) == "1. North"
    assert scenario.place_of(engine.coming_from) == OTHER_STATION
