"""The quick sizing of tried wedges, and the table of crossings, against the slow ways."""

import numpy as np
import pytest
from pytest import approx

from rockspan.blocks.wedges.nudging import nudged
from rockspan.blocks.wedges.sizing import fitted
from tests.udfs.blocks.wedges.cases import SECTIONS, analysed

JOINTS = "50 30 30 0.01 5; 65 150 30 0 4; 70 260 35 0 4"
LEAST = 0.05


def faces(section, joints=JOINTS):
    """Of many widths, all over each pyramid's stretch."""
    rng, fans = np.random.default_rng(0), analysed(joints, section).worst.search.fans
    fans = fans[rng.integers(len(fans), size=300)]
    centre = rng.uniform(fans.start, fans.end)
    return fans.about(centre, fans.width * 10 ** rng.uniform(-1.5, 0, len(fans)))


@pytest.mark.parametrize("section", SECTIONS, ids=str)
def test_long_wedges_end_just_within_their_traces_or_are_known_not_to(section):
    before = faces(section)
    after, fits = nudged(before, 0)
    exact, long = fitted(before, (before.low + before.high) / 2), before.strain > 1
    assert (after.strain[fits] <= 1).all()
    assert after.width[~long] == approx(before.width[~long])
    assert np.mean((fits & (after.width > 0.97 * exact.width))[long]) > 0.85


@pytest.mark.parametrize("section", SECTIONS, ids=str)
def test_small_wedges_end_just_over_the_least_volume(section):
    before = faces(section, "50 30 30; 65 150 30; 70 260 35")
    able = before.fans.over(before.fans.start, before.fans.end).volume > 2 * LEAST
    grown = nudged(before, LEAST)[0].volume[able & (before.volume < LEAST)]
    assert np.mean((grown > LEAST) & (grown < 1.1 * LEAST)) > 0.85


def test_a_wedge_is_sized_the_same_whatever_is_sized_with_it():
    before = faces("arch 6x5")
    together, _ = nudged(before, LEAST)
    for row in np.arange(40)[:, None]:
        alone, _ = nudged(before.fans[row].over(before.low[row], before.high[row]), LEAST)
        assert alone.width == approx(together.width[row], rel=1e-12)


@pytest.mark.parametrize("section", SECTIONS, ids=str)
def test_the_table_finds_the_side_that_a_search_does(section):
    shapes = faces(section)
    fans, (first, side, last) = shapes.fans, shapes.sides
    reach, searched = fans.section.meet(shapes.apex, fans.rays[1], first, last + 1)
    assert side.tolist() == searched.tolist()
    assert shapes.reach[1] == approx(reach)
