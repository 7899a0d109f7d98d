"""What a GeoTIFF holds and where it lies: heights with their unit, or a picture."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from ...base.errors import InputError
from ...base.i18n import _
from ...district.heights import Frame
from .band_notes import Notes, read_notes
from .collector import damaged
from .geokeys import Keys, described_system, read_keys, system_of, unit_metres
from .height_units import HeightUnit, chosen_unit, unit_in_words, unit_of_system
from .other_layers import left_out_by_unit
from .rasters import Grid, Picture, checked_frame
from .tiff import Page, read_band, read_pages, read_picture

__all__ = ["read_geotiff"]

_SCALE, _TIE, _MATRIX = 33550, 33922, 34264
_RASTER, _VERTICAL, _VERTICAL_CITATION, _VERTICAL_UNIT = 1025, 4096, 4097, 4099
_HEIGHT_WORDS = re.compile(r"elev|height|altitude|(?<![a-z])d[est]m(?![a-z])|高程", re.I)
_ERROR_WORDS = re.compile(r"err|uncert|std|qual|mask|canopy", re.I)


def read_geotiff(
    data: bytes, beside: bytes, doubts: list[str], pause: Callable[[], None]
) -> Grid | Picture | None:
    """Read a GeoTIFF as heights or as a picture. None if it is neither, as ``doubts`` then says.

    Grey cells of more than eight bits are heights. Anything else is a picture. ``beside`` is the
    content of its .aux.xml, if it has one.
    """
    pages = read_pages(data)
    images = [page for page in pages if not page.is_mask and not page.is_overview] or pages[:1]
    page = images[0]
    if images[1:]:
        doubts.append(
            _("Of its {count} images, only the first was read.").format(count=len(images))
        )
    try:
        keys, notes = read_keys(page), read_notes(page, beside)
        frame = _frame(page, keys, notes, doubts)
        if page.bits > 8 and page.is_grey:
            masks = [mask for mask in pages if mask.is_mask and mask.shape == page.shape]
            return _heights(page, masks[:1], frame, keys, notes, doubts, pause)
        if unit_in_words(notes.unit(0)):
            doubts.append(_("It has only 8 bits, and was taken as a background, not as heights."))
    except (ValueError, TypeError, IndexError, AttributeError, ArithmeticError):
        raise damaged() from None  # a tag has the wrong kind or number of values
    return Picture(frame, read_picture(page))


def _frame(page: Page, keys: Keys, notes: Notes, doubts: list[str]) -> Frame:
    tags = page.tags
    if _SCALE in tags and _TIE in tags:
        (across, up, *_z), (column, row, _layer, x, y, *_more) = tags[_SCALE], tags[_TIE]
        left, top, down = x - column * across, y + row * up, -up
    elif _MATRIX in tags and not _is_rotated(tags[_MATRIX]):
        across, left, down, top = (tags[_MATRIX][n] for n in (0, 3, 5, 7))
    elif _MATRIX in tags or _TIE in tags:
        raise InputError(_("It is rotated, or placed by control points. Export it north up."))
    else:
        raise InputError(
            _("This TIFF does not say where it lies, and a .tfw is not read. Export a GeoTIFF.")
        )
    if keys.get(_RASTER) == 2:  # the position is that of the cell's middle
        left, top = left - across / 2, top - down / 2
    corner_and_steps = float(left), float(top), float(across), float(down)
    system = notes.system() or system_of(keys, doubts)
    return checked_frame(Frame(system, *corner_and_steps, *page.shape))


def _is_rotated(matrix: list[float]) -> bool:
    return abs(matrix[1]) + abs(matrix[4]) > 1e-9 * abs(matrix[0])


def _band_of_heights(page: Page, notes: Notes, doubts: list[str]) -> int:
    """Choose the band that is described as heights, or else the first."""
    bands = [band for band in range(page.bands) if band not in page.alpha_bands] or [0]
    if len(bands) == 1:
        return bands[0]
    names = {band: notes.of_band(band).get("description", "") for band in bands}
    named = [
        b for b in bands if _HEIGHT_WORDS.search(names[b]) and not _ERROR_WORDS.search(names[b])
    ]
    if not named and len(bands) >= 3 and page.is_unsigned:
        sentence = _(
            "It has {count} bands, like a satellite's picture. Export heights as one band, or a "
            "background as 8-bit RGB."
        )
        raise InputError(sentence.format(count=len(bands)))
    band = (named or bands)[0]
    sentence = _("Of its {count} bands, number {band} was taken as the heights.")
    doubts.append(sentence.format(count=len(bands), band=band + 1))
    return band


def _heights(
    page: Page,
    masks: list[Page],
    frame: Frame,
    keys: Keys,
    notes: Notes,
    doubts: list[str],
    pause: Callable[[], None],
) -> Grid | None:
    band = _band_of_heights(page, notes, doubts)
    unit_name, no_data = notes.unit(band), notes.no_data(band)
    if reason := left_out_by_unit(unit_name):
        doubts.append(reason)
        return None
    covers = [(page, alpha) for alpha in page.alpha_bands] + [(mask, 0) for mask in masks]

    def values(rows: range, columns: range) -> Any:
        cells = read_band(page, band, rows, columns, no_data, pause)
        for cover, number in covers:
            cells[np.isnan(read_band(cover, number, rows, columns, 0, pause))] = np.nan
        return cells

    unit = _unit(unit_name, keys, frame, doubts)
    return Grid(frame, values, unit, *_scale_and_offset(page, notes.of_band(band), keys, doubts))


def _unit(unit_name: str, keys: Keys, frame: Frame, doubts: list[str]) -> HeightUnit:
    """Choose among the band's unit, the vertical unit and that of the vertical system."""
    if unit_name and not unit_in_words(unit_name):
        doubts.append(
            _("Its unit “{unit}” is unknown, and was ignored.").format(unit=unit_name[:30])
        )
    described = re.search(r'VERTCS\[.*UNIT\["[^"]*",\s*([\d.]+)', described_system(keys))
    named = [
        unit_in_words(unit_name),
        unit_metres(keys[_VERTICAL_UNIT]) if _VERTICAL_UNIT in keys else None,
        unit_of_system(f"EPSG:{keys[_VERTICAL]}") if _VERTICAL in keys else None,
        float(described[1]) if described else None,
        unit_of_system(frame.system),
    ]
    if not any(named):
        named = [unit_in_words(str(keys.get(_VERTICAL_CITATION, "")))]
    return chosen_unit(named, frame.system, doubts)


def _scale_and_offset(
    page: Page, items: dict[str, str], keys: Keys, doubts: list[str]
) -> tuple[float, float]:
    """Read GDAL's scale and offset, or else the format's own, which needs a vertical system."""
    if "scale" in items or "offset" in items:
        return float(items.get("scale", 1)) or 1.0, float(items.get("offset", 0))
    scale, tie = [*page.tags.get(_SCALE, []), 0, 0, 0][2], [*page.tags.get(_TIE, []), *[0] * 6]
    if scale and keys.keys() & {_VERTICAL, _VERTICAL_UNIT}:
        return scale, tie[5] - tie[2] * scale
    if scale not in (0, 1):
        sentence = _("Its vertical scale of {scale:g} was ignored, as it names no vertical system.")
        doubts.append(sentence.format(scale=scale))
    return 1.0, 0.0
