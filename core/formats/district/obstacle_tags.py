"""The obstacles that a road's or a point's tags name. The tags are OpenStreetMap's."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence

from ...inputs.routing import Obstacle, ObstacleKind

__all__ = ["Tags", "is_for_emergencies", "obstacles_along", "obstacles_at", "says_yes"]

Tags = Mapping[str, str]
_NO_HINDRANCE = {
    "", "no", "none", "cattle_grid", "border_control", "toll_booth", "checkpoint", "entrance",
    "height_restrictor", "arch",
}  # fmt: skip
_GATES = {
    "gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "bump_gate",
    "hampshire_gate", "sally_port", "chain", "rope",
}  # fmt: skip
_IMMOVABLE = {"block", "debris", "jersey_barrier", "log", "ditch", "wall", "stile", "tank_trap"}
_OPENING_BOLLARDS = {"removable", "rising", "foldable", "flexible"}
_ACCESS_KEYS = ("hgv", "motorcar", "motor_vehicle", "vehicle", "access")
"""The most specific first."""
_OPEN = {"yes", "designated", "permissive", "official", "public", "unknown"}
_OPEN_TO_REACH_A_PLACE = {"destination", "discouraged"}
_NO_LIMIT = {"none", "no", "default", "unsigned", "no_sign", "no_indications", "unknown", "0"}
_TONNES = {"": 1.0, "t": 1.0, "吨": 1.0, "kg": 0.001, "st": 0.90718, "lt": 1.016, "lbs": 0.00045359}
_METRES = {"": 1.0, "m": 1.0, "米": 1.0, "cm": 0.01, "ft": 0.3048, "'": 0.3048}
_LIMITS: Sequence[tuple[ObstacleKind, re.Pattern[str]]] = (
    # A Shapefile cuts a column's name to ten letters, and has no colons.
    ("weight", re.compile(r"maxweight(r|rating)?([:_](hgv|forward|backward|)|_\d)?|限重")),
    ("height", re.compile(r"maxheight([:_](physical|forward|backward|)|_\d)?|限高")),
    ("narrow", re.compile(r"maxwidth([:_](physical|p))?|width|限宽")),
)
_ANY_LIMIT = ("max", "width", "限")
_UNCLEAR = re.compile(
    r"maxaxleload|maxaxleloa|(max(weight|height)|access|hgv|(motor_)?vehicle|motorcar):conditional"
)
_LARGEST = {"weight": 200.0, "height": 30.0, "narrow": math.inf}
"""A larger figure is in some other unit."""
_ENGINE_WIDTH_M = 2.5


def says_yes(tags: Tags, key: str) -> bool:
    """Whether a tag is there and is no denial. Tables write F or 0 for that."""
    return tags.get(key, "").lower() not in ("", "no", "f", "false", "n", "0", "0.0", "否", "无")


def is_for_emergencies(tags: Tags) -> bool:
    return tags.get("emergency") in ("yes", "designated")


def obstacles_along(tags: Tags) -> tuple[Obstacle, ...]:
    """Find the obstacles that go for a road's whole length."""
    in_winter = says_yes(tags, "ice_road") or says_yes(tags, "winter_road")
    said: dict[ObstacleKind, bool] = {
        "impassable": says_yes(tags, "impassable")
        or "impassable" in (tags.get("smoothness"), tags.get("status")),
        "winter": in_winter or tags.get("seasonal") == "winter" or tags.get("surface") == "ice",
        "reversible": tags.get("oneway") == "reversible",
        "ford": says_yes(tags, "ford") or tags.get("highway") == "ford",
        "private": _is_restricted(tags),
    }
    return *(Obstacle(kind) for kind, is_so in said.items() if is_so), *_limits(tags)


def obstacles_at(tags: Tags) -> tuple[Obstacle, ...]:
    """Find the obstacles at a point of a road."""
    barrier = _barrier(tags)
    others = obstacles_along(tags)
    if barrier is None:
        return others
    return barrier, *(other for other in others if other.kind != "private")


def _barrier(tags: Tags) -> Obstacle | None:
    word = tags.get("barrier", "").lower()
    is_low = tags.get("kerb") in ("lowered", "flush") or tags.get("highway") == "crossing"
    if word in _NO_HINDRANCE or (word == "kerb" and is_low):
        return None
    opens = word in _GATES or (word == "bollard" and tags.get("bollard") in _OPENING_BOLLARDS)
    lets_us_by = is_for_emergencies(tags) or _access(tags)[:1] in (["yes"], ["designated"])
    if opens or (lets_us_by and word not in _IMMOVABLE):
        return Obstacle("gate")
    return Obstacle("barrier", word=word.replace("_", " ")[:30])


def _access(tags: Tags) -> list[str]:
    return [tags[key].lower() for key in _ACCESS_KEYS if tags.get(key)]


def _is_restricted(tags: Tags) -> bool:
    values = _access(tags)
    if not values or is_for_emergencies(tags):
        return False
    if tags.get("hgv") in _OPEN:
        return False
    allowed = _OPEN | _OPEN_TO_REACH_A_PLACE
    return allowed.isdisjoint(part.strip() for part in values[0].split(";"))


def _limits(tags: Tags) -> Iterator[Obstacle]:
    """Find the least limit of each kind, and any that cannot be read or holds only at times."""
    least: dict[ObstacleKind, float] = {}
    for key, value in tags.items():
        if not key.startswith(_ANY_LIMIT) and not key.endswith(":conditional"):
            continue
        text = value.lower()
        if text.removesuffix(".0") in _NO_LIMIT:
            continue
        kind = next((kind for kind, keys in _LIMITS if keys.fullmatch(key)), None)
        figure = _figure(text, _TONNES if kind == "weight" else _METRES) if kind else None
        if kind and figure is not None and figure <= _LARGEST[kind]:
            least[kind] = min(figure or math.inf, least.get(kind, math.inf))
        elif (kind and key != "width") or _UNCLEAR.fullmatch(key):
            yield Obstacle("unclear", word=f"{key}={value[:30]}")
    if tags.get("barrier") == "height_restrictor" and "height" not in least:
        yield Obstacle("unclear", word="height restrictor")
    for kind, limit in least.items():
        if limit < (_ENGINE_WIDTH_M if kind == "narrow" else math.inf):
            yield Obstacle(kind, round(limit, 2))


def _figure(text: str, units: Mapping[str, float]) -> float | None:
    """Read a limit such as 3.5, 7500 kg or 10'6". Of several, the least counts."""
    if ";" in text:
        figures = [_figure(part.strip(), units) for part in text.split(";")]
        return None if None in figures else min(filter(None, figures), default=None)
    feet = re.fullmatch(r"(\d{1,3}) ?(?:'|ft) ?(\d{1,2}) ?(?:\"|''|in)?", text)
    if feet and units is _METRES:
        return (int(feet[1]) + int(feet[2]) / 12) * _METRES["ft"]
    match = re.fullmatch(r"(\d{1,9}(?:[.,]\d+)?) ?(\D*)", re.sub(r",(?=\d{3}\b)", "", text))
    if match is None or match[2] not in units:
        return None
    return float(match[1].replace(",", ".")) * units[match[2]]
