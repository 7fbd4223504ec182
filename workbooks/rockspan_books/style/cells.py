"""How cells look, and how a value gets into one without changing its meaning.

Everything here serves ordinary and write-only worksheets alike.
"""

import re
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.worksheet.worksheet import Worksheet

from rockspan.cells.declaration import Output
from rockspan.cells.values import Cell
from rockspan.errors import CellError
from rockspan_books.style import palette

Align: TypeAlias = Literal["left", "center", "right"]
Tone: TypeAlias = Literal["pass", "warn", "fail", "idle", "unseen"]

_HAIRLINE = Side(style="thin", color=palette.RULE)
UNDERLINED = Border(bottom=_HAIRLINE)
BOXED = Border(left=_HAIRLINE, right=_HAIRLINE, top=_HAIRLINE, bottom=_HAIRLINE)


@dataclass(frozen=True)
class Look:
    """A cell's appearance. Adapt one with `dataclasses.replace`."""

    size: float = 10
    bold: bool = False
    italic: bool = False
    ink: str = palette.INK
    fill: str | None = None
    border: Border = field(default_factory=Border)
    align: Align | None = None
    vertical: Literal["top", "center", "bottom"] = "center"
    wrap: bool = False
    shrink: bool = False
    indent: int = 0
    number_format: str = "General"

    def apply(self, cell: SheetCell) -> None:
        cell.font = Font(
            name=palette.FONT, size=self.size, bold=self.bold, italic=self.italic, color=self.ink
        )
        if self.fill:
            cell.fill = PatternFill("solid", fgColor=self.fill)
        cell.border = self.border
        cell.alignment = Alignment(
            horizontal=self.align,
            vertical=self.vertical,
            wrap_text=self.wrap or None,
            indent=self.indent,
            shrink_to_fit=self.shrink or None,
        )
        cell.number_format = self.number_format


BODY = Look()
STRONG = Look(bold=True)
TITLE = Look(size=18, bold=True, ink=palette.NAVY)
SUBTITLE = Look(ink=palette.GREY)
HEADING = Look(
    size=12,
    bold=True,
    ink=palette.NAVY,
    vertical="bottom",
    border=Border(bottom=Side(style="medium", color=palette.NAVY)),
)
PARAGRAPH = Look(wrap=True, vertical="top", align="left")
NOTE = replace(PARAGRAPH, size=9, ink=palette.GREY)
HEADER = Look(size=9, bold=True, ink=palette.WHITE, fill=palette.NAVY, align="center", wrap=True)
UNITS = Look(size=9, ink=palette.GREY, fill=palette.PALE, align="center", border=UNDERLINED)
ROW = Look(border=UNDERLINED)
INPUT = Look(ink=palette.INPUT_INK, fill=palette.INPUT_FILL, border=BOXED)

# A factor with nothing to fail is 9999, which is no figure to print.
FACTOR_FORMAT = '[>=1000]">999";[<0]-0.00;0.00'
# Shows a star after a word, and leaves the value alone.
STARRED = '@"*"'
STARRED_LENGTH, STARRED_FIGURE = '0.00"*"', 'General"*"'
UNDER_TARGET = ";".join(['"under target"'] * 4)
# For a factor that so many places would round up to a pass.
_FINER = {3: "0.00000", 2: "0.000"}
NOT_USED = ";".join(['"not used"'] * 4)
# A small wedge must not read as none.
VOLUME_FORMAT = '[<0.001]"<0.001";[<0.1]0.000;#,##0.00'
# One section only: LibreOffice drops the minus sign from the last of several conditional ones.
NUMBER_FORMAT = "#,##0.000"
PROBABILITY_FORMAT = '[=0]0;[<0.000000001]"<1E-9";0.00E+00'
_FORMATS_BY_NAME = {
    "deflection": "0.0000",
    "creep_deflection": "0.0000",
    "deflection_ratio": "0.0000",
    **dict.fromkeys(("displacement", "max_displacement", "slip"), "0.00000"),
    "pullout_displacement": "0.00000",
    **dict.fromkeys(("count", "set", "sets", "strays", "trace", "magnification"), "0"),
    **dict.fromkeys(("realisation", "kept", "unsettled", "bolt_count"), "0"),
    "kappa": "#,##0.0",
    "weighted_count": "0.0",
    "s": "0.00E+00",
    **dict.fromkeys(("pf", "pf_low", "pf_high"), PROBABILITY_FORMAT),
    "beta": "0.00",
}
_FORMATS_BY_UNIT = {
    "°": "0.0",
    "%": "0.0",
    "m": "0.00",
    "t": "#,##0",
    "m³": "#,##0.00",
    "MWh": "#,##0.0",
}


def number_format(output: Output) -> str:
    if output.kind != "number":
        return FACTOR_FORMAT if output.kind == "factor" else "General"
    return _FORMATS_BY_NAME.get(output.name) or _FORMATS_BY_UNIT.get(output.unit, NUMBER_FORMAT)


_NOT_UNICODE = re.compile("[\ud800-\udfff\ufffe\uffff]")
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]|_(?=x[0-9A-Fa-f]{4}_)")


def storable(text: str) -> str:
    r"""Text as the file format spells it, so that a spreadsheet reads back what was given.

    >>> storable("bell\x07"), storable("_x0041_")
    ('bell_x0007_', '_x005F_x0041_')
    """
    text = _NOT_UNICODE.sub("\ufffd", text)
    return _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def set_value(cell: SheetCell, value: Cell) -> None:
    """Text stays text, be it "=1+1" or "#N/A", and a CellError is a real error."""
    if isinstance(value, CellError):
        cell.value = value.value
    elif isinstance(value, str):
        cell.value = storable(value)
        cell.data_type = "s"
        if value.startswith(("=", "+", "-", "@")):
            # Without the mark, editing the cell would turn it into a formula.
            cell.quotePrefix = True
    else:
        cell.value = value


def write(sheet: Worksheet, row: int, column: int, value: Cell, look: Look = BODY) -> SheetCell:
    """Put a value, never a formula, in a cell of an ordinary worksheet."""
    cell = sheet.cell(row, column)
    assert isinstance(cell, SheetCell), "the cell lies inside a merged range"
    look.apply(cell)
    set_value(cell, value)
    return cell


# Clear of the numbers that openpyxl gives to the formats of cells, from 164 up.
_CONDITIONAL_FORMATS = (
    STARRED,
    NOT_USED,
    STARRED_LENGTH,
    STARRED_FIGURE,
    UNDER_TARGET,
    *_FINER.values(),
)
_CONDITIONAL_FORMAT_IDS = {code: 300 + at for at, code in enumerate(_CONDITIONAL_FORMATS)}
_TONES = {
    "pass": (palette.PASS_INK, palette.PASS_FILL),
    "warn": (palette.WARN_INK, palette.WARN_FILL),
    "fail": (palette.FAIL_INK, palette.FAIL_FILL),
    "idle": (palette.GREY, palette.WHITE),
    "unseen": (palette.WHITE, palette.WHITE),
}


def colour_when(
    sheet: Worksheet, cells: str, condition: str, tone: Tone, number_format: str = ""
) -> None:
    """Colour `cells` where `condition`, a formula for the first of them without "=", holds.

    Of several conditions on the same cells, the first that holds wins.
    """
    ink, fill = _TONES[tone]
    style = DifferentialStyle(font=Font(color=ink), fill=PatternFill("solid", bgColor=fill))
    if number_format:
        style.numFmt = NumberFormat(_CONDITIONAL_FORMAT_IDS[number_format], number_format)
    rule = Rule(type="expression", formula=[condition], dxf=style, stopIfTrue=True)
    sheet.conditional_formatting.add(cells, rule)


def rounds_up_to_a_pass(factor: str, target: str, places: int = 2) -> str:
    """The formula of whether a factor under 1, or under `target`, would be printed as that."""
    tests = (f"AND({factor}<{end},ROUND({factor},{places})>={end})" for end in ("1", target))
    return f"IF(ISNUMBER({factor}),OR({','.join(tests)}),FALSE)"


def colour_factors(sheet: Worksheet, cells: str, target: str) -> None:
    """Green from `target` (a number or an absolute reference) up, red under it."""
    first = cells.split(":")[0].replace("$", "")
    for places, finer in _FINER.items():
        colour_when(sheet, cells, rounds_up_to_a_pass(first, target, places), "fail", finer)
    colour_when(sheet, cells, f"AND(ISNUMBER({first}),{first}<{target})", "fail")
    colour_when(sheet, cells, f"AND(ISNUMBER({first}),ISNUMBER({target}))", "pass")


def colour_statuses(sheet: Worksheet, cells: str) -> None:
    first = cells.split(":")[0].replace("$", "")
    colour_when(sheet, cells, f'{first}="stable"', "pass")
    colour_when(sheet, cells, f'OR({first}="unstable",{first}="invalid")', "fail")
    doubts = (f'{first}="{word}"' for word in ("yielding", "unchecked", "uplift", "falls short"))
    colour_when(sheet, cells, f"OR({','.join(doubts)})", "warn")
