"""Gathers lines from any file, as roads, and cuts them to the district."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...base.errors import InputError
from ...base.i18n import _
from ...district.geo import great_circle
from ...district.joining import SURVEYED_M, Lines, Road
from ...district.network import DEGREE
from ...district.projections import transformed
from ...inputs.routing import Position

__all__ = ["MOST_SEGMENTS", "TRACK", "Collector", "damaged"]

MOST_SEGMENTS = 5_000_000
_CLASSES = {
    word: kind
    for kind, words in enumerate(
        (
            "motorway 高速公路 高速",
            "trunk",
            "primary 国道",
            "secondary 省道",
            "tertiary 县道",
            "unclassified road 乡道",
            "residential living_street 村道",
            "service",
            "track 林道 防火道 机耕路",
        )
    )
    for word in words.split()
}
_MINOR, TRACK = _CLASSES["road"], _CLASSES["track"]
_NO_ROADS = {
    "footway", "path", "steps", "cycleway", "pedestrian", "bridleway", "construction", "proposed",
    "abandoned", "raceway", "platform", "corridor", "via_ferrata", "busway", "elevator", "trail",
}  # fmt: skip
_CLASS_KEYS = ("highway", "fclass", "class", "type", "road_class", "道路等级", "类型")
_BATCH = 5_000


def damaged() -> InputError:
    return InputError(_("The file is damaged or cut short."))


def _direction(tags: Mapping[str, str], kind: str) -> int:
    """Read a road's direction: 1 or -1 if it is one-way, else 0.

    Geofabrik's tables say F and T for from and to.
    """
    word = tags.get("oneway", "").lower().removesuffix(".0")
    if word in ("-1", "reverse", "tf") or (word == "t" and "fclass" in tags):
        return -1
    if word in ("yes", "true", "1", "y", "ft", "是", "f" if "fclass" in tags else "t"):
        return 1
    return int(
        not word and (kind == "motorway" or tags.get("junction") in ("roundabout", "circular"))
    )


def _first_tag(tags: Mapping[str, str], keys: Sequence[str]) -> str:
    for key in keys:
        if value := tags.get(key):
            return value
    return ""


def _is_no_road(tags: Mapping[str, str], road_class: str) -> bool:
    """Whether a feature is an area, or has no class of road but is some other kind of line."""
    if tags.get("area") == "yes":
        return True
    return not road_class and any(map(tags.get, ("waterway", "railway", "barrier", "aerialway")))


class Collector:
    def __init__(
        self, centres: Sequence[Position], radius_km: float, pause: Callable[[], None]
    ) -> None:
        self._centres, self._radius, self.pause = centres, radius_km, pause
        self._roads: dict[Road, int] = {}
        self._waiting: list[tuple[Floats, int]] = []
        self._parts: list[tuple[Ints, Ints, Ints]] = []
        self._lines = self._segments = 0
        self.system, self.reach_m, self.usual_kind = "", 0.0, _MINOR
        """Of the file that is being read."""
        self.counts = Counter[str]()
        self.gates: list[Position] = []
        self.labels: list[tuple[Position, str]] = []
        self.from_osm = False

    def begin(
        self, system: str = "", reach_m: float = SURVEYED_M, usual_kind: int = _MINOR
    ) -> None:
        self.flush()
        self.system, self.reach_m, self.usual_kind = system, reach_m, usual_kind

    def road(self, tags: Mapping[str, str], *, strict: bool = False) -> tuple[int, int] | None:
        """Register the road with these tags, and return its number and direction.

        Return None for what is no road or, if ``strict``, no known kind of road.
        """
        word = _first_tag(tags, _CLASS_KEYS).lower()
        kind = _CLASSES.get(re.sub(r"_(link|grade\d)$", "", word.replace(" ", "_")))
        if _is_no_road(tags, word) or (kind is None and (strict or word in _NO_ROADS)):
            self.counts["other"] += 1
            return None
        if kind is None:
            kind = self.usual_kind
            if kind != TRACK:
                self.counts["unclassed"] += 1
        if strict or not tags.keys().isdisjoint(("highway", "fclass", "osm_id")):
            self.from_osm = True
        access = _first_tag(tags, ("motor_vehicle", "vehicle", "access"))
        name = _first_tag(tags, ("name", "ref", "名称"))
        direction = _direction(tags, word)
        road = Road(
            kind,
            bool(direction),
            access in ("private", "no", "permit", "forestry", "agricultural"),
            " ".join(name.encode("utf-8", "replace").decode().split())[:80],
            self.reach_m,
        )
        return self._roads.setdefault(road, len(self._roads)), direction

    def add(self, points: Floats, road: tuple[int, int] | None) -> None:
        """Add a line of a road, given as rows of x and y."""
        if road and len(points) > 1:
            self._waiting.append((points[::-1] if road[1] < 0 else points, road[0]))
        if len(self._waiting) >= _BATCH:
            self.flush()

    def feature(self, lines: Sequence[Floats], attributes: Mapping[str, object]) -> None:
        tags = {k.lower(): str(v).strip() for k, v in attributes.items() if v not in (None, "")}
        tags |= dict(
            re.findall(r'"(\w+)"=>"([^"]*)"', tags.get("other_tags", ""))
        )  # as GDAL writes
        road = self.road(tags) if lines else None
        if not lines:
            self.counts["other"] += 1
        for line in lines:
            self.add(line, road)

    def inside(self, positions: Floats) -> Bools:
        near = np.full(len(positions), not self._centres)
        for centre in self._centres:
            near |= great_circle(np.array(centre), positions) <= self._radius
        return near

    def flush(self) -> None:
        self.pause()
        waiting = self._waiting
        if not waiting:
            return
        self._waiting = []
        places = transformed(np.concatenate([points for points, _road in waiting]), self.system)[
            :, ::-1
        ]
        if not (np.abs(places) <= (90, 180)).all():
            raise InputError(_("Its positions do not fit its coordinate system, or it names none."))
        line = np.repeat(np.arange(len(waiting)), [len(points) for points, _road in waiting])
        inside = self.inside(places)
        taken = (line[1:] == line[:-1]) & (inside[1:] | inside[:-1])
        leaves, arrives = np.append(taken, False), np.append(False, taken)
        starts, kept = leaves & ~arrives, leaves | arrives
        read = len(np.unique(line[starts]))
        self.counts.update(read=read, outside=len(waiting) - read)
        self._segments += int(taken.sum())
        if self._segments > MOST_SEGMENTS:
            sentence = _(
                "The roads have more segments than the limit of {:,}. Choose a smaller radius."
            )
            raise InputError(sentence.format(MOST_SEGMENTS))
        roads = np.array([road for _points, road in waiting])[line[starts]]
        points = (places[kept] * DEGREE).round().astype(np.int64)
        self._parts.append((points, self._lines - 1 + starts.cumsum()[kept], roads))
        self._lines += len(roads)

    def lines(self) -> Lines | None:
        self.flush()
        if not self._lines:
            return None
        points, line, road = map(np.concatenate, zip(*self._parts, strict=True))
        self._parts = []
        gates = (np.reshape(self.gates, (-1, 2)) * DEGREE).round().astype(np.int64)
        return Lines(points, line, road, list(self._roads), gates)
