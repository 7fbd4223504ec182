"""JOINTED_SECTION against closed forms, and on the traces that people really draw."""

import math

import numpy as np
import pytest

import rockspan
from rockspan.blocks.jointed import grading
from rockspan.blocks.jointed.analysis import JointedSection
from rockspan.cells import FUNCTIONS, CellError, call, evaluate, explain
from rockspan.cells.calls import clear_cache
from rockspan.declarations.ranges.opening import read_outline
from rockspan.discontinuum import relaxation
from rockspan.discontinuum.model import Model
from rockspan_books.verification.check import published_table
from scripts import jointed_settling

ROCK = {"E": 20, "poisson": 0.25, "unit_weight": 27, "friction": 35, "kn": 10}
WEDGE = [[-2, 4, 0, 6], [2, 4, 0, 6]]
# Its base dips at atan(1/2) into the opening, and its top joint opens.
IN_THE_WALL = [[3, 1, 5, 2], [3, 2.8, 5, 2]]


def section(traces, shape="rectangle 6x4", sigma_h=0, sigma_v=0, **changes):
    arguments = {**ROCK, "mesh": "coarse", **changes}
    return rockspan.jointed_section(traces, shape, sigma_h=sigma_h, sigma_v=sigma_v, **arguments)


def test_kirsch_with_bonded_joints():
    a, sigma_h, sigma_v, poisson, shear_modulus = 3, 4.0, 6.0, 0.25, 8000
    traces = np.array([[3, 3, 9, 3], [0, 6, 0, 12], [-9, 7, 9, 9], [-2, 4, -8, -2.0]])
    circle = read_outline([["circle 6"]])
    found = JointedSection(traces, circle, 20, poisson, 0, 80, 1e4, sigma_h, sigma_v, cohesion=99)
    z = found.model.mesh.nodes
    wall = np.abs(np.abs(z) - a) < 1e-3
    lobes = (sigma_h - sigma_v) * (3 - 4 * poisson) * np.cos(2 * np.angle(z[wall]))
    inward = -(found.settled.u * z.conj()).real[wall] / a
    assert inward == pytest.approx(a * (sigma_h + sigma_v + lobes) / 4 / shear_modulus, rel=0.02)
    # The hoop stress, summed from r = a to 3a.
    mean, lobes = (sigma_h + sigma_v) / 2 * (6 + 2), (sigma_v - sigma_h) / 2 * (6 + 3 - 1 / 9)
    assert found.normal_force[:2] == pytest.approx([mean + lobes, mean - lobes], rel=0.01)


@pytest.mark.parametrize("ratio", [1, 10])
def test_a_stiff_block_is_crawford_and_brays_and_bagheris_before_gravity(ratio):
    apex = 4 + 1.5 / math.tan(math.radians(10))
    traces, ks = np.array([[-1.5, 4, 0, apex], [1.5, 4, 0, apex]]), 0.00919
    opening = read_outline([["rectangle 6x4"]])
    found = JointedSection(traces, opening, 400, 0.25, 0, 30, ratio * ks, 1.25, 2.5, ks)
    rigid = rockspan.block_crawford_bray(3, 10, 30, 26.5, 1.25, ratio, sigma_v=2.5, ks=ks)
    assert found.displacement == pytest.approx([rigid.displacement], rel=2e-3)
    assert found.normal_force == pytest.approx([rigid.normal_force - rigid.relaxation] * 2, 2e-3)
    (udec,) = (
        row
        for row in published_table("bagheri-udec-block")
        if (row["kn_over_ks"], row["stage"]) == (str(ratio), "excavated without gravity")
    )
    assert found.shear_force == pytest.approx([float(udec["S_MN_per_m"])] * 2, rel=0.02)


@pytest.mark.parametrize("friction", [20, 40])
def test_a_block_in_the_wall_has_the_factor_of_a_block_on_an_incline(friction):
    found = section([[*IN_THE_WALL[0], friction], IN_THE_WALL[1]], friction=70)
    assert found.fs == pytest.approx(2 * math.tan(math.radians(friction)), rel=0.01)
    assert list(found.state) == ["key" if friction == 20 else "stable"]


def test_the_joints_carry_the_weight_of_a_block():
    found, weight, dip = section(IN_THE_WALL), 1.8 * 0.027, math.atan(0.5)
    assert found.normal_force == pytest.approx([weight * math.cos(dip), 0], abs=2e-3 * weight)
    assert found.shear_force == pytest.approx([weight * math.sin(dip), 0], abs=2e-3 * weight)


def test_a_key_block_lets_another_follow_and_min_volume_leaves_out_the_small():
    traces = [*WEDGE, [-3, 5, 3, 5]]
    found = section(traces)
    assert (found.status, found.fs, list(found.state)) == ("unstable", 0, ["key", "follows"])
    assert (found.unstable_volume, found.fallen_volume) == pytest.approx((3, 4))
    assert np.isnan(found.displacement).all()
    assert section(traces, min_volume=2).fallen_volume == pytest.approx(3)
    assert "4 m³/m in all" in section(traces, min_volume=5).message


@pytest.mark.parametrize(("share", "fallen"), [(0.95, 4), (1.05, 0)])
def test_a_pressure_holds_a_wedge_once_it_carries_its_weight(share, fallen):
    found = section(WEDGE, support_pressure=share * 0.027, friction=0)
    assert found.fallen_volume == pytest.approx(fallen)


def test_cohesion_does_not_hold_a_wedge_whose_joints_open():
    assert section(WEDGE, cohesion=0.5).fallen_volume == pytest.approx(4)


def test_a_loose_block_that_is_wider_at_its_top_does_not_fall():
    found = section([[-0.5, 4, -1, 6], [0.5, 4, 1, 6], [-1, 6, 1, 6]], sigma_v=5, friction=5)
    assert (found.count, found.fallen_volume) == (1, 0)


@pytest.mark.parametrize(
    "traces",
    [
        [*WEDGE, *WEDGE, [-1.5, 4.5, -0.5, 5.5]],
        [*WEDGE, [-5, 4.0004, 5, 4.0004]],
        [*WEDGE, [-5, 3.999, 5, 4.002]],
        [*WEDGE, [-2.001, 4, -0.002, 6]],
        [[-2, 4, -0.8, 5.2], [-1.203, 4.8, -0.003, 6], WEDGE[1]],
        [[-2, 4, -1, 5], [-1.003, 5.003, -0.003, 6], WEDGE[1]],
        [[-1.997, 4.003, -0.003, 5.997], WEDGE[1]],
    ],
    ids=["coincide", "skin", "grazing", "sliver", "overlap", "end to end", "short"],
)
def test_no_film_of_rock_holds_a_wedge(traces):
    assert section(traces).fallen_volume == pytest.approx(4, rel=3e-3)


def test_a_wedge_that_is_only_clamped_is_pointed_out():
    found = section([[-1, 4, 0, 8], [1, 4, 0, 8]], sigma_h=3, sigma_v=2)
    # It cannot outlast the friction that its taper needs.
    assert 1 < found.fs < 4 * math.tan(math.radians(35))
    assert "4 m³/m at the wall could drop or slide out" in found.message
    assert section(IN_THE_WALL).message == ""


def test_a_narrow_bridge_is_not_passed():
    found = section([[-2, 4, -0.03, 5.97], WEDGE[1]])
    assert (found.status, found.fs) == ("unchecked", 9999)
    assert "4 m³/m at the wall is held by bridges" in found.message
    assert section([[-2, 4, -0.5, 5.5], WEDGE[1]]).status == "stable"


def test_traces_in_other_coordinates_are_not_passed():
    found = section(np.add(WEDGE, 5000))
    assert found.status == "unchecked"
    assert "rows 1, 2 are nowhere in the rock" in found.message


def test_a_mirrored_section_gives_the_mirrored_result():
    chance = np.random.default_rng(3)
    middle, half = chance.uniform([-5, 1], [5, 8], (16, 2)), chance.uniform(-5, 5, (16, 2))
    traces = np.hstack([middle - half, middle + half])
    outline = np.array([[-3, 0], [3, 0], [3, 3], [1, 3], [1, 4], [-3, 4.5]])
    found = section(traces, outline, 2, 1, friction=22)
    mirror = section(traces * [-1, 1, -1, 1], outline * [-1, 1], 2, 1, friction=22)
    assert 0 < found.fallen_volume < sum(found.area)
    assert list(mirror.state) == list(found.state)
    assert mirror.x == pytest.approx(-found.x, abs=1e-6)
    for name in "displacement", "normal_force", "shear_force", "slip":
        expected = pytest.approx(getattr(found, name), rel=1e-3, abs=1e-7, nan_ok=True)
        assert getattr(mirror, name) == expected, name


def test_a_model_that_does_not_settle_gives_no_number(monkeypatch):
    monkeypatch.setattr(relaxation, "MOST_STEPS", 3)
    values = (WEDGE, "rectangle 6x4", *ROCK.values(), 0, 0.125)
    cells = [call("JOINTED_SECTION", *values, name) for name in ("fs", "count", "status")]
    assert cells == [CellError.NUM, CellError.NUM, "invalid"]
    assert "did not come to rest" in explain("JOINTED_SECTION", *values)
    clear_cache()


@pytest.mark.parametrize(
    ("traces", "changes", "words"),
    [
        ([[0, 4, 1]], {}, "traces, row 1: y2"),
        ([WEDGE[0], [0, 4, 1, 5, 95]], {}, "traces, row 2: friction is 95"),
        ([["x1", "x2", "y1", "y2"], WEDGE[0]], {}, "must be x1, y1, x2, y2"),
        (WEDGE, {"E": 0.02, "sigma_v": 10}, "Check that E is in GPa"),
        (
            [
                row
                for at in np.linspace(-50, 50, 130)
                for row in ([at, -50, at, 50], [-50, at, 50, at])
            ],
            {},
            "260 traces cross more than 15,000 times",
        ),
    ],
)
def test_refusals(traces, changes, words):
    with pytest.raises(rockspan.InputError, match=words):
        section(traces, **changes).count  # noqa: B018


def test_too_many_elements_are_refused_before_any_is_made(monkeypatch):
    monkeypatch.setattr(grading, "MOST_ELEMENTS", 100)
    monkeypatch.setattr(grading, "jointed_mesh", None)
    with pytest.raises(rockspan.InputError, match="on the coarse mesh, but at most 100 are taken"):
        section(WEDGE).count  # noqa: B018


def test_the_picture_shows_what_is_lost():
    cases = {"traces": [[*WEDGE, [-3, 5, 3, 5]]], "section": ["rectangle 6x4"], "mesh": ["coarse"]}
    cases |= {name: [value] for name, value in {**ROCK, "sigma_h": 0, "sigma_v": 1}.items()}
    lines = {
        line.label: line for line in evaluate(FUNCTIONS["JOINTED_SECTION"], cases).drawing(0).lines
    }
    corners = set(zip(lines["Blocks that follow"].x, lines["Blocks that follow"].y, strict=True))
    assert np.array(sorted(corners)) == pytest.approx(np.array([(-1, 5), (0, 6), (1, 5)]))
    assert max(lines["Key blocks"].y) == pytest.approx(5)


def test_a_slab_does_not_glide_out_along_a_joint_that_would_grip_it(monkeypatch):
    # Two blocks of the roof lie on a joint that dips at 36°, and first hang just clear of it.
    monkeypatch.setattr(Model, "is_part", True)
    given = jointed_settling.section(26) | {"friction": 55}
    assert not rockspan.jointed_section(**given).fallen_volume
