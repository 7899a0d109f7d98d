"""The ``firedispatch`` command."""

import sys
from importlib import import_module

__all__ = ["main"]


def main() -> int:
    # The sources import plain `core` and `ui`, which lie beside the resources.
    sys.path.insert(0, str(import_module("firedispatch.resources").FOLDER.parent))
    from ui import start

    return start.main()
