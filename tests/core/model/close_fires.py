"""Large fires that lie close together, so that every convoy is in time.

An engine works at 2.5 m/min, so fires that spread at 1, 2, 3 and 4 m/min take as many engines.
"""

import math
from statistics import NormalDist

from core import Engine, Fire, Scenario


def small(*spreads, engines=6, **changes):
    return Scenario(
        fires=tuple(
            Fire(name=f"F{n}", distance_km=50, spread_m_min=spread, burning_min=600)
            for n, spread in enumerate(spreads)
        ),
        between_km=tuple((1.0,) * n for n in range(len(spreads))),
        engines=tuple(Engine(call_sign=f"E{n}") for n in range(engines)),
        **changes,
    )


def own(rate, spread):
    """The chance that this summed rate holds a fire, whatever happened before."""
    return NormalDist(0, 0.8).cdf(math.log(rate / (2 * spread)))
