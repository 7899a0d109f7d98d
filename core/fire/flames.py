"""Flame length at the head of a fire, after Byram (1959)."""

import math

__all__ = ["LONGEST_TO_ATTACK_M", "flame_length"]

LONGEST_TO_ATTACK_M = 2.4


def flame_length(load_kg_m2: float, spread_m_min: float) -> float:
    return 0.0775 * math.pow(300 * load_kg_m2 * spread_m_min, 0.46)
