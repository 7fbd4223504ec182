"""The margin of each input of any factor of safety."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal

from rockspan.cells.declaration import OUTPUT, Choice, Function, Note, Number, Output, Range
from rockspan.cells.quantities import FS
from rockspan.uncertainty.tables import read_function
from rockspan.uncertainty.value_table import ValueRow, read_values

if TYPE_CHECKING:
    from rockspan.uncertainty.sensitivity import Sensitivity


def _sensitivity(
    function: str | Callable[..., Any],
    inputs: Sequence[ValueRow],
    change: float,
    threshold: float,
    reach: float,
    water_from: str,
    side: str,
) -> "Sensitivity":
    # Imported late: it needs the catalogue, of which this module is a part.
    from rockspan.uncertainty.sensitivity import Sensitivity

    return Sensitivity(function, inputs, change, threshold, reach, water_from, side)


def _inherited(status: Literal["yielding", "unchecked", "uplift"]) -> Note:
    return Note(
        lambda given, found: found.verdict.status == status,
        f"The case as given has the status {status}.",
        status,
    )


SENSITIVITY = Function(
    name="SENSITIVITY",
    summary="How far each input of any factor of safety can move before the design fails.",
    category="Reliability",
    arguments=(
        Range("function", 'Name of a factor of safety, such as "VOUSSOIR_FS"', read_function),
        Range(
            "inputs",
            'A row per argument: name, value, and if wanted a unit or "held". Rows such as '
            '"net_pressure: soil" are parts that add up. Or RELIABILITY\'s table, at its means',
            read_values,
        ),
        OUTPUT,
        Number("change", "Change of each input for fs_low and fs_high", "%", 0, 100, default=15),
        Number("threshold", "Failure is a factor under this", "", 0.01, 1000, default=1),
        Number(
            "reach",
            "How far from each value a break-even is sought",
            "%",
            0,
            1e6,
            when_blank="over the argument's whole range",
        ),
        Choice(
            "water_from",
            "As a crown pillar's t varies, the water keeps its height above its base, or its top",
            ("base", "top"),
            "base",
        ),
        Choice(
            "side",
            "Which way each input moves in the search for its break-even",
            ("either", "smaller", "larger"),
            "either",
        ),
    ),
    outputs=(
        Output("name", "Input", kind="text", shape="column"),
        Output("value", "Value, in the argument's unit", shape="column"),
        Output("fs_low", "Factor with the input reduced", kind="factor", shape="column"),
        Output("fs_high", "Factor with the input increased", kind="factor", shape="column"),
        Output("break_even", "Nearest value at which the factor crosses", shape="column"),
        Output("margin", "Distance to the break-even value", "%", shape="column"),
        FS,
        Output("least_margin", "Least margin", "%"),
        Output("governing", "Input with the least margin", kind="text"),
    ),
    solve=_sensitivity,
    source="One input at a time, by a stepped search and repeated sectioning",
    assumptions=(
        "Each input moves alone. Two that move together can cause failure sooner.",
        "A case in uplift counts as no failure. An input of 0 has no margin, nor has a bearing.",
    ),
    page="sensitivity",
    example=(
        "VOUSSOIR_FS",
        [
            ["span", 10.0],
            ["t", 1.0],
            ["E", 1.75],
            ["unit_weight", 25.1],
            ["ucs", 8.0],
            ["friction", 25.0],
        ],
    ),
    notes=(
        Note(
            lambda given, found: found.fails,
            "The factor is already under {given.threshold:g}, so each margin is the distance "
            "to passing, not to failure.",
        ),
        Note(
            lambda given, found: not found.fails and found.least_margin < given.change,
            "The factor falls under {given.threshold:g} if {found.governing} changes by "
            "{found.least_margin:.3g}%.",
        ),
        Note(
            lambda given, found: found.holds_water,
            "The margin of t holds the water's height, so a thicker pillar has less water over it. "
            'If the back moves and the water stays, set water_from to "top".',
        ),
        _inherited("yielding"),
        _inherited("unchecked"),
        _inherited("uplift"),
        Note(lambda given, found: bool(found.warnings), "{found.warnings}"),
    ),
    factor="fs",
    one_at_a_time=True,
)

FUNCTIONS = (SENSITIVITY,)
