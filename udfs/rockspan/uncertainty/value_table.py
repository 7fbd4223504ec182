"""SENSITIVITY's table: a name and a value in each row, or else RELIABILITY's table."""

from dataclasses import dataclass

from rockspan.cells.ranges import rows_of
from rockspan.cells.units import split_quantity
from rockspan.cells.values import Cell, Grid, is_blank, shown
from rockspan.errors import CellError, InputError
from rockspan.uncertainty.tables import (
    DISTRIBUTIONS,
    InputRow,
    in_row,
    is_nil,
    read_inputs,
    read_name,
)

HELD = "held"


@dataclass(frozen=True)
class ValueRow:
    """`part` names one of several loads that add up to the argument. A `held` row is not varied."""

    input: InputRow
    part: str = ""
    held: bool = False


def read_values(grid: Grid) -> tuple[ValueRow, ...]:
    """Leaves out a header, and rows with no value: those arguments take their defaults.

    >>> row, = read_values([["Name", "Value", "Unit"], ["net_pressure: soil", 66, "kPa"]])
    >>> row.input.name, row.part, row.input.first
    ('net_pressure', 'soil', '66 kPa')
    """
    rows = [(number, [*cells, None, None]) for number, cells in rows_of(grid)]
    # "uniform" is also an option of some functions, but then no parameter follows it.
    if any(_word(cells[1]) in DISTRIBUTIONS and not is_blank(cells[2]) for _, cells in rows):
        return tuple(map(ValueRow, read_inputs(grid)))
    found = []
    for position, (number, (name, value, note, *_)) in enumerate(rows):
        if is_blank(value) or (position == 0 and _word(value) in ("value", "values", "mean")):
            continue
        with in_row("inputs", number):
            held = _word(note) == HELD
            whole, _, part = map(str.strip, read_name(name).partition(":"))
            given = value if held or is_nil(note) else _with_unit(whole, value, note)
            found.append(ValueRow(InputRow(number, whole, "fixed", given), part, held))
    return tuple(found)


def _word(cell: Cell) -> str:
    return cell.strip().lower() if isinstance(cell, str) else ""


def _with_unit(name: str, value: Cell, unit: Cell) -> str:
    """A unit beside a number is never ignored: 66 next to "kPa" is not 66 MPa."""
    text = f"{value} {unit}"
    if not isinstance(unit, str) or not split_quantity(text):
        raise InputError(
            f"{name} is {shown(value)} with {shown(unit)} beside it, but the third column takes "
            f'only a unit or "{HELD}".',
            CellError.VALUE,
        )
    return text
