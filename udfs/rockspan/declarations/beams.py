"""The voussoir beam, and its design for span, thickness and load."""

from dataclasses import replace

import numpy as np

from rockspan.cells.declaration import OUTPUT, Chart, Choice, Function, Note, Output, with_fs
from rockspan.cells.quantities import TARGET_FS, UNIT_WEIGHT
from rockspan.declarations import roof_terms as roof
from rockspan.roofs import beam_design
from rockspan.roofs.beam import voussoir_beam
from rockspan.roofs.roof import BUCKLING_DESIGN_LIMIT

ROCK = (roof.MODULUS, UNIT_WEIGHT, roof.UCS, roof.FRICTION)


VOUSSOIR = Function(
    name="VOUSSOIR",
    summary="A jointed roof bed as a voussoir beam: crushing, sliding and buckling.",
    category=roof.CATEGORY,
    arguments=(
        *(roof.SPAN, roof.THICKNESS, *ROCK, OUTPUT),
        *(roof.METHOD, roof.NET_PRESSURE, roof.DIP, roof.POST_PEAK),
    ),
    outputs=(
        *roof.ARCH_OUTPUTS,
        Output("midspan_stress", "Stress at midspan", "MPa"),
        Output("fs_sliding_published", "Factor against sliding, as published", kind="factor"),
    ),
    solve=voussoir_beam,
    takes_floats=True,
    factor="fs",
    competing=roof.COMPETING,
    notes=(
        roof.UPLIFT,
        roof.SNAPPED,
        roof.YIELDING,
        roof.STOCKY,
        roof.STEEP,
        roof.VERY_STIFF,
        Note(
            lambda given, found: (
                (found.fs_sliding < found.fs_sliding_published) & (found.fs_sliding == found.fs)
            ),
            "Fazaeli's own sliding factor, 1.5 times ours, is not used.",
        ),
        roof.MAY_SLIDE,
        roof.may_crush(lambda given: given.method),
    ),
    chart=roof.factor_chart(),
    source="Diederichs & Kaiser (1999) and Brady & Brown, as given by Fazaeli (2017), ch. 2 and 3",
    assumptions=(
        roof.ARCHING,
        "The arch takes the depth that gives the least peak stress. The diederichs and brady "
        "methods have triangular stress blocks; fazaeli has a parabolic one.",
        roof.VERDICT,
        roof.FIELD_SCALE,
        roof.BRITTLENESS,
        "Fazaeli's sliding factor is 1.5 times the equilibrium value. It is given as "
        "fs_sliding_published, and not used in fs.",
    ),
    page="voussoir-beam",
    example=(10, 1, 1.75, 25.1, 8, 25),
)

_GOAL = (
    TARGET_FS,
    Choice(
        "mode",
        f"One mode alone; if omitted, all three and the {BUCKLING_DESIGN_LIMIT:g}% buckling limit",
        beam_design.MODES,
        "",
    ),
    roof.METHOD,
)
_ANSWER = replace(
    OUTPUT,
    description='Name of the result, such as "governing" or "message". If omitted, the answer.',
)
_OTHER_MODES = Note(
    lambda given, found: (
        (given.mode != "")
        & ((found.fs < given.target_fs) | (found.buckling_limit > BUCKLING_DESIGN_LIMIT))
    ),
    "Only {given.mode} was checked, and the roof falls short otherwise: its least factor is "
    "{found.fs:.3g} and its buckling limit {found.buckling_limit:.0f}%.",
)


def _design_notes(variable: str, searched: str) -> tuple[Note, ...]:
    return (
        replace(roof.UPLIFT, status=None),
        Note(
            lambda given, found: found.impossible,
            f"No {variable} is safe for a factor of {{given.target_fs:g}}: one mode or another "
            "always falls short. Sliding needs more friction or a slenderer bed.",
        ),
        Note(
            lambda given, found: found.unlimited,
            f"There is no such limit on the {variable}: the target is met {searched}.",
        ),
        _OTHER_MODES,
        Note(
            lambda given, found: (
                (found.governing == "sliding") & (given.target_fs < roof.SLIDING_EXCESS)
                | (found.governing == "crushing")
                & (given.target_fs < roof.crushing_excess(given.method))
            ),
            "The formula overestimates the factor against {found.governing}, perhaps by more "
            "than a target of {given.target_fs:g} allows for. Check with JOINTED_ROOF.",
        ),
        roof.STEEP,
        roof.VERY_STIFF,
    )


_DESIGN = replace(
    VOUSSOIR,
    takes_floats=False,
    design=True,
    factor=None,
    competing=(),
    assumptions=(
        roof.ARCHING,
        "The answer just meets the target in crushing, sliding and buckling, with the buckling "
        f"limit within {BUCKLING_DESIGN_LIMIT:g}%. With a mode, it meets that one factor alone.",
        "Sliding improves as a bed gets slenderer while the other modes worsen, so the safe spans "
        "and thicknesses have two ends, and there may be none.",
        roof.FIELD_SCALE,
        roof.BRITTLENESS,
    ),
)

VOUSSOIR_MAX_SPAN = replace(
    _DESIGN,
    name="VOUSSOIR_MAX_SPAN",
    summary="The greatest span at which a voussoir beam meets a target factor of safety.",
    arguments=(roof.THICKNESS, *ROCK, *_GOAL, roof.NET_PRESSURE, roof.DIP, _ANSWER, roof.POST_PEAK),
    outputs=(
        Output("span", "Greatest span by formula", "m"),
        Output("min_span", "Least span by formula", "m"),
        roof.GOVERNING,
    ),
    solve=beam_design.greatest_span,
    notes=(
        *_design_notes("span", f"up to {roof.SPAN.high:g} m"),
        roof.too_stocky(lambda given, found: found.span / given.t),
    ),
    chart=Chart(y=("span", "min_span"), x=("t", "E", "ucs")),
    example=(1, 1.75, 25.1, 100, 25),
)

VOUSSOIR_MIN_T = replace(
    _DESIGN,
    name="VOUSSOIR_MIN_T",
    summary="The least thickness at which a voussoir beam meets a target factor of safety.",
    arguments=(roof.SPAN, *ROCK, *_GOAL, roof.NET_PRESSURE, roof.DIP, _ANSWER, roof.POST_PEAK),
    outputs=(
        Output("t", "Least thickness by formula", "m"),
        Output("max_t", "Greatest thickness by formula", "m"),
        roof.GOVERNING,
    ),
    solve=beam_design.least_thickness,
    notes=(
        *_design_notes("thickness", f"down to {roof.THICKNESS.low:g} m"),
        Note(
            lambda given, found: found.governing == "uplift",
            "The pressure from below carries a bed of this thickness, and lifts a thinner one: "
            "this roof relies on that pressure.",
        ),
        Note(
            lambda given, found: (found.governing == "uplift") & np.isfinite(found.max_t),
            "A bed thicker than {found.max_t:.4g} m is not safe.",
        ),
        roof.too_stocky(lambda given, found: given.span / found.t),
    ),
    chart=Chart(y=("t", "max_t"), x=("span", "E", "ucs")),
    example=(10, 1.75, 25.1, 8, 25),
)

VOUSSOIR_MAX_PRESSURE = replace(
    _DESIGN,
    name="VOUSSOIR_MAX_PRESSURE",
    summary="The greatest net pressure on a voussoir beam; if negative, the support it needs.",
    arguments=(roof.SPAN, roof.THICKNESS, *ROCK, *_GOAL, roof.DIP, _ANSWER, roof.POST_PEAK),
    outputs=(Output("net_pressure", "Greatest net pressure by formula", "MPa"), roof.GOVERNING),
    solve=beam_design.greatest_pressure,
    notes=(*_design_notes("load", f"up to {roof.NET_PRESSURE.high:g} MPa"), roof.STOCKY),
    chart=Chart(y=("net_pressure",), x=("span", "t", "E")),
    example=(10, 1, 1.75, 25.1, 8, 25),
)

FUNCTIONS = (*with_fs(VOUSSOIR), VOUSSOIR_MAX_SPAN, VOUSSOIR_MIN_T, VOUSSOIR_MAX_PRESSURE)
