"""The methods that turn a problem into a front. Internal: use ``core.solve``."""

__all__: list[str] = []
