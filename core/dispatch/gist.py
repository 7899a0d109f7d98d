"""A plan in one line: what it would change, and what that saves."""

import math
from collections.abc import Sequence
from datetime import datetime
from functools import reduce

from ..base.i18n import _, n_
from ..inputs.numbering import fire_number
from ..model.plan import Plan, carrying_on, may_be_offered
from .call_signs import signs_of
from .changes import Change
from .visits import Visit
from .wording import clock_text, engines_text

__all__ = ["gist_of"]

_MOST_NAMED = 3
_NOTICEABLE_H = 0.05


def gist_of(plan: Plan, changes: Sequence[Change], departure: datetime) -> str:
    if not changes:
        return _("Carry on.")
    sentences = [_of_change(change) for change in changes[:_MOST_NAMED]]
    if rest := len(changes[_MOST_NAMED:]):
        more = n_("And {count} more call.", "And {count} more calls.", rest)
        sentences.append(more.format(count=rest))
    if names := signs_of(e for change in changes if change.was_recalled for e in change.engines):
        sentences.append(_("That cancels the recall of {engines}.").format(engines=names))
    return " ".join(filter(None, [*sentences, _gain(plan, departure)]))


def _of_change(change: Change) -> str:
    engines, route = signs_of(change.engines), change.route
    if len(change.engines) > _MOST_NAMED:  # or “E-01 to E-05 to fire 3” would read as two moves
        engines = _("{count} ({names})").format(
            count=engines_text(len(change.engines)), names=engines
        )
    if change.retreat and not route:
        return _("Turn {engines} back.").format(engines=engines)
    if not route:
        return _("Have {engines} stand by.").format(engines=engines)
    fires = _in_turn(route)
    if change.retreat:
        sentence = _("Turn {engines} back to {place}, and send them from there to fire {fires}.")
        return sentence.format(engines=engines, place=change.retreat.place, fires=fires)
    turns_back = route[0].turns_back
    has_a_new_later_way = change.has_a_new_way and not change.urgent and len(route) > 1
    if has_a_new_later_way:
        sentence = _("Keep {engines} on fire {fires}, by a new way.")
    elif change.rerouted and not turns_back:
        sentence = _("Give {engines} the new way to fire {fires}.")
    elif not change.urgent and not route[1:]:
        sentence = _("Keep {engines} on fire {fires}, with nothing after it.")
    elif not change.urgent or not route[0].distance_km:
        sentence = _("Keep {engines} on fire {fires}.")
    elif turns_back:
        sentence = _("Turn {engines} back for fire {fires}.")
    else:
        sentence = _("Send {engines} to fire {fires}.")
    return sentence.format(engines=engines, fires=fires)


def _in_turn(route: Sequence[Visit]) -> str:
    pattern = _("{numbers}, then {number}")
    numbers = (str(visit.number) for visit in route)
    return reduce(lambda first, then: pattern.format(numbers=first, number=then), numbers)


def _gain(plan: Plan, departure: datetime) -> str:
    problem = plan.problem
    if problem.orders is None:
        last = clock_text(departure, plan.last_out_h, brief=True)
        sentence = _("Engines sent: {sent} of {count}. Last fire out: {time}.")
        return sentence.format(sent=plan.engines, count=problem.engines, time=last)
    staying = carrying_on(problem)
    ends = zip(problem.fire_rows, staying.out_h, plan.out_h, strict=True)
    saved = [row for row, before, after in ends if math.isinf(before) and after < before]
    if saved:
        last_h = max(plan.out_h[problem.index_of(row)] for row in saved)
        sentence = n_(
            "Otherwise fire {fires} burns on; this way it is out by {time}.",
            "Otherwise fires {fires} burn on; this way they are out by {time}.",
            len(saved),
        )
        fires = _(", ").join(str(fire_number(row)) for row in saved)
        return sentence.format(fires=fires, time=clock_text(departure, last_h, brief=True))
    hours = staying.burning_h - plan.burning_h
    if _NOTICEABLE_H < hours < math.inf:
        return _("Saves {hours:.1f} h of burning.").format(hours=hours)
    return "" if may_be_offered(staying) else _("Carrying on will not do.")
