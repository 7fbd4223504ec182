"""Where the middle edge of a wedge meets the perimeter, from a table for its pyramid."""

import numpy as np

from rockspan.blocks.wedges.section import Indices, Points, Section


class Crossings:
    """For a few rays, how far across each one the corners from `first` to `last` lie. A search
    tries many wedges of few pyramids, and this finds all their sides at once.
    """

    def __init__(self, section: Section, rays: Points, first: Indices, last: Indices) -> None:
        corners = np.clip(np.arange(len(section.corners)), first[:, None], last[:, None])
        self._length = corners.shape[1]
        # Each ray has a band of its own, 1 wide.
        self._across = rays.conj() / (np.abs(rays) * -4 * (section.width + section.height))
        levels = (self._across[:, None] * section.corners[corners]).imag
        self._levels = np.maximum.accumulate((levels + np.arange(len(rays))[:, None]).ravel())

    def side(self, ray: Indices, start: Points) -> Indices:
        """The side that each `ray` comes to from a point; or one beyond the end of its stretch."""
        level = (self._across.take(ray) * start).imag + ray
        side: Indices = self._levels.searchsorted(level, "right") - ray * self._length - 1
        return side
