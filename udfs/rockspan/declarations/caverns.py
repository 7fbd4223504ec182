"""Storage caverns: the weight of the strata, working pressures and stored energy."""

from dataclasses import replace
from functools import partial

from rockspan.cavities.air_storage import air_store
from rockspan.cavities.stability import GREATEST_DEPTH
from rockspan.cavities.strata import overburden_stress, working_pressures
from rockspan.cells.declaration import (
    OUTPUT,
    Chart,
    Choice,
    Function,
    Note,
    Number,
    Output,
    Range,
    Rule,
)
from rockspan.cells.quantities import UNIT_WEIGHT
from rockspan.cells.ranges import series_of
from rockspan.cells.values import Grid
from rockspan.declarations.cavities import CATEGORY

_FAZAELI = (
    "Fazaeli (2017), Stability assessment of salt cavern roof beam for compressed air energy "
    "storage in south-western Ontario, MASc thesis, University of Waterloo"
)

_DEPTH = Number("depth", "Depth below the surface", "m", 0, GREATEST_DEPTH, synonyms=("z",))
_STRATA = (
    Range(
        "thicknesses",
        "Thickness of each stratum from the surface down, as a row or column; the last runs on",
        partial(series_of, entry=replace(_DEPTH, name="thicknesses")),
        "m",
        synonyms=("strata thicknesses", "layer thicknesses"),
    ),
    Range(
        "unit_weights",
        "Unit weight of each stratum, in the same order",
        partial(series_of, entry=replace(UNIT_WEIGHT, name="unit_weights")),
        UNIT_WEIGHT.unit,
        synonyms=("densities", "strata unit weights", "layer unit weights"),
    ),
)
_STRATA_PAIR_UP = Rule(
    lambda given: len(given.thicknesses) != len(given.unit_weights),
    "thicknesses lists {given.thicknesses.size} strata and unit_weights "
    "{given.unit_weights.size}, but each stratum needs both.",
)
_LEVEL_STRATA = (
    "The strata are level, and the vertical stress is their total weight, with no allowance for "
    "water pressure or topography. The last stratum runs on downward."
)
_EXAMPLE_STRATA: tuple[Grid, Grid] = ([[610], [90], [50], [40]], [[25.5], [27.5], [25.5], [26.6]])

VERTICAL_STRESS = Function(
    name="VERTICAL_STRESS",
    summary="Vertical stress at a depth in layered ground.",
    category=CATEGORY,
    arguments=(_DEPTH, *_STRATA),
    outputs=(Output("stress", "Vertical stress", "MPa"),),
    solve=overburden_stress,
    source=_FAZAELI,
    assumptions=(_LEVEL_STRATA,),
    page="cavern",
    example=(700, *_EXAMPLE_STRATA),
    rules=(_STRATA_PAIR_UP,),
    takes_floats=True,
    chart=Chart(("stress",), ("depth",)),
)

K0 = Number(
    "k0",
    "Least horizontal over vertical total stress at the top; under 1 it lowers p_max",
    "",
    0.1,
    10,
    default=1,
    synonyms=("stress ratio", "lateral stress ratio"),
)

CAVERN_PRESSURE = Function(
    name="CAVERN_PRESSURE",
    summary="Working pressures of a salt cavern, and the net pressure on its roof.",
    category=CATEGORY,
    arguments=(
        replace(_DEPTH, name="top", help="Depth of the cavern's roof", synonyms=("roof depth",)),
        replace(_DEPTH, name="bottom", help="Depth of its floor", synonyms=("floor depth",)),
        *_STRATA,
        OUTPUT,
        Number("max_fraction", "p_max over the least stress at the top", "", 0.01, 1, 0.75),
        Number("min_fraction", "p_min as a share of the stress at the bottom", "", 0, 1, 0.25),
        Number(
            "water_gradient",
            "Rise of the formation's water pressure with depth",
            "MPa/m",
            0,
            0.03,
            default=0.01,
            synonyms=("hydrostatic gradient", "pore pressure gradient"),
        ),
        K0,
    ),
    outputs=(
        Output("stress_top", "Vertical stress at the top", "MPa"),
        Output("stress_bottom", "Vertical stress at the bottom", "MPa"),
        Output("p_min", "Least pressure (gauge)", "MPa"),
        Output("p_max", "Greatest pressure (gauge)", "MPa"),
        Output("formation_pressure", "Formation pressure at the top", "MPa"),
        Output("net_at_p_min", "Net pressure on the roof at p_min", "MPa"),
        Output("net_at_p_max", "Net pressure on the roof at p_max", "MPa"),
        Output("against_closure", "Least pressure, even if over the greatest", "MPa"),
        Output("against_fracture", "Greatest pressure, even if under the least", "MPa"),
    ),
    solve=working_pressures,
    source=_FAZAELI,
    assumptions=(
        _LEVEL_STRATA,
        "The limits are rules of thumb for salt: a share of the least stress at the roof against "
        "fracture, and of the vertical stress at the floor against closure by creep. "
        "CAVERN_CLOSURE and CAVERN_DILATANCY check the lower one.",
        "The net pressure is the formation's less the cavern's, positive downward, as "
        "net_pressure of the roof functions takes it. The water table is at the surface.",
    ),
    page="cavern",
    example=(610, 700, *_EXAMPLE_STRATA),
    rules=(
        _STRATA_PAIR_UP,
        Rule(
            lambda given: given.top >= given.bottom,
            "top is {given.top:g} m and bottom {given.bottom:g} m, but both are depths, so top "
            "must be the less.",
        ),
        Rule(
            lambda given: given.min_fraction > given.max_fraction,
            "min_fraction ({given.min_fraction:g}) is over max_fraction ({given.max_fraction:g}).",
        ),
    ),
    notes=(
        Note(
            lambda given, found: found.overlap,
            "No pressure suits both fractions in so tall a cavern, as min_fraction of the stress "
            "at the bottom is {found.against_closure:.4g} MPa, over the upper limit of "
            "{found.against_fracture:.4g}. Reduce min_fraction if the roof and the salt allow it, "
            "or shorten the cavern.",
        ),
        Note(
            lambda given, found: found.overlap & (given.k0 < 1),
            "The upper limit is that low as k0 is {given.k0:g}.",
        ),
        Note(
            lambda given, found: found.extension > 0.1 * given.top,
            "The strata end at {found.strata_end:g} m, so the last is extended by "
            "{found.extension:g} m to the cavern's top. List the "
            "strata down to the cavern.",
        ),
        Note(
            lambda given, found: given.max_fraction > 0.75,
            "max_fraction is {given.max_fraction:g}, over the rule of thumb of 0.75.",
        ),
        Note(
            lambda given, found: given.min_fraction < 0.25,
            "min_fraction is {given.min_fraction:g}, under the rule of thumb of 0.25.",
        ),
    ),
    takes_floats=True,
    chart=Chart(("p_min", "p_max", "formation_pressure"), ("top", "bottom")),
)

PRESSURE_SLIPS = ("bar", "kPa", "Pa")
PRESSURES_IN_ORDER = Rule(
    lambda given: given.p_min > given.p_max,
    "p_min ({given.p_min:g} MPa) is over p_max ({given.p_max:g} MPa).",
)
_P_MIN = Number(
    "p_min",
    "Absolute pressure at the end of generation",
    "MPa",
    0.1,
    100,
    synonyms=("minimum pressure", "min pressure"),
    slips=PRESSURE_SLIPS,
)

CAES_STORAGE = Function(
    name="CAES_STORAGE",
    summary="Working air and energy of a compressed-air store.",
    category=CATEGORY,
    arguments=(
        Number("volume", "Volume of the store", "m³", 0.001, 1e9, synonyms=("cavern volume",)),
        _P_MIN,
        replace(
            _P_MIN,
            name="p_max",
            help="Absolute pressure when full",
            synonyms=("maximum pressure", "max pressure"),
        ),
        OUTPUT,
        Number(
            "temperature",
            "Temperature of the air when full",
            "°C",
            -50,
            200,
            default=35,
            slips=("K", "°F"),
        ),
        Number(
            "polytropic",
            "Exponent of the expansion in the store: 1 if it is slow, 1.4 if quick",
            "",
            1,
            1.7,
            default=1.4,
            synonyms=("polytropic exponent", "polytropic index"),
        ),
        Number(
            "specific_work",
            "Electricity from each kilogram of air; the default is a fuel-fired plant's",
            "kWh/kg",
            0.001,
            1,
            default=0.2,
        ),
        Choice("compensated", "Held at p_max by a column of water", ("no", "yes"), default="no"),
    ),
    outputs=(
        Output("air_mass", "Working air", "t"),
        Output("exergy", "Exergy of the working air", "MWh"),
        Output("energy", "Energy generated", "MWh"),
        Output("energy_density", "Energy per volume", "kWh/m³"),
    ),
    solve=air_store,
    source=(
        "The ideal gas law; plant figures of Succar & Williams (2008), through Carranza-Torres, "
        "Fosnacht & Hudak (2016)"
    ),
    assumptions=(
        "Dry air as an ideal gas, at absolute pressures, with no leakage. The air left in the "
        "store expands polytropically; a compensated store gives up all its air at p_max.",
        "The energy is the working air times specific_work, and by default includes the fuel "
        "burnt with it. The exergy is the most that the air alone can give.",
    ),
    page="cavern",
    example=(560_000, 4.5, 7.4),
    rules=(PRESSURES_IN_ORDER,),
    notes=(
        Note(
            lambda given, found: found.energy > 2 * found.exergy,
            "The energy is over twice the exergy of the air ({found.exergy:.4g} MWh): "
            "specific_work {given.specific_work:g} kWh/kg is too high for these pressures, "
            "unless fuel gives most of it.",
        ),
        Note(
            lambda given, found: given.p_max > 20,
            "p_max is over 20 MPa, where an ideal gas overstates the air. If it is in bar, "
            'enter "{given.p_max:g} bar".',
        ),
    ),
    takes_floats=True,
    chart=Chart(("energy", "exergy"), ("volume", "p_max", "p_min")),
)

FUNCTIONS = (VERTICAL_STRESS, CAVERN_PRESSURE, CAES_STORAGE)
