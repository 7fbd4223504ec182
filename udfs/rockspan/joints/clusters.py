"""How many clusters the poles form, and how surely each pole belongs to each."""

import math
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from rockspan.arrays import Array
from rockspan.blocks.orientation import angle_between
from rockspan.joints.mixture import Mixture, growing, settled, without_background

# More readings than this tell no more of the number of sets, only that no set is quite Fisher's.
_MOST_EVIDENCE = 2000
# The search takes a long survey in cells of this size (radians).
_CELL, _MOST_POLES = 0.04, 600
# The information criterion is too lenient with a handful of readings.
_LEAST_PENALTY = 7.0
# Components are one set if they are this near (degrees), or fairly near with no valley between.
_NEAR, FAIRLY_NEAR, _VALLEY = 11.0, 24.0, 0.6


def memberships(poles: Array, weights: Array, count: int | None = None) -> Array:
    """The probability that each pole is of each cluster: (cluster, pole). The rest is stray.

    `weights` say how many readings each pole is worth. `count` is found if it is None.
    """
    coarse, evidence = _coarsened(poles, weights)
    evidence = evidence * min(1, _MOST_EVIDENCE / evidence.sum())
    # Schwarz's criterion: half the log of the readings for a mean (two numbers) and a kappa.
    penalty = max(1.5 * math.log(evidence.sum()), _LEAST_PENALTY)
    fits: list[Mixture] = []
    scores = [0.0]
    for mixture in growing(coarse, evidence):
        fits.append(mixture)
        scores.append(mixture.likelihood(coarse, evidence) - penalty * len(mixture))
        if len(fits) >= max(int(np.argmax(scores)) + 2, count or 0):
            break

    best = int(np.argmax(scores))
    groups = _grouped(fits[best - 1]) if best else []
    if count and count != len(groups):
        best, groups = count, [[i] for i in range(count)]
    if not groups:
        return np.empty((0, len(poles)))
    mixture = settled(fits[best - 1], poles, weights, gain=1e-8 * weights.sum())
    # The background must earn its place too, or it would take the tails of clean sets.
    clean = settled(without_background(mixture), poles, weights, gain=1e-8 * weights.sum())
    if mixture.likelihood(poles, weights) - clean.likelihood(poles, weights) < penalty / 2:
        mixture = clean
    parts = mixture.parts(poles) / mixture.density(poles)
    return np.array([parts[group].sum(axis=0) for group in groups])


def distinct(poles: Array) -> tuple[Array, NDArray[np.intp]]:
    """The different axes, in an order and sense of their own, and which of them each pole is."""
    rounded = np.round(poles, 12)
    east, north, up = rounded.T
    leading = np.where(up != 0, up, np.where(north != 0, north, east))
    axes, which = np.unique(rounded * np.sign(leading)[:, None] + 0.0, axis=0, return_inverse=True)
    return axes / np.linalg.norm(axes, axis=1, keepdims=True), which.ravel()


def _coarsened(poles: Array, weights: Array) -> tuple[Array, Array]:
    if len(poles) <= _MOST_POLES:
        return poles, weights
    east, north, up = poles.T
    cells = np.round((east + 1j * north) / np.sqrt(1 + up) * math.sqrt(2) / _CELL)
    cell = np.unique(cells, return_inverse=True)[1]
    sums = np.column_stack([np.bincount(cell, weights * part) for part in poles.T])
    totals = np.bincount(cell, weights).astype(float)
    return sums / np.linalg.norm(sums, axis=1, keepdims=True), totals


def _grouped(mixture: Mixture) -> list[list[int]]:
    """A long or heavy-tailed set takes several round components, which are put together."""
    group = list(range(len(mixture)))
    for i, j in combinations(range(len(mixture)), 2):
        if _are_one(mixture, mixture.means[i], mixture.means[j]):
            group = [group[i] if label == group[j] else label for label in group]
    return [[i for i, label in enumerate(group) if label == each] for each in sorted(set(group))]


def _are_one(mixture: Mixture, a: Array, b: Array) -> bool:
    angle = angle_between(a, b)
    if not _NEAR <= angle < FAIRLY_NEAR:
        return angle < _NEAR
    path = np.linspace(a, math.copysign(1, a @ b) * b, 21)
    density = mixture.density(path / np.linalg.norm(path, axis=1, keepdims=True))
    return bool(density.min() > _VALLEY * min(density[0], density[-1]))
