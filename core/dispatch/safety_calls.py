"""The radio page's calls that change no order, but bear on a crew's safety."""

from collections.abc import Mapping

from ..base.i18n import _
from ..base.units import DISTANCE, LINE_SPEED
from ..checks.shut_in import shut_in, shut_in_engines
from ..district.closures import closures_text
from ..district.coordinates import position_text
from ..district.turn_words import steps_in_a_line
from ..inputs.numbering import FireRow, fire_place
from ..inputs.place_words import place_words
from ..inputs.routing import Closure, Spot
from ..inputs.scenario import Engine, Scenario
from .call_signs import all_signs
from .changes import Change
from .dispatch_sheet import Sheet
from .exposure import (
    bound_for_a_dead_end,
    in_service_after_all,
    kept_at_their_fire,
    left_at_a_fire_set_aside,
    spells_too_few,
    stranded,
)
from .fire_news import burning_again, moved_since, out_since, spreads_changed
from .forecast_words import any_flames_text
from .homeward import WayHome, changed_ways_on, changed_ways_out
from .radio import Call, Way, dangers_on
from .road_news import reopened_text
from .visits import Visit

__all__ = ["first_calls", "news_of_the_ground", "trapped_calls", "warning_calls"]


def first_calls(sheet: Sheet) -> list[Call]:
    """List the calls that come before any order."""
    return [
        *trapped_calls(sheet),
        *_stranded_calls(sheet),
        *_set_aside_calls(sheet),
        *_dead_end_calls(sheet),
        *_back_to_work_calls(sheet),
        *_calls_to_all(sheet),
    ]


def warning_calls(sheet: Sheet) -> list[Call]:
    """List the calls that come after the urgent orders."""
    ways_out = [_way_out_call(sheet.scenario, way) for way in changed_ways_out(sheet)]
    return [*_danger_calls(sheet), *ways_out]


def trapped_calls(sheet: Sheet) -> list[Call]:
    """List a call for each group of crews that has no road out."""
    scenario, roads, calls = sheet.scenario, sheet.assessment.roads, []
    for text, rows in zip(shut_in(scenario, roads), shut_in_engines(scenario, roads), strict=True):
        engine = scenario.engines[rows[0]]
        sentences = [_("Ask where they are, and whether they are safe.")]
        if spot := Spot.of(engine.spot):
            position = position_text(*spot.position, scenario.position_form)
            sentences.append(_("They should be near {position}.").format(position=position))
        if engine.in_service is not True:
            sentences.append(_("They get no orders until a road is reopened."))
        calls.append(Call(text, urgent=True, ways=(Way(" ".join(sentences)),)))
    return calls


def _stranded_calls(sheet: Sheet) -> list[Call]:
    sentence = _(
        "{engines}: fire {fire} will grow, and your engine is out of service. "
        "Get to safe ground, and say where you are."
    )
    return _calls_by_fire(sheet.scenario, sentence, stranded(sheet))


def _set_aside_calls(sheet: Sheet) -> list[Call]:
    sentence = _(
        "{engines}: nobody is to hold fire {fire}, and it will grow. "
        "Keep clear of it, on safe ground, and say where you are."
    )
    return _calls_by_fire(sheet.scenario, sentence, left_at_a_fire_set_aside(sheet))


def _dead_end_calls(sheet: Sheet) -> list[Call]:
    sentence = _(
        "{engines}: no open road leads back from fire {fire}. "
        "Do not drive in until you know how you will get out."
    )
    return _calls_by_fire(sheet.scenario, sentence, bound_for_a_dead_end(sheet))


def _back_to_work_calls(sheet: Sheet) -> list[Call]:
    sentence = _("{engines}: your engine is in service after all. Fight fire {fire} again.")
    calls = _calls_by_fire(sheet.scenario, sentence, in_service_after_all(sheet))
    sentence = _("{engines}: fire {fire} still burns. Stay there until it is out.")
    return calls + _calls_by_fire(sheet.scenario, sentence, kept_at_their_fire(sheet))


def _calls_by_fire(
    scenario: Scenario, sentence: str, crews: Mapping[FireRow, list[Engine]]
) -> list[Call]:
    return [
        Call(sentence.format(engines=all_signs(engines), fire=scenario.fire_call(row)), urgent=True)
        for row, engines in crews.items()
    ]


def news_of_the_ground(
    told: Scenario | None, scenario: Scenario, reopened: list[Closure]
) -> list[str]:
    """Name the closed roads, and the fires that are not where or as the crews were ``told``."""
    news = [closures_text(scenario), reopened_text(scenario, reopened)]
    sentence = _("The position of fire {fire} was wrong. It is at {position} (WGS 84).")
    for row in moved_since(told, scenario):
        position = scenario.position(fire_place(row))
        assert position
        text = position_text(*position, scenario.position_form)
        news.append(sentence.format(fire=scenario.fire_call(row), position=text))
    sentence = _("Fire {fire} is NOT out. It is still burning.")
    news += [sentence.format(fire=scenario.fire_call(row)) for row in burning_again(told, scenario)]
    return list(filter(None, news))


def _calls_to_all(sheet: Sheet) -> list[Call]:
    """Tell all crews of roads that may be anybody's way out, and what has changed at the fires."""
    scenario = sheet.scenario
    news = news_of_the_ground(sheet.replaced, scenario, sheet.reopened)
    news.append(" ".join(_new_spread_text(scenario, *fire) for fire in spreads_changed(sheet)))
    if any(map(_is_redirected, sheet.changes)) or changed_ways_on(sheet):  # perhaps for that reason
        out = (scenario.fire_call(row) for row in out_since(sheet.replaced, scenario))
        news.append(" ".join(_("Fire {name} is out.").format(name=name) for name in out))
    return [Call(_("All crews: {news}").format(news=text), urgent=True) for text in news if text]


def _is_redirected(change: Change) -> bool:
    has_lost_its_fire = not (change.assigned_fire or change.was_recalled)
    is_driving = any(engine.is_on_the_road for engine in change.engines)
    return change.has_a_new_way or (has_lost_its_fire and is_driving)


def _new_spread_text(scenario: Scenario, row: FireRow, was: float, now: float) -> str:
    sentence = _("Fire {fire} now spreads at {now}, not {was}.")
    speeds = {"was": LINE_SPEED.text(was, 1), "now": LINE_SPEED.text(now, 1)}
    return sentence.format(fire=scenario.fire_call(row), **speeds)


def _danger_calls(sheet: Sheet) -> list[Call]:
    """Warn the crews whose orders stand. The others are warned with their new orders."""
    groups: dict[tuple[Way, tuple[str, ...]], list[Engine]] = {}
    for convoy in sheet.convoys:
        others = [engine for engine in convoy[0].engines if engine.call_sign not in sheet.called]
        if others and any(spells_too_few(sheet, v) or any_flames_text(sheet, v) for v in convoy):
            groups.setdefault((_its_fires(convoy), dangers_on(sheet, convoy)), []).extend(others)
    order = _("{engines}: your orders stand.")
    return [
        Call(order.format(engines=all_signs(engines)), False, (fires,), dangers)
        for (fires, dangers), engines in groups.items()
    ]


def _its_fires(convoy: tuple[Visit, ...]) -> Way:
    """Say what the orders are, since a report may have changed them with no call."""
    first, *later = convoy
    sentences = [
        _("You are to fight fire {fire}.").format(fire=first.call),
        *(_("Then fire {fires}.").format(fires=visit.call) for visit in later),
        _("Nothing after that."),
    ]
    return Way(" ".join(sentences))


def _way_out_call(scenario: Scenario, way: WayHome) -> Call:
    assert not isinstance(way.start, Spot)
    order = _("{engines}: the roads to or from {place} have changed. Note your way out, for later.")
    order = order.format(engines=all_signs(way.engines), place=place_words(scenario, way.start))
    goal = _("To {place}, {distance}:").format(
        place=scenario.place_name(way.goal), distance=DISTANCE.text(way.trace.pace[-1][0], 1)
    )
    return Call(order, urgent=False, ways=(Way(goal, steps_in_a_line(way.trace, None)),))
