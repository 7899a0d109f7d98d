"""Which roads hang together."""

import numpy as np

from ..base.arrays import Bools, Floats, Ints

__all__ = ["components", "main_part"]


def components(junctions: int, ends: Ints) -> Ints:
    """Label the junctions, so that those which these edges link share a label."""
    label = np.arange(junctions)
    while True:
        ends = ends[label[ends[:, 0]] != label[ends[:, 1]]]
        if not len(ends):
            return label
        np.minimum.at(label, label[ends].max(axis=1), label[ends].min(axis=1))
        onward = label[label]
        while (label != onward).any():
            label = onward
            onward = label[label]


def _reached(start: int, pairs: Ints) -> list[int]:
    onward: dict[int, list[int]] = {}
    for tail, head in pairs.tolist():
        onward.setdefault(tail, []).append(head)
    found, seen = [start], {start}
    for tail in found:
        new = set(onward.get(tail, ())) - seen
        found += new
        seen |= new
    return found


def main_part(ends: Ints, metres: Floats, one_way: Bools, near_station: Bools) -> Bools:
    """Mark the longest part, or a sizeable one at the station, without its one-way dead ends."""
    junctions = int(ends.max()) + 1
    part = components(junctions, ends)[ends[:, 0]]
    length = np.bincount(part, metres)
    local = (np.bincount(part, near_station) > 0) & (length >= 0.1 * length.max())
    whole = part == (length * local if local.any() else length).argmax()
    label = components(junctions, ends[~one_way])[ends]
    seed = int(np.bincount(label[:, 0], metres * whole * (1.001 - one_way)).argmax())
    links = label[whole & one_way]
    mutual = np.intersect1d(_reached(seed, links), _reached(seed, links[:, ::-1]))
    strong = np.isin(label, mutual).all(axis=1)
    return np.asarray(strong if metres @ strong >= 0.5 * (metres @ whole) else whole)
