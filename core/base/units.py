"""Units of measure. Stored values are always in a quantity's first unit."""

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from .i18n import N_, _

__all__ = [
    "DEGREES",
    "DISTANCE",
    "DURATION",
    "HOURS",
    "LENGTH",
    "LINE_SPEED",
    "LOAD",
    "PERCENT",
    "ROAD_SPEED",
    "SLOPE",
    "SYSTEMS",
    "TEMPERATURE",
    "WIND",
    "Quantity",
    "Unit",
    "set_system",
    "squash",
    "system",
]

SYSTEMS = ("metric", "us")
_system = "metric"


def system() -> str:
    return _system


def set_system(name: str) -> None:
    """Choose the units of screens, messages and printouts. Stored values do not change."""
    global _system
    if name not in SYSTEMS:
        raise ValueError(f"unknown unit system {name!r}")
    _system = name


def squash(text: str) -> str:
    """Reduce a heading, label or unit to what matters when comparing it."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold()
    return re.sub(r"[^\w%]|_", "", text.replace("°", "deg"))


@dataclass(frozen=True)
class Unit:
    symbol: str
    words: str
    """Other ways to write it, between spaces."""
    to_stored: Callable[[float], float]
    from_stored: Callable[[float], float]

    @cached_property
    def spellings(self) -> frozenset[str]:
        return frozenset(squash(word) for word in [self.symbol, *self.words.split()])

    @property
    def label(self) -> str:
        return _(self.symbol)


@dataclass(frozen=True)
class Quantity:
    units: tuple[Unit, ...]
    us_index: int = 0

    @property
    def stored(self) -> Unit:
        return self.units[0]

    @property
    def shown(self) -> Unit:
        return self.units[self.us_index if _system == "us" else 0]

    def find(self, spelling: str) -> Unit | None:
        key = squash(spelling)
        return next((unit for unit in self.units if key in unit.spellings), None)

    def text(self, value: float, decimals: int = 2) -> str:
        """Write a stored value in the unit on show, with that unit."""
        return f"{self.shown.from_stored(value):.{decimals}f} {self.shown.label}"


def _unit(symbol: str, spellings: str, factor: float = 1.0, zero: float = 0.0) -> Unit:
    return Unit(symbol, spellings, lambda x: (x - zero) * factor, lambda x: x / factor + zero)


def _kmh(factor: float) -> Unit:
    words = "kph kmph km/hr kmh-1 kilometresperhour kilometersperhour 公里/小时 千米/小时 千米/时"
    return _unit(N_("km/h"), words + " 公里/时 公里每小时", factor)


def _mph(factor: float) -> Unit:
    return _unit(N_("mph"), "mi/h mi/hr milesperhour 英里/小时 英里/时", factor)


def _ms(factor: float) -> Unit:
    return _unit(N_("m/s"), "mps m/sec ms-1 metrespersecond meterspersecond 米/秒 米每秒", factor)


_MILE_KM = 1.609344
_DEGREE = _unit("°", "degree degrees decimaldegrees dd 度")

DISTANCE = Quantity(
    (
        _unit(N_("km"), "kms kilometre kilometres kilometer kilometers 公里 千米"),
        _unit(N_("mi"), "mile miles 英里", _MILE_KM),
        _unit(N_("m"), "metre metres meter meters 米", 0.001),
        _unit(N_("ft"), "feet foot 英尺", 0.0003048),
        _unit(N_("nmi"), "nm nauticalmile nauticalmiles 海里", 1.852),
    ),
    us_index=1,
)
TEMPERATURE = Quantity(
    (
        _unit("°C", "c celsius centigrade degreesc degreescelsius 摄氏度 摄氏"),
        _unit("°F", "f fahrenheit degreesf degreesfahrenheit 华氏度 华氏", 5 / 9, 32),
    ),
    us_index=1,
)
WIND = Quantity(
    (
        _ms(1),
        _kmh(1 / 3.6),
        _mph(_MILE_KM / 3.6),
        _unit(N_("knots"), "kn kt kts knot 节", 1.852 / 3.6),
    ),
    us_index=2,
)
ROAD_SPEED = Quantity((_kmh(1), _mph(_MILE_KM), _ms(3.6)), us_index=1)
LINE_SPEED = Quantity(
    (
        _unit(
            N_("m/min"),
            "mpm mpermin m/minute mmin-1 metresperminute metersperminute 米/分 米/分钟 米每分钟",
        ),
        _unit(
            N_("ch/h"),
            "ch/hr cph chainsperhr chains/hour chains/h chains/hr chainsperhour "
            "chainsanhour 链/小时",
            0.33528,
        ),
        _unit(N_("ft/min"), "fpm feetperminute 英尺/分", 0.3048),
        _unit(N_("m/h"), "m/hr 米/小时", 1 / 60),
        _kmh(1000 / 60),
        _ms(60),
    ),
    us_index=1,
)
SLOPE = Quantity(
    (
        _DEGREE,
        Unit(
            "%",
            "percent pct 百分比",
            lambda x: math.degrees(math.atan(x / 100)),
            lambda x: 100 * math.tan(math.radians(x)),
        ),
    )
)
DURATION = Quantity(
    (
        _unit(N_("min"), "mins minute minutes 分 分钟"),
        _unit(N_("h"), "hr hrs hour hours 小时", 60),
        _unit(N_("days"), "d day 天", 1440),
    )
)
DEGREES = Quantity((_DEGREE,))
PERCENT = Quantity((_unit("%", "percent pct"),))
LOAD = Quantity(
    (
        _unit("kg/m²", "kg/sqm kgm-2 千克/平方米 公斤/平方米"),
        _unit(N_("tons/acre"), "t/ac tons/ac ton/acre t/acre tonsperacre", 0.224170231),
        _unit(N_("t/ha"), "tonnes/ha tonnesperhectare 吨/公顷", 0.1),
    ),
    us_index=1,
)
LENGTH = Quantity(
    (
        _unit(N_("m"), "metre metres meter meters 米"),
        _unit(N_("ft"), "feet foot 英尺", 0.3048),
        _unit(N_("km"), "公里 千米", 1000),
    ),
    us_index=1,
)
HOURS = Quantity((_unit(N_("h"), "hr hrs hour hours 小时"),))
