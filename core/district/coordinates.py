"""Positions as people and other programs write them."""

import math
import re
import unicodedata
import warnings
from typing import NamedTuple

from ..base.errors import InputError
from ..inputs.columns import FIRE
from ..inputs.parsing import read_number
from .projections import NO_SYSTEM, System

__all__ = ["Spot", "position_text", "read_position", "read_zone", "system_in", "without_system"]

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
            zone = match["zone"]
            if match["grid"].lower() == "mga" and zone.isdecimal():
                zone += "south"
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
    squeezed = bare.removeprefix("mgrs").replace(" ", "")
    if _MGRS.fullmatch(squeezed):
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

    if not re.search(r"\d[.°度]|\d,\d+[ ;].*\d,\d|\d-\d\d? ?[ns]|[ns] ?\d+-\d", text):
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


def position_text(latitude: float, longitude: float, form: str = "") -> str:
    """Write a position in one of POSITION_FORMS. The grids do not reach the poles."""
    if form in ("UTM", "MGRS") and -80 <= latitude < 84:
        import mgrs

        grid = mgrs.MGRS()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of a position on the edge of its band
            code = grid.toMGRS(latitude, longitude)
            zone, _side, east, north = grid.MGRSToUTM(code)
        if form == "UTM":
            return f"UTM {zone}{code[-13]} {east:.0f} E {north:.0f} N"
        return f"MGRS {code[:-12]} {code[-12:-10]} {code[-10:-5]} {code[-5:]}"
    sides = "NS"[latitude < 0], "EW"[longitude < 0]
    return f"{abs(latitude):.5f}°{sides[0]}, {abs(longitude):.5f}°{sides[1]}"
