"""The ways in which a wedge can turn out of the rock (after Mauldon & Goodman).

It can turn about an edge or a corner of its face if every joint then opens. A joint's face lies
within the triangle of the apex and two corners, so only those four points need be tried.

Within this module a vector's xyz is the first axis and the turn the last, which is far quicker.
"""

from dataclasses import dataclass

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.pyramids import AFTER, NEXT, PARALLEL, Pyramids, Rows
from rockspan.blocks.wedges.section import Indices

# Three edges, and then three corners.
WAYS = 6
# A joint that closes more slowly than this does so only by rounding.
_NIL = 1e-9


@dataclass(frozen=True)
class Turns(Rows):
    """A point at r from the apex of `wedge` moves at `velocity` + `spin` × r."""

    wedge: Indices
    way: Indices
    velocity: Array
    spin: Array

    def work(self, force: Array, moment: Array) -> Array:
        """Of a force at the apex and a moment, for each turn."""
        work: Array = (force * self.velocity + moment * self.spin).sum(axis=1)
        return work


def may_turn(pyramids: Pyramids) -> Mask:
    """Over (wedge, way): whether the apex can move so without closing a joint.

    About the edge of a joint it moves square to that joint, and about a corner square to the line
    from it. A prism turns in the plane of the section, either way about one of its long edges.
    """
    obtuse, edges = pyramids.cosines.T > -PARALLEL, pyramids.edges.T
    blunt = _dot(edges[:, NEXT], edges[:, AFTER]) < PARALLEL
    ways: Mask = np.concatenate([obtuse[NEXT] & obtuse[AFTER], blunt[NEXT] | blunt[AFTER]]).T
    if pyramids.axial.any():
        prism = pyramids.prism
        ways[prism] = ~np.tile(pyramids.axial[prism], 2) & ways[prism].any(axis=1, keepdims=True)
    return ways


def turns_of(blocks: Blocks, weight: Array, thrust: Array) -> Turns:
    """`weight` and `thrust`, that of the water, are the forces on each wedge."""
    tried = _Tried(blocks, weight, thrust)
    closes, opens = tried.opening.min(axis=0) < -_NIL, tried.opening.max(axis=0) > PARALLEL
    # A joint that the wedge only brushes past is as good as open, unless the load presses on it.
    load = tried.load
    pressed = _dot(tried.normals, load[:, None]) < -PARALLEL * np.abs(load).max(axis=0)
    free = (~closes & (opens | ~pressed)) | tried.axial
    kept = np.flatnonzero(free.all(axis=0) & opens.any(axis=0) & (tried.bearing > 0))
    return Turns(tried.wedge[kept], tried.way[kept], tried.velocity.T[kept], tried.spin.T[kept])


def turning_margins(blocks: Blocks, weight: Array, thrust: Array) -> Array:
    """Over (margin, way, wedge): a wedge can turn in a way whose margins are all positive."""
    tried, margins = _Tried(blocks, weight, thrust), np.zeros((10, WAYS, len(blocks)))
    opening = tried.opening.reshape(9, -1) + _NIL
    margins[:, tried.way, tried.wedge] = np.vstack([opening, tried.bearing])
    return margins


class _Tried:
    """Every turn that may be possible, with its joints counted from the one that names it."""

    def __init__(self, blocks: Blocks, weight: Array, thrust: Array) -> None:
        way, wedge = self.way, self.wedge = np.nonzero(may_turn(blocks.pyramids).T)
        named = 3 * wedge + (way + np.arange(3)[:, None]) % 3
        corners = blocks.solids.corners.reshape(-1, 3).T.take(named, 1)
        normals = self.normals = blocks.pyramids.normals.reshape(-1, 3).T.take(named, 1)
        self.axial = blocks.pyramids.axial.take(named)
        weight, thrust = weight.T.take(wedge, 1), thrust.T.take(wedge, 1)
        size = np.abs(corners).max(axis=(0, 1)) + 1e-100
        corners /= size

        hinged, prism = way < 3, self.axial.any(axis=0)
        pivot = np.where(hinged & ~prism, corners[:, 1], corners[:, 0])
        spin, self.bearing = corners[:, 2] - corners[:, 1], np.ones(len(way))
        spin *= np.sign(_dot(_cross(corners[:, 1], spin), normals[:, 0]))
        on = slice(np.count_nonzero(hinged), None)
        standing = corners[..., on], normals[..., on], weight[:, on], thrust[:, on]
        spin[:, on], self.bearing[on] = _free_spin(*standing)
        if prism.any():
            spin[:, prism] = np.outer([0, 0, 1], np.where(hinged[prism], 1, -1))
            self.bearing[prism] = 1
        spin /= np.sqrt(_dot(spin, spin)) + 1e-300

        velocity = _cross(pivot, spin)
        # A prism's corner at the far end is a copy of another.
        moving = (velocity[:, None] + _cross(spin[:, None], corners)) * ~self.axial
        points = velocity[:, None], moving.take(NEXT, 1), moving.take(AFTER, 1)
        # The rate at which each joint opens, at the apex and at its two corners.
        self.opening = np.array([_dot(point, normals) for point in points])
        self.velocity, self.spin, self.load = velocity * size, spin, weight + thrust


def _free_spin(corners: Array, normals: Array, weight: Array, thrust: Array) -> tuple[Array, Array]:
    """How the tetrahedron starts to turn if it stands on its first corner: inertia⁻¹ × moment.

    With it, how hard that corner bears on a joint: under 0 where the wedge would have to hang.
    """
    # The apex, the other corners and their sum, from the first.
    points = np.concatenate([-corners[:, :1], corners[:, 1:] - corners[:, :1], corners[:, :1]], 1)
    points[:, 3] = points[:, 0] + points[:, 1] + points[:, 2]
    arm = points[:, 3] / 4
    moment = _cross(arm, weight) + _cross((points[:, 1] + points[:, 2]) / 3, thrust)
    spread = np.einsum("xpt,ypt->xyt", points, points) / 20
    inertia = np.eye(3)[..., None] * (spread.trace() + 1e-12) - spread
    adjugate = _cross(inertia.take(NEXT, 1), inertia.take(AFTER, 1))
    spin = _dot(adjugate, moment[:, None]) / _dot(adjugate[:, 0], inertia[:, 0])
    reaction = _cross(spin, arm) - weight - thrust
    bearing = _dot(normals[:, 1:], reaction[:, None]).max(axis=0)
    return spin, bearing / (np.sqrt(_dot(weight, weight)) + np.sqrt(_dot(thrust, thrust)))


def _dot(a: Array, b: Array) -> Array:
    product = a * b
    total: Array = product[0] + product[1] + product[2]
    return total


def _cross(a: Array, b: Array) -> Array:
    return a.take(NEXT, 0) * b.take(AFTER, 0) - a.take(AFTER, 0) * b.take(NEXT, 0)
