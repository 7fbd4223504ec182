"""The factor of a wedge as its support comes into play, in closed form.

The force is the load plus a pressure times the support, a straight line. So each way of sliding
holds over one stretch of pressures, in which the strength is linear, and the driving force is the
length of a linear vector. That needs joints of constant friction, and a load of fixed direction.

More pressure can open a joint and so lose its cohesion. A balance counts only if it lasts to the
next of `STEPS` pressures.
"""

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.wedges.motion import GRAZING
from rockspan.blocks.wedges.pyramids import AFTER, NEXT

# The shares from 0 to `ALL` stand for every pressure, and the greatest holds any wedge.
STEPS, ALL = 32, 1 - 1e-9

# Where these start among the bearings.
_PRESS, _ONE, _TWO, _DRIVE = 0, 3, 6, 9
_EDGE = np.arange(3)
# A wedge rests in its socket, slides along each edge, or slides on each edge's first joint. For
# each of these ways: the three bearings that decide it, and whether they must be positive.
_DECIDING = np.hstack(
    [
        _DRIVE + _EDGE[:, None],
        [_ONE + _EDGE, _TWO + _EDGE, _DRIVE + _EDGE],
        [_PRESS + NEXT, _TWO + _EDGE, _ONE + AFTER],
    ]
)
_POSITIVE = np.array([[0, 1, 1, 1, 1, 1, 1], *[[0, 1, 1, 1, 0, 0, 0]] * 2], bool)[..., None]
_WAYS, _EDGES = 7, np.r_[0, _EDGE, _EDGE]
# The bearings of the two joints of each way's edge, and of its drive; and those joints and edge.
_ACTING = np.vstack([_DECIDING[:2], _DRIVE + _EDGES])
_JOINTS = np.array([NEXT[_EDGES], AFTER[_EDGES], _EDGES])
# Whether the first joint is in contact, the second is, and the wedge parts from the second.
_CONTACT = np.array([[0, 1, 1, 1, 1, 1, 1], [0, 1, 1, 1, 0, 0, 0], [0, 0, 0, 0, 1, 1, 1]], float)
# A way of sliding that the path only touches does not count.
_LEAST_SPAN = np.where(np.arange(_WAYS), 1 + GRAZING, 1 - 1e-12)[:, None]
_TINY, _ENDLESS = 1e-200, 1e30
# The steps converge quadratically, so one this short leaves only rounding.
_SETTLED, _MOST_STEPS = 1e-7, 60


def pressure_at(share: Array, typical: Array) -> Array:
    return typical * share / (1 - share)


class LoadPath:
    """`resolved` is over (load or support, bearing, wedge), and `sizes` are those two forces'.
    The rest are over (wedge, joint or edge).
    """

    def __init__(
        self, resolved: Array, sizes: Array, cosines: Array, tan_friction: Array, adhesion: Array
    ) -> None:
        count = self._count = len(cosines)
        start, rate = resolved = resolved * (np.abs(resolved) > GRAZING * sizes[:, None])
        zeros = (start / np.where(rate == 0, _TINY, -rate)).take(_DECIDING, 0)
        opens = (rate > 0).take(_DECIDING, 0) == _POSITIVE
        low = (zeros * opens).max(axis=0, initial=0)
        high = np.where(opens, _ENDLESS, zeros).min(axis=0, initial=_ENDLESS)
        passed = high > low * _LEAST_SPAN
        passed[0] |= high[0] == low[0]

        # The stretches of each wedge are together, and in the order of their pressures.
        wedge, way = passed.T.nonzero()
        self._scale = (sizes[0] / (sizes[1] + 1e-100) + 1e-100).take(wedge)
        each = way * count + wedge
        along = wedge + self._share(low.take(each)) / 2
        order = along.argsort(kind="stable")
        self._wedge, way, each, self._along = wedge, way[order], each[order], along[order]
        self._low, self._high = low.take(each), high.take(each)

        acting = resolved.reshape(2, -1).take(_ACTING.take(way, 1) * count + wedge, 1)
        acting[0] += self._low * acting[1]
        joints, contact = _JOINTS.take(way, 1) + 3 * wedge, _CONTACT.take(way, 1)
        tan = tan_friction.take(joints[:2]) * contact[:2]
        cohesion = adhesion.take(joints[:2]) * contact[:2]
        # The strength, and the driving force across the edge and along it: each is a value at the
        # start of the stretch, and a rate.
        first, second, drive = acting.transpose(1, 0, 2)
        strength = first * tan[0] + second * tan[1]
        strength[0] += cohesion[0] + cohesion[1] + (1 - contact[0])
        across = second * (np.sqrt(1 - cosines.take(joints[2]) ** 2) * contact[2])
        self._forces = np.array([strength, across, drive * contact[0]])

    def _share(self, pressure: Array) -> Array:
        share: Array = pressure / (pressure + self._scale)
        return share

    def _steps(self, pressure: Array) -> Array:
        """The shares at the step before each pressure, and at the next."""
        step = np.minimum(np.ceil(self._share(pressure) * (STEPS / ALL)), STEPS)
        shares: Array = np.array([np.maximum(step - 1, 0), step]) * (ALL / STEPS)
        return shares

    def _factor_at(self, share: Array) -> Array:
        """Of the joints, at a share for each stretch, which may lie in another of its wedge."""
        at = self._along.searchsorted(self._wedge + share / 2, "right") - 1
        pressure = pressure_at(share, self._scale)
        forces = self._forces.take(at, -1)
        strength, across, drive = forces[:, 0] + forces[:, 1] * (pressure - self._low.take(at))
        touches = (self._wedge.take(at) == self._wedge) & (pressure <= self._high.take(at))
        touches &= at >= 0
        factors: Array = strength * touches / np.sqrt(across * across + drive * drive + _TINY)
        return factors

    def least_pressure(self, factor: float) -> Array:
        """The first at which the joints give each wedge this factor; or infinity."""
        (strength, gain), (across, across_rate), (drive, drive_rate) = self._forces
        # Strength² − (factor × driving)² is a quadratic in the pressure.
        short = np.maximum(factor**2 * (across**2 + drive**2) - strength**2, 0)
        slope = strength * gain - factor**2 * (across * across_rate + drive * drive_rate)
        spread = (strength * drive_rate - gain * drive) ** 2
        spread += (strength * across_rate - gain * across) ** 2
        spread -= (factor * (drive * across_rate - across * drive_rate)) ** 2
        pressure = self._low + np.minimum(_root(short, slope, factor**2 * spread), 2 * _ENDLESS)
        holds = (pressure <= self._high) & (self._factor_at(self._steps(pressure)[1]) >= factor)
        least = np.full(self._count, np.inf)
        np.minimum.at(least, self._wedge, np.where(holds, pressure, np.inf))
        return least

    def factor(self, support_pressure: Array) -> Array:
        """The greatest number by which both the joints' strength and this can be divided."""
        given = support_pressure.take(self._wedge)
        pressure, factors = self._best(given)
        steps = self._steps(pressure)
        before, after = self._factor_at(steps)
        before = np.minimum(before, given / (pressure_at(steps[0], self._scale) + _TINY))
        greatest = np.zeros(self._count)
        np.maximum.at(greatest, self._wedge, np.maximum(before, np.minimum(factors, after)))
        return np.where(greatest < _ENDLESS, greatest, np.inf)

    def _best(self, given: Array) -> tuple[Array, Array]:
        """The pressure used in each stretch, and its factor. That of the joints rises to one peak,
        and the support's falls: they meet before that peak, or else it is the answer.
        """
        (strength, gain), (across, across_rate), (drive, drive_rate) = self._forces
        product = across * across_rate + drive * drive_rate
        rate_square = across_rate**2 + drive_rate**2
        rise = gain * (across**2 + drive**2) - strength * product
        bend = np.maximum(strength * rate_square - gain * product, _TINY)
        peak, more = np.minimum(np.maximum(rise, 0) / bend, self._high - self._low), 0 * rise
        # With its tangent for the driving force the meeting is a quadratic, and is never passed.
        for _ in range(_MOST_STEPS):
            x, y = across + across_rate * more, drive + drive_rate * more
            driving, last = np.sqrt(x * x + y * y + _TINY), more
            pressure, resisting = self._low + more, strength + gain * more
            short = np.maximum(given * driving - pressure * resisting, 0)
            slope = resisting + gain * pressure - given * (product + rate_square * more) / driving
            slope *= 0.5
            more = np.minimum(more + _root(short, slope, slope * slope + gain * short), peak)
            if not np.count_nonzero(more - last > _SETTLED * pressure):
                break
        pressure = self._low + more
        factors = given / (pressure + _TINY)
        return pressure, np.where(more < peak, factors, np.minimum(factors, resisting / driving))


def _root(short: Array, half_slope: Array, discriminant: Array) -> Array:
    """The first root from 0 of a quadratic that starts `short` of nil; vast if there is none."""
    divisor = (half_slope + np.sqrt(np.abs(discriminant))) * (discriminant >= 0)
    root: Array = short / np.maximum(divisor, _TINY)
    return root
