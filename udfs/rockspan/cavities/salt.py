"""A deep cavern in salt under its geostatic stress: closure by creep, and dilatancy of its wall."""

import math
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from rockspan.arrays import Array, maximum, minimum, where
from rockspan.cavities.stability import TARGET_MARGIN
from rockspan.quotients import quotient

_GAS_CONSTANT = 8.314e-3  # kJ/(mol K)
_ZERO_CELSIUS = 273.15
_YEAR = 365.25 * 86400  # s
_NEWTON_STEPS = 7
# k in the steady rate of loss of volume, k A* (kΔ/n)^n.
_CREEP_SHAPES = {"cylinder": math.sqrt(3), "sphere": 1.5}
# √J2 at an elastic wall, over Δ.
_WALL_SHEAR = {"cylinder": 1.0, "sphere": math.sqrt(3) / 2}
_POISSON = 0.25
# On a sphere under a unit vertical stress alone: along the meridian and round the hoop, at the
# equator and at the poles. Both are linear in the square of the height, so these are the worst.
_SPHERE_CONCENTRATIONS = tuple(
    (meridian / (14 - 10 * _POISSON), hoop / (14 - 10 * _POISSON))
    for meridian, hoop in ((27 - 15 * _POISSON, 15 * _POISSON - 3), (-3 - 15 * _POISSON,) * 2)
)


@dataclass(frozen=True)
class Closure:
    """Pressures in MPa, rates in % a year. A deficit Δ is the stress less the cavern's pressure."""

    k: float
    n: Array
    # A*: the strain in a year under 1 MPa, at this temperature.
    fluidity: Array
    stress: Array
    most_deficit: Array
    least_deficit: Array
    years: Array
    max_rate: Array

    @property
    def wall_deviator(self) -> Array:
        """Von Mises's stress at the wall, in the steady state at p_min."""
        return self.k * self.most_deficit / self.n

    @cached_property
    def closure_rate(self) -> Array:
        """The rate at p_min, times the mean of (Δ/Δmax)^n over the cycle."""
        n, most = self.n, self.most_deficit
        share = self.least_deficit / (most + (most == 0))
        swing = 1 - share
        steady = swing < 1e-6
        mean = where(steady, 1 - n * swing / 2, (1 - share ** (n + 1)) / ((n + 1) * swing + steady))
        rate: Array = 100 * self.k * self.fluidity * self.wall_deviator**n * mean
        return rate

    @property
    def closure(self) -> Array:
        """The rate is of the volume that is left."""
        return -100 * np.expm1(-self.closure_rate * self.years / 100)

    @property
    def least_pressure(self) -> Array:
        """The least p_min that keeps to `max_rate`. If none up to p_max does, it is the steady
        pressure that would, which is more than p_max.

        In units of that pressure's deficit, a cycle from b to x has the same mean rate where
        x^(n+1) − (n + 1) x = b^(n+1) − (n + 1) b. This is convex, and the start is on its right.
        """
        n = self.n
        steady = n / self.k * (self.max_rate / (100 * self.k * self.fluidity)) ** (1 / n)
        # Very near 1 the root is double; there the start is exact enough.
        near = self.least_deficit > steady * (1 - 1e-5)
        b = where(near, 0.5, self.least_deficit / steady)
        x = minimum(2 - b, (n + 1) ** (1 / n))
        for _ in range(_NEWTON_STEPS):
            x = x - ((x ** (n + 1) - b ** (n + 1)) / (n + 1) - (x - b)) / (x**n - 1)
        deficit = where(near, maximum(2 * steady - self.least_deficit, steady), x * steady)
        pressure: Array = maximum(self.stress - deficit / TARGET_MARGIN, 0.0)
        return pressure


def cavern_closure(
    p_min: Array,
    p_max: Array,
    stress: Array,
    temperature: Array,
    shape: str,
    years: Array,
    rate: Array,
    exponent: Array,
    activation: Array,
    max_rate: Array,
) -> Closure:
    """Norton's law, ε̇ = rate · exp(−Q/RT) σ^n: per second, MPa, °C and kJ/mol.

    A pressure over the stress counts as equal to it: opening by creep gets no credit.

    >>> held = cavern_closure(5, 5, 15, 45, "sphere", 1, 2.083e-6, 5, 54, max_rate=1)
    >>> print(f"{held.closure_rate:.5f}")
    0.00326
    """
    warmth = np.exp(-activation / (_GAS_CONSTANT * (temperature + _ZERO_CELSIUS)))
    most, least = maximum(stress - p_min, 0.0), maximum(stress - p_max, 0.0)
    fluidity = rate * _YEAR * warmth
    return Closure(_CREEP_SHAPES[shape], exponent, fluidity, stress, most, least, years, max_rate)


@dataclass(frozen=True)
class _Place:
    """A place on the wall, in MPa. Under a pressure p, J2 = (gain · (p − centre))² + shear²."""

    gain: float
    centre: Array
    shear: Array
    # The √J2 at which it dilates. I1 does not change with the pressure.
    limit: Array

    def fs(self, pressure: Array) -> Array:
        root_j2 = ((self.gain * (pressure - self.centre)) ** 2 + self.shear**2) ** 0.5
        return quotient(self.limit, root_j2)

    def swing(self, target: Array) -> Array:
        """How far from the centre the pressure may be; negative if even that misses `target`."""
        spare = (self.limit / (target * TARGET_MARGIN)) ** 2 - self.shear**2
        swing: Array = where(spare < 0, -1.0, abs(spare) ** 0.5 / self.gain)
        return swing


@dataclass(frozen=True)
class Dilatancy:
    places: tuple[_Place, ...]
    pressure: Array
    target_fs: Array

    @property
    def fs(self) -> Array:
        return reduce(minimum, (place.fs(self.pressure) for place in self.places))

    @cached_property
    def _ends(self) -> tuple[Array, Array]:
        swings = [(place.centre, place.swing(self.target_fs)) for place in self.places]
        low = reduce(maximum, (centre - swing for centre, swing in swings))
        return maximum(low, 0.0), reduce(minimum, (centre + swing for centre, swing in swings))

    @property
    def no_pressure(self) -> Array:
        low, high = self._ends
        return low > high  # type: ignore[return-value]

    @property
    def p_min(self) -> Array:
        pressure: Array = where(self.no_pressure, math.nan, self._ends[0])
        return pressure

    @property
    def p_max(self) -> Array:
        pressure: Array = where(self.no_pressure, math.nan, self._ends[1])
        return pressure


def cavern_dilatancy(
    pressure: Array,
    stress: Array,
    shape: str,
    slope: Array,
    intercept: Array,
    target_fs: Array,
    k0: Array,
) -> Dilatancy:
    """fs = (slope · I1 + intercept)/√J2 on the elastic stress at the worst place on the wall.

    Creep evens out the stresses in salt, so the wall under equal ones is always checked too.

    >>> print(f"{cavern_dilatancy(5, 20, 'cylinder', 0.27, 0, target_fs=1, k0=1).p_min:.2f}")
    3.80
    """

    def place(centre: Array, shear: Array, i1: Array) -> _Place:
        return _Place(_WALL_SHEAR[shape], centre, shear, maximum(slope * i1 + intercept, 0.0))

    horizontal = k0 * stress
    excess = stress - horizontal
    places = [place(stress, 0 * excess, 3 * stress)]
    if shape == "cylinder":
        places.append(place(horizontal, excess / math.sqrt(3), stress + 2 * horizontal))
    else:
        for meridian, hoop in _SPHERE_CONCENTRATIONS:
            mean = horizontal + excess * (meridian + hoop) / 3
            places.append(place(mean, excess * (meridian - hoop) / 2, 3 * mean))
    return Dilatancy(tuple(places), pressure, target_fs)
