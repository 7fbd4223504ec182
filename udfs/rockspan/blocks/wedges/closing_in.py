"""From the worst wedges of a grid to the worst of all, by moving the two ends of each one's face.

Factors have kinks and jumps, so this is a pattern search, with steps of many sizes at once.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.section import Indices, Points
from rockspan.blocks.wedges.smaller import Search, least_volume
from rockspan.blocks.wedges.tour import centre_of

# Scores wedges, the lower the worse. It may give infinity for any that is not under its bound.
Score: TypeAlias = Callable[[Blocks, Array], Array]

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
# A move must gain this share, and another round is tried if it gains that.
_GAIN, _WORTH = 0.0003, 0.004
# A smaller gain in all would only add a row much like another.
_NOTABLE = 0.002
# The length of the tour (about radians) within which two low scores are taken for one.
_BASIN = 0.2


class Scored(NamedTuple):
    blocks: Blocks
    scores: Array

    def at(self, rows: Mask | Indices) -> "Scored":
        return Scored(self.blocks[rows], self.scores[rows])

    def followed_by(self, other: "Scored") -> "Scored":
        return Scored(self.blocks.followed_by(other.blocks), np.append(self.scores, other.scores))

    def lowest(self, groups: Indices) -> "Scored":
        return self.at(lowest(self.blocks, self.scores, groups))


def lowest(blocks: Blocks, scores: Array, groups: Indices) -> Indices:
    """The row with the least score in each group, in their order. Of equals, the largest."""
    least = least_in(groups, scores)
    rows = np.flatnonzero(scores <= least + 1e-6 * np.abs(least))
    rows = rows[np.lexsort([-blocks.solids.volume[rows].astype("f"), groups[rows]])]
    return rows[np.diff(groups[rows], prepend=-1) > 0]


def least_in(groups: Indices, scores: Array) -> Array:
    """For each row, the least score of its group."""
    least = np.full(groups.max(initial=0) + 1, np.inf)
    np.minimum.at(least, groups, scores)
    return least[groups]


def basins(scored: Scored) -> Scored:
    """For each pyramid at each place, the lowest wedge of every dip along the section's tour."""
    cells = scored.blocks.kind * 1000 + (scored.blocks.on_tour / _BASIN).astype(np.intp)
    if not len(rows := lowest(*scored, cells)):
        return scored
    scores, beside = scored.scores[rows], np.diff(cells[rows]) == 1
    # Of equals, such as wedges on one flat side, the first is enough.
    falls = scores[1:] < scores[:-1] * (1 - 1e-6)
    return scored.at(rows[np.append(True, falls | ~beside) & np.append(~falls | ~beside, True)])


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


def close_in(search: Search, start: Scored, score: Score) -> Blocks:
    """The wedges that it ends at, if they are notably worse than every seed of their group."""
    bars = _less(least_in(start.blocks.group, start.scores), _NOTABLE)
    going = movable(search, start.blocks)
    (seeds, scores), bars, found = start.at(going), bars[going], []
    for twist in _TWISTS:
        if not (count := len(seeds)):
            break
        tried, seed = moved(search, seeds, _pattern(search, seeds, twist))
        bound = _less(scores, _GAIN)[seed]
        new = score(tried, bound)
        best = lowest(tried, new, seed)
        if not len(best := best[new[best] < bound[best]]):
            break

        rows, worth, scores = np.arange(count), _less(scores, _WORTH), scores.copy()
        rows[seed[best]], scores[seed[best]] = count + np.arange(len(best)), new[best]
        seeds, going = seeds.followed_by(tried[best])[rows], (scores < worth) & (scores != 0)
        found.append(seeds[~going & (scores < bars)])
        seeds, scores, bars = seeds[going], scores[going], bars[going]
    return seeds[scores < bars].followed_by(*found)


def _less(scores: Array, share: float) -> Array:
    return scores * (1 - share * np.sign(scores))
