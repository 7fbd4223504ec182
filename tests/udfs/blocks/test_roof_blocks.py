import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq

import rockspan
from rockspan.cells import CellError, call, explain


def kirsch_along_joint(base, half_angle, sigma_h, sigma_v, radius):
    """Kirsch's stresses, resolved across a joint and integrated where it is in the rock."""
    theta = math.radians(half_angle)
    foot = np.array([base / 2, math.sqrt(radius**2 - base**2 / 4)])
    along = np.array([-math.sin(theta), math.cos(theta)])
    mean, half = (sigma_h + sigma_v) / 2, (sigma_h - sigma_v) / 2

    def normal_stress(s):
        x, y = foot + s * along
        near, psi = radius**2 / (x * x + y * y), math.atan2(y, x)
        radial = mean * (1 - near) + half * (1 - 4 * near + 3 * near**2) * math.cos(2 * psi)
        hoop = mean * (1 + near) - half * (1 + 3 * near**2) * math.cos(2 * psi)
        shear = -half * (1 + 2 * near - 3 * near**2) * math.sin(2 * psi)
        cos, sin = math.cos(theta - psi), math.sin(theta - psi)
        return radial * cos**2 + hoop * sin**2 + 2 * shear * sin * cos

    length = base / (2 * math.sin(theta))
    return quad(normal_stress, min(max(-2 * foot @ along, 0), length), length)[0]


@given(st.floats(0.2, 10), st.floats(2, 80), st.floats(0, 20), st.floats(0, 20))
def test_the_normal_force_is_kirschs_along_the_joint(base, half_angle, sigma_h, sigma_v):
    block = rockspan.block(base, half_angle, 35, 27, sigma_h, sigma_v, 5, 40)
    expected = kirsch_along_joint(base, half_angle, sigma_h, sigma_v, 5)
    assert block.normal_force == pytest.approx(expected, rel=1e-7, abs=1e-7)


@given(st.floats(2, 45), st.floats(1, 70), st.floats(-2, 2), st.floats(0.1, 100), st.floats(0, 7))
def test_the_relaxation_solves_eq_4_14(half_angle, friction, log_stress, coefficient, log_rock):
    stress, rock = 10**log_stress, 10**log_rock
    block = rockspan.block(
        3, half_angle, friction, 27, stress, stress, 4, 60, None, 0, coefficient, 0.81, rock
    )
    force, theta = block.normal_force, math.radians(half_angle)
    length, tan2 = 1.5 / math.sin(theta), math.tan(theta) ** 2

    def residual(loss):
        normal_stress = (force - loss / 2) / length
        shear = length * 100 / (0.35 * length) * normal_stress * math.tan(math.radians(friction))
        normal = coefficient * normal_stress**-0.595 * shear
        driving = force / shear * tan2 + force / normal
        return loss - driving / (tan2 * (1 / rock + 1 / shear) + 1 / rock + 1 / normal)

    assert block.relaxation == pytest.approx(brentq(residual, 0, force, xtol=1e-300), rel=1e-11)


def test_the_inferred_radius_and_rock_stiffness_fit_table_4_4():
    block = rockspan.block(3, 15, 50, 27, 1.66, 0.81, 2.5, 60, stiffness_coefficient=10.18)
    assert block.normal_force == pytest.approx(11.17, abs=0.005)
    scale = 11.09 / block.normal_force
    block = rockspan.block(3, 15, 50, 27, 1.66 * scale, 0.81 * scale, 2.5, 60, None, 0, 10.18)
    assert block.relaxation == pytest.approx(10.59, abs=0.005)
    assert "is not verified" in block.message
    given_rock = rockspan.block(3, 15, 50, 27, 1.66, 0.81, 2.5, 10, rock_stiffness=45_600)
    assert given_rock.message == ""
    assert given_rock.fs == pytest.approx(rockspan.block_fs(3, 15, 50, 27, 1.66, 0.81, 2.5, 60))


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ((15, 50, 27, 11.09, 10.59, None, 0, 10.18, 0.43), (0.227, 0.363, 0.070)),
        ((10.56, 37.31, 27, 8.2, 7.89, None, 0, 10.38, 0.76), (0.326, 0.169, 0.197)),
        ((6.3, 37.31, 27, 3.19, 5.21, None, 0, 10.38, 0.79), (0.550, 0, 0.550)),
    ],
    ids=["4-4", "4-6", "4-7"],
)
def test_the_design_tables_without_their_rounding(case, expected):
    block = rockspan.block_forces(3, *case)
    assert (block.weight, block.pullout, block.bolt_required) == pytest.approx(expected, abs=1e-3)


def test_block_forces_continues_from_block():
    whole = rockspan.block(4, 20, 38, 26, 9, 5, 3, 30, bolt=0.1)
    part = rockspan.block_forces(4, 20, 38, 26, whole.normal_force, whole.relaxation, bolt=0.1)
    assert (part.fs, part.stiffness_ratio) == pytest.approx((whole.fs, whole.stiffness_ratio))
    assert whole.margin == pytest.approx((whole.fs - 1) * whole.weight)


@given(st.floats(3, 28), st.floats(0.5, 50), st.floats(0, 1))
def test_crawford_bray_is_a_rigid_block_on_springs(half_angle, ratio, sigma_v):
    block = rockspan.block_crawford_bray(3, half_angle, 30, 27, 8, ratio, None, 0, sigma_v, 0.02)
    sin, cos = math.sin(math.radians(half_angle)), math.cos(math.radians(half_angle))
    length = 1.5 / sin

    def forces(drop):
        normal = length * (8 * cos**2 + sigma_v * sin**2 - 20 * ratio * drop * sin)
        return normal, length * ((8 - sigma_v) * sin * cos + 20 * drop * cos)

    def support(drop):
        normal, shear = forces(drop)
        return 2 * (shear * cos - normal * sin)

    rest = brentq(support, -10, 10, xtol=1e-14)
    slip = brentq(lambda d: forces(d)[1] - forces(d)[0] / math.sqrt(3), -10, 10, xtol=1e-14)
    assert block.displacement == pytest.approx(rest, abs=1e-11)
    assert block.clamping == pytest.approx(math.hypot(*forces(rest)))
    assert block.pullout_displacement == pytest.approx(slip - rest)
    assert block.pullout == pytest.approx(support(slip))
    assert block.fs == pytest.approx(support(slip) / (0.027 * 1.5 * length * cos))


def test_crawford_bray_as_published_is_never_called_stable_on_clamping_alone():
    block = rockspan.block_crawford_bray(3, 10, 30, 27, 1.25, 5)
    assert block.clamping == pytest.approx(1.25 * block.height)
    assert (block.fs > 1, block.status) == (True, "unchecked")
    assert "0.17 to 0.42" in block.message
    assert math.isnan(block.displacement)
    bolted = rockspan.block_crawford_bray(3, 10, 30, 26.5, 1.25, 5, bolt=0.34)
    assert bolted.status == "unchecked"
    assert "0.17 to 0.42" in bolted.message and "alone give a factor of 1.005" in bolted.message
    assert rockspan.block_crawford_bray(3, 35, 30, 27, 1.25, 5, bolt=0.4).status == "stable"


def test_a_block_that_reaches_the_ground_surface_is_unchecked():
    # The apex is 2 + 1.5/tan 6° = 16.27 m over the centre, where the rock weighs 0.4393 MPa.
    shallow, deep = (rockspan.block(3, 6, 40, 27, 1, v, 2.5, 20, bolt=1) for v in (0.439, 0.44))
    assert (shallow.status, deep.status) == ("unchecked", "stable")
    assert "ground surface" not in deep.message and "10° to 40°" in deep.message
    assert "a cover of 7.5 m" in explain("BLOCK_FS", 3, 6, 40, 27, 1, 0.27, 2.5, 20)


def test_a_bolt_in_kn_is_refused_or_pointed_out():
    formula = ("BLOCK_FORCES_FS", 3, 15, 50, 27, 11.09, 10.59, None)
    assert call(*formula, 100) is CellError.NUM
    assert "For 100 kN enter 0.1" in explain(*formula, 100)
    assert 'enter "15 kN"' in explain(*formula, 15)
    assert explain(*formula, "15 kN") == ""


@pytest.mark.parametrize(
    ("function", "case", "words"),
    [
        (rockspan.block, (3, 35, 35, 27, 5, 5, 4, 40), "joints slip"),
        (rockspan.block, (3, 15, 0, 27, 5, 5, 4, 40), "joints slip"),
        (rockspan.block, (1, 30, 40, 27, 0.1, 9, 4, 40), "No clamping"),
        (rockspan.block, (7, 70, 75, 27, 5, 5, 4, 40), "inside the opening"),
        (rockspan.block_forces, (3, 15, 40, 27, 2, 5), "No clamping"),
        (rockspan.block_crawford_bray, (3, 25, 40, 27, 0.1, 50, None, 0, 9), "No clamping"),
    ],
)
def test_a_block_with_no_grip_hangs_on_its_bolts(function, case, words):
    block = function(*case)
    assert (block.fs, block.pullout, block.status) == (0, 0, "unstable")
    assert block.bolt_required == pytest.approx(block.weight)
    assert words in block.message


def test_the_bolt_required_is_just_enough():
    low, high = [1, 5, 20, 20, 0, 0, 3, 5], [6, 45, 50, 30, 3, 3, 8, 80]
    cases = np.random.default_rng(0).uniform(low, high, (2000, 8)).T
    block = rockspan.block(*cases)
    needed = block.bolt_required
    assert ((needed == 0) == (block.fs >= 1)).all()
    assert 100 < np.count_nonzero(needed) < 1900
    assert (rockspan.block_fs(*cases, bolt=needed) >= 1).all()
    assert (rockspan.block_fs(*cases, bolt=needed * (1 - 1e-9))[needed > 0] < 1).all()


def test_a_base_wider_than_the_tunnel_is_refused():
    formula = ("BLOCK_FS", 5.1, 15, 50, 27, 1.66, 0.81, 2.5, 60)
    assert call(*formula) is CellError.NUM
    assert "base is 5.1 m, wider than a tunnel of radius 2.5 m" in explain(*formula)


def test_clamping_by_a_stress_that_can_spall_the_rock_is_warned_of():
    """The crown has 3 × 16 − 8 = 40 MPa."""
    messages = [rockspan.block(3, 20, 35, 27, 16, 8, 4, E).message for E in (39, 41)]
    assert ["may spall" in message for message in messages] == [True, False]
