"""The reliability template's verdict, its design line, and its table as `fill` fills it."""

import math
from statistics import NormalDist

import openpyxl
import pytest

import rockspan
from rockspan_books.fill import fill
from tests.udfs.uncertainty.tables import (
    BEAM,
    HIDDEN_FAILURE,
    changed,
    fixed,
    reliability,
)
from tests.workbooks.designs import without_charts

ELASTIC = [*fixed(span=6, t=1, E=10, unit_weight=25), ["tensile", "normal", 2, 0.2]]


def calculate(inputs=ELASTIC, function="ELASTIC_BEAM_FS", **others):
    entries = {"function": function, "inputs": inputs, "samples": 5000} | others
    return without_charts("reliability").calculate(**entries)


def test_with_no_failing_sample_the_upper_limit_is_judged():
    found = calculate(method="monte-carlo")
    assert found.named("verdict") == "OK" and "No sample fails" in found.named("reason")
    assert found.named("beta") == pytest.approx(NormalDist().inv_cdf(0.025 ** (1 / 5000)))


@pytest.mark.parametrize(
    ("change", "samples", "words"),
    [
        ({}, 500, "do not show, at 95% confidence"),
        ({"span": 20}, 500, "Every sample fails"),
        ({"net_pressure": -0.2}, 5000, "uplift"),
    ],
)
def test_sampling_without_an_index_does_not_pass_by_default(change, samples, words):
    found = calculate(changed(ELASTIC, *fixed(**change)), method="monte-carlo", samples=samples)
    assert found.named("verdict") == "NOT OK" and words in found.named("reason")


def test_the_block_whose_clamping_may_vanish_is_not_ok():
    found = calculate(HIDDEN_FAILURE, "BLOCK_FS", target_beta=5.2)
    assert found.named("verdict") == "NOT OK" and "under the target 5.2" in found.named("reason")
    assert found.named("beta_sampled") == pytest.approx(4.8, abs=0.06)


def test_the_verdict_goes_by_sampling_where_that_is_the_lower():
    curved = [
        *fixed(span=18.8, unit_weight=25.9, friction=32.5, method="brady"),
        ["t", "normal", 1.11, 0.158],
        ["E", "lognormal", 17.1, 4.96],
        ["ucs", "normal", 16.3, 2.88],
    ]
    [[form, sampled]] = reliability("VOUSSOIR_FS", curved, [["beta", "beta_sampled"]])
    found = calculate(curved, "VOUSSOIR_FS", target_beta=(form + sampled) / 2, samples=50)
    assert found.named("verdict") == "NOT OK" and "By importance sampling" in found.named("reason")
    assert found.named("beta") == pytest.approx(sampled)


def test_importance_sampling_can_show_a_target_that_plain_sampling_cannot():
    found = calculate(method="importance", target_beta=6, samples=20_000)
    assert found.named("verdict") == "OK" and "95% confidence" in found.named("reason")
    assert found.named("beta") == pytest.approx((2 - 0.675) / 0.2, abs=0.05)


def test_a_high_index_does_not_excuse_a_thin_margin():
    # The stress goes with the square of the span: 0.675 × 1.1² = 0.817.
    found = calculate(changed(ELASTIC, ["tensile", "normal", 0.82, 0.02]))
    assert found.named("beta") > 7 and found.named("verdict") == "NOT OK"
    assert "span +10%" in found.named("reason") and "span +10%" in found.named("nearest_failure")


def test_a_roof_without_a_post_peak_is_pointed_out():
    assert "No post-peak factor is" in calculate(BEAM, "VOUSSOIR_FS").named("warnings")
    assert "post-peak" not in without_charts("reliability").example.named("warnings")


def test_the_design_line_gives_the_value_for_the_target():
    assert calculate().named("design_value") == ""
    found = calculate(design_argument="span", target_beta=4)
    # The stress is 0.75 γ s² / t, and the design strength is 2 − 4 × 0.2.
    # That is 8 m, and the value is rounded to five figures on the safe side.
    assert 7.99 - 1e-9 < found.named("design_value") <= math.sqrt(1.2 / 0.01875)
    assert (found.named("design_status"), found.named("verdict")) == ("ok", "OK")


def test_a_variable_that_is_not_entered_by_its_mean_is_explained():
    shaped = [["t", "triangular", 1, None, 0.6, 1.1], ["E", "uniform", 6, 8, 1, 11]]
    found = calculate([*fixed(span=6, unit_weight=25), *shaped, ELASTIC[-1]], design_argument="t")
    shift = round(found.named("design_value") - 0.9, 6)
    assert f"add {shift} to the mode, the min and the max." in found.named("warnings")
    assert "lies beyond them and does nothing" in found.named("warnings")


def test_a_steep_bed_is_in_the_reason():
    beam = fixed(span=10, t=1, E=6, unit_weight=25, friction=34, dip=60)
    found = calculate([*beam, ["ucs", "lognormal", 25, 7]], "VOUSSOIR_FS")
    assert "And at a dip over 20° the bed" in found.named("reason")


def test_a_design_value_passes_when_entered_though_forms_own_would_not():
    rows = [
        *fixed(span=14, unit_weight=25, post_peak=0.6),
        ["t", "lognormal", 0.8, 0.15],
        ["E", "lognormal", 4, 1.2],
        ["ucs", "lognormal", 18, 6],
        ["friction", "normal", 33, 3],
    ]
    found = calculate(rows, "VOUSSOIR_FS", design_argument="t", target_beta=3.8, samples=200)
    assert found.named("design_status") == "ok"
    search = "VOUSSOIR_FS", rows, "t", 3.8
    assert rockspan.reliability_design(*search, output="beta_sampled") < 3.8
    t = found.named("design_value")
    assert t == pytest.approx(rockspan.reliability_design(*search), rel=0.03)
    deviation = found.named("warnings").partition("a standard deviation of ")[2].partition(",")[0]
    assert float(deviation) == pytest.approx(t * 0.15 / 0.8, rel=1e-4)
    entered = changed(rows, ["t", "lognormal", t, float(deviation)])
    assert calculate(entered, "VOUSSOIR_FS", target_beta=3.8, samples=200).named("verdict") == "OK"
    # The post-peak factor cannot fall far enough to fail, but the UCS that it multiplies can.
    listed = {row[0]: row for row in found.value("Calculation", "A1:F150")}
    assert "UCS" in listed and "Post-peak factor" not in listed


def test_an_index_that_leaves_a_mode_out_is_not_ok():
    """The beam slides as it stands, and the pillar is 15 thicknesses across."""
    beam = [*fixed(span=4, t=1, E=4, unit_weight=25, friction=22), ["ucs", "normal", 3, 0.5]]
    found = calculate([*beam, *fixed(mode="crushing")], "VOUSSOIR_FS", samples=200)
    assert found.named("beta") > 3
    assert (found.named("verdict"), found.named("reason")[:13]) == ("NOT OK", "Only one mode")
    pillar = fixed(span=30, length=80, t=2, unit_weight=27, k0=1, friction=40)
    found = calculate([*pillar, ["cohesion", "normal", 1.5, 0.2]], "CROWN_PILLAR_FS", samples=200)
    assert found.named("beta") > 3
    assert (found.named("verdict"), found.named("reason")[:14]) == ("NOT OK", "Not every mode")


def test_a_warning_of_the_function_stars_the_verdict():
    stocky = changed(ELASTIC, *fixed(t=2.5))
    assert "*But the method has a warning" in calculate(stocky, samples=200).named("reason")
    assert "*" not in calculate(samples=200).named("reason")


def test_the_design_line_says_why_it_has_no_value():
    found = calculate(design_argument="E")
    assert found.named("design_status") == "no value"
    assert "sets no limit on E" in found.named("warnings")
    misspelt = calculate(design_argument="spam")
    assert misspelt.named("verdict") == "CHECK INPUT" and "spam" in misspelt.named("reason")


def test_fill_takes_words_and_units_among_the_parameters(tmp_path):
    rows = changed([["mode", "fixed", "sliding"], *BEAM], ["E", "lognormal", "1750 MPa", "500 MPa"])
    data = openpyxl.Workbook()
    data.active.title = "inputs"
    for row in [["name", "distribution", "first", "second"], *rows]:
        data.active.append(row)
    data.create_sheet("correlation").append(["variable", "with", "coefficient"])
    data.save(tmp_path / "roof.xlsx")
    (entry,) = fill("reliability", tmp_path / "roof.xlsx", tmp_path / "out").entries
    assert not entry.problems
    filled = openpyxl.load_workbook(tmp_path / "out" / "roof.xlsx", data_only=True)
    ((sheet, cell),) = filled.defined_names["beta"].destinations
    assert filled[sheet][cell].value == pytest.approx(calculate(rows, "VOUSSOIR_FS").named("beta"))


def test_a_missed_index_is_the_first_reason_and_the_page_is_in_words():
    template = without_charts("reliability")
    rows = [["span", "fixed", 17], *(row for row in template.table("inputs")[1:] if row[0])]
    rows[4] = ["ucs", "lognormal", 30, 6]
    found = template.calculate(inputs=rows, samples=2000)
    assert (
        found.named("reason").count(
            f"index {math.floor(1000 * found.named('beta')) / 1000} is under"
        )
        == 1
    )
    assert "The status is yielding" in found.named("reason")
    assert found.named("warnings").count("The arch sags too far") == 1
    assert found.named("warnings").count("The median design is yielding") == 1
    assert "of the samples are yielding" in found.named("warnings")
    cells = [cell for (cell,) in found.value("Calculation", "A1:A150")]
    listed = set(cells[cells.index("Results") :])
    assert {"thickness t", "unit weight", "UCS"} <= listed
    assert not {"t", "unit_weight", "ucs", "post_peak"} & listed


def test_the_design_value_passes_without_a_load_that_helps():
    pillar = fixed(span=12, length=40, unit_weight=27, ucs=30, cohesion=0.02, overburden=20, t=6)
    rows = [*pillar, ["friction", "normal", 35, 2], ["k0", "lognormal", 1.5, 0.2]]
    t = calculate(rows, "CROWN_PILLAR_FS", design_argument="t").named("design_value")
    assert t > 1.1 * rockspan.reliability_design("CROWN_PILLAR_FS", rows, "t", 3)
    found = calculate(changed(rows, *fixed(t=t)), "CROWN_PILLAR_FS")
    assert (found.named("verdict"), found.named("beta")) == ("OK", pytest.approx(3, abs=0.1))


def test_each_input_has_its_unit_and_meaning_unless_it_brings_its_own_unit():
    found = calculate(changed(ELASTIC, *fixed(E="10000 MPa")))
    rows = {row[0]: row[6:8] for row in found.value("Calculation", "A20:H45")}
    assert (rows["span"], rows["E"][0]) == (["m", "Clear span of the roof"], "")


@pytest.mark.parametrize("load", [["Overburden", "normal", 25, 2], ["overburden", "fixed", "25 m"]])
def test_overburden_that_clamps_a_pillar_gets_no_credit(load):
    bare = [
        *fixed(span=12, length=40, unit_weight=27, cohesion=0, ucs=30),
        *(["t", "normal", 6, 0.4], ["friction", "normal", 35, 2], ["k0", "lognormal", 2, 0.2]),
    ]
    pairs = [["t", "overburden", 0.1]] if load[1] == "normal" else []
    found = calculate([*bare, load], "CROWN_PILLAR_FS", correlation=pairs)
    assert found.named("verdict") == "NOT OK" and "without the overburden" in found.named("reason")
    assert found.named("beta") == pytest.approx(
        rockspan.reliability("CROWN_PILLAR_FS", bare).beta, abs=0.05
    )
