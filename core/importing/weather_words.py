"""The words in which weather stations and forecasts head their columns.

Every part of a heading must be a word that is listed here. So a gust, a maximum, and the
temperature of a room, the ground, a fuel or the dew point never pass for the weather.
"""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from ..base.units import PERCENT, TEMPERATURE, WIND, Quantity, Unit, squash
from .stamps import without_zone

__all__ = ["Sense", "is_other_reading", "sense_of"]


class Sense(NamedTuple):
    """What a heading, or one word of it, says."""

    key: str = ""
    unit: Unit | None = None
    rank: int = 0
    """Of several columns with one key, the highest is taken."""
    doubt: str = ""


_T, _RH, _WIND = "temperature_c", "humidity_percent", "wind_speed_ms"
_QUANTITIES: dict[str, Quantity] = {_T: TEMPERATURE, _RH: PERCENT, _WIND: WIND}
_MEAN = Sense(rank=1)
_WORDS: dict[str, Sense] = {
    "temperature temp tem tmp tair ta atmp drybulb 气温 温度 干球": Sense(_T),
    "t": Sense(_T, rank=-2),
    "humidity humidty humid hum relh rhum rhu rh 湿度": Sense(_RH),
    "winds? wnd wspd ws 风速 风": Sense(_WIND),
    "speed spd velocity": Sense(_WIND),
    "sknt": Sense(_WIND, WIND.find("knots")),
    "winsavg": Sense(_WIND, WIND.stored),
    "风向风[力速]": Sense(_WIND, rank=-2),
    "wind(?:level|force|scale) 风力(?:等级)? 风级": Sense("wind_level"),
    "(?:wind(?:speed|force)?)?(?:beaufort|bft) 蒲福风级": Sense("beaufort"),
    "ffmc": Sense("ffmc"),
    "bui": Sense("bui"),
    "timestamps? (?:start|valid)?time ts valid epoch unixtime datetime dt 时间 时次 时刻": Sense(
        "time"
    ),
    "date 日期": Sense("date"),
    "year yr 年份?": Sense("year"),
    "month mon mo 月份?": Sense("month"),
    "day dy 日": Sense("day"),
    "hour hr 小?时": Sense("hour"),
    "minute mn 分钟?": Sense("minute"),
    "(?:station|stn)(?:id|name|number|no)?(?:[cd])? stid": Sense("source"),
    "区?站[号名] [台测]站名?称? 站点(?:名称)?": Sense("source"),
    "outdoors? outside out external air ambient 室外 空气 环境": Sense(rank=2),
    "average avg ave av mean sustained 平均": _MEAN,
    "(?:10|ten|十)(?:minutes?|mins?|mi|mn|m|分钟?|米)": Sense(rank=3),
    "(?:[1-9]|[1-6][05]|[一二两])(?:minutes?|mins?|mi|mn|分钟?|hour|hr)": Sense(),
    "(?:[1-6]|15|61)(?:m|米) (?:20|33)(?:ft|foot) set1d? smp swvt wvc 级": Sense(),
    "relative rel 相对 current now actual hourly of the at and value": Sense(),
    "observation observed obs forecast formatted local full simple lst iso8601 单位": Sense(),
    "当前 实时 实况 [整正]点 观测 资料 预报 采集 记录 数据 yyyy yy mm dd hh ss ampm": Sense(),
    "degrees? deg 度": Sense(),
    "miles?(?:per)?(?:hour|hr)": Sense(unit=WIND.find("mph")),
    "met(?:er|re)s?(?:per)?sec(?:ond)?": Sense(unit=WIND.stored),
    "(?:km|kilomet(?:er|re)s?)(?:per)?(?:hour|hr)": Sense(unit=WIND.find("km/h")),
}
"""Patterns between spaces, for a heading that is squashed."""
_OTHER_READING = re.compile(
    r"indoor|inside|room|soil|ground|fuel|dew|wet ?bulb|chill|feels|apparent|gust|peak|pressure|"
    r"\b(?:hi|high|low|max|min)\b|^in\b|\bin(?: ?[(\[]|$)|\bdir|baro|"
    r"室内|地[面表温]|土壤|草面|露点|体感|阵风|极大|瞬时|最[高低大小]|气压|风向(?!风)"
)
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]?")
_SERIAL_NUMBERS = re.compile(r"(?:LGR|SEN) S/N: ?[\d-]+,? ?|LBL: ?")
"""HOBO loggers put these in every heading's brackets."""
_TENTHS = re.compile(r"\b0\.1 ?(?=°|m/s|米|摄)")


def is_other_reading(heading: str) -> bool:
    """Tell whether a heading names something that stations measure besides the weather we use."""
    text = unicodedata.normalize("NFKC", heading).casefold().replace("_", " ").strip()
    return bool(_OTHER_READING.search(re.sub(r"\d+[ -]?min\b", "", text)))


@cache
def _lexicon() -> list[tuple[re.Pattern[str], Sense]]:
    units = [unit for quantity in _QUANTITIES.values() for unit in quantity.units]
    spelled = {word: Sense(unit=unit) for unit in units for word in sorted(unit.spellings)}
    return [
        (re.compile(word), sense)
        for words, sense in (_WORDS | spelled).items()
        for word in words.split()
    ]


@lru_cache(maxsize=5_000)
def _split(text: str) -> tuple[Sense, ...] | None:
    """Split a squashed heading wholly into known words, trying the longest first."""
    if not text:
        return ()
    possible = [(pattern, sense) for pattern, sense in _lexicon() if pattern.match(text)]
    for end in range(len(text), 0, -1):
        sense = next((s for pattern, s in possible if pattern.fullmatch(text, 0, end)), None)
        rest = None if sense is None else _split(text[end:])
        if sense is not None and rest is not None:
            return sense, *rest
    return None


def _sense(text: str) -> Sense | None:
    words = _split(squash(text)) or ()
    keys = {word.key for word in words if word.key}
    units = {word.unit for word in words if word.unit}
    if "time" in keys and keys <= {"time", "date", "day", "hour"}:
        keys = {"time"}
    if len(keys) != 1 or len(units) > 1:
        return None
    key, unit = keys.pop(), next(iter(units), None)
    if unit and key == "wind_level":  # as in 风力 (m/s)
        key = _WIND
    if unit and (key not in _QUANTITIES or unit not in _QUANTITIES[key].units):
        return None
    # A wind is best as a mean, and any other reading as it was at its time.
    ranks = (-1 if word is _MEAN and key != _WIND else word.rank for word in words)
    return Sense(key, unit, sum(ranks))


def _in_tenths(unit: Unit) -> Unit:
    return Unit(
        f"0.1 {unit.symbol}",
        "",
        lambda value: unit.to_stored(value / 10),
        lambda value: unit.from_stored(value) * 10,
    )


@lru_cache(maxsize=5_000)
def sense_of(heading: str) -> Sense | None:
    """Read the heading of a column of weather or of its time. Any other gives None."""
    text = unicodedata.normalize("NFKC", heading[:120].replace("º", "°"))
    text = _SERIAL_NUMBERS.sub("", text).replace("()", "")
    text = without_zone(re.sub(r" in (?=[^\s(\[])", " ", text))  # “in mph”, but not “Temp In”
    text, tenths = _TENTHS.subn("", text)
    if found := _sense(text):
        return found._replace(unit=_in_tenths(found.unit)) if tenths and found.unit else found
    found = _sense(_BRACKETS.sub(" ", text))
    remark = " ".join(_BRACKETS.findall(text))
    if found is None or is_other_reading(remark) or re.search(r"\d ?c?m\b", remark):
        return None
    return Sense(found.key, None, -9, remark) if found.key in _QUANTITIES else found
