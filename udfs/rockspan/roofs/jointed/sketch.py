"""The picture of a jointed roof: its blocks as they have moved, and what holds them."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from rockspan.arrays import Mask
from rockspan.discontinuum.model import State
from rockspan.discontinuum.picture import dots, magnification, strokes
from rockspan.discontinuum.plane import Indices, Points
from rockspan.drawing import Drawing
from rockspan.roofs.jointed.analysis import JointedRoof
from rockspan.roofs.jointed.labels import LABELS, LINES, MOST_POINTS
from rockspan.roofs.jointed.thrust import thrusts


class DrawnRoof(JointedRoof):
    @cached_property
    def shown(self) -> State:
        """At rest; or about to snap through; or with its blocks sliding out."""
        if self.uplift:
            return self.model.at_rest()
        if self.snaps:
            return self.path.states[-1]
        state = self.released
        if not self.slides:
            return state
        # A lost block may have gone any distance, and is drawn just on its way.
        start = self.arch[0].u
        share = min(0.4 * self.bed / np.abs(state.u - start).max(), 1)
        return replace(state, u=start + share * (state.u - start))

    @property
    def magnification(self) -> float:
        return magnification(np.abs(self.shown.u).max(), 0.4 * self.bed) if self.stands else 1.0

    @property
    def picture(self) -> list[list[Any]]:
        return self.drawing.table(LABELS)

    @cached_property
    def drawing(self) -> Drawing:
        layout, state, scale = self.layout, self.shown, self.magnification
        places = layout.mesh.nodes + scale * state.u
        outlines, block = self._outlines(places)
        lost = np.full(len(block), self.snaps)
        if self.slides and not self.snaps:
            moved = np.abs(self.model.block_mean(state.u - self.arch[0].u))
            lost = moved[block] > moved.max() / 5

        found = thrusts(layout, state)
        through = found.point + scale * (found.moved - found.point)
        through[found.horizontal < 0.01 * found.horizontal.max()] = complex(math.nan, math.nan)
        lines = [through[layout.bed == bed][:: self._stride] for bed in np.unique(layout.bed)]
        wall = np.array([0.54, 0.5, 0.5, 0.54]) * self.span + np.array([0, 0, 1j, 1j]) * self.t
        count = 3 * len(layout.joint)
        opened = -state.elastic.real[:count] / self.model.springs.kn[:count]
        shear = (self.model.jump @ state.u * state.normal.conj()).imag
        plastic = np.abs(shear + state.force.imag / self.model.springs.ks)[:count]
        # The last points of a contact always slip a little, which is of no interest.
        slipped = (opened < 0) & (plastic > np.abs(state.u).max() / 50)
        points: tuple[Any, ...] = (
            [wall, -wall.conj()],
            outlines[~lost],
            lines if self.stands or self.snaps else [],
            self._marks(places, opened > max(opened.max() / 10, 0)),
            self._marks(places, slipped),
            self._bolt_lines(places),
            outlines[lost],
        )
        parts = (
            (dots if line.dots else strokes)(line.label, through, line.role)
            for line, through in zip(LINES, points, strict=True)
        )
        title = f"movements × {scale:g}" if self.stands else "the roof as it fails"
        return Drawing(
            "the roof in uplift" if self.uplift else title,
            "From midspan (m)",
            "Height (m)",
            tuple(replace(p, x=p.x[:MOST_POINTS], y=p.y[:MOST_POINTS]) for p in parts if p.x),
        )

    @cached_property
    def _stride(self) -> int:
        """Where there are too many blocks to draw, this many are drawn as one."""
        beds = len(self.layout.planes) - 1
        return math.ceil(len(self.layout.bed) / max(MOST_POINTS // 6 - beds, 1))

    def _outlines(self, places: Points) -> tuple[Points, Indices]:
        layout, faces = self.layout, self.layout.mesh.joints
        order = np.lexsort((layout.mesh.nodes[faces.left[:, 1]].imag, layout.joint))
        joints = np.arange(len(layout.bed))
        lowest = order[np.searchsorted(layout.joint[order], joints)]
        highest = order[np.searchsorted(layout.joint[order], joints, "right") - 1]
        last = np.searchsorted(layout.bed, layout.bed, "right") - 1
        first = np.searchsorted(layout.bed, layout.bed)
        a = joints[(joints < last) & ((joints - first) % self._stride == 0)]
        b = np.minimum(a + self._stride, last[a])
        start = faces.right[lowest[a], 0]
        ring = (
            start,
            faces.left[lowest[b], 0],
            faces.left[highest[b], 2],
            faces.right[highest[a], 2],
        )
        return places[np.column_stack([*ring, start])], layout.mesh.block[start]

    def _marks(self, places: Points, springs: Mask) -> Points:
        """At those springs, but no closer than can be told apart."""
        nodes = self.layout.mesh.joints
        left, right = nodes.left.ravel()[springs], nodes.right.ravel()[springs]
        cell = self.layout.mesh.nodes[left] / (self.span / 60)
        kept = np.unique(np.round(cell), return_index=True)[1]
        kept = kept[:: max(math.ceil(len(kept) / MOST_POINTS), 1)]
        return (places[left[kept]] + places[right[kept]]) / 2

    def _bolt_lines(self, places: Points) -> Points:
        nodes = self.layout.mesh.nodes
        ends = self.bolt_places[:, None] + np.array([0, 1j * self.t])
        near = np.abs(ends[..., None] - nodes).argmin(axis=-1)
        lines: Points = ends + 1j * (places - nodes)[near].imag
        return lines
