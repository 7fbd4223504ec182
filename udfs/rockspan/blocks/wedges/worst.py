"""The wedges that govern, out of all that fixed joint sets can form round an opening."""

from functools import cached_property

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.wedges import descents
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.candidates import Candidates
from rockspan.blocks.wedges.closing_in import Descent, Neighbours
from rockspan.blocks.wedges.equilibrium import ROUGH
from rockspan.blocks.wedges.judgement import Judgement, judge
from rockspan.blocks.wedges.loads import Loads
from rockspan.blocks.wedges.ranking import TIE, Scored, least_in, lowest
from rockspan.blocks.wedges.sifting import sift, thinned

_MOST_ROUNDS = 40
# Of more wedges than this, a search for their support is made only on the doubtful.
_MANY = 40


class Worst:
    """Each search is for every three sets at every place, and is not swayed by the others."""

    def __init__(self, tried: Candidates, loads: Loads, location: str) -> None:
        self._tried, self.loads, self._location = tried, loads, location
        self.search = tried.search
        # Once every group has been searched, the least factor needs no search of its own.
        self._searched = False

    def _wanted(self, blocks: Blocks) -> Blocks:
        return blocks[blocks.wanted(self._location, self.search.min_volume)]

    @cached_property
    def largest(self) -> Blocks:
        return self._wanted(self._tried.largest)

    @cached_property
    def grid(self) -> Blocks:
        smaller = self._wanted(self._tried.smaller)
        # Bolts are costly to judge, and only the field stress tells apart the spots on a flat side.
        if self.loads.bolts and self.loads.far is None:
            smaller = thinned(smaller)
        return self.largest.followed_by(smaller)

    @cached_property
    def any_formed(self) -> bool:
        """Whether any block forms, even one too small to be kept."""
        return bool(self._tried.largest.wanted(self._location, 0).any() or len(self.grid))

    @cached_property
    def judged(self) -> Judgement:
        return judge(self.grid, self.loads)

    @cached_property
    def least_factor(self) -> float:
        if self._searched:
            return float(self.by_factor.scores.min(initial=np.inf))
        return 0.0 if self._one_falls else float(self.governing.scores.min(initial=np.inf))

    @cached_property
    def governing(self) -> Scored:
        """Those of `by_factor` that may be the weakest of all. Sweeps and designs need no more."""
        descent = descents.by_factor(self.search, self.judged, overall=True)
        if not descent.grid.scores.all():
            return descent.grid.at(descent.grid.scores == 0)
        self._neighbours().close_in(descent, *self._by_looseness)
        return self._exactly(descent)

    @cached_property
    def by_factor(self) -> Scored:
        self._neighbours().close_in(self._by_factor, *self._by_looseness)
        self._searched = True
        return self._exactly(self._by_factor)

    @property
    def with_stress(self) -> list[Blocks]:
        self._neighbours().close_in(*self._with_stress)
        return [descent.worst.blocks for descent in self._with_stress]

    def _neighbours(self) -> Neighbours:
        return Neighbours(self.search, self.loads)

    @cached_property
    def _by_factor(self) -> Descent:
        return descents.by_factor(self.search, self.judged)

    @cached_property
    def _by_looseness(self) -> list[Descent]:
        return [descents.by_looseness(self.search, self.judged)] if self.loads.water else []

    @cached_property
    def _with_stress(self) -> list[Descent]:
        return [] if self.loads.far is None else [descents.with_stress(self.search, self.judged)]

    @property
    def _lifted(self) -> list[Blocks]:
        found = (some for descent in self._by_looseness for some in descent.found)
        return [blocks[scores == 0] for blocks, scores in found if not scores.all()]

    def _exactly(self, descent: Descent) -> Scored:
        """Its worst wedges and those that water lifts. The least factors are exact."""
        worst, lifted = descent.worst, self._lifted
        if self.judged.is_plain and not lifted:
            return worst
        blocks = worst.blocks.followed_by(*lifted)
        return Scored(blocks, judge(blocks, self.loads).design())

    @property
    def _one_falls(self) -> bool:
        """A quick test that is true only if some wedge has a factor of 0."""
        loads = self.loads
        if loads.pressure or loads.shotcrete or loads.bolts:
            return False

        def falls(blocks: Blocks) -> bool:
            return not self._wanted(blocks).loaded(loads.body_force, loads.water).factor().all()

        return falls(self._tried.first) or falls(self._tried.smaller)

    def in_every_way(self, target: float) -> list[Blocks]:
        """The worst by factor and with stress, and those that need the most support pressure.
        Under that, the search by factor finds none weaker.
        """
        searches = [*self._with_stress, self._by_factor]
        judged, around, loads = self.judged, self._neighbours(), self.loads.unsupported
        if self.loads.is_lined:
            around.close_in(*searches, *self._by_looseness)
            judged, around = judge(self.grid, loads), Neighbours(self.search, loads)
        support = descents.Supporting(self.search, judged, target)
        pressures = np.zeros(self.grid.group.max(initial=0) + 1)
        neediest = [_raise(pressures, support.weak, target)]

        # With no support, the search by factor serves for the groups that need none.
        among = (pressures > 0) | bool(self.loads.is_lined or self.loads.pressure)
        held, short = support.descent(pressures, among)
        around.close_in(*searches, *self._by_looseness, held)
        self._searched = True
        short += [some.blocks for search in searches for some in search.found] + self._lifted
        for _ in range(_MOST_ROUNDS):
            if not short:
                break
            more = _raise(pressures, judge(short[0].followed_by(*short[1:]), loads), target)
            if not len(more):
                break
            neediest.append(more)
            held, short = support.descent(pressures, np.bincount(more.group, None, len(among)) > 0)
            around.close_in(held)
        return [search.worst.blocks for search in searches] + self._lifted + neediest

    @cached_property
    def unstable_volume(self) -> float:
        blocks = self.grid[~self.judged.stand(1)]
        blocks = blocks.followed_by(self.by_factor.blocks[self.by_factor.scores < 1])
        if self.loads.bolts and len(blocks):
            # Where bolts hold the largest, the sizes tried are too far apart to go by.
            def score(tried: Blocks, bound: Array) -> Array:
                scores = -tried.solids.volume
                larger = np.flatnonzero(scores < bound)
                scores[larger[judge(tried[larger], self.loads).stand(1)]] = np.inf
                return np.where(scores < bound, scores, np.inf)

            volume = blocks.solids.volume
            seeds = Scored(blocks, -volume).at(volume > 0.5 * volume.max())
            blocks = blocks.followed_by(
                sift(self.search, seeds, score, anywhere=self.loads.far is None).blocks
            )
        return float(blocks.solids.volume.max(initial=0))


def _raise(pressures: Array, some: Judgement, target: float) -> Blocks:
    """Raises the pressure of each group to what these need, and gives those that set it."""
    if not some.is_linear and len(some) > _MANY:
        groups, floor = some.blocks.group, pressures[some.blocks.group]
        if some.loaded.bare.is_linear:
            unstressed = some.support_without_stress(target)
            floor = np.maximum(floor, -least_in(groups, -unstressed) * (1 - TIE))
        some = some[~some.under(floor).surely_reach(target)]
    if not some.is_linear and len(some) > _MANY:
        rough = some.support_for(target, ROUGH)
        some = some[lowest(some.blocks.solids.volume, -rough, some.blocks.kind)]
    needed, groups = some.support_for(target), some.blocks.group
    more = needed > pressures[groups] * (1 + 1e-10)
    np.maximum.at(pressures, groups, needed)
    # Of equals the largest is listed, so those within rounding of the most are kept.
    return some.blocks[more & (needed > pressures[groups] * (1 - TIE))]
