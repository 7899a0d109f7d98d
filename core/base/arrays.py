"""Array types, and read-only arrays."""

from itertools import pairwise
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

__all__ = ["Bools", "Floats", "Ints", "frozen", "running_sum"]

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.signedinteger[Any]]
Bools: TypeAlias = NDArray[np.bool_]

_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    array.flags.writeable = False
    return array


def running_sum(rows: Floats) -> Floats:
    """Sum cumulatively down axis 0.

    For a few long rows this is several times quicker than ``cumsum``.
    """
    if rows.shape[1] < 100:
        return rows.cumsum(axis=0)
    sums = rows.astype(float)
    for above, row in pairwise(sums):
        row += above
    return sums
