"""What the Plan tab says about the inputs and about a run, and what it offers to do."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from core.base.i18n import _, n_
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.forecast_words import morning_text
from core.dispatch.shortage_notes import shortage_notes
from core.dispatch.wording import engines_text, hours_text
from core.model.problem import Problem
from core.model.shortage import (
    confidence_in_turn,
    confidence_to_offer,
    outrunning,
    regrouping_would_do,
    shortage,
    surely_short,
    too_few_for,
)
from core.solvers.protocol import METHODS
from ui.controls.widgets import Severity
from ui.state.document import Document
from ui.state.planner import Planner, Result

__all__ = ["Advice", "advice", "verdict"]

_WORTH_MOVING_ON = 0.15
"""The share of burning hours that regrouping must save to be offered unasked."""
_Offer = Literal[
    "run",
    "regroup",
    "longer",
    "set_aside",
    "confidence",
    "suggestion",
    "afresh",
    "problems",
    "forecast",
]


@dataclass(frozen=True)
class Advice:
    text: str = ""
    severity: Severity = "note"
    offers: tuple[_Offer, ...] = ()


def advice(document: Document, planner: Planner) -> Advice:
    if planner.running:
        return Advice()
    assessment = document.assessment
    sheet = document.sheet()
    old_plan = _old_plan_text(document, planner)
    if document.shows_plan_in_force and not document.scenario.attended:
        return Advice(_joined(old_plan, str(assessment.errors[0])))
    problem = assessment.problem
    if problem is None:
        return Advice(_joined(old_plan, _errors_text(document)), "error", ("problems",))
    failure = _failure_text(document, planner)
    if surely_short(problem) or failure is not None:
        reason = str(shortage(problem)) if failure is None else failure
        reason = f"{reason} {shortage_notes(assessment)}".rstrip()
        return _shortage_advice(problem, _joined(old_plan, reason))
    if document.shows_plan_in_force:
        text = _joined(old_plan, _("Run to plan from where everyone is now."))
        return Advice(text, "note", ("run",))
    if isinstance(sheet, Sheet):
        return _together(_morning_advice(planner, sheet), _plan_advice(planner.current, sheet))
    return _no_plan_advice(document, planner, str(sheet), old_plan)


def _joined(opening: str, sentence: str) -> str:
    return f"{opening} {sentence}" if opening else sentence


def _together(first: Advice, second: Advice) -> Advice:
    severity = second.severity if first.severity == "note" else first.severity
    return Advice(f"{first.text} {second.text}".strip(), severity, first.offers + second.offers)


def _morning_advice(planner: Planner, sheet: Sheet) -> Advice:
    text = morning_text(sheet.scenario, sheet.plan, sheet.departure)
    if text and planner.claim_morning_note():
        return Advice(text, "warning", ("forecast",))
    return Advice()


def _old_plan_text(document: Document, planner: Planner) -> str:
    """Say what the plan on show is, if it is not one for these inputs. Empty without a plan."""
    if document.shows_plan_in_force:
        return _("This is the plan in force, as it was issued.")
    if planner.result or document.scenario.decision:
        return _("Out of date: the inputs have changed since this plan was made.")
    return ""


def _errors_text(document: Document) -> str:
    errors = document.assessment.errors
    text = n_(
        "{count} problem stops the run. {first}",
        "{count} problems stop the run. {first}",
        len(errors),
    )
    return text.format(count=len(errors), first=errors[0])


def _failure_text(document: Document, planner: Planner) -> str | None:
    """Say why the last run failed, if it did so on these inputs."""
    if not planner.failure:
        return None
    fingerprint, error = planner.failure
    return str(error) if fingerprint == document.assessment.fingerprint else None


def _shortage_advice(problem: Problem, text: str) -> Advice:
    if not problem.engines:
        return Advice(_("There are no engines. Enter them on the Fleet tab."), "error")
    if too_fast := outrunning(problem):
        return Advice(text, "error", ("set_aside",) if len(too_fast) < problem.fires else ())
    percent = confidence_to_offer(problem)
    offers: tuple[_Offer, ...] = ("confidence",) if percent else ()
    if percent:
        text = _joined(text, _("Try a confidence of {percent}%.").format(percent=percent))
    if regrouping_would_do(problem):
        text = f"{text} {_('Convoys could take the fires in turn.')}"
        return Advice(text, "error", (*offers, "regroup"))
    if not percent and confidence_in_turn(problem):
        return Advice(text, "error", ("regroup",))
    return Advice(f"{text} {_('You can set fires aside on the Geography tab.')}", "error", offers)


def _no_plan_advice(document: Document, planner: Planner, refusal: str, old_plan: str) -> Advice:
    """Say how to get a plan. ``refusal`` is why the document has no sheet."""
    if planner.current:
        return Advice(_("Choose a plan in the plot or the table."))
    decision = document.scenario.decision
    if decision and decision.fingerprint == document.assessment.fingerprint:
        return Advice(refusal, "error", ("run",))
    if old_plan:
        return Advice(old_plan, "warning", ("run",))
    if too_few_for(document.assessment.require_problem()):
        sentence = _(
            "The engines cannot hold every fire all day. Press Run (F5) for the best plans that "
            "still put them out."
        )
        return Advice(sentence, "warning")
    return Advice(_("Press Run (F5) to find plans."))


def _plan_advice(result: Result | None, sheet: Sheet) -> Advice:
    if result is None or sheet.decision.by_hand:
        return Advice()
    if result.suggested.passed_over_h and not sheet.changes:
        sentence = _("Nothing has happened that calls for new orders. Others could save {hours}.")
        text = sentence.format(hours=hours_text(result.suggested.passed_over_h))
        return Advice(text, "note", ("afresh",))
    count = _count_advice(result, sheet.plan.engines)
    return _together(count, _regrouping_advice(result, sheet))


def _count_advice(result: Result, sent: int) -> Advice:
    """Say what became of the last plan's number of engines, until the officer picks another."""
    engines = result.outcome.front.new_orders
    if result.before is None or sent != engines[result.preselected]:
        return Advice()
    suggested = int(engines[result.suggested.choice])
    counts = {"before": engines_text(result.before), "now": engines_text(sent)}
    if sent != result.before:
        sentence = _("The last plan sent {before}; this one sends {now}.")
        return Advice(sentence.format(**counts), "warning" if result.wanted else "note")
    if sent != suggested:
        sentence = _("Still {now}, as in the last plan. The suggestion is {suggested}.")
        return Advice(sentence.format(suggested=suggested, **counts), "note", ("suggestion",))
    return Advice()


def _regrouping_advice(result: Result, sheet: Sheet) -> Advice:
    outcome = result.outcome
    sent = sheet.plan.new_orders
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
    """Say which plan is suggested, and what is proven by whom."""
    outcome = result.outcome
    front, searched = outcome.front, outcome.searched
    count = len(front)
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
    if front.problem.may_be_outrun:
        proof = _("No plan was found that holds every fire all day.") + " " + proof
    if outcome.stopped:
        proof = _("Stopped early.") + " " + proof
    return proof + "\n" + result.suggested.word_reason()
