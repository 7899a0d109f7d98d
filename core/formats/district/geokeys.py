"""A GeoTIFF's keys, and the coordinate system that they name or describe."""

import math
import re
from typing import Any

from ...base.errors import InputError
from ...base.i18n import _
from .tiff import Page

__all__ = ["Keys", "described_system", "read_keys", "system_of", "unit_metres"]

Keys = dict[int, Any]
"""Each is a code, a number, a list of numbers or a text."""

_DIRECTORY, _NUMBERS, _TEXTS = 34735, 34736, 34737
_MODEL, _CITATION, _PROJECTED_CITATION = 1024, 1026, 3073
_GEOGRAPHIC, _DATUM, _MERIDIAN, _AXIS_UNIT, _ANGLE_UNIT = 2048, 2050, 2051, 2052, 2054
_ANGLE_SIZE = 2055
_ELLIPSOID, _MAJOR, _MINOR, _FLATTENING, _MERIDIAN_AT, _SHIFT = 2056, 2057, 2058, 2059, 2061, 2062
_PROJECTED, _CONVERSION, _METHOD, _UNIT, _UNIT_SIZE = 3072, 3074, 3075, 3076, 3077
_PARALLEL_1, _PARALLEL_2, _AZIMUTH, _GRID_ANGLE = 3078, 3079, 3094, 3096
# Writers differ in which of these they use: that of the natural origin, a false one, or the centre.
_LONGITUDE, _LATITUDE = (3080, 3084, 3088, 3095), (3081, 3085, 3089)
_EASTING, _NORTHING, _SCALE = (3082, 3086, 3090), (3083, 3087, 3091), (3092, 3093)
_IN_A_PLANE, _IN_DEGREES = 1, 2
_OWN, _DEGREES = 32767, (9102, 9122)
_CENTRED = "+lat_0={latitude} +lon_0={longitude}"
_CONIC = _CENTRED + " +lat_1={first} +lat_2={second}"
_OBLIQUE = "+lat_0={latitude} +lonc={longitude} +alpha={azimuth} +gamma={angle} +k={scale}"
_METHODS = {
    1: f"tmerc {_CENTRED} +k={{scale}}",
    3: f"omerc +no_uoff {_OBLIQUE}",
    7: "merc +lon_0={longitude} +k={scale}",
    8: f"lcc {_CONIC}",
    9: f"lcc {_CENTRED} +lat_1={{latitude}} +k_0={{scale}}",
    10: f"laea {_CENTRED}",
    11: f"aea {_CONIC}",
    12: f"aeqd {_CENTRED}",
    13: f"eqdc {_CONIC}",
    14: f"stere {_CENTRED} +k={{scale}}",
    15: "stere +lat_0={pole} +lon_0={longitude} +lat_ts={latitude}",
    16: f"sterea {_CENTRED} +k={{scale}}",
    17: f"eqc {_CENTRED} +lat_ts={{parallel}}",
    18: f"cass {_CENTRED}",
    19: f"gnom {_CENTRED}",
    21: f"ortho {_CENTRED}",
    22: f"poly {_CENTRED}",
    23: "robin +lon_0={longitude}",
    24: "sinu +lon_0={longitude}",
    26: f"nzmg {_CENTRED}",
    27: f"tmerc +axis=wsu {_CENTRED} +k={{scale}}",
    28: "cea +lon_0={longitude} +lat_ts={parallel}",
    9815: f"omerc {_OBLIQUE}",
}
"""PROJ's words for the format's projections."""
_MERCATOR, _STEREOGRAPHIC, _POLAR = 7, 14, 15


def read_keys(page: Page) -> Keys:
    listed = page.tags.get(_DIRECTORY, [])
    keys: Keys = {}
    for at in range(4, len(listed) - 3, 4):
        key, tag, count, value = listed[at : at + 4]
        stored = page.tags.get(tag, [])[value : value + count] if tag else [value]
        if isinstance(stored, bytes):
            keys[key] = stored.decode("utf-8", "replace").strip("|\0 ")
        elif stored:
            keys[key] = stored if stored[1:] else stored[0]
    return keys


def unit_metres(code: object) -> float | None:
    """Give the length of the unit that has this EPSG code, if there is one."""
    from pyproj.database import get_units_map

    units = get_units_map("EPSG", "linear", allow_deprecated=True).values()
    return next((unit.conv_factor for unit in units if unit.code == str(code)), None)


def described_system(keys: Keys) -> str:
    """Find the full description that ArcGIS and GDAL add where the keys do not suffice."""
    texts = "|".join(text for text in keys.values() if isinstance(text, str))
    described = re.search(r"ESRI PE String = ([^|]+)", texts)
    return described[1] if described else ""


def system_of(keys: Keys, doubts: list[str]) -> str:
    """Give the coordinate system in a form that PROJ reads."""
    from pyproj.exceptions import ProjError

    is_projected = keys.get(_MODEL) == _IN_A_PLANE or bool(
        keys.get(_MODEL) != _IN_DEGREES and keys.keys() & {_PROJECTED, _CONVERSION, _METHOD}
    )
    code = _code(keys, _PROJECTED if is_projected else _GEOGRAPHIC)
    try:
        if code and is_projected:
            return _named_grid(code, keys, doubts)
        if described := described_system(keys):
            return described
        if code:
            return f"EPSG:{code}"
        if is_projected:
            return _own_grid(keys, doubts)
        if keys.get(_MODEL) != _IN_DEGREES:
            raise _no_system()
        _require_degrees(keys)
        return _with_shift(_geographic(keys, doubts), keys)
    except ProjError:
        raise _unread(f"EPSG:{code}" if code else _name(keys)) from None


def _code(keys: Keys, key: int) -> int | None:
    return keys[key] if keys.get(key, _OWN) not in (0, _OWN) else None


def _name(keys: Keys) -> str:
    return str(keys.get(_PROJECTED_CITATION) or keys.get(_CITATION) or "?")[:60]


def _no_system() -> InputError:
    return InputError(_("It names no coordinate system. Assign one in QGIS, and export it again."))


def _unread(name: str) -> InputError:
    sentence = _("Its coordinate system, “{name}”, is not read. Export it in WGS 84 or UTM.")
    return InputError(sentence.format(name=name))


def _require_degrees(keys: Keys) -> None:
    """Refuse other units of angle, since some writers name one and still write degrees."""
    size = keys.get(_ANGLE_SIZE, math.radians(1))
    is_degree = math.isclose(size, math.radians(1), rel_tol=1e-6)
    if not is_degree or _code(keys, _ANGLE_UNIT) not in (None, *_DEGREES):
        raise _unread(_name(keys))


def _grid_unit(keys: Keys) -> float | None:
    return unit_metres(keys[_UNIT]) if _code(keys, _UNIT) else keys.get(_UNIT_SIZE)


def _in_unit(grid: dict[str, Any], metres: float) -> dict[str, Any]:
    """Give a projected system, in PROJ's JSON, another unit."""
    unit = {"type": "LinearUnit", "name": f"{metres:.9g} m", "conversion_factor": metres}
    system = grid["coordinate_system"]
    axes = [axis | {"unit": unit} for axis in system["axis"]]
    unnamed = {key: value for key, value in grid.items() if key != "id"}
    return unnamed | {"coordinate_system": {"subtype": system["subtype"], "axis": axes}}


def _named_grid(code: int, keys: Keys, doubts: list[str]) -> str:
    """Look a code up. A unit that the file gives as well overrides the code's own."""
    from pyproj import CRS

    name = f"EPSG:{code}" if code < _OWN else f"ESRI:{code}"
    crs, metres = CRS(name), _grid_unit(keys)
    if not metres or not crs.is_projected or crs.is_compound:
        return name
    if math.isclose(metres, crs.axis_info[0].unit_conversion_factor, rel_tol=1e-5):
        return name
    sentence = _("Its positions were taken in units of {size:.4g} m, which it names beside {name}.")
    doubts.append(sentence.format(size=metres, name=name))
    return str(CRS.from_json_dict(_in_unit(crs.to_json_dict(), metres)).to_wkt())


def _own_grid(keys: Keys, doubts: list[str]) -> str:
    from pyproj import CRS
    from pyproj.crs import CoordinateOperation, ProjectedCRS  # type: ignore[attr-defined]

    metres = _grid_unit(keys)
    if not metres:
        metres = 1.0
        doubts.append(_("It names no unit for its positions. They were taken as metres."))
    if code := _code(keys, _CONVERSION):
        grid = ProjectedCRS(CoordinateOperation.from_epsg(code)).to_json_dict()
    else:
        grid = CRS(f"{_projection(keys, metres)} +ellps=WGS84").to_json_dict()
    grid |= {"name": _name(keys), "base_crs": _geographic(keys, doubts).to_json_dict()}
    return _with_shift(CRS.from_json_dict(_in_unit(grid, metres)), keys)


def _first(keys: Keys, choices: tuple[int, ...], default: float = 0.0) -> float:
    return next((float(keys[key]) for key in choices if key in keys), default)


def _projection(keys: Keys, metres: float) -> str:
    """Put the projection and its parameters in PROJ's words."""
    method = keys.get(_METHOD)
    if method not in _METHODS or not keys.keys() & set(_LONGITUDE):
        raise _unread(_name(keys))
    _require_degrees(keys)
    words, latitude = _METHODS[method], _first(keys, _LATITUDE)
    if method == _MERCATOR and _PARALLEL_1 in keys:
        words = "merc +lon_0={longitude} +lat_ts={parallel}"
    if method == _POLAR:
        latitude = _first(keys, (_PARALLEL_1, *_LATITUDE))
        if abs(latitude) == 90:
            words = _METHODS[_STEREOGRAPHIC]
    first, azimuth = _first(keys, (_PARALLEL_1,), latitude), _first(keys, (_AZIMUTH,))
    parameters = words.format(
        latitude=latitude,
        longitude=_first(keys, _LONGITUDE),
        scale=_first(keys, _SCALE, 1.0),
        first=first,
        second=_first(keys, (_PARALLEL_2,), first),
        parallel=_first(keys, (_PARALLEL_1,)),
        pole=math.copysign(90, latitude),
        azimuth=azimuth,
        angle=_first(keys, (_GRID_ANGLE,), azimuth),
    )
    east, north = metres * _first(keys, _EASTING), metres * _first(keys, _NORTHING)
    return f"+proj={parameters} +x_0={east} +y_0={north}"


def _geographic(keys: Keys, doubts: list[str]) -> Any:
    """Build the system of latitudes and longitudes from its code, its datum or its ellipsoid."""
    from pyproj import CRS
    from pyproj.crs import Ellipsoid, PrimeMeridian  # type: ignore[attr-defined]

    if code := _code(keys, _GEOGRAPHIC):
        return CRS.from_epsg(code)
    datum = _code(keys, _DATUM)
    if datum and 6000 < datum < 7000:  # these are numbered like their systems
        return CRS.from_epsg(datum - 2000)
    if code := _code(keys, _ELLIPSOID):
        ellipsoid = Ellipsoid.from_epsg(code)
        major, minor = ellipsoid.semi_major_metre, ellipsoid.semi_minor_metre
    elif _MAJOR in keys:
        major, minor = _axes(keys)
    else:
        doubts.append(_("It names no datum. WGS 84 was taken, which may be 100 m or more off."))
        return CRS.from_epsg(4326)
    meridian = _first(keys, (_MERIDIAN_AT,))
    if code := _code(keys, _MERIDIAN):
        named = PrimeMeridian.from_epsg(code)
        meridian = math.degrees(named.longitude * float(named.unit_conversion_factor))
    return CRS(f"+proj=longlat +a={major} +b={minor} +pm={meridian}")


def _axes(keys: Keys) -> tuple[float, float]:
    """Give the ellipsoid's two half axes in metres."""
    metres, major = unit_metres(keys.get(_AXIS_UNIT)) or 1.0, keys[_MAJOR]
    flattened = major * (1 - 1 / keys[_FLATTENING]) if keys.get(_FLATTENING) else major
    return metres * major, metres * keys.get(_MINOR, flattened)


def _with_shift(crs: Any, keys: Keys) -> str:
    """Describe a system, with the file's own shift to WGS 84 if it has one."""
    from pyproj.crs import BoundCRS
    from pyproj.crs.coordinate_operation import ToWGS84Transformation

    if isinstance(keys.get(_SHIFT), list):
        crs = BoundCRS(crs, "EPSG:4326", ToWGS84Transformation(crs.geodetic_crs, *keys[_SHIFT][:7]))
    return str(crs.to_wkt())
