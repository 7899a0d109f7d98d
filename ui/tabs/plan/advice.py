"""What the Plan tab says about the inputs and about a run, and what it offers to do."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from core.base.i18n import _, n_
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.wording import engines_text, hours_text
from core.model.shortage import (
    outrunning,
    reachable_confidence,
    regrouping_would_do,
    shortage,
    surely_short,
)
from core.solvers.protocol import METHODS
from ui.controls.widgets import Severity
from ui.state.document import Document
from ui.state.planner import Planner, Result

__all__ = ["Advice", "advice", "verdict"]

_WORTH_MOVING_ON = 0.15
"""The share of burning hours that regrouping must save to be offered unasked."""
_Offer = Literal[
    "run", "regroup", "longer", "set_aside", "confidence", "suggestion", "afresh", "problems"
]


@dataclass(frozen=True)
class Advice:
    text: str = ""
    severity: Severity = "note"
    offers: tuple[_Offer, ...] = ()


def advice(document: Document, planner: Planner) -> Advice:
    if planner.running:
        return Advice()
    assessment, sheet = document.assessment, document.sheet()
    problem, old = assessment.problem, bool(planner.result or document.scenario.decision)
    outdated = _("Out of date: the inputs have changed since this plan was made.")
    if document.shows_plan_in_force:
        outdated, old = _("This is the plan in force, as it was issued."), True
        if not document.scenario.attended:
            return Advice(f"{outdated} {assessment.errors[0]}")
    if problem is None:
        text = n_(
            "{count} problem stops the run. {first}",
            "{count} problems stop the run. {first}",
            len(assessment.errors),
        )
        text = text.format(count=len(assessment.errors), first=assessment.errors[0])
        return Advice(f"{outdated} {text}" if old else text, "error", ("problems",))

    failure = (
        planner.failure[1]
        if planner.failure and planner.failure[0] == assessment.fingerprint
        else None
    )
    if surely_short(problem) or failure:
        text = str(failure or shortage(problem))
        text = f"{outdated} {text}" if old else text
        if not problem.engines:
            return Advice(_("There are no engines. Enter them on the Fleet tab."), "error")
        if outrunning(problem):
            return Advice(
                text, "error", ("set_aside",) if len(outrunning(problem)) < problem.fires else ()
            )
        offers: tuple[_Offer, ...] = ("confidence",) if reachable_confidence(problem) else ()
        if regrouping_would_do(problem):
            text = f"{text} {_('Convoys could take the fires in turn.')}"
            return Advice(text, "error", (*offers, "regroup"))
        return Advice(
            f"{text} {_('You can set fires aside on the Geography tab.')}", "error", offers
        )
    if document.shows_plan_in_force:
        return Advice(
            f"{outdated} {_('Run to plan from where everyone is now.')}", "note", ("run",)
        )
    if not isinstance(sheet, Sheet):
        if planner.current:
            return Advice(_("Choose a plan in the plot or the table."))
        decision = document.scenario.decision
        if decision and decision.fingerprint == assessment.fingerprint:
            return Advice(str(sheet), "error", ("run",))
        return (
            Advice(outdated, "warning", ("run",))
            if old
            else Advice(_("Press Run (F5) to find plans."))
        )
    if (result := planner.current) is None or sheet.decision.by_hand:
        return Advice()
    if result.suggested.passed_over_h and not sheet.changes:
        sentence = _("Nothing has happened that calls for new orders. Others could save {hours}.")
        return Advice(
            sentence.format(hours=hours_text(result.suggested.passed_over_h)), "note", ("afresh",)
        )
    count, more = _count_advice(result, sheet.plan.engines), _regrouping_advice(result, sheet)
    return Advice(f"{count.text} {more.text}".strip(), count.severity, count.offers + more.offers)


def _count_advice(result: Result, sent: int) -> Advice:
    """What became of the last plan's number of engines, until the officer picks another."""
    engines = result.outcome.front.new_orders
    if result.before is None or sent != engines[result.preselected]:
        return Advice()
    suggested = int(engines[result.suggested.place])
    counts = {"before": engines_text(result.before), "now": engines_text(sent)}
    if sent != result.before:
        sentence = _("The last plan sent {before}; this one sends {now}.")
        return Advice(sentence.format(**counts), "warning" if result.wanted else "note")
    if sent != suggested:
        sentence = _("Still {now}, as in the last plan. The suggestion is {suggested}.")
        return Advice(sentence.format(suggested=suggested, **counts), "note", ("suggestion",))
    return Advice()


def _regrouping_advice(result: Result, sheet: Sheet) -> Advice:
    outcome, sent = result.outcome, sheet.plan.new_orders
    if sheet.plan.problem.kind.regroups:
        text = _("A longer search may find better plans.")
        if outcome.searched is not None:
            better = len(outcome.front) - outcome.searched.matches(outcome.front)
            text = _("Plans that the longer search improved: {count}.").format(count=better)
        return Advice(text, "note", ("longer",))
    if not outcome.other or sheet.relay:
        return Advice()
    direct = sheet.plan.objective_h + sheet.plan.problem.driving
    regrouped = float(np.min(outcome.other.by_count()[: sent + 1]))
    if regrouped >= (1 - _WORTH_MOVING_ON) * direct:
        return Advice()
    sentence = _(
        "Counting the drives too, these fires burn for {direct} in all. If engines moved on and "
        "regrouped, it would be about {regrouped}."
    )
    text = sentence.format(direct=hours_text(direct), regrouped=hours_text(regrouped))
    return Advice(text, "note", ("regroup",))


def verdict(result: Result) -> str:
    """Which plan is suggested, and what is proven by whom."""
    outcome = result.outcome
    front, searched, count = outcome.front, outcome.searched, len(outcome.front)
    method = (
        _("Relay search")
        if front.problem.kind.moves_on
        else _(METHODS[result.settings.method or "mhdp"])
    )
    found = 0 if searched is None else searched.matches(front)
    if not front.optimal.all():
        proof = n_(
            "{count} plan: the best found, not proven optimal.",
            "{count} plans: the best found, not proven optimal.",
            count,
        )
    elif searched is None:
        proof = n_("{count} plan, proven optimal.", "{count} plans, all proven optimal.", count)
    else:
        proof = n_(
            "{count} plan, proven optimal; {method} found {found}.",
            "{count} plans, all proven optimal; {method} found {found} of them.",
            count,
        )
    proof = proof.format(count=count, method=method, found=found)
    if front.optimal.all():
        proof += " " + _("Optimal means fewest hours, not safe.")
    return (
        " ".join([_("Stopped early.")] * outcome.stopped + [proof])
        + "\n"
        + result.suggested.word_reason()
    )
