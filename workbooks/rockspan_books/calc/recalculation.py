"""Calculates every formula of a workbook, each after those that it needs."""

from functools import partial
from itertools import product

from rockspan.errors import CellError
from rockspan.progress import report_progress
from rockspan_books.calc.evaluator import evaluate, work_out
from rockspan_books.calc.grid import CellGrid, Pending
from rockspan_books.calc.scope import OurCall, Scope
from rockspan_books.calc.syntax import parse
from rockspan_books.calc.values import (
    Array,
    Data,
    Fault,
    Place,
    Scalar,
    Uncalculated,
    as_array,
    element,
)
from rockspan_books.xlsx.model import LAST_COLUMN, LAST_ROW, Area, Book, Formula, address_of

_MOST_PASSES = 12
_PROGRESS_STEP = 5000


class Recalculation:
    """One pass, given where each array formula's results go.

    `extents` ends as where they should have gone, which differs if a spill has changed in size.
    `cut_short` has the plain formulas that gave a table, and `calls` those that call rockspan.
    """

    def __init__(self, book: Book, extents: dict[Place, Area], restless: set[Place]) -> None:
        self.grid = CellGrid(book, extents)
        self.extents = dict(extents)
        self.cut_short: dict[Place, tuple[int, int]] = {}
        self.calls: dict[Place, list[OurCall]] = {}
        self._claimed: set[Place] = set()
        for place in restless:
            reason = f"the size of its result does not settle in {_MOST_PASSES} passes"
            self._fail(place, Uncalculated(reason))
        places = sorted(place for place, owner in self.grid.owners.items() if place == owner)
        for count, place in enumerate(places, 1):
            self._calculate(place)
            if len(places) > _PROGRESS_STEP and (count % 100 == 0 or count == len(places)):
                report_progress("Calculating", count, len(places))

    def _calculate(self, first: Place) -> None:
        # A stack of our own, since a column of formulas may be far deeper than Python's.
        stack, waiting = [first], set()
        while stack:
            place = stack[-1]
            if self.grid.is_done(place):
                waiting.discard(stack.pop())
                continue
            try:
                self._attempt(place)
            except Pending as pending:
                waiting.add(place)
                if waiting.isdisjoint(pending.places):
                    stack += reversed(pending.places)
                else:
                    self._fail(place, Uncalculated("it is part of a circular reference"))
            except Uncalculated as failure:
                self._fail(place, failure)

    def _attempt(self, place: Place) -> None:
        sheet, row, column = place
        formula = self.grid.book.sheets[sheet].formulas[row, column]
        if formula.kind == "data table":
            raise Uncalculated("rockspan does not calculate what-if data tables")
        shift = (row - formula.origin[0], column - formula.origin[1])
        scope = Scope(evaluate, self.grid, place, shift, arrays=formula.kind != "plain")
        data = work_out(parse(formula.text), scope, partial(_shown, formula))
        if scope.calls:
            self.calls[place] = scope.calls
        if formula.kind == "plain":
            if isinstance(data, list) and len(data) * len(data[0]) > 1:
                self.cut_short[place] = (len(data), len(data[0]))
            self._settle(place, element(data, 0, 0), place)
        else:
            self._fill(place, formula, data)

    def _fill(self, place: Place, formula: Formula, data: Data) -> None:
        if formula.kind == "spill":
            self._spill(place, as_array(data))
        padding = Fault(CellError.NA, "the result is smaller than its block of cells")
        if formula.text.endswith(",NA())"):
            # Its author turns every error into a chart's gap, and the spare cells are too.
            padding.kind = "gap"
        extent = self.extents[place]
        for target in self._targets(place):
            if target[1] <= extent.bottom and target[2] <= extent.right:
                value = element(data, target[1] - place[1], target[2] - place[2], padding)
                self._settle(target, value, place)
            else:
                self.grid.settle(target, None)

    def _spill(self, place: Place, array: Array) -> None:
        index, top, left = place
        sheet = self.grid.book.sheets[index]
        extent = Area(index, top, left, top + len(array) - 1, left + len(array[0]) - 1)
        self.extents[place] = Area(index, top, left, top, left)
        if extent.bottom > LAST_ROW or extent.right > LAST_COLUMN:
            raise Uncalculated(
                f"its result would spill off the sheet, which has {LAST_ROW:,} rows and "
                f"{LAST_COLUMN:,} columns",
                CellError.VALUE,
            )
        for at in list(extent.positions())[1:]:
            if (
                at in sheet.constants
                or (index, *at) in self._claimed
                or self.grid.owners.get((index, *at), place) != place
                or any(merged.holds(*at) for merged in sheet.merged)
            ):
                raise Uncalculated(
                    f"its result needs {extent.address}, but {address_of(*at)} is in the way",
                    CellError.VALUE,
                )
        self._claimed.update((index, *at) for at in extent.positions())
        self.extents[place] = extent

    def _targets(self, place: Place) -> list[Place]:
        if place not in self.grid.extents:
            return [place]
        extent, owners = self.grid.extents[place], self.grid.owners
        inside = product(place[:1], extent.rows, extent.columns)
        return [target for target in inside if owners[target] == place]

    def _settle(self, target: Place, value: Scalar, origin: Place) -> None:
        if isinstance(value, Fault) and value.origin is None:
            value.origin = origin
        self.grid.settle(target, 0.0 if value is None else value)

    def _fail(self, place: Place, failure: Uncalculated) -> None:
        failure = Uncalculated(failure.reason, failure.error, failure.origin or place)
        for target in self._targets(place):
            self.grid.fail(target, failure)


def _shown(formula: Formula, data: Data) -> Data:
    """As much of a result as its cells hold."""
    if formula.kind == "spill":
        return data
    rows, columns = (formula.extent.rows, formula.extent.columns) if formula.extent else ([1], [1])
    return [[element(data, i, j) for j in range(len(columns))] for i in range(len(rows))]


def recalculate(book: Book) -> Recalculation:
    extents = {
        (index, *position): formula.extent
        for index, sheet in enumerate(book.sheets)
        for position, formula in sheet.formulas.items()
        if formula.extent
    }
    restless: set[Place] = set()
    passes = 0
    while (done := Recalculation(book, extents, restless)).extents != extents:
        passes += 1
        if passes >= _MOST_PASSES:
            restless |= {place for place in extents if done.extents[place] != extents[place]}
        extents = done.extents
    return done
