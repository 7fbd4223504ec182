"""Shotcrete, earthquakes, rough joints and the ends of the opening, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import rockspan
from rockspan.cells import CellError, call, explain
from tests.udfs.blocks.wedges.cases import SYMMETRIC, analysed, random_joints
from tests.udfs.blocks.wedges.test_cells import arguments
from tests.udfs.blocks.wedges.test_equilibrium import cos, roof_on_one_joint, sin, tan

ROOF = (SYMMETRIC, "rectangle 6x4", 0, 0, 27)
AREA, RIM, WEIGHT = 12 * 3**0.5, 12 * 3**0.5, 0.027 * 24


def test_shotcrete_shears_round_the_face_and_adds_its_weight():
    found = rockspan.wedge(*ROOF, location="roof", shotcrete="0.1 1")
    assert found.least_fs == approx(RIM * 0.1 * 1 / (WEIGHT + 0.024 * 0.1 * AREA))
    assert "Adhesion or bending" in found.message
    both = rockspan.wedge_fs(
        *ROOF, location="roof", shotcrete="50 mm 0.5 22", support_pressure=0.01
    )
    assert both == approx((RIM * 0.05 * 0.5 + 0.01 * AREA) / (WEIGHT + 0.022 * 0.05 * AREA))


def test_shotcrete_holds_a_prism_by_its_two_edges():
    ridge = [[60, 90, 30], [60, 270, 30], [90, 0, 30]]
    found = analysed(ridge, "rectangle 6x4", location="roof", shotcrete="0.1 1")
    assert found.least_fs == approx(2 * 0.1 / (0.027 * 9 * 3**0.5 + 0.024 * 0.1 * 6))


def test_an_earthquake_on_one_joint():
    """Level, toward the dip; and in the worst direction, which tilts the weight by asin k."""
    level = roof_on_one_joint(seismic="0.1 0 0").least_fs
    assert level == approx((cos(45) - 0.1 * sin(45)) * tan(35) / (sin(45) + 0.1 * cos(45)))
    worst = roof_on_one_joint(seismic=0.1).least_fs
    assert worst == approx(tan(35) / tan(45 + np.degrees(np.arcsin(0.1))))
    assert roof_on_one_joint(seismic="0.1 0 90").least_fs == approx(tan(35) / tan(45))
    down, worst = (
        rockspan.wedge_fs(*ROOF, location="roof", support_pressure=0.05, seismic=seismic)
        for seismic in ("0.2 0 90", 0.2)
    )
    assert down == approx(0.05 * AREA / (1.2 * WEIGHT))
    assert 0.99 * down < worst < down  # A little aslant, it pushes the wedge along a joint.


def test_no_direction_of_an_earthquake_is_worse_than_the_worst():
    rng = np.random.default_rng(25)
    directions = rng.normal(size=(6000, 3))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    for _ in range(12):
        blocks = analysed(random_joints(rng, cohesion=0.02), "circle 5").largest
        wedges = blocks.loaded(np.array([0, -0.027, 0]), 0)
        size = rng.uniform(0.05, 0.5) * np.linalg.norm(wedges.load, axis=1)
        forces = wedges.load[:, None] + size[:, None, None] * directions
        scanned = wedges.factor_of(wedges.motion(forces))
        ours = replace(wedges, shake=size).factor()
        assert (ours <= scanned.min(axis=1) * (1 + 1e-6)).all()
        assert np.arctan(ours) == approx(np.arctan(scanned.min(axis=1)), abs=0.03)


def test_barton_bandis():
    found = rockspan.barton_bandis([0.5, 0, 1e-6, 100], 28, 8, 80)
    assert found.shear[0] == approx(0.511, abs=5e-4)
    assert found.friction[1:] == approx([70, 70, 28])
    assert found.shear[1:] == approx([0, 1e-6 * tan(70), 100 * tan(28)])
    long = rockspan.barton_bandis(0.5, 28, 8, 80, length=10)
    assert long.friction == approx(28 + 8 * 100**-0.16 * np.log10(80 * 100**-0.24 / 0.5))


def test_a_wedge_slides_on_a_rough_joint_at_its_own_normal_stress():
    names = ["dip", "dip direction", "friction", "jrc", "jcs"]
    case = ([names, [45, 0, 28, 6, 50], [45, 60, 20], [45, 300, 20]], "rectangle 3x3")
    stress = 0.027 * 3.375 * cos(45) / (1.5 * 1.5 * 3**0.5 / sin(45))
    expected = tan(28 + 6 * np.log10(50 / stress)) / tan(45)
    assert analysed(*case, location="roof").least_fs == approx(expected)
    # Where the field stress opens the joint, its residual friction is left.
    assert analysed(*case, location="roof", stress="9 0 0").least_fs == approx(tan(28) / tan(45))


def test_the_face_of_a_shaft_is_a_floor_and_its_back_a_roof():
    """An equilateral triangle in a circle of diameter 8 has an inradius of 2, as in ROOF."""
    shaft = (SYMMETRIC, "circle 8", 0, 90, 27)
    assert "back" not in rockspan.wedge(*shaft).location
    found = rockspan.wedge(*shaft, ends="yes", support_pressure=0.05)
    back, face = (list(found.location).index(end) for end in ("back", "face"))
    assert (found.mode[back], found.mode[face]) == ("falling", "stable")
    assert found.volume[[back, face]] == approx(24, rel=1e-3)
    assert found.height[back] == approx(2 * 3**0.5, rel=1e-3)
    assert found.fs[back] == approx(0.05 * AREA / WEIGHT, rel=1e-3)
    assert rockspan.wedge_fs(*shaft, location="back", bolts="9 1 1 1", shotcrete="0.2 2") == 0
    lifted = rockspan.wedge(*shaft, location="face", water_pressure=WEIGHT / AREA / 2)
    assert lifted.unstable_volume == approx(24 / 8, rel=0.02)


def test_the_face_of_a_tunnel_is_the_wall_of_one_across_it():
    rng = np.random.default_rng(26)
    for _ in range(6):
        joints, trend = random_joints(rng, cohesion=0.02, traces=(1, 4)), rng.uniform(0, 360)
        for end, wall in (("face", "left"), ("back", "right")):
            ours = analysed(joints, "rectangle 40x40", trend, location=end, support_pressure=0.002)
            across = analysed(
                joints, "rectangle 40x40", trend + 90, location=wall, support_pressure=0.002
            )
            row = np.abs(across.largest.solids.volume - ours.volume[0]).argmin()
            theirs = across.worst.judged[np.array([row])]
            if np.ptp(theirs.blocks.solids.sides) == 0:
                assert ours.volume == approx(theirs.blocks.solids.volume)
                assert ours.fs == approx(theirs.design())


def test_a_wedge_in_the_face_just_fits_the_section():
    for section, inradius in (("rectangle 6x9", 2), ("rectangle 9x6", 3**0.5)):
        found = analysed(SYMMETRIC, section, plunge=90, location="back")
        assert found.volume == approx([3 * inradius**3])


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (
            {"bolts": "3 1500 1500 0.1"},
            'spacing round is "1500", but it is in m (0.05 to 20). For 1500 mm',
        ),
        ({"bolts": "3 1.5 1.5 150"}, 'For 150 kN enter 0.15 or "150 kN"'),
        ({"bolts": "3 1.5 1.5 0.15 300"}, "For 300 kN/m enter 0.3"),
        ({"bolts": "3 1.5 1.5 0.15 0.3 80"}, "bolts: plate is"),
        ({"bolts": "3 1.5 0.15"}, "bolts: capacity is blank"),
        ({"bolts": "3 1.5 1.5 0.1; 4 1 1 0.1"}, "one row is needed"),
        ({"shotcrete": "100 1"}, "For 100 mm enter 0.1"),
        ({"shotcrete": "0.1 2000"}, "For 2000 kPa enter 2"),
        ({"shotcrete": "0.1 2 2400"}, "For 2400 kg/m3"),
        ({"seismic": 15}, "seismic: coefficient is 15"),
        ({"seismic": [[0.1], [0.2], [0.3]]}, "seismic has 3 rows"),
        ({"seismic": "0.1 40"}, "both the trend and the plunge"),
        ({"ends": "both"}, "no, yes"),
    ],
    ids=str,
)
def test_bad_support_is_refused_with_the_likely_cause(case, words):
    assert isinstance(call("WEDGE_FS", *arguments(**case)), CellError)
    assert words in explain("WEDGE_FS", *arguments(**case))
