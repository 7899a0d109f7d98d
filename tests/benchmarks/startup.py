"""From starting a frozen program to its window being on screen. Needs a display and xdotool.

Usage: python -m tests.benchmarks.startup PROGRAM
"""

import os
import subprocess
import sys
import tempfile
import time
from statistics import median


def start(program):
    with tempfile.TemporaryDirectory() as home:
        began = time.perf_counter()
        with subprocess.Popen(
            [program, "example"], env={**os.environ, "FIREDISPATCH_HOME": home}
        ) as child:
            search = [
                "xdotool",
                "search",
                "--all",
                "--onlyvisible",
                "--pid",
                str(child.pid),
                "--name",
                "Fire Dispatch",
            ]
            while subprocess.run(search, capture_output=True).returncode:
                assert child.poll() is None
                time.sleep(0.02)
            seconds = time.perf_counter() - began
            child.terminate()
    return seconds


if __name__ == "__main__":
    print(f"First window after {median(start(sys.argv[1]) for _ in range(7)):.2f} s, median of 7")
