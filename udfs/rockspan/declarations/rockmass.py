"""Quality, stiffness and strength of a rock mass."""

from dataclasses import replace

import numpy as np

from rockspan.cells.declaration import OUTPUT, Chart, Function, Note, Number, Output, Rule
from rockspan.cells.quantities import MODULUS, UCS, UNIT_WEIGHT
from rockspan.rockmass.criterion import rock_mass
from rockspan.rockmass.envelope import shear_strength
from rockspan.rockmass.quality import (
    LEAST_RQD,
    joint_stiffness,
    jointed_modulus,
    modulus_from_quality,
    tunnelling_quality,
)

_CATEGORY = "Rock mass"
_PAGE = "rock-mass"
_BARTON = "Barton (1995), through Fazaeli (2017), section 1.4.2"
_HOEK = "Hoek, Carranza-Torres & Corkum (2002), through Rocscience's CPillar theory manual"

MB = Number("mb", "Hoek-Brown constant mb of the rock mass", "", 0.0001, 50, synonyms=("m_b",))
S = Number("s", "Hoek-Brown constant s: 1 for intact rock, 0 for broken", "", 0, 1)
A = Number("a", "Hoek-Brown exponent", "", 0.5, 0.7, default=0.5)

_SPACING = Number("spacing", "Spacing of the joints", "m", 0.001, 100, synonyms=("joint spacing",))
_MASS_MODULUS = Output("modulus", "Modulus of the rock mass", "GPa")
_SPRINGS = ("Rock and one set of evenly spaced joints act in series, loaded across the joints.",)

ROCK_Q = Function(
    name="ROCK_Q",
    summary="Barton's rock mass quality Q.",
    category=_CATEGORY,
    arguments=(
        Number("rqd", "Rock quality designation; under 10 counts as 10", "%", 0, 100),
        Number("jn", "Joint set number", "", 0.5, 60, synonyms=("joint set number",)),
        Number("jr", "Joint roughness number", "", 0.5, 5, synonyms=("joint roughness",)),
        Number("ja", "Joint alteration number", "", 0.75, 24, synonyms=("joint alteration",)),
        Number("jw", "Joint water reduction factor", "", 0.05, 1, synonyms=("joint water",)),
        Number("srf", "Stress reduction factor", "", 0.5, 400),
    ),
    outputs=(Output("q", "Rock mass quality Q"),),
    solve=tunnelling_quality,
    source="Barton, Lien & Lunde (1974), through Fazaeli (2017), section 1.4.2",
    assumptions=("Q = (RQD/Jn)(Jr/Ja)(Jw/SRF), with an RQD under 10 taken as 10.",),
    page=_PAGE,
    example=(96, 9, 3, 1, 0.2, 50),
    rules=(
        Rule(
            lambda given: (given.rqd > 0) & (given.rqd <= 1),
            "rqd is {given.rqd:g}, which looks like a fraction: a cell that shows 96% holds 0.96. "
            "Enter it from 0 to 100 (10 if it really is so low).",
        ),
    ),
    notes=(
        Note(
            lambda given, found: given.rqd < LEAST_RQD,
            "rqd is {given.rqd:g}, which the Q-system counts as 10.",
        ),
    ),
    takes_floats=True,
    chart=Chart(("q",)),
)

ERM_FROM_Q = Function(
    name="ERM_FROM_Q",
    summary="Modulus of a rock mass from its quality Q.",
    category=_CATEGORY,
    arguments=(Number("q", "Rock mass quality Q", "", 1e-7, 3000, synonyms=("q value",)),),
    outputs=(_MASS_MODULUS,),
    solve=modulus_from_quality,
    source=_BARTON,
    assumptions=(
        "The correlation 10 Q^(1/3) GPa. It knows nothing of the intact rock, and in weak rock "
        "can exceed its modulus: never use more than that.",
    ),
    page=_PAGE,
    example=(0.0427,),
    takes_floats=True,
    chart=Chart(("modulus",), ("q",)),
)

ERM_JOINTED = Function(
    name="ERM_JOINTED",
    summary="Modulus of rock cut by one set of joints, loaded across them.",
    category=_CATEGORY,
    arguments=(
        MODULUS,
        Number(
            "kn",
            "Normal stiffness of the joints",
            "GPa/m",
            0.0001,
            10_000,
            synonyms=("normal stiffness", "joint normal stiffness", "joint stiffness"),
        ),
        _SPACING,
    ),
    outputs=(_MASS_MODULUS,),
    solve=jointed_modulus,
    source=_BARTON,
    assumptions=_SPRINGS,
    page=_PAGE,
    example=(3, 8.4, 0.5),
    takes_floats=True,
    chart=Chart(("modulus",), ("spacing", "kn", "E")),
)

JOINT_KN = Function(
    name="JOINT_KN",
    summary="Normal stiffness of joints, from the moduli of the rock and of the rock mass.",
    category=_CATEGORY,
    arguments=(
        MODULUS,
        replace(
            MODULUS, name="Erm", help="Modulus of the rock mass", synonyms=("rock mass modulus",)
        ),
        _SPACING,
    ),
    outputs=(Output("kn", "Normal stiffness of the joints", "GPa/m"),),
    solve=joint_stiffness,
    source=_BARTON,
    assumptions=_SPRINGS,
    page=_PAGE,
    example=(3, 1.75, 0.5),
    rules=(
        Rule(
            lambda given: given.Erm >= given.E,
            "Erm is {given.Erm:g} GPa and E {given.E:g} GPa, but joints can only soften rock: "
            "Erm must be the less.",
        ),
    ),
    takes_floats=True,
    chart=Chart(("kn",), ("spacing", "Erm", "E")),
)

HOEK_BROWN = Function(
    name="HOEK_BROWN",
    summary="Hoek-Brown constants, strength and modulus of a rock mass, from its GSI.",
    category=_CATEGORY,
    arguments=(
        UCS,
        Number("gsi", "Geological strength index", "", 1, 100),
        Number("mi", "Hoek-Brown constant of the intact rock", "", 1, 50, synonyms=("m_i",)),
        Number(
            "disturbance",
            "Damage by blasting or relaxation, D: 0 for none",
            "",
            0,
            1,
            default=0,
            synonyms=("D", "disturbance factor"),
        ),
        OUTPUT,
        Number(
            "sigma3_max",
            "Greatest confining stress to which cohesion and friction are fitted",
            "MPa",
            0,
            300,
            when_blank="it comes from depth",
            synonyms=("σ3max", "greatest confining stress"),
        ),
        replace(MODULUS, when_blank="the rock mass's comes from gsi and disturbance alone"),
        Number(
            "depth",
            "Depth of the tunnel, which sets sigma3_max",
            "m",
            0.01,
            10_000,
            when_blank="cohesion and friction need sigma3_max",
            synonyms=("tunnel depth",),
        ),
        replace(UNIT_WEIGHT, default=27),
    ),
    outputs=(
        Output("mb", "Hoek-Brown mb"),
        Output("s", "Hoek-Brown s"),
        Output("a", "Hoek-Brown a"),
        Output("tensile", "Tensile strength (negative)", "MPa"),
        Output("ucs_mass", "Uniaxial strength of the rock mass", "MPa"),
        Output("cohesion", "Equivalent cohesion", "MPa"),
        Output("friction", "Equivalent friction angle", "°"),
        _MASS_MODULUS,
        Output("sigma3_max", "Upper confining stress of the fit", "MPa"),
        Output("global_strength", "Global strength of the rock mass", "MPa"),
    ),
    solve=rock_mass,
    source=f"{_HOEK}; the modulus by Hoek & Diederichs (2006)",
    assumptions=(
        "The rock mass is isotropic: its blocks are small beside the opening, and no one joint "
        "set governs.",
        "Cohesion and friction are the straight line fitted to the criterion between the tensile "
        "strength and sigma3_max. At low confinement that line overstates the strength.",
    ),
    page=_PAGE,
    example=(50, 45, 10, 0, None, None, None, 100),
    notes=(
        Note(
            lambda given, found: np.isnan(found.sigma3_max),
            "cohesion and friction need sigma3_max, or the tunnel's depth.",
        ),
        Note(
            lambda given, found: ~np.isnan(given.sigma3_max + given.depth),
            "depth is not used, as sigma3_max is given.",
        ),
    ),
    takes_floats=True,
    chart=Chart(("ucs_mass", "global_strength", "cohesion"), ("gsi", "ucs", "depth")),
)

HOEK_BROWN_SHEAR = Function(
    name="HOEK_BROWN_SHEAR",
    summary="Shear strength at a normal stress, on the exact Hoek-Brown envelope.",
    category=_CATEGORY,
    arguments=(
        Number(
            "normal_stress",
            "Normal stress on the plane; compression is positive",
            "MPa",
            -600,
            1000,
            synonyms=("σn", "sigma_n"),
        ),
        *(UCS, MB, S, A),
    ),
    outputs=(Output("shear_strength", "Shear strength", "MPa"),),
    solve=shear_strength,
    source=_HOEK,
    assumptions=(
        "The envelope of the criterion's Mohr circles, for any exponent a. Broken rock (s = 0) "
        "has strength under confinement; past the tensile strength there is none.",
    ),
    page=_PAGE,
    example=(1, 50, 1.4, 0.0022),
    notes=(
        Note(
            lambda given, found: given.mb * given.normal_stress < -given.s * given.ucs,
            "normal_stress is past the tensile strength, so no shear strength is left.",
        ),
    ),
    takes_floats=True,
    chart=Chart(("shear_strength",), ("normal_stress",)),
)

FUNCTIONS = (ROCK_Q, ERM_FROM_Q, ERM_JOINTED, JOINT_KN, HOEK_BROWN, HOEK_BROWN_SHEAR)
