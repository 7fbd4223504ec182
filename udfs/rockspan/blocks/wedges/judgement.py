"""The factors of safety of wedges: sliding, falling or toppling; without and with field stress."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks, frictional
from rockspan.blocks.wedges.bolts import Holding, Movement, holding
from rockspan.blocks.wedges.equilibrium import EXACT, ROUGH, Wedges
from rockspan.blocks.wedges.faces import Faces, Lining
from rockspan.blocks.wedges.field_stress import stress_field
from rockspan.blocks.wedges.loads import Loads
from rockspan.blocks.wedges.pyramids import Rows, vector_product
from rockspan.blocks.wedges.section import Indices
from rockspan.blocks.wedges.toppling import WAYS, Turns, turns_of

# Wedges judged at once, which bounds the memory for their trial pressures and stresses.
_BATCH, _STRESSED_BATCH = 1500, 300
# Of fewer wedges, it costs more to pick out the doubtful than to judge them all.
_FEW = 50


@dataclass(frozen=True)
class _Work(Rows):
    """Over (wedge, way of turning): of the load, of bolts and shotcrete, and of 1 MPa of support.

    The first is 0 where the wedge cannot turn so, or would have to be lifted.
    """

    driving: Array
    holding: Array
    per_pressure: Array


@dataclass(frozen=True)
class Judgement:
    """`bare` has the face for its support. `held` is the force of the bolts and the shotcrete."""

    blocks: Blocks
    loads: Loads
    bare: Wedges
    held: Array
    weight: Array
    pressure: Array

    def __len__(self) -> int:
        return len(self.pressure)

    def __getitem__(self, rows: Mask | Indices) -> "Judgement":
        rows = np.flatnonzero(rows) if rows.dtype == bool else rows
        parts = self.bare[rows], self.held[rows], self.weight[rows], self.pressure[rows]
        some = Judgement(self.blocks[rows], self.loads, *parts)
        if "work" in self.__dict__:
            some.__dict__["work"] = self.work[rows]
        return some

    def under(self, pressure: Array) -> Self:
        """With a support pressure for each wedge."""
        loaded = replace(self, pressure=pressure)
        loaded.__dict__["work"] = self.work
        return loaded

    @cached_property
    def work(self) -> _Work:
        """It costs more than sliding, so a wedge that is known to fail is spared it."""
        return _work_in_turning(self.blocks, self.weight, self.loads)[0]

    @cached_property
    def _wedges(self) -> Wedges:
        return self.bare.with_support(self.held + self.pressure[:, None] * self.bare.support)

    @property
    def _weakened(self) -> bool:
        """With nothing but friction to lose, the design needs no stresses."""
        bare = self.bare
        return self.loads.far is not None and bool(bare.adhesion.any() or bare.roughness.any())

    @property
    def is_plain(self) -> bool:
        """Whether the design factor needs no search."""
        return not (self._weakened or self._wedges.support.any())

    @property
    def size_matters(self) -> Mask:
        """False for a wedge held by friction alone, which is the same in all of its pyramid."""
        parts = self.bare.adhesion, self.bare.roughness, self._wedges.support
        return np.asarray(np.hstack(parts).any(axis=1) | bool(self.loads.water or self.loads.bolts))

    def _clamped(self, wedges: Wedges) -> Wedges:
        assert self.loads.far is not None
        field = stress_field(self.blocks.section, tuple(self.loads.far))
        return self.blocks.clamped(wedges, field, self.loads.water)

    def _in_batches(self, find: Callable[["Judgement"], Array]) -> Array:
        most = _BATCH if self.loads.far is None else _STRESSED_BATCH
        if len(self) <= most:
            return find(self)
        parts = np.array_split(np.arange(len(self)), 1 + len(self) // most)
        return np.concatenate([find(self[rows]) for rows in parts])

    @cached_property
    def toppling(self) -> Array:
        """The work of the support over that of the load, in the worst way of turning."""
        work = self.work
        held = np.maximum(work.holding + self.pressure[:, None] * work.per_pressure, 0)
        never = np.full(held.shape, np.inf)
        factors: Array = np.divide(held, work.driving, out=never, where=work.driving > 0)
        return factors.min(axis=1)  # type: ignore[no-any-return]

    def without_stress(self, digits: int = EXACT) -> Array:
        sliding = self._in_batches(lambda part: part._wedges.factor(1, digits))
        return np.minimum(sliding, self.toppling)

    def with_stress(self, digits: int = EXACT) -> Array:
        if self.loads.far is None:
            return self.without_stress(digits)
        return self._in_batches(lambda part: part._stressed(digits)[0])

    def design(self, digits: int = EXACT) -> Array:
        if not self._weakened:
            return self.without_stress(digits)
        return self._in_batches(lambda part: np.minimum(*part._stressed(digits, part._wedges)))

    def _stressed(self, digits: int, *others: Wedges) -> list[Array]:
        """The factor with stress, and those of other states of the wedges from the same search."""
        states = Wedges.joined([self._clamped(self._wedges), frictional(self._wedges), *others])
        clamped, *unclamped = states.factor(1, digits).reshape(2 + len(others), len(self))
        # A wedge that the stress squeezes out sheds that stress, and may rest on friction.
        slipped, *rest = np.minimum(unclamped, self.toppling)
        return [np.maximum(clamped, slipped), *rest]

    def design_under(self, bound: Array) -> Array:
        """Roughly the design factor; or infinity, which says only that it is not under `bound`."""
        if len(self) < _FEW:
            return self.design(ROUGH)
        factors = np.full(len(self), np.inf)
        doubtful = np.flatnonzero(~self.surely_reach(np.minimum(bound, 1e9)))
        if len(doubtful):
            factors[doubtful] = self[doubtful].design(ROUGH)
        return factors

    def surely_reach(self, factor: Array | float) -> Mask:
        """A quick test that is true only where the design factor is this or more."""
        reached = self._wedges.surely_reach(factor) & (self.toppling >= factor)
        if self._weakened:
            reached &= frictional(self._wedges).surely_reach(factor)
        return reached

    def stand(self, factor: float, credit_clamping: bool = False) -> Mask:
        """Whether each has this design factor, or else this factor with stress."""

        def find(part: Judgement) -> Array:
            wedges = part._wedges
            held = wedges.stand(1, factor)
            upright = held.copy()
            upright[held] = (part if held.all() else part[held]).toppling >= factor
            if part._weakened or (credit_clamping and part.loads.far is not None):
                # The stress decides only where friction is not enough.
                resting = frictional(wedges).stand(1, factor) & upright
                doubtful = ~resting if credit_clamping else upright & ~resting
                upright[doubtful] = part[doubtful]._clamped(wedges[doubtful]).stand(1, factor)
            return upright.astype(np.float64)

        return self._in_batches(find) > 0

    def support_for(self, target: float, digits: int = EXACT) -> Array:
        """The pressure that gives the target by itself."""

        def find(part: Judgement) -> Array:
            if not part._weakened:
                return part.bare.support_for(target, digits)
            states = Wedges.joined([part.bare, frictional(part.bare), part._clamped(part.bare)])
            needed, slipped, clamped = states.support_for(target, digits).reshape(3, len(part))
            return np.maximum(needed, np.minimum(clamped, slipped))

        turning = self.work.driving / np.maximum(self.work.per_pressure, 1e-100)
        needed: Array = np.maximum(
            self._in_batches(find), target * (1 + 1e-9) * turning.max(axis=1)
        )
        return needed

    def bolts(self) -> Holding | None:
        """Against sliding or falling."""
        bolts, lined = self.loads.bolts, self.loads.lined(self.blocks.section)
        return holding(self.blocks, _sliding(self.bare), bolts, lined) if bolts else None


def judge(blocks: Blocks, loads: Loads) -> Judgement:
    weight, held = loads.gamma * blocks.solids.volume, np.zeros((len(blocks), 3))
    bare = blocks.loaded(loads.body_force, loads.water)
    if lining := _lining(blocks, loads):
        weight, held = weight + lining.weight, lining.force
        bare = replace(bare, load=bare.load + np.outer(lining.weight, loads.acceleration))
    if loads.shake:
        bare = replace(bare, shake=loads.shake * weight)
    judged = Judgement(blocks, loads, bare, held, weight, np.full(len(blocks), loads.pressure))
    if loads.bolts:
        # The bolts are counted for sliding and for each turn in one call.
        work, turns = _work_in_turning(blocks, weight, loads)
        moving = np.flatnonzero(np.isfinite(bare.factor()))
        ways = [_sliding(bare)[moving], Movement(turns.velocity, turns.spin, 0 * turns.spin)]
        some, lined = blocks[np.append(moving, turns.wedge)], loads.lined(blocks.section)
        found = holding(some, Movement.joined(ways), loads.bolts, lined)
        held[moving] += found.force[: len(moving)]
        work.holding[turns.wedge, turns.way] += found.work[len(moving) :]
        judged.__dict__["work"] = work
    return judged


def _lining(blocks: Blocks, loads: Loads, faces: Faces | None = None) -> Lining | None:
    if not loads.shotcrete:
        return None
    return (faces or Faces(blocks)).lining(loads.shotcrete, loads.lined(blocks.section))


def _work_in_turning(blocks: Blocks, weight: Array, loads: Loads) -> tuple[_Work, Turns]:
    """Without the bolts; and the turns that the load drives."""
    work = _Work(*np.zeros((3, len(blocks), WAYS)))
    turns = turns_of(blocks, np.outer(weight, loads.acceleration), -loads.water * blocks.face)
    if not len(wedge := turns.wedge):
        return work, turns
    rows, at = np.unique(wedge, return_inverse=True)
    faces = Faces(some := blocks[rows])
    moment, holds = loads.gamma * faces.volume_moment[at], np.zeros(len(wedge))
    if lining := _lining(some, loads, faces):
        moment += lining.weight_moment[at]
        holds = -turns.work(lining.force[at], lining.moment[at])
    # The weight times the velocity of its centre.
    swing = weight[wedge, None] * turns.velocity + vector_product(turns.spin, moment)
    speed = np.linalg.norm(swing, axis=1)
    pressure = -turns.work(blocks.face[wedge], faces.pressure_moment[at])
    driving = swing @ loads.acceleration + loads.shake * speed + loads.water * pressure
    driven = driving > 1e-9 * speed
    work.driving[wedge, turns.way] = driving * driven
    work.holding[wedge, turns.way], work.per_pressure[wedge, turns.way] = holds, pressure
    return work, turns[driven]


def _sliding(bare: Wedges) -> Movement:
    """The bolts' efficiency goes by the way that the wedge would move without support."""
    motion = bare.own_motion
    way = bare.unbalanced(bare.worst_load, motion)[:, 0]
    way /= np.linalg.norm(way, axis=1, keepdims=True) + 1e-300
    pressing = -np.einsum("jw,wj,wjx->wx", motion.contact[..., 0], bare.tan_friction, bare.normals)
    return Movement(way, 0 * way, pressing)
