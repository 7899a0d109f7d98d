"""Reports from the field. Each applies from its time on, and goes into the log."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import TypeAlias

from ..base.errors import InputError
from ..base.i18n import _
from ..base.times import moment
from ..base.units import DURATION, LENGTH
from ..dispatch.wording import stamp
from ..fire.models import DRYNESS
from ..inputs.edits import WIND_KEYS, changed, set_cells
from ..inputs.scenario import Engine, Fire, LogEntry, Scenario, number
from ..inputs.station import AT_HOME
from .advancing import advance_to, clock_of, time_text

__all__ = [
    "WEATHER",
    "Report",
    "arrived",
    "back",
    "broken_down",
    "delayed",
    "edge_left",
    "fire_out",
    "last_logged",
    "logged_at",
    "new_fire",
    "reported",
    "still_burning",
    "together",
]

Report: TypeAlias = Callable[[Scenario], tuple[Scenario, str]]
"""Makes its change, and words it for the log."""
WEATHER = ("temperature_c", *WIND_KEYS, *DRYNESS)
_ASSUMED_EDGE_M = 50.0


def reported(scenario: Scenario, report: Report, time: datetime, now: datetime) -> Scenario:
    if time > now:
        sentence = _("A report cannot be dated {time}: it is only {now}.")
        raise InputError(sentence.format(time=stamp(time), now=stamp(now)))
    if (logged := last_logged(scenario)) - time >= timedelta(minutes=1):
        sentence = _(
            "A report cannot be dated {time}: the day has been followed until {last}. Leave the "
            "time empty to record it now."
        )
        raise InputError(sentence.format(time=stamp(time), last=stamp(logged)))
    time = max(time, logged)
    scenario, text = report(advance_to(scenario, time))
    return logged_at(replace(scenario, decision=None), text, time)


def last_logged(scenario: Scenario) -> datetime:
    """Nothing can be dated earlier."""
    times = (moment(entry.time) for entry in scenario.log[-1:])
    return max([clock_of(scenario), *filter(None, times)])


def logged_at(scenario: Scenario, text: str, time: datetime) -> Scenario:
    entries = (LogEntry(time_text(time), text),) if text else ()
    return replace(scenario, log=scenario.log + entries)


def together(reports: Iterable[Report]) -> Report:
    def report(scenario: Scenario) -> tuple[Scenario, str]:
        texts = []
        for each in reports:
            scenario, text = each(scenario)
            texts.append(text)
        return scenario, " ".join(texts)

    return report


def _engines_at(scenario: Scenario, row: int, key: str) -> list[int]:
    texts = (getattr(engine, key) for engine in scenario.engines)
    return [n for n, text in enumerate(texts) if text and scenario.place_of(text) == row + 1]


def fire_out(row: int) -> Report:
    def report(scenario: Scenario) -> tuple[Scenario, str]:
        crews = {
            n: {"ready_min": scenario.turnaround_min}
            for n in _engines_at(scenario, row, "at")
            if not scenario.fires[row].over and not scenario.engines[n].ready_min
        }
        scenario = set_cells(scenario, "fires", {row: {"out": True, "edge_m": 0.0}})
        text = _("Fire {name} is out.").format(name=scenario.fire_call(row))
        return set_cells(scenario, "engines", crews), text

    return report


def edge_left(row: int, metres: float) -> Report:
    """If the fire was only expected to be out, its crews have not left it after all."""

    def report(scenario: Scenario) -> tuple[Scenario, str]:
        crews = {}
        if scenario.fires[row].expected_out is True:
            for n in _engines_at(scenario, row, "at") + _engines_at(scenario, row, "coming_from"):
                orders = f"{row + 1} {scenario.engines[n].orders}".strip()
                crews[n] = {"at": scenario.reference(row + 1), "orders": orders}
        scenario = set_cells(scenario, "fires", {row: {"out": False, "edge_m": metres}})
        sentence = _("Fire {name} is still burning, with {edge} of edge.")
        text = sentence.format(name=scenario.fire_call(row), edge=LENGTH.text(metres, 0))
        return set_cells(scenario, "engines", crews), text

    return report


def still_burning(row: int) -> Report:
    """With no word of its edge. The forecast's stands, unless that has run out."""

    def report(scenario: Scenario) -> tuple[Scenario, str]:
        text = _("Fire {name} is still burning.").format(name=scenario.fire_call(row))
        if not scenario.fires[row].over:
            return scenario, text
        assumption = _("Until its edge is reported, {edge} is assumed.")
        text += " " + assumption.format(edge=LENGTH.text(_ASSUMED_EDGE_M, 0))
        return edge_left(row, _ASSUMED_EDGE_M)(scenario)[0], text

    return report


def new_fire(since: datetime) -> Report:
    """In the latest weather, whose age it shares. Its place and ground are still to be typed."""

    def report(scenario: Scenario) -> tuple[Scenario, str]:
        row, read = len(scenario.fires), [moment(fire.weather_at) for fire in scenario.fires]
        dated = [(then, n) for n, then in enumerate(read) if then]
        latest = scenario.fires[max(dated)[1]] if dated else Fire()
        cells = {key: getattr(latest, key) for key in (*WEATHER, "weather_at")}
        today = since.date() == clock_of(scenario).date()
        cells["reported"] = f"{since:%H:%M}" if today else time_text(since)
        scenario = set_cells(scenario, "fires", {row: cells})
        sentence = _("New fire {name}, reported at {time}.")
        return scenario, sentence.format(name=scenario.fire_call(row), time=f"{since:%H:%M}")

    return report


def _of_engines(
    rows: Collection[int], sentence: str, edit: Callable[[Scenario, Engine], Engine]
) -> Report:
    def report(scenario: Scenario) -> tuple[Scenario, str]:
        engines = (
            edit(scenario, e) if row in rows else e for row, e in enumerate(scenario.engines)
        )
        names = ", ".join(scenario.engines[row].call_sign for row in sorted(rows))
        return replace(scenario, engines=tuple(engines)), f"{names}: {sentence}"

    return report


def arrived(rows: Collection[int]) -> Report:
    def edit(scenario: Scenario, engine: Engine) -> Engine:
        if (place := next((n for n in engine.route if not scenario.fires[n].over), None)) is None:
            raise InputError(_("“{name}” has no fire to arrive at.").format(name=engine.call_sign))
        return replace(engine, at=scenario.reference(place + 1), coming_from="", ready_min=None)

    return _of_engines(rows, _("arrived."), edit)


def delayed(rows: Collection[int], minutes: float) -> Report:
    sentence = _("delayed by {time}.").format(time=DURATION.text(minutes, 0))
    return _of_engines(
        rows, sentence, lambda _s, e: replace(e, ready_min=number(e.ready_min, 0) + minutes)
    )


def broken_down(rows: Collection[int]) -> Report:
    cells = {"in_service": False, "stood_down": False, "orders": "", "pinned": ""}
    return _of_engines(rows, _("broken down."), lambda _s, engine: changed(engine, cells))


def back(rows: Collection[int]) -> Report:
    cells = {**AT_HOME, "in_service": True, "stood_down": False}
    return _of_engines(
        rows, _("back at the station, and ready."), lambda _s, engine: changed(engine, cells)
    )
