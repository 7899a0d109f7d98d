import numpy as np
import pytest

from core.checks.assessment import assess
from core.model.front import Front, knee
from core.model.kind import Movement
from tests.days import two_fires

PROBLEM = assess(two_fires(12)).problem


def front(hours, problem=PROBLEM, **options):
    """Each plan's allocation is its count and its hours, which shows where it came from."""
    by_count = np.array([hours.get(count, np.inf) for count in range(13)], dtype=float)
    return Front.of(problem, by_count, lambda count: np.array([count, hours[count]]), **options)


def test_only_the_counts_that_improve_are_kept():
    kept = front({4: 9, 5: 9 - 1e-14, 6: 10, 7: 3}, optimal=True)
    assert (kept.points, kept.index(7), kept.index(5)) == (((4, 9), (7, 3)), 1, None)
    assert [plan.optimal for plan in kept] == [True, True]
    assert kept.only(np.array([False, True])).points == ((7, 3),)


def test_two_fronts_are_joined_and_compared_count_by_count():
    ours, theirs = front({4: 9, 5: 5, 7: 3}, optimal=True), front({4: 8, 5: 6, 6: 4, 7: 3})
    joined = ours.joined(theirs)
    assert [plan.allocation for plan in joined] == [(4, 8), (5, 5), (6, 4), (7, 3)]
    assert not joined.optimal.any()
    assert (ours.matches(theirs), theirs.matches(ours)) == (2, 2)


def test_a_point_that_is_missed_only_by_rounding_is_reached():
    assert front({4: 9 + 1e-12, 5: 5 + 1e-6}).matches(front({4: 9, 5: 5})) == 1


def test_as_a_relay_a_direct_front_counts_the_drives():
    relay = front({4: 3}, optimal=True).as_relay(PROBLEM.moving(Movement.RELAY))
    assert (relay.points, relay[0].optimal) == (((4, 4.5),), False)


@pytest.mark.parametrize(
    ("hours", "movement", "expected"),
    [
        ({4: 9, 5: 2}, Movement.DIRECT, (0, 1)),
        ({4: 11, 5: 9, 6: 4, 7: 2.5, 8: 2.2, 12: 1}, Movement.DIRECT, (1, 3)),
        ({4: 11, 5: 9, 6: 4, 7: 2.5, 8: 2.2, 9: 1.2, 12: 1}, Movement.RELAY, (3, 5)),
        ({4: 110, 5: 104, 6: 103, 12: 100}, Movement.DIRECT, (0, 1)),
    ],
)
def test_the_knee_is_farthest_below_the_line_between_the_ends(hours, movement, expected):
    assert knee(front(hours, PROBLEM.moving(movement))) == expected
