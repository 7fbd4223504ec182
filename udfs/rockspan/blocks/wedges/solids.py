"""The volume and faces of the block that a pyramid cuts from the rock.

Every measure is exact for the polygon of the section, from the three points where the edges meet
the perimeter and running integrals along it, so the cost hardly grows with the number of sides.
"""

from dataclasses import dataclass

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.wedges.fans import Shapes
from rockspan.blocks.wedges.pyramids import NEXT, PARALLEL, Pyramids, Rows
from rockspan.blocks.wedges.section import Indices, Points


@dataclass(frozen=True)
class Solids(Rows):
    apex: Points
    corners: Array  # (wedge, edge, xyz): where each edge ends, from the apex
    sides: Indices  # the side of the section that each ends on
    volume: Array
    joint_areas: Array
    face_area: Array
    # The distances round the perimeter at which the face starts and ends.
    low: Array
    high: Array

    @property
    def width(self) -> Array:
        return self.high - self.low


def measure(pyramids: Pyramids, shapes: Shapes) -> Solids:
    fans, (near, middle, far), (bulges, _) = shapes.fans, shapes.reach, shapes.bulges
    # From (place in the fan, wedge) to (wedge, edge or joint).
    count = len(near)
    unsorted = np.empty((count, 3), np.intp)
    unsorted[np.arange(count), pyramids.order.T] = np.arange(3 * count).reshape(3, count)
    corners = pyramids.edges * np.array(shapes.reach).take(unsorted)[..., None]

    # A joint's face is a triangle, less what the opening bulges into it beyond the trace's chord.
    sines = fans.sines / 2
    flat = np.array([middle * far, near * far, near * middle]) * sines
    beyond = near * far * fans.spans[1] - shapes.triangles + bulges[0] + bulges[1]
    seen = np.array([bulges[1], beyond, bulges[0]])
    sloping = fans.spans > PARALLEL / 100 * sines
    areas = flat - seen * sloping * sines / np.where(sloping, fans.spans, 1)
    if fans.length.any():
        prism, end = np.nonzero(pyramids.axial)
        corners[prism, end] = corners[prism, NEXT[end]]
        # Water on the two ends balances, and no strength is counted on them.
        sides = np.abs([far * fans.rays[2], 0 * middle, near * fans.rays[0]]) * fans.length
        areas[:, prism] = sides[:, prism]

    on = np.array(shapes.sides)
    face = shapes.tapered(shapes.width, fans.section.bend(shapes.corners, on))
    return Solids(
        shapes.apex,
        corners,
        on.take(unsorted),
        shapes.volume,
        np.maximum(areas, 0).take(unsorted),
        face,
        shapes.low,
        shapes.high,
    )
