"""How much edge a fire has for the distance that its head has run."""

import math

__all__ = ["USUAL_ELLIPSE", "shape_factor"]

USUAL_ELLIPSE = 2.0


def shape_factor(length_to_breadth: float | None) -> float:
    """Give the factor by which a fire's shape scales the growth of its edge.

    It is 1 in the paper. An ellipse grows from its rear focus, so its head runs a · (1 + e).
    """
    if length_to_breadth is None:
        return 1.0
    a, b = 1.0, 1 / length_to_breadth
    eccentricity = math.sqrt(1 - b * b)
    # The perimeter for a = 1, by the arithmetic-geometric mean.
    weight, rest = 0.5, (1 + b * b) / 2
    while (gap := (a - b) / 2) > 1e-15:
        a, b, weight = (a + b) / 2, math.sqrt(a * b), 2 * weight
        rest -= weight * gap * gap
    return 2 * math.pi * rest / a / (1 + eccentricity)
