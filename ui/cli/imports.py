"""Importing a file from the command line, where questions are answered with options."""

from argparse import Namespace
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

from core.base.errors import InputError
from core.base.i18n import _
from core.base.times import moment
from core.base.units import squash
from core.formats.disk import companion, naming
from core.formats.grid import Grid
from core.importing.layout import UnknownHeadingsError
from core.importing.matrix import names_places
from core.importing.pipeline import Imported, import_grids, read_tables
from core.importing.recognising import recognise
from core.importing.request import Question, Request
from core.inputs.scenario import Scenario
from ui.state import computer

__all__ = ["import_file"]

_FLAGS = {
    "decimal": "--decimal comma | --decimal point",
    "mirror": "--prefer upper | --prefer lower",
    "station_row": "--prefer matrix | --prefer fires",
    "system": "--answer system=EPSG:CODE",
}


def _remedy(question: Question) -> str:
    if question.topic in _FLAGS:
        return _FLAGS[question.topic]
    if question.topic == "sheet":
        return f'--skip-sheet "{question.heading}"'
    if question.options:
        return " | ".join(f"--answer {question.topic}={answer}" for answer in question.options)
    meanings = [*(question.meanings or ["MEANING"]), ""]
    return " | ".join(f'--column "{question.heading}={meaning}"' for meaning in meanings)


def _request(options: Namespace) -> Request:
    answers = {"mirror" if p in ("upper", "lower") else "station_row": p for p in options.prefer}
    if options.decimal:
        answers["decimal"] = "," if options.decimal == "comma" else "."
    return Request(headings=dict(options.column), answers=answers | dict(options.answer))


def _given_time(options: Namespace) -> datetime | None:
    """Read the time that --at gives in a fire day, or else --departure."""
    if options.day and getattr(options, "at", None):
        from core.day.clock import time_near

        return time_near(options.at, options.day)
    return moment(getattr(options, "departure", None) or "")


def import_file(
    scenario: Scenario,
    path: Path,
    data: bytes,
    kind: str | None,
    options: Namespace,
    notes: list[str],
    seen: set[str],
) -> Scenario:
    """Read a file that holds one ``kind`` of table or, for None, whatever it holds.

    Its sheets' names and its headings are added to ``seen``, and the time of a station's reading
    is left in ``options.weather_at``.
    """
    request = replace(
        _request(options),
        expects=kind if kind in ("records", "stations", "forecast") else "",
        now=computer.now(),
        at=_given_time(options),
        knows_stations=bool(options.stations),
        mode="update" if getattr(options, "into", None) or scenario.log else "replace",
    )
    if kind is None:
        sieve = {"radius_km": options.radius, "merge_km": options.merge}
        request = replace(request, station=options.station, **sieve)
    with naming(path.name):
        sifted = request.sifts or "skip" in request.answers.values()
        grids = read_tables(
            data, options.encoding, sifted=sifted, companions=partial(companion, path)
        )
        kinds = {i: "" for i, grid in enumerate(grids) if grid.title in options.skip_sheet}
        if kind:
            kinds = _kinds_for(kind, kinds, grids, request, scenario)
        result = import_grids(scenario, grids, replace(request, kinds=kinds))
        seen |= {grid.title for grid in grids}
        for layout in result.layouts.values():
            seen |= {squash(text or f"#{n}") for n, text in enumerate(layout.headings, 1)}
        offers = _offers(result, request)
        _refuse_if_unsettled(result, offers)
    options.weather_at = result.weather_at or options.weather_at
    said = result.report.notes + offers
    notes += [_("{file}: {message}").format(file=path.name, message=note) for note in said]
    return result.scenario


def _kinds_for(
    kind: str, skipped: dict[int, str], grids: list[Grid], request: Request, scenario: Scenario
) -> dict[int, str]:
    """Say which sheets to read as ``kind``, and which as nothing, where that must be said."""
    kinds = dict(skipped)
    fitting = (kind, "legs") if kind == "distances" else (kind,)
    found = [found for found, _turned in recognise(grids, request)]
    if kind == "distances" and found[0] != "legs" and names_places(grids[0], scenario):
        found[0] = kind
        kinds.setdefault(0, kind)
    if len(grids) > 1:
        return kinds | {sheet: "" for sheet, other in enumerate(found) if other not in fitting}
    if found[0] in fitting:
        return kinds
    if found[0] and not all(len(row.cells) == 1 for row in grids[0].rows):
        raise InputError(_("This is another kind of table than its option calls for."))
    return {0: kind}


def _offers(result: Imported, request: Request) -> list[str]:
    """Word what the import offers to do differently, each with the option that accepts it."""
    return [
        _("{question} You may add: {remedy}").format(
            question=offer.text, remedy=f"--answer {offer.topic}={list(offer.options)[1]}"
        )
        for offer in result.report.offers
        if offer.topic not in request.answers
    ]


def _refuse_if_unsettled(result: Imported, offers: list[str]) -> None:
    """Raise the import's error or its open questions, with the options that would settle them."""
    if isinstance(result.error, UnknownHeadingsError):
        hint = _("Say what each means, as in: {remedy}")
        first = next(iter(result.layouts.values())).headings[0] or "#1"
        raise InputError(f"{result.error} " + hint.format(remedy=f'--column "{first}=name"'))
    if result.error:
        raise InputError("\n".join([str(result.error), *offers]))
    report = result.report
    sentence = _("{question} Correct the file, or add: {remedy}")
    if lines := [sentence.format(question=q.text, remedy=_remedy(q)) for q in report.questions]:
        raise InputError("\n".join(lines + report.notes))
