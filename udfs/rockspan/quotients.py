"""Division for factors of safety, where having no load is an ordinary case."""

import math

import numpy as np

from rockspan.arrays import Array, maximum, where


def quotient(capacity: Array | float, demand: Array) -> Array:
    """Capacity over demand, neither negative: 0 with no capacity, else infinite with no demand.

    >>> quotient(3.0, 2.0), quotient(3.0, 0.0), quotient(0.0, 0.0)
    (1.5, inf, 0.0)
    """
    unloaded = demand <= capacity * 1e-150
    if type(unloaded) is np.ndarray and not np.count_nonzero(unloaded):
        return capacity / demand
    unloaded &= capacity > 0
    ratio: Array = where(unloaded, math.inf, capacity / maximum(demand + unloaded, 5e-324))
    return ratio
