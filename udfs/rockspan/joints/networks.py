"""What the cells show of a network: one window of traces, or the losses of many realisations."""

import math
from array import array
from concurrent.futures import BrokenExecutor
from functools import cached_property

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks import tally
from rockspan.blocks.orientation import tunnel_axes
from rockspan.blocks.wedges.blocks import JointSet, poles_of
from rockspan.blocks.wedges.field_stress import FieldStress
from rockspan.discontinuum.plane import Points
from rockspan.drawing import Drawing
from rockspan.errors import InputError
from rockspan.joints import network_sketch
from rockspan.joints.calibration import Calibration
from rockspan.joints.discs import Network
from rockspan.joints.realisation import Elastic, Ground, Loss
from rockspan.joints.survey import Table
from rockspan.parallel import ordered_map

# The window reaches this far beside, above and below the section, in its greater dimension.
_BESIDE, _ABOVE, _BELOW = 1.0, 1.5, 0.25
# A set with its pole this near the axis (degrees) has a third of its traces in a section, or less.
_ACROSS = 20.0
_REALISATIONS = {"kinematic": 100, "dem": 10}
# The classes of the histogram end at these volumes (m³/m).
_CLASSES = (0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0)


class Window:
    """The traces of the first realisation."""

    def __init__(
        self,
        joint_sets: tuple[JointSet, ...],
        width: float,
        height: float,
        trend: float,
        plunge: float,
        seed: float,
    ) -> None:
        self._network = network = Network(
            joint_sets, width, height, tunnel_axes(trend, plunge), int(seed)
        )
        whole = network.clipped(network.whole_traces(network.discs(0)))
        self._traces = traces = network.terminated(whole, 0)
        self.x1, self.y1, self.x2, self.y2 = traces.rows.T
        self.set = traces.member + 1
        self.count = len(traces.member)
        self.p21 = traces.length / (width * height)
        self.shortened = 1 - traces.length / whole.length if self.count else 0.0

    def drawing(self) -> Drawing:
        return network_sketch.draw_window(self._network, self._traces)


class NetworkBlocks:
    """The per-realisation outputs run over those that are kept, with NaN if one did not settle."""

    def __init__(
        self,
        joint_sets: tuple[JointSet, ...],
        section: Points,
        trend: float,
        plunge: float,
        unit_weight: float,
        method: str,
        stress: FieldStress | None,
        E: float,
        poisson: float,
        kn: float,
        ks: float,
        realisations: float,
        seed: float,
        survey: Array | None,
        support_pressure: float,
        min_volume: float,
    ) -> None:
        axes = tunnel_axes(trend, plunge)
        width, height, self._centre = window_round(section)
        network = Network(joint_sets, width, height, axes, int(seed))
        elastic = None
        if method == "dem" and stress:
            ks = kn if math.isnan(ks) else ks
            elastic = Elastic(E, poisson, kn, ks, *stress.in_frame(axes)[:3].tolist())
        calibration = None if survey is None else Calibration(network, survey)
        opening = section - self._centre
        self.ground = Ground(
            network, opening, unit_weight, support_pressure, min_volume, elastic, calibration
        )
        self.left_out = calibration.left_out if calibration else 0.0
        self.made = _REALISATIONS[method] if math.isnan(realisations) else int(realisations)
        self.trouble = ""
        try:
            self._run()
        except BrokenExecutor as problem:
            raise InputError(str(problem)) from None

    def _run(self) -> None:
        """Of each realisation a few numbers stay, and the blocks only of the worst."""
        rows, worst = array("d"), None
        losses = ordered_map(
            self.ground.loss,
            range(self.made),
            task="Realisations",
            seconds=1.0 if self.ground.elastic else 0.0,
        )
        for index, loss in enumerate(losses):
            if loss is None:
                continue
            rows.extend((*loss.volumes, index + 1, not loss.trouble, loss.cut_off, loss.shortened))
            self.trouble = self.trouble or loss.trouble
            if not loss.trouble and (worst is None or _rank(loss) > _rank(worst[1])):
                worst = index, loss
        if not rows and self.ground.calibration:
            raise InputError(
                f"None of the {self.made} realisations matches the survey. "
                f"{self.ground.calibration.worst_set}. Take the sets from JOINT_SETS of this "
                "survey, with their kappa, or ask for more realisations.",
                argument="survey",
            )
        if worst is None:
            raise InputError(
                "No realisation came to rest under the field stress, so none is known to be "
                'stable. Check the stress, E and kn, take fewer joints, or use "kinematic". '
                f"The solver said: {self.trouble}"
            )
        self._worst = worst
        table = np.frombuffer(rows).reshape(-1, 8).T
        found, self.realisation, settled, cut_off, shortened = table[:4], *table[4:]
        self.kept, self.unsettled = len(settled), int((settled == 0).sum())
        self.cut_off, self.shortened = int(cut_off.sum()), float(shortened.mean())
        self.unstable_volume, self.fallen_volume, self.largest_block, self.exposed_area = np.where(
            settled, found, np.nan
        )
        # One that did not settle loses as much as the worst that did, or as its key blocks.
        greatest = found[:2, settled > 0].max(axis=1, keepdims=True)
        self._volumes, self._fallen = np.where(settled, found[:2], np.maximum(found[:2], greatest))
        self._hits = int(((self._fallen > 0) | (settled == 0)).sum())

    @property
    def mean_volume(self) -> float:
        return float(self._volumes.mean())

    @property
    def mean_low(self) -> float:
        return tally.limits_of_mean(self._volumes)[0]

    @property
    def mean_high(self) -> float:
        return tally.limits_of_mean(self._volumes)[1]

    @property
    def volume_95(self) -> float:
        return float(np.quantile(self._volumes, 0.95))

    @property
    def mean_fallen(self) -> float:
        return float(self._fallen.mean())

    @property
    def fallen_95(self) -> float:
        return float(np.quantile(self._fallen, 0.95))

    @property
    def probability(self) -> float:
        return self._hits / self.kept

    @property
    def probability_low(self) -> float:
        return tally.at_least(self._hits, self.kept)

    @property
    def probability_high(self) -> float:
        return 1 - tally.at_least(self.kept - self._hits, self.kept)

    @property
    def histogram(self) -> Table:
        return tally.histogram(self._volumes, _CLASSES, "m³/m")

    @cached_property
    def flattened(self) -> str:
        """The sets that are steep enough to slide, but do not look so in the section."""
        network = self.ground.network
        x, y, _ = np.abs(poles_of(network.sets) @ network.axes.T).T
        apparent = np.degrees(np.arctan2(x, y))
        return " and ".join(
            s.label
            for s, dip in zip(network.sets, apparent, strict=True)
            if dip < s.friction + 1e-6 < s.dip
        )

    @property
    def across(self) -> str:
        """The other sets that a section misses: they lie so nearly in it that few joints cut it."""
        network, flat = self.ground.network, self.flattened.split(" and ")
        along = np.abs(poles_of(network.sets) @ network.axes[2])
        return " and ".join(
            s.label
            for s, cosine in zip(network.sets, along, strict=True)
            if cosine > math.cos(math.radians(_ACROSS)) and s.label not in flat
        )

    def drawing(self, live: bool = False) -> Drawing:
        index, loss = self._worst
        traces = self.ground.traces(index)
        return network_sketch.draw_loss(
            self.ground.opening, traces, loss, self._centre, index, live
        )

    @property
    def picture(self) -> Table:
        return self.drawing(live=True).table([line.label for line in network_sketch.LOSS_LINES])


def window_round(section: Points) -> tuple[float, float, complex]:
    """The width, height and centre of the window in which joints are made."""
    low = complex(section.real.min(), section.imag.min())
    span = complex(section.real.max(), section.imag.max()) - low
    size = max(span.real, span.imag)
    centre = low + span / 2 + 1j * size * (_ABOVE - _BELOW) / 2
    return span.real + 2 * _BESIDE * size, span.imag + (_ABOVE + _BELOW) * size, centre


def _rank(loss: Loss) -> tuple[float, float]:
    return loss.volumes.fallen_volume, loss.volumes.unstable_volume
