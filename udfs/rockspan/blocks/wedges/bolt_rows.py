"""The rows of bolts that cross the faces of some wedges, at every offset of the grid that is tried.

A row runs along the axis, and its bolts are normal to their side of the section. Step m along it is
(m + ½)/ALONG spacings from the apex.
"""

import math

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.faces import counted
from rockspan.blocks.wedges.loads import Bolts
from rockspan.blocks.wedges.pyramids import AFTER, NEXT
from rockspan.blocks.wedges.section import Indices

# Rows are tried at this many places across a face, and at this many offsets along the axis.
_ACROSS, ALONG = 96, 32
# On a face with room for fewer bolts than this, one counts only if it stays on the face over a
# whole step of the offsets, so that no gap is missed. That fades out by twice as many.
_FEW = 12
_FAR = 1e9


class BoltRows:
    """The steps `low` to `high` − 1 of a row are on the face. Each wedge has its count of `offsets`
    round the section, and `offset` numbers them all in turn.
    """

    def __init__(self, blocks: Blocks, bolts: Bolts, lined: Mask) -> None:
        section, start, axial = blocks.section, blocks.solids.low, blocks.pyramids.axial
        width, prism = blocks.solids.width, blocks.pyramids.prism
        self.offsets = np.maximum(np.ceil(_ACROSS * bolts.around / width - 1e-6), 2).astype(int)
        across, along = bolts.around / self.offsets, bolts.along / ALONG
        counts = np.ceil(width / across - 0.5 - 1e-6).astype(int)
        self.wedge, place = counted(counts)

        def each(values: Array | Mask) -> Array:
            """From (wedge, joint) to (joint, row), the layout that is quickest."""
            return values.T.repeat(counts, axis=-1)  # type: ignore[return-value]

        self.offset = (self.offsets.cumsum() - self.offsets).repeat(counts)
        self.offset += place % self.offsets.repeat(counts)
        distance = each(start) + (place + 0.5) * each(across)
        side = section.side_after(distance)
        self.head = section.point_on(side, distance) - blocks.solids.apex.repeat(counts)
        self.direction = section.normals.take(side)
        bx, by = self.direction.real.copy(), self.direction.imag.copy()

        normals = blocks.pyramids.normals * ~axial[..., None]
        room = np.where(prism, width, blocks.solids.face_area / bolts.along) / bolts.around
        caution = np.minimum(np.maximum(1 - room / _FEW / 2, 0), 0.5)
        rise = normals[..., 2] * along * ~prism[:, None]
        rise = np.where(np.abs(rise) < 1e-12, 1e-12, rise)
        nx, ny, rises = each(normals[..., 0]), each(normals[..., 1]), each(rise)
        clear = nx * self.head.real + ny * self.head.imag + each(_FAR * axial + rise / 2)
        margin = np.abs(nx * by - ny * bx) * each(caution * across)
        limits = (margin + each(caution[:, None] * np.abs(rise)) - clear) / rises
        # A prism is judged over one spacing of its length.
        least, most = each(np.where(prism, 0, -_FAR)), each(np.where(prism, ALONG - 1, _FAR))
        low = np.where(rises > 0, limits, least).max(axis=0)
        high = np.where(rises < 0, limits, most).min(axis=0)
        self.low = np.ceil(np.minimum(np.maximum(low, least), _FAR)).astype(int)
        high = np.floor(np.minimum(np.maximum(high, -_FAR), _FAR)).astype(int) + 1
        self.high = np.maximum(self.low, np.where(lined.take(side), high, self.low))

        self._normals, self._clear, self._rises = (nx, ny), clear, rises
        self._height = -(bx * self.head.real + by * self.head.imag)

    def _lines(self, row: Indices) -> tuple[Array, Array]:
        """The distance to each joint along a bolt is the first plus m times the second."""
        (nx, ny), direction = self._normals, self.direction.take(row)
        closing = nx.take(row, 1) * -direction.real - ny.take(row, 1) * direction.imag
        meets = closing > 1e-9
        rate = meets / np.maximum(closing, 1e-9)
        depth = np.where(meets, self._clear.take(row, 1) * rate, _FAR)
        return depth, self._rises.take(row, 1) * rate + 1e-30

    def depth_at(self, row: Indices, step: Array) -> Array:
        """How far a bolt runs through the wedge."""
        depth, slope = self._lines(row)
        depths: Array = (depth + slope * step).min(axis=0)
        return depths

    def pieces(self, bolts: Bolts) -> tuple[Indices, Indices, Indices, Array]:
        """The rows, cut where the capacity has a kink or a jump: each piece's row and steps.

        The last pieces come with the depths of their first and last bolts. In the others the depth
        does not matter.
        """
        levels, anchored = [bolts.length], bolts.length
        if not math.isnan(bolts.bond):
            steel, plate = bolts.capacity / bolts.bond, bolts.plate / bolts.bond
            anchored = bolts.length - steel if plate >= steel else 0
            if steel - plate < bolts.length - steel:
                levels += [level for level in (steel - plate, bolts.length - steel) if level > 0]
            else:
                levels += [(bolts.length - plate) / 2]
        # No bolt runs farther through the wedge than its apex is high.
        plain, filled = self._height < anchored, self.high > self.low
        whole, cut = np.flatnonzero(filled & plain), np.flatnonzero(filled & ~plain)
        if not len(cut):
            return whole, self.low[whole], self.high[whole], np.zeros((2, 0))

        depth, slope = self._lines(cut)
        low, high = self.low[cut], self.high[cut]
        knots: list[Array | Indices] = [low, high]
        for level in levels:
            # The wedge is deeper than a level over one stretch of a row, if at all.
            at = (level - depth) / slope
            enters = np.where(slope > 0, at, -np.inf).max(axis=0)
            leaves = np.where(slope < 0, at, np.inf).min(axis=0)
            knots += [np.where(enters < leaves, end, low) for end in (enters, leaves)]
        if not math.isnan(bolts.bond):
            ridges = (depth[NEXT] - depth[AFTER]) / (slope[AFTER] - slope[NEXT] + 1e-40)
            knots += list(
                np.where(depth[NEXT] - depth < (slope - slope[NEXT]) * ridges, ridges, low)
            )
        steps = np.sort(np.ceil(np.clip(knots, low, high)).T).astype(int)
        row, piece = np.nonzero(steps[:, 1:] > steps[:, :-1])
        first, beyond = steps[row, piece], steps[row, piece + 1]
        depth, slope = depth.take(row, 1), slope.take(row, 1)
        return (
            np.concatenate([whole, cut[row]]),
            np.concatenate([self.low[whole], first]),
            np.concatenate([self.high[whole], beyond]),
            np.array([(depth + slope * step).min(axis=0) for step in (first, beyond - 1.0)]),
        )
