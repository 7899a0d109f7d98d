"""Where every way of starting the program leads."""

import gc
import sys

__all__ = ["main"]


def main() -> int:
    gc.disable()  # importing makes many objects and no garbage
    from .cli.main import run

    gc.freeze()
    gc.enable()
    return run(sys.argv[1:])
