"""From a scenario to a problem: every check, and the figures shown while the user types."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..base.errors import MAX_ENGINES, InputError, check_engine_count, check_fire_count
from ..base.i18n import _, listed
from ..base.units import WIND
from ..district.geo import Roads, roads
from ..fire import spread as model
from ..inputs.columns import BETWEEN, SETTING
from ..inputs.fingerprint import fingerprint
from ..inputs.scenario import Scenario, fuel_label, moment, number
from ..model.problem import Problem, fewest_engines, rate_to_beat
from .findings import Area, Finding, Findings, cell_fault

__all__ = ["Assessment", "assess"]

_MOST_DISTANCE_FINDINGS = 50


@dataclass(frozen=True, eq=False)
class Assessment:
    """What follows from a scenario. Per-fire figures are None where they cannot be had yet."""

    scenario: Scenario
    findings: tuple[Finding, ...]
    spreads: tuple[model.Spread | None, ...]
    fewest: tuple[int | None, ...]
    roads: Roads
    problem: Problem | None
    """None while there are errors."""

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.blocking]

    @property
    def warnings(self) -> list[str]:
        return [str(finding) for finding in self.findings if not finding.blocking]

    @cached_property
    def by_cell(self) -> dict[tuple[Area, int | None, str], Finding]:
        ordered = sorted(self.findings, key=lambda finding: finding.blocking)
        return {(f.area, f.row, f.key): f for f in ordered}

    def require_problem(self) -> Problem:
        if self.problem is None:
            errors = [str(error) for error in self.errors]
            if errors[20:]:
                errors[20:] = [_("… and {count} more.").format(count=len(errors) - 20)]
            raise InputError("\n".join(errors))
        return self.problem

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.scenario)

    def reuse_for(self, scenario: Scenario) -> "Assessment":
        """Assess another scenario, at no cost if only the chosen plan differs."""
        if replace(scenario, decision=self.scenario.decision) != self.scenario:
            return assess(scenario)
        twin = replace(self, scenario=scenario)
        vars(twin).update(fingerprint=self.fingerprint, by_cell=self.by_cell)
        return twin


def assess(scenario: Scenario) -> Assessment:
    check_fire_count(len(scenario.fires))
    check_engine_count(len(scenario.engines))
    found = Findings(scenario)
    settings = _settings(scenario, found)
    factors = _fuel_factors(scenario, found)
    rates = _rates(scenario, settings, found)
    table = roads(scenario)
    attended = [row for row, fire in enumerate(scenario.fires) if fire.set_aside is not True]
    _names("fires", "name", [fire.name for fire in scenario.fires], found)
    cells = [found.numbers("fires", row, fire) for row, fire in enumerate(scenario.fires)]
    spreads = [
        _spread(scenario, row, values, settings, factors, found) for row, values in enumerate(cells)
    ]
    engine_rows = sorted(rates, key=lambda row: -rates[row])
    ladder = [rates[row] for row in engine_rows] or [settings.get("rate_m_min", 0.0)]
    margin = settings.get("margin_percent", 0.0) / 100
    fewest = _fewest(spreads, cells, ladder, margin, found)
    _distances(scenario, table, attended, found)
    if not attended:
        sentence = _("Every fire is set aside.") if scenario.fires else _("There are no fires.")
        found.add_general("fires", "name", sentence)

    problem = None
    if not any(finding.blocking for finding in found.items):

        def column(key: str, default: float) -> list[float]:
            return [cells[row].get(key, default) for row in attended]

        places = np.array(attended) + 1
        hours = table.km / settings["road_speed_kmh"]
        legs = hours[np.ix_(places, places)] + settings["turnaround_min"] / 60
        problem = Problem(
            names=tuple(scenario.fires[row].name for row in attended),
            fire_rows=tuple(attended),
            spread=np.array([s.speed for row in attended if (s := spreads[row])]),
            arrival=hours[0, places],
            burning=np.array(column("burning_min", 0)) / 60,
            priority=np.array(column("priority", 1.0)),
            at_least=np.array(column("min_engines", 0), dtype=np.int64),
            at_most=np.array(column("max_engines", 2**50), dtype=np.int64),
            rates=np.array([rates[row] for row in engine_rows], dtype=float),
            engine_rows=tuple(engine_rows),
            best_rate=ladder[0],
            margin=margin,
            relay=scenario.relay,
            legs=None if np.isnan(legs).any() else legs,
        )
    return Assessment(scenario, tuple(found.items), tuple(spreads), fewest, table, problem)


def _settings(scenario: Scenario, found: Findings) -> dict[str, float]:
    for key, column in SETTING.items():
        if column.kind == "number" and getattr(scenario, key) is None:
            found.add("settings", None, key, _("a value is needed"))
    _both_coordinates("settings", None, scenario, "station_", found)
    if scenario.departure and not moment(scenario.departure):
        reason = _("“{text}” is not a time with a UTC offset, such as 2010-06-29T10:40+08:00")
        found.add("settings", None, "departure", reason.format(text=scenario.departure))
    return found.numbers("settings", None, scenario)


def _both_coordinates(
    area: Area, row: int | None, record: object, prefix: str, found: Findings
) -> None:
    empty = [k for k in ("latitude", "longitude") if getattr(record, prefix + k) is None]
    if len(empty) == 1:
        reason = _("half a position cannot be used")
        found.add(area, row, prefix + empty[0], reason, warn=True)


def _names(area: Area, key: str, names: list[str], found: Findings) -> None:
    first_use: dict[str, int] = {}
    for row, name in enumerate(names):
        first = first_use.setdefault(name.casefold(), row)
        if not name.strip():
            found.add(area, row, key, _("a name is needed"))
        elif first != row:
            # Fires are told apart by number as well; engines and fuels only by name.
            reason = _("row {row} has the same name").format(row=first + 1)
            found.add(area, row, key, reason, warn=area == "fires")


def _fuel_factors(scenario: Scenario, found: Findings) -> dict[str, float | None]:
    _names("fuels", "name", [fuel.name for fuel in scenario.fuels], found)
    factors = {}
    for row, fuel in enumerate(scenario.fuels):
        if fuel.factor is None:
            found.add("fuels", row, "factor", _("a value is needed"))
        factors[fuel.name] = found.numbers("fuels", row, fuel).get("factor")
    return factors


def _rates(scenario: Scenario, settings: dict[str, float], found: Findings) -> dict[int, float]:
    """The rate of each engine in service, by row."""
    _names("engines", "call_sign", [engine.call_sign for engine in scenario.engines], found)
    rates = {}
    for row, engine in enumerate(scenario.engines):
        rate = found.numbers("engines", row, engine).get("rate_m_min", settings.get("rate_m_min"))
        if engine.in_service is True and rate:
            rates[row] = rate
    return rates


def _spread(
    scenario: Scenario,
    row: int,
    values: dict[str, float],
    settings: dict[str, float],
    factors: dict[str, float | None],
    found: Findings,
) -> model.Spread | None:
    fire = scenario.fires[row]
    _both_coordinates("fires", row, fire, "", found)
    level = int(values["wind_level"]) if "wind_level" in values else None
    wind = values.get("wind_speed_ms", None if level is None else model.WIND_SPEEDS[level])
    if level is not None and wind is not None and abs(model.nearest_level(wind) - level) > 1:
        reason = _("level {level} means about {usual}, but the wind speed is {wind}").format(
            level=level, usual=WIND.text(model.WIND_SPEEDS[level], 1), wind=WIND.text(wind, 1)
        )
        found.add("fires", row, "wind_level", reason, warn=True)
    measured = fire.spread_m_min is not None
    if fire.fuel and fire.fuel not in factors:
        reason = _("“{text}” is not one of the region's fuels: {fuels}").format(
            text=fire.fuel, fuels=listed([fuel_label(name) for name in factors])
        )
        found.add("fires", row, "fuel", reason, warn=measured)
    if measured:
        return model.Spread(values["spread_m_min"], wind) if "spread_m_min" in values else None

    gaps = [
        key for key in ("temperature_c", "slope_deg", "fuel") if getattr(fire, key) in (None, "")
    ]
    if fire.set_aside is not True:
        for key in gaps:
            found.add("fires", row, key, _("needed, unless a measured spread is entered"))
        if fire.wind_level is None and fire.wind_speed_ms is None:
            reason = _("a wind speed or level is needed, unless a measured spread is entered")
            found.add("fires", row, "wind_speed_ms", reason)
    a, b, c = (settings.get(f"coefficient_{letter}") for letter in "abc")
    factor = factors.get(fire.fuel)
    typed = ("temperature_c", "slope_deg", "wind_level", "wind_speed_ms")
    unreadable = any(getattr(fire, key) is not None and key not in values for key in typed)
    if gaps or unreadable or wind is None or factor is None or a is None or b is None or c is None:
        return None
    if abs(model.whole_degrees(values["slope_deg"])) > model.STEEPEST:
        reason = _("steeper than the model's table, so the factor for 42° is used")
        found.add("fires", row, "slope_deg", reason, warn=True)
    ground = factor * model.slope_factor(values["slope_deg"])
    formula = model.Formula(a * values["temperature_c"] + c, b, ground, level)
    if formula.base(wind) <= 0:
        reason = _("the spread model does not hold on so cold a day; enter a measured spread speed")
        found.add("fires", row, "temperature_c", reason)
        return None
    return model.Spread(formula.speed(wind), wind, formula)


def _fewest(
    spreads: list[model.Spread | None],
    cells: list[dict[str, float]],
    ladder: list[float],
    margin: float,
    found: Findings,
) -> tuple[int | None, ...]:
    if not ladder[0]:
        return (None,) * len(spreads)
    need = rate_to_beat(np.array([spread.speed if spread else 0.0 for spread in spreads]), margin)
    counts = fewest_engines(need, np.array(ladder if ladder[0] != ladder[-1] else ladder[:1]))
    result = []
    for row, (spread, values) in enumerate(zip(spreads, cells, strict=True)):
        fewest = max(int(counts[row]), int(values.get("min_engines", 0)))
        if fewest > values.get("max_engines", MAX_ENGINES) and "max_engines" in values:
            reason = _("the cap of {cap} is below this fire's minimum of {fewest} engines")
            cap = int(values["max_engines"])
            found.add("fires", row, "max_engines", reason.format(cap=cap, fewest=fewest))
        result.append(fewest if spread else None)
    return tuple(result)


def _distances(scenario: Scenario, table: Roads, attended: list[int], found: Findings) -> None:
    for row in attended:
        if scenario.fires[row].distance_km is None and not table.estimated[0, row + 1]:
            reason = _("needed, unless both the fire and the station have coordinates")
            found.add("fires", row, "distance_km", reason)
    factor = number(scenario.road_factor, 0)
    guessed = [scenario.fire_name(row) for row in attended if table.estimated[0, row + 1]]
    if guessed:
        sentence = _("The distance to {names} is estimated: the straight line × {factor:g}.")
        sentence = sentence.format(names=listed(guessed), factor=factor)
        found.add_general("fires", "distance_km", sentence, warn=True)

    needed = np.zeros(len(scenario.fires), dtype=bool)
    needed[attended] = scenario.relay
    used = needed & needed[:, None]
    wrong = np.tril(table.bad[1:, 1:] | (used & np.isnan(table.km[1:, 1:])), -1)
    pairs = np.concatenate([np.argwhere(wrong & used), np.argwhere(wrong & ~used)])
    for row, other in pairs[:_MOST_DISTANCE_FINDINGS].tolist():
        reason = cell_fault(scenario.between(row, other), BETWEEN)
        reason = reason or _("relay plans need it, or coordinates for both fires")
        found.add("between", row, str(other), reason, warn=not used[row, other])
    if rest := len(pairs[_MOST_DISTANCE_FINDINGS:]):
        sentence = _("{count} more distances between fires are missing or wrong.")
        found.add_general("between", "", sentence.format(count=rest), warn=not (wrong & used).any())
    if guesses := int((table.estimated[1:, 1:] & used).sum()) // 2:
        sentence = _(
            "Distances between fires estimated as the straight line × {factor:g}: {count}."
        )
        found.add_general("between", "", sentence.format(factor=factor, count=guesses), warn=True)
