"""Checks of the table of fuels."""

from ..base.i18n import _
from ..inputs.scenario import Scenario
from .findings import Findings

__all__ = ["check_fuels"]


def check_fuels(scenario: Scenario, found: Findings) -> dict[str, float | None]:
    """Each fuel's factor by name; None where it cannot be used."""
    found.names("fuels", "name")
    factors = {}
    for row, fuel in enumerate(scenario.fuels):
        if fuel.factor is None:
            found.add("fuels", row, "factor", _("a value is needed"))
        factors[fuel.name] = found.numbers("fuels", row, fuel).get("factor")
    return factors
