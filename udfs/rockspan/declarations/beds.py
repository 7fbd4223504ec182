"""A roof bed before it cracks, bolted to its neighbours, or creeping."""

from dataclasses import replace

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
from rockspan.cells.quantities import FS, UNIT_WEIGHT
from rockspan.declarations import roof_terms as roof
from rockspan.roofs.bolted import bolted_roof
from rockspan.roofs.creep import creeping_beam
from rockspan.roofs.elastic import ENDS, uncracked_beam

ELASTIC_BEAM = Function(
    name="ELASTIC_BEAM",
    summary="A roof bed without cross joints as an elastic beam: cracking in tension.",
    category=roof.CATEGORY,
    arguments=(
        roof.SPAN,
        roof.THICKNESS,
        roof.MODULUS,
        UNIT_WEIGHT,
        Number(
            "tensile",
            "Tensile strength of the bed, as a positive number",
            "MPa",
            0,
            60,
            synonyms=("tensile strength", "σt", "sigma_t"),
        ),
        OUTPUT,
        Choice("ends", "How the ends are held", tuple(ENDS), "simple"),
        roof.NET_PRESSURE,
        roof.DIP,
    ),
    outputs=(FS, roof.MAX_STRESS, roof.DEFLECTION),
    solve=uncracked_beam,
    takes_floats=True,
    factor="fs",
    notes=(
        replace(
            roof.UPLIFT,
            text="No load is left across the bed. It cannot fall, but pressure from below may "
            "crack it in tension, which is not checked here.",
        ),
        Note(
            lambda given, found: found.fs < 1,
            "The bed cracks. It may still stand by arching: check it with VOUSSOIR.",
        ),
        roof.STOCKY,
        roof.STEEP,
        roof.VERY_STIFF,
    ),
    chart=Chart(y=("fs",), x=("span", "t")),
    source="Elastic beam theory, as in Fazaeli (2017), ch. 2",
    assumptions=(
        "The bed is continuous, with no cross joint, and bends under a uniform load. No "
        "horizontal field stress is counted.",
        "fs is the tensile strength over the greatest bending stress: at midspan on simple "
        "supports, and at the abutments with fixed ends.",
    ),
    page="elastic-beam",
    example=(10, 1, 15, 26, 4),
)

VOUSSOIR_BOLTED = Function(
    name="VOUSSOIR_BOLTED",
    summary="A laminated roof whose beds are bolted together, as a voussoir beam.",
    category=roof.CATEGORY,
    arguments=(
        roof.SPAN,
        replace(
            roof.THICKNESS,
            help="Bolted thickness of the roof",
            synonyms=("thickness", "bolted thickness"),
        ),
        replace(
            roof.THICKNESS,
            name="layer",
            help="Thickness of one bed",
            synonyms=("layer thickness", "bed thickness", "bedding spacing"),
        ),
        roof.MODULUS,
        UNIT_WEIGHT,
        roof.UCS,
        roof.FRICTION,
        OUTPUT,
        replace(roof.POST_PEAK, default=0.6),
        roof.NET_PRESSURE,
    ),
    outputs=(
        *roof.ARCH_OUTPUTS,
        Output("layered_modulus", "Modulus of the bolted beds", "GPa"),
        Output("effective_thickness", "Effective thickness for stress", "m"),
    ),
    solve=bolted_roof,
    takes_floats=True,
    factor="fs",
    competing=roof.COMPETING,
    rules=(
        Rule(
            lambda given: given.layer > given.t,
            "layer is {given.layer:g} m, but one bed cannot be thicker than the bolted roof, "
            "t, of {given.t:g} m.",
        ),
    ),
    notes=(
        roof.UPLIFT,
        roof.SNAPPED,
        roof.YIELDING,
        roof.STOCKY,
        roof.VERY_STIFF,
        Note(
            lambda given, found: (found.beds < 2 - 1e-9) | (found.beds > 8 + 1e-9),
            "The number of beds is {found.beds:.3g}, but the method is a fit to 2 to 8.",
        ),
        Note(
            lambda given, found: found.effective_thickness > given.t,
            "The effective thickness, {found.effective_thickness:.3g} m, exceeds the bolted "
            "thickness, so the stress is too low: check the whole thickness with VOUSSOIR too.",
            status="unchecked",
        ),
        Note(
            lambda given, found: found.stress_beam_snapped,
            "The thinner beam that gives the stress snaps through, so max_stress and fs_crushing "
            "are extrapolated.",
        ),
        Note(
            lambda given, found: found.fs_sliding >= 0,
            "The method has no sliding check of its own: that factor is the plain beam's, for the "
            "whole bolted thickness.",
        ),
        roof.overestimated(
            "buckling",
            lambda given, found: roof.BOLTED_EXCESS["buckling"] * found.beds,
            "in numerical models the bolts yield first, and the beds snap through one by one",
        ),
        roof.overestimated(
            "crushing",
            lambda given, found: roof.BOLTED_EXCESS["crushing"],
            f"in numerical models the stress at the abutments is up to {roof.CRUSHING_EXCESS} "
            "times this",
        ),
        roof.overestimated(
            "sliding",
            lambda given, found: roof.BOLTED_EXCESS["sliding"],
            "in numerical models a closely bolted roof has less thrust",
        ),
    ),
    chart=roof.factor_chart(),
    source="Abousleiman, Sinha & Walton, Expanding application of the voussoir beam analog to "
    "horizontally bedded and passively bolted flat-roof excavations",
    assumptions=(
        roof.ARCHING,
        "It is a fit to distinct-element models of a flat roof of 2 to 8 beds, with passive bolts "
        "1.2 to 2.4 m apart, for well-jointed rock of RMR over 50. The bolts are not checked.",
        "Deflection and buckling come from a softened beam of the bolted thickness, and stress "
        "from a thinner one. The paper has no sliding check: that of the first beam is given.",
        roof.VERDICT,
        roof.FIELD_SCALE,
    ),
    page="bolted-roof",
    example=(10, 2, 0.5, 3.3, 24.5, 20, 30),
)

VOUSSOIR_CREEP = Function(
    name="VOUSSOIR_CREEP",
    summary="A voussoir beam after years of steady creep, and its time to failure.",
    category=roof.CATEGORY,
    arguments=(
        roof.SPAN,
        roof.THICKNESS,
        roof.MODULUS,
        UNIT_WEIGHT,
        roof.UCS,
        roof.FRICTION,
        Number("years", "Time under load", "years", 0, 1e6, synonyms=("time", "age")),
        OUTPUT,
        roof.METHOD,
        roof.NET_PRESSURE,
        Number(
            "rate",
            "Creep strain rate at a stress of 1 MPa; the default is Fazaeli's, for rock salt",
            "1/s",
            1e-25,
            1e-4,
            default=1.67e-13,
            synonyms=("creep rate",),
        ),
        Number(
            "exponent",
            "Stress exponent of the creep law",
            "",
            1,
            10,
            default=3,
            synonyms=("stress exponent", "creep exponent"),
        ),
        roof.POST_PEAK,
    ),
    outputs=(
        *roof.ARCH_OUTPUTS,
        Output("creep_deflection", "Deflection added by creep", "m"),
        Output("years_to_failure", "Time to crushing or snap-through", "years"),
    ),
    solve=creeping_beam,
    factor="fs",
    competing=roof.COMPETING,
    notes=(
        roof.UPLIFT,
        roof.SNAPPED,
        Note(
            lambda given, found: found.crept_through,
            "That comes after {found.snap_years:.3g} years, and fs_buckling is this time over "
            "the time given.",
        ),
        roof.YIELDING,
        roof.STOCKY,
        roof.VERY_STIFF,
        Note(
            lambda given, found: (found.fs >= 1) & (found.snap_years < 10 * given.years),
            "Snap-through is due after {found.snap_years:.3g} years, and a creep time is an "
            "order of magnitude at best.",
        ),
    ),
    chart=roof.factor_chart("years"),
    source="Fazaeli (2017), section 3.5",
    assumptions=(
        roof.ARCHING,
        "The arch shortens further at a strain rate of rate × (mean arch stress in MPa)^exponent. "
        "Times are an order of magnitude at best, and years_to_failure leaves out sliding.",
        roof.VERDICT,
        roof.FIELD_SCALE,
        roof.BRITTLENESS,
    ),
    page="creep",
    example=(15, 1, 3.49, 26.29, 60, 25, 10),
)

FUNCTIONS = (*with_fs(ELASTIC_BEAM), *with_fs(VOUSSOIR_BOLTED), *with_fs(VOUSSOIR_CREEP))
