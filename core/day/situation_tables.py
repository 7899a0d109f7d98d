"""The situation as tables, for the command line, the printed log and its exports."""

from datetime import datetime

from ..base.i18n import _
from ..base.table import Table, Value
from ..base.times import MINUTE, moment
from ..base.units import LENGTH
from ..dispatch.wording import clock_text, full_time_text
from ..inputs.numbering import FireRow
from .log import Entry
from .situation import Situation
from .tables import is_gap

__all__ = [
    "engine_headings",
    "engine_line",
    "fire_headings",
    "fire_line",
    "fire_times",
    "log_tables",
]


def fire_headings() -> list[str]:
    return [
        _("Fire"),
        _("State"),
        _("Edge left"),
        _("Engines"),
        _("Expected out"),
        _("Weather's age"),
    ]


def fire_line(situation: Situation, row: FireRow) -> list[str]:
    name, state = situation.scenario.fire_label(row), _fire_state(situation, row)
    if situation.scenario.fires[row].over:
        return [name, state, "", "", "", ""]
    metres, hours = situation.edge_m(row), situation.expected_out_h(row)
    # A fire that has only just begun has no edge yet, and “0 m” would read as out.
    edge = LENGTH.text(max(1, metres), 0) if metres else ""
    end = None if hours is None else situation.day.scene.now + 60 * hours
    out = situation.clock(end) if situation.has_a_spread(row) else ""
    engines = str(situation.engines_at_work(row))
    return [name, state, edge, engines, out, _weather_age(situation, row)]


def _fire_state(situation: Situation, row: FireRow) -> str:
    fire = situation.scenario.fires[row]
    if is_gap(fire):
        return _("struck out")
    if fire.over:
        return _("out") if fire.out is True else _("expected to be out")
    if not situation.has_a_spread(row) and fire.attended:
        return _("spread unknown")
    if situation.engines_at_work(row):
        return _("being fought")
    if not fire.attended:
        return _("UNATTENDED")
    return _("waiting") if situation.blaze(row).reached is None else _("no engine at work")


def _weather_age(situation: Situation, row: FireRow) -> str:
    read = moment(situation.scenario.fires[row].weather_at)
    if read is None:
        return ""
    hours, minutes = divmod(max(0, round((situation.day.time - read) / MINUTE)), 60)
    return _("{hours} h {minutes} min").format(hours=hours, minutes=minutes)


def engine_headings() -> list[str]:
    return [_("Call sign"), _("Where"), _("To fight"), _("Ack."), _("Hours out")]


def engine_line(situation: Situation, row: int) -> list[str]:
    crew, scene = situation.crew(row), situation.day.scene
    route = " > ".join(str(scene.ground.number_of(fire)) for fire in crew.route)
    heard = {None: "", True: "✓", False: _("not yet")}[crew.acknowledged]
    hours = f"{crew.minutes_out(scene.now) / 60:.1f}"
    return [situation.scenario.engines[row].call_sign, situation.where(row), route, heard, hours]


def fire_times(situation: Situation) -> Table:
    headings = [_("Fire"), _("State"), _("Reported"), _("Reached"), _("Out")]
    return Table(headings, [_fire_record(situation, row) for row in situation.scenario.fire_rows])


def _fire_record(situation: Situation, row: FireRow) -> list[Value]:
    fire = situation.scenario.fires[row]
    name, state = situation.scenario.fire_label(row), _fire_state(situation, row)
    if is_gap(fire):
        return [name, state, "", "", ""]
    blaze = situation.blaze(row)
    since = None if blaze.inherited and not fire.reported else blaze.since
    known = since, None if blaze.inherited else blaze.reached, blaze.out_at
    reported, reached, out = ("" if time is None else situation.clock(time) for time in known)
    outcomes = situation.day.replay.outcomes.values()
    is_seen = any(fire.identity in outcome.arrivals.values() for outcome in outcomes)
    return [name, state, reported, _marked(reached, is_seen), _marked(out, fire.out is True)]


def _marked(time: str, is_reported: bool) -> str:
    """Mark a time that is only the program's estimate."""
    return time if is_reported or not time else f"≈{time}"


def log_tables(situation: Situation) -> dict[str, Table]:
    """Tabulate the day's record, with the log in the order in which things happened."""
    entries = sorted(situation.day.entries(), key=lambda entry: entry.time)
    log: list[list[Value]] = [
        [full_time_text(entry.time), entry.marked_text, entry.event.number, _entered(entry)]
        for entry in entries
    ]
    now = situation.day.scene.now
    engines: list[list[Value]] = [
        [
            engine.call_sign,
            situation.where(row),
            round(situation.crew(row).minutes_out(now) / 60, 2),
        ]
        for row, engine in enumerate(situation.scenario.engines)
    ]
    return {
        _("Log"): Table([_("Time"), _("Entry"), _("No."), _("Entered")], log),
        _("The fires"): fire_times(situation),
        _("Engines"): Table([_("Call sign"), _("Where"), _("Hours out")], engines),
    }


def _entered(entry: Entry) -> str:
    """Write when an entry was made, if that was late, and when it was struck out."""

    def clock(time: datetime) -> str:
        return clock_text(entry.time, (time - entry.time) / MINUTE / 60, brief=True)

    event = entry.event
    late = clock(event.entered) if event.entered - entry.time >= MINUTE else ""
    struck = _("struck out {time}").format(time=clock(event.struck_at)) if event.struck_at else ""
    return _(", ").join(filter(None, [late, struck]))
