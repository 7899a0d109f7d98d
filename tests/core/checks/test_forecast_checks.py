from dataclasses import replace
from datetime import datetime

import pytest

from core import Fire, ForecastHour, Fuel
from core.checks.assessment import assess
from core.dispatch.alarms import all_warnings
from core.dispatch.exposure import Peril, untold_perils
from core.dispatch.forecast_words import morning_text
from core.dispatch.radio import radio_calls
from core.dispatch.sheet_words import basis_notes
from core.formats.scenario_file import dumps, loads
from core.inputs.forecast import with_forecast_dated
from core.inputs.station import station_profile
from tests.builders import huzhong, sheet_for, with_fire
from tests.weather import NINE, huzhong_day, windy

THREE = {"highest_c": 31.0, "lowest_humidity_percent": 20.0, "afternoon_wind_ms": 5.0}


def at_times(*times):
    hours = tuple(ForecastHour(time=time, wind_speed_ms=3.0) for time in times)
    return replace(windy([1.0], [1.0], 4), forecast=hours)


def errors(scenario):
    return [(*error.cell, error.reason) for error in assess(scenario).errors]


@pytest.mark.parametrize(
    ("times", "row", "reason"),
    [
        (("09:00", "12:00", "11:00"), 2, "it is earlier than the row before it, 2010-06-29 12:00"),
        (("09:00", "10:00", "2010-06-29 10:00"), 2, "2010-06-29 10:00 is in the table twice"),
        (("09:00", "19:00"), 1, "there is a gap of 10 hours before it"),
        (("2010-06-27T09:00", "2010-06-27T12:00"), 1, "the forecast ended at 2010-06-27 12:00"),
        (("2010-06-30T09:00",), 0, "the forecast begins at 2010-06-30 09:00"),
        (("09:00", "noon"), 1, "“noon” is not a time"),
        (("09:00", ""), 1, "a value is needed"),
    ],
)
def test_a_fault_in_the_table_is_named_at_its_cell_and_nothing_is_lost(times, row, reason):
    scenario = at_times(*times)
    ((*cell, said),) = errors(scenario)
    assert (cell, said[: len(reason)]) == (["forecast", row, "time"], reason)
    assert loads(dumps(scenario)) == scenario


def test_clock_times_run_on_past_midnight_and_an_offset_is_heeded():
    forecast = assess(at_times("09:00", "15:00", "21:00", "02:00", "2010-06-29T22:00Z")).forecast
    assert [row.time - forecast.rows[0].time for row in forecast.rows] == [0, 6, 12, 17, 21]


@pytest.mark.parametrize(
    ("changes", "key", "reason"),
    [
        ({"highest_c": 13.0}, "highest_c", "it is below the 28.0 °C that has been read already"),
        ({"afternoon_wind_ms": None}, "afternoon_wind_ms", "the forecast needs all three"),
        ({"forecast_date": "2010-06-27"}, "highest_c", "this forecast was given for 2010-06-27"),
        ({"tank_min": 0.0}, "tank_min", ""),
    ],
)
def test_a_fault_in_the_settings(changes, key, reason):
    scenario = with_fire(huzhong(departure=NINE, **THREE | changes), 0, temperature_c=28.0)
    ((*cell, said),) = errors(scenario)
    assert (cell, said[: len(reason)]) == (["settings", None, key], reason)


def test_a_trip_to_water_and_the_tank_go_together():
    assert errors(with_fire(huzhong(), 0, refill_min=20.0))[0][2] == "tank_min"
    assert "no time is counted for fetching water" in " ".join(
        assess(huzhong(tank_min=80.0)).warnings
    )


def test_one_kind_of_forecast_takes_the_place_of_the_other_and_is_dated():
    now, table = datetime.fromisoformat("2026-05-01T07:00+08:00"), huzhong_day(departure="")
    numbers = with_forecast_dated(table, replace(table, **THREE), now)
    assert (numbers.forecast, numbers.forecast_date) == ((), "2026-05-01")
    again = with_forecast_dated(numbers, replace(numbers, forecast=table.forecast), now)
    assert (again.highest_c, again.forecast) == (None, table.forecast)
    assert with_forecast_dated(again, replace(again, forecast=()), now).forecast_date == ""
    assert not station_profile(numbers).has_forecast


def test_every_part_of_a_forecast_puts_a_plan_out_of_date():
    plain = huzhong_day()
    others = [
        replace(plain, forecast=plain.forecast[:-1]),
        replace(plain, departure="2010-06-29T10:00+08:00"),
        with_fire(plain, 0, weather_at="2010-06-29T08:00+08:00"),
        replace(plain, forecast=(), **THREE),
    ]
    assert len({assess(own).fingerprint for own in (plain, *others)}) == 5


def test_an_old_reading_has_faded_by_the_departure():
    scenario = windy([2.0], [1.0, 2.0, 3.0, 4.0], 4, departure="2010-06-29T12:00+08:00")
    assessment = assess(with_fire(scenario, 0, weather_at=NINE, wind_speed_ms=2.0))
    assert assessment.spread_at_departure(0) == pytest.approx(
        2 * 2.718 ** (0.1783 * (2 + 1 / 2.718)), rel=2e-3
    )


def test_the_sheet_names_the_forecast_the_work_and_later_flames():
    fuels = (Fuel(name="grass", factor=1.0, load_kg_m2=3.0, work_factor=1.5),)
    scenario = windy([1.5], [1.0, 5.0], 4, fuels=fuels, tank_min=80.0)
    sheet = sheet_for(with_fire(scenario, 0, fuel="grass", refill_min=20.0, edge_m=600.0), 4)
    assert basis_notes(sheet)[:3] == [
        "Times follow the hourly forecast.",
        "Margins and chances are those of the worst hour that the crews will face.",
        "At fire 1 (F0), engines work at 120% of their rate: work factor 1.5; a tank lasts 80 min, "
        "and fetching water takes 20 min.",
    ]
    assert all_warnings(sheet)[:2] == [
        "The forecast ends at 2010-06-29 10:00. After that, its last row is taken to hold.",
        "At its worst hour, fire 1 (F0) has flames of about 3.0 m: too long to attack at the head.",
    ]


@pytest.mark.parametrize(
    ("load", "opening"), [(0.1, None), (3.0, "At its worst hour"), (9.0, "Fire 1 (F0) has flames")]
)
def test_a_radio_call_warns_of_long_flames_now_or_later(load, opening):
    fuels = (Fuel(name="grass", factor=1.0, load_kg_m2=load),)
    scenario = windy([1.5], [1.0, 5.0], 4, fuels=fuels)
    sheet = sheet_for(with_fire(scenario, 0, fuel="grass", edge_m=600.0), 4)
    (call,) = radio_calls(sheet)
    assert [danger.startswith(opening) for danger in call.dangers] == ([True] if opening else [])
    assert len(untold_perils(sheet, None).get(Peril.LONG_FLAMES, [])) == (4 if opening else 0)
    assert untold_perils(sheet, sheet) == {}


def test_only_a_morning_plan_that_runs_past_noon_says_what_it_assumes():
    def note(sheet):
        return morning_text(sheet.scenario, sheet.plan, sheet.departure)

    def says(departure, edge_m):
        scenario = replace(windy([1.0], [1.0], 2), forecast=(), departure=departure)
        return bool(note(sheet_for(with_fire(scenario, 0, edge_m=edge_m), 2)))

    assert [says(NINE, 600.0), says(NINE, 300.0), says("2010-06-29T13:00+08:00", 600.0)] == [
        True,
        False,
        False,
    ]
    assert note(sheet_for(huzhong(departure=NINE), 29)) == ""


def test_a_renamed_fuel_keeps_its_warning_which_prints_only_if_a_fire_burns_in_it():
    def printed(fuel):
        fuels = Fuel(name="larch", factor=0.4, model="shrub"), Fuel(name="grass", factor=1.0)
        findings = assess(
            with_fire(replace(windy([1.0], [1.0], 4), fuels=fuels), 0, fuel=fuel)
        ).findings
        return [finding.printed for finding in findings if finding.key == "factor"]

    assert (printed("larch"), printed("grass")) == ([True], [False])


def test_an_uncalibrated_forest_model_is_doubted_and_a_bui_of_0_is_refused_at_its_cell():
    fire = Fire(name="A", distance_km=9, fuel="pine", slope_deg=0, wind_level=2, ffmc=90, bui=0)
    scenario = replace(
        huzhong(), fires=(fire,), between_km=(), fuels=(Fuel(name="pine", model="C-3"),)
    )
    assert [error[:3] for error in errors(scenario)] == [("fires", 0, "bui")]
    assert "several times too fast on young fires" in " ".join(assess(scenario).warnings)
