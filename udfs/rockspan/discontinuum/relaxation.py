"""Lets a model come to rest under a load, by a damped relaxation.

The mass is the bonded stiffness. The damping follows Nesterov: it fades while the model gains on
its equilibrium, and the motion is stopped whenever it overshoots.
"""

from dataclasses import replace

import numpy as np

from rockspan.arrays import Mask
from rockspan.discontinuum.balance import Balance, Stage
from rockspan.discontinuum.loose_blocks import RigidBlocks
from rockspan.discontinuum.model import Mass, Model, State
from rockspan.discontinuum.near_field import NearField, near_field
from rockspan.discontinuum.plane import Points
from rockspan.errors import InputError

# Since the start, or since a block was last lost.
MOST_STEPS = 3000
# Steps between looks at the blocks, the same while some are falling, and between looks at how far
# they have gone.
_REVIEW, _SOON, _WINDOW = 10, 4, 100
# Blocks are falling if a rigid step takes them this many times as far as a step of relaxation.
_FALLING = 10
# After so many steps slip is made final as it happens, or it could feed a rattle for ever. A push
# has no rigid steps to hasten it, and is given longer.
_FINAL_SLIP, _FINAL_PUSH = 50, 500
# Condensing the far field costs about as much as so many steps.
_CONDENSING = 60
# Radians: a block that has turned so far is lost, and the mass can be out of date after so much.
_LOST_TURN, _STALE_TURN = 0.35, 0.005
_LEAST_SPIN = 0.01
# Friction can keep blocks rattling in place. That is rest if they get no farther in a window than
# this share of the reach, and the model balances to within this many times the tolerance.
_IN_PLACE, _RATTLE = 1e-4, 10


class Unsettled(InputError):
    def __init__(self) -> None:
        super().__init__(
            "The model did not come to rest, so there is no result. It may be at the very point "
            "of failure, or its joints far stiffer or softer than the rock: try another mesh."
        )


def settle(model: Model, state: State, stage: Stage) -> State:
    """The next state of rest. Raises Unsettled."""
    while True:
        before, state = state, _Motion(model, state, stage, state.u, pushed=False).run()
        broken = state.ever_open & ~before.ever_open & (model.springs.cohesion > 0)
        if stage.ends_with(state.lost) or not broken.any():
            return state


def push(model: Model, state: State, stage: Stage, guess: Points) -> tuple[State, float]:
    """The state in which the load has moved as far as in `guess`, and the factor on it there.

    This follows a model over its greatest load, where `settle` would lose it.
    """
    motion = _Motion(model, state, stage, guess, pushed=True)
    return motion.run(), motion.factor


class _Motion:
    def __init__(self, model: Model, start: State, stage: Stage, u: Points, pushed: bool) -> None:
        self.model, self.stage, self.pushed = model, stage, pushed
        self.balance = Balance(model, start, stage)
        self.u, self.v, self.last = u.copy(), np.zeros_like(u), np.zeros_like(u)
        self.factor = 0.0 if pushed else 1.0
        self.step, self.next_review, self.last_step = 0, _REVIEW, MOST_STEPS
        self.energy = self.previous = self.reviewed = self.least = np.inf
        self.coasting = self.swings = self.jolted = 0
        self.scale, self.pace, self.falling = model.rounding, 1.0, False
        self.centres, self.checked, self.wild = model.block_mean(u), u, np.inf
        self.next_window, self.next_part = _WINDOW, _CONDENSING
        # Whether joints give at the edge of a near field, and how often one has been relaxed.
        self.spread, self.parts = False, 0
        # The greatest factor of a push in this window.
        self.borne = np.inf
        self._weigh(start.mass or model.mass)

    def run(self) -> State:
        while self.step < self.last_step:
            self.step += 1
            residual, a = self._accelerate()
            self.previous, self.energy = self.energy, _work(residual, a)
            if not np.isfinite(self.energy):
                break
            if self.step == 1:
                self.scale = max(self.scale, self.energy)
                self.wild = 3 * np.abs(a).max() + self.model.reach / 20
            self.least = min(self.least, self.energy)
            due = self.step >= min(self.next_review, self.next_window)
            if not (due or self.energy <= self._still < self.reviewed):
                self._advance(residual, a)
            elif self._review(residual, a):
                return replace(self.balance.state(self.u), mass=self.mass)
        raise Unsettled

    @property
    def _still(self) -> float:
        """The energy left to release at rest. It cannot go by the load, which may be nil."""
        return self.stage.tolerance**2 * max(self.scale, self.factor**2 * self.compliance)

    def _review(self, residual: Points, a: Points) -> bool:
        """Whether the motion is over. If it is not, one step is taken."""
        balance, still = self.balance, self.energy <= self._still
        stalled = self.falling or self.energy > self.reviewed / 2
        self.reviewed, self.next_review = self.energy, self.step + _REVIEW
        if np.abs(a).max() > self.wild:
            # A chip or a thin corner has spun out of hand. What it flung away is not lost.
            if self.mass.spin >= 1:
                raise Unsettled
            self.u, self.v[:], self.coasting = self.checked.copy(), 0, 0
            self.factor = 0.0 if self.pushed else 1.0
            self._weigh(Mass(self.model, self.u, max(10 * self.mass.spin, _LEAST_SPIN)))
            return False
        self.checked = self.u.copy()
        if (gone := self._gone()).any():
            balance.lose(balance.lost | gone)
            self.v *= balance.movable
            self.next_review, self.last_step = self.step + _SOON, self.step + MOST_STEPS
            return self.stage.ends_with(gone)
        if self.pushed:
            return still or self._push_on(residual, a)
        if self.step >= self.next_window and self._rattling():
            return True
        self.spread = bool((balance.giving(1) & self.model.outer).any())
        if self.spread:
            return True
        if self.step >= self.next_part and (balance.start.near or not still):
            self.next_part = self.step + _CONDENSING
            if near := near_field(balance, balance.start.near):
                return self._relax_part(near)
        if self.step >= _FINAL_SLIP:
            balance.commit(self.u)
        if not (still or stalled):
            self._advance(residual, a)
            return False

        blocks = RigidBlocks(balance, self.u, residual)
        if still and blocks.at_rest():
            return True
        move = blocks.step(self.v + a)
        self.u += move
        self.falling = np.abs(move).max() > _FALLING * np.abs(self.v + a).max()
        self.next_review = self.step + (_SOON if self.falling else _REVIEW)
        if move.any():
            self.jolted = _SOON
        else:
            self._advance(residual, a)
        return False

    def _push_on(self, residual: Points, a: Points) -> bool:
        """Whether it is plain that the model bears no load, however it may come to rest."""
        if self.step >= self.next_window:
            self.next_window = self.step + _WINDOW
            if self.borne <= 0:
                return True
            self.borne = self.factor
        self.borne = max(self.borne, self.factor) if self.step > _REVIEW else self.factor
        if self.step >= _FINAL_PUSH:
            self.balance.commit(self.u)
        self._advance(residual, a)
        return False

    def _relax_part(self, near: NearField) -> bool:
        """Whether the motion is over, once the near field has gone as far as it can alone."""
        self.balance.commit(self.u)
        state, stage = near.cut_out(self.balance)
        state = replace(state, mass=Mass(near, state.u, self.mass.spin))
        part = _Motion(near, state, stage, state.u, pushed=False)
        part.step, part.last_step, part.next_window = self.step, self.last_step, self.step + _WINDOW
        part.scale, part.wild = max(self.scale, self.compliance), self.wild
        state = near.put_back(self.balance, part.run())

        self.balance, self.u = Balance(self.model, state, self.stage), state.u.copy()
        self.v[:], self.coasting, self.checked = 0, 0, state.u
        self.centres, self.least = self.model.block_mean(self.u), np.inf
        self.step, self.last_step = part.step, part.last_step
        self.next_window, self.parts = self.step + _WINDOW, self.parts + 1
        # Going straight back mends what was not linear in the far field. Each return waits longer.
        self.next_review = self.next_part = self.step + (_REVIEW if part.spread else self.parts**2)
        self.energy = _work(*self._accelerate())
        at_rest = not part.spread and self.energy <= max(self._still, 2 * part.energy)
        return at_rest or self.stage.ends_with(state.lost)

    def _accelerate(self) -> tuple[Points, Points]:
        residual, load = self.balance.residual(self.u, self.factor), self.stage.load
        a = self.mass.acceleration(residual) * self.balance.movable
        if self.pushed:
            extra = -_work(load, a) / self.compliance
            self.factor += extra
            residual += extra * load
            a += extra * self.yielding
        return residual, a

    def _advance(self, residual: Points, a: Points) -> None:
        swinging = self.energy > self.previous and _work(residual, self.last) < 0
        self.swings = self.swings + 1 if swinging else 0
        if self.swings >= 3 and np.abs(a).max() < self.wild:
            self._steady()
        # The jolt of a rigid step is no overshoot.
        self.jolted -= 1
        if self.jolted < 0 and _work(residual, self.v) < 0:
            self.v[:], self.coasting = 0, 0
        self.last, self.coasting = a, self.coasting + 1
        keep = self.coasting / (self.coasting + 3)
        a *= self.pace
        self.v *= keep
        self.v += a
        self.u += keep * self.v + a

    def _steady(self) -> None:
        """Swinging ever wider, the model has grown stiffer than its mass."""
        turned = np.abs(self.model.turns(self.u) - self.mass.turns)[~self.balance.lost]
        if turned.max() > _STALE_TURN:
            self._weigh(Mass(self.model, self.u, self.mass.spin))
        else:
            self.pace *= 0.8
        self.swings = 0

    def _weigh(self, mass: Mass) -> None:
        load = self.stage.load * self.balance.movable
        self.mass, self.yielding = mass, mass.acceleration(load)
        self.compliance = _work(load, self.yielding)

    def _gone(self) -> Mask:
        model, u = self.model, self.u
        moved = np.abs(model.block_mean(u))
        far = (moved > model.reach) | (np.abs(model.turns(u)) > _LOST_TURN)
        # A small block is out of its socket long before that.
        socket = np.maximum(model.radius, model.reach / 20)
        for own, other in (model.left, model.right), (model.right, model.left):
            out = (moved[own] - moved[other] > socket[own]) & self.balance.whole
            far[own[out & ~self.balance.buried[own]]] = True
        touching = np.zeros(len(far), bool)
        touching[model.left[self.balance.whole]] = touching[model.right[self.balance.whole]] = True
        gone: Mask = (far | ~touching) & model.loosens & ~self.balance.lost
        return gone

    def _rattling(self) -> bool:
        model, balance = self.model, self.balance
        before, self.centres = self.centres, model.block_mean(self.u)
        watched = ~model.chips & ~(balance.buried & model.slight)
        farthest = np.abs(self.centres[~balance.lost]).max()
        most = min(_IN_PLACE * model.reach, farthest / 100)
        quiet = max(self.least, self.energy / 10) <= _RATTLE**2 * self._still
        self.least, self.next_window = np.inf, self.step + _WINDOW
        return quiet and bool((np.abs(self.centres - before)[watched] <= most).all())


def _work(force: Points, movement: Points) -> float:
    return float(np.vdot(force, movement).real)
