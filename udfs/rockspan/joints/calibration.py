"""Keeps the networks that Watson-Williams cannot tell from the mapping (Bagheri 2011, 2.3.3)."""

import math

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.joint_statistics import compare_means, fit_fisher
from rockspan.blocks.orientation import angle_between, plane_of
from rockspan.blocks.wedges.blocks import poles_of
from rockspan.errors import InputError
from rockspan.joints.discs import Discs, Network
from rockspan.joints.sets import LEAST_READINGS, find_clusters

SIGNIFICANCE = 0.05
# A stray this near a set's mean (degrees) is taken as one of the set.
_NEAR = 20.0


class Calibration:
    """Readings and discs alike go to the set with the nearest mean, and each set is tested."""

    def __init__(self, network: Network, survey: Array) -> None:
        """`survey` has the poles of the readings, in east, north and up."""
        self._labels = [joints.label for joints in network.sets]
        self._axes, self._means = network.axes, poles_of(network.sets)
        nearness = np.abs(survey @ self._means.T)
        near = nearness.max(axis=1) > math.cos(math.radians(_NEAR))
        used = near | (find_clusters(survey).labels > 0)
        self.left_out = float(1 - used.mean())
        self._mapped = []
        for place, label in enumerate(self._labels):
            poles = survey[used & (nearness.argmax(axis=1) == place)]
            if len(poles) < LEAST_READINGS:
                raise InputError(
                    f"survey has {len(poles)} readings of {label}, so no realisation can match "
                    f"it: each set needs {LEAST_READINGS}. Take the sets from JOINT_SETS of this "
                    "survey, map more joints, or leave survey blank.",
                    argument="survey",
                )
            self._mapped.append(fit_fisher(poles))

    def matches(self, discs: Discs) -> bool:
        """As many discs as were mapped are tested, the nearest: the test wants samples alike."""
        poles = discs.poles[np.argsort((discs.centres**2).sum(axis=1), kind="stable")] @ self._axes
        nearest = np.abs(poles @ self._means.T).argmax(axis=1)
        for place, mapped in enumerate(self._mapped):
            sample = poles[nearest == place][: mapped.count]
            if not len(sample):
                return False
            made = fit_fisher(sample)
            if made.scatter or mapped.scatter:
                if compare_means(mapped, made, SIGNIFICANCE).same == "no":
                    return False
            elif abs(made.mean @ mapped.mean) < 1 - 1e-12:
                return False
        return True

    @property
    def worst_set(self) -> str:
        """The set whose readings lie farthest from it, in words."""
        angles = [
            angle_between(mapped.mean, mean)
            for mapped, mean in zip(self._mapped, self._means, strict=True)
        ]
        place = int(np.argmax(angles))
        dip, dip_direction = plane_of(self._mapped[place].mean)
        return (
            f"The readings nearest to {self._labels[place]} have the mean {dip:.0f}/"
            f"{round(dip_direction) % 360:03d}, which is {angles[place]:.0f}° from it"
        )
