"""Networks of joints: their traces, and the blocks that they cut loose round an opening."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from rockspan.arrays import Array
from rockspan.blocks.orientation import pole
from rockspan.blocks.wedges.field_stress import FieldStress
from rockspan.cells.declaration import (
    OUTPUT,
    Chart,
    Choice,
    Function,
    Input,
    Note,
    Number,
    Output,
    Range,
    Rule,
)
from rockspan.cells.quantities import MODULUS, UNIT_WEIGHT, likely_slip
from rockspan.cells.ranges import rows_of
from rockspan.cells.values import Grid
from rockspan.declarations.ranges.joint_table import heading_of, read_sets
from rockspan.declarations.ranges.opening import DIP, numbers_in, read_outline, read_stress
from rockspan.declarations.surveys import BEARING, MANY_STRAYS
from rockspan.declarations.wedges import WEDGE_SIMULATE
from rockspan.errors import CellError, InputError

# In a steeper opening most of the weight acts along the axis, where a section cannot see it.
_STEEPEST, _STEEP = 45, 15
_MOST_DEM = 1000
_AS_FOR_WEDGES: dict[str, Any] = {argument.name: argument for argument in WEDGE_SIMULATE.inputs}
_PER_METRE = "m³/m"
# A calc sheet finds these in a message. The second follows the names of the sets.
SEE_WEDGE = "see WEDGE"
TOO_FLAT = (
    ": steep enough to slide on, but too flat where the section cuts obliquely. Wedges that slide "
    f"partly along the axis are missed: {SEE_WEDGE}."
)
ACROSS = ": nearly square to the axis, so a section shows little of the blocks that it closes"
CUT_OFF = "the volumes may be too small"


def _window(**arguments: Any) -> Any:
    from rockspan.joints.networks import Window

    return Window(**arguments)


def _blocks(**arguments: Any) -> Any:
    from rockspan.joints.networks import NetworkBlocks

    return NetworkBlocks(**arguments)


def _stress(grid: Grid) -> FieldStress:
    """Here a stress of zero is one that is given."""
    return read_stress(grid) or FieldStress(0, 0, 0, 0)


def _survey(grid: Grid) -> Array:
    rows, columns = rows_of(grid), [DIP, BEARING]
    names = (
        [heading.meaning for cell in rows[0][1] if (heading := heading_of(cell))] if rows else []
    )
    if sorted(names) == [column.name for column in columns] and len(rows[0][1]) == len(columns):
        rows, columns = rows[1:], sorted(columns, key=lambda column: names.index(column.name))
    if not rows:
        raise InputError("survey has no readings.", CellError.VALUE)
    angles = np.array([numbers_in(f"survey, row {n}", cells, tuple(columns)) for n, cells in rows])
    return pole(angles[:, columns.index(DIP)], angles[:, columns.index(BEARING)])


def _joint_sets(needs_friction: bool) -> Range:
    return Range(
        "joint_sets",
        f"A row of names, then a row per set: dip, dip_direction, {'friction, ' * needs_friction}"
        f"p32 or spacing, [trace_length], [length_deviation], [kappa], [termination]"
        f"{', [cohesion]' * needs_friction}",
        partial(read_sets, name="joint_sets", needs_friction=needs_friction),
        synonyms=("joints",),
    )


def _for_dem(argument: Number, when_blank: str = "the method must be kinematic") -> Input:
    return replace(argument, when_blank=when_blank)


def _lacking(name: str, what: str) -> Rule:
    def broken(given: Any) -> bool:
        value = getattr(given, name)
        is_blank = value is None or (isinstance(value, float) and math.isnan(value))
        return given.method == "dem" and is_blank

    return Rule(broken, f'{name} is blank, but the method "dem" needs {what}.')


def _column(name: str, label: str, unit: str = "") -> Output:
    return Output(name, label, unit, shape="column")


_KN = Number("kn", "Normal stiffness of the joints", "GPa/m", 0.001, 10_000)
_SHORTENED = Note(
    lambda given, found: found.shortened > 0.1,
    "Terminations take {found.shortened:.0%} from the length of the traces, so the network is "
    "sparser than its p32. If that was mapped with the terminations, raise it to make up.",
)
_DISCS = (
    "Joints are flat discs with Poisson centres, Fisher orientations and lognormal radii, which "
    "give the traces their mean length and deviation. A set with no trace length is endless."
)
_SETS = (
    "dip dip_direction friction spacing trace_length kappa; 55 80 30 2 6 40; 65 250 30 2 6 40; "
    "10 0 30 2 6 40"
)

NETWORK_TRACES = Function(
    name="NETWORK_TRACES",
    summary="The traces of a random network of joints, on a window normal to a tunnel's axis.",
    category="Blocks",
    arguments=(
        _joint_sets(needs_friction=False),
        Number("width", "Width of the window", "m", 0.1, 2000),
        Number("height", "Height of the window", "m", 0.1, 2000),
        _AS_FOR_WEDGES["trend"],
        _AS_FOR_WEDGES["plunge"],
        OUTPUT,
        _AS_FOR_WEDGES["seed"],
    ),
    outputs=(
        _column("x1", "First end, across", "m"),
        _column("y1", "First end, up", "m"),
        _column("x2", "Second end, across", "m"),
        _column("y2", "Second end, up", "m"),
        _column("set", "Set, by its place in the table"),
        Output("count", "Number of traces"),
        Output("p21", "Length of trace in a unit of area", "m/m²"),
    ),
    solve=_window,
    one_at_a_time=True,
    notes=(
        Note(lambda given, found: not found.count, "No joint crosses the window."),
        _SHORTENED,
    ),
    drawing=lambda given, found: found.drawing(),
    source="Baecher's discs (Baecher, Lanney & Einstein 1977)",
    assumptions=(_DISCS, "The window is centred on 0, 0, and seen looking along the trend."),
    page="networks",
    example=("dip dip_direction spacing kappa; 55 80 5 40; 65 250 5 40", 12, 9, 0, 0),
)

NETWORK_BLOCKS = Function(
    name="NETWORK_BLOCKS",
    summary="The unstable volume per metre of tunnel, over many random networks of joints.",
    category="Blocks",
    arguments=(
        _joint_sets(needs_friction=True),
        replace(
            _AS_FOR_WEDGES["section"],
            help='Rows of x, y in m, or "rectangle 6x4", "arch 6x5", "ellipse 6x4" (width x '
            'height) or "circle 5" (diameter). It may be concave',
            parse=read_outline,
        ),
        _AS_FOR_WEDGES["trend"],
        replace(_AS_FOR_WEDGES["plunge"], help="Slope of the axis, downward positive"),
        UNIT_WEIGHT,
        OUTPUT,
        Choice(
            "method",
            "Key blocks without stress, or the discontinuum solver under field stress (slow)",
            ("kinematic", "dem"),
            default="kinematic",
        ),
        replace(_AS_FOR_WEDGES["stress"], parse=_stress),
        _for_dem(MODULUS),
        Number("poisson", "Poisson's ratio", "", 0, 0.45, 0.25, synonyms=("ν", "poisson's ratio")),
        _for_dem(_KN),
        _for_dem(replace(_KN, name="ks", help="Shear stiffness of the joints"), "kn"),
        Number(
            "realisations",
            "Number of networks to make",
            "",
            1,
            100_000,
            when_blank="100, or 10 for dem",
            synonyms=("realizations",),
            whole=True,
        ),
        _AS_FOR_WEDGES["seed"],
        Range(
            "survey",
            "Rows of dip and dip direction: only networks that match them are kept",
            _survey,
            "°",
            required=False,
        ),
        replace(
            _AS_FOR_WEDGES["support_pressure"],
            help="Capacity of the support, as a uniform pressure on the wall",
        ),
        replace(
            _AS_FOR_WEDGES["min_volume"],
            help="Leave out falls up to this size per metre of tunnel, which mesh would hold",
        ),
    ),
    outputs=(
        _column("unstable_volume", "Key blocks", _PER_METRE),
        _column("fallen_volume", "With the blocks that follow", _PER_METRE),
        _column("largest_block", "Largest key block", _PER_METRE),
        _column("exposed_area", "Key blocks' area in the opening", "m²/m"),
        Output("mean_volume", "Mean volume of key blocks", _PER_METRE),
        Output("volume_95", "Volume exceeded in 5% of sections", _PER_METRE),
        Output("probability", "Probability of an unstable block"),
        Output("probability_low", "Probability, lower 95% limit"),
        Output("probability_high", "Probability, upper 95% limit"),
        Output("kept", "Realisations kept"),
        Output("histogram", "Distribution of the unstable volume", shape="table"),
        Output("mean_low", "Mean volume, lower 95% limit", _PER_METRE),
        Output("mean_high", "Mean volume, upper 95% limit", _PER_METRE),
        Output("mean_fallen", "Mean volume with the blocks that follow", _PER_METRE),
        Output("fallen_95", "That volume, exceeded in 5% of sections", _PER_METRE),
        Output("unsettled", "Realisations that did not settle"),
        _column("realisation", "Number of the realisation"),
        Output("picture", "Points of the worst realisation", shape="table"),
    ),
    solve=_blocks,
    one_at_a_time=True,
    not_sampled="it samples its own networks, and is slow",
    rules=(
        Rule(
            lambda given: abs(given.plunge) > _STEEPEST,
            f"plunge is {{given.plunge:g}}, but a section takes at most {_STEEPEST}°: in a steeper "
            "opening blocks slide along the axis. Use WEDGE or WEDGE_SIMULATE.",
        ),
        _lacking("stress", "the field stress; 0 0 0 is none"),
        _lacking("E", "the modulus of the intact rock"),
        _lacking("kn", "the normal stiffness of the joints"),
        Rule(
            lambda given: given.method == "dem" and given.realisations > _MOST_DEM,
            f'realisations is {{given.realisations:g}}, but "dem" takes at most {_MOST_DEM}.',
        ),
    ),
    notes=(
        Note(
            lambda given, found: found.unsettled > 0,
            "{found.unsettled} of the {found.kept} realisations did not settle. Each counts as "
            "unstable, and as losing no less than the worst that did. The solver said: "
            "{found.trouble}",
            "unchecked",
        ),
        Note(
            lambda given, found: found.cut_off > 0,
            "In {found.cut_off} of the {found.kept} realisations the joints leave rock free to "
            "fall right up to the edge of the network, one to one and a half spans out. That rock "
            f"is not counted, so {CUT_OFF}: {SEE_WEDGE}.",
        ),
        Note(
            lambda given, found: bool(found.flattened),
            "{found.flattened}" + TOO_FLAT,
        ),
        Note(lambda given, found: bool(found.across), f"{{found.across}}{ACROSS}: {SEE_WEDGE}."),
        Note(
            lambda given, found: abs(given.plunge) > _STEEP,
            "The axis plunges {given.plunge:g}°, and blocks that slide along it are missed.",
        ),
        Note(
            lambda given, found: 0 < 3 * found.mean_volume < found.mean_fallen,
            "The key blocks let down much more rock: {found.mean_fallen:.3g} m³/m in all, on "
            "average. Support must carry that.",
        ),
        Note(
            lambda given, found: found.kept < 20,
            "With {found.kept} kept, the realisations are too few to tell volume_95, and the "
            "probability may be as high as {found.probability_high:.2f}.",
        ),
        Note(
            lambda given, found: found.kept < found.made / 2,
            "Only {found.kept} of the {found.made} realisations match the survey: check the sets "
            "against JOINT_SETS.",
        ),
        Note(
            lambda given, found: found.left_out > MANY_STRAYS,
            "{found.left_out:.0%} of the survey is in no set, and the network lacks such joints.",
        ),
        Note(
            lambda given, found: given.method == "kinematic" and given.stress is not None,
            'stress is not used: only the method "dem" takes it.',
        ),
        Note(
            lambda given, found: any(s.jrc > 0 for s in given.joint_sets),
            "A network takes no credit for jrc: it uses the residual friction alone.",
        ),
        Note(
            lambda given, found: any(s.cohesion > 1 for s in given.joint_sets),
            'A cohesion of over 1 MPa is very high for a joint. If you mean kPa, add "kPa".',
        ),
        likely_slip(_AS_FOR_WEDGES["support_pressure"], 1, "kPa"),
        _SHORTENED,
    ),
    drawing=lambda given, found: found.drawing(),
    chart=Chart(y=("mean_volume", "volume_95", "mean_fallen"), x=("trend", "support_pressure")),
    source="DFN-DEM after Bagheri (2011), ch. 2; block theory (Goodman & Shi 1985)",
    assumptions=(
        _DISCS,
        "One section is analysed, as if each joint ran along the tunnel at its apparent dip. That "
        "is cautious for blocks that drop, but misses those that slide along the axis. A block of "
        "area A gives A m³ per metre of tunnel. The joints are dry.",
        "Kinematic: rigid blocks drop or slide, without turning and with no clamping; rock bridges "
        "never break. Support is a passive pressure, and carries whatever rests on its blocks.",
        "Dem: elastic blocks on joints that open and slip, under the field stress and gravity. "
        "It counts on clamping, which can be lost.",
    ),
    page="networks",
    example=(_SETS, "rectangle 4x3", 0, 0, 27, *[None] * 7, 3),
)

FUNCTIONS = (NETWORK_TRACES, NETWORK_BLOCKS)
