"""The real program under load. Needs a display, such as Xvfb. An argument picks one kind."""

import os
import sys
import tempfile
import time
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise
from pathlib import Path
from statistics import median

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

from core import save_scenario
from core.base.times import time_text, to_the_minute
from core.day.clock import Clock
from core.inputs.random_scenario import random_scenario
from tests.benchmarks.common import table, timed
from tests.builders import issue, planned
from ui.application import open_window
from ui.controls.qt import ensure_application
from ui.state import computer
from ui.state.advice import Verdict
from ui.window.main_window import MainWindow

RUNS = 3
DAYS = 5


def painted(action):
    def act():
        action()
        QApplication.processEvents()

    return timed(act)[1]


def spin(until):
    """Run the event loop, and return the gaps between the ticks of a millisecond timer."""
    ticks, loop = [time.perf_counter()], QEventLoop()
    timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: (ticks.append(time.perf_counter()), until() and loop.quit()))
    timer.start()
    loop.exec()
    timer.stop()
    return [later - earlier for earlier, later in pairwise(ticks)]


def pause(seconds):
    end = time.perf_counter() + seconds
    return spin(lambda: time.perf_counter() > end)


def measure(window, folder):
    scenario, planner, view = (
        random_scenario(500, 2500, 1),
        window.planner,
        window.tabs.distances.table.view,
    )
    save_scenario(scenario, path := folder / "large.json")
    pause(0.5)
    yield (
        "Open, and show the matrix",
        painted(lambda: (window.files.open(path), window.tabs.go_to(window.tabs.distances))),
    )
    view.selectAll()
    view.copy()
    window.document.reset(replace(scenario, between_km=()))
    window.tabs.go_to(window.tabs.distances)
    view.go_to(0, 0)
    yield "Paste the whole matrix", painted(view.paste)
    assert window.document.scenario == scenario
    bar = view.verticalScrollBar()
    yield (
        "Scroll a page (slowest)",
        max(painted(lambda v=v: bar.setValue(v)) for v in range(0, 500, 20)),
    )
    large, usual = random_scenario(100, 500, 1), random_scenario(10, 60, 1)
    now = time_text(to_the_minute(computer.now()))
    days = [issue(planned(replace(case, departure=now))).scenario for case in (usual, large)]
    for kind, case in (
        ("direct", scenario),
        ("relay", replace(scenario, relay=True)),
        ("regrouping 100 fires", replace(large, regroup=True)),
        ("planning 10 fires again", days[0]),
        ("planning 100 fires again", days[1]),
    ):
        if sys.argv[1:] and not kind.startswith(sys.argv[1]):
            continue
        window.document.reset(case)
        window.tabs.go_to(window.tabs.plan)
        pause(1.5)
        stalls, stops = [], []
        for _repeat in range(RUNS):
            if case.log:  # so that Run must first move the day on
                keeper = window.document.keeper
                keeper.clock = Clock.showing(keeper.now + timedelta(minutes=2), computer.now())
                pause(0.3)
            QTimer.singleShot(5, window.run)
            stalls.append(max(pause(0.1) + spin(lambda: not planner.running) + pause(0.3)))
            window.run()
            pause(0.3 if kind == "direct" else 3)
            start = time.perf_counter()
            planner.stop()
            spin(lambda: not planner.running)
            stops.append(time.perf_counter() - start)
            pause(0.3)
        for name, values in (("Longest stall", stalls), ("Stop", stops)):
            yield f"{name}, {kind}, median", median(values)
            yield f"{name}, {kind}, worst", max(values)


def advice(window):
    """Time the advice after a breakdown, 45 minutes into a day of 10 fires and 40 engines."""
    now, adviser, tab = to_the_minute(computer.now()), window.adviser, window.tabs.situation
    waits, stalls = [], []

    def is_advised():
        return not adviser.is_busy and tab.advice.advice.verdict is not Verdict.PLANNING

    for seed in range(1, 1 + DAYS):
        case = replace(random_scenario(10, 40, seed), departure=time_text(now), regroup=True)
        window.document.reset(issue(planned(case, generations=10)).scenario)
        window.document.keeper.clock = Clock.showing(now + timedelta(minutes=45), computer.now())
        window.document.ticked.emit()
        pause(1)
        spin(is_advised)
        window.tabs.selection.choose_engines([0])
        start = time.perf_counter()
        QTimer.singleShot(5, tab.reports.buttons["broken"].click)
        gaps = pause(0.2) + spin(is_advised)
        waits.append(time.perf_counter() - start)
        stalls.append(max(gaps + pause(0.3)))
    for name, values in (("From a report to its advice", waits), ("Longest stall", stalls)):
        yield f"{name}, 10 fires, median", median(values)
        yield f"{name}, 10 fires, worst", max(values)


def main(folder):
    def start():
        (window,) = [w for w in QApplication.topLevelWidgets() if isinstance(w, MainWindow)]
        try:
            figures = [] if sys.argv[1:] == ["advice"] else list(measure(window, folder))
            figures += advice(window) if sys.argv[1:] in ([], ["advice"]) else []
            table(["Step", "ms"], [[name, round(1000 * s)] for name, s in figures])
        finally:
            window.document.undo_stack.setClean()
            window.close()

    os.environ["FIREDISPATCH_HOME"] = str(folder)
    ensure_application(display=True)
    QTimer.singleShot(1500, start)
    open_window("example", "en", "metric")
    print(
        *(
            line
            for line in (folder / "firedispatch.log").read_text().splitlines()
            if "INFO" not in line
        ),
        sep="\n",
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
