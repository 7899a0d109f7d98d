"""Fire Dispatch: opens the window, or runs a command."""

import sys
from pathlib import Path

__all__ = ["main"]


def main() -> int:
    # The sources import plain `core` and `ui`, also when installed under `firedispatch`.
    sys.path.insert(0, str(Path(__file__).resolve().parent))
    from ui.cli.main import run

    return run(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
