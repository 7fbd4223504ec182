"""The template site-pressure: what it feeds to which argument, what it shows, and its verdict."""

import re

import pytest
from pytest import approx

import rockspan
from rockspan_books.templates import rocks
from tests.workbooks.designs import (
    assert_refused,
    column,
    formula_values,
    other,
    verdicts,
    without_charts,
)

NAME = "site-pressure"
OTHER_DESIGN = {
    "method": "brady",
    "max_fraction": 0.8,
    "min_fraction": 0.3,
    "caverns": [
        [None, "North 1", 420, 480, 14, 2.5, 12, 26, 90, 34],
        [None, "North 2", 500, 545, 22, 2, 12, 26, 90, 34],
    ],
    "strata": [[None, "Till", 40, 20], [None, "Shale", 360, 24.5], [None, "Salt", 100, 21.2]],
}
BLANKED = "min_fraction"
TABLES = {"caverns": range(10), "strata": (0, 2, 3)}


@pytest.mark.parametrize(
    ("header", "printed"),
    [
        ("Stress at top", "stress_top"),
        ("Stress at bottom", "stress_bottom"),
        ("Lower limit", "p_min"),
        ("Upper limit", "p_max"),
        ("Net on roof at lower", "net_at_p_min"),
        ("Net on roof at upper", "net_at_p_max"),
    ],
)
def test_site_pressure_gives_fazaelis_table_3_15(header, printed):
    """To 0.05 MPa, since the strata are inferred from the table's rounded stresses."""
    expected = [float(row[printed]) for row in rocks.published("fazaeli-table-3-15")]
    shown = column(without_charts("site-pressure").example, "Calculation", header)
    assert shown == approx(expected, abs=0.05)


def test_site_pressure_tells_of_uplift_in_words():
    example = without_charts("site-pressure").example
    assert column(example, "Calculation", "Status at upper limit") == ["uplift"] * 4
    assert "fracture" in example.named("reason")
    assert "over 1, but under the target" in example.named("reason")
    assert verdicts(example) == ["OK*"] * 4


def test_a_high_horizontal_stress_dilates_and_closes_the_wall():
    """By hand, Sarnia B's wall has 4.5, 18.0 and 42.4 MPa, and so a factor of 0.91."""
    template = without_charts(NAME)
    found = template.calculate(k_0=1.3)
    assert (found.named("verdict"), verdicts(found)) == ("NOT OK", ["NOT OK"] * 4)
    assert "against dilatancy, 0.91" in found.named("reason")
    rates = [column(one, "Calculation", "Mean closure")[0] for one in (found, template.example)]
    assert rates[0] > 5 * rates[1]
    # With 1.15, the limit is 0.27 × 3.3 and J2 is 0.9² + 0.15²/3, in units of the stress.
    assert "out by 15%, the factor against dilatancy can be 0.985" in template.example.named(
        "warnings"
    )


def test_a_low_horizontal_stress_dilates_a_spheres_crown_at_the_upper_limit():
    design = {"caverns": [cavern("H", 580)], "strata": SHALE, "shape": "sphere", "k_0": 0.5}
    found = without_charts(NAME).calculate(**design, max_fraction=0.85, dilatancy_slope=0.11)
    assert found.named("verdict") == "NOT OK"
    assert "at the upper limit the factor against dilatancy" in str(formula_values(found).values())


def test_site_pressure_loads_the_roof_with_the_net_pressure():
    found = other("site-pressure")
    net = 0.01 * 420 - 0.3 * (40 * 20 + 360 * 24.5 + 80 * 21.2) / 1000
    beam = rockspan.voussoir(
        14, 2.5, 12, 26, 90, 34, method="brady", net_pressure=net, post_peak=0.6
    )
    assert column(found, "Calculation", "Crushing factor")[0] == approx(beam.fs_crushing)


def test_strata_of_two_sites_may_be_mixed_and_spaced():
    template = without_charts("site-pressure")
    rows = template.table("strata")
    mixed = [row for at in range(4) for row in (rows[at + 4], rows[-1], rows[at])]
    mixed[0][0] = " goderich"
    before, after = (
        column(found, "Calculation", "Stress at bottom")
        for found in (template.example, template.calculate(strata=mixed))
    )
    assert after == before


def test_no_window_is_shown_while_a_rule_or_a_stratum_is_blank():
    template = without_charts(NAME)
    strata = template.table("strata")
    strata[1][3] = None
    for found in (template.calculate(thermal_gradient=None), template.calculate(strata=strata)):
        assert_refused(found, "is blank")
        assert column(found, "Calculation", "Window from") == []


def test_a_misspelt_site_does_not_drop_a_stratum():
    template = without_charts("site-pressure")
    strata = template.table("strata")
    strata[2][0] = "Sarina"
    assert_refused(template.calculate(strata=strata), "Strata, row 3")


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"caverns": [["Sarnia", "B", 700, 610, 12, 2, 15, 27, 140, 35]]}, ""),
        ({"surface_temperature": 283}, "Ground temperature"),
        ({"creep_rate": 0.18}, "Creep: factor"),
    ],
)
def test_inputs_that_are_impossible_together_are_refused(inputs, words):
    assert_refused(without_charts(NAME).calculate(**inputs), words)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"min_fraction": 0.02}, "at the lower limit"),
        ({"dilatancy_fs": 1.2}, "against dilatancy, 1.0"),
        ({"min_fraction": 0.215, "water_gradient": 0.008}, "dilatancy: it fails with"),
        ({"max_closure": 0.007}, "Sarnia A2: closure by creep is 0.0082% a year"),
        ({"max_fraction": 0.9}, "fractures if the least stress is 10% lower"),
        ({"k_0": 0.3}, "No pressure suits both fractions"),
        ({"max_fraction": 0.45, "dilatancy_fs": 2}, "no pressure is safe, as dilatancy needs"),
        ({"k_0": 0.5, "dilatancy_fs": 2}, "so unequal, no pressure meets it"),
        (
            {"max_closure": 1e-6, "post_peak": 0.6, "target_fs": 4},
            "Closure alone needs 18.44 MPa, but the cavern has no window.",
        ),
    ],
)
def test_a_design_that_falls_short_is_not_ok(inputs, words):
    found = without_charts(NAME).calculate(**inputs)
    assert found.named("verdict") == "NOT OK", found.named("reason")
    assert words in found.named("reason")
    # The whole site's, and a cavern's.
    assert list(formula_values(found).values()).count("NOT OK") >= 2


def cavern(name, top=500, bottom=590, ucs=140):
    return [None, name, top, bottom, 12, 2, 15, 27, ucs, 35]


SHALE = [[None, "Shale", 900, 24]]


def test_the_pressure_quoted_as_a_remedy_meets_every_criterion():
    deep = [None, "K2", 1400, 1700, 60, 5, 30, 28, 90, 40]
    design = {"caverns": [deep], "strata": [[None, "Salt", 1800, 22.7]], "min_fraction": 0.28}
    found = without_charts(NAME).calculate(**design, dilatancy_fs=1.3)
    needs = [column(found, "Calculation", f"{key} needs")[0] for key in ("Roof", "Closure")]
    told = re.findall(r"needs[a-z ]* ([\d.]+) MPa", found.named("reason") + found.named("warnings"))
    assert needs[0] > needs[1]
    assert [float(pressure) for pressure in told] == approx([needs[0]] * 2)
    assert found.named("nearest_failure").startswith("K2, roof")
    assert column(found, "Calculation", "Deflection") == ["–"]


@pytest.mark.parametrize(
    ("inputs", "worst"),
    [
        (
            {"caverns": [cavern("H1", ucs=30), cavern("H2", ucs=10)], "strata": SHALE},
            "The roof of H2 at the lower limit",
        )
    ],
)
def test_the_reason_is_the_worst_fault_and_not_the_first(inputs, worst):
    found = without_charts(NAME).calculate(**inputs)
    subject, factor = re.match(
        r"(.*?)(?:, by .*)?: the factor ([\d.]+)", found.named("reason")
    ).groups()
    assert subject == worst
    assert float(factor) == pytest.approx(found.named("fs"), abs=1e-3)


def test_a_cavern_that_no_pressure_suits_is_told_so():
    found = without_charts("site-pressure").calculate(caverns=[cavern("H", 200, 660)], strata=SHALE)
    assert (found.named("verdict"), found.problems, found.notes) == ("NOT OK", [], [])
    assert found.named("reason").startswith("H: No pressure suits")
    told, _, window = found.named("reason").partition(" Its window starts at ")
    assert told in found.named("warnings")
    assert "Reduce the lower limit's fraction" in told
    (low,) = column(found, "Calculation", "Window from")
    assert window.startswith(f"{low:g} MPa")
    assert 0 <= float(window.split()[-1][:-1]) - low / (660 * 0.024) < 0.001


def test_a_caverns_limits_are_rounded_inward():
    """By hand: 0.25 × 24 × 590.2 = 3541.2 kPa, and 0.75 × 24 × 500.5 = 9009 kPa."""
    template = without_charts("site-pressure")
    found = template.calculate(caverns=[cavern("H", 500.5, 590.2)], strata=SHALE)
    assert [column(found, "Calculation", f"{end} limit") for end in ("Lower", "Upper")] == [
        [3.55],
        [9.0],
    ]


def test_strata_that_stop_far_above_a_cavern_are_warned_of():
    strata = [[None, "Shale", 100, 24]]
    found = without_charts("site-pressure").calculate(caverns=[cavern("H")], strata=strata)
    assert "H: The strata end at 100 m" in found.named("warnings")


def test_each_end_of_the_window_is_where_its_criterion_is_just_met():
    """The floor is under 24 × 590 kPa at 10 + 30 × 0.59 °C, and the roof under 5 MPa of water."""
    found = without_charts(NAME).calculate(
        caverns=[cavern("H")], strata=SHALE, k_0=0.8, max_closure=0.0015, min_margin=0
    )
    roof, dilatancy, closure, low, high = (
        column(found, "Calculation", header)[0]
        for header in ("Roof needs", "Dilatancy needs", "Closure needs", "Window from", "Window to")
    )
    assert (dilatancy, high) == approx((0.19 * 14.16, 0.75 * 0.8 * 12), abs=0.01)
    factors = rockspan.voussoir_fs(
        12, 2, 15, 27, 140, 35, net_pressure=[5 - roof, 5.01 - roof], post_peak=0.6
    )
    assert factors[0] >= 1.5 > factors[1]
    cycles = rockspan.cavern_closure([closure, closure - 0.01], high, 14.16, 27.7).closure_rate
    assert cycles[0] <= 0.0015 < cycles[1]
    assert (low, column(found, "Calculation", "Set by")) == (closure, ["closure"])


def test_a_lifted_roof_must_carry_its_own_weight():
    """The first slides under any load. The second only misses the target."""
    beds = (4, 20), (5, 38), (4, 45)
    caverns = [[None, f"F{phi}", 600, 650, 15, t, 20, 25, 90, phi] for t, phi in beds]
    found = without_charts(NAME).calculate(caverns=caverns, strata=SHALE, min_fraction=0.5)
    assert max(column(found, "Calculation", "Net on roof at lower")) < -1
    own = [rockspan.voussoir_fs(*row[4:], post_peak=0.6) for row in caverns]
    assert column(found, "Calculation", "Factor at lower limit") == approx(own)
    assert (found.named("verdict"), verdicts(found)) == ("NOT OK", ["NOT OK", "NOT OK", "OK*"])
    assert column(found, "Calculation", "Window from")[:2] == ["none"] * 2
    assert found.named("reason").startswith("The roof of F20 under its own weight, by sliding")
    assert "A wider span would raise that factor, but is no remedy" in found.named("reason")
    assert found.named("reason").endswith("The caverns that fail: F20, F38.")


def test_the_window_passes_though_its_top_is_rounded_down():
    template, deep = without_charts(NAME), [None, "H", 1318, 1464, 21, 5.2, 17.69, 25, 131, 45]
    design = {"caverns": [deep], "strata": [[None, "Shale", 2000, 24]], "max_closure": 0.1}
    found = template.calculate(**design, max_fraction=0.8)
    (low,), (high,) = (column(found, "Calculation", f"Window {end}") for end in ("from", "to"))
    fractions = {"min_fraction": low / (1464 * 0.024), "max_fraction": high / (1318 * 0.024)}
    assert template.calculate(**design, **fractions).named("verdict") == "OK"


@pytest.mark.parametrize(("ucs", "check"), [(140, "dilatancy"), (60, "roof")])
def test_the_window_begins_where_the_verdict_turns(ucs, check):
    template = without_charts(NAME)
    design = {"caverns": [cavern("H", ucs=ucs)], "strata": SHALE, "target_fs": 1.1}
    found = template.calculate(**design, max_fraction=0.9)
    low, high, by = (
        column(found, "Calculation", key)[0] for key in ("Window from", "Window to", "Set by")
    )
    assert (high, by) == (approx(0.85 * 12), check)
    tried = (template.calculate(**design, min_fraction=p / 14.16) for p in (low, low - 0.02))
    assert [one.named("verdict") for one in tried] == ["OK", "NOT OK"]


def test_no_margin_is_quoted_beyond_fracture_or_closure():
    template, design = without_charts(NAME), {"strata": SHALE, "min_fraction": 0.35}
    design["caverns"] = [[None, "H", 500, 590, 15, 4, 15, 27, 280, 55]]
    lines = [
        template.calculate(**design, max_closure=c).named("nearest_failure") for c in (1, 0.002)
    ]
    assert lines[0] == "Nearest failure: none within 25%"
    assert "The closure of H is not varied" in lines[1]


def test_thin_roofs_set_the_window_and_pass_with_a_caveat():
    template = without_charts(NAME)
    thin = [[*row[:4], 16.5, 3, *row[6:9], 35] for row in template.table("caverns")[:4]]
    found = template.calculate(caverns=thin)
    targets = template.calculate(caverns=thin, min_margin=0)
    assert column(targets, "Calculation", "Set by") == ["roof", "roof", "dilatancy", "dilatancy"]
    assert found.named("warnings").count("creeps far faster") == 1
    crushing = column(found, "Calculation", "Crushing factor")
    assert [factor < 3.2 for factor in crushing] == [True, True, False, True]
    assert verdicts(found) == ["OK*"] * 4
    assert verdicts(template.calculate(caverns=thin, target_fs=1)) == ["OK*", "OK*", "OK", "OK*"]
    assert (found.named("verdict"), "may fail" in found.named("reason")) == ("OK", True)


def test_a_creep_rate_per_day_that_is_in_range_is_warned_of():
    found = without_charts(NAME).calculate(creep_rate=0.002, activation=34)
    assert "0.002 is per day" in found.named("warnings")


@pytest.mark.parametrize(
    ("fraction", "words"),
    [
        (0.3525, r"(formation pressure \+|cavern pressure −)[01](\.\d)?%"),
        (0.355, "The cavern needs at least [67]"),
    ],
)
def test_a_factor_on_a_small_difference_of_two_pressures_is_not_ok(fraction, words):
    """The formation presses with 6 MPa, and the cavern with 5.993 or 6.035."""
    found = without_charts(NAME).calculate(
        caverns=[[None, "H", 600, 680, 50, 3, 15, 26, 40, 35]],
        strata=[[None, "Rock", 900, 25]],
        min_fraction=fraction,
        target_fs=1.2,
        post_peak=1,
    )
    assert (found.named("verdict"), found.named("fs") > 1.2) == ("NOT OK", True)
    assert re.search(words, found.named("reason"))


def test_a_roof_that_no_pressure_cures_is_told_its_mode():
    """A thick beam slides at span × tan 35° / 2t = 1.40, whatever its load."""
    cavern = ["Sarnia", "H", 610, 700, 60, 15, 15, 22, 25, 35]
    strata = [["Sarnia", "Cover", 800, 23]]
    reason = (
        without_charts("site-pressure").calculate(caverns=[cavern], strata=strata).named("reason")
    )
    assert "by crushing" in reason
    assert "under its own weight its factor against sliding is 1.39" in reason


def test_a_cavern_that_passes_only_over_a_cycle_is_starred():
    """By hand at 58 °C: √3 A exp(−Q/RT) (√3 (35.75 − 10.725)/5)⁵ is 1.69% a year."""
    design = {
        "caverns": [[None, "K2", 1400, 1600, 30, 4.5, 30, 27, 110, 40]],
        "strata": [[None, "Sediments", 900, 23], [None, "Salt", 900, 21.5]],
    }
    found = without_charts(NAME).calculate(**design, min_fraction=0.3, water_gradient=0.006)
    assert column(found, "Calculation", "Mean closure")[0] < 1
    assert verdicts(found) == ["OK*"]
    assert "held at its lower limit would close too fast" in found.named("reason")
    assert "K2 would close by 1.69% a year, over the 1% allowed" in found.named("warnings")
