"""The largest block that a pyramid can cut from the rock within its trace lengths.

A block that is too long is narrowed until its traces fit. On a bent face the volume that is left
depends on where that is done, so the place is sought along the section's tour.
"""

from typing import NamedTuple

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.wedges.fans import Fans, Shapes
from rockspan.blocks.wedges.pyramids import AFTER, NEXT
from rockspan.blocks.wedges.tour import centre_of, spot_at

# No trace is longer than its limit by more than this share.
_EXACT = 1e-11
# A wedge that is only tried may fall short of its trace by this share.
_CLOSE = 1e-5
_MOST_STEPS, _MOST_LOOKS = 200, 9
# Of wedges that are equal within this, the first is kept, whatever the rounding.
_TIE = 1e-6


class Effort(NamedTuple):
    """The tour is cut into so many `steps`, and then the two beside the best place into so many
    `parts`, until the volumes at three neighbours are `straight` to this share. Traces are met to
    the share `rough` at first, and to `short` at last.
    """

    steps: int
    parts: int
    straight: float
    rough: float
    short: float


# For a few wedges, whose cost lies in the number of rounds; and for thousands at once.
THOROUGH, QUICK = Effort(80, 12, 0.004, 0.001, _EXACT), Effort(4, 2, 0.015, 0.004, _CLOSE)


def greatest_volume(fans: Fans) -> Array:
    """A bound that needs no search: that of the tetrahedron on a wedge's three corners."""
    traces, gaps = 1 / np.sqrt(fans.shortness + 1e-60), fans.gaps
    # How long either edge of a joint can be, and the product of the two.
    either = traces / np.where(gaps < 2, fans.sines, 1)
    reach, products = np.minimum(either[NEXT], either[AFTER]), traces * traces / gaps
    cube = np.minimum((products * reach).min(axis=0), np.sqrt(products.prod(axis=0)))
    tetrahedron = np.minimum(cube, reach.prod(axis=0)) * fans.thickening * fans.spans[1] / 3
    return np.where(fans.length > 0, np.inf, tetrahedron)


def largest(fans: Fans, effort: Effort, bar: Array | float = 0.0) -> Shapes:
    """One whose volume cannot reach the `bar` may be given no width instead."""
    full = fans.over(fans.start, fans.end)
    over = np.flatnonzero(full.strain > 1)
    if not len(over):
        return full
    some = fans[over]
    spot, guess = spot_at((some.start + some.end) / 2), some.width / full.strain[over]
    # On one flat side every place gives the same wedge.
    bent = np.flatnonzero((full.sides[2] > full.sides[0])[over])
    if len(bent):
        spot[:, bent], guess[bent] = _best_spot(
            some[bent], effort, (bar + 0 * fans.end)[over[bent]]
        )
    low, high = fans.start.copy(), fans.end.copy()
    high[over], kept = low[over], np.flatnonzero(guess)
    if len(kept) < len(over):
        over, some, spot, guess = over[kept], some[kept], spot[:, kept], guess[kept]
    low[over], high[over] = _narrowed(some, spot, some.width, guess, effort.short)
    return fans.over(low, high)


def fitted(shapes: Shapes, anchor: Array) -> Shapes:
    """Each face, shrunk toward its anchor until every trace fits."""
    fans = shapes.fans
    if not fans.shortness.any() or not len(rows := np.flatnonzero(shapes.strain > 1)):
        return shapes
    low, high, width = shapes.low.copy(), shapes.high.copy(), shapes.width[rows]
    spot = np.array([anchor[rows], (low[rows] - anchor[rows]) / width + 0.5, width])
    low[rows], high[rows] = _narrowed(fans[rows], spot, width, width / shapes.strain[rows], _CLOSE)
    return fans.over(low, high)


def _narrowed(
    fans: Fans, spot: Array, too_wide: Array, guess: Array, short: float, long: float = _EXACT
) -> Array:
    """The two ends of the faces at which a trace just fits, within the shares `short` and `long`.

    The strain rises almost in proportion to the width, so secant steps inside a bracket need a few
    evaluations, and a fraction of the time of scipy's elementwise solver.
    """
    count = len(fans)
    ends, rows = np.empty((2, count)), np.arange(count)
    fits, before, was = np.zeros(count), np.zeros(count), -np.ones(count)
    width = np.minimum(guess, too_wide)
    for step in range(_MOST_STEPS):
        shapes = fans.about(centre_of(spot, width), width)
        ends[0, rows], ends[1, rows], miss = shapes.low, shapes.high, shapes.strain - 1
        within = miss < 0
        fits, too_wide = np.where(within, width, fits), np.where(within, too_wide, width)
        going = ((miss > long) | (miss < -short)) & (too_wide - fits > 1e-15 * shapes.high)
        if not len(kept := going.nonzero()[0]):
            break
        slope = (miss - was) / (width - before)
        secant = width - (miss - (long - short) / 2) / np.maximum(slope, 1e-100)
        # Where secants are slow, every other step halves the bracket.
        trusted = (fits < secant) & (secant < too_wide) & (step < 8 or step % 2 == 1)
        before, was, width = width, miss, np.where(trusted, secant, (fits + too_wide) / 2)
        if len(kept) < len(rows):
            state = np.array([fits, too_wide, before, was, width]).take(kept, 1)
            fits, too_wide, before, was, width = state
            fans, rows, spot = fans[kept], rows[kept], spot.take(kept, 1)
    return ends


def _best_spot(fans: Fans, effort: Effort, bar: Array) -> tuple[Array, Array]:
    """The spot of the largest wedge, and roughly its width; or 0 if it is well under the `bar`.

    A sample is a place, and the width and volume that would fit there, over (sample, fan).
    """
    tour, ends = fans.section.tour, np.array([fans.start, fans.end])
    # Against an end more than one width may just fit, and the narrowest lies farthest out.
    narrow = np.minimum(fans.width, 1 / np.sqrt(fans.shortness.max(axis=0))) / effort.steps
    shapes = _roughly_fitted(fans, spot_at(ends), np.array([narrow, narrow]), effort.rough)
    samples = _sampled(tour.place((shapes.low + shapes.high) / 2, shapes.width), shapes)
    found, rows = np.empty((2, len(fans))), np.arange(len(fans))
    for look in range(_MOST_LOOKS):
        known, parts = samples.shape[1], effort.parts if look else effort.steps
        between = np.arange(1, (known - 1) * parts)[:, None] / parts
        places, widths = np.maximum(1 - np.abs(between - np.arange(known)), 0) @ samples[:2]
        spot = tour.spot(places)
        # After the first look the neighbours give the width well enough.
        shapes = (
            fans.about(centre_of(spot, widths), widths)
            if look
            else _roughly_fitted(fans, spot, widths, effort.rough)
        )
        samples = np.concatenate([samples[:, :1], _sampled(places, shapes), samples[:, -1:]], 1)

        volumes, each = samples[2], np.arange(len(rows))
        greatest = volumes.max(axis=0)
        best = (volumes >= greatest * (1 - _TIE)).argmax(axis=0)
        found[:, rows] = samples[:2, best, each]
        samples = samples[:, np.clip(best, 1, len(volumes) - 2) + np.arange(-1, 2)[:, None], each]
        before, middle, after = samples[2]
        # No peak between the three stands much higher than their bend.
        bend = np.abs(before - 2 * middle + after)
        going = greatest * (1 + effort.straight) + 2 * bend > bar[rows]
        found[1, rows] *= going
        if look:
            going &= bend > effort.straight * greatest
        if not going.any():
            break
        fans, rows, samples = fans[going], rows[going], samples[..., going]
    return tour.spot(found[0]), found[1]


def _roughly_fitted(fans: Fans, spot: Array, guess: Array, rough: float) -> Shapes:
    each = fans[np.arange(guess.size) % len(fans)]
    ends = _narrowed(each, spot.reshape(3, -1), each.width, guess.ravel(), rough, rough)
    return fans.over(*ends.reshape(2, *guess.shape))


def _sampled(places: Array, shapes: Shapes) -> Array:
    strain = shapes.strain
    return np.array([places, shapes.width / strain, shapes.volume / (strain * strain * strain)])
