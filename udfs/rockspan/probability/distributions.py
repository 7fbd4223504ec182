"""The distributions of one variable, each cut off at `low` and `high`."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import ndtr, ndtri

from rockspan.arrays import Array

# The probability of a normal score beyond this is under 1e-38.
_NEVER_DRAWN = 13.0
# Among so many scores, it pays to pick out those that a cut affects.
_MANY = 1000


@dataclass(frozen=True, kw_only=True)
class Distribution(ABC):
    """`mean` is that of the whole distribution, before it is cut."""

    mean: float
    low: float = -math.inf
    high: float = math.inf

    @abstractmethod
    def below(self, x: float) -> float:
        """The share of the whole distribution that lies below x."""

    @abstractmethod
    def from_normal(self, z: Array, reach: float = math.inf) -> Array:
        """The values with the same probabilities as the standard normal z, where |z| <= reach."""

    @abstractmethod
    def draw(self, generator: np.random.Generator, count: int) -> Array:
        """Independent samples."""

    @cached_property
    def kept(self) -> float:
        """The share that the cuts leave."""
        return max(self.below(self.high) - self.below(self.low), 0.0)

    def cut(self, low: float, high: float) -> Self:
        return replace(self, low=max(self.low, low), high=min(self.high, high))

    def moved_to(self, mean: float) -> Self:
        return replace(self, mean=mean)

    def _inside(self, x: Array) -> Array:
        # Rounding must not carry a value past a cut, where a solver may have no answer.
        return np.minimum(np.maximum(x, self.low), self.high)


@dataclass(frozen=True, kw_only=True)
class Normal(Distribution):
    """
    >>> Normal(mean=30, std=2).from_normal(np.array([-1.0, 3.0]))
    array([28., 36.])
    """

    std: float

    def _score(self, x: float) -> float:
        return (x - self.mean) / self.std

    def _value(self, score: Array) -> Array:
        x = self.std * score
        x += self.mean
        return x

    def below(self, x: float) -> float:
        return _normal_below(self._score(x))

    @cached_property
    def _uncut_reach(self) -> float:
        """Within this score, the cuts change no probability by one part in 1e10."""
        nearer = min(-self._score(self.low), self._score(self.high))
        return math.sqrt(nearer * nearer - 46) if nearer > 7 else -1.0

    def from_normal(self, z: Array, reach: float = math.inf) -> Array:
        if reach <= self._uncut_reach:
            return self._value(z)
        if z.size < _MANY or self._uncut_reach < 0:
            return self._cut_value(z)
        x, far = self._value(z), np.flatnonzero(np.abs(z) > self._uncut_reach)
        x[far] = self._cut_value(z[far])
        return x

    @cached_property
    def _cut_tails(self) -> tuple[float, float]:
        return _normal_below(self._score(self.low)), _normal_below(-self._score(self.high))

    def _cut_value(self, z: Array) -> Array:
        # Each half from its own tail, which keeps the digits of a small probability.
        upper, (below, above) = z > 0, self._cut_tails
        side, beyond = np.where(upper, -1.0, 1.0), np.where(upper, above, below)
        return self._inside(self._value(side * ndtri(beyond + self.kept * ndtr(side * z))))

    def draw(self, generator: np.random.Generator, count: int) -> Array:
        x = self._value(generator.standard_normal(count))
        too_low = self._score(self.low) > -_NEVER_DRAWN and x.min() < self.low
        if too_low or (self._score(self.high) < _NEVER_DRAWN and x.max() > self.high):
            # Replacing only the strays is exact, and spares the rest the inverse function.
            strays = np.flatnonzero((x < self.low) | (x > self.high))
            x[strays] = self.from_normal(generator.standard_normal(strays.size))
        return x


@dataclass(frozen=True, kw_only=True)
class Lognormal(Normal):
    """`mean` and `std` are those of the variable, not of its logarithm."""

    @cached_property
    def _logarithm(self) -> tuple[float, float]:
        variance = math.log1p((self.std / self.mean) ** 2)
        return math.log(self.mean) - variance / 2, math.sqrt(variance)

    def _score(self, x: float) -> float:
        centre, spread = self._logarithm
        return (math.log(x) - centre) / spread if x > 0 else -math.inf

    def _value(self, score: Array) -> Array:
        centre, spread = self._logarithm
        x = spread * score
        x += centre
        return np.exp(x, out=x)

    def moved_to(self, mean: float) -> Self:
        """Keeps the coefficient of variation, where the others keep the deviation."""
        return replace(self, mean=mean, std=self.std * mean / self.mean)


@dataclass(frozen=True, kw_only=True)
class _Bounded(Distribution):
    @abstractmethod
    def _quantile(self, share: Array) -> Array: ...

    def _cut_quantile(self, share: Array) -> Array:
        return self._inside(self._quantile(self.below(self.low) + self.kept * share))

    def from_normal(self, z: Array, reach: float = math.inf) -> Array:
        return self._cut_quantile(ndtr(z))

    def draw(self, generator: np.random.Generator, count: int) -> Array:
        return self._cut_quantile(generator.random(count))


@dataclass(frozen=True, kw_only=True)
class Uniform(_Bounded):
    width: float

    @classmethod
    def between(cls, start: float, end: float) -> Self:
        return cls(mean=(start + end) / 2, width=end - start)

    def below(self, x: float) -> float:
        return min(max((x - self.mean) / self.width + 0.5, 0.0), 1.0)

    def _quantile(self, share: Array) -> Array:
        return self.mean + self.width * (share - 0.5)


@dataclass(frozen=True, kw_only=True)
class Triangular(_Bounded):
    """The density rises over the length `rise` to its mode, and falls over `fall`."""

    rise: float
    fall: float

    @classmethod
    def between(cls, start: float, mode: float, end: float) -> Self:
        return cls(mean=(start + mode + end) / 3, rise=mode - start, fall=end - mode)

    @property
    def _mode(self) -> float:
        return self.mean + (self.rise - self.fall) / 3

    def below(self, x: float) -> float:
        past, width = x - self._mode, self.rise + self.fall
        if past <= -self.rise or past >= self.fall:
            return float(past >= self.fall)
        if past < 0:
            return (past + self.rise) ** 2 / (width * self.rise)
        return 1 - (self.fall - past) ** 2 / (width * self.fall)

    def _quantile(self, share: Array) -> Array:
        width = self.rise + self.fall
        rising = np.sqrt(share * (width * self.rise)) - self.rise
        falling = self.fall - np.sqrt(np.abs(1 - share) * (width * self.fall))
        return self._mode + np.where(share * width < self.rise, rising, falling)


def _normal_below(score: float) -> float:
    return math.erfc(-score / math.sqrt(2)) / 2
