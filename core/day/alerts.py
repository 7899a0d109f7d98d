"""What needs the officer's attention now, the worst first."""

from collections.abc import Iterator
from datetime import timedelta
from enum import IntEnum, auto
from typing import NamedTuple

from ..base.i18n import _
from ..base.times import moment
from ..checks.shut_in import shut_in, shut_in_engines
from ..dispatch.alarms import OLD_WEATHER
from ..dispatch.call_signs import in_roster_order, shortened, signs_of
from ..dispatch.dispatch_sheet import paper_of_plan
from ..dispatch.exposure import out_of_service_at
from ..dispatch.forecast_words import outrun_text, shorthanded_text
from ..dispatch.homeward import needs_a_way_home
from ..dispatch.road_news import reopened_since
from ..dispatch.safety_calls import news_of_the_ground
from ..dispatch.wording import fire_title, span_text
from ..inputs.edits import CellAddress
from ..inputs.numbering import FireRow
from ..inputs.scenario import number
from .situation import Situation
from .states import OnTheRoad
from .tasks import tasks_of

__all__ = ["Alert", "Trouble", "alerts_of", "warnings_without_a_plan"]

_LONG_WAIT_MIN = 60


class Trouble(IntEnum):
    """In the order of gravity. The window knows of some that a day's record does not."""

    NO_ROAD_OUT = auto()
    NEWS = auto()
    """What the officer's last action came to."""
    NO_STATION = auto()
    INPUT = auto()
    SET_ASIDE = auto()
    LOST = auto()
    OUTRUN = auto()
    WAY_CHANGED = auto()
    WAY_HOME = auto()
    NOT_ISSUED = auto()
    WAITING = auto()
    SILENT = auto()
    TO_CONFIRM = auto()
    OLD_WEATHER = auto()
    LONG_SHIFT = auto()
    OLD_NEWS = auto()
    CLOCK = auto()
    DISTRICT = auto()
    ALL_OUT = auto()
    ENDED = auto()


class Alert(NamedTuple):
    trouble: Trouble
    text: str
    fires: tuple[FireRow, ...] = ()
    engines: tuple[int, ...] = ()
    """The rows of what it is about."""
    cell: CellAddress | None = None


def alerts_of(situation: Situation) -> list[Alert]:
    if situation.day.end:
        return [Alert(Trouble.ENDED, _("The day is ended, and the log is closed."))]
    sources = [_no_road_out, _inputs]
    if situation.has_begun:
        sources += [_set_aside, _lost, _outrun, _way_changed, _way_home, _waiting, _silent]
        sources += [_not_back, _to_confirm, _old_weather, _long_shifts, _all_out]
    else:
        sources.append(_old_weather)
    return [alert for source in sources for alert in source(situation)]


def _signs(situation: Situation, rows: list[int]) -> str:
    return shortened(situation.scenario.engines[row].call_sign for row in rows)


def _no_road_out(situation: Situation) -> Iterator[Alert]:
    scenario, roads = situation.scenario, situation.assessment.roads
    groups = zip(shut_in(scenario, roads), shut_in_engines(scenario, roads), strict=True)
    for text, rows in sorted(groups, key=lambda group: -len(group[1])):
        yield Alert(Trouble.NO_ROAD_OUT, text, engines=tuple(rows))


def _inputs(situation: Situation) -> Iterator[Alert]:
    """Name the first error at each fire, and in each other table."""
    if not situation.scenario.attended:
        return
    seen = set()
    # A fire that is off the map lacks its slope only for that reason.
    for error in sorted(situation.assessment.errors, key=lambda e: e.key == "slope_deg"):
        is_of_a_fire = error.area == "fires" and error.row is not None
        fires = (FireRow(error.row or 0),) if is_of_a_fire else ()
        if (error.area, fires) not in seen:
            seen.add((error.area, fires))
            text = str(error)
            if situation.scenario.has_forecast and not situation.assessment.forecast:
                text += " " + _("Until the forecast is mended, the times here ignore it.")
            yield Alert(Trouble.INPUT, text, fires, cell=error.cell)


def _set_aside(situation: Situation) -> Iterator[Alert]:
    """Name the crews that are at or bound for a fire which is left to burn."""
    for row, fire in situation.scenario.fires_with_rows():
        if not (fire.attended or fire.over) and (rows := _exposed_to(situation, row)):
            text = f"{_lost_text(situation, row)} {_whom_to_warn(situation, row)}"
            yield Alert(Trouble.SET_ASIDE, text, engines=tuple(rows))


def _lost(situation: Situation) -> Iterator[Alert]:
    for row in _unheld(situation):
        text, stranded = _lost_text(situation, row), _stranded_text(situation, row)
        if situation.scenario.fires[row].attended:
            parts = text, _whom_to_warn(situation, row), stranded
            yield Alert(Trouble.LOST, " ".join(filter(None, parts)), (row,))
        elif stranded:
            yield Alert(Trouble.LOST, f"{text} {stranded}", (row,))


def _unheld(situation: Situation) -> Iterator[FireRow]:
    """Give the fires that the orders in force will not put out, with those that are set aside."""
    for row, fire in situation.scenario.fires_with_rows():
        is_lost = situation.expected_out_h(row) is None and situation.has_a_spread(row)
        if not fire.over and (is_lost or not fire.attended):
            yield row


def _exposed_to(situation: Situation, row: FireRow) -> list[int]:
    """List the engines in service that are at a fire, drive to it, or have orders for it."""
    fire, engines = situation.scenario.fires[row].identity, range(len(situation.scenario.engines))
    there = (engine for engine in engines if situation.crew(engine).place == fire)
    return sorted({*there, *situation.engines_for(row)})


def _whom_to_warn(situation: Situation, row: FireRow) -> str:
    names = _signs(situation, _exposed_to(situation, row))
    return names and _("Warn {engines}, there or bound for it.").format(engines=names)


def _stranded_text(situation: Situation, row: FireRow) -> str:
    names = signs_of(out_of_service_at(situation.scenario).get(row, ()))
    return names and _("Warn {engines}, out of service there.").format(engines=names)


def warnings_without_a_plan(situation: Situation) -> list[str]:
    """List what crews must be told although there is no page to read it from."""
    scenario, stuck = situation.scenario, out_of_service_at(situation.scenario)
    lines = [alert.text for alert in _no_road_out(situation)]
    if rows := _with_a_changed_way(situation):
        lines.append(_until_there_is_a_plan(situation, rows))
    told = paper_of_plan(scenario.day, scenario.in_force)
    lines += news_of_the_ground(told, scenario, reopened_since(told, scenario, scenario.day))
    for row in dict.fromkeys([*_unheld(situation), *situation.outrun_spells]):
        rows = _exposed_to(situation, row)
        engines = [*(scenario.engines[engine] for engine in rows), *stuck.get(row, ())]
        sentence = _("Warn {engines} now: fire {fire} will grow.")
        if not scenario.fires[row].attended:
            sentence = _("Warn {engines} now: fire {fire} is set aside.")
        if names := signs_of(in_roster_order(scenario, {engine.call_sign for engine in engines})):
            lines.append(sentence.format(engines=names, fire=scenario.fire_call(row)))
    return [*lines, *(alert.text for alert in _way_home(situation))]


def _lost_text(situation: Situation, row: FireRow) -> str:
    name = fire_title(situation.scenario, row)
    if not situation.scenario.fires[row].attended:
        return _("{fire} is set aside.").format(fire=name)
    if not situation.engines_for(row):
        return _("{fire} has no engine with orders for it.").format(fire=name)
    text = _("{fire} is too much for the engines that have orders for it.").format(fire=name)
    return f"{text} {_when_outrun(situation, row)}".strip()


def _when_outrun(situation: Situation, row: FireRow) -> str:
    plan, assessment = situation.carrying_on, situation.assessment_of_orders
    if plan is None:
        return ""
    fire = plan.problem.index_of(row)
    early = shorthanded_text(assessment, plan, fire, situation.day.time)
    return f"{early} {outrun_text(assessment, plan, fire)}".strip()


def _outrun(situation: Situation) -> Iterator[Alert]:
    for row in situation.outrun_spells:
        text = f"{_when_outrun(situation, row)} {_stranded_text(situation, row)}"
        yield Alert(Trouble.OUTRUN, text.strip(), (row,))


def _with_a_changed_way(situation: Situation) -> list[int]:
    """List the engines that have a fire to drive to, by directions which are out of date."""
    engines = enumerate(situation.scenario.engines)
    return [row for row, e in engines if e.rerouted is True and not needs_a_way_home(e)]


def _until_there_is_a_plan(situation: Situation, rows: list[int]) -> str:
    """Have them do what replay takes them to, since the next plan starts from there."""
    sentence = _(
        "Warn {names} that their way has changed. Until there is a plan, they are to keep to "
        "their directions, and wait at any closure."
    )
    if not situation.scenario.attended:
        sentence = _("The way has changed for {names}, and no fire needs them. Order them back.")
    return sentence.format(names=_signs(situation, rows))


def _way_changed(situation: Situation) -> Iterator[Alert]:
    if rows := _with_a_changed_way(situation):
        sentence = _("The way has changed for {names}. Call them, as the advice says.")
        text = sentence.format(names=_signs(situation, rows))
        if situation.assessment.problem is None:
            text = _until_there_is_a_plan(situation, rows)
        yield Alert(Trouble.WAY_CHANGED, text, engines=tuple(rows))


def _way_home(situation: Situation) -> Iterator[Alert]:
    engines = enumerate(situation.scenario.engines)
    if rows := [row for row, engine in engines if needs_a_way_home(engine)]:
        text = _("{names} must be given a new way home.").format(names=_signs(situation, rows))
        yield Alert(Trouble.WAY_HOME, text, engines=tuple(rows))


def _waiting(situation: Situation) -> Iterator[Alert]:
    """Name the fires that have burned for over an hour, with no engine there or driving there."""
    scene = situation.day.scene
    states = (situation.crew(row).state for row in range(len(situation.scenario.engines)))
    goals = {state.target for state in states if isinstance(state, OnTheRoad)}
    for row, fire in situation.scenario.fires_with_rows():
        if fire.over or fire.identity in goals or situation.blaze(row).reached is not None:
            continue
        minutes = scene.now - scene.fires[fire.identity].since
        if minutes > _LONG_WAIT_MIN:
            sentence = _("{fire} has waited for {time}, and no engine is on its way.")
            if situation.engines_for(row):
                sentence = _("{fire} has waited for {time}. Its engines have other work first.")
            text = sentence.format(
                fire=fire_title(situation.scenario, row), time=span_text(minutes)
            )
            yield Alert(Trouble.WAITING, text, (row,))


def _silent(situation: Situation) -> Iterator[Alert]:
    alerts = []
    for task in tasks_of(situation):
        by_minutes: dict[int, list[int]] = {}
        for row in filter(situation.is_silent, task.engines):
            by_minutes.setdefault(round(situation.silence_min(row) or 0), []).append(row)
        for minutes, rows in by_minutes.items():
            sentence = _("Not heard from for {time}: {names}. {task}.")
            text = sentence.format(
                time=span_text(minutes), names=_signs(situation, rows), task=task.title
            )
            alerts.append((-minutes, Alert(Trouble.SILENT, text, engines=tuple(rows))))
    return (alert for _longest, alert in sorted(alerts, key=lambda pair: pair[0]))


def _not_back(situation: Situation) -> Iterator[Alert]:
    if rows := situation.unaccounted_for:
        sentence = _("{names} should be back, but never answered. Press Back if they are.")
        yield Alert(
            Trouble.SILENT, sentence.format(names=_signs(situation, rows)), engines=tuple(rows)
        )


def _to_confirm(situation: Situation) -> Iterator[Alert]:
    for row in situation.unconfirmed:
        name = fire_title(situation.scenario, row)
        yield Alert(
            Trouble.TO_CONFIRM, _("{name} should be out by now. Is it?").format(name=name), (row,)
        )


def _old_weather(situation: Situation) -> Iterator[Alert]:
    scenario, now = situation.scenario, situation.day.time
    ages = {row: now - (moment(scenario.fires[row].weather_at) or now) for row in scenario.attended}
    if old := [row for row, age in ages.items() if age > OLD_WEATHER]:
        oldest = span_text(max(ages.values()) / timedelta(minutes=1))
        text = _("The weather is up to {hours} old.").format(hours=oldest)
        yield Alert(Trouble.OLD_WEATHER, text, tuple(old))


def _long_shifts(situation: Situation) -> Iterator[Alert]:
    def is_kept_out(row: int) -> bool:
        crew = situation.crew(row)
        return situation.tired(row) and crew.place is not None and not crew.recalled

    if rows := list(filter(is_kept_out, range(len(situation.scenario.engines)))):
        sentence = _("Out for longer than a shift of {hours:g} h: {names}.")
        hours = number(situation.scenario.shift_h, 0)
        text = sentence.format(hours=hours, names=_signs(situation, rows))
        yield Alert(Trouble.LONG_SHIFT, text, engines=tuple(rows))


def _all_out(situation: Situation) -> Iterator[Alert]:
    if all(fire.out is True for fire in situation.scenario.fires):
        yield Alert(Trouble.ALL_OUT, _("All fires are out."))
