"""Crown pillars as a rigid plug and as an elastic plate, with water and horizontal stress."""

from dataclasses import replace

import numpy as np

from rockspan.cells import quantities
from rockspan.cells.declaration import (
    OUTPUT,
    Chart,
    Choice,
    Function,
    Note,
    Number,
    Output,
    with_fs,
)
from rockspan.declarations import roof_terms as roof
from rockspan.declarations.plates import VOUSSOIR_PLATE_HB
from rockspan.declarations.rockmass import MB, A, S
from rockspan.roofs.crown_pillar import hoek_brown_pillar, mohr_coulomb_pillar

_PLATE = {a.name: a for a in VOUSSOIR_PLATE_HB.arguments if isinstance(a, Number)}

_BLOCK = (
    replace(roof.SPAN, help="One side of the pillar in plan; k0 acts across it"),
    _PLATE["length"],
    replace(roof.THICKNESS, help="Thickness of the pillar", high=500),
    replace(quantities.UNIT_WEIGHT, help="Total unit weight of the rock"),
)
_COHESION = replace(quantities.COHESION, help="Cohesion of the pillar's sides")
_K0 = Number(
    "k0",
    "Horizontal over vertical effective stress in the pillar, across the span",
    "",
    0,
    20,
    synonyms=("stress ratio", "lateral stress ratio"),
)
_LOADS_AND_STIFFNESS = (
    _PLATE["overburden"],
    replace(_PLATE["overburden_unit_weight"], help="Total unit weight of that cover"),
    Number(
        "water_height",
        "Height of the water table, or of free water, above the pillar's base",
        "m",
        0,
        3000,
        default=0,
        synonyms=("water level", "height of water"),
    ),
    Choice("permeable", "Whether water pressure acts in the pillar's sides", ("yes", "no"), "yes"),
    _PLATE["support_pressure"],
    replace(roof.MODULUS, help="Rock mass modulus", when_blank="only shear is checked"),
    replace(_PLATE["poisson"], default=0.25),
)
_TENSILE = Number(
    "tensile",
    "Tensile strength of the rock mass, as a positive number",
    "MPa",
    0,
    50,
    when_blank="cracking is not checked",
    synonyms=("σt", "sigma_t", "tensile strength"),
)
_K0_ALONG = Number(
    "k0_along",
    "The same ratio along the length",
    "",
    0,
    20,
    when_blank="k0",
    synonyms=("stress ratio along the length",),
)

# A judgement: from this share of its strength, an underside is warned of.
NEAR_CRUSHING = 0.5
# Each note on the underside begins so, and they end the message.
UNDERSIDE = "The horizontal stress of"
MAY_SPALL = "may spall"
NO_E, GIVE_E = "With no E only", "Give E and its strengths, and see VOUSSOIR_PLATE."
_STRESS = f"{UNDERSIDE} {{found.horizontal_stress:.3g}} MPa"
_STRENGTH = "the unconfined strength of the underside, {found.underside_strength:.3g} MPa"
_UNDERSIDE_NOTES = (
    Note(
        lambda given, found: found.underside_ratio >= 1,
        f"{_STRESS} reaches {_STRENGTH}. The rock crushes there, so that stress cannot be relied "
        "on to clamp the pillar.",
        "unchecked",
    ),
    Note(
        lambda given, found: (found.underside_ratio >= NEAR_CRUSHING) & (found.underside_ratio < 1),
        f"{_STRESS} is {{found.underside_ratio:.0%}} of {_STRENGTH}. It {MAY_SPALL}, which thins "
        "the pillar.",
    ),
)
_SIDES_NOTES = (
    Note(
        lambda given, found: np.isnan(given.ucs) & (found.underside_ratio >= NEAR_CRUSHING),
        "That strength is from the cohesion and the friction angle. If the sides are joints in a "
        "stronger rock, give its UCS.",
    ),
    Note(
        lambda given, found: (
            (found.underside_ratio < NEAR_CRUSHING)
            & (found.horizontal_stress > 0)
            & (found.horizontal_stress >= found.sides_strength)
        ),
        f"{_STRESS} reaches the unconfined strength that the cohesion and the friction angle "
        "imply, {found.sides_strength:.3g} MPa. Unless the sides are joints in a stronger rock, "
        f"the underside {MAY_SPALL}.",
    ),
)
_NOTES = (
    Note(
        lambda given, found: found.uplift,
        "support_pressure carries the whole load, so the pillar cannot fall. Lifting it is not "
        "checked.",
        "uplift",
    ),
    Note(
        lambda given, found: np.isnan(given.E) & (found.slenderness >= 3),
        f"{NO_E} shear is checked, but a pillar of {{found.slenderness:.3g}} thicknesses "
        f"across is likelier to bend or buckle. {GIVE_E}",
    ),
    Note(
        lambda given, found: (given.E > 0) & (found.slenderness < 3),
        "The short side is under 3 thicknesses, so the pillar is no plate: buckling, bending and "
        "the deflection are rough.",
    ),
    Note(
        lambda given, found: found.fs_buckling <= 1,
        "The horizontal stress buckles the plate, so there is no deflection to give.",
    ),
    Note(
        lambda given, found: np.isnan(found.tensile) & (found.max_tension > 0),
        "The edges are in a tension of {found.max_tension:.3g} MPa, which is not checked without "
        "tensile. Cracked, the pillar stands only by arching: see VOUSSOIR_PLATE.",
    ),
    Note(
        lambda given, found: np.isnan(found.compressive) & (found.max_compression > 0),
        "The edges are under {found.max_compression:.3g} MPa, which is not checked without ucs.",
    ),
    Note(
        lambda given, found: (found.effective_tension > found.tensile) & (found.fs_bending >= 1),
        "fs_bending is on total stresses. With the water in its pores the edge is in a tension of "
        "{found.effective_tension:.3g} MPa, and may crack.",
    ),
    roof.VERY_STIFF,
)
_PLUG = (
    "A level, rectangular pillar carries its weight, loose overburden and any free water, over a "
    "drained opening. As a rigid plug it slides down four vertical sides, which are clamped by "
    "the horizontal effective stress at mid-thickness. Mining can relieve that stress: take k0 "
    "low. It must also stay under the unconfined strength of the underside."
)
_ELASTIC = (
    "With E it is also one uncracked plate, clamped all round. The greater total horizontal "
    "stress buckles it, and adds to the bending of its edges. fs is the least of the factors "
    "that the inputs allow. Bedding, ravelling and caving are not checked."
)

CROWN_PILLAR = Function(
    name="CROWN_PILLAR",
    summary="A crown pillar in shear, buckling and bending, with Mohr-Coulomb sides.",
    category=roof.CATEGORY,
    arguments=(
        *_BLOCK,
        _COHESION,
        replace(quantities.FRICTION, help="Friction angle of the pillar's sides"),
        *(_K0, OUTPUT, *_LOADS_AND_STIFFNESS),
        replace(roof.UCS, when_blank="crushing in bending is not checked"),
        *(_TENSILE, _K0_ALONG),
    ),
    outputs=(
        quantities.FS,
        Output("fs_shear", "Factor against shear, as a plug", kind="factor"),
        Output("load", "Net load", "MPa"),
        Output("effective_stress", "Effective stress across the span", "MPa"),
        Output("fs_buckling", "Factor against elastic buckling", kind="factor"),
        Output("deflection", "Elastic deflection at the centre", "m"),
        Output("fs_bending", "Factor against bending", kind="factor"),
        roof.GOVERNING,
        Output("max_compression", "Greatest compression at an edge", "MPa"),
        Output("max_tension", "Greatest tension at an edge", "MPa"),
        Output("underside_ratio", "Horizontal stress over the underside's strength"),
    ),
    solve=mohr_coulomb_pillar,
    takes_floats=True,
    factor="fs",
    notes=(*_NOTES, quantities.likely_slip(_COHESION, 5, "kPa"), *_UNDERSIDE_NOTES, *_SIDES_NOTES),
    chart=Chart(("fs_shear", "fs"), ("t", "span", "water_height", "k0")),
    source="The plug of Hoek (1989), Euler's strut and Kirchhoff's plate, each from its statics",
    assumptions=(_PLUG, _ELASTIC),
    page="crown-pillar",
    example=(20, 40, 5, 27, 0.3, 35, 1, None, 3, 20, 8, None, None, 10, 0.25, 20, 2),
)

CROWN_PILLAR_HB = replace(
    CROWN_PILLAR,
    name="CROWN_PILLAR_HB",
    summary="A crown pillar in shear, buckling and bending, with Hoek-Brown sides.",
    arguments=(
        *(*_BLOCK, quantities.UCS, MB, S, _K0, OUTPUT, A, *_LOADS_AND_STIFFNESS),
        replace(_TENSILE, when_blank="s × ucs / mb"),
        _K0_ALONG,
        replace(_PLATE["field_ucs"], when_blank="the rock mass's, ucs × s^a"),
    ),
    solve=hoek_brown_pillar,
    rules=VOUSSOIR_PLATE_HB.rules,
    notes=(*_NOTES, *_UNDERSIDE_NOTES),
    assumptions=(
        _PLUG,
        "The sides shear through the rock mass, on the exact Hoek-Brown envelope, and ucs is the "
        "intact strength. A steep joint or contact is weaker: check it with CROWN_PILLAR.",
        _ELASTIC,
    ),
    example=(20, 40, 8, 27, 60, 2.4, 0.012, 1, None, None, 3, 20, 8),
)

FUNCTIONS = (*with_fs(CROWN_PILLAR), *with_fs(CROWN_PILLAR_HB))
