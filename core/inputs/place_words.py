"""A place's name within a sentence."""

from ..base.i18n import _
from .numbering import Place, row_at
from .scenario import Scenario

__all__ = ["place_words"]


def place_words(scenario: Scenario, place: Place) -> str:
    """Name a place as it is said: “fire 2 (North)”, where a table has “2. North”."""
    if scenario.is_fire(place):
        return _("fire {name}").format(name=scenario.fire_call(row_at(place)))
    return scenario.place_name(place)
