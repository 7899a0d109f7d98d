"""From the files that a station has gathered to one district."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import compress, product
from pathlib import Path

import numpy as np

from ...base.arrays import Floats
from ...base.errors import InputError
from ...base.i18n import _
from ...base.units import DISTANCE
from ...district.district import USUAL_RADIUS_KM, Progress, quietly
from ...district.joining import joined
from ...district.network import Network
from ...district.projections import datum_warning
from ...inputs.routing import Position
from ..disk import naming
from ..text import decode
from .collector import Collector
from .district_file import DistrictWriter
from .geopackage import database, read_geopackage
from .osm import read_osm
from .rasters import Relief, read_geotiff, read_srtm
from .sources import LIMITS_MB, ROADS, Source, sources
from .tiles import Tile, picture_tiles, read_mbtiles, tiles_credit
from .vectors import read_geojson, read_shape_lines, read_xml_lines

__all__ = ["prepare"]

_OSM_CREDIT = "© OpenStreetMap contributors"
_BORDER = 0.1
"""Degrees of heights and background that are kept around the roads."""
_NO_ROADS_NEAR_M = 10_000
_WELL_CONNECTED = 80
_MOST_LABELS = 3_000


def prepare(
    paths: Sequence[Path],
    stations: Sequence[Position] = (),
    radius_km: float = USUAL_RADIUS_KM,
    progress: Progress = quietly,
    doubts: list[str] | None = None,
) -> bytes:
    """The content of a district's file. The first of the stations is the own.

    What is doubtful in its report is also added to ``doubts``.
    """
    found: dict[tuple[Path, str], Source] = {}
    for path in paths:
        with naming(path.name):
            found |= {(source.path, source.name): source for source in sources(path)}
    if prepared := [source for source in found.values() if source.kind == "district"]:
        if len(found) > 1:
            raise InputError(_("A prepared district cannot be joined with other files."))
        with naming(prepared[0].name):
            return prepared[0].read()
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        preparation = _Preparation(DistrictWriter(archive), stations, radius_km, progress)
        preparation.run(list(found.values()))
    if doubts is not None:
        doubts += preparation.doubts
    if output.tell() > LIMITS_MB["district"] * 10**6:
        sentence = _("The district would be larger than {size} MB. Choose a smaller radius.")
        raise InputError(sentence.format(size=LIMITS_MB["district"]))
    return output.getvalue()


class _Preparation:
    def __init__(
        self,
        writer: DistrictWriter,
        stations: Sequence[Position],
        radius_km: float,
        progress: Progress,
    ) -> None:
        self._writer, self._stations, self._radius, self._progress = (
            writer,
            stations,
            radius_km,
            progress,
        )
        self._step: tuple[str, float | None] = "", None
        self._lines = Collector(stations, radius_km, self._pause)
        self._bounds = np.array([[-85.0, -180.0], [85.0, 180.0]])
        self._credits: list[str] = []
        self._report: list[str] = []
        self.doubts: list[str] = []
        self._figures = ""
        """Of the file that is being read."""

    def _pause(self) -> None:
        self._progress(*self._step)

    def _each(
        self, chosen: list[Source], done: int, total: int
    ) -> Iterator[tuple[Source, list[str]]]:
        """Yield each source with a list for what is doubtful about it, and then report on it."""
        for count, source in enumerate(chosen, done):
            self._step = _("Reading {file}").format(file=source.name), count / total
            self._figures = ""
            self._pause()
            notes: list[str] = []
            yield source, notes
            line = partial(_("{file}: {message}").format, file=source.name)
            self._report.append(line(message=" ".join([self._figures, *notes]).strip()))
            self.doubts += [line(message=note) for note in notes]

    def run(self, found: list[Source]) -> None:
        roads, labels = [source for source in found if source.kind in ROADS], []
        for source, notes in self._each(roads, 0, len(found) + 1):
            with naming(source.name):
                self._read_roads(source, notes)
        if roads:
            self._step = _("Joining the roads"), len(roads) / (len(found) + 1)
            network = self._network()
            self._writer.add_network(network)
            self._bounds = network.bounds + np.array([[-_BORDER], [_BORDER]])
            if self._lines.from_osm:
                self._credits.append(_OSM_CREDIT)
            inside = self._lines.inside(
                np.reshape([label[0] for label in self._lines.labels], (-1, 2))
            )
            labels = list(compress(self._lines.labels, inside))[:_MOST_LABELS]
        others = [source for source in found if source.kind not in ROADS]
        for source, notes in self._each(others, len(roads) + 1, len(found) + 1):
            with naming(source.name):
                self._read_raster(source, notes)
        self._writer.finish(
            "; ".join(dict.fromkeys(filter(None, self._credits))), self._report, labels
        )

    def _read_roads(self, source: Source, notes: list[str]) -> None:
        lines = self._lines
        lines.counts.clear()
        if source.kind in ("pbf", "osm"):
            read_osm(source.read(), source.kind, lines)
        elif source.kind == "shp":
            read_shape_lines(source.read(), source.companions, lines, notes)
        elif source.kind == "gpkg":
            with database(source.path) as connection:
                read_geopackage(connection, lines)
        else:
            text, inferred = decode(source.read())
            (read_geojson if source.kind == "json" else read_xml_lines)(text, lines)
            if inferred:
                sentence = _("The text is not Unicode and was read as {encoding}. Check the names.")
                notes.append(sentence.format(encoding=inferred))
        lines.flush()
        if not lines.counts["read"] + lines.counts["outside"]:
            raise InputError(_("It holds no roads."))
        sentences = {
            "read": _("Roads taken: {:,}."),
            "outside": _("Beyond the radius: {:,}."),
            "other": _("Paths and other things that are no roads: {:,}."),
        }
        counts = lines.counts
        self._figures = " ".join(
            text.format(counts[k]) for k, text in sentences.items() if counts[k]
        )
        if unclassed := counts["unclassed"]:
            notes.append(_("Of no known class, and taken as minor roads: {:,}.").format(unclassed))
        notes += datum_warning(lines.system)

    def _network(self) -> Network:
        station = self._stations[0] if self._stations else None
        lines = self._lines.lines()
        network = joined(lines, station, self._pause) if lines else None
        if network is None or (station and not network.nearest(station, _NO_ROADS_NEAR_M)):
            sentence = _(
                "There are no roads near the station. Check its position, and the files' area."
            )
            raise InputError(sentence if station else _("It holds no roads."))
        length = network.metres.sum()
        sentence = _("In all, {length} of roads, of which {share}% are connected and can be used.")
        share = int(100 * network.metres[network.connected].sum() / length + 1e-9)
        self._report.append(sentence.format(length=DISTANCE.text(length / 1000, 0), share=share))
        if share < _WELL_CONNECTED:
            self.doubts.append(self._report[-1])
        if station is None:
            self._report.append(_("The station has no position, so nothing was cut away."))
        return network

    def _read_raster(self, source: Source, notes: list[str]) -> None:
        if source.kind == "mbtiles":
            with database(source.path) as connection:
                self._add_tiles(read_mbtiles(connection, self._bounds, notes), notes)
                self._credits.append(tiles_credit(connection))
            return
        raster = (
            read_srtm(source.name, source.read())
            if source.kind == "hgt"
            else read_geotiff(source.read())
        )
        if not isinstance(raster, Relief):
            self._add_tiles(picture_tiles(raster, self._bounds), notes)
        elif relief := _cropped(raster, self._bounds):
            self._writer.add_relief(relief)
            voids = int(np.isnan(relief.metres).sum())
            sentence = _("Heights: {:,} cells, of which {:,} are voids.")
            self._figures = sentence.format(relief.metres.size, voids)
        else:
            notes.append(_("It lies outside the district, and was left out."))
        notes += datum_warning(raster.frame.system)

    def _add_tiles(self, tiles: Iterator[Tile], notes: list[str]) -> None:
        count = 0
        for tile in tiles:
            self._writer.add_tile(tile)
            self._pause()
            count += 1
        self._figures = _("Background tiles: {:,}.").format(count)
        if count == 0:
            notes.append(_("It lies outside the district, and was left out."))


def _cropped(relief: Relief, bounds: Floats) -> Relief | None:
    frame = relief.frame
    least, most = np.maximum(bounds[0], frame.bounds[0]), np.minimum(bounds[1], frame.bounds[1])
    if (least >= most).any():
        return None
    shares = np.array(list(product(np.linspace(0, 1, 5), repeat=2)))
    cells, size = frame.cells(least + shares * (most - least)), (frame.rows, frame.columns)
    top, left = np.clip(cells.min(axis=0) - 3, 0, size).astype(int).tolist()
    bottom, right = np.clip(cells.max(axis=0) + 4, 0, size).astype(int).tolist()
    corner = {"left": frame.left + left * frame.across, "top": frame.top + top * frame.down}
    frame = frame._replace(**corner, rows=bottom - top, columns=right - left)
    return (
        Relief(frame, relief.metres[top:bottom, left:right]) if frame.rows * frame.columns else None
    )
