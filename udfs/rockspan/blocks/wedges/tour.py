"""A way round a section along which the face of a wedge turns steadily, whatever its width.

A narrow wedge is the same anywhere on one side, and changes fast as it passes over a corner. So
the tour slides the face across each corner, and skips the part of a side that it fits within.
"""

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.wedges.ruler import Ruler

# Once round counts for this much turning (radians) more, since a wide face turns along a side too.
_LENGTH = 3.0


class Tour:
    """A place on it is about the angle of the face's normal. It has a leg for each half side."""

    def __init__(self, distances: Array, normal_angles: Array) -> None:
        """The sides go twice round, and `distances` has both ends of each."""
        lengths, turns = np.diff(distances), np.diff(normal_angles)
        turns = np.repeat(np.pad(turns, 1, constant_values=turns[len(turns) // 2]), 2)[1:-1]
        self._lengths, self._corners = np.repeat(lengths, 2), np.repeat(distances, 2)[1:-1]
        legs = turns / 2 + self._lengths * (_LENGTH / distances[-1])
        ends, half_way = legs.cumsum(), self._corners + self._lengths / 2
        half_way[1::2] = self._corners[1::2]
        self._by_place, self._by_distance = Ruler(ends[:-1]), Ruler(half_way[:-1])
        self._at_corners = np.repeat(np.append(0, ends[1::2]), 2)[1:-1]
        self._rates = 0.5 / legs

    def spot(self, place: Array) -> Array:
        """As `centre_of` takes it."""
        leg = self._by_place.passed(place)
        lean = (place - self._at_corners.take(leg)) * self._rates.take(leg)
        return np.array([self._corners.take(leg), lean, self._lengths.take(leg)])

    def place(self, centre: Array, width: Array) -> Array:
        """Of a face whose middle is at this distance round the section."""
        leg = self._by_distance.passed(centre)
        lean = (centre - self._corners.take(leg)) / np.minimum(width, self._lengths.take(leg))
        place: Array = self._at_corners.take(leg) + lean.clip(-0.5, 0.5) / self._rates.take(leg)
        return place


def spot_at(centre: Array) -> Array:
    spot = np.zeros((3, *centre.shape))
    spot[0] = centre
    return spot


def centre_of(spot: Array, width: Array) -> Array:
    """A spot is an anchor, and a share of the face's width beyond it, or of a length if less."""
    centre: Array = spot[0] + spot[1] * np.minimum(width, spot[2])
    return centre
