"""Web Mercator, with the world as a unit square from the north-west."""

import numpy as np

from ..base.arrays import Floats

__all__ = ["from_mercator", "to_mercator"]


def to_mercator(positions: Floats) -> Floats:
    """Convert latitude and longitude to x and y, along the last axis."""
    north = np.arcsinh(np.tan(np.radians(np.clip(positions[..., 0], -85, 85))))
    return np.stack([positions[..., 1] / 360 + 0.5, 0.5 - north / (2 * np.pi)], axis=-1)


def from_mercator(points: Floats) -> Floats:
    north = np.degrees(np.arctan(np.sinh((0.5 - points[..., 1]) * 2 * np.pi)))
    return np.stack([north, (points[..., 0] - 0.5) * 360], axis=-1)
