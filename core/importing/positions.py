"""Each row's latitude and longitude in WGS 84, in whatever form the table gives them."""

import math
import re
from collections import defaultdict
from typing import TypeAlias

from ..base.errors import InputError
from ..base.i18n import _
from ..base.units import squash
from ..district.coordinates import Spot, read_position, read_zone, system_in
from ..district.projections import SHIFTED, System, to_wgs84
from ..formats.grid import Numeric, Row, as_shown
from ..inputs.columns import FIRE, Column
from ..inputs.parsing import clean_text, is_blank, read_cell, tidy
from ..inputs.scenario import Cell
from .layout import Layout
from .request import CellReader, Question, Report, Request

__all__ = ["Position", "read_positions"]

Position: TypeAlias = tuple[Cell, Cell]
"""Latitude and longitude. What cannot be read stays text."""
_METRES = Column("x", "X", "number")
_DECIMAL = re.compile(r"-?[0-9]{1,3}\.[0-9]{1,15}")
_OWN_SIDE = re.compile(r"^\s*[nsew南北东西]|[nsew纬经]\s*$", re.IGNORECASE)
_SOUTH_OR_WEST = ("s", "south", "南", "南纬", "w", "west", "西", "西经")


def _system(text: str) -> System:
    text = clean_text(text)
    if is_blank(text):
        return System()
    found = system_in(f"EPSG:{text}" if text.isdecimal() else text)
    return found if found != System() else System(text)


class _Reader:
    def __init__(self, layout: Layout, request: Request, report: Report) -> None:
        self._layout, self._request, self._report = layout, request, report
        self._at = {m.key: i for i, m in enumerate(layout.meanings) if m}
        self._negative = {m.key for m in layout.meanings if m and m.negative}
        self._numbers = CellReader((), request, report, thousands_likely=True)
        heading = squash(layout.headings[self._at["position"]]) if "position" in self._at else ""
        order = re.search(r"(lon|lng|经|xy)|lat|纬", heading)
        self._longitude_first = bool(order[1]) if order else None

    def _text(self, row: Row, key: str) -> str:
        text = as_shown(row.cell(self._at[key])) if key in self._at else ""
        return text if isinstance(text, Numeric) else text.strip()

    def _angle(self, row: Row, key: str) -> Cell:
        text = self._text(row, key)
        parts = [self._text(row, f"{key}_{part}") for part in ("minutes", "seconds")]
        if text and any(parts):
            parts = parts if parts[1] else parts[:1]
            text = " ".join(part.rstrip("°度'′分\"″秒 ") or "0" for part in (text, *parts))
        cell = tidy(float(text)) if _DECIMAL.fullmatch(text) else read_cell(text, FIRE[key])
        side = squash(self._text(row, f"{key}_side"))
        if not isinstance(cell, float) or _OWN_SIDE.search(text):
            return cell
        if side and side not in _SOUTH_OR_WEST and (cell < 0 or not _OWN_SIDE.match(side)):
            return f"{text} {side}"  # the two contradict each other, or the letter is unknown
        return (
            -abs(cell) if side in _SOUTH_OR_WEST or (key in self._negative and not side) else cell
        )

    def read(self, row: Row) -> Spot | Position:
        if "latitude" in self._at or "longitude" in self._at:
            north, east = self._angle(row, "latitude"), self._angle(row, "longitude")
            if isinstance(north, float) and isinstance(east, float):
                return Spot(east, north)
            whole = isinstance(north, str) and east is None and read_position(north)
            if (
                not whole
                and self._layout.system.name
                and isinstance(north, str)
                and isinstance(east, str)
            ):
                return self._projected(row, "longitude", "latitude")
            return whole or (north, east)
        if "position" not in self._at:
            return self._projected(row, "x", "y")
        if is_blank(text := self._text(row, "position")):
            return None, None
        with_zone = f"{self._text(row, 'zone')} {text}".strip()
        spot = read_position(text, longitude_first=self._longitude_first) or read_position(
            with_zone
        )
        if spot and not spot.order_known:
            self._report.note(_("In a pair of numbers, the first was taken to be the latitude."))
        return spot or (clean_text(text), None)

    def _projected(self, row: Row, *keys: str) -> Spot | Position:
        texts = [self._text(row, key) for key in keys]
        x, y = (
            read_cell(t, FIRE[key]) for t, key in zip(texts, ("longitude", "latitude"), strict=True)
        )
        if not all(isinstance(cell, float) and abs(cell) <= 360 for cell in (x, y)):
            metres = (type(text)(re.sub(r"\s*m? ?[EN]?$", "", text)) for text in texts)
            x, y = (self._numbers.cell(text, _METRES, None, row.line) for text in metres)
        if not isinstance(x, float) or not isinstance(y, float):
            return clean_text(texts[1]) or None, clean_text(texts[0]) or None
        zone = self._text(row, "zone")
        if zone.isdecimal():
            sides = {"north": _("North of the equator"), "south": _("South of the equator")}
            side = self._text(row, "latitude_side") or self._request.answers.get("hemisphere", "")
            if side:
                zone += "south" if squash(side) in _SOUTH_OR_WEST else "north"
            else:
                text = _("The UTM zone “{zone}” names no hemisphere.").format(zone=zone)
                self._report.ask(Question("hemisphere", text, sides))
                return None, None
        if zone and not read_zone(zone):
            raise InputError(
                _("Line {line}: “{zone}” is not a UTM zone.").format(line=row.line, zone=zone)
            )
        number = read_zone(zone, y) or 0
        if number > 0 and zone.casefold().endswith("s"):
            self._report.note(_("The S of a UTM zone was taken as the band at 32° to 40° north."))
        return Spot(x, y, System("", number))

    def system(self, row: Row) -> System:
        return _system(text) if (text := self._text(row, "system")) else System()


def read_positions(
    layout: Layout, rows: list[Row], request: Request, report: Report
) -> list[Position]:
    if all(layout.position(key) is None for key in ("latitude", "longitude", "position", "x")):
        return [(None, None)] * len(rows)
    reader, positions = _Reader(layout, request, report), list[Position]()
    general = _system(request.answers.get("system", "")).completed(layout.system)
    groups: dict[tuple[System, bool], dict[int, tuple[float, float]]] = defaultdict(dict)
    for index, row in enumerate(rows):
        found = reader.read(row)
        positions.append((found.y, found.x) if isinstance(found, Spot) else found)
        if isinstance(found, Spot):
            system = found.system.completed(reader.system(row)).completed(general)
            groups[system, max(abs(found.x), abs(found.y)) > 360][index] = found.x, found.y
    for (system, projected), points in groups.items():
        if projected and not system.zone and system.name in ("", "EPSG:4326"):
            if layout.position("latitude") is None:
                text = _("The positions are not degrees, and the file names no coordinate system.")
                report.ask(Question("system", text))
        elif system.name not in SHIFTED or _wants_unshifting(system.name, request, report):
            converted, notes = to_wgs84(list(points.values()), system)
            for (index, given), (east, north) in zip(points.items(), converted, strict=True):
                if (east, north) != given and math.isfinite(north):
                    positions[index] = tidy(north, 10), tidy(east, 10)
            for note in notes:
                report.note(note)
    return positions


def _wants_unshifting(name: str, request: Request, report: Report) -> bool:
    text = _("The positions are in {system}, which is shifted by some 500 m from WGS 84.")
    options = {"keep": _("Keep them as they are"), "convert": _("Convert them to WGS 84")}
    report.offers.append(Question("shift", text.format(system=name), options))
    if convert := request.answers.get("shift") == "convert":
        report.note(_("Positions were converted from {system}.").format(system=name))
    return convert
