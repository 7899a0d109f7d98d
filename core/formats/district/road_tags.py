"""What a line's tags and its layer's name say: whether it is a road, and of what kind.

A line is a road only on evidence: a class that we know, or a layer of roads without classes.
"""

import re
from enum import Enum, auto
from typing import NamedTuple

from ...district.joining import Road
from ...district.line_classes import Verdict
from ...district.network import Form
from ...inputs.routing import Obstacle
from .obstacle_tags import Tags, is_for_emergencies, obstacles_along, says_yes

__all__ = ["MINOR", "TRACK", "Classed", "Subject", "classed", "direction", "road_of", "subject_of"]

_CLASSES = {
    word: kind
    for kind, words in enumerate(
        (
            "motorway 高速公路 高速",
            "trunk 快速路 一级公路",
            "primary 国道 二级公路 主干道 主干路",
            "secondary 省道 三级公路 次干道 次干路",
            "tertiary 县道 四级公路",
            "unclassified road ford 乡道 公路 道路 等外公路",
            "residential living_street 村道 街道 支路",
            "service 专用道",
            "track forest_road 林道 林区道路 防火道 防火公路 机耕路 机耕道 大车路",
        )
    )
    for word in words.split()
}
MINOR, TRACK, _SERVICE = _CLASSES["road"], _CLASSES["track"], _CLASSES["service"]
_OTHER_WORDS: dict[Verdict, str] = {
    "unbuilt": "construction proposed planned 在建 在建道路 规划 规划道路",
    "ferry": "ferry 渡口 轮渡",
    "path": "footway path steps cycleway pedestrian bridleway raceway platform corridor busway "
    "via_ferrata elevator trail footpath bus_guideway hiking walking "
    "小路 步道 人行道 人行小路 栈道",
    "no road": "abandoned razed disused route boundary administrative rail railway river stream "
    "canal drain ditch 铁路 河流 河道 水系 沟渠 境界",
}
_VERDICTS = {word: verdict for verdict, words in _OTHER_WORDS.items() for word in words.split()}
_CLASS_KEYS = (
    "highway", "fclass", "class", "type", "road_class", "roadclass", "road_type",
    "道路等级", "道路类型", "类型", "等级",
)  # fmt: skip
_OTHER_THINGS = (
    "waterway", "railway", "barrier", "aerialway", "boundary", "piste:type", "route", "power",
    "natural", "man_made", "building", "landuse",
)  # fmt: skip
_ROAD_LAYERS = re.compile(r"(?<![a-z])(highway|street|track|way|lane)s?(?![a-z])|road|路|道")
_OTHER_LAYERS = re.compile(
    r"(?<![a-z])(rail|tram|river|water|stream|canal|boundar|border|contour|power|pipe|piste|fence"
    r"|fire.?break|ferr(y|ies)|cycle|hik(e|ing)|foot|(trail|path|ski)s?(?![a-z]))"
    r"|防火线|隔离带|铁路|铁道|轨道|河道|河流|水系|水道|渠道|航道|管道|索道|步道|小路|线路|等高线|[边境国省县]界|界线"
)
_OTHER_WORDS_WHOLE = re.compile(f"({_OTHER_LAYERS.pattern})[a-z]*([ _-](track|way)s?$)?")
_NO_NAMES = "", "fixme"
_DIRECTED_TABLES = ("fclass", "highway", "osm_id")
_MINOR_WORKS = ("", "no", "widening", "minor")


class Subject(Enum):
    """What a layer's name says that it holds."""

    ROADS = auto()
    OTHER_THINGS = auto()
    BOTH = auto()
    UNSAID = auto()


def subject_of(layer: str) -> Subject:
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", layer).lower()
    if not _OTHER_LAYERS.search(name):
        return Subject.ROADS if _ROAD_LAYERS.search(name) else Subject.UNSAID
    rest = _OTHER_WORDS_WHOLE.sub("", name)
    return Subject.BOTH if _ROAD_LAYERS.search(rest) else Subject.OTHER_THINGS


class Classed(NamedTuple):
    """A line's word for its class. Without a kind, it gets its layer's usual one."""

    word: str
    verdict: Verdict
    kind: int | None = None


def _kind(word: str) -> int | None:
    return _CLASSES.get(re.sub(r"_(link|grade\d)$", "", word.replace(" ", "_")))


def classed(tags: Tags, subject: Subject) -> Classed:
    """Judge a line by its own tags. Where they do not tell, the whole layer may yet."""
    if tags.get("area") == "yes":
        return Classed("area", "no lines")
    if tags.get("route") == "ferry":
        return Classed("ferry", "ferry")
    other = next((key for key in _OTHER_THINGS if says_yes(tags, key)), "")
    if other and not tags.get("highway"):
        return Classed(other, "no road")
    words = [tags[key].lower()[:40] for key in _CLASS_KEYS if tags.get(key)]
    known = (word for word in words if _kind(word) is not None or word in _VERDICTS)
    word = words[0] if tags.get("highway") else next(known, words[0] if words else "")
    if subject is Subject.OTHER_THINGS and not tags.get("highway"):
        return Classed(word, "no road")
    return _by_word(word, tags)


def _by_word(word: str, tags: Tags) -> Classed:
    kind, verdict = _kind(word), _VERDICTS.get(word)
    being_built = tags.get("construction", "") not in _MINOR_WORKS or says_yes(tags, "proposed")
    if verdict == "unbuilt" or (kind is not None and being_built):
        return Classed(word, "unbuilt", kind)
    if kind is not None:
        return Classed(word, "road", kind)
    if verdict in (None, "path") and word and is_for_emergencies(tags):
        return Classed(word, "emergency", _SERVICE)
    if verdict is None:
        return Classed(word, "unknown class" if word else "no class")
    return Classed(word, verdict, TRACK)


def direction(tags: Tags, word: str) -> int:
    """Read a road's direction: 1 or -1 if it is one-way, else 0.

    Tables that are made from OpenStreetMap say F and T for from and to. Others mean true by T.
    """
    oneway = tags.get("oneway", "").lower().removesuffix(".0")
    from_and_to = any(key in tags for key in _DIRECTED_TABLES)
    if oneway in ("-1", "reverse", "tf") or (oneway == "t" and from_and_to):
        return -1
    if oneway in ("yes", "true", "1", "y", "ft", "是", "f" if from_and_to else "t"):
        return 1
    return 1 if not oneway and (word == "motorway" or _is_roundabout(tags)) else 0


def _is_roundabout(tags: Tags) -> bool:
    return tags.get("junction") in ("roundabout", "circular")


def _form(tags: Tags) -> Form:
    if _is_roundabout(tags):
        return Form.ROUNDABOUT
    if says_yes(tags, "tunnel"):
        return Form.TUNNEL
    return Form.BRIDGE if says_yes(tags, "bridge") else Form.PLAIN


def _level(tags: Tags, form: Form) -> int:
    layer = re.fullmatch(r"(-?\d)(\.0)?", tags.get("layer", ""))
    usual = {Form.TUNNEL: -1, Form.BRIDGE: 1}.get(form, 0)
    is_osm = any(key in tags for key in _DIRECTED_TABLES)  # in a drawing, it is any number
    return (int(layer[1]) if layer and is_osm else 0) or usual


def _name_in(tags: Tags) -> str:
    names = (tags.get(key) or "" for key in ("name", "ref", "名称"))
    name = next((name for name in names if name.lower() not in _NO_NAMES), "")
    return name.encode("utf-8", "replace").decode()


def road_of(tags: Tags, judged: Classed, usual_kind: int, reach_m: float) -> Road:
    """Describe a line as the road that it is, or would be if it were switched on."""
    name = _name_in(tags)
    unbuilt = (Obstacle("unbuilt"),) if judged.verdict == "unbuilt" else ()
    form = _form(tags)
    return Road(
        kind=usual_kind if judged.kind is None else judged.kind,
        one_way=bool(direction(tags, judged.word)),
        name=" ".join(name.split())[:80],
        reach_m=reach_m,
        form=int(form),
        level=_level(tags, form),
        backwards=direction(tags, judged.word) < 0,
        obstacles=unbuilt + obstacles_along(tags),
    )
