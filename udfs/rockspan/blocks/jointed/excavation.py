"""An opening dug in jointed rock under a field stress: which blocks fall, and what holds the rest.

The rock's own weight is in the field stress, so gravity acts only on the blocks that the traces
cut free. Every result is worked out when it is first asked for.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.jointed.grading import MOST_CROSSINGS, section_mesh
from rockspan.discontinuum.assembly import Rock
from rockspan.discontinuum.balance import ROUGH, Stage
from rockspan.discontinuum.blocks import OPENING, OUTSIDE, Blocks, cut_blocks
from rockspan.discontinuum.contact import joint_springs
from rockspan.discontinuum.limits import PRECISION, Factor, strength_factor
from rockspan.discontinuum.mesh import Mesh
from rockspan.discontinuum.model import Model, State
from rockspan.discontinuum.plane import Indices, Points
from rockspan.discontinuum.relaxation import settle
from rockspan.errors import InputError

# Shares of the opening's size: the movement at which a block is lost, the most that the rock may
# move elastically, and the radius of a block that is too small to turn.
REACH, MOST_ELASTIC, _SMALL = 0.1, 0.04, 0.004
# The share of the wall's stress that is released, step by step.
_RELEASE = (0.5, 0.85)
# A joint so many times as stiff as a block is as good as rigid, and a stiffer one will not settle.
_STIFFEST = 50
# Among more blocks than this the factor is found only roughly: the last trials are the slowest,
# and the mesh matters as much.
_FEW, _ROUGH_PRECISION = 30, 0.05


@dataclass(frozen=True, eq=False)
class Excavation:
    """E is in GPa, kn and ks in GPa/m, and friction in degrees; compression is positive.

    `friction` and `cohesion` may have an entry for each trace. `tau` is the field stress's xy
    component, and `gravity` the share of it that lies in the section.
    """

    traces: Array
    opening: Points
    E: float
    poisson: float
    unit_weight: float
    friction: float | Array
    kn: float
    sigma_h: float
    sigma_v: float
    ks: float = math.nan
    cohesion: float | Array = 0.0
    support_pressure: float = 0.0
    min_volume: float = 0.0
    mesh: str = "medium"
    tau: float = 0.0
    gravity: float = 1.0

    @cached_property
    def blocks(self) -> Blocks:
        return cut_blocks(self.traces, self.opening, most_crossings=MOST_CROSSINGS)

    @cached_property
    def _meshed(self) -> tuple[Mesh, Indices]:
        return section_mesh(self.blocks, self.mesh)

    @cached_property
    def edge(self) -> Indices:
        """The edge of `blocks` that each face of the mesh's joints lies on."""
        mesh, edge = self._meshed
        return edge[mesh.joints.segment]

    @cached_property
    def beyond(self) -> Indices:
        """OPENING or OUTSIDE, for each face of the mesh's boundary."""
        mesh, edge = self._meshed
        beyond: Indices = np.minimum(self.blocks.left, self.blocks.right)
        return beyond[edge[mesh.boundary.segment]]

    @cached_property
    def which(self) -> Indices:
        """Which of `blocks` each block of the mesh is."""
        blocks, (mesh, edge) = self.blocks, self._meshed
        which = np.empty(mesh.blocks, np.intp)
        rock = np.maximum(blocks.left, blocks.right)[edge[mesh.boundary.segment]]
        which[mesh.block[mesh.boundary.left[:, 1]]] = rock
        which[mesh.block[mesh.joints.left[:, 1]]] = blocks.left[self.edge]
        which[mesh.block[mesh.joints.right[:, 1]]] = blocks.right[self.edge]
        return which

    @property
    def _field(self) -> tuple[float, complex]:
        return (self.sigma_h + self.sigma_v) / 2, (self.sigma_h - self.sigma_v) / 2 + 1j * self.tau

    def _weakest(self, per_trace: float | Array) -> Array:
        """Per edge. Where traces coincide the weaker counts."""
        least = np.full(len(self.blocks.start), np.inf)
        edge, trace = self.blocks.along.T
        np.minimum.at(least, edge, np.broadcast_to(per_trace, len(self.traces))[trace])
        return least

    @cached_property
    def model(self) -> Model:
        blocks, mesh, edge, which = self.blocks, self._meshed[0], self.edge, self.which
        areas = np.append(blocks.area[blocks.free & ~blocks.sliver], (blocks.size / 2) ** 2)
        stiffest = _STIFFEST * self.E / min(math.sqrt(np.median(areas)), blocks.size / 2)
        springs = joint_springs(
            mesh,
            blocks.normal[edge],
            1000 * min(self.kn, stiffest),
            1000 * min(self.kn if math.isnan(self.ks) else self.ks, stiffest),
            np.tan(np.radians(self._weakest(self.friction)[edge])),
            self._weakest(self.cohesion)[edge],
            *self._field,
        )
        bears = np.repeat(~blocks.step[edge], 3)
        most, cohesion = np.where(bears, springs.most, 0), springs.cohesion * bears
        springs = replace(springs, most=most, cohesion=cohesion)
        fixed = np.zeros(len(mesh.nodes), bool)
        fixed[mesh.boundary.left[self.beyond == OUTSIDE]] = True
        small = blocks.sliver | (blocks.area < (2 * _SMALL * blocks.size) ** 2)
        rock = Rock(mesh, 1000 * self.E, self.poisson, *self._field, turning=~small[which])
        slight = (blocks.size / 30) ** 2
        return Model(mesh, rock, springs, fixed, REACH * blocks.size, blocks.sliver[which], slight)

    def load(self, released: float) -> Points:
        model = self.model
        mesh, wall = model.mesh, self.beyond == OPENING
        weight = self.gravity * self.unit_weight / 1000 * (model.free & ~model.chips)
        return (
            (1 - released) * mesh.boundary_load(wall, *self._field)
            + released * mesh.boundary_load(wall, self.support_pressure)
            + mesh.body_load(-1j * weight)
        )

    @cached_property
    def overstressed(self) -> Indices:
        """The traces that slip under the field stress alone."""
        springs, edge = self.model.springs, np.repeat(self.edge, 3)
        strength = springs.cohesion + springs.friction * springs.initial.real
        over = np.abs(springs.initial.imag) > strength + 1e-3 * np.abs(springs.initial)
        long = np.abs(self.blocks.end - self.blocks.start)[edge] > self.blocks.size / 20
        return np.unique(self.blocks.trace[edge[over & long]])

    def _excavated(self, weakening: float = 1, fatal: Mask | None = None) -> State:
        model = self.model
        elastic = np.abs(model.mass.acceleration(self.load(1) - self.load(0))).max()
        if elastic > MOST_ELASTIC * self.blocks.size:
            raise InputError(
                f"Even with every joint bonded the wall would move by {elastic:.3g} m, over "
                f"{MOST_ELASTIC:.0%} of the opening, which is too far for this model. Check that "
                "E is in GPa, kn and ks in GPa/m, and the stresses in MPa."
            )
        state = model.at_rest()
        for released in _RELEASE if any(self._field) else ():
            stage = Stage(self.load(released), weakening, fatal=fatal, tolerance=ROUGH)
            state = settle(model, state, stage)
            if stage.ends_with(state.lost):
                return state
        return settle(model, state, Stage(self.load(1), weakening, fatal=fatal))

    @cached_property
    def settled(self) -> State:
        return self._excavated()

    @cached_property
    def _counted(self) -> Mask:
        model = self.model
        counted: Mask = model.free & ~model.chips & (self.blocks.area[self.which] > self.min_volume)
        return counted

    @property
    def fs(self) -> float:
        return self.on_strength.value

    @cached_property
    def on_strength(self) -> Factor:
        """A section that stands is weakened; one that does not is dug again, stronger."""
        counted, last = self._counted, self.settled
        if not counted.any():
            return Factor(math.inf)
        sound, load = not (last.lost & counted).any(), self.load(1)

        def stands(factor: float) -> bool:
            nonlocal last
            if not sound:
                return not (self._excavated(factor, counted).lost & counted).any()
            state = settle(self.model, last, Stage(load, factor, fatal=counted))
            if (state.lost & counted).any():
                return False
            last = state
            return True

        precision = PRECISION if counted.sum() <= _FEW else _ROUGH_PRECISION
        return strength_factor(stands, sound, precision=precision)
