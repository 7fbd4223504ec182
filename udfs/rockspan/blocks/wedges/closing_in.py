"""From the worst wedges of a grid to the worst of all, by moving the two ends of each one's face.

Factors have kinks and jumps, so this is a pattern search, with steps of many sizes at once.
Searches by different scores mostly pass through the same wedges, so they share those they try.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.judgement import Judgement, judge
from rockspan.blocks.wedges.loads import Loads
from rockspan.blocks.wedges.ranking import TIE, Scored, least_by
from rockspan.blocks.wedges.section import Indices, Points
from rockspan.blocks.wedges.smaller import Search
from rockspan.blocks.wedges.tour import centre_of

# Scores wedges, the lower the worse. One that is not under its bound may be scored too high.
Score: TypeAlias = Callable[[Judgement, Array], Array]

# Moves lie on a spiral, no two in one direction, since the way down beside a jump may be narrow.
# Each round turns it.
_SPIRAL = np.geomspace(1, 0.012, 30) * np.exp(2j * np.pi * 0.618034 * np.arange(30))
_TWISTS = np.exp(1j * np.pi / 4 * np.array([0, 0.5, 0.25, 0.75, 0.125, 0.625, 0.375, 0.875]))
# Its longest move: of the two ends, as a share of the face's width; along the tour; and in the
# logarithm of the width. Jumps mostly lie at one place on the tour, and kinks at one end's.
_ENDS, _TURN, _GROWTH = 0.35, 0.1, 0.7
_RESIZES = 1j * np.log([0.05, 0.3, 0.75, 4, 20]) / _GROWTH
# Moves of the whole face, as shares of all that the pyramid can reach.
_SLIDES = np.outer([0.05, 0.015], [-1, 1]).ravel() * (1 + 1j)
# A move must gain this share.
_GAIN = 2 * TIE
# A neighbour within this share of the width is beyond a jump if its score is higher by that share,
# and by so many times its move.
_BESIDE, _JUMP, _STEEP = 0.06, 0.05, 4
# Beside a jump a wedge is moved along all of these spirals.
_SPIRALS = np.geomspace(0.9, 0.35, 3) * np.exp(0.4j * np.arange(1, 4))


class _Spot(NamedTuple):
    source: Judgement
    row: int
    beside_jump: bool = False

    @property
    def spirals(self) -> Points:
        return _SPIRALS if self.beside_jump else np.ones(1, complex)


@dataclass
class Descent:
    """A search from a grid, which goes on while a move gains the share `worth`.

    A wedge that stops beside a jump is tried again if it is within the multiple `wary` of its
    group's least on the grid. That needs scores that are exact, even beyond their bounds.
    """

    grid: Scored
    score: Score
    wary: float = 0.0
    worth: float = 0.004
    # The wedges off the grid at which it has ended, and those that it has yet to move.
    found: list[Scored] = field(default_factory=list)
    going: dict[_Spot, float] = field(default_factory=dict)

    def start_from(self, judged: Judgement, rows: Indices, scores: Array) -> None:
        self.going = {_Spot(judged, row): scores[row] for row in rows.tolist()}

    @cached_property
    def least(self) -> Array:
        """The least score on the grid, by the group."""
        return least_by(self.grid.blocks.group, self.grid.scores)

    @property
    def worst(self) -> Scored:
        """Of each pyramid at each place on the grid; and those found."""
        return self.grid.lowest(self.grid.blocks.kind).followed_by(*self.found)


class Neighbours:
    def __init__(self, search: Search, loads: Loads) -> None:
        self._search, self._loads = search, loads
        # For each round.
        self._around: list[dict[_Spot, tuple[Judgement, slice]]] = [{} for _ in _TWISTS]

    def close_in(self, *descents: Descent) -> None:
        """Takes each to its end."""
        starts = [{spot.source for spot in descent.going} for descent in descents]
        ended: list[dict[_Spot, float]] = [{} for _ in descents]
        for around, twist in zip(self._around, _TWISTS, strict=True):
            if not (spots := [spot for descent in descents for spot in descent.going]):
                break
            if new := dict.fromkeys(spot for spot in spots if spot not in around):
                around |= self._tried_around(new, twist)
            for descent, ends in zip(descents, ended, strict=True):
                _step(descent, around, ends)
        for descent, ends, start in zip(descents, ended, starts, strict=True):
            ends, descent.going = ends | descent.going, {}
            for source, spots in _by_source(s for s in ends if s.source not in start).items():
                blocks = source.blocks[np.array([spot.row for spot in spots])]
                descent.found.append(Scored(blocks, np.array([ends[spot] for spot in spots])))

    def _tried_around(
        self, spots: Iterable[_Spot], twist: complex
    ) -> dict[_Spot, tuple[Judgement, slice]]:
        by_source = _by_source(spots)
        in_order = [spot for some in by_source.values() for spot in some]
        spirals = [spot.spirals for spot in in_order]
        first, *rest = (
            source.blocks[np.array([spot.row for spot in some for _ in spot.spirals])]
            for source, some in by_source.items()
        )
        seeds = first.followed_by(*rest)
        moves = _pattern(self._search, seeds, twist * np.concatenate(spirals))
        tried, seed = moved(self._search, seeds, moves)
        judged = judge(tried, self._loads)
        ends = seed.searchsorted(np.cumsum([0, *map(len, spirals)])).tolist()
        return {spot: (judged, slice(*ends[i : i + 2])) for i, spot in enumerate(in_order)}


def _step(
    descent: Descent, around: dict[_Spot, tuple[Judgement, slice]], ended: dict[_Spot, float]
) -> None:
    """Moves each wedge to its worst neighbour, and enters those that go no further."""
    spots, descent.going = descent.going, {}
    bounds: dict[Judgement, Array] = {}
    for spot, was in spots.items():
        tried, rows = around[spot]
        bounds.setdefault(tried, np.zeros(len(tried)))[rows] = was * (1 - _GAIN)
    scores = {tried: descent.score(tried, bound) for tried, bound in bounds.items()}
    for spot, was in spots.items():
        tried, rows = around[spot]
        best, least, new = spot, was, scores[tried][rows]
        if (lowest := new.min(initial=np.inf)) < was * (1 - _GAIN):
            # Of equals, the largest.
            volumes = tried.blocks.solids.volume[rows].astype("f")
            row = int(np.where(new <= lowest * (1 + TIE), volumes, 0).argmax())
            best, least = _Spot(tried, rows.start + row, spot.beside_jump), new[row]
        if 0 < least < was * (1 - descent.worth):
            descent.going[best] = least
        elif (
            descent.wary
            and not spot.beside_jump
            and _at_jump(descent, best, least, around[spot], new)
        ):
            descent.going[best._replace(beside_jump=True)] = least
        else:
            ended[best] = least


def _at_jump(
    descent: Descent, spot: _Spot, score: float, tried: tuple[Judgement, slice], scores: Array
) -> bool:
    """Whether it may be the worst of its group, and has a jump among the wedges tried."""
    blocks, row, (others, rows) = spot.source.blocks, spot.row, tried
    if not 0 < score <= descent.wary * descent.least[blocks.group[row]]:
        return False
    ours, theirs = blocks.solids, others.blocks.solids
    low, high = ours.low[row], ours.high[row]
    move = (np.abs(theirs.low[rows] - low) + np.abs(theirs.high[rows] - high)) / (high - low)
    return bool(np.count_nonzero((scores > score * (1 + _JUMP + _STEEP * move)) & (move < _BESIDE)))


def _by_source(spots: Iterable[_Spot]) -> dict[Judgement, list[_Spot]]:
    groups: dict[Judgement, list[_Spot]] = {}
    for spot in spots:
        groups.setdefault(spot.source, []).append(spot)
    return groups


def movable(search: Search, blocks: Blocks) -> Mask:
    """On one flat side, a wedge that is no weaker for being shrunk has nowhere to go."""
    if search.every_size or blocks.at_end.all():
        return ~blocks.at_end
    return ~blocks.at_end & search.bent[search.parents(blocks)]


def moved(search: Search, seeds: Blocks, moves: Points) -> tuple[Blocks, Indices]:
    """The wedges that are at the same place after their moves (m), and the seed of each."""
    ends = ((seeds.solids.low + 1j * seeds.solids.high)[:, None] + moves).ravel()
    seed = np.repeat(np.arange(len(seeds)), moves.shape[1])
    tried, valid = search.spanning(search.parents(seeds)[seed], ends.real, ends.imag)
    kept = valid & (tried.place == seeds.place[seed])
    return tried[kept], seed[kept]


def _pattern(search: Search, seeds: Blocks, twists: Points) -> Points:
    """The moves (m) of each face's two ends: the real part is that of its start."""
    solids, reach = seeds.solids, search.fans.width[search.parents(seeds)]
    turned, own = twists[:, None] * _SPIRAL, solids.width[:, None]
    spiral = np.concatenate([turned, np.abs(twists)[:, None] * _RESIZES], axis=1)
    width = own * np.exp(_GROWTH * spiral.imag)
    spot = search.section.tour.spot(seeds.on_tour[:, None] + _TURN * spiral.real)
    toured = centre_of(spot, width) * (1 + 1j) + width * (-0.5 + 0.5j)
    toured -= (solids.low + 1j * solids.high)[:, None]
    slides = (reach * twists.real)[:, None] * _SLIDES
    return np.concatenate([_ENDS * own * turned, slides, toured], axis=1)
