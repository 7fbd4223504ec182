"""What a pattern of bolts gives a wedge, at the position of the grid where that is least.

The grid is tried at many offsets round the section and along it. Along a row a bolt's worth is
linear between a few knots, so its sum is in closed form for every offset, however many there are.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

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


class _Heads:
    """How the heads of the bolts move with their wedges."""

    def __init__(self, rows: BoltRows, movement: Movement, bolts: Bolts) -> None:
        self._rows, self._pressing = rows, in_section(movement.pressing)
        self._across, self._along = in_section(movement.velocity), movement.velocity[:, 2]
        self._tilt, self._spin = in_section(movement.spin), movement.spin[:, 2]
        # What each step along a row adds to the velocity in the section.
        self._swing = -1j * self._tilt * bolts.along / ALONG
        self._speed = np.linalg.norm(movement.velocity, axis=1)
        self.tilts, self._turns = self._tilt.any(), movement.spin.any()

    def moving(self, row: Indices, step: Array | Indices) -> tuple[Array, Array]:
        """Of single bolts: the efficiency, and the movement against the bolt."""
        wedge = self._rows.wedge.take(row)
        across, speed = self._across.take(wedge), self._speed.take(wedge)
        if self._turns:
            head = self._rows.head.take(row)
            across += 1j * self._spin.take(wedge) * head + self._swing.take(wedge) * (step + 0.5)
            along = self._along.take(wedge) + cross(self._tilt.take(wedge), head)
            speed = np.sqrt(across.real**2 + across.imag**2 + along**2)
        against = np.maximum(-dot(self._rows.direction.take(row), across), 0)
        return against / (speed + 1e-300), against

    def gain(self, row: Indices, step: Indices) -> Array:
        """The worth of a unit of a bolt's capacity; 1 in a wedge that does not move."""
        (efficiency, against), wedge = self.moving(row, step), self._rows.wedge.take(row)
        pressing = dot(self._rows.direction.take(row), self._pressing.take(wedge))
        gains: Array = efficiency * (against + pressing) + (self._speed == 0).take(wedge)
        return gains


def _worst(blocks: Blocks, movement: Movement, bolts: Bolts, lined: Mask) -> Holding:
    rows = BoltRows(blocks, bolts, lined)
    row, low, high, depths = rows.pieces(bolts)
    heads, offsets = _Heads(rows, movement, bolts), rows.offsets
    gains = heads.gain(row, low)
    capacities = np.full((2, len(row)), capacity_at(bolts, np.zeros(1)))
    capacities[:, len(row) - depths.shape[1] :] = capacity_at(bolts, depths)
    first = capacities[0] * gains
    last = capacities[1] * (heads.gain(row, high - 1) if heads.tilts else gains)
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
    capacity = capacity_at(bolts, rows.depth_at(row, step))
    efficiency, against = heads.moving(row, step)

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
    """For each shift v and each offset, Σ(a + cm) over the m = v (mod ALONG) of every piece."""
    q0, q1 = low // ALONG, high // ALONG
    enters, leaves = (low - q0 * ALONG) * count + offset, (high - q1 * ALONG) * count + offset
    slots = np.concatenate([offset, enters, leaves])

    def table(at_zero: Array, entering: Array, leaving: Array) -> Array:
        changes = np.concatenate([at_zero, entering, -leaving])
        steps = total(slots, changes, ALONG * count).reshape(ALONG, count)
        # Four times as quick as cumsum.
        for before, step in pairwise(steps):
            step += before
        return steps

    # At shift 0 these are the bolts q0 + 1 to q1. Bolt q0 enters later, and bolt q1 leaves.
    number, stride = q1 - q0, c * ALONG
    if not c.any():
        return table(number * a, a, a)
    sums = table(number * (a + stride * (q0 + q1 + 1) / 2), a + stride * q0, a + stride * q1)
    return sums + np.arange(ALONG)[:, None] * table(number * c, c, c)


def _least(sums: Array, offsets: Indices) -> tuple[Indices, Indices]:
    """The offset and the shift of each wedge's least sum: the first, whatever the rounding."""
    starts, least = offsets.cumsum() - offsets, sums.min(axis=0)
    rounding = 1e-9 * np.maximum.reduceat(np.abs(sums[0]), starts)
    enough = np.minimum.reduceat(least, starts) + rounding
    low = np.flatnonzero(least <= np.repeat(enough, offsets))
    offset = low[low.searchsorted(starts)]
    return offset, (sums[:, offset] <= enough).argmax(axis=0)
