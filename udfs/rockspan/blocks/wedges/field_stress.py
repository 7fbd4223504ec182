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
from rockspan.blocks.wedges.section import Indices, Points, Section

# It enters only the change of stress along the axis.
POISSON = 0.25
_KOLOSOV = 3 - 4 * POISSON
_ELEMENTS = 120
# Ring k of the table is the section, enlarged by 1/(1 − (k/_RINGS)²). The last is at infinity.
_RINGS = 24
# A point costs as much to resolve as this many cells of the table.
_SHARED = 10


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
        self.section = section
        spokes, changes = _unit_changes(section)
        angles, table = self._angles(spokes), changes @ far[:5] + far
        order = np.argsort(angles)
        # One spoke more at each end closes the circle.
        ends = np.concatenate([[angles.max() - math.tau], angles[order], [angles.min() + math.tau]])
        self._table = table[np.r_[order[-1], order, order[0]]].reshape(-1, 6)
        # Spokes and corners cut the circle into sectors, each on one side and between two spokes.
        corners = self._angles(section.corners[: section.sides])
        marks = np.unique(np.concatenate([[-math.pi], angles, corners]))
        self._by_sector = Ruler(marks[1:] + math.pi)
        spoke, by_angle = ends.searchsorted(marks, "right") - 1, corners.argsort()
        side = by_angle[corners[by_angle].searchsorted(marks, "right") - 1]
        self._cells, self._starts = spoke * (_RINGS + 1), ends[spoke]
        self._rates = 1 / (ends[spoke + 1] - ends[spoke])
        # A point's product with this is 1 on the side's line.
        self._inverse = (section.normals.conj() / section.offsets)[side]

    def _angles(self, points: Points) -> Array:
        return np.arctan2(points.imag / self.section.height, points.real / self.section.width)

    def at(self, points: Points, parts: Array, part: Indices) -> Array:
        """The stress at the points (…, column), interpolated in the table. Each column has its
        `part`, the row of `parts` that says how much is wanted of each of the six components.
        """
        angles = self._angles(points)
        sector = self._by_sector.passed(angles + math.pi)
        nearness = 1 / (points * self._inverse.take(sector)).real
        outward = _RINGS * np.sqrt(np.clip(1 - nearness, 0, 1 - 1e-12))
        ring = np.floor(outward)
        outward -= ring
        across = (angles - self._starts.take(sector)) * self._rates.take(sector)
        cell = self._cells.take(sector) + ring.astype(np.intp)
        steps = 0, 1, _RINGS + 1, _RINGS + 2
        # Where many points share their parts, it is quicker to resolve the whole table.
        if len(parts) * len(self._table) < _SHARED * points.size:
            table = (parts @ self._table.T).ravel()
            cell = cell + part * len(self._table)
            a, b, c, d = (table[step:].take(cell) for step in steps)
        else:
            own = parts[part]
            a, b, c, d = (
                np.einsum("...wc,wc->...w", self._table[step:].take(cell, 0), own) for step in steps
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
