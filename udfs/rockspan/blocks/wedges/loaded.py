"""The forces and moments on some wedges, whatever the support pressure."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.bolts import Holding, Movement, holding
from rockspan.blocks.wedges.equilibrium import Wedges
from rockspan.blocks.wedges.faces import Faces, Lining
from rockspan.blocks.wedges.field_stress import stress_field
from rockspan.blocks.wedges.loads import Loads
from rockspan.blocks.wedges.pyramids import Rows, vector_product
from rockspan.blocks.wedges.section import Indices
from rockspan.blocks.wedges.toppling import WAYS, Turns, turns_of


@dataclass(frozen=True)
class Restraint(Rows):
    """What holds wedges against moving, and what turns them."""

    # Of the bolts, against sliding or falling.
    force: Array
    # Work over (wedge, way of turning): of the load, of bolts and shotcrete, and of 1 MPa of
    # support. The first is 0 where the wedge cannot turn so, or would have to be lifted.
    driving: Array
    holding: Array
    per_pressure: Array


@dataclass(eq=False)
class Loaded:
    """`bare` has the face for its support. The last two are costly, and are found when needed."""

    blocks: Blocks
    loads: Loads
    bare: Wedges
    weight: Array
    lining: Lining | None
    _restraint: Restraint | None = None
    _clamped: Wedges | None = None

    @classmethod
    def of(cls, blocks: Blocks, loads: Loads) -> "Loaded":
        weight, lining = loads.gamma * blocks.solids.volume, None
        bare = blocks.loaded(loads.body_force, loads.water)
        if loads.shotcrete:
            lining = Faces(blocks).lining(loads.shotcrete, loads.lined(blocks.section))
            weight = weight + lining.weight
            bare = replace(bare, load=bare.load + np.outer(lining.weight, loads.acceleration))
        if loads.shake:
            bare = replace(bare, shake=loads.shake * weight)
        return cls(blocks, loads, bare, weight, lining)

    def __getitem__(self, rows: Indices) -> "Loaded":
        return Loaded(
            self.blocks[rows],
            self.loads,
            self.bare[rows],
            self.weight[rows],
            self.lining and self.lining[rows],
            self._restraint and self._restraint[rows],
            self._clamped and self._clamped[rows],
        )

    @cached_property
    def held(self) -> Array:
        """The force of the bolts and the shotcrete."""
        force = self.restraint.force if self.loads.bolts else np.zeros((len(self.blocks), 3))
        return force + self.lining.force if self.lining else force

    def clamped_at(self, rows: Indices) -> Wedges:
        whole = self._clamped or 2 * len(rows) > len(self.blocks)
        return self.clamped[rows] if whole else self[rows].clamped

    @property
    def clamped(self) -> Wedges:
        if self._clamped is None:
            assert self.loads.far is not None
            field = stress_field(self.blocks.section, tuple(self.loads.far))
            # The stress changes no result for a wedge that cannot move without it.
            if not (moves := self.bare.own_motion.moves[:, 0]).all():
                moves = moves | self.restraint.driving.any(axis=1)
            self._clamped = self.blocks.clamped(self.bare, field, self.loads.water, moves)
        return self._clamped

    @property
    def restraint(self) -> Restraint:
        if self._restraint is None:
            count = len(self.blocks)
            self._restraint = found = Restraint(np.zeros((count, 3)), *np.zeros((3, count, WAYS)))
            turns = self._driven_turns(found)
            if self.loads.bolts:
                # They are counted for sliding and for each turn in one call.
                moving = np.flatnonzero(self.bare.own_motion.moves[:, 0])
                turning = Movement(turns.velocity, turns.spin, 0 * turns.spin)
                ways = Movement.joined([self._sliding[moving], turning])
                bolts = self._bolts(self.blocks[np.append(moving, turns.wedge)], ways)
                found.force[moving] = bolts.force[: len(moving)]
                found.holding[turns.wedge, turns.way] += bolts.work[len(moving) :]
        return self._restraint

    def bolts(self) -> Holding | None:
        """Against sliding or falling."""
        return self._bolts(self.blocks, self._sliding) if self.loads.bolts else None

    def _bolts(self, blocks: Blocks, movement: Movement) -> Holding:
        assert self.loads.bolts
        return holding(blocks, movement, self.loads.bolts, self.loads.lined(blocks.section))

    @property
    def _sliding(self) -> Movement:
        """The bolts' efficiency goes by the way that the wedge would move without support."""
        bare, motion = self.bare, self.bare.own_motion
        way = bare.unbalanced(bare.worst_load, motion)[:, 0]
        way /= np.linalg.norm(way, axis=1, keepdims=True) + 1e-300
        contact = motion.contact[..., 0]
        pressing = -np.einsum("jw,wj,wjx->wx", contact, bare.tan_friction, bare.normals)
        return Movement(way, 0 * way, pressing)

    def _driven_turns(self, work: Restraint) -> Turns:
        """Enters their work, but for that of the bolts."""
        blocks, loads, weight = self.blocks, self.loads, self.weight
        turns = turns_of(blocks, np.outer(weight, loads.acceleration), -loads.water * blocks.face)
        if not len(wedge := turns.wedge):
            return turns
        rows, at = np.unique(wedge, return_inverse=True)
        faces = Faces(blocks[rows])
        moment = loads.gamma * faces.volume_moment[at]
        if lining := self.lining and self.lining[wedge]:
            moment += lining.weight_moment
            work.holding[wedge, turns.way] = -turns.work(lining.force, lining.moment)
        # The weight times the velocity of its centre.
        swing = weight[wedge, None] * turns.velocity + vector_product(turns.spin, moment)
        speed = np.linalg.norm(swing, axis=1)
        pressure = -turns.work(blocks.face[wedge], faces.pressure_moment[at])
        driving = swing @ loads.acceleration + loads.shake * speed + loads.water * pressure
        driven = driving > 1e-9 * speed
        work.driving[wedge, turns.way] = driving * driven
        work.per_pressure[wedge, turns.way] = pressure
        return turns[driven]
