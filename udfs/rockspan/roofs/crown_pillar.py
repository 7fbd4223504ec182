"""A rectangular crown pillar as a rigid plug (Hoek 1989), and as a clamped elastic plate."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from rockspan.arrays import Array, Mask, Texts, maximum, minimum, sqrt, tan_degrees, where
from rockspan.cavities.uplift import WATER
from rockspan.quotients import quotient
from rockspan.rockmass.envelope import shear_strength
from rockspan.roofs.clamped_plate import Coefficients
from rockspan.roofs.roof import WEIGHTLESS

_MOST_RATIO = 9999.0


@dataclass(frozen=True)
class CrownPillar:
    """Lengths in m, stresses in MPa, E in GPa. An input that was not given is NaN, and so is
    every result that needs it. The stresses are at mid-thickness."""

    span: Array
    length: Array
    t: Array
    load: Array
    pore_pressure: Array
    # Across the span, and along the length.
    effective_stress: Array
    effective_along: Array
    shear: Callable[[Array], Array]
    E: Array
    poisson: Array
    compressive: Array
    tensile: Array
    # The unconfined strength by the sides' criterion. Sampling never asks for it.
    unconfined: Callable[[], Array]
    # The sides shear through the rock mass. If not, they may be joints in a stronger rock.
    through_rock: bool

    @cached_property
    def fs(self) -> Array:
        if np.isnan(self.E).all():
            return self.fs_shear
        return np.fmin(self.fs_shear, np.fmin(self.fs_buckling, self.fs_bending))

    @property
    def governing(self) -> Texts:
        # A buckled plate has no strength in bending either.
        buckles = (self.fs == self.fs_buckling) | (self.fs_buckling <= 1) & (self.fs == 0)
        elastic = where(buckles, "buckling", where(self.uplift, "", "bending"))
        mode: Texts = where(self.fs == self.fs_shear, "shear", elastic)
        return mode

    @cached_property
    def uplift(self) -> Mask:
        return self.load <= WEIGHTLESS * self.t

    @cached_property
    def fs_shear(self) -> Array:
        across = self.shear(self.effective_stress)
        along = across if self._alike else self.shear(self.effective_along)
        factor = across / self.span + along / self.length
        factor *= 2 * self.t
        return factor / self._downward

    @cached_property
    def fs_buckling(self) -> Array:
        """Euler's stress for a clamped strip across the short side, over the greater total
        horizontal stress: one along the long side buckles the plate too, in shorter waves."""
        euler = math.pi**2 / 3 * 1000 * self.E / self._slenderness_squared
        return _but(self.uplift, math.nan, quotient(euler, self.horizontal_stress))

    @cached_property
    def fs_bending(self) -> Array:
        compression, tension = self._fibre_stresses
        # With no tension, a plate with no tensile strength does not crack.
        cracking = (self.tensile + (tension <= 0)) / maximum(tension, 1e-300)
        factor: Array = np.fmin(self.compressive / compression, cracking)
        buckled = self.fs_buckling <= 1
        if not np.count_nonzero(buckled):
            return factor
        return _but(buckled & ~np.isnan(np.fmin(self.compressive, self.tensile)), 0.0, factor)

    @cached_property
    def horizontal_stress(self) -> Array:
        """The greater of the two, as a total stress."""
        across, along = self.effective_stress, self.effective_along
        stress: Array = (across if self._alike else maximum(across, along)) + self.pore_pressure
        return stress

    @cached_property
    def sides_strength(self) -> Array:
        return self.unconfined()

    @cached_property
    def underside_strength(self) -> Array:
        rock = _or_else(self.compressive, self.sides_strength)
        strength: Array = minimum(rock, self.sides_strength) if self.through_rock else rock
        return strength

    @cached_property
    def underside_ratio(self) -> Array:
        """Nothing confines the underside, so at 1 the stress that clamps the plug crushes it."""
        ratio: Array = self.horizontal_stress / maximum(self.underside_strength, 1e-300)
        capped: Array = minimum(ratio, _MOST_RATIO)
        return capped

    @property
    def max_compression(self) -> Array:
        return self._fibre_stresses[0]

    @property
    def max_tension(self) -> Array:
        tension: Array = maximum(self._fibre_stresses[1], 0.0)
        return tension

    @property
    def effective_tension(self) -> Array:
        return self._fibre_stresses[1] + self.pore_pressure

    @property
    def deflection(self) -> Array:
        stiffness = 1000 * self.E / (12 * (1 - self.poisson**2))
        return self._plate.deflection * self._amplified * self.slenderness**4 * self.t / stiffness

    @cached_property
    def slenderness(self) -> Array:
        ratio: Array = self._short_side / self.t
        return ratio

    @cached_property
    def _short_side(self) -> Array:
        side: Array = minimum(self.span, self.length)
        return side

    @cached_property
    def _slenderness_squared(self) -> Array:
        return self.slenderness * self.slenderness

    @cached_property
    def _alike(self) -> bool:
        across, along = self.effective_stress, self.effective_along
        return across is along or np.array_equal(across, along)

    @cached_property
    def _downward(self) -> Array:
        return _but(self.uplift, math.nan, self.load)

    @cached_property
    def _amplified(self) -> Array:
        """The load over 1 − σh/σE, for the thrust's own moment on the sagging plate."""
        return self.load / (1 - 1 / _but(self.fs_buckling <= 1, math.nan, self.fs_buckling))

    @cached_property
    def _plate(self) -> Coefficients:
        return Coefficients(self._short_side / maximum(self.span, self.length))

    @cached_property
    def _fibre_stresses(self) -> tuple[Array, Array]:
        """The greatest compression and tension, σh ± 6M/t², at the middle of either edge."""
        bending = 6 * self._amplified * self._slenderness_squared
        long_edge = self._plate.long_edge * bending
        if self._alike:
            return long_edge + self.horizontal_stress, long_edge - self.horizontal_stress
        short_edge = self._plate.short_edge * bending
        narrow = self.span <= self.length
        across, along = where(narrow, long_edge, short_edge), where(narrow, short_edge, long_edge)
        compression = maximum(across + self.effective_stress, along + self.effective_along)
        tension = maximum(across - self.effective_stress, along - self.effective_along)
        return compression + self.pore_pressure, tension - self.pore_pressure


def mohr_coulomb_pillar(cohesion: Array, friction: Array, ucs: Array, **pillar: Any) -> CrownPillar:
    """Sides of cohesion (MPa) and friction (degrees)."""
    tangent = tan_degrees(friction)
    pillar = {name: _shared(value) for name, value in pillar.items()}
    return _pillar(
        lambda normal: cohesion + normal * tangent,
        _shared(ucs),
        lambda: 2 * cohesion * (tangent + sqrt(1 + tangent * tangent)),
        through_rock=False,
        **pillar,
    )


def hoek_brown_pillar(
    ucs: Array, mb: Array, s: Array, a: Array, tensile: Array, field_ucs: Array, **pillar: Any
) -> CrownPillar:
    """Sides on the exact Hoek-Brown envelope. The strengths in bending, if NaN, are the rock
    mass's by the same criterion."""
    a, tensile, field_ucs = map(_shared, (a, tensile, field_ucs))
    pillar = {name: _shared(value) for name, value in pillar.items()}
    mass = ucs * _power(s, a)
    return _pillar(
        lambda normal: shear_strength(normal, ucs, mb, s, a),
        _or_else(field_ucs, mass),
        lambda: mass,
        through_rock=True,
        tensile=_or_else(tensile, s * ucs / mb),
        **pillar,
    )


def _pillar(
    shear: Callable[[Array], Array],
    compressive: Array,
    unconfined: Callable[[], Array],
    through_rock: bool,
    span: Array,
    length: Array,
    t: Array,
    unit_weight: Array,
    k0: Array,
    overburden: Array,
    overburden_unit_weight: Array,
    water_height: Array,
    permeable: str,
    support_pressure: Array,
    E: Array,
    poisson: Array,
    tensile: Array,
    k0_along: Array,
) -> CrownPillar:
    """Unit weights (kN/m³) are total ones, and `water_height` is over the pillar's base."""
    half_weight = 0.0005 * unit_weight * t
    vertical, surface = half_weight, t
    if np.count_nonzero(overburden):
        vertical = vertical + _or_else(overburden_unit_weight, unit_weight) * (overburden / 1000)
        surface = t + overburden
    vertical = vertical + WATER / 1000 * maximum(water_height - surface, 0.0)
    pore_pressure = (WATER / 1000 * (permeable == "yes")) * maximum(water_height - 0.5 * t, 0.0)
    effective = maximum(vertical - pore_pressure, 0.0)
    across, k0_along = k0 * effective, _or_else(k0_along, k0)
    along = across if k0_along is k0 else k0_along * effective
    load = vertical + half_weight - support_pressure
    stresses = load, pore_pressure, across, along
    strengths = compressive, tensile, unconfined, through_rock
    return CrownPillar(span, length, t, *stresses, shear, E, poisson, *strengths)


def _or_else(value: Array, blank: Array) -> Array:
    filled: Array = where(value != value, blank, value)
    return filled


def _but(exception: Mask, instead: float, value: Array) -> Array:
    """`where`, for what is seldom true."""
    found: Array = where(exception, instead, value) if np.count_nonzero(exception) else value
    return found


def _power(s: Array, a: Array) -> Array:
    if type(s) is not np.ndarray or (type(a) is not np.ndarray and a == 0.5):
        return s**a
    # Two thirds of the time of numpy's power.
    with np.errstate(divide="ignore"):
        return np.exp(a * np.log(s))


def _shared(value: Any) -> Any:
    """One number for an array that repeats it, as a default does: it saves a pass at every use."""
    return float(value[0]) if type(value) is np.ndarray and value.strides == (0,) else value
