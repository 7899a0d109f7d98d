"""Where a navigator's recording has a gap, across which nobody is known to have driven."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime

import numpy as np

from ...base.arrays import Bools, Floats
from ...district.network import steps_m

__all__ = ["parted_at_gaps"]

_SHORTEST_GAP_M = 200.0
_SILENCE_S = 120.0
_UNUSUAL = 5
"""A gap is so many times as long as the recording's usual step, in seconds or else in metres."""
_FASTEST_M_S = 45.0
_SLOWEST_M_S = 0.5
_SHORTEST_UNTIMED_GAP_M = 500.0


def _seconds(text: str) -> float:
    with suppress(ValueError, OverflowError):
        time = datetime.fromisoformat(text.strip())
        return time.replace(tzinfo=time.tzinfo or UTC).timestamp()
    return np.nan


def _gaps(metres: Floats, seconds: Floats) -> Bools:
    is_timed = seconds > 0
    usual_s = np.median(seconds[is_timed]) if is_timed.any() else 0.0
    speed = metres / np.where(is_timed, seconds, 1.0)
    is_silent = (seconds > _SILENCE_S) & ((seconds > _UNUSUAL * usual_s) | (speed < _SLOWEST_M_S))
    is_a_leap = metres > max(_SHORTEST_UNTIMED_GAP_M, 2 * _UNUSUAL * float(np.median(metres)))
    is_suspect = np.where(is_timed, is_silent | (speed > _FASTEST_M_S), is_a_leap)
    return np.asarray(is_suspect & (metres > _SHORTEST_GAP_M))


def parted_at_gaps(points: Floats, times: Sequence[str]) -> tuple[list[Floats], list[Floats]]:
    """Part a recording, as rows of x and y, into the lines that were driven and the gaps."""
    if len(points) < 2 or not np.isfinite(points).all():
        return [points], []
    seconds = np.full(len(points) - 1, np.nan)
    if len(times) == len(points):
        seconds = np.diff([_seconds(time) for time in times])
    gaps = np.flatnonzero(_gaps(steps_m(points[:, ::-1]), seconds))
    return np.split(points, gaps + 1), [points[gap : gap + 2] for gap in gaps]
