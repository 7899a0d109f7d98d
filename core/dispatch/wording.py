"""How times, margins and lists of engines are written, on screen and on paper alike."""

import math
from datetime import datetime, timedelta

from ..base.i18n import _, n_
from ..base.units import WIND
from ..fire.spread import Spread
from ..model.problem import Problem

__all__ = [
    "clock",
    "clock_text",
    "engines_text",
    "hours_figure",
    "hours_text",
    "margin_text",
    "objective_label",
    "proof_text",
    "source_text",
    "stamp",
    "wind_margin_text",
]

_LONGEST_H = 1e6


def engines_text(count: int) -> str:
    return n_("{count} engine", "{count} engines", count).format(count=count)


def hours_figure(hours: float) -> str:
    return f"{hours:.2f}" if hours < _LONGEST_H else f"{hours:.2e}"


def hours_text(hours: float) -> str:
    return _("{hours} h").format(hours=hours_figure(hours))


def clock(departure: datetime, hours: float) -> datetime | None:
    """The time, to the minute, so long after departure. None if that is over a century away."""
    return departure + timedelta(minutes=round(hours * 60)) if hours < _LONGEST_H else None


def clock_text(departure: datetime, hours: float, *, brief: bool = False) -> str:
    """A clock time, with the date once past midnight. ``brief`` leaves out an obvious year."""
    then = clock(departure, hours)
    if then is None:
        return "+" + hours_text(hours)
    if then.date() == departure.date():
        return f"{then:%H:%M}"
    return f"{then:%m-%d %H:%M}" if brief and hours < 24 * 30 else f"{then:%Y-%m-%d %H:%M}"


def stamp(moment: datetime) -> str:
    offset = f"{moment:%z}"
    return f"{moment:%Y-%m-%d %H:%M} UTC{offset[:3]}:{offset[3:5]}"


def _rounded_down(value: float, decimals: int) -> str:
    """A margin is never shown larger than it is."""
    if not math.isfinite(value):
        return "∞"
    return f"{math.floor(value * 10**decimals + 1e-9) / 10**decimals:.{decimals}f}"


def margin_text(margin: float) -> str:
    return f"+{_rounded_down(100 * margin, 1 if margin < 0.1 else 0)}%"


def wind_margin_text(wind_ms: float) -> str:
    value = WIND.shown.from_stored(wind_ms)
    return f"+{_rounded_down(value, 2 if value < 1 else 1)} {WIND.shown.label}"


def objective_label(problem: Problem) -> str:
    label = _("Burning hours") if problem.relay else _("Hours to put out")
    weighted = (problem.priority != 1).any()
    return _("{label}, weighted by priority").format(label=label) if weighted else label


def proof_text(optimal: bool) -> str:
    return _("proven optimal") if optimal else _("best found")


def source_text(spread: Spread) -> str:
    return {"formula": _("formula"), "measured": _("measured"), "scaled": _("measured, scaled")}[
        spread.source
    ]
