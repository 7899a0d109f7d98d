"""Planning under a forecast.

With ``TABLE LAT,LON UTC_OFFSET [WIND_FACTOR]`` it replays the mornings of an hourly table, which
has the columns of a forecast and perhaps ``rain_mm``. With nothing, it times the solvers.
"""

import csv
import math
import random
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from core import ForecastHour, Fuel, Plan, Settings, solve
from core.checks.assessment import assess
from core.inputs.random_scenario import random_scenario
from tests.benchmarks.common import table, timed
from tests.builders import huzhong, reference_case
from tests.weather import NINE, huzhong_day

DAYS, LONG_H = 40, 2.0
KEYS = "temperature_c", "humidity_percent", "wind_speed_ms"
THREE = {"highest_c": 30.0, "lowest_humidity_percent": 25.0, "afternoon_wind_ms": 4.0}


def dry_days(path, wind_factor):
    """Give each day's rows from 09:00 for three days, if all are there and the first is dry."""
    rows = []
    for row in csv.DictReader(Path(path).read_text().splitlines()):
        if all(row[key] for key in KEYS):
            cells = {key: float(row[key]) for key in KEYS}
            cells["wind_speed_ms"] *= wind_factor
            rows.append((ForecastHour(time=row["time"], **cells), float(row.get("rain_mm") or 0)))
    for first, (hour, _rain) in enumerate(rows):
        ahead = rows[first : first + 72]
        is_whole = len(ahead) == 72 and ahead[-1][0].time[11:16] == "08:00"
        if hour.time[11:16] == "09:00" and is_whole and not any(rain for _row, rain in ahead[:24]):
            yield tuple(row for row, _rain in ahead)


def as_heard(hours, rng):
    """Give the day's three numbers, with errors of 2 °C, 7 points and 30%."""
    day = hours[:15]
    warmest = max(row.temperature_c for row in day) + rng.gauss(0, 2)
    return {
        "highest_c": max(warmest, day[0].temperature_c),
        "lowest_humidity_percent": np.clip(
            min(row.humidity_percent for row in day) + rng.gauss(0, 7), 3, 100
        ),
        "afternoon_wind_ms": np.mean([row.wind_speed_ms for row in day[3:9]])
        * math.exp(rng.gauss(0, 0.3)),
    }


def mornings(path, position, offset, wind_factor=1.0):
    """Plan Huzhong's fires with the fewest engines at a margin of 25%, and let the weather come."""
    days, rng, results = (
        list(dry_days(path, float(wind_factor))),
        random.Random(1),
        defaultdict(list),
    )
    north, east = map(float, position.split(","))
    for hours in rng.sample(days, min(DAYS, len(days))):
        reading = {key: getattr(hours[0], key) for key in KEYS}
        morning = huzhong(
            engines=1, margin_percent=25.0, station_latitude=north, station_longitude=east
        )
        fires = tuple(replace(fire, **reading, wind_level=None) for fire in morning.fires)
        morning = replace(morning, fires=fires, departure=hours[0].time + offset)
        truth = assess(replace(morning, forecast=hours)).require_problem()
        for name, scenario in (
            ("The reading", morning),
            ("Three numbers", replace(morning, **as_heard(hours, rng))),
        ):
            plan = Plan(truth, assess(scenario).require_problem().lower)
            spells = (plan.spells_over(fire) for fire in range(truth.fires))
            outrun = [sum(end - start for start, end in own) >= LONG_H for own in spells]
            results[name].append((np.mean(outrun), plan.engines))
    engines = np.sum(results["The reading"], axis=0)[1]
    for name, own in results.items():
        yield (
            name,
            len(own),
            f"{np.mean(own, axis=0)[0]:.0%}",
            float(np.sum(own, axis=0)[1] / engines),
        )


def speed():
    many = replace(random_scenario(200, 1_600, 5), departure=NINE)
    weather = {"temperature_c": 22.0, "humidity_percent": 40.0, "wind_speed_ms": 2.0}
    in_pine = tuple(
        replace(fire, **weather, fuel="pine", slope_deg=n / 10) for n, fire in enumerate(many.fires)
    )
    cases = {
        "Direct, 200 fires, 1,600 engines": many,
        "The same in an FBP fuel": replace(
            many, fires=in_pine, fuels=(Fuel(name="pine", model="D-1"),)
        ),
        "Regrouping, Huzhong": replace(huzhong_day(40, regroup=True), forecast=()),
        "Regrouping, 19 fires": replace(reference_case("19 fires", regroup=True), departure=NINE),
    }
    for name, scenario in cases.items():
        plain, forecast = (
            timed(solve, own, Settings())[1] for own in (scenario, replace(scenario, **THREE))
        )
        yield name, plain, forecast, forecast / plain


if __name__ == "__main__":
    if sys.argv[1:]:
        table(
            ["Planned on", "Days", "Fires outrun for 2 h", "Engines"], list(mornings(*sys.argv[1:]))
        )
    else:
        table(["Case", "No forecast, s", "Three numbers, s", "Ratio"], list(speed()))
