"""What a dispatch sheet says in words, on screen and on paper alike. Its warnings are in alarms."""

import math
from collections.abc import Callable

from ..base.i18n import _
from ..district.closures import closure_text
from .call_signs import signs_of
from .dispatch_sheet import Sheet
from .forecast_words import again_text, forecast_notes, outrun_text
from .visits import Visit
from .wording import (
    count_label,
    engines_text,
    hours_text,
    lowest_chance_text,
    objective_label,
    proof_text,
)

__all__ = [
    "basis_notes",
    "caveat_text",
    "company_text",
    "convoy_title",
    "danger_texts",
    "hand_note",
    "plan_proof_text",
    "stamps",
    "totals",
    "unattended_text",
    "unknown_chance_text",
]

_INSTANT_H = 1e-6


def stamps(sheet: Sheet) -> list[str]:
    """List what a printed plan must say before anything else."""
    replaced = _("PLAN {id} HAS REPLACED THIS ONE. Do not act on it.").format(id=sheet.replaced_by)
    texts = (
        (sheet.withdrawn, _("THIS PLAN WAS WITHDRAWN. Do not act on it.")),
        (sheet.replaced_by, replaced),
        (sheet.is_overtaken, _overtaken_text(sheet)),
        (sheet.is_a_drill, _("DRILL. This day keeps a clock of its own.")),
    )
    return [text for applies, text in texts if applies]


def _overtaken_text(sheet: Sheet) -> str:
    text = _("THERE HAVE BEEN REPORTS SINCE THIS PLAN. Ask the duty officer before you act on it.")
    names = _("; ").join(closure_text(sheet.scenario, closure) for closure in sheet.closed_since)
    return f"{text} {_('Closed since: {names}.').format(names=names)}" if names else text


def caveat_text() -> str:
    return _(
        "All times are model estimates, not promises. “Optimal” means fewest hours, not"
        " safe. Judge conditions on the ground."
    )


def unattended_text(sheet: Sheet) -> str:
    names = "; ".join(sheet.unattended.values())
    return names and _("UNATTENDED, no engines are sent to: {names}").format(names=names)


def hand_note(sheet: Sheet) -> str:
    """Say what the officer's own changes cost. Empty if the plan was not changed by hand."""
    if not sheet.decision.by_hand:
        return ""
    if sheet.lost:
        sentence = _("CHANGED BY HAND, AND IT LOSES THESE FIRES: {names}.")
        return sentence.format(names="; ".join(sheet.lost))
    plan = sheet.plan
    front = sheet.decision.front
    no_larger = [(count, hours) for count, hours in front if count <= plan.new_orders]
    count, best_h = min(no_larger, key=lambda point: point[1], default=front[0])
    sentence = _(
        "Changed by hand: {hours}, against {best} for the best plan found ({label}: {count})."
    )
    return sentence.format(
        hours=hours_text(plan.objective_h),
        best=hours_text(best_h),
        label=count_label(plan.problem),
        count=count,
    )


def convoy_title(visit: Visit) -> str:
    count = engines_text(len(visit.engines))
    return _("{engines}: {names}").format(engines=count, names=visit.call_signs)


def _by_call_signs(visit: Visit) -> str:
    return signs_of(visit.engines)


def company_text(sheet: Sheet, visit: Visit, name: Callable[[Visit], str] = _by_call_signs) -> str:
    """Say whom a convoy meets at a fire. Empty if it is alone there."""
    earlier, together, later = [], [], []
    for other in sheet.fights[visit.row].visits:
        if other.arrival_h < visit.arrival_h:
            earlier.append(name(other))
        elif other.arrival_h > visit.arrival_h:
            later.append(f"{name(other)} {sheet.brief_clock(other.arrival_h)}")
        elif other is not visit:
            together.append(name(other))
    parts = []
    if earlier:
        parts.append(_("joins {convoys}").format(convoys=", ".join(earlier)))
    if together:
        parts.append(_("with {convoys}").format(convoys=", ".join(together)))
    if later:
        parts.append(_("joined by {convoys}").format(convoys=", ".join(later)))
    return "; ".join(parts)


def danger_texts(sheet: Sheet, visit: Visit) -> list[str]:
    """Tell a convoy when its fire will gain on it, and what to do about that."""
    later = sheet.plan.spells_over(visit.fire)
    if visit.shorthanded and later and later[0][0] - visit.shorthanded[-1].end_h < _INSTANT_H:
        texts = [_too_few_text(sheet, visit, later[0][1]), again_text(sheet.departure, later)]
    else:
        alone = (
            _too_few_text(sheet, visit, visit.shorthanded[-1].end_h) if visit.shorthanded else ""
        )
        texts = [alone, outrun_text(sheet.assessment, sheet.plan, visit.fire)]
    texts = list(filter(None, texts))
    if texts and (visit.shorthanded or later):
        texts[-1] += " " + _("Expect it to grow, and keep safe ground within reach.")
    return texts


def _too_few_text(sheet: Sheet, visit: Visit, end_h: float) -> str:
    """Tell a convoy that is among the first at a fire how long they are too few to hold it."""
    start_h = visit.shorthanded[0].start_h
    if visit.stop == 1 and not visit.distance_km and start_h <= visit.arrival_h + _INSTANT_H:
        start_h = 0.0  # they are there already, though not yet at work
    sentence = _("TOO FEW TO HOLD fire {fire} from {start} until {end}.")
    if math.isinf(end_h):
        sentence = _("TOO FEW TO HOLD fire {fire} from {start} on.")
    return sentence.format(fire=visit.call, start=sheet.clock(start_h), end=sheet.clock(end_h))


def plan_proof_text(sheet: Sheet) -> str:
    """Say whether the plan is proven optimal, the best found, or changed by hand."""
    return _("changed by hand") if sheet.decision.by_hand else proof_text(sheet.plan.optimal)


def _kind_text(sheet: Sheet) -> str:
    if sheet.plan.problem.kind.regroups:
        text = _("Regrouping, {proof}")
    elif sheet.relay:
        text = _("Relay, {proof}")
    else:
        text = _("Direct, {proof}")
    return text.format(proof=plan_proof_text(sheet))


def totals(sheet: Sheet) -> list[tuple[str, str]]:
    """List the plan's main figures, each after its label."""
    plan = sheet.plan
    sent = _("{sent} of {available}").format(sent=plan.engines, available=plan.problem.engines)
    counts = [(_("Engines sent"), sent)]
    if plan.problem.orders is not None:
        counts.append((_("New orders"), str(plan.new_orders)))
    chance = (_("Lowest chance held"), lowest_chance_text(plan.chance_held, _("{chance} or less")))
    return [
        *counts,
        (objective_label(plan.problem), hours_text(plan.objective_h)),
        (_("Last fire out"), sheet.clock(plan.last_out_h)),
        *([chance] if sheet.knows_a_chance else []),
        (_("Plan"), _kind_text(sheet)),
    ]


def basis_notes(sheet: Sheet) -> list[str]:
    """Say what the times and chances rest on, beyond each spread's source."""
    problem = sheet.plan.problem
    lines = forecast_notes(sheet)
    if any(visit.trace for visit in sheet.visits):
        lines.append(_("Distances and times are those of the quickest routes, with the walk in."))
    if sheet.scenario.shape is not None:
        sentence = _("Fires are taken as ellipses, {ratio:g} times as long as they are broad.")
        lines.append(sentence.format(ratio=sheet.scenario.shape))
    if problem.confidence > 0.5 or problem.confidence_binds:
        sentence = _("Confidence asked for: {percent:g}%.")
        lines.append(sentence.format(percent=100 * problem.confidence))
    if problem.sigma is not None:
        lines.append(_("The chance held allows for error in the spread, and for nothing else."))
    if problem.sigma is not None and any(visit.stop > 1 for visit in sheet.visits):
        lines.append(_("It counts that a convoy which loses one fire does not reach the next."))
    return [*lines, *filter(None, [unknown_chance_text(sheet)])]


def unknown_chance_text(sheet: Sheet) -> str:
    """Say once which chances are unknown, and what would make them known. Empty if none is."""
    if None not in sheet.plan.chance_held:
        return ""
    if not sheet.knows_a_chance:
        return _(
            "The chance of holding each fire is unknown until you enter past fires, or choose "
            "a spread model for its fuel."
        )
    text = _("A dash for the chance means that its fuel has no past fires and no spread model.")
    if _waits_for_the_unknown(sheet):
        text += " " + _("A fire whose engines must first hold such a one has a dash too.")
    return text


def _waits_for_the_unknown(sheet: Sheet) -> bool:
    return any(visit.chance is None and visit.spread.sigma is not None for visit in sheet.visits)
