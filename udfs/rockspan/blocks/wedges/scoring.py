"""The largest wedge that fails in each of many samples of joints.

Only the largest counts, so the likeliest wedge of each sample is sized and judged first, and then
only those that may be larger.
"""

from dataclasses import dataclass

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks, Triples, blocks_of, fans_of
from rockspan.blocks.wedges.equilibrium import Wedges
from rockspan.blocks.wedges.fans import Fans
from rockspan.blocks.wedges.judgement import judge
from rockspan.blocks.wedges.loads import Loads
from rockspan.blocks.wedges.pyramids import Pyramids, batches, removable
from rockspan.blocks.wedges.section import Indices, Section
from rockspan.blocks.wedges.sizing import Effort, greatest_volume, largest
from rockspan.blocks.wedges.smaller import COARSE, FINE, Search
from rockspan.blocks.wedges.toppling import may_turn

# All the wedges of a pyramid are tried if one of the first few has a factor under this.
_NEAR = 1.25
# Pyramids whose first few wedges, and all of whose wedges, are tried at once.
_GLANCED, _SEARCHED = 200, 20
# A wedge that is no larger than its sample's score by this share is passed over.
_LARGER = 1 + 1e-6


@dataclass(frozen=True)
class Scoring:
    """`every_size` says whether a wedge may be weaker for being shrunk."""

    section: Section
    loads: Loads
    location: str
    smallest: float
    credit_clamping: bool
    every_size: bool
    per_sample: int
    effort: Effort

    def of(self, triples: Triples) -> Array:
        """The volume for each sample, or 0 if none of its wedges fails."""
        scores = np.zeros(len(triples.poles) // self.per_sample)
        pyramids = removable(triples.poles, self.section)
        slides, loose = self._loose(pyramids, triples)
        pyramids, slides = pyramids[loose], slides[loose]
        fans, samples = fans_of(triples, pyramids, self.section), self._sample(pyramids)
        bounds = greatest_volume(fans)

        def size(rows: Indices) -> None:
            rows = rows[bounds[rows] > self._bar(scores)[samples[rows]]]
            bounds[rows] = self._sized(scores, triples, pyramids, fans, rows)

        whole = np.flatnonzero(pyramids.whole)
        likely = whole[np.lexsort([-bounds[whole], ~slides[whole], samples[whole]])]
        leads = np.diff(samples[likely], prepend=-1) > 0
        waves, identity = [likely[leads], likely[~leads]], pyramids.identity
        if self.section.is_centred:
            waves[1:] = (waves[1][identity[waves[1]] % 2 == half] for half in (0, 1))
        by_identity = np.full(8 * len(triples.poles), np.inf)
        for wave in waves:
            # In a centred section the opposite pyramid cuts the same wedge from the other side.
            bounds[wave] = np.minimum(bounds[wave], by_identity[identity[wave] ^ 7])
            size(wave)
            if self.section.is_centred:
                by_identity[identity[wave]] = bounds[wave]
        # A part of a pyramid is no larger than the whole.
        parts = np.flatnonzero(~pyramids.whole)
        parents = identity[whole].searchsorted(identity[parts])
        bounds[parts] = np.minimum(bounds[parts], bounds[parents])
        size(parts)

        doubtful = pyramids.whole & (bounds > self._bar(scores)[samples])
        if not self.every_size:
            doubtful &= pyramids.last - pyramids.first > 1
        self._score_smaller(scores, triples, pyramids[doubtful], fans[doubtful])
        return scores

    def _sample(self, pyramids: Pyramids) -> Indices:
        return pyramids.triple // self.per_sample

    def _bar(self, scores: Array) -> Array:
        return np.maximum(scores * _LARGER, self.smallest)

    def _sized(
        self, scores: Array, triples: Triples, pyramids: Pyramids, fans: Fans, rows: Indices
    ) -> Array:
        """Scores the largest wedges of these rows, and gives their volumes."""
        if not len(rows):
            return np.zeros(0)
        bar = self._bar(scores)[self._sample(pyramids)[rows]]
        shapes = largest(fans[rows], self.effort, bar)
        if len(over := np.flatnonzero(shapes.volume > bar)):
            some = fans[rows[over]].over(shapes.low[over], shapes.high[over])
            self._score(scores, blocks_of(triples, pyramids[rows[over]], some))
        return shapes.volume

    def _score_smaller(
        self, scores: Array, triples: Triples, pyramids: Pyramids, fans: Fans
    ) -> None:
        """A smaller wedge may fail where the largest stands, and so raise its sample's score."""
        loads = self.loads.body_force, self.loads.water, self.every_size, self.smallest
        rows = np.arange(len(pyramids.triple))
        # Where water can open a joint, the factor drops to 0 with no warning from its neighbours.
        if self.loads.water <= self.loads.pressure:
            near = np.zeros(len(rows), bool)
            for some in batches(rows, _GLANCED):
                search = Search(triples, pyramids[some], fans[some], *loads)
                few = search.blocks(COARSE)
                near[some[search.parents(few)[~self._stand(few, _NEAR)]]] = True
            rows = rows[near]
        for some in batches(rows, _SEARCHED):
            search = Search(triples, pyramids[some], fans[some], *loads)
            self._score(scores, search.blocks(FINE))

    def _stand(self, blocks: Blocks, factor: float) -> Mask:
        return judge(blocks, self.loads).stand(factor, self.credit_clamping)

    def _score(self, scores: Array, blocks: Blocks) -> None:
        """Raises each sample's score to the volume of its largest block that fails."""
        samples, volumes = self._sample(blocks.pyramids), blocks.solids.volume
        fails = blocks.wanted(self.location, self.smallest) & (volumes > scores[samples])
        if fails.any():
            fails[fails] = ~self._stand(blocks[fails], 1)
        np.maximum.at(scores, samples[fails], volumes[fails])

    def _loose(self, pyramids: Pyramids, triples: Triples) -> tuple[Mask, Mask]:
        """The pyramids that friction alone cannot hold when dry; and those with the ones that
        may topple.

        No other needs its size worked out, if the support can balance the water.
        """
        loads, nothing = self.loads, np.zeros((len(pyramids.triple), 3))
        bare = Wedges(
            bearings=pyramids.bearings,
            cosines=pyramids.cosines,
            tan_friction=triples.tan_friction[pyramids.triple],
            adhesion=nothing,
            grip=nothing,
            load=nothing + loads.acceleration,
            support=nothing,
            roughness=nothing,
            crushing=nothing,
            shake=nothing[:, 0] + loads.shake,
        )
        slides = ~bare.stand(0)
        # One whose edges all rise against the load sits in a socket.
        descends = (pyramids.edges @ loads.acceleration > -loads.shake).any(axis=1)
        topples = may_turn(pyramids).any(axis=1) & descends
        return slides, slides | topples | (loads.water > loads.pressure)
