"""The template crown-pillar: what it feeds to which argument, what it shows, and its verdict."""

import math

import pytest
from pytest import approx
from scipy.stats import norm

import rockspan
from tests.workbooks.designs import (
    across,
    assert_refused,
    formula_values,
    other,
    whole,
    without_charts,
)

NAME = "crown-pillar"
OTHER_DESIGN = {
    "model": "elastic",
    "criterion": "hoek-brown",
    "span": 30,
    "length": 18,
    "t": 5.5,
    "overburden": 2,
    "water_height": 9,
    "permeable": "no",
    "support_pressure": 0.01,
    "k_0": 1.5,
    "k0_along": 2,
    "a": 0.51,
    "intact_ucs": 50,
    "tensile": 3,
}
NO_SCATTER = {f"cov_{k}": 0 for k in ("strength", "friction", "stress", "modulus", "thickness")}
BLANKED = "span"
TABLES = {}


def shown(found, label):
    return across(found, "Calculation", label)


def test_the_three_models_carry_the_same_loads():
    """The arch has the 1.5 m of free water as 0.736 m more of overburden."""
    found = other(NAME)
    loads = {"overburden_unit_weight": 20, "support_pressure": 0.01, "a": 0.51}
    pillar = rockspan.crown_pillar_hb(
        *(30, 18, 5.5, 27, 50, 4, 0.02, 1.5),
        **{"overburden": 2, "water_height": 9, "permeable": "no", "k0_along": 2, **loads},
        **{"E": 12, "tensile": 3, "field_ucs": 18},
    )
    arch = rockspan.voussoir_plate_hb(
        30,
        18,
        5.5,
        12,
        0.25,
        27,
        50,
        4,
        0.02,
        overburden=2 + 1.5 * 9.81 / 20,
        field_ucs=18,
        **loads,
    )
    assert shown(found, "Least factor as loaded") == approx(
        [pillar.fs_shear, pillar.fs, min(arch.fs, pillar.fs_shear)]
    )
    assert shown(found, "Factor against bending")[1] == approx(pillar.fs_bending)
    assert shown(found, "Factor against crushing of the arch")[2] == approx(arch.fs_crushing)
    assert (found.named("verdict"), found.named("fs")) == ("OK", approx(pillar.fs))
    assert "3 MPa is over twice the 0.25 MPa" in found.named("warnings")
    assert "A steep joint" in found.named("warnings")


def test_a_thicker_plug_is_under_the_same_lake():
    plug = {"model": "plug", "span": 20, "t": 8, "cohesion": 0.25, "friction": 35}
    lake = {"overburden": 5, "overburden_unit_weight": 19, "water_height": 28}
    found = without_charts(NAME).calculate(**plug, **lake, max_pf=100)
    least, level = found.named("least_t"), found.named("water_least_t")
    assert (found.named("free_water"), level) == approx((15, least + 20))
    assert shown(found, "Water level with that thickness")[0] == approx(level)
    assert "under 24 m (3 thicknesses); this pillar's is 20 m" in str(formula_values(found))
    # It is weakest with no overburden to clamp it.
    fs = rockspan.crown_pillar_fs(20, 60, least, 27, 0.25, 35, 1, water_height=level)
    assert fs == approx(1.5, abs=1e-3)


def test_the_least_thickness_just_meets_the_target():
    design = {"model": "elastic", "min_margin": 0, "max_pf": 100}
    template = without_charts(NAME)
    least = template.calculate(**design).named("least_t")
    enough, short = (
        template.calculate(**design, t=t, water_height=t + 7) for t in (least, least - 0.02)
    )
    assert (enough.named("verdict"), short.named("verdict")) == ("OK", "NOT OK")
    assert enough.named("pf") == approx(enough.named("pf_least_t"))


def test_a_target_that_no_thickness_meets_has_none():
    found = without_charts(NAME).calculate(target_fs=50)
    assert (found.named("verdict"), found.named("least_t")) == ("NOT OK", "none")
    assert ["None passes as a voussoir plate."] in found.value("Calculation", "A50:A60")


SQUAT = {"model": "plug", "span": 10, "length": 10, "t": 4, "water_height": 0}


def test_the_probability_is_the_lognormals():
    """Without friction or overburden the plug's factor is 4c/(γ · span), here 2."""
    design = {"overburden": 0, "friction": 0, "cohesion": 0.135, "cov_strength": 40}
    found = without_charts(NAME).calculate(**SQUAT, **design)
    sigma = math.sqrt(math.log(1 + 0.4**2))
    assert found.named("pf") == approx(100 * norm.cdf(sigma / 2 - math.log(2) / sigma), rel=0.05)
    assert found.named("reason").startswith("The probability of failure is up to")


def test_with_no_scatter_there_is_no_probability_and_the_sheet_says_so():
    found = without_charts(NAME).calculate(**NO_SCATTER)
    assert (found.named("verdict"), found.named("pf")) == ("OK", "–")
    assert "is not checked" in found.named("warnings")


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"model": "elastic"}, "Elastic plate, by bending: the factor 0.5"),
        # 20 × 0.1475 MPa when dry, against 0.6 × 4.
        ({**SQUAT, "t": 5, "water_height": 9, "k_0": 20, "ucs": 4}, "stress is 123% of"),
        ({"cohesion": 0.3}, "Voussoir plate, as a plug, by shear: the factor 0.8"),
        ({"ucs": 5}, "with the post-peak factor 0.6"),
        ({"support_pressure": 0.3}, "carries the whole load"),
        ({"min_margin": 70}, "fails with Mohr-Coulomb cohesion −61%"),
        ({**SQUAT, "cohesion": 0, "overburden": 20, "k_0": 1.5}, "without the overburden:"),
    ],
)
def test_a_design_that_falls_short_is_not_ok(inputs, words):
    found = without_charts(NAME).calculate(**inputs)
    assert found.named("verdict") == "NOT OK", found.named("reason")
    assert words in found.named("reason")


def test_a_field_strength_over_the_intact_is_refused():
    assert_refused(other(NAME, model="voussoir", intact_ucs=20), "intact strength")


def test_a_refused_pillar_shows_no_stand_in_for_a_factor():
    found = without_charts(NAME).calculate(k_0=60)
    for label in ("Least if overburden or water is absent", "Governing mode"):
        assert shown(found, label) == ["–"] * 3


@pytest.mark.parametrize("model", ["plug", "elastic", "voussoir"])
def test_each_model_passes_on_the_warning_of_a_likely_slip(model):
    found = without_charts(NAME).calculate(model=model, t=8, cohesion=50)
    assert "If you mean kPa" in found.named("warnings")
    assert "see also the" in found.value("Calculation", "B6")


def test_the_plugs_margins_are_said_to_be_the_plates():
    example = without_charts(NAME).example
    assert example.named("nearest_failure").endswith("(Voussoir plate, as a plug)")
    assert shown(example, "Status") == ["too thin", "unstable", "stable"]
    assert shown(example, "Used for the verdict")[::2] == ["its shear factor only", "yes"]


def test_a_scatter_given_as_a_fraction_is_refused():
    assert_refused(without_charts(NAME).calculate(cov_strength=0.25), "enter 25")


def test_the_least_thickness_is_within_the_probability_allowed():
    example, template = whole(NAME).example, without_charts(NAME)
    least = example.named("least_t")
    assert least > shown(example, "Thickness for the target factor alone")[2]
    enough, short = (template.calculate(t=t, water_height=t + 7) for t in (least, 0.97 * least))
    assert (enough.named("verdict"), short.named("verdict")) == ("OK", "NOT OK")
    assert enough.named("pf") == approx(example.named("pf_least_t"))


def test_no_thickness_is_offered_at_which_the_arch_may_crush():
    found = without_charts(NAME).calculate(ucs=11, **NO_SCATTER)
    assert 1 <= found.named("_true_at_least_t") < 1.02


def test_the_reason_has_the_factor_and_the_probability_when_both_fail():
    factor, likely = without_charts(NAME).calculate(t=2.5).named("reason").split(". ")
    assert "is under the target" in factor and likely.startswith("The probability of failure")


def test_a_load_that_is_not_there_is_not_left_out():
    dry, wet = (
        without_charts(NAME).calculate(**NO_SCATTER, **loads)
        for loads in ({"water_height": 0}, {"overburden": 0, "overburden_unit_weight": None})
    )
    bare = without_charts(NAME).calculate(**NO_SCATTER, water_height=0, overburden=0)
    assert shown(bare, "Least if overburden or water is absent") == ["–"] * 3
    for found in (dry, wet):
        assert found.named("verdict") == "OK"
        assert shown(found, "Least if overburden or water is absent") == approx(
            shown(bare, "Least factor as loaded")
        )


def test_an_arch_within_the_formulas_excess_says_so():
    found = without_charts(NAME).calculate(ucs=11, max_pf=100)
    assert (found.named("verdict"), "and may fail" in found.named("reason")) == ("OK", True)


def test_an_arch_that_would_miss_the_target_after_the_excess_says_so():
    found = without_charts(NAME).calculate(ucs=15, max_pf=100)
    crushing = across(found, "Calculation", "Factor against crushing of the arch")[2]
    assert f"could be {crushing / 3.2:.2f}: over 1, but under the target" in found.named("reason")


def test_the_margins_are_those_without_a_load_that_helps():
    """With no cohesion the factor goes with tan φ."""
    found = without_charts(NAME).calculate(**SQUAT | {"cohesion": 0, "overburden": 20, "k_0": 3})
    failing = math.degrees(math.atan(math.tan(math.radians(42)) / found.named("fs")))
    change = f"friction angle −{int(100 * (1 - failing / 42))}% (Plug, without the overburden)"
    assert found.named("nearest_failure").endswith(
        f"{change}. Too thin for a plug at thickness −16%"
    )


def test_a_plate_that_its_pore_water_may_crack_is_starred():
    pillar = {"model": "elastic", "span": 12, "length": 40, "t": 10, "cohesion": 3, "k_0": 0.3}
    found = without_charts(NAME).calculate(
        **pillar, overburden=0, water_height=100, tensile=0.6, max_pf=100
    )
    assert found.named("verdict") == "OK"
    assert " *But the water in its pores may crack" in found.named("reason")


def test_a_slender_plug_is_not_asked_for_the_modulus_that_it_has():
    found = without_charts(NAME).calculate(model="plug")
    assert (found.named("verdict"), "3 thicknesses across" in found.named("reason")) == (
        "NOT OK",
        True,
    )
    assert "Plug: Only shear is checked" in found.named("warnings")
    assert "Give E" not in found.named("warnings")


def test_an_underside_near_its_strength_stars_an_arch():
    found = without_charts(NAME).calculate(t=7, k_0=20, ucs=10, span=18, water_height=0, max_pf=100)
    assert "*But the horizontal stress is 58% of" in found.named("reason")
    assert "It may spall" in found.named("warnings")


DRY = {"water_height": 0, "unit_weight": 27, "support_pressure": 0}


def test_the_probability_of_failure_gives_the_overburden_no_credit():
    plug = {"model": "plug", "span": 10, "length": 30, "t": 6, "cohesion": 0, "friction": 40}
    clamped, bare = (
        without_charts(NAME).calculate(**DRY, **plug, k_0=2.5, overburden=cover)
        for cover in (30, 0)
    )
    for name in ("pf", "pf_high"):
        assert clamped.named(name) == approx(bare.named(name))
    assert clamped.named("pf") > 1 and clamped.named("verdict") == "NOT OK"
    assert "imply, 0 MPa" in clamped.named("warnings")


@pytest.mark.parametrize(
    ("design", "words"),
    [
        ({"model": "elastic", "t": 5, "k_0": 2, "tensile": 2.5}, "tensile strength gives 0.14;"),
        ({"model": "voussoir", "t": 2, "k_0": 1, "ucs": 50}, "compressive strength gives "),
    ],
)
def test_a_strength_far_over_hoek_browns_stars_the_verdict(design, words):
    rock = {"criterion": "hoek-brown", "intact_ucs": 80, "mb": 2, "s": 0.004, "a": 0.51, "E": 15}
    pillar = {"span": 20, "length": 30, "overburden": 3, "overburden_unit_weight": 19}
    found = without_charts(NAME).calculate(
        **DRY | rock | pillar | design | {"unit_weight": 26, "max_pf": 100}
    )
    assert found.named("verdict") == "OK" and words in found.named("_caveat")
    assert found.named("reason").count("*But") == 1


@pytest.mark.parametrize(
    ("rock", "verdict", "words"),
    [
        ({"ucs": 1.6}, "NOT OK", "its arch then crushes: the factor 0.8"),
        ({"ucs": 2.4}, "OK", "*But if it cracks, its arch has a factor of 1.2"),
    ],
)
def test_a_plug_must_carry_its_load_to_its_sides(rock, verdict, words):
    plug = {"model": "plug", "span": 20, "t": 8, "overburden": 10, "overburden_unit_weight": 19}
    weak = {"cohesion": 0.45, "friction": 30, "E": 1, "tensile": 0.1, "max_pf": 100}
    found = without_charts(NAME).calculate(**DRY | plug | weak | rock)
    assert found.named("verdict") == verdict and words in found.named("reason")
    if verdict != "OK":
        assert found.named("fs") < 1 and shown(found, "Status")[0] == "unstable"
        assert found.named("nearest_failure").endswith("it fails as it stands.")
        thicker = DRY | plug | weak | rock | {"t": found.named("least_t")}
        assert without_charts(NAME).calculate(**thicker).named("verdict") == "OK"


def test_a_plates_least_thickness_is_given_with_its_factor_after_the_excess():
    found = whole(NAME).example
    at = without_charts(NAME).calculate(
        t=found.named("least_t"), water_height=found.named("water_least_t")
    )
    true = min(
        shown(at, f"Factor against {mode} of the arch")[2] / excess
        for mode, excess in (("crushing", 3.2), ("sliding", 1.66))
    )
    (line,) = (t for (t,) in found.value("Calculation", "A50:A60") if str(t).startswith("*"))
    assert f"the true factor could be {true // 0.01 / 100:g}." in line
