"""The convex cross-section of an opening. A point is the complex number x + iy, in metres."""

import math
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rockspan.arrays import Array
from rockspan.blocks.wedges.ruler import Ruler
from rockspan.blocks.wedges.tour import Tour

Points: TypeAlias = NDArray[np.complex128]
Indices: TypeAlias = NDArray[np.intp]

# Sides of a full circle: they stand at most 0.015% of the radius inside it.
_FACETS = 180
# A corner is sharp if the perimeter turns there by more than this (radians).
_SHARP = 0.3


def cross(a: Any, b: Any) -> Array:
    return (a.conjugate() * b).imag  # type: ignore[no-any-return]


def dot(a: Any, b: Any) -> Array:
    return (a.conjugate() * b).real  # type: ignore[no-any-return]


class Section:
    """A convex polygon, given anticlockwise, and held about the mean of its corners.

    Side j runs from `corners[j]` to `corners[j + 1]`. The arrays go twice round, so that any
    stretch of the perimeter is a run of consecutive sides.
    """

    def __init__(self, corners: Points) -> None:
        self.sides = len(corners)
        self.origin = complex(corners.mean())
        self.corners: Points = np.resize(corners - self.origin, 2 * self.sides + 1)
        steps = np.diff(self.corners)
        self.lengths: Array = np.abs(steps)
        self.tangents: Points = steps / self.lengths
        self.normals: Points = -1j * self.tangents
        self._facing = self.normals.conj()
        self.offsets = dot(self.normals, self.corners[:-1])
        self.normal_angles: Array = np.unwrap(np.angle(self.normals))
        self.distances = _running(self.lengths)
        # Where each side's line is at distance 0.
        self._origins = self.corners[:-1] - self.distances[:-1] * self.tangents
        self.sharp = np.flatnonzero(np.diff(self.normal_angles) > _SHARP) + 1
        # The sides that are no mere facets of a curve.
        self.flats = np.flatnonzero(self.lengths > self.distances[self.sides] / 50)
        self.flat_ends = np.union1d(self.flats, self.flats + 1)
        self.width = float(np.ptp(corners.real))
        self.height = float(np.ptp(corners.imag))

    def facing(self, low: Array, high: Array) -> tuple[Indices, Indices]:
        """The sides `first` to `last` − 1, whose outward normals lie between two angles."""
        start = self.normal_angles[0]
        turned = start + (low - start) % math.tau
        first = np.searchsorted(self.normal_angles, turned)
        return first, np.searchsorted(self.normal_angles, turned + (high - low))

    def point_at(self, distance: Array) -> Points:
        return np.interp(distance, self.distances, self.corners)

    def side_after(self, distance: Array) -> Indices:
        return self._rulers[0].passed(distance)

    def side_before(self, distance: Array) -> Indices:
        return self._rulers[1].passed(distance)

    @cached_property
    def _rulers(self) -> tuple[Ruler, Ruler]:
        """A distance within rounding of a corner is at it."""
        corners = self.distances[1:-1]
        return Ruler(corners * (1 - 1e-15)), Ruler(corners * (1 + 1e-15))

    def point_on(self, side: Indices, distance: Array) -> Points:
        point: Points = self._origins.take(side) + distance * self.tangents.take(side)
        return point

    def meet(
        self, start: Points, direction: Points, first: Indices, last: Indices
    ) -> tuple[Array, Indices]:
        """How many of `direction` take each ray to the stretch that it faces, and to which side."""
        across, side, final = direction.conj(), first, last - 1
        level = (across * start).imag
        # A binary search, as the corners of the stretch lie in order across the ray.
        for power in reversed(range(int((final - side).max(initial=0)).bit_length())):
            step = np.minimum(final - side, 1 << power)
            side = side + step * ((across * self.corners.take(side + step)).imag >= level)
        return self.reach(start, direction, side), side

    def reach(self, start: Points, direction: Points, side: Indices) -> Array:
        """How many of `direction` take each ray to the line of a side."""
        normal = self._facing.take(side)
        count: Array = (self.offsets.take(side) - (normal * start).real) / (normal * direction).real
        return count

    def bulge(self, points: Points, sides: Indices) -> tuple[Array, Points]:
        """From each of the points on the perimeter to the next: the area between it and its chord,
        and the first moment of that about the chord's middle.
        """
        a, b, passed = points[:-1], points[1:], sides[1:] - sides[:-1]
        if (most := passed.max(initial=0)) < 1:
            return np.zeros(a.shape), np.zeros(a.shape, complex)
        # Over one corner it is a triangle: running totals would lose the digits of a small wedge.
        corners, middle = self.corners.take(sides), (a + b) * 0.5
        peak = corners[1:] - middle
        area = cross(peak, b - middle) * (passed > 0)
        moment = peak * (area / 3)
        if most > 1:
            (areas, moments, _, _), several = self._totals, passed > 1
            swept, chord = cross(corners, points), cross(a, b)
            areas, moments = areas.take(sides) + swept, moments.take(sides)
            moments += swept * (corners + points)
            cap = (areas[1:] - areas[:-1] - chord) * 0.5
            np.copyto(area, cap, where=several)
            whole = (moments[1:] - moments[:-1]) * (1 / 6) - (chord / 3 + cap) * middle
            np.copyto(moment, whole, where=several)
        return area, moment

    def bend(self, points: Points, sides: Indices) -> Points:
        """The first moment of the perimeter between them, about the middle of its chord."""
        a, b, side_a, side_b = points[:-1], points[1:], sides[:-1], sides[1:]
        bent = side_b > side_a
        if not bent.any():
            return np.zeros(a.shape, complex)
        i, j, middle, (_, _, lengths, moments) = side_a + bent, side_b, (a + b) * 0.5, self._totals
        p, q, b = self.corners.take(i) - middle, self.corners.take(j) - middle, b - middle
        whole = moments.take(j) - moments.take(i) - (lengths.take(j) - lengths.take(i)) * middle
        moment: Points = whole + (np.abs(p + b) * (p - b) + np.abs(b - q) * (q + b)) * 0.5
        return moment * bent

    @cached_property
    def is_centred(self) -> bool:
        """Whether half a turn leaves it as it is."""
        corners = self.corners[: self.sides]
        opposite = np.roll(corners, self.sides // 2)
        return bool(np.abs(corners + opposite).max() < 1e-9 * self.width)

    @cached_property
    def tour(self) -> Tour:
        return Tour(self.distances, self.normal_angles)

    @cached_property
    def _totals(self) -> list[Any]:
        """From the origin: twice the area and six times its moment; the length and its moment."""
        a, b, lengths = self.corners[:-1], self.corners[1:], self.lengths
        parts = cross(a, b), cross(a, b) * (a + b), lengths, lengths * (a + b) / 2
        return [_running(part) for part in parts]


def _running(parts: NDArray[Any]) -> NDArray[Any]:
    return np.concatenate([[0], np.cumsum(parts)])


def rectangle(width: float, height: float) -> Section:
    return Section(np.array([-0.5, 0.5, 0.5, -0.5]) * width + np.array([0, 0, 1j, 1j]) * height)


def ellipse(width: float, height: float) -> Section:
    angles = np.arange(_FACETS) * math.tau / _FACETS
    return Section((width * np.cos(angles) + 1j * height * (1 + np.sin(angles))) / 2)


def arch(width: float, height: float) -> Section:
    """A semicircle on upright walls, `height` in all; lower than that, a segment of a circle."""
    rise = min(height, width / 2)
    radius = (width**2 / 4 + rise**2) / (2 * rise)
    half_angle = 2 * math.atan(2 * rise / width)
    angles = np.linspace(-half_angle, half_angle, _FACETS // 2 + 1)
    roof = 1j * (height - radius + radius * np.exp(1j * angles))
    has_walls = height - rise > 1e-6 * width
    return Section(np.concatenate([[-width / 2, width / 2], roof]) if has_walls else roof)
