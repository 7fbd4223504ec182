"""The template roof-check: what it feeds to which argument, what it shows, and its verdict."""

import math
import re

import numpy as np
import pytest
from pytest import approx

import rockspan
from rockspan_books.templates import laid_out
from tests.workbooks.designs import (
    Template,
    across,
    assert_refused,
    other,
    whole,
    without_charts,
)

NAME = "roof-check"
OTHER_DESIGN = {
    "roof": "plate",
    "span": 8,
    "length": 12,
    "t": 0.6,
    "dip": 12,
    "support_pressure": 0.005,
    "cohesion": 0.1,
    "bolted_thickness": 1.8,
    "numerical_check": "on",
    "mesh": "coarse",
    "joint_spacing": 2,
}
BLANKED = "support_pressure"
TABLES = {}


def test_roof_check_puts_one_load_on_all_three_models():
    found = other("roof-check", numerical_check="off")
    rock = {"E": 3.3, "unit_weight": 24.5, "ucs": 20, "friction": 35}
    cover = {"overburden": 1, "overburden_unit_weight": 22, "support_pressure": 0.005}
    expected = [
        # The beam is the limit of a very long plate, which takes the load in its own terms.
        rockspan.voussoir_plate(8, 1e6, 0.6, poisson=0.25, dip=12, **rock, **cover),
        rockspan.voussoir_plate(8, 12, 0.6, poisson=0.25, dip=12, cohesion=0.1, **rock, **cover),
        rockspan.voussoir_bolted(8, 1.8, 0.6, net_pressure=0.017, **rock),
    ]
    stresses = across(found, "Calculation", "Peak stress")
    assert stresses == approx([roof.max_stress for roof in expected], rel=1e-4)
    assert found.named("fs") == approx(expected[1].fs)


@pytest.mark.parametrize(
    ("inputs", "words"), [({"bolted_thickness": 0.2}, "thickness of one bed is 0.5 m")]
)
def test_inputs_that_are_impossible_together_are_refused(inputs, words):
    assert_refused(without_charts(NAME).calculate(**inputs), words)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"roof": "beam"}, "under the target"),
        ({"roof": "Plate"}, "yielding"),
        ({"support_pressure": 1}, "uplift"),
        ({"dip": 70}, "does not hold at a dip of 70°"),
    ],
)
def test_a_design_that_falls_short_is_not_ok(inputs, words):
    found = without_charts(NAME).calculate(**inputs)
    assert found.named("verdict") == "NOT OK", found.named("reason")
    assert words in found.named("reason")


def test_the_models_that_are_not_chosen_are_marked_so():
    scope = across(without_charts("roof-check").example, "Calculation", "Used for the verdict")
    assert [word == "yes" for word in scope] == [False, False, True]


def test_a_factor_on_the_small_difference_of_two_loads_is_not_ok():
    design = {"roof": "beam", "span": 14, "t": 0.5, "overburden": 3, "support_pressure": 0.076}
    template = without_charts(NAME)
    for post_peak in (0.6, 1):
        found = template.calculate(**design, post_peak=post_peak, target_fs=3)
        assert (found.named("verdict"), found.named("fs") > 3) == ("NOT OK", True)
        name, change = re.search(
            r"fails with (.*) −([\d.]+)%, which", found.named("reason")
        ).groups()
        assert name == "support pressure"
        assert f"Nearest failure: {name} −{change}%" in found.named("nearest_failure")
        support = 0.076 * (1 - np.array([float(change), float(change) + 1]) / 100)
        fs = rockspan.voussoir_fs(
            14, 0.5, 3.3, 24.5, 20 * post_peak, 35, net_pressure=0.066 - support
        )
        assert fs[0] > 1 > fs[1]
    reason = template.calculate(**design, target_fs=5).named("reason")
    assert re.search("under the target 5.* it fails with support pressure", reason)
    assert template.calculate(**design, target_fs=2.5, min_margin=5).named("verdict") == "OK"


def test_a_brittle_beam_at_the_point_of_falling_is_not_ok():
    """Abousleiman's weakening UDEC beam."""
    design = {"roof": "beam", "t": 1, "E": 16.67, "ucs": 47, "friction": 30}
    found = without_charts(NAME).calculate(**design, overburden=15.28, overburden_unit_weight=25)
    assert (found.named("verdict"), found.named("fs")) == ("NOT OK", approx(0.6 * 1.63, abs=0.01))
    assert "by crushing, with the post-peak factor 0.6" in found.named("reason")


def test_an_overburden_that_helps_gets_no_credit():
    """It bends a short, soft bed, whose flatter arch then presses harder on the abutments."""
    design = {"roof": "beam", "span": 4, "t": 1, "E": 0.05, "overburden": 7, "min_margin": 0}
    design["method"] = "brady"
    loaded, bare = rockspan.voussoir_fs(4, 1, 0.05, 24.5, 12, 35, None, "brady", [0.154, 0])
    found = without_charts(NAME).calculate(**design, target_fs=float(loaded + bare) / 2)
    assert (found.named("verdict"), found.named("fs")) == ("NOT OK", approx(bare))
    assert "without the overburden" in found.named("reason")
    friction = np.degrees(np.arctan(np.tan(np.radians(35)) * 2 / (loaded + bare)))
    found = without_charts(NAME).calculate(**design, friction=float(friction))
    assert found.named("nearest_failure") == "Beam, without the overburden: it fails as it stands."


def test_the_numerical_check_is_left_alone_until_it_is_switched_on():
    called = {call[0] for made in whole(NAME).example.done.calls.values() for call in made}
    assert "VOUSSOIR" in called
    assert "JOINTED_ROOF" not in called


def test_the_lower_of_the_formula_and_the_blocks_decides():
    """Inclined joints let blocks slide out, which no formula sees."""
    design = {"roof": "beam", "span": 6, "overburden": 0, "numerical_check": "on", "mesh": "coarse"}
    template, formula = without_charts(NAME), rockspan.voussoir_fs(6, 0.5, 3.3, 24.5, 12, 35)
    intact = 1 / (1 / 3.3 - 1 / 10)
    blocks = rockspan.jointed_roof_fs(
        6, 0.5, intact, 0.25, 24.5, 12, 35, 1, 10, joint_dip=60, mesh="coarse"
    )
    assert blocks < 1.5 < formula
    found = template.calculate(**design, joint_dip=60)
    assert (found.named("verdict"), found.named("fs")) == ("NOT OK", approx(blocks))
    assert found.named("reason").startswith("Numerical check, by sliding at the abutments: the")
    found = template.calculate(**design)
    assert found.named("verdict") == "OK"
    assert found.named("fs") <= formula * (1 + 1e-9)


def test_joints_too_soft_for_the_rock_mass_modulus_are_refused():
    assert_refused(without_charts(NAME).calculate(numerical_check="on", kn=3), "under 3 GPa")


def test_the_picture_is_the_solvers_to_one_scale():
    found = whole(NAME).calculate(**OTHER_DESIGN)
    intact = 1 / (1 / 3.3 - 1 / 20)
    roof = rockspan.jointed_roof(
        8, 0.6, intact, 0.25, 24.5, 12, 35, 2, 10, net_pressure=0.017, mesh="coarse"
    )
    at = roof.picture[0].index("Blocks x")
    blocks = np.array([row[at : at + 2] for row in roof.picture[1:]])
    (series,) = (
        series
        for chart in whole(NAME).book.front.sheet._charts
        for series in chart.series
        if series.tx.v == "Blocks"
    )
    drawn = [
        [cell for (cell,) in found.named(values.numRef.f) if isinstance(cell, float)]
        for values in (series.xVal, series.yVal)
    ]
    blocks = blocks[np.isfinite(blocks[:, 0])]
    drawn, blocks = np.transpose(drawn) - np.mean(drawn, axis=1), blocks - blocks.mean(axis=0)
    assert drawn / np.ptp(drawn[:, 0]) == approx(blocks / np.ptp(blocks[:, 0]), abs=1e-6)


@pytest.mark.parametrize("design", [{"joint_dip": 45}, {"bolt_spacing": 10}])
def test_what_no_formula_knows_needs_the_numerical_check(design):
    found = without_charts(NAME).calculate(**design)
    assert found.named("verdict") == "NOT OK"
    assert found.named("reason").split(". ")[1].startswith("Switch the numerical check on")


@pytest.mark.parametrize(
    "design",
    [
        {"roof": "beam", "t": 0.75},
        {"roof": "plate", "t": 0.65},
        {"roof": "bolted", "ucs": 12},
        {"roof": "beam", "span": 4.5, "t": 1},
    ],
)
def test_an_ok_within_the_formulas_excess_says_so(design):
    found = without_charts(NAME).calculate(**design)
    assert found.named("verdict") == "OK"
    assert found.named("reason").endswith("and may fail. Switch the numerical check on.")
    assert "may be under 1" in found.named("warnings")


SHORT_BEAM = {"roof": "beam", "t": 1, "E": 8, "unit_weight": 26, "ucs": 45, "overburden": 0}


@pytest.mark.parametrize(("span", "friction", "blocks"), [(8.2, 23, 0.93), (9.6, 20, 0.76)])
def test_inclined_joints_use_up_friction(span, friction, blocks):
    """`blocks` is JOINTED_ROOF's factor, where the formula's is 1.74."""
    found = without_charts(NAME).calculate(**SHORT_BEAM, span=span, friction=friction, joint_dip=80)
    thrust = rockspan.voussoir(span, 1, 8, 26, 27, friction).thrust
    weight, lean = 0.026 * span / 2, np.radians(10)
    normal = thrust * np.cos(lean) - weight * np.sin(lean)
    shear = thrust * np.sin(lean) + weight * np.cos(lean)
    assert found.named("verdict") == "NOT OK"
    assert found.named("fs") == approx(normal * np.tan(np.radians(friction)) / shear)
    assert found.named("fs") == approx(blocks, rel=0.2)
    assert found.named("nearest_failure").endswith("inclined joints: it fails as it stands.")


def test_the_star_allows_for_the_excess_on_inclined_joints():
    design = SHORT_BEAM | {"span": 8.2, "friction": 23, "target_fs": 1.2}
    blocks = rockspan.jointed_roof_fs(
        8.2, 1, 1 / (1 / 8 - 1 / 30), 0.25, 26, 27, 23, 1, 30, joint_dip=85, mesh="coarse"
    )
    found = without_charts(NAME).calculate(**design, joint_dip=85)
    assert blocks < 1.2 < found.named("fs")
    assert "under 1 and may fail" in found.named("reason")
    assert f"sliding has a factor of {round(found.named('fs'), 2):g}." in found.named("reason")


def test_an_ok_that_would_miss_the_target_after_the_excess_says_so():
    design = SHORT_BEAM | {"span": 6, "friction": 30}
    found = without_charts(NAME).calculate(**design)
    assert (found.named("verdict"), found.named("fs")) == ("OK", approx(1.73, abs=0.005))
    assert "could be 1.04: over 1, but under the target" in found.named("reason")
    assert "could be" not in without_charts(NAME).calculate(**design, target_fs=1).named("reason")


def test_a_bolted_roof_is_starred_for_what_its_formula_does_not_know():
    template = without_charts(NAME)
    flat, dipping = (
        found.named("reason") for found in (template.example, template.calculate(dip=20))
    )
    assert " *But the strength of the bolts is not checked. Switch" in flat
    assert "could be" not in flat
    assert "is not checked. And the dip is ignored" in dipping


def test_bolts_that_yield_are_in_the_verdict():
    design = SHORT_BEAM | {"roof": "bolted", "span": 13.3, "t": 0.5, "ucs": 90, "friction": 38}
    blocks = {"joint_spacing": 1.5, "kn": 30, "bolt_spacing": 2, "mesh": "coarse"}
    found = without_charts(NAME).calculate(**design, **blocks, numerical_check="on", dip=5)
    assert found.named("verdict") == "OK"
    assert " *But bolts yield under the design load" in found.named("reason")
    assert "the dip is ignored" in found.named("reason")
    assert found.named("nearest_failure").endswith("not varied here, and may fail sooner.")


def test_the_numerical_check_settles_that_doubt():
    design = {"roof": "beam", "span": 6, "overburden": 0, "ucs": 5, "target_fs": 1, "min_margin": 0}
    found = without_charts(NAME).calculate(**design, numerical_check="on", mesh="coarse")
    assert found.named("reason") == (
        "The roof meets the target, by the beam model and by the numerical check."
    )
    assert "The numerical check decides." in found.named("warnings")


def test_the_blocks_get_no_credit_for_the_overburden():
    design = {"roof": "beam", "span": 6, "t": 0.6, "E": 2, "ucs": 90, "friction": 25}
    found = without_charts(NAME).calculate(
        **design, overburden=3, numerical_check="on", mesh="coarse", min_margin=0
    )
    assert found.named("verdict") == "NOT OK"
    assert found.named("reason").startswith("Numerical check, without the overburden")
    bare = rockspan.jointed_roof_fs(6, 0.6, 2.5, 0.25, 24.5, 54, 25, 1, 10, mesh="coarse")
    assert found.named("fs") == approx(bare)


def test_each_note_of_a_message_has_its_own_line():
    lines = without_charts(NAME).calculate(ucs=12).named("warnings").split("\n")
    assert [line[:27] for line in lines] == [
        "• Bolted: The method has no",
        "    • The factor against cr",
    ]


def test_the_margins_of_a_roof_that_fails_are_not_said_to_be_to_failure():
    template = without_charts(NAME)
    for found, header in (
        (template.example, "Fails at"),
        (template.calculate(ucs=4), "Reaches 1 at"),
    ):
        assert [header] in found.value("Calculation", "D1:D200")


def test_the_blocks_cross_the_short_side_of_a_plate():
    plate = {"roof": "plate", "span": 16, "length": 6, "t": 1.2, "friction": 28, "cohesion": 0.1}
    found = without_charts(NAME).calculate(
        **plate, E=8, ucs=40, overburden=0, kn=20, numerical_check="on", mesh="coarse"
    )
    blocks = rockspan.jointed_roof_fs(6, 1.2, 40 / 3, 0.25, 24.5, 40, 28, 1, 20, mesh="coarse")
    assert (found.named("verdict"), found.named("fs")) == ("NOT OK", approx(blocks, rel=1e-3))
    assert "with no cohesion on the joints" in found.named("reason")


def test_a_stocky_bed_is_starred_and_an_unused_model_may_refuse_it():
    plate = {"roof": "plate", "span": 6, "t": 2.5, "cohesion": 0.5, "overburden": 0}
    found = without_charts(NAME).calculate(**plate)
    assert found.named("reason").endswith("where beam theory is not reliable.")
    assert (found.named("verdict"), found.hidden_refusals) == ("OK", [])


def test_a_users_own_formula_that_hides_a_refusal_is_reported():
    book = laid_out(NAME)
    ((_, cell),) = book.workbook.defined_names["E"].destinations
    cell = cell.replace("$", "")
    book.front.sheet[cell] = book.front.sheet["M9"] = "=IFERROR(ERM_FROM_Q(-1),3)"
    book.set_example("bolted_thickness", 0.2)
    assert {problem.cell for problem in Template(book).example.hidden_refusals} == {cell, "M9"}


def test_a_bolted_roof_that_slides_is_not_told_to_shorten_its_bolts():
    coal = {"span": 5.5, "t": 0.3, "E": 4, "ucs": 18, "friction": 30, "bolted_thickness": 1.8}
    check = {"numerical_check": "on", "mesh": "coarse", "joint_spacing": 1.4}
    found = without_charts(NAME).calculate(**coal, **check)
    reason = found.named("reason")
    assert reason.startswith("Bolted, by sliding at the abutments: the factor 0.8")
    blocks = across(found, "Calculation", "Least factor")[1]
    assert f"The blocks give a factor of {round(blocks, 2):g}, but the formula's is lower" in reason
    assert "support the abutments. Do not shorten the bolts." in reason
    moves = {row[0]: row[3] for row in found.value("Calculation", "A50:D130")}
    assert moves["Thickness bolted together"] == moves["Span"] == "no remedy"
    cure = 30 * (1 + float(moves["Friction angle of the joints"].rstrip("%")) / 100)
    sliding = across(found, "Calculation", "Least factor")[0] / math.tan(math.radians(30))
    assert 1 <= sliding * math.tan(math.radians(cure)) < 1.02
