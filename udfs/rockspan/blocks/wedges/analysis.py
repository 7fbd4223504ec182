"""The wedges of fixed joint sets round an opening, worst first."""

import math
from functools import cached_property, partial

import numpy as np

from rockspan.arrays import Array, Mask, Texts
from rockspan.blocks.orientation import tunnel_axes
from rockspan.blocks.wedges.blocks import Blocks, JointSet, members_of
from rockspan.blocks.wedges.candidates import candidates
from rockspan.blocks.wedges.field_stress import FieldStress
from rockspan.blocks.wedges.judgement import Judgement, judge
from rockspan.blocks.wedges.listing import Listing
from rockspan.blocks.wedges.loads import Bolts, Earthquake, Loads, Shotcrete
from rockspan.blocks.wedges.parallels import Parallels, find_parallels
from rockspan.blocks.wedges.pyramids import ENDS, PLACES
from rockspan.blocks.wedges.section import Indices, Section, dot
from rockspan.blocks.wedges.worst import Worst


class WedgeAnalysis:
    """Each output is worked out when it is first read. Columns have a row for each wedge.

    The design factor takes no credit for clamping. Stress can only lower it, by shearing or
    opening the joints, which leaves the wedge to friction alone.
    """

    def __init__(
        self,
        joints: tuple[JointSet, ...],
        section: Section,
        trend: float,
        plunge: float,
        unit_weight: float,
        location: str = "",
        stress: FieldStress | None = None,
        support_pressure: float = 0.0,
        water_pressure: float = 0.0,
        target_fs: float = 1.0,
        min_volume: float = 0.0,
        bolts: Bolts | None = None,
        shotcrete: Shotcrete | None = None,
        seismic: Earthquake | None = None,
        ends: str = "no",
    ) -> None:
        self._sets, self._section, self._location = joints, section, location
        self.target, self._ends = target_fs, location in ENDS or (ends == "yes" and not location)
        self.greatest_cohesion = max(s.cohesion for s in joints)
        self._axes = tunnel_axes(trend, plunge)
        given = stress, support_pressure, water_pressure, bolts, shotcrete, seismic
        self.loads = loads = Loads.of(self._axes, unit_weight, *given)
        self.smallest = loads.smallest(min_volume)
        pull = tuple(loads.acceleration), water_pressure / loads.gamma
        sizes = loads.small_may_govern, bool(bolts) and not stress
        self._tried = partial(candidates, joints, section, (trend, plunge), *pull, *sizes)
        self.worst = Worst(self._tried(self.smallest, self._ends), loads, location)

    @cached_property
    def left_out(self) -> str:
        """The largest wedge tried that fails but is no larger than min_volume, in words; or ""."""
        if not self.smallest:
            return ""
        blocks = Worst(self._tried(0.0, self._ends), self.loads, self._location).grid
        blocks = blocks[blocks.solids.volume <= self.smallest]
        blocks = blocks[~judge(blocks, self.loads).stand(1)]
        return blocks.named(int(blocks.solids.volume.argmax()), self._sets) if len(blocks) else ""

    @property
    def any_formed(self) -> bool:
        return self.worst.any_formed

    @property
    def largest(self) -> Blocks:
        return self.worst.largest

    @cached_property
    def blocks(self) -> Blocks:
        """The largest wedges, and then those that are the worst in some respect."""
        return self.largest.followed_by(*self.worst.in_every_way(self.target))

    @cached_property
    def _judged(self) -> Judgement:
        return judge(self.blocks, self.loads)

    @cached_property
    def _design(self) -> Array:
        return self._judged.design()

    @cached_property
    def _with_stress(self) -> Array:
        return self._design if self.loads.far is None else self._judged.with_stress()

    @cached_property
    def _needed(self) -> Array:
        return self._judged.support_for(self.target)

    @cached_property
    def _listing(self) -> Listing:
        scores = self._design, self._needed, self._with_stress
        return Listing(self.blocks, len(self.largest), *scores)

    @property
    def rows(self) -> Indices:
        """The index in `blocks` of each row."""
        return self._listing.rows

    @property
    def count(self) -> int:
        return len(self.rows)

    @property
    def least_fs(self) -> float:
        least = self.worst.least_factor
        return self._if_formed(least) if math.isinf(least) else least

    @property
    def fs_clamped(self) -> float:
        if self.loads.far is None:
            return self.least_fs
        blocks = self.worst.by_factor.blocks.followed_by(*self.worst.with_stress)
        return self._if_formed(judge(blocks, self.loads).with_stress().min(initial=math.inf))

    @property
    def max_support(self) -> float:
        return self._if_formed(self._needed.max(initial=0))

    @property
    def unstable_volume(self) -> float:
        return self._if_formed(self.worst.unstable_volume)

    def _if_formed(self, value: float) -> float:
        return float(value) if self.any_formed else math.nan

    @property
    def location(self) -> list[str]:
        return [PLACES[place] for place in self.blocks.place[self.rows]]

    @property
    def joints(self) -> list[str]:
        return [", ".join(names) for names in self._names]

    @property
    def volume(self) -> Array:
        return self.blocks.solids.volume[self.rows]

    @property
    def weight(self) -> Array:
        return self.loads.gamma * self.volume

    @property
    def face_area(self) -> Array:
        return self.blocks.solids.face_area[self.rows]

    @property
    def height(self) -> Array:
        """The apex's greatest height over a side of the section that the face lies on."""
        section, solids = self.blocks.section, self.blocks.solids[self.rows]
        sides = np.arange(len(section.normals))
        touched = (solids.sides.min(axis=1)[:, None] <= sides) & (
            sides <= solids.sides.max(axis=1)[:, None]
        )
        heights = dot(section.normals, solids.apex[:, None]) - section.offsets
        round_it = heights.max(axis=1, where=touched, initial=0)
        return np.where(self.blocks.at_end[self.rows], np.abs(solids.corners[:, 0, 2]), round_it)

    @cached_property
    def mode(self) -> list[str]:
        """How each wedge would move without support; or toppling, if that sets its factor."""
        judged = self._listed
        wedges, up = judged.loaded.bare, self.loads.up
        force, motion, modes = wedges.worst_load, wedges.own_motion, []
        topples = np.isfinite(judged.toppling) & (
            judged.toppling <= self.fs_without_stress * (1 + 1e-9)
        )
        for row, names in enumerate(self._names):
            contact, moves = motion.contact[:, row, 0], motion.moves[row, 0]
            if moves and not contact.any():
                modes.append("lifting" if force[row, 0] @ up > 0 else "falling")
            elif topples[row]:
                modes.append("toppling")
            else:
                modes.append("sliding on " + " and ".join(names[contact]) if moves else "stable")
        return modes

    @cached_property
    def _listed(self) -> Judgement:
        return self._judged[self.rows]

    @cached_property
    def _bolts(self) -> tuple[Array, Array]:
        held = self._listed.loaded.bolts()
        return (
            (held.count, held.too_short) if held else (np.zeros(self.count), np.zeros(self.count))
        )

    @property
    def bolt_count(self) -> Array:
        return self._bolts[0]

    @property
    def outreaching(self) -> float:
        """The height of the highest wedge that can move, and in which a bolt ends; or 0."""
        return float(self.height[(self._bolts[1] > 0) & np.isfinite(self.fs)].max(initial=0))

    @property
    def toppling(self) -> str:
        """The worst wedge that topples, in words; or ""."""
        return self._first_of(np.array(self.mode) == "toppling")

    @property
    def unbolted(self) -> str:
        """The worst wedge that is short of the target, and that no bolt holds."""
        return self._first_of((self.bolt_count == 0) & (self.fs < self.target))

    def _first_of(self, listed: Mask) -> str:
        return next((self.blocks.named(row, self._sets) for row in self.rows[listed]), "")

    @property
    def fs(self) -> Array:
        return self._design[self.rows]

    @cached_property
    def fs_without_stress(self) -> Array:
        return self.fs if self.loads.far is None else self._listed.without_stress()

    @property
    def fs_with_stress(self) -> Array:
        return self._with_stress[self.rows]

    @property
    def support_required(self) -> Array:
        return self._listing.support[self.rows]

    @property
    def _names(self) -> Texts:
        names = np.array([s.label for s in self._sets])
        return names[members_of(self._sets)[self.blocks.pyramids.triple[self.rows]]]

    @property
    def greatest_extent(self) -> float:
        """Of any wedge that can move, along the axis or into the rock."""
        extent = np.maximum(
            np.ptp(self.blocks.solids.corners[self.rows, :, 2], axis=1), self.height
        )
        return float(extent[np.isfinite(self.fs)].max(initial=0))

    @cached_property
    def parallels(self) -> Parallels:
        restless = bool(self.loads.water)
        return find_parallels(
            self._sets, self._axes, self._section, self._location, restless, self._ends
        )
