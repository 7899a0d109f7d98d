"""From the files that a station has gathered to one district, and changing that afterwards."""

import io
import zipfile
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import numpy as np

from ...base.errors import InputError
from ...base.i18n import _
from ...base.units import DISTANCE
from ...district.district import USUAL_RADIUS_KM, Progress, quietly
from ...district.joining import joined
from ...district.network import Network
from ...inputs.routing import Position
from ..disk import naming
from .collector import MOST_SEGMENTS, Area, too_many_segments
from .district_file import OSM_CREDIT, DistrictWriter, RasterNote, StoredDistrict
from .raster_sources import add_raster
from .road_sources import doubts_of, figures_of, read_survey
from .sources import LIMITS_MB, ROADS, Source, sources
from .survey import Survey, roads_in

__all__ = ["amend", "prepare"]

_BORDER = 0.1
"""Degrees of heights and background that are kept around the roads."""
_EVERYWHERE = np.array([[-85.0, -180.0], [85.0, 180.0]])
_NO_ROADS_NEAR_M = 10_000
_WELL_CONNECTED = 80
_MOST_LABELS = 3_000
_WORTH_SAYING_KM = 0.05


def prepare(
    paths: Sequence[Path],
    stations: Sequence[Position] = (),
    radius_km: float = USUAL_RADIUS_KM,
    progress: Progress = quietly,
    doubts: list[str] | None = None,
    *,
    may_lack_roads: bool = False,
) -> bytes:
    """Make the content of a district's file. The first of the stations is the own.

    What is doubtful in its report is also added to ``doubts``. With ``may_lack_roads``, lines that
    are all left out make a district too, in which some can be switched on.
    """
    found = _sources(paths)
    if [source.kind for source in found] == ["district"]:
        with naming(found[0].name):
            return found[0].read()
    preparation = _Preparation(Area(stations, radius_km), progress, may_lack_roads)
    data = preparation.run(found)
    if doubts is not None:
        doubts += preparation.doubts
    return data


def amend(
    district: bytes,
    stations: Sequence[Position],
    radius_km: float = USUAL_RADIUS_KM,
    progress: Progress = quietly,
    *,
    adding: Sequence[Path] = (),
    switching: Collection[int] = (),
) -> bytes:
    """Add files to a district, or switch the classes at these places in its list on or off."""
    preparation = _Preparation(Area(stations, radius_km), progress, may_lack_roads=True)
    preparation.start_from(StoredDistrict(district), switching)
    return preparation.run(_sources(adding))


def _sources(paths: Sequence[Path]) -> list[Source]:
    found: dict[Path, list[Source]] = {}
    for path in paths:
        with naming(path.name):
            own = sources(path)
        found[own[0].path] = own
    return [source for own in found.values() for source in own]


def _about(file: str, message: str) -> str:
    return _("{file}: {message}").format(file=file, message=message) if file else message


class _Preparation:
    def __init__(self, area: Area, progress: Progress, may_lack_roads: bool) -> None:
        self._area, self._progress, self._may_lack_roads = area, progress, may_lack_roads
        self._step: tuple[str, float | None] = "", None
        self._old: StoredDistrict | None = None
        self._surveys: list[Survey] = []
        self._rasters: list[RasterNote] = []
        self._totals: list[str] = []
        self.doubts: list[str] = []

    def start_from(self, old: StoredDistrict, switching: Collection[int] = ()) -> None:
        self._old, self._rasters, first = old, old.raster_notes(), 0
        for survey in old.surveys():
            classes = tuple(
                own._replace(switched=not own.switched) if place in switching and own.kept else own
                for place, own in enumerate(survey.about.classes, first)
            )
            self._surveys.append(survey._replace(about=survey.about._replace(classes=classes)))
            first += len(classes)

    def run(self, found: list[Source]) -> bytes:
        found = self._without_districts(found)
        roads = [source for source in found if source.kind in ROADS]
        rasters = [source for source in found if source.kind not in ROADS]
        self._read_roads(roads, steps=len(found) + 1)
        self._begin(_("Joining the roads"), len(roads) / (len(found) + 1))
        network = self._network()
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w") as archive:
            writer = DistrictWriter(archive)
            if network:
                writer.add_network(network)
            for survey in self._surveys:
                writer.add_survey(survey)
            for done, source in enumerate(rasters, len(roads) + 1):
                self._begin(_("Reading {file}").format(file=source.name), done / (len(found) + 1))
                self._read_raster(source, writer, network)
            if self._old:
                writer.copy_rasters(self._old)
            self._finish(writer)
        if output.tell() > LIMITS_MB["district"] * 10**6:
            sentence = _("The district would be larger than {size} MB. Choose a smaller radius.")
            raise InputError(sentence.format(size=LIMITS_MB["district"]))
        return output.getvalue()

    def _begin(self, step: str, share: float) -> None:
        self._step = step, share
        self._pause()

    def _pause(self) -> None:
        self._progress(*self._step)

    def _without_districts(self, found: list[Source]) -> list[Source]:
        """Start from a prepared district among the files, and give the others."""
        for source in (source for source in found if source.kind == "district"):
            if self._old:
                raise InputError(_("Two prepared districts cannot be joined."))
            with naming(source.name):
                self.start_from(StoredDistrict(source.read()))
        return [source for source in found if source.kind != "district"]

    def _read_roads(self, roads: list[Source], steps: int) -> None:
        """Read these files. Each takes the place of any earlier one of its name."""
        titles = {source.title for source in roads}
        self._surveys = [survey for survey in self._surveys if survey.about.name not in titles]
        for done, source in enumerate(roads):
            self._begin(_("Reading {file}").format(file=source.name), done / steps)
            with naming(source.name):
                survey = read_survey(source, self._area, self._pause)
            self._surveys.append(survey)
            about = survey.about
            has_roads = any(own.used for own in about.classes) or survey.is_a_correction
            says_nothing = not (has_roads or survey.point_obstacles or source.kind == "shp-other")
            doubts = doubts_of(about, every_class=says_nothing)
            if says_nothing and not doubts:
                doubts = [_("It holds no roads.")]
            self.doubts += [_about(about.name, doubt) for doubt in doubts]

    def _network(self) -> Network | None:
        if not self._surveys:
            return None
        station = self._area.centres[0] if self._area.centres else None
        lines, doubles = roads_in(self._surveys)
        self._note_overlaps(doubles)
        if lines and len(lines.line) - len(lines.road) > MOST_SEGMENTS:
            raise too_many_segments()
        network = joined(lines, station, self._pause) if lines else None
        if network and (station is None or network.nearest(station, _NO_ROADS_NEAR_M)):
            self._sum_up(network)
            return network
        classes = [own for survey in self._surveys for own in survey.about.classes]
        if network is None and self._may_lack_roads and any(own.km and own.kept for own in classes):
            return None
        if network or any(survey.about.beyond_the_radius for survey in self._surveys):
            raise InputError(
                _("There are no roads near the station. Check its position, and the files' area.")
            )
        about = self._surveys[0].about
        causes = doubts_of(about, every_class=True)
        raise InputError(_about(about.name, " ".join([_("It holds no roads."), *causes])))

    def _note_overlaps(self, doubles: Mapping[str, float]) -> None:
        notes = []
        for name, km in doubles.items():
            sentence = _(
                "{length} of it are roads that another file has too. That file's are used."
            )
            if km >= _WORTH_SAYING_KM:
                notes.append(_about(name, sentence.format(length=DISTANCE.text(km, 1))))
        for survey in self._surveys:
            ways = [retag.way for retag in survey.retags]
            is_known = np.any([np.isin(ways, other.way) for other in self._surveys], axis=0)
            if not is_known.all():
                sentence = _("Changed roads that no file has, and that are left out: {:,}.")
                notes.append(_about(survey.about.name, sentence.format((~is_known).sum())))
        self._totals += notes
        self.doubts += notes

    def _sum_up(self, network: Network) -> None:
        length = network.metres.sum()
        sentence = _("In all, {length} of roads, of which {share}% are connected and can be used.")
        share = int(100 * network.metres[network.connected].sum() / length + 1e-9)
        self._totals.append(sentence.format(length=DISTANCE.text(length / 1000, 0), share=share))
        if share < _WELL_CONNECTED:
            self.doubts.append(self._totals[-1])
        if not self._area.centres:
            self._totals.append(_("The station has no position, so nothing was cut away."))

    def _read_raster(self, source: Source, writer: DistrictWriter, network: Network | None) -> None:
        if source.kind == "packed":
            figures, doubts, credit = "", [_("It was left out. Unpack it, and add it.")], ""
        else:
            bounds = network.bounds + np.array([[-_BORDER], [_BORDER]]) if network else _EVERYWHERE
            with naming(source.name):
                figures, doubts, credit = add_raster(source, writer, bounds, self._pause)
        self._rasters = [note for note in self._rasters if note.name != source.name]
        self._rasters.append(RasterNote(source.name, " ".join([figures, *doubts]).strip(), credit))
        self.doubts += [_about(source.name, doubt) for doubt in doubts]

    def _finish(self, writer: DistrictWriter) -> None:
        abouts = [survey.about for survey in self._surveys]
        report = [_about(a.name, " ".join([figures_of(a), *doubts_of(a)])) for a in abouts]
        report += [*self._totals, *(_about(note.name, note.text) for note in self._rasters)]
        credits = [OSM_CREDIT for about in abouts if about.from_osm]
        credits += [note.credit for note in self._rasters if note.credit]
        labels = dict.fromkeys(label for survey in self._surveys for label in survey.labels)
        credit = "; ".join(dict.fromkeys(credits))
        writer.finish(credit, report, list(labels)[:_MOST_LABELS], self._rasters)
