"""Dates and times as loggers, consoles and spreadsheets write them."""

import re
from datetime import UTC, date, datetime, timedelta, timezone
from typing import Literal, NamedTuple, TypeAlias

from ..inputs.parsing import plain_text

__all__ = ["Order", "Stamp", "read_stamp", "without_zone", "zone_in"]

Order: TypeAlias = Literal["day", "month"]
"""Which comes first in a date such as 1/7/26."""

# CST, IST and BST each name several zones, and are left to be the local one.
_HOURS_EAST = {
    "utc": 0,
    "gmt": 0,
    "z": 0,
    "世界时": 0,
    "bjt": 8,
    "北京时间": 8,
    "北京时": 8,
    "est": -5,
    "edt": -4,
    "cdt": -5,
    "mst": -7,
    "mdt": -6,
    "pst": -8,
    "pdt": -7,
    "akst": -9,
    "akdt": -8,
    "hst": -10,
    "cet": 1,
    "cest": 2,
    "eet": 2,
    "eest": 3,
    "awst": 8,
    "acst": 9.5,
    "acdt": 10.5,
    "aest": 10,
    "aedt": 11,
    "nzst": 12,
    "nzdt": 13,
}
_OFFSET = r"(?P<sign>[+-])(?P<hours>1[0-4]|0?\d)(?::?(?P<minutes>[0-5]\d))?(?!\d)"
_NAMED_ZONE = re.compile(
    rf"(?:(?<![a-z])|(?<=date)|(?<=time))(?P<name>{'|'.join(_HOURS_EAST)})(?![a-z])"
    rf"(?: ?{_OFFSET})?",
    re.IGNORECASE,
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_DATES = [
    re.compile(pattern)
    for pattern in (
        r"(?P<year>\d{4}) ?[-/.年] ?(?P<month>\d\d?) ?[-/.月] ?(?P<day>\d\d?)日?",
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_YEAR}",
        rf"(?P<first>\d\d?)[-/](?P<second>\d\d?)(?:[-/]{_YEAR})?",
        rf"{_DAY}[ -]?{_MONTH}(?:[ ,-]*{_YEAR})?",
        rf"{_MONTH} ?{_DAY}(?:[ ,]+{_YEAR})?",
        r"(?P<month>\d\d?)月(?P<day>\d\d?)[日号]",
    )
]
_CLOCK = re.compile(
    r"(?P<before>上午|下午|晚上)? ?(?<![\d:])(?P<hour>\d\d?)"
    r"(?:[:h时点](?P<minute>[0-5]\d)分?(?::[0-5]\d(?:[.,]\d+)?|[0-5]\d秒)?|[时点h]|(?= ?[ap]\.?m))"
    rf"(?: ?(?P<half>[ap])\.?(?:m\.?)?)?(?: ?{_OFFSET})?(?: ?(?:lst|ldt|lt|cst|ist|bst))?"
)
_PACKED = re.compile(r"((?:19|20)\d{6})[t ]?(\d\d)(\d\d)?(?:\d\d)?")
_PACKED_WITHOUT_CENTURY = re.compile(r"(2[1-9]\d{4})(\d\d)(\d\d)")
_WEEKDAY = re.compile(r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?|(?:星期|周)[一二三四五六日天]")
_SPREADSHEETS_EPOCH = datetime(1899, 12, 30)


class Stamp(NamedTuple):
    """As much of a time as a cell gives."""

    day: date | None = None
    minutes: int | None = None
    """Since midnight."""
    zone: timezone | None = None


def _offset(match: re.Match[str]) -> timedelta:
    span = timedelta(hours=int(match["hours"] or 0), minutes=int(match["minutes"] or 0))
    return -span if match["sign"] == "-" else span


def zone_in(text: str) -> timezone | None:
    """Find the time zone that a text names, such as UTC, GMT+8 or PDT."""
    match = _NAMED_ZONE.search(text)
    if match is None:
        return None
    named = timedelta(hours=_HOURS_EAST[match["name"].casefold()])
    return timezone(_offset(match) if match["sign"] else named)


def without_zone(text: str) -> str:
    """Take the name of a time zone out of a text. 北京时间 leaves its word for time."""
    return _NAMED_ZONE.sub(lambda match: "时间" if "时" in match[0] else " ", text)


def read_stamp(text: str, order: Order, today: date | None = None) -> Stamp | None:
    """Read a date, a clock time or both. A date without a year is the one nearest ``today``."""
    plain = plain_text(text[:60])
    if counted := _counted(plain):
        return counted
    zone = zone_in(plain)
    plain = _unpacked(_WEEKDAY.sub("", _NAMED_ZONE.sub("", plain)).strip(" ,()"))
    minutes = None
    if clock := _CLOCK.search(plain):
        minutes = _minutes(clock)
        if minutes is None:
            return None
        zone = timezone(_offset(clock)) if clock["sign"] else zone
        plain = re.sub(r"(?<=\d)t$| at$", "", plain.replace(clock[0], "", 1).strip(" ,-_"))
    if minutes is not None and (not plain or plain.startswith("1899")):  # a spreadsheet's day 0
        return Stamp(None, minutes, zone)
    day = _date(plain.strip(" ,"), order, today)
    return Stamp(day, minutes, zone) if day else None


def _counted(plain: str) -> Stamp | None:
    """Read a count of seconds since 1970, or a spreadsheet's count of days."""
    if re.fullmatch(r"1[0-8]\d{8}(?:\d{3})?", plain):
        time = datetime.fromtimestamp(int(plain[:10]), UTC)
        return Stamp(time.date(), 60 * time.hour + time.minute, UTC)
    if re.fullmatch(r"[45]\d{4}[.,]\d+", plain):
        minutes = round(float(plain.replace(",", ".")) * 1440)
        time = _SPREADSHEETS_EPOCH + timedelta(minutes=minutes)
        return Stamp(time.date(), minutes % 1440)
    return None


def _unpacked(plain: str) -> str:
    """Put separators into a time such as 202607011400."""
    if packed := _PACKED.fullmatch(plain):
        return f"{packed[1]} {packed[2]}:{packed[3] or '00'}"
    if packed := _PACKED_WITHOUT_CENTURY.fullmatch(plain):
        return f"20{packed[1]} {packed[2]}:{packed[3]}"
    return plain


def _minutes(clock: re.Match[str]) -> int | None:
    hour = int(clock["hour"])
    half = clock["half"] or {"上午": "a", "下午": "p", "晚上": "p"}.get(clock["before"])
    if half and hour <= 12:
        hour = hour % 12 + (12 if half == "p" else 0)
    minutes = 60 * hour + int(clock["minute"] or 0)
    return minutes if minutes <= 1440 else None


def _date(plain: str, order: Order, today: date | None) -> date | None:
    match = next(filter(None, (pattern.fullmatch(plain) for pattern in _DATES)), None)
    if match is None:
        return None
    parts = match.groupdict()
    if "first" in parts:
        pair = parts["first"], parts["second"]
        day, month = pair if order == "day" else reversed(pair)
    else:
        day, month = parts["day"], parts["month"]
    number = _MONTHS.index(month) + 1 if month in _MONTHS else int(month)
    if year := parts.get("year"):
        return _existing(int(year) + (2000 if len(year) == 2 else 0), number, int(day))
    if today is None:
        return None
    near = (_existing(today.year + shift, number, int(day)) for shift in (-1, 0, 1))
    return min(filter(None, near), key=lambda found: abs(found - today), default=None)


def _existing(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day) if 1900 < year < 9000 else None
    except ValueError:
        return None
