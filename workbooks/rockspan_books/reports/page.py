"""An upright page that is written from the top down."""

from collections.abc import Sequence
from dataclasses import replace

from openpyxl import Workbook
from openpyxl.chart import BarChart, ScatterChart
from openpyxl.worksheet.pagebreak import Break

from rockspan.cells import Cell
from rockspan_books.reports.bulk import Formula
from rockspan_books.style import cells as looks
from rockspan_books.style.cells import Look, write
from rockspan_books.style.charts import place
from rockspan_books.style.pages import add_sheet, text_height

COLUMNS = 12
LEFT = replace(looks.ROW, align="left", wrap=True)

_WIDTH = 7.9
_LINE = 15
_POINTS_PER_CM = 28.35
_PAGE_HEIGHT = 770


def _height(pieces: Sequence[tuple[Cell, int, Look]], least: float = _LINE) -> float:
    heights = [
        text_height(value, width * _WIDTH, look.size)
        for value, width, look in pieces
        if look.wrap and isinstance(value, str) and not isinstance(value, Formula)
    ]
    return max([least, *heights])


class Page:
    """Twelve columns, of which each piece of a line takes some."""

    def __init__(self, workbook: Workbook, name: str) -> None:
        self.workbook = workbook
        self.sheet = add_sheet(workbook, name, [_WIDTH] * COLUMNS)
        self.row = 0
        self._used = 0.0

    def line(self, *pieces: tuple[Cell, int, Look], height: float = _LINE) -> None:
        """Each piece is a value, the number of columns that it takes, and its look."""
        self._advance(_height(pieces, height))
        column = 1
        for value, width, look in pieces:
            for covered in range(column + 1, column + width):
                write(self.sheet, self.row, covered, None, look)
            is_formula = isinstance(value, Formula)
            cell = write(self.sheet, self.row, column, None if is_formula else value, look)
            if is_formula:
                cell.value = f"={value}"
            if width > 1:
                self.sheet.merge_cells(None, self.row, column, self.row, column + width - 1)
            column += width

    def text(self, text: Cell, look: Look = looks.PARAGRAPH, height: float = _LINE) -> None:
        self.line((text, COLUMNS, look), height=height)

    def heading(self, text: str, look: Look = looks.HEADING) -> None:
        self.keep(90)
        self.text(text, look, height=26)
        self.gap(4)

    def table(
        self, columns: Sequence[tuple[str, int, Look]], rows: Sequence[Sequence[Cell]]
    ) -> None:
        """Each column has a header, a width and the look of its cells."""
        header = [(h, w, replace(looks.HEADER, align=look.align)) for h, w, look in columns]
        self.line(*header)
        for row in rows:
            pieces = [(cell, w, look) for cell, (_, w, look) in zip(row, columns, strict=True)]
            if self._used + _height(pieces) > _PAGE_HEIGHT:
                self.turn()
                self.line(*header)
            self.line(*pieces)

    def chart(self, chart: ScatterChart | BarChart, to_scale: bool = False) -> None:
        """One that is `to_scale` keeps its own size; any other is as wide as the page."""
        height = chart.height * _POINTS_PER_CM + 8
        self.keep(height)
        self._advance(height)
        place(self.sheet, chart, f"A{self.row}" if to_scale else f"A{self.row}:L{self.row}")

    def gap(self, height: float = 8) -> None:
        self._advance(height)

    def keep(self, height: float) -> None:
        """Start a new page unless this much fits on the present one."""
        if self._used + height > _PAGE_HEIGHT:
            self.turn()

    def turn(self) -> None:
        if self._used:
            self.sheet.row_breaks.append(Break(id=self.row))
            self._used = 0

    def _advance(self, height: float) -> None:
        self.keep(height)
        self.row += 1
        self._used += height
        self.sheet.row_dimensions[self.row].height = height
        self.sheet.print_area = f"A1:L{self.row}"
