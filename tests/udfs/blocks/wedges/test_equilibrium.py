"""Modes and factors, against the textbook formulas and a least-squares solution."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import nnls

from tests.udfs.blocks.wedges.cases import (
    SECTIONS,
    SYMMETRIC,
    analysed,
    random_joints,
    upward_normal,
)


def sin(degrees):
    return np.sin(np.radians(degrees))


def cos(degrees):
    return np.cos(np.radians(degrees))


def tan(degrees):
    return np.tan(np.radians(degrees))


def roof_on_one_joint(cohesion=0.0, **options):
    """A wedge on a joint at 45°. Its face is a triangle 3 m wide, and its height 1.5√3 m."""
    joints = [[45, 0, 35, cohesion], [45, 60, 20, 1], [45, 300, 20, 1]]
    return analysed(joints, "rectangle 3x3", location="roof", **options)


def test_sliding_on_one_joint():
    """F = (cA + W cos ψ tan φ)/(W sin ψ). The joints that open add nothing."""
    assert roof_on_one_joint().fs == approx([tan(35) / tan(45)])
    found, weight, area = roof_on_one_joint(0.004), 0.027 * 3.375, 1.5 * 1.5 * 3**0.5 / sin(45)
    assert found.mode == ["sliding on J1"]
    assert found.fs == approx([(0.004 * area + weight * cos(45) * tan(35)) / (weight * sin(45))])


def test_sliding_on_two_joints():
    """F = (sin β / sin ½ξ) tan φ / tan ψ, for a notch of angle ξ that is tilted to β."""
    rng, compared = np.random.default_rng(7), 0
    for _ in range(14):
        joints = [[*row[:2], 30] for row in random_joints(rng)]
        found = analysed(joints, "circle 5", rng.uniform(0, 360))
        for mode, fs in zip(found.mode, found.fs, strict=True):
            if " and " in mode:
                a, b = (upward_normal(*joints[int(w[1]) - 1][:2]) for w in mode.split()[2::2])
                line = np.cross(a, b) / np.linalg.norm(np.cross(a, b))
                plunge = np.degrees(np.arcsin(abs(line[2])))
                # The wedge lies over both joints, or over one and under the other.
                over_both = (np.linalg.solve([[1, a @ b], [a @ b, 1]], [a[2], b[2]]) > 0).all()
                bisector = a + b if over_both else a - b
                half_notch = np.linalg.norm(bisector) / 2
                tilt = abs(bisector[2]) / (2 * half_notch) / cos(plunge)
                assert fs == approx(tilt / half_notch * tan(30) / tan(plunge))
                compared += 1
    assert compared > 12


def test_two_joints_each_bring_their_own_friction_and_cohesion():
    joints = [[60, 30, 25, 0.002], [60, 150, 38, 0.005], [45, 270, 30, 1]]
    found = analysed(joints, "rectangle 6x4", location="left")
    plunge = np.degrees(np.arctan(tan(60) * cos(60)))
    weight, (a, b, _) = found.weight[0], found.blocks.solids.joint_areas[0]
    reaction = weight * cos(plunge) / (2 * cos(60) / cos(plunge))
    strength = reaction * (tan(25) + tan(38)) + 0.002 * a + 0.005 * b
    assert found.mode == ["sliding on J1 and J2"]
    assert found.fs == approx([strength / (weight * sin(plunge))])


def test_any_load_moves_a_wedge_as_least_squares_says():
    """The reactions are the non-negative ones that leave the least force unbalanced."""
    rng, seen = np.random.default_rng(8), set()
    for _ in range(25):
        wedges = analysed(random_joints(rng), "circle 5").largest.loaded(np.zeros(3), 0)
        forces = rng.normal(size=(len(wedges.load), 8, 3))
        factors = wedges.factor_of(wedges.motion(forces))
        for w, t in np.ndindex(factors.shape):
            reactions, driving = nnls(wedges.normals[w].T, -forces[w, t])
            seen.add(np.count_nonzero(reactions))
            expected = reactions @ wedges.tan_friction[w] / driving if driving > 1e-9 else np.inf
            assert factors[w, t] == approx(expected, rel=1e-8, abs=1e-9)
    assert seen == {0, 1, 2, 3}


def test_a_falling_wedge_has_only_its_support():
    joints = [[*row, 0.5] for row in SYMMETRIC]
    found = analysed(joints, "rectangle 6x4", location="roof", target_fs=1.5)
    load = 0.027 * found.height[0] / 3
    assert (found.mode, found.fs) == (["falling"], [0])
    assert found.support_required == approx([1.5 * load])
    for pressure in (1e-4, 0.02, 5):
        held = analysed(joints, "rectangle 6x4", location="roof", support_pressure=pressure)
        assert held.fs == approx([pressure / load])


def test_an_upright_joint_holds_no_falling_wedge():
    joints = [[90, 270, 30, 1], [60, 30, 30, 1], [60, 150, 30, 1]]
    found = analysed(joints, "rectangle 6x4", 25, location="roof")
    assert (found.mode[0], found.fs[0]) == ("falling", 0)


def test_a_wedge_on_a_level_joint_is_stable():
    found = analysed([[0, 0, 0], [60, 30, 0], [60, 150, 0]], "rectangle 6x4", location="right")
    assert found.mode == ["stable"]


def test_water_adds_to_a_roof_wedge_and_lifts_a_floor_wedge():
    load = 0.027 * 2 * 3**0.5 / 3

    def at(location, water):
        case = {"location": location, "water_pressure": water, "min_volume": 23.99}
        return analysed(SYMMETRIC, "rectangle 6x4", **case)

    assert at("roof", 0.1).support_required == approx([load + 0.1])
    assert at("floor", 0.99 * load).mode == ["stable"]
    lifted = at("floor", 0.1)
    assert (lifted.mode, lifted.fs) == (["lifting"], [0])
    assert lifted.support_required == approx([0.1 - load], rel=1e-4)  # of 23.99 m³, not 24


def test_support_on_a_wall_meets_the_textbook_bolt_force():
    """T = W (F sin ψ − cos ψ tan φ)/(cos ψ + sin ψ tan φ / F) for a level force; F = 1 as usual."""
    for target in (1, 1.5):
        found = analysed(SYMMETRIC, "rectangle 6x4", location="right", target_fs=target)
        force = (target * sin(60) - cos(60) * tan(30)) / (cos(60) + sin(60) * tan(30) / target)
        assert found.mode == ["sliding on J3"]
        assert found.support_required == approx(force * found.weight / found.face_area)


def test_water_in_a_wall_wedge_pushes_it_out_level():
    found = analysed(SYMMETRIC, "rectangle 6x4", location="right", water_pressure=0.001)
    weight, push = found.weight[-1], 0.001 * found.face_area[-1]
    normal, shear = weight * cos(60) - push * sin(60), weight * sin(60) + push * cos(60)
    assert found.fs[-1] == approx(normal * tan(30) / shear)


def test_support_that_carries_the_weight_may_still_let_a_wedge_slide():
    """A thin wedge under a face at 45° is only pressed against its joints, and slips on them."""
    joints = [[35, 90, 10], [50, 102, 10], [50, 78, 10]]
    found = analysed(joints, [[0, 0], [6, 0], [0, 6]], location="roof")
    carries_weight = found.weight / (found.face_area * cos(45))
    assert found.mode == ["falling"]
    assert found.support_required > 2 * carries_weight


@pytest.mark.parametrize("section", SECTIONS[:3])
@pytest.mark.parametrize("stress", [None, "2 5 3 40"])
def test_the_support_required_is_the_least_that_gives_the_target(section, stress):
    rng = np.random.default_rng(9)
    for _ in range(1 if stress else 4):
        joints = random_joints(rng, cohesion=0.01, traces=(2, 12))
        target = rng.choice([1, 1.5, 3])
        case = {
            "trend": rng.uniform(0, 360),
            "water_pressure": rng.choice([0, 0.02]),
            "stress": stress,
        }
        needed = analysed(joints, section, target_fs=target, **case).max_support
        assert analysed(joints, section, support_pressure=needed, **case).least_fs >= target
        if needed:
            less = analysed(joints, section, support_pressure=0.999 * needed, **case)
            assert less.least_fs < target


def test_more_support_never_lowers_a_factor():
    rng = np.random.default_rng(10)
    for _ in range(4):
        wedges = analysed(random_joints(rng, cohesion=0.02), "arch 6x5").blocks.loaded(
            np.array([0, -0.027, 0]), 0.005
        )
        factors = np.array([wedges.factor(p) for p in (0, 0.001, 0.01, 0.03, 0.1, 1)])
        assert (factors[1:] >= factors[:-1] * (1 - 1e-9)).all()
