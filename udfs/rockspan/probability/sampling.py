"""Monte Carlo and Latin hypercube sampling, a block at a time so that memory stays small."""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice

import numpy as np
from scipy.special import betaincinv, ndtri

from rockspan.arrays import Array, keep_freed_memory
from rockspan.probability.nataf import Variables
from rockspan.progress import report_progress

# Takes an array per variable. NaN marks an impossible point, and infinity one that has no value
# and cannot fail.
Least = Callable[[Sequence[Array]], Array]

# Small enough for a solver's arrays to stay in the cache. Changing it changes what a seed gives.
BLOCK = 8192
BINS = 20
_AHEAD = 4


@dataclass
class Tally:
    """What is kept of the samples. The moments and the histogram are of those with a value."""

    threshold: float
    drawn: int = 0
    impossible: int = 0
    exempt: int = 0
    failures: int = 0

    def __post_init__(self) -> None:
        self.counts = np.zeros(BINS, dtype=np.int64)
        self._least, self._most = math.inf, -math.inf
        self._sum = self._squares = self._centre = self._width = self._first_bin = 0.0

    def add(self, values: Array) -> None:
        self.drawn += values.size
        least, most = float(values.min()), float(values.max())
        if not math.isfinite(least + most):
            self.impossible += int(np.isnan(values).sum())
            self.exempt += int((values == math.inf).sum())
            values = values[np.isfinite(values)]
            if not values.size:
                return
            least, most = float(values.min()), float(values.max())
        if not self._width:
            self._choose_bins(values)
        self.failures += int(np.count_nonzero(values < self.threshold))
        self._least, self._most = min(self._least, least), max(self._most, most)
        offsets = values - self._centre
        self._sum += float(offsets.sum())
        self._squares += float(np.einsum("i,i", offsets, offsets))
        bins = (values - self.threshold) * (1 / self._width)
        bins -= self._first_bin
        bins.clip(0, BINS - 1, out=bins)
        self.counts += np.bincount(bins.astype(np.intp), minlength=BINS)

    def _choose_bins(self, values: Array) -> None:
        """Bins of a round width, with an edge at the threshold, over the bulk of the values."""
        low, quartile, self._centre, upper, high = np.quantile(
            values, [0.001, 0.25, 0.5, 0.75, 0.999]
        ).tolist()
        if upper > quartile:
            # A factor of safety may have a tail out to its cap, which would fill every bin.
            high = min(high, upper + 4 * (upper - quartile))
        least = (high - low or abs(high) or 1.0) / (BINS - 1)
        decade = 10.0 ** math.floor(math.log10(least))
        self._width = next(m * decade for m in (1, 2, 2.5, 5, 10) if m * decade >= least)
        self._first_bin = math.floor((low - self.threshold) / self._width)

    @property
    def edges(self) -> Array:
        """The first and last bins reach out to the least and greatest values."""
        edges = self.threshold + self._width * (self._first_bin + np.arange(BINS + 1.0))
        edges[0], edges[-1] = min(edges[0], self._least), max(edges[-1], self._most)
        return edges

    @property
    def valued(self) -> int:
        return self.drawn - self.impossible - self.exempt

    @property
    def pf(self) -> float:
        return self.failures / (self.drawn - self.impossible)

    @property
    def beta(self) -> float:
        return float(-ndtri(self.pf)) + 0.0 if 0 < self.pf < 1 else math.nan

    @property
    def pf_low(self) -> float:
        """With `pf_high`, the exact binomial 95% interval of Clopper and Pearson."""
        return _lower_limit(self.failures, self.drawn - self.impossible)

    @property
    def pf_high(self) -> float:
        """Counts the impossible samples as failures."""
        return 1 - _lower_limit(self.drawn - self.impossible - self.failures, self.drawn)

    @property
    def mean(self) -> float:
        return self._centre + self._sum / self.valued if self.valued else math.nan

    @property
    def std(self) -> float:
        if self.valued < 2:
            return math.nan
        return math.sqrt(max(self._squares - self._sum**2 / self.valued, 0) / (self.valued - 1))


def _lower_limit(hits: int, trials: int) -> float:
    return float(betaincinv(hits, trials - hits + 1, 0.025)) if hits else 0.0


def seeded(seed: int) -> np.random.Generator:
    # Named, since numpy may change its default; and the quickest of its generators.
    return np.random.Generator(np.random.SFC64(seed))


def blocks(variables: Variables, count: int, seed: int, latin: bool) -> Iterator[Sequence[Array]]:
    """The samples of a seed. With `latin`, each block is a hypercube of its own."""
    generator = seeded(seed)
    for start in range(0, count, BLOCK):
        size = min(BLOCK, count - start)
        if latin:
            strata = np.array([generator.permutation(size) for _ in variables.marginals])
            shares = (strata + generator.random(strata.shape)) / size
            yield list(variables.from_normal(ndtri(shares.clip(1e-16, 1 - 1e-16))))
        else:
            yield variables.draw(generator, size)


def sample(
    least: Least, variables: Variables, threshold: float, count: int, seed: int, latin: bool = False
) -> Tally:
    tally = Tally(threshold)
    keep_freed_memory()
    for block in _drawn_ahead(blocks(variables, count, seed, latin)):
        tally.add(least(block))
        report_progress("Sampling", tally.drawn, count)
    return tally


def _drawn_ahead(source: Iterator[Sequence[Array]]) -> Iterator[Sequence[Array]]:
    """Drawing takes nearly as long as solving a beam, and numpy lets another core do it."""
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(list, islice(source, _AHEAD))
        while drawn := coming.result():
            coming = pool.submit(list, islice(source, _AHEAD))
            yield from drawn
