"""The lines of a district's files as they were read, and the roads that they make together.

A district keeps them, so that a class can be switched or a file added without the other files.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...district.joining import Lines, Road
from ...district.line_classes import LineClass
from ...district.network import DEGREE, Network, spans
from ...district.overlaps import with_obstacles_placed, without_doubles
from ...inputs.routing import Obstacle, Position

__all__ = ["About", "PointObstacle", "Retag", "Survey", "roads_in", "survey_of"]


class PointObstacle(NamedTuple):
    node: int
    """OpenStreetMap's number for it."""
    point: tuple[int, int]
    obstacles: tuple[Obstacle, ...]


class Retag(NamedTuple):
    """An editor's change to a way, from a file that lacks the way's points."""

    way: int
    road: Road
    used: bool


class About(NamedTuple):
    """The small part of a survey, which is read whenever its district is opened."""

    name: str
    classes: tuple[LineClass, ...]
    doubts: tuple[str, ...] = ()
    beyond_the_radius: int = 0
    from_osm: bool = False
    knows_obstacles: bool = True


class Survey(NamedTuple):
    """What was read from one file. The arrays after ``points`` go by line."""

    about: About
    points: Ints
    counts: Ints
    road: Ints
    line_class: Ints
    way: Ints
    """OpenStreetMap's number for it, or 0."""
    roads: tuple[Road, ...]
    point_obstacles: tuple[PointObstacle, ...] = ()
    labels: tuple[tuple[Position, str], ...] = ()
    corrected_ways: tuple[int, ...] = ()
    corrected_nodes: tuple[int, ...] = ()
    """Those that an editor changed or deleted. They replace the same in other files."""
    retags: tuple[Retag, ...] = ()

    @property
    def is_a_correction(self) -> bool:
        return bool(self.corrected_ways or self.corrected_nodes or self.retags)

    def points_of(self, chosen: Bools) -> Ints:
        starts = self.counts.cumsum() - self.counts
        return self.points[spans(starts[chosen], self.counts[chosen])]

    def lines_of(self, line_class: int) -> tuple[Floats, Ints]:
        """Give a class's points in degrees, with the line that each belongs to."""
        chosen = self.line_class == line_class
        return self.points_of(chosen) / DEGREE, np.flatnonzero(chosen).repeat(self.counts[chosen])


def _outranked(surveys: Sequence[Survey]) -> list[Bools]:
    """Mark the lines of each survey that another has a better copy of, or has deleted.

    An editor's change is best, then any copy in an editor's file, then the longest, then the last.
    """
    if sum(bool((s.way > 0).any() or s.corrected_ways) for s in surveys) < 2:
        return [np.zeros(len(survey.way), dtype=bool) for survey in surveys]
    claims = []
    for number, survey in enumerate(surveys):
        ways, which = np.unique(survey.way, return_inverse=True)
        points = np.bincount(which, survey.counts, len(ways)).astype(np.int64)
        claims.append(_claims(ways, 1 if survey.is_a_correction else 0, points, number))
        claims.append(_claims(np.array(survey.corrected_ways, dtype=np.int64), 2, 0, number))
    table = np.concatenate(claims)
    table = table[np.lexsort(table.T[::-1])]
    best = table[np.append(np.diff(table[:, 0]) != 0, True)]
    return [
        (survey.way > 0) & (best[best[:, 0].searchsorted(survey.way), -1] != number)
        for number, survey in enumerate(surveys)
    ]


def _claims(ways: Ints, rank: int, points: Ints | int, survey: int) -> Ints:
    return np.column_stack(np.broadcast_arrays(ways, rank, points, survey))


def _point_obstacles(
    surveys: Sequence[Survey], *, numbered: bool
) -> dict[tuple[int, int], tuple[Obstacle, ...]]:
    """Gather those that are nodes of OpenStreetMap's roads, or else those marked by hand."""
    correctors = {n: number for number, s in enumerate(surveys) for n in s.corrected_nodes}
    found: dict[tuple[int, int], tuple[Obstacle, ...]] = {}
    for number, survey in enumerate(surveys):
        for node, point, obstacles in survey.point_obstacles:
            if bool(node) == numbered and correctors.get(node, number) == number:
                found[point] = tuple(dict.fromkeys(found.get(point, ()) + obstacles))
    return found


def _used_lines(survey: Survey, outranked: Bools, retags: Mapping[int, Retag]) -> Lines:
    used = np.array([own.used for own in survey.about.classes], dtype=bool)[survey.line_class]
    road, roads, points = survey.road.copy(), list(survey.roads), survey.points.astype(np.int64)
    ends = survey.counts.cumsum()
    for line in np.flatnonzero(np.isin(survey.way, list(retags))).tolist():
        retag, own = (
            retags[survey.way.item(line)],
            slice(ends[line] - survey.counts[line], ends[line]),
        )
        if retag.road.backwards != roads[road[line]].backwards:
            points[own] = points[own][::-1]
        used[line], road[line] = retag.used, len(roads)
        roads.append(retag.road)
    chosen = used & ~outranked
    numbers, road = np.unique(road[chosen], return_inverse=True)
    owner = np.arange(len(road)).repeat(survey.counts[chosen])
    own_points = survey._replace(points=points).points_of(chosen)
    return Lines(own_points, owner, road, [roads[number] for number in numbers.tolist()], {})


def _together(first: Lines, second: Lines) -> Lines:
    return Lines(
        np.concatenate([first.points, second.points]),
        np.concatenate([first.line, second.line + len(first.road)]),
        np.concatenate([first.road, second.road + len(first.roads)]),
        first.roads + second.roads,
        {},
    )


def _trust(survey: Survey) -> tuple[bool, ...]:
    """Rank a file for where files overlap: one that knows more of what stops an engine is first."""
    is_osm = any(road.reach_m == 0 for road in survey.roads)
    has_obstacles = any(road.obstacles for road in survey.roads) or bool(survey.point_obstacles)
    return not is_osm, not has_obstacles, not any(road.one_way for road in survey.roads)


def roads_in(surveys: Sequence[Survey]) -> tuple[Lines | None, dict[str, float]]:
    """Gather the lines of the classes that are used, if any are.

    Also gives, by file, the kilometres that are left to another file which has the same roads.
    """
    retags = {retag.way: retag for survey in surveys for retag in survey.retags}
    whole, doubles = None, {}
    for survey, outranked in sorted(
        zip(surveys, _outranked(surveys), strict=True), key=lambda own: _trust(own[0])
    ):
        lines = _used_lines(survey, outranked, retags)
        if whole and lines.roads and all(road.reach_m for road in lines.roads):
            lines, doubles[survey.about.name] = without_doubles(lines, whole)
        if len(lines.road):
            whole = _together(whole, lines) if whole else lines
    if whole is None:
        return None, doubles
    whole = whole._replace(obstacles=_point_obstacles(surveys, numbered=True))
    marked = _point_obstacles(surveys, numbered=False)
    return with_obstacles_placed(whole, marked) if marked else whole, doubles


def survey_of(network: Network, name: str, labels: Sequence[tuple[Position, str]]) -> Survey:
    """Take the roads of a district of format 1, which kept no lines, for one file's."""
    figures = np.column_stack([network.kind, network.one_way, network.name, network.on_edge])
    kinds, road = np.unique(figures, axis=0, return_inverse=True)
    roads = tuple(
        Road(kind, bool(one_way), network.names[title], 0.0, obstacles=network.obstacles[held])
        for kind, one_way, title, held in kinds.tolist()
    )
    edges, km = len(network.metres), float(network.metres.sum()) / 1000
    about = About(name, (LineClass(name, "", "", "road", edges, km),), knows_obstacles=False)
    none = np.zeros(edges, dtype=np.int64)
    counts = np.diff(network.first)
    return Survey(about, network.points, counts, road.ravel(), none, none, roads, labels=(*labels,))
