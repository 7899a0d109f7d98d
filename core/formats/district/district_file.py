"""The district's file: a zip of arrays and tiles. See docs/formats.md."""

import hashlib
import io
import json
import math
import zipfile
import zlib
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ...base.errors import InputError
from ...base.i18n import _
from ...district.district import District
from ...district.heights import Frame, Heights
from ...district.network import Network
from ...inputs.routing import ROAD_SPEEDS, Position
from ..shapes import shaped
from .collector import damaged
from .rasters import Relief
from .tiles import Tile

__all__ = ["DISTRICT_SUFFIX", "DistrictWriter", "open_district"]

DISTRICT_SUFFIX = ".firedistrict"
_FORMAT, _VERSION = "firedispatch-district", 1
_BLOCK = 256
_LARGEST_ENTRY = 200_000_000
_ARRAYS = {
    "points": "<i4", "first": "<i4", "ends": "<i4", "metres": "<f8", "kind": "i1", "one_way": "?",
    "private": "?", "connected": "?", "name": "<i4",
}  # fmt: skip
_FAULTS = (
    OSError,
    EOFError,
    KeyError,
    ValueError,
    TypeError,
    RuntimeError,
    zipfile.BadZipFile,
    zlib.error,
)


class _Contents(NamedTuple):
    identity: str
    credit: str
    report: tuple[str, ...]
    names: tuple[str, ...]
    labels: tuple[tuple[Position, str], ...]
    frames: tuple[Frame, ...]
    zooms: tuple[int, ...]


class DistrictWriter:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, self._digest = archive, hashlib.sha256()
        self._names: tuple[str, ...] = ()
        self._frames: list[Frame] = []
        self._tiles: set[tuple[int, int, int]] = set()

    def _put(self, name: str, data: bytes, method: int = zipfile.ZIP_DEFLATED) -> None:
        self._digest.update(data)
        self._archive.writestr(zipfile.ZipInfo(name), data, method, 1)

    def add_network(self, network: Network) -> None:
        self._names = network.names
        for key, kind in _ARRAYS.items():
            self._put(f"roads/{key}", getattr(network, key).astype(kind).tobytes())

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
        self, credit: str, report: Iterable[str], labels: Sequence[tuple[Position, str]]
    ) -> str:
        """Complete the file, and return the district's identity, which follows from its content."""
        self._digest.update(ascii([self._names, self._frames, labels]).encode())
        identity, zooms = self._digest.hexdigest()[:12], sorted({key[0] for key in self._tiles})
        contents = _Contents(
            identity,
            credit,
            tuple(report),
            self._names,
            tuple(labels),
            tuple(self._frames),
            tuple(zooms),
        )
        document = {"format": _FORMAT, "version": _VERSION, **contents._asdict()}
        self._put("district.json", json.dumps(document).encode())
        return identity


def _read(archive: zipfile.ZipFile, name: str) -> bytes:
    try:
        if archive.getinfo(name).file_size > _LARGEST_ENTRY:
            raise ValueError(name)
        return archive.read(name)
    except _FAULTS:
        raise InputError(_("The district's file is damaged. Load the district again.")) from None


def _network(archive: zipfile.ZipFile, names: tuple[str, ...]) -> Network:
    arrays: dict[str, Any] = {
        key: np.frombuffer(_read(archive, f"roads/{key}"), kind) for key, kind in _ARRAYS.items()
    }
    pairs = {key: arrays[key].reshape(-1, 2) for key in ("points", "ends")}
    network = Network(**arrays | pairs, names=names)
    edges = len(network.first) - 1
    sizes = {len(getattr(network, key)) for key in _ARRAYS if key not in ("points", "first")}
    limits = (network.kind, len(ROAD_SPEEDS)), (network.name, len(names)), (network.ends, 2 * edges)
    if (
        sizes != {edges}
        or (network.first[0], network.first[-1]) != (0, len(network.points))
        or np.diff(network.first).min() < 2
        or not ((network.metres >= 0) & (network.metres < 1e8)).all()
        or any(values.min() < 0 or values.max() >= limit for values, limit in limits)
    ):
        raise ValueError(edges)
    return network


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


def open_district(data: bytes) -> District:
    """Open a district from memory. No file stays open, so a memory stick can be pulled out."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        document = json.loads(_read(archive, "district.json"))
        if document["format"] != _FORMAT:
            raise damaged()
        if document["version"] > _VERSION:
            raise InputError(
                _("The district was made by a newer Fire Dispatch. Install that version.")
            )
        contents: _Contents = shaped([document[key] for key in _Contents._fields], _Contents)
        if not contents.identity.isalnum() or not set(contents.zooms) <= set(range(21)):
            raise damaged()
        network = _network(archive, contents.names) if contents.names else None
    except _FAULTS:
        raise damaged() from None
    return District(
        identity=contents.identity,
        network=network,
        heights=[_height(archive, grid, frame) for grid, frame in enumerate(contents.frames)],
        zooms=contents.zooms,
        tile=partial(_tile, archive),
        labels=contents.labels,
        credit=contents.credit,
        report=contents.report,
    )
