"""JSON from and to named tuples and dataclasses, checked against their annotations."""

from contextlib import suppress
from dataclasses import fields, is_dataclass
from datetime import datetime
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from ..base.times import moment, time_text

__all__ = ["plain", "shaped"]

_hints = cache(get_type_hints)
_LARGEST = 1e300


def plain(value: Any) -> object:
    """Put what JSON has no form for into one. A dataclass names its kind, as ``shaped`` expects."""
    if isinstance(value, datetime):
        return time_text(value)
    given = (field.name for field in fields(value) if getattr(value, field.name) != field.default)
    return {"kind": type(value).__name__} | {name: getattr(value, name) for name in given}


def shaped(value: object, kind: Any) -> Any:
    """Turn a value from JSON into the given type.

    Raises ValueError where the value does not fit. Tuples are written as lists.
    """
    if get_origin(kind) in (UnionType, Union):
        return _one_of(value, get_args(kind))
    if isinstance(value, dict) and is_dataclass(kind):
        return _instance(value, kind)
    if isinstance(value, list):
        return _tuple(value, kind)
    return _single(value, kind)


def _one_of(value: object, kinds: tuple[Any, ...]) -> Any:
    for kind in kinds:
        with suppress(ValueError):
            return shaped(value, kind)
    raise ValueError(kinds)


def _instance(value: dict[str, object], kind: Any) -> Any:
    given = dict(value)
    if given.pop("kind", None) != kind.__name__ or given.keys() - _hints(kind).keys():
        raise ValueError(kind)
    try:
        return kind(**{name: shaped(part, _hints(kind)[name]) for name, part in given.items()})
    except TypeError:  # a field is missing
        raise ValueError(kind) from None


def _tuple(value: list[Any], kind: Any) -> Any:
    parts = get_args(kind)
    if hasattr(kind, "_fields"):
        return _named(value, kind)
    if get_origin(kind) is not tuple:
        raise ValueError(kind)
    if parts == (int, ...):  # a route's line has very many
        if set(map(type, value)) <= {int} and max(map(abs, value), default=0) < 2**53:
            return tuple(value)
        raise ValueError(kind)
    kinds = parts[:1] * len(value) if parts[-1] is ... else parts
    return tuple(shaped(v, k) for v, k in zip(value, kinds, strict=True))


def _named(value: list[Any], kind: Any) -> Any:
    """Make a named tuple. The fields that a later version added may be missing."""
    hints = _hints(kind).values()
    if not len(hints) - len(kind._field_defaults) <= len(value) <= len(hints):
        raise ValueError(kind)
    return kind(*map(shaped, value, hints))


def _single(value: Any, kind: Any) -> Any:
    if kind in (int, str, bool, NoneType) and type(value) is kind:
        if kind is str:
            value.encode()  # a lone surrogate could not be saved again
        return value
    if kind is float and type(value) in (int, float) and abs(value) < _LARGEST:
        return float(value)
    time = moment(value) if kind is datetime and isinstance(value, str) else None
    if time:
        return time
    if get_origin(kind) is Literal and value in get_args(kind):
        return value
    raise ValueError(kind)
