"""The array types of the solvers, and elementwise steps that stay quick on a single number.

A spreadsheet calls with one case at a time, and there numpy's dispatch costs many times the
arithmetic. A solver written with these functions serves both one case and a million.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Texts: TypeAlias = NDArray[Any]


def where(condition: Any, chosen: Any, otherwise: Any) -> Any:
    if type(condition) is np.ndarray:
        return np.where(condition, chosen, otherwise)
    return chosen if condition else otherwise


def minimum(a: Any, b: Any) -> Any:
    """The lesser of two values; NaN if either is."""
    if type(a) is np.ndarray or type(b) is np.ndarray:
        return np.minimum(a, b)
    return a if a <= b or a != a else b


def maximum(a: Any, b: Any) -> Any:
    """The greater of two values; NaN if either is."""
    if type(a) is np.ndarray or type(b) is np.ndarray:
        return np.maximum(a, b)
    return a if a >= b or a != a else b


def sqrt(x: Any) -> Any:
    if type(x) is np.ndarray:
        return np.sqrt(x)
    return math.sqrt(x) if x >= 0 else math.nan


def tan_degrees(angle: Any) -> Any:
    radians = angle * (math.pi / 180)
    return np.tan(radians) if type(angle) is np.ndarray else math.tan(radians)


def cos_degrees(angle: Any) -> Any:
    # As a sine, so that a vertical bed carries exactly none of its weight.
    if type(angle) is not np.ndarray:
        return math.sin((90 - angle) * (math.pi / 180))
    if angle.strides == (0,) and angle.size:
        # One value that stands for every case, as a default does.
        return np.full(angle.shape, cos_degrees(float(angle[0])))
    return np.sin((90 - angle) * (math.pi / 180))


def keep_freed_memory() -> None:
    """For work in many blocks. Until it has freed one large array, glibc hands each block's memory
    back to the system, and faulting it in again adds a third to a run.
    """
    np.empty(2**20)
