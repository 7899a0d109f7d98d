"""Checks of the table of fuels."""

from typing import NamedTuple

from ..base.i18n import _
from ..fire.models import MODELS, PAPER, SHRUB
from ..inputs.scenario import DEFAULT_FUELS, Fuel, Scenario
from .findings import Findings, QuickFix

__all__ = ["CheckedFuel", "check_fuels"]

_HUZHONG = {fuel.factor for fuel in DEFAULT_FUELS if fuel.factor != 1}


class CheckedFuel(NamedTuple):
    model: str
    factor: float
    percent: float
    load_kg_m2: float | None
    work_factor: float = 1.0


def check_fuels(scenario: Scenario, found: Findings) -> dict[str, CheckedFuel | None]:
    """Check the fuels, and give each by its name: None where it cannot be used."""
    found.names("fuels", "name")
    calibrated = {record.fuel for record in scenario.records if record.left_out is False}
    burning = {scenario.fires[row].fuel for row in scenario.attended}
    fuels: dict[str, CheckedFuel | None] = {}
    for row, fuel in enumerate(scenario.fuels):
        fuels[fuel.name] = _checked(fuel, row, found)
        if fuel.model and fuel.name not in calibrated:
            _doubt_the_model(fuel, row, found, printed=fuel.name in burning)
    return fuels


def _doubt_the_model(fuel: Fuel, row: int, found: Findings, *, printed: bool) -> None:
    """Warn of an uncalibrated model. That goes on paper only if a fire burns in its fuel."""
    if fuel.factor in _HUZHONG:
        reason = _("this factor was meant for the paper's formula, and slows the model down")
        fix = QuickFix(_("Use the model as it is"), {"factor": None})
        found.add("fuels", row, "factor", reason, warn=True, fixes=(fix,), printed=printed)
    if fuel.model in MODELS and fuel.model != SHRUB:
        reason = _(
            "uncalibrated, this model ran several times too fast on young fires in Alberta; "
            "enter past fires"
        )
        found.add("fuels", row, "model", reason, warn=True, printed=printed)


def _checked(fuel: Fuel, row: int, found: Findings) -> CheckedFuel | None:
    values = found.numbers("fuels", row, fuel)
    if fuel.factor is None and fuel.model != PAPER:
        values["factor"] = 1.0
    elif fuel.factor is None:
        found.add("fuels", row, "factor", _("a value is needed"))
    model = MODELS.get(fuel.model)
    if model is None:
        reason = _("“{text}” is not one of the models: {models}")
        models = _(", ").join(filter(None, MODELS))
        found.add("fuels", row, "model", reason.format(text=fuel.model, models=models))
        return None
    if not model.percent:
        values["percent"] = 100.0
    elif fuel.percent is None:
        found.add("fuels", row, "percent", _("enter {what}").format(what=_(model.percent)))
    if "factor" not in values or "percent" not in values:
        return None
    return CheckedFuel(
        fuel.model,
        values["factor"],
        values["percent"],
        values.get("load_kg_m2"),
        values.get("work_factor", 1.0),
    )
