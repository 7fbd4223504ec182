"""What the cells show of a list of readings: its sets, and its stereonet.

Dips and dip directions are in degrees, and both are NaN in a row that holds no reading.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.orientation import pole
from rockspan.blocks.wedges.section import Points
from rockspan.drawing import Drawing
from rockspan.joints import net_sketch
from rockspan.joints.clusters import distinct
from rockspan.joints.projection import PEN_UP, density, great_circle, project, rim
from rockspan.joints.sets import BLIND_ZONE, find_clusters, find_sets, named_sets, terzaghi_weights

MOST_CIRCLES = 200

Table = list[list[float | str | None]]


class _Readings:
    def __init__(
        self, dips: Array, dip_directions: Array, projection: str, trend: float, plunge: float
    ) -> None:
        self._filled = ~np.isnan(dips)
        self.poles = pole(dips, dip_directions)[self._filled]
        self._projection, self._axis = projection, (trend, plunge)

    def _by_row(self, values: Array) -> Array:
        rows = np.full(len(self._filled), np.nan)
        rows[self._filled] = values
        return rows


class Stereonet(_Readings):
    @property
    def x(self) -> Array:
        return self._by_row(project(self.poles, self._projection).real)

    @property
    def y(self) -> Array:
        return self._by_row(project(self.poles, self._projection).imag)

    @property
    def density(self) -> Array:
        return self._by_row(density(self.poles, np.ones(len(self.poles)), self.poles))

    @cached_property
    def planes(self) -> int:
        return len(distinct(self.poles)[0])

    @property
    def circles(self) -> Table:
        poles = self.poles[np.sort(np.unique(distinct(self.poles)[1], return_index=True)[1])]
        lines: list[Points] = [rim()]
        for each in poles if self.planes <= MOST_CIRCLES else ():
            lines += [np.array([PEN_UP]), great_circle(each, self._projection)]
        return [["x", "y"], *([point.real, point.imag] for point in np.concatenate(lines))]

    def drawing(self, live: bool = False) -> Drawing:
        return net_sketch.draw_planes(self.poles, self._projection, *self._axis, live)

    @property
    def picture(self) -> Table:
        return self.drawing(live=True).table([line.label for line in net_sketch.PLANE_LINES])


class Survey(_Readings):
    """The per-set outputs run over `parted.found`. `sets` and the scanline may be NaN.

    `assigned` has the mapper's own sets: each one's name, and its readings' places.
    """

    def __init__(
        self,
        dips: Array,
        dip_directions: Array,
        sets: float,
        scanline_trend: float,
        scanline_plunge: float,
        projection: str,
        trend: float,
        plunge: float,
        assigned: Mapping[str, Sequence[int]] | None = None,
    ) -> None:
        super().__init__(dips, dip_directions, projection, trend, plunge)
        self.weights = np.ones(len(self.poles))
        if not math.isnan(scanline_trend):
            slope = 0.0 if math.isnan(scanline_plunge) else scanline_plunge
            self.weights = terzaghi_weights(self.poles, scanline_trend, slope)
        if assigned:
            labels = np.zeros(len(self.poles), np.intp)
            for number, places in enumerate(assigned.values(), 1):
                labels[list(places)] = number
            self.parted = named_sets(self.poles, labels, self.weights)
        else:
            count = None if math.isnan(sets) else int(sets)
            self.parted = find_sets(self.poles, self.weights, count)

        found = self.parted.found
        self.sets = len(found)
        self.names = list(assigned or (f"J{number}" for number in range(1, self.sets + 1)))
        self.dip, self.dip_direction = np.array([s.plane for s in found]).T
        self.count = [s.count for s in found]
        self.kappa = [s.kappa for s in found]
        self.cone_95 = [s.cone_95 for s in found]
        self.weighted_count = np.bincount(self.parted.labels, self.weights, self.sets + 1)[1:]
        self.set = self._by_row(self.parted.labels.astype(float))
        self.strays = int((self.parted.labels == 0).sum())
        self.stray_share = self.strays / len(self.poles)

    @property
    def too_few(self) -> str:
        return " and ".join(map(str, self.parted.too_few))

    @property
    def drawn_out(self) -> str:
        return self._named([s.drawn_out for s in self.parted.found])

    @property
    def close(self) -> str:
        return "; ".join(
            f"{self.names[i]} and {self.names[j]} are only {angle:.0f}° apart"
            for angle, i, j in self.parted.close
        )

    @property
    def blind(self) -> str:
        """The sets of which a quarter or more lies in the scanline's blind zone."""
        unseen = self.weights >= 0.999 / math.sin(math.radians(BLIND_ZONE))
        shares = np.bincount(self.parted.labels, unseen, self.sets + 1)[1:] / self.count
        return self._named((shares >= 0.25).tolist())

    @property
    def passed_over(self) -> int:
        """How many more sets the readings show than were asked for."""
        return max(len(find_clusters(self.poles, self.weights).found) - self.sets, 0)

    def _named(self, chosen: list[bool]) -> str:
        return " and ".join(name for name, is_so in zip(self.names, chosen, strict=True) if is_so)

    def drawing(self, live: bool = False) -> Drawing:
        labels = [
            f"{name}: {dip:.0f}/{round(direction) % 360:03d}"
            for name, dip, direction in zip(self.names, self.dip, self.dip_direction, strict=True)
        ]
        return net_sketch.draw_sets(
            self.poles, self.weights, self.parted, labels, self._projection, self._axis, live
        )

    @property
    def picture(self) -> Table:
        return self.drawing(live=True).table([line.label for line in net_sketch.SURVEY_LINES])
