"""The way home, for crews that are called back while roads are closed."""

from collections.abc import Iterable

from ..base.i18n import _
from ..district.turn_words import steps_in_a_line
from ..inputs.routing import Spot, Trace
from ..inputs.scenario import Engine, Scenario
from .radio import closures_text

__all__ = ["ways_home"]


def ways_home(scenario: Scenario, rows: Iterable[int]) -> list[str]:
    """Word what these returning crews must be told. Nothing if every road is open."""
    groups: dict[Trace, list[str]] = {}
    for row in rows if scenario.closed else ():
        engine = scenario.engines[row]
        if way := _way_of(scenario, engine):
            groups.setdefault(way, []).append(engine.call_sign)
    sentence = _("{engines}: return to your station by this way.")
    lines = [
        f"{sentence.format(engines=', '.join(signs))} {steps_in_a_line(way, None)}"
        for way, signs in groups.items()
    ]
    return [closures_text(scenario), *lines] if lines else []


def _way_of(scenario: Scenario, engine: Engine) -> Trace | None:
    home = scenario.station_place(engine.station)
    behind = scenario.place_of(engine.coming_from) if engine.coming_from else None
    start = Spot.of(engine.spot) or behind
    way = None if start is None or home is None else scenario.trace(start, home)
    return way if way and way.is_complete else None
