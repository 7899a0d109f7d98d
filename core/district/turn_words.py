"""A route's directions, in words for a crew."""

from typing import NamedTuple

from ..base.i18n import N_, _
from ..base.units import DISTANCE, LENGTH
from ..inputs.columns import ROAD_CLASSES
from ..inputs.routing import Position, Trace, Turn
from .obstacles import obstacle_text

__all__ = [
    "Step",
    "all_steps",
    "arrival_step",
    "road_text",
    "steps_in_a_line",
    "steps_of",
    "turn_text",
    "turn_way",
]

_ROADSIDE_M = 20
_WAYS = (
    (-120, N_("sharp left")),
    (-45, N_("left")),
    (-20, N_("bear left")),
    (21, N_("straight on")),
    (46, N_("bear right")),
    (121, N_("right")),
    (181, N_("sharp right")),
)
"""Each is for the degrees below its figure."""
_COMPASS = (
    N_("north"), N_("north-east"), N_("east"), N_("south-east"),
    N_("south"), N_("south-west"), N_("west"), N_("north-west"),
)  # fmt: skip


class Step(NamedTuple):
    """A line of directions."""

    km: float
    position: Position
    text: str
    is_obstacle: bool = False

    @property
    def distance(self) -> str:
        return DISTANCE.text(self.km, 2)


def turn_way(degrees: int) -> str:
    """Give the word for a turn, untranslated."""
    return next((word for below, word in _WAYS if degrees < below), _WAYS[-1][1])


def road_text(turn: Turn) -> str:
    return turn.name or _("unnamed {road}").format(road=_(ROAD_CLASSES[turn.kind]).lower())


def turn_text(turn: Turn) -> str:
    road = road_text(turn)
    sentence = _("{way}: {road}")
    if turn.leads_to == "tunnel":
        sentence = _("{way}, into the tunnel: {road}")
    elif turn.leads_to == "bridge":
        sentence = _("{way}, over the bridge: {road}")
    return sentence.format(way=_way(turn), road=road)


def _way(turn: Turn) -> str:
    if turn.form in ("start", "back"):
        sentence = _("set off {direction}") if turn.form == "start" else _("TURN BACK, {direction}")
        return sentence.format(direction=_(_COMPASS[round(turn.degrees / 45) % len(_COMPASS)]))
    if turn.form == "tunnel":
        return _("through the tunnel")
    way = _(turn_way(turn.degrees))
    if turn.form == "roundabout":
        sentence = _("roundabout, exit {exit} ({way})") if turn.exit else _("onto the roundabout")
        return sentence.format(exit=turn.exit, way=way)
    if not turn.exit:
        return way
    if turn.exits == 2:
        fork = _("the left of two ways") if turn.exit == 1 else _("the right of two ways")
    else:
        fork = _("way {exit} of {exits} from the left").format(exit=turn.exit, exits=turn.exits)
    return _("{way} ({fork})").format(way=way, fork=fork)


def steps_of(trace: Trace) -> list[Step]:
    """List a route's turns and obstacles, in the order of driving."""
    turns = [Step(turn.km, turn.position, turn_text(turn)) for turn in trace.turns]
    notices = [Step(n.km, n.position, obstacle_text(n.obstacle), True) for n in trace.notices]
    return sorted(turns + notices, key=lambda step: step.km)


def arrival_step(trace: Trace, walk_m: float | None) -> Step:
    """Word the end of a complete route. ``walk_m`` is to its fire, and None at a station."""
    text = _("Stop.")
    if walk_m is not None and walk_m >= _ROADSIDE_M:
        text = _("Stop. Then {distance} on foot.").format(distance=LENGTH.text(walk_m, 0))
    elif walk_m is not None:
        text = _("The fire is by the road.")
    return Step(trace.pace[-1][0] if trace.pace else 0.0, trace.end, text)


def all_steps(way: Trace, walk_m: float | None) -> list[Step]:
    return [*steps_of(way), arrival_step(way, walk_m)]


def steps_in_a_line(way: Trace, walk_m: float | None) -> str:
    return _("; ").join(f"{step.distance} {step.text}" for step in all_steps(way, walk_m))
