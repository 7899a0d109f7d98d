"""A plan's places and routes, for a satellite navigator or a map program."""

import re
from collections.abc import Iterator
from html import escape
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ...base.errors import InputError
from ...base.i18n import _
from ...dispatch.dispatch_sheet import Sheet
from ...district.tracing import decoded
from ...inputs.routing import Position

__all__ = ["plan_gpx", "plan_kml"]

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _put(parent: Element, **children: str) -> Element:
    for tag, text in children.items():
        if text:
            SubElement(parent, tag).text = _NOT_XML.sub(" ", text)
    return parent


def _places(sheet: Sheet) -> list[tuple[Position, str, str]]:
    scenario, places = sheet.scenario, []
    for place in scenario.places:
        fire = scenario.fires[place - 1] if 0 < place <= len(scenario.fires) else None
        position = scenario.position(place)
        if position and not (fire and fire.over):
            visits = sheet.fights[place - 1].visits if place - 1 in sheet.fights else ()
            crews = "; ".join(f"{v.call_signs} {sheet.clock(v.arrival_h)}" for v in visits)
            places.append((position, scenario.place_name(place), crews))
    if not places:
        raise InputError(_("No fire or station has a position to export."))
    return places


def _routes(sheet: Sheet) -> Iterator[tuple[list[list[float]], str, str]]:
    """Yield the routes that go by road. A straight line would be followed as if it were a road."""
    for visit in sheet.visits:
        if visit.trace:
            name = f"{visit.convoy_label}: {visit.origin_name} > {visit.label}"
            yield decoded(visit.trace.line).tolist(), name, visit.call_signs


def _credit(sheet: Sheet) -> str:
    return sheet.scenario.routing.credit if sheet.scenario.routing else ""


def _bytes(root: Element) -> bytes:
    indent(root, " ")
    return bytes(tostring(root, "utf-8", xml_declaration=True))


def plan_gpx(sheet: Sheet) -> bytes:
    root = Element(
        "gpx", xmlns="http://www.topografix.com/GPX/1/1", version="1.1", creator="Fire Dispatch"
    )
    _put(SubElement(root, "metadata"), name=sheet.title, desc=_credit(sheet))
    for (north, east), name, about in _places(sheet):
        _put(SubElement(root, "wpt", lat=f"{north:.7f}", lon=f"{east:.7f}"), name=name, desc=about)
    for points, name, about in _routes(sheet):
        segment = SubElement(_put(SubElement(root, "trk"), name=name, desc=about), "trkseg")
        for north, east in points:
            SubElement(segment, "trkpt", lat=f"{north:.5f}", lon=f"{east:.5f}")
    return _bytes(root)


def plan_kml(sheet: Sheet) -> bytes:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _put(SubElement(root, "Document"), name=sheet.title, description=_credit(sheet))

    def mark(name: str, about: str, shape: str) -> Element:
        # A description is read as HTML, and so is escaped once more.
        placemark = _put(SubElement(document, "Placemark"), name=name, description=escape(about))
        return SubElement(placemark, shape)

    for (north, east), name, about in _places(sheet):
        _put(mark(name, about, "Point"), coordinates=f"{east:.7f},{north:.7f}")
    for points, name, about in _routes(sheet):
        line = " ".join(f"{east:.5f},{north:.5f}" for north, east in points)
        _put(mark(name, about, "LineString"), tessellate="1", coordinates=line)
    return _bytes(root)
