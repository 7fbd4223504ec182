"""The factors of safety of wedges: sliding, falling or toppling; without and with field stress."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.equilibrium import EXACT, ROUGH, Wedges
from rockspan.blocks.wedges.loaded import Loaded
from rockspan.blocks.wedges.loads import Loads
from rockspan.blocks.wedges.pyramids import batches
from rockspan.blocks.wedges.section import Indices
from rockspan.blocks.wedges.toppling import WAYS

# Wedges that are searched at once, which bounds the memory for their trial pressures.
_BATCH = 1500
# Of fewer wedges, it costs more to pick out the doubtful than to judge them all.
_FEW = 50

_Value = TypeVar("_Value", np.float64, np.bool_)


@dataclass(frozen=True, eq=False)
class Judgement:
    """Each wedge has its own support `pressure`."""

    loaded: Loaded
    pressure: Array

    @property
    def blocks(self) -> Blocks:
        return self.loaded.blocks

    def __len__(self) -> int:
        return len(self.pressure)

    def __getitem__(self, rows: Mask | Indices) -> "Judgement":
        chosen = np.arange(len(self))[rows]
        return Judgement(self.loaded[chosen], self.pressure[chosen])

    def under(self, pressure: Array) -> "Judgement":
        return Judgement(self.loaded, pressure)

    def _supported(
        self, wedges: Wedges, rows: Indices | slice = slice(None)
    ) -> tuple[Wedges, Array]:
        """With all of their support, and the pressure that goes with it."""
        if not self.loaded.loads.is_lined:
            return wedges, self.pressure[rows]
        support = self.loaded.held[rows] + self.pressure[rows, None] * wedges.support
        return replace(wedges, support=support), np.ones(len(support))

    @cached_property
    def _weakened(self) -> bool:
        """With nothing but friction to lose, the design needs no stresses."""
        return self.loaded.loads.far is not None and self.loaded.bare.is_bonded

    @property
    def is_linear(self) -> bool:
        """Whether the design factor under any support is in closed form."""
        return self.loaded.bare.is_linear and not self._weakened

    @property
    def is_plain(self) -> bool:
        """Whether the design factor under this support needs no search."""
        return self.is_linear or not (self.loaded.loads.is_lined or self.pressure.any())

    @property
    def size_matters(self) -> Mask:
        """False for a wedge held by friction alone, which is the same in all of its pyramid."""
        bare, loads = self.loaded.bare, self.loaded.loads
        matters: Mask = (bare.adhesion + bare.roughness) @ np.ones(3) + self.pressure > 0
        return matters | bool(loads.water or loads.is_lined)

    @cached_property
    def floor(self) -> Array:
        """No support leaves a design factor under this."""
        state = self.loaded.bare.slipped if self._weakened else self.loaded.bare
        unsupported = self.under(0 * self.pressure) if self.pressure.any() else self
        return np.minimum(state.factor(), unsupported.toppling)

    def _factor(self, state: Wedges, digits: int) -> Array:
        wedges, pressure = self._supported(state)
        return _in_batches(wedges, lambda part, rows: part.factor(pressure[rows], digits))

    @cached_property
    def _turns(self) -> tuple[Indices, Indices, Array]:
        """Each wedge and way of turning, with the work of the support over that of the load."""
        work = self.loaded.restraint
        wedge, way = np.nonzero(work.driving)
        held = work.holding[wedge, way] + self.pressure[wedge] * work.per_pressure[wedge, way]
        return wedge, way, np.maximum(held, 0) / work.driving[wedge, way]

    @cached_property
    def toppling(self) -> Array:
        """The factor in the worst way of turning."""
        (wedge, _, each), factors = self._turns, np.full(len(self), np.inf)
        np.minimum.at(factors, wedge, each)
        return factors

    def ways(self, factors: Array) -> Indices:
        """For each wedge, the way of turning that sets its factor; or `WAYS`, if none does."""
        (wedge, way, each), ways = self._turns, np.full(len(self), WAYS)
        governs = each <= factors[wedge]
        ways[wedge[governs]] = way[governs]
        return ways

    def without_stress(self, digits: int = EXACT) -> Array:
        return np.minimum(self._factor(self.loaded.bare, digits), self.toppling)

    def with_stress(self, digits: int = EXACT) -> Array:
        if self.loaded.loads.far is None:
            return self.without_stress(digits)
        return np.maximum(self._factor(self.loaded.clamped, digits), self._slipped(digits))

    def _slipped(self, digits: int) -> Array:
        """A wedge that the stress squeezes out sheds that stress, and may rest on friction."""
        return np.minimum(self._factor(self.loaded.bare.slipped, digits), self.toppling)

    def design(self, digits: int = EXACT, bound: Array | float = np.inf) -> Array:
        """A factor that is not under `bound` may be too high."""
        factors = self.without_stress(digits)
        if not self._weakened:
            return factors
        slipped, ceiling = self._slipped(digits), np.minimum(factors, bound)
        if not len(rows := np.flatnonzero(slipped < ceiling)):
            return factors
        wedges, pressure = self._supported(self.loaded.clamped_at(rows), rows)
        if pressure.any():
            low = ~wedges.surely_reach(pressure, np.minimum(ceiling[rows], 1e9))
            rows, wedges, pressure = rows[low], wedges[low], pressure[low]
        clamped = _in_batches(wedges, lambda part, some: part.factor(pressure[some], digits))
        factors[rows] = np.minimum(factors[rows], np.maximum(clamped, slipped[rows]))
        return factors

    def design_under(self, bound: Array) -> Array:
        """Roughly the design factor; or more, where that is not under `bound`."""
        if len(self) < _FEW or self.is_plain or self.loaded.bare.is_linear:
            return self.design(ROUGH, bound)
        factors = np.full(len(self), np.inf)
        doubtful = np.flatnonzero(~self.surely_reach(np.minimum(bound, 1e9)))
        if len(doubtful):
            factors[doubtful] = self[doubtful].design(ROUGH, bound[doubtful])
        return factors

    def surely_reach(self, factor: Array | float) -> Mask:
        """A quick test that is true only where the design factor is this or more."""

        def reach(state: Wedges) -> Mask:
            wedges, pressure = self._supported(state)
            return wedges.surely_reach(pressure, factor)

        reached = reach(self.loaded.bare) & (self.toppling >= factor)
        if self._weakened:
            held = reach(self.loaded.bare.slipped)
            reached &= held if (held | ~reached).all() else held | reach(self.loaded.clamped)
        return reached

    def stand(self, factor: float, credit_clamping: bool = False) -> Mask:
        """Whether each has this design factor, or else this factor with stress."""
        upright = self._stand(self.loaded.bare, factor)
        # Toppling costs more than sliding, so a wedge that is known to fail is spared it.
        upright[upright] = (self if upright.all() else self[upright]).toppling >= factor
        if self._weakened or (credit_clamping and self.loaded.loads.far is not None):
            # The stress decides only where friction is not enough.
            resting = self._stand(self.loaded.bare.slipped, factor) & upright
            doubtful = ~resting if credit_clamping else upright & ~resting
            some = self[doubtful]
            upright[doubtful] = some._stand(some.loaded.clamped, factor)
        return upright

    def _stand(self, state: Wedges, factor: float) -> Mask:
        wedges, pressure = self._supported(state)
        return _in_batches(wedges, lambda part, rows: part.stand(pressure[rows], factor))

    def support_without_stress(self, target: float, digits: int = EXACT) -> Array:
        least, work = _needed(self.loaded.bare, target, digits), self.loaded.restraint
        wedge, way = np.nonzero(work.driving)
        turning = work.driving[wedge, way] / np.maximum(work.per_pressure[wedge, way], 1e-100)
        np.maximum.at(least, wedge, target * (1 + 1e-9) * turning)
        return least

    def support_for(self, target: float, digits: int = EXACT) -> Array:
        """The pressure that gives the target by itself."""
        least = self.support_without_stress(target, digits)
        if not self._weakened:
            return least
        slipped = _needed(self.loaded.bare.slipped, target, digits)
        if len(rows := np.flatnonzero(slipped > least)):
            clamped = self.loaded.clamped_at(rows)
            low = ~clamped.surely_reach(least[rows], target)
            rows, needed = rows[low], _needed(clamped[low], target, digits)
            least[rows] = np.maximum(least[rows], np.minimum(needed, slipped[rows]))
        return least


def judge(blocks: Blocks, loads: Loads) -> Judgement:
    return Judgement(Loaded.of(blocks, loads), np.full(len(blocks), loads.pressure))


def _needed(wedges: Wedges, target: float, digits: int) -> Array:
    return _in_batches(wedges, lambda part, _: part.support_for(target, digits))


def _in_batches(
    wedges: Wedges, find: Callable[[Wedges, Indices | slice], NDArray[_Value]]
) -> NDArray[_Value]:
    if (count := len(wedges.load)) <= _BATCH * (20 if wedges.is_linear else 1):
        return find(wedges, slice(None))
    return np.concatenate([find(wedges[rows], rows) for rows in batches(np.arange(count), _BATCH)])
