"""Checks of the roster."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..inputs.scenario import Scenario
from .findings import Findings

__all__ = ["Fleet", "check_engines"]


class Fleet(NamedTuple):
    """The engines in service, strongest first."""

    rows: tuple[int, ...]
    rates: Floats
    usual_rate: float
    """The one rate that they all have, or else the setting. Zero if that is unreadable."""


def check_engines(scenario: Scenario, settings: dict[str, float], found: Findings) -> Fleet:
    found.names("engines", "call_sign")
    usual, rates = settings.get("rate_m_min", 0.0), {}
    for row, engine in enumerate(scenario.engines):
        rate = found.numbers("engines", row, engine).get("rate_m_min", usual)
        if engine.in_service is True and rate:
            rates[row] = rate
    rows = sorted(rates, key=lambda row: -rates[row])
    usual = rates[rows[0]] if len(set(rates.values())) == 1 else usual
    return Fleet(tuple(rows), np.array([rates[row] for row in rows], dtype=float), usual)
