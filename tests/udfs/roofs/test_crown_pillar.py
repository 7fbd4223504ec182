"""The crown pillar against statics by hand, and its plate against finite elements."""

import math
from functools import cache

import numpy as np
import pytest
import skfem
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.sparse.linalg import eigsh
from skfem.helpers import dd, ddot

import rockspan
from rockspan.roofs.clamped_plate import Coefficients

SLAB = {"t": 1, "unit_weight": 25, "cohesion": 1, "friction": 35, "E": 10, "poisson": 0.2}


def test_the_plug_by_hand():
    loads = {"overburden": 1, "overburden_unit_weight": 20, "water_height": 6}
    wet = rockspan.crown_pillar(10, 10, 4, 27, 0.1, 35, 0.8, **loads)
    assert (wet.load, wet.effective_stress) == approx((0.1378, 0.03566), abs=2e-5)
    assert (wet.fs, wet.governing) == (approx(1.451, abs=5e-4), "shear")
    assert np.isnan([wet.fs_buckling, wet.fs_bending, wet.deflection]).all()
    tight = rockspan.crown_pillar(10, 10, 4, 27, 0.1, 35, 0.8, permeable="no", **loads)
    assert (tight.load, tight.effective_stress) == approx((wet.load, 0.8 * 0.08381))


def test_k0_clamps_the_sides_that_run_along_the_length():
    """σv is 0.05 MPa at mid-thickness, and the plug weighs 0.1 × 10 × 30 MN."""
    resistance = 2 * 4 * (30 * 2 * 0.05 + 10 * 0.5 * 0.05)
    found = rockspan.crown_pillar_fs(10, 30, 4, 25, 0, 45, 2, k0_along=0.5)
    assert found == approx(resistance / 30)


def test_hoek_brown_sides_and_the_rock_mass_strengths():
    found = rockspan.crown_pillar_hb(20, 40, 4, 25, 60, 2.4, 0.012, 1, a=0.52, E=10, k0_along=2)
    across, along = rockspan.hoek_brown_shear([0.05, 0.1], 60, 2.4, 0.012, 0.52)
    assert found.fs_shear == approx(2 * 4 * (across * 40 + along * 20) / (0.1 * 800))
    assert found.fs_bending == approx(0.012 * 60 / 2.4 / found.max_tension)
    strong = rockspan.crown_pillar_hb(20, 40, 4, 25, 60, 2.4, 0.012, 1, a=0.52, E=10, tensile=40)
    assert strong.fs_bending == approx(60 * 0.012**0.52 / strong.max_compression)


@cache
def finite_elements(length):
    """A clamped plate 1 by `length`, of unit stiffness, in bicubic elements."""
    ticks = (1 - np.cos(np.linspace(0, np.pi, 17))) / 2
    basis = skfem.Basis(skfem.MeshQuad.init_tensor(ticks, length * ticks), skfem.ElementQuadBFS())
    stiffness = skfem.BilinearForm(lambda u, v, _: ddot(dd(u), dd(v))).assemble(basis)
    return basis, stiffness


@pytest.mark.parametrize("length", [1, 1.27, 2, 3])
def test_the_clamped_plate_agrees_with_scikit_fem(length):
    basis, stiffness = finite_elements(length)
    load = skfem.LinearForm(lambda v, _: v).assemble(basis)
    w = skfem.solve(*skfem.condense(stiffness, load, D=basis.get_dofs()))
    h = 1e-4
    points = np.array([[0.5, length / 2], [h, length / 2], [0.5, h]]).T
    centre, *near_edges = basis.probes(points) @ w
    expected = [*(2 * w / h**2 for w in near_edges), centre]
    plate = Coefficients(1 / length)
    assert [plate.long_edge, plate.short_edge, plate.deflection] == approx(expected, rel=0.005)

    found = rockspan.crown_pillar(20, 20 * length, k0=0, **SLAB)
    assert found.deflection == approx(centre * 0.025 * 20**4 * 12 * 0.96 / 1e4, rel=1e-3)
    assert found.max_tension == approx(6 * expected[0] * 0.025 * 20**2, rel=0.01)


def test_the_coefficients_are_timoshenkos():
    found = Coefficients(1 / np.array([1, 1.5, 2, 1e6]))
    assert found.long_edge == approx([0.0513, 0.0757, 0.0829, 0.0833], abs=1e-4)
    assert found.deflection == approx([0.00126, 0.00220, 0.00254, 0.00260], abs=1e-5)


@pytest.mark.parametrize(("k0", "k0_along"), [(1, 0), (1, 1), (0.2, 1)])
@pytest.mark.parametrize("length", [1, 3])
def test_buckling_is_not_over_the_plates_own(length, k0, k0_along):
    basis, stiffness = finite_elements(length)
    thrust = skfem.BilinearForm(
        lambda u, v, _: k0 * u.grad[0] * v.grad[0] + k0_along * u.grad[1] * v.grad[1]
    ).assemble(basis)
    inner = skfem.condense(stiffness, thrust, D=basis.get_dofs(), expand=False)
    critical = eigsh(inner[0], 1, inner[1], sigma=0)[0][0] * 1e4 / (12 * 0.96 * 20**2)
    found = rockspan.crown_pillar_fs(
        20, 20 * length, k0=k0, k0_along=k0_along, mode="buckling", **SLAB
    )
    assert found == approx(math.pi**2 * 1e4 / (3 * 20**2) / 0.0125)
    assert 0.35 < found / (critical / 0.0125) <= 1


def test_thrust_adds_to_the_bending_of_a_strip():
    thrust = 10 * (0.0125 + 2.5)
    bending = 6 * 2.525 * 20**2 / 12 / (1 - thrust / (math.pi**2 * 1e4 / 1200))
    strip = {"span": 20, "length": 1e5, "k0": 10, "overburden": 100, **SLAB}
    crushed = rockspan.crown_pillar(**strip, ucs=100)
    assert crushed.fs_bending == approx(100 / (bending + thrust), rel=1e-3)
    assert "not checked without tensile" in crushed.message
    cracked = rockspan.crown_pillar(**strip, ucs=100, tensile=5)
    assert (cracked.fs, cracked.governing) == (approx(5 / (bending - thrust), rel=1e-3), "bending")


def test_a_buckled_plate_is_a_result():
    found = rockspan.crown_pillar(60, 60, k0=10, overburden=100, ucs=100, **SLAB)
    assert (found.status, found.governing, found.fs) == ("unstable", "buckling", 0)
    assert math.isnan(found.deflection)


def test_a_plate_in_compression_needs_no_tensile_strength():
    found = rockspan.crown_pillar(4, 4, k0=20, ucs=10, tensile=0, **SLAB)
    assert (found.max_tension, found.fs_bending) == (0, approx(10 / found.max_compression))


def test_support_that_carries_the_load_is_uplift():
    found = rockspan.crown_pillar(20, 20, k0=1, support_pressure=0.025, ucs=10, **SLAB)
    assert found.status == "uplift"
    assert np.isnan([found.fs, found.fs_shear, found.fs_bending]).all()


def test_what_is_not_checked_is_said():
    assert "only shear" in rockspan.crown_pillar(20, 20, 2, 25, 1, 35, 1).message
    assert rockspan.crown_pillar(20, 20, 10, 25, 1, 35, 1).message == ""
    assert "no plate" in rockspan.crown_pillar(2, 20, k0=1, **SLAB).message


@given(st.floats(3, 60), st.floats(3, 60), st.floats(0, 3), st.floats(0, 3), st.floats(0, 30))
def test_turning_the_plan_changes_nothing_and_water_never_helps(x, y, kx, ky, water):
    one, other, dry = (
        rockspan.crown_pillar(
            *plan, k0=k0, k0_along=along, water_height=h, ucs=30, tensile=2, **SLAB
        )
        for plan, k0, along, h in (
            ((x, y), kx, ky, water),
            ((y, x), ky, kx, water),
            ((x, y), kx, ky, 0),
        )
    )
    for name in "fs_shear", "fs_buckling", "fs_bending":
        assert getattr(one, name) == approx(getattr(other, name), rel=1e-6)
    assert one.fs_shear <= dry.fs_shear * (1 + 1e-12)


@pytest.mark.parametrize("stiffness", [[], [["E", "fixed", 10], ["ucs", "fixed", 500]]])
def test_reliability_takes_whichever_factors_there_are(stiffness):
    """Without friction fs is 16 c, so it fails 2.75 deviations under the mean."""
    fixed = {"span": 10, "length": 10, "t": 4, "unit_weight": 25, "friction": 0, "k0": 1}
    rows = [[name, "fixed", value] for name, value in fixed.items()] + stiffness
    rows = [[*row, None] for row in rows] + [["cohesion", "normal", 0.09, 0.01]]
    assert rockspan.reliability("CROWN_PILLAR_FS", rows, "beta") == approx(2.75, abs=0.01)


LAKE = {"span": 20, "length": 60, "t": 8, "unit_weight": 27, "cohesion": 0.25, "friction": 35}
LAKE |= {"k0": 1, "water_height": 28}


def test_the_margin_of_the_thickness_can_leave_the_lake_where_it_is():
    rows = [[name, value, "" if name == "t" else "held"] for name, value in LAKE.items()]
    (t,) = rockspan.sensitivity("CROWN_PILLAR_FS", rows, "break_even", water_from="top")
    assert rockspan.crown_pillar_fs(**LAKE | {"t": t, "water_height": t + 20}) == approx(1)
    assert "less water over it" in rockspan.sensitivity("CROWN_PILLAR_FS", rows, "message")


@pytest.mark.parametrize("water", [0, 28])
def test_a_design_of_the_thickness_says_that_it_holds_the_water(water):
    given = LAKE | {"water_height": water}
    rows = [[name, "fixed", value, None] for name, value in given.items() if name != "cohesion"]
    rows.append(["cohesion", "lognormal", 0.25, 0.06])
    message = rockspan.reliability_design("CROWN_PILLAR_FS", rows, "t", 3, output="message")
    assert ("raise water_height by as much as t" in message) == bool(water)


CLAMPED = {"span": 12, "length": 40, "t": 10, "unit_weight": 22, "overburden": 30}
CLAMPED["overburden_unit_weight"] = 20


@pytest.mark.parametrize(
    ("given", "strength", "status", "words"),
    [
        ({}, math.sqrt(3), "unchecked", "give its UCS"),
        ({"ucs": 1.7}, 1.7, "unchecked", "cannot be relied on"),
        ({"ucs": 1.7, "k0": 0.5, "k0_along": 3}, 1.7, "unchecked", "cannot be relied on"),
        ({"ucs": 3}, 3, "stable", "is 71% of"),
        ({"ucs": 30}, 30, "stable", "Unless the sides are joints"),
    ],
)
def test_a_stress_that_clamps_the_plug_must_not_crush_it(given, strength, status, words):
    """σh is 3 × 0.71 MPa, and the sides imply 2c tan 60°."""
    found = rockspan.crown_pillar(**CLAMPED, cohesion=0.5, friction=30, **{"k0": 3} | given)
    assert (found.underside_ratio, found.status) == (approx(2.13 / strength), status)
    assert words in found.message


@pytest.mark.parametrize(("field_ucs", "strength"), [(None, 2), (10, 2), (1, 1)])
def test_a_hoek_brown_underside_is_no_stronger_than_the_rock_mass(field_ucs, strength):
    found = rockspan.crown_pillar_hb(**CLAMPED, ucs=20, mb=2, s=0.01, k0=3, field_ucs=field_ucs)
    assert (found.underside_ratio, found.status) == (approx(2.13 / strength), "unchecked")


def test_an_index_of_shear_alone_is_unchecked_where_the_pillar_is_slender():
    fixed = {"span": 15, "length": 60, "unit_weight": 27, "friction": 38, "k0": 1}
    rows = [[name, "fixed", value, None] for name, value in fixed.items()]
    rows.append(["cohesion", "lognormal", 0.3, 0.08])
    thick, thin = ([*rows, ["t", "fixed", t, None]] for t in (8, 3))
    statuses = [rockspan.reliability("CROWN_PILLAR_FS", r, "status") for r in (thick, thin)]
    assert statuses == ["ok", "unchecked"]
    found = rockspan.reliability_design("CROWN_PILLAR_FS", thin, "span", 3, output="status")
    assert found == "unchecked"
    thick[-2] = ["cohesion", "lognormal", 2, 0.2]
    no_value = rockspan.reliability_design("CROWN_PILLAR_FS", thick, "t", 3, output="message")
    assert no_value == (
        "Not all of the range is checked: other modes of failure must be checked. "
        "In the modes checked and the range searched, a beta of 3 sets no least t."
    )
