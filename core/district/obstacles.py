"""Which obstacles stop an engine, and how they are worded."""

from collections.abc import Iterable
from typing import NamedTuple

from ..base.i18n import N_, _
from ..base.units import DISTANCE, LENGTH
from ..inputs.routing import Notice, Obstacle, ObstacleKind

__all__ = ["USUAL_VEHICLE", "Vehicle", "notice_text", "notices_text", "obstacle_text"]

_WORDS: dict[ObstacleKind, str] = {
    "barrier": N_("barrier “{word}”"),
    "impassable": N_("impassable road"),
    "unbuilt": N_("road not yet built"),
    "weight": N_("weight limit of {limit:g} t"),
    "height": N_("height limit of {length}"),
    "winter": N_("ice or winter road"),
    "gate": N_("gate"),
    "ford": N_("ford"),
    "reversible": N_("reversible road"),
    "private": N_("private or restricted road"),
    "narrow": N_("width limit of {length}"),
    "unclear": N_("unclear limit “{word}”"),
    "wrong_way": N_("AGAINST THE ONE-WAY TRAFFIC for {length} (back out slowly, with lights on)"),
}


class Vehicle(NamedTuple):
    tonnes: float = 12.0
    height_m: float = 3.3
    winter_roads: bool = False
    """Whether ice and winter roads are open."""

    def is_stopped_by(self, obstacle: Obstacle) -> bool:
        match obstacle.kind:
            case "weight":
                return obstacle.limit < self.tonnes
            case "height":
                return obstacle.limit < self.height_m
            case "winter":
                return not self.winter_roads
        return obstacle.kind in ("barrier", "impassable", "unbuilt")


USUAL_VEHICLE = Vehicle()


def obstacle_text(obstacle: Obstacle) -> str:
    length = LENGTH.text(obstacle.limit, 0 if obstacle.kind == "wrong_way" else 1)
    return _(_WORDS[obstacle.kind]).format(word=obstacle.word, limit=obstacle.limit, length=length)


def notice_text(notice: Notice) -> str:
    sentence = _("{obstacle} at {distance}")
    if notice.road:
        sentence = _("{obstacle} at {distance} ({road})")
    obstacle, distance = obstacle_text(notice.obstacle), DISTANCE.text(notice.km, 1)
    return sentence.format(obstacle=obstacle, distance=distance, road=notice.road)


def notices_text(notices: Iterable[Notice]) -> str:
    return _(", ").join(map(notice_text, notices))
