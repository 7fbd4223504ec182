"""Which wedges get a row: the largest of each pyramid, and the worst of their place in some way."""

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.pyramids import PLACES
from rockspan.blocks.wedges.ranking import TIE, least_in, lowest
from rockspan.blocks.wedges.section import Indices

# Two wedges of a pyramid are much alike if one has this share of the other's volume, or support.
_ALIKE = 0.99


class Listing:
    """The first `largest` of the blocks are those of their pyramids.

    `rows` are by factor, and then by falling volume. `support` is that of each block.
    """

    def __init__(
        self, blocks: Blocks, largest: int, design: Array, needed: Array, with_stress: Array
    ) -> None:
        self._blocks, self._largest = blocks, largest
        pyramids, place, volume = blocks.pyramids, blocks.place, blocks.solids.volume
        # In single precision, so that rounding does not order wedges that are equal.
        factor = design.round(7).astype("f")
        order = np.lexsort([place, pyramids.triple, -volume.astype("f"), factor])
        # A prism is found twice, closed at one end or at the other: the worse is kept.
        either_end = pyramids.identity | pyramids.axial @ [4, 2, 1]
        whole = order[order < largest]
        _, first = np.unique((either_end * len(PLACES) + place)[whole], return_index=True)
        listed = np.zeros(len(order), bool)
        listed[whole[first]] = True

        # The higher the worse.
        scores = np.array([1 / (design + 1e-7), needed, 1 / (with_stress + 1e-7)])
        self.support: Array = scores[1]
        listed[weakest := self._outdoing(listed, scores[0])] = True
        # The weakest stands for a neighbour that needs a little more, which would repeat its row.
        most = -least_in(blocks.kind, -needed)[weakest]
        self.support[weakest] = np.where(needed[weakest] >= _ALIKE * most, most, needed[weakest])
        for score in scores[1:]:
            listed[self._outdoing(listed, score)] = True
        for row in largest + np.flatnonzero(listed[largest:]):
            listed[self._superseded_by(int(row), listed, scores)] = False
        self.rows: Indices = order[listed[order]]

    def _outdoing(self, listed: Mask, score: Array) -> Indices:
        """For each three sets at each place, the wedge that scores highest, unless a listed one
        does as well. Of equals it is the largest.
        """
        groups = self._blocks.group
        so_far = -least_in(groups, -score * listed)
        rows = np.flatnonzero(score > so_far * (1 + TIE))
        return rows[lowest(self._blocks.solids.volume[rows], -score[rows], groups[rows])]

    def _superseded_by(self, row: int, listed: Mask, scores: Array) -> Indices:
        """The largest wedge of the same pyramid and place, if it is much alike and in no respect
        worse than the smaller ones listed there.
        """
        blocks, rows = self._blocks, slice(self._largest)
        same, volume = blocks.kind[rows] == blocks.kind[row], blocks.solids.volume
        smaller = listed & (blocks.group == blocks.group[row])
        smaller[rows] = False
        highest = scores[:, smaller].max(axis=1, keepdims=True)
        no_worse = (scores[:, rows] <= highest * (1 + TIE)).all(axis=0)
        return np.flatnonzero(same & no_worse & (_ALIKE * volume[rows] <= volume[row]))
