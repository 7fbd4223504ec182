"""Rectangular roofs and crown pillars as voussoir plates."""

from dataclasses import replace

from rockspan.cells import quantities
from rockspan.cells.declaration import OUTPUT, Function, Number, Output, Rule, with_fs
from rockspan.declarations import roof_terms as roof
from rockspan.declarations.rockmass import MB, A, S
from rockspan.roofs.plate import hoek_brown_plate, mohr_coulomb_plate

_PLATE = (
    replace(roof.SPAN, help="One side of the roof in plan; the sides go in either order"),
    replace(roof.SPAN, name="length", help="The other side", high=1e6, synonyms=("roof length",)),
    replace(roof.THICKNESS, help="Thickness of the bed or crown pillar"),
    roof.MODULUS,
    Number("poisson", "Poisson's ratio", "", 0, 0.5, synonyms=("ν", "nu", "poisson's ratio")),
    quantities.UNIT_WEIGHT,
)
_LOADS = (
    Number("overburden", "Thickness of loose cover that rests on the plate", "m", 0, 3000, 0),
    replace(
        quantities.UNIT_WEIGHT,
        name="overburden_unit_weight",
        help="Unit weight of that cover",
        when_blank="the rock's",
        synonyms=("overburden density",),
    ),
    Number(
        "support_pressure",
        "Pressure under the plate, from support or fill",
        "MPa",
        0,
        roof.NET_PRESSURE.high,
        default=0,
        synonyms=("support",),
    ),
    roof.DIP,
)
_COHESION = replace(quantities.COHESION, help="Cohesion of the abutments", default=0)
_NOTES = (
    roof.UPLIFT,
    roof.SNAPPED,
    roof.YIELDING,
    roof.too_stocky(lambda given, found: found.short_side / given.t),
    roof.STEEP,
    roof.VERY_STIFF,
    # A long plate is the beam, and shares its excess.
    roof.MAY_SLIDE,
    roof.may_crush(lambda given: "diederichs"),
)
_CRACKS = (
    "The plate cracks along yield lines into two trapezoids and two triangles, and arches across "
    "its short side. Sliding sets a long side's strength against its trapezoid's weight. "
    "Water pressure is not counted."
)

VOUSSOIR_PLATE = Function(
    name="VOUSSOIR_PLATE",
    summary="A rectangular roof or crown pillar as a voussoir plate, with Mohr-Coulomb abutments.",
    category=roof.CATEGORY,
    arguments=(
        *_PLATE,
        roof.UCS,
        roof.FRICTION,
        OUTPUT,
        _COHESION,
        *_LOADS,
        roof.POST_PEAK,
    ),
    outputs=(*roof.ARCH_OUTPUTS, Output("yield_line", "From a short side to the ridge crack", "m")),
    solve=mohr_coulomb_plate,
    takes_floats=True,
    factor="fs",
    competing=roof.COMPETING,
    notes=(*_NOTES, quantities.likely_slip(_COHESION, 5, "kPa")),
    chart=roof.factor_chart(),
    source="Rocscience, CPillar theory manual: voussoir analysis of a rectangular pillar",
    assumptions=(roof.ARCHING, _CRACKS, roof.VERDICT, roof.FIELD_SCALE, roof.BRITTLENESS),
    page="voussoir-plate",
    example=(15, 30, 1, 1.75, 0.25, 25.1, 8, 25),
)

VOUSSOIR_PLATE_HB = replace(
    VOUSSOIR_PLATE,
    name="VOUSSOIR_PLATE_HB",
    summary="A rectangular roof or crown pillar as a voussoir plate, with Hoek-Brown abutments.",
    arguments=(
        *_PLATE,
        quantities.UCS,
        MB,
        S,
        OUTPUT,
        A,
        *_LOADS,
        replace(roof.UCS, name="field_ucs", when_blank="half of ucs", synonyms=()),
        roof.POST_PEAK,
    ),
    solve=hoek_brown_plate,
    takes_floats=False,
    notes=_NOTES,
    rules=(
        Rule(
            lambda given: given.field_ucs > given.ucs,
            "field_ucs is {given.field_ucs:g} MPa, but it cannot exceed the intact strength, "
            "ucs, of {given.ucs:g} MPa.",
        ),
    ),
    assumptions=(
        roof.ARCHING,
        _CRACKS,
        "The abutments shear through the rock mass, on the exact Hoek-Brown envelope. A steep "
        "joint along an abutment is weaker: check it with VOUSSOIR_PLATE.",
        roof.VERDICT,
        "E is the rock mass modulus. ucs is the intact strength, and crushing is judged by "
        "field_ucs.",
        roof.BRITTLENESS,
    ),
    example=(15, 30, 1, 1.75, 0.25, 25.1, 16, 2.4, 0.012),
)

FUNCTIONS = (*with_fs(VOUSSOIR_PLATE), *with_fs(VOUSSOIR_PLATE_HB))
