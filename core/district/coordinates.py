"""Positions as people and other programs write them, and their conversion to WGS 84."""

import math
import re
import unicodedata
import warnings
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ..base.errors import InputError
from ..base.i18n import _
from ..inputs.columns import FIRE
from ..inputs.parsing import read_number

__all__ = [
    "NO_SYSTEM",
    "SHIFTED",
    "Spot",
    "System",
    "read_position",
    "read_zone",
    "system_in",
    "to_wgs84",
    "without_system",
]

SHIFTED = ("GCJ-02", "BD-09")
"""What Chinese web maps give: WGS 84, moved on purpose by some hundreds of metres."""
_DATUMS = {
    r"gcj[ _-]?(?:02)?|火星坐标系?|高德(?:坐标|地图)?|腾讯(?:坐标|地图)|国测局": "GCJ-02",
    r"bd[ _-]?09(?:ll)?|百度(?:坐标|地图)?": "BD-09",
    r"wgs[ _-]?(?:19)?84|gps": "EPSG:4326",
    r"cgcs[ _-]?2000|(?:国家)?2000(?:国家)?(?:大地)?坐标系?": "EPSG:4490",
    r"nad[ _-]?(?:19)?83": "EPSG:4269",
    r"gda[ _-]?(?:19)?94": "EPSG:4283",
    r"gda[ _-]?2020": "EPSG:7844",
    r"etrs[ _-]?(?:19)?89": "EPSG:4258",
    r"nad[ _-]?(?:19)?27": "EPSG:4267",
    r"ed[ _-]?50": "EPSG:4230",
    r"(?:beijing|北京|bj)[ _-]?(?:19)?54|1954年?北京": "EPSG:4214",
    r"(?:xi'?an|西安)[ _-]?(?:19)?80|1980年?西安": "EPSG:4610",
}
_LIKE_WGS84 = ("", "EPSG:4326", "EPSG:4490", "EPSG:4269", "EPSG:4283", "EPSG:7844", "EPSG:4258")
"""Within two metres of it."""
_NAMED = re.compile(
    rf"(?<![a-z])(?:(?:{'|'.join(f'({names})' for names in _DATUMS)})(?:坐标系?)?"
    r"|(?P<code>epsg|esri)[ :_]*(?P<number>\d{4,6})"
    r"|(?P<grid>utm|mga)[ _]*(?:zone)?[ _]*(?P<zone>\d{1,2} ?(?:north|south|[c-x])?))(?![a-z\d])",
    re.IGNORECASE,
)
_BANDS = "cdefghjklmnpqrstuvwx"
_NUMBER = r"[-+]?\d+(?:\.\d+)?"
_WKT = re.compile(
    rf"(?:srid=(\d+);)?(?:multi)?point ?z?m? ?\(+ ?({_NUMBER}) +({_NUMBER})[-\d. ]*\)+"
)
_UTM = re.compile(
    rf"(?:utm)? ?(?:zone)? ?(\d\d? ?(?:north|south|[c-x]))[ ,]+"
    rf"e?(\d{{6,7}}(?:\.\d+)?) ?m? ?e?[ ,]+n?({_NUMBER}) ?m? ?n?"
)
_MGRS = re.compile(r"\d\d?[c-hj-np-x][a-hj-np-z][a-hj-np-v](?:\d\d){2,5}")


class System(NamedTuple):
    name: str = ""
    """Anything that PROJ knows, one of the shifted systems, or empty."""
    zone: int = 0
    """A UTM zone on that datum, negative in the south."""

    def completed(self, other: "System") -> "System":
        return System(self.name or other.name, self.zone or other.zone)


NO_SYSTEM = System()


class Spot(NamedTuple):
    x: float
    y: float
    system: System = NO_SYSTEM
    order_known: bool = True


def read_zone(text: str, northing: float = math.nan) -> int | None:
    """A zone with its side or band. S is the south, unless the northing lies in the band S."""
    match = re.fullmatch(
        r"(?:zone)? ?(\d\d?) ?(north|south|北|南|[c-x])带?", text.strip().casefold()
    )
    if not match or not 1 <= int(match[1]) <= 60:
        return None
    side = match[2]
    south = side in ("south", "南") or (len(side) == 1 and side < "n")
    return int(match[1]) * (-1 if south or (side == "s" and not 3.53e6 < northing < 4.44e6) else 1)


def system_in(text: str) -> System:
    """The datum and zone that some text names."""
    found = System()
    for match in _NAMED.finditer(unicodedata.normalize("NFKC", text)):
        if match["code"]:
            found = System(f"{match['code'].upper()}:{match['number']}").completed(found)
        elif match["grid"]:
            zone = match["zone"] + "south" * (
                match["grid"].lower() == "mga" and match["zone"].isdecimal()
            )
            found = found.completed(System("", read_zone(zone) or 0))
        elif match[0].lower() != "gps":  # which says where a position is from, whatever its datum
            name = next(
                name for name, hit in zip(_DATUMS.values(), match.groups(), strict=False) if hit
            )
            found = found.completed(System(name))
    return found


def without_system(text: str) -> str:
    return _NAMED.sub(" ", text)


def read_position(text: str, *, longitude_first: bool | None = None) -> Spot | None:
    """A whole position in one cell: a pair of angles, WKT, UTM or MGRS."""
    if len(text) > 100:
        return None
    named = system_in(text)
    plain = " ".join(unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().split())
    if match := _WKT.fullmatch(plain):
        return Spot(
            float(match[2]), float(match[3]), System(f"EPSG:{match[1]}" if match[1] else "")
        )
    bare = " ".join(without_system(plain).strip("()[], ").removeprefix("geo:").split())
    if match := _UTM.fullmatch(plain) or _UTM.fullmatch(bare):
        zone = read_zone(match[1], float(match[3]))
        return Spot(float(match[2]), float(match[3]), System(named.name, zone)) if zone else None
    if _MGRS.fullmatch(squeezed := bare.replace(" ", "")):
        import mgrs

        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error")  # of a square that is not in its band
                north, east = mgrs.MGRS().toLatLon(squeezed.upper())
        except (mgrs.core.MGRSError, Warning):
            return None
        return Spot(east, north, System(named.name))
    return _pair(bare, named, longitude_first)


def _pair(text: str, system: System, longitude_first: bool | None) -> Spot | None:
    """Try every place where the text could part, and accept only one reading."""

    def angle(part: str, key: str) -> float | None:
        part = re.sub(
            rf"^(?:{'lat[a-z]*|纬度' if key == 'latitude' else 'lo?ng?[a-z]*|经度'}) ?[:=]?",
            "",
            part.strip(" ,;/、"),
        )
        try:
            value = read_number(part, FIRE[key])
        except InputError:
            return None
        return value if abs(value) <= FIRE[key].high else None

    if not re.search(r"\d[.°度]|\d,\d+[ ;].*\d,\d", text):
        return None
    usual, reverse = set(), set()
    for gap in re.finditer(
        r"(?<!\d),|,(?=[ -]|\d+\.)|[;/、 ]|(?<=[nsew])(?=\d)|(?<=.)(?=[东西南北][经纬])", text
    ):
        one, other = text[: gap.start()], text[gap.end() :]
        usual.add((angle(other, "longitude"), angle(one, "latitude")))
        reverse.add((angle(one, "longitude"), angle(other, "latitude")))
    readings = [
        [(x, y) for x, y in pairs if x is not None and y is not None] for pairs in (usual, reverse)
    ]
    chosen = readings[bool(longitude_first)] or readings[not longitude_first]
    if len(chosen) != 1:
        return None
    return Spot(*chosen[0], system, order_known=longitude_first is not None or not all(readings))


def _shift(x: float, y: float) -> tuple[float, float]:
    """What GCJ-02 adds to a longitude and latitude. The series is public, though not official."""

    def waves(value: float, *terms: tuple[float, float]) -> float:
        return 2 / 3 * sum(size * math.sin(math.pi * value / period) for size, period in terms)

    u, v, latitude = x - 105, y - 35, math.radians(y)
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
        x, y, turns = x - 0.0065, y - 0.006, math.pi * 3000 / 180
        size = math.hypot(x, y) - 2e-5 * math.sin(y * turns)
        angle = math.atan2(y, x) - 3e-6 * math.cos(x * turns)
        x, y = size * math.cos(angle), size * math.sin(angle)
    true_x, true_y = x, y
    for _step in range(4 if 72 < x < 138 and 0.8 < y < 56 else 0):  # it applies in China only
        east, north = _shift(true_x, true_y)
        true_x, true_y = x - east, y - north
    return true_x, true_y


@lru_cache(maxsize=16)
def _transformer(system: System, gauss_zone: int) -> tuple[Any, Any]:
    import pyproj
    from pyproj.crs import CRS, ProjectedCRS, coordinate_operation

    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    try:
        crs: Any = CRS.from_user_input(system.name or "EPSG:4326")
        if crs.is_geographic and system.zone:
            utm = coordinate_operation.UTMConversion(str(abs(system.zone)), "NS"[system.zone < 0])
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
        sentence = _("The coordinate system “{name}” is unknown. Export the positions as WGS 84.")
        raise InputError(sentence.format(name=system.name[:60])) from None


def to_wgs84(
    points: Sequence[tuple[float, float]], system: System
) -> tuple[list[tuple[float, float]], list[str]]:
    """Longitudes and latitudes from x and y, and what the user should know of the conversion."""
    if system.name in SHIFTED:
        return [_unshifted(x, y, system.name) for x, y in points], []
    degrees = all(abs(x) <= 360 and abs(y) <= 360 for x, y in points)
    if degrees and system.name in _LIKE_WGS84:
        return list(points), []
    notes, gauss_zone = [], 0
    if not degrees and system.name in ("EPSG:4490", "EPSG:4214", "EPSG:4610") and not system.zone:
        # A Chinese easting starts with its zone, and surveyors there call the northing X.
        points = [(max(point), min(point)) for point in points]
        zones = {int(x // 1e6) for x, _y in points}
        if len(zones) > 1:
            parts = [to_wgs84([point], system) for point in points]
            return [part[0][0] for part in parts], parts[0][1]
        gauss_zone = zone if 13 <= (zone := zones.pop()) <= 45 else 0
    crs, transformer = _transformer(System(system.name, 0 if degrees else system.zone), gauss_zone)
    if crs.is_geographic != degrees:
        sentence = _("The positions do not fit the coordinate system that is named, “{name}”.")
        raise InputError(sentence.format(name=crs.name))

    def converted(pairs: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
        xs, ys = transformer.transform([x for x, _y in pairs], [y for _x, y in pairs])
        return list(zip(xs, ys, strict=True))

    def outside(pairs: list[tuple[float, float]]) -> bool:
        west, south, east, north = (
            crs.area_of_use.bounds if crs.area_of_use else (-180, -90, 180, 90)
        )
        return not any(
            south - 3 < y < north + 3 and (x - west + 3) % 360 < (east - west) % 360.001 + 6
            for x, y in pairs
        )

    result = converted(points)
    if (
        not degrees
        and outside(result)
        and not outside(other := converted([p[::-1] for p in points]))
    ):
        result = other
        notes.append(_("X was taken as the northing, since only that fits the coordinate system."))
    name = crs.name
    if name == "undefined":
        grid = crs.coordinate_operation.name if system.zone else gauss_zone
        name = f"{crs.geodetic_crs.name}, {grid}"
    notes.append(_("Positions were converted from {system}.").format(system=name))
    datum = crs.geodetic_crs.name.replace("_", " ").replace("'", "").lower()
    rough = (
        re.search("beijing 1954|xian 1980|unknown", datum) or "allpark" in transformer.description
    )
    if rough and not re.search("china geodetic|wgs", datum):
        notes.append(_("That datum has no exact conversion, so they may be 100 m or more off."))
    return result, notes
