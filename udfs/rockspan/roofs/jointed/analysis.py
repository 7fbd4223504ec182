"""A jointed roof between rigid abutments: how it stands, and how far it is from falling.

It is loaded with its cross joints kept from slipping, so that an arch can form, and they are then
given their friction. Every result is worked out when it is first asked for.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.discontinuum.assembly import Rock
from rockspan.discontinuum.balance import ROUGH, Stage
from rockspan.discontinuum.bolts import STEEL_YIELD, Bar, bolt_springs
from rockspan.discontinuum.contact import Springs, joint_springs
from rockspan.discontinuum.limits import MOST_FACTOR, Factor, Path, load_path, strength_factor
from rockspan.discontinuum.model import Model, State
from rockspan.discontinuum.relaxation import Unsettled, settle
from rockspan.roofs.jointed.layout import TOP, UNDERSIDE, Layout, lay_out
from rockspan.roofs.jointed.thrust import Thrusts, thrusts
from rockspan.roofs.roof import WEIGHTLESS

# A roof that sags by less than this share of a bed is far from snapping through.
_SAFE_SAG = 0.15
# The load is followed to a sag of this share of the span, and no further.
MOST_SAG = 0.1
# A block that slips on a cross joint by this share of a bed has slid out. It may jam again farther
# on, but only on springs whose faces have passed each other.
_MOST_SLIP = 0.05


@dataclass(frozen=True)
class JointedRoof:
    """In the units of the cell function. `ks`, `layer` and the bolts' arguments may be NaN."""

    span: float
    t: float
    E: float
    poisson: float
    unit_weight: float
    ucs: float
    friction: float
    spacing: float
    kn: float
    ks: float = math.nan
    layer: float = math.nan
    net_pressure: float = 0.0
    horizontal_stress: float = 0.0
    bolt_spacing: float = math.nan
    bolt_diameter: float = 0.022
    bolt_capacity: float = math.nan
    joint_dip: float = 90.0
    mesh: str = "medium"
    post_peak: float = 1.0

    @property
    def bed(self) -> float:
        return self.t if math.isnan(self.layer) else self.layer

    @property
    def uplift(self) -> bool:
        return self.unit_weight / 1000 + self.net_pressure / self.t <= WEIGHTLESS

    @cached_property
    def layout(self) -> Layout:
        return lay_out(self.span, self.t, self.bed, self.spacing, self.joint_dip, self.mesh)

    @cached_property
    def bar(self) -> Bar:
        capacity = self.bolt_capacity
        if math.isnan(capacity):
            capacity = STEEL_YIELD * math.pi * self.bolt_diameter**2 / 4
        return Bar(self.bolt_diameter, capacity, 1000 * self.E)

    @cached_property
    def bolt_places(self) -> Array:
        """The nearest whole number of bolts, spread evenly over the span."""
        if math.isnan(self.bolt_spacing):
            return np.empty(0)
        count = max(round(self.span / self.bolt_spacing), 1)
        return self.span * ((np.arange(count) + 0.5) / count - 0.5)

    @cached_property
    def bolts(self) -> tuple[Springs, Array]:
        heads = self.bolt_places.astype(complex)
        # So scaled, the steel in each m² of roof is that of the square pattern.
        per_metre = self.span / self.bolt_spacing**2 / max(len(heads), 1)
        return bolt_springs(self.layout.mesh, heads, heads + 1j * self.t, self.bar, per_metre)

    @cached_property
    def model(self) -> Model:
        mesh, half = self.layout.mesh, self.horizontal_stress / 2
        steps = mesh.steps(mesh.joints)
        kn, ks = 1000 * self.kn, 1000 * (self.kn if math.isnan(self.ks) else self.ks)
        friction = math.tan(math.radians(self.friction))
        joints = joint_springs(mesh, 1j * steps / np.abs(steps), kn, ks, friction, 0, half, half)
        outside = np.abs(mesh.nodes.real) > 0.51 * self.span
        fixed = np.isin(mesh.block, mesh.block[outside])
        rock = Rock(mesh, 1000 * self.E, self.poisson, half, half)
        return Model(mesh, rock, joints + self.bolts[0], fixed, min(0.75 * self.t, self.span / 6))

    @cached_property
    def stage(self) -> Stage:
        """The design load, with the cross joints held."""
        layout, mesh = self.layout, self.layout.mesh
        load = mesh.body_load(self.model.free * (-1j * self.unit_weight / 1000))
        face = layout.boundary == (TOP if self.net_pressure > 0 else UNDERSIDE)
        load += mesh.boundary_load(face, abs(self.net_pressure))
        return Stage(load, held=self._on_cross_joints, fatal=self.model.free)

    @property
    def _on_cross_joints(self) -> Mask:
        return np.append(np.repeat(self.layout.joint >= 0, 3), np.zeros(len(self.bolts[0]), bool))

    @cached_property
    def path(self) -> Path:
        most = min(MOST_SAG * self.span, 0.9 * self.model.reach)
        return load_path(
            self.model,
            replace(self.stage, tolerance=ROUGH / 3),
            min(0.07 * self.bed, most / 4),
            most,
        )

    @cached_property
    def arch(self) -> tuple[State, float]:
        """With the cross joints held, and its share of the design load: 1 unless that snaps it."""
        model, stage = self.model, self.stage
        elastic = np.abs(model.mass.acceleration(stage.load)).max()
        # An arch sags some times as far as the bonded beam.
        if 2 * elastic < _SAFE_SAG * self.bed:
            with suppress(Unsettled):
                half = replace(stage, load=stage.load / 2, tolerance=ROUGH)
                state = settle(model, model.at_rest(), half)
                if not state.lost.any() and 2 * np.abs(state.u).max() < _SAFE_SAG * self.bed:
                    state = settle(model, state, stage)
                    if not state.lost.any() and np.abs(state.u).max() < _SAFE_SAG * self.bed:
                        return state, 1
        factors, states = self.path.factors, self.path.states
        if factors[-1] < 1:
            return states[-1], factors[-1]
        state = settle(model, states[int(np.searchsorted(factors, 1)) - 1], stage)
        if state.lost.any():
            raise Unsettled
        return state, 1

    def _released(self, weakening: float) -> State:
        model, arch = self.model, self.arch[0]
        state = settle(model, arch, replace(self.stage, held=None, weakening=weakening))
        slip = (model.jump @ (state.u - arch.u) * state.normal.conj()).imag
        slid = (
            self._on_cross_joints & (state.force.real > 0) & (np.abs(slip) > _MOST_SLIP * self.bed)
        )
        beside = np.isin(np.arange(len(state.lost)), [model.left[slid], model.right[slid]])
        return replace(state, lost=state.lost | (beside & model.free))

    @cached_property
    def released(self) -> State:
        return self._released(1)

    @property
    def snaps(self) -> bool:
        return not self.uplift and self.arch[1] < 1

    @property
    def slides(self) -> bool:
        return not (self.uplift or self.snaps) and bool(self.released.lost.any())

    @property
    def stands(self) -> bool:
        return not (self.uplift or self.snaps or self.slides)

    @cached_property
    def thrusts(self) -> Thrusts:
        return thrusts(self.layout, self.released if self.stands else self.arch[0])

    @property
    def fs_buckling(self) -> float:
        if self.uplift:
            return math.nan
        return self.path.factors[-1] if self.snaps else max(self.path.factors[-1], 1)

    @property
    def fs_sliding(self) -> float:
        return self.on_strength.value

    @cached_property
    def on_strength(self) -> Factor:
        if self.uplift:
            return Factor(math.nan)
        if not (self.friction and self.arch[1]):
            return Factor(0.0)
        # Where the first joint of the held arch would slip. Others may yet take its load.
        held = thrusts(self.layout, self.arch[0])
        main = held.horizontal > 0.2 * held.horizontal.max()
        first = math.tan(math.radians(self.friction)) / float(held.obliquity[main].max())
        if self.snaps:
            return Factor(first)
        return strength_factor(
            lambda factor: not self._released(factor).lost.any(), not self.slides, 0.99 * first
        )

    @property
    def fs_crushing(self) -> float:
        if self.uplift:
            return math.nan
        share = self.arch[1]
        return share and share * self.post_peak * self.ucs / float(self.thrusts.stress.max())

    @property
    def fs(self) -> float:
        return min(self.fs_crushing, self.fs_sliding, self.fs_buckling)

    @property
    def governing(self) -> str:
        modes = ("buckling", "sliding", "crushing")
        return "" if self.uplift else min(modes, key=lambda mode: getattr(self, f"fs_{mode}"))

    @property
    def deflection(self) -> float:
        if not self.stands:
            return math.nan
        underside = self.layout.mesh.boundary.left[self.layout.boundary == UNDERSIDE]
        return float(-self.released.u.imag[underside].min())

    @property
    def thrust(self) -> float:
        ends = np.abs(self.layout.x) > 0.4999 * self.span
        return float(self.thrusts.horizontal[ends].sum()) / 2 if self.stands else math.nan

    @property
    def max_stress(self) -> float:
        return float(self.thrusts.stress.max()) if self.stands else math.nan

    @property
    def n(self) -> float:
        return float(self.thrusts.depth[self.thrusts.stress.argmax()]) if self.stands else math.nan

    @property
    def midspan_stress(self) -> float:
        if not self.stands:
            return math.nan
        away = np.abs(self.layout.x)
        middle = away < min(self.spacing / 2 + 1e-9, 0.4999 * self.span)
        return float(self.thrusts.stress[middle].max()) if middle.any() else math.nan

    @property
    def slip(self) -> float:
        if not self.stands:
            return math.nan
        return float(np.abs(self.released.slip[: 3 * len(self.layout.joint)]).max())

    @property
    def bolt_force(self) -> float:
        return self._greatest_in_a_bolt(-1)

    @property
    def bolt_shear(self) -> float:
        return max(self._greatest_in_a_bolt(1j), self._greatest_in_a_bolt(-1j))

    @property
    def bolts_idle(self) -> bool:
        return bool(len(self.bolt_places)) and not len(self.bolts[0])

    @property
    def bolts_yield(self) -> str:
        """In which ways, if any."""
        bar = self.bar
        used = {
            "tension": self.bolt_force / bar.capacity,
            "shear": self.bolt_shear / bar.shear_capacity,
        }
        return " and ".join(way for way, share in used.items() if share > 0.999)

    @property
    def bolts_break(self) -> bool:
        """A bar stands about its diameter of movement at a joint."""
        if not self.stands:
            return False
        moved = (self.model.jump @ self.released.u)[3 * len(self.layout.joint) :]
        return bool((np.abs(moved) > self.bolt_diameter).any())

    @property
    def still_rising(self) -> bool:
        return not self.path.peaked and self.path.factors[-1] < MOST_FACTOR

    @property
    def closure(self) -> float:
        """The greatest elastic movement of a joint, as a share of a block."""
        if not self.stands:
            return math.nan
        springs, force = self.model.springs, self.released.force
        movement = np.abs(force.real / springs.kn + 1j * force.imag / springs.ks).max()
        return float(movement) / min(self.bed, self.spacing, self.span / 2)

    def _greatest_in_a_bolt(self, way: complex) -> float:
        if not (len(self.bolt_places) and self.stands):
            return math.nan
        forces = self.released.force[3 * len(self.layout.joint) :] / self.bolts[1]
        return float((forces / way).real.max(initial=0))
