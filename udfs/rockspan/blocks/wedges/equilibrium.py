"""The factor of safety of a rigid wedge that moves without turning. Forces are in MN."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.joint_strength import secant_angle
from rockspan.blocks.wedges.earthquake import shocks
from rockspan.blocks.wedges.load_path import ALL, STEPS, LoadPath, pressure_at
from rockspan.blocks.wedges.motion import Motion, margins
from rockspan.blocks.wedges.pyramids import Rows
from rockspan.blocks.wedges.section import Indices

_SHARES = np.linspace(0, ALL, STEPS + 1)[1:]
# Where there is no closed form, support is searched in those steps, and then to so many more binary
# digits: to 1e-12, or only well enough to rank wedges.
EXACT, ROUGH = 35, 14
# Fewer trials than this cost hardly less, so few wedges take several digits in each round.
_TRIALS = 500


@dataclass(frozen=True)
class Wedges(Rows):
    """Wedges under load. Arrays run over (wedge, joint or edge, xyz)."""

    # Those of the pyramid.
    bearings: Array
    cosines: Array
    tan_friction: Array
    # The cohesion of each whole joint face, which acts only where the wedge slides on it.
    adhesion: Array
    # Shear strength that a joint has from clamping, even if the wedge moves away from it.
    grip: Array
    load: Array
    # The force of 1 MPa on the face in the opening.
    support: Array
    # JRC, or 0; and JCS times the joint's area.
    roughness: Array
    crushing: Array
    # The size of a force that may act in any direction.
    shake: Array

    @property
    def normals(self) -> Array:
        return -self.bearings[:, :3]

    @property
    def slipped(self) -> "Wedges":
        """After their joints have slipped, and lost their cohesion and roughness."""
        return self._frictional if self.is_bonded else self

    @cached_property
    def is_bonded(self) -> bool:
        return bool(np.count_nonzero(self.adhesion) or np.count_nonzero(self.roughness))

    @cached_property
    def _frictional(self) -> "Wedges":
        nothing = np.zeros(self.adhesion.shape)
        wedges = replace(self, adhesion=nothing, roughness=nothing)
        # How a wedge moves depends on its strength only through the worst direction of a shock.
        if not np.count_nonzero(self.shake):
            vars(wedges)["own_motion"] = self.own_motion
        return wedges

    def friction_under(self, reactions: Array) -> Array:
        """The tangent of each joint's friction under its reactions, (joint, wedge, trial)."""
        tan = self.tan_friction.T[..., None]
        if not np.count_nonzero(self.roughness):
            return tan
        jrc, crushing = self.roughness.T[..., None], self.crushing.T[..., None]
        angle = secant_angle(np.degrees(np.arctan(tan)), jrc, crushing, reactions)
        return np.where(jrc > 0, np.tan(np.radians(angle)), tan)

    def shaken(self, force: Array) -> Array:
        """Each trial force, with `shake` added in the direction that leaves the least factor."""
        if not np.count_nonzero(self.shake):
            return force
        typical = np.maximum(self._resolved(force)[:3], self.shake[:, None])
        tan = self.friction_under(typical).transpose(1, 2, 0)
        free = self.unbalanced(force, self.motion(force))
        joints = self.normals, self.bearings[:, 9:], tan, self.adhesion
        tried = force[:, :, None] + shocks(force, free, self.shake, *joints)
        factors = self.factor_of(self.motion(tried.reshape(len(force), -1, 3)))
        worst = factors.reshape(tried.shape[:3]).argmin(axis=2)
        return np.take_along_axis(tried, worst[..., None, None], axis=2)[:, :, 0]

    def _resolved(self, force: Array) -> Array:
        return np.ascontiguousarray((self.bearings @ force.mT).transpose(1, 0, 2))

    @cached_property
    def _resolved_load(self) -> Array:
        return self._resolved(self.load[:, None])[..., 0]

    @property
    def pressing(self) -> Array:
        """Over (9, wedge): the reaction to the load of each joint alone, and then in each pair."""
        return self._resolved_load[:9]

    @property
    def sliding_margins(self) -> Array:
        """Over (margin, way, wedge): the load moves a wedge in the way whose three are positive."""
        size = np.linalg.norm(self.load, axis=1) + 1e-300
        return margins(self._resolved_load / size)

    def motion(self, force: Array) -> Motion:
        """How each wedge responds to each of its trial forces, (wedge, trial, xyz)."""
        squares = np.einsum("wtx,wtx->wt", force, force)
        return Motion(self._resolved(force), squares, self.cosines.T[..., None])

    def unbalanced(self, force: Array, motion: Motion) -> Array:
        """What the joints' reactions leave of each force."""
        left: Array = force + motion.reactions.transpose(1, 2, 0) @ self.normals
        return left * motion.moves[..., None]

    def factor_of(self, motion: Motion) -> Array:
        strength = motion.reactions * self.friction_under(motion.reactions)
        strength += motion.contact * self.adhesion.T[..., None]
        if np.count_nonzero(self.grip):
            strength += self.grip.T[..., None] * np.sqrt(np.maximum(1 - motion.opening**2, 0))
        total = strength[0] + strength[1] + strength[2]
        return np.where(motion.moves, total / motion.driving, np.inf)

    def factor_under(self, pressure: Array) -> Array:
        """The factor of each wedge with each of its trial pressures (MPa) added to the load."""
        force = self.load[:, None] + pressure[..., None] * self.support[:, None]
        return self.factor_of(self.motion(self.shaken(force)))

    @cached_property
    def worst_load(self) -> Array:
        """As the one trial force of each wedge."""
        return self.shaken(self.load[:, None])

    @cached_property
    def own_motion(self) -> Motion:
        """Without support."""
        return self.motion(self.worst_load)

    @cached_property
    def _unsupported(self) -> Array:
        return self.factor_of(self.own_motion)[:, 0]

    @cached_property
    def is_linear(self) -> bool:
        """Whether strength and load are linear in the pressure, which gives closed forms."""
        return not any(map(np.count_nonzero, (self.roughness, self.shake, self.grip)))

    @cached_property
    def _path(self) -> LoadPath:
        forces = np.array([self.load, self.support])
        resolved = (self.bearings @ forces.transpose(1, 2, 0)).T
        sizes = np.sqrt(np.einsum("fwx,fwx->fw", forces, forces))
        return LoadPath(resolved.copy(), sizes, self.cosines, self.tan_friction, self.adhesion)

    def factor(self, support_pressure: Array | float = 0.0, digits: int = EXACT) -> Array:
        """The number by which the joints' strength and the support can both be divided."""
        pressure = np.where(self._supported, support_pressure, 0.0)
        if not pressure.any():
            return self._unsupported
        if self.is_linear:
            if pressure.all():
                return self._path.factor(pressure)
            some, rows = self._including(pressure > 0)
            factor = self._unsupported.copy()
            factor[rows] = np.where(pressure[rows], some._path.factor(pressure[rows]), factor[rows])
            return factor
        factor = self._unsupported.copy()
        if not (moving := np.isfinite(factor) & (pressure > 0)).any():
            return factor
        best, given = factor[moving], pressure[moving, None]

        def enough(pressures: Array, factors: Array) -> Mask:
            # Pressure can open a joint, so that a part of the support may do better than all.
            np.maximum(best, np.minimum(factors, given / pressures).max(axis=1), out=best)
            return factors >= given / pressures

        used = (self if moving.all() else self[moving])._least_pressure(enough, digits)
        factor[moving] = np.maximum(best, given[:, 0] / used)
        return factor

    def _including(self, wanted: Mask) -> tuple["Wedges", Indices | slice]:
        """These wedges and their rows; or all, where picking them out would cost more."""
        rows = wanted.nonzero()[0]
        return (self[rows], rows) if len(rows) < 0.7 * len(wanted) - 100 else (self, slice(None))

    @cached_property
    def _supported(self) -> Mask:
        support = self.support.T != 0
        supported: Mask = support[0] | support[1] | support[2]
        return supported

    def support_for(self, target: float, digits: int = EXACT) -> Array:
        """The least support pressure (MPa) at which `factor` reaches the target.

        It is rounded up, so that this very pressure does not give a factor a hair under that.
        """
        short, least = self._unsupported < target, np.zeros(len(self.load))
        if self.is_linear and short.any():
            some, rows = self._including(short)
            limits = some._pressures(np.array([1e-12, ALL])).T
            least[rows] = some._path.least_pressure(target * (1 + 1e-12)).clip(*limits)
            least *= short
        elif short.any():
            least[short] = self[short]._least_pressure(lambda _, fs: fs >= target, digits)
        return least * (target * (1 + 1e-9))

    def stand(self, support_pressure: Array | float, factor: float = 1) -> Mask:
        """Whether each has this factor or more, from the first round of the search alone."""
        pressure = np.where(self._supported, support_pressure, 0.0)
        # Most are held by none of the support or by all of it, which spares the search.
        held = self.surely_reach(pressure, factor)
        if (doubtful := ~held & (pressure > 0)).any():
            loose, usable = self[doubtful], pressure[doubtful] / factor
            if loose.is_linear:
                held[doubtful] = loose._path.least_pressure(factor) <= usable
            else:
                trials = np.minimum(loose._pressures(_SHARES), usable[:, None])
                held[doubtful] = loose.factor_under(trials).max(axis=1) >= factor
        return held

    def surely_reach(self, support_pressure: Array, factor: Array | float) -> Mask:
        """True only where the support gives this factor or more."""
        reached: Mask = self._unsupported >= factor
        if support_pressure.any():
            usable = support_pressure / np.maximum(factor, 1e-100)
            reached |= self.factor_under(usable[:, None])[:, 0] >= factor
        return reached

    def _pressures(self, shares: Array) -> Array:
        return pressure_at(shares, self._typical)

    @cached_property
    def _typical(self) -> Array:
        load = np.linalg.norm(self.load, axis=1) + self.shake
        typical: Array = load / np.linalg.norm(self.support, axis=1)
        return typical[:, None]

    def _least_pressure(self, enough: Callable[[Array, Array], Mask], digits: int) -> Array:
        """The first pressure that is enough. The factor may jump, where the mode changes."""
        pressures = self._pressures(_SHARES)
        holds = enough(pressures, self.factor_under(pressures))
        holds[:, -1] = True
        width = _SHARES[0]
        low = width * holds.argmax(axis=1, keepdims=True)
        trials = _TRIALS // len(low) // (3 if np.count_nonzero(self.shake) else 1)
        at_once = min(max(trials.bit_length() - 1, 1), 7)
        while digits:
            step = min(at_once, digits)
            digits, width = digits - step, width / 2**step
            pressures = self._pressures(low + width * np.arange(1, 2**step))
            short = ~enough(pressures, self.factor_under(pressures))
            low += width * short.cumprod(axis=1).sum(axis=1, keepdims=True)
        return self._pressures(low + width)[:, 0]
