"""Compass readings, the sets that they fall into, and their stereonet."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from rockspan.arrays import Array
from rockspan.cells.declaration import OUTPUT, Choice, Function, Note, Number, Output, Range, Rule
from rockspan.cells.ranges import line_of
from rockspan.cells.reading import read_number
from rockspan.cells.values import Grid, is_blank, shown
from rockspan.declarations.ranges.opening import DIP, DIP_DIRECTION
from rockspan.errors import CellError, InputError
from rockspan.joints.compass import CONVENTIONS, GREATEST_BEARING, Plane, read_reading
from rockspan.joints.projection import PROJECTIONS
from rockspan.joints.sets import BLIND_ZONE, LEAST_READINGS
from rockspan.joints.survey import MOST_CIRCLES, Stereonet, Survey

MOST_READINGS = 200_000
BEARING = replace(DIP_DIRECTION, high=GREATEST_BEARING)
# A tenth of strays is usual.
MANY_STRAYS = 0.25


def _text(grid: Grid) -> str:
    if isinstance(cell := grid[0][0], str):
        return cell
    raise InputError(
        f'readings is {shown(cell)}, but text such as "45/060" is needed. Join two cells as '
        'A2&"/"&B2, and format a cell as text if it turns a reading into a date.',
        CellError.VALUE,
    )


def _orientation(readings: str, convention: str) -> Plane:
    try:
        return read_reading(readings, convention)
    except InputError as problem:
        text = f"readings is {shown(readings)}: {problem}"
        raise InputError(text, problem.error, "readings") from None


def _angles(grid: Grid, entry: Number) -> Array:
    """A row or a column of angles, with NaN for a blank."""
    cells = line_of(grid, entry.name)
    if len(cells) > MOST_READINGS:
        raise InputError(f"{entry.name} has {len(cells):,} entries, but takes {MOST_READINGS:,}.")

    angles = np.full(len(cells), np.nan)
    for index, cell in enumerate(cells):
        if type(cell) is float and entry.low <= cell <= entry.high:
            angles[index] = cell
        elif not is_blank(cell):
            angles[index] = read_number(
                replace(entry, name=f"{entry.name}, entry {index + 1},"), cell
            )
    return angles


def _paired(solver: Callable[..., Any], dips: Array, dip_directions: Array, **others: Any) -> Any:
    """Two ranges pair row by row. A row that is blank in both holds no reading."""
    both = np.full((2, max(len(dips), len(dip_directions))), np.nan)
    both[0, : len(dips)], both[1, : len(dip_directions)] = dips, dip_directions
    blank = np.isnan(both)
    if blank.all():
        raise InputError("dips is blank, but readings are needed.", CellError.VALUE, "dips")
    if (halves := np.flatnonzero(blank[0] != blank[1])).size:
        name = "dips" if blank[0, halves[0]] else "dip_directions"
        text = f"{name}, entry {halves[0] + 1}, is blank, but each joint needs both angles."
        raise InputError(text, CellError.VALUE, name)
    return solver(*both[:, : np.flatnonzero(~blank[0])[-1] + 1], **others)


_READINGS = (
    Range(
        "dips",
        "Dips of the joints, a row or column",
        partial(_angles, entry=replace(DIP, name="dips")),
        "°",
    ),
    Range(
        "dip_directions",
        "Their dip directions, clockwise from north",
        partial(_angles, entry=replace(BEARING, name="dip_directions")),
        "°",
    ),
)
_NET = (
    Choice("projection", "The stereonet's projection", PROJECTIONS, default=PROJECTIONS[0]),
    Number("trend", "Bearing of a tunnel's axis, to draw", "°", -360, 720, when_blank="none"),
    Number("plunge", "Slope of that axis, downward positive", "°", -90, 90, default=0),
)
_PICTURE = Output("picture", "Points of the stereonet", shape="table")
_EXAMPLE = ("84 88 86 79 87 82 31 28 35 25 33", "92 268 275 88 95 101 10 355 4 18 350")


def _column(name: str, label: str, unit: str = "") -> Output:
    return Output(name, label, unit, shape="column")


ORIENTATION = Function(
    name="ORIENTATION",
    summary='Dip and dip direction of a compass reading such as "45/060" or "N30E 45SE".',
    category="Blocks",
    arguments=(
        Range("readings", "A reading as text, or a range of them", _text, per_cell=True),
        OUTPUT,
        Choice(
            "convention",
            "What two bare numbers are (strike by the right-hand rule; trend and plunge of a pole)",
            CONVENTIONS,
            default=CONVENTIONS[0],
        ),
    ),
    outputs=(Output("dip", "Dip", "°"), Output("dip_direction", "Dip direction", "°")),
    solve=_orientation,
    one_at_a_time=True,
    source="The conventions of the geological compass",
    assumptions=(
        "Bearings are clockwise from north, with no correction for declination. Under the "
        "right-hand rule a plane dips to the right of its strike.",
    ),
    page="joint-sets",
    example=("N30E 45SE",),
)

JOINT_SETS = Function(
    name="JOINT_SETS",
    summary="The sets in a survey of joints, largest first, and the set of each reading.",
    category="Blocks",
    arguments=(
        *_READINGS,
        OUTPUT,
        Number("sets", "Number of sets", "", 1, 12, when_blank="it is found", whole=True),
        Number(
            "scanline_trend",
            "Bearing of the scanline or borehole",
            "°",
            -360,
            720,
            when_blank="there is no correction",
        ),
        Number("scanline_plunge", "Its slope, downward positive", "°", -90, 90, when_blank="0"),
        *_NET,
    ),
    outputs=(
        _column("dip", "Mean dip", "°"),
        _column("dip_direction", "Mean dip direction", "°"),
        _column("count", "Number of readings"),
        _column("kappa", "Fisher's constant"),
        _column("cone_95", "95% cone of the mean", "°"),
        Output("set", "Set, or 0 for a stray", shape="column", per="reading"),
        Output("sets", "Number of sets"),
        Output("strays", "Number of strays"),
        _column("weighted_count", "Readings, corrected for the scanline"),
        _PICTURE,
    ),
    solve=partial(_paired, Survey),
    one_at_a_time=True,
    rules=(
        Rule(
            lambda given: (
                math.isnan(given.scanline_trend) and not math.isnan(given.scanline_plunge)
            ),
            "scanline_plunge is {given.scanline_plunge:g}, but scanline_trend is blank. Give "
            "both; for an upright hole any trend will do.",
        ),
    ),
    notes=(
        Note(
            lambda given, found: bool(found.too_few),
            f"Readings also gather at {{found.too_few}}: under {LEAST_READINGS}, so they count as "
            "strays. They may be a set that needs more mapping.",
        ),
        Note(
            lambda given, found: found.stray_share > MANY_STRAYS,
            "{found.strays} readings ({found.stray_share:.0%}) are in no set. Such joints can "
            "close blocks too, and an analysis of the sets leaves them out.",
        ),
        Note(
            lambda given, found: bool(found.drawn_out),
            "{found.drawn_out}: the poles are drawn out along a line, and may be two sets. See the "
            "stereonet, and try one set more.",
        ),
        Note(
            lambda given, found: bool(found.close),
            "{found.close}, and may be one set. Sets so close make long, thin wedges that need "
            "much support: if the stereonet shows one peak there, ask for one set fewer.",
        ),
        Note(
            lambda given, found: given.sets > 0 and found.passed_over > 0,
            "The readings show {found.passed_over} more than the {given.sets:g} asked for.",
        ),
        Note(
            lambda given, found: bool(found.blind),
            f"{{found.blind}}: many joints lie within {BLIND_ZONE:g}° of the scanline, where the "
            "correction falls short. Map along another direction too.",
        ),
    ),
    drawing=lambda given, found: found.drawing(),
    source="A mixture of Fisher distributions, chosen by Schwarz's criterion; Terzaghi (1965)",
    assumptions=(
        "Each set's poles scatter by Fisher's distribution, and strays lie at random. Sets under "
        "about 25° apart are told apart only if there is a gap between them.",
        "A set that the survey did not meet is not found: a scanline misses the joints that run "
        "along it, and no correction brings them back.",
    ),
    page="joint-sets",
    example=_EXAMPLE,
)

STEREONET = Function(
    name="STEREONET",
    summary="Poles and great circles of planes on the lower hemisphere, for a scatter chart.",
    category="Blocks",
    arguments=(*_READINGS, OUTPUT, *_NET),
    outputs=(
        _column("x", "Pole, east"),
        _column("y", "Pole, north"),
        Output("circles", "The rim and the great circles", shape="table"),
        _column("density", "Smoothed density: poles per 1% of the area", "%"),
        _PICTURE,
    ),
    solve=partial(_paired, Stereonet),
    one_at_a_time=True,
    notes=(
        Note(
            lambda given, found: found.planes > MOST_CIRCLES,
            f"There are over {MOST_CIRCLES} planes, so circles holds the rim alone.",
        ),
    ),
    drawing=lambda given, found: found.drawing(),
    source="Lambert's and the stereographic projection; density after Vollmer (1995)",
    assumptions=("The net has the radius 1, with north up, and shows the lower hemisphere.",),
    page="joint-sets",
    example=("50 65 70", "30 150 260"),
)

FUNCTIONS = (ORIENTATION, JOINT_SETS, STEREONET)
