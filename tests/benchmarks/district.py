"""The district's accuracy and speed.

With ``CASES.csv LAT,LON HEIGHTS ROADS...`` it compares each file of roads with the cases'
``drive_min``, and the heights with their ``slope_deg``. With nothing, it times invented grids, on a
display.
"""

import csv
import random
import statistics
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from core import Fire, Scenario
from core.checks.assessment import assess
from core.dispatch.refreshing import refresh_routes
from core.district.closures import closure_at
from core.district.routed import compute_routes, conditions_of
from core.district.tracing import decoded, point_along
from core.formats.district.district_file import open_district
from core.formats.district.preparing import prepare
from tests.benchmarks.common import process, table, timed
from tests.maps import at, grid_of_roads, osm, scenario_at, with_fire_at


def accuracy(cases, station, heights, *roads):
    rows = list(csv.DictReader(Path(cases).read_text().splitlines()))
    north, east = map(float, station.split(","))
    fires = tuple(
        Fire(latitude=float(r["latitude"]), longitude=float(r["longitude"])) for r in rows
    )
    scenario = Scenario(fires=fires, station_latitude=north, station_longitude=east)
    for path in map(Path, roads):
        district = open_district(prepare([path, Path(heights)], [(north, east)]))
        routing, pairs = refresh_routes(scenario, district).routing, list(enumerate(rows, 1))
        times = (abs(routing.minutes[0][n] / float(row["drive_min"]) - 1) for n, row in pairs)
        slopes = (abs(routing.sites[n].slope.here - float(row["slope_deg"])) for n, row in pairs)
        yield path.name, f"{max(times):.2%}", max(slopes)


def panning(district):
    """The slowest frame of a drag, and drawing the whole district anew."""
    from PySide6.QtTest import QTest

    from ui.controls.qt import ensure_application
    from ui.maps.ground import Ground
    from ui.maps.map_view import MapWidget

    app, widget = ensure_application(display=True), MapWidget()
    widget.resize(1300, 560)
    widget.show()
    QTest.qWaitForWindowExposed(widget)
    widget.fit(district.network.bounds)
    widget.show_ground(Ground(district))
    whole, frames = timed(widget.repaint)[1], []
    for _frame in range(100):
        widget.look(widget.view.moved(3, 2))
        frames.append(timed(widget.repaint)[1] + timed(app.sync)[1])
    return 1 / statistics.median(frames), 1 / max(frames), whole


def use(folder, side):
    rng, folder = random.Random(1), Path(folder)
    spots = [(rng.uniform(0, 0.3 * side), rng.uniform(0, 0.3 * side)) for _ in range(20)]
    district, opening = timed(lambda: open_district((folder / "district").read_bytes()))
    scenario = refresh_routes(scenario_at(*spots[1:]), district)
    new = timed(lambda: assess(refresh_routes(with_fire_at(scenario, at(*spots[0])), district)))[1]
    route = decoded(scenario.trace(0, 1).line)
    closure = closure_at(district, point_along(route, 0.5), 100)
    closing = timed(refresh_routes, replace(scenario, closed=(closure,)), district)[1]
    print(opening, new, closing, *panning(district))


def beside_scipy(folder, side):
    """Route 20 places to each other, from nothing, and have SciPy search from the same 20."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import dijkstra

    data, rng, runs = (Path(folder) / "district").read_bytes(), random.Random(2), []
    for _run in range(3):
        scenario = scenario_at(
            *((rng.uniform(0, 0.3 * side), rng.uniform(0, 0.3 * side)) for _ in range(19))
        )
        district = open_district(data)
        routed, ours = timed(compute_routes, scenario, district)
        router, network = district.router(conditions_of(scenario)), district.network

        def theirs(router=router, network=network, routed=routed):
            minutes = np.tile(network.metres * router.pace, 2)
            graph = csr_matrix((minutes, (network.ends.T.ravel(), network.ends.T[::-1].ravel())))
            edges = [router.roads.anchor(site.position).edge for site in routed.routing.sites]
            dijkstra(graph, indices=network.ends[edges, 0], return_predecessors=True)

        scipy = timed(theirs)[1]
        runs.append((ours / scipy, ours, scipy))
    ratio, ours, scipy = sorted(runs)[1]
    print(ours, scipy, ratio)


def speed(side):
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "roads.osm").write_text(osm(grid_of_roads(side)))
        command = sys.executable, "-m", "tests.benchmarks.district"
        preparing = process(*command, "--prepare", name)
        _seconds, megabytes = process(*command, "--use", name, str(side), output=f"{name}/out")
        figures = map(float, (Path(name) / "out").read_text().split())
        process(*command, "--scipy", name, str(side), output=f"{name}/scipy")
        compared = map(float, (Path(name) / "scipy").read_text().split())
        return f"{2 * side * (side - 1):,}", *preparing, *figures, megabytes, *compared


if __name__ == "__main__":
    if sys.argv[1:2] == ["--prepare"]:
        Path(sys.argv[2], "district").write_bytes(prepare([Path(sys.argv[2], "roads.osm")]))
    elif sys.argv[1:2] == ["--use"]:
        use(sys.argv[2], int(sys.argv[3]))
    elif sys.argv[1:2] == ["--scipy"]:
        beside_scipy(sys.argv[2], int(sys.argv[3]))
    elif sys.argv[1:]:
        table(["Roads", "Worst drive time", "Worst slope, °"], list(accuracy(*sys.argv[1:])))
    else:
        headings = "Segments|Prepare, s|MB|Open, s|New fire, s|Closure, s"
        headings += (
            "|Frames a second|At the slowest|Drawn anew, s|MB in use|20 places, s|SciPy, s|Ratio"
        )
        table(headings.split("|"), [speed(225), speed(708)])
