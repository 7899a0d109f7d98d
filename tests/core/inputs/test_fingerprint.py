from dataclasses import dataclass, fields, replace

import pytest

from core import Engine, Fire, Fuel, PastFire, Scenario, Station
from core.inputs.columns import FIRE, Column
from core.inputs.edits import set_between
from core.inputs.fingerprint import RECIPES, Recipe, fingerprint
from core.inputs.routing import ROAD_SPEEDS
from tests.builders import huzhong, with_fire


def test_the_fingerprint_follows_figures_and_not_names():
    before = fingerprint(huzhong())
    assert fingerprint(with_fire(huzhong(notes="x"), 0, name="Other")) == before
    for other in (
        with_fire(huzhong(), 0, wind_level=3),
        huzhong(engines=39),
        huzhong(relay=True),
        set_between(huzhong(), [(1, 2, 21.0)]),
    ):
        assert fingerprint(other) != before


@pytest.mark.parametrize(
    ("record", "part", "others"),
    [
        (Fire, "fires", "name fuel weather_at identity stated"),
        (
            Engine,
            "engines",
            "call_sign leader crew contact stood_down station at coming_from pinned "
            "out_min rerouted identity stated",
        ),
        (Fuel, "fuels", "name load_kg_m2"),
        (Station, "stations", "name identity"),
        (PastFire, "records", "name fuel confirmed"),
        (
            Scenario,
            "settings",
            "fires between_km engines fuels records station_name incident_name incident_number "
            "stations station_km departure clock_change "
            "notes prepared_by approved_by slips paper decision shift_h in_force log day stay_put "
            "forecast forecast_date silence_min replayed "
            "district position_form closed routing vehicle_tonnes vehicle_height_m winter_roads "
            + " ".join(ROAD_SPEEDS),
        ),
    ],
)
def test_a_new_input_must_join_a_recipe_or_be_listed_here(record, part, others):
    digested = {key for recipe in RECIPES.values() for key in getattr(recipe, part)}
    assert {field.name for field in fields(record)} - digested == set(others.split())


def test_a_later_versions_column_counts_only_once_it_is_used(monkeypatch):
    @dataclass(frozen=True, kw_only=True)
    class Later(Fire):
        height: float | None = None

    before = fingerprint(huzhong())
    monkeypatch.setitem(FIRE, "height", Column("height", "Height", "number"))
    monkeypatch.setitem(RECIPES, len(RECIPES) + 1, Recipe(fires=("height",)))
    monkeypatch.setitem(fingerprint.__globals__, "Fire", Later)
    later = replace(huzhong(), fires=tuple(Later(**vars(fire)) for fire in huzhong().fires))
    assert fingerprint(later) == before
    assert fingerprint(with_fire(later, 0, height=3)) != before
