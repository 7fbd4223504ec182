"""The arguments, outputs and notes that the roof analyses share."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from rockspan.cells import quantities
from rockspan.cells.declaration import Chart, Choice, Note, Number, Output
from rockspan.roofs.arch import PROFILES
from rockspan.roofs.beam_design import MODES, PRESSURES, SPANS, THICKNESSES
from rockspan.roofs.roof import BUCKLING_DESIGN_LIMIT

CATEGORY = "Roofs"

SPAN = Number(
    "span", "Clear span of the roof", "m", *SPANS, synonyms=("roof span", "beam span", "width")
)
THICKNESS = Number(
    "t",
    "Thickness of the bed",
    "m",
    *THICKNESSES,
    synonyms=("thickness", "bed thickness", "beam thickness", "roof thickness"),
)
MODULUS = replace(
    quantities.MODULUS,
    help="Rock mass modulus along the beam, joints included",
    synonyms=(*quantities.MODULUS.synonyms, "Erm", "rock mass modulus", "deformation modulus"),
)
UCS = replace(
    quantities.UCS, help="Compressive strength at field scale, 0.3 to 0.5 of the laboratory's"
)
FRICTION = replace(
    quantities.FRICTION,
    help="Friction angle of the joints at the abutments",
    synonyms=(*quantities.FRICTION.synonyms, "joint friction", "joint friction angle"),
)
METHOD = Choice("method", "Stress distribution in the arch", tuple(PROFILES), "diederichs")
NET_PRESSURE = Number(
    "net_pressure",
    "Pressure on top of the bed less the pressure below it",
    "MPa",
    *PRESSURES,
    default=0,
    synonyms=("net load",),
)
DIP = Number("dip", "Dip of the bed", "°", 0, 90, default=0, synonyms=("bed dip", "dip angle"))
POST_PEAK = Number(
    "post_peak",
    "Multiplier on the strength, from brittle to perfectly plastic rock",
    "",
    0.6,
    1.25,
    default=1,
)

MAX_STRESS = Output("max_stress", "Greatest stress", "MPa")
DEFLECTION = Output("deflection", "Midspan deflection", "m")
GOVERNING = Output("governing", "Governing mode", kind="text")
ARCH_OUTPUTS = (
    quantities.FS,
    Output("fs_crushing", "Factor against crushing", kind="factor"),
    Output("fs_sliding", "Factor against sliding", kind="factor"),
    Output("fs_buckling", "Factor against buckling", kind="factor"),
    GOVERNING,
    MAX_STRESS,
    Output("thrust", "Horizontal thrust", "MN/m"),
    DEFLECTION,
    Output("deflection_ratio", "Deflection over thickness"),
    Output("n", "Arch depth over thickness"),
    Output("buckling_limit", "Buckling limit", "%"),
    Output("buckling_rating", "Buckling rating", kind="text"),
)
COMPETING = tuple(f"fs_{mode}" for mode in MODES)


def factor_chart(*first: str) -> Chart:
    return Chart(y=COMPETING, x=(*first, "span", "t", "E"))


UPLIFT = Note(
    lambda given, found: found.uplift,
    "No load is left across the bed, so no arch forms. The roof cannot fall, but pressure from "
    "below may crack it in tension, which is not checked here.",
    status="uplift",
)
YIELDING = Note(
    lambda given, found: (found.buckling_limit > BUCKLING_DESIGN_LIMIT) & (found.fs_buckling >= 1),
    "The arch sags too far: its buckling limit is {found.buckling_limit:.1f}%, past the "
    f"design limit of {BUCKLING_DESIGN_LIMIT:g}%. It snaps through at 100%.",
    status="yielding",
)
SNAPPED = Note(
    lambda given, found: found.snapped,
    "The arch snaps through, so there is no deflection to give.",
)


# The greatest ratios of the beam's factors to the discontinuum solver's.
SLIDING_EXCESS, CRUSHING_EXCESS = 1.66, 3.2
# For buckling it is that where the solver's factor is under 3, and when bolted it is for each bed.
BUCKLING_EXCESS = 1.5
# Few bolted roofs were swept and others pass their ratio in crushing, so the beam's is taken.
BOLTED_EXCESS = {"crushing": CRUSHING_EXCESS, "sliding": 1.17, "buckling": 1.4}
# By these words a calc sheet or a report knows that a roof passes by less than such a ratio.
MAY_FAIL = "may be under 1"
ADVICE = "Check with JOINTED_ROOF."
# And by these, that the numerical check passes only on bolts that deform.
BOLTS_YIELD = "Bolts yield"
# And by these, that a case is beyond what the theory covers.
UNRELIABLE, DOWN_DIP = "beam theory is not reliable", "weight down the dip is ignored"
# In degrees. A judgement: a steeper bed has over a third of its weight along it.
NEARLY_FLAT = 20


def crushing_excess(method: str) -> float:
    return 1.84 if method == "fazaeli" else CRUSHING_EXCESS


def overestimated(mode: str, most: Callable[[Any, Any], Any], why: str) -> Note:
    """For a roof that passes, but might not by the discontinuum solver.

    `most` is the greatest ratio of the two factors in `scripts/jointed_roof_studies.py`.
    """
    name = f"fs_{mode}"
    return Note(
        lambda given, found: (found.fs >= 1) & (getattr(found, name) < most(given, found)),
        f"{name} is {{found.{name}:.2f}}, and {MAY_FAIL}: {why}. {ADVICE}",
    )


MAY_SLIDE = overestimated(
    "sliding",
    lambda given, found: SLIDING_EXCESS,
    "in numerical models the arch is higher, and has as little as 0.6 of this thrust",
)


def may_crush(method: Callable[[Any], str]) -> Note:
    return overestimated(
        "crushing",
        lambda given, found: crushing_excess(method(given)),
        "in numerical models the stress at the abutments is up to "
        f"{CRUSHING_EXCESS} times this ({crushing_excess('fazaeli')} by Fazaeli's method)",
    )


def too_stocky(ratio: Callable[[Any, Any], Any]) -> Note:
    return Note(
        lambda given, found: ratio(given, found) < 3,
        f"The span is under 3 thicknesses, where {UNRELIABLE}.",
    )


STOCKY = too_stocky(lambda given, found: given.span / given.t)
STEEP = Note(
    lambda given, found: given.dip > NEARLY_FLAT,
    "At a dip of {given.dip:g}° only the load across the bed is counted, and its "
    f"{DOWN_DIP}. That adds to the stress at the lower abutment, and can buckle a steep slab.",
)
VERY_STIFF = quantities.likely_slip(MODULUS, 120, "MPa")

ARCHING = (
    "The bed is cut by steep cross joints, has no tensile strength, and stands by arching between "
    "rigid abutments. No horizontal field stress is counted, nor any load along a bed that dips."
)
VERDICT = (
    "fs is the least of the factors against crushing, sliding at the abutments and buckling "
    "(snap-through). A roof is stable only if its buckling limit is also within "
    f"{BUCKLING_DESIGN_LIMIT:g}%, about a deflection of a tenth of the thickness."
)
BRITTLENESS = (
    "The rock crushes at post_peak times its strength. A brittle bed, which loses its strength "
    "once it yields, needs a post_peak of 0.6."
)
FIELD_SCALE = (
    "E is the rock mass modulus along the beam, and the strength is that at field scale: "
    "0.3 to 0.5 of the laboratory's."
)
