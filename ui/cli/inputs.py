"""From a command's input and options to a scenario."""

import re
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import resources
from core.base.errors import InputError
from core.base.i18n import _
from core.base.units import squash
from core.formats import scenario_file
from core.formats.disk import naming, read_bytes
from core.inputs.columns import SETTING
from core.inputs.edits import changed, engine_count, set_cells, with_engine_count
from core.inputs.scenario import Scenario

__all__ = ["gather"]


def gather(options: Namespace, *, needs_engines: bool = True) -> tuple[Scenario, list[str]]:
    """The scenario, and what its files' readers had to say."""
    notes: list[str] = []
    table, seen = False, set[str]()
    if options.input == "example":
        scenario = scenario_file.load_scenario(resources.EXAMPLE)
    elif options.input.startswith("random:"):
        scenario = _random(options.input)
    elif scenario_file.is_scenario(path := Path(options.input), data := read_bytes(path)):
        with naming(path.name):
            scenario = scenario_file.loads(data)
    else:
        table, scenario = True, _import(Scenario(), path, data, None, options, notes, seen)
        if needs_engines and not (scenario.engines or options.fleet or options.engines is not None):
            raise InputError(_("A table of fires needs --engines or --fleet."))
    for kind, name in (("distances", options.distances), ("engines", options.fleet)):
        if name:
            scenario = _import(
                scenario, Path(name), read_bytes(Path(name)), kind, options, notes, seen
            )

    given = {key: value for key in SETTING if (value := getattr(options, key, None)) is not None}
    if options.station:
        given["station_latitude"], given["station_longitude"] = options.station
    scenario = changed(scenario, given)
    if "rate_m_min" in given and any(engine.rate_m_min for engine in scenario.engines):
        notes.append(_("--rate applies only to engines without a rate of their own."))
    if options.engines is not None:
        serving = engine_count(scenario)
        if options.fleet and options.engines > serving:
            sentence = _("--engines is {asked}, but the roster has only {count} in service.")
            raise InputError(sentence.format(asked=int(options.engines), count=serving))
        scenario = with_engine_count(scenario, int(options.engines))
    for fire in getattr(options, "set_aside", ()):
        scenario = set_cells(scenario, "fires", {_fire_row(scenario, fire): {"set_aside": True}})
    return scenario, notes + _idle_options(options, scenario, table, seen)


def _idle_options(options: Namespace, scenario: Scenario, table: bool, seen: set[str]) -> list[str]:
    """A warning for each option that had nothing to act on. Scripts that pass one keep working."""

    def given(*keys: str) -> list[str]:
        return [key for key in keys if getattr(options, key, None) not in (None, [])]

    idle: dict[str, str] = {}
    if not table:
        reason = _("it applies to a table or map of fires, not to a scenario")
        idle |= {f"--{key}": reason for key in given("radius", "merge")}
    if table or options.fleet or options.distances:
        reason = _("the file has no such heading or sheet")
        idle |= {
            f"--column {old}": reason for old, _new in options.column if squash(old) not in seen
        }
        idle |= {f"--skip-sheet {name}": reason for name in options.skip_sheet if name not in seen}
    else:
        reason = _("it applies to a table or map, and none was read")
        keys = given("column", "encoding", "decimal", "skip_sheet", "prefer")
        idle |= {f"--{key.replace('_', '-')}": reason for key in keys}
    if given("turnaround_min") and not scenario.relay:
        idle["--turnaround"] = _("it applies to relays")
    if getattr(options, "slips", None) and not options.output.lower().endswith(".pdf"):
        idle["--slips"] = _("it applies to a PDF")
    sentence = _("{option} had no effect: {reason}.")
    return [sentence.format(option=option, reason=reason) for option, reason in idle.items()]


def _random(text: str) -> Scenario:
    from core.inputs.random_scenario import random_scenario

    match = re.fullmatch(r"random:([0-9]{1,9}):([0-9]{1,9}):([0-9]{1,18})", text)
    if not match:
        raise InputError(_("“{text}” should be random:FIRES:ENGINES:SEED.").format(text=text))
    return random_scenario(*map(int, match.groups()))


def _fire_row(scenario: Scenario, text: str) -> int:
    rows = [
        row for row, fire in enumerate(scenario.fires) if fire.name.casefold() == text.casefold()
    ]
    rows = rows or [row for row in range(len(scenario.fires)) if str(row + 1) == text]
    if len(rows) != 1:
        raise InputError(_("“{text}” is not the name or number of one fire.").format(text=text))
    return rows[0]


def _import(
    scenario: Scenario,
    path: Path,
    data: bytes,
    kind: str | None,
    options: Namespace,
    notes: list[str],
    seen: set[str],
) -> Scenario:
    """Read a file that holds one ``kind`` of table or, for None, whatever it holds.

    Its sheets' names and its headings are added to ``seen``.
    """
    from core.importing.pipeline import guess_kind, import_grids, read_tables
    from core.importing.request import Request

    answers = {"mirror" if p in ("upper", "lower") else "station_row": p for p in options.prefer}
    if options.decimal:
        answers["decimal"] = "," if options.decimal == "comma" else "."
    request = Request(headings=dict(options.column), answers=answers)
    if kind is None:
        sieve = {"radius_km": options.radius, "merge_km": options.merge}
        request = replace(request, station=options.station, **sieve)
    with naming(path.name):
        grids = read_tables(data, options.encoding, sifted=request.sifts)
        kinds = {i: "" for i, grid in enumerate(grids) if grid.title in options.skip_sheet}
        if kind and len(grids) == 1:
            kinds = {0: kind}
            plain_list = all(len(row.cells) == 1 for row in grids[0].rows)
            if guess_kind(grids[0], request) not in (kind, "") and not plain_list:
                raise InputError(_("This is another kind of table than its option calls for."))
        elif kind:
            kinds |= {i: "" for i, grid in enumerate(grids) if guess_kind(grid, request) != kind}
        result = import_grids(scenario, grids, replace(request, kinds=kinds))
        seen |= {grid.title for grid in grids}
        seen |= {squash(text) for layout in result.layouts.values() for text in layout.headings}
        if result.error:
            raise InputError(result.error)
        remedies = {
            "decimal": "--decimal comma | --decimal point",
            "mirror": "--prefer upper | --prefer lower",
            "station_row": "--prefer matrix | --prefer fires",
            "wind": '--column "{0}=wind_kmh" | --column "{0}=wind_ms" | --column "{0}="',
            "column": '--column "{0}=MEANING" | --column "{0}="',
            "sheet": '--skip-sheet "{0}"',
        }
        lines = [
            _("{question} Correct the file, or add: {remedy}").format(
                question=question.text, remedy=remedies[question.topic].format(question.heading)
            )
            for question in result.report.questions
        ]
        if lines:
            raise InputError("\n".join(lines + result.report.notes))
    notes += [_("{file}: {message}").format(file=path.name, message=n) for n in result.report.notes]
    return result.scenario
