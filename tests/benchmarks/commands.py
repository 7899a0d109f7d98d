"""Whole processes: start-up, large fronts, relays, exports and refusals."""

import compileall
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import median

from core import Settings, save_scenario, solve
from core.checks.assessment import assess
from core.inputs.random_scenario import random_scenario
from core.solvers.exact.direct import Exact
from core.solvers.protocol import finish
from tests.benchmarks.common import PROGRAM, ROOT, process, table, timed
from tests.builders import fifty_fires, fleet
from tests.core.importing.reading import ods, old_excel, shapefile_parts, workbook, zipped


def oversized():
    sheet = "xl/worksheets/sheet1.xml"
    rows = '<row><c t="n"><v>1</v></c><c t="n"><v>2</v></c></row>' * 900_000
    yield "51 MB.csv", b"a,1\n" * 12_750_000
    yield "many rows.csv", b"name,distance_km\n" + b"a,1\n" * 12_000_000
    yield "99,000 fires.csv", b"name,distance_km,spread_m_min\n" + b"a,1,2\n" * 99_000
    yield "one line.csv", b"," * 49_000_000
    yield "1,001-fire matrix.csv", (b",".join([b"12.5"] * 1002) + b"\n") * 1002
    yield "zip bomb.kmz", zipped({"doc.kml": bytes(1_000_000_000)})
    yield (
        "many rows.xlsx",
        zipped({"[Content_Types].xml": "", sheet: f"<sheetData>{rows}</sheetData>"}),
    )
    yield (
        "10,000 fires.xlsx",
        workbook(S=[["name", "distance_km", "spread_m_min"], *[["a", 1, 2]] * 10_000]),
    )
    yield "deep.geojson", b'{"a":' * 900_000
    yield "deep.kml", b"<kml>" + b"<Folder>" * 2_900_000
    yield "many waypoints.gpx", b"<gpx>" + b'<wpt lat="1" lon="1"/>' * 2_000_000
    point = b'{"geometry":{"type":"Point","coordinates":[1,2]}}'
    yield (
        "many points.geojson",
        b'{"type":"FeatureCollection","features":[' + b",".join([point] * 300_000) + b"]}",
    )
    yield "many records.json", b"[" + b",".join([b'{"name":"a","lat":1,"lon":2}'] * 900_000) + b"]"
    yield "99,000 records.json", b"[" + b",".join([b'{"name":"a","lat":1,"lon":2}'] * 99_000) + b"]"
    fires = [["name", "distance_km", "spread_m_min"], *[["a", 1, 2]] * 10_000]
    yield "10,000 fires.ods", ods(*fires)
    yield "many rows.ods", ods(*fires * 12)
    yield "10,000 fires.xls", old_excel(fires)
    yield "many rows.xls", old_excel(fires * 6)
    yield (
        "10,000 fires.html",
        b"<table><tr><td>name<td>km" + b"<tr><td>a</td><td>1</td></tr>" * 10_000,
    )
    yield "many rows.html", b"<table>" + b"<tr><td>a</td><td>1</td></tr>" * 1_500_000
    yield "99,000 points.zip", zipped(shapefile_parts([("a", 1, 2)] * 99_000))


def main(folder):
    for package in ("core", "ui"):  # whatever the environment says of writing bytecode
        compileall.compile_dir(ROOT / package, quiet=1)
    pairs = [
        (process(sys.executable, "-c", "import numpy")[0], process(*PROGRAM, "solve", "example")[0])
        for _ in range(21)
    ]
    numpy, example = map(median, zip(*pairs, strict=True))
    print(
        f"solve example {example:.3f} s, import numpy {numpy:.3f} s, ratio {example / numpy:.2f}\n"
    )

    rows = []
    for fires in (100, 1000):
        scenario = replace(random_scenario(fires, 10 * fires, 1), between_km=())
        problem = assess(scenario).problem
        solver = min(timed(finish, Exact(problem))[1] for _ in range(9))
        whole = min(timed(solve, scenario, Settings(method="exact"))[1] for _ in range(5))
        save_scenario(scenario, path := folder / "large.json")
        script = (
            f"from core import *; solve(load_scenario({str(path)!r}), Settings(method='exact'))"
        )
        rows.append([fires, 10 * fires, solver, whole, *process(sys.executable, "-c", script)])
    table(["Fires", "Engines", "Solver, s", "With validation, s", "Process, s", "MB"], rows)

    save_scenario(fifty_fires(slips=True), fifty := folder / "fifty.json")
    save_scenario(
        replace(random_scenario(12, 0, 1), engines=fleet([4, 2.5, 1.5] * 20)),
        mixed := folder / "mixed.json",
    )
    commands = {
        "Huzhong's relay front": ["solve", "example", "--relay"],
        "Relay, 9 fires, 45 engines, exact": ["solve", "random:9:45:1", "--relay"],
        "Relay, 50 fires, 250 engines": ["solve", "random:50:250:1", "--relay"],
        "Mixed fleet, 12 fires, 3 rates, 60 engines, exact": ["solve", mixed],
        "50 fires as PDF, with slips": ["export", fifty, "--plan", "220", "-o", folder / "a.pdf"],
        "50 fires as XLSX": ["export", fifty, "--plan", "220", "-o", folder / "a.xlsx"],
    }
    table(
        ["Command", "s", "MB"],
        [[name, *process(*PROGRAM, *words)] for name, words in commands.items()],
    )

    gaps = []
    for fires in (7, 8, 9):
        for seed in range(5):
            scenario = replace(random_scenario(fires, 5 * fires, seed), relay=True)
            exact, found = solve(scenario), dict(solve(scenario, Settings(method="mhdp")).points)
            gaps += [
                min(h for n, h in found.items() if n <= k) / best - 1 for k, best in exact.points
            ]
    print(f"Relay search above exact: mean {sum(gaps) / len(gaps):.3%}, worst {max(gaps):.2%}\n")

    rows = []
    for name, data in oversized():
        (path := folder / name).write_bytes(data)
        rows.append([name, *process(*PROGRAM, "solve", path, "--engines", "9", status=2)])
    table(["Refused file", "s", "MB"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
