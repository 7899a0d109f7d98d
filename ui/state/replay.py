"""Slow motion: which of a run's real steps to show at each moment."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from core.solvers.protocol import Snapshot

__all__ = ["Frame", "Scene", "scene_at"]

Frame: TypeAlias = tuple[str, Snapshot]
"""A step that has something to show, with the name of its stage."""
_OPENING = 0.16
"""The share of the time for which the first population stands alone."""


class Scene(NamedTuple):
    frames: Sequence[Frame]
    """All that the run has produced, also those that are yet to be shown."""
    reached: int
    glide: float = 0.0
    """How far the points have moved on towards the next frame."""
    opening: bool = False
    finished: bool = False
    """Whether the frames are all that there will be."""


def scene_at(share: float, frames: Sequence[Frame], *, finished: bool) -> Scene:
    """The stages of a finished run share the time equally. Early steps, which do most, get most."""
    if share < _OPENING and frames[0][1].population:
        return Scene(frames, 0, opening=True, finished=finished)
    share = max(0.0, share - _OPENING) / (1 - _OPENING)
    ends, count = [], 0
    for _stage, steps in groupby(frames if finished else (), key=lambda frame: frame[0]):
        length = len(list(steps))
        count += length
        if length > 2:
            ends.append(count - 1)
    bounds = [0, *ends[:-1], len(frames) - 1]
    stage = min(int(share * (len(bounds) - 1)), len(bounds) - 2)
    within = share * (len(bounds) - 1) - stage
    steps_in_stage = bounds[stage + 1] - bounds[stage]
    place = bounds[stage] + min(steps_in_stage, 2 * within + max(0, steps_in_stage - 2) * within**5)
    reached, glide = divmod(place, 1) if share < 1 else (len(frames) - 1, 0.0)
    return Scene(frames, int(reached), glide, finished=finished)
