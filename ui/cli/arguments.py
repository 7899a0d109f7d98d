"""The command line's grammar."""

import argparse
from collections.abc import Callable

from core.base import units
from core.base.errors import InputError
from core.base.i18n import N_, _, languages
from core.base.version import VERSION
from core.checks.findings import cell_fault
from core.dispatch.pages import PAGES
from core.inputs.columns import DELAY, ENGINE_COUNT, FIRE, SETTING, THREE_NUMBERS, Column
from core.inputs.parsing import clean_text, read_number
from core.inputs.scenario import PAPERS, POSITION_FORMS
from core.solvers.protocol import METHODS

__all__ = ["COMMANDS", "command_parser", "window_parser"]

COMMANDS = {
    "solve": N_("Prints the trade-off between engines sent and hours."),
    "export": N_("Writes one plan, or the day's log, to a file."),
    "advance": N_("Issues the chosen plan, and moves the clock on."),
    "report": N_("Records one report of a fire day, at any time since it began."),
    "import": N_("Makes a scenario from a table or a map."),
    "compare": N_("Compares the methods. INPUT may be random:FIRES:ENGINES:SEED."),
    "self-test": N_("Checks this installation from end to end."),
}
_ANSWERS: dict[str, tuple[str, ...]] = {
    "system": (),
    "hemisphere": ("north", "south"),
    "shift": ("keep", "convert"),
    "dates": ("day", "month"),
    "source": (),
    "cross": ("in", "out"),
    "stations": ("ignore", "add"),
    "matrix_unit": tuple(unit.symbol for unit in units.DISTANCE.units),
    **dict.fromkeys(("static", "confidence", "older"), ("keep", "skip")),
}


def _number(column: Column) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            value = read_number(text, column)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None
        if fault := cell_fault(value, column):
            raise argparse.ArgumentTypeError(fault)
        return value

    return read


def _position(text: str) -> tuple[float, float]:
    latitude, _comma, longitude = text.partition(",")
    if text.count(",") != 1:
        raise argparse.ArgumentTypeError(_("expected LAT,LON such as 52.04,123.6"))
    return _number(FIRE["latitude"])(latitude), _number(FIRE["longitude"])(longitude)


def _three_numbers(text: str) -> dict[str, float]:
    parts = text.split(",")
    if len(parts) != len(THREE_NUMBERS):
        raise argparse.ArgumentTypeError(_("three numbers are needed, such as 31,20,6"))
    return {
        key: _number(SETTING[key])(part) for key, part in zip(THREE_NUMBERS, parts, strict=True)
    }


def _renaming(text: str) -> tuple[str, str]:
    old, equals, new = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(_("expected HEADING=MEANING such as Ws=wind_kmh"))
    return old, new


def _answer(text: str) -> tuple[str, str]:
    topic, _equals, answer = text.partition("=")
    if topic not in _ANSWERS or not answer or answer not in (_ANSWERS[topic] or [answer]):
        forms = (f"{key}={'|'.join(options) or '…'}" for key, options in _ANSWERS.items())
        raise argparse.ArgumentTypeError(
            _("expected one of {forms}").format(forms=", ".join(forms))
        )
    return topic, answer


def _with_figure(column: Column, form: str) -> Callable[[str], tuple[str, float]]:
    def read(text: str) -> tuple[str, float]:
        name, equals, figure = text.rpartition("=")
        if not equals:
            raise argparse.ArgumentTypeError(_("expected {form}").format(form=form))
        return name, _number(column)(figure)

    return read


def _note(text: str) -> str:
    if not (note := clean_text(text)):
        raise argparse.ArgumentTypeError(_("a value is needed"))
    return note


def _add_reports(parser: argparse.ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--out", metavar="FIRE", help=_("this fire is out"))
    add("--burning", metavar="FIRE", help=_("this fire is still burning"))
    for flag, column, form, about in (
        ("--edge", FIRE["edge_m"], "FIRE=METRES", _("so much of this fire's edge is burning")),
        ("--delayed", DELAY, "ENGINE=MINUTES", _("this engine is held up for so long")),
    ):
        add(flag, metavar=form, type=_with_figure(column, form), help=about)
    for flag, about in (
        ("--arrived", _("this engine has reached its fire")),
        ("--broken-down", _("this engine has broken down")),
        ("--recall", _("this engine is ordered to return to its station")),
        ("--back", _("this engine is at its station, and in service")),
        ("--acknowledged", _("this engine's crew has acknowledged its order")),
    ):
        add(flag, metavar="ENGINE", help=about)
    add("--note", metavar="TEXT", type=_note, help=_("a note for the log"))
    add("--strike", metavar="NUMBER", type=int, help=_("strike out this entry of the log"))
    add("--restore", metavar="NUMBER", type=int, help=_("restore an entry that is struck out"))
    add("--end", action="store_true", help=_("end the day, and close its log"))
    about = _("the crews have gone on from the fire that is still burning")
    parser.add_argument("--crews-left", action="store_true", help=about)


def _add_language(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--language", choices=languages(), help=_("language of messages and output")
    )
    parser.add_argument("--units", choices=units.SYSTEMS, help=_("units on screen and on paper"))


def window_parser() -> argparse.ArgumentParser:
    lines = (f"  {command:<11}{_(summary)}" for command, summary in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="firedispatch",
        description=_(
            "Plans which engines go to which fires. Without a command, opens the window."
        ),
        epilog="\n".join([_("commands, each with its own --help:"), *lines]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help=_("a scenario, a table or a map"))
    parser.add_argument("--version", action="version", version=f"Fire Dispatch {VERSION}")
    _add_language(parser)
    return parser


def _add_reading(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(_("reading files")).add_argument
    add("--fleet", metavar="FILE", help=_("a roster of engines"))
    add("--distances", metavar="FILE", help=_("a distance matrix"))
    add("--stations", metavar="FILE", help=_("a table of stations, your own first"))
    add("--fuels", metavar="FILE", help=_("a table of fuels and their models"))
    add("--records", metavar="FILE", help=_("past fires with their observed spread"))
    add("--forecast", metavar="FILE", help=_("a table of the weather to come, by the hour"))
    for flag, about in (
        ("--roads", _("roads, or a prepared district")),
        ("--elevation", _("heights")),
    ):
        add(flag, metavar="FILE", action="append", default=[], help=about)
    about = _("close the road at this position")
    add("--closed", metavar="LAT,LON", type=_position, action="append", default=[], help=about)
    for flag, key, metavar in (
        ("--vehicle-tonnes", "vehicle_tonnes", "T"),
        ("--vehicle-height", "vehicle_height_m", "M"),
    ):
        add(flag, dest=key, metavar=metavar, type=_number(SETTING[key]), help=SETTING[key].tip)
    about = SETTING["winter_roads"].heading
    add("--winter-roads", action="store_const", const=True, help=about)
    add("--engines", metavar="M", type=_number(ENGINE_COUNT), help=_("engines available"))
    add("--station", metavar="LAT,LON", type=_position, help=_("the station's position"))
    km = _number(FIRE["distance_km"])
    add("--radius", metavar="KM", type=km, help=_("keep only positions this near the station"))
    add("--merge", metavar="KM", type=km, help=_("merge positions this near each other"))
    add("--encoding", help=_("the text's encoding, if it is not recognised"))
    add("--decimal", choices=("comma", "point"), help=_("the decimal mark, where it is in doubt"))
    add(
        "--column",
        metavar="HEADING=MEANING",
        type=_renaming,
        action="append",
        default=[],
        help=_("read a heading as another; nothing after = ignores the column"),
    )
    add(
        "--answer",
        metavar="TOPIC=ANSWER",
        type=_answer,
        action="append",
        default=[],
        help=_("answer a question that an import has asked"),
    )
    add("--skip-sheet", metavar="NAME", action="append", default=[], help=_("leave out a sheet"))
    add(
        "--prefer",
        choices=("upper", "lower", "matrix", "fires"),
        action="append",
        default=[],
        help=_("which distances to trust where they disagree"),
    )


def _add_solving(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input", metavar="INPUT", help=_("a scenario, a table of fires, or example")
    )
    add = parser.add_argument_group(_("planning")).add_argument
    for flag, key, metavar in (
        ("--road-speed", "road_speed_kmh", "KMH"),
        ("--rate", "rate_m_min", "M_PER_MIN"),
        ("--road-factor", "road_factor", "FACTOR"),
        ("--turnaround", "turnaround_min", "MIN"),
        ("--margin", "margin_percent", "PERCENT"),
        ("--confidence", "confidence_percent", "PERCENT"),
        ("--shape", "shape", "LENGTH_TO_BREADTH"),
        ("--tank-min", "tank_min", "MINUTES"),
    ):
        column = SETTING[key]
        add(
            flag,
            dest=key,
            metavar=metavar,
            type=_number(column),
            help=_(column.hint or column.label),
        )
    add("--departure", metavar="TIME", help=_("such as 2010-06-29T10:40+08:00"))
    about = _("today's highest temperature, lowest humidity and afternoon wind")
    add("--afternoon", metavar="TEMPERATURE,HUMIDITY,WIND", type=_three_numbers, help=about)
    add("--relay", action=argparse.BooleanOptionalAction, help=_(SETTING["relay"].hint))
    add("--regroup", action=argparse.BooleanOptionalAction, help=_(SETTING["regroup"].hint))
    add(
        "--set-aside", metavar="FIRE", action="append", default=[], help=_("plan without this fire")
    )
    add("--seed", metavar="S", type=int, help=_("fixes the result"))
    add("--population", metavar="P", type=int, help=_("individuals in each generation"))
    add("--generations", metavar="G", type=int, help=_("length of the search"))
    _add_reading(parser)


def _add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="FILE", required=True, help=_("the file to write")
    )


def _add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=_("print JSON"))


def _add_time(parser: argparse.ArgumentParser) -> None:
    about = _("when it happened, such as 12:40; else the day's time")
    parser.add_argument("--at", metavar="TIME", help=about)


def _add_method(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--method", choices=METHODS, help=_("give this method's own result"))
    about = _("weigh new orders even if the day is going as planned")
    add("--afresh", action="store_true", help=about)


def _add_export(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--plan",
        metavar="ENGINES",
        type=int,
        help=_("engines to send, or new orders once engines are out; else the saved plan"),
    )
    add("--log", action="store_true", help=_("write the day's log in place of a plan"))
    add("--reprint", metavar="ID", help=_("write a plan that was issued, as it was"))
    add("--pages", choices=PAGES, default="all", help=_("how much of a plan's PDF to write"))
    add("--position-form", choices=POSITION_FORMS, help=_("how positions are printed"))
    add("--paper", choices=PAPERS, help=_("paper size"))
    add("--slips", action=argparse.BooleanOptionalAction, help=_(SETTING["slips"].label))


def _add_import(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("input", metavar="FILE", help=_("a table or a map"))
    add("--into", metavar="SCENARIO", help=_("update this scenario's rows by name"))


def _add_advance(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("input", metavar="SCENARIO", help=_("a scenario with a chosen or an issued plan"))
    minutes = _number(FIRE["burning_min"])
    add("--minutes", metavar="N", type=minutes, required=True, help=_("how far to move on"))


def _add_day(parser: argparse.ArgumentParser) -> None:
    about = _("a scenario in which a plan has been issued")
    parser.add_argument("input", metavar="SCENARIO", help=about)


def _add_compare(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--method", choices=METHODS, action="append", help=_("compare only these"))
    add("--runs", metavar="N", type=int, default=5, help=_("seeds for each method"))
    add("-o", "--output", metavar="FILE", help=_("also write the table as CSV"))


_ARGUMENTS: dict[str, tuple[Callable[[argparse.ArgumentParser], None], ...]] = {
    "solve": (_add_solving, _add_method, _add_json),
    "export": (_add_solving, _add_method, _add_export, _add_output),
    "advance": (_add_advance, _add_output, _add_json),
    "report": (_add_day, _add_reports, _add_time, _add_output, _add_json),
    "import": (_add_import, _add_reading, _add_time, _add_output, _add_json),
    "compare": (_add_solving, _add_compare, _add_json),
    "self-test": (),
}
"""What adds each command's arguments, in the order of its help."""


def command_parser(command: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=f"firedispatch {command}", description=_(COMMANDS[command]), allow_abbrev=False
    )
    for add_arguments in _ARGUMENTS[command]:
        add_arguments(parser)
    _add_language(parser)
    return parser
