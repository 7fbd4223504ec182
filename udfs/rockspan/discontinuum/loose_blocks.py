"""A step of Newton's method for the blocks as rigid bodies.

In the relaxation a loose block creeps, as if it still hung on its bonded joints. Here an open or
slipping spring weighs only as much as lets the block move a few times as far as it already has.
So a block crosses a gap, or falls clear, in some tens of steps whatever its size.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from scipy import sparse

from rockspan.arrays import Array, Mask
from rockspan.discontinuum.assembly import squared
from rockspan.discontinuum.balance import Balance
from rockspan.discontinuum.contact import limited
from rockspan.discontinuum.mesh import groups
from rockspan.discontinuum.model import factored
from rockspan.discontinuum.plane import Indices, Points, cross, dot, sum_by

# How much farther a spring may move away from its limit in one step.
_GROWTH = 4.0
_MOST_TURN = 0.05
# Up to this many blocks it pays to move them all, which also quickens a roof of many beds.
_FEW = 1000
# A move is worked out again, up to so many times, if it meets this multiple of what drives it.
# That pays only in a near field, where one block can hold up a ring of a hundred.
_TRIES, _OVERSHOOT = 3, 1.5

# From the opening and shear of some springs to the force with which they resist it.
Resistance: TypeAlias = Callable[[Points], Points]


class RigidBlocks:
    """The free blocks where they stand, with the force that is out of balance on each."""

    def __init__(self, balance: Balance, u: Points, residual: Points) -> None:
        self.balance, self.model = balance, balance.model
        model, mesh = self.model, self.model.mesh
        self.moving: Mask = model.loosens & ~balance.lost
        self.places = mesh.nodes + u * model.rock.turning[mesh.block]
        self.centres = model.block_mean(self.places)
        self.arms = self.places - self.centres[mesh.block]
        self.force = sum_by(mesh.block, residual, mesh.blocks) * self.moving
        self.moment = np.bincount(mesh.block, cross(self.arms, residual)) * self.moving
        self.unbalanced: Array = np.abs(self.force) + np.abs(self.moment) / model.radius

    def at_rest(self) -> bool:
        """Each block is judged by the forces on it, or a small one could hang in the air unseen."""
        model, balance = self.model, self.balance
        total = self._around(np.abs(balance.force))
        total += np.bincount(model.mesh.block, np.abs(balance.stage.load))
        allowed = min(10 * balance.stage.tolerance, 0.01) * total
        allowed += 1e-9 * total.max() * model.radius / model.radius.max()
        ignored = model.chips | (balance.buried & model.slight)
        return bool(((self.unbalanced <= allowed) | ignored).all())

    def step(self, velocity: Points) -> Points:
        """The move of each node."""
        model, balance = self.model, self.balance
        loose = self._loose()
        if not loose.any():
            return np.zeros_like(velocity)
        acting = np.flatnonzero((loose[model.left] | loose[model.right]) & balance.whole)
        across, along = self._movements(loose, acting)
        kn, ks = (stiffness[acting] for stiffness in self._stiffnesses(velocity))
        load = np.column_stack([self.force.real, self.force.imag, self.moment])[loose].ravel()
        resistance = self._resistance(acting)
        for tries_left in reversed(range(_TRIES if model.is_part else 1)):
            stiffness = squared(_scaled(across, kn**0.5), _scaled(along, ks**0.5))
            added = 1e-12 * stiffness.diagonal() + (stiffness.diagonal() == 0)
            added[2::3] += (self.unbalanced * model.radius)[loose] / _MOST_TURN
            found = factored((stiffness + sparse.diags_array(added)).tocsr()).solve(load)
            jump = across @ found + 1j * (along @ found)
            met = resistance(jump)
            if not tries_left or dot(met, jump).sum() <= _OVERSHOOT * (load @ found):
                break
            # Gaps close and slip turns back on the way, which would cut the whole move short. A
            # gap is stiffened only part of the way, so that it may still close.
            kn = np.maximum(kn, np.sqrt(kn * _secant(met.real, jump.real)))
            # It grips as it closes, or a block would glide along it as if it had no friction.
            grip = balance.friction[acting] * kn * np.maximum(-jump.real, 0)
            ks = np.maximum(ks, _secant(np.abs(met.imag) + grip, jump.imag))
            ks = np.minimum(ks, model.springs.ks[acting])

        moves = np.zeros((len(loose), 3))
        moves[loose] = found.reshape(-1, 3)
        moves *= self._shares(loose, acting, moves, jump, resistance)[:, None]
        x, y, turn = moves.T
        spin, block = np.where(model.rock.turning, np.expm1(1j * turn), 1j * turn), model.mesh.block
        move: Points = (x + 1j * y)[block] + spin[block] * self.arms
        return move

    def _loose(self) -> Mask:
        """Of many blocks, those not tied to a fixed one through faces that are shut and stuck."""
        model, balance = self.model, self.balance
        if self.moving.sum() <= _FEW and not model.is_part:
            return self.moving
        faces = ~balance.giving(0.9)[: 3 * len(model.mesh.joints.left)].reshape(-1, 3)
        firm = 3 * np.flatnonzero(faces.sum(axis=1) >= 2)
        group = groups(model.left[firm], model.right[firm], model.mesh.blocks)
        loose: Mask = self.moving & ~np.isin(group, group[~model.loosens])
        beside = loose[model.left] | loose[model.right]
        loose[model.left[beside]] = loose[model.right[beside]] = True
        return loose & self.moving

    def _stiffnesses(self, velocity: Points) -> tuple[Array, Array]:
        balance, springs = self.balance, self.model.springs
        drift = -balance.stretch(self.model.jump @ velocity)
        pull, gap = self._pull(), balance.elastic.real - balance.force.real
        # An open joint resists shear no more than it does closing.
        clear = np.abs(gap) * springs.ks / springs.kn * (balance.strength == 0)
        slid = np.maximum(_room(balance.streak, drift.imag), _GROWTH * clear)
        return springs.kn * _weight(_room(gap, drift.real), pull), springs.ks * _weight(slid, pull)

    def _resistance(self, acting: Indices) -> Resistance:
        balance, springs = self.balance, self.model.springs[acting]
        elastic, force = balance.elastic[acting], balance.force[acting]
        strength = balance.strength[acting]

        def resistance(jump: Points) -> Points:
            trial = elastic - (springs.kn * jump.real + 1j * springs.ks * jump.imag)
            return force - limited(trial, springs.normal_force(trial), strength)

        return resistance

    def _shares(
        self, loose: Mask, acting: Indices, moves: Array, jump: Points, resistance: Resistance
    ) -> Array:
        """How much of its move each cluster of blocks can make while the forces still drive it."""
        model, count = self.model, len(loose)
        left, right = model.left[acting], model.right[acting]
        within = loose[left] & loose[right]
        cluster = groups(left[within], right[within], count)
        own = cluster[np.where(loose[left], left, right)]
        x, y, turn = moves.T
        drive = np.bincount(cluster, dot(self.force, x + 1j * y) + self.moment * turn, count)

        def driven(share: Array) -> Mask:
            return drive >= np.bincount(own, dot(resistance(share[own] * jump), jump), count)

        most = np.ones(count)
        np.maximum.at(most, cluster, np.abs(turn) * model.rock.turning / _MOST_TURN)
        high = 1 / most
        low = high * driven(high)
        for _ in range(8):
            middle = (low + high) / 2
            onward = driven(middle)
            low, high = np.where(onward, middle, low), np.where(onward, high, middle)
        return low[cluster]

    def _around(self, per_spring: Array) -> Array:
        model, acting = self.model, per_spring * self.balance.whole
        total = np.zeros(model.mesh.blocks)
        for side in model.left, model.right:
            total += np.bincount(side, acting, len(total))
        return total

    def _pull(self) -> Array:
        """Each spring's share of what is out of balance on its two blocks."""
        model, count = self.model, self.model.mesh.blocks
        kn = model.springs.kn
        around = self._around(kn)
        share = np.divide(self.unbalanced, around, out=np.zeros(count), where=around > 0)
        pull: Array = kn * np.maximum(share[model.left], share[model.right])
        return pull

    def _movements(self, loose: Mask, acting: Indices) -> tuple[sparse.csr_array, sparse.csr_array]:
        """Opening and shear of these springs, from the x, y and turn of each loose block."""
        model, number = self.model, np.maximum(np.cumsum(loose) - 1, 0)
        entries, columns = [], []
        for side, on, sign in (model.left, model.on_left, 1), (model.right, model.on_right, -1):
            block = side[acting]
            frame = sign * self.balance.start.normal[acting].conj() * loose[block]
            arm = np.asarray(on @ self.places)[acting] - self.centres[block]
            entries += [frame, 1j * frame, 1j * frame * arm]
            columns += [3 * number[block] + axis for axis in range(3)]
        values, places = np.column_stack(entries).ravel(), np.column_stack(columns).ravel()
        starts, shape = np.arange(0, len(values) + 1, 6), (len(acting), 3 * int(loose.sum()))
        return (
            sparse.csr_array((values.real.copy(), places, starts), shape),
            sparse.csr_array((values.imag.copy(), places, starts), shape),
        )


def _room(excess: Array, drift: Array) -> Array:
    """How far a spring that is past its limit may move: back to it, or farther away."""
    room: Array = np.abs(excess) * np.where(excess * drift > 0, _GROWTH, 1)
    return room


def _weight(room: Array, pull: Array) -> Array:
    """The share of its stiffness at which `pull` moves a spring through its `room`."""
    weight = np.divide(pull, room, out=np.ones(len(pull)), where=room > pull)
    return np.maximum(weight, 1e-12)


def _secant(force: Array, movement: Array) -> Array:
    secant: Array = np.abs(np.divide(force, movement, out=0 * force, where=movement != 0))
    return secant


def _scaled(matrix: sparse.csr_array, rows: Array) -> sparse.csr_array:
    data = matrix.data * np.repeat(rows, np.diff(matrix.indptr))
    return sparse.csr_array((data, matrix.indices, matrix.indptr), matrix.shape)
