"""Symmetric roof blocks, in plane strain."""

from dataclasses import replace

import numpy as np

from rockspan.blocks.crawford_bray import rigid_block
from rockspan.blocks.relaxation import block_from_forces, block_in_crown
from rockspan.cells.declaration import OUTPUT, Chart, Function, Note, Number, Output, Rule, with_fs
from rockspan.cells.quantities import FRICTION, FS, MODULUS, UNIT_WEIGHT, likely_slip

_BAGHERI = (
    "Bagheri (2011), Block stability analysis using deterministic and probabilistic methods, "
    "doctoral thesis, KTH Royal Institute of Technology"
)

_PRISM = (
    Number("base", "Width of the block in the roof", "m", 0.01, 200, synonyms=("block width",)),
    Number(
        "half_angle",
        "Half the angle at the apex: each joint's angle from the vertical",
        "°",
        0.5,
        89,
        synonyms=("θ", "theta", "half apical angle", "semi apical angle", "half apex angle"),
    ),
    replace(FRICTION, help="Friction angle of the joints"),
    UNIT_WEIGHT,
)
_SIGMA_H = Number(
    "sigma_h",
    "Horizontal stress in situ, across the tunnel",
    "MPa",
    0,
    300,
    synonyms=("σh", "horizontal stress"),
)
_SIGMA_V = Number(
    "sigma_v", "Vertical stress in situ", "MPa", 0, 300, synonyms=("σv", "vertical stress")
)
_BOLT = Number(
    "bolt",
    "Vertical capacity of the bolts through the block, per metre of tunnel",
    "MN",
    0,
    20,
    default=0,
    synonyms=("bolt force", "bolt capacity", "support force"),
)
_CALIBRATION = (
    Number(
        "stiffness_coefficient",
        "A, the joints' normal over shear stiffness at 1 MPa; tests gave 4.5 to 15.8",
        "",
        0.1,
        100,
        default=10.15,
    ),
    Number(
        "model_factor",
        "Multiplies the pull-out resistance; the default is the mean found against UDEC",
        "",
        0,
        2,
        default=0.81,
        synonyms=("model uncertainty",),
    ),
)

_OUTPUTS = (
    FS,
    Output("margin", "Safety margin, per metre", "MN"),
    Output("weight", "Weight, per metre", "MN"),
    Output("height", "Height of the block", "m"),
    Output("normal_force", "Normal force on a joint before relaxation", "MN"),
    Output("relaxation", "Normal force lost by relaxation", "MN"),
    Output("clamping", "Clamping force", "MN"),
    Output("stiffness_ratio", "Normal over shear stiffness of the joints"),
    Output("pullout", "Pull-out resistance, before the model factor", "MN"),
    Output("bolt_required", "Bolt force for a factor of 1, per metre", "MN"),
)
_NOTES = (
    Note(
        lambda given, found: given.half_angle >= given.friction,
        "half_angle is at least the friction angle, so the joints slip and only bolts hold the "
        "block.",
    ),
    Note(
        lambda given, found: found.clamping == 0,
        "No clamping force is left, so only bolts hold the block.",
    ),
    Note(
        lambda given, found: (
            (found.pullout > 0) & ((given.half_angle < 10) | (given.half_angle > 40))
        ),
        "half_angle is outside the range of Bagheri's numerical models, 10° to 40°.",
    ),
    likely_slip(_BOLT, 5, "kN"),
)
_UNTESTED_JOINT = Note(
    lambda given, found: (given.stiffness_coefficient < 4.5) | (given.stiffness_coefficient > 15.9),
    "stiffness_coefficient is outside the range of the joint tests, 4.5 to 15.8.",
)
_GEOMETRY = (
    "A long symmetric prism between two dry, plane joints with friction alone; forces are per "
    "metre of tunnel. The factor is bolts plus pull-out resistance, over weight."
)
_RELAXED_JOINTS = (
    "The clamping force is what is left after relaxation (eq. 4-8), and the stiffness ratio is "
    "taken at the mean normal stress during it. The model factor is a mean, not a safe value."
)
_CHART = Chart(("fs",), ("half_angle", "friction", "base", "bolt"))

BLOCK = Function(
    name="BLOCK",
    summary="A symmetric block in a tunnel's crown, clamped by joints that have relaxed.",
    category="Blocks",
    arguments=(
        *(*_PRISM, _SIGMA_H, _SIGMA_V),
        Number("radius", "Radius of the tunnel", "m", 0.01, 500, synonyms=("tunnel radius",)),
        replace(MODULUS, help="Young's modulus of the intact rock. A low one is not cautious here"),
        *(OUTPUT, _BOLT, *_CALIBRATION),
        Number(
            "rock_stiffness",
            "Stiffness of the rock beside a joint, per metre of tunnel",
            "MN/m",
            0.1,
            1e7,
            when_blank="0.76 E, which is inferred from the thesis",
            synonyms=("kr",),
        ),
    ),
    outputs=_OUTPUTS,
    solve=block_in_crown,
    source=_BAGHERI,
    assumptions=(
        _GEOMETRY,
        "The base is a chord of the crown of a deep circular tunnel. Kirsch's elastic stresses "
        "load the joints, which shed most of that force to the stiffer rock.",
        _RELAXED_JOINTS,
        "The thesis gives neither its rock stiffness nor its tunnel radius. Both were inferred "
        "from its one example, which therefore does not verify them.",
    ),
    page="block",
    example=(3, 15, 50, 27, 1.66, 0.81, 2.5, 60),
    rules=(
        Rule(
            lambda given: given.base > 2 * given.radius,
            "base is {given.base:g} m, wider than a tunnel of radius {given.radius:g} m.",
        ),
    ),
    notes=(
        Note(
            lambda given, found: found.reach <= 0,
            "The apex is inside the opening: joints this flat cut no block from the crown.",
        ),
        Note(
            lambda given, found: found.reach > found.cover,
            "The apex is {found.reach:.3g} m over the crown, but sigma_v and unit_weight leave a "
            "cover of {found.cover:.3g} m. The method is for a deep tunnel, and counts on rock "
            "above the ground surface here.",
            "unchecked",
        ),
        *_NOTES,
        Note(
            # Half the strength of a rock whose modulus is 500 times that. E is in GPa.
            lambda given, found: (
                (found.pullout > 0) & (3 * given.sigma_h - given.sigma_v > given.E)
            ),
            "The stress at the crown is over a thousandth of E, so the rock may spall or crush, "
            "and lose its clamping. Its strength is not checked.",
        ),
        Note(
            lambda given, found: np.isnan(given.rock_stiffness),
            "The rock stiffness is taken as 0.76 E, which rests on one worked case of Bagheri "
            "(2011) and is not verified. A lower E raises fs. Give rock_stiffness if you have it.",
        ),
        _UNTESTED_JOINT,
    ),
    factor="fs",
    takes_floats=True,
    chart=replace(_CHART, x=(*_CHART.x, "sigma_h")),
)

BLOCK_FORCES = Function(
    name="BLOCK_FORCES",
    summary="A symmetric roof block, from the normal force on its joints and their relaxation.",
    category="Blocks",
    arguments=(
        *_PRISM,
        Number(
            "normal_force",
            "Normal force on one joint before it relaxes, per metre of tunnel",
            "MN",
            -10_000,
            10_000,
            synonyms=("N1",),
        ),
        Number(
            "relaxation",
            "The part of that force which is lost as the joint relaxes",
            "MN",
            0,
            10_000,
            synonyms=("ΔN", "normal force reduction"),
        ),
        *(OUTPUT, _BOLT, *_CALIBRATION),
    ),
    outputs=_OUTPUTS,
    solve=block_from_forces,
    source=_BAGHERI,
    assumptions=(_GEOMETRY, _RELAXED_JOINTS),
    page="block",
    example=(3, 15, 50, 27, 11.09, 10.59),
    notes=(*_NOTES, _UNTESTED_JOINT),
    factor="fs",
    takes_floats=True,
    chart=replace(_CHART, x=(*_CHART.x, "normal_force", "relaxation")),
)

BLOCK_CRAWFORD_BRAY = Function(
    name="BLOCK_CRAWFORD_BRAY",
    summary="A symmetric roof block by Crawford and Bray, which is known to overestimate.",
    category="Blocks",
    arguments=(
        *(*_PRISM, _SIGMA_H),
        Number(
            "stiffness_ratio",
            "Normal stiffness of the joints over their shear stiffness",
            "",
            0.01,
            10_000,
            synonyms=("kn/ks",),
        ),
        *(OUTPUT, _BOLT),
        replace(_SIGMA_V, help="Vertical stress in situ, whose loss relaxes the joints", default=0),
        Number(
            "ks",
            "Shear stiffness of the joints",
            "GPa/m",
            0.00001,
            1000,
            when_blank="the displacements are not given",
            synonyms=("shear stiffness", "joint shear stiffness"),
        ),
    ),
    outputs=(
        *_OUTPUTS,
        Output("displacement", "Drop on excavation", "m"),
        Output("pullout_displacement", "Further drop at pull-out", "m"),
    ),
    solve=rigid_block,
    source=f"Crawford & Bray (1983), through {_BAGHERI}",
    assumptions=(
        _GEOMETRY,
        "Block and rock are rigid, the joints have constant stiffness, and the horizontal stress "
        "in situ clamps the block. UDEC gave on average 0.17 to 0.42 of this resistance.",
        "With sigma_v, excavation first relaxes the joints. That step is rockspan's own, from "
        "the equilibrium of the block, and meets three UDEC runs within 1.5%.",
    ),
    page="block",
    example=(3, 10, 30, 26.5, 1.25, 5),
    notes=(
        *_NOTES,
        Note(
            lambda given, found: found.pullout > 0,
            "Crawford-Bray ignores the relaxation of soft joints in stiff rock, and is unsafe: "
            "without sigma_v, UDEC gave on average 0.17 to 0.42 of its pull-out resistance. "
            "The bolts alone give a factor of {found.bolts_alone:.4g}. Design with BLOCK.",
            "unchecked",
        ),
    ),
    factor="fs",
    takes_floats=True,
    chart=replace(_CHART, x=(*_CHART.x, "stiffness_ratio", "sigma_h")),
)

FUNCTIONS = (*with_fs(BLOCK), *with_fs(BLOCK_FORCES), *with_fs(BLOCK_CRAWFORD_BRAY))
