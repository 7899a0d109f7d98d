"""Lengths of time in words, such as “an hour and a half” or 一个半小时, put into figures."""

import re

__all__ = ["in_figures"]

_DIGITS = {**{letter: value for value, letter in enumerate("零一二三四五六七八九")}, "两": 2}
_ONES = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen "
    "sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_ENGLISH = {word: value for value, word in enumerate(_ONES.split(), 1)} | {
    word: 10 * value for value, word in enumerate(_TENS.split(), 2)
}
_ENGLISH_NUMBER = re.compile(
    rf"\b(?:({_TENS.replace(' ', '|')})[ -](?=[a-z]))?({'|'.join(_ENGLISH)})\b"
)
_DIGIT = "[一二两三四五六七八九]"
_CHINESE_NUMBER = re.compile(f"({_DIGIT})?十({_DIGIT})?|{_DIGIT}")
_NUMERALS_IN_A_ROW = re.compile(f"{_DIGIT}{_DIGIT}|[百千]")
_PHRASES = {
    "钟头": "小时",
    r"^(?:(?:a )?quarter of an hour|1刻钟?)$": "15 min",
    r"^(?:3 quarters of an hour|3刻钟?)$": "45 min",
    r"^(?:half an|(?:a )?half)[ -]hour$|^半个?小时$": "30 min",
    r"^an? (?=hour|day|minute)": "1 ",
    r"^(\d+) and a half (\w+)$": r"\1.5 \2",
    r"^(\d+) (\w+) and a half$": r"\1.5 \2",
    r"^(\d+) ?个半(小时)$": r"\1.5\2",
    r"^(\d+) ?个?(小时|天)半$": r"\1.5\2",
    r"(?<=\d) ?个(?=小时)|(?<=[时天])零": "",
    r"(?<=[a-z]),? and (?=\d)": " ",
}


def _chinese(match: re.Match[str]) -> str:
    if "十" not in match[0]:
        return str(_DIGITS[match[0]])
    return str(10 * _DIGITS.get(match[1], 1) + _DIGITS.get(match[2], 0))


def in_figures(plain: str) -> str:
    """Rewrite a length of time in lower case with figures. A vague one, as 两三小时, stays."""
    if _NUMERALS_IN_A_ROW.search(plain):
        return plain
    plain = _CHINESE_NUMBER.sub(_chinese, plain)
    plain = _ENGLISH_NUMBER.sub(lambda m: str(_ENGLISH.get(m[1], 0) + _ENGLISH[m[2]]), plain)
    for phrase, figures in _PHRASES.items():
        plain = re.sub(phrase, figures, plain)
    return plain
