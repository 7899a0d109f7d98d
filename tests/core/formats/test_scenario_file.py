import errno
import json
import os
import time
from contextlib import nullcontext
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import Engine, Fire, Fuel, InputError, PastFire, Scenario, load_scenario, save_scenario
from core.checks.assessment import assess
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.fire.models import MODELS
from core.formats.scenario_file import dumps, loads
from core.inputs.columns import FIRE, FLEET, FUEL, RECORD, SETTING
from core.inputs.edits import trimmed
from tests.builders import ROOT, decided, huzhong

SAMPLE = ROOT / "tests/samples/format-1.firedispatch"
CELLS = st.none() | st.floats(allow_nan=False, allow_infinity=False) | st.text(max_size=5)


def fields(columns):
    kinds = {"text": st.text(max_size=8), "fuel": st.text(max_size=8), "flag": st.booleans()}
    kinds["model"] = st.sampled_from([*MODELS, "?"])
    return st.fixed_dictionaries(
        {}, optional={k: kinds.get(c.kind, CELLS) for k, c in columns.items()}
    )


@st.composite
def scenarios(draw):
    tables = {
        name: tuple(make(**values) for values in draw(st.lists(fields(columns), max_size=4)))
        for name, make, columns in (
            ("fires", Fire, FIRE),
            ("engines", Engine, FLEET),
            ("fuels", Fuel, FUEL),
            ("records", PastFire, RECORD),
        )
    }
    between = trimmed(draw(st.lists(CELLS, max_size=n)) for n in range(len(tables["fires"])))
    return Scenario(
        **tables,
        between_km=between,
        **draw(fields(SETTING)) | {"paper": "Letter", "position_form": "UTM"},
    )


@given(scenarios())
@settings(max_examples=80)
def test_any_scenario_survives_saving_and_can_be_assessed(scenario):
    again = loads(dumps(scenario))
    assert again == scenario
    assert assess(again).fingerprint == assess(scenario).fingerprint


@given(st.data())
def test_a_file_with_any_value_anywhere_is_read_or_refused(data):
    document = node = json.loads(SAMPLE.read_bytes())
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not (isinstance(node[key], dict | list) and node[key] and data.draw(st.integers(0, 4))):
            break
        node = node[key]
    node[key] = data.draw(
        st.sampled_from([None, True, -1, 0, 1.5, 10**400, "x", [], {}, [[]], float("nan")])
    )
    try:
        sheet = dispatch_sheet(assess(loads(json.dumps(document).encode())))
    except InputError as error:
        message = str(error)
    else:
        message = sheet.plan_id
    assert message


def test_the_frozen_sample_of_format_1_opens_whole_and_reprints_its_plan():
    scenario = load_scenario(SAMPLE)
    assert json.loads(dumps(scenario)) == json.loads(SAMPLE.read_bytes())
    sheet = dispatch_sheet(assess(scenario))
    assert (sheet.plan_id, sheet.plan.engines, sheet.relay) == ("1XV-T4P", 18, True)
    assert list(sheet.unattended.values()) == ["8. 北坡"]


def test_a_chosen_plan_survives():
    scenario = decided(huzhong(relay=True), 20)
    assert loads(dumps(scenario)) == scenario


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b'"version": 1', b'"version": 99', "newer Fire Dispatch"),
        (b'"fires": [', b'"fires": [[', "damaged at line"),
        (b'"slope_deg"', b'"slope"', r"fires\[1\].slope"),
        (b'"relay": false', b'"relay": false, "relay": true', "occurs twice"),
        (b"firedispatch-scenario", b"other", "not a Fire Dispatch scenario"),
    ],
)
def test_damage_names_the_file_and_the_place(tmp_path, old, new, words):
    path = tmp_path / "day.firedispatch"
    path.write_bytes(dumps(huzhong()).replace(old, new))
    with pytest.raises(InputError, match=f"day.firedispatch: .*{words}"):
        load_scenario(path)


def test_the_previous_version_is_kept(tmp_path):
    path = tmp_path / "day.firedispatch"
    for scenario in (huzhong(), huzhong(notes="new"), huzhong(notes="new")):
        save_scenario(scenario, path)
    assert load_scenario(path).notes == "new"
    assert load_scenario(tmp_path / "day.firedispatch.bak") == huzhong()


@pytest.mark.parametrize(
    ("call", "code", "words"),
    [("fsync", errno.ENOSPC, "disk is full"), ("replace", errno.EACCES, "another program")],
)
def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch, call, code, words):
    path = tmp_path / "day.firedispatch"
    save_scenario(huzhong(), path)

    def fail(*_arguments):
        raise OSError(code, "")

    monkeypatch.setattr(os, call, fail)
    with pytest.raises(InputError, match=words):
        save_scenario(replace(huzhong(), notes="new"), path)
    assert load_scenario(path) == huzhong()
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("held", ["day.firedispatch", "day.firedispatch.bak"])
@pytest.mark.parametrize("attempts", [3, 99])
def test_a_file_that_a_virus_scanner_holds(tmp_path, monkeypatch, held, attempts):
    save_scenario(huzhong(), path := tmp_path / "day.firedispatch")
    refusals, swap = iter(range(attempts)), os.replace

    def scanning(source, target):
        if os.path.basename(target) == held and next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "")
        swap(source, target)

    monkeypatch.setattr(os, "replace", scanning)
    monkeypatch.setattr(time, "sleep", lambda _seconds: None)
    with pytest.raises(InputError, match=f"{held}”") if attempts > 9 else nullcontext():
        save_scenario(huzhong(notes="new"), path)
    assert load_scenario(path).notes == ("" if attempts > 9 else "new")


def test_the_frozen_sample_of_format_2_opens_whole_and_reprints_its_plan():
    sample = SAMPLE.with_name("format-2.firedispatch")
    scenario = load_scenario(sample)
    assert json.loads(dumps(scenario)) == json.loads(sample.read_bytes())
    assert dispatch_sheet(assess(scenario)).plan_id == "E5N-13V"
