"""The ``firedispatch`` command."""

from .aliases import take_names

__all__ = ["main"]


def main() -> int:
    take_names()  # the process is ours, whatever else is installed or lies in the current folder
    from ui import start

    return start.main()
