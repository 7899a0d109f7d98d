"""During a fire day, an edit of the tables is a report too."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime

from ..base.i18n import N_, _
from ..checks.assessment import assess
from ..dispatch.wording import fire_title
from ..district.routed import closure_text
from ..inputs.columns import FIRE, FLEET, FUEL, SETTING, Column
from ..inputs.fingerprint import fingerprint
from ..inputs.scenario import Engine, Fire, Fuel, Scenario, is_set
from .advancing import clock_of, moved_on, time_text
from .reports import WEATHER, last_logged, logged_at

__all__ = ["amended"]

_WHOLE_TABLES = {
    "between_km": N_("Distances were changed."),
    "station_km": N_("Other stations' distances were changed."),
    "stations": N_("The stations were changed."),
    "records": N_("The past fires were changed."),
}


def amended(scenario: Scenario, change: Callable[[Scenario], Scenario], now: datetime) -> Scenario:
    """A change that bears on plans applies from now. While there are errors, the clock waits."""
    now, before = max(now, last_logged(scenario)), scenario
    after = replace(change(before), departure=before.departure, in_force=before.in_force)
    if fingerprint(after) == fingerprint(before):
        return logged_at(after, " ".join(_renamings(before, after)), now)
    if (assessment := assess(scenario)).problem or not scenario.attended:
        later = change(advanced := moved_on(assessment, now))
        if later.departure == advanced.departure:  # else it was worked out beforehand
            before, after = advanced, later
    fires = (_dated(before, row, fire, now) for row, fire in enumerate(after.fires))
    engines = (_sent(before, after, row) for row in range(len(after.engines)))
    after = replace(after, fires=tuple(fires), engines=tuple(engines), decision=None)
    return logged_at(after, " ".join(_differences(before, after)), now)


def _dated(before: Scenario, row: int, fire: Fire, now: datetime) -> Fire:
    old = before.fires[row] if row < len(before.fires) else None
    copied = old is None and fire.weather_at
    if not copied and any(getattr(old or Fire(), key) != getattr(fire, key) for key in WEATHER):
        fire = replace(fire, weather_at=time_text(now))
    if old is None and not any(map(is_set, (fire.burning_min, fire.edge_m, fire.reported))):
        fire = replace(fire, reported=f"{clock_of(before):%H:%M}")
    return fire


def _sent(before: Scenario, after: Scenario, row: int) -> Engine:
    """An engine that turns out to be at a burning fire, or bound for it, is to fight that first."""
    engine = after.engines[row]
    was = before.engines[row] if row < len(before.engines) else Engine()
    place = after.place_of(engine.at) if engine.at else None
    if not place or place - 1 not in after.attended or before.place_of(was.at) == place:
        return engine
    if engine.rerouted and not was.rerouted:  # it only turned back
        return engine
    later = engine.route[engine.route.index(place - 1) :] if place - 1 in engine.route else []
    return replace(engine, orders=" ".join(str(fire + 1) for fire in later or [place - 1]))


def _renamings(before: Scenario, after: Scenario) -> Iterator[str]:
    pairs = [(before.place_name(n + 1), after.place_name(n + 1)) for n in range(len(after.fires))]
    pairs += [
        (a.call_sign, b.call_sign) for a, b in zip(before.engines, after.engines, strict=True)
    ]
    sentence = _("“{old}” is now called “{new}”.")
    return (sentence.format(old=old, new=new) for old, new in pairs if old != new)


def _differences(before: Scenario, after: Scenario) -> Iterator[str]:
    for table, blank, columns in (
        ("fires", Fire(), FIRE),
        ("engines", Engine(), FLEET),
        ("fuels", Fuel(), FUEL),
    ):
        olds, groups, key = getattr(before, table), dict[str, list[str]](), next(iter(columns))
        for row, new in enumerate(getattr(after, table)):
            name = fire_title(after, row) if table == "fires" else getattr(new, key)
            if row >= len(olds):
                yield _("Added: {name}.").format(name=name)
            old = olds[row] if row < len(olds) else type(blank)(**{key: getattr(new, key)})
            if cells := _cells(old, new, columns):
                groups.setdefault(cells, []).append(name)
        yield from (f"{_(', ').join(names)}: {cells}." for cells, names in groups.items())
    if cells := _cells(before, after, SETTING):
        yield cells + "."
    for sentence, one, other in (
        (_("Closed: {names}."), after, before),
        (_("Reopened: {names}."), before, after),
    ):
        if names := [closure_text(after, c) for c in one.closed if c not in other.closed]:
            yield sentence.format(names="; ".join(names))
    for key, sentence in _WHOLE_TABLES.items():
        if getattr(before, key) != getattr(after, key):
            yield _(sentence)


def _cells(old: object, new: object, columns: Mapping[str, Column]) -> str:
    def text(column: Column) -> str:
        cell = getattr(new, column.key)
        return (_("yes") if cell else _("no")) if isinstance(cell, bool) else column.text(cell)

    shown = (column for column in columns.values() if not column.bookkeeping)
    differing = (c for c in shown if getattr(old, c.key) != getattr(new, c.key))
    return _(", ").join(f"{column.heading} {text(column) or '–'}" for column in differing)
