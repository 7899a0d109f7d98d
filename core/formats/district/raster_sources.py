"""Putting a file of heights, or a background, into a district."""

from collections.abc import Callable, Iterator
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.i18n import _
from ...district.projections import datum_warning
from .coverages import read_coverages
from .district_file import DistrictWriter
from .geopackage import database
from .geotiff import read_geotiff
from .other_layers import left_out_by_name
from .rasters import Grid, Picture, read_srtm, relief_within
from .sources import Source
from .tiles import Tile, picture_tiles, read_mbtiles, tiles_credit

__all__ = ["RasterReport", "add_raster"]


class RasterReport(NamedTuple):
    figures: str
    doubts: list[str]
    credit: str = ""


def add_raster(
    source: Source, writer: DistrictWriter, bounds: Floats, pause: Callable[[], None]
) -> RasterReport:
    """Add what lies within the bounds. ``pause`` is called now and then, and may raise."""
    doubts: list[str] = []
    if source.kind == "mbtiles":
        with database(source.path) as connection:
            figures = _add_tiles(read_mbtiles(connection, bounds, doubts), writer, pause, doubts)
            return RasterReport(figures, doubts, tiles_credit(connection))
    if source.kind == "gpkg-raster":
        with database(source.path) as connection:
            grids = read_coverages(connection, doubts, pause)
            figures = " ".join(_add_heights(grid, writer, bounds, doubts) for grid in grids)
        return RasterReport(figures, list(dict.fromkeys(doubts)))
    if source.kind == "hgt":
        grid = read_srtm(source.name, source.read())
        return RasterReport(_add_heights(grid, writer, bounds, doubts), doubts)
    if reason := left_out_by_name(source.name):
        return RasterReport("", [reason])
    beside = source.companions(PurePath(source.name).suffix.lower() + ".aux.xml")
    raster = read_geotiff(source.read(), beside or b"", doubts, pause)
    if isinstance(raster, Picture):
        figures = _add_tiles(picture_tiles(raster, bounds), writer, pause, doubts)
        return RasterReport(figures, doubts + datum_warning(raster.frame.system))
    return RasterReport(_add_heights(raster, writer, bounds, doubts) if raster else "", doubts)


def _add_heights(grid: Grid, writer: DistrictWriter, bounds: Floats, doubts: list[str]) -> str:
    relief = relief_within(grid, bounds, doubts)
    if relief is None:
        doubts.append(_("It lies outside the district, and was left out."))
        return ""
    writer.add_relief(relief)
    doubts += datum_warning(grid.frame.system)
    voids = int(np.isnan(relief.metres).sum())
    figures = _("Heights: {:,} cells, of which {:,} are voids.").format(relief.metres.size, voids)
    if grid.unit.is_named:
        return figures
    return f"{figures} {_('It names no unit for them, so they were taken as metres.')}"


def _add_tiles(
    tiles: Iterator[Tile], writer: DistrictWriter, pause: Callable[[], None], doubts: list[str]
) -> str:
    count = 0
    for tile in tiles:
        writer.add_tile(tile)
        pause()
        count += 1
    if count == 0:
        doubts.append(_("It lies outside the district, and was left out."))
    return _("Background tiles: {:,}.").format(count)
