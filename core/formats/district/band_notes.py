"""What GDAL and ArcGIS note about a GeoTIFF, in a tag of it or in an .aux.xml beside it.

As in those programs, the file beside it overrides the tag.
"""

import math
import re
from html import unescape
from typing import NamedTuple

from .tiff import Page

__all__ = ["Notes", "read_notes"]

_METADATA, _NO_DATA = 42112, 42113
_UNIT_NAMES = ("unittype", "units", "unit")


class Notes(NamedTuple):
    inside: str
    beside: str
    no_data_text: str

    def of_band(self, band: int) -> dict[str, str]:
        """Give the notes by lower-case name, such as ``scale``. Bands count from 0."""
        return self._inside(band) | self._beside(band)

    def unit(self, band: int) -> str:
        notes = self.of_band(band)
        return next((notes[name] for name in _UNIT_NAMES if notes.get(name)), "")

    def no_data(self, band: int) -> float:
        text = self.of_band(band).get("nodatavalue", self.no_data_text)
        try:
            return float(text.replace(",", "."))
        except ValueError:  # there is none, or it is a spelling of NaN such as “1.#QNAN”
            return math.nan

    def system(self) -> str:
        """Give the coordinate system from beside the file, if that is one on the Earth."""
        from pyproj import CRS
        from pyproj.exceptions import CRSError

        found = re.search(r"<SRS\b[^<>]*>([^<]+)</SRS>", self.beside)
        text = unescape(found[1]).strip() if found else ""
        try:
            return text if text and CRS(text).geodetic_crs else ""
        except CRSError:
            return ""

    def _inside(self, band: int) -> dict[str, str]:
        of_file, of_band = {}, {}
        for words, value in re.findall(r"<Item\b([^<>]*)>([^<]*)</Item>", self.inside):
            attributes = dict(re.findall(r"""(\w+)\s*=\s*["']([^"']*)""", words.lower()))
            name = attributes.get("role") or attributes.get("name", "")
            if attributes.get("sample") == str(band):
                of_band[name] = unescape(value).strip()
            elif "sample" not in attributes and name in _UNIT_NAMES:
                of_file[name] = unescape(value).strip()
        return of_file | of_band

    def _beside(self, band: int) -> dict[str, str]:
        start = rf"""<PAMRasterBand\s+band=["']{band + 1}["']"""
        found = re.search(start + r"[^<>/]*>(.*?)</PAMRasterBand>", self.beside, re.S)
        names = "Description|NoDataValue|Offset|Scale|UnitType"
        notes = re.findall(rf"<({names})\b[^<>]*>([^<]+)</", found[1] if found else "")
        return {name.lower(): unescape(value).strip() for name, value in notes}


def _text(data: bytes) -> str:
    return data.decode("utf-8", "replace").strip("\0 ")


def read_notes(page: Page, beside: bytes) -> Notes:
    inside, no_data = (bytes(page.tags.get(tag, b"")) for tag in (_METADATA, _NO_DATA))
    return Notes(_text(inside), _text(beside), _text(no_data))
