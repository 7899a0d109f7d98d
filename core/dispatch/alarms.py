"""A dispatch sheet's warnings. Each alarm is a function that gives a sentence, or else nothing."""

import math
from datetime import timedelta
from functools import lru_cache

from ..base.i18n import _, listed
from ..base.times import moment
from ..checks.shut_in import has_no_way_back, no_road_out
from ..district.geo import NO_WAY_H
from ..fire.chance import POOR_CHANCE
from ..inputs.numbering import MAIN_STATION
from ..inputs.scenario import Engine, number
from ..model.kind import Movement
from ..model.shortage import balance
from .dispatch_sheet import Sheet
from .forecast_words import flames_text, outrun_warnings, past_the_forecast, shorthanded_warnings
from .route_warnings import route_warning
from .sheet_words import hand_note, stamps
from .visits import Visit
from .wording import engines_text, span_text

__all__ = ["OLD_WEATHER", "all_warnings", "input_cautions", "plan_alarms", "stale_weather"]

OLD_WEATHER = timedelta(hours=3)
_FORESEEABLE_H = 48
_MOST_NAMED = 5
_CAUTION_KEYS = ("fuel", "model", "confidence_percent", "out", "closed")


def all_warnings(sheet: Sheet) -> list[str]:
    """List every warning that is printed with the plan, once each and the gravest first."""
    lines = stamps(sheet)
    lines += plan_alarms(sheet)
    lines += input_cautions(sheet)
    lines += [str(finding) for finding in sheet.assessment.summary if finding.printed]
    return list(dict.fromkeys(lines))


def input_cautions(sheet: Sheet) -> list[str]:
    """List the warnings about the inputs that must be seen beside the plan itself."""
    return [
        str(finding)
        for finding in sheet.assessment.summary
        if finding.area != "records" and finding.key in _CAUTION_KEYS
    ]


@lru_cache(maxsize=1)
def plan_alarms(sheet: Sheet) -> tuple[str, ...]:
    """List the warnings that are about this plan, and not about its inputs."""
    alarms = (
        _no_road_out,
        hand_note,
        _outrun,
        _shorthanded,
        _fires_wait,
        _burning_too_long,
        _past_the_forecast,
        _later_flames,
        _thin_margin,
        _under_confidence,
        _poor_chance,
        _no_way_back,
        _gated_route,
        _obstacles,
        _over_a_shift,
        _pinned_in_vain,
        _cut_off_from_pins,
        stale_weather,
    )
    sentences = (alarm(sheet) for alarm in alarms)
    return tuple(sentence for sentence in sentences if sentence)


def _first_visits(sheet: Sheet) -> list[Visit]:
    return [fight.first for fight in sheet.fights.values()]


def _no_road_out(sheet: Sheet) -> str:
    return no_road_out(sheet.scenario, sheet.assessment.roads)


def _no_way_back(sheet: Sheet) -> str:
    """Warn of a fire that engines are to drive to, and from which no road leads back."""
    driving = (visit for visit in sheet.visits if visit.stop == 1 and not visit.engines[0].at)
    roads = sheet.assessment.roads
    traps = [v.label for v in driving if has_no_way_back(sheet.scenario, roads, v.place)]
    if not traps:
        return ""
    return _("No open road leads back from {names}.").format(
        names=listed(list(dict.fromkeys(traps)))
    )


def _outrun(sheet: Sheet) -> str:
    return " ".join(outrun_warnings(sheet.assessment, sheet.plan))


def _shorthanded(sheet: Sheet) -> str:
    return " ".join(shorthanded_warnings(sheet.assessment, sheet.plan, sheet.departure))


def _past_the_forecast(sheet: Sheet) -> str:
    return past_the_forecast(sheet.assessment, sheet.plan.last_out_h)


def _later_flames(sheet: Sheet) -> str:
    return " ".join(filter(None, (flames_text(sheet, visit) for visit in _first_visits(sheet))))


def _fires_wait(sheet: Sheet) -> str:
    if not sheet.relay:
        return ""
    missing = balance(sheet.plan.problem, Movement.DIRECT).missing
    if not missing:
        return ""
    sentence = _("Fires must wait their turn. Fighting all at once takes another {engines}.")
    return sentence.format(engines=engines_text(missing))


def _burning_too_long(sheet: Sheet) -> str:
    late = [v.label for v in _first_visits(sheet) if _FORESEEABLE_H < v.out_h < math.inf]
    if not late:
        return ""
    sentence = _("Still burning after {hours} h, when the weather will have changed: {names}.")
    return sentence.format(hours=_FORESEEABLE_H, names=listed(late, _MOST_NAMED))


def _thin_margin(sheet: Sheet) -> str:
    thin = [
        visit.label
        for visit in _first_visits(sheet)
        if visit.thin and not sheet.plan.spells_over(visit.fire)
    ]
    if not thin:
        return ""
    sentence = _("THIN margin at {names}: a little more wind, and the engines cannot hold.")
    return sentence.format(names=listed(thin, _MOST_NAMED))


def _under_confidence(sheet: Sheet) -> str:
    """Warn of a plan that no run would offer: one changed by hand, or saved by release 2.0."""
    plan = sheet.plan
    short = [visit.label for visit in _first_visits(sheet) if visit.fire in plan.under_confidence]
    if not short:
        return ""
    sentence = _("Chance held is under the {percent:g}% asked for at {names}.")
    return sentence.format(percent=100 * plan.problem.confidence, names=listed(short, _MOST_NAMED))


def _poor_chance(sheet: Sheet) -> str:
    known = [(v.label, v.chance) for v in _first_visits(sheet) if v.chance is not None]
    poor = [label for label, chance in known if chance < POOR_CHANCE]
    if not poor:
        return ""
    sentence = _("Chance held is under {limit}% at {names}: be ready for an escape.")
    return sentence.format(limit=round(100 * POOR_CHANCE), names=listed(poor, _MOST_NAMED))


def _obstacles(sheet: Sheet) -> str:
    traces = {(v.trace_from, v.label): v.trace for v in sheet.visits if v.trace}
    return " ".join(filter(None, (route_warning(*ends, way) for ends, way in traces.items())))


def _gated_route(sheet: Sheet) -> str:
    """Warn of a route from release 2.0, which did not keep where or what its obstacles are."""
    gated = [v.label for v in sheet.visits if v.trace and v.trace.private and not v.trace.notices]
    if not gated:
        return ""
    sentence = _("The route has a private or gated stretch: {names}.")
    return sentence.format(names=listed(list(dict.fromkeys(gated)), _MOST_NAMED))


def _over_a_shift(sheet: Sheet) -> str:
    shift_h = number(sheet.scenario.shift_h, math.inf)
    tired = [
        engine.call_sign
        for convoy in sheet.convoys
        for engine in convoy[0].engines
        if shift_h < _hours_out(sheet, engine, convoy) < math.inf
    ]
    if not tired:
        return ""
    sentence = _("Out for longer than a shift of {hours:g} h: {names}.")
    return sentence.format(hours=shift_h, names=listed(tired))


def _hours_out(sheet: Sheet, engine: Engine, convoy: tuple[Visit, ...]) -> float:
    """Count an engine's day until it is home, or to its last fire's end if no way home is known."""
    scenario = sheet.scenario
    first, last = convoy[0], convoy[-1]
    at_station_h = 0.0 if engine.at else first.leaves_h
    hours = number(engine.out_min, 0) / 60 + last.out_h - at_station_h
    home = scenario.station_place(engine.station) or MAIN_STATION
    drive_home_h = sheet.assessment.roads.hours.item(last.place, home)
    if drive_home_h < NO_WAY_H:
        return hours + number(scenario.turnaround_min, 0) / 60 + drive_home_h
    return hours


def _pinned_in_vain(sheet: Sheet) -> str:
    sentence = _("Pinned to a fire that is out before they can be there, and so idle: {names}.")
    return _naming(sheet, sentence, sheet.plan.pinned_in_vain)


def _cut_off_from_pins(sheet: Sheet) -> str:
    sentence = _("Pinned to a fire that no open road leads to, and so planned freely: {names}.")
    return _naming(sheet, sentence, sheet.plan.problem.cut_off_from_pins)


def _naming(sheet: Sheet, sentence: str, engines: list[int]) -> str:
    rows = (sheet.plan.problem.engine_rows[engine] for engine in engines)
    names = [sheet.scenario.engines[row].call_sign for row in rows]
    return sentence.format(names=listed(names)) if names else ""


def stale_weather(sheet: Sheet) -> str:
    scenario = sheet.scenario
    readings = (moment(scenario.fires[row].weather_at) for row in scenario.attended)
    age = max((sheet.departure - time for time in readings if time), default=timedelta(0))
    if age <= OLD_WEATHER:
        return ""
    sentence = _("The weather is up to {hours} old.")
    return sentence.format(hours=span_text(age / timedelta(minutes=1)))
