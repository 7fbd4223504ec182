"""A row of the margins, typed back into the sheet, gives the sheet's own factor."""

import pytest
from pytest import approx

import rockspan
from tests.workbooks.designs import without_charts
from tests.workbooks.templates.test_crown_pillar import NO_SCATTER

# Shear as a plug governs, but the arch has the nearest failure.
TWO_MODES = {"span": 20, "length": 100, "t": 3, "water_height": 0, "cohesion": 1, "ucs": 45}
# The arch governs, and the water stands just under the surface.
FLOODED = {"t": 5, "water_height": 8.9, "cohesion": 2, "ucs": 10}


def margins(found):
    rows = found.value("Calculation", "A20:F140")
    top = next(at for at, row in enumerate(rows) if str(row[0]).startswith("Input ("))
    return {row[0]: row[3:] for row in rows[top + 2 : top + 10]}


@pytest.mark.parametrize(
    ("name", "design", "label", "key"),
    [
        ("crown-pillar", TWO_MODES | NO_SCATTER, "Mohr-Coulomb cohesion", "cohesion"),
        ("crown-pillar", FLOODED | NO_SCATTER, "Thickness", "t"),
        # One rock governs a shorter span, and another a longer.
        ("span-sweep", {"span": 10, "net_pressure": 0.02}, "Design span", "span"),
    ],
)
def test_the_factor_at_15_per_cent_less_is_the_sheets(name, design, label, key):
    template = without_charts(name)
    _, low, _ = margins(template.calculate(**design))[label]
    less = {key: 0.85 * design[key]}
    if key == "t":
        less["water_height"] = design["water_height"] - 0.15 * design["t"]
    assert low == approx(template.calculate(**design | less).named("fs"))


def test_an_input_fails_where_the_sheets_factor_falls_under_1():
    template, design = without_charts("crown-pillar"), TWO_MODES | NO_SCATTER
    assert margins(template.calculate(**design))["Mohr-Coulomb cohesion"][0] == "−66%"
    assert 1 < template.calculate(**design | {"cohesion": 0.34}).named("fs") < 1.023


def test_the_span_is_listed_however_far_it_is_from_failure():
    found = without_charts("crown-pillar").calculate(**NO_SCATTER, span=60, length=12, t=3)
    assert list(margins(found))[-1] == "Span"


def test_a_roof_in_uplift_has_no_margins():
    found = without_charts("roof-check").calculate(roof="beam", support_pressure=0.1)
    assert found.named("nearest_failure") == "In uplift there is no factor, and so no margins"
    assert list(margins(found)) == [""]


def test_a_plate_that_relies_on_cohesion_is_starred():
    plate = {"roof": "plate", "span": 8, "length": 12, "t": 2, "friction": 20, "overburden": 0}
    held, bare = (without_charts("roof-check").calculate(**plate, cohesion=c) for c in (0.2, 0))
    without = int(100 * bare.named("fs")) / 100
    assert held.named("reason").endswith(f"joints: with none the factor is {without}.")


def test_a_span_that_fails_both_ways_has_both_margins():
    roof = {"roof": "beam", "span": 14, "t": 0.9, "E": 18, "ucs": 45, "overburden": 0}
    moves = margins(without_charts("roof-check").calculate(**roof))["Span"][0]
    down, up = (float(move.strip(" %").replace("−", "-")) for move in moves.split(","))
    for move, step in ((down, -1), (up, 1)):
        spans = [14 * (1 + (move + beyond) / 100) for beyond in (0, step)]
        stands, fails = rockspan.voussoir_fs(spans, 0.9, 18, 24.5, 45, 35, post_peak=0.6)
        assert fails < 1 <= stands
