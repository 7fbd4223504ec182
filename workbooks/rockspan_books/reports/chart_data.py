"""The cells that a report's charts plot."""

from collections.abc import Sequence

from rockspan.cells import Cell
from rockspan_books.reports.bulk import Bulk, Strip
from rockspan_books.style.cells import BODY, HEADER, write
from rockspan_books.style.curves import reference
from rockspan_books.style.pages import add_sheet


class ChartData:
    """A sheet of what the charts plot. An invalid case is #N/A there, which no chart draws."""

    NAME = "Chart data"

    def __init__(self) -> None:
        self._columns: list[tuple[str, Sequence[Cell]]] = []

    def add(self, header: str, cells: Sequence[Cell]) -> str:
        self._columns.append((header, cells))
        return reference(self.NAME, len(self._columns), 2, len(cells) + 1)

    def write(self, bulk: Bulk) -> None:
        if not self._columns:
            return
        sheet = add_sheet(bulk.workbook, self.NAME, [14] * len(self._columns))
        sheet.sheet_state = "hidden"
        for column, (header, _) in enumerate(self._columns, 1):
            write(sheet, 1, column, header, HEADER)
        bulk.append(sheet, [Strip(cells, BODY) for _, cells in self._columns])
