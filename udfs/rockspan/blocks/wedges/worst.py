"""The wedges that govern, out of all that fixed joint sets can form round an opening."""

from functools import cached_property

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.candidates import Candidates
from rockspan.blocks.wedges.closing_in import Scored, basins, close_in, least_in, lowest
from rockspan.blocks.wedges.equilibrium import ROUGH
from rockspan.blocks.wedges.judgement import Judgement, judge
from rockspan.blocks.wedges.loads import Loads
from rockspan.blocks.wedges.section import Indices
from rockspan.blocks.wedges.sifting import sift, thinned, within_reach

_MOST_ROUNDS = 8
# A wedge is almost free if its joints carry under this share of its load.
_ALMOST = 0.5
# Without bolts, the search starts from each pyramid that is within this of the worst.
_NEAR = 1.3
# One wedge in so many sets a bar, which most of the others clear at one trial.
_SAMPLED = 8


class Worst:
    """Each search is for every three sets at every place, and is not swayed by the others."""

    def __init__(self, tried: Candidates, loads: Loads, location: str) -> None:
        self._tried, self.loads, self._location = tried, loads, location
        self.search = tried.search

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
        if "weakest" in self.__dict__:
            return float(self.weakest.design().min(initial=np.inf))
        return 0.0 if self._one_falls else float(self.governing.design().min(initial=np.inf))

    @cached_property
    def governing(self) -> Judgement:
        """Those of `weakest` that may be the weakest of all. Sweeps and designs need no more."""
        scored = self._scored(self.judged, np.zeros(len(self.grid), np.intp))
        if not scored.scores.all():
            return self.judged[scored.scores == 0]
        groups, least = scored.blocks.group, scored.scores.min(initial=np.inf)
        near = least_in(groups, scored.scores) <= self._near(least)
        # Each group starts from the wedges that it would have in `weakest`.
        scored = scored.at(near)
        if np.isinf(scored.scores).any() and np.ptp(groups[near]):
            scored = self._scored(self.judged[near], groups[near])
        found = self._weakest(scored)
        return judge(found.followed_by(self._loosest()), self.loads)

    @property
    def _one_falls(self) -> bool:
        """A quick test that is true only if some wedge has a factor of 0."""
        loads = self.loads
        if loads.pressure or loads.shotcrete or loads.bolts:
            return False

        def falls(blocks: Blocks) -> bool:
            return not self._wanted(blocks).loaded(loads.body_force, loads.water).factor().all()

        return falls(self._tried.first) or falls(self._tried.spread)

    @cached_property
    def by_factor(self) -> Blocks:
        scored = self._scored(self.judged, self.grid.group)
        return self._weakest(scored).followed_by(self._loosest())

    @cached_property
    def weakest(self) -> Judgement:
        return judge(self.by_factor, self.loads)

    def _near(self, least: Array | float, loads: Loads | None = None) -> Array:
        """The highest factor from which a search may get under `least`."""
        least = np.asarray(least)
        return within_reach(least) if (loads or self.loads).bolts else _NEAR * least

    def _scored(self, judged: Judgement, groups: Indices) -> Scored:
        """The wedges from which a search may find the worst of their group, and rough factors."""
        if judged.is_plain:
            factors = judged.design()
        else:
            factors, kind = np.full(len(judged), np.inf), judged.blocks.kind
            sample = np.arange(len(kind)) % _SAMPLED == 0
            sample[np.unique(kind, return_index=True)[1]] = True
            factors[sample] = judged[sample].design(ROUGH)
            bound = self._near(least_in(groups, factors), judged.loads)
            bound = np.where(sample, 0, bound * (1 + 1e-5) + 1e-9)
            factors = np.minimum(factors, judged.design_under(bound))
        return Scored(judged.blocks, factors)

    def _weakest(
        self, scored: Scored, loads: Loads | None = None, pressures: Array | None = None
    ) -> Blocks:
        """`pressures` go by the group, and replace that of the loads."""
        given = loads or self.loads

        def judged(blocks: Blocks) -> Judgement:
            found = judge(blocks, given)
            return found if pressures is None else found.under(pressures[blocks.group])

        def score(blocks: Blocks, bound: Array) -> Array:
            return judged(blocks).design_under(bound)

        so_far = scored.lowest(scored.blocks.kind).blocks
        least = least_in(scored.blocks.group, scored.scores)
        near = np.isfinite(scored.scores) & (scored.scores <= self._near(least, given))
        scored = scored.at(near & (least > 0))
        if given.bolts:
            scored = sift(self.search, scored, score, anywhere=given.far is None)
            so_far = so_far.followed_by(scored.blocks)
            # The field stress makes dips of its own along a flat side, which take longer moves.
            if given.far is None:
                return so_far
        seeds = basins(scored)
        seeds = seeds.at(judged(seeds.blocks).size_matters)
        return so_far.followed_by(close_in(self.search, seeds, score))

    def _loosest(self) -> Blocks:
        """Water may just lift a few wedges off their joints, and cohesion hides how near their
        neighbours are to that. So these are sought by the force on the joints.
        """
        if not self.loads.water:
            return self.grid[np.zeros(0, np.intp)]

        def shut(blocks: Blocks, bound: Array | None = None) -> Array:
            wedges = blocks.loaded(self.loads.body_force, self.loads.water)
            press = wedges.pressing[:3].max(axis=0)
            score: Array = _ALMOST + press / np.linalg.norm(wedges.load, axis=1)
            return score

        seeds = Scored(self.grid, shut(self.grid)).lowest(self.grid.kind)
        seeds = seeds.at((seeds.scores > _ALMOST) & (seeds.scores < 2 * _ALMOST))
        found = close_in(self.search, seeds, shut)
        return found[shut(found) <= _ALMOST]

    def by_support(self, target: float) -> Blocks:
        """Those that need the most pressure. Under it, the search by factor finds none weaker."""
        loads = self.loads.unsupported
        lined = self.loads.bolts or self.loads.shotcrete
        judged = judge(self.grid, loads) if lined else self.judged
        group = self.grid.group
        pressures = np.zeros(group.max(initial=0) + 1)

        def raised(some: Judgement) -> Blocks:
            """The wedges that need more than their group has."""
            some = some[~some.under(pressures[some.blocks.group]).surely_reach(target)]
            if len(some) > 40:
                some = some[lowest(some.blocks, -some.support_for(target, ROUGH), some.blocks.kind)]
            needed, groups = some.support_for(target), some.blocks.group
            more = needed > pressures[groups] * (1 + 1e-10)
            np.maximum.at(pressures, groups, needed)
            return some.blocks[more]

        # With no support, the search by factor that has been made is the first round.
        made = not (lined or self.loads.pressure)
        found = raised(judge(self.largest.followed_by(*[self.by_factor] * made), loads))
        found = found.followed_by(raised(judged))
        if made:
            judged = judged[pressures[group] > 0]
        for _ in range(_MOST_ROUNDS):
            if not len(judged):
                break
            groups = judged.blocks.group
            scored = self._scored(judged.under(pressures[groups]), groups)
            more = raised(judge(self._weakest(scored, loads, pressures), loads))
            found, judged = found.followed_by(more), judged[np.isin(groups, more.group)]
        return found

    @cached_property
    def with_stress(self) -> Blocks:
        """The factor with stress is not for design, so only the least of all is followed."""

        def score(blocks: Blocks, bound: Array) -> Array:
            return judge(blocks, self.loads).with_stress(ROUGH)

        scored = Scored(self.grid, self.judged.with_stress(ROUGH)).lowest(self.grid.kind)
        least = scored.lowest(np.zeros(len(scored.scores), np.intp))
        least = least.at((least.scores > 0) & np.isfinite(least.scores))
        return scored.blocks.followed_by(close_in(self.search, least, score))

    @cached_property
    def unstable_volume(self) -> float:
        blocks = self.grid[~self.judged.stand(1)]
        blocks = blocks.followed_by(self.by_factor[~self.weakest.stand(1)])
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
