"""The other wedges of a pyramid, which may be weaker than its largest.

A wedge that wraps round a corner gains more joint and face than weight, and water and field stress
count for more in a small wedge. So each pyramid's wedges are tried at many places and sizes. They
do not depend on strength or support, so that one set serves every factor and the support needed.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks, Triples, blocks_of
from rockspan.blocks.wedges.borders import on_borders
from rockspan.blocks.wedges.equilibrium import Wedges
from rockspan.blocks.wedges.fans import Fans, Shapes
from rockspan.blocks.wedges.nudging import excess_volume, nudged, secants
from rockspan.blocks.wedges.pyramids import Pyramids, Rows, place_of
from rockspan.blocks.wedges.section import Indices, Section
from rockspan.blocks.wedges.sizing import fitted

# The smallest wedge (m³) where no min_volume is given. Its weight is as good as nil.
_SPECK = 1e-9
# Distances (m) nearer than this are the same.
_SHORT = 1e-10
# A size that is sought is passed by this share, to be sure of which side it is on.
_PAST = 1e-4
_VOLUME_STEPS = 3

# The pyramid of each face, and its two ends.
_Faces: TypeAlias = tuple[Indices, Array, Array]


class Grid(NamedTuple):
    """A bent face is cut into `steps`, and slid across each sharp corner in `corner_steps`. Where
    small wedges may govern, each is tried at the least size, and at every `stride`th of `sizes`;
    or, if its pyramid opens on one flat side alone, at each of the `ladder`.
    """

    steps: int
    corner_steps: int
    sizes: Array
    stride: int
    borders: bool
    ladder: Array


_SIZES, _FEW_SIZES = (
    np.array([0.88, 0.76, 0.64, 0.52, 0.4, 0.28, 0.17, 0.1, 0.04]),
    np.array([0.5, 0.2]),
)
# With bolts the factor is a saw in the size, so the rungs of the ladder are only this share apart.
RUNG = 0.03
FINE, COARSE = Grid(48, 8, _SIZES, 3, True, _SIZES), Grid(8, 2, _FEW_SIZES, 1, False, _FEW_SIZES)
BOLTED = FINE._replace(ladder=(1 + RUNG) ** -np.arange(1.0, 110))


def least_volume(min_volume: float) -> float:
    return max(min_volume * (1 + _PAST), _SPECK)


@dataclass(frozen=True)
class _Trials(Rows):
    """Wedges of the pyramids `parent`, whose faces run between two distances round the section,
    and shrink toward a third.
    """

    parent: Indices
    low: Array
    high: Array
    anchor: Array

    def scaled(self, size: Array) -> "_Trials":
        low, high = (self.anchor + size * (end - self.anchor) for end in (self.low, self.high))
        return _Trials(self.parent, low, high, self.anchor)


@dataclass(frozen=True)
class Search:
    """`pyramids` are whole ones. `body_force` is in MN/m³ and `water_pressure` in MPa."""

    triples: Triples
    pyramids: Pyramids
    fans: Fans
    body_force: Array
    water_pressure: float
    every_size: bool
    min_volume: float

    @property
    def section(self) -> Section:
        return self.fans.section

    @cached_property
    def bent(self) -> Mask:
        return self.pyramids.last - self.pyramids.first > 1

    @property
    def _least(self) -> float:
        return max(self.min_volume, _SPECK)

    def parents(self, blocks: Blocks) -> Indices:
        return self.pyramids.identity.searchsorted(blocks.pyramids.identity * ~blocks.at_end)

    def blocks(self, grid: Grid) -> Blocks:
        """Unless every size is tried, only the wedges are that reach a tangent or a corner of the
        section, or the length of a trace.
        """
        trials, on_flat = self._widest(grid)
        if not self.every_size:
            trials = trials[self.bent[trials.parent]]
        shapes = fitted(self._shapes(trials), trials.anchor)
        trials = _Trials(trials.parent, shapes.low, shapes.high, trials.anchor)
        rung = np.zeros(len(trials.parent), np.intp)
        if self.every_size:
            trials, rung = self._shrunk(trials, shapes.volume, on_flat, grid)
            shapes = self._shapes(trials)
        blocks = blocks_of(self.triples, self.pyramids[trials.parent], shapes)
        if not grid.borders or not len(blocks):
            return blocks
        # A dry wedge slides in the same way wherever it is.
        wet = blocks.loaded(self.body_force, self.water_pressure) if self.water_pressure else None
        faces = [self._borders(trials, blocks, rung, wet)]
        if wet and self.every_size:
            faces += self._opening(trials, blocks, wet)
        parent, low, high = (np.concatenate(part) for part in zip(*faces, strict=True))
        if not len(parent):
            return blocks
        more, valid = self.spanning(parent, low, high)
        return blocks.followed_by(more[valid])

    def _borders(
        self, trials: _Trials, blocks: Blocks, rung: Indices, wet: Wedges | None
    ) -> _Faces:
        """Each rung of each bent pyramid makes a line across the grid."""
        large = blocks.solids.volume > self._least
        wanted = self.bent & (np.bincount(trials.parent[large], minlength=len(self.bent)) > 0)
        if not len(lined := np.flatnonzero(wanted[trials.parent])):
            return lined, trials.low[lined], trials.high[lined]
        line = (trials.parent * (rung.max() + 1) + rung)[lined]
        sliding = [wet.sliding_margins.take(lined, -1)] if wet else []
        loads = self.body_force, self.water_pressure
        row, low, high = on_borders(blocks[wanted[trials.parent]], line, *loads, sliding)
        return trials.parent[lined[row]], low, high

    def spanning(self, parent: Indices, low: Array, high: Array) -> tuple[Blocks, Mask]:
        """Wedges of the pyramids `parent` whose faces run between two distances round the section,
        as nearly as the tangents, the trace lengths and min_volume let them; and which of them
        keep within those.
        """
        fans = self.fans[parent]
        half = np.minimum(high - low, fans.width) / 2
        # One that would pass an end is cut short, unless that leaves too little.
        low = np.minimum(np.maximum(low, fans.start), fans.end - half)
        high = np.minimum(np.maximum(high, fans.start + half), fans.end)
        shapes, fits = nudged(fans.over(low, high), self.min_volume)
        blocks = blocks_of(self.triples, self.pyramids[parent], shapes)
        return blocks, fits & (shapes.volume > max(self.min_volume, _SPECK / 10))

    def _shapes(self, trials: _Trials) -> Shapes:
        return self.fans[trials.parent].over(trials.low, trials.high)

    def _widest(self, grid: Grid) -> tuple[_Trials, Mask]:
        """With whether each spans one flat side."""
        section, along, bent = self.section, self.section.distances, self.bent[:, None]
        start, end = self.fans.start[:, None], self.fans.end[:, None]
        steps = np.arange(1, grid.steps) / grid.steps
        even = np.where(bent, start + (end - start) * steps, np.nan)
        # More are centred on the last sides of the face and of each place.
        places, middles = place_of(section.normals), (along[:-1] + along[1:]) / 2
        borders = np.flatnonzero(places[1:] != places[:-1])
        sides = np.column_stack([self.pyramids.first, self.pyramids.last - 1])
        centres = np.hstack(
            [even, middles[sides], middles[np.append(borders, borders + 1)] + 0 * end]
        )
        flat_start, flat_end = along[section.flats] + 0 * end, along[section.flats + 1] + 0 * end
        corners = along[section.flat_ends] + 0 * end
        sharp = np.repeat(along[section.sharp], grid.corner_steps - 1) + 0 * end
        behind = np.tile(np.arange(1, grid.corner_steps) / grid.corner_steps, len(section.sharp))
        reach = np.minimum((sharp - start) / behind, (end - sharp) / (1 - behind))
        half = np.minimum(centres - start, end - centres) * bent
        stretches = [
            (flat_start, flat_end),
            (start + 0 * corners, corners),
            (corners, end + 0 * corners),
            (centres - half, centres + half),
            (sharp - reach * behind, sharp + reach * (1 - behind)),
        ]
        low, high = (np.concatenate(ends, axis=1) for ends in zip(*stretches, strict=True))
        anchor = (low + high) / 2
        anchor[:, low.shape[1] - len(behind) :] = sharp

        # A face that is one flat side is the first of these, and needs no other.
        on_flat = np.arange(low.shape[1]) < len(section.flats)
        inside = (low > start - _SHORT) & (high < end + _SHORT) & (high > low + 2 * _SHORT)
        inside &= bent | on_flat
        parent, column = np.nonzero(inside)
        return _Trials(parent, low[inside], high[inside], anchor[inside]), on_flat[column]

    def _shrunk(
        self, full: _Trials, volumes: Array, on_flat: Mask, grid: Grid
    ) -> tuple[_Trials, Indices]:
        """With the rung of each on the ladder of sizes."""
        least, turn = self._least_size(full, volumes), np.arange(len(on_flat))
        turn -= full.parent.searchsorted(full.parent)
        taken = on_flat[:, None] | ((turn[:, None] + np.arange(len(grid.sizes))) % grid.stride == 0)
        sizes, bent = np.zeros((len(least), len(grid.ladder) + 2)), self.bent[full.parent, None]
        sizes[:, 0], sizes[:, 1:-1], sizes[:, -1] = 1, grid.ladder * ~bent, least
        sizes[:, 1 : len(grid.sizes) + 1] += grid.sizes * (taken & bent)
        tried = sizes > least[:, None]
        tried[:, -1] = True
        row, rung = np.nonzero(tried)
        return full[row].scaled(sizes[tried]), rung

    def _opening(self, trials: _Trials, blocks: Blocks, wet: Wedges) -> list[_Faces]:
        """The sizes at which water opens a joint, and its cohesion goes.

        On a flat face, the force that holds it shut is linear in the size, for each m² of the face.
        """
        shut, width = wet.pressing / (blocks.solids.face_area + 1e-300), trials.high - trials.low
        ladder = (np.diff(trials.anchor) == 0) & (np.diff(trials.parent) == 0)
        joint, at = np.nonzero((shut[:, :-1] * shut[:, 1:] < 0) & ladder & (np.diff(width) < 0))
        share = shut[joint, at] / (shut[joint, at] - shut[joint, at + 1])
        opens = 1 + share * (width[at + 1] / width[at] - 1)
        beside = [trials[at].scaled(np.minimum(opens * (1 + side), 1)) for side in (-_PAST, _PAST)]
        return [(some.parent, some.low, some.high) for some in beside]

    def _least_size(self, full: _Trials, volumes: Array) -> Array:
        """The share of each wedge's size that leaves it just over min_volume."""
        fans, over = self.fans[full.parent], np.maximum(excess_volume(volumes, self._least), 0)
        if not self.min_volume:
            # The volume of a prism goes as its width squared.
            speck: Array = np.exp(-over * np.where(fans.length > 0, 1.5, 1))
            return speck

        def excess(size: Array) -> Array:
            trials = full.scaled(np.minimum(size, 1))
            volumes = fans.over(trials.low, trials.high).volume
            return excess_volume(volumes, self._least) * (over > 0)

        size, doubt = secants(excess, over, _VOLUME_STEPS)
        return np.minimum(size * (1 + doubt), 1)
