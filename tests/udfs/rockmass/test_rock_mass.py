import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rockspan
from rockspan.cells import CellError, call, explain


def major_stress(minor, ucs, mb, s, a):
    return minor + ucs * np.maximum(mb * minor / ucs + s, 0) ** a


def test_q_is_a_product_and_a_low_rqd_counts_as_ten():
    assert rockspan.rock_q(90, 4, 3, 1, 1, 15) == pytest.approx(4.5)
    assert rockspan.rock_q([0, 5, 10], 2, 1, 4, 0.5, 2.5) == pytest.approx([0.25] * 3)
    assert "counts as 10" in explain("ROCK_Q", 5, 2, 1, 4, 0.5, 2.5)


def test_an_rqd_from_a_percentage_cell_is_not_taken_for_crushed_rock():
    assert call("ROCK_Q", 0.96, 9, 3, 1, 1, 1) is CellError.NUM
    assert call("ROCK_Q", "96%", 9, 3, 1, 1, 1) == pytest.approx(32)


def test_the_modulus_from_q():
    assert rockspan.erm_from_q([0.001, 1, 1000]) == pytest.approx([1, 10, 100])


@given(st.floats(0.5, 100), st.floats(0.1, 1000), st.floats(0.05, 5))
def test_joint_stiffness_undoes_the_jointed_modulus(E, kn, spacing):
    modulus = rockspan.erm_jointed(E, kn, spacing)
    assert modulus < min(E, kn * spacing)
    assert rockspan.joint_kn(E, modulus, spacing) == pytest.approx(kn)


@pytest.mark.parametrize("mass", [3, 7.75])
def test_a_rock_mass_as_stiff_as_its_rock_is_refused(mass):
    assert call("JOINT_KN", 3, mass, 0.5) is CellError.NUM
    assert f"Erm is {mass} GPa and E 3 GPa" in explain("JOINT_KN", 3, mass, 0.5)


def test_intact_rock_keeps_its_constants():
    rock = rockspan.hoek_brown(80, 100, 16)
    assert (rock.mb, rock.s, rock.a, rock.ucs_mass, rock.tensile) == pytest.approx(
        (16, 1, 0.5, 80, -5)
    )


def test_disturbance_weakens_the_constants():
    rock = rockspan.hoek_brown(80, 58, 16, 1)
    assert (rock.mb, rock.s) == pytest.approx((16 * math.exp(-3), math.exp(-7)))


def test_each_modulus_is_half_its_range_at_the_middle_of_its_sigmoid():
    assert rockspan.hoek_brown(50, [75, 100], 10, [0, 1]).modulus == pytest.approx([50, 25])
    assert rockspan.hoek_brown(50, [60, 75], 10, [0, 1], E=20).modulus == pytest.approx([10.4, 5.4])


@given(st.floats(5, 100), st.floats(4, 35), st.floats(0, 1), st.floats(0.01, 40))
def test_cohesion_and_friction_are_the_least_squares_line(gsi, mi, disturbance, sigma3_max):
    rock = rockspan.hoek_brown(60, gsi, mi, disturbance, sigma3_max=sigma3_max)
    minor = rock.tensile + (sigma3_max - rock.tensile) * (np.arange(20_000) + 0.5) / 20_000
    slope, intercept = np.polyfit(minor, major_stress(minor, 60, rock.mb, rock.s, rock.a), 1)
    sine = math.sin(math.radians(rock.friction))
    assert (1 + sine) / (1 - sine) == pytest.approx(slope, rel=1e-5)
    assert 2 * rock.cohesion * math.sqrt(slope) == pytest.approx(intercept, rel=1e-5)


def test_the_global_strength_is_that_of_the_line_up_to_a_quarter_of_ucs():
    rock = rockspan.hoek_brown(60, 40, 12, sigma3_max=15)
    strength = 2 * rock.cohesion * math.tan(math.radians(45 + rock.friction / 2))
    assert rock.global_strength == pytest.approx(strength)


def test_cohesion_has_no_default_stress_range():
    rock = rockspan.hoek_brown(50, 45, 10)
    assert np.isnan([rock.cohesion, rock.friction, rock.sigma3_max]).all()
    assert "need sigma3_max" in rock.message
    both = rockspan.hoek_brown(50, 45, 10, sigma3_max=2, depth=100)
    assert (both.sigma3_max, both.message) == (2, "depth is not used, as sigma3_max is given.")


@given(st.floats(-3, 1.5), st.sampled_from([0, 1e-6, 0.004, 1]), st.floats(0.5, 0.7))
def test_the_shear_strength_touches_every_mohr_circle_and_cuts_none(log_mb, s, a):
    rock = (50, 10**log_mb, s, a)
    for minor in (1e-3, 0.3, 20, *([-0.5 * s * 50 / rock[1]] if 0 < s < rock[1] else [])):
        radius = (major_stress(minor, *rock) - minor) / 2
        turn = np.linspace(0, np.pi / 2, 4001)
        normal = minor + radius * (1 - np.cos(turn))
        gap = rockspan.hoek_brown_shear(normal, *rock) - radius * np.sin(turn)
        assert -1e-10 < gap.min() / radius < 1e-5


def test_the_shear_strength_is_brays_closed_form_for_a_half():
    # As the CPillar theory manual prints it, section 4.2.2.
    normal, ucs, mb, s = np.array([-0.05, 0, 1, 30]), 50, 1.4, 0.0022
    h = 1 + 16 * (mb * normal + s * ucs) / (3 * mb**2 * ucs)
    theta = (np.pi / 2 + np.arctan(1 / np.sqrt(h**3 - 1))) / 3
    phi = np.arctan(1 / np.sqrt(4 * h * np.cos(theta) ** 2 - 1))
    expected = (1 / np.tan(phi) - np.cos(phi)) * mb * ucs / 8
    assert rockspan.hoek_brown_shear(normal, ucs, mb, s) == pytest.approx(expected, rel=1e-9)


def test_only_tension_leaves_no_shear_strength():
    assert rockspan.hoek_brown_shear(1, 50, 1.4, 0) > 1
    assert rockspan.hoek_brown_shear([0, -1], 50, 1.4, [0, 0.0022]).tolist() == [0, 0]
    assert "tensile strength" in explain("HOEK_BROWN_SHEAR", -1, 50, 1.4, 0.0022)


@pytest.mark.parametrize("a", [0.5, 0.501, 0.6, 0.7])
def test_the_shear_strength_is_balmers_at_every_size_of_stress(a):
    minor, ucs, mb = np.geomspace(1e-60, 100, 400), 50, np.resize([1e-4, 0.03, 1.4, 40], 400)
    difference = ucs * (mb * minor / ucs) ** a
    slope = 1 + a * difference / minor
    normal, expected = minor + difference / (1 + slope), difference * np.sqrt(slope) / (1 + slope)
    together = rockspan.hoek_brown_shear(normal, ucs, mb, 0, a)
    alone = [rockspan.hoek_brown_shear(x, ucs, m, 0, a) for x, m in zip(normal, mb, strict=True)]
    np.testing.assert_allclose([together, alone], [expected, expected], rtol=2e-10)
