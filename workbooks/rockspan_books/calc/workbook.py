"""Calculates a workbook's file, stores the values in it, and says what went wrong."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rockspan.cells import Cell, CellError, Grid, Value
from rockspan_books.calc.collecting import young_garbage_only
from rockspan_books.calc.evaluator import evaluate
from rockspan_books.calc.recalculation import Recalculation, recalculate
from rockspan_books.calc.references import Areas
from rockspan_books.calc.scope import Result, Scope
from rockspan_books.calc.syntax import parse
from rockspan_books.calc.values import Fault, Place, Uncalculated, plain
from rockspan_books.xlsx.charts import chart_parts, refresh_chart
from rockspan_books.xlsx.copies import SheetCopy
from rockspan_books.xlsx.model import MAX_CELLS, Area, Book, Position, address_of, cell_label
from rockspan_books.xlsx.package import Package, serialized
from rockspan_books.xlsx.reading import main_part, read_book
from rockspan_books.xlsx.writing import ask_for_recalculation

_TEMPLATE_MARK = "_inputs_sound"
_TEMPLATE_SHEETS = ("Calculation", "Checks", "Workings")


class Problem(NamedTuple):
    sheet: str
    cell: str
    text: str

    def __str__(self) -> str:
        return f"{cell_label(self.sheet, self.cell)}: {self.text}"


@dataclass(frozen=True)
class Calculated:
    """A workbook after calculation, with `entries` typed into it first.

    `copies` keeps, by part, the sheet that was written last, which differs little from the next.
    """

    package: Package
    done: Recalculation
    entries: Mapping[Place, Cell]
    complete_charts: bool
    copies: dict[str, SheetCopy] | None = None

    @property
    def book(self) -> Book:
        return self.done.grid.book

    def cell(self, place: Place) -> Cell:
        failure = self.done.grid.failures.get(place)
        return failure.error if failure else plain(self.done.grid.values.get(place))

    def cells(self, area: Area) -> Grid:
        used = self.done.grid.used_part(area)
        return [[self.cell((area.sheet, r, c)) for c in used.columns] for r in used.rows]

    def value(self, sheet: str, address: str) -> Value:
        """What a cell such as "B4" holds, or the rows of a range such as "B4:C9"."""
        return self.named(cell_label(sheet, address))

    def named(self, name: str) -> Value:
        """The same, for a defined name."""
        area = self.result_of(name)
        if not isinstance(area, Area):
            raise KeyError(name)
        return self.cell(area[:3]) if area.size == 1 else self.cells(area)

    def result_of(self, formula: str, sheet: int = 0) -> Result:
        """What a formula would give in the first cell of a sheet; None if we cannot tell."""
        scope = Scope(evaluate, self.done.grid, (sheet, 1, 1), arrays=True)
        try:
            with np.errstate(all="ignore"):
                return scope.result(parse(formula))
        except (Uncalculated, RecursionError):
            return None

    @cached_property
    def problems(self) -> list[Problem]:
        """The formulas that are in error or were not calculated. NA() is not an error."""
        found = dict(self._faults("error"))
        for place, failure in self.done.grid.failures.items():
            if failure.origin and failure.origin != place:
                found[place] = f"not calculated: it needs {self._label(failure.origin, place)}."
            else:
                found[place] = f"not calculated: {failure.reason}."
        return self._listed(found)

    @cached_property
    def notes(self) -> list[Problem]:
        """What a checker should know, although nothing is wrong with the input."""
        found = dict(self._faults("no answer"))
        for place, (height, width) in self.done.cut_short.items():
            found[place] = (
                f"shows only the first of {height} × {width} results. Name one output, "
                "or enter the formula as an array."
            )
        return [*self.hidden_refusals, *self._listed(found)]

    @cached_property
    def hidden_refusals(self) -> list[Problem]:
        """Formulas that show no error although a function refused a number, as after IFERROR."""
        found = {
            place: f"hides #NUM! {call.message}"
            for place, calls in self.done.calls.items()
            for call in calls
            if call.refused
            and not self._is_a_templates(place)
            and not isinstance(self.cell(place), CellError)
        }
        return self._listed(found)

    def _is_a_templates(self, place: Place) -> bool:
        """A template judges its own inputs, and may show a model that it does not use as refused.

        Its user's formulas stand in the input cells, or beside or under the page.
        """
        sheet = self.book.sheets[place[0]]
        if (None, _TEMPLATE_MARK) not in self.book.names or sheet.name not in _TEMPLATE_SHEETS:
            return False
        if sheet.name != _TEMPLATE_SHEETS[0]:
            return True
        page = self.result_of("_xlnm.Print_Area", place[0])
        is_input = any(area.holds(*place[1:]) for rule in sheet.validations for area in rule.areas)
        return not is_input and (not isinstance(page, Area) or page.holds(*place[1:]))

    def _faults(self, kind: str) -> Iterator[tuple[Place, str]]:
        grid = self.done.grid
        for place, owner in grid.owners.items():
            fault = grid.values.get(place)
            if not isinstance(fault, Fault) or fault.kind != kind:
                continue
            reason = fault.reason.removesuffix(".")
            if fault.origin is None or fault.origin == owner:
                yield place, f"{fault.error} {reason}."
            else:
                typed = "" if fault.origin in grid.owners else ", where it is written"
                yield place, f"{fault.error} from {self._label(fault.origin, place)}{typed}."

    def _label(self, place: Place, seen_from: Place) -> str:
        address = address_of(*place[1:])
        same_sheet = place[0] == seen_from[0]
        return address if same_sheet else cell_label(self.book.sheets[place[0]].name, address)

    def _listed(self, found: dict[Place, str]) -> list[Problem]:
        return [
            Problem(self.book.sheets[sheet].name, address_of(row, column), text)
            for (sheet, row, column), text in sorted(found.items())
        ]

    @cached_property
    def content(self) -> bytes:
        """The file, with every part that holds no changed value left byte for byte."""
        with young_garbage_only():
            changed = dict(self._sheets())
        for part in chart_parts(self.package):
            chart = self.package.xml(part)
            if refresh_chart(chart, self._plotted, self.complete_charts):
                changed[part] = serialized(chart)
        if self.done.grid.failures:
            part = main_part(self.package)
            if ask_for_recalculation(workbook := self.package.xml(part)):
                changed[part] = serialized(workbook)
        return self.package.saved(changed)

    def _sheets(self) -> Iterator[tuple[str, bytes]]:
        copies = {} if self.copies is None else self.copies
        for index, results in enumerate(self._results()):
            sheet = self.book.sheets[index]
            entries = {at[1:]: value for at, value in self.entries.items() if at[0] == index}
            if not sheet.formulas and not entries:
                continue
            copy = copies.pop(sheet.part, None)
            if not (copy and copy.change_to(self.package.content(sheet.part), results, entries)):
                copy = SheetCopy(self.package, sheet.part, results, entries)
            spills = (
                extent
                for place, extent in self.done.extents.items()
                if place[0] == index and sheet.formulas[place[1:]].kind == "spill"
            )
            yield sheet.part, copy.content(spills)
            if self.copies is not None:
                copies[sheet.part] = copy

    def _results(self) -> list[dict[Position, Cell]]:
        """By sheet, with None where a spill has shrunk."""
        grid = self.done.grid
        results: list[dict[Position, Cell]] = [{} for _ in self.book.sheets]
        for sheet, cells in zip(self.book.sheets, results, strict=True):
            for formula in sheet.formulas.values():
                if formula.extent:
                    cells.update(dict.fromkeys(formula.extent.positions()))
        for place in grid.owners:
            value = grid.values.get(place)
            results[place[0]][place[1:]] = self.cell(place) if value is None else plain(value)
        return results

    def _plotted(self, reference: str) -> list[Cell] | None:
        result = self.result_of(reference)
        if not isinstance(result, Area | Areas):
            return None
        areas = result.areas if isinstance(result, Areas) else (result,)
        if sum(self.done.grid.used_part(area).size for area in areas) > MAX_CELLS:
            return None
        return [cell for area in areas for row in self.cells(area) for cell in row]


class OpenWorkbook:
    """A file that is read once, and may be calculated many times with other inputs."""

    def __init__(self, content: bytes, name: str, *, complete_charts: bool = False) -> None:
        self._complete_charts = complete_charts
        self.package = Package(content, name)
        with young_garbage_only():
            self.book = read_book(self.package)
        self._copies: dict[str, SheetCopy] | None = None

    def calculate(self, entries: Mapping[Place, Cell] | None = None) -> Calculated:
        """`entries` are values for cells that have no formula. None empties a cell."""
        sheets = [
            replace(sheet, constants={**sheet.constants}, marked_numbers={**sheet.marked_numbers})
            for sheet in self.book.sheets
        ]
        for (index, row, column), value in (entries or {}).items():
            sheets[index].marked_numbers.pop((row, column), None)
            if value is None:
                sheets[index].constants.pop((row, column), None)
            else:
                sheets[index].constants[row, column] = value
        with young_garbage_only():
            done = recalculate(replace(self.book, sheets=sheets))
        # The sheets' trees are large, so they are kept only once it is plain that they are reused.
        copies, self._copies = self._copies, {} if self._copies is None else self._copies
        return Calculated(self.package, done, entries or {}, self._complete_charts, copies)


def calculate(content: bytes, name: str, *, complete_charts: bool = False) -> Calculated:
    """Calculate a file, or raise FileProblem, in which the file is called `name`.

    A chart's copy of its data is renewed; with `complete_charts`, one without a copy gets one.
    """
    return OpenWorkbook(content, name, complete_charts=complete_charts).calculate()
