"""The field stress across the joints of wedges, summed over each joint's face by Gauss's rule.

Arrays run over (step from the apex, ray across the face, joint of a wedge), which is quickest.
"""

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.wedges.field_stress import StressField, gauss
from rockspan.blocks.wedges.pyramids import AFTER, NEXT, Pyramids, in_section
from rockspan.blocks.wedges.solids import Solids

_RAYS, _STEPS = 5, 4


def pressed(
    pyramids: Pyramids, solids: Solids, poles: Array, field: StressField, water_pressure: float
) -> Array:
    """Over (2, wedge, joint): the mean effective stress, where tension counts as none; and the
    share of the face that is closed. `poles` is over (triple, joint, xyz).
    """
    ends, axial = in_section(solids.corners), pyramids.axial
    # A joint along a prism is one line in the section, and as wide at the apex as at the face.
    a = np.where(axial[:, NEXT], ends[:, AFTER], ends[:, NEXT]).ravel()
    b = np.where(axial[:, AFTER], ends[:, NEXT], ends[:, AFTER]).ravel()
    (across, across_weights), (outward, outward_weights) = gauss(_RAYS), gauss(_STEPS)
    rays, apex = a + across[:, None] * (b - a), solids.apex.repeat(3)
    first, last = solids.sides.min(axis=1).repeat(3), solids.sides.max(axis=1).repeat(3) + 1
    reach, _ = field.section.meet(apex, rays, first, last)

    used = np.bincount(pyramids.triple) > 0
    each = used.cumsum()[pyramids.triple] - 1
    x, y, z = poles[used.nonzero()[0]].reshape(-1, 3).T
    parts = np.array([x * x, y * y, 2 * x * y, 2 * x * z, 2 * y * z, z * z]).T
    joint = (3 * each[:, None] + np.arange(3)).ravel()
    effective = field.at(apex + rays * reach * outward[:, None, None], parts, joint)
    effective -= water_pressure

    values = np.empty((2, *effective.shape))
    np.maximum(effective, 0, out=values[0])
    values[1] = effective > 0
    values = values.reshape(2, _STEPS, -1)
    sums = (2 * outward_weights * outward @ values).reshape(2, *rays.shape)
    if axial.any():
        along_prism = (outward_weights @ values).reshape(sums.shape)
        sums = np.where(pyramids.prism.repeat(3), along_prism, sums)
    squares = reach * reach
    means: Array = across_weights @ (sums * squares) / (across_weights @ squares)
    return means.reshape(2, -1, 3)
