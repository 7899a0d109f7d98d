"""How each fire stands, for the list and the map."""

from enum import Enum, auto
from typing import NamedTuple

from ..base.i18n import _, phrased
from ..base.units import LENGTH
from ..dispatch.wording import chance_text, engines_text
from ..inputs.numbering import FireRow
from .situation import Situation
from .states import OnTheRoad
from .tables import is_gap

__all__ = ["FireState", "Standing", "standings"]

_TOGETHER_MIN = 1


class FireState(Enum):
    WAITING = auto()
    FOUGHT = auto()
    GAINING = auto()
    """It outruns its engines now or later, or they will never put it out."""
    SET_ASIDE = auto()
    EXPECTED_OUT = auto()
    OUT = auto()


class Standing(NamedTuple):
    row: FireRow
    state: FireState
    outcome: str
    """When it will be out, in a word or two."""
    detail: str = ""


def standings(situation: Situation) -> list[Standing]:
    fires = situation.scenario.fires_with_rows()
    return [_standing(situation, row) for row, fire in fires if not is_gap(fire)]


def _standing(situation: Situation, row: FireRow) -> Standing:
    fire = situation.scenario.fires[row]
    if fire.out is True:
        return Standing(row, FireState.OUT, _("out"))
    if fire.over:
        return Standing(
            row, FireState.EXPECTED_OUT, _("out?"), _("Expected to be out. Confirm it.")
        )
    if not fire.attended:
        return Standing(row, FireState.SET_ASIDE, _("set aside"), _edge(situation, row))
    hours, at_work = situation.expected_out_h(row), situation.engines_at_work(row)
    spell = situation.outrun_spells.get(row)
    is_lost = hours is None and bool(situation.engines_for(row)) and situation.has_a_spread(row)
    details = [_engines(situation, row), _edge(situation, row), _chance(situation, row)]
    if spell:
        start, end = (situation.clock(situation.day.scene.now + 60 * time) for time in spell)
        details.insert(0, _("outruns its engines {start}–{end}").format(start=start, end=end))
    state = FireState.FOUGHT if at_work else FireState.WAITING
    return Standing(
        row,
        FireState.GAINING if is_lost or spell else state,
        _("NOT HELD") if is_lost else _outcome(situation, hours),
        phrased(details),
    )


def _outcome(situation: Situation, hours: float | None) -> str:
    if hours is None:
        return ""
    return _("out {time}").format(time=situation.clock(situation.day.scene.now + 60 * hours))


def _engines(situation: Situation, row: FireRow) -> str:
    if not situation.has_a_spread(row):
        return _("details needed")
    at_work, sent = situation.engines_at_work(row), situation.engines_for(row)
    if not sent:
        return _("no engine has orders")
    fire = situation.scenario.fires[row].identity
    sent = [engine for engine in sent if situation.cut_off_from(engine) != fire]
    if not sent:
        return _("its engines are cut off")
    if at_work == len(sent):
        return engines_text(at_work)
    if at_work:
        return _("{engines}, {count} to come").format(
            engines=engines_text(at_work), count=len(sent) - at_work
        )
    is_coming = any(isinstance(situation.crew(engine).state, OnTheRoad) for engine in sent)
    due = situation.arrivals_at(row) if is_coming else []
    if not due:
        return _("waits for {engines}").format(engines=engines_text(len(sent)))
    first = sum(time - min(due) < _TOGETHER_MIN for time in due)
    sentence = _("{engines} from {time}, {count} later")
    if first == len(sent):
        sentence = _("{engines} from {time}")
    return sentence.format(
        engines=engines_text(first), time=situation.clock(min(due)), count=len(sent) - first
    )


def _edge(situation: Situation, row: FireRow) -> str:
    metres = situation.edge_m(row)
    return _("{length} of edge").format(length=LENGTH.text(max(1, metres), 0)) if metres else ""


def _chance(situation: Situation, row: FireRow) -> str:
    plan = situation.carrying_on
    if plan is None or not situation.engines_for(row):
        return ""
    chance = plan.chance_held[plan.problem.index_of(row)]
    return "" if chance is None else _("chance {chance}").format(chance=chance_text(chance))
