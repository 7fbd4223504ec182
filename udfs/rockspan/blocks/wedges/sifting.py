"""The search for the worst of bolted wedges.

A growing wedge gets weaker until it catches one more bolt, so its factor is a saw, and the deepest
tooth may be far from the worst wedge of a grid. Many wedges that lie apart are therefore followed
at once, with ever shorter moves, and those that fall behind are dropped. On one flat side only the
size counts, and it is enough to fill in above the lowest rungs of a close ladder.
"""

from collections.abc import Callable

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.closing_in import movable, moved
from rockspan.blocks.wedges.ranking import Scored, least_in
from rockspan.blocks.wedges.section import Indices, Points
from rockspan.blocks.wedges.smaller import RUNG, Search

# A score may fall by this many times the move, since the weight goes as the width cubed.
_FALL = 4
# Of the first wedges, those within this share in width are tried only once.
_ALIKE = 0.015
# Growths and slides, as shares of a round's longest move. A wedge mostly gets weaker by growing.
_GROWTHS = np.array([0.25, 0.5, 0.75, 1, -0.5, 0, 0, 0.4, 0.4, -0.3, -0.3])
_SLIDES = np.array([0, 0, 0, 0, 0, 1, -1, 0.5, -0.5, 0.5, -0.5])
_MOVES = _GROWTHS * (-0.5 + 0.5j) + _SLIDES * (1 + 1j)
# For each round: that move, as a share of the face's width; how many are followed; and their moves.
_ROUNDS = (
    (0.12, 10, _MOVES),
    (0.06, 8, _MOVES),
    (0.035, 8, _MOVES),
    (0.02, 6, _MOVES),
    (0.01, 3, np.concatenate([_MOVES, _MOVES * 0.36, _MOVES[:4] * 0.84])),
)
# How many rungs are followed, and the growths that fill the gap to the next.
_RUNGS, _FILLING = 10, np.arange(1, 16) / 16 * RUNG * (-0.5 + 0.5j)


def within_reach(scores: Array, move: float = _ROUNDS[0][0]) -> Array:
    """The highest score from which each of these may yet be reached."""
    highest: Array = scores + np.abs(scores) * _FALL * move
    return highest


def thinned(blocks: Blocks) -> Blocks:
    """The smallest of those that are much alike, such as wedges along one flat side."""
    order = np.argsort(blocks.solids.volume.astype("f"), kind="stable")
    kept = blocks.at_end
    kept[order[_firsts(_cells(blocks, _ALIKE, anywhere=True)[order])]] = True
    return blocks[kept]


def sift(
    search: Search,
    pool: Scored,
    score: Callable[[Blocks, Array], Array],
    anywhere: bool,
    highest: Array | float = np.inf,
) -> Scored:
    """The worst wedge that it finds for each three sets at each place.

    `anywhere` says that a wedge scores the same wherever it lies on a flat side. No rung that
    scores over `highest` is followed.
    """
    pool = pool.at(movable(search, pool.blocks) & np.isfinite(pool.scores))
    waiting = _between_rungs(search, pool, highest) if anywhere else []
    for move, most, moves in _ROUNDS:
        least = least_in(pool.blocks.group, pool.scores)
        pool = pool.at(pool.scores <= within_reach(least, move))
        bent = search.bent[search.parents(pool.blocks)] | (not anywhere)
        if bent.any():
            some = pool.at(bent)
            seeds = some.blocks[_leading(some, move, most, anywhere)]
            tried, _ = moved(search, seeds, np.outer(seeds.solids.width, move * moves))
            cells = _cells(some.blocks.followed_by(tried), move * 2 / len(moves), anywhere)
            waiting.append(tried[_firsts(cells)[len(some.scores) :]])
        elif not waiting:
            break
        tried, waiting = waiting[0].followed_by(*waiting[1:]), []
        if len(tried):
            so_far = np.append(pool.scores, np.full(len(tried), np.inf))
            blocks = pool.blocks.followed_by(tried)
            bound = within_reach(least_in(blocks.group, so_far), move / 2)[len(pool.scores) :]
            pool = Scored(blocks, np.append(pool.scores, score(tried, bound)))
    return pool.lowest(pool.blocks.group)


def _between_rungs(search: Search, pool: Scored, highest: Array | float) -> list[Blocks]:
    """The sizes above the lowest rungs, of the pyramids that open on one flat side."""
    highest = np.minimum(within_reach(least_in(pool.blocks.group, pool.scores), RUNG), highest)
    low = ~search.bent[search.parents(pool.blocks)] & (pool.scores <= highest)
    if not low.any():
        return []
    rungs = pool.at(low)
    seeds = rungs.blocks[_leading(rungs, RUNG / 4, _RUNGS, anywhere=True)]
    return [moved(search, seeds, np.outer(seeds.solids.width, _FILLING))[0]]


def _leading(pool: Scored, move: float, most: int, anywhere: bool) -> Indices:
    """Up to so many of the worst in each group that has no score of 0, about a move apart."""
    blocks = pool.blocks
    order = np.lexsort([pool.scores.astype("f"), blocks.group])
    order = order[least_in(blocks.group, pool.scores)[order] != 0]
    order = order[_firsts(_cells(blocks, move, anywhere)[order])]
    groups = blocks.group[order]
    rows: Indices = order[np.arange(len(order)) - groups.searchsorted(groups) < most]
    return rows


def _cells(blocks: Blocks, step: float, anywhere: bool) -> Points:
    """The same for wedges of one kind that are within a step in size and in position."""
    solids = blocks.solids
    position = blocks.on_tour / 2 if anywhere else solids.low / blocks.section.width
    # The offset keeps round numbers off the borders of the cells.
    size, spot = np.floor(np.array([np.log(solids.width + 1e-100), position]) / step + 0.37)
    cells: Points = blocks.kind + 1j * (size + 1e6 * spot)
    return cells


def _firsts(cells: Points) -> Mask:
    first = np.zeros(len(cells), bool)
    first[np.unique(cells, return_index=True)[1]] = True
    return first
