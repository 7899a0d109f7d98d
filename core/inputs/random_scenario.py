"""Random scenarios made by the paper's recipe: 50-100 km apart, spreading at 2-6 m/min."""

import numpy as np

from ..base.errors import check_fire_count
from .edits import trimmed, with_engine_count
from .scenario import Fire, Scenario

__all__ = ["random_scenario"]


def random_scenario(fires: int, engines: int, seed: int) -> Scenario:
    check_fire_count(fires)
    rng = np.random.default_rng(seed)
    distances = rng.uniform(50, 100, fires).round(1).tolist()
    spreads = rng.uniform(2, 6, fires).round(2).tolist()
    scenario = Scenario(
        fires=tuple(
            Fire(name=f"F{number}", distance_km=distance, spread_m_min=spread)
            for number, (distance, spread) in enumerate(zip(distances, spreads, strict=True), 1)
        ),
        between_km=trimmed(rng.uniform(50, 100, row).round(1).tolist() for row in range(fires)),
    )
    return with_engine_count(scenario, engines)
