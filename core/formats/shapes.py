"""Reading JSON into named tuples, checked against their annotations."""

import math
from functools import cache
from types import UnionType
from typing import Any, get_args, get_type_hints

__all__ = ["shaped"]

_hints = cache(get_type_hints)


def shaped(value: object, kind: Any) -> Any:
    """Raises ValueError where the value does not fit. Tuples are written as lists."""
    parts = get_args(kind)
    if isinstance(kind, UnionType) or type(None) in parts:
        return None if value is None else shaped(value, parts[0])
    if kind in (int, str, bool) and type(value) is kind:
        if kind is str:
            str(value).encode()  # a lone surrogate could not be saved again
        return value
    if kind is float and type(value) in (int, float) and isinstance(value, int | float):
        if abs(value) < 1e15 and math.isfinite(value):
            return float(value)
    elif isinstance(value, list) and hasattr(kind, "_fields"):
        return kind(*(shaped(v, k) for v, k in zip(value, _hints(kind).values(), strict=True)))
    elif isinstance(value, list) and parts == (int, ...):
        if set(map(type, value)) <= {int} and max(map(abs, value), default=0) < 2**31:
            return tuple(value)
    elif isinstance(value, list) and parts:
        kinds = parts[:1] * len(value) if parts[-1] is ... else parts
        return tuple(shaped(v, k) for v, k in zip(value, kinds, strict=True))
    raise ValueError(kind)
