"""The joint sets of a survey: each one's mean and scatter, and the set of each reading."""

import math
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from rockspan.arrays import Array
from rockspan.blocks.orientation import angle_between, plane_of, tunnel_axes
from rockspan.errors import InputError
from rockspan.joints.clusters import FAIRLY_NEAR, distinct, memberships
from rockspan.joints.mixture import GREATEST_KAPPA

LEAST_READINGS = 5
# Terzaghi's weight takes a joint's angle to the scanline as at least this (degrees).
BLIND_ZONE = 15.0


@dataclass(frozen=True)
class Cluster:
    """`weighted_count` is the sum of its readings' weights. `kappa` is NaN with no scatter.

    One that is `drawn_out` is plainly longer than it is wide, as two sets that overlap are.
    """

    mean: Array
    count: int
    weighted_count: float
    kappa: float
    cone_95: float
    drawn_out: bool

    @property
    def plane(self) -> tuple[float, float]:
        return plane_of(self.mean)

    def __str__(self) -> str:
        dip, dip_direction = self.plane
        return f"{dip:.0f}/{round(dip_direction) % 360:03d} ({self.count} readings)"


@dataclass(frozen=True)
class Sets:
    """`labels` has each reading's place in `found`, from 1, or 0 for a stray.

    `too_few` are the clusters of under five readings, which are among the strays.
    """

    found: tuple[Cluster, ...]
    too_few: tuple[Cluster, ...]
    labels: NDArray[np.intp]

    @property
    def close(self) -> list[tuple[float, int, int]]:
        """The angle between two sets that are near enough to be one, and their places in `found`.

        The nearest pair is first.
        """
        pairs = (
            (angle_between(a.mean, b.mean), i, j)
            for (i, a), (j, b) in combinations(enumerate(self.found), 2)
        )
        return sorted(pair for pair in pairs if pair[0] < FAIRLY_NEAR)


def terzaghi_weights(poles: Array, trend: float, plunge: float) -> Array:
    """1/sin of each joint's angle to a scanline, which meets it that much less often.

    >>> terzaghi_weights(np.array([[0, 1.0, 0], [0.6, 0.8, 0], [1, 0, 0]]), 0, 0).round(2)
    array([1.  , 1.25, 3.86])
    """
    sines = np.abs(poles @ tunnel_axes(trend, plunge)[2])
    weights: Array = 1 / np.maximum(sines, math.sin(math.radians(BLIND_ZONE)))
    return weights


def find_sets(poles: Array, weights: Array | None = None, count: int | None = None) -> Sets:
    """`count` sets, or as many as the poles show. Raises InputError unless each has five."""
    needed = LEAST_READINGS * (count or 1)
    if len(poles) < needed:
        wanted = f"{count} sets need" if count and count > 1 else "a set needs"
        raise InputError(
            f"There are {len(poles)} readings, but {wanted} at least {needed}. Map more joints"
            f"{', or ask for fewer sets' if count and count > 1 else ''}."
        )
    sets = find_clusters(poles, weights, count)
    if count and len(sets.found) < count:
        raise InputError(
            f"sets is {count}, but only {len(sets.found)} of them would have {LEAST_READINGS} "
            "readings or more. Ask for fewer sets, or leave sets blank."
        )
    if not sets.found and sets.too_few:
        raise InputError(
            f"The readings gather at {' and '.join(map(str, sets.too_few))}, but a set needs at "
            f"least {LEAST_READINGS}. Map more joints."
        )
    if not sets.found:
        raise InputError(
            f"The {len(poles)} readings show no set: they lie as if at random. Check their "
            "convention, map more joints, or give the number of sets."
        )
    return sets


def find_clusters(poles: Array, weights: Array | None = None, count: int | None = None) -> Sets:
    """As `find_sets`, but content with whatever there is."""
    axes, which = distinct(poles)
    repeats = np.bincount(which).astype(float)
    each = np.ones(len(axes))
    if weights is not None:
        # The least of a repeated reading's weights, which differ by rounding, whatever the order.
        each[:] = np.inf
        np.minimum.at(each, which, weights)
    # Unequal weights make a survey worth fewer readings (Kish).
    worth = repeats * each * (repeats @ each) / (repeats @ each**2)
    shares = memberships(axes, worth, count)
    sets = _described(axes, which, each, shares, worth)
    while count is None and (pair := _indistinct(sets)):
        rows = [int(shares[:, which[sets.labels == i + 1]].sum(axis=1).argmax()) for i in pair]
        shares = np.vstack([np.delete(shares, rows, axis=0), shares[rows].sum(axis=0)])
        sets = _described(axes, which, each, shares, worth)
    return sets


def _indistinct(sets: Sets) -> tuple[int, int] | None:
    """Two close sets whose cones overlap: a few tight readings show a gap by chance."""
    cones = [found.cone_95 for found in sets.found]
    return next(((i, j) for angle, i, j in sets.close if angle < cones[i] + cones[j]), None)


def named_sets(poles: Array, labels: NDArray[np.intp], weights: Array | None = None) -> Sets:
    """Sets that the mapper assigned: `labels` run from 1, with 0 for none. They keep that order."""
    each = np.ones(len(poles)) if weights is None else weights
    found = []
    for label in range(1, int(labels.max()) + 1):
        mine = labels == label
        found.append(_cluster(poles[mine], np.ones(mine.sum()), each[mine], int(mine.sum())))
    return Sets(tuple(found), (), labels)


def _described(
    axes: Array, which: NDArray[np.intp], each: Array, shares: Array, worth: Array
) -> Sets:
    repeats = np.bincount(which)
    likeliest = np.vstack([1 - shares.sum(axis=0), shares]).argmax(axis=0)
    # A pole between two sets is no stray, though the background may outdo either alone.
    if len(shares):
        likeliest = np.where(shares.sum(axis=0) > 0.5, shares.argmax(axis=0) + 1, 0)
    counts = np.bincount(likeliest[which], minlength=len(shares) + 1)[1:]
    present = np.flatnonzero(counts)
    # A trace of a far pole would give scatter to readings that are all alike.
    shares = np.where(shares > 1e-6, shares, 0)[present]
    clusters = [
        _cluster(axes, share * repeats, each, int(counts[i]))
        for i, share in zip(present, shares, strict=True)
    ]
    widening = _widening(axes, worth, shares, clusters)
    clusters = [
        replace(c, cone_95=min(c.cone_95 * wider, 90.0))
        for c, wider in zip(clusters, widening.tolist(), strict=True)
    ]
    order = sorted(range(len(clusters)), key=lambda i: (-clusters[i].count, clusters[i].plane))
    large = [i for i in order if clusters[i].count >= LEAST_READINGS]
    numbers = np.zeros(len(counts) + 1, np.intp)
    numbers[present[large] + 1] = np.arange(1, len(large) + 1)
    return Sets(
        tuple(clusters[i] for i in large),
        tuple(clusters[i] for i in order if i not in large and clusters[i].count > 1),
        numbers[likeliest[which]],
    )


def _cluster(poles: Array, readings: Array, each: Array, count: int) -> Cluster:
    """Fisher's estimates, where a pole stands for so many `readings`, of the weight `each`."""
    weights = readings * each
    mean = np.linalg.eigh((poles.T * weights) @ poles).eigenvectors[:, -1]
    for _ in range(3):
        aligned = np.where((poles @ mean < 0)[:, None], -poles, poles)
        mean = weights @ aligned / np.linalg.norm(weights @ aligned)
    # 1 − R/N, from chords, which keep their digits in a tight set.
    spread = float(weights @ ((aligned - mean) ** 2).sum(axis=1) / 2 / weights.sum())
    n = max(float(weights.sum() ** 2 / (weights @ each)), 1.5)
    kappa = (n - 1) / (n * spread) if spread > 1e-20 else math.nan
    versine = min(spread / (1 - spread) * (20 ** (1 / (n - 1)) - 1), 1)
    cone = math.degrees(2 * math.asin(math.sqrt(versine / 2)))
    narrow, wide, _ = np.linalg.eigvalsh((aligned.T * weights) @ aligned) / weights.sum()
    # For a round set this is chi-squared with two degrees of freedom: 9.2 is its 1% point.
    unevenness = n * ((wide - narrow) / (wide + narrow + 1e-12)) ** 2
    drawn_out = bool(unevenness > 9.2 and wide > 2 * narrow and wide > math.radians(8) ** 2)
    upward = mean if mean[2] >= 0 else -mean
    return Cluster(upward, count, float(weights.sum()), kappa, cone, drawn_out)


def _widening(poles: Array, worth: Array, shares: Array, clusters: list[Cluster]) -> Array:
    """How much wider each cone is for not knowing which poles are whose (Louis 1982).

    The information in the poles is that with their sets known, less the variance of the score.
    A set's scores are for its mean (two), its kappa and its size, each scaled to variance 1.
    """
    if not clusters:
        return np.empty(0)
    scores = []
    for cluster, share in zip(clusters, shares, strict=True):
        kappa = cluster.kappa if cluster.kappa < 1e3 * GREATEST_KAPPA else GREATEST_KAPPA
        dip, dip_direction = cluster.plane
        cosines = poles @ cluster.mean
        across = tunnel_axes(dip_direction, 90 + dip)[:2] @ poles.T * np.sign(cosines)
        rows = [*math.sqrt(kappa) * across, kappa * (np.abs(cosines) - 1) + 1, np.ones(len(poles))]
        scores.append((np.array(rows) / math.sqrt(share @ worth), share))
    stray = 1 - shares.sum(axis=0)
    if stray @ worth > 0.5:
        scores.append((np.ones((1, len(poles))) / math.sqrt(stray @ worth), stray))

    expected = np.vstack([score * share for score, share in scores])
    information = np.eye(len(expected)) + (expected * worth) @ expected.T
    for i, (score, share) in enumerate(scores):
        own = slice(4 * i, 4 * i + len(score))
        information[own, own] -= (score * share * worth) @ score.T
    values, vectors = np.linalg.eigh(information)
    variances = (vectors**2 / np.clip(values, 0.02, 1)).sum(axis=1)
    across_means = variances[: 4 * len(clusters)].reshape(-1, 4)[:, :2]
    # The doubt lies along the line to a neighbour, and a round cone must hold a long ellipse.
    widening: Array = np.sqrt((across_means.mean(axis=1) + across_means.max(axis=1)) / 2)
    return widening
