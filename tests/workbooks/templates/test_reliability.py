"""The template reliability: what it feeds to which argument, what it shows, and its verdict."""

import math

import pytest
from pytest import approx

from tests.workbooks.designs import (
    assert_refused,
    column,
    whole,
    without_charts,
)

NAME = "reliability"
OTHER_DESIGN = {
    "function": "BLOCK_FORCES_FS",
    "target_beta": 2,
    "method": "latin-hypercube",
    "samples": 20_000,
    "seed": 7,
    "inputs": [
        ["base", "fixed", 3],
        ["half_angle", "normal", 15, 1.5],
        ["friction", "triangular", 50, None, 40, 58],
        ["unit_weight", "uniform", 26, 28],
        ["normal_force", "fixed", 11.09],
        ["relaxation", "fixed", 10.59],
        ["bolt", "fixed", 0.06],
        ["model_factor", "normal", 0.81, 0.12],
    ],
    "correlation": [["half_angle", "friction", -0.3]],
}
BLANKED = "function"
TABLES = {"inputs": range(4)}


def test_reliability_shows_every_variable_and_all_the_samples():
    example = whole("reliability").example
    assert column(example, "Calculation", "Variable") == [
        "thickness t",
        "modulus E",
        "unit weight",
        "UCS",
        "friction",
    ]
    assert math.hypot(*column(example, "Calculation", "Sensitivity factor")) == approx(1)
    classes = [column(example, "Workings", label) for label in ("Fails", "Some fail", "Holds")]
    assert sum(map(sum, classes)) == approx(1)


@pytest.mark.parametrize(
    ("inputs", "words"), [({"correlation": [["E", "ucs", None]]}, "Correlation, row 1")]
)
def test_inputs_that_are_impossible_together_are_refused(inputs, words):
    assert_refused(without_charts(NAME).calculate(**inputs), words)


CRACKING_GROUND = [
    ["radius", "fixed", 3],
    ["depth", "fixed", 15],
    ["unit_weight", "fixed", 23],
    ["cohesion", "lognormal", 0.4, 0.08],
    ["pressure", "fixed", 0.7],
]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"function": "CAVITY_FS", "inputs": CRACKING_GROUND}, "unchecked"),
        ({"target_beta": 4}, "under the target"),
        ({"method": "monte-carlo", "samples": 200}, ""),
    ],
)
def test_a_design_that_falls_short_is_not_ok(inputs, words):
    found = without_charts(NAME).calculate(**inputs)
    assert found.named("verdict") == "NOT OK", found.named("reason")
    assert words in found.named("reason")
