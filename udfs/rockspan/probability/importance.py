"""Importance sampling: small probabilities from samples that are drawn where the rare cases lie.

Most samples lie round the design points. The rest are spread widely about the origin, and any of
those that shows a region with no design point gives the mixture a new centre. If the estimate then
converges slowly, the mixture is fitted to the weighted samples. Samples that have shaped the
mixture are left out of the estimate, which they would bias.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from rockspan.arrays import Array, Mask, keep_freed_memory
from rockspan.probability.design_point import DesignPoint
from rockspan.probability.mixture import Mixture, Part, round_part, with_share
from rockspan.probability.nataf import Variables
from rockspan.probability.sampling import BLOCK, Least, seeded
from rockspan.probability.scouting import draw_in, norms, spreads_for

# Sampling stops at this coefficient of variation, once beta's standard error is also within this.
_PRECISION = 0.05
_BETA_ERROR = 0.015
# An estimate from fewer hits than this is mostly too low, and so is its error.
_LEAST_WORTH = 20
_WIDE_SHARE = 0.2
# With no design point to go by, the spreads of the first samples.
_BLIND_SPREADS = (1.0, 1.6, 2.5, 4.0, 6.0)
_Z95 = 1.959964


@dataclass(frozen=True)
class Tail:
    """The probability of the side of the limit surface that the origin is not on.

    It is that among the possible cases; `impossible` is the probability of the others. It is 0,
    and the indices are NaN, if too few samples were on that side.
    """

    probability: float
    error: float
    median_fails: bool
    impossible: float
    drawn: int
    precise: bool
    # The likeliest point that was seen on that side, if there was any.
    likeliest: Array | None

    @property
    def pf(self) -> float:
        return 1 - self.probability if self.median_fails else self.probability

    @property
    def beta(self) -> float:
        return self._index(self.probability)

    @property
    def beta_high(self) -> float:
        """With `beta_low`, the 95% interval."""
        return self._index(self._limits[self.median_fails])

    @property
    def beta_low(self) -> float:
        """Counts the impossible cases as failures."""
        possible = self._limits[not self.median_fails] * (1 - self.impossible)
        return self._index(possible if self.median_fails else possible + self.impossible)

    @property
    def _limits(self) -> tuple[float, float]:
        # In the logarithm, since the weights are skew and the lower limit must stay positive.
        ratio = math.exp(_Z95 * self.error / self.probability) if self.probability else math.nan
        return self.probability / ratio, self.probability * ratio

    def _index(self, tail: float) -> float:
        if not tail > 0:
            return math.nan
        return float(ndtri(min(tail, 1 - 1e-9))) * (1 if self.median_fails else -1) + 0.0


def importance_sample(
    least: Least,
    variables: Variables,
    threshold: float,
    points: Sequence[DesignPoint],
    *,
    fewest: int = 4000,
    most: int = 100_000,
    seed: int = 0,
) -> Tail:
    """Draws `fewest` to `most` samples. The design `points` help, but any may be missing.

    >>> from rockspan.probability.distributions import Normal
    >>> pair = Variables([Normal(mean=30, std=2), Normal(mean=15, std=1.5)])
    >>> round(importance_sample(lambda x: x[0] - x[1], pair, 0, points=()).beta, 1)
    6.0
    """
    keep_freed_memory()
    with np.errstate(all="ignore"):
        sampler = _Sampler(lambda u: least(list(variables.from_normal(u))), threshold, seed)
        return sampler.run(len(variables), points, min(fewest, most), most)


class _Sums:
    """Of the samples from one mixture."""

    def __init__(self) -> None:
        self.count = 0
        self.total = self.root_of_squares = self.impossible = 0.0

    @property
    def mean(self) -> float:
        return self.total / self.count

    @property
    def error(self) -> float:
        return self.mean * math.sqrt(max(1 / self.worth - 1 / self.count, 0)) if self.total else 0.0

    @property
    def worth(self) -> float:
        """How many hits of equal weight would say as much."""
        return (self.total / self.root_of_squares) ** 2 if self.total else 0.0

    @property
    def shortfall(self) -> float:
        """The samples that are needed, over those that there are."""
        if self.worth < _LEAST_WORTH:
            return math.inf
        slope = math.exp(-(float(ndtri(min(self.mean, 0.5))) ** 2) / 2) / math.sqrt(2 * math.pi)
        return (self.error / min(_PRECISION * self.mean, _BETA_ERROR * slope)) ** 2


class _Sampler:
    def __init__(self, values: Callable[[Array], Array], threshold: float, seed: int) -> None:
        self._values = values
        self._threshold = threshold
        self._generator = seeded(seed)
        self._centres: list[Array] = []
        self._median_fails = False

    def run(self, size: int, points: Sequence[DesignPoint], fewest: int, most: int) -> Tail:
        self._origin = np.zeros(size)
        if points:
            self._median_fails = points[0].beta < 0
        else:
            self._median_fails = bool(self._values(self._origin[:, None])[0] < self._threshold)
        self._centres = [p.u for p in points if (p.beta < 0) == self._median_fails]
        fitted: Mixture | None = None
        sums, drawn, scouted = _Sums(), 0, False
        batch = min(fewest, BLOCK, most // 3 or 1)
        likeliest, patience = None, 0
        while drawn < most:
            count = min(batch, most - drawn)
            hits, weights = self._add(sums, self._mixture(fitted), count)
            drawn += count
            if hits.size:
                seen = hits if likeliest is None else np.column_stack([hits, likeliest])
                likeliest = seen[:, norms(seen).argmin()]
            if hits.size and most - drawn >= batch and not scouted:
                # The first few hits of a blind search may all be of one region.
                scouted = bool(self._centres)
                if self._scout(hits, tries=min(96, max(batch // 16, 16))):
                    sums = _Sums()
                    continue
            if sums.shortfall <= 1 and sums.count >= fewest:
                break
            slow = (sums.shortfall - 1) * sums.count > 1.5 * batch
            # A short run of a new mixture would be worse than what there is.
            room = most - drawn >= max(sums.count, batch)
            if hits.size and room and slow and sums.count >= patience:
                fitted = self._refitted(fitted, hits, weights)
                # Each fit is given twice as long to prove itself as the last.
                sums, patience = _Sums(), 2 * patience or batch
        impossible = self._impossible(sums, batch)
        possible = max(1 - impossible, 1e-9)
        return Tail(
            min(sums.mean / possible, 1.0) if sums.worth >= _LEAST_WORTH else 0.0,
            sums.error / possible,
            self._median_fails,
            impossible,
            drawn,
            sums.shortfall <= 1,
            likeliest,
        )

    def _across(self, values: Array) -> Mask:
        return values >= self._threshold if self._median_fails else values < self._threshold

    def _add(self, sums: _Sums, mixture: Mixture, count: int) -> tuple[Array, Array]:
        """Draws a batch, and gives its points that are across the surface, with their weights."""
        u, mixture = mixture.draw(self._generator, count)
        values = self._values(u)
        hits = u[:, self._across(values)]
        weights = mixture.weights(hits)
        sums.count += count
        sums.total += float(weights.sum())
        # Scaled, since the square of a very small weight would underflow.
        peak = float(weights.max(initial=1e-300))
        sums.root_of_squares = math.hypot(sums.root_of_squares, peak * float(norms(weights / peak)))
        if (impossible := np.isnan(values)).any():
            sums.impossible += float(mixture.weights(u[:, impossible]).sum())
        return hits, weights

    @property
    def _nearest(self) -> float:
        return min((math.hypot(*centre) for centre in self._centres), default=math.inf)

    def _round_centres(self, spread: float = 1.0) -> list[Part]:
        # A centre that seems far less likely may still stand for a broad region.
        tails = np.array([ndtr(-min(math.hypot(*centre), 30)) for centre in self._centres])
        shares = np.sqrt(tails / tails.max()) + 0.05
        return [round_part(s, c, spread) for s, c in zip(shares, self._centres, strict=True)]

    def _mixture(self, fitted: Mixture | None) -> Mixture:
        spreads = spreads_for(self._nearest) if self._centres else _BLIND_SPREADS
        wide = with_share([round_part(1, self._origin, s) for s in spreads], _WIDE_SHARE)
        if not self._centres:
            return Mixture(wide)
        # The broader parts bound the weights where the surface curves towards the origin.
        broader = with_share(self._round_centres(1.5), 0.15)
        close = fitted.parts if fitted else self._round_centres()
        return Mixture([*wide, *broader, *with_share(close, 0.85 - _WIDE_SHARE)])

    def _scout(self, hits: Array, tries: int) -> bool:
        """Adds a centre for each region among the `hits` that has none, and says if it did."""
        centres = np.array(self._centres).reshape(-1, len(hits))
        lengths = norms(centres.T)[:, None]

        def known(u: Array) -> Mask:
            return np.asarray((centres @ u >= lengths * (lengths - 1)).any(axis=0))

        nearest = min(self._nearest, float(norms(hits).min()))
        found = draw_in(
            hits,
            lambda u: self._across(self._values(u)),
            known,
            math.sqrt(nearest * nearest + 12),
            self._generator,
            tries,
        )
        self._centres += list(found.T)
        return bool(found.size)

    def _refitted(self, fitted: Mixture | None, hits: Array, weights: Array) -> Mixture:
        start = list(fitted.parts if fitted else self._round_centres())
        heaviest = weights.argmax()
        if weights[heaviest] > 0.1 * weights.sum():
            # One sample weighs so much only where the mixture is far too thin.
            self._centres.append(hits[:, heaviest])
            start = [*with_share(start, 0.8), round_part(0.2, hits[:, heaviest])]
        return Mixture(start).fitted(hits, weights)

    def _impossible(self, sums: _Sums, count: int) -> float:
        """The mixture suits a rare event, so a common one is counted in a plain sample."""
        if sums.impossible < 0.005 * sums.count:
            return sums.impossible / sums.count
        u = self._generator.standard_normal((len(self._origin), count))
        return float(np.isnan(self._values(u)).mean())
