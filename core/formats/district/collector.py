"""Gathers the lines of one file, sorts them into classes, and cuts them to the district."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...base.errors import InputError
from ...base.i18n import _
from ...district.geo import great_circle
from ...district.joining import SURVEYED_M, Road
from ...district.line_classes import LineClass, Verdict
from ...district.network import DEGREE, steps_m
from ...district.projections import datum_warning, transformed
from ...inputs.routing import Position
from .obstacle_tags import Tags, obstacles_at
from .road_tags import MINOR, TRACK, Classed, Subject, classed, direction, road_of, subject_of
from .survey import About, PointObstacle, Retag, Survey

__all__ = ["MOST_SEGMENTS", "Area", "Collector", "Layer", "damaged", "too_many_segments"]

MOST_SEGMENTS = 5_000_000
_BATCH = 5_000
_PLACES = ("city", "town", "village", "hamlet")
_UNDECIDED: tuple[Verdict, ...] = ("no class", "unknown class")


def damaged() -> InputError:
    return InputError(_("The file is damaged or cut short."))


def too_many_segments() -> InputError:
    sentence = _("The roads have more segments than the limit of {:,}. Choose a smaller radius.")
    return InputError(sentence.format(MOST_SEGMENTS))


class Area(NamedTuple):
    """All that is near enough to a station. Without stations, everywhere."""

    centres: Sequence[Position]
    radius_km: float

    def holds(self, positions: Floats) -> Bools:
        near = np.full(len(positions), not self.centres)
        for centre in self.centres:
            near |= great_circle(np.array(centre), positions) <= self.radius_km
        return near


class Layer(NamedTuple):
    name: str = ""
    system: str = ""
    alone: bool = True
    """Whether it is its file's only layer of lines, and so was chosen as roads."""
    reach_m: float = SURVEYED_M
    usual_kind: int = MINOR
    has_classes: bool = False
    """Whether its format has, even if none of its words is known."""


class _Line(NamedTuple):
    points: Floats
    road: int
    line_class: int
    way: int


class Collector:
    def __init__(
        self, file: str, area: Area, pause: Callable[[], None], *, alone: bool = True
    ) -> None:
        """``alone`` is false for one of several layers of lines in an archive."""
        self.pause, self._file, self._area, self._alone = pause, file, area, alone
        self.doubts: list[str] = []
        self.from_osm = False
        self.corrected_ways: set[int] = set()
        self.corrected_nodes: set[int] = set()
        self._layer, self._subject = Layer(), Subject.UNSAID
        self._classes: list[LineClass] = []
        self._of_the_layer: dict[tuple[str, Verdict], int] = {}
        self._roads: dict[Road, int] = {}
        self._waiting: list[_Line] = []
        self._points: list[Ints] = []
        self._lines: list[Ints] = []
        """Rows of each line's count of points, road, class and way."""
        self._segments = Counter[bool]()
        """By whether they are used."""
        self._outside = 0
        self._obstacles: list[PointObstacle] = []
        self._retags: list[Retag] = []
        self._labels: list[tuple[Position, str]] = []

    def begin(self, layer: Layer) -> None:
        """Start a layer. One without a name goes by the file's."""
        self._end_layer()
        self._layer = layer._replace(alone=layer.alone and self._alone)
        self._subject = subject_of(layer.name or self._file.rpartition("/")[2].partition(".")[0])
        if layer.usual_kind == TRACK or layer.has_classes:
            self._subject = Subject.ROADS

    def feature(self, lines: Sequence[Floats], attributes: Mapping[str, object]) -> None:
        """Add the lines of a row in a table, each as rows of x and y."""
        tags = {k.lower(): str(v).strip() for k, v in attributes.items() if v not in (None, "")}
        packed_by_gdal = re.findall(r'"([^"]+)"=>"((?:[^"\\]|\\.)*)"', tags.get("other_tags", ""))
        tags = dict(packed_by_gdal) | tags
        self.from_osm |= not tags.keys().isdisjoint(("highway", "fclass", "osm_id"))
        way = tags.get("osm_id", "")
        number = int(way) if way.isdecimal() and len(way) < 16 else 0
        if [len(line) for line in lines] == [1] and obstacles_at(tags):
            east, north = transformed(lines[0], self._layer.system)[0].tolist()
            if abs(north) <= 90 and abs(east) <= 180:
                self.node(number, (north, east), tags)
        self.add(lines, tags, number)

    def add(
        self, lines: Sequence[Floats], tags: Tags, way: int = 0, verdict: Verdict | None = None
    ) -> None:
        """Add lines that share their tags. Those decide the verdict, unless one is given."""
        lines = [line for line in lines if len(line) > 1]
        if not lines:
            self.count("no lines")
            return
        judged = Classed("", verdict) if verdict else classed(tags, self._subject)
        road = road_of(tags, judged, self._layer.usual_kind, self._layer.reach_m)
        numbers = self._roads.setdefault(road, len(self._roads)), self._class_of(*judged[:2])
        step = -1 if direction(tags, judged.word) < 0 else 1
        self._waiting += [_Line(line[::step], *numbers, way) for line in lines]
        if len(self._waiting) >= _BATCH:
            self._flush()

    def retag(self, way: int, tags: Tags) -> None:
        """Note new tags for a way whose points are in another file."""
        judged = classed(tags, self._subject)
        road = road_of(tags, judged, self._layer.usual_kind, self._layer.reach_m)
        self._retags.append(Retag(way, road, LineClass("", "", *judged[:2]).used))
        self.count("retagged", judged.word)

    def count(self, verdict: Verdict, word: str = "", things: int = 1) -> None:
        """Count things of which the district keeps no lines."""
        number = self._class_of(word, verdict)
        own = self._classes[number]
        self._classes[number] = own._replace(lines=own.lines + things, kept=own.km > 0)

    def node(self, number: int, position: Position, tags: Tags) -> None:
        """Take a point's obstacles, or its name if it is a village."""
        if obstacles := obstacles_at(tags):
            point = round(position[0] * DEGREE), round(position[1] * DEGREE)
            self._obstacles.append(PointObstacle(number, point, obstacles))
        if tags.get("place") in _PLACES and "name" in tags:
            self._labels.append((position, tags["name"][:60]))

    def survey(self) -> Survey:
        self._end_layer()
        points = np.concatenate([np.empty((0, 2), np.int64), *self._points])
        counts, road, line_class, way = np.concatenate([np.empty((0, 4), np.int64), *self._lines]).T
        near = self._area.holds(
            np.reshape([own.point for own in self._obstacles], (-1, 2)) / DEGREE
        )
        named = self._area.holds(np.reshape([label[0] for label in self._labels], (-1, 2)))
        doubts = tuple(dict.fromkeys(self.doubts))
        return Survey(
            About(self._file, tuple(self._classes), doubts, self._outside, self.from_osm),
            points, counts, road, line_class, way,
            roads=tuple(self._roads),
            point_obstacles=tuple(compress(self._obstacles, near)),
            labels=tuple(compress(self._labels, named)),
            corrected_ways=tuple(sorted(self.corrected_ways)),
            corrected_nodes=tuple(sorted(self.corrected_nodes)),
            retags=tuple(self._retags),
        )  # fmt: skip

    def _class_of(self, word: str, verdict: Verdict) -> int:
        if (word, verdict) not in self._of_the_layer:
            self._of_the_layer[word, verdict] = len(self._classes)
            self._classes.append(LineClass(self._file, self._layer.name, word, verdict))
        return self._of_the_layer[word, verdict]

    def _end_layer(self) -> None:
        """Decide on the lines whose own tags did not tell, by the layer as a whole."""
        self._flush()
        own, self._of_the_layer = self._of_the_layer, {}
        has_roads = any(verdict in ("road", "unbuilt") for _word, verdict in own)
        has_classes = self._layer.has_classes or has_roads
        chosen_as_roads = self._subject is Subject.UNSAID and self._layer.alone
        for (_word, verdict), number in own.items():
            if verdict not in _UNDECIDED:
                continue
            if self._layer.usual_kind == TRACK:
                verdict = "driven"
            elif not has_classes:
                is_roads = self._subject is Subject.ROADS or chosen_as_roads
                verdict = "unclassed" if is_roads else "unknown layer"
            self._classes[number] = self._classes[number]._replace(verdict=verdict)

    def _flush(self) -> None:
        self.pause()
        waiting, self._waiting = self._waiting, []
        if not waiting:
            return
        system = self._layer.system
        places = transformed(np.concatenate([line.points for line in waiting]), system)[:, ::-1]
        if not (np.abs(places) <= (90, 180)).all():
            raise InputError(_("Its positions do not fit its coordinate system, or it names none."))
        self.doubts += datum_warning(system)
        line = np.arange(len(waiting)).repeat([len(line.points) for line in waiting])
        figures = np.array([line[1:] for line in waiting], dtype=np.int64)
        inside = self._area.holds(places)
        taken = (line[1:] == line[:-1]) & (inside[1:] | inside[:-1])
        self._outside += len(waiting) - len(np.unique(line[1:][taken]))
        taken &= self._tallied(figures[:, 1], line[1:], taken, steps_m(places))

        leaves, arrives = np.append(taken, False), np.append(False, taken)
        starts, stops = np.flatnonzero(leaves & ~arrives), np.flatnonzero(arrives & ~leaves)
        self._points.append((places[leaves | arrives] * DEGREE).round().astype(np.int64))
        self._lines.append(np.column_stack([stops - starts + 1, figures[line[starts]]]))

    def _tallied(self, line_class: Ints, line: Ints, taken: Bools, metres: Floats) -> Bools:
        """Add a batch's segments to their classes, and mark those for which there is room."""
        size, of_segment = len(self._classes), line_class[line]
        lines = np.bincount(line_class[np.unique(line[taken])], minlength=size)
        segments = np.bincount(of_segment[taken], minlength=size)
        km = np.bincount(of_segment[taken], metres[taken], size) / 1000
        for number in np.flatnonzero(lines).tolist():
            own = self._classes[number]
            may_be_roads = own.used or own.verdict in _UNDECIDED
            self._segments[may_be_roads] += segments.item(number)
            if self._segments[True] > MOST_SEGMENTS:
                raise too_many_segments()
            kept = may_be_roads or self._segments[False] <= MOST_SEGMENTS
            totals = own.lines + lines.item(number), own.km + km.item(number)
            self._classes[number] = own._replace(lines=totals[0], km=totals[1], kept=kept)
        return np.asarray(np.array([own.kept for own in self._classes])[of_segment])
