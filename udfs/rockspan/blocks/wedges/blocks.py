"""The blocks round a section for triples of joints, and the loads that each must bear."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, Self

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.orientation import pole
from rockspan.blocks.wedges.clamping import pressed
from rockspan.blocks.wedges.equilibrium import Wedges
from rockspan.blocks.wedges.fans import Fans, Shapes
from rockspan.blocks.wedges.field_stress import StressField
from rockspan.blocks.wedges.pyramids import ENDS, PLACES, Pyramids, batches, in_section, place_of
from rockspan.blocks.wedges.section import Indices, Section
from rockspan.blocks.wedges.solids import Solids, measure

# Wedges whose stresses are found at once, which bounds the memory.
_STRESSED_BATCH = 400


class JointSet(NamedTuple):
    """A row of a table of joints. `row` counts from 1, below the row of names if there is one."""

    row: int
    dip: float
    dip_direction: float
    friction: float
    cohesion: float
    trace_length: float  # infinite if there is no limit
    kappa: float  # NaN for a fixed orientation
    length_deviation: float  # NaN for exponential lengths
    # With these two the strength is Barton and Bandis's, and `friction` the residual angle.
    jrc: float = math.nan
    jcs: float = math.nan
    p32: float = math.nan  # m²/m³
    termination: float = 0.0  # %
    name: str = ""

    @property
    def label(self) -> str:
        return self.name or f"J{self.row}"


def members_of(sets: tuple[JointSet, ...]) -> Indices:
    return np.array(list(combinations(range(len(sets)), 3)))


def poles_of(sets: tuple[JointSet, ...]) -> Array:
    return pole(np.array([s.dip for s in sets]), np.array([s.dip_direction for s in sets]))


class Triples(NamedTuple):
    """Arrays over (triple, joint): poles in the tunnel's frame, and the joints' properties."""

    poles: Array
    traces: Array
    tan_friction: Array
    cohesion: Array
    jrc: Array  # 0 for a joint of Mohr-Coulomb strength
    jcs: Array


def triples_of(
    sets: tuple[JointSet, ...], members: Indices, poles: Array, traces: Array
) -> Triples:
    """Each triple of `members` in each sample. `poles` and `traces` run over (sample, set)."""
    strengths = np.array(
        [(math.tan(math.radians(s.friction)), s.cohesion, s.jrc, s.jcs) for s in sets]
    )
    strengths[np.isnan(strengths)] = 0
    return Triples(
        poles[:, members].reshape(-1, 3, 3),
        traces[:, members].reshape(-1, 3),
        *np.tile(strengths[members], (len(poles), 1, 1)).transpose(2, 0, 1),
    )


@dataclass(frozen=True)
class Blocks:
    section: Section
    triples: Triples
    pyramids: Pyramids
    solids: Solids
    place: Indices
    # The face's area vector, toward the rock. It closes the block, so the joints' areas give it.
    face: Array

    def __len__(self) -> int:
        return len(self.place)

    def __getitem__(self, rows: Mask | Indices) -> Self:
        if rows.dtype == bool:
            rows = rows.nonzero()[0]
            if len(rows) == len(self):
                return self
        parts = self.pyramids[rows], self.solids[rows], self.place[rows], self.face.take(rows, 0)
        return type(self)(self.section, self.triples, *parts)

    def followed_by(self, *others: "Blocks") -> "Blocks":
        parts = [part for part in (self, *others) if len(part)]
        if len(parts) < 2:
            return parts[0] if parts else self
        return Blocks(
            self.section,
            self.triples,
            Pyramids.joined([part.pyramids for part in parts]),
            Solids.joined([part.solids for part in parts]),
            np.concatenate([part.place for part in parts]),
            np.concatenate([part.face for part in parts]),
        )

    @property
    def at_end(self) -> Mask:
        return self.place >= PLACES.index(ENDS[0])

    @cached_property
    def group(self) -> Indices:
        """The same for the wedges of three sets at one place."""
        return self.pyramids.triple * len(PLACES) + self.place

    @cached_property
    def kind(self) -> Indices:
        """The same for the wedges of one pyramid at one place."""
        return self.pyramids.identity * len(PLACES) + self.place

    @cached_property
    def on_tour(self) -> Array:
        """The place of each face on the section's tour."""
        solids = self.solids
        return self.section.tour.place(solids.low + solids.width / 2, solids.width + 1e-100)

    def named(self, row: int, sets: tuple[JointSet, ...]) -> str:
        names = (sets[i].label for i in members_of(sets)[self.pyramids.triple[row]])
        volume = float(f"{self.solids.volume[row]:.3g}")
        return f"{PLACES[self.place[row]]} wedge of {volume:g} m³ ({', '.join(names)})"

    def wanted(self, location: str, min_volume: float) -> Mask:
        """Which are over `min_volume` and at `location` or, if that is "", anywhere."""
        large = self.solids.volume > min_volume
        return large & (self.place == PLACES.index(location)) if location else large

    @property
    def distinct(self) -> Mask:
        """Of the largest blocks: all but the confined ones whose whole block is at their place."""
        whole, kind = self.pyramids.whole, self.kind
        alone: Mask = np.bincount(kind, whole)[kind] == 0
        return whole | alone

    def loaded(self, body_force: Array, water_pressure: float) -> Wedges:
        """The wedges under their weight (`body_force`, MN/m³) and water in all three joints."""
        triples, triple, areas = self.triples, self.pyramids.triple, self.solids.joint_areas
        nothing, rough = np.zeros(areas.shape), np.count_nonzero(triples.jrc)
        return Wedges(
            bearings=self.pyramids.bearings,
            cosines=self.pyramids.cosines,
            tan_friction=triples.tan_friction.take(triple, 0),
            adhesion=triples.cohesion.take(triple, 0) * areas,
            grip=nothing,
            load=self.solids.volume[:, None] * body_force - water_pressure * self.face,
            support=self.face,
            roughness=triples.jrc.take(triple, 0) if rough else nothing,
            crushing=triples.jcs.take(triple, 0) * areas if rough else nothing,
            shake=np.zeros(len(areas)),
        )

    def clamped(
        self, wedges: Wedges, field: StressField, water_pressure: float, wanted: Mask
    ) -> Wedges:
        """The same wedges with the effective normal stress of the elastic field on each joint.

        Where that stress is tensile the joint is open, and has no cohesion either. The field is
        not known in the ends of the opening, so there every joint is taken as open; as it is of a
        wedge that is not `wanted`.
        """
        forces, closed = means = np.zeros((2, len(self), 3))
        for rows in batches(np.flatnonzero(wanted & ~self.at_end), _STRESSED_BATCH):
            some = self[rows] if len(rows) < len(self) else self
            means[:, rows] = pressed(
                some.pyramids, some.solids, self.triples.poles, field, water_pressure
            )
        forces *= self.solids.joint_areas
        return replace(
            wedges.slipped,
            grip=forces * wedges.friction_under(forces.T[..., None])[..., 0].T
            + closed * wedges.adhesion,
            load=wedges.load + (forces[:, None] @ wedges.normals)[:, 0],
        )


def fans_of(triples: Triples, pyramids: Pyramids, section: Section) -> Fans:
    return Fans.of(pyramids, triples.traces[pyramids.triple], section)


def blocks_of(triples: Triples, pyramids: Pyramids, shapes: Shapes) -> Blocks:
    solids = measure(pyramids, shapes)
    face: Array = -np.einsum("wj,wjx->wx", solids.joint_areas, pyramids.normals)
    return Blocks(shapes.fans.section, triples, pyramids, solids, place_of(in_section(face)), face)
