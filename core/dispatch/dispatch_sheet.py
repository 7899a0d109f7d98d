"""The dispatch sheet: what a chosen plan says, as data. Screen, paper and files all read this."""

import hashlib
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from ..base.errors import InputError
from ..base.i18n import _, listed
from ..checks.assessment import Assessment
from ..fire.spread import Spread
from ..inputs.scenario import Decision, Engine, Scenario, moment, number
from ..model.plan import Plan
from ..model.shortage import balance
from .decision import current_plan
from .sketch import Sketch, sketch
from .wording import (
    clock_text,
    engines_text,
    hours_text,
    lowest_chance_text,
    objective_label,
    proof_text,
)

__all__ = ["Sheet", "Visit", "dispatch_sheet"]

_THIN_MARGIN = 0.10
_THIN_WIND_MS = 0.5
_POOR_CHANCE = 0.7
_FORESEEABLE_H = 48
_ID_LETTERS = "0123456789ACEFHJKMNPRTUVWXY"
"""No letters that are easily misread."""


def _code(content: object, length: int) -> str:
    value = int.from_bytes(hashlib.sha256(ascii(content).encode()).digest()[:8])
    base = len(_ID_LETTERS)
    return "".join(_ID_LETTERS[value // base**place % base] for place in range(length))


@dataclass(frozen=True, kw_only=True)
class Visit:
    """One convoy's work at one fire. Hours count from departure."""

    row: int
    name: str
    convoy: int
    stop: int
    """Convoys and stops count from 1."""
    engines: tuple[Engine, ...]
    distance_km: float
    """From the station, or from the convoy's last fire."""
    estimated: bool
    leaves_h: float
    arrival_h: float
    extinguishing_h: float
    spread: Spread
    margin: float
    wind_margin_ms: float
    chance: float | None
    """Of being held. None where it is unknown."""

    @property
    def label(self) -> str:
        return f"{self.row + 1}. {self.name}"

    @property
    def convoy_label(self) -> str:
        return _("C{number}").format(number=self.convoy)

    @property
    def out_h(self) -> float:
        return self.arrival_h + self.extinguishing_h

    @property
    def call_signs(self) -> str:
        return ", ".join(engine.call_sign for engine in self.engines)

    @property
    def thin(self) -> bool:
        return self.margin < _THIN_MARGIN or self.wind_margin_ms < _THIN_WIND_MS


@dataclass(frozen=True, eq=False)
class Sheet:
    assessment: Assessment
    decision: Decision
    plan: Plan
    departure: datetime
    convoys: tuple[tuple[Visit, ...], ...]

    @property
    def scenario(self) -> Scenario:
        return self.assessment.scenario

    @property
    def relay(self) -> bool:
        return self.plan.problem.relay

    @cached_property
    def visits(self) -> list[Visit]:
        return [visit for convoy in self.convoys for visit in convoy]

    @cached_property
    def sketch(self) -> Sketch:
        return sketch(self.assessment)

    @property
    def objective_label(self) -> str:
        return objective_label(self.plan.problem)

    @property
    def reserve(self) -> list[str]:
        sent = {engine.call_sign for convoy in self.convoys for engine in convoy[0].engines}
        serving = (e.call_sign for e in self.scenario.engines if e.in_service is True)
        return [sign for sign in serving if sign not in sent]

    @property
    def out_of_service(self) -> list[str]:
        return [e.call_sign for e in self.scenario.engines if e.in_service is not True]

    @property
    def unattended(self) -> dict[int, str]:
        """The label of each fire that is set aside, by row."""
        return {
            row: f"{row + 1}. {self.scenario.fire_name(row)}"
            for row, fire in enumerate(self.scenario.fires)
            if fire.set_aside is True
        }

    @cached_property
    def plan_id(self) -> str:
        """Six characters that change with the inputs, the orders or the departure time."""
        orders = [(visit.label, visit.convoy, visit.call_signs) for visit in self.visits]
        letters = _code([self.decision.fingerprint, self.departure.isoformat(), orders], 6)
        return f"{letters[:3]}-{letters[3:]}"

    @cached_property
    def edition(self) -> str:
        """Tells apart sheets of one plan whose notes or crews differ. Empty without either."""
        scenario = self.scenario
        crews = [
            (engine.call_sign, engine.leader, number(engine.crew, 0), engine.contact)
            for engine in scenario.engines
            if engine.leader or engine.crew or engine.contact
        ]
        return _code([scenario.notes.strip(), crews], 3) if scenario.notes.strip() or crews else ""

    @property
    def title(self) -> str:
        if self.edition:
            return _("Plan {id}, edition {edition}").format(id=self.plan_id, edition=self.edition)
        return _("Plan {id}").format(id=self.plan_id)

    def clock(self, hours: float) -> str:
        return clock_text(self.departure, hours)

    def brief_clock(self, hours: float) -> str:
        return clock_text(self.departure, hours, brief=True)

    @property
    def totals(self) -> list[tuple[str, str]]:
        plan = self.plan
        sent = _("{sent} of {available}").format(sent=plan.engines, available=plan.problem.engines)
        kind = _("Relay, {proof}") if self.relay else _("Direct, {proof}")
        return [
            (_("Engines sent"), sent),
            (self.objective_label, hours_text(plan.objective_h)),
            (_("Last fire out"), self.clock(plan.last_out_h)),
            (_("Lowest chance held"), lowest_chance_text(plan.chance_held)),
            (_("Plan"), kind.format(proof=proof_text(plan.optimal))),
        ]

    @cached_property
    def alarms(self) -> list[str]:
        """The warnings that are about this plan, and not about its inputs."""
        lines = []
        if self.relay and (missing := balance(self.plan.problem, False).missing):
            sentence = _(
                "Fires must wait their turn. Fighting all at once takes another {engines}."
            )
            lines.append(sentence.format(engines=engines_text(missing)))
        if late := [visit.label for visit in self.visits if visit.out_h > _FORESEEABLE_H]:
            sentence = _(
                "Still burning after {hours} h, when the weather will have changed: {names}."
            )
            lines.append(sentence.format(hours=_FORESEEABLE_H, names=listed(late, 5)))
        if thin := [visit.label for visit in self.visits if visit.thin]:
            sentence = _("THIN margin at {names}: a little more wind, and the engines cannot hold.")
            lines.append(sentence.format(names=listed(thin, 5)))
        if poor := [v.label for v in self.visits if v.chance and v.chance < _POOR_CHANCE]:
            sentence = _("Chance held is under {limit}% at {names}: be ready for an escape.")
            lines.append(sentence.format(limit=round(100 * _POOR_CHANCE), names=listed(poor, 5)))
        return lines

    @property
    def cautions(self) -> list[str]:
        """The warnings about the inputs that must be seen beside the plan itself."""
        findings = (f for f in self.assessment.summary if f.area != "records")
        return [str(f) for f in findings if f.key in ("fuel", "model", "confidence_percent")]

    @property
    def warnings(self) -> list[str]:
        printed = (str(finding) for finding in self.assessment.summary if finding.printed)
        return list(dict.fromkeys([*self.alarms, *self.cautions, *printed]))

    @property
    def basis(self) -> list[str]:
        """What the times and chances rest on, beyond each spread's source."""
        problem, shape = self.plan.problem, self.scenario.shape
        lines = []
        if shape is not None:
            sentence = _("Fires are taken as ellipses, {ratio:g} times as long as they are broad.")
            lines.append(sentence.format(ratio=shape))
        if problem.confidence > 0.5:
            sentence = _("Confidence asked for: {percent:g}%.")
            lines.append(sentence.format(percent=100 * problem.confidence))
        if problem.sigma is not None:
            lines.append(_("The chance held allows for error in the spread, and for nothing else."))
        if None in self.plan.chance_held:
            lines.append(_("The chance is unknown where the paper's formula is not calibrated."))
        return lines

    @property
    def caveat(self) -> str:
        return _(
            "All times are model estimates, not promises. “Optimal” means fewest hours, not"
            " safe. Judge conditions on the ground."
        )


def dispatch_sheet(assessment: Assessment) -> Sheet:
    """The sheet for the scenario's chosen plan. There is none for a plan that is out of date."""
    scenario, plan = assessment.scenario, current_plan(assessment)
    if scenario.decision is None:
        raise InputError(_("No plan has been chosen yet."))
    departure = moment(scenario.departure or scenario.decision.made)
    if plan is None or departure is None:
        raise InputError(_("The plan is out of date: the inputs have changed since it was made."))
    problem, times, roads = plan.problem, plan.times, assessment.roads
    convoys = []
    for ordinal, convoy in enumerate(plan.convoys, 1):
        rows = sorted(problem.engine_rows[engine] for engine in convoy.engines)
        engines = tuple(scenario.engines[row] for row in rows)
        visits, place = [], 0
        for stop, fire in enumerate(convoy.route, 1):
            row = problem.fire_rows[fire]
            spread, km = assessment.spreads[row], float(roads.km[place, row + 1])
            assert spread is not None
            arrival = float(times.arrival[fire])
            visits.append(
                Visit(
                    row=row,
                    name=scenario.fires[row].name,
                    convoy=ordinal,
                    stop=stop,
                    engines=engines,
                    distance_km=km,
                    estimated=bool(roads.estimated[place, row + 1]),
                    leaves_h=max(0.0, arrival - km / float(scenario.road_speed_kmh or 1)),
                    arrival_h=arrival,
                    extinguishing_h=float(times.extinguishing[fire]),
                    spread=spread,
                    margin=float(plan.margins[fire]),
                    wind_margin_ms=spread.wind_to_reach(float(times.rate[fire]) / 2),
                    chance=plan.chance_held[fire],
                )
            )
            place = row + 1
        convoys.append(tuple(visits))
    departure = departure.replace(second=0, microsecond=0)
    return Sheet(assessment, scenario.decision, plan, departure, tuple(convoys))
