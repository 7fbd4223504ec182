"""What limits a storage cavern's pressure: creep and dilatancy in salt, and uplift in rock."""

from dataclasses import replace

from rockspan.cavities.salt import cavern_closure, cavern_dilatancy
from rockspan.cavities.stability import GREATEST_DEPTH
from rockspan.cavities.uplift import Uplift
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
from rockspan.cells.quantities import FS, TARGET_FS, UNIT_WEIGHT
from rockspan.declarations.caverns import K0, PRESSURE_SLIPS, PRESSURES_IN_ORDER
from rockspan.declarations.cavities import CATEGORY, RADIUS

_PRESSURE = Number(
    "pressure",
    "Gauge pressure in the cavern",
    "MPa",
    0,
    100,
    synonyms=("p", "cavern pressure", "internal pressure", "gas pressure", "air pressure"),
    slips=PRESSURE_SLIPS,
)
_STRESS = replace(
    _PRESSURE,
    name="stress",
    help="Geostatic pressure at the depth checked, as VERTICAL_STRESS gives it",
    low=0.1,
    synonyms=("geostatic pressure", "geostatic stress", "lithostatic pressure", "vertical stress"),
)
_SHAPE = Choice(
    "shape", "A long, upright cylinder or a ball", ("cylinder", "sphere"), default="cylinder"
)
_ALONE_IN_SALT = (
    "One cavern, far from the surface and from others, in uniform salt. Flat roofs, corners, "
    "interbeds and thermal stress are not counted."
)
# The end of a warning that a calc sheet gives once for all its caverns.
SLOW_LAW = (
    "Under about 5 MPa salt creeps far faster than this law says, and transient creep adds more: "
    "expect more closure than this."
)


def _far_over_stress(name: str) -> Rule:
    """A working pressure is over a fifth of the stress, so in bar it reads over twice that."""
    value = f"{{given.{name}:g}}"
    return Rule(
        lambda given: getattr(given, name) > 2 * given.stress,
        f"{name} is {value} MPa, over twice the stress of {{given.stress:g}} MPa, and no cavern "
        f'holds that. If it is in bar, enter "{value} bar".',
    )


def _over_stress(name: str, more: str = "") -> Note:
    return Note(
        lambda given, found: getattr(given, name) > given.stress,
        f"{name} is over the stress in the salt, which will fracture: see CAVERN_PRESSURE.{more}",
        "unchecked",
    )


_VERY_DEEP = Note(
    lambda given, found: given.stress > 60,
    "stress is {given.stress:g} MPa, that of a depth of over 2,500 m. If it is in bar, enter "
    '"{given.stress:g} bar".',
)

CAVERN_CLOSURE = Function(
    name="CAVERN_CLOSURE",
    summary="Loss of a salt cavern's volume by steady creep, over a cycle of pressure.",
    category=CATEGORY,
    arguments=(
        replace(
            _PRESSURE,
            name="p_min",
            help="Least gauge pressure of the cycle",
            synonyms=("minimum pressure", "min pressure"),
        ),
        replace(
            _PRESSURE,
            name="p_max",
            help="Greatest gauge pressure of the cycle; p_min again for a steady one",
            synonyms=("maximum pressure", "max pressure"),
        ),
        _STRESS,
        Number("temperature", "Temperature of the salt", "°C", -10, 200, slips=("K", "°F")),
        OUTPUT,
        _SHAPE,
        Number("years", "Time in service", "years", 0, 10_000, 1, synonyms=("life", "design life")),
        Number(
            "rate",
            "Factor of the creep law: the strain rate at 1 MPa, before exp(-Q/RT)",
            "1/s",
            1e-20,
            0.01,
            default=2.083e-6,
            synonyms=("creep rate", "creep factor"),
            slips=("1/day", "1/year"),
        ),
        Number("exponent", "Stress exponent of the law", "", 1, 10, 5, synonyms=("n",)),
        Number(
            "activation",
            "Activation energy Q of the law",
            "kJ/mol",
            0,
            300,
            default=54,
            synonyms=("activation energy",),
            slips=("J/mol",),
        ),
        Number(
            "max_rate",
            "Closure that is allowed, for least_pressure: 1 is 1% of the volume a year",
            "%/year",
            1e-6,
            100,
            default=1,
            synonyms=("allowed closure rate",),
        ),
    ),
    outputs=(
        Output("closure_rate", "Loss of volume, averaged over the cycle", "%/year"),
        Output("closure", "Loss of volume in service", "%"),
        Output("least_pressure", "Least p_min that keeps to max_rate", "MPa"),
        Output("wall_deviator", "Von Mises stress at the wall, at p_min", "MPa"),
    ),
    solve=cavern_closure,
    source="The steady state of Norton's creep law round a cavity; the defaults are the BGRa law's",
    assumptions=(
        _ALONE_IN_SALT,
        "Steady creep by one power law, under an all-round stress. The rate is averaged over a "
        "cycle that spends equal time at every pressure between its limits.",
        "Transient creep, which each cycle renews, and creep at a low stress are left out: a real "
        "cavern closes faster. Salts differ a hundredfold, so use the site's own law.",
    ),
    page="salt-cavern",
    example=(5, 14, 22, 45),
    rules=(_far_over_stress("p_min"), _far_over_stress("p_max"), PRESSURES_IN_ORDER),
    notes=(
        _over_stress("p_max", " It counts here as equal to the stress."),
        Note(
            lambda given, found: found.wall_deviator < 5,
            "The deviator at the wall is {found.wall_deviator:.2g} MPa. " + SLOW_LAW,
        ),
        Note(
            # No salt strains by a tenth in a day under 10 MPa at room temperature.
            lambda given, found: (
                given.rate * 10 ** (given.exponent - given.activation / 5.7) > 1e-6
            ),
            "This law creeps far faster than any salt. rate is per second: if {given.rate:g} is "
            'per day, enter "{given.rate:g} /day".',
        ),
        Note(
            lambda given, found: found.least_pressure > given.p_max,
            "No cycle up to p_max keeps to {given.max_rate:g}% a year: that takes a steady "
            "{found.least_pressure:.4g} MPa.",
        ),
        _VERY_DEEP,
    ),
    takes_floats=True,
    chart=Chart(("closure_rate",), ("p_min", "stress", "temperature", "p_max")),
)

CAVERN_DILATANCY = Function(
    name="CAVERN_DILATANCY",
    summary="Dilatancy of the wall of a salt cavern, and the least pressure that prevents it.",
    category=CATEGORY,
    arguments=(
        *(_PRESSURE, _STRESS, OUTPUT, _SHAPE),
        Number("slope", "Slope of the limit: √J2 = slope × I1 + intercept", "", 0, 1, 0.27),
        Number("intercept", "Its intercept; Spiers's is 1.9", "MPa", 0, 15, 0),
        replace(TARGET_FS, help="Factor of safety that p_min is to give"),
        replace(
            K0,
            help="Horizontal over vertical stress, the same in every direction; it never raises fs",
        ),
    ),
    outputs=(
        FS,
        Output("p_min", "Least pressure for the target", "MPa"),
        Output("p_max", "Greatest for the target, fracture aside", "MPa"),
    ),
    solve=cavern_dilatancy,
    source="The dilatancy limit of Ratigan and Van Sambeek, on the elastic stress round a cavity",
    assumptions=(
        _ALONE_IN_SALT,
        "The wall has its elastic stress, as after a quick fall of pressure: the steady state of "
        "creep is kinder. The limit is that of triaxial compression; salt dilates sooner in "
        "extension, so take the slope from tests on the site's salt.",
        "The two horizontal stresses are equal. Creep evens out the stresses in salt, so the "
        "factor is the lesser of those with the horizontal stress as given and with all equal.",
    ),
    page="salt-cavern",
    example=(6, 18),
    rules=(_far_over_stress("pressure"),),
    notes=(
        _over_stress("pressure"),
        Note(
            lambda given, found: (
                (given.pressure > given.k0 * given.stress) & (given.pressure <= given.stress)
            ),
            "pressure is over the horizontal stress, so the salt will fracture.",
            "unchecked",
        ),
        Note(
            lambda given, found: found.no_pressure,
            "With stresses so unequal, no pressure gives the target against dilatancy.",
        ),
        _VERY_DEEP,
    ),
    factor="fs",
    takes_floats=True,
    chart=Chart(("fs",), ("pressure", "stress")),
)

CAVERN_UPLIFT = Function(
    name="CAVERN_UPLIFT",
    summary="Lifting and jacking of the cover of a pressurised rock cavern, lined or unlined.",
    category=CATEGORY,
    arguments=(
        RADIUS,
        Number(
            "cover",
            "Vertical depth to the cavern's crown",
            "m",
            0,
            GREATEST_DEPTH,
            synonyms=("rock cover", "depth to crown"),
        ),
        replace(UNIT_WEIGHT, help="Total unit weight of the cover"),
        _PRESSURE,
        OUTPUT,
        Choice("shape", "A long tunnel, or an upright silo", ("tunnel", "silo"), default="tunnel"),
        Choice("lining", "Whether a lining keeps the gas out of the rock", ("no", "yes"), "no"),
        Number("half_angle", "Angle of the lifted body's sides from the vertical", "°", 0, 60, 30),
        Number(
            "water_depth",
            "Depth to the water table; for dry ground, the cover or more",
            "m",
            0,
            GREATEST_DEPTH,
            default=0,
            synonyms=("water table", "depth to water"),
        ),
        Number("slope", "Slope of the ground", "°", 0, 89, 0, synonyms=("ground slope",)),
    ),
    outputs=(
        FS,
        Output("fs_cone", "Factor against lifting the cover", kind="factor"),
        Output("fs_confinement", "Factor against jacking, if unlined", kind="factor"),
        Output("governing", "Governing mode", kind="text"),
    ),
    solve=Uplift,
    source="The weight of a rigid cone or wedge, and the Norwegian rule for confinement",
    assumptions=(
        "The pressure lifts a cone (silo) or a wedge (tunnel) that rises from the cavern's full "
        "width at the crown to level ground. Only its weight resists, buoyant under the water "
        "table.",
        "Gas in an unlined cavern can also jack a joint open. The Norwegian rule takes the least "
        "stress from the weight of the cover; a measured one can be far less. Neither check shows "
        "that the cavern is tight.",
    ),
    page="cavern-uplift",
    example=(10, 150, 26, 3),
    notes=(
        Note(
            lambda given, found: given.slope > 60,
            "slope is over 60°, where neither rule holds: measure the least stress.",
            "unchecked",
        ),
        Note(
            lambda given, found: (found.fs_tilted < 1) & (found.fs >= 1),
            "fs_cone is for level ground. Pushed out square to the slope, the same body has a "
            "factor of {found.fs_tilted:.2f}.",
            "unchecked",
        ),
        Note(
            lambda given, found: (found.fs_tilted >= 1) & (found.fs_tilted < 0.95 * found.fs),
            "fs_cone is for level ground. Square to the slope the factor is {found.fs_tilted:.2f}.",
        ),
        Note(
            lambda given, found: given.pressure > 35,
            "pressure is {given.pressure:g} MPa, more than rock caverns are built for. If it is "
            'in bar, enter "{given.pressure:g} bar".',
        ),
    ),
    factor="fs",
    takes_floats=True,
    chart=Chart(("fs_cone", "fs_confinement"), ("cover", "pressure", "radius")),
)

FUNCTIONS = (CAVERN_CLOSURE, *with_fs(CAVERN_DILATANCY), *with_fs(CAVERN_UPLIFT))
