"""Fire Dispatch: opens the window, or runs a command."""

import sys

from ui.start import main

__all__ = ["main"]

if __name__ == "__main__":
    sys.exit(main())
