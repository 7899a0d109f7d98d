"""The engines, grouped by what they are doing."""

from enum import IntEnum, auto
from typing import NamedTuple

from ..base.i18n import _, phrased
from ..dispatch.wording import span_text
from ..inputs.events import Identity
from .situation import Situation
from .states import (
    INSTANT,
    Absence,
    AtStation,
    Crew,
    OnTheRoad,
    OutOfService,
    Returning,
    Waiting,
    Working,
)

__all__ = ["Task", "contact_text", "tasks_of"]


class _Rank(IntEnum):
    """The order of the list."""

    SHUT_IN = auto()
    OUT = auto()
    RETURNING = auto()
    AT_A_STATION = auto()
    ABSENT = auto()


class _Doing(NamedTuple):
    rank: _Rank
    fire: int
    """The number of the fire that it is at or bound for, or else 0."""
    title: str
    detail: str = ""


class Task(NamedTuple):
    title: str
    detail: str
    engines: tuple[int, ...]
    """Their rows."""


def tasks_of(situation: Situation) -> list[Task]:
    groups: dict[_Doing, list[int]] = {}
    for row in range(len(situation.scenario.engines)):
        groups.setdefault(_doing(situation, row), []).append(row)
    return [Task(doing.title, doing.detail, tuple(groups[doing])) for doing in sorted(groups)]


def contact_text(situation: Situation, task: Task) -> str:
    """Say how long the most silent of a task's crews has been so. Empty unless they are out."""
    if any(situation.crew(row).acknowledged is False for row in task.engines):
        return _("not acknowledged")
    out = [row for row in task.engines if situation.silence_min(row) is not None]
    if not out:
        return ""
    row = max(out, key=lambda row: situation.silence_min(row) or 0.0)
    sentence = _("heard {time} ago") if situation.has_called_in(row) else _("left {time} ago")
    return sentence.format(time=span_text(situation.silence_min(row) or 0.0))


def _doing(situation: Situation, row: int) -> _Doing:
    crew, scene = situation.crew(row), situation.day.scene
    if (goal := situation.cut_off_from(row)) is not None:
        return _cut_off(situation, crew, goal)
    match crew.state:
        case OutOfService(why=Absence.SHUT_IN):
            return _Doing(_Rank.SHUT_IN, 0, _("Shut in"), situation.where(row))
        case OutOfService(why=Absence.BROKEN_DOWN):
            return _Doing(_Rank.ABSENT, 0, _sentence_case(situation.where(row)))
        case OutOfService():
            return _Doing(_Rank.ABSENT, 0, _("Out of service"))
        case OnTheRoad() as drive:
            return _driving(situation, crew, drive)
        case AtStation(held_until):
            home = scene.ground.homes[situation.scenario.engines[row].identity]
            return _standing(situation, crew, home, held_until)
        case Waiting(place, until):
            return _standing(situation, crew, place, until)
        case Working(fire, held_until):
            details = [_until(situation, _("held up until {time}"), held_until)]
            title = _("Fighting {place}").format(place=_name(situation, fire))
            return _outside(situation, fire, title, [*details, _onward(situation, crew, fire)])


def _cut_off(situation: Situation, crew: Crew, goal: Identity) -> _Doing:
    assert crew.place is not None
    detail = _("to turn back to {place}") if isinstance(crew.state, OnTheRoad) else _("at {place}")
    title = _("Cut off from {place}").format(place=_name(situation, goal))
    return _Doing(_Rank.SHUT_IN, 0, title, detail.format(place=_name(situation, crew.place)))


def _driving(situation: Situation, crew: Crew, drive: OnTheRoad) -> _Doing:
    place, time = _name(situation, drive.target), situation.clock(drive.arrives)
    is_held = drive.held_until > situation.day.scene.now + INSTANT
    arrival = _("held up, arriving {time}") if is_held else _("arriving {time}")
    if crew.unwarned and crew.unwarned.halt:
        arrival = _("arriving {time}, if told the way now")
    elif is_held and drive.driven(situation.day.scene.now) < INSTANT:
        arrival = _("leaving {start}, arriving {time}")
    arrival = arrival.format(start=situation.clock(drive.held_until) if is_held else "", time=time)
    details = [arrival, _onward(situation, crew, drive.target)]
    if isinstance(drive, Returning):
        title = _("Returning to {place}").format(place=place)
        return _Doing(_Rank.RETURNING, 0, title, phrased(details))
    if not crew.route:
        details.append(_("to stand by"))
    return _outside(situation, drive.target, _("To {place}").format(place=place), details)


def _standing(situation: Situation, crew: Crew, place: Identity, until: float) -> _Doing:
    has_more_to_do = bool(crew.route or crew.recalled)
    wording = _("leaving {time}") if has_more_to_do else _("ready {time}")
    stays = crew.route[:1] == (place,)
    if stays:
        wording = _("fighting it from {time}")
    details = [
        _until(situation, wording, until),
        _onward(situation, crew, place if stays else None),
    ]
    if place not in situation.day.scene.fires:
        title = _("At {place}").format(place=_name(situation, place))
        return _Doing(_Rank.AT_A_STATION, 0, title, phrased(details))
    title = _("At {place}") if has_more_to_do else _("Standing by at {place}")
    return _outside(situation, place, title.format(place=_name(situation, place)), details)


def _outside(situation: Situation, place: Identity, title: str, details: list[str]) -> _Doing:
    scene = situation.day.scene
    number = scene.ground.number_of(place) if place in scene.fires else 0
    return _Doing(_Rank.OUT, number, title, phrased(details))


def _name(situation: Situation, place: Identity) -> str:
    ground = situation.day.scene.ground
    if place in situation.day.scene.fires:
        return _("fire {number}").format(number=ground.number_of(place))
    return situation.scenario.place_name(ground.places[place])


def _until(situation: Situation, wording: str, minute: float) -> str:
    is_to_come = minute > situation.day.scene.now + INSTANT
    return wording.format(time=situation.clock(minute)) if is_to_come else ""


def _onward(situation: Situation, crew: Crew, present: Identity | None) -> str:
    """Say what a crew is to do after the fire that it is at or bound for."""
    ground = situation.day.scene.ground
    later = [str(ground.number_of(fire)) for fire in crew.route if fire != present]
    if crew.recalled and not isinstance(crew.state, Returning):
        return _("then home")
    return _("then fire {fires}").format(fires=_(", ").join(later)) if later else ""


def _sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]
