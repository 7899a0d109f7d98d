"""What a person means by a column's heading.

A heading is a known name, with qualifiers and filler around it. Every word must be accounted
for: a qualifier that is not understood makes a doubt, and any other word an unknown column.
"""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from ..base.i18n import _, language
from ..base.units import DISTANCE, WIND, Unit, squash
from ..district.coordinates import system_in, without_system
from ..district.projections import NO_SYSTEM, System
from ..inputs.columns import FIRE, Column
from ..inputs.edits import WIND_KEYS
from .entries import BEAUFORT, slope_sign
from .kinds import KINDS, UNIT

__all__ = ["Meaning", "meaning", "names_of", "qualified"]

_FILLER = re.compile(
    r"incident|fire|attr|poly|irwin|the|of|at|in|avg|average|mean|current|now|approx|est|"
    r"estimated|observed|reported|value|decimal|dec|gps|location|position|coords?|geo|"
    r"\d+m|"
    r"(?:起火|着火|火[点场情灾]?|现场|当前|实时|平均|中心|地理)+点?"
)
_FILLER_PREFIX = re.compile(r"^(?:起火点?|着火点?|火[点场情灾]|现场|当前|实时|平均|中心|地理)+")
_HARMLESS = re.compile(
    r"|byroad|road|approx|est|estimated|optional|required|avg|average|mean|weight|number|no|n|"
    r"engines|people|persons|yn|yesno|truefalse|01|10|012|是否|辆|台|人|名|权重|约|必填|选填|单位"
)
_ANGLE_WORDS = {
    r"deg|degrees?|d|dd|dms|ddm|dm|degminsec|decimal|decimaldegrees?|度|度分秒?|十进制度?": "",
    r"m|mins?|minutes?|分": "_minutes",
    r"secs?|seconds?|秒": "_seconds",
    r"ns|ew|hem|hemisphere|dir|direction|ref|半球": "_side",
}
_SIDES = {
    "latitude": (r"(?:deg)?(?:n|north|北|北纬)", r"(?:deg)?(?:s|south|南|南纬)(?:positive)?"),
    "longitude": (r"(?:deg)?(?:e|east|东|东经)", r"(?:deg)?(?:w|west|西|西经)(?:positive)?"),
}
_BRACKETS = re.compile(r"[(\[【]([^)\]】]*)[)\]】]?")
_WORDS = re.compile(
    r"[\u3400-\u9fff]+(?:/[\u3400-\u9fff]+)?|[A-Z][a-z]{2,}(?![a-z])|[^\s_,:\u3400-\u9fff]+?(?=[A-Z][a-z]{2}|[\s_,:\u3400-\u9fff]|$)"
)


@dataclass(frozen=True)
class Meaning:
    column: Column
    unit: Unit | None = None
    weak: bool = False
    """A guess: it is said aloud, and yields to another heading that means the same column."""
    doubt: str = ""
    """Words in the heading that ought to be a unit but are none that fits."""
    negative: bool = False
    """The values are south, west or downhill."""
    system: System = NO_SYSTEM
    of: str = ""
    """For a column of units, the key of the column that they belong to."""

    @property
    def key(self) -> str:
        return self.column.key


def names_of(column: Column) -> list[str]:
    return list(filter(None, [column.label, _(column.label), *column.aliases.split("|")]))


@cache
def _known(kind: str, _language: str) -> dict[str, Meaning]:
    known: dict[str, Meaning] = {}
    for column in KINDS[kind].values():
        for alias in names_of(column):
            stem, weak = squash(alias), alias.endswith("?")
            for unit in column.quantity.units if column.quantity else ():
                for word in unit.spellings:
                    for form in (stem + word, f"{stem}in{word}", f"{stem}单位{word}"):
                        known.setdefault(form, Meaning(column, unit, weak))
            known[stem] = Meaning(column, None, weak)
        if column is not UNIT:
            known.setdefault(squash(column.key), Meaning(column))
        if column.quantity:
            known[squash(column.key)] = Meaning(column, column.stored_unit)
    if "distance_km" in KINDS[kind]:
        for word, unit_name in (
            ("km", "km"),
            ("miles", "mi"),
            ("mileage", "mi"),
            ("roadmiles", "mi"),
        ):
            known[word] = Meaning(FIRE["distance_km"], DISTANCE.find(unit_name), True)
    if "latitude" in KINDS[kind]:
        known["南纬"] = Meaning(FIRE["latitude"], negative=True)
        known["西经"] = Meaning(FIRE["longitude"], negative=True)
    return known


def qualified(found: Meaning, remark: str) -> Meaning | None:
    """A meaning as a unit, sign or part changes it. None if the remark is not understood."""
    column = found.column
    word = squash(re.sub("[′']", "min", re.sub("''|′′|[″\"]", "sec", remark)))
    word = re.sub("^(?:units?|单位)(?=.)", "", word) if word not in ("units", "unit") else word
    if word in ("unit", "units", "uom", "单位") and (column.quantity or column.key in WIND_KEYS):
        return Meaning(UNIT, of=column.key)
    if column.key in (*WIND_KEYS, BEAUFORT.key):
        if unit := WIND.find(word):
            return (
                Meaning(FIRE["wind_speed_ms"], unit, found.weak)
                if found.unit in (None, unit)
                else None
            )
        if re.fullmatch("bft|beaufort(scale|force)?|蒲福(风级)?", word):
            return Meaning(BEAUFORT, weak=found.weak)
        if re.fullmatch("级|等级|level|force|scale|012级?", word):
            return found if column is BEAUFORT else Meaning(FIRE["wind_level"], weak=found.weak)
        if word in ("speed", "spd", "速度", "风速") and column.key == "wind_speed_ms":
            return found
    if column.key in _SIDES:
        positive, negative = _SIDES[column.key]
        if re.fullmatch(f"{positive}|{negative}", word):
            return replace(found, negative=not re.fullmatch(positive, word))
        for words, part in _ANGLE_WORDS.items():
            if re.fullmatch(words, word):
                unit = column.stored_unit
                return (
                    Meaning(KINDS["fires"][column.key + part])
                    if part
                    else replace(found, unit=unit)
                )
        return None if word else found
    if column.key == "slope_deg" and (sign := slope_sign(remark)):
        return replace(found, negative=sign < 0)
    if column.quantity and (unit := column.quantity.find(word)):
        return replace(found, unit=unit) if found.unit in (None, unit) else None
    if column.key in ("x", "y") and word in ("m", "米", "metres", "meters", "deg"):
        return found
    return found if _HARMLESS.fullmatch(word) else None


def _with(found: Meaning, remark: str) -> Meaning | None:
    """Try a remark whole, and then word by word."""
    if whole := qualified(found, remark):
        return whole
    result: Meaning | None = found
    for word in re.split(r"[,;\s]+", remark):
        if result and not _FILLER.fullmatch(word.casefold()):
            result = qualified(result, word)
    return result


def _named(words: list[str], known: dict[str, Meaning]) -> Meaning | None:
    """The longest run of words that is a known name, if the words around it can be explained."""
    spans = [(a, b) for a in range(len(words)) for b in range(a + 1, len(words) + 1)]
    for start, end in sorted(spans, key=lambda span: (span[0] - span[1], -span[0])):
        name = squash("".join(words[start:end]))
        found, guessed = known.get(name), name not in known
        found = found or known.get(_FILLER_PREFIX.sub("", name))
        if found is None or (found.weak and len(words) > 1 and not found.column.numeric):
            continue
        key = found.key
        for side in (words[:start], words[end:]):
            # The same name may stand beside it in the other language.
            twins = [w for w in side if (twin := known.get(squash(w))) and twin.key == key]
            rest = [word for word in side if word not in twins]
            if (twin := known.get(squash("".join(side)))) and twin.key == key:
                rest = []
            guessed |= any(_FILLER.fullmatch(word.casefold()) for word in rest)
            found = found and _with(found, " ".join(rest))
        if found:
            return replace(found, weak=found.weak or guessed)
    return None


def meaning(heading: str, kind: str) -> Meaning | None:
    return _meaning(heading, kind, language()) if len(heading) <= 120 else None


@lru_cache(maxsize=20_000)
def _meaning(heading: str, kind: str, code: str) -> Meaning | None:
    known = _known(kind, code)
    text = unicodedata.normalize("NFKC", heading.replace("º", "°")).strip()
    if (found := known.get(squash(text))) and not re.search("['′\"]", text):
        return found
    if not re.search(r"[^\W\d]", text):
        return None
    system = system_in(text)
    bare = without_system(text) if "latitude" in KINDS[kind] else text
    remarks = _BRACKETS.findall(bare)
    words = _WORDS.findall(_BRACKETS.sub(" ", bare))
    found = _named(words, known) if 0 < len(words) <= 7 else None
    if not words and system != System():
        found = known.get("position")
    for remark in remarks:
        if found and (found.column.kind != "text" or found.key in ("x", "y")):
            worded = found.column.kind in ("fuel", "model")
            if not worded and not (after := _with(found, remark)):
                return replace(found, unit=None, doubt=remark, system=system)
            found = found if worded else after
    return found and replace(found, system=system)
