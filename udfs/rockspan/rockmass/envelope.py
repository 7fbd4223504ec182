"""The exact Mohr envelope of the generalised Hoek-Brown criterion."""

import math
from typing import Any

import numpy as np

from rockspan.arrays import Array, maximum, sqrt


def shear_strength(normal_stress: Array, ucs: Array, mb: Array, s: Array, a: Array) -> Array:
    """Shear strength (MPa) on a plane under `normal_stress` (MPa); 0 past the tensile strength.

    With u = mb σ3/ucs + s the criterion is σ1 − σ3 = ucs u^a. Put T = mb σn/ucs + s, r = u/T and
    m = mb u^(a − 1). The line that touches the envelope at u gives

        τ = (σn + s ucs/mb) m (a + (1 − a) r) / (2 √(1 + am)).

    That is least where it touches at σn itself, so an error in r enters τ only as its square.

    Needs ucs > 0, mb > 0 and 0.5 ≤ a < 1. Takes plain floats too.

    >>> round(shear_strength(normal_stress=1.0, ucs=50, mb=1.4, s=0.0022, a=0.5), 4)
    1.7714
    """
    scale = ucs / mb
    over_tensile = maximum(normal_stress + s * scale, 0.0)
    target = maximum(over_tensile / scale, 1e-200)
    if type(a) is not np.ndarray and a == 0.5:
        r = _touching_parabola(target, mb)
        m = mb / sqrt(r * target)
    elif type(target) is np.ndarray or type(a) is np.ndarray:
        # Single precision is enough for r, and takes a third of the time.
        rough: Any = [np.asarray(x, np.float32) for x in (target, mb, a)]
        r = _touching(np, *rough).astype(np.float64)
        m = mb * np.exp((a - 1) * np.log(r * target))
    else:
        r = _touching(math, target, mb, a)
        m = mb * (r * target) ** (a - 1)
    strength: Array = over_tensile * m * (a + (1 - a) * r) / sqrt(4 + 4 * a * m)
    return strength


def _touching(functions: Any, target: Array, mb: Array, a: Array) -> Array:
    """r to 3e-5, by one of Newton's steps in ln(w), where w = 2/m and r = (a + w)/(a + w + 1)."""
    power = 1 - a
    most = 2 / mb * functions.exp(power * functions.log(target + 1e-35))
    share = 1 - power / (0.88 * most + 1.21)
    w = most * share
    low = a + w
    high = low + 1
    excess = functions.log(share) + power * functions.log(high / low)
    step = excess / (1 - power * w / (low * high))
    r: Array = 1 - 1 / (high - w * step * (1 - 0.5 * step))
    return r


def _touching_parabola(target: Array, mb: Array) -> Array:
    """r for a = 0.5, in half the time: it is g², where kg³ + 1.5g² = kg + 0.5."""
    k = 2 / mb * sqrt(target)
    g = (k + 0.85) / (k + 1.472)
    for _ in range(2):
        kg, square = k * g, g * g
        g = (square * (2 * kg + 1.5) + 0.5) / (3 * g * (kg + 1) - k)
    r: Array = g * g
    return r
