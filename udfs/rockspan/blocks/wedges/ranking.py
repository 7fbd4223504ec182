"""The worst wedges of each group, by a score that is the lower the worse."""

from typing import NamedTuple

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.section import Indices

# Scores within this share are equal, whatever the rounding.
TIE = 1e-6
# The length of the tour (about radians) within which two low scores are taken for one.
_BASIN = 0.2


class Scored(NamedTuple):
    blocks: Blocks
    scores: Array

    def at(self, rows: Mask | Indices) -> "Scored":
        return Scored(self.blocks[rows], self.scores[rows])

    def followed_by(self, *others: "Scored") -> "Scored":
        blocks, scores = zip(self, *others, strict=True)
        return Scored(self.blocks.followed_by(*blocks[1:]), np.concatenate(scores))

    def lowest(self, groups: Indices) -> "Scored":
        return self.at(lowest(self.blocks.solids.volume, self.scores, groups))


def lowest(volumes: Array, scores: Array, groups: Indices) -> Indices:
    """The row with the least score in each group, in their order. Of equals, the largest."""
    least = least_in(groups, scores)
    rows = (scores <= least + TIE * np.abs(least)).nonzero()[0]
    rows = rows[np.lexsort([-volumes[rows].astype("f"), groups[rows]])]
    first, groups = np.ones(len(rows), bool), groups[rows]
    first[1:] = groups[1:] > groups[:-1]
    return rows[first]


def least_by(groups: Indices, scores: Array) -> Array:
    """For each group, its least score."""
    least = np.full(groups.max(initial=0) + 1, np.inf)
    np.minimum.at(least, groups, scores)
    return least


def least_in(groups: Indices, scores: Array) -> Array:
    """For each row, the least score of its group."""
    return least_by(groups, scores)[groups]


def dips(kinds: Indices, places: Array, volumes: Array, scores: Array) -> Indices:
    """The lowest row of every dip of each kind, by their places on the tour."""
    # The tour goes twice round at most, so a hundred cells keep the kinds apart.
    cells = kinds * 100 + (places / _BASIN).astype(np.intp)
    rows = lowest(volumes, scores, cells)
    cells, kept = cells[rows], np.ones(len(rows), bool)
    # Of equals, such as wedges on one flat side, the first is enough.
    falls, apart = scores[rows[1:]] < scores[rows[:-1]] * (1 - TIE), cells[1:] > cells[:-1] + 1
    kept[1:] = falls | apart
    kept[:-1] &= ~falls | apart
    return rows[kept]
