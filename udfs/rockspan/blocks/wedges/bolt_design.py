"""The widest square pattern of bolts that gives every wedge a target factor, and its length."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from rockspan.blocks.wedges.analysis import WedgeAnalysis
from rockspan.blocks.wedges.blocks import Blocks, JointSet
from rockspan.blocks.wedges.judgement import judge
from rockspan.blocks.wedges.loads import MESHED, Bolts, Earthquake, Shotcrete
from rockspan.blocks.wedges.section import Section

# Both are sought in whole centimetres, from the strong end of these to the weak.
SPACINGS, LENGTHS = (20, 1000), (3000, 50)
# A pattern this much wider than the answer falls short.
_WIDER = 1.05


class BoltDesign:
    """The spacing is found with the longest bolts, and then the length at that spacing."""

    def __init__(
        self,
        joints: tuple[JointSet, ...],
        section: Section,
        trend: float,
        plunge: float,
        unit_weight: float,
        capacity: float,
        target_fs: float,
        bond: float,
        plate: float,
        shotcrete: Shotcrete | None,
        seismic: Earthquake | None,
        water_pressure: float,
        min_volume: float,
    ) -> None:
        self._sets, self._target, self.smallest = joints, target_fs, min_volume or MESHED
        self._strengths = capacity, bond, capacity if math.isnan(plate) else plate
        self._analysis = partial(
            WedgeAnalysis,
            *(joints, section, trend, plunge, unit_weight),
            water_pressure=water_pressure,
            min_volume=self.smallest,
            shotcrete=shotcrete,
            seismic=seismic,
        )
        self.closest = self._analysis(bolts=self._pattern(SPACINGS[0], LENGTHS[0]))
        self.parallels, self.any_formed = self.closest.parallels, self.closest.any_formed
        self.greatest_cohesion = self.closest.greatest_cohesion
        self.is_needed = self.any_formed and self._analysis().least_fs < target_fs

    def _pattern(self, spacing: float, length: float) -> Bolts:
        return Bolts(length / 100, spacing / 100, spacing / 100, *self._strengths)

    def _short(self, blocks: Blocks, bolts: Bolts | None) -> Blocks:
        return blocks[~judge(blocks, replace(self.closest.loads, bolts=bolts)).stand(self._target)]

    def _failing(self, bolts: Bolts) -> Blocks:
        """The wedges that WEDGE finds short of the target."""
        worst = self._analysis(bolts=bolts).worst.governing
        return worst.blocks[worst.scores < self._target]

    @cached_property
    def _loose(self) -> Blocks:
        return self._short(self.closest.worst.grid, None)

    def _weakest_enough(
        self, pattern: Callable[[int], Bolts], strong: int, weak: int
    ) -> tuple[int | None, Blocks]:
        """The last value from `strong` to `weak` that is enough, and the wedges that fail beyond.

        Halving tries only the wedges that have failed so far; WEDGE's own search has the last word.
        """
        blocks, way = self._loose, 1 if weak > strong else -1
        bad, misses = weak + way, 0
        while bad != strong:
            good = strong - way
            while abs(bad - good) > 1:
                middle = min(
                    max(round(math.sqrt(good * bad)), min(good, bad) + 1), max(good, bad) - 1
                )
                if len(short := self._short(blocks, pattern(middle))):
                    bad, blocks = middle, short
                else:
                    good = middle
            if bad == strong:
                break
            if not len(failing := self._failing(pattern(good))):
                return good, blocks
            # Each wedge that is found has neighbours that are a little worse.
            blocks, misses = failing, misses + 1
            back = min(max(misses - 2, 0) * good // 100, max(abs(good - strong) - 1, 0))
            bad = good - way * back
        return None, blocks

    @cached_property
    def _spacing(self) -> tuple[int | None, Blocks]:
        def pattern(spacing: float) -> Bolts:
            return self._pattern(spacing, LENGTHS[0])

        spacing, blocks = self._weakest_enough(pattern, *SPACINGS)
        # The factor is a saw in the spacing, so a wider pattern may do after all.
        while spacing and spacing * _WIDER <= SPACINGS[1]:
            if len(self._failing(pattern(spacing * _WIDER))):
                break
            wider = int(spacing * _WIDER)
            if len(self._failing(pattern(wider))):
                break
            spacing = wider
        return spacing, blocks

    @property
    def spacing(self) -> float:
        if not self.is_needed:
            return SPACINGS[1] / 100 if self.any_formed else math.nan
        return (self._spacing[0] or math.nan) / 100

    @cached_property
    def length(self) -> float:
        if math.isnan(self.spacing) or not self.is_needed:
            return math.nan if math.isnan(self.spacing) else LENGTHS[1] / 100
        spacing = round(100 * self.spacing)
        length, _ = self._weakest_enough(partial(self._pattern, spacing), *LENGTHS)
        return (length or LENGTHS[0]) / 100

    @cached_property
    def governing(self) -> str:
        """The wedge that falls short under the next wider pattern, or under the closest."""
        if not self.is_needed:
            return "no bolts needed" if self.any_formed else ""
        spacing, blocks = self._spacing
        if not len(blocks):
            return "the widest pattern tried"
        bolts = self._pattern(spacing + 1 if spacing else SPACINGS[0], LENGTHS[0])
        factors = judge(blocks, replace(self.closest.loads, bolts=bolts)).design()
        return blocks.named(np.lexsort([-blocks.solids.volume, factors])[0], self._sets)
