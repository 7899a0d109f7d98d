from dataclasses import replace

import pytest

from core import InputError, Scenario
from core.formats.scenario_file import dumps, loads
from core.inputs import edits
from core.inputs.station import station_profile
from tests.builders import fleet, huzhong


def test_removing_a_fire_keeps_the_distances_of_the_others():
    after = edits.remove_rows(huzhong(), "fires", {1, 2})
    assert [after.between(0, 1), after.between(1, 4), after.between(2, 3)] == [45, 56, 65]


@pytest.mark.parametrize("edited", [{}, {14: {"leader": "A"}}, {23: {"rate_m_min": 4.0}}])
@pytest.mark.parametrize("removed", [(), (2,), (17,)])
def test_lowering_the_count_and_raising_it_again_restores_the_roster(edited, removed):
    roster = edits.set_cells(huzhong(engines=24), "engines", {**edited, 5: {"in_service": False}})
    roster = edits.remove_rows(roster, "engines", removed)
    fewer = edits.with_engine_count(loads(dumps(edits.with_engine_count(roster, 15))), 10)
    assert edits.engine_count(fewer) == 10
    assert edits.with_engine_count(fewer, edits.engine_count(roster)) == roster


def test_unnamed_engines_go_and_a_broken_one_does_not_come_back():
    assert edits.with_engine_count(huzhong(engines=24), 10) == huzhong(engines=10)
    fewer = edits.with_engine_count(Scenario(engines=fleet([2.5] * 3)), 1)
    for in_service in (True, False):
        fewer = edits.set_cells(fewer, "engines", {1: {"in_service": in_service}})
    serving = [e.call_sign for e in edits.with_engine_count(fewer, 3).engines if e.in_service]
    assert serving == ["T0", "T2", "E-01"]


def test_the_weakest_engines_stand_down_first():
    fewer = edits.with_engine_count(Scenario(engines=fleet([1.5, 4, 2.5])), 2)
    assert [e.in_service for e in fewer.engines] == [False, True, True]


def test_fires_follow_a_renamed_fuel():
    assert {f.fuel for f in edits.set_cells(huzhong(), "fuels", {0: {"name": "hay"}}).fires} == {
        "hay"
    }


def test_the_profile_keeps_the_station_and_drops_the_day():
    day = huzhong(station_name="Huzhong", coefficient_a=0.06, notes="Today")
    assert station_profile(day) == replace(
        Scenario(), station_name="Huzhong", coefficient_a=0.06, engines=day.engines
    )


def test_limits_are_named():
    with pytest.raises(InputError, match="1,000"):
        edits.add_rows(Scenario(), "fires", 1001)
    with pytest.raises(InputError, match="10,000"):
        edits.with_engine_count(Scenario(), 10**9)
