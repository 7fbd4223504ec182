"""The template cavity-fs: what it feeds to which argument, what it shows, and its verdict."""

import math
import re

import pytest
from pytest import approx

import rockspan
from rockspan.cells import CellError
from rockspan_books.templates import laid_out
from tests.workbooks.designs import (
    Template,
    across,
    assert_refused,
    column,
    formula_values,
    other,
    whole,
    without_charts,
)

NAME = "cavity-fs"
OTHER_DESIGN = {
    "radius": 3,
    "depth": 15,
    "cohesion": 0.4,
    "friction": 0,
    "p_min": 0.1,
    "p_max": 0.7,
    "target_fs": 1.5,
    "limit_analysis": "on",
    "mesh": "coarse",
    "tensile": 0.04,
    "compensated": "yes",
}
BLANKED = "friction"
TABLES = {}


def test_cavity_stores_air_between_absolute_pressures():
    example = without_charts("cavity-fs").example
    volume = math.pi * 4**2 * 200
    mass = 1.701325e6 * volume / (287.05 * 308.15) * (1 - (0.601325 / 1.701325) ** (1 / 1.4))
    assert across(example, "Calculation", "Working air (t)")[0] == approx(mass / 1000, rel=1e-3)


def test_cavity_window_and_depths_meet_the_target():
    example = without_charts("cavity-fs").example
    low, high, shallow, deep = (
        example.named(f"safe_{name}") for name in ("p_min", "p_max", "depth_min", "depth_max")
    )
    assert 2 <= rockspan.cavity_fs(4, deep, 23, 0.16, 15, 0.5) < 2.02
    assert "unchecked past depth −19.2%" in example.named("nearest_failure")
    factors = rockspan.cavity_fs(4, [48, 48, shallow], 23, 0.16, 15, [low, high, 1.6])
    assert all(2 <= factor < 2.02 for factor in factors)


UNLINED = {"radius": 3, "depth": 40, "unit_weight": 22, "cohesion": 0.08, "friction": 20}
UNLINED |= {"p_min": 0.4, "p_max": 0.5, "target_fs": 1.5, "lining": "no"}


def test_jacking_caps_the_window_the_depth_the_storage_and_the_charts():
    """By hand: 22 × 37 / 1.5 = 542.7 kPa, and 3 + 1.5 × 500 / 22 = 37.09 m."""
    found = whole(NAME).calculate(**UNLINED)
    shown = [found.named(f"safe_{name}") for name in ("p_max", "depth_min", "p_max_by")]
    assert shown == [approx(0.542), approx(37.1), "uplift"]
    assert across(found, "Calculation", "Upper pressure, absolute (MPa)")[1] == approx(0.643325)
    pressures, factors = (column(found, "Workings", key)[1:] for key in ("Pressure", "Uplift"))
    assert factors == approx([0.814 / pressure for pressure in pressures])


@pytest.mark.parametrize(
    ("design", "end", "check"),
    [
        ({"jointed": "yes", "water_depth": 0, "friction": 0, "cohesion": 0.8}, "p_max", "uplift"),
        (UNLINED | {"target_fs": 1.05, "shape": "sphere"}, "depth_min", "uplift"),
        ({"target_fs": 1.2}, "p_max", "cracking"),
        ({"target_fs": 1, "cohesion": 0.08, "friction": 0, "p_min": 1}, "p_max", "margin"),
    ],
)
def test_an_end_of_the_window_is_where_the_verdict_turns(design, end, check):
    template = without_charts(NAME)
    found = template.calculate(**design)
    assert found.named(f"safe_{end}_by") == check
    name, step = ("p_max", 0.002) if end == "p_max" else ("depth", -0.1)
    at = found.named(f"safe_{end}")
    tried = [template.calculate(**design | {name: x}) for x in (at, at + step)]
    assert [one.named("verdict") for one in tried] == ["OK", "NOT OK"]
    if check == "cracking":
        assert all(
            "Cracking of the ground is not varied" in one.named("nearest_failure") for one in tried
        )


def test_cavity_leaves_the_limit_analysis_alone_until_it_is_switched_on():
    calls = whole("cavity-fs").example.done.calls.values()
    called = {call[0] for made in calls for call in made}
    assert "CAVITY" in called
    assert "CAVITY_BOUNDS" not in called


def test_cavity_uses_the_lower_bound_only_where_the_formula_is_unchecked():
    found = other("cavity-fs")
    assert across(found, "Calculation", "Status of the formula") == ["stable", "unchecked"]
    bound = rockspan.cavity_bounds_fs(3, 15, 23, 0.4, 0, 0.7, tensile=0.04, mesh="coarse")
    formula = rockspan.cavity_fs(3, 15, 23, 0.4, 0, 0.1)
    assert across(found, "Calculation", "Factor in total stress") == approx([formula, bound])
    assert found.named("verdict") == "OK"
    assert found.named("window_status") == "ok"
    assert "The limit analysis is not varied" in found.named("nearest_failure")
    assert other("cavity-fs", limit_analysis="off").named("verdict") == "NOT OK"
    assert other("cavity-fs", target_fs=bound + 0.01).named("verdict") == "NOT OK"


@pytest.mark.parametrize(
    ("inputs", "words"), [({"depth": 3}, "depth"), ({"p_min": 1.8}, "greater than the lower")]
)
def test_inputs_that_are_impossible_together_are_refused(inputs, words):
    assert_refused(without_charts(NAME).calculate(**inputs), words)


def test_no_result_is_shown_or_drawn_while_an_input_is_missing():
    found = whole(NAME).calculate(cohesion=None, p_min=None, half_angle=None, jointed="yes")
    assert_refused(found, "Cohesion")
    shown = {
        value
        for (sheet, row, _), value in formula_values(found).items()
        if sheet == "Calculation" and row > 8
    }
    assert all(isinstance(value, str) and not re.search(r"\d", value) for value in shown), shown
    assert not {"ok", "stable"} & shown
    assert set(column(found, "Workings", "Corrected")) == {CellError.NA}


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"p_min": 0}, "Lower pressure: the factor"),
        ({"p_max": 2.1, "target_fs": 1.2}, "Switch the limit analysis on"),
        ({"lining": "no"}, "Jacking of the unlined cavity: the factor 0.632"),
        (
            {"jointed": "yes", "water_depth": 0, "cohesion": 1},
            "Uplift of the cover: the factor 1.51",
        ),
        ({"cohesion": 1, "water_depth": 0}, "In effective stress the upper pressure is past"),
        ({"cohesion": 0, "friction": 45, "target_fs": 2.7}, "Uplift of the cover"),
        ({"p_min": 0, "target_fs": 1}, "Lower pressure: it fails with"),
    ],
)
def test_a_design_that_falls_short_is_not_ok(inputs, words):
    found = without_charts(NAME).calculate(**inputs)
    assert found.named("verdict") == "NOT OK", found.named("reason")
    assert words in found.named("reason")


@pytest.mark.parametrize(
    ("inputs", "worst"), [({"p_min": 0.45, "p_max": 2, "target_fs": 3}, "Upper pressure")]
)
def test_the_reason_is_the_worst_fault_and_not_the_first(inputs, worst):
    found = without_charts(NAME).calculate(**inputs)
    subject, factor = re.match(r"(.*?): the factor ([\d.]+)", found.named("reason")).groups()
    assert subject == worst
    assert float(factor) == pytest.approx(found.named("fs"), abs=1e-3)


def test_a_store_is_warned_of_gas_in_cracks_and_of_venting():
    """The example's cover weighs 23 × 44 = 1012 kPa."""
    template = without_charts("cavity-fs")
    warnings = template.example.named("warnings")
    assert "1.012 MPa, so the lining must stay gas-tight" in warnings
    assert "needs a gas-tight lining" in template.calculate(lining="no").named("warnings")
    assert re.search(r"vented, its factor would be 1\.0\d*, under the target 2", warnings)
    assert template.calculate(p_min=0, p_max=1).named("warnings") == "None."


def test_no_warning_asks_for_a_limit_analysis_that_is_on():
    template, design = without_charts("cavity-fs"), OTHER_DESIGN
    off, on = (
        template.calculate(**design | {"limit_analysis": switch}).named("warnings")
        for switch in ("off", "on")
    )
    for advice in (": switch the limit analysis on", ": check a higher"):
        assert (advice in off, advice in on) == (True, False)
    assert "may crack" in on


def test_a_surcharge_gets_no_credit_for_holding_the_lid_on():
    ground = {"radius": 3, "depth": 9, "unit_weight": 20, "cohesion": 0.09, "friction": 0}
    design = {"surcharge": 0.1, "p_min": 0.15, "p_max": 0.3, "target_fs": 1.5}
    found = without_charts(NAME).calculate(**ground, **design)
    assert min(across(found, "Calculation", "Factor in total stress")) == approx(1.60, abs=0.005)
    assert min(across(found, "Calculation", "The same, with no surcharge")) == approx(
        found.named("fs")
    )
    assert (found.named("verdict"), found.named("fs")) == ("NOT OK", approx(0.88, abs=0.005))
    assert found.named("reason").startswith("Upper pressure, without the surcharge: the factor 0.8")
    windows = rockspan.cavity_pressure(**ground, target_fs=1.5, surcharge=[0.1, 0])
    safe = found.named("safe_p_min"), found.named("safe_p_max")
    assert safe == approx((windows.p_min[0], windows.p_max[1]), abs=0.001)


def test_the_factor_is_uplifts_where_the_formula_is_unchecked():
    found = without_charts(NAME).calculate(**UNLINED | {"p_max": 3, "cohesion": 0.3})
    assert found.named("fs") == approx(22 * 37 / 3000)


def test_a_spheres_cover_is_lifted_as_a_cone():
    found = without_charts(NAME).calculate(shape="sphere", water_depth=10, cohesion=0.5)
    cone = rockspan.cavern_uplift_fs(4, 44, 23, 1.6, "cone", "silo", water_depth=10)
    assert found.named("fs_uplift") == approx(cone)
    assert "with no seepage" in found.named("warnings")
    assert found.named("verdict") == "OK"
    assert "the water table is above the floor" in found.named("reason")


@pytest.mark.parametrize(("cohesion", "p_min"), [(0.02, 0.25), (0.02, 0.45), (0.15, 0.25)])
def test_water_that_would_collapse_the_cavity_fails_it(cohesion, p_min):
    """There are 35 m of water over the crown and 41 m over the floor."""
    ground = {"radius": 3, "depth": 40, "unit_weight": 21, "friction": 30, "water_depth": 2}
    found = without_charts(NAME).calculate(**ground, cohesion=cohesion, p_min=p_min, p_max=0.7)
    net = p_min - 0.00981 * 41
    lack = max(0, -net)
    left = max(0, cohesion - lack * math.tan(math.radians(30)))
    fs = rockspan.cavity_fs(3, 40, 21 - 9.81 * 35 / 37, left, 30, net + lack, surcharge=lack)
    assert (found.named("verdict"), found.named("fs")) == ("NOT OK", approx(fs))
    assert "in effective stress" in found.named("reason")
    assert found.named("safe_p_min") > p_min


@pytest.mark.parametrize(("cohesion", "under_the_water"), [(0.02, False), (0.15, True)])
def test_the_window_under_water_ends_where_the_verdict_turns(cohesion, under_the_water):
    template = without_charts(NAME)
    ground = {"radius": 3, "depth": 40, "unit_weight": 21, "friction": 30, "water_depth": 2}
    ground |= {"cohesion": cohesion}
    low, high = map(template.calculate(**ground).named, ("safe_p_min", "safe_p_max"))
    assert (low < 0.00981 * 41) == under_the_water
    ranges = (low, high), (low - 0.002, high), (low, high + 0.002)
    tried = (template.calculate(**ground, p_min=a, p_max=b).named("verdict") for a, b in ranges)
    assert list(tried) == ["OK", "NOT OK", "NOT OK"]


def test_water_just_under_the_floor_needs_its_margin():
    """15% higher, it is 6.4 m over the floor, and takes 0.063 MPa from the air's pressure."""
    ground = {"radius": 3, "depth": 40, "unit_weight": 21, "cohesion": 0.002, "friction": 45}
    design = ground | {"p_min": 0.09, "p_max": 0.5, "target_fs": 1.1}
    near, far = (without_charts(NAME).calculate(**design, water_depth=z) for z in (43.1, 60))
    assert (near.named("verdict"), far.named("verdict")) == ("NOT OK", "OK")
    assert near.named("reason").startswith("In effective stress it fails if the water table")
    assert near.named("safe_p_min") > 0.09 > far.named("safe_p_min")
    assert near.named("depth_status") == "near water"
    assert far.named("safe_depth_max") == approx(0.85 * 60 - 3)


def test_a_lined_store_that_relies_on_the_grounds_strength_is_told_so():
    assert "By its weight alone the cover has a factor of 0.8" in other(NAME).named("warnings")


def test_an_upper_bound_under_the_target_refutes_the_formula_and_its_window():
    """No ground is known in which it does, so the bound at the lower pressure is written in."""
    book = laid_out(NAME)
    sheet = book.front.sheet
    row = next(c.row for c in sheet["A"] if c.value == "Limit analysis: upper bound")
    sheet.cell(row, 4).value = 1.2
    found = Template(book).calculate(**OTHER_DESIGN)
    assert (found.named("verdict"), found.named("window_status")) == ("NOT OK", "refuted")
    assert "no more than 1.2" in found.named("reason")
    assert {found.named(f"safe_{end}") for end in ("p_min", "p_max", "depth_min")} == {"none"}
    assert "No window is given" in str(found.value("Calculation", "A1:A60"))


def test_an_unlined_store_over_the_water_pressure_is_told_of_leaks():
    """The water is 34 m deep over the crown."""
    low, high = (
        without_charts(NAME).calculate(lining="no", water_depth=10, p_min=0, p_max=p)
        for p in (0.33, 0.34)
    )
    assert ["can leak" in one.named("warnings") for one in (low, high)] == [False, True]


def test_an_unlined_window_ends_where_the_air_can_leak_and_the_chart_counts_the_water():
    """There are 424 m of water over the crown, which press with 4.159 MPa."""
    ground = {"radius": 6, "depth": 450, "unit_weight": 24, "cohesion": 3, "friction": 35}
    store = {"p_min": 2, "p_max": 3.8, "target_fs": 1.5, "lining": "no", "water_depth": 20}
    found = whole(NAME).calculate(**ground, **store)
    assert (found.named("safe_p_max"), found.named("safe_p_max_by")) == (approx(4.159), "leakage")
    assert column(found, "Workings", "Corrected")[0] == approx(found.named("fs_empty"))
    assert "with no drainage it may fall if vented (factor 0.146)" in found.named("reason")


def test_depths_that_the_water_cuts_off_are_not_called_none():
    """Cracking needs 5 + 10000 / (2 × 26.5) = 193.7 m, and dry ground ends at 0.85 × 200 − 5."""
    ground = {"radius": 5, "depth": 120, "unit_weight": 26.5, "cohesion": 2, "friction": 40}
    found = without_charts(NAME).calculate(**ground, p_min=0, p_max=10, water_depth=200)
    assert {found.named(f"safe_depth_{end}") for end in ("min", "max")} == {"not sought"}
    assert re.search("down to 165 m.* enter 193.7 m or more", found.named("window_notes"))
    assert "pressure, 6.095 MPa, the store needs a gas-tight lining" in found.named("window_notes")
    assert found.named("warnings").count("over 16 radii") == 1


def test_a_void_with_no_pressure_is_judged():
    clay = {"radius": 2, "depth": 6, "unit_weight": 19, "cohesion": 0.08, "friction": 0}
    found = without_charts(NAME).calculate(**clay, p_min=0, p_max=0, target_fs=1.5, lining="no")
    assert found.named("verdict") == "OK"
    assert found.named("fs") == approx(rockspan.cavity_fs(**clay, pressure=0))
    assert "meets the target with no internal pressure" in found.named("reason")
    assert "with no lining the air can leak" in found.named("window_notes")


def test_the_limit_analysis_takes_the_shape():
    found = other(NAME, shape="sphere", p_min=0.3, p_max=0.5)
    bound = rockspan.cavity_bounds_fs(
        3, 15, 23, 0.4, 0, 0.5, None, 0.04, mesh="coarse", shape="sphere"
    )
    assert across(found, "Calculation", "Limit analysis: lower bound")[1] == approx(bound)


def test_a_store_that_leaks_or_falls_when_vented_is_starred():
    ground = {"depth": 60, "unit_weight": 20, "cohesion": 0.02, "friction": 32, "water_depth": 70}
    store = {"p_min": 0.4, "p_max": 0.7, "target_fs": 1.5, "lining": "no"}
    store |= {"tensile": None, "mesh": None}
    reason = without_charts(NAME).calculate(**ground, **store).named("reason")
    assert reason.endswith(
        "*But it falls if vented (factor 0.419); with no lining the air can leak."
    )


def test_a_lower_bound_that_misses_the_target_is_starred():
    ground = {"radius": 8, "depth": 30, "unit_weight": 24, "cohesion": 0.3, "friction": 30}
    bounds = {"limit_analysis": "on", "mesh": "coarse", "tensile": 0}
    found = without_charts(NAME).calculate(**ground, **bounds, p_min=0, p_max=0.5, target_fs=1.5)
    assert found.named("reason").endswith("*But the limit analysis proves only 0.")


def test_no_warning_names_a_factor_that_is_not_shown():
    clay = {"radius": 3, "depth": 15, "unit_weight": 20, "cohesion": 0.09, "friction": 0}
    assert "fs_terzaghi" in rockspan.cavity(**clay, pressure=0.42, surcharge=0.1).message
    found = without_charts(NAME).calculate(**clay, surcharge=0.1, p_min=0.22, p_max=0.42)
    assert "erzaghi" not in found.named("warnings")


def test_the_window_claims_no_check_and_no_status_that_it_lacks():
    found = without_charts("cavity-fs").calculate(cohesion=0.001, friction=0)
    assert (found.named("safe_p_min"), found.named("window_status")) == ("none", "–")
    assert "Safe window, with uplift not counted" in formula_values(found).values()


def test_under_water_no_depth_is_sought_and_a_shallow_lining_may_float():
    """The upthrust is 770 kN/m, and the buoyant wedge weighs 429."""
    design = {"radius": 5, "depth": 8, "unit_weight": 22, "cohesion": 0.5, "friction": 35}
    found = without_charts(NAME).calculate(**design, p_min=0, p_max=0.02, water_depth=0)
    assert {found.named(f"safe_depth_{end}") for end in ("min", "max")} == {"not sought"}
    assert (found.named("window_status"), found.named("depth_status")) == ("ok", "under water")
    assert "the lined cavity may float" in found.named("reason")
    assert "another warning" not in found.named("reason")
