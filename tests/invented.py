"""Makes the invented district and its scenario: ``python -m tests.invented``."""

import io
import json
import math
import random
import tempfile
import zipfile
from itertools import pairwise
from pathlib import Path

import numpy as np

import resources
from core import Fire, Scenario
from core.dispatch.refreshing import refresh_routes
from core.formats.district.district_file import open_district
from core.formats.district.preparing import prepare
from core.formats.district.survey import About
from core.formats.scenario_file import dumps
from core.inputs.edits import with_engine_count
from tests.maps import geotiff, osm

NORTH, WEST, STEP = 45.3, -30.0, 0.0015
"""In the middle of the Atlantic, where there is nothing to mistake it for."""
VILLAGES = {
    "Alder": (12, 14), "Birchford": (24, 17), "Cedar End": (36, 21), "Larch": (8, 26),
    "Pine Mill": (27, 28), "Rowan": (31, 6), "Spruce Gap": (15, 4), "Willow": (2, 10),
}  # fmt: skip
ROADS = (
    ("primary", "Valley Road", ("Willow", "Alder", "Birchford", "Cedar End")),
    ("secondary", "North Road", ("Alder", "Larch", "Pine Mill", "Cedar End")),
    ("tertiary", "South Road", ("Alder", "Spruce Gap", "Rowan", "Cedar End")),
    ("unclassified", "Mill Lane", ("Birchford", "Pine Mill")),
)


def position(x, y):
    """From kilometres east and north of the south-west corner."""
    return round(45 + y / 111.1, 6), round(WEST + x / 78.6, 6)


def winding(rng, start, end, depth):
    if not depth:
        return [start, end]
    (x0, y0), (x1, y1), bend = start, end, rng.uniform(-0.17, 0.17)
    middle = (x0 + x1) / 2 - bend * (y1 - y0), (y0 + y1) / 2 + bend * (x1 - x0)
    return winding(rng, start, middle, depth - 1)[:-1] + winding(rng, middle, end, depth - 1)


def ways():
    rng, result = random.Random(4), []
    for kind, name, stops in ROADS:
        for start, end in pairwise(stops):
            result.append(
                ({"highway": kind, "name": name}, winding(rng, VILLAGES[start], VILLAGES[end], 5))
            )
    for _track in range(45):
        goal, known = (
            (rng.uniform(1, 39), rng.uniform(1, 32)),
            [p for _tags, way in result for p in way],
        )
        if math.dist(start := min(known, key=lambda point: math.dist(point, goal)), goal) > 1:
            gate = {"access": "private"} if rng.random() < 0.1 else {}
            result.append(({"highway": "track", **gate}, winding(rng, start, goal, 4)))
    return [(tags, [position(*point) for point in way]) for tags, way in result]


def heights():
    rng = np.random.default_rng(1)
    y, x = np.mgrid[33.3:0:200j, 0:40:340j]
    waves = rng.uniform((0.1, 0, 0), (1.3, math.tau, math.tau), (30, 3))
    ground = sum(32 / k**0.7 * np.sin(k * (x * np.cos(a) + y * np.sin(a)) + p) for k, a, p in waves)
    return (1200 + ground).astype(np.int16)


def main():
    ground, station = heights(), position(*VILLAGES["Alder"])
    down, across = np.gradient(ground.astype(float))
    shade = np.clip(215 + 1.6 * (down + across), 0, 255).astype(np.uint8)
    with tempfile.TemporaryDirectory() as name:
        folder, places = Path(name), {name: position(*spot) for name, spot in VILLAGES.items()}
        (folder / "invented roads.osm").write_text(osm(ways(), places))
        geotiff(folder / "invented heights.tif", ground, WEST, NORTH, STEP)
        geotiff(folder / "invented shading.tif", shade, WEST, NORTH, STEP)
        data = prepare(sorted(folder.iterdir()), [station])
    data = with_credit(data, "Invented district: no real place")
    (resources.FOLDER / "invented.firedistrict").write_bytes(data)
    weather = {"temperature_c": 27.0, "wind_level": 2.0}
    fires = tuple(
        Fire(
            name=name,
            fuel=fuel,
            latitude=position(*spot)[0],
            longitude=position(*spot)[1],
            **weather,
        )
        for name, fuel, spot in (
            ("Owl Ridge", "meadow", (31, 24.4)),
            ("Fox Hollow", "secondary forest", (22.7, 7.6)),
            ("Hare Moor", "meadow", (4.6, 20.6)),
        )
    )
    scenario = Scenario(
        fires=fires,
        station_name="Alder",
        station_latitude=station[0],
        station_longitude=station[1],
        incident_name="Invented district",
        district="invented.firedistrict",
        slips=True,
    )
    scenario = refresh_routes(with_engine_count(scenario, 20), open_district(data))
    resources.EXAMPLES["example-map"].write_bytes(dumps(scenario))


def with_credit(data, credit):
    """Its roads pass through OpenStreetMap's format, but are not from there.

    They are also the roads of release 2.0, whose identity keeps users' saved routes up to date.
    """
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output, "w") as new:
        for entry in old.infolist():
            content = old.read(entry)
            if entry.filename == "district.json":
                contents = json.loads(content) | {"credit": credit, "identity": "64ffed595f0b"}
                contents["surveys"][0][About._fields.index("from_osm")] = False
                content = json.dumps(contents)
            new.writestr(entry, content)
    return output.getvalue()


if __name__ == "__main__":
    main()
