"""The template block-support: what it feeds to which argument, what it shows, and its verdict."""

import re

import numpy as np
import pytest
from pytest import approx

import rockspan
from tests.workbooks.designs import (
    assert_charts_are_drawn,
    assert_refused,
    column,
    formula_values,
    other,
    whole,
    without_charts,
)

NAME = "block-support"
OTHER_DESIGN = {
    "half_angle": 22,
    "bolt": 0.25,
    "rock_stiffness": 40_000,
    "section": "rectangle 6x4",
    "trend": 75,
    "stress": [[3, 5, 4, 30]],
    "joints": [
        [65, 20, 30, 0.01, 10],
        [50, 150, 35, None, None],
        [75, 260, 28, 0, 7],
    ],
}
BLANKED = "target_fs"
TABLES = {"joints": range(3)}


def test_the_support_that_block_support_asks_for_meets_the_target():
    template = without_charts(NAME)
    joints = [row for row in template.table("joints") if row[0]]
    needed = rockspan.wedge(joints, "arch 5x5", 20, 0, 27, target_fs=1.5).max_support
    assert 0 <= template.example.named("wedge_support") - needed < 0.001
    bolt = template.example.named("bolt_for_target")
    found = (template.calculate(bolt=force) for force in (bolt, bolt - 0.001))
    assert [one.named("verdict") for one in found] == ["OK", "NOT OK"]


def test_the_support_asked_for_keeps_the_margins_too():
    template, design = without_charts(NAME), {"target_fs": 1}
    bolt, support = map(template.calculate(**design).named, ("bolt_for_target", "wedge_support"))
    tried = [(bolt, support), (bolt - 0.002, support), (bolt, support - 0.002)]
    found = (template.calculate(**design, bolt=b, support_pressure=p) for b, p in tried)
    assert [one.named("verdict") for one in found] == ["OK", "NOT OK", "NOT OK"]


def test_block_support_lists_the_worst_wedges_and_says_if_there_are_more():
    design = OTHER_DESIGN | {"joints": [*OTHER_DESIGN["joints"], [20, 310, 33, 0, 12]]}
    found = other("block-support", **design)
    loading = {"stress": design["stress"], "support_pressure": 0.05, "target_fs": 1.5}
    wedges = rockspan.wedge(design["joints"], "rectangle 6x4", 75, 0, 27, **loading)
    assert column(found, "Calculation", "Pressure for target") == approx(
        np.ceil(wedges.support_required[:10] * 1000) / 1000
    )
    assert f"of {len(wedges.fs)} wedges are listed" in str(found.value("Calculation", "A1:A99"))


@pytest.mark.parametrize(
    ("inputs", "words"),
    [({"base": 6}, "base"), ({"stress": [[3, None, None, None]]}, "Stress, row 1")],
)
def test_inputs_that_are_impossible_together_are_refused(inputs, words):
    assert_refused(without_charts(NAME).calculate(**inputs), words)


@pytest.mark.parametrize(
    ("inputs", "words"), [({"bolt": 0}, "The block"), ({"support_pressure": 0.01}, "wedge")]
)
def test_a_design_that_falls_short_is_not_ok(inputs, words):
    found = without_charts(NAME).calculate(**inputs)
    assert found.named("verdict") == "NOT OK", found.named("reason")
    assert words in found.named("reason")


def test_the_verdict_covers_only_what_is_chosen():
    template = without_charts("block-support")
    assert template.calculate(analysis="wedges", bolt=0).named("verdict") == "OK"
    assert template.calculate(analysis="block", support_pressure=0).named("verdict") == "OK"


BOLTED = {
    "analysis": "wedges",
    "section": "rectangle 6x4",
    "joints": [[60, 30, 30], [60, 150, 30], [60, 270, 30]],
    "trend": 0,
    "support_pressure": 0,
    "min_volume": 1,
    "bolt_length": 4.5,
    "bolt_spacing": 1.2,
    "ring_spacing": 1.4,
    "pattern_capacity": 0.15,
    "bolt_plate": 0.12,
}


def test_the_support_reaches_wedge_and_its_margins():
    found = without_charts(NAME).calculate(
        **BOLTED, shotcrete_thickness=0.05, shotcrete_strength=0.1, min_margin=0
    )
    case = (BOLTED["joints"], "rectangle 6x4", 0, 0, 27)
    loads = {"min_volume": 1, "shotcrete": "0.05 0.1"}
    fs = rockspan.wedge_fs(*case, bolts=[[4.5, 1.2, 1.4, 0.15, None, 0.12]], **loads)
    assert found.named("fs_wedges") == approx(fs)
    weaker = rockspan.wedge_fs(*case, bolts=[[4.5, 1.2, 1.4, 0.85 * 0.12]], **loads)
    lower = column(found, "Workings", "fs_low")
    assert approx(weaker) in lower
    spacing = rockspan.wedge_bolts(*case, 0.15, 1.5, plate=0.12, **loads)
    assert found.named("widest_spacing") == approx(spacing)
    bare = rockspan.wedge(*case, target_fs=1.5, min_volume=1).max_support
    assert 0 <= found.named("wedge_support") - bare < 0.001, "the shotcrete has no part in it"
    assert re.search(r"set by: .*wedge.*add the anchorage", found.named("pattern_basis"))


def test_bolts_that_end_inside_a_wedge_pass_only_with_a_caveat():
    design = BOLTED | {"bolt_length": 1, "support_pressure": 0.2}
    found = without_charts(NAME).calculate(**design)
    assert found.named("verdict") == "OK"
    caveat = r"\*But bolts end inside a wedge [\d.]+ m high that can move"
    assert re.search(caveat, found.named("reason"))
    height = float(re.search(r"wedge (\S+) m high", found.named("reason"))[1])
    assert 0 <= found.named("shortest_length") - height < 0.1


def test_a_pattern_that_chips_make_close_comes_with_that_for_mesh():
    found = without_charts(NAME).calculate(**BOLTED | {"min_volume": None})
    case = (BOLTED["joints"], "rectangle 6x4", 0, 0, 27, 0.15, 1.5)
    wider = rockspan.wedge_bolts(*case, plate=0.12, min_volume=0.5)
    assert f"0.5 m³, the spacing can be {wider:g} m" in str(found.value("Calculation", "A1:A60"))
    assert "held by no bolt" in found.named("reason")


@pytest.mark.parametrize("load", ["water_pressure", "seismic"])
def test_a_load_that_is_estimated_on_the_block_is_a_caveat(load):
    template = without_charts(NAME)
    found = template.calculate(analysis="block", **{load: 0.001})
    assert "*But water or an earthquake on the block is estimated" in found.named("reason")
    assert "taken as dry" not in template.example.named("reason")


def test_no_pattern_is_given_where_none_is_needed_or_it_leaves_the_face_to_fall():
    template = without_charts(NAME)
    lined = {"shotcrete_thickness": 0.2, "shotcrete_strength": 2, "pattern_capacity": 0.15}
    lined |= {"bolt_length": 3, "bolt_spacing": 3, "ring_spacing": 3, "support_pressure": 0}
    lined |= {"section": "rectangle 6x4", "joints": [[60, 40, 32], [55, 165, 32], [70, 285, 30]]}
    found = template.calculate(**lined)
    assert {found.named("widest_spacing"), found.named("shortest_length")} == {"see below"}
    assert "shotcrete alone meets the target, but in direct shear" in found.named("pattern_basis")
    face = template.calculate(**lined, ends="yes")
    assert (face.named("verdict"), face.named("widest_spacing")) == ("NOT OK", "none")


def test_the_pattern_that_is_printed_is_the_one_tried_with_the_field_stress():
    joints = [[55, 40, 32, 0, 8], [70, 160, 30, 0, 8], [65, 275, 35, 0, 8]]
    design = {"analysis": "wedges", "section": "circle 8", "trend": 10, "min_volume": 0.5}
    design |= {"bolt_length": 4, "bolt_spacing": 0.7, "ring_spacing": 0.7, "pattern_capacity": 0.2}
    found = without_charts(NAME).calculate(
        **design, support_pressure=0, joints=joints, stress=[[5, 8, 6, 100]]
    )
    assert found.named("shortest_length") == pytest.approx(2.5)


def test_bolts_that_are_far_apart_are_neither_offered_nor_a_support_for_mesh():
    joints = [[45, direction, 35, 0, 6] for direction in (180, 60, 300)]
    drive = {"analysis": "wedges", "trend": 120, "joints": joints, "support_pressure": 0}
    drive |= {"bolt_length": 2.4, "bolt_spacing": 10, "ring_spacing": 10, "pattern_capacity": 0.1}
    template = without_charts(NAME)
    meshed, bare = (template.calculate(**drive, min_volume=size) for size in (0.5, None))
    assert meshed.named("verdict") == "NOT OK"
    assert "no support for mesh to hang from" in meshed.named("reason")
    assert "set by what the mesh needs to hang from" in str(formula_values(bare).values())


def test_water_that_opens_the_blocks_joints_leaves_it_to_the_bolt():
    found = without_charts(NAME).calculate(water_pressure=0.2, support_pressure=1, bolt=0.7)
    left = 0.7 / (found.named("weight") + 0.2 * 3)
    assert (found.named("verdict"), found.named("fs")) == ("NOT OK", pytest.approx(left))
    assert found.named("fs_unclamped") == approx(left)


def test_a_block_that_nothing_clamps_needs_a_bolt_for_its_weight_and_all_the_water():
    block = {"base": 2, "half_angle": 40, "friction": 35, "sigma_h": 1, "bolt": 0.216}
    found = without_charts(NAME).calculate(analysis="block", water_pressure=0.1, **block)
    load = 0.027 / np.tan(np.radians(40)) + 0.1 * 2
    assert (found.named("verdict"), found.named("fs")) == ("NOT OK", approx(0.216 / load))
    assert found.named("bolt_for_target") == approx(1.5 * load, abs=0.001)


def test_the_bolt_asked_for_counts_water_and_an_earthquake():
    template, design = without_charts(NAME), {"analysis": "block", "water_pressure": 0.01}
    bolt = template.calculate(**design, seismic=0.2).named("bolt_for_target")
    found = (template.calculate(**design, seismic=0.2, bolt=b) for b in (bolt, bolt - 0.001))
    assert [one.named("verdict") for one in found] == ["OK", "NOT OK"]


def test_the_stereonet_names_each_plane_and_pole_and_the_legend_only_what_is_drawn():
    example = whole(NAME).example
    section, net = whole(NAME).book.front.sheet._charts[:2]

    def points(series):
        x, y = (
            np.ravel(np.array(example.named(v.numRef.f), object))
            for v in (series.xVal, series.yVal)
        )
        return [complex(*at) for at in zip(x, y, strict=True) if isinstance(at[0], float)]

    def labels(chart):
        return [s.tx.v for s in chart.series if s.dLbls and s.tx.v and points(s)]

    assert labels(section) == ["Opening", "Meets the target"]
    assert labels(net) == ["J1", "J2", "J3", "Net", "Tunnel's axis"]
    # J2 is 55/165. Its strike is a diameter, and on an equal-area net r² is 1 − sin(plunge).
    plane = np.array(points(net.series[1]))
    centre, radius = (plane[0] + plane[18]) / 2, abs(plane[0] - plane[18]) / 2
    down = 1j * np.exp(-1j * np.radians(165))
    reaches = (1 - np.sin(np.radians([55, 35]))) ** 0.5 * [1, -1]
    drawn = np.array([plane[9], plane[19:25].mean()])
    assert (drawn - centre) / radius == approx(reaches * down, abs=1e-4)


def test_a_pattern_that_cannot_be_found_is_explained():
    found = without_charts(NAME).calculate(**BOLTED | {"pattern_capacity": 0.001})
    assert found.named("widest_spacing") == "none"
    assert re.search(r"No pattern of bolts .* wedge of .* governs", found.named("warnings"))


def test_a_wedge_that_topples_is_not_called_the_worst():
    joints = [[55, 20, 32, 0, 8], [70, 140, 35, 0, 8], [60, 265, 30, 0, 8]]
    design = {"section": "arch 6x6", "trend": 40, "seismic": 0.1, "support_pressure": 0}
    found = without_charts(NAME).calculate(analysis="wedges", joints=joints, **design)
    warnings = found.named("warnings")
    assert "can topple" in warnings
    assert "The worst wedge:" not in warnings


def test_a_min_volume_that_no_mesh_holds_is_refused():
    found = without_charts(NAME).calculate(analysis="wedges", support_pressure=0, min_volume=10)
    assert_refused(found, "Mesh holds wedges up to")


def test_a_pattern_that_is_half_entered_is_refused():
    assert_refused(without_charts(NAME).calculate(bolt_length=3), "round the section is blank")
    assert_refused(without_charts(NAME).calculate(shotcrete_strength=2), "thickness is blank")


def test_a_part_that_is_not_covered_shows_no_factor():
    template = without_charts("block-support")
    assert template.calculate(analysis="block").named("fs_wedges") == "not used"
    assert template.calculate(analysis="wedges").named("fs_block") == "not used"


@pytest.mark.parametrize(
    ("inputs", "worst"),
    [({"target_fs": 5, "support_pressure": 0}, "The worst wedge (roof, falling)")],
)
def test_the_reason_is_the_worst_fault_and_not_the_first(inputs, worst):
    found = without_charts(NAME).calculate(**inputs)
    subject, factor = re.match(r"(.*?): the factor ([\d.]+)", found.named("reason")).groups()
    assert subject == worst
    assert float(factor) == pytest.approx(found.named("fs"), abs=1e-3)


@pytest.mark.parametrize("analysis", ["block", "wedges"])
def test_no_chart_is_empty_while_a_part_is_not_covered(analysis):
    assert_charts_are_drawn(whole(NAME), whole(NAME).calculate(analysis=analysis))


def test_a_block_is_starred_until_its_bolt_holds_it_without_clamping():
    template = without_charts(NAME)
    assert "if clamping is lost the block falls (factor 0.441)" in template.example.named("reason")
    held = template.calculate(analysis="block", bolt=template.example.named("bolt_unclamped"))
    assert held.named("reason").endswith("with the support given.")


STEEP = [[65, 120, 30, 0, 10], [50, 230, 32, 0.01, 10], [75, 340, 28, 0, 8]]
DRIFT = {"analysis": "wedges", "section": "arch 8x7", "trend": 45, "joints": STEEP}


@pytest.mark.parametrize(
    ("changes", "verdict", "words"),
    [
        (
            {
                "joints": [[*row[:3], 0, 2.5] for row in STEEP],
                "support_pressure": 0,
                "min_volume": 1,
            },
            "NOT OK",
            "no support for mesh to hang from",
        ),
        ({"support_pressure": 0.15, "water_pressure": 0.06}, "OK", "must hold down the floor too."),
        (
            {"section": "rectangle 6x4", "joints": [[5, 100, 30], [85, 20, 30], [85, 110, 30]]},
            "NOT OK",
            "No support makes this pass",
        ),
    ],
)
def test_what_the_factor_takes_for_granted_is_in_the_verdict(changes, verdict, words):
    found = without_charts(NAME).calculate(**DRIFT | changes)
    assert found.named("verdict") == verdict
    assert words in found.named("reason")


def test_a_shafts_walls_have_a_key():
    found = without_charts(NAME).calculate(**DRIFT | {"section": "circle 6", "plunge": 90})
    assert "The roof is the wall towards 45°" in str(found.value("Calculation", "A1:A99"))


def test_no_chart_draws_the_factor_of_a_wedge_that_cannot_move():
    template, short = whole(NAME), [[*row[:3], 0, 1] for row in STEEP]
    found = template.calculate(**DRIFT | {"joints": short, "min_volume": 1})
    assert found.named("fs_wedges") == approx(9999)
    # That of the factor against the support pressure.
    series = [one for chart in template.book.front.sheet._charts[4:5] for one in chart.series]
    cells = np.concatenate(
        [np.ravel(np.array(found.named(s.yVal.numRef.f), object)) for s in series]
    )
    assert max(cell for cell in cells if isinstance(cell, float)) == approx(10)


def test_what_is_given_for_the_block_must_agree_with_the_wedges():
    template = without_charts(NAME)
    # The major stress is 30° off the axis: across it, 1 + (4 - 1) sin² 30° acts.
    design = {"stress": [[0.8, 4, 1, 50]], "friction": 32, "bolt": 0.5, "support_pressure": 0.2}
    design["joints"] = [[60, 40, 32, 0, 8], [55, 165, 32, 0, 8], [70, 285, 30, 0, 6]]
    assert "the block's" not in template.example.named("reason")
    assert "the block's" not in template.calculate(**design).named("reason")
    found = template.calculate(**design | {"sigma_h": 10, "friction": 35, "section": "arch 8x7"})
    assert found.named("verdict") == "OK"
    assert (
        "*But the block's stresses are 10 MPa across the tunnel and 0.81 vertical, where the field "
        "stress gives 1.75 and 0.8; the block's tunnel has a radius of 2.5 m, where the section is "
        "8 by 7 m; the block's friction is 35°, where no joint set has over 32°"
    ) in found.named("reason")


def test_a_fault_that_no_support_mends_does_not_hide_a_low_factor():
    joints = [[6.4, 90, 30], [84.6, 9.4, 30], [85, 97.6, 30], [60, 200, 30]]
    design = {"joints": joints, "section": "rectangle 6x4", "support_pressure": 0}
    found = without_charts(NAME).calculate(**design)
    assert found.named("wedge_support") == "none will do"
    reason = found.named("reason")
    assert re.match(r"Two sets meet .* The worst wedge \(.*\): the factor", reason)


def test_an_unchecked_factor_that_meets_the_target_is_not_the_verdicts():
    joints = [[6.3, 117.3, 30], [88.3, 31.1, 30], [88.6, 124, 30]]
    found = without_charts(NAME).calculate(joints=joints, section="rectangle 6x4", trend=75)
    assert found.named("fs_wedges") > 1.5
    assert (found.named("wedge_status"), found.value("Calculation", "J7")) == ("unchecked", "none")
