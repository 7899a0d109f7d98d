from dataclasses import replace

import pytest

from core import InputError, Scenario
from core.inputs import edits
from tests.builders import fleet, huzhong


def test_removing_a_fire_keeps_the_distances_of_the_others():
    after = edits.remove_rows(huzhong(), "fires", {1, 2})
    assert [after.between(0, 1), after.between(1, 4), after.between(2, 3)] == [45, 56, 65]


def test_a_count_names_engines_and_lowering_it_loses_no_details():
    scenario = edits.set_cells(
        edits.with_engine_count(Scenario(), 4), "engines", {3: {"leader": "A"}}
    )
    fewer = edits.with_engine_count(scenario, 2)
    assert [(e.call_sign, e.in_service) for e in fewer.engines] == [
        ("E-01", True),
        ("E-02", True),
        ("E-04", False),
    ]
    assert [e.call_sign for e in edits.with_engine_count(fewer, 4).engines[3:]] == ["E-03", "E-05"]


def test_the_weakest_engines_stand_down_first():
    fewer = edits.with_engine_count(Scenario(engines=fleet([1.5, 4, 2.5])), 2)
    assert [e.in_service for e in fewer.engines] == [False, True, True]


def test_fires_follow_a_renamed_fuel():
    assert {f.fuel for f in edits.set_cells(huzhong(), "fuels", {0: {"name": "hay"}}).fires} == {
        "hay"
    }


def test_the_profile_keeps_the_station_and_drops_the_day():
    day = huzhong(station_name="Huzhong", coefficient_a=0.06, notes="Today")
    assert edits.station_profile(day) == replace(
        Scenario(), station_name="Huzhong", coefficient_a=0.06, engines=day.engines
    )


def test_limits_are_named():
    with pytest.raises(InputError, match="1,000"):
        edits.add_rows(Scenario(), "fires", 1001)
    with pytest.raises(InputError, match="10,000"):
        edits.with_engine_count(Scenario(), 10**9)
