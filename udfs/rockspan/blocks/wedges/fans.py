"""The wedge of a pyramid whose face runs between two distances round the section.

Seen along the axis, the three edges are a fan of rays. The outer two pass through the ends of the
face, which fixes the apex. The wedge is thickest along the middle ray, and tapers to both sides.
Every search runs on these few steps, so each quantity is one contiguous array over the wedges.
"""

from functools import cached_property
from typing import Self

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.crossings import Crossings
from rockspan.blocks.wedges.pyramids import PARALLEL, Pyramids
from rockspan.blocks.wedges.section import Indices, Points, Section, cross, dot

# A prism of unlimited joints is reported per metre of tunnel.
_UNIT_LENGTH = 1.0
# Of more pyramids than this, too few wedges are tried for a table of crossings to pay.
_FEW_PYRAMIDS = 60
# The two edges of each joint. Joint k is the one that edge k does not lie in.
_ONE, _OTHER = np.array([1, 0, 0]), np.array([2, 2, 1])


class Fans:
    """What a wedge's measures depend on, but for its face. Edges and joints are in `order`."""

    def __init__(
        self,
        section: Section,
        points: Points,
        numbers: Array,
        tabled: tuple[Crossings, Indices] | None = None,
    ) -> None:
        self.section, self._points, self._numbers, self._tabled = section, points, numbers, tabled
        self.rays, self.to_reach, self.tapers = points[:3], points[3:5], points[5:]
        # The face lies between `start` and `end`. Only a prism has a `length`, and no `thickening`.
        self.start, self.end, self.length, self.thickening = numbers[:4]
        # For each joint: the squares of its edges' gap at unit reach, and of 1 over its trace.
        self.gaps, self.shortness = numbers[4:7], numbers[7:10]
        # The area that its edges span at unit reach, as seen along the axis.
        self.spans = numbers[10:]

    @classmethod
    def of(cls, pyramids: Pyramids, traces: Array, section: Section) -> Self:
        """`traces` (wedge, joint) are the greatest distances between the ends of the traces."""
        each, prism = 3 * np.arange(len(traces)) + pyramids.order.T, pyramids.prism
        rays, traces = pyramids.rays.take(each), traces.take(each)
        rises = pyramids.edges[..., 2].take(each)
        spans, chords = cross(rays[_ONE], rays[_OTHER]), rays[_ONE] - rays[_OTHER]
        gaps = dot(chords, chords) + (rises[_ONE] - rises[_OTHER]) ** 2
        # The two joints that run along a prism limit its length, and the third its size.
        length = np.minimum(traces[0], traces[2])
        length = np.where(np.isinf(length), _UNIT_LENGTH, length) * prism
        shortness = traces**-2.0
        shortness[::2] *= ~prism
        bulk = rises[0] * spans[0] - rises[1] * spans[1] + rises[2] * spans[2]
        thickening = np.abs(bulk / spans[1]) * ~prism
        # Beside a joint that is parallel to the axis, the wedge ends in a step.
        sloping = np.abs(pyramids.normals[..., 2].take(each[::-2])) > PARALLEL / 100
        steepness = thickening * sloping / np.where(sloping & ~prism, spans[::-2], 1)
        points = [rays, rays[::-2].conj() / spans[1], rays[::2].conj() * steepness * [[1], [-1]]]
        ends = section.distances[pyramids.first], section.distances[pyramids.last]
        numbers = [*ends, length, thickening, *gaps, *shortness]
        tabled = None
        if len(prism) < _FEW_PYRAMIDS:
            tabled = (
                Crossings(section, rays[1], pyramids.first, pyramids.last),
                np.arange(len(prism)),
            )
        numbers += list(np.abs(spans) / 2)
        return cls(section, np.concatenate(points), np.array(numbers), tabled)

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, rows: Mask | Indices) -> Self:
        rows = np.flatnonzero(rows) if rows.dtype == bool else rows
        parts = self._points.take(rows, 1), self._numbers.take(rows, 1)
        tabled = self._tabled and (self._tabled[0], self._tabled[1].take(rows))
        return type(self)(self.section, *parts, tabled)

    def meet(self, apex: Points, first: Indices, last: Indices) -> tuple[Array, Indices]:
        """The reach of the middle edge, and its side, which lies from `first` to `last`."""
        if not self._tabled:
            return self.section.meet(apex, self.rays[1], first, last + 1)
        crossings, rows = self._tabled
        side = np.minimum(np.maximum(crossings.side(rows, apex), first), last)
        return self.section.reach(apex, self.rays[1], side), side

    @property
    def width(self) -> Array:
        width: Array = self.end - self.start
        return width

    @property
    def sines(self) -> Array:
        """Of the angle between the edges of each joint; of no use for those along a prism."""
        sines: Array = np.sqrt(np.maximum(self.gaps * (4 - self.gaps), 1e-100)) / 2
        return sines

    def over(self, low: Array, high: Array) -> "Shapes":
        """The distances may have a first axis more, for several wedges of each fan."""
        return Shapes(self, np.maximum(low, self.start), np.minimum(high, self.end))

    def about(self, centre: Array, width: Array) -> "Shapes":
        return Shapes(self, *self.ends_about(centre, width))

    def ends_about(self, centre: Array, width: Array) -> tuple[Array, Array]:
        """Faces that would pass an end are moved back."""
        low = np.maximum(np.minimum(centre - width / 2, self.end - width), self.start)
        return low, np.minimum(low + width, self.end)


class Shapes:
    """Each edge runs its `reach` from the apex, to one of the `corners` on one of the `sides`."""

    def __init__(self, fans: Fans, low: Array, high: Array) -> None:
        section, self.fans, self.low, self.high = fans.section, fans, low, high
        first, last = section.side_after(low), section.side_before(high)
        start, end = section.point_on(first, low), section.point_on(last, high)
        chord = end - start
        near, far = (chord * fans.to_reach[0]).imag, (chord * fans.to_reach[1]).imag
        self.apex: Points = start - near * fans.rays[0]
        middle, side = fans.meet(self.apex, first, np.maximum(last, first))
        self.reach, self.sides = (near, middle, far), (first, side, last)
        self._ends = start, end

    @property
    def width(self) -> Array:
        return self.high - self.low

    @cached_property
    def corners(self) -> Points:
        start, end = self._ends
        return np.array([start, self.apex + self.reach[1] * self.fans.rays[1], end])

    @cached_property
    def strain(self) -> Array:
        """The greatest share of its length that a trace uses."""
        fans, squares = self.fans, []
        for joint, (one, other) in enumerate(zip(_ONE, _OTHER, strict=True)):
            a, b = self.reach[one], self.reach[other]
            squares.append(((a - b) ** 2 + a * b * fans.gaps[joint]) * fans.shortness[joint])
        strain: Array = np.sqrt(np.maximum(np.maximum(squares[0], squares[1]), squares[2]))
        return strain

    @cached_property
    def bulges(self) -> tuple[Array, Points]:
        """Of the perimeter on either side of the middle edge."""
        return self.fans.section.bulge(self.corners, np.array(self.sides))

    @cached_property
    def triangles(self) -> Array:
        """The area seen along the axis, if the face were flat between its corners."""
        (near, middle, far), spans = self.reach, self.fans.spans
        area: Array = middle * (near * spans[2] + far * spans[0])
        return area

    def tapered(self, amount: Array, moments: Points) -> Array:
        """The thickness summed over some amount, given its moments about the chords' middles."""
        fans = self.fans
        mean = fans.thickening * self.reach[1] / 2 + fans.length
        tilt = moments[0] * fans.tapers[0] + moments[1] * fans.tapers[1]
        total: Array = mean * amount + tilt.imag
        return total

    @cached_property
    def volume(self) -> Array:
        fans, (areas, moments) = self.fans, self.bulges
        flat = self.triangles * (fans.thickening * self.reach[1] / 3 + fans.length)
        volume: Array = np.maximum(flat - self.tapered(areas[0] + areas[1], moments), 0)
        return volume
