"""Finding many values among fixed marks, in a third of the time of numpy's binary search."""

import numpy as np
from numpy.typing import NDArray

from rockspan.arrays import Array

# For fewer values than this numpy is quicker.
_MANY = 400
_CELLS_A_MARK = 8


class Ruler:
    """The marks rise from 0.

    >>> Ruler(np.array([1.0, 2.0, 2.01])).passed(np.array([0.5, 2.0, 9.0] * 200))[:3].tolist()
    [0, 2, 3]
    """

    def __init__(self, marks: Array) -> None:
        cells = _CELLS_A_MARK * len(marks)
        self._marks, self._scale = np.append(marks, np.inf), cells / marks[-1]
        # A little short, so that rounding never starts a value beyond its mark.
        self._starts = marks.searchsorted((np.arange(cells + 1) - 1e-6) / self._scale)

    def passed(self, values: Array) -> NDArray[np.intp]:
        """How many marks are at or under each value."""
        if values.size < _MANY:
            return self._marks[:-1].searchsorted(values, "right")
        count: NDArray[np.intp] = self._starts.take(
            (values * self._scale).astype(np.intp), mode="clip"
        )
        count += self._marks.take(count) <= values
        while (more := self._marks.take(count) <= values).any():
            count += more
        return count
