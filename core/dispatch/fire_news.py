"""What has become known of the fires since the plan in force."""

from collections.abc import Iterator

from ..district.geo import are_apart
from ..inputs.numbering import FireRow, fire_place
from ..inputs.scenario import Scenario

__all__ = ["moved_since", "out_since"]


def moved_since(told: Scenario | None, scenario: Scenario) -> list[FireRow]:
    """List the fires that still burn, and whose position has been corrected."""
    return [
        row
        for row in _burning_in(told, scenario)
        if told
        and not scenario.fires[row].over
        and are_apart(told.position(fire_place(row)), scenario.position(fire_place(row)))
    ]


def out_since(told: Scenario | None, scenario: Scenario) -> list[FireRow]:
    return [row for row in _burning_in(told, scenario) if scenario.fires[row].out is True]


def _burning_in(told: Scenario | None, scenario: Scenario) -> Iterator[FireRow]:
    """Give the rows of a paper's fires. One from before the day has no identities."""
    pairs = zip(told.fires if told else (), scenario.fires_with_rows(), strict=False)
    for then, (row, fire) in pairs:
        is_the_same = then.identity == fire.identity if then.identity else then.name == fire.name
        if is_the_same and then.out is not True:
            yield row
