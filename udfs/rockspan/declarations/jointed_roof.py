"""A roof of jointed beds, by the discontinuum solver."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from rockspan.cells.declaration import OUTPUT, Function, Note, Number, Output, Rule, with_fs
from rockspan.cells.quantities import FS, UNIT_WEIGHT
from rockspan.declarations import jointed_terms as jointed
from rockspan.declarations import roof_terms as roof

# The voussoir beam has this factor against buckling at its design limit.
_YIELDING = 2.12

_SETTLED = (
    roof.DEFLECTION,
    Output("thrust", "Horizontal thrust", "MN/m"),
    Output("n", "Arch depth over the thickness of a bed"),
    roof.MAX_STRESS,
    Output("midspan_stress", "Stress at midspan", "MPa"),
    Output("slip", "Greatest slip on a joint", "m"),
    Output("bolt_force", "Greatest tension in a bolt", "MN"),
    Output("bolt_shear", "Greatest shear in a bolt", "MN"),
)
_AT_ONCE = (
    *(output.name for output in _SETTLED),
    *("fs_crushing", "uplift", "snaps", "slides", "bed", "bolts_idle", "bolts_yield", "closure"),
    "bolts_break",
)


def _solve(**arguments: Any) -> jointed.Remembered:
    from rockspan.roofs.jointed.sketch import DrawnRoof

    return jointed.Remembered(partial(DrawnRoof, **arguments), _AT_ONCE)


JOINTED_ROOF = Function(
    name="JOINTED_ROOF",
    summary="A roof of jointed beds, bolted or not, as elastic blocks that open and slip. Slow.",
    category=jointed.CATEGORY,
    arguments=(
        roof.SPAN,
        replace(
            roof.THICKNESS,
            help="Thickness of the roof, all its beds together",
            synonyms=("thickness", "roof thickness", "bolted thickness"),
        ),
        *(jointed.MODULUS, jointed.POISSON, UNIT_WEIGHT, roof.UCS, jointed.FRICTION),
        Number(
            "spacing",
            "Spacing of the cross joints, measured along the beds",
            "m",
            0.01,
            500,
            synonyms=("joint spacing", "cross joint spacing"),
        ),
        jointed.KN,
        OUTPUT,
        jointed.KS,
        replace(
            roof.THICKNESS,
            name="layer",
            help="Thickness of one bed",
            when_blank="t",
            synonyms=("layer thickness", "bed thickness", "bedding spacing"),
        ),
        roof.NET_PRESSURE,
        Number(
            "horizontal_stress",
            "Horizontal stress in the beds before they sag, compression positive",
            "MPa",
            0,
            200,
            default=0,
            synonyms=("sigma_h", "σh"),
        ),
        Number(
            "bolt_spacing",
            "Spacing of a square pattern of grouted bolts, as long as the roof is thick",
            "m",
            0.2,
            20,
            when_blank="there are no bolts",
        ),
        Number("bolt_diameter", "Diameter of a bolt's bar", "m", 0.005, 0.1, default=0.022),
        Number(
            "bolt_capacity",
            "Tension at which a bolt yields",
            "MN",
            0.001,
            5,
            when_blank="that of the bar at 500 MPa",
        ),
        Number(
            "joint_dip",
            "Angle between the cross joints and the beds",
            "°",
            10,
            90,
            default=90,
            synonyms=("cross joint dip",),
        ),
        jointed.MESH,
        roof.POST_PEAK,
    ),
    outputs=(
        FS,
        Output("fs_crushing", "Factor against crushing", kind="factor"),
        Output("fs_sliding", "Factor against sliding", kind="factor"),
        Output("fs_buckling", "Factor against buckling", kind="factor"),
        roof.GOVERNING,
        *_SETTLED,
        Output("magnification", "Movements in the picture are drawn times"),
        jointed.PICTURE,
    ),
    solve=_solve,
    one_at_a_time=True,
    max_cases=200,
    factor="fs",
    competing=roof.COMPETING,
    rules=(
        Rule(
            lambda given: given.layer > given.t,
            "layer is {given.layer:g} m, but one bed cannot be thicker than the roof, t, of "
            "{given.t:g} m.",
        ),
        Rule(
            lambda given: given.t > 2 * given.span,
            "t is {given.t:g} m, over twice the span of {given.span:g} m, so this is no roof "
            "beam. Use JOINTED_SECTION.",
        ),
        Rule(
            lambda given: given.horizontal_stress > 20 * given.E,
            "horizontal_stress is {given.horizontal_stress:g} MPa, a strain of over 2% at an E of "
            "{given.E:g} GPa. Check their units.",
        ),
    ),
    notes=(
        roof.UPLIFT,
        Note(
            lambda given, found: found.snaps,
            "The roof snaps through, so there is no deflection to give. The factors against "
            "crushing and sliding are estimated from the arch as it does.",
        ),
        Note(
            lambda given, found: found.slides and not found.snaps,
            "Blocks slide out of the roof, so there is no deflection to give. fs_crushing is that "
            "of the arch before they do.",
        ),
        Note(
            lambda given, found: found.deflection > 0 and found.fs_buckling < _YIELDING,
            "The roof carries only {found.fs_buckling:.2f} times its load before it snaps "
            f"through, and the buckling design limit asks for {_YIELDING:.2f} times.",
            status="yielding",
        ),
        Note(
            lambda given, found: bool(found.bolts_yield),
            f"{roof.BOLTS_YIELD} in {{found.bolts_yield}} under the design load. The model lets "
            "them go on deforming, but real ones break.",
        ),
        Note(
            lambda given, found: found.bolts_break,
            "A joint moves by more than the diameter of the bolt that crosses it, which is likely "
            "to break the bolt.",
            status="unchecked",
        ),
        Note(
            lambda given, found: found.bolts_idle,
            "The bolts cross no joint, so they do nothing: they end at the top of the roof. Give "
            "the thickness of one bed as layer.",
        ),
        Note(
            lambda given, found: (
                given.bolt_spacing > 0 and not found.bolts_idle and found.governing == "sliding"
            ),
            "Sliding governs. More of these bolts lower the factor against sliding at the "
            "abutments, since a stiffer roof has less thrust to hold it there. That needs bolts "
            "anchored above the roof, or across the abutments.",
        ),
        Note(
            lambda given, found: not found.uplift and found.still_rising,
            "The load is still rising at a sag of a tenth of the span, so fs_buckling is the "
            "factor there, and a lower bound.",
        ),
        Note(
            lambda given, found: found.closure > 0.1,
            "The joints are so soft that they close or shear by {found.closure:.0%} of a block, "
            "where the model is not reliable. Check that kn and ks are in GPa/m.",
            status="unchecked",
        ),
        Note(
            lambda given, found: given.horizontal_stress > 0 and found.deflection > 0,
            "The factors count on the horizontal stress, which nearby mining or creep can take "
            "away: check the roof without it too.",
        ),
        Note(
            lambda given, found: (
                math.isnan(given.bolt_spacing) and not math.isnan(given.bolt_capacity)
            ),
            "bolt_capacity is given, but there are no bolts without a bolt_spacing.",
        ),
        jointed.lower_bound("fs_sliding"),
        jointed.VERY_STIFF,
        jointed.STIFF_JOINTS,
    ),
    chart=roof.factor_chart(),
    drawing=lambda given, found: found.drawing,
    source="Distinct elements, as in Fazaeli (2017), section 3.3, and Abousleiman, Sinha & Walton",
    assumptions=(
        jointed.SOLVER,
        "The abutments are rigid, with an upright joint at each. Cross joints run through all the "
        "beds, one of them at midspan. No joint has cohesion. E is the intact modulus.",
        "fs_buckling is the greatest factor on the load, with the cross joints kept from slipping. "
        "fs_sliding is the number by which tan φ can be divided. fs_crushing is post_peak × ucs "
        "over the stress of a triangular block with the thrust's size and line.",
        "Bolts are passive, fully grouted and normal to the beds, and are not anchored above the "
        "roof. They yield at their capacity in tension and at half of it in shear.",
    ),
    page="jointed-roof",
    example=(6, 0.5, 10, 0.25, 25, 30, 35, 1.5, 10, *[None] * 9, "coarse"),
    not_sampled=(
        "Each case takes about a second, and a reliability analysis needs thousands. Sample "
        "VOUSSOIR, and check its design point with JOINTED_ROOF."
    ),
)

FUNCTIONS = with_fs(JOINTED_ROOF)
