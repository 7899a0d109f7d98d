"""The dispatch sheet: a chosen plan's figures and identity, for screen, paper and files.

Its wording is in sheet_words, and its warnings in alarms.
"""

import hashlib
import math
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from ..base.errors import InputError
from ..base.i18n import _
from ..base.times import moment, to_the_minute, zoned
from ..checks.assessment import Assessment
from ..inputs.numbering import MAIN_STATION, FireRow, Place
from ..inputs.routing import Closure
from ..inputs.scenario import DayRecord, Decision, Scenario, number
from ..model.plan import Plan, first_violation
from .changes import Change, changes_of
from .decision import current_plan
from .pages import Pages
from .road_news import reopened_since
from .sketch import Sketch, sketch
from .visits import Fight, Visit, visits_of
from .wording import clock_text

__all__ = ["Sheet", "dispatch_sheet", "paper_of_plan"]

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
    replaced_by: str = ""
    """For a reprint, the plan that is in force in its stead."""
    is_overtaken: bool = False
    """For a reprint, whether reports that bear on it have come since it went out."""
    closed_since: tuple[Closure, ...] = ()
    pages: Pages = "all"
    kept_in: DayRecord | None = None
    """For a reprint, the day's record, which its own scenario lacks."""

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

    @property
    def record(self) -> DayRecord | None:
        return self.kept_in or self.scenario.day

    @property
    def is_a_drill(self) -> bool:
        return self.record is not None and self.record.drill

    @cached_property
    def replaced(self) -> Scenario | None:
        """The paper of the plan that it replaces."""
        return paper_of_plan(self.record, self.scenario.in_force)

    @property
    def reopened(self) -> list[Closure]:
        return reopened_since(self.replaced, self.scenario, self.record, self.plan_id)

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
        """Whether the orders are set out a convoy at a time, and not a fire at a time."""
        return self.relay or self.joins

    @cached_property
    def fights(self) -> dict[FireRow, Fight]:
        """The fight at each fire, by its row.

        They are in the convoys' order or, where those can meet, in that of the first arrivals.
        """
        arrivals = sorted(self.visits, key=lambda v: v.arrival_h) if self.joins else self.visits
        fights: dict[FireRow, list[Visit]] = {}
        for visit in arrivals:
            fights.setdefault(visit.row, []).append(visit)
        return {row: Fight(tuple(visits)) for row, visits in fights.items()}

    @cached_property
    def arrivals(self) -> list[Visit]:
        """The visits, a fire at a time."""
        return [visit for fight in self.fights.values() for visit in fight.visits]

    @cached_property
    def stations(self) -> dict[Place, list[tuple[Visit, ...]]]:
        """The convoys that are now to leave a station, by its place."""
        stations: dict[Place, list[tuple[Visit, ...]]] = {}
        for convoy in sorted(self.convoys, key=lambda c: (c[0].origin, c[0].leaves_h)):
            first = convoy[0]
            if not first.engines[0].at and self.has_news(convoy):
                stations.setdefault(first.origin, []).append(convoy)
        return stations

    @cached_property
    def changes(self) -> list[Change]:
        """What the plan changes in the orders in force."""
        return changes_of(self.assessment, self.convoys)

    def has_news(self, convoy: tuple[Visit, ...]) -> bool:
        """Whether any of the convoy's engines gets other orders than those in force."""
        return any(engine.call_sign in self.called for engine in convoy[0].engines)

    @cached_property
    def called(self) -> set[str]:
        """The call signs of the engines that get other orders than those in force."""
        return {engine.call_sign for change in self.changes for engine in change.engines}

    @cached_property
    def lost(self) -> list[str]:
        """The fires that a plan made by hand never puts out."""
        hours = zip(self.plan.problem.fire_rows, self.plan.out_h, strict=True)
        return [self.scenario.fire_label(row) for row, out in hours if math.isinf(out)]

    @cached_property
    def sketch(self) -> Sketch:
        return sketch(self.assessment)

    @property
    def reserve(self) -> list[str]:
        sent = {engine.call_sign for convoy in self.convoys for engine in convoy[0].engines}
        serving = (e.call_sign for e in self.scenario.engines if e.in_service is True)
        return [sign for sign in serving if sign not in sent]

    @property
    def reserve_by_place(self) -> dict[str, list[str]]:
        """The reserve's call signs, by the name of the place at which they are or will be."""
        scenario, idle = self.scenario, set(self.reserve)
        places: dict[str, list[str]] = {}
        for engine in scenario.engines:
            if engine.call_sign in idle:
                own = scenario.station_place(engine.station)
                place = scenario.place_of(engine.at) if engine.at else own
                name = scenario.place_name(place or MAIN_STATION)
                places.setdefault(name, []).append(engine.call_sign)
        return places

    @property
    def knows_a_chance(self) -> bool:
        return any(chance is not None for chance in self.plan.chance_held)

    @property
    def out_of_service(self) -> list[str]:
        return [e.call_sign for e in self.scenario.engines if e.in_service is not True]

    @property
    def unattended(self) -> dict[FireRow, str]:
        """The label of each fire that is set aside, by row."""
        return {
            row: self.scenario.fire_label(row)
            for row, fire in self.scenario.fires_with_rows()
            if fire.set_aside is True and not fire.over
        }

    @cached_property
    def plan_id(self) -> str:
        """Six characters that change with the inputs, the orders or the departure time."""
        orders = [(f"{v.number}. {v.name}", v.convoy, v.call_signs) for v in self.visits]
        content = [self.decision.fingerprint, self.departure.isoformat(), orders]
        if self.scenario.clock_change:
            content.append(self.scenario.clock_change)
        letters = _code(content, 6)
        return f"{letters[:3]}-{letters[3:]}"

    @cached_property
    def edition(self) -> str:
        """A code that tells apart a plan's sheets by their notes and crews. Empty without any."""
        scenario = self.scenario
        crews = [
            (engine.call_sign, engine.leader, number(engine.crew, 0), engine.contact)
            for engine in scenario.engines
            if engine.leader or engine.crew or engine.contact
        ]
        notes = scenario.notes.strip()
        return _code([notes, crews], 3) if notes or crews else ""

    @property
    def title(self) -> str:
        if self.edition:
            return _("Plan {id}, edition {edition}").format(id=self.plan_id, edition=self.edition)
        return _("Plan {id}").format(id=self.plan_id)

    def clock(self, hours: float) -> str:
        return clock_text(self.departure, hours)

    def brief_clock(self, hours: float) -> str:
        return clock_text(self.departure, hours, brief=True)


def paper_of_plan(record: DayRecord | None, plan_id: str) -> Scenario | None:
    """Find an issued plan. One that is older than the record is the last among its notes."""
    if record is None or not plan_id:
        return None
    from ..inputs.events import Issued, Note  # on use, to keep the start quick

    happenings = [event.what for event in record.events]
    inherited = [note.paper for note in happenings if isinstance(note, Note)]
    issued = [p.paper for p in happenings if isinstance(p, Issued) and p.plan_id == plan_id]
    numbers = [number for number in (*inherited, *issued) if number is not None]
    return record.papers[numbers[-1]] if numbers else None


def dispatch_sheet(assessment: Assessment) -> Sheet:
    """Make the sheet of the scenario's chosen plan. A plan that is out of date is refused."""
    scenario = assessment.scenario
    plan = current_plan(assessment)
    if scenario.decision is None:
        raise InputError(_("No plan has been chosen yet."))
    departure = moment(scenario.departure or scenario.decision.made)
    unchanged = scenario.decision.fingerprint == assessment.fingerprint
    if plan is None and unchanged and assessment.problem:
        sentence = _("The saved plan is refused, because {reason}. Run again.")
        saved = Plan(assessment.problem, scenario.decision.convoys)
        reason = first_violation(saved, by_hand=scenario.decision.by_hand)
        raise InputError(sentence.format(reason=reason))
    if plan is None or departure is None:
        raise InputError(_("The plan is out of date: the inputs have changed since it was made."))
    departure = zoned(to_the_minute(departure), scenario.clock_change)
    return Sheet(assessment, scenario.decision, plan, departure, visits_of(assessment, plan))
