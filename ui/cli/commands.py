"""The commands. Each imports what only it needs, so that ``solve`` starts quickly."""

import os
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from core.base.errors import InputError, NoPlanError
from core.base.i18n import _, listed, n_
from core.base.times import moment, next_minute
from core.checks.assessment import Assessment, assess
from core.dispatch.suggesting import Suggestion, suggestion
from core.formats.disk import write_bytes
from core.formats.scenario_file import SUFFIX, save_scenario
from core.inputs.columns import FIRE, FUEL, THREE_NUMBERS
from core.inputs.numbering import MAIN_STATION, fire_place
from core.inputs.scenario import Scenario
from core.model.kind import Movement
from core.model.plan import Plan
from core.model.shortage import balance, regrouping_would_do, surely_short
from core.solvers.protocol import Settings, finish
from core.solvers.run import Run
from core.solvers.stages import POPULATION_METHODS
from ui.state import computer

from .inputs import gather, load, side_files
from .reports import print_front, print_front_json, print_json, print_table, road_figures, warn

__all__ = ["HANDLERS"]

_SEARCH_OPTIONS = ("seed", "population", "generations")


def _settings(options: Namespace, method: str | None) -> Settings:
    values = {key: getattr(options, key) for key in _SEARCH_OPTIONS}
    given = {key: value for key, value in values.items() if value is not None}
    return Settings(method=method, **given)


def _assessed(options: Namespace) -> tuple[Assessment, list[str]]:
    scenario, notes = gather(options)
    assessment = assess(scenario, next_minute(computer.now()))
    if assessment.problem is None or surely_short(assessment.problem):
        warn(notes)  # an ignored column often explains a missing value
    if aside := [fire.name for fire in scenario.fires if fire.set_aside is True]:
        notes.append(_("Set aside and left unattended: {names}.").format(names=listed(aside, 1000)))
    return assessment, notes + assessment.warnings


def _run(assessment: Assessment, options: Namespace, warnings: list[str]) -> Suggestion:
    problem = assessment.require_problem()
    run = Run(problem, _settings(options, options.method))
    try:
        front = finish(run)
    except NoPlanError as error:
        from core.dispatch.shortage_notes import with_notes

        explained = with_notes(error, assessment)
        if regrouping_would_do(problem):
            hint = _("With --regroup or --relay, convoys could take the fires in turn.")
            if balance(problem, Movement.RELAY).missing:
                hint = _("With --regroup, convoys could split to take the fires in turn.")
            raise NoPlanError(f"{explained} {hint}", error.missing) from None
        raise explained from None
    can_be_proved = problem.kind.has_exact_solver and (
        problem.outlook is None or front.optimal.all()
    )
    if options.method == "exact" and not can_be_proved:
        warnings.append(_("No exact solver makes this kind of plan; the plans are the best found."))
    elif options.method == "exact" and not front.optimal.all():
        warnings.append(_("This is too large for the exact solver; the plans are the best found."))
    elif problem.kind.moves_on and options.method in POPULATION_METHODS:
        warnings.append(_("That method does not plan routes; they come from the relay search."))
    return suggestion(assessment, run.outcome, as_planned=_goes_as_planned(options))


def _goes_as_planned(options: Namespace) -> bool:
    if options.day is None or options.afresh:
        return False
    from core.day.news import goes_as_planned

    return goes_as_planned(options.day)


def _output(options: Namespace) -> Path:
    """The file to write, which must not be one that the command reads."""
    maps = [*getattr(options, "roads", ()), *getattr(options, "elevation", ())]
    others = getattr(options, "into", ""), *side_files(options).values(), *maps
    for source in filter(None, (options.input, *others)):
        if os.path.realpath(source) == os.path.realpath(options.output):
            raise InputError(
                _("“{file}” is an input; choose another file to write.").format(file=source)
            )
    return Path(options.output)


def _solve(options: Namespace) -> int:
    assessment, warnings = _assessed(options)
    suggested = _run(assessment, options, warnings)
    if (assessment.forecast or options.departure) and suggested.outcome.front:
        warnings += _weather_warnings(assessment, suggested.outcome.front[suggested.choice])
    if assessment.scenario.routing:
        warnings = _with_route_warnings(assessment, suggested, options, warnings)
    warn(warnings)
    if options.json:
        print_front_json(assessment, suggested, warnings)
    else:
        print_front(assessment, suggested.outcome.front)
    return 0


def _weather_warnings(assessment: Assessment, plan: Plan) -> list[str]:
    from core.dispatch import forecast_words

    time = assessment.time or moment(assessment.scenario.departure)
    assert time
    sentences = [
        *forecast_words.outrun_warnings(assessment, plan),
        *forecast_words.shorthanded_warnings(assessment, plan, time),
        forecast_words.past_the_forecast(assessment, plan.last_out_h),
        forecast_words.morning_text(assessment.scenario, plan, time),
    ]
    return list(filter(None, sentences))


def _with_route_warnings(
    assessment: Assessment, suggested: Suggestion, options: Namespace, warnings: list[str]
) -> list[str]:
    """Add what lies on the way to each fire, and on the suggested plan's other legs."""
    from core.checks.shut_in import shut_in
    from core.dispatch.refreshing import with_traces_for
    from core.dispatch.route_warnings import route_warnings

    scenario, front = assessment.scenario, suggested.outcome.front
    plans = [front[suggested.choice]] if front else []
    if options.loaded_district:
        scenario = with_traces_for(scenario, options.loaded_district, plans)
    trapped = shut_in(scenario, assessment.roads)
    return [*trapped, *warnings, *route_warnings(scenario, assessment, plans)]


def _export(options: Namespace) -> int:
    from core.dispatch.alarms import all_warnings
    from core.dispatch.departure import departure_doubt
    from core.dispatch.dispatch_sheet import dispatch_sheet
    from ui.actions.plan_formats import PLAN_FORMATS

    from .day import export_log, reprinted

    path = _output(options)
    if options.pages != "all" and (options.log or path.suffix.lower() != ".pdf"):
        raise InputError(_("Only a plan's PDF has pages to choose from."))
    if options.log:
        gather(options)
        return export_log(options.day, path)
    write = PLAN_FORMATS.get(path.suffix.lower())
    if write is None:
        sentence = _("“{file}” must end in one of {suffixes}.")
        raise InputError(sentence.format(file=path, suffixes=" ".join(PLAN_FORMATS)))
    assessment, warnings = _assessed(options)
    if options.reprint:
        sheet, warnings = reprinted(assessment.scenario, options.reprint), []
    else:
        sheet = dispatch_sheet(_with_plan(assessment, options, warnings))
    own_time = options.departure or options.input == "example" or assessment.scenario.log
    if options.plan and not own_time:
        warnings += filter(None, [departure_doubt(sheet.departure, computer.now())])
    content = write(replace(sheet, pages=options.pages))
    write_bytes(path, content, keep_previous=path.suffix.lower() == SUFFIX)
    warn(dict.fromkeys(warnings + all_warnings(sheet)))
    return 0


def _with_plan(assessment: Assessment, options: Namespace, warnings: list[str]) -> Assessment:
    from core.dispatch.decision import current_plan, decide
    from core.dispatch.dispatch_sheet import dispatch_sheet
    from core.dispatch.refreshing import refresh_routes

    problem, saved = assessment.require_problem(), current_plan(assessment)
    searching = any(getattr(options, key) is not None for key in ("method", *_SEARCH_OPTIONS))
    if options.plan is None:
        chosen = assessment.scenario.decision
        if saved is None and chosen and chosen.fingerprint == assessment.fingerprint:
            dispatch_sheet(assessment)  # says why it is refused
        if saved is None or searching:
            text = _("There is no saved plan for these inputs; choose one with --plan.")
            if in_force := assessment.scenario.in_force:
                text += " " + _("For the plan in force: --reprint {id}").format(id=in_force)
            raise InputError(text)
        return assessment
    if options.day:
        options.day.check_open()
    if saved and saved.new_orders == options.plan and not searching:
        return assessment
    outcome = _run(assessment, options, warnings).outcome
    counts = outcome.front.new_orders.tolist()
    if options.plan not in counts:
        sentence = n_(
            "No plan sends {asked} engine. The plans run from {low} to {high}.",
            "No plan sends {asked} engines. The plans run from {low} to {high}.",
            options.plan,
        )
        if problem.orders is not None:
            sentence = _("No plan has that many new orders. These numbers have one: {counts}.")
        figures = {
            "low": counts[0],
            "high": counts[-1],
            "counts": listed(list(map(str, counts)), 50),
        }
        raise InputError(sentence.format(asked=options.plan, **figures))
    decision = decide(assessment, outcome, counts.index(options.plan), next_minute(computer.now()))
    scenario = replace(assessment.scenario, decision=decision)
    scenario = computer.with_clock_change(scenario, computer.now())
    if options.loaded_district:
        scenario = refresh_routes(scenario, options.loaded_district)
    return assessment.reuse_for(scenario)


def _advance(options: Namespace) -> int:
    from .day import move_on

    return move_on(load(options.input), options, _output(options))


def _report(options: Namespace) -> int:
    from .day import report

    return report(load(options.input), options, _output(options))


def _weather_and_work(scenario: Scenario) -> dict[str, object]:
    """Give an imported scenario's forecast, tank and work factors, where it has them."""
    cells = {key: getattr(scenario, key) for key in ("tank_min", *THREE_NUMBERS)}
    cells["forecast"] = [vars(hour) for hour in scenario.forecast] or None
    if any(fuel.work_factor is not None for fuel in scenario.fuels):
        cells["fuels"] = [{key: getattr(fuel, key) for key in FUEL} for fuel in scenario.fuels]
    return {key: cell for key, cell in cells.items() if cell is not None}


def _import(options: Namespace) -> int:
    path = _output(options)
    scenario, warnings = gather(options, needs_engines=False)
    assessment = assess(scenario, next_minute(computer.now()))
    warnings += assessment.warnings
    for error in assessment.errors:  # gaps are expected here, but a bad value is worth a word
        in_a_fire = error.area == "fires" and error.row is not None
        if not in_a_fire or getattr(scenario.fires[error.row or 0], error.key) not in (None, ""):
            warnings.append(str(error))
    save_scenario(scenario, path)
    warn(warnings)
    if options.json:
        fires = [{key: getattr(fire, key) for key in FIRE} for fire in scenario.fires]
        for row, fire in zip(scenario.fire_rows, fires, strict=True):
            way = MAIN_STATION, fire_place(row)
            if assessment.roads.estimated[way]:
                fire["estimated_distance_km"] = float(assessment.roads.km[way])
            if slope := scenario.estimated_slope(row):
                fire["estimated_slope_deg"] = slope.here
            fire |= road_figures(assessment, row) if scenario.routing else {}
        print_json({"fires": fires, **_weather_and_work(scenario), "warnings": warnings})
    else:
        sentence = _(
            "Wrote {file}. Fires: {fires}. Engines: {engines}. Still to fill in or correct:"
            " {errors}."
        )
        counts = {"fires": len(scenario.fires), "engines": len(scenario.engines)}
        print(sentence.format(file=path, errors=len(assessment.errors), **counts))
    return 0


def _compare(options: Namespace) -> int:
    from core.dispatch.shortage_notes import with_notes
    from core.formats.writers.tables import csv_bytes
    from core.solvers.comparison import Comparison

    assessment, warnings = _assessed(options)
    methods = [m for m in dict.fromkeys(options.method or POPULATION_METHODS) if m != "exact"]
    problem, settings = assessment.require_problem(), _settings(options, None)
    comparison = Comparison(problem, methods or list(POPULATION_METHODS), settings, options.runs)
    try:
        for _snapshot in comparison.steps():
            pass
    except NoPlanError as error:
        raise with_notes(error, assessment) from None
    table, reference = comparison.table(), comparison.reference
    if options.output:
        write_bytes(_output(options), csv_bytes(table))
    warn(warnings)
    if options.json:
        print_json(
            {
                "runs": options.runs,
                "population": comparison.settings.population,
                "generations": comparison.settings.generations,
                "reference": {"plans": len(reference), "optimal": bool(reference.optimal.all())},
                "methods": [{"method": m, **score.means} for m, score in comparison.scores.items()],
                "note": comparison.caveat(),
                "warnings": warnings,
            }
        )
    else:
        print_table([table.headings, *comparison.lines()], left=[0])
        print(f"\n{comparison.caveat()}")
    return 0


def _self_test(_options: Namespace) -> int:
    from ui.self_test import checks

    sound = True
    for passed, line in checks():
        print(line, flush=True)
        sound &= passed
    return 0 if sound else 1


HANDLERS: dict[str, Callable[[Namespace], int]] = {
    "solve": _solve,
    "export": _export,
    "advance": _advance,
    "report": _report,
    "import": _import,
    "compare": _compare,
    "self-test": _self_test,
}
