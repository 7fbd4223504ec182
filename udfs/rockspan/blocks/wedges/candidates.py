"""The wedges that are tried for fixed joint sets, each kind worked out when it is first needed."""

from functools import cached_property, lru_cache

import numpy as np

from rockspan.blocks.orientation import tunnel_axes
from rockspan.blocks.wedges.blocks import (
    Blocks,
    JointSet,
    blocks_of,
    fans_of,
    members_of,
    poles_of,
    triples_of,
)
from rockspan.blocks.wedges.ends import EndWedges
from rockspan.blocks.wedges.islands import on_islands
from rockspan.blocks.wedges.pyramids import removable
from rockspan.blocks.wedges.section import Section
from rockspan.blocks.wedges.sizing import THOROUGH, largest
from rockspan.blocks.wedges.smaller import BOLTED, FINE, Search


class Candidates:
    """`head` (m) is water pressure over the rock's unit weight, and `acceleration` is in g."""

    def __init__(
        self,
        sets: tuple[JointSet, ...],
        section: Section,
        axis: tuple[float, float],
        acceleration: tuple[float, ...],
        head: float,
        every_size: bool,
        bolted: bool,
        min_volume: float,
        ends: bool,
    ) -> None:
        poles = (poles_of(sets) @ tunnel_axes(*axis).T)[None]
        traces = np.array([[s.trace_length for s in sets]])
        triples = triples_of(sets, members_of(sets), poles, traces)
        pyramids = removable(triples.poles, section)
        self._fans, whole = fans_of(triples, pyramids, section), pyramids.whole
        loading = np.array(acceleration), head, every_size, min_volume
        self.search = Search(triples, pyramids[whole], self._fans[whole], *loading)
        self._grid = BOLTED if bolted else FINE
        self._pyramids, self._ends = pyramids, EndWedges(triples, section) if ends else None

    @cached_property
    def first(self) -> Blocks:
        """One large wedge of each pyramid, for a quick look."""
        fans = self.search.fans
        if not (fans.shortness * self.search.bent).any():
            return self.largest
        blocks, valid = self.search.spanning(np.arange(len(fans)), fans.start, fans.end)
        return blocks[valid]

    @cached_property
    def largest(self) -> Blocks:
        blocks = blocks_of(self.search.triples, self._pyramids, largest(self._fans, THOROUGH))
        blocks = blocks[blocks.distinct]
        return blocks.followed_by(self._ends.largest) if self._ends else blocks

    @cached_property
    def smaller(self) -> Blocks:
        """Wedges of many places and sizes."""
        blocks = self.search.blocks(self._grid)
        blocks = blocks.followed_by(*on_islands(self.search, blocks))
        if self._ends and self.search.every_size:
            blocks = blocks.followed_by(self._ends.smaller(self.search.min_volume))
        return blocks


# A reliability analysis mostly varies strengths and loads that leave the blocks as they are.
candidates = lru_cache(maxsize=4)(Candidates)
