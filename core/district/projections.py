"""Coordinate systems, and conversion between them and WGS 84."""

import math
import re
import warnings
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..base.errors import InputError
from ..base.i18n import _

__all__ = [
    "NO_SYSTEM",
    "SHIFTED",
    "System",
    "datum_warning",
    "shift_in_china_m",
    "to_wgs84",
    "transformed",
]

SHIFTED = ("GCJ-02", "BD-09")
"""What Chinese web maps give: WGS 84, moved on purpose by some hundreds of metres."""
_LIKE_WGS84 = ("", "EPSG:4326", "EPSG:4490", "EPSG:4269", "EPSG:4283", "EPSG:7844", "EPSG:4258")
"""The systems that are within two metres of WGS 84."""
_CHINESE_DATUMS = ("EPSG:4490", "EPSG:4214", "EPSG:4610")
_Points = Sequence[tuple[float, float]]


class System(NamedTuple):
    name: str = ""
    """Anything that PROJ knows, one of the shifted systems, or empty."""
    zone: int = 0
    """A UTM zone on that datum, negative in the south."""

    def completed(self, other: "System") -> "System":
        return System(self.name or other.name, self.zone or other.zone)


NO_SYSTEM = System()


def _shift(x: float, y: float) -> tuple[float, float]:
    """What GCJ-02 adds to a longitude and latitude. The series is public, though not official."""

    def waves(value: float, *terms: tuple[float, float]) -> float:
        return 2 / 3 * sum(size * math.sin(math.pi * value / period) for size, period in terms)

    u, v = x - 105, y - 35
    latitude = math.radians(y)
    shared = waves(u, (20, 1 / 6), (20, 1 / 2)) + 0.1 * u * v
    east = 300 + u + 2 * v + 0.1 * u * u + 0.1 * math.sqrt(abs(u)) + shared
    east += waves(u, (20, 1), (40, 3), (150, 12), (300, 30))
    north = -100 + 2 * u + 3 * v + 0.2 * v * v + 0.2 * math.sqrt(abs(u)) + shared
    north += waves(v, (20, 1), (40, 3), (160, 12), (320, 30))
    radius, squared_eccentricity = 6_378_245.0, 0.00669342162296594  # Krasovsky's ellipsoid
    bulge = 1 - squared_eccentricity * math.sin(latitude) ** 2
    across = radius / math.sqrt(bulge)
    along = across * (1 - squared_eccentricity) / bulge
    return math.degrees(east / (across * math.cos(latitude))), math.degrees(north / along)


def _unshifted(x: float, y: float, name: str) -> tuple[float, float]:
    if name == "BD-09":
        x, y = x - 0.0065, y - 0.006
        turns = math.pi * 3000 / 180
        size = math.hypot(x, y) - 2e-5 * math.sin(y * turns)
        angle = math.atan2(y, x) - 3e-6 * math.cos(x * turns)
        x, y = size * math.cos(angle), size * math.sin(angle)
    if not (72 < x < 138 and 0.8 < y < 56):  # the shift applies in China only
        return x, y
    true_x, true_y = x, y
    for _step in range(4):
        east, north = _shift(true_x, true_y)
        true_x, true_y = x - east, y - north
    return true_x, true_y


def shift_in_china_m(latitude: float, longitude: float) -> float | None:
    """Give how far off a map that takes a position for GCJ-02 shows it. None far from China."""
    if not (73 < longitude < 135.2 and 18 < latitude < 53.6):
        return None
    east, north = _shift(longitude, latitude)
    return 111_200 * math.hypot(north, east * math.cos(math.radians(latitude)))


def _unknown(name: str) -> InputError:
    sentence = _("The coordinate system “{name}” is unknown. Export the positions as WGS 84.")
    return InputError(sentence.format(name=name[:60]))


@lru_cache(maxsize=16)
def _transformer(system: System, gauss_zone: int) -> tuple[Any, Any]:
    import pyproj
    from pyproj.crs import CRS, ProjectedCRS, coordinate_operation

    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    try:
        crs: Any = CRS.from_user_input(system.name or "EPSG:4326")
        if crs.is_geographic and system.zone:
            hemisphere = "S" if system.zone < 0 else "N"
            utm = coordinate_operation.UTMConversion(str(abs(system.zone)), hemisphere)
            crs = ProjectedCRS(utm, geodetic_crs=crs)
        elif crs.is_geographic and gauss_zone:
            gauss = coordinate_operation.TransverseMercatorConversion(
                longitude_natural_origin=6 * gauss_zone - 3 if gauss_zone < 24 else 3 * gauss_zone,
                false_easting=gauss_zone * 1e6 + 5e5,
            )
            crs = ProjectedCRS(gauss, geodetic_crs=crs)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # that a finer grid could be downloaded
            return crs, pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        raise _unknown(system.name) from None


def to_wgs84(points: _Points, system: System) -> tuple[list[tuple[float, float]], list[str]]:
    """Convert x and y to longitude and latitude, with notes on what the user should know."""
    if system.name in SHIFTED:
        return [_unshifted(x, y, system.name) for x, y in points], []
    if all(abs(x) <= 360 and abs(y) <= 360 for x, y in points):
        if system.name in _LIKE_WGS84:
            return list(points), []
        return _converted(points, system, degrees=True)
    if system.name in _CHINESE_DATUMS and not system.zone:
        return _from_chinese_grid(points, system)
    return _converted(points, system, degrees=False)


def _from_chinese_grid(
    points: _Points, system: System
) -> tuple[list[tuple[float, float]], list[str]]:
    # A Chinese easting starts with its zone, and surveyors there call the northing X.
    points = [(max(point), min(point)) for point in points]
    zones = {int(x // 1e6) for x, _y in points}
    if len(zones) > 1:
        results, notes = zip(*(to_wgs84([point], system) for point in points), strict=True)
        return [result[0] for result in results], notes[0]
    zone = zones.pop()
    return _converted(points, system, degrees=False, gauss_zone=zone if 13 <= zone <= 45 else 0)


def _converted(
    points: _Points, system: System, *, degrees: bool, gauss_zone: int = 0
) -> tuple[list[tuple[float, float]], list[str]]:
    crs, transformer = _transformer(System(system.name, 0 if degrees else system.zone), gauss_zone)
    if crs.is_geographic != degrees:
        sentence = _("The positions do not fit the coordinate system that is named, “{name}”.")
        raise InputError(sentence.format(name=crs.name))
    notes = []
    result = _through(transformer, points)
    if not degrees and not _any_in_area(crs, result):
        swapped = _through(transformer, [(y, x) for x, y in points])
        if _any_in_area(crs, swapped):
            result = swapped
            note = _("X was taken as the northing, since only that fits the coordinate system.")
            notes.append(note)
    name = crs.name
    if name == "undefined":
        grid = crs.coordinate_operation.name if system.zone else gauss_zone
        name = f"{crs.geodetic_crs.name}, {grid}"
    notes.append(_("Positions were converted from {system}.").format(system=name))
    return result, notes + _datum_warning(crs, transformer)


def _through(transformer: Any, points: _Points) -> list[tuple[float, float]]:
    xs, ys = transformer.transform([x for x, _y in points], [y for _x, y in points])
    return list(zip(xs, ys, strict=True))


def _any_in_area(crs: Any, points: _Points) -> bool:
    """Whether any longitude and latitude is within three degrees of where a system is used."""
    west, south, east, north = crs.area_of_use.bounds if crs.area_of_use else (-180, -90, 180, 90)
    return any(
        south - 3 < y < north + 3 and (x - west + 3) % 360 < (east - west) % 360.001 + 6
        for x, y in points
    )


def _datum_warning(crs: Any, transformer: Any) -> list[str]:
    datum = crs.geodetic_crs.name.replace("_", " ").replace("'", "").lower()
    rough = (
        re.search("beijing 1954|xian 1980|unknown", datum) or "allpark" in transformer.description
    )
    if rough and not re.search("china geodetic|wgs", datum):
        return [_("That datum has no exact conversion, so they may be 100 m or more off.")]
    return []


def datum_warning(system: str) -> list[str]:
    return [] if system in _LIKE_WGS84 else _datum_warning(*_transformer(System(system), 0))


def transformed(points: Floats, system: str, *, back: bool = False) -> Floats:
    """Convert rows of x and y in a file's system to longitude and latitude, or ``back``."""
    if system in _LIKE_WGS84:
        return points
    crs, transformer = _transformer(System(system), 0)
    if crs.geodetic_crs is None:
        raise _unknown(crs.name)
    direction = "INVERSE" if back else "FORWARD"
    # Lists, because pyproj takes an array of one value for a number.
    pairs = transformer.transform(*points.T.tolist(), direction=direction)
    return np.array(pairs, dtype=float).T
