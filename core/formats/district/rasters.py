"""Heights from SRTM and GeoTIFF, and pictures from GeoTIFF."""

import io
import math
import re
import warnings
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.errors import InputError
from ...base.i18n import _
from ...district.heights import Frame
from .collector import damaged

__all__ = ["MOST_CELLS", "Picture", "Relief", "read_geotiff", "read_srtm"]

MOST_CELLS = 200_000_000
_LOWEST, _HIGHEST = -500, 9_000
_SCALE, _TIE, _MATRIX, _KEYS, _CITATION, _METADATA, _NO_DATA = (
    33550,
    33922,
    34264,
    34735,
    34737,
    42112,
    42113,
)
_MODEL, _RASTER, _GEOGRAPHIC, _PROJECTED, _VERTICAL_UNIT = 1024, 1025, 2048, 3072, 4099
_OWN_SYSTEM = 32767


class Relief(NamedTuple):
    frame: Frame
    metres: Floats
    """NaN in a void."""


class Picture(NamedTuple):
    frame: Frame
    image: Any


def _relief(frame: Frame, values: Any, no_data: float, unit: float = 1.0) -> Relief:
    metres = values.astype(np.float32)
    with np.errstate(all="ignore"):
        metres[metres == no_data] = np.nan
        metres *= unit
        metres[~((metres > _LOWEST) & (metres < _HIGHEST))] = np.nan
    return Relief(frame, metres)


def read_srtm(name: str, data: bytes) -> Relief:
    corner = re.search(r"([NS])(\d\d)([EW])(\d{3})", name.upper())
    if not corner:
        raise InputError(
            _("An SRTM file must keep its name, such as N52E123.hgt, which says where it is.")
        )
    side = math.isqrt(len(data) // 2)
    if side not in (1201, 3601) or 2 * side * side != len(data):
        raise damaged()
    south, west = (int(corner[n + 1]) * (-1 if corner[n] in "SW" else 1) for n in (1, 3))
    step = 1 / (side - 1)
    frame = Frame("", west - step / 2, south + 1 + step / 2, step, -step, side, side)
    return _relief(frame, np.frombuffer(data, ">i2").reshape(side, side), -32768)


def _system_name(tags: Any, keys: dict[int, int]) -> str:
    is_projected = keys.get(_MODEL) == 1 or _PROJECTED in keys
    code = keys.get(_PROJECTED if is_projected else _GEOGRAPHIC, _OWN_SYSTEM)
    if code != _OWN_SYSTEM:
        return f"EPSG:{code}"
    words = str(tags.get(_CITATION, ""))
    described = re.search(r"ESRI PE String = ([^|]+)", words)
    return described[1] if described else words + "?"


def _frame(tags: Any, keys: dict[int, int], size: tuple[int, int]) -> Frame:
    if _SCALE in tags and _TIE in tags:
        (across, up, *_z), (column, row, _layer, x, y, *_more) = tags[_SCALE], tags[_TIE]
        left, top, down = x - column * across, y + row * up, -up
    elif _MATRIX in tags and not (tags[_MATRIX][1] or tags[_MATRIX][4]):
        across, left, down, top = (tags[_MATRIX][n] for n in (0, 3, 5, 7))
    else:
        raise InputError(
            _("This TIFF does not say where it lies, or is rotated. Export a GeoTIFF, north up.")
        )
    if keys.get(_RASTER) == 2:  # the position is that of the cell's middle
        left, top = left - across / 2, top - down / 2
    system = _system_name(tags, keys)
    frame = Frame(system, float(left), float(top), float(across), float(down), size[1], size[0])
    if not (across and down and (np.abs(frame.bounds) <= (91, 181)).all()):
        raise InputError(_("Its positions do not fit its coordinate system, or it names none."))
    return frame


def _roughness(values: Any) -> float:
    sample = values[:: len(values) // 200 + 1].astype(float)
    with np.errstate(all="ignore"):
        wild = ~((sample > _LOWEST) & (sample < 4 * _HIGHEST)) | (
            (sample != 0) & (abs(sample) < 1e-6)
        )
        return float(np.fmin(abs(np.diff(np.where(wild, np.nan, sample))), 1e4).mean())


def _heights(image: Any, frame: Frame, keys: dict[int, int], *, big_endian: bool) -> Relief:
    tags, values = image.tag_v2, np.asarray(image)
    if tags.get(258) == (16,):
        values = values.astype(np.int16 if tags.get(339) == (2,) else np.uint16)
    # Pillow may swap the bytes of a compressed big-endian file. Only one order looks like ground.
    if big_endian and tags.get(259, 1) != 1:
        values = min(values, values.byteswap(), key=_roughness)
    metadata = str(tags.get(_METADATA, ""))
    says_feet = re.search(r'unittype">\s*(ft|f[oe]+t|us)', metadata, re.I)
    feet = keys.get(_VERTICAL_UNIT) in (9002, 9003) or says_feet is not None
    scale = re.search(r'role="scale">([\d.eE+-]+)<', metadata)
    unit = (0.3048 if feet else 1.0) * (float(scale[1]) if scale else 1.0)
    return _relief(frame, values, float(str(tags.get(_NO_DATA, "nan")).strip("\0 ")), unit)


def read_geotiff(data: bytes) -> Relief | Picture:
    """Read a GeoTIFF as heights or as a picture.

    One band of more than eight bits is heights. Anything else is a picture.
    """
    from PIL import TiffImagePlugin

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            image: Any = TiffImagePlugin.TiffImageFile(io.BytesIO(data))
            if image.width * image.height > MOST_CELLS:
                sentence = _(
                    "It has more cells than the limit of {:,}. Export a part, or a coarser grid."
                )
                raise InputError(sentence.format(MOST_CELLS))
            listed = image.tag_v2.get(_KEYS, ())
            keys = {
                listed[n]: listed[n + 3] for n in range(4, len(listed) - 3, 4) if not listed[n + 1]
            }
            frame = _frame(image.tag_v2, keys, image.size)
            if image.mode[0] in "IF":
                return _heights(image, frame, keys, big_endian=data.startswith(b"MM"))
            return Picture(frame, image.convert("RGBA"))
    except InputError:
        raise
    except Exception as error:  # Pillow has no one kind for a file that it cannot read
        raise InputError(
            _(
                "The GeoTIFF is damaged, cut short, or of a kind that is not read, such as 64-bit "
                "or LERC. Export it as 32-bit with Deflate."
            )
        ) from error
