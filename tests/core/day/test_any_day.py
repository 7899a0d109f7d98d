"""Seeded days on which an officer does anything, in any order."""

import random
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

import pytest

from core import DispatchError, InputError
from core.checks.assessment import assess
from core.day import reports
from core.day.advancing import advance_to, clock_of
from core.day.amending import amended
from core.day.issuing import issue, issued_sheet
from core.day.situation import situation_at
from core.dispatch.by_hand import moved, pinned
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.formats.scenario_file import dumps, loads
from core.inputs.edits import set_cells
from tests.builders import planned
from tests.core.day.test_advancing import a_day


def report(day, now, rng):
    fire, crews = rng.randrange(len(day.fires)), rng.sample(range(len(day.engines)), 2)
    choices = [
        reports.fire_out(fire),
        reports.still_burning(fire),
        reports.edge_left(fire, rng.uniform(10, 400)),
        reports.arrived(crews[:1]),
        reports.delayed(crews, rng.randint(1, 60)),
        reports.broken_down(crews[:1]),
        reports.back(crews),
    ]
    return reports.reported(day, rng.choice(choices), now, now)


def edit(day, now, rng):
    row = rng.randrange(len(day.fires))
    cells = [{"spread_m_min": rng.uniform(1, 4)}, {"name": f"Moor {rng.randrange(99)}"}]
    cells += [{"set_aside": not day.fires[row].set_aside}, {"priority": 3.0}]
    change = {row: rng.choice(cells)}
    return amended(day, lambda s: set_cells(s, "fires", change), now)


def plan_again(day, now, rng):
    return planned(advance_to(day, now), rng.choice([0, -1]), generations=4)


def by_hand(day, rng):
    """A move may be refused, but what is accepted must give a sheet."""
    for _change in range(rng.randrange(3)):
        sheet = dispatch_sheet(assess(day))
        problem = sheet.plan.problem
        engine, fire = rng.choice(problem.engine_rows), rng.choice([None, *problem.fire_rows])
        own = (
            c.route[0] for c in sheet.plan.convoys if problem.engine_rows.index(engine) in c.engines
        )
        if rng.random() < 0.5 and (first := next(own, None)) is not None:
            day = pinned(day, engine, problem.fire_rows[first])
        else:
            with suppress(InputError):
                day = moved(sheet, engine, fire)
    return day


def worded(sheet):
    return (
        sheet.plan_id,
        sheet.plan.convoys,
        [change.words(sheet.clock) for change in sheet.changes],
    )


@pytest.mark.parametrize("seed", range(12))
def test_whatever_happens_the_log_only_grows_and_every_plan_reprints(seed):
    day, rng = loads(dumps(replace(a_day(seed)[0], regroup=True))), random.Random(seed)
    now, papers = clock_of(day), [worded(issued_sheet(day, day.log[0]))]
    for _event in range(14):
        now += timedelta(minutes=rng.randint(0, 25))
        act = rng.choice([report, report, edit, plan_again])
        try:
            after = act(day, now, rng)
        except DispatchError:  # a refusal with a message is a fair answer
            continue
        if act is plan_again:
            after = by_hand(after, rng)
            papers.append(worded(dispatch_sheet(assess(after))))
            after = issue(after)
        assert after.log[: len(day.log)] == day.log
        assert len(after.fires) == len(day.fires)
        assert loads(dumps(after)) == after
        assert not situation_at(after, now).trouble
        day = after
    assert [worded(issued_sheet(day, entry)) for entry in day.log if entry.issued] == papers
    assert len(day.log) > 5
