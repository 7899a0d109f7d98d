"""Shared by the benchmarks. Run each from the project's root: python -m tests.benchmarks.NAME"""

import os
import subprocess
import sys
import time

from core.checks.assessment import assess
from core.inputs.edits import with_engine_count
from core.inputs.random_scenario import random_scenario
from tests.builders import ROOT

PROGRAM = (sys.executable, ROOT / "main.py")
# A child's peak memory starts at its parent's, so a small Python stands between.
_METER = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[2:], stdout=open(sys.argv[1], 'w'), stderr=subprocess.DEVNULL)
_pid, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6, os.waitstatus_to_exitcode(status))
"""


def timed(action, *arguments):
    start = time.perf_counter()
    result = action(*arguments)
    return result, time.perf_counter() - start


def process(*command, status=0, output=os.devnull):
    """Wall seconds and peak megabytes of a whole process."""
    figures = subprocess.check_output(
        [sys.executable, "-c", _METER, output, *command], cwd=ROOT, text=True
    )
    seconds, megabytes, code = figures.split()
    assert int(code) == status, (command, code)
    return float(seconds), float(megabytes)


def with_spare(fires, spare, seed=1):
    scenario = random_scenario(fires, 1, seed)
    return with_engine_count(scenario, int(assess(scenario).problem.lower.sum()) + spare)


def table(headings, rows):
    for row in (headings, ["---"] * len(headings), *rows):
        print("| " + " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in row) + " |")
    print(flush=True)
