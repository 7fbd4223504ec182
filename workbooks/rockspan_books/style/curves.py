"""What a chart is to show: its axes, and its curves as references to cells."""

from dataclasses import dataclass
from typing import Literal

from openpyxl.utils import get_column_letter, quote_sheetname

from rockspan.drawing import Line
from rockspan_books.style import palette

_INKS = {
    "outline": (palette.INK, 2.0),
    "safe": (palette.PASS_INK, 1.5),
    "unsafe": (palette.FAIL_INK, 1.5),
    "faint": (palette.GREY, 0.5),
    "thin": (palette.INK, 0.75),
    "warning": (palette.SERIES[1], 2.0),
    "force": (palette.SERIES[0], 1.75),
    "support": (palette.SUPPORT, 2.25),
    "series": (None, 1.25),
}


@dataclass(frozen=True)
class Axis:
    """`label` holds the unit too. A `reverse` axis runs downward, as depth does."""

    label: str
    low: float | None = None
    high: float | None = None
    log: bool = False
    reverse: bool = False
    number_format: str = "General"
    step: float | None = None


@dataclass(frozen=True)
class Curve:
    """One series. `x` and `y` are references, as `reference` makes them.

    A blank cell leaves a gap and #N/A leaves the point out, but text, even "", plots as zero.
    `name_cell`, a reference too, gives a name that follows a cell. A curve with neither that
    nor a `name` stays out of the legend. The colour is by default the next of the palette.
    """

    name: str
    x: str
    y: str
    style: Literal["line", "dashed", "points", "line+points"] = "line"
    colour: str | None = None
    width: float = 1.75
    name_cell: str | None = None
    marker: Literal["circle", "diamond", "square", "triangle"] = "circle"
    marker_size: int = 5
    # The index of a point to write the name beside, instead of in the legend.
    label_at: int | None = None
    label_side: Literal["r", "l", "t", "b"] = "r"


def reference(sheet: str, column: int, first_row: int, last_row: int | None = None) -> str:
    """Cells of one column, for a chart or a formula.

    >>> reference("Results", 3, 2, 9), reference("Results", 3, 2)
    ("'Results'!$C$2:$C$9", "'Results'!$C$2")
    """
    letter = get_column_letter(column)
    first = f"{quote_sheetname(sheet)}!${letter}${first_row}"
    return first if last_row is None else f"{first}:${letter}${last_row}"


def target_curve(name: str, x: str, y: str) -> Curve:
    return Curve(name, x, y, "dashed", palette.FAIL_INK, 1.25)


def marks(name: str, x: str, y: str) -> Curve:
    """Points that stand out from the curves, such as the design."""
    return Curve(name, x, y, "points", palette.INK, marker="diamond", marker_size=8)


def drawn_curve(line: Line, x: str, y: str) -> Curve:
    """A drawing's line, whose points are in the cells `x` and `y`."""
    colour, width = _INKS[line.role]
    style: Literal["points", "line"] = "points" if line.dots else "line"
    return Curve(line.label, x, y, style, colour, width, marker_size=4)
