"""The fires and the engines, as cards."""

from functools import partial

from core.base.i18n import _, phrased
from core.day.fire_states import FireState, Standing
from core.day.situation import Situation
from core.day.tasks import contact_text, tasks_of
from core.inputs.numbering import fire_number
from ui.maps.fire_shapes import draw_fire

from .cards import Card

__all__ = ["engine_cards", "fire_cards"]


def fire_cards(situation: Situation, standings: list[Standing]) -> list[Card]:
    return [
        Card(
            title=situation.scenario.fire_name(row),
            rows=(row,),
            aside=outcome,
            detail=detail,
            draw_mark=partial(draw_fire, number=fire_number(row), state=state),
            is_alarmed=state is FireState.GAINING,
            key=str(fire_number(row)),
        )
        for row, state, outcome, detail in standings
    ]


def engine_cards(situation: Situation) -> list[Card]:
    cards = []
    for task in tasks_of(situation):
        contact = contact_text(situation, task)
        cards.append(Card(task.title, task.engines, contact, task.detail, heads_chips=True))
        cards += (_chip(situation, row) for row in task.engines)
    return cards


def _chip(situation: Situation, row: int) -> Card:
    """Make an engine's chip. It has a question mark while its order is not acknowledged."""
    engine, crew = situation.scenario.engines[row], situation.crew(row)
    is_silent = situation.is_silent(row) or row in situation.unaccounted_for
    hours = crew.minutes_out(situation.day.scene.now) / 60
    hints = [situation.where(row), engine.leader, engine.contact]
    if hours:
        hints.append(_("out for {hours:.1f} h").format(hours=hours))
    if engine.pinned:
        hints.append(_("pinned to {fire}").format(fire=engine.pinned))
    sign = " !" if is_silent else " ?" if crew.acknowledged is False else ""
    return Card(
        title=engine.call_sign + sign,
        rows=(row,),
        is_chip=True,
        is_alarmed=is_silent,
        hint=phrased(hints),
    )
