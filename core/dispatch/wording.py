"""How times, margins and lists of engines are written, on screen and on paper alike."""

import math
from collections.abc import Iterable
from datetime import datetime, timedelta

from ..base.i18n import _, n_
from ..base.times import on_the_wall
from ..base.units import WIND
from ..fire.models import SHRUB
from ..fire.spread import Spread
from ..inputs.numbering import FireRow
from ..inputs.scenario import Scenario
from ..model.problem import Problem

__all__ = [
    "chance_text",
    "clock",
    "clock_text",
    "count_label",
    "engines_text",
    "fire_title",
    "full_time_text",
    "hours_figure",
    "hours_text",
    "lowest_chance_text",
    "margin_text",
    "moving_label",
    "objective_label",
    "orders_text",
    "proof_text",
    "source_text",
    "span_text",
    "wind_margin_text",
]

_LONGEST_H = 1e6


def engines_text(count: int) -> str:
    return n_("{count} engine", "{count} engines", count).format(count=count)


def fire_title(scenario: Scenario, row: FireRow) -> str:
    """Name a fire for use within a sentence."""
    return _("Fire {number}").format(number=scenario.fire_call(row))


def orders_text(count: int) -> str:
    return n_("{count} new order", "{count} new orders", count).format(count=count)


def count_label(problem: Problem) -> str:
    """Name the objective that the front trades against hours."""
    return _("Engines sent") if problem.orders is None else _("New orders")


def hours_figure(hours: float) -> str:
    if math.isinf(hours):
        return "∞"
    return f"{hours:.2f}" if hours < _LONGEST_H else f"{hours:.2e}"


def hours_text(hours: float) -> str:
    return _("{hours} h").format(hours=hours_figure(hours))


def span_text(minutes: float) -> str:
    hours, rest = divmod(max(0, round(minutes)), 60)
    if not hours:
        return _("{minutes} min").format(minutes=rest)
    return _("{hours} h {minutes} min").format(hours=hours, minutes=rest)


def clock(departure: datetime, hours: float) -> datetime | None:
    """Find the time so long after departure, to the minute. None if over a century away."""
    if hours >= _LONGEST_H:
        return None
    return on_the_wall(departure + timedelta(minutes=round(hours * 60)))


def clock_text(departure: datetime, hours: float, *, brief: bool = False) -> str:
    """Write a clock time, with the date once past midnight. ``brief`` drops an obvious year."""
    then = clock(departure, hours)
    if then is None:
        return _("never") if math.isinf(hours) else "+" + hours_text(hours)
    if then.date() == departure.date():
        return f"{then:%H:%M}"
    return f"{then:%m-%d %H:%M}" if brief and hours < 24 * 30 else f"{then:%Y-%m-%d %H:%M}"


def full_time_text(moment: datetime) -> str:
    offset = f"{moment:%z}"
    return f"{moment:%Y-%m-%d %H:%M} UTC{offset[:3]}:{offset[3:5]}"


def _rounded_down(value: float, decimals: int) -> str:
    """Write a margin rounded down, so that it is never shown larger than it is."""
    if not math.isfinite(value):
        return "∞"
    return f"{math.floor(value * 10**decimals + 1e-9) / 10**decimals:.{decimals}f}"


def margin_text(margin: float) -> str:
    if margin < 0:
        return f"−{math.ceil(-100 * margin)}%"
    if margin >= 100:
        return ">+9999%"
    return f"+{_rounded_down(100 * margin, 1 if margin < 0.1 else 0)}%"


def wind_margin_text(wind_ms: float) -> str:
    """Write how much more wind the engines could stand.

    It is a dash where the model levels off short of the limit, as no real fire can be trusted to.
    """
    if math.isinf(wind_ms) or wind_ms < 0:
        return "–"
    value = WIND.shown.from_stored(wind_ms)
    return f"+{_rounded_down(value, 2 if value < 1 else 1)} {WIND.shown.label}"


def objective_label(problem: Problem) -> str:
    label = _("Burning hours") if problem.kind.counts_waiting else _("Hours to put out")
    weighted = (problem.priority != 1).any()
    return _("{label}, weighted by priority").format(label=label) if weighted else label


def moving_label(problem: Problem) -> str:
    return _("Regrouping plans") if problem.kind.regroups else _("Relay plans")


def proof_text(optimal: bool) -> str:
    return _("proven optimal") if optimal else _("best found")


def chance_text(chance: float | None, unknown: str = "") -> str:
    """Write a chance rounded down to five percent, and never as certain."""
    if chance is None:
        return unknown or _("unknown")
    return f"{min(95, 5 * math.floor(20 * chance + 1e-9))}%"


def lowest_chance_text(chances: Iterable[float | None], partly: str = "") -> str:
    """Write the lowest known chance. ``partly`` words it where an unknown one may be lower."""
    every = list(chances)
    known = [chance for chance in every if chance is not None]
    text = chance_text(min(known, default=None))
    if 0 < len(known) < len(every):
        return (partly or _("{chance}, some unknown")).format(chance=text)
    return text


def source_text(spread: Spread) -> str:
    if spread.source != "formula":
        return _("measured") if spread.source == "measured" else _("measured, scaled")
    model = ""
    if spread.model == SHRUB:
        model = _("shrub formula")
    elif spread.model:
        model = f"FBP {spread.model}"
    if not spread.records:
        return model or _("formula")
    fitted = n_("calibrated on {count} fire", "calibrated on {count} fires", spread.records)
    return _(", ").join(filter(None, [model, fitted.format(count=spread.records)]))
