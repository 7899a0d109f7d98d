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


class _PositionReader:
    def __init__(self, layout: Layout, request: Request, report: Report) -> None:
        self._layout = layout
        self._request = request
        self._report = report
        self._columns = {m.key: i for i, m in enumerate(layout.meanings) if m}
        self._negative = {m.key for m in layout.meanings if m and m.negative}
        self._numbers = CellReader((), request, report, thousands_likely=True)
        heading = (
            squash(layout.headings[self._columns["position"]])
            if "position" in self._columns
            else ""
        )
        order = re.search(r"(lon|lng|经|xy)|lat|纬", heading)
        self._longitude_first = bool(order[1]) if order else None

    def _text(self, row: Row, key: str) -> str:
        text = as_shown(row.cell(self._columns[key])) if key in self._columns else ""
        return text if isinstance(text, Numeric) else text.strip()

    def _angle_text(self, row: Row, key: str) -> str:
        """Join an angle's degrees with its minutes and seconds, if those have columns."""
        degrees = self._text(row, key)
        minutes = self._text(row, f"{key}_minutes")
        seconds = self._text(row, f"{key}_seconds")
        if not degrees or not (minutes or seconds):
            return degrees
        parts = (degrees, minutes, seconds) if seconds else (degrees, minutes)
        return " ".join(part.rstrip("°度'′分\"″秒 ") or "0" for part in parts)

    def _angle(self, row: Row, key: str) -> Cell:
        text = self._angle_text(row, key)
        cell = tidy(float(text)) if _DECIMAL.fullmatch(text) else read_cell(text, FIRE[key])
        if not isinstance(cell, float) or _OWN_SIDE.search(text):
            return cell
        side = squash(self._text(row, f"{key}_side"))
        if not side:
            return -abs(cell) if key in self._negative else cell
        if side in _SOUTH_OR_WEST:
            return -abs(cell)
        if cell < 0 or not _OWN_SIDE.match(side):
            return f"{text} {side}"  # the two contradict each other, or the letter is unknown
        return cell

    def _from_angles(self, row: Row) -> Spot | Position:
        north, east = self._angle(row, "latitude"), self._angle(row, "longitude")
        if isinstance(north, float) and isinstance(east, float):
            return Spot(east, north)
        if isinstance(north, str) and east is None:  # one cell may hold the whole position
            return read_position(north) or (north, east)
        if isinstance(north, str) and isinstance(east, str) and self._layout.system.name:
            return self._projected(row, "longitude", "latitude")
        return north, east

    def _from_one_cell(self, row: Row) -> Spot | Position:
        text = self._text(row, "position")
        if is_blank(text):
            return None, None
        spot = read_position(text, longitude_first=self._longitude_first)
        if not spot:
            spot = read_position(f"{self._text(row, 'zone')} {text}".strip())
        if spot and not spot.order_known:
            self._report.note(_("In a pair of numbers, the first was taken to be the latitude."))
        return spot or (clean_text(text), None)

    def _metres(self, text: str, row: Row) -> Cell:
        bare = re.sub(r"\s*m? ?[EN]?$", "", text)
        if isinstance(text, Numeric):
            bare = Numeric(bare)
        return self._numbers.cell(bare, _METRES, None, row.line)

    def _zone_number(self, row: Row, northing: float) -> int | None:
        """Read a row's UTM zone: 0 if it has none, and None if its hemisphere must be asked for."""
        zone = self._text(row, "zone")
        if zone.isdecimal():
            side = self._text(row, "latitude_side") or self._request.answers.get("hemisphere", "")
            if not side:
                sides = {"north": _("North of the equator"), "south": _("South of the equator")}
                text = _("The UTM zone “{zone}” names no hemisphere.").format(zone=zone)
                self._report.ask(Question("hemisphere", text, sides))
                return None
            zone += "south" if squash(side) in _SOUTH_OR_WEST else "north"
        if zone and not read_zone(zone):
            raise InputError(
                _("Line {line}: “{zone}” is not a UTM zone.").format(line=row.line, zone=zone)
            )
        number = read_zone(zone, northing) or 0
        if number > 0 and zone.casefold().endswith("s"):
            self._report.note(_("The S of a UTM zone was taken as the band at 32° to 40° north."))
        return number

    def read(self, row: Row) -> Spot | Position:
        if "latitude" in self._columns or "longitude" in self._columns:
            return self._from_angles(row)
        if "position" in self._columns:
            return self._from_one_cell(row)
        return self._projected(row, "x", "y")

    def _projected(self, row: Row, x_key: str, y_key: str) -> Spot | Position:
        x_text, y_text = self._text(row, x_key), self._text(row, y_key)
        x, y = read_cell(x_text, FIRE["longitude"]), read_cell(y_text, FIRE["latitude"])
        if not all(isinstance(cell, float) and abs(cell) <= 360 for cell in (x, y)):
            x, y = self._metres(x_text, row), self._metres(y_text, row)
        if not isinstance(x, float) or not isinstance(y, float):
            return clean_text(y_text) or None, clean_text(x_text) or None
        zone = self._zone_number(row, y)
        if zone is None:
            return None, None
        return Spot(x, y, System("", zone))

    def system(self, row: Row) -> System:
        text = self._text(row, "system")
        return _system(text) if text else System()


def read_positions(
    layout: Layout, rows: list[Row], request: Request, report: Report
) -> list[Position]:
    if all(layout.position(key) is None for key in ("latitude", "longitude", "position", "x")):
        return [(None, None)] * len(rows)
    reader = _PositionReader(layout, request, report)
    positions: list[Position] = []
    general = _system(request.answers.get("system", "")).completed(layout.system)
    groups: dict[tuple[System, bool], dict[int, tuple[float, float]]] = defaultdict(dict)
    for index, row in enumerate(rows):
        found = reader.read(row)
        if isinstance(found, Spot):
            positions.append((found.y, found.x))
            system = found.system.completed(reader.system(row)).completed(general)
            projected = max(abs(found.x), abs(found.y)) > 360
            groups[system, projected][index] = found.x, found.y
        else:
            positions.append(found)
    for (system, projected), points in groups.items():
        if projected and _means_degrees(system):
            _ask_for_system(layout, report)
        elif system.name not in SHIFTED or _wants_unshifting(system.name, request, report):
            _convert(points, system, positions, report)
    return positions


def _means_degrees(system: System) -> bool:
    return not system.zone and system.name in ("", "EPSG:4326")


def _ask_for_system(layout: Layout, report: Report) -> None:
    if layout.position("latitude") is None:
        text = _("The positions are not degrees, and the file names no coordinate system.")
        report.ask(Question("system", text))


def _convert(
    points: dict[int, tuple[float, float]],
    system: System,
    positions: list[Position],
    report: Report,
) -> None:
    """Convert points to WGS 84, and put each at its index in ``positions``."""
    converted, notes = to_wgs84(list(points.values()), system)
    for (index, given), (east, north) in zip(points.items(), converted, strict=True):
        if (east, north) != given and math.isfinite(north):
            positions[index] = tidy(north, 10), tidy(east, 10)
    for note in notes:
        report.note(note)


def _wants_unshifting(name: str, request: Request, report: Report) -> bool:
    text = _("The positions are in {system}, which is shifted by some 500 m from WGS 84.")
    options = {"keep": _("Keep them as they are"), "convert": _("Convert them to WGS 84")}
    report.offers.append(Question("shift", text.format(system=name), options))
    if convert := request.answers.get("shift") == "convert":
        report.note(_("Positions were converted from {system}.").format(system=name))
    return convert
