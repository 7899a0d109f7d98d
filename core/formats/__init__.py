"""Reading and writing files. Internal: use ``core.load_scenario`` and ``core.save_scenario``."""

__all__: list[str] = []
