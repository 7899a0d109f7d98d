"""Checks of the roster."""

from ..inputs.scenario import Scenario
from .findings import Findings

__all__ = ["check_engines"]


def check_engines(
    scenario: Scenario, settings: dict[str, float], found: Findings
) -> dict[int, float]:
    """The rate of each engine in service, by row and strongest first."""
    found.names("engines", "call_sign")
    rates = {}
    for row, engine in enumerate(scenario.engines):
        rate = found.numbers("engines", row, engine).get("rate_m_min", settings.get("rate_m_min"))
        if engine.in_service is True and rate:
            rates[row] = rate
    return dict(sorted(rates.items(), key=lambda entry: -entry[1]))
