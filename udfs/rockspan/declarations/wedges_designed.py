"""The bolts that wedges need, the trend that needs least, and the strength of a rough joint."""

import math
from dataclasses import replace

from rockspan.blocks.joint_strength import SAMPLE, STEEPEST, rough_joint
from rockspan.blocks.wedges.axis import AxisSweep
from rockspan.blocks.wedges.bolt_design import LENGTHS, SPACINGS, BoltDesign
from rockspan.blocks.wedges.parallels import NEARLY
from rockspan.cells.declaration import OUTPUT, Chart, Function, Note, Number, Output
from rockspan.cells.quantities import FRICTION, TARGET_FS, UNIT_WEIGHT, likely_slip
from rockspan.declarations import wedge_terms as terms
from rockspan.declarations.ranges.joint_table import JCS, JRC
from rockspan.declarations.ranges.wedge_support import BOND, CAPACITY, PLATE, SEISMIC, SHOTCRETE

_SECTION, _, _PLUNGE, _ = terms.OPENING
_SOURCE = "Block theory (Goodman & Shi 1985), as applied by Bagheri (2011), ch. 2"

WEDGE_BOLTS = Function(
    name="WEDGE_BOLTS",
    summary="The widest square pattern of bolts, and their shortest length, that give every wedge "
    "a target factor.",
    category="Blocks",
    arguments=(
        terms.JOINTS,
        *terms.OPENING,
        CAPACITY,
        TARGET_FS,
        OUTPUT,
        BOND,
        PLATE,
        SHOTCRETE,
        SEISMIC,
        terms.WATER,
        terms.MIN_VOLUME,
    ),
    outputs=(
        Output("spacing", "Widest spacing", "m"),
        Output("length", "Shortest length", "m"),
        Output("governing", "Governing wedge", kind="text"),
    ),
    solve=BoltDesign,
    one_at_a_time=True,
    design=True,
    notes=(
        terms.NO_WEDGE,
        Note(
            lambda given, found: found.is_needed and math.isnan(found.spacing),
            f"No pattern reaches the target, not even bolts of {LENGTHS[0] / 100:g} m at "
            f"{SPACINGS[0] / 100:g} m. The {{found.governing}} governs.",
        ),
        Note(
            lambda given, found: found.any_formed and not found.is_needed,
            f"{terms.NO_BOLTS_NEEDED}: these are the widest spacing and the shortest length that "
            "are tried.",
        ),
        Note(
            lambda given, found: found.is_needed and found.spacing > 0 and math.isnan(given.bond),
            "An anchor counts as soon as it is past the joint: add the length that yours needs.",
        ),
        terms.LEFT_TO_MESH,
        likely_slip(CAPACITY, 1, "kN"),
        likely_slip(BOND, 2, "kN/m"),
        terms.STRONG_JOINT,
        terms.SLABS,
        terms.NEAR_AXIS,
        terms.BOXES,
        terms.BOLTED_PRISM,
        terms.SHEAR_ALONE,
        terms.ONE_DIRECTION,
    ),
    chart=Chart(y=("spacing", "length"), x=("trend", "capacity", "min_volume", "target_fs")),
    source=_SOURCE,
    assumptions=(*terms.WEDGES_ASSUMED, terms.SUPPORT_ASSUMED),
    page="wedge-support",
    example=("60 30 30; 60 150 30; 60 270 30", "rectangle 6x4", 0, 0, 27, 0.2, 1.5),
)


def _per_trend(name: str, label: str, unit: str) -> Output:
    return Output(name, label, unit, shape="column")


WEDGE_AXIS = Function(
    name="WEDGE_AXIS",
    summary="The support that wedges need, and their volume, against the tunnel's trend; and the "
    "best trend.",
    category="Blocks",
    arguments=(
        terms.JOINTS,
        _SECTION,
        UNIT_WEIGHT,
        OUTPUT,
        replace(_PLUNGE, default=0),
        Number("step", "Step between the trends", "°", 1, 90, default=5),
        TARGET_FS,
        terms.WATER,
        replace(terms.MIN_VOLUME, help="Leave out wedges up to this size, which mesh would hold"),
    ),
    outputs=(
        _per_trend("trend", "Trend", "°"),
        _per_trend("max_support", "Support for every wedge", "MPa"),
        _per_trend("unstable_volume", "Largest unstable wedge", "m³"),
        Output("least_fs", "Least factor without support", kind="factor", shape="column"),
        Output("best_trend", "Trend that needs the least support", "°"),
    ),
    solve=AxisSweep,
    not_sampled="It is a sweep of many trends: sample WEDGE at one of them.",
    one_at_a_time=True,
    notes=(
        Note(
            lambda given, found: math.isnan(found.best_trend),
            "These joints close no wedge at any trend.",
        ),
        Note(
            lambda given, found: bool(found.doubtful_trends) and not found.all_doubtful,
            f"At {{found.doubtful_trends}} two sets meet in a line within {NEARLY}° of the axis or "
            "of a flat roof. The support there may be too low, so none of those is taken as best.",
        ),
        Note(
            lambda given, found: found.all_doubtful,
            f"At every trend two sets meet in a line within {NEARLY}° of the axis or of a flat "
            "roof. Prisms or slabs can form that are not analysed.",
            "unchecked",
        ),
        terms.STRONG_JOINT,
    ),
    source=_SOURCE,
    assumptions=(
        *terms.WEDGES_ASSUMED,
        "The best trend is that of the least support pressure, among the trends tried. The field "
        "stress plays no part, though it too bears on the choice of an axis.",
    ),
    page="wedge-support",
    example=("50 30 30; 65 150 30; 70 260 35", "rectangle 6x4", 27, None, 0, 60),
)

BARTON_BANDIS = Function(
    name="BARTON_BANDIS",
    summary="The shear strength of a rough joint, and its secant angle of friction.",
    category="Blocks",
    arguments=(
        Number(
            "normal_stress",
            "Effective normal stress on the joint",
            "MPa",
            0,
            300,
            synonyms=("σn", "sigma_n"),
        ),
        replace(FRICTION, help="Residual friction angle", high=STEEPEST),
        JRC,
        JCS,
        OUTPUT,
        Number(
            "length",
            f"Length of the joint, if jrc and jcs are of a sample of {SAMPLE} m",
            "m",
            SAMPLE,
            100,
            default=SAMPLE,
        ),
    ),
    outputs=(
        Output("shear", "Shear strength", "MPa"),
        Output("friction", "Secant angle of friction", "°"),
        Output("jrc", "JRC at that length"),
        Output("jcs", "JCS at that length", "MPa"),
    ),
    solve=rough_joint,
    notes=(
        Note(
            lambda given, found: given.normal_stress > found.jcs,
            "normal_stress is {given.normal_stress:g} MPa, above the strength of the walls, "
            "{found.jcs:.3g} MPa: only the residual friction is counted.",
        ),
        Note(
            lambda given, found: found.friction >= STEEPEST,
            f"The secant angle is held to {STEEPEST:g}°.",
        ),
    ),
    chart=Chart(y=("shear",), x=("normal_stress", "jrc", "length")),
    source="Barton & Choubey (1977), with the scale effect of Barton & Bandis (1982)",
    assumptions=(
        "The joint is clean, and its walls touch. The strength is the peak, which slip destroys.",
    ),
    page="wedge-support",
    example=(0.5, 28, 8, 80),
)

FUNCTIONS = (WEDGE_BOLTS, WEDGE_AXIS, BARTON_BANDIS)
