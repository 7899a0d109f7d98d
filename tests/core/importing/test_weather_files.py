"""Invented files in the forms that weather stations and services use, with the right reading."""

import json
from dataclasses import replace
from datetime import datetime, time, timedelta

import pytest

from core import Fire, InputError, Scenario
from core.base.errors import MAX_FORECAST
from core.formats.writers.exports import inputs_xlsx
from core.inputs.columns import FORECAST
from core.inputs.scenario import ForecastHour, Fuel
from tests.core.importing.reading import attempt, notes, read, styled, workbook

MPH, KNOT = 0.44704, 1.852 / 3.6
NOW = datetime.fromisoformat("2026-07-01T14:20+02:00")
RIDGE = Fire(name="Ridge", temperature_c=18.0, wind_level=2.0)
ONE = Scenario(fires=(RIDGE,))
HEAD = "Time,Temperature (°C),RH (%),Wind speed (m/s)\n"
KMH = {"headings": {"Wind Speed": "wind_kmh"}}

# fmt: off
STATIONS = {
    "Davis, with tabs": ("\t\tTemp\tHi\tLow\tOut\tDew\tWind\tWind\tWind\tHi\tHi\tWind\tHeat\t\t\tIn \tIn\nDate\tTime\tOut\tTemp\tTemp\tHum\tPt.\tSpeed\tDir\tRun\tSpeed\tDir\tChill\tIndex\tBar  \tRain\tTemp\tHum\n1/07/26\t1:30 p\t29.0\t29.5\t28.1\t22\t5.0\t14.0\tNW\t7.00\t30.0\tNW\t29.0\t28.0\t1012.0\t0.00\t21.0\t50\n1/07/26\t2:00 p\t30.0\t31.0\t29.0\t20\t4.6\t18.0\tNW\t9.00\t40.0\tN\t30.0\t29.0\t1011.8\t0.00\t21.5\t49", (30, 20, 5), KMH),
    "Davis, lined up": (
        "                  Temp     Hi    Low   Out    Dew  Wind  Wind   Wind    Hi    Hi     In     In\n"
        "  Date    Time     Out   Temp   Temp   Hum    Pt. Speed   Dir    Run Speed   Dir   Temp    Hum\n"
        "----------------------------------------------------------------------------------------------\n"
        " 7/01/26  1:30p   29.0   29.5   28.1    22    5.0  14.0    NW   7.00  30.0    NW   21.0     50\n"
        " 7/01/26  2:00p   30.0   31.0   29.0    20    4.6  18.0   WNW   9.00  40.0   ---   21.5     49\n", (30, 20, 5), KMH),
    "WeatherLink on the web": ('"Test ridge"\n"7/1/26 12:00 AM : 1 Day"\n"Date & Time","Inside Temp - °F","Inside Hum - %","Temp - °F","High Temp - °F","Hum - %","Dew Point - °F","Avg Wind Speed - mph","High Wind Speed - mph"\n"7/1/26 2:00 PM",70,50,86,88,20,40,10,25', (30, 20, 10 * MPH)),
    "a console with units": ("Test ridge weather station\n\nDate        Time   Air Temp  Soil Temp  RH   Wind Speed  Gust\n                   (°C)      (°C)       (%)  (km/h)      (km/h)\n2026-07-01  13:00  28.0      35.0       25   14          30\n2026-07-01  14:00  30.0                 20   18          40\n", (30, 20, 5)),
    "a buoy's columns": ("#YY  MM DD hh mm WDIR WSPD GST  ATMP  WTMP  DEWP\n#yr  mo dy hr mn degT m/s  m/s  degC  degC  degC\n2026 07 01 12 00 120  5.0  9.0  30.0  18.0   4.0\n2026 07 01 11 00 110  4.0  8.0  28.0  18.0   4.0\n", (30, None, 5)),
    "Open-Meteo as JSON": (json.dumps({"utc_offset_seconds": 0, "hourly_units": {"time": "iso8601", "temperature_2m": "°C", "wind_speed_10m": "km/h", "wind_speed_80m": "km/h"}, "hourly": {"time": ["2026-07-01T11:00", "2026-07-01T12:00"], "temperature_2m": [28, 30], "wind_speed_80m": [30, 40], "wind_speed_10m": [14, 18]}}), (30, None, 5)),
    "Open-Meteo with daily extremes": ("time,temperature_2m (°F),apparent_temperature (°F),soil_temperature_0cm (°F),windspeed_10m (mp/h)\n2026-06-30T14:00,86,90,110,10\n\ntime,temperature_2m_max (°F)\n2026-07-01,99", (30, None, 10 * MPH)),
    "Synoptic": ("# STATION: T1\nStation_ID,Date_Time,air_temp_set_1,dew_point_temperature_set_1d,relative_humidity_set_1,wind_speed_set_1,peak_wind_speed_set_1,fuel_moisture_set_1\n,,Celsius,Celsius,%,m/s,m/s,gm\nT1,07/01/2026 05:00 MDT,28,3,25,4,9,6\nT1,07/01/2026 06:00 MDT,30,3,20,5,11,5", (30, 20, 5)),
    "Ecowitt's card": ("Time,Indoor Temperature(℃),Indoor Humidity(%),Outdoor Temperature(℃),Outdoor Humidity(%),Dew Point(℃),Feels Like(℃),Wind(m/s),Gust(m/s),Wind Direction(°)\n2026/7/1 14:00,21,50,30,20,4,29,5,11,200", (30, 20, 5)),
    "Ecowitt's groups": (",Indoor,,Outdoor,,,Wind,,\nTime,Temperature(℃),Humidity(%),Temperature(℃),Feels Like(℃),Humidity(%),Wind Speed(km/h),Wind Gust(km/h),Wind Direction(º)\n2026-07-01 14:00,21,50,30,29,20,18,40,200", (30, 20, 5)),
    "Ecowitt's merged groups": (styled([["Time", "Outdoor", None, "Indoor", None, "Wind", None], [None, "Temperature(℉)", "Humidity(%)", "Temperature(℉)", "Humidity(%)", "Wind Speed(mph)", "Wind Gust(mph)"], [datetime(2026, 7, 1, 14), 86, 20, 70, 50, 10, 20]], merged=["A1:A2", "B1:C1", "D1:E1", "F1:G1"]), (30, 20, 10 * MPH)),
    "Kestrel": ("Device Name,FIRE - 1\nDevice Model,5500FWL\nSerial Number,1234567\nFORMATTED DATE_TIME,Temperature,Wet Bulb Temp,Relative Humidity,Wind Speed,Crosswind,Headwind,Wind Chill\nYYYY-MM-DD HH:MM:SS,°F,°F,%,mph,mph,mph,°F\n2026-07-01 01:50:00 PM,84,60,22,8,1,2,84\n2026-07-01 02:00:00 PM,86,60,20,10,1,2,86", (30, 20, 10 * MPH)),
    "RAWS": ("Test Ridge Utah\n:\tmph\tDeg\tDeg F\tDeg F\t%\tmph\n: Date/Time\tWind\tWind\tAv Air\tFuel\tRel\tMx Gust\n:YYMMDDhhmm\tSpeed\tDirec\tTemp\tTemp\tHumidty\tSpeed\n2607011300\t8\t200\t84\t100\t22\t19\n2607011400\t10\t210\t86\t104\t20\t22", (30, 20, 10 * MPH)),
    "Campbell": ('"TOA5","Ridge","CR1000","1234","CR1000.Std.32","CPU:a.CR1","5","Hourly"\n"TIMESTAMP","RECORD","PTemp_C","AirTC_Avg","RH","WS_ms_Avg","WS_ms_Max"\n"TS","RN","Deg C","Deg C","%","meters/second","meters/second"\n"","","Smp","Avg","Smp","Avg","Max"\n"2026-07-01 14:00:00",7,41,30,20,5,11', (30, 20, 5)),
    "Campbell's wind vector": ('"TOA5","Ridge"\n"TIMESTAMP","AirTC_Avg","RH","WS_ms_S_WVT","WindDir_D1_WVT"\n"TS","Deg C","%","meters/second","Deg"\n"","Avg","Smp","WVc","WVc"\n"2026-07-01 14:00:00",30,20,5,200', (30, 20, 5)),
    "HOBO": ('"#","Date Time, GMT+02:00","Temp, °F (LGR S/N: 21, SEN S/N: 25, LBL: soil)","Temp, °F (LGR S/N: 21, SEN S/N: 22)","RH, % (LGR S/N: 21, SEN S/N: 22)","Wind Speed, mph (LGR S/N: 21, SEN S/N: 23-1)"\n1,07/01/26 02:00:00 PM,100,86,20,10', (30, 20, 10 * MPH)),
    "Canada's archive": ('"Longitude (x)","Latitude (y)","Station Name","Date/Time (LST)","Year","Month","Day","Time (LST)","Temp (°C)","Temp Flag","Dew Point Temp (°C)","Rel Hum (%)","Wind Dir (10s deg)","Wind Spd (km/h)"\n-77.3,45.9,TEST,2026-07-01 13:00,2026,07,01,13:00,30,,4,20,27,18\n-77.3,45.9,TEST,2026-07-01 14:00,2026,07,01,14:00,,,,,,', (30, 20, 5)),
    "an airport": ("station,valid,tmpf,dwpf,relh,drct,sknt,gust\nTST,2026-07-01 13:53,86,40,20,200,10,M", (30, 20, 10 * KNOT)),
    "units in the cells": ("Time,Temperature,Dew Point,Humidity,Wind,Speed,Gust\n1:54 PM,84 °F,40 °F,22 %,NW,8 mph,15 mph\n1:59 PM,86 °F,40 °F,20 %,WNW,10 mph,20 mph", (30, 20, 10 * MPH)),
    "a Chinese station": ("区站号,观测时间,本站气压(hPa),最高气温(℃),气温(℃),草面温度(℃),最小相对湿度(%),相对湿度(%),瞬时风速(m/s),2分钟平均风速(m/s),10分钟平均风速(m/s),最大风速(m/s)\n50001,2026年7月1日14时,960,31,30,44,18,20,9,6,5,8", (30, 20, 5)),
    "Chinese, in parts and tenths": ("年,月,日,时,气温(0.1℃),相对湿度(%),二分钟平均风速(0.1m/s)\n2026,7,1,13,280,25,40\n2026,7,1,14,300,20,50", (30, 20, 5)),
    "Chinese codes": ("Station_Id_C Year Mon Day Hour TEM TEM_Max RHU WIN_S_Max WIN_S_Avg_2mi\n50001 2026 7 1 5 28 29 25 7 4\n50001 2026 7 1 6 30 31 20 999999 5", (30, 20, 5)),
    "Chinese, lined up": ("时间              气温(℃)  地面温度(℃)  相对湿度(%)  平均风速(m/s)\n2026-07-01 14:00  30.0     45.0         20           5.0\n", (30, 20, 5)),
    "newest first, with decimal commas": ("Date;Time;Temp (°C);Humidity (%);Wind avg (m/s);Wind max (m/s)\n01.07.2026;14:00;30,0;20;5,0;9,1\n01.07.2026;13:00;28,5;25;4,2;8,0", (30, 20, 5)),
    "a missing wind": (HEAD + "2026-07-01 13:50,29,21,5\n2026-07-01 14:00,30,20,-9999", (30, 20, 5)),
    "no time": ("In Temp (°C),Out Temp (°C),Out Hum (%),Wind (m/s)\n21,30,20,5", (30, 20, 5)),
    "a sheet's own times": (workbook(Log=[["Date", "Time", "Air temp (°C)", "Wind (m/s)"], [datetime(2026, 7, 1), time(13), 28, 4], [datetime(2026, 7, 1), time(14), 30, 5]]), (30, None, 5)),
    "times across": ("Time,12:00,13:00,14:00\nTemperature (°C),25,28,30\nHumidity (%),30,25,20\nWind (m/s),3,4,5", (30, 20, 5)),
}
CELLS = [
    ("风向风力", "西北风四级", "wind_level", 4), ("风向风力", "北风三到四级", "wind_level", 4),
    ("风力", "偏南风两级", "wind_level", 2), ("风力风向", "东风3-4级，阵风6级", "wind_level", 4),
    ("风向风力", "无持续风向<3级", "wind_level", 3), ("蒲福风级", "六级", "wind_level", 6),
    ("风力", "微风", "wind_level", 3), ("风向风力", "东南风微风", "wind_level", 3),
    ("已燃烧", "半小时", "burning_min", 30), ("已燃烧", "两个半钟头", "burning_min", 150),
    ("已燃烧", "一小时二十分钟", "burning_min", 80), ("已燃烧", "四十五分钟", "burning_min", 45),
    ("已燃烧", "1个小时", "burning_min", 60), ("已燃烧", "两三小时", "burning_min", "两三小时"),
    ("Burning", "an hour and a half", "burning_min", 90), ("Burning", "half an hour", "burning_min", 30),
    ("Burning", "two hours and ten minutes", "burning_min", 130), ("Burning", "forty-five minutes", "burning_min", 45),
    ("Position", "33-30-00S 070-36-00W", "longitude", -70.6), ("Position", "N52-02.4 E123-36.0", "latitude", 52.04),
    ("Position", "52-02-24N/123-36-00E", "longitude", 123.6), ("Latitude", "52-02.4N", "latitude", 52.04),
]
# fmt: on


def hour_of(*cells):
    return ForecastHour(**dict(zip(FORECAST, cells, strict=True)))


def hours(*clocks, day="2026-07-01 "):
    return HEAD + "".join(f"{day}{c},{20 + n},30,{1 + n}\n" for n, c in enumerate(clocks))


@pytest.mark.parametrize("name", STATIONS)
def test_a_station_gives_the_air_and_the_mean_wind(name):
    content, wanted, *request = STATIONS[name]
    scenario = read(content, ONE, now=NOW, **(request[0] if request else {}))
    (fire,) = scenario.fires
    assert (fire.temperature_c, fire.humidity_percent, fire.wind_speed_ms) == pytest.approx(wanted)
    assert (fire.name, fire.wind_level, scenario.forecast) == ("Ridge", None, ())


@pytest.mark.parametrize(("heading", "text", "key", "wanted"), CELLS)
def test_a_cell_in_words(heading, text, key, wanted):
    (fire,) = read(f"Name\t{heading}\nA\t{text}").fires
    assert getattr(fire, key) == pytest.approx(wanted)


def test_the_present_parts_the_reading_from_the_forecast():
    start = Scenario(fires=(RIDGE, replace(RIDGE, name="Done", out=True)))
    table = hours("13:00", "14:00", "16:00", "15:00")
    scenario = read(table, start, now=NOW)
    assert scenario.fires[0].temperature_c == 21
    assert scenario.fires[0].weather_at == "2026-07-01T14:00+02:00"
    assert scenario.fires[1] == start.fires[1]
    assert [hour.time[-5:] for hour in scenario.forecast] == ["16:00", "15:00"]
    assert "Line 3, of 2026-07-01 14:00" in notes(table, start, now=NOW)
    leaving = replace(start, departure="2026-07-01T13:30+02:00")
    assert read(table, leaving, now=NOW).fires[0].temperature_c == 20


def test_an_hourly_forecast_for_a_grid_square():
    periods = [
        {
            "number": n + 1,
            "name": "",
            "startTime": f"2026-07-01T{15 + n}:00:00+02:00",
            "endTime": f"2026-07-01T{16 + n}:00:00+02:00",
            "temperature": 86,
            "temperatureUnit": "F",
            "dewpoint": {"unitCode": "wmoUnit:degC", "value": 4},
            "relativeHumidity": {"unitCode": "wmoUnit:percent", "value": 20},
            "windSpeed": "10 mph",
            "windDirection": "SW",
        }
        for n in range(3)
    ]
    area = {"type": "Polygon", "coordinates": [[[1, 47], [2, 47], [2, 48], [1, 47]]]}
    document = {"type": "Feature", "geometry": area, "properties": {"periods": periods}}
    scenario = read(json.dumps(document), ONE, now=NOW)
    assert scenario.fires == ONE.fires
    assert [hour.time[11:16] for hour in scenario.forecast] == ["15:00", "16:00", "17:00"]
    hour = scenario.forecast[0]
    cells = hour.temperature_c, hour.humidity_percent, hour.wind_speed_ms
    assert cells == pytest.approx((30, 20, 10 * MPH))


def test_blank_rows_for_the_hours_to_come_leave_the_forecast_alone():
    start = replace(ONE, forecast=(hour_of("15:00", 30.0, 20.0, 5.0),))
    table = hours("13:00", "14:00") + "2026-07-01 15:00,,,\n2026-07-01 16:00,,,\n"
    assert read(table, start, now=NOW).forecast == start.forecast
    assert "no reading" in notes(table, start, now=NOW)


def test_a_station_too_hot_for_celsius_is_asked_for_all_its_units_at_once():
    report = attempt("Time,Temp Out,Wind Speed\n14:00,86,10", ONE, now=NOW).report
    assert [question.heading for question in report.questions] == ["Temp Out", "Wind Speed"]
    assert "no possible reading" not in " ".join(report.notes)


def test_a_stated_zone_counts():
    table = "latitude,utc_offset_seconds\n50,0\n\n" + hours("12:00", "13:00", "14:00")
    scenario = read(table, ONE, now=NOW)
    assert scenario.fires[0].weather_at == "2026-07-01T14:00+02:00"
    assert scenario.forecast[0].time == "2026-07-01T13:00+00:00"
    assert read(table.replace("utc_", "").replace("Time", "Time (UTC)"), ONE, now=NOW) == scenario


def test_rows_that_are_all_ahead():
    soon = read(hours("15:00", "16:00"), ONE, now=NOW)
    assert (soon.fires, len(soon.forecast)) == (ONE.fires, 2)
    far = attempt(hours("15:00", "16:00", day="2027-07-01 "), ONE, now=NOW)
    assert (far.scenario.fires[0].temperature_c, far.scenario.fires[0].weather_at) == (21, "")
    assert "Check the clocks" in " ".join(far.report.notes)


def test_a_fast_clock_makes_no_forecast():
    assert not read(hours("14:15", "14:25"), ONE, now=NOW).forecast
    assert "only minutes ahead" in notes(hours("14:15", "14:25"), ONE, now=NOW)


def test_the_order_of_day_and_month_is_asked_only_where_it_matters():
    table, winter = hours("13:00", "14:00", day="1/7/26 "), NOW.replace(month=12)
    assert read(table, ONE, now=winter).fires[0].weather_at == ""
    assert read(table, ONE, now=NOW).fires[0].weather_at.startswith("2026-07-01")
    asked = attempt(table, ONE, now=winter, expects="forecast").report.questions
    assert [question.topic for question in asked] == ["dates"]
    answered = read(table, ONE, now=winter, expects="forecast", answers={"dates": "month"})
    assert answered.forecast[0].time == "2026-01-07T13:00"


@pytest.mark.parametrize(
    ("table", "topic"),
    [
        ("Time,Temp (°C),Wind speed\n14:00,30,18", "unit"),
        ("Time,Temp (°C),Temperature (°C)\n14:00,30,21", "column"),
        ("Station,Time,Temp (°C)\nA,14:00,30\nB,14:00,21", "source"),
    ],
)
def test_a_doubt_is_asked(table, topic):
    assert [q.topic for q in attempt(table, ONE, now=NOW).report.questions] == [topic]


@pytest.mark.parametrize(
    "heading",
    [
        "In Temp",
        "Temp In (°C)",
        "Temperature (indoor)",
        "Fuel temp",
        "Temp max",
        "室内温度",
        "Gust",
    ],
)
def test_other_readings_are_never_taken(heading):
    table = f"Time,{heading},RH\n14:00,40,20"
    assert read(table, ONE, now=NOW).fires[0] == replace(
        RIDGE, humidity_percent=20, weather_at="2026-07-01T14:00+02:00"
    )
    assert "keep what they had" in notes(table, ONE, now=NOW)
    fires = attempt(f"Name,{heading},RH\nA,40,20")
    assert fires.report.questions or fires.scenario.fires[0].temperature_c is None


@pytest.mark.parametrize(
    "table",
    [
        "Name,Time,Temp (°C)\nA,13:00,20\nB,14:00,21",
        "Time,Distance km,Temp (°C)\n13:00,4,20\n14:00,5,21",
        "Time,Lat,Lon,Temp (°C)\n13:00,50,10,20\n14:00,51,10,21",
        "Temp (°C),Wind (m/s)\n20,1\n21,2",
    ],
)
def test_fires_with_their_weather_stay_fires(table):
    assert [fire.temperature_c for fire in read(table, ONE, now=NOW).fires] == [20, 21]


def test_a_forecast_keeps_its_faults_for_the_checks():
    table = HEAD + "9:00,20,30,1\n11:00,warm,30,2\n10:00,22,,3\nnoon,23,30,4"
    scenario = read(table, ONE, now=NOW, expects="forecast")
    assert scenario.fires == ONE.fires
    assert [hour.time for hour in scenario.forecast] == ["09:00", "11:00", "10:00", "noon"]
    assert scenario.forecast[1].temperature_c == "warm"
    backwards = read(hours("11:00", "10:00"), ONE, expects="forecast").forecast
    assert [hour.time for hour in backwards] == ["2026-07-01T10:00", "2026-07-01T11:00"]
    with pytest.raises(InputError, match="column of times"):
        read("Temp (°C),Wind (m/s)\n20,1\n21,2", ONE, expects="forecast")


def test_a_forecast_in_levels_gets_speeds():
    (hour,) = read("时间,气温,风向风力\n14时,30℃,西北风3-4级", expects="forecast").forecast
    assert hour == hour_of("14:00", 30, None, Fire(wind_level=4).wind_ms)


def test_a_long_forecast_is_cut_around_the_departure():
    times = (datetime(2026, 5, 1) + timedelta(hours=n) for n in range(MAX_FORECAST + 1))
    table = hours(*times, day="")
    result = attempt(table, ONE, now=NOW, expects="forecast")
    assert result.scenario.forecast[0].time.startswith("2026-06-30")
    assert "nearest the departure" in " ".join(result.report.notes)


def test_the_workbook_brings_back_the_forecast_and_the_work():
    scenario = Scenario(
        fires=(Fire(name="Ridge", distance_km=4.0, refill_min=20.0),),
        fuels=(Fuel(name="peat", factor=0.2, work_factor=0.5),),
        forecast=(
            hour_of("2026-07-01T09:00+02:00", 20.0, None, 3.0),
            hour_of("2026-07-01T10:00", "warm", 30.0, 4.0),
            hour_of("11:00", 24.0, 25.0, None),
        ),
        tank_min=12.0,
        highest_c=31.0,
        lowest_humidity_percent=20.0,
        afternoon_wind_ms=6.0,
        forecast_date="2026-07-01",
    )
    assert read(inputs_xlsx(scenario), now=NOW) == scenario
