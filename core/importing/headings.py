"""What a person means by a column's heading."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from ..base.i18n import _, language
from ..base.units import DISTANCE, Unit, squash
from ..inputs.columns import FIRE, FLEET, FUEL, Column

__all__ = ["KINDS", "Meaning", "meaning"]

KINDS: dict[str, dict[str, Column]] = {
    "fires": FIRE,
    "engines": FLEET,
    "fuels": FUEL,
    "settings": {key: Column(key, key) for key in ("setting", "value")},
}


@dataclass(frozen=True)
class Meaning:
    column: Column
    unit: Unit | None = None
    weak: bool = False
    """Yields to another heading that means the same column."""
    doubt: str = ""
    """Words in the heading that ought to be a unit but are none that fits."""


@cache
def _known(kind: str, _language: str) -> dict[str, Meaning]:
    known: dict[str, Meaning] = {}
    for column in KINDS[kind].values():
        for alias in filter(None, [column.label, _(column.label), *column.aliases.split("|")]):
            stem, weak = squash(alias), alias.endswith("?")
            for unit in column.quantity.units if column.quantity else ():
                for word in unit.spellings:
                    for form in (stem + word, f"{stem}in{word}", f"{stem}单位{word}"):
                        known.setdefault(form, Meaning(column, unit, weak))
            known[stem] = Meaning(column, None, weak)
        known[squash(column.key)] = Meaning(column, column.stored_unit)
    if kind == "fires":
        for form in ("windlevel012", "windforce012"):
            known[form] = Meaning(FIRE["wind_level"])
        distance = FIRE["distance_km"]
        for word in ("km", "miles"):
            known[word] = Meaning(distance, DISTANCE.find(word), True)
    return known


def meaning(heading: str, kind: str) -> Meaning | None:
    if len(heading) > 120:
        return None
    known = _known(kind, language())
    if found := known.get(squash(heading)):
        return found
    text = unicodedata.normalize("NFKC", heading).strip()
    parts = re.fullmatch(r"(.+?)\s*[(\[【](.*)[)\]】]\W*", text, re.DOTALL)
    stem, remark = parts.groups() if parts else (text, "")
    # A heading in two languages, such as “距离 Distance”, counts if both halves agree.
    halves = re.sub(r"[\u3400-\u9fff]", "", stem), re.sub(r"[^\u3400-\u9fff]", "", stem)
    meanings = [known.get(squash(half)) for half in halves if squash(half)]
    found = known.get(squash(stem))
    if not found and meanings and len({m and m.column.key for m in meanings}) == 1:
        found = meanings[0]
    if not found or not remark or not found.column.quantity:
        return found
    unit = found.column.quantity.find(remark)
    if found.column.kind in ("latitude", "longitude"):
        # “Longitude (°W)” would flip every sign, so only harmless remarks are passed over.
        harmless = squash(remark).removeprefix("deg") in ("", "n", "e", "wgs84", "dms", "decimal")
        unit = found.column.quantity.stored if harmless else unit
    if unit and found.unit in (None, unit):
        return Meaning(found.column, unit, found.weak)
    return Meaning(found.column, None, found.weak, remark)
