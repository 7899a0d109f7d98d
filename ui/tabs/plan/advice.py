"""What the Plan tab says about the inputs and about a run, and what it offers to do."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from core.base.i18n import _
from core.dispatch.decision import suggestion
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.wording import hours_text
from core.model.shortage import outrunning, relay_would_do, shortage, surely_short
from core.solvers.protocol import METHODS
from ui.controls.widgets import Severity
from ui.state.document import Document
from ui.state.planner import Planner, Result

__all__ = ["Advice", "advice", "verdict"]

_WORTH_A_RELAY = 0.15
"""The share of burning hours that a relay must save to be offered unasked."""


@dataclass(frozen=True)
class Advice:
    text: str = ""
    severity: Severity = "note"
    offer: Literal["", "run", "relay", "set_aside", "problems"] = ""


def advice(document: Document, planner: Planner) -> Advice:
    if planner.running:
        return Advice()
    assessment, sheet = document.assessment, document.sheet()
    problem, old = assessment.problem, planner.result or document.scenario.decision
    outdated = _("Out of date: the inputs have changed since this plan was made.")
    if problem is None:
        text = _("To mend before running: {count}. {first}")
        text = text.format(count=len(assessment.errors), first=assessment.errors[0])
        return Advice(f"{outdated} {text}" if old else text, "error", "problems")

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
                text, "error", "set_aside" if len(outrunning(problem)) < problem.fires else ""
            )
        if relay_would_do(problem):
            return Advice(f"{text} {_('Convoys could take the fires in turn.')}", "error", "relay")
        return Advice(f"{text} {_('You can set fires aside on the Geography tab.')}", "error")
    if not isinstance(sheet, Sheet):
        if planner.current:
            return Advice(_("Choose a plan in the plot or the table."))
        return (
            Advice(outdated, "warning", "run")
            if old
            else Advice(_("Press Run (F5) to find plans."))
        )
    result = planner.current
    if result and result.outcome.other and not problem.relay:
        direct = sheet.plan.objective_h + problem.driving
        relay = float(np.min(result.outcome.other.by_count()[: sheet.plan.engines + 1]))
        if relay < (1 - _WORTH_A_RELAY) * direct:
            text = _(
                "With {engines} engines, a relay would cut the burning hours from {direct} to "
                "{relay} or less."
            )
            text = text.format(
                engines=sheet.plan.engines, direct=hours_text(direct), relay=hours_text(relay)
            )
            return Advice(text, "note", "relay")
    return Advice()


def verdict(result: Result) -> str:
    """What is proven, by whom, and which plan is suggested."""
    outcome = result.outcome
    front, searched = outcome.front, outcome.searched
    parts = [_("Stopped early.")] if outcome.stopped else []
    if not front.optimal.all():
        parts.append(
            _("Plans: {count}. They are the best found, not proven optimal.").format(
                count=len(front)
            )
        )
    elif searched is None:
        parts.append(_("Plans: {count}, all proven optimal.").format(count=len(front)))
    else:
        found = searched.matches(front)
        method = (
            _("Relay search")
            if front.problem.relay
            else _(METHODS[result.settings.method or "mhdp"])
        )
        sentence = _(
            "Plans: {count}, all proven optimal. {method} found {found}; the exact solver improved "
            "or added {rest}."
        )
        if found == len(front):
            sentence = _(
                "Plans: {count}. {method} found them all, and the exact solver proved them optimal."
            )
        parts.append(
            sentence.format(count=len(front), method=method, found=found, rest=len(front) - found)
        )
    return " ".join([*parts, suggestion(outcome)[1]])
