"""Which pyramids of three joints can leave the rock, and through which sides of the section.

Three planes cut space into eight pyramids. One whose edges all run toward a side of the section
is closed by it, and can move out through it. Vectors are in the frame of `tunnel_axes`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, ClassVar, Self

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.section import Indices, Points, Section

# Four a quarter turn apart, anticlockwise from the x axis; and the ends, ahead and behind.
PLACES = ("right", "roof", "left", "floor", "face", "back")
ENDS = PLACES[4:]
# Directions nearer than this (radians) are parallel. It is far above rounding error and far
# below a compass reading, so that turning everything together changes nothing.
PARALLEL = 1e-6
# Along an axis of three joints or three edges, the other two.
NEXT, AFTER = np.array([1, 2, 0]), np.array([2, 0, 1])

_SIGNS = np.array(list(product((1.0, -1.0), repeat=3)))
_PLACE_ANGLES = np.arange(4) * math.pi / 2


class Rows:
    """A dataclass of arrays that have one row for each wedge."""

    __match_args__: ClassVar[tuple[str, ...]]

    def __getitem__(self, rows: Mask | Indices) -> Self:
        chosen = rows.nonzero()[0] if rows.dtype == bool else rows
        parts = self.__dict__
        return type(self)(*[parts[name].take(chosen, 0) for name in self.__match_args__])

    def _parts(self) -> list[Any]:
        return [getattr(self, name) for name in self.__match_args__]

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*[part._parts() for part in parts], strict=True)))


@dataclass(frozen=True)
class Pyramids(Rows):
    """Edge k runs from the apex toward the opening, and lies in the two joints other than k."""

    triple: Indices
    # The same for the rows that are one pyramid.
    identity: Indices
    normals: Array  # (wedge, joint, xyz), pointing into the pyramid
    edges: Array  # (wedge, edge, xyz)
    # An edge parallel to the axis never meets the opening, so the block is a prism.
    axial: Mask
    # The edges as seen in the section; another's stands in for an axial one.
    rays: Points
    # The edges from the one that touches the corner `first` to the one that touches `last`.
    order: Indices
    first: Indices
    last: Indices
    # Those of `bearings_of`.
    bearings: Array
    cosines: Array
    # False for a row that is confined to the roof, a wall or the floor.
    whole: Mask

    @property
    def prism(self) -> Mask:
        return self.axial[:, 0] | self.axial[:, 1] | self.axial[:, 2]


def batches(rows: Indices, most: int) -> list[Indices]:
    return [rows[first : first + most] for first in range(0, len(rows), most)]


def vector_product(a: Array, b: Array) -> Array:
    return a[..., NEXT] * b[..., AFTER] - a[..., AFTER] * b[..., NEXT]


def in_section(vectors: Array) -> Points:
    return vectors[..., 0] + 1j * vectors[..., 1]


def place_of(direction: Points) -> Indices:
    """The index in PLACES of an outward direction. At 45° it is the roof or the floor."""
    x, y = direction.real, direction.imag
    overhead = np.abs(y) >= np.abs(x) * (1 - PARALLEL)
    return np.where(overhead, np.where(y > 0, 1, 3), np.where(x > 0, 0, 2))


def share_a_line(poles: Array) -> Mask:
    """Whether each three planes, of shape (…, 3, xyz), are parallel to one line."""
    bulk = (vector_product(poles[..., 0, :], poles[..., 1, :]) * poles[..., 2, :]).sum(axis=-1)
    return np.abs(bulk) < PARALLEL  # type: ignore[no-any-return]


def edges_of(poles: Array) -> Array:
    """Unit edges of the pyramid that lies on the positive side of each three planes."""
    lines = vector_product(poles[:, NEXT], poles[:, AFTER])
    lines *= np.sign((lines * poles).sum(axis=-1, keepdims=True))
    return lines / np.sqrt((lines * lines).sum(axis=-1, keepdims=True))  # type: ignore[no-any-return]


def bearings_of(normals: Array, edges: Array) -> tuple[Array, Array]:
    """The directions (wedge, 12, xyz) along which a force is resolved; and the cosine between the
    two joints of each edge.

    They give the reaction of each joint alone; those of the first and the second joint of each
    edge; and the drive along each edge.
    """
    first, second = normals.T.take(NEXT, 1), normals.T.take(AFTER, 1)
    cosines = (first * second).sum(axis=0)
    scale = 1 / (1 - cosines * cosines)
    one, two = (cosines * second - first) * scale, (cosines * first - second) * scale
    return np.concatenate([-normals.T, one, two, edges.T], axis=1).T.copy(), cosines.T.copy()


def removable(poles: Array, section: Section) -> Pyramids:
    """The removable pyramids of each triple of joints; `poles` is (triple, joint, xyz).

    Each comes once with every side that closes it. A pyramid that points straight out of the
    roof, a wall or the floor but also reaches round a corner comes again, confined to that part.
    """
    triples = np.flatnonzero(~share_a_line(poles))
    poles = poles[triples]
    lines = edges_of(poles)
    rays = in_section(lines)[:, None, :] * _SIGNS
    axial = np.abs(rays) < PARALLEL
    rays = np.where(axial, rays[..., NEXT], rays).reshape(-1, 3)
    axial = axial.reshape(-1, 3)

    # A side closes the pyramid if its normal is within a right angle of every reversed ray.
    turns = np.angle(rays * rays[:, :1].conj())
    # An axial edge goes in the middle.
    between = (turns[:, NEXT] + turns[:, AFTER]) / 2
    order = np.where(axial, between, turns).argsort(axis=1)[:, ::-1]
    angles = np.angle(-rays[:, :1]) + np.take_along_axis(turns, order[:, ::2], axis=1)
    low = angles[:, 0] - math.pi / 2 + PARALLEL
    high = angles[:, 1] + math.pi / 2 - PARALLEL

    centres = low[:, None] + (_PLACE_ANGLES - low[:, None]) % math.tau
    pointing, place = np.nonzero(centres < high[:, None])
    centre = centres[pointing, place]
    half = math.pi / 4 + np.where(place % 2, PARALLEL, -PARALLEL) / 2
    whole = section.facing(low, high)
    part = section.facing(
        np.maximum(low[pointing], centre - half), np.minimum(high[pointing], centre + half)
    )
    closed = np.flatnonzero(whole[1] > whole[0])
    narrower = (part[1] > part[0]) & (part[1] - part[0] < (whole[1] - whole[0])[pointing])

    identity = np.concatenate([closed, pointing[narrower]])
    triple, signs = identity // 8, _SIGNS.take(identity % 8, 0)[..., None]
    normals, edges = poles.take(triple, 0) * signs, lines.take(triple, 0) * signs
    bearings, cosines = bearings_of(normals, edges)
    return Pyramids(
        triple=triples[triple],
        identity=identity,
        normals=normals,
        edges=edges,
        axial=axial.take(identity, 0),
        rays=rays.take(identity, 0),
        order=order.take(identity, 0),
        first=np.concatenate([whole[0][closed], part[0][narrower]]),
        last=np.concatenate([whole[1][closed], part[1][narrower]]),
        bearings=bearings,
        cosines=cosines,
        whole=np.arange(len(identity)) < len(closed),
    )
