import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import rockspan
from rockspan.cells import CellError, call, explain

STRATA = ([[100], [50]], [[20], [30]])


@given(
    st.lists(st.tuples(st.integers(0, 50), st.floats(10, 35)), min_size=1, max_size=6),
    st.integers(0, 400),
)
def test_vertical_stress_is_the_weight_metre_by_metre(strata, depth):
    thicknesses, weights = map(list, zip(*strata, strict=True))
    metres = [*np.repeat(weights, thicknesses), *[weights[-1]] * depth]
    expected = sum(metres[:depth]) / 1000
    assert rockspan.vertical_stress(depth, thicknesses, weights) == pytest.approx(expected)


@pytest.mark.parametrize(
    "strata",
    [
        STRATA,
        ([[100, 50]], [[20], [30]]),
        ([[100], [50], [None]], [["20 kN/m3"], [30], [None], [None]]),
        ("100 50", "20 30"),
    ],
)
def test_strata_as_people_lay_them_out(strata):
    assert call("VERTICAL_STRESS", [[0, 50, 120, 200]], *strata) == [
        pytest.approx([0, 1, 2.6, 5.0])
    ]


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        (("VERTICAL_STRESS", 9, [[5], [5]], 20), "thicknesses lists 2 strata and unit_weights 1"),
        (("VERTICAL_STRESS", 9, [[5], [-5]], [[20], [20]]), "thicknesses, entry 2"),
        (("VERTICAL_STRESS", 9, 5, 2600), "2600 kg/m3"),
        (("CAVERN_PRESSURE", 70, 60, *STRATA, "p_max"), "top is 70 m and bottom 60 m"),
        (("CAVERN_PRESSURE", 60, 70, 5, [[20, 20]], "p_max"), "each stratum needs both"),
        (("CAVERN_PRESSURE", 60, 70, *STRATA, "p_max", 0.2, 0.3), "min_fraction (0.3) is over"),
        (("CAES_STORAGE", 1e5, 8, 7, "energy"), "p_min (8 MPa) is over p_max (7 MPa)"),
        (("CAES_STORAGE", 1e5, 0, 7, "energy"), "p_min is 0"),
        (("CAES_STORAGE", 1e5, 4, 7, "energy", 308), "temperature is 308"),
    ],
)
def test_impossible_input_is_refused_by_name(formula, words):
    assert call(*formula) is CellError.NUM
    assert words in explain(*formula)


def test_the_fractions_and_the_water_gradient_are_used():
    cavern = rockspan.cavern_pressure(100, 200, *STRATA, None, 0.8, 0.2, 0.012)
    assert (cavern.p_min, cavern.p_max) == pytest.approx((1, 1.6))
    assert (cavern.net_at_p_min, cavern.net_at_p_max) == pytest.approx((0.2, -0.4))
    assert "max_fraction is 0.8, over the rule of thumb" in cavern.message
    assert "min_fraction is 0.2, under the rule of thumb" in cavern.message


def test_a_cavern_too_tall_for_its_depth_has_no_working_pressure():
    cavern = rockspan.cavern_pressure(50, 200, *STRATA)
    assert np.isnan([cavern.p_min, cavern.p_max, cavern.net_at_p_min, cavern.net_at_p_max]).all()
    assert cavern.stress_bottom == pytest.approx(5)
    assert "bottom is 1.25 MPa, over the upper limit of 0.75. Reduce min_fraction" in cavern.message


def test_strata_that_stop_far_above_the_cavern_are_pointed_out():
    till = rockspan.cavern_pressure([38, 500], [58, 590], [35], [21])
    assert till.message[0] == ""
    assert "end at 35 m, so the last is extended by 465 m" in till.message[1]
    assert "end at 345 m" in rockspan.cavern_pressure(500, 590, [35, 310], [21, 25]).message


def test_mcintosh_by_an_independent_solution():
    store = rockspan.caes_storage(560_000, 4.5, 7.4)
    assert (store.energy, store.exergy) == pytest.approx((2802, 1833), abs=0.5)
    assert store.energy_density == pytest.approx(2802 / 560, abs=0.001)
    assert store.message == ""


def test_a_slow_cycle_moves_air_at_its_standard_density():
    # The standard atmosphere: 1.2250 kg/m³ at 15 °C and 101.325 kPa.
    store = rockspan.caes_storage(1000, "1 atm", "2 atm", temperature=15, polytropic=1)
    assert store.air_mass == pytest.approx(1.2250, abs=5e-5)


def test_exergy_is_the_isothermal_work_of_each_parcel_let_out():
    work = quad(lambda p: 1e5 * math.log(p / 0.101325), 2, 6)[0]
    assert rockspan.caes_storage(1e5, 2, 6).exergy == pytest.approx(work / 3600)


def test_a_compensated_store_gives_up_all_its_air_at_p_max():
    store = rockspan.caes_storage(1000, "3 atm", "10 atm", temperature=15, compensated="yes")
    assert store.air_mass == pytest.approx(12.250, abs=5e-4)
    assert store.exergy == pytest.approx(1013.25 * math.log(10) / 3600)


def test_energy_that_the_air_cannot_give_is_pointed_out():
    assert "twice the exergy" in rockspan.caes_storage(1e4, 0.3, 0.6).message
    assert "74 bar" in rockspan.caes_storage(1e4, 45, 74).message
