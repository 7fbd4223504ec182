"""The voussoir formulas against the discontinuum solver."""

import pytest

import rockspan

ROOF = {
    **{"span": 8, "t": 0.6, "E": 5, "poisson": 0.25, "unit_weight": 25, "ucs": 20},
    **{"friction": 35, "spacing": 1, "kn": 10, "mesh": "coarse"},
}


@pytest.mark.parametrize(
    ("mode", "changes"),
    [
        ("sliding", {"span": 5, "t": 1, "friction": 25}),
        ("crushing", {"ucs": 2.5}),
        ("buckling", {"span": 13, "t": 0.8, "layer": 0.4, "bolt_spacing": 2.4, "ucs": 300}),
    ],
)
def test_a_formula_warns_where_it_passes_a_roof_that_the_solver_fails(mode, changes):
    given = {**ROOF, **changes}
    shared = {name: given[name] for name in ("span", "t", "unit_weight", "ucs", "friction")}
    shared["E"] = rockspan.erm_jointed(5, 10, 1)
    if "layer" in given:
        formula = rockspan.voussoir_bolted(**shared, layer=given["layer"])
    else:
        formula = rockspan.voussoir(**shared)
    assert getattr(rockspan.jointed_roof(**given), f"fs_{mode}") < 1 <= formula.fs
    assert (
        f"fs_{mode} is {getattr(formula, f'fs_{mode}'):.2f}, and may be under 1" in formula.message
    )


def test_a_design_warns_if_its_target_does_not_cover_the_overestimate():
    bed = (1, 1.75, 25.1, 4, 35)
    low, high = (
        rockspan.voussoir_max_span(*bed, target, output="message") for target in (1.5, 3.3)
    )
    assert "overestimates the factor against crushing" in low
    assert "overestimates" not in high


@pytest.mark.parametrize(("span", "ucs", "warned"), [(3, 40, 1), (8, 2.5, 1), (8, 40, 0)])
def test_a_long_plate_warns_as_the_beam_does(span, ucs, warned):
    beam = rockspan.voussoir(span, 0.7, 5, 25, ucs, 35)
    plate = rockspan.voussoir_plate(span, 1e6, 0.7, 5, 0.25, 25, ucs, 35)
    assert plate.message == beam.message
    assert plate.message.count("may be under 1") == warned


def test_a_steep_bed_is_warned_of_the_load_that_is_ignored():
    rock = {"t": 1, "E": 8, "unit_weight": 25}
    arch = {**rock, "ucs": 100, "friction": 40}
    for dip in (20, 21):
        messages = (
            rockspan.voussoir(10, **arch, dip=dip).message,
            rockspan.voussoir_plate(10, 20, **arch, poisson=0.2, dip=dip).message,
            rockspan.voussoir_max_span(**arch, dip=dip, output="message"),
            rockspan.elastic_beam(10, **rock, tensile=5, dip=dip).message,
        )
        assert {"down the dip is ignored" in message for message in messages} == {dip > 20}


def test_a_bolted_roof_is_warned_of_crushing_as_far_as_a_plain_beam():
    """The blocks give this roof, under 2 m of overburden, a crushing factor of 0.94."""
    found = rockspan.voussoir_bolted(18, 3.2, 0.8, 4, 24, 23, 35, post_peak=1, net_pressure=0.048)
    assert 2.3 < found.fs_crushing < 3.2
    assert f"fs_crushing is {found.fs_crushing:.2f}, and may be under 1" in found.message
