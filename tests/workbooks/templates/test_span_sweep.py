"""The template span-sweep: what it feeds to which argument, what it shows, and its verdict."""

import re

import numpy as np
import pytest
from pytest import approx

import rockspan
from rockspan.cells import CellError
from tests.workbooks.designs import assert_refused, column, other, verdicts, whole, without_charts

NAME = "span-sweep"
OTHER_DESIGN = {
    "span": 14,
    "net_pressure": 0.02,
    "dip": 10,
    "method": "fazaeli",
    "span_to": 26,
    "rocks": [["sandstone", 1.5, 9, 24, 35, 33], ["=shale", 0.4, 2, 25, 12, 24]],
}
BLANKED = "rocks"
TABLES = {"rocks": range(6)}


def test_span_sweep_rounds_its_spans_to_the_safe_side():
    found = other("span-sweep")
    loading = {"method": "fazaeli", "net_pressure": 0.02, "dip": 10, "post_peak": 0.6}
    least, most = (
        column(found, "Calculation", f"Formula alone: {end}")[0] for end in ("from", "to")
    )
    spans = [least - 0.01, least, most, most + 0.01]
    beam = rockspan.voussoir(spans, 1.5, 9, 24, 35, 33, **loading)
    assert list((beam.fs >= 1.5) & (beam.status == "stable")) == [False, True, True, False]


def test_span_sweep_lists_what_it_plots():
    example = whole("span-sweep").example
    assert column(example, "Sweep", "Span")[:26] == approx(list(range(5, 31)))
    unit_b = example.value("Sweep", "D8:D33")
    expected = rockspan.voussoir_fs(range(5, 31), 1.2, 1.75, 25.1136, 0.6 * 8, 25)
    assert [row[0] for row in unit_b] == approx(list(expected))


def test_warnings_that_do_not_fit_a_whole_page_are_pointed_to():
    found = without_charts("span-sweep").calculate(
        rocks=[[f"{n}, " + "a long name " * 30, 1, 2, 25, 5 + n / 4, 25] for n in range(8)]
    )
    *printed, last = found.named("warnings").split("\n")
    assert 2 < len(printed) < 8
    assert all(line.startswith(f"• {n},") for n, line in enumerate(printed))
    assert all(line.endswith("of the jointed roof.") for line in printed)
    assert last.endswith("on the sheet Checks.")
    assert "• 7, a long" in str(found.value("Checks", "A1:A20"))


def test_a_modulus_in_megapascals_is_refused():
    found = without_charts("span-sweep").calculate(rocks=[["unit B", 1, 1750, 25.1, 8, 25]])
    assert found.named("reason") == (
        "Rocks, row 1: Modulus E is 1750, but a number from 0.001 to 500 GPa is expected."
    )
    assert found.named("fs") is CellError.VALUE
    assert found.problems


@pytest.mark.parametrize(("inputs", "words"), [({"span_to": 4}, "last span")])
def test_inputs_that_are_impossible_together_are_refused(inputs, words):
    assert_refused(without_charts(NAME).calculate(**inputs), words)


UNIT_A2 = [["unit A2", 1, 3.49, 26.29, 60, 25]]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"target_fs": 1.83}, "limestone, by sliding at the abutments: the factor 1.8"),
        ({"rocks": UNIT_A2, "span": 19.5}, "yielding"),
        ({"net_pressure": -0.1}, "uplift"),
    ],
)
def test_a_design_that_falls_short_is_not_ok(inputs, words):
    found = without_charts(NAME).calculate(**inputs)
    assert found.named("verdict") == "NOT OK", found.named("reason")
    assert words in found.named("reason")


@pytest.mark.parametrize(
    ("inputs", "worst"), [({"rocks": [["a", 1, 2, 25, 3, 25], ["b", 1, 2, 25, 1, 25]]}, "b")]
)
def test_the_reason_is_the_worst_fault_and_not_the_first(inputs, worst):
    found = without_charts(NAME).calculate(**inputs)
    subject, factor = re.match(
        r"(.*), by crushing.*?: the factor ([\d.]+)", found.named("reason")
    ).groups()
    assert subject == worst
    assert float(factor) == pytest.approx(found.named("fs"), abs=1e-3)


def test_a_rock_with_a_thin_margin_is_not_ok_and_the_others_are():
    found = without_charts(NAME).calculate(min_margin=44)
    assert found.named("reason").startswith("limestone: it fails with friction −43%")
    assert verdicts(found)[-2:] == ["NOT OK", "OK"]


def test_a_rock_that_passes_by_less_than_the_formulas_excess_is_starred():
    beds = [["weak", 1, 1.75, 25, 8, 25], ["strong", 1, 1.75, 25, 30, 35]]
    assert 1.5 < rockspan.voussoir(10, *beds[0][1:], post_peak=0.6).fs_crushing < 3.2
    found = without_charts(NAME).calculate(rocks=beds)
    assert (found.named("verdict"), verdicts(found)) == ("OK", ["OK*", "OK"])
    assert "*But a rock marked OK*" in found.named("reason")
    assert found.named("warnings").startswith("• weak: The factor against crushing is 2.")


def test_a_warning_that_rocks_share_is_given_once():
    beds = [[name, t, 9, 25, 60, 60] for name, t in (("a", 2), ("b", 0.5), ("c", 2.1))]
    assert without_charts(NAME).calculate(span=5.9, rocks=beds).named("warnings") == (
        "• a, c: The span is under 3 thicknesses, where beam theory is not reliable."
    )


def test_the_reason_gives_a_factor_that_would_miss_the_target_after_the_excess():
    found = without_charts(NAME).calculate(span=6, rocks=[["Sandstone", 1, 8, 26, 45, 30]])
    least = rockspan.voussoir(6, 1, 8, 26, 27, 30).fs_sliding / 1.66
    assert (found.named("verdict"), verdicts(found)) == ("OK", ["OK*"])
    assert f"could be {least:.2f} (Sandstone, by sliding): over 1, but under" in found.named(
        "reason"
    )


def test_a_steep_bed_is_starred():
    found = without_charts(NAME).calculate(dip=80)
    assert "And at a dip over 20° the bed" in found.named("reason")
    assert set(verdicts(found)) == {"OK*"}


def test_the_safe_spans_pass_when_entered_and_the_charts_reach_the_design_span():
    design = {"rocks": [["Shale", 1, 9, 25, 90, 35]], "net_pressure": 0.05, "min_margin": 0}
    found = whole(NAME).calculate(**design, span=36)
    for header in ("Least safe span", "Greatest safe span"):
        (span,) = column(found, "Calculation", header)
        assert verdicts(without_charts(NAME).calculate(**design, span=span)) == ["OK"]
    assert column(found, "Sweep", "Span")[25] == approx(36)


@pytest.mark.parametrize(
    ("headers", "left"),
    [(("Least safe span", "Greatest safe span"), 1.5), (("Stands from", "Stands up to"), 1)],
)
def test_the_spans_allow_for_the_excess(headers, left):
    template, spans = whole(NAME), np.arange(300, 3000) / 100
    ends = zip(*(column(template.example, "Calculation", h) for h in headers), strict=True)
    for (_, *bed), shown in zip(template.table("rocks")[:6], ends, strict=True):
        beam = rockspan.voussoir(spans, *bed, post_peak=0.6)
        true = np.min([beam.fs_crushing / 3.2, beam.fs_sliding / 1.66, beam.fs_buckling / 1.5], 0)
        passing = spans[(true >= left) & (beam.fs >= 1.5) & (beam.status == "stable")]
        assert shown == (approx((passing[0], passing[-1])) if passing.size else ("none", "none"))


def test_the_chalk_stands_as_blocks_at_the_greatest_span_that_is_said_to():
    span = column(whole(NAME).example, "Calculation", "Stands up to")[0]
    intact = 1 / (1 / 1.27 - 1 / 10)
    blocks = rockspan.jointed_roof(
        span, 1.2, intact, 0.25, 20.601, 7, 30, 1, 10, mesh="coarse", post_peak=0.6
    )
    assert blocks.fs > 1


def test_the_footnote_has_the_excess_of_the_method():
    for found, ratio in ((whole(NAME).example, 3.2), (other(NAME), 1.84)):
        (note,) = (t for (t,) in found.value("Calculation", "A9:A70") if "Beside" in str(t))
        assert f" {ratio} times that against crushing" in note
