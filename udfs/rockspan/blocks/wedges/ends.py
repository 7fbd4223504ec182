"""Wedges in the two ends of an opening, each a plane square to the axis."""

from typing import Any

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.wedges.blocks import Blocks, Triples
from rockspan.blocks.wedges.pyramids import (
    AFTER,
    NEXT,
    PARALLEL,
    PLACES,
    Pyramids,
    bearings_of,
    edges_of,
    in_section,
    share_a_line,
    vector_product,
)
from rockspan.blocks.wedges.section import Indices, Points, Section, dot
from rockspan.blocks.wedges.smaller import least_volume
from rockspan.blocks.wedges.solids import Solids

# Shares of the largest's size. Where small wedges may govern, these are all tried.
_SIZES = np.concatenate([0.995 ** np.arange(1, 240), 0.3 * 0.98 ** np.arange(170)])


class EndWedges:
    """One pyramid of every three joints opens on the face, and its opposite on the back."""

    def __init__(self, triples: Triples, section: Section) -> None:
        self._triples, self._section = triples, section
        triple = np.flatnonzero(~share_a_line(triples.poles))
        lines = edges_of(triples.poles[triple])
        closed = (np.abs(lines[..., 2]) > PARALLEL).all(axis=1)
        triple, lines = np.tile(triple[closed], 2), np.tile(lines[closed], (2, 1, 1))
        # The z axis points back, and so out of the face.
        out = np.repeat([1.0, -1.0], len(triple) // 2)
        signs = np.sign(lines[..., 2]) * out[:, None]
        edges, nowhere = lines * signs[..., None], np.zeros(len(triple), np.intp)
        normals = triples.poles[triple] * signs[..., None]
        bearings, cosines = bearings_of(normals, edges)
        self._pyramids = Pyramids(
            triple=triple,
            identity=8 * triple + (signs < 0) @ [4, 2, 1],
            normals=normals,
            edges=edges,
            axial=np.zeros(signs.shape, bool),
            rays=in_section(edges),
            order=np.tile(np.arange(3), (len(triple), 1)),
            first=nowhere,
            last=nowhere,
            bearings=bearings,
            cosines=cosines,
            whole=nowhere == 0,
        )
        self._place = np.where(out > 0, PLACES.index("face"), PLACES.index("back"))
        # Of a wedge 1 m high.
        self._corners = edges / np.abs(edges[..., 2:])
        base = in_section(self._corners)
        middle = base.mean(axis=1)
        self._middle, fitting = _inscribed(base - middle[:, None], section)
        traces = np.abs(base[:, NEXT] - base[:, AFTER])
        self._height = np.minimum(fitting, (triples.traces[triple] / traces).min(axis=1))
        self.largest = self._of(np.arange(len(triple)), self._height)

    def smaller(self, min_volume: float) -> Blocks:
        least = np.cbrt(least_volume(min_volume) / self.largest.solids.volume)
        ladder = np.maximum(np.append(_SIZES, 0), least[:, None])
        row, rung = np.nonzero(np.diff(ladder, prepend=1) < 0)
        return self._of(row, self._height[row] * ladder[row, rung])

    def _of(self, rows: Indices, height: Array) -> Blocks:
        pyramids, corners = self._pyramids[rows], self._corners[rows] * height[:, None, None]
        areas = np.linalg.norm(vector_product(corners[:, NEXT], corners[:, AFTER]), axis=-1) / 2
        face = -(areas[:, None] @ pyramids.normals)[:, 0] * [0, 0, 1]
        apex = self._middle[rows] - in_section(corners).mean(axis=1)
        area, sides = np.abs(face[:, 2]), np.zeros(areas.shape, np.intp)
        solids = Solids(apex, corners, sides, area * height / 3, areas, area, 0 * area, 0 * area)
        return Blocks(self._section, self._triples, pyramids, solids, self._place[rows], face)


def _inscribed(triangles: Points, section: Section) -> tuple[Points, Array]:
    """The centre and the greatest scale at which each triangle, given about 0, fits inside."""
    if not len(triangles):
        return triangles[:, 0], np.zeros(0)
    from scipy.optimize import linprog
    from scipy.sparse import block_diag

    normals, offsets = section.normals[: section.sides], section.offsets[: section.sides]
    size = np.abs(triangles).max(axis=1)
    reach = dot(normals[:, None], triangles[:, None]).max(axis=2) / size[:, None]
    # The stubs know of no sparse constraints.
    sides: Any = block_diag([np.column_stack([normals.real, normals.imag, row]) for row in reach])
    count = len(triangles)
    best = linprog(np.tile([0, 0, -1], count), sides, np.tile(offsets, count), bounds=(None, None))
    assert best.x is not None, best.message
    x, y, scale = best.x.reshape(count, 3).T
    return x + 1j * y, scale / size
