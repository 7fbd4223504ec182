"""Bringing the wedges that a search tries just within their trace lengths, or just over a volume.

Both go nearly as a power of the face's width, so secants on logarithms need few steps. The steps of
one wedge do not depend on the others that are sized with it.
"""

from collections.abc import Callable

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.fans import Shapes
from rockspan.blocks.wedges.section import Indices

# A limit is aimed at from this share of the width inside it.
_INSIDE = 1e-4 / 3
# A step under this share is the last, and leaves far less than that.
_SETTLED = 1e-4
# These leave about one wedge in a hundred outside, and nine in ten within 0.1% of their limit.
_STEPS = 2
_TINY = 1e-30


def nudged(shapes: Shapes, least_volume: float) -> tuple[Shapes, Mask]:
    """Each face, scaled about its middle if need be; and which are then within their traces."""
    fans, width = shapes.fans, shapes.width
    limited = bool(np.count_nonzero(fans.shortness))
    too_long = shapes.strain > 1 if limited else np.zeros(len(fans), bool)
    outside = too_long | (shapes.volume < least_volume) if least_volume else too_long
    if not len(rows := (outside & (width > 0)).nonzero()[0]):
        return shapes, ~too_long
    some, shrunk, width = fans[rows], too_long[rows], width[rows]
    centre, count = shapes.low[rows] + width / 2, np.count_nonzero(shrunk)

    def excess(tried: Shapes, at: Indices | slice = slice(None)) -> Array:
        if not count:
            return excess_volume(tried.volume[at], least_volume)
        long: Array = np.log(tried.strain[at] + _TINY) + _INSIDE
        if count == len(rows):
            return long
        return np.where(shrunk, long, excess_volume(tried.volume[at], least_volume))

    size, doubt = secants(
        lambda size: excess(some.about(centre, width * size)), excess(shapes, rows), _STEPS
    )
    low, high = shapes.low.copy(), shapes.high.copy()
    low[rows], high[rows] = some.ends_about(
        centre, width * size * (1 + np.where(shrunk, -doubt, doubt))
    )
    shapes = Shapes(fans, low, high)
    return shapes, shapes.strain <= 1 if limited else ~too_long


def excess_volume(volume: Array, least: float) -> Array:
    """About the logarithm of a wedge's width over the width at which it just has the `least`."""
    excess: Array = np.log(volume / least + _TINY) / 3 - _INSIDE
    return excess


def secants(excess: Callable[[Array], Array], over: Array, steps: int) -> tuple[Array, Array]:
    """The sizes at which the `excess` is nil, from its value `over` at size 1; and the share by
    which each may be out, as the last step is not checked.
    """
    size, step, last, going = np.zeros(len(over)), -over, over, np.abs(over) > _SETTLED
    for _ in range(steps):
        if not np.count_nonzero(going):
            break
        size, was = size + step, over
        over = excess(np.exp(size))
        power = np.minimum(np.maximum((over - was) / (step + _TINY), 0.3), 3)
        last, step = step, over * going / -power
        going = np.abs(step) > _SETTLED
    return np.exp(size + step), np.abs(step) * np.minimum(np.abs(last), 0.3) * going
