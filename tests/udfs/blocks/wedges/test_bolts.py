"""Bolts, against closed forms and a count of single bolts at many positions of the grid."""

import numpy as np
import pytest
from pytest import approx

import rockspan
from rockspan.blocks.wedges.bolts import Movement, holding
from rockspan.blocks.wedges.judgement import judge
from tests.udfs.blocks.wedges.cases import SECTIONS, SYMMETRIC, analysed, random_joints
from tests.udfs.blocks.wedges.scan import least_factor, recounted, single_bolts

ROOF = (SYMMETRIC, "rectangle 6x4", 0, 0, 27)
# The largest roof wedge alone. Its face has sides of 6.93 m, and room for one bolt of a 3 m grid.
ALONE = {"location": "roof", "min_volume": 23.99}
WEIGHT, HEIGHT = 0.027 * 24, 2 * 3**0.5


@pytest.mark.parametrize(
    ("length", "strengths", "force"),
    [
        (5, [0.2], 0.2),
        (5, [0.2, None, 0.12], 0.12),
        (9, [0.2, 0.5], 0.2),
    ],
    ids=["steel", "plate", "grouted steel"],
)
def test_one_bolt_in_a_roof_wedge(length, strengths, force):
    found = rockspan.wedge(*ROOF, bolts=[[length, 3, 3, *strengths]], **ALONE)
    assert (found.bolt_count[0], found.least_fs) == approx((1, force / WEIGHT))


def test_one_grouted_bolt_pulls_out_of_the_rock_or_the_wedge_strips_off_it():
    """A wedge is tan 60° deep for each metre from the rim of its face. The lone bolt lies where
    all its neighbours are off the face: found here by a plain scan of that triangle.
    """
    x, z = np.meshgrid(np.linspace(-4, 2, 600), np.linspace(-3.5, 3.5, 700))

    def depth(x, z):
        return 3**0.5 * np.min(
            [2 - x, 2 + x / 2 + z * 0.75**0.5, 2 + x / 2 - z * 0.75**0.5], axis=0
        )

    depths = np.array([depth(x + i, z + j) for i in range(-6, 7, 3) for j in range(-6, 7, 3)])
    lone = depths.max(axis=0)[(depths > 0).sum(axis=0) == 1]
    # A neighbour within 0.07 m of the rim, half a step of the offsets each way, may not count.
    doubted = depths.max(axis=0)[(depths > 0.07 * 3**0.5).sum(axis=0) == 1]
    pulled = rockspan.wedge_fs(*ROOF, bolts="4 3 3 1 0.05", **ALONE) * WEIGHT
    assert 0.05 * (4 - doubted.max()) <= pulled <= 0.05 * (4 - lone.max())
    stripped = rockspan.wedge_fs(*ROOF, bolts="30 3 3 1 0.05 0.3", **ALONE) * WEIGHT
    assert 0.3 + 0.05 * doubted.min() <= stripped <= 0.3 + 0.05 * lone.min()


def test_a_wedge_falls_between_bolts_that_hold_a_larger_one():
    """The largest equilateral triangle with no point of a square grid has sides (1 + 2/√3) s."""
    gap = ((1 + 2 / 3**0.5) * 1.5) ** 3 * 3**0.5 / 24
    case = {"location": "roof", "bolts": "5 1.5 1.5 0.3"}
    assert rockspan.wedge_fs(*ROOF, min_volume=1.1 * gap, **case) > 1
    found = rockspan.wedge(*ROOF, min_volume=0.99 * gap, **case)
    assert (found.least_fs, found.bolt_count[0]) == (0, 0)
    assert "it can lie between the bolts" in found.message
    found = rockspan.wedge(*ROOF, **case)
    assert 0.98 * gap < found.unstable_volume < 1.1 * gap
    assert "up to 0.1 m³ are left out" in found.message


@pytest.mark.parametrize(("factor", "warned"), [(0.99, False), (1.04, True), (1.06, False)])
def test_a_pass_within_the_error_of_the_search_is_told(factor, warned):
    found = rockspan.wedge(*ROOF, bolts=[[5, 3, 3, 1.2 * factor * WEIGHT]], target_fs=1.2, **ALONE)
    assert ("within 5% of the target" in found.message) == warned


def test_a_bolt_that_ends_inside_the_wedge_holds_nothing():
    found = rockspan.wedge(*ROOF, bolts="0.5 3 3 0.2", **ALONE)
    assert (found.least_fs, found.bolt_count[0]) == (0, 0)
    assert "Bolts of 0.5 m end inside a wedge 3.46 m high" in found.message
    # Of a dense pattern, those hold that are in the rim of the face.
    rim = rockspan.wedge_fs(*ROOF, bolts=[[HEIGHT / 2, 0.1, 0.1, 0.001]], **ALONE)
    assert rim == approx(0.75 * rockspan.wedge_fs(*ROOF, support_pressure=0.1, **ALONE), rel=0.03)


@pytest.mark.parametrize(("location", "efficiency"), [("roof", 1), ("right", 0.5)])
def test_a_dense_pattern_is_a_pressure_times_the_efficiency(location, efficiency):
    """The wall's wedge slides down a joint at 60°, and so at 60° to its bolts."""
    uniform = rockspan.wedge_fs(*ROOF, location=location, support_pressure=0.04 * efficiency)
    shares = [
        rockspan.wedge_fs(*ROOF, location=location, bolts=[[20, s, s, 0.04 * s * s]]) / uniform
        for s in (0.2, 0.05)
    ]
    assert shares[0] < shares[1] < 1
    assert shares[1] == approx(1, abs=0.015)


def test_dense_bolts_resist_toppling_as_a_pressure_does():
    tips = ("65 70 35 0.2; 20 60 35 0.2; 55 290 35 0.2", "rectangle 6x6", 0, 0, 27)
    bolted = rockspan.wedge(*tips, location="right", bolts="9 0.05 0.05 0.00001")
    assert bolted.mode[0] == "toppling"
    uniform = rockspan.wedge_fs(*tips, location="right", support_pressure=0.004)
    assert bolted.least_fs == approx(uniform, rel=0.02)


def test_a_prism_takes_its_share_of_each_row_and_the_floor_has_no_bolts():
    ridge = ([[60, 90, 30], [60, 270, 30], [90, 0, 30]], *ROOF[1:])
    found = rockspan.wedge(*ridge, location="roof", min_volume=15.58, bolts="6 1.1 2 0.2")
    assert found.least_fs == approx(5 * 0.2 / 2 / (0.027 * 9 * 3**0.5))
    wet = {"location": "floor", "water_pressure": 0.1, "min_volume": 20, "bolts": "9 0.5 0.5 0.3"}
    assert rockspan.wedge_fs(*ROOF, **wet) == 0
    assert rockspan.wedge_fs(*ROOF[:3], 60, 27, **wet | {"min_volume": 2}) > 0  # in a steep shaft


def one_by_one(blocks, i, bolts, velocity, spin, steps=16):
    """The least work of the bolts over a grid of offsets."""
    heads, ways, force = single_bolts(blocks, i, bolts, steps)
    movement = velocity + np.cross(spin, heads)
    against = np.maximum(-(movement * ways).sum(axis=-1), 0)
    work = force * against**2 / np.linalg.norm(movement, axis=-1)
    return min(work[u::steps, v::steps].sum() for u in range(steps) for v in range(steps))


@pytest.mark.parametrize("pattern", ["1.2 0.5 0.7 0.1", "2.5 0.6 0.4 0.2 0.15 0.05"])
def test_the_worst_position_is_that_of_a_count_of_single_bolts(pattern):
    rng, shares = np.random.default_rng(23), []
    for section in SECTIONS:
        found = analysed(random_joints(rng, traces=(6, 9)), section, bolts=pattern, min_volume=0.3)
        blocks, loads = found.largest, found.loads
        velocity = blocks.pyramids.edges.sum(axis=1)
        spin = rng.normal(size=velocity.shape) * rng.choice([0, 0.2], (len(blocks), 1))
        movement = Movement(velocity, spin, 0 * spin)
        ours = holding(blocks, movement, loads.bolts, loads.lined(blocks.section)).work
        for i in np.flatnonzero(blocks.place != 3):
            counted = one_by_one(blocks, i, loads.bolts, velocity[i], spin[i])
            one_bolt = loads.bolts.capacity * np.linalg.norm(velocity[i])
            # Neither tries every offset, and ours passes over a bolt at the rim of a small face.
            assert counted - one_bolt <= ours[i] <= 1.02 * counted
            shares += [ours[i] / counted] if counted else []
    assert len(shares) > 8 and np.mean(np.array(shares) > 0.99) > 1 / 3


def test_a_scan_of_apexes_finds_no_bolted_wedge_1_percent_weaker():
    rng, compared = np.random.default_rng(24), 0
    for section in SECTIONS:
        found = analysed(
            random_joints(rng, traces=(4, 9)), section, bolts="4 0.7 0.7 0.1", min_volume=2
        )
        if 0 < found.least_fs < np.inf:
            factor, wedge = least_factor(rng, 100, found, rounds=1)
            assert found.least_fs <= 1.01 * min(factor, recounted(wedge, found.loads, 24))
            assert judge(found.blocks, found.loads).design().min() == approx(found.least_fs)
            compared += 1
    assert compared >= 4


def test_the_deepest_tooth_of_the_saw_is_found_far_from_the_largest_wedges():
    """A long scan finds 2.916, in a wedge of 2.8 m³ on two bolts. The large ones give 3.15."""
    joints = "53.388 155.45 42.39 0.0261; 55.168 243.36 30.25 0.0128; 70.132 188.28 35.99 0.0023"
    assert analysed(joints, "ellipse 8x3", bolts="4 0.8 0.8 0.1", min_volume=2).least_fs < 2.945


def test_under_field_stress_the_spot_on_a_flat_side_counts():
    joints, section = "54.609 254.525 30 0.5; 60 0 0; 0 0 30", "0 0; 2 0; 4 0; 4 3; 0 3"
    found = analysed(joints, section, stress="5 9 6 40", bolts="3 1 1 0.15", min_volume=0.1)
    assert found.least_fs <= 1.01 * least_factor(np.random.default_rng(25), 200, found, 2)[0]
    assert found.least_fs == approx(found.fs[0], rel=1e-3)


def test_a_simulation_without_scatter_has_the_verdict_of_the_fixed_joints():
    for spacing, falls in ((1, False), (1.5, True)):
        case = {"bolts": [[5, spacing, spacing, 0.3]], "min_volume": 1.5, "location": "roof"}
        assert (rockspan.wedge_fs(*ROOF, **case) < 1) == falls
        assert rockspan.wedge_simulate(*ROOF, samples=1, **case).pf == falls
