"""A thin rectangular plate, clamped all round, under a uniform load (Kirchhoff)."""

from functools import cache

import numpy as np
from numpy.polynomial import Legendre, legendre

from rockspan.arrays import Array

_TERMS = 12
# Short side over long. A longer plate than the first is a strip, to four figures.
_LONGEST, _STEPS = 0.15, 85


class Coefficients:
    """For a plate whose short side a is `aspect` times its long one: moments at the middle of an
    edge over qa², and the deflection at the centre over qa⁴/D. None depends on Poisson's ratio.

    >>> plate = Coefficients(0.5)
    >>> print(f"{plate.long_edge:.4f} {plate.short_edge:.4f} {plate.deflection:.5f}")
    0.0829 0.0570 0.00253
    """

    def __init__(self, aspect: Array) -> None:
        place = (np.maximum(aspect, _LONGEST) - _LONGEST) * (_STEPS / (1 - _LONGEST))
        below = np.floor(place)
        self._below, self._share = below.astype(np.intp), place - below

    @property
    def long_edge(self) -> Array:
        return self._between(0)

    @property
    def short_edge(self) -> Array:
        return self._between(1)

    @property
    def deflection(self) -> Array:
        return self._between(2)

    def _between(self, column: int) -> Array:
        values, rises = _table()[column]
        found: Array = self._at_step(values) + self._share * self._at_step(rises)
        return found

    def _at_step(self, column: Array) -> Array:
        # Clipping takes half the time of checking the steps, which are all in range.
        return column.take(self._below, mode="clip")


@cache
def _table() -> list[tuple[Array, Array]]:
    """Each coefficient at even steps of the aspect, and its rise to the next, by Ritz's method.

    The shapes along each side, from −1 to 1, have Legendre's even polynomials as curvatures.
    """
    shapes = [Legendre.basis(2 * i + 2).integ(2, lbnd=-1) for i in range(_TERMS)]
    x, weights = legendre.leggauss(2 * _TERMS + 4)
    values, slopes, curvatures = (np.array([f.deriv(m)(x) for f in shapes]) for m in range(3))
    mass, twist, bend = ((f * weights) @ f.T for f in (values, slopes, curvatures))
    load = np.kron(values @ weights, values @ weights)
    middle, edge = np.array([f(0) for f in shapes]), np.ones(_TERMS)
    across, both, along = np.kron(bend, mass), np.kron(twist, twist), np.kron(mass, bend)

    rows = []
    for aspect in np.linspace(_LONGEST, 1, _STEPS + 1):
        stiffness = across + 2 * aspect**2 * both + aspect**4 * along
        w = np.linalg.solve(stiffness, load).reshape(_TERMS, _TERMS)
        moments = edge @ w @ middle / 4, aspect**2 * middle @ w @ edge / 4
        rows.append((*moments, middle @ w @ middle / 16))
    return [(column, np.diff(column, append=column[-1])) for column in np.array(rows).T.copy()]
