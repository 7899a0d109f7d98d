"""Warnings about what the spread speeds rest on, and about what follows from them for the crews."""

from collections.abc import Sequence

from ..base.i18n import _, listed
from ..base.units import LENGTH
from ..fire.flames import LONGEST_TO_ATTACK_M, flame_length
from ..fire.spread import Spread
from ..inputs.numbering import FireRow
from ..inputs.scenario import Scenario
from .prediction import Predictor

__all__ = ["check_basis", "is_example"]

_COEFFICIENTS = ("coefficient_a", "coefficient_b", "coefficient_c")
_EXAMPLE = (
    "1231 highland, Hubin",
    "No. 311 line, Huxi",
    "No. 59 line, Xigou",
    "No. 59 line, Hubin",
    "No. 12 line, Mt. Xiaobai",
    "No. 3 line, Mt. Xiaobai",
    "No. 6 line, Mt. Bishuitiayang",
)


def is_example(scenario: Scenario) -> bool:
    """Whether this is the example, which may be played with until its fires are typed over."""
    own = sum(fire.name in _EXAMPLE for fire in scenario.fires)
    return scenario.station_name == "Huzhong" and 2 * own > len(scenario.fires)


def check_basis(predictor: Predictor, spreads: Sequence[Spread | None]) -> None:
    unknown = []
    for row in predictor.found.scenario.attended:
        if spread := spreads[row]:
            _long_flames(predictor, row, spread)
            if spread.sigma is None:
                unknown.append(row)
    if unknown:
        _uncalibrated(predictor, unknown)


def _long_flames(predictor: Predictor, row: FireRow, spread: Spread) -> None:
    found = predictor.found
    fuel = predictor.fuels.get(found.scenario.fires[row].fuel)
    if not fuel or not fuel.load_kg_m2:
        return
    length = flame_length(fuel.load_kg_m2, spread.speed)
    if length > LONGEST_TO_ATTACK_M:
        reason = _("flames of about {length} are too long to attack at the head")
        reason = reason.format(length=LENGTH.text(length, 1))
        gist = _("the flames are too long to attack at the head")
        found.add("fires", row, "fuel", reason, warn=True, gist=gist)


def _uncalibrated(predictor: Predictor, rows: list[FireRow]) -> None:
    """Warn of the fires in these rows, whose spread has no known error."""
    found = predictor.found
    scenario = found.scenario
    huzhong = all(getattr(scenario, key) == getattr(Scenario, key) for key in _COEFFICIENTS)
    if huzhong and not is_example(scenario):
        sentence = _(
            "Spread is from Huzhong's coefficients, uncalibrated. Elsewhere, fires have often run "
            "3 to 11 times faster. Enter past fires, or choose a model for each fuel."
        )
        found.add_general("fuels", "model", sentence, warn=True)
    asks_nothing_up_to = 0 if scenario.relay or scenario.regroup else 50
    if predictor.settings.get("confidence_percent", 0) > asks_nothing_up_to:
        reason = _("not applied to {names}, where the chance of holding is unknown")
        names = listed([scenario.fire_label(row) for row in rows], 3)
        found.add("settings", None, "confidence_percent", reason.format(names=names), warn=True)
