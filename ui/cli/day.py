"""What the commands do with a fire day."""

from pathlib import Path

from core.base.errors import InputError
from core.base.i18n import _, listed
from core.day.advancing import advance, clock_of
from core.day.issuing import issue, issued_sheet
from core.day.reports import last_logged
from core.day.situation import Situation, situation_at
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.wording import stamp
from core.formats.disk import write_bytes
from core.formats.scenario_file import save_scenario
from core.inputs.scenario import Scenario, number
from ui.actions.plan_formats import LOG_FORMATS

from .reports import print_json, print_table, warn

__all__ = ["export_log", "move_on", "reprinted"]


def export_log(scenario: Scenario, path: Path) -> int:
    if not scenario.log:
        raise InputError(_("There is no log until a plan has been issued."))
    if (write := LOG_FORMATS.get(path.suffix.lower())) is None:
        sentence = _("“{file}” must end in one of {suffixes}.")
        raise InputError(sentence.format(file=path, suffixes=" ".join(LOG_FORMATS)))
    write_bytes(path, write(situation_at(scenario, last_logged(scenario))))
    return 0


def reprinted(scenario: Scenario, plan_id: str) -> Sheet:
    sheets = (issued_sheet(scenario, entry) for entry in scenario.log if entry.issued)
    by_id = {sheet.plan_id: sheet for sheet in sheets}
    if plan_id.upper() not in by_id:
        sentence = _("No plan “{id}” was issued. These were: {names}.")
        raise InputError(sentence.format(id=plan_id, names=listed(list(by_id), 50) or _("none")))
    return by_id[plan_id.upper()]


def move_on(scenario: Scenario, minutes: float, path: Path, *, as_json: bool) -> int:
    """Without a chosen plan, engines that are out carry on."""
    if scenario.decision or not (scenario.log or any(engine.at for engine in scenario.engines)):
        scenario = issue(scenario)
    scenario = advance(scenario, minutes)
    situation = situation_at(scenario, clock_of(scenario))
    save_scenario(scenario, path)
    warn(warnings := [*situation.assessment.warnings, *filter(None, [situation.unheld_text])])
    if as_json:
        print_json({"time": scenario.departure, **_whereabouts(situation), "warnings": warnings})
        return 0
    print(stamp(clock_of(scenario)), end="\n\n")
    fires, engines = range(len(scenario.fires)), range(len(scenario.engines))
    print_table([situation.fire_headings(), *map(situation.fire_line, fires)], left=(0, 1))
    print()
    print_table([situation.engine_headings(), *map(situation.engine_line, engines)], left=(0, 1, 2))
    return 0


def _whereabouts(situation: Situation) -> dict[str, object]:
    fires = [
        {"name": f.name, "edge_m": situation.edge_m(row), "out": f.over, "confirmed": f.out is True}
        for row, f in enumerate(situation.scenario.fires)
    ]
    engines = [
        {
            "call_sign": engine.call_sign,
            "at": engine.at,
            "from": engine.coming_from,
            "ready_min": number(engine.ready_min, 0.0),
        }
        for engine in situation.scenario.engines
    ]
    return {"fires": fires, "engines": engines}
