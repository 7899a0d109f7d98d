"""Naming several engines at once. A convoy has no other name, so none changes during a day."""

import re
from collections.abc import Container, Iterable, Sequence
from functools import lru_cache

from ..base.i18n import _
from ..inputs.scenario import Engine, Scenario

__all__ = ["all_signs", "in_roster_order", "shortened", "signs_of", "tag_of"]

_NUMBERED = re.compile(r"(.*?)(\d{1,9})")
_SHORTEST_RUN = 4


@lru_cache(maxsize=20_000)
def _follows(first: str, second: str) -> bool:
    one, other = _NUMBERED.fullmatch(first), _NUMBERED.fullmatch(second)
    return bool(one and other and one[1] == other[1] and int(one[2]) + 1 == int(other[2]))


def shortened(signs: Iterable[str]) -> str:
    """List call signs, with those that count up as in “E-01 to E-05”."""
    runs: list[list[str]] = []
    for sign in signs:
        if runs and _follows(runs[-1][-1], sign):
            runs[-1].append(sign)
        else:
            runs.append([sign])
    return _(", ").join(
        _("{first} to {last}").format(first=run[0], last=run[-1])
        if len(run) >= _SHORTEST_RUN
        else _(", ").join(run)
        for run in runs
    )


def in_roster_order(scenario: Scenario, signs: Container[str]) -> list[Engine]:
    return [engine for engine in scenario.engines if engine.call_sign in signs]


def signs_of(engines: Iterable[Engine]) -> str:
    return shortened(engine.call_sign for engine in engines)


def tag_of(engines: Sequence[Engine]) -> str:
    """Name a convoy where room is short: by its first engine, and how many more it has."""
    first, *others = engines
    return f"{first.call_sign} +{len(others)}" if others else first.call_sign


def all_signs(engines: Iterable[Engine]) -> str:
    """Write every call sign out, as it is said over the radio."""
    return ", ".join(engine.call_sign for engine in engines)
