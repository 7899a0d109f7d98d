"""What the commands do with a fire day."""

from argparse import Namespace
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

from core.base.errors import InputError
from core.base.i18n import _, listed
from core.base.times import MINUTE, time_text
from core.checks.assessment import assess
from core.checks.shut_in import shut_in
from core.day.amending import contradictions, restored, struck
from core.day.clock import time_near
from core.day.day import Day
from core.day.issuing import first_day, issued, sheet_of
from core.day.opening import without_identities
from core.day.reporting import crews_in_doubt
from core.day.situation import Situation
from core.day.situation_tables import engine_headings, engine_line, fire_headings, fire_line
from core.dispatch.dispatch_sheet import Sheet, dispatch_sheet
from core.dispatch.wording import full_time_text
from core.formats.disk import write_bytes
from core.formats.scenario_file import save_scenario
from core.inputs import events
from core.inputs.scenario import Scenario, number
from ui.actions.plan_formats import LOG_FORMATS
from ui.state import computer

from .naming import engine_identity, fire_row
from .reports import print_json, print_table, warn

__all__ = ["export_log", "move_on", "report", "reprinted", "taken_up", "with_edit"]

_FARTHEST = timedelta(days=1)


def taken_up(scenario: Scenario, path: Path) -> Day:
    """Take up the day of a scenario file, with the district that it names if that is at hand."""
    if not scenario.log:
        raise InputError(_("There is no log until a plan has been issued."))
    if not scenario.district:
        return Day.of(scenario)
    from ui.state.districts import Districts
    from ui.state.log import home

    return Day.of(scenario, Districts(home()).find(scenario.district, path))


def _shown(day: Day) -> Day:
    """Add the lines of the routes that are now to be driven."""
    if day.district is None:
        return day
    from core.dispatch.refreshing import refresh_routes

    return replace(day, scenario=refresh_routes(day.scenario, day.district))


def _times(day: Day, text: str | None) -> tuple[Day, datetime, datetime]:
    """Read when something happened, and find the time of its entry."""
    if not text:
        return day, day.reached, day.reached
    day = replace(day, scenario=computer.with_clock_change(day.scenario, day.reached))
    happened = time_near(text, day)
    if happened - day.reached > _FARTHEST:
        sentence = _(
            "{time} is over a day after this scenario's time. If that is meant, use advance."
        )
        raise InputError(sentence.format(time=full_time_text(happened)))
    return day, happened, max(happened, day.reached)


def with_edit(day: Day, edited: Scenario, options: Namespace, notes: list[str]) -> Day:
    """Enter what a command's files and options have changed."""
    if edited.departure != day.scenario.departure:
        raise InputError(_("A plan has been issued, so the time moves on only by advance."))
    day = replace(day, district=options.loaded_district or day.district)
    day, happened, now = _times(day, getattr(options, "at", None))
    after = day.edited(replace(edited, clock_change=day.scenario.clock_change), happened, now)
    notes += contradictions(day, after)
    return _shown(after.at(now) if now > day.reached else after)


def export_log(day: Day | None, path: Path) -> int:
    if day is None:
        raise InputError(_("There is no log until a plan has been issued."))
    if (write := LOG_FORMATS.get(path.suffix.lower())) is None:
        sentence = _("“{file}” must end in one of {suffixes}.")
        raise InputError(sentence.format(file=path, suffixes=" ".join(LOG_FORMATS)))
    write_bytes(path, write(Situation(day.at(day.reached))))
    return 0


def reprinted(scenario: Scenario, plan_id: str) -> Sheet:
    sheets = (sheet_of(paper, scenario) for paper in (scenario.day.papers if scenario.day else ()))
    by_id = {sheet.plan_id: sheet for sheet in sheets}
    if plan_id.upper() not in by_id:
        sentence = _("No plan “{id}” was issued. These were: {names}.")
        raise InputError(sentence.format(id=plan_id, names=listed(list(by_id), 50) or _("none")))
    return by_id[plan_id.upper()]


def move_on(scenario: Scenario, options: Namespace, path: Path) -> int:
    """Issue the chosen plan, and move the clock on.

    Without a chosen plan, engines that are out carry on.
    """
    under_way = scenario.log or any(engine.at for engine in scenario.engines)
    sheet = dispatch_sheet(assess(scenario)) if scenario.decision or not under_way else None
    if scenario.log:
        day = taken_up(scenario, Path(options.input))
        sheet = dispatch_sheet(assess(day.scenario)) if sheet else None
    else:
        assess(scenario).require_problem()
        day = first_day(scenario, sheet, sheet.departure) if sheet else Day.of(scenario)
    day.check_open()
    day = replace(day, scenario=computer.with_clock_change(day.scenario, day.time))
    time = day.time + options.minutes * MINUTE
    if sheet:
        day = issued(day, sheet, day.reached, day.reached)
    return _finish(day.at(time), [], path, as_json=options.json)


def report(scenario: Scenario, options: Namespace, path: Path) -> int:
    if not scenario.log:
        raise InputError(_("There is nothing to report on until a plan is issued, as by advance."))
    day, happened, now = _times(taken_up(scenario, Path(options.input)), options.at)
    if options.strike is not None:
        return _finish(struck(day, options.strike, now), [], path, as_json=options.json)
    if options.restore is not None:
        return _finish(restored(day, options.restore, now), [], path, as_json=options.json)
    what = _happening(day.scenario, options)
    notes = []
    doubt = ""
    if isinstance(what, events.StillBurning) and what.crews_stayed:
        doubt = crews_in_doubt(day, what, happened, now)
    if doubt:
        notes.append(f"{doubt} {_('They are taken to have stayed. If not, add --crews-left.')}")
    if isinstance(what, events.DayEnded) and happened < now:
        sentence = _("{time} is before {last}, which the day has already reached.")
        raise InputError(sentence.format(time=full_time_text(happened), last=full_time_text(now)))
    after = day.report(what, happened, now)
    after = after.at(now) if now > day.reached else after
    return _finish(after, notes + contradictions(day, after), path, as_json=options.json)


def _happening(scenario: Scenario, options: Namespace) -> events.Happening:
    def fire(text: str) -> tuple[events.Identity]:
        return (scenario.fires[fire_row(scenario, text)].identity,)

    stayed = not options.crews_left
    if options.crews_left and options.burning is None and options.edge is None:
        raise InputError(_("--crews-left goes with --burning or --edge."))
    if options.out is not None:
        return events.FireOut(fire(options.out))
    if options.burning is not None:
        return events.StillBurning(fire(options.burning), None, stayed)
    if options.edge is not None:
        return events.StillBurning(fire(options.edge[0]), options.edge[1], stayed)
    if options.delayed is not None:
        return events.Delayed((engine_identity(scenario, options.delayed[0]),), options.delayed[1])
    for key, kind in (
        ("arrived", events.Arrived),
        ("broken_down", events.BrokenDown),
        ("recall", events.Recalled),
        ("back", events.Back),
        ("acknowledged", events.Acknowledged),
    ):
        if (sign := getattr(options, key)) is not None:
            return kind((engine_identity(scenario, sign),))
    return events.DayEnded() if options.end else events.Note(options.note)


def _finish(day: Day, notes: list[str], path: Path, *, as_json: bool) -> int:
    """Save the day, and print its situation."""
    day = _shown(day)
    situation = Situation(day)
    scenario = day.scenario
    save_scenario(scenario if scenario.log else without_identities(scenario), path)
    errors = [str(error) for error in situation.assessment.errors if error.place]
    trapped = shut_in(scenario, situation.assessment.roads)
    warnings = [*trapped, *notes, *errors, *situation.assessment.warnings]
    if unheld := situation.unheld_text:
        warnings.append(unheld)
    warn(warnings)
    if as_json:
        print_json({"time": scenario.departure, **_as_json(situation), "warnings": warnings})
        return 0
    print(full_time_text(day.time), end="\n\n")
    fires, engines = scenario.fire_rows, range(len(scenario.engines))
    print_table([fire_headings(), *(fire_line(situation, row) for row in fires)], left=(0, 1))
    print()
    print_table(
        [engine_headings(), *(engine_line(situation, row) for row in engines)], left=(0, 1, 2, 3)
    )
    print()
    for entry in day.entries():
        print(f"{entry.event.number:>3}  {entry.time:%H:%M}  {entry.marked_text}")
    return 0


def _as_json(situation: Situation) -> dict[str, object]:
    fires = [
        {
            "name": fire.name,
            "edge_m": situation.edge_m(row),
            "out": fire.over,
            "confirmed": fire.out is True,
            "expected_out_h": situation.expected_out_h(row),
        }
        for row, fire in situation.scenario.fires_with_rows()
    ]
    engines = [
        {
            "call_sign": engine.call_sign,
            "at": engine.at,
            "from": engine.coming_from,
            "ready_min": number(engine.ready_min, 0.0),
            "state": situation.crew(row).state.word,
            "acknowledged": situation.crew(row).acknowledged,
        }
        for row, engine in enumerate(situation.scenario.engines)
    ]
    log = [
        {
            "number": entry.event.number,
            "time": time_text(entry.time),
            "entered": time_text(situation.day.local(entry.event.entered)),
            "text": entry.text,
            "struck": entry.event.struck,
            "meaningless": entry.meaningless,
        }
        for entry in situation.day.entries()
    ]
    return {"fires": fires, "engines": engines, "log": log}
