"""Where each search for the worst wedges starts on the grid, and how it scores them."""

from collections.abc import Callable

import numpy as np

from rockspan.arrays import Array, Mask
from rockspan.blocks.wedges.blocks import Blocks
from rockspan.blocks.wedges.closing_in import Descent, movable
from rockspan.blocks.wedges.equilibrium import ROUGH
from rockspan.blocks.wedges.judgement import Judgement, judge
from rockspan.blocks.wedges.ranking import Scored, dips, least_in, lowest
from rockspan.blocks.wedges.section import Indices
from rockspan.blocks.wedges.sifting import sift, within_reach
from rockspan.blocks.wedges.smaller import RUNG, Search
from rockspan.blocks.wedges.toppling import WAYS

# A wedge is almost free if its joints carry under this share of its load.
_ALMOST = 0.5
# A search that gains less of what they carry, in a round, will not free it.
_LOOSENED = 0.08
# A search is taken along a jump if it is within this of the worst factor, or has loosened so far.
_CONTENDING, _HALVED = 1.1, 0.5
# Without bolts, the search starts from each pyramid that is within this of the worst.
_NEAR = 1.3
# One wedge in so many sets a bar, which most of the others clear at one trial.
_SAMPLED = 8
# A rough factor may be this many times too high.
_ROUGHLY = 1.001


def by_factor(search: Search, grid: Judgement, overall: bool = False) -> Descent:
    """`overall` leaves out the groups that cannot have the weakest of all."""
    blocks, loads = grid.blocks, grid.loaded.loads
    near = within_reach if loads.bolts else _near

    def bar(factors: Array) -> Array:
        if overall:
            return near(near(np.full(len(factors), factors.min(initial=np.inf))))
        return near(least_in(blocks.group, factors))

    scores = _rough(grid, bar)
    least, lowest_of_all = least_in(blocks.group, scores), scores.min(initial=np.inf)
    seeds = np.isfinite(scores) & (scores <= near(least)) & (least > 0)
    if overall:
        seeds &= least <= near(lowest_of_all)
    descent = Descent(Scored(blocks, scores), Judgement.design_under, _CONTENDING * grid.is_linear)
    if not loads.bolts:
        descent.start_from(grid, _dips(search, grid, scores, seeds), scores)
        return descent

    def score(tried: Blocks, bound: Array) -> Array:
        return judge(tried, loads).design_under(bound)

    highest = within_reach(lowest_of_all, RUNG) if overall else np.inf
    pool = sift(search, Scored(blocks, scores).at(seeds), score, loads.far is None, highest)
    descent.found.append(pool)
    # The field stress makes dips of its own along a flat side, which take longer moves.
    if loads.far is not None:
        descent.start_from(judge(pool.blocks, loads), np.arange(len(pool.scores)), pool.scores)
    return descent


class Supporting:
    """Searches under the support pressure of each group, which gives its grid the target.

    Support is costly to judge, so only the `weak` wedges are, that are not far over the target
    without it.
    """

    def __init__(self, search: Search, grid: Judgement, target: float) -> None:
        self._search, self._grid, self._target = search, grid, target
        self._far = _NEAR**2 * target
        self._rows = np.flatnonzero(grid.floor < self._far)
        self.weak = grid[self._rows]

    def descent(self, pressures: Array, among: Mask) -> tuple[Descent, list[Blocks]]:
        """As `by_factor` would go, in the groups `among`.

        The list gathers every wedge on the way that may need more: the weakest may not need the
        most.
        """
        grid, group, target = self._grid, self.weak.blocks.group, self._target
        bar = target * (1 if grid.is_linear else _ROUGHLY)
        short: list[Blocks] = []

        def score(tried: Judgement, bound: Array) -> Array:
            wanted = bound > 0
            given = pressures[tried.blocks.group] * (wanted & (tried.floor < self._far))
            factors = tried.under(given).design_under(np.maximum(bound, bar * wanted))
            if (under := wanted & (factors < bar)).any():
                short.append(tried.blocks[under])
            return factors

        on_grid = np.full(len(grid), np.inf)
        descent = Descent(Scored(grid.blocks, on_grid), score, _CONTENDING * grid.is_linear)
        if (wanted := among[group]).any():
            held = self.weak.under(pressures[group] * wanted)
            scores = on_grid[self._rows] = held.design_under(
                _past(np.where(wanted, self._far, 0.0))
            )
            least = least_in(group, scores)
            seeds = wanted & (scores <= _near(least)) & (least <= _NEAR * target)
            descent.start_from(grid, self._rows[_dips(self._search, held, scores, seeds)], on_grid)
        return descent, short


def _dips(search: Search, grid: Judgement, scores: Array, among: Mask) -> Indices:
    """Of each pyramid at each place, and apart for each way of toppling, which has its own."""
    blocks = grid.blocks
    if not len(rows := np.flatnonzero(among & grid.size_matters & movable(search, blocks))):
        return rows
    kinds = (blocks.kind * (WAYS + 1) + grid.ways(scores))[rows]
    return rows[dips(kinds, blocks.on_tour[rows], blocks.solids.volume[rows], scores[rows])]


def by_looseness(search: Search, grid: Judgement) -> Descent:
    """Water may just lift a few wedges off their joints, and cohesion hides how near their
    neighbours are to that. So these are sought by the force on the joints.
    """

    def shut(tried: Judgement, bound: Array | None = None) -> Array:
        wedges = tried.loaded.bare
        press = wedges.pressing[:3].max(axis=0) / np.linalg.norm(wedges.load, axis=1)
        score: Array = np.maximum(press, 0)
        return score

    blocks, scores = grid.blocks, shut(grid)
    rows = lowest(blocks.solids.volume, scores, blocks.kind)
    cohesive = grid.loaded.bare.adhesion[rows].any(axis=1)
    rows = rows[cohesive & (scores[rows] > 0) & (scores[rows] < _ALMOST)]
    descent = Descent(Scored(blocks, scores), shut, _HALVED, _LOOSENED)
    descent.start_from(grid, rows[movable(search, blocks)[rows]], scores)
    return descent


def with_stress(search: Search, grid: Judgement) -> Descent:
    """The factor with stress is not for design, so only the least of all is followed."""
    blocks, scores = grid.blocks, grid.with_stress(ROUGH)
    rows = lowest(blocks.solids.volume, scores, np.zeros(len(grid), np.intp))
    rows = rows[(scores[rows] > 0) & np.isfinite(scores[rows]) & movable(search, blocks)[rows]]
    descent = Descent(Scored(blocks, scores), _stressed)
    descent.start_from(grid, rows, scores)
    return descent


def _stressed(tried: Judgement, bound: Array) -> Array:
    # Where the design factor needs the stresses too, they are best found for all at once.
    if (wanted := bound > 0).all() or not tried.is_linear:
        return tried.with_stress(ROUGH)
    scores = np.full(len(tried), np.inf)
    scores[wanted] = tried[wanted].with_stress(ROUGH)
    return scores


def _near(least: Array) -> Array:
    """The highest factor from which a search may get under `least`."""
    return _NEAR * least


def _past(bar: Array) -> Array:
    return bar * (1 + 1e-5) + 1e-9 * (bar > 0)


def _rough(grid: Judgement, bar: Callable[[Array], Array]) -> Array:
    """Design factors; or more, for those that are over the `bar` of some of them."""
    if grid.is_linear:
        return grid.design()
    if grid.is_plain:
        return grid.design_under(_past(bar(grid.without_stress())))
    factors = np.full(len(grid), np.inf)
    sample = np.arange(len(grid)) % _SAMPLED == 0
    sample[np.unique(grid.blocks.kind, return_index=True)[1]] = True
    factors[sample] = grid[sample].design(ROUGH)
    others = grid.design_under(np.where(sample, 0, _past(bar(factors)) + 1e-9))
    return np.where(sample, factors, others)
