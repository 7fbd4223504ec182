"""The ranges of a reliability formula, read as far as they can be without knowing the function."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from rockspan.cells.ranges import rows_of
from rockspan.cells.reading import read_word
from rockspan.cells.units import split_quantity
from rockspan.cells.values import Cell, Grid, is_blank, shown
from rockspan.errors import CellError, InputError

DISTRIBUTIONS = ("fixed", "normal", "lognormal", "uniform", "triangular")

_NO_SECOND = {
    "fixed": "takes no second parameter, but has {}. Clear that, or choose a distribution.",
    "triangular": "needs a min and a max in the fifth and sixth columns, but no second "
    "parameter: clear the {}.",
}
_HEADER = re.compile(r"(name|argument|variable|parameter|input)s?( name)?|distribution.*", re.I)


@dataclass(frozen=True)
class InputRow:
    number: int
    name: str
    distribution: str
    first: Cell = None
    second: Cell = None
    least: Cell = None
    most: Cell = None

    @property
    def bounded(self) -> bool:
        return not (is_nil(self.least) and is_nil(self.most))


@contextmanager
def in_row(table: str, number: int) -> Iterator[None]:
    """Puts the place before the text of any InputError."""
    try:
        yield
    except InputError as problem:
        raise InputError(f"{table}, row {number}: {problem}", problem.error, table) from None


def read_inputs(grid: Grid) -> tuple[InputRow, ...]:
    """Leaves out a header, rows with nothing but a name, and any column after the sixth."""
    rows = []
    for position, (number, cells) in enumerate(rows_of(grid)):
        name, distribution, *parameters = [*cells, *[None] * 5][:6]
        header = position == 0 and _is_header(name, distribution)
        if header or (is_blank(distribution) and all(map(is_blank, parameters))):
            continue
        with in_row("inputs", number):
            name = read_name(name)
            word = read_word(f"the distribution of {name}", distribution, DISTRIBUTIONS)
            row = InputRow(number, name, word, *parameters)
            if word in _NO_SECOND and not is_nil(row.second):
                text = f"{row.name} is {word}, and {_NO_SECOND[word]}"
                raise InputError(text.replace("{}", shown(row.second)), CellError.VALUE)
            rows.append(row)
    return tuple(rows)


def read_name(cell: Cell) -> str:
    if not isinstance(cell, str) or is_blank(cell):
        text = f"the name is {shown(cell)}, but the name of an argument is needed."
        raise InputError(text, CellError.VALUE)
    return cell.strip()


def is_nil(cell: Cell) -> bool:
    """Whether the cell is blank, zero or a dash, as one that does not apply may be."""
    if not isinstance(cell, str):
        return not cell
    quantity = split_quantity(cell)
    return quantity[0] == 0 if quantity else cell.strip() in ("", "-", "–", "—")


def _is_header(name: Cell, distribution: Cell) -> bool:
    # By its words alone: to take any odd first row for a header would hide a slip in it.
    words = [cell.strip() for cell in (name, distribution) if isinstance(cell, str)]
    return any(map(_HEADER.fullmatch, words)) and str(distribution).lower() not in DISTRIBUTIONS


def read_function(grid: Grid) -> str | Callable[..., Any]:
    cell: object = grid[0][0]
    if callable(cell):
        # One of our own Python functions is known by its declaration, with its ranges and modes.
        ours = getattr(cell, "__module__", "") == "rockspan"
        return str(getattr(cell, "__name__", "")) if ours else cell
    return _one_name("function", grid, '"VOUSSOIR_FS"')


def read_argument(grid: Grid) -> str:
    return _one_name("argument", grid, '"span"')


def _one_name(argument: str, grid: Grid, example: str) -> str:
    cells = [cell for row in grid for cell in row if not is_blank(cell)]
    if len(cells) == 1 and isinstance(cells[0], str):
        return cells[0].strip()
    given = shown(cells[0]) if len(cells) == 1 else "several cells"
    raise InputError(
        f"{argument} is {given}, but one name in quotation marks is needed, such as {example}.",
        CellError.VALUE,
    )
