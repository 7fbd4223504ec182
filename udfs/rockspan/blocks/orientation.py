"""Compass readings as unit vectors of east, north and up, and back. Angles are in degrees."""

import math

import numpy as np

from rockspan.arrays import Array


def pole(dip: Array, dip_direction: Array) -> Array:
    """The upward normal of each plane, along a new last axis.

    >>> pole(np.array(30.0), np.array(90.0)).round(3)
    array([0.5  , 0.   , 0.866])
    """
    tilt, bearing = np.radians(dip), np.radians(dip_direction)
    lean = np.sin(tilt)
    return np.stack([lean * np.sin(bearing), lean * np.cos(bearing), np.cos(tilt)], axis=-1)


def plane_of(normal: Array) -> tuple[float, float]:
    """Dip and dip direction of the plane with this normal, of either sense and any length.

    A horizontal plane has the dip direction 0.

    >>> plane_of(np.array([1.0, 0.0, -1.0]))
    (45.0, 270.0)
    """
    # Rounded, so that due north never reads 359.999… and noise picks no side of a vertical plane.
    unit = np.round(normal / np.linalg.norm(normal), 14)
    east, north, up = (-unit if unit[2] < 0 else unit) + 0.0
    dip = math.degrees(math.atan2(math.hypot(east, north), up))
    return dip, math.degrees(math.atan2(east, north)) % 360


def angle_between(pole: Array, other: Array) -> float:
    """Of two planes, by their unit poles of either sense.

    >>> round(angle_between(np.array([0, 0, 1.0]), np.array([0, 0.6, -0.8])), 1)
    36.9
    """
    return math.degrees(math.acos(min(abs(float(pole @ other)), 1)))


def tunnel_axes(trend: float, plunge: float) -> Array:
    """Rows x, y, z of the section's frame: to the right, up, and back along the axis.

    Right and up are as seen looking along the trend, and the plunge is positive downward. Down a
    shaft, y points along the trend.
    """
    bearing, slope = math.radians(trend), math.radians(plunge)
    east, north = math.sin(bearing), math.cos(bearing)
    drop, run = math.sin(slope), math.cos(slope)
    return np.array(
        [[north, -east, 0.0], [east * drop, north * drop, run], [-east * run, -north * run, drop]]
    )


def fisher_poles(mean: Array, kappa: float, uniform: Array) -> Array:
    """Unit vectors of Fisher's distribution about `mean`, one for each pair of uniform numbers.

    The angle from the mean inverts its distribution function exactly, for any kappa > 0.
    """
    versine = -np.log1p(uniform[:, 0] * math.expm1(-2 * kappa)) / kappa
    sine = np.sqrt(np.maximum(versine * (2 - versine), 0))
    turn = 2 * math.pi * uniform[:, 1]
    dip, dip_direction = plane_of(mean)
    strike, down_dip, _ = tunnel_axes(dip_direction, 90 + dip)
    offsets: Array = np.outer(sine * np.cos(turn), strike) + np.outer(sine * np.sin(turn), down_dip)
    return np.outer(1 - versine, mean) + offsets
