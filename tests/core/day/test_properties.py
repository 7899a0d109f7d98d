"""Seeded days, and what must hold of any of them."""

import math
import random
from contextlib import suppress
from dataclasses import replace
from functools import cache

import pytest

from core import DispatchError, InputError, Settings, solve
from core.checks.assessment import assess
from core.day.amending import restored, struck
from core.day.day import Day
from core.day.issuing import sheet_of
from core.day.news import goes_as_planned
from core.day.replay import Replay
from core.dispatch.by_hand import pin_engine, reassign_engine
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.suggesting import carries_on, suggestion
from core.formats.scenario_file import dumps, loads
from core.inputs import events
from core.model.plan import carrying_on
from core.solvers.protocol import finish
from core.solvers.run import Run
from tests import days
from tests.builders import issue, planned, under_way
from tests.days import any_report, at, engines, figures, out_at, told, typed
from tests.simulation import routes_of, simulate

SEEDS = pytest.mark.parametrize("seed", range(12))
a_day = cache(days.a_day)


def assert_same(day, other):
    (words, numbers), expected = figures(day), figures(other)
    assert (words, numbers) == (expected[0], pytest.approx(expected[1], abs=1e-5))


def some_reports(seed, count=12):
    day, plan = a_day(seed)
    rng, last = random.Random(seed), max(count, min(600, int(60 * plan.last_out_h)))
    return [
        (minute, any_report(day, rng)) for minute in sorted(rng.sample(range(last + 1), count))
    ], last


def entered(day, reports, now):
    for minute, what in reports:
        day = told(day, minute, what, entered=now)
    return day.at(at(now))


@SEEDS
def test_with_no_reports_the_day_has_the_plans_times(seed):
    day, plan = a_day(seed)
    out = [60 * hours for hours in plan.out_h]
    if seed % 2:
        assert out == pytest.approx(simulate(day.record.papers[0], routes_of(plan))[0])
    for minute in (1, *(round(share * max(out)) for share in (0.2, 0.45, 0.7, 0.9))):
        later = day.at(at(minute))
        assert [out_at(later, row) for row in range(len(out))] == pytest.approx(out)
        assert [fire.over for fire in later.scenario.fires] == [
            time <= minute + 1e-7 for time in out
        ]
        if problem := assess(later.scenario).problem:
            left = [out[row] - minute for row in problem.fire_rows]
            assert [60 * hours for hours in carrying_on(problem).out_h] == pytest.approx(left)


@SEEDS
def test_the_order_of_entering_reports_changes_nothing(seed):
    (reports, now), day = some_reports(seed), a_day(seed)[0]
    in_turn = day
    for minute, what in reports:
        in_turn = told(in_turn, minute, what)
    in_turn = in_turn.at(at(now))
    for trial in range(3):
        shuffled = entered(day, random.Random(trial).sample(reports, len(reports)), now)
        assert_same(shuffled, in_turn)
    reopened = Day.of(loads(dumps(shuffled.scenario)))
    assert reopened.record == shuffled.record
    assert_same(reopened.at(at(now + 30)), in_turn.at(at(now + 30)))
    assert Replay(in_turn.record).scene_with_all(at(now)).fires == in_turn.scene.fires


@SEEDS
def test_a_struck_report_equals_none(seed):
    (reports, now), day = some_reports(seed), a_day(seed)[0]
    whole = entered(day, reports, now)
    for index in random.Random(seed).sample(range(len(reports)), 4):
        without = struck(whole, index + 2, at(now))
        assert_same(without, entered(day, reports[:index] + reports[index + 1 :], now))
        assert_same(restored(without, index + 2, at(now)), whole)
        assert len(without.record.events) == len(whole.record.events)


@SEEDS
def test_a_delay_never_makes_anything_earlier(seed):
    (reports, last), rng = some_reports(seed), random.Random(seed)
    rows = range(len(a_day(seed)[0].scenario.fires))

    def times(day):
        problem = assess(day.scenario).problem
        reach = problem.reach[problem.start_of].ravel().tolist() if problem else []
        return [
            *(math.inf if out_at(day, row) is None else out_at(day, row) for row in rows),
            *reach,
        ]

    for _trial in range(15):
        now = rng.randint(0, last)
        day = entered(a_day(seed)[0], [r for r in reports[::3] if r[0] <= now], now)
        crews = engines(day, *rng.sample(range(1, len(day.scenario.engines) + 1), 3))
        late = told(day, now, events.Delayed(crews, float(rng.choice([1, 10, 45, 200]))))
        assert all(new >= old - 1e-6 for old, new in zip(times(day), times(late), strict=True))


@SEEDS
def test_with_no_news_the_suggestion_is_to_carry_on(seed):
    day, plan = a_day(seed)
    for share in (0.01, random.Random(seed).uniform(0.2, 0.8)):
        minute = max(1, int(60 * share * plan.last_out_h))
        later = told(day, minute, events.Note("All quiet."))
        later = replace(later, scenario=replace(later.scenario, regroup=True))
        assessment = assess(later.scenario)
        front = finish(run := Run(assessment.require_problem(), Settings(generations=10)))
        suggested = suggestion(assessment, run.outcome, as_planned=goes_as_planned(later))
        assert carries_on(assessment, suggested.outcome.front[suggested.choice])
        assert front.hours[0] <= carrying_on(front.problem).objective_h * (1 + 1e-9)


@SEEDS
def test_a_new_plan_comes_true_after_any_reports(seed):
    reports, day = some_reports(seed)[0], a_day(seed)[0]
    harmless = [
        r for r in reports[:6] if not isinstance(r[1], events.FireOut | events.TablesEdited)
    ]
    day = entered(day, harmless[:4], max(minute for minute, _what in harmless[:4]))
    chosen = planned(replace(day.scenario, regroup=True), -1, generations=10)
    plan, after = dispatch_sheet(assess(chosen)).plan, issue(chosen)
    ends = [out_at(after, row) - day.scene.now for row in plan.problem.fire_rows]
    assert ends == pytest.approx([60 * hours for hours in plan.out_h])


def changed_by_hand(scenario, rng):
    """A move may be refused, but what is accepted must give a sheet."""
    for _change in range(rng.randrange(3)):
        sheet = dispatch_sheet(assess(scenario))
        problem = sheet.plan.problem
        engine, fire = rng.choice(problem.engine_rows), rng.choice([None, *problem.fire_rows])
        own = [
            c.route[0] for c in sheet.plan.convoys if problem.engine_rows.index(engine) in c.engines
        ]
        if own and rng.random() < 0.5:
            scenario = pin_engine(scenario, engine, problem.fire_rows[own[0]])
        else:
            with suppress(InputError):
                scenario = reassign_engine(sheet, engine, fire)
    return scenario


def times_of(sheet):
    return [(v.call_signs, sheet.clock(v.arrival_h), sheet.clock(v.out_h)) for v in sheet.visits]


@SEEDS
def test_whatever_happens_no_entry_is_lost_and_an_id_has_one_set_of_times(seed):
    day, rng, now = a_day(seed)[0], random.Random(seed), 0
    day = replace(day, scenario=replace(day.scenario, regroup=True))
    first = sheet_of(day.record.papers[0], day.scenario)
    by_id = {first.plan_id: times_of(first)}
    for _event in range(16):
        now += rng.randint(0, 25)
        act, row = rng.choice(["report", "report", "edit", "plan", "strike"]), rng.randrange(3)
        try:
            if act == "report":
                after = told(day, rng.randint(0, now), any_report(day, rng), entered=now)
            elif act == "edit":
                cells = rng.choice(
                    [{"name": f"Moor {now}"}, {"priority": 3.0}, {"set_aside": True}]
                )
                after = typed(day, now, "fires", row, **cells)
            elif act == "strike":
                after = struck(day, rng.randint(1, len(day.record.events)), at(now))
            else:
                after = day.at(at(now))
                chosen = planned(after.scenario, rng.choice([0, -1]), generations=4)
        except DispatchError:  # a refusal with a message is a fair answer
            continue
        if act == "plan":
            after = after.edited(changed_by_hand(chosen, rng), at(now), at(now))
            sheet = dispatch_sheet(assess(after.scenario))
            assert by_id.setdefault(sheet.plan_id, times_of(sheet)) == times_of(sheet)
            after = issue(after.scenario)
        assert [e.what for e in after.record.events[: len(day.record.events)]] == [
            e.what for e in day.record.events
        ]
        assert loads(dumps(after.scenario)) == after.scenario
        day = Day.of(loads(dumps(after.scenario)))
        assert day.record == after.record
    papers = [sheet_of(paper, day.scenario) for paper in day.record.papers]
    assert {sheet.plan_id: times_of(sheet) for sheet in papers} == by_id
    assert len(day.record.events) > 5


def test_the_reference_case_under_way():
    front = solve(under_way(), Settings(seed=1))
    assert front.hours[-1] <= 1.01 * 8.48971
