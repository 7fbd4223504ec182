"""A block of cells addressed by a field's key and a case's number, whichever way it runs."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Literal
from weakref import WeakKeyDictionary

from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from rockspan.cells.declaration import Output
from rockspan_books.style import cells
from rockspan_books.style.cells import Look
from rockspan_books.templates.kit.formulas import says, when

OK, NOT_OK, CHECK_INPUT = "OK", "NOT OK", "CHECK INPUT"
# In the reason for an OK, what a caveat begins with.
CAVEAT_MARK = " *But"
_MODELS: WeakKeyDictionary[Worksheet, dict[Look, object]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Field:
    """A calculated quantity. A `factor` is coloured by the target; `span` cells are merged.

    A case is greyed out unless its `scope`, if the table has one, reads "yes".
    """

    key: str
    label: str
    unit: str = ""
    number_format: str = "General"
    kind: Literal["number", "factor", "status", "verdict", "text", "name", "scope"] = "number"
    span: int = 1

    @property
    def look(self) -> Look:
        return replace(
            cells.ROW,
            align="left" if self.kind == "name" else "center",
            indent=int(self.kind == "name"),
            bold=self.kind == "verdict",
            shrink=True,
            number_format=self.number_format,
        )


def field_of(output: Output, label: str = "", key: str = "") -> Field:
    field = Field(
        key or output.name, label or output.label, output.unit, cells.number_format(output)
    )
    return replace(field, kind="status" if output.name == "status" else output.kind)


def factor(key: str, label: str) -> Field:
    return Field(key, label, "", cells.FACTOR_FORMAT, "factor")


def address(sheet: Worksheet, row: int, column: int) -> str:
    return f"{quote_sheetname(sheet.title)}!${get_column_letter(column)}${row}"


def local(sheet: Worksheet, formula: str) -> str:
    """A formula or address as it is written on `sheet`: without that sheet's own name."""
    return formula.replace(f"{quote_sheetname(sheet.title)}!", "")


def put(sheet: Worksheet, row: int, column: int, look: Look, wide: int = 1) -> SheetCell:
    """An empty cell with its look, merged over `wide` columns."""
    cell = sheet.cell(row, column)
    assert isinstance(cell, SheetCell), "the cell lies inside a merged range"
    # Registering a style anew for each of thousands of cells would take most of the time.
    models = _MODELS.setdefault(sheet, {})
    if look not in models:
        look.apply(cell)
        models[look] = copy(cell._style)  # type: ignore[attr-defined]
    cell._style = copy(models[look])  # type: ignore[attr-defined]
    if wide > 1:
        sheet.merge_cells(
            start_row=row, end_row=row, start_column=column, end_column=column + wide - 1
        )
    return cell


def put_text(sheet: Worksheet, row: int, column: int, text: str, look: Look, wide: int = 1) -> None:
    cells.set_value(put(sheet, row, column, look, wide), text or None)


def put_formula(
    sheet: Worksheet, row: int, column: int, formula: str, look: Look, wide: int = 1
) -> str:
    put(sheet, row, column, look, wide).value = f"={local(sheet, formula)}"
    return address(sheet, row, column)


def is_starred(verdict: str, reason: str) -> bool:
    return verdict == OK and CAVEAT_MARK in reason


def starred_if(verdict: str, reason: str) -> str:
    """The same of two cells, so that the star stays with its row when a list is sorted."""
    return f'AND({verdict}="{OK}",{says(reason, CAVEAT_MARK)})'


def colour_verdicts(sheet: Worksheet, area: str) -> None:
    first = area.split(":")[0].replace("$", "")
    cells.colour_when(sheet, area, f'{first}="{OK}"', "pass")
    cells.colour_when(sheet, area, f'{first}="{NOT_OK}"', "fail")
    cells.colour_when(sheet, area, f'OR({first}="{CHECK_INPUT}",{first}="{OK}*")', "warn")


class Table:
    """`size` cases from (`top`, `left`): a row each, or else `across` columns each."""

    def __init__(
        self,
        sheet: Worksheet,
        top: int,
        left: int,
        fields: Sequence[Field],
        size: int,
        across: int = 0,
    ) -> None:
        self.sheet, self.size, self.fields = sheet, size, fields
        self._top, self._left, self._across = top, left, across
        self._offsets = {
            field.key: sum(1 if across else earlier.span for earlier in fields[:index])
            for index, field in enumerate(fields)
        }

    def position(self, key: str, case: int) -> tuple[int, int]:
        if self._across:
            return self._top + self._offsets[key], self._left + case * self._across
        return self._top + case, self._left + self._offsets[key]

    def cell(self, key: str, case: int = 0) -> str:
        return address(self.sheet, *self.position(key, case))

    def case(self, case: int = 0) -> dict[str, str]:
        return {key: self.cell(key, case) for key in self._offsets}

    def each(self, key: str) -> list[str]:
        return [self.cell(key, case) for case in range(self.size)]

    def between(self, first: tuple[str, int], last: tuple[str, int]) -> str:
        return f"{self.cell(*first)}:{local(self.sheet, self.cell(*last))}"

    def all(self, key: str) -> str:
        return self.between((key, 0), (key, self.size - 1))

    def fill(self, case: int = 0, only_if: str = "", /, **formulas: str) -> None:
        """Give one case its formulas, which read empty unless `only_if` holds."""
        for key, formula in formulas.items():
            text = when(only_if, formula) if only_if else formula
            self.sheet.cell(*self.position(key, case)).value = f"={local(self.sheet, text)}"

    def spread(self, first: tuple[str, int], last: tuple[str, int], formula: str) -> None:
        """One array formula over a block. Cells that its result does not reach read #N/A."""
        area = local(self.sheet, self.between(first, last)).replace("$", "")
        text = f"={local(self.sheet, formula)}"
        self.sheet[area.split(":")[0]] = ArrayFormula(area, text)

    def enter(self, case: int, /, **values: float | str | None) -> None:
        """Give one case its constants."""
        for key, value in values.items():
            cell = self.sheet.cell(*self.position(key, case))
            assert isinstance(cell, SheetCell)
            cells.set_value(cell, value)

    def dress(self, target: str = "") -> None:
        for field in self.fields:
            for case in range(self.size):
                put(
                    self.sheet,
                    *self.position(field.key, case),
                    field.look,
                    self._across or field.span,
                )
            area = local(self.sheet, self.all(field.key)).replace("$", "")
            for scope in (other for other in self.fields if other.kind == "scope"):
                first = local(self.sheet, self.cell(scope.key)).replace("$", "")
                cells.colour_when(self.sheet, area, f'{first}<>"yes"', "idle")
            if field.key == "fs_buckling" and target:
                self._mark_yielding(target, area)
            if field.kind == "factor" and target:
                cells.colour_factors(self.sheet, area, target)
            elif field.kind == "status":
                self._mark_short_of(target, area)
                cells.colour_statuses(self.sheet, area)
            elif field.kind == "verdict":
                colour_verdicts(self.sheet, area)

    def _mark_short_of(self, target: str, statuses: str) -> None:
        """A green "stable" would read as a pass beside a factor that misses the target."""
        keys = (f.key for f in self.fields if f.kind == "factor" and f.key in ("fs", "bare"))
        factors = [local(self.sheet, self.cell(key)).replace("$", "") for key in keys]
        if target and factors:
            short = ",".join(f"AND(ISNUMBER({fs}),{fs}<{target})" for fs in factors)
            stands = f'AND({statuses.split(":")[0]}="stable",OR({short}))'
            cells.colour_when(self.sheet, statuses, stands, "warn", cells.UNDER_TARGET)

    def _mark_yielding(self, target: str, factors: str) -> None:
        """A factor against buckling can meet the target, and yet be past the design limit."""
        for field in (other for other in self.fields if other.kind == "status"):
            status = local(self.sheet, self.cell(field.key)).replace("$", "")
            past = f'AND({status}="yielding",{factors.split(":")[0]}>={target})'
            cells.colour_when(self.sheet, factors, past, "warn")

    def hide_unit_of_words(self, key: str, unit: str) -> None:
        """Whites out the cell `unit` while the field has only words, as in "none m"."""
        values, first = local(self.sheet, self.all(key)), local(self.sheet, self.cell(key))
        words = f'AND(COUNT({values})=0,ISERROR(FIND(RIGHT(" "&{first},1),"0123456789")))'
        cells.colour_when(self.sheet, local(self.sheet, unit).replace("$", ""), words, "unseen")

    def relabel(self, key: str, label: str, unit: str) -> None:
        """Let formulas give a column's label and unit."""
        self.fill(-2, **{key: label})
        self.fill(-1, **{key: unit})

    def head(self, height: float = 27) -> None:
        """The labels two rows above a table that runs down, and the units one row above."""
        for field in self.fields:
            row, column = self.position(field.key, 0)
            put_text(self.sheet, row - 2, column, field.label, cells.HEADER, field.span)
            put_text(self.sheet, row - 1, column, field.unit, cells.UNITS, field.span)
        self.sheet.row_dimensions[self._top - 2].height = height
        has_units = any(field.unit for field in self.fields)
        self.sheet.row_dimensions[self._top - 1].height = 12.75 if has_units else 1
