"""A fire's row, place and index, on the example that the module's docstring draws."""

from core import Convoy, Engine, Fire, Scenario, Station
from core.checks.assessment import assess
from core.inputs.numbering import MAIN_STATION, NOWHERE, fire_number, fire_place, row_at

SCENARIO = Scenario(
    fires=tuple(
        Fire(name=name, distance_km=27.0, spread_m_min=2.0, set_aside=name == "Ridge")
        for name in ("Ridge", "Creek", "Bog")
    ),
    stations=(Station(name="Ash"),),
    engines=(Engine(call_sign="E-01"),),
)


def test_the_fires_lie_between_the_main_station_and_the_others():
    names = [SCENARIO.place_name(place) for place in SCENARIO.places]
    assert names == ["Station", "1. Ridge", "2. Creek", "3. Bog", "Ash"]
    assert [fire_place(row) for row in SCENARIO.fire_rows] == [1, 2, 3]
    assert list(SCENARIO.other_stations) == [4]
    assert SCENARIO.station_row(4) == 0


def test_only_a_fires_place_has_a_fire():
    assert SCENARIO.fire_at(2).name == "Creek"
    assert (row_at(2), fire_number(row_at(2))) == (1, 2)
    assert [SCENARIO.fire_at(place) for place in (NOWHERE, MAIN_STATION, 4)] == [None] * 3


def test_an_index_passes_over_a_fire_that_is_set_aside():
    problem = assess(SCENARIO).require_problem()
    assert (problem.row_of(0), problem.index_of(2)) == (1, 1)
    assert problem.route_rows(Convoy(route=(1, 0), engines=(0,))) == (2, 1)
