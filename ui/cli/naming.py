"""Finding the fire or the engine that an argument names."""

from core.base.errors import InputError
from core.base.i18n import _, listed
from core.inputs.numbering import FireRow, Identity, fire_number
from core.inputs.scenario import Scenario

__all__ = ["engine_identity", "fire_row"]


def fire_row(scenario: Scenario, text: str) -> FireRow:
    fires = list(scenario.fires_with_rows())
    rows = [row for row, fire in fires if text and fire.name.casefold() == text.casefold()]
    rows = rows or [row for row, _fire in fires if str(fire_number(row)) == text]
    if len(rows) != 1 or scenario.fires[rows[0]].identity < 0:
        raise InputError(_("“{text}” is not the name or number of one fire.").format(text=text))
    return rows[0]


def engine_identity(scenario: Scenario, text: str) -> Identity:
    found = [e.identity for e in scenario.engines if e.call_sign.casefold() == text.casefold()]
    if len(found) != 1:
        sentence = _("“{text}” is not the call sign of one engine. The roster has {names}.")
        signs = listed([engine.call_sign for engine in scenario.engines])
        raise InputError(sentence.format(text=text, names=signs))
    return found[0]
