"""The dispatch sheet: what a chosen plan says, as data. Screen, paper and files all read this."""

import hashlib
import math
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from ..base.errors import InputError
from ..base.i18n import _, listed
from ..base.times import moment, to_the_minute, zoned
from ..checks.assessment import Assessment
from ..district.geo import NO_WAY_H
from ..inputs.scenario import Decision, Engine, Scenario, number
from ..model.kind import Movement
from ..model.plan import Plan, first_violation
from ..model.shortage import balance
from .changes import Change, changes_of
from .decision import current_plan
from .sketch import Sketch, sketch
from .visits import Fight, Visit, visits_of
from .wording import (
    clock_text,
    count_label,
    engines_text,
    hours_text,
    lowest_chance_text,
    objective_label,
    proof_text,
)

__all__ = ["Sheet", "dispatch_sheet"]

_POOR_CHANCE = 0.7
_STALE = timedelta(hours=3)
_FORESEEABLE_H = 48
_ID_LETTERS = "0123456789ACEFHJKMNPRTUVWXY"
"""No letters that are easily misread."""


def _code(content: object, length: int) -> str:
    value = int.from_bytes(hashlib.sha256(ascii(content).encode()).digest()[:8])
    base = len(_ID_LETTERS)
    return "".join(_ID_LETTERS[value // base**place % base] for place in range(length))


@dataclass(frozen=True, eq=False)
class Sheet:
    assessment: Assessment
    decision: Decision
    plan: Plan
    departure: datetime
    convoys: tuple[tuple[Visit, ...], ...]
    withdrawn: bool = False

    @property
    def scenario(self) -> Scenario:
        return self.assessment.scenario

    @property
    def relay(self) -> bool:
        return self.plan.problem.kind.moves_on

    @property
    def under_way(self) -> bool:
        """Whether it follows an earlier plan, or starts with engines out."""
        return bool(self.scenario.in_force) or self.plan.problem.orders is not None

    @cached_property
    def visits(self) -> list[Visit]:
        return [visit for convoy in self.convoys for visit in convoy]

    @property
    def joins(self) -> bool:
        """Whether this is a kind of plan in which convoys can meet at a fire."""
        problem = self.plan.problem
        return (
            problem.kind.regroups
            or problem.kind.starts_differ
            or (self.relay and self.decision.by_hand)
        )

    @property
    def by_convoy(self) -> bool:
        return self.relay or self.joins

    @cached_property
    def fights(self) -> dict[int, Fight]:
        """By row. In the convoys' order or, where they can meet, in that of the first arrivals."""
        arrivals = sorted(self.visits, key=lambda v: v.arrival_h) if self.joins else self.visits
        fights: dict[int, list[Visit]] = {}
        for visit in arrivals:
            fights.setdefault(visit.row, []).append(visit)
        return {row: Fight(tuple(visits)) for row, visits in fights.items()}

    @cached_property
    def arrivals(self) -> list[Visit]:
        """The visits, a fire at a time."""
        return [visit for fight in self.fights.values() for visit in fight.visits]

    @cached_property
    def stations(self) -> dict[int, list[tuple[Visit, ...]]]:
        """The convoys that are now to leave a station, by its place."""
        stations: dict[int, list[tuple[Visit, ...]]] = {}
        for convoy in sorted(self.convoys, key=lambda c: (c[0].origin, c[0].leaves_h)):
            first = convoy[0]
            if not first.engines[0].at and self.has_news(convoy):
                stations.setdefault(first.origin, []).append(convoy)
        return stations

    @cached_property
    def changes(self) -> list[Change]:
        """Against the orders in force."""
        return changes_of(self.assessment, self.convoys)

    def has_news(self, convoy: tuple[Visit, ...]) -> bool:
        return any(engine.call_sign in self._told_anew for engine in convoy[0].engines)

    @cached_property
    def _told_anew(self) -> set[str]:
        return {engine.call_sign for change in self.changes for engine in change.engines}

    @cached_property
    def lost(self) -> list[str]:
        """The fires that a plan made by hand never puts out."""
        hours = zip(self.plan.problem.fire_rows, self.plan.out_h, strict=True)
        return [self.scenario.place_name(row + 1) for row, out in hours if math.isinf(out)]

    @property
    def hand_note(self) -> str:
        if not self.decision.by_hand:
            return ""
        if self.lost:
            sentence = _("CHANGED BY HAND, AND IT LOSES THESE FIRES: {names}.")
            return sentence.format(names="; ".join(self.lost))
        plan, front = self.plan, self.decision.front
        count, best = min(
            (p for p in front if p[0] <= plan.new_orders), key=lambda p: p[1], default=front[0]
        )
        sentence = _(
            "Changed by hand: {hours}, against {best} for the best plan found ({label}: {count})."
        )
        figures = {"hours": hours_text(plan.objective_h), "best": hours_text(best), "count": count}
        return sentence.format(label=count_label(plan.problem), **figures)

    def company(self, visit: Visit) -> str:
        """Whom a convoy meets at a fire. Empty if it is alone there."""
        others = [other for other in self.fights[visit.row].visits if other is not visit]
        lines = []
        for sentence, met in (
            (_("joins {convoys}"), [o for o in others if o.arrival_h < visit.arrival_h]),
            (_("with {convoys}"), [o for o in others if o.arrival_h == visit.arrival_h]),
        ):
            lines += [sentence.format(convoys=", ".join(o.convoy_label for o in met))] * bool(met)
        if later := [other for other in others if other.arrival_h > visit.arrival_h]:
            times = ", ".join(f"{o.convoy_label} {self.brief_clock(o.arrival_h)}" for o in later)
            lines.append(_("joined by {convoys}").format(convoys=times))
        return "; ".join(lines)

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
            if fire.set_aside is True and not fire.over
        }

    @cached_property
    def plan_id(self) -> str:
        """Six characters that change with the inputs, the orders or the departure time."""
        orders = [(visit.label, visit.convoy, visit.call_signs) for visit in self.visits]
        content = [self.decision.fingerprint, self.departure.isoformat(), orders]
        if self.scenario.clock_change:
            content.append(self.scenario.clock_change)
        letters = _code(content, 6)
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
    def withdrawal(self) -> str:
        return _("THIS PLAN WAS WITHDRAWN. Do not act on it.") if self.withdrawn else ""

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
    def kind(self) -> str:
        kind = _("Relay, {proof}") if self.relay else _("Direct, {proof}")
        kind = _("Regrouping, {proof}") if self.plan.problem.kind.regroups else kind
        return kind.format(proof=self.proof)

    @property
    def proof(self) -> str:
        return _("changed by hand") if self.decision.by_hand else proof_text(self.plan.optimal)

    @property
    def totals(self) -> list[tuple[str, str]]:
        plan = self.plan
        sent = _("{sent} of {available}").format(sent=plan.engines, available=plan.problem.engines)
        return [
            (_("Engines sent"), sent),
            *([] if plan.problem.orders is None else [(_("New orders"), str(plan.new_orders))]),
            (self.objective_label, hours_text(plan.objective_h)),
            (_("Last fire out"), self.clock(plan.last_out_h)),
            (_("Lowest chance held"), lowest_chance_text(plan.chance_held)),
            (_("Plan"), self.kind),
        ]

    @cached_property
    def alarms(self) -> list[str]:
        """The warnings that are about this plan, and not about its inputs."""
        lines, fires = (
            [self.hand_note] * self.decision.by_hand,
            [fight.first for fight in self.fights.values()],
        )
        if self.relay and (missing := balance(self.plan.problem, Movement.DIRECT).missing):
            sentence = _(
                "Fires must wait their turn. Fighting all at once takes another {engines}."
            )
            lines.append(sentence.format(engines=engines_text(missing)))
        if late := [visit.label for visit in fires if _FORESEEABLE_H < visit.out_h < math.inf]:
            sentence = _(
                "Still burning after {hours} h, when the weather will have changed: {names}."
            )
            lines.append(sentence.format(hours=_FORESEEABLE_H, names=listed(late, 5)))
        if thin := [visit.label for visit in fires if visit.thin]:
            sentence = _("THIN margin at {names}: a little more wind, and the engines cannot hold.")
            lines.append(sentence.format(names=listed(thin, 5)))
        if poor := [v.label for v in fires if v.chance and v.chance < _POOR_CHANCE]:
            sentence = _("Chance held is under {limit}% at {names}: be ready for an escape.")
            lines.append(sentence.format(limit=round(100 * _POOR_CHANCE), names=listed(poor, 5)))
        if gated := {v.label: None for v in self.visits if v.trace and v.trace.private}:
            sentence = _("The route has a private or gated stretch: {names}.")
            lines.append(sentence.format(names=listed(list(gated), 5)))
        return lines + self._of_the_day

    def _hours_out(self, engine: Engine, convoy: tuple[Visit, ...]) -> float:
        """Count its day until it is home, or to its last fire's end if no way home is known."""
        first, last, scenario = convoy[0], convoy[-1], self.scenario
        hours = number(engine.out_min, 0) / 60 + last.out_h - (0.0 if engine.at else first.leaves_h)
        drive = self.assessment.roads.hours.item(
            last.row + 1, scenario.station_place(engine.station) or 0
        )
        return (
            hours + number(scenario.turnaround_min, 0) / 60 + drive if drive < NO_WAY_H else hours
        )

    @property
    def _of_the_day(self) -> list[str]:
        scenario, lines = self.scenario, []
        limit = number(scenario.shift_h, math.inf)
        if tired := [
            engine.call_sign
            for convoy in self.convoys
            for engine in convoy[0].engines
            if limit < self._hours_out(engine, convoy) < math.inf
        ]:
            sentence = _("Out for longer than a shift of {hours:g} h: {names}.")
            lines.append(sentence.format(hours=limit, names=listed(tired)))
        if idle := self.plan.pinned_in_vain:
            names = [scenario.engines[self.plan.problem.engine_rows[e]].call_sign for e in idle]
            sentence = _(
                "Pinned to a fire that is out before they can be there, and so idle: {names}."
            )
            lines.append(sentence.format(names=listed(names)))
        readings = (moment(scenario.fires[row].weather_at) for row in scenario.attended)
        if (age := max((self.departure - t for t in readings if t), default=_STALE)) > _STALE:
            sentence = _("The weather is up to {hours} old.")
            lines.append(sentence.format(hours=hours_text(age / timedelta(hours=1))))
        return lines

    @property
    def cautions(self) -> list[str]:
        """The warnings about the inputs that must be seen beside the plan itself."""
        findings = (f for f in self.assessment.summary if f.area != "records")
        keys = ("fuel", "model", "confidence_percent", "out", "closed")
        return [str(f) for f in findings if f.key in keys]

    @property
    def warnings(self) -> list[str]:
        printed = (str(finding) for finding in self.assessment.summary if finding.printed)
        return list(
            dict.fromkeys(
                [*filter(None, [self.withdrawal]), *self.alarms, *self.cautions, *printed]
            )
        )

    @property
    def basis(self) -> list[str]:
        """What the times and chances rest on, beyond each spread's source."""
        problem, shape = self.plan.problem, self.scenario.shape
        lines = []
        if any(visit.trace for visit in self.visits):
            sentence = _("Distances and times are those of the quickest routes, with the walk in.")
            lines.append(sentence)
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
    unchanged = scenario.decision.fingerprint == assessment.fingerprint
    if plan is None and unchanged and assessment.problem:
        sentence = _("The saved plan is refused, because {reason}. Run again.")
        saved = Plan(assessment.problem, scenario.decision.convoys)
        raise InputError(
            sentence.format(reason=first_violation(saved, by_hand=scenario.decision.by_hand))
        )
    if plan is None or departure is None:
        raise InputError(_("The plan is out of date: the inputs have changed since it was made."))
    departure = zoned(to_the_minute(departure), scenario.clock_change)
    return Sheet(assessment, scenario.decision, plan, departure, visits_of(assessment, plan))
