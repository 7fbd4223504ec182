"""How a rigid wedge moves without turning under a given force (Goodman & Shi 1985).

It comes free of every joint, slides on one, slides along the edge of two, or is pressed into its
socket; exactly one of these fits. Arrays run over (joint or edge, wedge, trial force).
"""

from functools import cached_property

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.pyramids import AFTER, NEXT

# A joint that carries less than this share of the force is open, and has no strength.
GRAZING = 1e-9


def margins(resolved: Array) -> Array:
    """What must be positive for a wedge to come free, slide on each joint, and along each edge."""
    press, one, two, drive = resolved.reshape(4, 3, -1)
    on_plane, on_edge = [press, -two[AFTER], -one[NEXT]], [one, two, drive]
    return np.concatenate([-press[:, None], on_plane, on_edge], axis=1)


class Motion:
    """`resolved` is the forces along a pyramid's `bearings`, and `squares` their sizes squared."""

    def __init__(self, resolved: Array, squares: Array, cosines: Array) -> None:
        press, one, two, drive = resolved[:3], resolved[3:6], resolved[6:9], resolved[9:]
        small = GRAZING * np.sqrt(squares)
        on_edge = np.minimum(np.minimum(one, two), drive) > small
        # What draws the wedge away from the second joint of an edge, as it slides on the first.
        parting = two.take(AFTER, 0)
        pressed = press > small
        on_plane = pressed & (np.maximum(parting, one.take(NEXT, 0)) <= small)
        first, second = on_edge.take(AFTER, 0), on_edge.take(NEXT, 0)
        self.contact: Mask = on_plane | first | second
        self.reactions: Array = (
            on_plane * press + first * one.take(AFTER, 0) + second * two.take(NEXT, 0)
        )
        # By its parts, as the whole less the reactions would lose the digits of a small shear.
        shear = (1 - cosines * cosines).take(AFTER, 0) * (parting * parting) * on_plane
        shear += drive * drive * (on_edge | on_plane.take(NEXT, 0))
        free = ~(pressed[0] | pressed[1] | pressed[2])
        driving = np.sqrt(shear[0] + shear[1] + shear[2] + free * squares)
        self.moves: Mask = driving > small
        self.driving: Array = np.where(self.moves, driving, 1)
        self._press, self._cosines = press, cosines

    @cached_property
    def opening(self) -> Array:
        """The sine of the angle at which the wedge leaves each joint."""
        reactions, cosines = self.reactions, self._cosines
        others = reactions[NEXT] * cosines[AFTER] + reactions[AFTER] * cosines[NEXT]
        sines: Array = (reactions + others - self._press) / self.driving
        return sines
