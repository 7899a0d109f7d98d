"""Checks of the table of fuels."""

from typing import NamedTuple

from ..base.i18n import _
from ..fire.models import MODELS, PAPER
from ..inputs.scenario import DEFAULT_FUELS, Scenario
from .findings import Findings, QuickFix

__all__ = ["CheckedFuel", "check_fuels"]

_HUZHONG = {(fuel.name, fuel.factor) for fuel in DEFAULT_FUELS if fuel.factor != 1}


class CheckedFuel(NamedTuple):
    model: str
    factor: float
    percent: float
    load_kg_m2: float | None


def check_fuels(scenario: Scenario, found: Findings) -> dict[str, CheckedFuel | None]:
    """Each fuel by name; None where it cannot be used."""
    found.names("fuels", "name")
    calibrated = {record.fuel for record in scenario.records if record.left_out is False}
    fuels: dict[str, CheckedFuel | None] = {}
    for row, fuel in enumerate(scenario.fuels):
        model, values = MODELS.get(fuel.model), found.numbers("fuels", row, fuel)
        if fuel.factor is None and fuel.model != PAPER:
            values["factor"] = 1.0
        elif fuel.factor is None:
            found.add("fuels", row, "factor", _("a value is needed"))
        if model is None:
            reason = _("“{text}” is not one of the models: {models}")
            models = _(", ").join(filter(None, MODELS))
            found.add("fuels", row, "model", reason.format(text=fuel.model, models=models))
        elif not model.percent:
            values["percent"] = 100.0
        elif fuel.percent is None:
            found.add("fuels", row, "percent", _("enter {what}").format(what=_(model.percent)))
        if fuel.model and (fuel.name, fuel.factor) in _HUZHONG and fuel.name not in calibrated:
            reason = _("this factor was meant for the paper's formula, and slows the model down")
            mend = QuickFix(_("Use the model as it is"), {"factor": None})
            found.add("fuels", row, "factor", reason, warn=True, fixes=(mend,))
        fuels[fuel.name] = (
            CheckedFuel(fuel.model, values["factor"], values["percent"], values.get("load_kg_m2"))
            if model and {"factor", "percent"} <= values.keys()
            else None
        )
    return fuels
