"""What the commands print."""

import json
import math
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from core.base.i18n import _
from core.base.units import LINE_SPEED
from core.checks.assessment import Assessment
from core.dispatch.suggesting import Suggestion, carries_on
from core.dispatch.wording import (
    count_label,
    hours_figure,
    lowest_chance_text,
    objective_label,
    proof_text,
    source_text,
)
from core.inputs.columns import FIRE
from core.inputs.numbering import MAIN_STATION, FireRow, fire_number, fire_place
from core.model.front import Front
from core.model.plan import Plan

__all__ = ["print_front", "print_front_json", "print_json", "print_table", "road_figures", "warn"]


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(_("Warning: {text}").format(text=warning), file=sys.stderr)


def print_json(document: dict[str, Any]) -> None:
    print(json.dumps(document))


def print_table(rows: Sequence[Sequence[str]], left: Sequence[int] = ()) -> None:
    """Columns are right-aligned, except those listed in ``left``."""

    def width(text: str) -> int:
        wide = 0 if text.isascii() else sum(unicodedata.east_asian_width(c) in "WF" for c in text)
        return len(text) + wide

    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        gaps = (" " * (size - width(text)) for text, size in zip(row, widths, strict=True))
        cells = (
            t + g if i in left else g + t for i, (t, g) in enumerate(zip(row, gaps, strict=True))
        )
        print("  ".join(cells).rstrip())


def _by_row(assessment: Assessment, plan: Plan, values: Sequence[Any], aside: object) -> list[Any]:
    """Values by fire, with ``aside`` for each that is set aside, and None for one that is out."""
    if plan.problem.fires == len(assessment.scenario.fires):
        return list(values)
    known = dict(zip(plan.problem.fire_rows, values, strict=True))
    fires = assessment.scenario.fires_with_rows()
    return [known.get(row, None if fire.over else aside) for row, fire in fires]


def _allocation(assessment: Assessment, plan: Plan) -> list[int | None]:
    return _by_row(assessment, plan, plan.allocation, 0)


def _convoys(assessment: Assessment, plan: Plan) -> list[dict[str, Any]]:
    scenario, problem, entries = assessment.scenario, plan.problem, []
    for convoy in plan.convoys:
        rows = sorted(problem.engine_rows[engine] for engine in convoy.engines)
        entry = {
            "engines": len(rows),
            "route": [fire_number(row) for row in problem.route_rows(convoy)],
            "call_signs": [scenario.engines[row].call_sign for row in rows],
        }
        start = problem.starts[problem.start_of[convoy.engines[0]]]
        entries.append(
            entry | {"from": scenario.place_name(start.place)} if scenario.stations else entry
        )
    return entries


def _convoy_text(entry: dict[str, Any]) -> str:
    places = [*filter(None, [entry.get("from")]), *map(str, entry["route"])]
    return f"{entry['engines']}: {'>'.join(places)}"


def print_front(assessment: Assessment, front: Front) -> None:
    problem = front.problem
    speed = _("Spread ({unit})").format(unit=LINE_SPEED.shown.label)
    fires = [[_("No."), _("Fire"), speed, _("Fewest engines"), _("Arrival (h)")]]
    for index, row in enumerate(problem.fire_rows):
        spread = FIRE["spread_m_min"].shown(assessment.spread_at_departure(row) or 0.0)
        figures = f"{spread:.2f}", str(assessment.fewest[row]), f"{problem.arrival[index]:.2f}"
        source = assessment.spreads[row]
        assert source
        fires.append([str(fire_number(row)), problem.names[index], *figures, source_text(source)])
    print_table([[*fires[0], _("Spread from")], *fires[1:]], left=[1, 5])
    print()
    hours = objective_label(problem)
    detail = (
        _("Convoys (engines: route)") if problem.kind.counts_waiting else _("Engines for each fire")
    )
    known = problem.sigma is not None
    headings = [count_label(problem), hours, _("Last fire out (h)")]
    if known:
        headings.append(_("Lowest chance held"))
    plans = [[*headings, _("Proof"), detail]]
    for plan in front:
        detail = " ".join("–" if n is None else str(n) for n in _allocation(assessment, plan))
        if problem.kind.counts_waiting:
            detail = "  ".join(_convoy_text(entry) for entry in _convoys(assessment, plan))
        figures = (
            str(plan.new_orders),
            hours_figure(plan.objective_h),
            hours_figure(plan.last_out_h),
        )
        chance = [lowest_chance_text(plan.chance_held)] if known else []
        if outrun := [
            str(fire_number(row))
            for row, spell in zip(problem.fire_rows, plan.outrun_h, strict=True)
            if spell
        ]:
            detail += "  " + _("OUTRUN by fire {fires}").format(fires=", ".join(outrun))
        plans.append([*figures, *chance, proof_text(plan.optimal), detail])
    print_table(plans, left=[len(headings), len(headings) + 1])


def road_figures(assessment: Assessment, row: FireRow) -> dict[str, float | None]:
    """Give the figures of the way from our own station to a fire, without the walk's time."""
    place = fire_place(row)
    roads, site = assessment.roads, assessment.scenario.site(place)
    km, hours = roads.km.item(MAIN_STATION, place), roads.hours.item(MAIN_STATION, place)
    known = not math.isnan(km + hours)
    if roads.routed[MAIN_STATION, place]:
        hours -= roads.walk_h.item(place)
    return {
        "road_km": km if known else None,
        "drive_h": hours if known else None,
        "off_road_m": site.off_road_m if site else None,
    }


def print_front_json(assessment: Assessment, suggested: Suggestion, warnings: list[str]) -> None:
    front = suggested.outcome.front
    scenario, problem = assessment.scenario, front.problem
    arrivals = dict(zip(problem.fire_rows, problem.arrival.tolist(), strict=True))
    fires = [
        {
            "name": fire.name,
            "spread_m_min": assessment.spread_at_departure(row),
            "peak_spread_m_min": assessment.peak_spread(row),
            "work_factor": assessment.work.item(row),
            "min_engines": None if fire.over else fewest,
            "arrival_h": arrivals.get(row),
            "set_aside": fire.set_aside is True,
            "out": fire.over,
            "calibration": spread and spread.calibration,
            **road_figures(assessment, row),
        }
        for row, fire, spread, fewest in zip(
            scenario.fire_rows, scenario.fires, assessment.spreads, assessment.fewest, strict=True
        )
    ]
    # A long front is written a plan at a time, since all of it may not fit in memory.
    print(f'{{"fires": {json.dumps(fires)},\n "front": [')
    for index, plan in enumerate(front):
        comma = "," if index < len(front) - 1 else ""
        entry = _plan_json(assessment, plan) | {"suggested": index == suggested.choice}
        print(f"  {json.dumps(entry)}{comma}")
    print(f' ],\n "warnings": {json.dumps(warnings)}}}')


def _plan_json(assessment: Assessment, plan: Plan) -> dict[str, Any]:
    problem = plan.problem
    entry: dict[str, Any] = {
        "engines": plan.engines,
        "new_orders": plan.new_orders,
        "carries_on": carries_on(assessment, plan),
        "objective_h": plan.objective_h,
        "extinguishing_h": plan.extinguishing_h,
        "burning_h": plan.burning_h,
        "last_out_h": plan.last_out_h,
        "allocation": _allocation(assessment, plan),
        "optimal": plan.optimal,
        "least_margin": float(plan.margins.min()),
        "out_h": _by_row(assessment, plan, plan.out_h, None),
        "outrun_h": _by_row(assessment, plan, plan.outrun_h, None),
        "chance_held": _by_row(assessment, plan, plan.chance_held, None),
    }
    if problem.kind.counts_waiting:
        entry["convoys"] = _convoys(assessment, plan)
    if problem.has_mixed_rates:
        roster = assessment.scenario.engines
        signs: list[list[str]] = [[] for _fire in plan.allocation]
        for convoy in plan.convoys:
            for fire in convoy.route:
                own = (roster[problem.engine_rows[engine]].call_sign for engine in convoy.engines)
                signs[fire] += own
        entry["call_signs"] = _by_row(assessment, plan, signs, [])
    return entry
