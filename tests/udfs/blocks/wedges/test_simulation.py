"""Sampled wedges, against fixed ones and against probabilities that have a closed form."""

from io import BytesIO

import numpy as np
import openpyxl
import pytest
from pytest import approx
from scipy import stats

import rockspan
from rockspan.blocks.orientation import fisher_poles, pole
from rockspan.blocks.wedges import simulation
from rockspan.cells import CellError, call, explain
from rockspan_books.calc import calculate
from tests.libreoffice import recalculate
from tests.udfs.blocks.wedges.cases import SYMMETRIC, random_joints

SCATTERED = [[50, 30, 30, 0.01, 5, 40], [65, 150, 30, 0, 4, 60], [70, 260, 35, 0, 4, 25, 1]]


def simulate(joints, section="arch 6x5", trend=0, **options):
    return rockspan.wedge_simulate(joints, section, trend, 0, 27, **options)


@pytest.mark.parametrize("kappa", [1, 20, 1e4])
@pytest.mark.parametrize("dip", [0, 50, 90])
def test_sampled_poles_follow_scipys_fisher_distribution(dip, kappa):
    mean = pole(np.array(dip), np.array(230))
    ours = fisher_poles(mean, kappa, np.random.default_rng(0).random((4000, 2)))
    theirs = stats.vonmises_fisher(mean, kappa).rvs(4000, random_state=1)
    assert np.linalg.norm(ours, axis=1) == approx(1)
    for direction in (mean, *np.eye(3)):
        assert stats.ks_2samp(ours @ direction, theirs @ direction).pvalue > 1e-3


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"location": "left"},
        {"support_pressure": 0.01, "water_pressure": 0.005},
        {"stress": "4 9 5 60", "location": "right"},
    ],
    ids=str,
)
def test_joints_without_scatter_give_the_wedge_of_the_fixed_analysis(options):
    rng, seen = np.random.default_rng(13), set()
    for _ in range(3):
        joints = [[*row, None, 0] for row in random_joints(rng, 4, 0.01, (1, 9))]
        fixed = rockspan.wedge(joints, "arch 6x5", 0, 0, 27, **options)
        sampled = simulate(joints, samples=2, **options)
        assert sampled.mean_volume == approx(fixed.unstable_volume, rel=0.01)
        assert sampled.pf == (fixed.least_fs < 1)
        assert sampled.pf_with_stress == (fixed.fs_clamped < 1)
        seen.add(sampled.pf)
    assert 1 in seen


@pytest.mark.parametrize(
    ("deviation", "lengths"),
    [(None, stats.expon(scale=2)), (1, stats.lognorm(np.log(1.25) ** 0.5, scale=2 / 1.25**0.5))],
)
def test_one_sampled_length_gives_the_volume_of_its_cube(deviation, lengths):
    """The roof pyramid of edge L holds L³/24 · tan 60°, and needs γL/6 of support."""
    joints = [[*SYMMETRIC[0], 0, 2, None, deviation], *SYMMETRIC[1:]]
    case = {"section": "rectangle 60x40", "location": "roof", "samples": 20_000}
    found = simulate(joints, **case)
    for share, volume in ((0.5, found.volume_50), (0.95, found.volume_95)):
        assert lengths.cdf((24 * volume / 3**0.5) ** (1 / 3)) == approx(share, abs=0.01)
    held = simulate(joints, support_pressure=0.027 * 3 / 6, **case)
    assert held.pf == approx(lengths.sf(3), abs=0.01)
    assert simulate(joints, min_volume=27 * 3**0.5 / 24, **case).pf == held.pf


def test_a_scattered_joint_slides_as_often_as_it_is_steeper_than_its_friction():
    joints = [[45, 0, 44, 0, None, 2000], [45, 60, 80], [45, 300, 80]]
    found = simulate(joints, "rectangle 3x3", location="roof", samples=20_000)
    poles = stats.vonmises_fisher(pole(np.array(45), np.array(0)), 2000).rvs(10**5, random_state=2)
    assert found.pf == approx(np.mean(poles[:, 2] < np.cos(np.radians(44))), abs=0.01)


def test_the_interval_is_clopper_and_pearsons_also_with_no_failure():
    for support in (0, 0.005, 5):
        found = simulate(SCATTERED, samples=300, support_pressure=support)
        interval = stats.binomtest(round(300 * found.pf), 300).proportion_ci()
        assert (found.pf_low, found.pf_high) == approx(tuple(interval))
    assert found.pf == found.max_volume == 0


def test_the_histogram_holds_every_unstable_sample():
    found = simulate(SCATTERED, samples=500, support_pressure=0.002)
    header, *rows = found.histogram
    assert header == ["over (m³)", "up to (m³)", "share", "exceedance"]
    assert sum(row[2] for row in rows) == approx(found.pf) == rows[0][3]
    last = [row for row in rows if row[2]][-1]
    assert last[0] < found.max_volume <= last[1]


def test_a_seed_fixes_the_result_whatever_the_size_of_the_blocks(monkeypatch):
    cell = call("WEDGE_SIMULATE", SCATTERED, "arch 6x5", 0, 0, 27, "mean_volume", None, 300, 7)
    assert simulate(SCATTERED, samples=300, seed=7).mean_volume == approx(cell, rel=1e-12)
    assert simulate(SCATTERED, samples=300, seed=8).mean_volume != approx(cell)
    monkeypatch.setattr(simulation, "_BLOCK", 70)
    assert simulate(SCATTERED, samples=300, seed=7).mean_volume == approx(cell, rel=1e-12)


@pytest.mark.libreoffice
def test_a_seed_gives_the_same_cells_in_calc_libreoffice_and_python(tmp_path):
    book, content, outputs = openpyxl.Workbook(), BytesIO(), ("pf", "mean_volume", "volume_95")
    for row in SCATTERED:
        book.active.append(row)
    for row, output in enumerate(outputs, 1):
        formula = f'=WEDGE_SIMULATE(A1:G6,"arch 6x5",0,0,27,"{output}",,300,7,,0.002)'
        book.active[f"I{row}"] = formula
    book.save(content)
    found = simulate(SCATTERED, samples=300, seed=7, support_pressure=0.002)
    ours = calculate(content.getvalue(), "wedges.xlsx")
    theirs = recalculate({"wedges": content.getvalue()}, tmp_path)["wedges"]["Sheet"]
    for row, output in enumerate(outputs, 1):
        cells = [ours.value("Sheet", f"I{row}"), theirs[f"I{row}"]]
        assert cells == approx([getattr(found, output)] * 2, rel=1e-12) and min(cells) > 0


def test_warnings():
    bedded = simulate([[0, 0, 30], [90, 30, 30], [90, 120, 30]], "rectangle 6x4", samples=5)
    assert bedded.pf == 0
    assert "Slabs can fall" in bedded.message
    assert "orientations do not vary" in bedded.message
    unlimited = [[*row, 0, None, 10] for row in SYMMETRIC]
    assert "mean is unreliable" in simulate(unlimited, "rectangle 6x4", samples=1000).message


def test_clamping_lowers_only_the_figures_with_stress():
    joints = [[80, direction, 35, 0, 4, 200] for direction in (30, 150, 270)]
    plain = simulate(joints, samples=200, location="roof")
    stressed = simulate(joints, samples=200, location="roof", stress="3 6 6")
    assert (stressed.pf, stressed.mean_volume) == approx((plain.pf, plain.mean_volume))
    assert stressed.pf_with_stress < plain.pf / 2
    assert stressed.mean_volume_with_stress < plain.mean_volume / 2


def test_too_many_samples_are_refused_at_once():
    arguments = (SCATTERED, "arch 6x5", 0, 0, 27, "pf", None, 10_000_001)
    assert call("WEDGE_SIMULATE", *arguments) is CellError.NUM
    assert "samples is 10000001" in explain("WEDGE_SIMULATE", *arguments)


def test_fixed_sets_along_one_line_are_refused_but_scattered_ones_are_not():
    upright = [[90, direction, 30, 0, 3] for direction in (0, 60, 120)]
    with pytest.raises(rockspan.InputError, match=r"rows 1, 2, 3.*parallel to one line"):
        simulate(upright, samples=10)
    assert simulate([[*row, 50] for row in upright], samples=10).pf > 0


def test_a_long_run_with_little_scatter_does_not_repeat_a_miss_of_the_quick_sizing():
    """That sizing leaves the wedge of these joints 1.3% low."""
    joints = [[75, 273, 15, 0, 2.1], [9, 121, 15, 0, 6.0], [27, 200, 15, 0, 1.4]]
    case = ("ellipse 8x3", 0, 0, 27)
    found = rockspan.wedge_simulate([[*row, None, 0] for row in joints], *case, samples=201)
    assert found.mean_volume == approx(rockspan.wedge(joints, *case).unstable_volume, rel=0.002)
