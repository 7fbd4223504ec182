import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_bvp

import rockspan
from tests.udfs.roofs.direct import DirectBeam
from tests.udfs.roofs.test_beam import printed

ROCK = (1, 1.75, 0.25, 25.1, 8, 25)
BOLTED = (10, 2, 0.5, 3.3, 24.5, 20, 30)


@pytest.mark.parametrize(
    ("length", "stress", "sliding"), [(15, "1.31123", "2.3091"), (30, "2.32779", "2.8858")]
)
def test_plate_check_values_with_the_sides_in_either_order(length, stress, sliding):
    for sides in ((15, length), (length, 15)):
        plate = rockspan.voussoir_plate(*sides, *ROCK)
        assert (plate.max_stress, plate.fs_sliding) == (printed(stress), printed(sliding))


def test_the_cracks_of_a_square_meet_at_its_centre():
    assert rockspan.voussoir_plate(15, 15, *ROCK).yield_line == pytest.approx(7.5)


@given(st.floats(3, 16), st.floats(0, 70), st.floats(0, 0.004))
def test_a_long_plate_is_the_beam(span, dip, support):
    plate = rockspan.voussoir_plate(span, 1e6, *ROCK, support_pressure=support, dip=dip)
    beam = rockspan.voussoir(span, 1, 1.75, 25.1, 8, 25, net_pressure=-support, dip=dip)
    # The ends still relieve it by about span/length, 2e-5.
    for name in ("fs_crushing", "fs_sliding", "fs_buckling", "deflection", "thrust"):
        assert getattr(plate, name) == pytest.approx(getattr(beam, name), rel=1e-4)


def test_overburden_adds_its_weight():
    def stress(unit_weight, **cover):
        return rockspan.voussoir_plate(15, 30, 2, 5, 0.25, unit_weight, 8, 25, **cover).max_stress

    assert stress(25, overburden=2) == pytest.approx(stress(50))
    assert stress(25, overburden=2, overburden_unit_weight=18) == pytest.approx(stress(43))


def test_hoek_brown_plate_is_the_mohr_coulomb_one_at_the_same_strength():
    plate = rockspan.voussoir_plate_hb(15, 30, *ROCK[:4], 16, 2.4, 0)
    # Bray's closed form of the envelope for a = 0.5, here of broken rock (s = 0).
    h = 1 + 16 * (plate.max_stress / 2) / (3 * 2.4 * 16)
    theta = (math.pi / 2 + math.atan(1 / math.sqrt(h**3 - 1))) / 3
    phi = math.atan(1 / math.sqrt(4 * h * math.cos(theta) ** 2 - 1))
    shear = (1 / math.tan(phi) - math.cos(phi)) * 2.4 * 16 / 8
    same = rockspan.voussoir_plate(15, 30, *ROCK[:4], 8, 0, cohesion=shear)
    assert plate.fs_sliding == pytest.approx(same.fs_sliding, rel=1e-9)
    assert plate.fs_crushing == pytest.approx(same.fs_crushing)
    weaker = rockspan.voussoir_plate_hb(15, 30, *ROCK[:4], 16, 2.4, 0, field_ucs=4)
    assert weaker.fs_crushing == pytest.approx(same.fs_crushing / 2)


def test_field_strength_over_the_intact_is_refused():
    with pytest.raises(rockspan.InputError, match=r"field_ucs is 20 MPa.*ucs, of 16"):
        rockspan.voussoir_plate_hb(15, 30, *ROCK[:4], 16, 2.4, 0, field_ucs=20)


def test_values_that_are_likelier_in_another_unit_are_questioned():
    plate = rockspan.voussoir_plate(6, 6, 1, 450, 0.25, 25, 8, 25, cohesion=50)
    assert 'enter "450 MPa"' in plate.message
    assert 'enter "50 kPa"' in plate.message


def test_bolted_check_values():
    roof = rockspan.voussoir_bolted(*BOLTED)
    assert roof.deflection == printed("0.03244")
    assert roof.max_stress == printed("2.36369")
    assert roof.effective_thickness == printed("0.72445")
    assert (roof.fs_crushing, roof.fs_sliding) == (printed("5.0768"), printed("1.433"))
    assert "no sliding check" in roof.message
    assert rockspan.voussoir_bolted(*BOLTED, net_pressure=0.05).max_stress == printed("5.024")


def test_bolted_roof_is_two_direct_beams():
    roof = rockspan.voussoir_bolted(12, 3, 1, 8, 26, 30, 30, post_peak=1.25, net_pressure=0.03)
    modulus = 1.1 * 8 / 9
    whole = DirectBeam(12, 3, modulus, 36).solve()
    thin = DirectBeam(12, 0.19 / math.sqrt(modulus) + 1.05, 8, 36).solve()
    assert roof.deflection == pytest.approx(whole.deflection, rel=1e-6)
    assert roof.fs_buckling == pytest.approx(whole.fs_buckling, rel=1e-6)
    assert roof.fs_crushing == pytest.approx(1.25 * 30 / thin.max_stress, rel=1e-6)


def test_bolted_roof_outside_its_fit():
    many = rockspan.voussoir_bolted(15, 2, 0.1, 30, 24.5, 200, 30)
    assert "beds is 20" in many.message
    assert "snaps through" in many.message
    one = rockspan.voussoir_bolted(10, 1, 1, 3.3, 24.5, 20, 30)
    assert one.status == "unchecked"
    with pytest.raises(rockspan.InputError, match=r"layer is 3 m.*t, of 2 m"):
        rockspan.voussoir_bolted(10, 2, 3, 3.3, 24.5, 20, 30)


@pytest.mark.parametrize(("ends", "held"), [("simple", 2), ("fixed", 1)])
def test_elastic_beam_solves_the_beam_equation(ends, held):
    span, t, E, load = 10, 0.8, 15000, 0.026 * 0.8 * math.cos(math.radians(20)) + 0.01
    stiffness = E * t**3 / 12
    x = np.linspace(0, span, 101)
    bent = solve_bvp(
        lambda x, w: np.vstack([w[1:], np.full_like(x, load / stiffness)]),
        lambda left, right: np.array([left[0], right[0], left[held], right[held]]),
        x,
        np.zeros((4, len(x))),
        tol=1e-10,
    ).sol(x)
    beam = rockspan.elastic_beam(span, t, 15, 26, 4, ends=ends, net_pressure=0.01, dip=20)
    assert beam.deflection == pytest.approx(bent[0].max(), rel=1e-7)
    assert beam.fs == pytest.approx(4 / (E * np.abs(bent[2]).max() * t / 2), rel=1e-7)


def test_elastic_beam_in_uplift():
    beam = rockspan.elastic_beam(10, 1, 15, 26, 4, net_pressure=-1)
    assert (beam.status, beam.deflection, math.isnan(beam.fs)) == ("uplift", 0, True)
