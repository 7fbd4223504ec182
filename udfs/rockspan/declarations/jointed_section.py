"""Mapped joints round an opening, by the discontinuum solver."""

import re
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from rockspan.arrays import Array
from rockspan.cells.declaration import (
    OUTPUT,
    Chart,
    Function,
    Note,
    Number,
    Output,
    Range,
    with_fs,
)
from rockspan.cells.quantities import COHESION, FRICTION, FS, UNIT_WEIGHT, likely_slip
from rockspan.cells.ranges import rows_of
from rockspan.cells.values import Grid
from rockspan.declarations import jointed_terms as jointed
from rockspan.declarations.ranges.opening import numbers_in, read_outline
from rockspan.errors import CellError, InputError

MOST_TRACES = 10_000
_COLUMNS = (
    *(Number(name, "Coordinate", "m", -1e7, 1e7) for name in ("x1", "y1", "x2", "y2")),
    replace(FRICTION, when_blank="that of all the joints"),
)


@dataclass(frozen=True, eq=False)
class Traces:
    ends: Array
    # NaN where the row has none of its own.
    friction: Array
    rows: Array


def read_traces(grid: Grid) -> Traces:
    """A first row may name the columns, in their order. One named `set` is passed over.

    >>> read_traces([["x1 y1 x2 y2 set; 0 4 2 6 1"]]).friction.tolist()
    [nan]
    """
    rows = rows_of(grid)
    names = (
        [re.sub(r"\W|\((m|°|deg)\)", "", str(cell or "").lower()) for cell in rows[0][1]]
        if rows
        else []
    )
    if names[:1] == ["x1"]:
        top, _ = rows.pop(0)
        expected = [column.name for column in _COLUMNS]
        if [name for name in names if name not in ("", "set")] not in (expected, expected[:4]):
            raise InputError(
                f"traces, row {top}: the columns are named {', '.join(filter(None, names))}, but "
                "they must be x1, y1, x2, y2 in m, and then friction if there is a fifth.",
                CellError.VALUE,
            )
        if "set" in names:
            at = names.index("set")
            rows = [(row, cells[:at] + cells[at + 1 :]) for row, cells in rows]
    if not 0 < len(rows) <= MOST_TRACES:
        text = f"traces has {len(rows):,} rows of numbers, but it takes 1 to {MOST_TRACES:,}."
        raise InputError(text, CellError.NUM if rows else CellError.VALUE)
    table = np.array([numbers_in(f"traces, row {row}", cells, _COLUMNS) for row, cells in rows])
    return Traces(table[:, :4], table[:, 4], np.array([row for row, _ in rows], float))


def _column(name: str, label: str, unit: str = "", per: str = "") -> Output:
    return Output(name, label, unit, shape="column", per=per)


_SETTLED = (
    Output("unstable_volume", "Volume of the key blocks that fall", "m³/m"),
    Output("fallen_volume", "Volume that falls in all", "m³/m"),
    Output("max_displacement", "Greatest movement of the rock that stays", "m"),
    Output("count", "Number of blocks"),
    _column("area", "Area", "m²"),
    _column("exposed", "Length in the opening", "m"),
    _column("displacement", "Movement", "m"),
    Output("state", "State", kind="text", shape="column"),
    _column("x", "Centre, across", "m"),
    _column("y", "Centre, up", "m"),
    _column("trace", "Row of the trace", per="trace"),
    _column("normal_force", "Normal force", "MN/m", "trace"),
    _column("shear_force", "Shear force", "MN/m", "trace"),
    _column("slip", "Greatest slip", "m", "trace"),
)
_AT_ONCE = (
    *(output.name for output in _SETTLED if output.name != "trace"),
    *("small_volume", "overstressed", "reaches_wall", "closure"),
)


def _solve(traces: Traces, section: Any, friction: float, **others: Any) -> jointed.Remembered:
    from rockspan.blocks.jointed.sketch import DrawnSection

    frictions = np.where(np.isnan(traces.friction), friction, traces.friction)
    analysis = partial(DrawnSection, traces.ends, section, friction=frictions, **others)
    found = jointed.Remembered(analysis, _AT_ONCE)
    vars(found).update(
        trace=traces.rows,
        slipped=_rows(traces.rows[found.overstressed]),
        idle=_rows(traces.rows[np.isnan(found.normal_force)]),
    )
    return found


def _rows(rows: Array) -> str:
    """
    >>> _rows(np.arange(1.0, 9)), _rows(np.ones(1))
    ('rows 1, 2, 3, 4, 5 and 3 more', 'row 1')
    """
    listed = ", ".join(f"{row:g}" for row in rows[:5])
    more = f" and {len(rows) - 5} more" * (len(rows) > 5)
    return listed and f"row{'s' * (len(rows) > 1)} {listed}{more}"


def _looks_like_sets(given: Any, found: Any) -> bool:
    return all(value in range(1, 13) for value in given.traces.friction.tolist())


_COHESION = replace(
    COHESION, help="Cohesion of the joints, lost where they open", high=20, default=0
)
_SUPPORT = Number(
    "support_pressure",
    "Uniform pressure on the whole wall",
    "MPa",
    0,
    20,
    default=0,
    synonyms=("support",),
)

JOINTED_SECTION = Function(
    name="JOINTED_SECTION",
    summary="The blocks that fall into an opening from the joints mapped round it, as elastic "
    "blocks under field stress. Slow.",
    category=jointed.CATEGORY,
    arguments=(
        Range(
            "traces",
            "A row per joint: x1, y1, x2, y2 in m, with y up, and [friction]",
            read_traces,
            synonyms=("joint traces",),
        ),
        Range(
            "section",
            'Rows of x, y in m, convex or not; or "rectangle 6x4", "arch 6x5", "ellipse 6x4" or '
            '"circle 5", with x = 0 on the centre line and y = 0 at the floor',
            read_outline,
            synonyms=("cross section", "profile"),
        ),
        *(jointed.MODULUS, jointed.POISSON, UNIT_WEIGHT, jointed.FRICTION, jointed.KN),
        Number(
            "sigma_h",
            "Horizontal field stress in the section, compression positive",
            "MPa",
            0,
            300,
            synonyms=("σh", "horizontal stress"),
        ),
        Number(
            "sigma_v", "Vertical field stress", "MPa", 0, 300, synonyms=("σv", "vertical stress")
        ),
        OUTPUT,
        jointed.KS,
        _COHESION,
        _SUPPORT,
        Number(
            "min_volume",
            "Blocks up to this size may fall, and are not counted",
            "m³/m",
            0,
            1000,
            default=0,
        ),
        jointed.MESH,
    ),
    outputs=(
        FS,
        *_SETTLED,
    ),
    solve=_solve,
    one_at_a_time=True,
    max_cases=100,
    factor="fs",
    notes=(
        Note(
            lambda given, found: not found.reaches_wall,
            "No trace comes near the opening. Check that the traces and the section share their "
            "coordinates: a shape in words has x = 0 on its centre line and y = 0 at its floor.",
            status="unchecked",
        ),
        Note(
            lambda given, found: not found.count,
            "These traces cut no block free, and the rock between them never breaks in this model.",
        ),
        Note(
            lambda given, found: found.bridged_volume > 0,
            "{found.bridged_volume:.3g} m³/m at the wall is held by bridges of rock under 1% of "
            "the opening's size, which never break in this model. Extend those traces to meet.",
            status="unchecked",
        ),
        Note(
            lambda given, found: found.closure > 0.04,
            "The joints are so soft that they close or shear by {found.closure:.0%} of the "
            "opening, where the model is not reliable. Check that kn and ks are in GPa/m.",
            status="unchecked",
        ),
        Note(
            lambda given, found: found.small_volume > 0,
            "Blocks no larger than min_volume fall too, {found.small_volume:.3g} m³/m in all, and "
            "are not counted.",
        ),
        Note(
            lambda given, found: 0 < found.fallen_volume < 0.01,
            "Only chips fall, {found.fallen_volume:.2g} m³/m in all: min_volume leaves them out.",
        ),
        Note(
            lambda given, found: bool(found.slipped),
            "The field stress alone is more than the traces in {found.slipped} can carry, so they "
            "slip far from the opening too, and the movements include that.",
        ),
        Note(
            lambda given, found: bool(found.idle),
            "The traces in {found.idle} are nowhere in the rock of the model.",
        ),
        Note(
            _looks_like_sets,
            "The fifth column of traces is read as friction, but looks like the numbers of sets.",
        ),
        Note(
            lambda given, found: found.wedged_volume > 0,
            "{found.wedged_volume:.3g} m³/m at the wall could drop or slide out, and is held only "
            "by clamping, jamming or support. Blasting or nearby mining can undo the first two, "
            "and a factor that rests on a jammed block is uncertain by 15% or more.",
        ),
        Note(
            lambda given, found: max(given.sigma_h, given.sigma_v) > 20,
            "At this stress the rock itself may spall or crush, which is not checked.",
        ),
        *(likely_slip(argument, 1, "kPa") for argument in (_COHESION, _SUPPORT)),
        jointed.lower_bound("fs"),
        jointed.VERY_STIFF,
        jointed.STIFF_JOINTS,
    ),
    chart=Chart(y=("fs",), x=("friction", "sigma_h", "sigma_v", "support_pressure", "kn")),
    drawing=lambda given, found: found.drawing,
    source="Distinct elements, as in Bagheri (2011), ch. 2 and 3",
    assumptions=(
        jointed.SOLVER,
        "Each joint runs along the opening, so no block is held at its ends. A trace that ends in "
        "the rock is a crack that does not grow.",
        "The field stress is uniform, and is released from the wall in steps. Gravity acts on the "
        "blocks that are cut free. A key block is one that falls and has a face in the opening.",
        "fs is the number by which the joints' cohesion and tan φ can be divided before a block "
        "over min_volume is lost. It takes credit for clamping by the field stress.",
    ),
    page="jointed-section",
    example=(
        "-1 4 0 8; 1 4 0 8",
        "rectangle 6x4",
        20,
        0.25,
        27,
        35,
        10,
        3,
        2,
        *[None] * 5,
        "coarse",
    ),
    not_sampled=(
        "Each case takes seconds, and a reliability analysis needs thousands. Sample WEDGE, or "
        "use NETWORK_BLOCKS."
    ),
)

FUNCTIONS = with_fs(JOINTED_SECTION)
