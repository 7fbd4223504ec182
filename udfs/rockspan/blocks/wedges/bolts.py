"""What a pattern of bolts gives a wedge, at the position of the grid where that is least.

The grid is tried at many offsets round the section and along it. Along a row a bolt's worth is
linear between a few knots, so its sum is in closed form for every offset, however many there are.
"""

import math
from dataclasses import dataclass

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.bolt_rows import ALONG, BoltRows
from rockspan.blocks.wedges.faces import counted, in_space, summed, total
from rockspan.blocks.wedges.loads import Bolts
from rockspan.blocks.wedges.pyramids import Rows, batches, in_section
from rockspan.blocks.wedges.section import Indices, cross, dot

# A longer row is summed from this many of its bolts.
_MOST_IN_ROW = 200
# Few enough wedges for their rows to stay in the processor's cache.
_BATCH = 80
# A product with this gives running sums, and is quicker than cumsum.
_RUNNING = np.triu(np.ones((ALONG, ALONG)))


@dataclass(frozen=True)
class Movement(Rows):
    """A point at r from the apex moves at `velocity` + `spin` × r. A force is worth its component
    against that, plus its component along `pressing`, which raises the joints' friction.
    """

    velocity: Array
    spin: Array
    pressing: Array


@dataclass(frozen=True)
class Holding(Rows):
    force: Array
    work: Array  # against the movement
    count: Array
    # Bolts whose heads are on the face, but which end inside the wedge.
    too_short: Array


def capacity_at(bolts: Bolts, depth: Array) -> Array:
    """The force (MN) of a bolt that runs `depth` (m) through the wedge.

    >>> capacity_at(Bolts(3, 1, 1, 0.2, 0.1, 0.05), np.array([0.5, 1.4, 2.5, 4])).round(3).tolist()
    [0.1, 0.16, 0.05, 0.0]
    """
    beyond = np.maximum(bolts.length - depth, 0)
    if math.isnan(bolts.bond):
        return np.where(beyond > 0, min(bolts.capacity, bolts.plate), 0.0)
    stripping = np.minimum(bolts.plate + bolts.bond * depth, bolts.capacity)
    return np.minimum(bolts.bond * beyond, stripping)


def holding(blocks: Blocks, movement: Movement, bolts: Bolts, lined: Mask) -> Holding:
    """A wedge that does not move gets no force, and the count where the bolts are weakest."""
    found = Holding(np.zeros((len(blocks), 3)), *np.zeros((3, len(blocks))))
    # Any other can lie between two rows.
    wide = np.flatnonzero(blocks.solids.width > bolts.around)
    if len(wide) == len(blocks) and 0 < len(wide) <= _BATCH:
        return _worst(blocks, movement, bolts, lined)
    for some in batches(wide, _BATCH):
        part = _worst(blocks[some], movement[some], bolts, lined)
        found.force[some], found.work[some] = part.force, part.work
        found.count[some], found.too_short[some] = part.count, part.too_short
    return found


def _worst(blocks: Blocks, movement: Movement, bolts: Bolts, lined: Mask) -> Holding:
    rows = BoltRows(blocks, bolts, lined)
    offsets, still = rows.offsets, (np.abs(movement.velocity).sum(axis=1) == 0)[rows.wedge]
    pressing = dot(rows.direction, in_section(movement.pressing)[rows.wedge])
    # The velocity of the head at step m is `xy` + m `swing` in the section, and `z` along the axis.
    tilt, spin = in_section(movement.spin)[rows.wedge], movement.spin[rows.wedge, 2]
    swing = -1j * tilt * bolts.along / ALONG
    xy = in_section(movement.velocity)[rows.wedge] + 1j * spin * rows.head + swing / 2
    z = movement.velocity[rows.wedge, 2] + cross(tilt, rows.head)

    def moving(row: Indices, step: Array | Indices) -> tuple[Array, Array]:
        """Of single bolts: the efficiency, and the movement against the bolt."""
        velocity = xy.take(row) + swing.take(row) * step
        against = np.maximum(-dot(rows.direction.take(row), velocity), 0)
        speed = np.sqrt(velocity.real**2 + velocity.imag**2 + z.take(row) ** 2)
        return against / (speed + 1e-300), against

    def gain(row: Indices, step: Indices) -> Array:
        efficiency, against = moving(row, step)
        gains: Array = efficiency * (against + pressing.take(row)) + still.take(row)
        return gains

    row, low, high = rows.pieces(bolts)
    gains = gain(row, low)
    first = capacity_at(bolts, rows.depth_at(row, low)) * gains
    if tilt.any():
        gains = gain(row, high - 1)
    last = capacity_at(bolts, rows.depth_at(row, high - 1)) * gains
    slope = (last - first) / np.maximum(high - 1 - low, 1)
    sums = _sums(rows.offset[row], low, high, first - slope * low, slope, int(offsets.sum()))
    offset, shift = _least(sums, offsets)

    chosen = np.flatnonzero(rows.offset == offset[rows.wedge])
    start = rows.low[chosen] + (shift[rows.wedge[chosen]] - rows.low[chosen]) % ALONG
    number = np.maximum(-((start - rows.high[chosen]) // ALONG), 0)
    taken = np.minimum(number, _MOST_IN_ROW)
    which, index = counted(taken)
    row, share = chosen[which], number[which] / taken[which]
    step = start[which] + ALONG * ((index + 0.5) * share - 0.5)
    capacity, (efficiency, against) = (
        capacity_at(bolts, rows.depth_at(row, step)),
        moving(row, step),
    )

    wedge, count = rows.wedge[row], len(blocks)
    spacings = blocks.solids.face_area / blocks.solids.width / bolts.along
    share = share * np.where(blocks.pyramids.prism, spacings, 1)[wedge]
    force = share * capacity * efficiency
    return Holding(
        summed(wedge, in_space(rows.direction[row] * force), count),
        total(wedge, force * against, count),
        total(wedge, share * (capacity > 0), count),
        total(wedge, share * (capacity == 0), count),
    )


def _sums(offset: Indices, low: Indices, high: Indices, a: Array, c: Array, count: int) -> Array:
    """For each offset and each shift v, Σ(a + cm) over the m = v (mod ALONG) of every piece."""
    q0, q1 = low // ALONG, high // ALONG
    r0, r1 = low - q0 * ALONG, high - q1 * ALONG
    slots = np.tile(offset * ALONG, 3) + np.concatenate([0 * r0, r0, r1])

    def table(at_zero: Array, entering: Array, leaving: Array) -> Array:
        steps = np.bincount(slots, np.concatenate([at_zero, entering, -leaving]), count * ALONG)
        return steps.reshape(count, ALONG) @ _RUNNING

    # At shift 0 these are the bolts q0 + 1 to q1. Bolt q0 enters at r0, and bolt q1 leaves at r1.
    number, stride = q1 - q0, c * ALONG
    sums = table(number * (a + stride * (q0 + q1 + 1) / 2), a + stride * q0, a + stride * q1)
    return sums + np.arange(ALONG) * table(number * c, c, c) if c.any() else sums


def _least(sums: Array, offsets: Indices) -> tuple[Indices, Indices]:
    """The offset and the shift of each wedge's least sum: the first, whatever the rounding."""
    starts, least = offsets.cumsum() - offsets, sums.min(axis=1)
    enough = np.minimum.reduceat(least, starts) + 1e-9 * np.maximum.reduceat(
        np.abs(sums[:, 0]), starts
    )
    low = np.flatnonzero(least <= np.repeat(enough, offsets))
    offset = low[low.searchsorted(starts)]
    return offset, (sums[offset] <= enough[:, None]).argmax(axis=1)
