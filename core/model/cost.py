"""What fighting a fire costs: the paper's ``R - 2v``, for single numbers or for arrays.

A fire that spreads at ``v`` grows along two flanks, so engines of summed rate ``R`` gain on it
at ``R - 2v``. See docs/model.md.
"""

from typing import TypeVar

import numpy as np

from ..base.arrays import Bools, Floats

__all__ = [
    "TOLERANCE",
    "edge_change",
    "edge_falls",
    "fight_ratio",
    "holding_rate",
    "margin_of",
    "out_time",
    "rate_to_beat",
    "spread_held",
    "surplus",
]

TOLERANCE = 1e-9
_FLANKS = 2
_Value = TypeVar("_Value", float, Floats)


def holding_rate(spread: _Value) -> _Value:
    """Give the rate at which engines only keep up with a fire."""
    return _FLANKS * spread


def spread_held(rate: float) -> float:
    """Give the spread with which engines of this summed rate only keep up."""
    return rate / _FLANKS


def rate_to_beat(spread: _Value, margin: float | _Value = 0.0) -> _Value:
    """Give the rate that engines must exceed to hold a fire with this margin.

    It is a hair high, so that rounding cannot make equality pass.
    """
    return holding_rate(spread) * (1 + margin) * (1 + TOLERANCE)


def surplus(rate: _Value, spread: float | _Value) -> _Value:
    """Give how fast engines gain on a fire; negative if they lose."""
    return rate - _FLANKS * spread


def margin_of(rate: _Value, spread: float | _Value) -> _Value:
    """Give how much faster a fire may spread before its engines lose it; 0.1 is 10%."""
    return rate / (_FLANKS * spread) - 1


def fight_ratio(edge_rate: Floats, rate: Floats, spread: Floats, held: Bools | bool) -> Floats:
    """Give the hours of work that each hour of free growth causes, wherever a fire is held."""
    return edge_rate / np.where(held, surplus(rate, spread), 1.0)


def out_time(arrival: Floats, burning: Floats, ratio: Floats) -> Floats:
    """Give when a fire is out, if all its engines arrive together."""
    return arrival + ratio * (burning + arrival)


def edge_change(spread: float, shape: float, rate: float) -> float:
    """Give how fast a fire's edge grows, in m/min, with engines of this summed rate at work."""
    gain = surplus(rate, spread)
    return -gain if gain > 0 else -gain * (shape / 2)


def edge_falls(spread: Floats | float, shape: float, rates: Floats) -> Floats:
    """Give how fast the edge shrinks at each of many rates. It is ``edge_change``, negated."""
    falling = surplus(rates, spread)
    falling += (shape / 2 - 1) * np.minimum(falling, 0)
    return falling
