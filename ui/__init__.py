"""The window, the printout and the command line. Internal."""

__all__: list[str] = []
