"""Why crews must be called although no order changes."""

from ..base.i18n import N_, _
from ..inputs.scenario import Scenario
from .call_signs import in_roster_order, signs_of
from .dispatch_sheet import Sheet, paper_of_plan
from .exposure import Peril, at_a_fire_set_aside, untold_perils
from .fire_news import burning_again, moved_since, spreads_changed
from .homeward import changed_ways_on, changed_ways_out
from .road_news import reopened_since
from .safety_calls import trapped_calls

__all__ = ["has_untold_news", "warning_to_give"]

_WARNINGS = {
    Peril.NO_ROAD_OUT: N_("The orders stand, but call the crews that have no road out."),
    Peril.DEAD_END: N_("The orders stand, but warn {engines}: no road leads back from their fire."),
    Peril.STRANDED: N_(
        "The orders stand, but warn {engines}, out of service at a fire that will grow."
    ),
    Peril.SET_ASIDE: N_("The orders stand, but warn {engines}: nobody is to hold their fire."),
    Peril.CALLED_OFF: N_("The orders stand, but tell {engines} to take up their fire again."),
    Peril.KEPT_BACK: N_("Tell {engines} to put their fire out before they go on."),
    Peril.TOO_FEW: N_("The orders stand, but warn {engines}: they are too few for their fire."),
    Peril.LONG_FLAMES: N_("The orders stand, but warn {engines} of long flames."),
}
"""The gravest first."""


def has_untold_news(scenario: Scenario) -> bool:
    """Tell whether crews may have to be called, even if the day goes as planned."""
    if any(engine.rerouted is True for engine in scenario.engines) or at_a_fire_set_aside(scenario):
        return True
    told = paper_of_plan(scenario.day, scenario.in_force)
    has_fire_news = bool(moved_since(told, scenario) or burning_again(told, scenario))
    has_reopened = bool(reopened_since(told, scenario, scenario.day))
    return has_fire_news or has_reopened or _has_other_closures(told, scenario)


def _has_other_closures(told: Scenario | None, scenario: Scenario) -> bool:
    return set(scenario.closed) != set(told.closed if told else ())


def warning_to_give(sheet: Sheet, in_force: Sheet | None) -> str:
    """Give the gravest reason to call crews whose orders stand. Empty if there is none."""
    untold = untold_perils(sheet, in_force)
    for peril, sentence in _WARNINGS.items():
        if peril in untold:
            return _(sentence).format(engines=signs_of(untold[peril]))
    if names := signs_of(engine for way in changed_ways_on(sheet) for engine in way.engines):
        return _("The orders stand, but give {engines} their new way.").format(engines=names)
    if sheet.reopened or _has_other_closures(sheet.replaced, sheet.scenario):
        return _of_the_roads(sheet)
    if moved_since(sheet.replaced, sheet.scenario):
        return _("The orders stand, but give the crews the corrected position.")
    if burning_again(sheet.replaced, sheet.scenario):
        return _("The orders stand, but tell all crews which fire is not out after all.")
    changed = spreads_changed(sheet)
    if any(fire.now > fire.was for fire in changed):
        return _("The orders stand, but tell all crews which fires spread faster now.")
    if changed:
        return _("The orders stand, but tell all crews which fires spread more slowly now.")
    return ""


def _of_the_roads(sheet: Sheet) -> str:
    if trapped_calls(sheet):
        return _(_WARNINGS[Peril.NO_ROAD_OUT])
    signs = {engine.call_sign for way in changed_ways_out(sheet) for engine in way.engines}
    if names := signs_of(in_roster_order(sheet.scenario, signs)):
        return _("The orders stand, but give {engines} their way out.").format(engines=names)
    if sheet.reopened:
        return _("The orders stand, but tell all crews which road is open again.")
    return _("The orders stand, but tell all crews which road is closed.")
