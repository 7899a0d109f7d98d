"""What a plan says of the weather to come, and of the work that its engines really do."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta

import numpy as np

from ..base.i18n import _, n_
from ..base.units import DURATION, LENGTH, TEMPERATURE, WIND
from ..checks.assessment import Assessment
from ..checks.basis import is_example
from ..fire.flames import LONGEST_TO_ATTACK_M, flame_length
from ..fire.forecast import Hourly, ThreeNumbers, hours_of
from ..inputs.numbering import FireIndex
from ..inputs.scenario import Scenario, number
from ..model.plan import Plan
from ..model.shortage import more_to_hold
from ..model.shorthanded import shorthanded_spells
from .dispatch_sheet import Sheet
from .visits import Visit
from .wording import clock_text

__all__ = [
    "again_text",
    "any_flames_text",
    "flames_text",
    "forecast_notes",
    "morning_text",
    "outrun_text",
    "outrun_warnings",
    "past_the_forecast",
    "shorthanded_text",
    "shorthanded_warnings",
    "work_text",
]

_MOST_NAMED = 8
_NOON = 12
_EARLIEST = 4


def outrun_text(assessment: Assessment, plan: Plan, fire: FireIndex) -> str:
    """Say when a fire outruns its engines, or leaves them less than was asked. Empty if never."""
    spells, time = plan.spells_over(fire), assessment.time
    sentence = _("Fire {fire} outruns its engines from {start} to {end}.")
    if not spells:
        spells = list(filter(None, [plan.outrun_h[fire]]))
        sentence = _(
            "Fire {fire} is held with less than the margin or confidence asked for "
            "from {start} to {end}."
        )
    if not spells or time is None:
        return ""
    if math.isinf(spells[0][1]) and plan.spells_over(fire):
        sentence = _("Fire {fire} outruns its engines from {start} on.")
    start, end = (clock_text(time, hours, brief=True) for hours in spells[0])
    call = assessment.scenario.fire_call(plan.problem.row_of(fire))
    return f"{sentence.format(fire=call, start=start, end=end)} {again_text(time, spells)}".strip()


def again_text(time: datetime, spells: Sequence[tuple[float, float]]) -> str:
    """Say when the second of these spells begins, if there is one."""
    if not spells[1:]:
        return ""
    start = clock_text(time, spells[1][0], brief=True)
    return _("That happens again from {start}.").format(start=start)


def shorthanded_text(assessment: Assessment, plan: Plan, fire: FireIndex, time: datetime) -> str:
    """Say when a fire outruns its first engines, before the others come. Empty if never."""
    spells = shorthanded_spells(plan, fire)
    if not spells:
        return ""
    sentence = _("Fire {fire} outruns its first engines from {start} to {end}. More are to come.")
    start, end = (clock_text(time, h, brief=True) for h in (spells[0].start_h, spells[-1].end_h))
    call = assessment.scenario.fire_call(plan.problem.row_of(fire))
    return sentence.format(fire=call, start=start, end=end)


def shorthanded_warnings(assessment: Assessment, plan: Plan, time: datetime) -> list[str]:
    """Name the fires whose first engines cannot hold them. ``time`` is the departure."""
    joined = np.flatnonzero(plan.times.last_arrival > plan.times.arrival).tolist()
    texts = (shorthanded_text(assessment, plan, FireIndex(fire), time) for fire in joined)
    return _at_most(list(filter(None, texts)))


def _at_most(lines: list[str]) -> list[str]:
    rest = len(lines[_MOST_NAMED:])
    more = [_("… and {count} more.").format(count=rest)] if rest else []
    return lines[:_MOST_NAMED] + more


def outrun_warnings(assessment: Assessment, plan: Plan) -> list[str]:
    """Name the fires that outrun a plan's engines, and say how many more it would take."""
    fires = [FireIndex(fire) for fire, spell in enumerate(plan.outrun_h) if spell]
    if not fires:
        return []
    lines = _at_most([outrun_text(assessment, plan, fire) for fire in fires])
    more, is_exact = more_to_hold(plan.problem)
    if more and is_exact:
        sentence = n_(
            "Holding every fire all day takes {count} more engine than there is.",
            "Holding every fire all day takes {count} more engines than there are.",
            more,
        )
    else:
        sentence = n_(
            "Holding every fire all day would take about {count} more engine.",
            "Holding every fire all day would take about {count} more engines.",
            more,
        )
    return [*lines, sentence.format(count=more)] if more else lines


def past_the_forecast(assessment: Assessment, last_out_h: float) -> str:
    """Say what is assumed, if the last fire is out after the forecast has ended."""
    forecast, time = assessment.forecast, assessment.time
    if forecast is None or time is None or hours_of(time) + last_out_h <= forecast.end:
        return ""
    sentence = _("The forecast ends at {time}. After that, its last day is taken to repeat.")
    if isinstance(forecast, Hourly) and not forecast.repeats:
        sentence = _("The forecast ends at {time}. After that, its last row is taken to hold.")
    end = time + timedelta(hours=forecast.end - hours_of(time))
    return sentence.format(time=f"{end:%Y-%m-%d %H:%M}")


def _flames_m(sheet: Sheet, visit: Visit) -> tuple[float, float]:
    """Give the length of a fire's flames now, and at the worst while a convoy is there."""
    name = sheet.scenario.fires[visit.row].fuel
    load = next(
        (number(fuel.load_kg_m2, 0) for fuel in sheet.scenario.fuels if fuel.name == name), 0
    )
    return flame_length(load, visit.spread_now), flame_length(load, visit.worst_spread)


def any_flames_text(sheet: Sheet, visit: Visit) -> str:
    """Warn of flames that are too long, now or while the crews are there."""
    now, _worst = _flames_m(sheet, visit)
    if now <= LONGEST_TO_ATTACK_M:
        return flames_text(sheet, visit)
    sentence = _("Fire {fire} has flames of about {length}: too long to attack at the head.")
    return sentence.format(fire=visit.call, length=LENGTH.text(now, 1))


def flames_text(sheet: Sheet, visit: Visit) -> str:
    """Warn of flames that are short enough now, but will not be while the crews are there."""
    now, worst = _flames_m(sheet, visit)
    if not now <= LONGEST_TO_ATTACK_M < worst:
        return ""
    sentence = _(
        "At its worst hour, fire {fire} has flames of about {length}: "
        "too long to attack at the head."
    )
    return sentence.format(fire=visit.call, length=LENGTH.text(worst, 1))


def morning_text(scenario: Scenario, plan: Plan, leaves: datetime) -> str:
    """Say what a morning plan without a forecast assumes, if it runs past noon."""
    until_noon_h = _NOON - leaves.hour - leaves.minute / 60
    runs_past_noon = leaves.hour >= _EARLIEST and 0 < until_noon_h < plan.last_out_h
    if not runs_past_noon or scenario.has_forecast or is_example(scenario):
        return ""
    return _("This plan runs past noon, and assumes that the morning's weather lasts.")


def work_text(sheet: Sheet, visit: Visit) -> str:
    """Say why engines work at another rate at a fire. Empty if they do not."""
    scenario, fire = sheet.scenario, sheet.scenario.fires[visit.row]
    causes = [
        _("work factor {factor:g}").format(factor=number(fuel.work_factor, 1))
        for fuel in scenario.fuels
        if fuel.name == fire.fuel and number(fuel.work_factor, 1) != 1
    ]
    if scenario.tank_min is not None and number(fire.refill_min, 0):
        times = (DURATION.text(number(cell, 0), 0) for cell in (scenario.tank_min, fire.refill_min))
        causes.append(_("a tank lasts {}, and fetching water takes {}").format(*times))
    if not causes:
        return ""
    sentence = _("At fire {fire}, engines work at {percent:.0f}% of their rate: {causes}.")
    return sentence.format(
        fire=visit.call, percent=100 * visit.work_factor, causes=_("; ").join(causes)
    )


def forecast_notes(sheet: Sheet) -> list[str]:
    """Say which forecast, and what work, a sheet's times rest on."""
    forecast, lines = sheet.assessment.forecast, []
    if isinstance(forecast, ThreeNumbers):
        sentence = _(
            "Forecast: up to {temperature}, humidity down to {humidity:g}%, afternoon wind {wind}."
        )
        temperature, wind = (
            TEMPERATURE.text(forecast.highest_c, 0),
            WIND.text(forecast.afternoon_wind_ms, 1),
        )
        lines.append(
            sentence.format(
                temperature=temperature, humidity=forecast.lowest_humidity_percent, wind=wind
            )
        )
    elif forecast:
        lines.append(_("Times follow the hourly forecast."))
    if morning := morning_text(sheet.scenario, sheet.plan, sheet.departure):
        lines.append(morning)
    if forecast:
        lines.append(_("Margins and chances are those of the worst hour that the crews will face."))
    works = list(filter(None, (work_text(sheet, fight.first) for fight in sheet.fights.values())))
    return lines + _at_most(works)
