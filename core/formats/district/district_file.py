"""The district's file: a zip of arrays and tiles. See docs/formats.md."""

import hashlib
import io
import json
import math
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache, partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.errors import InputError
from ...base.i18n import _
from ...district.district import District
from ...district.heights import Frame, Heights
from ...district.joining import Road
from ...district.network import Network
from ...inputs.routing import ROAD_SPEEDS, Obstacle, Position
from ..archives import DAMAGE
from ..shapes import shaped
from .collector import damaged
from .rasters import Relief
from .survey import About, PointObstacle, Retag, Survey, survey_of
from .tiles import Tile

__all__ = [
    "DISTRICT_SUFFIX",
    "OSM_CREDIT",
    "DistrictWriter",
    "RasterNote",
    "StoredDistrict",
    "open_district",
]

DISTRICT_SUFFIX = ".firedistrict"
OSM_CREDIT = "© OpenStreetMap contributors"
_FORMAT, _VERSION = "firedispatch-district", 2
_BLOCK = 256
_LARGEST_ENTRY = 200_000_000
_ARRAYS = {
    "points": "<i4", "first": "<i4", "ends": "<i4", "metres": "<f8", "kind": "i1", "one_way": "?",
    "connected": "?", "name": "<i4",
}  # fmt: skip
_SINCE_2 = {"form": "i1", "on_edge": "<i4", "at_junction": "<i4"}
_LINE_ARRAYS = {"points": "<i4", "counts": "<i4", "road": "<i4", "line_class": "<i4", "way": "<i8"}
_FAULTS: tuple[type[Exception], ...] = (*DAMAGE, OSError, KeyError, ValueError, TypeError)


class RasterNote(NamedTuple):
    """What the report says of a file of heights or a background."""

    name: str
    text: str
    credit: str = ""


class _Contents(NamedTuple):
    identity: str
    credit: str
    report: tuple[str, ...]
    names: tuple[str, ...]
    labels: tuple[tuple[Position, str], ...]
    frames: tuple[Frame, ...]
    zooms: tuple[int, ...]
    obstacles: tuple[tuple[Obstacle, ...], ...] = ((), (Obstacle("private"),))
    """Format 1 marked some roads as private, and no more."""
    surveys: tuple[About, ...] = ()
    rasters: tuple[RasterNote, ...] = ()


class _Tables(NamedTuple):
    """The part of a survey that is JSON, and is read only to change the district."""

    roads: tuple[Road, ...]
    point_obstacles: tuple[PointObstacle, ...]
    labels: tuple[tuple[Position, str], ...]
    corrected_ways: tuple[int, ...]
    corrected_nodes: tuple[int, ...]
    retags: tuple[Retag, ...]


class DistrictWriter:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, self._digest = archive, hashlib.sha256()
        self._network: Network | None = None
        self._surveys: list[About] = []
        self._frames: list[Frame] = []
        self._tiles: set[tuple[int, int, int]] = set()

    def _put(self, name: str, data: bytes, method: int = zipfile.ZIP_DEFLATED) -> None:
        self._digest.update(data)
        self._archive.writestr(zipfile.ZipInfo(name), data, method, 1)

    def add_network(self, network: Network) -> None:
        self._network = network
        for key, kind in (_ARRAYS | _SINCE_2).items():
            self._put(f"roads/{key}", getattr(network, key).astype(kind).tobytes())

    def add_survey(self, survey: Survey) -> None:
        folder = f"lines/{len(self._surveys)}"
        for key, kind in _LINE_ARRAYS.items():
            self._put(f"{folder}/{key}", getattr(survey, key).astype(kind).tobytes())
        tables = [getattr(survey, key) for key in _Tables._fields]
        self._put(f"{folder}/tables.json", json.dumps(tables).encode())
        self._surveys.append(survey.about)

    def copy_rasters(self, old: "StoredDistrict") -> None:
        """Add another district's heights and background, which yield to those added so far."""
        for name in old.archive.namelist():
            folder, *numbers = name.split("/")
            if folder == "heights":
                grid = int(numbers[0]) + len(self._frames)
                self._put("/".join([folder, str(grid), *numbers[1:]]), _read(old.archive, name))
            elif folder == "tiles":
                zoom, column, row = map(int, numbers)
                self.add_tile(((zoom, column, row), _read(old.archive, name)))
        self._frames += old.contents.frames

    def add_relief(self, relief: Relief) -> None:
        """Store heights in blocks, so that opening a district reads none of it."""
        frame, metres = relief
        for row, column in product(range(0, frame.rows, _BLOCK), range(0, frame.columns, _BLOCK)):
            block = metres[row : row + _BLOCK, column : column + _BLOCK].astype("<f4")
            self._put(f"heights/{len(self._frames)}/{row}/{column}", block.tobytes())
        self._frames.append(frame)

    def add_tile(self, tile: Tile) -> None:
        """Store a background tile. Where files overlap, the first one's stays."""
        if tile[0] not in self._tiles:
            self._tiles.add(tile[0])
            self._put("tiles/{}/{}/{}".format(*tile[0]), tile[1], zipfile.ZIP_STORED)

    def finish(
        self,
        credit: str,
        report: Iterable[str],
        labels: Sequence[tuple[Position, str]],
        rasters: Sequence[RasterNote],
    ) -> None:
        """Complete the file. The district's identity follows from its content."""
        network = self._network
        names, obstacles = (network.names, network.obstacles) if network else ((), ((),))
        switches = [[own.used for own in about.classes] for about in self._surveys]
        self._digest.update(ascii([names, obstacles, switches, self._frames, labels]).encode())
        contents = _Contents(
            identity=self._digest.hexdigest()[:12],
            credit=credit,
            report=tuple(report),
            names=names,
            labels=tuple(labels),
            frames=tuple(self._frames),
            zooms=tuple(sorted({key[0] for key in self._tiles})),
            obstacles=obstacles,
            surveys=tuple(self._surveys),
            rasters=tuple(rasters),
        )
        document = {"format": _FORMAT, "version": _VERSION, **contents._asdict()}
        self._put("district.json", json.dumps(document).encode())


def _spoilt() -> InputError:
    return InputError(_("The district's file is damaged. Load the district again."))


def _read(archive: zipfile.ZipFile, name: str) -> bytes:
    try:
        if archive.getinfo(name).file_size > _LARGEST_ENTRY:
            raise ValueError(name)
        return archive.read(name)
    except _FAULTS:
        raise _spoilt() from None


def _arrays(archive: zipfile.ZipFile, folder: str, kinds: Mapping[str, str]) -> dict[str, Any]:
    arrays = {k: np.frombuffer(_read(archive, f"{folder}/{k}"), kind) for k, kind in kinds.items()}
    return {k: a.reshape(-1, 2) if k in ("points", "ends") else a for k, a in arrays.items()}


def _are_within(*limits: tuple[Ints, int]) -> bool:
    return all(((values >= 0) & (values < limit)).all() for values, limit in limits)


def _is_sound(network: Network) -> bool:
    edges, sets = len(network.first) - 1, len(network.obstacles)
    by_edge = (_ARRAYS | _SINCE_2).keys() - {"points", "first", "at_junction"}
    return bool(
        {len(getattr(network, key)) for key in by_edge} == {edges}
        and (network.first[0], network.first[-1]) == (0, len(network.points))
        and np.diff(network.first).min() >= 2
        and ((network.metres >= 0) & (network.metres < 1e8)).all()
        and _are_within(
            (network.kind, len(ROAD_SPEEDS)),
            (network.name, len(network.names)),
            (network.ends, len(network.at_junction)),
            (network.on_edge, sets),
            (network.at_junction, sets),
        )
    )


def _height(archive: zipfile.ZipFile, grid: int, frame: Frame) -> Heights:
    @lru_cache(maxsize=8)
    def block(top: int, left: int) -> Any:
        return np.frombuffer(_read(archive, f"heights/{grid}/{top}/{left}"), "<f4")

    def metres(row: int, column: int) -> float:
        top, left = row - row % _BLOCK, column - column % _BLOCK
        index = (row - top) * min(_BLOCK, frame.columns - left) + column - left
        return float(block(top, left)[index]) if index < len(block(top, left)) else math.nan

    return Heights(frame, metres)


def _tile(archive: zipfile.ZipFile, zoom: int, column: int, row: int) -> bytes | None:
    try:
        return _read(archive, f"tiles/{zoom}/{column}/{row}")
    except InputError:
        return None


class StoredDistrict:
    """A district's file in memory. No file stays open, so a memory stick can be pulled out."""

    def __init__(self, data: bytes) -> None:
        try:
            self.archive = zipfile.ZipFile(io.BytesIO(data))
            document = json.loads(_read(self.archive, "district.json"))
            if document["format"] != _FORMAT:
                raise damaged()
            self.version = document["version"]
            if self.version > _VERSION:
                raise InputError(
                    _("The district was made by a newer Fire Dispatch. Install that version.")
                )
            keys = _Contents._fields[
                : -len(_Contents._field_defaults) if self.version == 1 else None
            ]
            self.contents: _Contents = shaped([document[key] for key in keys], _Contents)
            if not self.contents.identity.isalnum() or not {*self.contents.zooms} <= {*range(21)}:
                raise damaged()
            self.network = self._network() if self.contents.names else None
        except _FAULTS:
            raise damaged() from None

    def _network(self) -> Network:
        arrays = _arrays(self.archive, "roads", _ARRAYS)
        if self.version == 1:
            private = np.frombuffer(_read(self.archive, "roads/private"), "?")
            junctions = min(int(arrays["ends"].max()) + 1, arrays["ends"].size)
            arrays["on_edge"] = np.where(private, 1, 0)
            arrays["form"] = np.zeros(len(private), dtype=np.int8)
            arrays["at_junction"] = np.zeros(junctions, dtype=np.int32)
        else:
            arrays |= _arrays(self.archive, "roads", _SINCE_2)
        network = Network(**arrays, names=self.contents.names, obstacles=self.contents.obstacles)
        if not _is_sound(network):
            raise damaged()
        return network

    def surveys(self) -> list[Survey]:
        """Read the lines of each file. Format 1's roads count as one file's."""
        contents = self.contents
        if self.version == 1 and self.network:
            survey = survey_of(self.network, _("Roads read by release 2.0"), contents.labels)
            return [
                survey._replace(about=survey.about._replace(from_osm=OSM_CREDIT in contents.credit))
            ]
        return [self._survey(number) for number in range(len(contents.surveys))]

    def raster_notes(self) -> list[RasterNote]:
        if self.version == 1 and (self.contents.frames or self.contents.zooms):
            credits = (part for part in self.contents.credit.split("; ") if part != OSM_CREDIT)
            return [RasterNote("", _("Heights and background as before."), "; ".join(credits))]
        return list(self.contents.rasters)

    def _lines(self, number: int) -> Survey:
        """Read a survey's arrays, without its tables."""
        about = self.contents.surveys[number]
        try:
            lines = Survey(
                about, **_arrays(self.archive, f"lines/{number}", _LINE_ARRAYS), roads=()
            )
        except ValueError:
            raise _spoilt() from None
        sizes = {len(getattr(lines, key)) for key in _LINE_ARRAYS if key != "points"}
        fits = len(sizes) == 1 and lines.counts.sum() == len(lines.points)
        if not fits or not _are_within(
            (lines.line_class, len(about.classes)), (lines.counts, 2**31)
        ):
            raise _spoilt()
        return lines

    def _survey(self, number: int) -> Survey:
        lines = self._lines(number)
        try:
            tables = shaped(json.loads(_read(self.archive, f"lines/{number}/tables.json")), _Tables)
        except _FAULTS:
            raise _spoilt() from None
        kinds = np.array(
            [road.kind for road in (*tables.roads, *(retag.road for retag in tables.retags))],
            dtype=np.int64,
        )
        if not _are_within((lines.road, len(tables.roads)), (kinds, len(ROAD_SPEEDS))):
            raise _spoilt()
        return lines._replace(**tables._asdict())

    def lines_of(self, index: int) -> tuple[Floats, Ints]:
        """Give the lines of one class, which is counted through all the files."""
        surveys = enumerate(self.contents.surveys)
        number, own = [(n, k) for n, about in surveys for k in range(len(about.classes))][index]
        return self._lines(number).lines_of(own)


def open_district(data: bytes) -> District:
    stored = StoredDistrict(data)
    archive, contents = stored.archive, stored.contents
    is_from_2_0 = stored.version == 1 and stored.network is not None
    return District(
        identity=contents.identity,
        network=stored.network,
        heights=[_height(archive, grid, frame) for grid, frame in enumerate(contents.frames)],
        zooms=contents.zooms,
        tile=partial(_tile, archive),
        labels=contents.labels,
        credit=contents.credit,
        report=contents.report,
        classes=[own for about in contents.surveys for own in about.classes],
        lines_of=stored.lines_of,
        knows_obstacles=not is_from_2_0
        and all(about.knows_obstacles for about in contents.surveys),
    )
