"""Closure, dilatancy and uplift, each against a direct calculation."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad, solve_ivp

import rockspan
from rockspan.cells import CellError, call, explain

every_shape = pytest.mark.parametrize("shape", ["cylinder", "sphere"])
YEAR = 365.25 * 86400


@pytest.mark.parametrize(("shape", "rate"), [("sphere", 0.00326), ("cylinder", 0.00773)])
def test_closure_of_bgra_salt_at_45_degrees(shape, rate):
    assert rockspan.cavern_closure(5, 5, 15, 45, "closure_rate", shape) == approx(rate, abs=5e-6)


@every_shape
@pytest.mark.parametrize("n", [3, 5])
def test_closure_agrees_with_an_integration_of_the_radial_equations(shape, n):
    """The salt flows without a change of volume at the rate found. Its flow rule gives the stress
    deviator, and equilibrium then the radial stress, which must reach the geostatic far away."""
    k = 2 if shape == "sphere" else 1
    found = rockspan.cavern_closure(5, 5, 15, 20, shape=shape, rate=1e-12, exponent=n, activation=0)
    wall_speed = found.closure_rate / 100 / YEAR / (k + 1)

    def deviator(r):
        # Radial, hoop, and the third direction; compression is positive.
        rates = wall_speed / r ** (k + 1) * np.array([-k, 1, k - 1])
        equivalent = math.sqrt(2 / 3 * rates @ rates)
        return 2 / 3 * rates / equivalent * (equivalent / 1e-12) ** (1 / n)

    def equilibrium(log_r, _):
        radial, hoop, _ = deviator(math.exp(log_r))
        return k * (hoop - radial)

    assert solve_ivp(equilibrium, (0, 50), [5], rtol=1e-9).y[0, -1] == approx(15)
    assert found.wall_deviator == approx(math.sqrt(1.5) * np.linalg.norm(deviator(1)))


@every_shape
def test_a_cycle_averages_the_rate_and_not_the_pressure(shape):
    def steady(p):
        return rockspan.cavern_closure(p, p, 20, 60, "closure_rate", shape)

    cycle = rockspan.cavern_closure(4, 14, 20, 60, shape=shape, years=30)
    assert cycle.closure_rate == approx(quad(steady, 4, 14)[0] / 10)
    assert cycle.closure_rate > 1.5 * steady(9)
    left = (1 - cycle.closure_rate / 100 / 1e4) ** 30e4
    assert cycle.closure == approx(100 * (1 - left))


@given(st.floats(0, 1), st.floats(0, 1), st.floats(1, 10))
def test_the_least_pressure_gives_the_rate_allowed(low, swing, n):
    p_min = 29 * low
    p_max = p_min + (30 - p_min) * swing
    law = {"stress": 30, "temperature": 50, "exponent": n, "rate": 1e-13, "activation": 0}
    rate = rockspan.cavern_closure(p_min, p_max, **law).closure_rate
    if 1e-6 <= rate <= 100:
        found = rockspan.cavern_closure(0, p_max, **law, max_rate=rate)
        assert found.least_pressure == approx(p_min, abs=1e-6)


def test_a_cavern_that_no_cycle_keeps_open_is_told_so():
    found = rockspan.cavern_closure(10, 12, 50, 120)
    assert rockspan.cavern_closure(*[found.least_pressure] * 2, 50, 120).closure_rate == approx(1)
    assert "No cycle up to p_max" in found.message


def test_a_pressure_over_the_stress_gets_no_credit():
    over, level = (rockspan.cavern_closure(5, p_max, 20, 45) for p_max in (30, 20))
    assert over.closure_rate == approx(level.closure_rate)
    assert (over.status, level.status) == ("unchecked", "ok")
    assert rockspan.cavern_dilatancy(21, 20).status == "unchecked"
    assert rockspan.cavern_dilatancy(15, 20, k0=0.7).status == "unchecked"


def test_the_law_takes_its_own_units():
    law = {"rate": "0.18 /day", "activation": "12.906 kcal/mol", "years": "18 months"}
    typed = rockspan.cavern_closure("50 bar", 9, 15, "318.15 K", "closure", **law)
    assert typed == approx(rockspan.cavern_closure(5, 9, 15, 45, "closure", years=1.5), rel=2e-3)


@pytest.mark.parametrize(
    ("name", "arguments", "cause"),
    [
        ("CAVERN_CLOSURE", (5, 9, 15, 318, "closure"), '"318 K"'),
        ("CAVERN_CLOSURE", (5, 9, 15, 45, "closure", None, 1, 0.18), '"0.18 1/day"'),
        ("CAVERN_CLOSURE", (5, 9, 15, 45, "closure", None, 1, None, 5, 54000), "J/mol"),
        ("CAVERN_CLOSURE", (50, 90, 15, 45, "closure"), '"50 bar"'),
        ("CAVERN_CLOSURE", (5, 90, 15, 45, "closure"), '"90 bar"'),
        ("CAVERN_CLOSURE", (50, 90, 150, 45, "closure"), '"150 bar"'),
        ("CAVERN_CLOSURE", (9, 5, 15, 45, "closure"), "is over p_max"),
        ("CAVERN_DILATANCY_FS", (45, 18), '"45 bar"'),
        ("CAVERN_UPLIFT_FS", (17.5, 100, 26, 200), '"200 bar"'),
        ("CAES_STORAGE", (1e5, 45, 120, "energy"), '"120 bar"'),
        ("CAES_STORAGE", (1e5, 4, 7, "energy", 308), '"308 K"'),
    ],
)
def test_a_slip_of_units_is_refused_with_its_cause(name, arguments, cause):
    assert call(name, *arguments) is CellError.NUM
    assert cause in explain(name, *arguments)


def test_what_the_ranges_cannot_show_is_warned_of():
    assert (
        '"0.002 /day"' in rockspan.cavern_closure(5, 9, 25, 45, rate=0.002, activation=34).message
    )
    assert "far faster than this law" in rockspan.cavern_closure(12, 12, 15, 45).message
    assert rockspan.cavern_closure(5, 9, 25, 45).message == ""
    assert '"70 bar"' in rockspan.cavern_uplift(10, 300, 26, 70).message


@every_shape
def test_dilatancy_is_judged_on_the_invariants_of_lames_stresses(shape):
    P, p = 18, 5
    wall = np.array([p, 2 * P - p, P] if shape == "cylinder" else [p, *[P + (P - p) / 2] * 2])
    root_j2 = math.sqrt(((wall - wall.mean()) ** 2).sum() / 2)
    found = rockspan.cavern_dilatancy(p, P, shape=shape, slope=0.25, intercept=1.9, target_fs=1.5)
    assert found.fs == approx((0.25 * wall.sum() + 1.9) / root_j2)
    assert 1.5 <= rockspan.cavern_dilatancy_fs(found.p_min, P, None, shape, 0.25, 1.9) < 1.5001


def walls_of_a_sphere(far, p, nu=0.25):
    """Principal stresses from pole to equator, by Eshelby's void: its strain is uniform, and the
    wall shares the tangential part of it. The pressure is an all-round stress added to that."""
    eshelby = ((5 * nu - 1) + np.eye(3) * (8 - 10 * nu)) / (15 * (1 - nu))
    strain = np.linalg.solve(np.eye(3) - eshelby, (np.eye(3) * (1 + nu) - nu) @ (far - p))
    height = np.linspace(0, 1, 21)
    meridian, hoop = strain[0] * height**2 + strain[2] * (1 - height**2), strain[1] + 0 * height
    return p + np.array([0 * height, meridian + nu * hoop, hoop + nu * meridian]) / (1 - nu**2)


@every_shape
@pytest.mark.parametrize(("k0", "p"), [(0.4, 7), (0.7, 5), (1.3, 5), (2, 15)])
def test_dilatancy_under_unequal_stresses(shape, k0, p):
    def factor(k):
        far = np.array([18 * k, 18 * k, 18])
        lame = np.array([[p], [2 * far[0] - p], [18]])
        wall = lame if shape == "cylinder" else walls_of_a_sphere(far, p)
        return min((0.27 * wall.sum(0) + 0.5) / np.sqrt(1.5 * wall.var(0)))

    found = rockspan.cavern_dilatancy(p, 18, shape=shape, intercept=0.5, k0=k0)
    assert found.fs == approx(min(factor(k0), factor(1)))


@every_shape
@given(st.floats(0.3, 3), st.floats(1, 3))
def test_the_ends_against_dilatancy_give_the_target(shape, k0, target):
    found = rockspan.cavern_dilatancy(5, 15, shape=shape, target_fs=target, k0=k0)
    if math.isnan(found.p_min):
        assert "no pressure gives" in found.message
        assert max(rockspan.cavern_dilatancy_fs(range(31), 15, shape=shape, k0=k0)) < target * 1.001
    for end in (end for end in (found.p_min, found.p_max) if 0 < end <= 30):
        assert rockspan.cavern_dilatancy_fs(end, 15, shape=shape, k0=k0) == approx(target, rel=1e-4)


def test_the_least_pressure_against_dilatancy():
    shapes = ["cylinder", "sphere"]
    assert rockspan.cavern_dilatancy(5, 10, "p_min", shapes) == approx([1.9, 0.65], abs=0.005)
    assert rockspan.cavern_dilatancy(0, 5, intercept=1.9).p_min == 0
    assert rockspan.cavern_dilatancy_fs(10, 10) == 9999


def test_fracture_goes_by_the_least_principal_stress():
    found = rockspan.cavern_pressure(600, 680, 900, 25, k0=[0.3, 0.6, 1, 2])
    assert found.p_max == approx([math.nan, 6.75, 11.25, 11.25], nan_ok=True)
    assert (found.against_closure[0], found.against_fracture[0]) == approx((4.25, 3.375))
    assert found.message[0].endswith("as k0 is 0.3.")


def test_uplift_of_a_dry_silo():
    found = rockspan.cavern_uplift(17.5, 100, 26, 20, shape="silo", lining="yes", water_depth=100)
    assert (found.fs, found.fs_confinement) == approx((1.031, 0.13), abs=5e-4)


@pytest.mark.parametrize(("shape", "power"), [("tunnel", 1), ("silo", 2)])
@pytest.mark.parametrize("water", [0, 30, 500])
def test_the_cone_weighs_what_its_slices_do(shape, power, water):
    def weight(depth):
        radius = 8 + (80 - depth) * math.tan(math.radians(35))
        return (25 - 9.81 * (depth > water)) * (radius / 8) ** power

    expected = quad(weight, 0, 80, points=[30])[0] / 6000
    found = rockspan.cavern_uplift_fs(8, 80, 25, 6, "cone", shape, half_angle=35, water_depth=water)
    assert found == approx(expected)


def test_only_an_unlined_cavern_can_be_jacked():
    found = rockspan.cavern_uplift(5, 200, 26, 4, lining=["no", "yes"], slope=30)
    assert found.fs == approx([0.026 * 200 * 0.75 / 4, found.fs_cone[1]])
    assert list(found.governing) == ["confinement", "cone"]
    assert list(found.status) == ["unstable", "stable"]


@pytest.mark.parametrize(("pressure", "slope", "words"), [(0.1, 61, "60°"), (9, 40, "square to")])
def test_a_slope_that_the_cone_ignores_is_unchecked(pressure, slope, words):
    found = rockspan.cavern_uplift(5, 100, 26, pressure, lining="yes", slope=slope)
    assert (found.status, words in found.message) == ("unchecked", True)
