from dataclasses import replace

import pytest

from core import Fire, Station
from core.base import units
from core.dispatch import dispatch_tables as tables
from tests.builders import heath, huzhong, sheet_for, with_fire
from tests.core.dispatch.sheets import IN_TURN, THREE_EACH, sheet, with_engines
from tests.days import at, two_fires


def records(table):
    return [dict(zip(table.headings, row, strict=True)) for row in table.rows]


def test_a_later_stop_of_a_relay():
    # South is out at 0.5 + 1 / 3.5 h. Then come 0.5 h of turnaround and 1.5 h of road.
    first, second = records(tables.plan_table(sheet(two_fires(relay=True), IN_TURN)))
    arrival = 2.5 + 1 / 3.5
    expected = {
        "No.": 1,
        "Engines": 3,
        "Convoy": 1,
        "Stop number": 2,
        "Distance (km)": 81,
        "Arrival (h)": pytest.approx(arrival),
        "Time to put out (h)": pytest.approx(2 * arrival / 3.5),
        "Spread margin (%)": pytest.approx(87.5),
        "Remarks": "",
        "Chance held": "60%",
        "From": "2. South",
    }
    assert {key: second[key] for key in expected} == expected
    clocks = [f"{second[key]:%H:%M}" for key in ("Leave", "Arrival", "Expected out")]
    assert clocks == ["13:17", "14:47", "16:23"]
    assert (first["No."], first["Distance (km)"], first["Chance held"]) == (2, 27, "75%")
    assert first["Wind margin (m/s)"] == pytest.approx(3.526, abs=1e-3)  # ln 1.875 / 0.1783


def test_unattended_fires_come_first():
    scenario = two_fires()
    aside = Fire(name="East", set_aside=True), Fire(name="West", set_aside=True, out=True)
    plan = sheet(replace(scenario, fires=scenario.fires + aside), THREE_EACH[1:], by_hand=True)
    rows = [(r["No."], r["Engines"], r["Remarks"]) for r in records(tables.plan_table(plan))]
    assert rows == [(3, 0, "UNATTENDED"), (1, 0, "UNATTENDED"), (2, 3, "")]
    assert plan.unattended == {2: "3. East"}


def test_a_fire_that_is_not_held_has_no_wind_margin():
    plan = sheet(two_fires(), [((0,), (0,)), THREE_EACH[1]], by_hand=True)
    lost = records(tables.plan_table(plan))[0]
    assert (lost["Wind margin (m/s)"], lost["Remarks"]) == (None, "thin margin")


def test_engines_that_meet_are_counted_at_the_fire():
    scenario = with_engines(two_fires(), [2], ready_min=30.0)
    plan = sheet(scenario, [((0,), (2,)), ((0,), (0, 1)), THREE_EACH[1]])
    late = records(tables.plan_table(plan))[0]
    # The edge is 120 m at 13:00, and 90 m at 13:30.
    assert late["Time to put out (h)"] == pytest.approx(90 / 3.5 / 60)
    assert (late["Engines at the fire"], late["Remarks"]) == (3, "joins C2")
    assert [visit.convoy for visit in plan.arrivals] == [3, 2, 1]
    assert [visit.convoy for visit in sheet(two_fires()).arrivals] == [1, 2]


@pytest.mark.parametrize(
    ("changes", "by_hand", "joins", "by_convoy"),
    [
        ({}, True, False, False),
        ({"relay": True}, False, False, True),
        ({"relay": True}, True, True, True),
        ({"regroup": True}, False, True, True),
    ],
)
def test_how_the_orders_are_set_out(changes, by_hand, joins, by_convoy):
    plan = sheet(two_fires(**changes), by_hand=by_hand)
    assert (plan.joins, plan.by_convoy) == (joins, by_convoy)
    assert ("Turnaround (min)" in dict(tables.settings_used(plan))) == by_convoy


def test_the_front_marks_the_chosen_plan_unless_it_was_changed():
    plan = sheet(two_fires(relay=True), direct_front=((6, 9.0),))
    assert tables.front_table(plan).rows == [
        [4, 3.0, None, None],
        [5, 1.5, None, None],
        [6, 0.75, "yes", 9.0],
    ]
    changed = tables.front_table(sheet(two_fires(), by_hand=True))
    assert (changed.headings[0], changed.rows[2]) == ("Engines sent", [6, 0.75, None])


def test_the_inputs_leave_out_the_columns_that_no_fire_uses():
    assert records(tables.fire_inputs(sheet(two_fires()))) == [
        {"No.": 1, "Fire": "North", "Distance (km)": 54, "Measured spread (m/min)": 2},
        {"No.": 2, "Fire": "South", "Distance (km)": 27, "Measured spread (m/min)": 2},
    ]
    scenario = with_fire(two_fires(), 1, reported="11:00", scale_measured=True, fuel="meadow")
    keys = "reported", "scale_measured", "fuel"
    rows = tables.fire_inputs(sheet(scenario), keys).rows
    assert [row[2:] for row in rows] == [[None, None, None], ["11:00", "yes", "meadow"]]


def test_both_forms_of_the_wind_are_given():
    plan = sheet_for(with_fire(huzhong(), 0, wind_level=None, wind_speed_ms=3.5), 40)
    assert tables.wind_of(plan, 0) == (3.5, 2)
    assert tables.wind_of(sheet(two_fires()), 0) is None


def test_a_distance_from_coordinates_is_marked_as_an_estimate():
    scenario = two_fires(station_latitude=50.0, station_longitude=120.0, road_factor=1.0)
    plan = sheet(with_fire(scenario, 1, distance_km=None, latitude=50.25, longitude=120.0))
    assert [row[2] for row in tables.fire_inputs(plan, ["distance_km"]).rows] == [54, "≈27.8"]
    assert [r["Remarks"] for r in records(tables.plan_table(plan))] == ["", "distance estimated"]


def test_the_settings_include_those_of_the_fuels_that_burn():
    settings = dict(tables.settings_used(sheet_for(heath(7.717), 40)))
    assert settings["Calibration: heath"] == pytest.approx(2, abs=1e-3)
    assert settings["Road speed (km/h)"] == 54
    assert [label for label in settings if label.endswith("meadow")] == ["Spread factor: meadow"]
    assert None not in settings.values()


def test_the_roster_the_reserve_and_who_leaves_which_station():
    scenario = two_fires(8, stations=(Station(name="Hill"),), station_km=((10.0, 10.0),))
    scenario = with_engines(scenario, [3, 4, 5], station="Hill")
    scenario = with_engines(replace(scenario, station_name="Base"), [6], rate_m_min=1.0)
    plan = sheet(with_engines(scenario, [7], in_service=False))
    rows = [(row[1], row[2], row[6]) for row in tables.roster(plan).rows]
    assert rows[5:] == [("yes", 2.5, "Hill"), ("yes", 1, "Base"), ("no", 2.5, "Base")]
    assert (plan.reserve, plan.out_of_service) == (["E-07"], ["E-08"])
    leaving = {place: [c[0].label for c in convoys] for place, convoys in plan.stations.items()}
    assert leaving == {0: ["1. North"], 3: ["2. South"]}


def test_the_heading_names_the_plan_that_is_replaced():
    fields = dict(tables.heading_fields(sheet(two_fires(in_force="ABC-123"))))
    assert fields["Replaces plan"] == "ABC-123"
    assert f"{at(0):%Y-%m-%d %H:%M} UTC+08:00" in fields.values()


def test_the_inputs_are_given_in_the_units_on_show_and_unread_text_as_it_was_typed():
    aside = Fire(name="East", distance_km="far", set_aside=True)
    plan = sheet(two_fires(fires=(*two_fires().fires, aside)))
    units.set_system("us")
    distances = [row[2] for row in tables.fire_inputs(plan, ["distance_km"]).rows]
    assert distances == [pytest.approx(33.554, abs=0.01), pytest.approx(16.777, abs=0.01), "far"]


def test_a_fuel_is_listed_with_its_model_and_calibration_only_if_it_has_them():
    def settings(scenario):
        return dict(tables.settings_used(sheet(scenario, [((0,), (0, 1, 2, 3))], by_hand=True)))

    shrub, plain = settings(heath()), settings(with_fire(heath(), 0, fuel="meadow"))
    assert [label for label in shrub if label.endswith("heath")] == [
        "Spread factor: heath",
        "Spread model: heath",
    ]
    assert not any(isinstance(value, str) for value in plain.values())
