"""Wedges that are weaker than the largest of their pyramid."""

import numpy as np
import pytest
from pytest import approx

import rockspan
from rockspan.blocks.wedges.judgement import judge
from tests.udfs.blocks.wedges.cases import PENTAGON, SECTIONS, SYMMETRIC, analysed, random_joints
from tests.udfs.blocks.wedges.scan import least_factor

# The roof's weight over its face, for the largest wedge of SYMMETRIC in a span of 6 m.
LOAD = 0.027 * 2 * 3**0.5 / 3


@pytest.mark.parametrize(
    ("joints", "trend", "in_the_roof"),
    [
        ("78 77 36; 68 28 27 0.02; 33 281 21", 268, 0.86),
        ("57 97 40 0.02; 26 248 37; 57 186 21 0.02", 117, 0.744),
    ],
)
def test_a_wedge_that_stays_in_the_roof_is_weaker_than_one_round_the_corner(
    joints, trend, in_the_roof
):
    """`in_the_roof` is that of the tetrahedron which spans the roof, worked out alone."""
    case = (joints, "rectangle 6x4", trend, 0, 27)
    found = rockspan.wedge(*case)
    assert found.least_fs == approx(found.fs[0])
    assert found.least_fs == approx(in_the_roof, abs=0.005)
    assert (found.status, found.location[0], found.location[1]) == ("unstable", "roof", "roof")
    assert found.fs[1] > 1 and found.volume[1] > found.unstable_volume > 0.999999 * found.volume[0]
    assert rockspan.wedge_fs(*case, support_pressure=found.max_support) == approx(1)
    assert rockspan.wedge_simulate(*case, samples=1).max_volume == approx(found.unstable_volume)


def test_water_lifts_the_floor_wedges_that_are_light_enough():
    case = (SYMMETRIC, "rectangle 6x4", 0, 0, 27)
    wet = {"location": "floor", "water_pressure": LOAD / 2}
    found = rockspan.wedge(*case, **wet)
    assert (found.least_fs, found.mode[0], found.mode[-1]) == (0, "lifting", "stable")
    assert found.volume[0] == approx(found.unstable_volume)
    assert found.unstable_volume == approx(24 / 8, rel=1e-3)
    assert found.max_support == approx(LOAD / 2, rel=1e-3)
    assert rockspan.wedge_simulate(*case, samples=1, **wet).max_volume == approx(3, rel=1e-3)
    assert rockspan.wedge_fs(*case, min_volume=3.01, **wet) == 9999
    held = rockspan.wedge_fs(*case, min_volume=24 / 64, support_pressure=LOAD, **wet)
    assert held == approx(1 / (1 / 2 - 1 / 4), rel=1e-3)


@pytest.mark.parametrize(
    "loads",
    [
        {"min_volume": 0.05},
        {"water_pressure": 0.002, "min_volume": 0.05},
        {"support_pressure": 0.02},
    ],
    ids=str,
)
def test_a_scan_of_apexes_finds_no_wedge_1_percent_weaker(loads):
    rng, compared = np.random.default_rng(15), 0
    for section in SECTIONS:
        for traces in (None, (2, 12)):
            for _ in range(20):
                found = analysed(random_joints(rng, cohesion=0.03, traces=traces), section, **loads)
                # A wedge that falls is no test.
                if found.least_fs:
                    assert found.least_fs <= 1.01 * least_factor(rng, 100, found, rounds=1)[0]
                    compared += 1
                    break
    assert compared >= 10


def test_the_few_wedges_that_water_just_lifts_are_found():
    """Only those of 0.061 to 0.068 m³ at one spot, by a scan. Their neighbours have cohesion."""
    joints = [
        [50.2135, 1.8922, 34, 0.032],
        [13.1541, 351.4291, 30, 0.011],
        [7.6219, 83.7412, 41, 0.018],
    ]
    assert analysed(joints, "ellipse 8x3", water_pressure=0.002, min_volume=0.05).least_fs == 0


@pytest.mark.parametrize(
    ("joints", "section", "loads", "scanned"),
    [
        (
            "87.908 301.98 30.656 0.033791 7.847; 88.236 259.3 41.891 0.00083909 4.8191; "
            "41.451 286.06 38.639 0.0075073 9.7948",
            "ellipse 8x3",
            {"water_pressure": 0.01, "support_pressure": 0.04, "min_volume": 0.05},
            1.813,
        ),
        (
            "47.605 218.08 40.118 0.026625 11.582; 30.412 259.25 43.214 0.026387 5.043; "
            "39.72 195.07 22.331 0.01616 5.8993",
            PENTAGON,
            {"water_pressure": 0.02, "support_pressure": 0.03},
            1.509,
        ),
        (
            "49.489 264.78 24.573 0.027616; 56.687 178.42 29.737 0.018469; "
            "12.199 302.13 33.69 0.03162",
            "arch 6x5",
            {"water_pressure": 0.02, "support_pressure": 0.03, "location": "floor"},
            1.501,
        ),
    ],
    ids=["toppling", "falling from a wall", "lifting"],
)
def test_a_way_of_failing_in_a_narrow_strip_is_found(joints, section, loads, scanned):
    """By a scan of 2,500 wedges a pyramid. Outside the strip the least is about a fifth higher."""
    assert analysed(joints, section, **loads).least_fs == approx(scanned, rel=0.01)


def test_the_least_factor_alone_is_that_of_the_whole_table():
    rng = np.random.default_rng(17)
    for section, support in zip(
        SECTIONS, [{"support_pressure": 0.02}, {"bolts": "4 1 1 0.1"}] * 3, strict=True
    ):
        case = (random_joints(rng, cohesion=0.03, traces=(4, 9)), section)
        alone = analysed(*case, min_volume=2, **support)
        least = alone.least_fs
        assert least == approx(alone.fs.min(initial=np.inf))


def test_shorter_traces_never_lower_the_factor():
    rng = np.random.default_rng(16)
    for section in SECTIONS:
        joints = random_joints(rng, cohesion=0.03, traces=(0.5, 6))
        loads = {"water_pressure": 0.02, "support_pressure": 0.03, "location": "floor"}
        unlimited = analysed([row[:4] for row in joints], section, **loads).least_fs
        assert unlimited <= 1.01 * analysed(joints, section, **loads).least_fs


@pytest.mark.parametrize("loads", [{"support_pressure": 0.01}, {"stress": "5 9 6 40"}], ids=str)
def test_the_searches_end_alike_together_or_apart(loads):
    joints = random_joints(np.random.default_rng(18), cohesion=0.02, traces=(3, 9))
    case = {"water_pressure": 0.003, "min_volume": 0.1, "target_fs": 30, **loads}
    apart, together = (analysed(joints, "arch 6x5", **case) for _ in range(2))
    first = apart.least_fs, apart.fs_clamped, apart.unstable_volume
    assert together.max_support == approx(together.support_required.max())
    assert together.max_support > 0
    assert (together.least_fs, together.fs_clamped, together.unstable_volume) == approx(first)
    assert apart.support_required == approx(together.support_required)


def test_no_size_of_a_bolted_wedge_on_a_flat_side_is_1_percent_weaker():
    """Its factor is a saw in the size, which is scanned in steps of 0.2%."""
    joints = "55 40 32 0.01 8; 70 160 30 0 6; 65 275 35 0 6"
    for trend, bolts in ((0, "4 1 1 0.15"), (120, "3 0.8 1 0.15 0.3")):
        found = analysed(joints, "rectangle 8x7", trend, bolts=bolts, min_volume=1)
        search, largest, sizes = found.worst.search, found.largest, 1.002 ** -np.arange(450)
        assert not search.bent.any()
        low, width = largest.solids.low[:, None], largest.solids.width[:, None]
        parents = search.parents(largest).repeat(len(sizes))
        ends = (low + 0 * sizes).ravel(), (low + width * sizes).ravel()
        every, valid = search.spanning(parents, *ends)
        least = judge(every[valid], found.loads).design().min()
        assert found.least_fs == approx(least, rel=0.01)


def test_the_search_follows_the_border_at_which_wedges_start_to_topple():
    """By a scan of 6,000 apexes a pyramid. Where it first meets that border they are 3% higher."""
    joints = (
        "39.03 37.706 26.795 0.002047; 26.527 108.62 29.368 0.029191; 65.817 85.134 25.181 0.037"
    )
    found = analysed(joints, PENTAGON, water_pressure=0.02, support_pressure=0.03)
    assert found.least_fs == approx(0.947, rel=0.01)


def test_a_sliver_that_water_just_lifts_from_the_floor_is_found():
    joints = (
        "18.984 68.673 33.501 0.015958; 16.363 69.002 25.544 0.036263; 74.254 354.94 26.345 0.03589"
    )
    found = analysed(joints, "arch 8x2", water_pressure=0.002, min_volume=0.05)
    assert (found.least_fs, found.mode[0], found.location[0]) == (0, "lifting", "floor")
    assert 0.002 * found.face_area[0] > found.weight[0]


def scanned_near(found, low, high, reach):
    """The least factor of the faces whose ends lie on a fine grid about these."""
    search, steps = found.worst.search, np.linspace(-reach, reach, 40)
    lows, highs = (ends.ravel() for ends in np.meshgrid(low + steps, high + steps))
    parents = np.flatnonzero((search.fans.start < low) & (search.fans.end > high))
    ends = np.tile([lows, highs], len(parents))
    blocks, valid = search.spanning(parents.repeat(len(lows)), *ends)
    return judge(blocks[valid], found.loads).design().min()


@pytest.mark.parametrize(
    ("water", "low", "high"), [(0.0195, 26.05, 31.45), (0.02, 25.95, 31.6), (0.0215, 25.7, 31.6)]
)
def test_wedges_that_topple_are_found_where_they_are_few_and_far_from_any_on_the_grid(
    water, low, high
):
    joints = "45 0 32 0 10; 45 120 32 0 10; 60 240 35 0 10"
    loads = {"support_pressure": 0.048, "water_pressure": water, "min_volume": 0.5}
    found = analysed(joints, "arch 10x8", 45, **loads)
    scanned = scanned_near(found, low, high, 0.1)
    assert scanned < 1.42
    assert found.least_fs < 1.01 * scanned


def test_the_wedges_that_topple_are_searched_though_one_that_slides_is_weaker_on_the_grid():
    joints = "46.8 307.3 32 0 10; 40.1 75.6 32 0 10; 57.8 193.2 32 0 10"
    loads = {"support_pressure": 0.048, "water_pressure": 0.0137, "min_volume": 0.5}
    found = analysed(joints, "arch 10x8", **loads)
    assert found.least_fs < 1.01 * scanned_near(found, 27.05, 30.9, 0.1)
    assert found.mode[0] == "toppling"
