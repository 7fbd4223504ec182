"""From the worst wedges of a grid to the worst of all, by moving the two ends of each one's face.

Factors have kinks and jumps, so this is a pattern search, with steps of many sizes at once.
Searches by different scores mostly pass through the same wedges, so they share those they try.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.judgement import Judgement, judge
from rockspan.blocks.wedges.loads import Loads
from rockspan.blocks.wedges.ranking import TIE, Scored
from rockspan.blocks.wedges.section import Indices, Points
from rockspan.blocks.wedges.smaller import Search, least_volume
from rockspan.blocks.wedges.tour import centre_of

# Scores wedges, the lower the worse. One that is not under its bound may be scored too high.
Score: TypeAlias = Callable[[Judgement, Array], Array]
# One row of some wedges.
_Spot: TypeAlias = tuple[Judgement, int]

# Moves lie on a spiral, no two in one direction, since the way down beside a jump may be narrow.
# Each round turns it.
_SPIRAL = np.geomspace(1, 0.012, 30) * np.exp(2j * np.pi * 0.618034 * np.arange(30))
_TWISTS = np.exp(1j * np.pi / 4 * np.array([0, 0.5, 0.25, 0.75, 0.125, 0.625, 0.375, 0.875]))
# Its longest move: of the two ends, as a share of the face's width; along the tour; and in the
# logarithm of the width. Jumps mostly lie at one place on the tour, and kinks at one end's.
_ENDS, _TURN, _GROWTH = 0.35, 0.1, 0.7
_SIZES = np.log([0.05, 0.3, 0.75])
# Moves of the whole face, as shares of all that the pyramid can reach.
_SLIDES = np.outer([0.05, 0.015], [-1, 1]).ravel() * (1 + 1j)
# A move must gain this share.
_GAIN = 2 * TIE


@dataclass
class Descent:
    """A search from a grid, which goes on while a move gains the share `worth`."""

    grid: Scored
    score: Score
    worth: float = 0.004
    # The wedges off the grid at which it has ended, and those that it has yet to move.
    found: list[Scored] = field(default_factory=list)
    going: dict[_Spot, float] = field(default_factory=dict)

    def start_from(self, judged: Judgement, rows: Indices, scores: Array) -> None:
        self.going = {(judged, row): scores[row] for row in rows.tolist()}

    @property
    def worst(self) -> Scored:
        """Of each pyramid at each place on the grid; and those found."""
        return self.grid.lowest(self.grid.blocks.kind).followed_by(*self.found)


class Neighbours:
    def __init__(self, search: Search, loads: Loads) -> None:
        self._search, self._loads = search, loads
        self._around: dict[_Spot, tuple[Judgement, slice]] = {}

    def close_in(self, *descents: Descent) -> None:
        """Takes each to its end."""
        starts = [set(descent.going) for descent in descents]
        ended: list[dict[_Spot, float]] = [{} for _ in descents]
        for twist in _TWISTS:
            if not (spots := [spot for descent in descents for spot in descent.going]):
                break
            self._try_around(spots, twist)
            for descent, ends in zip(descents, ended, strict=True):
                self._step(descent, ends)
        for descent, ends, start in zip(descents, ended, starts, strict=True):
            ends, descent.going = ends | descent.going, {}
            for source, rows in _by_source(spot for spot in ends if spot not in start).items():
                scores = np.array([ends[source, row] for row in rows])
                descent.found.append(Scored(source.blocks[np.array(rows)], scores))

    def _try_around(self, spots: Iterable[_Spot], twist: complex) -> None:
        new = _by_source(dict.fromkeys(spot for spot in spots if spot not in self._around))
        if not new:
            return
        first, *rest = (source.blocks[np.array(rows)] for source, rows in new.items())
        seeds = first.followed_by(*rest)
        tried, seed = moved(self._search, seeds, _pattern(self._search, seeds, twist))
        judged, ends = judge(tried, self._loads), seed.searchsorted(np.arange(len(seeds) + 1))
        in_order = ((source, row) for source, rows in new.items() for row in rows)
        for spot, start, stop in zip(in_order, ends, ends[1:], strict=False):
            self._around[spot] = judged, slice(start, stop)

    def _step(self, descent: Descent, ended: dict[_Spot, float]) -> None:
        """Moves each wedge to its worst neighbour, and enters those that go no further."""
        spots, descent.going = descent.going, {}
        bounds: dict[Judgement, Array] = {}
        for spot, was in spots.items():
            tried, rows = self._around[spot]
            bounds.setdefault(tried, np.zeros(len(tried)))[rows] = was * (1 - _GAIN)
        scores = {tried: descent.score(tried, bound) for tried, bound in bounds.items()}
        for spot, was in spots.items():
            tried, rows = self._around[spot]
            new = scores[tried][rows]
            if (least := new.min(initial=np.inf)) >= was * (1 - _GAIN):
                ended[spot] = was
                continue
            # Of equals, the largest.
            volumes = tried.blocks.solids.volume[rows].astype("f")
            best = int(np.where(new <= least * (1 + TIE), volumes, 0).argmax())
            worth = 0 < least < was * (1 - descent.worth)
            (descent.going if worth else ended)[tried, int(rows.start) + best] = new[best]


def _by_source(spots: Iterable[_Spot]) -> dict[Judgement, list[int]]:
    rows: dict[Judgement, list[int]] = {}
    for source, row in spots:
        rows.setdefault(source, []).append(row)
    return rows


def movable(search: Search, blocks: Blocks) -> Mask:
    """On one flat side, a wedge that is no weaker for being shrunk has nowhere to go."""
    if search.every_size or blocks.at_end.all():
        return ~blocks.at_end
    return ~blocks.at_end & search.bent[search.parents(blocks)]


def moved(search: Search, seeds: Blocks, moves: Points) -> tuple[Blocks, Indices]:
    """The wedges that are at the same place after their moves (m), and the seed of each."""
    ends = ((seeds.solids.low + 1j * seeds.solids.high)[:, None] + moves).ravel()
    seed = np.repeat(np.arange(len(seeds)), moves.shape[1])
    tried = search.spanning(search.parents(seeds)[seed], ends.real, ends.imag)
    large = tried.solids.volume > max(search.min_volume, least_volume(0) / 10)
    kept = large & (tried.place == seeds.place[seed])
    return tried[kept], seed[kept]


def _pattern(search: Search, seeds: Blocks, twist: complex) -> Points:
    """The moves (m) of each face's two ends: the real part is that of its start."""
    solids, reach = seeds.solids, search.fans.width[search.parents(seeds)]
    spiral = np.append(_SPIRAL * twist, 1j * _SIZES / _GROWTH)
    width = np.outer(solids.width, np.exp(_GROWTH * spiral.imag))
    centre = centre_of(
        search.section.tour.spot(seeds.on_tour[:, None] + _TURN * spiral.real), width
    )
    toured = centre * (1 + 1j) + width * (-0.5 + 0.5j) - (solids.low + 1j * solids.high)[:, None]
    ends = np.outer(solids.width, _ENDS * _SPIRAL * twist)
    return np.hstack([ends, np.outer(reach, _SLIDES * twist.real), toured])
