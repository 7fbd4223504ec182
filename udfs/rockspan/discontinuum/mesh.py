"""Six-node triangles, with the nodes doubled along every joint."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from rockspan.arrays import Array, Mask
from rockspan.discontinuum.plane import Indices, Points, cross
from rockspan.discontinuum.triangulation import triangulate

# Simpson's rule: the share of a face that each of its three nodes stands for.
SHARES = np.array([1, 4, 1]) / 6


@dataclass(frozen=True)
class Faces:
    """Sides of elements that lie on the given segments. Nodes are at the start, middle and end."""

    segment: Indices
    left: Indices
    # The boundary has rock only on its left.
    right: Indices


@dataclass(frozen=True)
class Mesh:
    nodes: Points
    # Three corners anticlockwise, and then the middle of the side that follows each.
    elements: Indices
    # The block of each node.
    block: Indices
    joints: Faces
    boundary: Faces

    @cached_property
    def blocks(self) -> int:
        return int(self.block.max()) + 1

    @cached_property
    def areas(self) -> Array:
        a, b, c = self.nodes[self.elements[:, :3].T]
        return cross(b - a, c - a) / 2

    def part(self, elements: Mask) -> "Mesh":
        """These elements alone. Their nodes, blocks and faces keep their order."""
        kept = np.bincount(self.elements[elements].ravel(), minlength=len(self.nodes)) > 0
        number, joints, boundary = np.cumsum(kept) - 1, self.joints, self.boundary
        inner = kept[joints.left[:, 1]] & kept[joints.right[:, 1]]
        outer = kept[boundary.left[:, 1]]
        return Mesh(
            self.nodes[kept],
            number[self.elements[elements]],
            np.unique(self.block[kept], return_inverse=True)[1],
            Faces(joints.segment[inner], number[joints.left[inner]], number[joints.right[inner]]),
            Faces(boundary.segment[outer], number[boundary.left[outer]], boundary.right),
        )

    def steps(self, faces: Faces) -> Points:
        """From the start of each face to its end."""
        steps: Points = self.nodes[faces.left[:, 2]] - self.nodes[faces.left[:, 0]]
        return steps

    def body_load(self, force: Points) -> Points:
        """Nodal forces for a force per m³ on each block. A six-node triangle loads its middles."""
        middles = self.elements[:, 3:].ravel()
        share = np.bincount(middles, np.repeat(self.areas / 3, 3), len(self.nodes))
        load: Points = (share + 0j) * force[self.block]
        return load

    def boundary_load(self, on: Mask, pressure: float, deviator: complex = 0) -> Points:
        """Nodal forces from a stress that bears on some faces of the boundary.

        Compression is positive: `pressure` is (σx + σy)/2, and `deviator` (σx − σy)/2 + iτ.
        """
        inward = 1j * self.steps(self.boundary)[on]
        force = pressure * inward + deviator * inward.conj()
        load = np.zeros(len(self.nodes), complex)
        np.add.at(load, self.boundary.left[on], np.outer(force, SHARES))
        return load


def jointed_mesh(points: Points, segments: Indices, is_joint: Mask, handedness: float = 0) -> Mesh:
    """A segment that is no joint is a boundary, with the rock on its left.

    A joint that ends inside a block is a crack: its tip is one node.
    """
    found = triangulate(points, segments, handedness)
    count, joint = len(found.triangles), is_joint[found.segment]
    side, opposite = found.side, found.twin[found.side]

    welded = found.twin >= 0
    welded[side] = welded[opposite] = False
    here = np.flatnonzero(welded)
    there = found.twin[here]
    region = groups(here // 3, there // 3, count)
    rock = ~np.isin(region, region[opposite[~joint] // 3])

    # Every triangle starts with six nodes of its own, and shares them across its welded sides.
    node = groups(_slots(here).ravel(), _slots(there)[:, ::-1].ravel(), 6 * count)
    corners = found.points[found.triangles]
    places = np.hstack([corners, (corners + np.roll(corners, -1, axis=1)) / 2])
    used = np.flatnonzero(np.repeat(rock, 6))
    _, first, node[used] = np.unique(node[used], return_index=True, return_inverse=True)

    def faces(which: Mask, right: Indices) -> Faces:
        return Faces(found.segment[which], node[_slots(side[which])], right)

    return Mesh(
        nodes=places.ravel()[used[first]],
        elements=node[used].reshape(-1, 6),
        block=np.unique(region[used[first] // 6], return_inverse=True)[1],
        joints=faces(joint, node[_slots(opposite[joint])[:, ::-1]]),
        boundary=faces(~joint, np.empty((0, 3), np.intp)),
    )


def _slots(sides: Indices) -> Indices:
    triangle, corner = np.divmod(sides, 3)
    slots: Indices = 6 * triangle[:, None] + np.column_stack([corner, corner + 3, (corner + 1) % 3])
    return slots


def groups(a: Indices, b: Indices, count: int) -> Indices:
    """Numbers `count` things by the groups into which these pairs link them."""
    graph = coo_array((np.ones(len(a), bool), (a, b)), shape=(count, count))
    group: Indices = connected_components(graph, directed=False)[1].astype(np.intp)
    return group
