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
from .kinds import KINDS, UNIT, WEATHER_KINDS
from .weather_words import is_other_reading, sense_of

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
_DISTANCE_WORDS = {"km": "km", "miles": "mi", "mileage": "mi", "roadmiles": "mi"}
_INDOORS = re.compile(r"^(?i:in)[ _]?(?:[TtHh]|RH)|(?:[ _]in|In) *(?:[(\[（]|$)")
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
    """List the meaning of every squashed heading that is understood as it stands."""
    known: dict[str, Meaning] = {}
    for column in KINDS[kind].values():
        for alias in names_of(column):
            _add_alias(known, alias, column)
        if column is not UNIT:
            known.setdefault(squash(column.key), Meaning(column))
        if column.quantity:
            known[squash(column.key)] = Meaning(column, column.stored_unit)
    if "distance_km" in KINDS[kind]:
        for word, symbol in _DISTANCE_WORDS.items():
            known[word] = Meaning(FIRE["distance_km"], DISTANCE.find(symbol), weak=True)
    if "latitude" in KINDS[kind]:
        known["南纬"] = Meaning(FIRE["latitude"], negative=True)
        known["西经"] = Meaning(FIRE["longitude"], negative=True)
    return known


def _add_alias(known: dict[str, Meaning], alias: str, column: Column) -> None:
    """Add one of a column's names, by itself and followed by each of its units."""
    stem = squash(alias)
    weak = alias.endswith("?")
    for unit in column.quantity.units if column.quantity else ():
        for word in unit.spellings:
            for form in (stem + word, f"{stem}in{word}", f"{stem}单位{word}"):
                known.setdefault(form, Meaning(column, unit, weak))
    known[stem] = Meaning(column, None, weak)


def qualified(found: Meaning, remark: str) -> Meaning | None:
    """Apply a remark (a unit, sign or part) to a meaning. Give None if it is not understood."""
    column = found.column
    word = _remark_word(remark)
    if word in ("unit", "units", "uom", "单位") and (column.quantity or column.key in WIND_KEYS):
        return Meaning(UNIT, of=column.key)
    if column.key in (*WIND_KEYS, BEAUFORT.key):
        if unit := WIND.find(word):
            return _in_unit(Meaning(FIRE["wind_speed_ms"], found.unit, found.weak), unit)
        if on_scale := _on_wind_scale(found, word):
            return on_scale
    if column.key in _SIDES:
        return _qualified_angle(found, word)
    return _qualified_value(found, remark, word)


def _remark_word(remark: str) -> str:
    """Squash a remark, spelling out the signs for minutes and seconds, without a leading “unit”."""
    spelled = re.sub("''|′′|[″\"]", "sec", remark)
    word = squash(re.sub("[′']", "min", spelled))
    if word in ("units", "unit"):
        return word
    return re.sub("^(?:units?|单位)(?=.)", "", word)


def _in_unit(found: Meaning, unit: Unit) -> Meaning | None:
    """Give a meaning its unit, or None if it already has another."""
    return replace(found, unit=unit) if found.unit in (None, unit) else None


def _on_wind_scale(found: Meaning, word: str) -> Meaning | None:
    if re.fullmatch("bft|beaufort(scale|force)?|蒲福(风级)?", word):
        return Meaning(BEAUFORT, weak=found.weak)
    if re.fullmatch("级|等级|level|force|scale|012级?", word):
        return found if found.column is BEAUFORT else Meaning(FIRE["wind_level"], weak=found.weak)
    if word in ("speed", "spd", "速度", "风速") and found.key == "wind_speed_ms":
        return found
    return None


def _qualified_angle(found: Meaning, word: str) -> Meaning | None:
    positive, negative = _SIDES[found.key]
    if re.fullmatch(positive, word):
        return replace(found, negative=False)
    if re.fullmatch(negative, word):
        return replace(found, negative=True)
    for words, part in _ANGLE_WORDS.items():
        if re.fullmatch(words, word):
            if part:
                return Meaning(KINDS["fires"][found.key + part])
            return replace(found, unit=found.column.stored_unit)
    return None if word else found


def _qualified_value(found: Meaning, remark: str, word: str) -> Meaning | None:
    column = found.column
    sign = slope_sign(remark) if column.key == "slope_deg" else None
    if sign:
        return replace(found, negative=sign < 0)
    unit = column.quantity.find(word) if column.quantity else None
    if unit:
        return _in_unit(found, unit)
    if column.key in ("x", "y") and word in ("m", "米", "metres", "meters", "deg"):
        return found
    return found if _HARMLESS.fullmatch(word) else None


def _with_remark(found: Meaning, remark: str) -> Meaning | None:
    """Try a remark whole, and then word by word."""
    if whole := qualified(found, remark):
        return whole
    result: Meaning | None = found
    for word in re.split(r"[,;\s]+", remark):
        if result and not _FILLER.fullmatch(word.casefold()):
            result = qualified(result, word)
    return result


def _named(words: list[str], known: dict[str, Meaning]) -> Meaning | None:
    """Find the longest run of words that is a known name, if the rest can be explained."""
    for length in range(len(words), 0, -1):
        for start in range(len(words) - length, -1, -1):
            if found := _named_by_run(words, start, start + length, known):
                return found
    return None


def _named_by_run(
    words: list[str], start: int, end: int, known: dict[str, Meaning]
) -> Meaning | None:
    name = squash("".join(words[start:end]))
    found = known.get(name) or known.get(_FILLER_PREFIX.sub("", name))
    if found is None or (found.weak and len(words) > 1 and not found.column.numeric):
        return None
    key = found.key
    guessed = name not in known
    for side in (words[:start], words[end:]):
        rest = _without_synonyms(side, key, known)
        if any(_FILLER.fullmatch(word.casefold()) for word in rest):
            guessed = True
        found = _with_remark(found, " ".join(rest))
        if found is None:
            return None
    return replace(found, weak=found.weak or guessed)


def _without_synonyms(words: list[str], key: str, known: dict[str, Meaning]) -> list[str]:
    """Drop words that name the same column again, as its name in the other language does."""

    def is_synonym(text: str) -> bool:
        found = known.get(squash(text))
        return found is not None and found.key == key

    if is_synonym("".join(words)):
        return []
    return [word for word in words if not is_synonym(word)]


def meaning(heading: str, kind: str) -> Meaning | None:
    if len(heading) > 120:
        return None
    if kind in WEATHER_KINDS:
        return _weather_meaning(heading, kind)
    found = _meaning(heading, kind, language())
    is_of_the_air = found is not None and found.key in ("temperature_c", "humidity_percent")
    return None if is_of_the_air and _INDOORS.search(heading) else found


def _weather_meaning(heading: str, kind: str) -> Meaning | None:
    """Read a heading in a station's words, or else as a column's own name."""
    sense = sense_of(heading)
    if sense and sense.key in KINDS[kind]:
        return Meaning(KINDS[kind][sense.key], sense.unit, doubt=sense.doubt)
    return None if is_other_reading(heading) else _known(kind, language()).get(squash(heading))


@lru_cache(maxsize=20_000)
def _meaning(heading: str, kind: str, code: str) -> Meaning | None:
    known = _known(kind, code)
    text = unicodedata.normalize("NFKC", heading.replace("º", "°")).strip()
    found = known.get(squash(text))
    if found and not re.search("['′\"]", text):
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
    if found is None:
        return None
    return replace(_with_bracketed(found, remarks), system=system)


def _with_bracketed(found: Meaning, remarks: list[str]) -> Meaning:
    """Apply the remarks in a heading's brackets. The first that is not understood is a doubt."""
    for remark in remarks:
        if found.column.kind in ("text", "fuel", "model") and found.key not in ("x", "y"):
            break
        after = _with_remark(found, remark)
        if after is None:
            return replace(found, unit=None, doubt=remark)
        found = after
    return found
