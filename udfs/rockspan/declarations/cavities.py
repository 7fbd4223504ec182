"""Shallow cylindrical and spherical cavities."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from rockspan.cavities.stability import (
    CURVATURES,
    GREATEST_DEPTH,
    HIGHEST_PRESSURE,
    shallow_cavity,
)
from rockspan.cavities.stresses import limit_stresses
from rockspan.cells import quantities
from rockspan.cells.declaration import (
    OUTPUT,
    Chart,
    Choice,
    Function,
    Note,
    Number,
    Output,
    Rule,
    with_fs,
)
from rockspan.cells.quantities import FS, likely_slip

CATEGORY = "Cavities and caverns"
SOURCE = (
    "Carranza-Torres, Fosnacht & Hudak (2016), Analytical and numerical study of the stability "
    "of shallow underground openings for mining and compressed air energy storage applications"
)

RADIUS = Number("radius", "Radius of the cavity", "m", 0.01, 500, synonyms=("cavity radius",))
DEPTH = Number(
    "depth",
    "Depth from the surface to the cavity's centre, not to its crown",
    "m",
    0.01,
    GREATEST_DEPTH,
    synonyms=("depth to centre", "depth to center", "axis depth", "centre depth"),
)
UNIT_WEIGHT = replace(quantities.UNIT_WEIGHT, help="Unit weight of the ground")
COHESION = replace(
    quantities.COHESION,
    help="Cohesion of the ground, or its undrained shear strength",
    synonyms=("c", "cu", "su", "undrained shear strength"),
)
FRICTION = replace(quantities.FRICTION, help="Friction angle of the ground", default=0)
PRESSURE = Number(
    "pressure",
    "Gauge pressure of gas or support inside, at the crown",
    "MPa",
    0,
    HIGHEST_PRESSURE,
    default=0,
    synonyms=("p", "ps", "internal pressure", "support pressure", "air pressure", "gas pressure"),
)
SHAPE = Choice("shape", "A long tunnel or a ball", tuple(CURVATURES), default="cylinder")
SURCHARGE = Number(
    "surcharge",
    "Uniform load on the surface",
    "MPa",
    0,
    100,
    default=0,
    synonyms=("qs", "surface load", "surcharge load"),
)

BURIED = Rule(
    lambda given: given.depth <= given.radius,
    "depth is {given.depth:g} m and radius {given.radius:g} m, so the cavity cuts the surface. "
    "depth is to the centre, and must be more than radius.",
)
STRONG_GROUND = likely_slip(COHESION, 5, "kPa")

_GROUND = (
    "Dry, uniform Mohr-Coulomb ground under a level surface, with no tension cut-off. The "
    "cavity is unlined, or its lining is counted only as the pressure inside.",
    "Cohesion and tan φ are divided by the factor until Caquot's stress field, a lower bound, "
    "just reaches yield. The cavity collapses below its balance pressure and blows out above it.",
)
ASSUMPTIONS = (
    *_GROUND,
    "The paper's factor (fs_published) takes the pressure inside to grow with depth as the "
    "ground's does, which is unsafe for an empty or gas-filled cavity. fs has rockspan's own "
    "correction for a uniform pressure: 1/fs = 1/fs_published + 1/F0.",
    "fs was checked against rigorous bounds for cylinders and spheres 1.25 to 16 radii deep, with "
    "friction to 55° and a pressure over the surcharge of up to twice the weight of the cover.",
)
# Stored workbooks of cavity-fs look for the words after the colon.
# A calc sheet finds this advice in a message, and gives its own.
ASK_BOUNDS = ": check a {given.shape} with CAVITY_BOUNDS"
TERZAGHI_IS_OVER = "fs_terzaghi is over the paper's lower bound here, and may be unsafe."
CRACKING = (
    "is more than the surcharge plus twice the weight of the cover. There the ground may crack, "
    f"which the formula ignores, and be several times weaker{ASK_BOUNDS}."
)


def outside_checks(
    shallowest: Callable[[Any], Any], deepest: Callable[[Any], Any]
) -> tuple[Note, ...]:
    """Warnings of a case beyond the checks; each argument finds a Cavity in the result."""
    return (
        Note(
            lambda given, found: shallowest(found).cover < 0.25 - 1e-9,
            "Under a cover thinner than a quarter of the radius the ground bends and cracks, and "
            f"the formula can overestimate{ASK_BOUNDS}.",
            "unchecked",
        ),
        Note(
            lambda given, found: deepest(found).xi > 16 + 1e-9,
            "The depth is over 16 radii, more than the method was checked for; it says nothing "
            "of yield or closure of the wall.",
        ),
        Note(
            lambda given, found: given.friction > 55,
            "friction is over 55°, more than the correction for a uniform pressure was "
            "checked for.",
        ),
    )


CAVITY = Function(
    name="CAVITY",
    summary="Collapse or blow-out of a shallow cylindrical or spherical cavity.",
    category=CATEGORY,
    arguments=(RADIUS, DEPTH, UNIT_WEIGHT, COHESION, FRICTION, PRESSURE, OUTPUT, SHAPE, SURCHARGE),
    outputs=(
        FS,
        Output("fs_published", "Factor as published (lithostatic pressure)", kind="factor"),
        Output("fs_terzaghi", "Factor by Terzaghi's prism", kind="factor"),
        Output("regime", "Regime", kind="text"),
        Output("balance_pressure", "Balance pressure", "MPa"),
        Output("critical_cohesion", "Cohesion at failure", "MPa"),
        Output("critical_friction", "Friction angle at failure", "°"),
        Output("k0_min", "Least K0 for elastic ground"),
        Output("k0_max", "Greatest K0 for elastic ground"),
        Output("critical_cohesion_published", "Cohesion at failure, as published", "MPa"),
        Output("critical_friction_published", "Friction angle at failure, as published", "°"),
    ),
    solve=shallow_cavity,
    source=SOURCE,
    assumptions=ASSUMPTIONS,
    page="cavity",
    example=(4, 14, 21, 0.12, 28, 0.05),
    rules=(BURIED,),
    notes=(
        STRONG_GROUND,
        Note(
            lambda given, found: found.may_crack,
            "pressure {given.pressure:g} MPa " + CRACKING,
            "unchecked",
        ),
        Note(
            lambda given, found: (found.fs < 1) & (found.fs_published >= 1),
            "The paper's factor passes this cavity, but it holds only if the pressure inside "
            "grows with depth as the ground's does. fs has rockspan's own correction for an "
            "empty or gas-filled cavity.",
        ),
        Note(
            lambda given, found: found.fs_terzaghi > found.fs_published * (1 + 1e-9),
            TERZAGHI_IS_OVER,
        ),
        Note(
            lambda given, found: found.fs == 0,
            "No factor on this strength lets the stress field hold the cavity, so fs is 0.",
        ),
        *outside_checks(lambda found: found, lambda found: found),
    ),
    factor="fs",
    takes_floats=True,
    chart=Chart(("fs", "fs_published"), ("depth", "pressure", "cohesion", "radius", "friction")),
)

CAVITY_STRESS = Function(
    name="CAVITY_STRESS",
    summary="Radial and hoop stress near a shallow cavity that is on the verge of failure.",
    category=CATEGORY,
    arguments=(
        *(RADIUS, DEPTH, UNIT_WEIGHT, COHESION),
        *(replace(FRICTION, default=None), replace(PRESSURE, default=None)),
        Number("r", "Distance of the point from the cavity's centre", "m", 0.01, GREATEST_DEPTH),
        Number(
            "angle",
            "Direction of the point: 90 at the crown, 0 at the side, -90 at the invert",
            "°",
            -360,
            360,
            synonyms=("θ", "theta"),
        ),
        *(OUTPUT, SHAPE, SURCHARGE),
    ),
    outputs=(Output("radial", "Radial stress", "MPa"), Output("hoop", "Hoop stress", "MPa")),
    solve=limit_stresses,
    source=SOURCE,
    assumptions=(
        *_GROUND,
        "These are the stresses at failure, with the strength divided by fs_published and a "
        "pressure that grows with depth inside: not the stresses in service. Compression is "
        "positive. Further from the centre than the depth, the ground is undisturbed (K0 = 1).",
    ),
    page="cavity",
    example=(4, 14, 21, 0.12, 28, 0.05, 6, 90),
    rules=(
        BURIED,
        Rule(
            lambda given: given.r < given.radius,
            "r is {given.r:g} m, inside the cavity: it is measured from the centre, and must be "
            "at least radius ({given.radius:g} m).",
        ),
        Rule(
            lambda given: given.r * np.sin(np.radians(given.angle)) > given.depth * (1 + 1e-12),
            "r {given.r:g} m at angle {given.angle:g}° is above the surface, as depth is "
            "{given.depth:g} m.",
        ),
    ),
    notes=(
        STRONG_GROUND,
        Note(
            lambda given, found: np.logical_not(found.exists),
            "There is no stress field: no factor on this strength holds the cavity.",
        ),
        Note(
            lambda given, found: found.exists & found.undisturbed,
            "r is more than depth, so these are the stresses in situ.",
        ),
        Note(
            lambda given, found: found.hoop < -1e-12,
            "The hoop stress is tensile: the formula has no tension cut-off, and real ground "
            "may crack here.",
        ),
    ),
    takes_floats=True,
    chart=Chart(("radial", "hoop"), ("r", "angle")),
)

FUNCTIONS = (*with_fs(CAVITY), CAVITY_STRESS)
