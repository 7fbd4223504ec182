"""Moments of a wedge and of its face in the opening, exact for the polygon of the section.

The face is flat over each side of the section, so Green's theorem turns an integral over it into
a sum over the straight pieces of its three traces. Positions are from the apex.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.loads import Shotcrete
from rockspan.blocks.wedges.pyramids import AFTER, NEXT, PARALLEL, Rows, in_section, vector_product
from rockspan.blocks.wedges.section import Indices, Points, dot


def counted(counts: Indices) -> tuple[Indices, Indices]:
    """Each index as often as its count, and beside it 0, 1, 2, … for each.

    >>> [part.tolist() for part in counted(np.array([2, 0, 3]))]
    [[0, 0, 2, 2, 2], [0, 1, 0, 1, 2]]
    """
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (counts.cumsum() - counts)[owner]


def in_space(points: Points, z: Array | float = 0.0) -> Array:
    vectors = np.empty((*points.shape, 3))
    vectors[..., 0], vectors[..., 1], vectors[..., 2] = points.real, points.imag, z
    return vectors


def total(owner: Indices, values: Array, count: int) -> Array:
    """The sum of the values of each owner."""
    return np.bincount(owner, values, count).astype(np.float64, copy=False)


def summed(owner: Indices, vectors: Array, count: int) -> Array:
    return np.array([total(owner, part, count) for part in vectors.T]).T


@dataclass(frozen=True)
class Lining(Rows):
    """The weight of the shotcrete on each face, and that times its centroid; and the force and the
    moment of its strength along the rim, normal to the face.
    """

    weight: Array
    weight_moment: Array
    force: Array
    moment: Array


class Faces:
    def __init__(self, blocks: Blocks) -> None:
        section, solids, axial = blocks.section, blocks.solids, blocks.pyramids.axial
        self._blocks, self._prism = blocks, blocks.pyramids.prism
        # Of a prism, only the trace of one end. A wedge in an end of the opening needs none.
        traced = (axial | ~self._prism[:, None]) & ~blocks.at_end[:, None]
        spans = solids.sides[:, AFTER] - solids.sides[:, NEXT]
        trace, step = counted(((np.abs(spans) + 1) * traced).ravel())
        wedge, joint = np.divmod(trace, 3)
        span, apex = spans.take(trace), solids.apex[wedge]
        side = solids.sides[wedge, NEXT[joint]] + np.sign(span) * step
        a, b = solids.corners[wedge, NEXT[joint]], solids.corners[wedge, AFTER[joint]]
        normal = blocks.pyramids.normals[wedge, joint]
        curved = np.abs(normal[:, 2]) > PARALLEL / 100
        slope = -in_section(normal) / np.where(curved, normal[:, 2], 1)

        def point(corner: Indices, is_end: Mask, end: Array) -> tuple[Points, Array]:
            xy = np.where(is_end, in_section(end), section.corners[corner] - apex)
            return xy, np.where(is_end, end[:, 2], np.where(curved, dot(slope, xy), a[:, 2]))

        p, zp = point(side + (span < 0), step == 0, a)
        q, zq = point(side + (span > 0), step == np.abs(span), b)
        run, in_prism = dot(section.tangents[side], q - p), self._prism[wedge]
        self._wedge, self._side, self._normal = wedge, side, in_space(section.normals[side])
        self._ends = in_space(p, zp), in_space(q, zq)
        self._height = -dot(section.normals[side], p)

        zp, zq = np.where(in_prism, 1, zp), np.where(in_prism, 1, zq)
        area = run * (zp + zq) / 2
        moment = in_space(
            zp * (2 * p + q) + zq * (p + 2 * q), (zp**2 + zp * zq + zq**2) * ~in_prism
        )
        # This gives the sense of going round, and a prism its length.
        whole = total(wedge, area, len(blocks))
        self._scale = (solids.face_area / np.where(whole == 0, 1, whole))[wedge]
        self._area, self._moment = area * self._scale, moment * (run * self._scale / 6)[:, None]

    def _sum(self, vectors: Array) -> Array:
        return summed(self._wedge, vectors, len(self._blocks))

    @cached_property
    def volume_moment(self) -> Array:
        """The volume times its centroid: the wedge is cones from its apex to the face."""
        solids = self._blocks.solids
        moment = self._sum(self._moment * self._height[:, None]) / (4 - self._prism[:, None])
        tetrahedron = solids.corners.sum(axis=1) * solids.volume[:, None] / 4
        return np.where(self._blocks.at_end[:, None], tetrahedron, moment)

    @cached_property
    def pressure_moment(self) -> Array:
        """Of 1 MPa on the face. Water in the joints has the opposite."""
        blocks = self._blocks
        triangle = vector_product(blocks.solids.corners.mean(axis=1), blocks.face)
        moment = self._sum(vector_product(self._moment, self._normal))
        return np.where(blocks.at_end[:, None], triangle, moment)

    def lining(self, shotcrete: Shotcrete, lined: Mask) -> Lining:
        """The rim of a prism is its two long edges."""
        blocks, on, (p, q) = self._blocks, lined[self._side], self._ends
        rim = np.linalg.norm(q - p, axis=1) * on * ~self._prism[self._wedge]
        forces = self._normal * rim[:, None]
        force, moment = self._sum(forces), self._sum(vector_product((p + q) / 2, forces))
        prism, edge = np.nonzero(self._prism[:, None] & ~blocks.pyramids.axial)
        if len(prism):
            length = np.zeros(len(blocks))
            length[self._wedge] = np.abs(self._scale)
            side = blocks.solids.sides[prism, edge]
            forces = in_space(blocks.section.normals[side] * lined[side] * length[prism])
            arms = blocks.solids.corners[prism, edge] * [1, 1, 0]
            force += summed(prism, forces, len(blocks))
            moment += summed(prism, vector_product(arms, forces), len(blocks))
        load = on * (shotcrete.thickness * shotcrete.unit_weight / 1000)
        weight = total(self._wedge, self._area * load, len(blocks))
        strength = shotcrete.thickness * shotcrete.shear_strength
        weight_moment = self._sum(self._moment * load[:, None])
        return Lining(weight, weight_moment, strength * force, strength * moment)
