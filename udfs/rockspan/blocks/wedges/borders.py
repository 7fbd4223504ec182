"""Wedges on the borders between ways of failing, where the factor jumps.

A way of failing needs several margins all to be positive, which they may be only in a strip that is
narrower than the steps of a grid. Each margin is smooth, so the strip is found by interpolation.
"""

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.pyramids import in_section
from rockspan.blocks.wedges.section import Indices, dot
from rockspan.blocks.wedges.toppling import turning_margins
from rockspan.blocks.wedges.tour import centre_of

# A border is passed by this share of the step, as the margins are not quite straight.
_INSIDE = 0.03
# A face is at a place if it looks along both of its two directions.
_QUARTERS = np.outer([1 + 1j, 1 - 1j], [1, 1j, -1, -1j])


def on_borders(
    blocks: Blocks, line: Indices, body_force: Array, water_pressure: float, sliding: list[Array]
) -> tuple[Indices, Array, Array]:
    """Between the neighbours along each `line`: the row of one, and the two ends of a face.

    `sliding` has the margins of the ways to slide, if those change.
    """
    place, width = blocks.on_tour, blocks.solids.width
    order = np.lexsort([place, line])
    paired = (np.diff(line[order]) == 0) & (np.diff(place[order]) > 1e-6)
    one, other = order[:-1][paired], order[1:][paired]

    weight, thrust = np.outer(blocks.solids.volume, body_force), -water_pressure * blocks.face
    # The factor is listed for each place, so the borders between those count too.
    facing = in_section(blocks.face) / (blocks.solids.face_area + 1e-300)
    margins = [turning_margins(blocks, weight, thrust), dot(_QUARTERS[..., None], facing)]
    found = [_windows(some.take(one, -1), some.take(other, -1)) for some in margins + sliding]
    pair, share = (np.concatenate(parts) for parts in zip(*found, strict=True))

    one, other = one[pair], other[pair]
    place, width = (part[one] + share * (part[other] - part[one]) for part in (place, width))
    centre = centre_of(blocks.section.tour.spot(place), width)
    return one, centre - width / 2, centre + width / 2


def _windows(start: Array, end: Array) -> tuple[Indices, Array]:
    """The pair, and the share of the way, just inside each border. Over (margin, way, pair)."""
    shut_at_start, shut_at_end = start <= 0, end <= 0
    crossed = (shut_at_start | shut_at_end).any(axis=0) & ~(shut_at_start & shut_at_end).any(axis=0)
    way, pair = np.nonzero(crossed)
    start, end = start[:, way, pair], end[:, way, pair]
    zero = start / np.where(start == end, 1, start - end)
    opens = np.where(start <= 0, zero, 0).max(axis=0, initial=0)
    shuts = np.where(end <= 0, zero, 1).min(axis=0, initial=1)
    inside = np.minimum((shuts - opens) / 2, _INSIDE)
    wanted = np.array([opens > 0, shuts < 1]) & (inside > 0)
    return np.array([pair, pair])[wanted], np.array([opens + inside, shuts - inside])[wanted]
