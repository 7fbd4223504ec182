"""Wedges of joints with sampled orientations and lengths (Bagheri 2011, ch. 2).

A sample draws one joint of each set, and is scored by the largest unstable wedge that they form.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from rockspan.arrays import Array, keep_freed_memory
from rockspan.blocks.orientation import fisher_poles, tunnel_axes
from rockspan.blocks.tally import at_least, histogram
from rockspan.blocks.wedges.blocks import JointSet, Triples, members_of, poles_of, triples_of
from rockspan.blocks.wedges.field_stress import FieldStress
from rockspan.blocks.wedges.loads import Bolts, Earthquake, Loads, Shotcrete
from rockspan.blocks.wedges.parallels import Parallels, find_parallels
from rockspan.blocks.wedges.scoring import Scoring
from rockspan.blocks.wedges.section import Indices, Section
from rockspan.blocks.wedges.sizing import QUICK, THOROUGH
from rockspan.progress import report_progress

# Triples of joints solved at once: few enough for their arrays to stay in the processor's cache.
_BLOCK = 3400
# Up to so many are sized as closely as WEDGE's. Of more, so many of the first and of the largest.
_FEW, _CHECKED = 200, 20
# If the quick sizing left this share of those low by that, its misses are not lost in the scatter.
_OFTEN, _LOW = 0.15, 0.005
# A sampled trace is at least this long (m), so that its wedge stays clear of rounding error.
_SHORTEST = 1e-3
# The classes of the histogram end at these volumes (m³); the last has no end.
_CLASSES = (0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0)


class WedgeSimulation:
    """`volumes` has the largest unstable wedge (m³) of each sample, or 0 if it has none."""

    def __init__(
        self,
        joint_sets: tuple[JointSet, ...],
        section: Section,
        trend: float,
        plunge: float,
        unit_weight: float,
        stress: FieldStress | None,
        samples: float,
        seed: float,
        location: str,
        support_pressure: float,
        water_pressure: float,
        min_volume: float,
        bolts: Bolts | None,
        shotcrete: Shotcrete | None,
        seismic: Earthquake | None,
    ) -> None:
        self._sets, self._section, self._location = joint_sets, section, location
        self._samples, self._seed, self._stress = int(samples), int(seed), stress
        self.greatest_cohesion = max(s.cohesion for s in joint_sets)
        self._axes = tunnel_axes(trend, plunge)
        given = stress, support_pressure, water_pressure, bolts, shotcrete, seismic
        self._loads = Loads.of(self._axes, unit_weight, *given)
        self.smallest = self._loads.smallest(min_volume)

    @cached_property
    def volumes(self) -> Array:
        return self._run(credit_clamping=False)

    @cached_property
    def volumes_with_stress(self) -> Array:
        return self._run(credit_clamping=True) if self._stress else self.volumes

    @property
    def pf(self) -> float:
        return np.count_nonzero(self.volumes) / self._samples

    @property
    def pf_low(self) -> float:
        return at_least(int(np.count_nonzero(self.volumes)), self._samples)

    @property
    def pf_high(self) -> float:
        return 1 - at_least(int(np.count_nonzero(self.volumes == 0)), self._samples)

    @property
    def pf_with_stress(self) -> float:
        return np.count_nonzero(self.volumes_with_stress) / self._samples

    @property
    def mean_volume(self) -> float:
        return float(self.volumes.mean())

    @property
    def mean_volume_with_stress(self) -> float:
        return float(self.volumes_with_stress.mean())

    @property
    def volume_50(self) -> float:
        return float(np.quantile(self.volumes, 0.5))

    @property
    def volume_95(self) -> float:
        return float(np.quantile(self.volumes, 0.95))

    @property
    def volume_99(self) -> float:
        return float(np.quantile(self.volumes, 0.99))

    @property
    def max_volume(self) -> float:
        return float(self.volumes.max())

    @property
    def histogram(self) -> list[list[float | str | None]]:
        return histogram(self.volumes, _CLASSES, "m³")

    @cached_property
    def parallels(self) -> Parallels:
        """Of the sets' mean orientations."""
        wet = self._loads.water > 0
        return find_parallels(self._sets, self._axes, self._section, self._location, wet)

    def _run(self, credit_clamping: bool) -> Array:
        loads = self._loads
        brittle = bool(self.greatest_cohesion or any(s.jrc > 0 for s in self._sets))
        stressed = self._stress and (credit_clamping or brittle)
        given = self._section, loads, self._location, self.smallest, credit_clamping
        every_size = bool(loads.water or loads.bolts or stressed)
        per_sample = math.comb(len(self._sets), 3)
        closely = Scoring(*given, every_size, per_sample, THOROUGH)
        keep_freed_memory()
        if self._samples * per_sample > _FEW:
            volumes, checked, triples = self._scored(replace(closely, effort=QUICK))
            again = closely.of(triples)
            if np.mean(volumes[checked] < again * (1 - _LOW)) < _OFTEN:
                volumes[checked] = np.maximum(volumes[checked], again)
                return volumes
        return self._scored(closely)[0]

    def _scored(self, scoring: Scoring) -> tuple[Array, Indices, Triples]:
        """With the numbers of the first few samples and of the largest, and their joints."""
        volumes, per_sample = np.zeros(self._samples), scoring.per_sample
        few, kept = max(_CHECKED // per_sample, 2), np.zeros(0, np.intp)
        parts: list[Triples] = []
        for start, triples in self._draws():
            scores = scoring.of(triples)
            volumes[start : start + len(scores)] = scores
            report_progress("WEDGE_SIMULATE", start + len(scores), self._samples)

            kept = np.append(kept, start + np.arange(len(scores)))
            best = np.union1d(np.flatnonzero(kept < few), np.argsort(-volumes[kept])[:few])
            rows = (best[:, None] * per_sample + np.arange(per_sample)).ravel()
            columns = zip(*parts, triples, strict=True)
            kept, parts = kept[best], [Triples(*(np.concatenate(c)[rows] for c in columns))]
        return volumes, kept, parts[0]

    def _draws(self) -> Iterator[tuple[int, Triples]]:
        """Blocks of samples, each with the number of its first.

        Every set has its own streams, so a change to one set leaves the others' joints as they
        were, and more samples extend fewer.
        """
        members, means = members_of(self._sets), poles_of(self._sets)
        streams = [np.random.default_rng([self._seed, s.row]).spawn(2) for s in self._sets]
        step = math.ceil(_BLOCK / len(members))
        for start in range(0, self._samples, step):
            count = min(step, self._samples - start)
            poles = np.tile(means, (count, 1, 1))
            traces = np.empty((count, len(means)))
            for i, (joints, (turns, lengths)) in enumerate(zip(self._sets, streams, strict=True)):
                if not math.isnan(joints.kappa):
                    poles[:, i] = fisher_poles(means[i], joints.kappa, turns.random((count, 2)))
                traces[:, i] = np.maximum(_traces(joints, lengths, count), _SHORTEST)
            yield start, triples_of(self._sets, members, poles @ self._axes.T, traces)


def _traces(joints: JointSet, stream: np.random.Generator, count: int) -> Array:
    mean, deviation = joints.trace_length, joints.length_deviation
    if math.isinf(mean):
        return np.full(count, mean)
    if math.isnan(deviation):
        return -mean * np.log1p(-stream.random(count))
    variance = math.log1p((deviation / mean) ** 2)
    return mean * np.exp(math.sqrt(variance) * stream.standard_normal(count) - variance / 2)
