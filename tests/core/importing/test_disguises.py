"""A known table in any mix of disguises gives its own values, a question or a refusal."""

import csv
import io
import json
import math
import random
from collections import Counter

import pyproj
import pytest

from core import InputError
from tests.core.importing.reading import assert_gives, attempt, ods, old_excel, styled

KEYS = "name", "distance_km", "temperature_c", "wind_speed_ms", "slope_deg", "latitude", "longitude"
TRUTH = [
    dict(zip(KEYS, row, strict=True))
    for row in (
        ("Total Creek", 42.5, 25, 4.5, 10, -33.5, -70.6),
        ("北坡", 56, 20, 2, -4, -33.25, -70.51),
        ("Alder 2", 7.25, -3, 9, 22, -33.04, -70.75),
    )
]
MEASURES = {
    "distance_km": (
        ["Distance", "Road distance", "距离"],
        {"km": 1, "mi": 1 / 1.609344, "m": 1000},
    ),
    "temperature_c": (["Temperature", "Air temp", "气温"], {"°C": 1, "°F": lambda c: 1.8 * c + 32}),
    "wind_speed_ms": (["Wind speed", "Wind", "风速"], {"m/s": 1, "km/h": 3.6, "mph": 1 / 0.44704}),
    "slope_deg": (["Slope", "坡度"], {"°": 1, "%": lambda d: 100 * math.tan(math.radians(d))}),
}
UTM = pyproj.Transformer.from_crs(4326, 32719, always_xy=True)


def column(heading, cells, below="", number_format=None):
    return {"heading": heading, "below": below, "cells": list(cells), "format": number_format}


def measure(rng, key, remarks, formats):
    names, units = MEASURES[key]
    name, unit = rng.choice(names), rng.choice(list(units))
    convert = units[unit] if callable(units[unit]) else lambda value: value * units[unit]
    values = [round(convert(fire[key]), 7) for fire in TRUTH]
    way = rng.choice(["heading", "plain", "row", "column", "cell", "remark", *["format"] * formats])
    if way == "column":
        return [column(name, values), column(rng.choice([f"{name} unit", "单位"]), [unit] * 3)]
    if way == "remark":
        remarks.append(rng.choice([f"Note: {name} in {unit}", f"注：{name}单位为{unit}"]))
    return [
        column(
            {"heading": f"{name} ({unit})", "plain": f"{name} {unit}"}.get(way, name),
            [f"{value} {unit}" for value in values] if way == "cell" else values,
            unit * (way == "row"),
            f'0.0" {unit}"' if way == "format" else None,
        )
    ]


def position(rng):
    pairs = [(fire["latitude"], fire["longitude"]) for fire in TRUTH]
    north, east = zip(*pairs, strict=True)

    def parts(values):
        seconds = [round(abs(value) * 3600) for value in values]
        return (
            [s // 3600 for s in seconds],
            [s // 60 % 60 for s in seconds],
            [s % 60 for s in seconds],
        )

    def split(name, values, side):
        pieces = zip(("deg", "min", "sec"), parts(values), strict=True)
        return [*(column(name, cells, part) for part, cells in pieces), column("", side * 3)]

    metres = [[round(value, 2) for value in axis] for axis in UTM.transform(east, north)]
    return rng.choice(
        [
            [column("Latitude", north), column("Longitude", east)],
            [column("X", east), column("Y", north)],
            [column("Lat (S)", map(abs, north)), column("西经", map(abs, east))],
            [
                column("Lat", map(abs, north)),
                column("N/S", "SSS"),
                column("Lon", map(abs, east)),
                column("E/W", "WWW"),
            ],
            [*split("Latitude", north, "S"), *split("Longitude", east, "W")],
            [column("Coordinates", (f"{n}, {e}" for n, e in pairs))],
            [column("WKT", (f"POINT ({e} {n})" for n, e in pairs))],
            [
                column("Zone", ["19H"] * 3),
                column("Easting", metres[0]),
                column("Northing", metres[1]),
            ],
        ]
    )


def disguised(seed):
    rng, remarks = random.Random(seed), []
    form = rng.choice(["csv", "csv", "xlsx", "xls", "ods", "html", "json"])
    groups = [measure(rng, key, remarks, form in ("xlsx", "xls")) for key in MEASURES]
    groups += [position(rng), [column("Owner", ["State", "Private", "State"])]]
    rng.shuffle(groups)
    columns = [column(rng.choice(["Name", "Fire", "火场名称"]), (fire["name"] for fire in TRUTH))]
    columns += [part for group in groups for part in group]
    records = [list(row) for row in zip(*(part["cells"] for part in columns), strict=True)]
    headings = [part["heading"] for part in columns]
    below = [part["below"] for part in columns]
    joined = [f"{a} {b}".strip() for a, b in zip(headings, below, strict=True)]
    if form == "json":
        keys = [f"{text}{' ' * n}" for n, text in enumerate(joined)]
        rows = [dict(zip(keys, record, strict=True)) for record in records]
        return json.dumps({**{f"r{n}": text for n, text in enumerate(remarks)}, "fires": rows})
    if not remarks and not any(part["format"] for part in columns) and rng.random() < 0.4:
        rows, styles = [list(row) for row in zip(joined, *records, strict=True)], {}
    else:
        cut = rng.randint(0, len(remarks))
        rows = [[text] for text in ["Morning report"][: rng.randint(0, 1)] + remarks[:cut]]
        rows += [headings, below] if any(below) else [headings]
        styles = {"formats": {}, "hidden": [], "struck": []}
        for record in records:
            extra = rng.choice(["", "", "section", "total", "header", "hidden", "struck"])
            if extra in ("section", "total"):
                rows.append(["North district"] if extra == "section" else ["小计", 12])
            elif extra == "header":
                rows.append(headings)
            elif extra and form in ("xlsx", "xls"):
                rows.append(["Old", *record[1:]])
                styles[extra].append(len(rows) if extra == "hidden" else f"A{len(rows)}")
            rows.append(record)
            for index, part in enumerate(columns):
                if part["format"]:
                    styles["formats"][f"{chr(65 + index)}{len(rows)}"] = part["format"]
        rows += [[text] for text in remarks[cut:] + ["填表人：某某"][: rng.randint(0, 1)]]
    return written(rng, form, rows, styles)


def written(rng, form, rows, styles):
    if form in ("xlsx", "xls"):
        return (styled if form == "xlsx" else old_excel)(rows, **styles)
    if form == "ods":
        return ods(*rows)
    if form == "html":
        return "<table>" + "".join("<tr>" + "".join(f"<td>{c}" for c in row) for row in rows)
    delimiter, buffer = rng.choice(",;\t"), io.StringIO()
    comma = delimiter == ";" and rng.random() < 0.5
    rows = [
        [str(c).replace(".", ",") if comma and isinstance(c, float) else c for c in r] for r in rows
    ]
    csv.writer(buffer, delimiter=delimiter).writerows(rows)
    return buffer.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "gb18030"]))


def outcome(seed):
    try:
        result = attempt(disguised(seed))
    except InputError:
        return "refused"
    if result.report.questions:
        return "asked"
    assert_gives(result.scenario, {"fires": TRUTH})
    return "read"


@pytest.mark.parametrize("batch", range(4))
def test_no_disguise_gives_other_values_and_most_are_read(batch):
    outcomes = Counter(outcome(seed) for seed in range(100 * batch, 100 * batch + 100))
    assert outcomes["read"] >= 90, outcomes
