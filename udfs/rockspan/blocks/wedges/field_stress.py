"""Elastic stress round a long opening of any convex section, by boundary elements.

The fictitious stress method (Crouch & Starfield 1983): each element of the perimeter carries the
uniform line force that frees the perimeter of traction, in plane strain and in shear along the
axis. The answer for each unit far-field stress is tabulated once for a section.

A stress is the six numbers xx, yy, xy, xz, yz, zz in the tunnel's frame, compression positive.
"""

import math
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.wedges.ruler import Ruler
from rockspan.blocks.wedges.section import Points, Section

# It enters only the change of stress along the axis.
POISSON = 0.25
_KOLOSOV = 3 - 4 * POISSON
_ELEMENTS = 120
# Ring k of the table is the section, enlarged by 1/(1 − (k/_RINGS)²). The last is at infinity.
_RINGS = 24


@dataclass(frozen=True)
class FieldStress:
    """Principal stresses (MPa) before excavation, and the trend of the major horizontal one."""

    vertical: float
    major: float
    minor: float
    trend: float

    def in_frame(self, axes: Array) -> Array:
        east, north = math.sin(math.radians(self.trend)), math.cos(math.radians(self.trend))
        directions = np.array([[0, 0, 1], [east, north, 0], [north, -east, 0]]) @ axes.T
        tensor = directions.T @ np.diag([self.vertical, self.major, self.minor]) @ directions
        return tensor[[0, 1, 0, 0, 1, 2], [0, 1, 1, 2, 2, 2]]  # type: ignore[no-any-return]


class StressField:
    """The stress at any point of the rock, for one section and far field."""

    def __init__(self, section: Section, far: Array) -> None:
        self._section = section
        spokes, changes = _unit_changes(section)
        angles, table = self._angles(spokes), changes @ far[:5] + far
        order = np.argsort(angles)
        # One spoke more at each end closes the circle.
        self._spokes = np.concatenate(
            [[angles.max() - math.tau], angles[order], [angles.min() + math.tau]]
        )
        self._table = table[np.r_[order[-1], order, order[0]]].reshape(-1, 6)
        corners = np.unwrap(self._angles(section.corners[: section.sides]))
        self._first_corner, self._by_corner = corners[0], Ruler(corners[1:] - corners[0])
        self._by_spoke = Ruler(self._spokes[1:] - self._spokes[0])
        self._gaps = np.diff(self._spokes) + 1e-300
        # A point's product with this is 1 on the side's line.
        self._inverse = section.normals.conj() / section.offsets

    def _angles(self, points: Points) -> Array:
        return np.arctan2(points.imag / self._section.height, points.real / self._section.width)

    def at(self, points: Points, parts: Array) -> Array:
        """The stress at the points (…, point), interpolated in the table, in the `parts` (…, 6)
        that are wanted of its components.
        """
        angles = self._angles(points)
        turned = angles - self._first_corner
        side = self._by_corner.passed(turned + math.tau * (turned < 0))
        nearness = 1 / (points * self._inverse.take(side)).real
        outward = _RINGS * np.sqrt(np.clip(1 - nearness, 0, 1 - 1e-12))
        ring, spoke = outward.astype(np.intp), self._by_spoke.passed(angles - self._spokes[0])
        outward, across = (
            outward - ring,
            (angles - self._spokes.take(spoke)) / self._gaps.take(spoke),
        )
        cell = spoke * (_RINGS + 1) + ring
        a, b, c, d = (
            (self._table.take(cell + step, axis=0) @ parts[..., None])[..., 0]
            for step in (0, 1, _RINGS + 1, _RINGS + 2)
        )
        before, after = a + outward * (b - a), c + outward * (d - c)
        stress: Array = before + across * (after - before)
        return stress


@lru_cache(maxsize=4)
def stress_field(section: Section, far: tuple[float, ...]) -> StressField:
    return StressField(section, np.array(far))


@cache
def gauss(count: int) -> tuple[Array, Array]:
    """The points and weights of Gauss's rule from 0 to 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (1 + points) / 2, weights / 2


@lru_cache(maxsize=16)
def _unit_changes(section: Section) -> tuple[Points, Array]:
    """A point of each element, and the change that excavation makes on the spoke through it.

    The changes run over (spoke, ring, component, component of the far field).
    """
    nodes = _nodes(section)
    steps = np.diff(nodes)
    normals = -1j * steps / np.abs(steps)
    # Traction vanishes on the average over each element, which is far more accurate than at its
    # middle alone.
    just_outside = nodes[:-1] + normals * np.abs(steps) * 1e-7
    average = sum(
        weight * _influence(just_outside + steps * share, nodes)
        for share, weight in zip(*gauss(6), strict=True)
    )
    x, y, zero = normals.real, normals.imag, np.zeros(len(steps))
    traction = np.moveaxis(
        np.array([[x, zero, y, zero, zero], [zero, y, x, zero, zero], [zero, zero, zero, x, y]]),
        -1,
        0,
    )
    count = 3 * len(steps)
    forces = np.linalg.solve((traction @ average).reshape(count, count), -traction.reshape(-1, 5))
    middles = just_outside + steps / 2
    changes = np.zeros((len(steps), _RINGS + 1, 6, 5))
    changes[:, 0, :5] = average @ forces
    for ring in range(1, _RINGS):
        changes[:, ring, :5] = _influence(middles / (1 - (ring / _RINGS) ** 2), nodes) @ forces
    changes[:, :, 5] = POISSON * (changes[:, :, 0] + changes[:, :, 1])
    return middles, changes


def _nodes(section: Section) -> Points:
    """The ends of the elements, once round. They crowd toward sharp corners."""
    size = section.distances[section.sides] / _ELEMENTS
    nodes = []
    for side in range(section.sides):
        count = math.ceil(section.lengths[side] / size)
        shares = np.arange(count) / count
        if side + section.sides in section.sharp or side + 1 in section.sharp:
            shares = (1 - np.cos(math.pi * np.arange(2 * count) / (2 * count))) / 2
        nodes.append(section.distances[side] + shares * section.lengths[side])
    return section.point_at(np.concatenate([*nodes, [section.distances[section.sides]]]))


def _influence(points: Points, nodes: Points) -> Array:
    """Stress (point, xx yy xy xz yz, force) from three unit line forces on each element.

    It is Kelvin's solution in Muskhelishvili's potentials, integrated along the element.
    """
    back = np.diff(nodes).conj() / np.abs(np.diff(nodes))
    start, end = points[:, None] - nodes[:-1], points[:, None] - nodes[1:]
    ratio = start / end
    first = back * (np.log(np.abs(ratio)) + 1j * np.angle(ratio))  # ∫ ds/(z − t)
    # ∫ conj(t − z) ds/(z − t)²
    second = (start * back**2 - start.conj()) * back * (1 / end - 1 / start) - back**2 * first
    stress = np.zeros((len(points), 5, 3, len(back)))
    for kind, force in enumerate((1 + 0j, 1j)):
        mean = 2 * (force * first).real
        deviator = force * second - _KOLOSOV * force.conjugate() * first
        stress[:, 0, kind], stress[:, 1, kind] = mean - deviator.real, mean + deviator.real
        stress[:, 2, kind] = deviator.imag
    stress[:, 3, 2], stress[:, 4, 2] = first.real, -first.imag
    return stress.reshape(len(points), 5, -1)
