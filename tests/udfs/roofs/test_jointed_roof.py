"""JOINTED_ROOF against beam theory and statics, and against the meaning of its own factors."""

import math
from dataclasses import replace

import numpy as np
import pytest

import rockspan
from rockspan.cells import CellError, call
from rockspan.cells.calls import clear_cache
from rockspan.discontinuum import relaxation
from rockspan.roofs.jointed import analysis
from rockspan.roofs.jointed.analysis import JointedRoof
from rockspan.roofs.jointed.labels import LABELS, MOST_POINTS
from rockspan.roofs.jointed.sketch import DrawnRoof
from scripts import jointed_settling

ROOF = {
    **{"span": 8, "t": 0.6, "E": 5, "poisson": 0.25, "unit_weight": 25, "ucs": 20},
    **{"friction": 35, "spacing": 1, "kn": 10, "mesh": "coarse"},
}


def roof(**changes):
    return rockspan.jointed_roof(**{**ROOF, **changes})


def test_a_bed_held_shut_by_stress_is_a_clamped_beam_column():
    span, t, load, stress, modulus = 10, 0.4, 0.01, 6, 20_000 / (1 - 0.25**2)
    u = span / 2 * math.sqrt(stress * t / (modulus * t**3 / 12))
    bending = load * span**4 / (32 * modulus * t**3) * 24 * (math.tan(u / 2) - u / 2) / u**3
    shear = 1.2 * load * span**2 / (8 * 8000 * t)
    found = roof(span=span, t=t, E=20, kn=1e4, spacing=5, horizontal_stress=stress, mesh="medium")
    assert found.deflection == pytest.approx(bending + shear, rel=0.02)
    assert (found.thrust, found.n) == pytest.approx((stress * t, 1), rel=0.01)


@pytest.mark.parametrize("changes", [{}, {"layer": 0.3, "joint_dip": 70, "bolt_spacing": 1.5}])
def test_the_abutments_carry_the_load(changes):
    found = JointedRoof(**{**ROOF, "net_pressure": 0.01, **changes})
    left, right = (np.isclose(found.layout.x, end) for end in (-4, 4))
    lift = found.thrusts.vertical[left].sum() - found.thrusts.vertical[right].sum()
    assert lift == pytest.approx(8 * (0.6 * 0.025 + 0.01), rel=2e-3)
    assert found.thrusts.horizontal[left].sum() == pytest.approx(found.thrust, rel=2e-3)


def test_the_thrust_line_balances_the_moment_of_the_load():
    found = JointedRoof(**ROOF)
    rise = found.thrusts.moved.imag[4] - found.thrusts.moved.imag[0]
    assert found.thrust * rise == pytest.approx(0.6 * 0.025 * 8**2 / 8, rel=0.01)
    assert found.max_stress == pytest.approx(2 * found.thrust / (found.n * 0.6), rel=1e-3)


def test_each_factor_is_where_the_roof_fails():
    found = roof()
    for share, stands in (0.98, True), (1.02, False):
        friction = math.degrees(math.atan(math.tan(math.radians(35)) / found.fs_sliding / share))
        weaker = roof(friction=friction)
        heavier = roof(net_pressure=(share * found.fs_buckling - 1) * 0.015, ucs=600)
        for near, mode in (weaker, "sliding"), (heavier, "buckling"):
            assert math.isnan(near.deflection) != stands
            assert (near.status == "unstable", near.governing) == (not stands, mode)
            assert near.fs == pytest.approx(1 / share, rel=0.01)
    assert roof(post_peak=0.6).fs_crushing == pytest.approx(0.6 * 20 / found.max_stress)


def test_a_bolted_roof_lies_between_one_bed_and_a_solid_beam():
    roofs = [
        roof(t=0.4),
        *(roof(t=0.8, layer=0.4, bolt_spacing=spacing) for spacing in (None, 2.4, 1.2, 0.6)),
        roof(t=0.8),
    ]
    assert roofs[1].deflection == pytest.approx(roofs[0].deflection, rel=0.02)
    assert (np.diff([found.deflection for found in roofs[1:]]) < 0).all()
    for name in "fs_buckling", "fs_crushing":
        assert (np.diff([getattr(found, name) for found in roofs[1:]]) > 0).all(), name
    assert roofs[2].bolt_shear > roofs[4].bolt_shear > 0
    assert math.isnan(roofs[1].bolt_force)


def test_weak_bolts_yield_at_their_capacity_and_idle_ones_are_pointed_out():
    found = roof(t=0.8, layer=0.4, bolt_spacing=1.5, bolt_capacity=0.02)
    assert found.bolt_shear == pytest.approx(0.01)
    assert "Bolts yield in shear under" in found.message
    assert "The bolts cross no joint" in roof(bolt_spacing=1.5).message


def test_pressure_from_below():
    assert roof(net_pressure=-0.0075).deflection == pytest.approx(
        roof(unit_weight=12.5).deflection, rel=0.01
    )
    lifted = roof(net_pressure=-0.015)
    assert (lifted.status, math.isnan(lifted.fs)) == ("uplift", True)


def test_joints_flatter_than_their_friction_let_blocks_out():
    found = roof(joint_dip=40)
    assert (found.status, found.governing) == ("unstable", "sliding")
    assert found.fs_sliding < math.tan(math.radians(35)) / math.tan(math.radians(50))


def test_a_stress_over_eulers_buckles_the_bed():
    euler = math.pi**2 * 5000 * 0.3**2 / (3 * 10**2)
    assert roof(span=10, t=0.3, horizontal_stress=1.5 * euler).status == "unstable"


@pytest.mark.parametrize(
    "values",
    [(30, 0.5, 1.8, 0.25, 25.1, 8, 25, 1, 100), (60, 0.3, 1, 0.25, 25, 8, 25, 3, 1)],
)
def test_a_roof_that_plainly_falls_is_unstable(values):
    found = rockspan.jointed_roof(*values, mesh="coarse")
    assert (found.status, found.fs_buckling < 0.05) == ("unstable", True)


@pytest.mark.parametrize(
    ("seed", "least"), [(22, 1000), (253, 150)], ids=["its beds rattle", "its blocks spin"]
)
def test_a_stocky_roof_has_a_buckling_factor(seed, least):
    found = rockspan.jointed_roof(**jointed_settling.roof(seed))
    assert (found.status, found.governing) == ("unstable", "sliding")
    assert found.fs_buckling > least


@pytest.mark.parametrize(("slip", "slides"), [(0.04, False), (0.06, True)])
def test_a_block_that_slips_far_and_jams_again_has_slid_out(slip, slides, monkeypatch):
    # Whether a real one jams goes by rounding, so its state of rest is made up.
    found = JointedRoof(**ROOF)
    arch, mesh = found.arch[0], found.model.mesh
    block = mesh.block == mesh.block[np.abs(mesh.nodes - 1.5).argmin()]
    jammed = replace(arch, u=arch.u - 1j * slip * ROOF["t"] * block)
    monkeypatch.setattr(analysis, "settle", lambda *_: jammed)
    assert (found.slides, math.isnan(found.deflection)) == (slides, slides)


def test_a_roof_that_does_not_settle_gives_no_number(monkeypatch):
    monkeypatch.setattr(relaxation, "MOST_STEPS", 3)
    cells = call("JOINTED_ROOF", 9, 1, 5, 0.2, 25, 20, 35, 1, 10, [["fs", "deflection", "status"]])
    assert cells == [[CellError.NUM, CellError.NUM, "invalid"]]
    clear_cache()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"span": 50, "t": 5, "layer": 0.05, "spacing": 0.1}, "at most 20,000 are taken"),
        ({"layer": 1}, "one bed cannot be thicker"),
        ({"kn": 50_000}, "kn is 50000"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(rockspan.InputError, match=words):
        roof(**changes).fs  # noqa: B018


def test_results_outlive_their_model():
    first = roof(span=7)
    deflection = first.deflection
    assert all(roof(span=span).deflection for span in (7.1, 7.2, 7.3, 7.4))
    fresh = JointedRoof(**{**ROOF, "span": 7})
    assert (first.fs, deflection) == pytest.approx((fresh.fs, fresh.deflection))


def test_the_picture():
    found = DrawnRoof(**{**ROOF, "spacing": 0.075})
    lines = {line.label: line for line in found.drawing.lines}
    lowest = np.nanmin(lines["Blocks"].y)
    assert lowest == pytest.approx(-found.magnification * found.deflection, rel=0.01)
    assert {"Thrust line", "Open joints"} <= lines.keys() <= set(LABELS) - {"Lost blocks"}
    assert np.nanmax(lines["Blocks"].x) > 3.9
    assert len(found.picture) <= MOST_POINTS + 1
    sliding = DrawnRoof(**{**ROOF, "friction": 5}).drawing
    assert {"Lost blocks", "Slipping joints"} <= {line.label for line in sliding.lines}
