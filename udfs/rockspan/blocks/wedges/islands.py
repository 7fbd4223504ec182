"""Wedges that can topple, where they make an island that no line of the grid crosses.

Each margin of a way of turning is smooth in the two ends of the face. Near a wedge that almost
turns they are taken as planes, which gives the polygon in which all are positive.
"""

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks, blocks_of
from rockspan.blocks.wedges.ranking import dips
from rockspan.blocks.wedges.section import Indices, Points, cross, dot
from rockspan.blocks.wedges.smaller import Search
from rockspan.blocks.wedges.toppling import turning_margins

# A wedge almost turns if no margin is short by this share of its spread over the pyramid.
_ALMOST = 0.15
# As shares of a face's width: the step for the slopes, the longest move, and the shortfall
# within which the planes may yet be wrong about there being no island.
_STEP, _MOVE, _HOPE = 0.004, 0.2, 0.01
_ROUNDS = 3
# The corners of the polygon are drawn in by this share, as the margins are not quite plane.
_INSIDE = 0.15
_BOX = np.array([1, -1, 1j, -1j])


def on_islands(search: Search, grid: Blocks) -> list[Blocks]:
    if not len(grid := grid[search.bent[search.parents(grid)]]):
        return []
    way, row = _almost_turning(search, grid)
    parent, face = search.parents(grid)[row], grid.solids.low[row] + 1j * grid.solids.high[row]
    found = []
    for _ in range(_ROUNDS):
        if not len(parent):
            break
        width = face.imag - face.real
        corners, shortfall = _polygons(*_planes(search, parent, way, face))
        inside = shortfall <= shortfall.min(axis=1, keepdims=True) + 1e-9
        middle = (corners * inside).sum(axis=1) / inside.sum(axis=1)
        seed, corner = np.nonzero(inside & (shortfall < 1e-9))
        moves = corners[seed, corner] + _INSIDE * (middle[seed] - corners[seed, corner])
        found.append((parent[seed], face[seed] + moves * width[seed]))
        hopeful = shortfall.min(axis=1) < _HOPE
        parent, way, face = parent[hopeful], way[hopeful], (face + middle * width)[hopeful]
    parent, face = (np.concatenate(parts) for parts in zip(*found, (parent, face), strict=True))
    if not len(parent):
        return []
    blocks, valid = search.spanning(parent, face.real, face.imag)
    return [blocks[valid]]


def _margins(search: Search, blocks: Blocks) -> Array:
    weight = np.outer(blocks.solids.volume, search.body_force)
    return turning_margins(blocks, weight, -search.water_pressure * blocks.face)


def _almost_turning(search: Search, grid: Blocks) -> tuple[Indices, Indices]:
    """The ways and the rows: along each pyramid, those nearest to turning that do not."""
    margins, parent = _margins(search, grid), search.parents(grid)
    way, row = np.nonzero(margins.any(axis=0))
    if not len(row):
        return way, row
    margins, each = margins[:, way, row], way * len(search.bent) + parent[row]
    order = each.argsort(kind="stable")
    margins, way, row, each = margins.take(order, 1), way[order], row[order], each[order]
    starts = np.flatnonzero(np.diff(each, prepend=-1))
    spread = np.maximum.reduceat(margins, starts, 1) - np.minimum.reduceat(margins, starts, 1)
    spread = spread.repeat(np.diff(starts, append=len(each)), axis=1)
    short = np.maximum(-margins / (spread + 1e-9), 0).max(axis=0)
    near = np.flatnonzero(short < _ALMOST)
    best = near[
        dips(each[near], grid.on_tour[row[near]], grid.solids.volume[row[near]], short[near])
    ]
    best = best[short[best] > 0]
    return way[best], row[best]


def _planes(search: Search, parent: Indices, way: Indices, face: Points) -> tuple[Points, Array]:
    """Over (wedge, limit): the way in which each limit gets more room, and the room that it has.
    A move is that of the start of the face plus i times that of its end, over the width.
    """
    count, width = len(parent), face.imag - face.real
    faces = (face + np.array([[0], [_STEP], [-1j * _STEP]]) * width).ravel()
    parents = np.tile(parent, 3)
    fans = search.fans[parents]
    shapes = fans.over(faces.real, faces.imag)
    margins = _margins(search, blocks_of(search.triples, search.pyramids[parents], shapes))
    limits = [faces.real - fans.start, fans.end - faces.imag, 1 - shapes.strain]
    limits.append(np.cbrt(shapes.volume) - np.cbrt(search.min_volume))
    values = np.vstack([margins[:, np.tile(way, 3), np.arange(3 * count)], limits])
    here, later, earlier = values.reshape(-1, 3, count).transpose(1, 2, 0)
    slopes = (later - here + 1j * (here - earlier)) / _STEP
    # A limit that does not change gets a slope too slight to matter.
    slopes = np.where(np.abs(slopes) > 1e-11, slopes, 1e-11)
    towards = np.hstack([slopes / np.abs(slopes), np.tile(_BOX, (count, 1))])
    return towards, np.hstack([here / np.abs(slopes), np.full((count, len(_BOX)), _MOVE)])


def _polygons(towards: Points, room: Array) -> tuple[Points, Array]:
    """Over (wedge, pair of limits): where the two meet, and by how much that breaks any other."""
    one, other = np.triu_indices(room.shape[1], 1)
    a, b = towards[:, one], towards[:, other]
    sine = cross(a, b)
    meet: Mask = np.abs(sine) > 1e-9
    corners = 1j * (room[:, one] * b - room[:, other] * a) / np.where(meet, sine, 1)
    shortfall = -(dot(towards[:, :, None], corners[:, None]) + room[:, :, None]).min(axis=1)
    return corners, np.where(meet, shortfall, np.inf)
