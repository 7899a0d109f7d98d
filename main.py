"""Fire Dispatch: opens the window, or runs a command."""

import gc
import sys
from pathlib import Path

__all__ = ["main"]


def main() -> int:
    # The sources import plain `core` and `ui`, also when installed under `firedispatch`.
    sys.path.insert(0, str(Path(__file__).resolve().parent))
    gc.disable()  # importing makes many objects and no garbage
    from ui.cli.main import run

    gc.freeze()
    gc.enable()
    return run(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
