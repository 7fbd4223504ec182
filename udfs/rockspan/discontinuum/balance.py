"""The forces on a model that has moved on from a state of rest."""

from dataclasses import dataclass, replace

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.discontinuum.contact import limited
from rockspan.discontinuum.model import Model, State
from rockspan.discontinuum.plane import Points

# What is out of balance at rest, as a share of the load: for a result, and on the way to one.
TOLERANCE, ROUGH = 1e-4, 3e-3


@dataclass(frozen=True)
class Stage:
    """Nodal forces, and how the joints are to carry them."""

    load: Points
    # Divides the joints' cohesion and tan φ.
    weakening: float = 1.0
    # Springs that are kept from slipping while they are closed.
    held: Mask | None = None
    # Stop, not at rest, as soon as one of these blocks is lost.
    fatal: Mask | None = None
    tolerance: float = TOLERANCE
    # Nodal forces that are no load: those of the rest of a larger model.
    bearing: Points | None = None

    def ends_with(self, lost: Mask) -> bool:
        return self.fatal is not None and bool((lost & self.fatal).any())


class Balance:
    """Slip is measured from `start`, so what happens on the way leaves no trace until `commit`.

    The springs' `elastic`, `force` and `strength` are those of the last `residual`.
    """

    def __init__(self, model: Model, start: State, stage: Stage) -> None:
        self.model, self.stage, springs = model, stage, model.springs
        self.friction = springs.friction / stage.weakening
        self._cohesion = springs.dowel + springs.cohesion * ~start.ever_open / stage.weakening
        if stage.held is not None:
            self._cohesion[stage.held & (start.elastic.real >= 0)] = np.inf
        self._stiffness = np.column_stack([springs.kn, springs.ks]).ravel()
        self.elastic, self._jump = start.elastic, np.zeros(len(springs), complex)
        self._streak = np.zeros(len(springs))
        self._start_from(start)

    @property
    def streak(self) -> Array:
        """How far each spring has slipped without a stop, as the force that this has shed."""
        slipping = (self.elastic.imag * self._streak >= 0) & (
            np.abs(self.elastic.imag) >= 0.9 * self.strength
        )
        streak: Array = self.elastic.imag - self.force.imag + self._streak * slipping
        return streak

    def giving(self, share: float) -> Mask:
        """The springs that are cut or open, or carry this share of their strength in shear."""
        stuck = (np.abs(self.elastic.imag) < share * self.strength) & (self.elastic.real > 0)
        giving: Mask = ~(stuck & self.whole)
        return giving

    def commit(self, u: Points) -> None:
        """Make the slip so far final."""
        self._streak = self.streak
        self._start_from(self.state(u))
        self.elastic, self._jump = self.start.elastic, 0 * self._jump

    def _start_from(self, start: State) -> None:
        self.start, self._frame = start, start.normal.conj()
        self._start_jump = self.model.jump @ start.u
        self.lose(start.lost)

    def lose(self, lost: Mask) -> None:
        """Cut these blocks out of the model."""
        model = self.model
        self.lost = lost
        self.whole = ~(lost[model.left] | lost[model.right])
        self.movable = (~(model.fixed | lost[model.mesh.block])).astype(float)
        self._acting = self.start.normal * self.whole
        self.buried = np.ones(len(lost), bool)
        for facing in model.at_boundary, model.left[~self.whole], model.right[~self.whole]:
            self.buried[facing] = False

    def residual(self, u: Points, factor: float) -> Points:
        """What is out of balance at each node, under `factor` times the load."""
        model = self.model
        self._jump = model.jump @ u - self._start_jump
        self.elastic = self.start.elastic - self.stretch(self._jump)
        pressing = model.springs.normal_force(self.elastic)
        self.strength = self._cohesion + self.friction * pressing
        self.force = limited(self.elastic, pressing, self.strength)
        residual: Points = model.scatter @ (self.force * self._acting)
        residual -= model.rock.forces(u)
        residual += factor * self.stage.load
        if self.stage.bearing is not None:
            residual += self.stage.bearing
        residual *= self.movable
        return residual

    def stretch(self, jump: Points) -> Points:
        """The force that the springs lose, while elastic, as their faces move apart by `jump`."""
        force: Points = ((jump * self._frame).view(float) * self._stiffness).view(complex)
        return force

    def state(self, u: Points) -> State:
        start, springs, force = self.start, self.model.springs, self.force * self.whole
        # A joint keeps its gap, and a bolt its plastic stretch.
        gap = np.where(springs.least < 0, force.real, self.elastic.real)
        slip = (self.force.imag - self.elastic.imag) / springs.ks * (force.real > 0)
        return replace(
            start,
            u=u.copy(),
            force=force,
            elastic=gap + 1j * force.imag,
            normal=self.model.normals(u),
            slip=start.slip + slip,
            slipping=(np.abs(force.imag) > 0.99 * self.strength) & (force.real > 0),
            ever_open=start.ever_open | (self.elastic.real < 0),
            lost=self.lost,
        )
