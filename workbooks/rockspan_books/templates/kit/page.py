"""One sheet of a template, written from the top down on a grid of ten columns."""

import io
from collections.abc import Sequence
from dataclasses import dataclass, replace

from openpyxl.chart import BarChart, ScatterChart
from openpyxl.drawing.image import Image
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor, TwoCellAnchor
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.worksheet.worksheet import Worksheet

from rockspan.cells.declaration import Number
from rockspan_books.style import cells, charts, pages, palette
from rockspan_books.templates.kit import sketch
from rockspan_books.templates.kit.entries import ALWAYS, Entry
from rockspan_books.templates.kit.formulas import first_text, or_words, quoted, when
from rockspan_books.templates.kit.input_rules import grey_while_idle, hide_masked_unit, validate
from rockspan_books.templates.kit.ledger import Ledger
from rockspan_books.templates.kit.tables import (
    CHECK_INPUT,
    Field,
    Table,
    address,
    put_formula,
    put_text,
)
from rockspan_books.templates.kit.workings import words

WIDTHS = (17.5, *(9.6,) * 9)
COLUMNS = len(WIDTHS)
# The first column of the page's right half.
RIGHT = 6
ROW_HEIGHT = 14.25
DESIGN_MARK = "◆ marks the design."
_COLUMN_PIXELS = 67
# In the units that drawings are placed by.
_PIXEL = 9525
# In points: Excel draws it some 4% narrower, and LibreOffice 4% wider. Then the left edge, the
# middle and the right edge, as a column's index and an offset.
_PAGE_WIDTH = 570
_EDGES = ((0, 0), (4, 39 * _PIXEL), (COLUMNS, 0))
_LABEL = replace(cells.ROW, shrink=True, align="left", indent=1)
_UNIT = replace(cells.ROW, size=9, ink=palette.GREY, align="center")
_INPUT = replace(cells.INPUT, align="center", shrink=True)


@dataclass(frozen=True)
class InputTable:
    """`used` and `sound` are, for each row, formulas: it holds something; and nothing amiss.

    `count` is the formula of the number of rows in use.
    """

    cells: Table
    used: list[str]
    sound: list[str]
    count: str


class Page:
    def __init__(self, book: Ledger, sheet: Worksheet, row: int) -> None:
        self.book, self.sheet, self.row = book, sheet, row
        # The rows with which a printed page may begin.
        self.breaks: set[int] = set()

    def heading(self, text: str, right: str = "") -> None:
        """A heading across the page, or one for each half of it."""
        self.breaks.add(self.row)
        put_text(self.sheet, self.row, 1, text, cells.HEADING, RIGHT - 1 if right else COLUMNS)
        if right:
            look = replace(cells.HEADING, align="left", indent=1)
            put_text(self.sheet, self.row, RIGHT, right, look, COLUMNS - RIGHT + 1)
        self.advance(24)

    def reword_heading(self, formula: str, left: int = 1) -> None:
        """Lets the words of the heading just written follow the design."""
        self.sheet.cell(self.row - 1, left).value = f"={formula}"

    def advance(self, height: float) -> None:
        self.sheet.row_dimensions[self.row].height = height
        self.row += 1

    def tighten(self, rows: int) -> None:
        """Makes the rows just written as low as their text allows."""
        for row in range(self.row - rows, self.row):
            self.sheet.row_dimensions[row].height = 13

    def note(self, text: str) -> None:
        put_text(self.sheet, self.row, 1, text, replace(cells.NOTE, vertical="center"), COLUMNS)
        self.advance(pages.text_height(text, sum(WIDTHS), cells.NOTE.size))

    def live_note(self, formula: str, lines: int) -> None:
        look = replace(cells.NOTE, vertical="center")
        put_formula(self.sheet, self.row, 1, or_words(formula, ""), look, COLUMNS)
        self.advance(12 * lines)

    def aside(self, text: str, top: int, left: int, rows: int = 6) -> None:
        """A note in the free space from column `left` to the page's edge."""
        put_text(self.sheet, top, left, text, replace(cells.NOTE, indent=1, vertical="center"))
        self.sheet.merge_cells(
            start_row=top, end_row=top + rows - 1, start_column=left, end_column=COLUMNS
        )

    def inputs(self, *entries: Entry, left: int = 1) -> None:
        """Label, named cell and unit, on one half of the page."""
        for entry in entries:
            put_text(self.sheet, self.row, left, entry.label, _LABEL, 3)
            numeric = isinstance(entry.declared, Number)
            cell = self._enter(entry, self.row, left + 3, entry.example, 1 if numeric else 2)
            if numeric:
                put_text(self.sheet, self.row, left + 4, entry.unit, _UNIT)
                hide_masked_unit(self.sheet, entry, address(self.sheet, self.row, left + 4))
            validate(self.sheet, entry, cell)
            grey_while_idle(self.sheet, entry, cell, entry.is_valid(entry.name))
            grey_while_idle(
                self.sheet, replace(entry, masked=False), address(self.sheet, self.row, left)
            )
            self.book.name(entry.name, cell)
            self.book.glossary.append((entry.name, entry))
            self.book.record.add_input(entry)
            self.book.checks.inputs.append((entry.label, entry.fault(entry.name)))
            self.row += 1

    def input_table(
        self,
        name: str,
        entries: Sequence[Entry],
        example: Sequence[Sequence[float | str | None]],
        size: int,
        least: int = 1,
        used_if: str = ALWAYS,
        left: int = 1,
        masked: bool = False,
    ) -> InputTable:
        """A named table with room for `size` rows, of which `least` must be filled."""
        fields = [Field(entry.name, entry.label, entry.unit) for entry in entries]
        table = Table(self.sheet, self.row + 2, left, fields, size)
        table.head()
        for column, entry in enumerate(entries):
            for case in range(size):
                value = example[case][column] if case < len(example) else None
                self._enter(entry, *table.position(entry.name, case), value)
            validate(self.sheet, entry, table.all(entry.name), table.between(*_row(entries, 0)))
            idle = replace(entry, used_if=used_if, masked=masked)
            grey_while_idle(self.sheet, idle, table.all(entry.name))
            self.book.glossary.append((f"{name}: {entry.label}", idle))
        self.book.name(name, table.between((entries[0].name, 0), (entries[-1].name, size - 1)))
        self.book.record.add_table(name, table, example, used_if)
        self.row += size + 2
        return self._check_rows(name, entries, table, least, used_if)

    def table(self, fields: Sequence[Field], size: int, head_height: float = 27) -> Table:
        """Results with a row for each case."""
        table = Table(self.sheet, self.row + 2, 1, fields, size)
        table.head(head_height)
        table.dress(self.book.target)
        self.row += size + 2
        return table

    def comparison(
        self, cases: Sequence[str], fields: Sequence[Field], left: int = 1, wide: int = 1
    ) -> Table:
        """Results with `wide` columns for each of the `cases`; a plain list if there are none."""
        size = len(cases) or 1
        units = left + 3 + size * wide
        has_units = not cases or any(field.unit for field in fields)
        if cases:
            put_text(self.sheet, self.row, left, "", cells.HEADER, 3)
            for case, text in enumerate(cases):
                put_text(self.sheet, self.row, left + 3 + case * wide, text, cells.HEADER, wide)
            if has_units:
                put_text(self.sheet, self.row, units, "", cells.HEADER)
            self.advance(27 if max(map(len, cases)) > 10 * wide else 16)
        table = Table(self.sheet, self.row, left + 3, fields, size, across=wide)
        table.dress(self.book.target)
        for field in fields:
            put_text(self.sheet, self.row, left, field.label, _LABEL, 3)
            if has_units:
                put_text(self.sheet, self.row, units, field.unit, _UNIT)
            if field.unit:
                table.hide_unit_of_words(field.key, address(self.sheet, self.row, units))
            self.row += 1
        return table

    def results(self, *results: tuple[Field, str], left: int = 1) -> None:
        """A list of formulas, each in a cell that is named by its field's key."""
        table = self.comparison((), [field for field, _ in results], left)
        for field, formula in results:
            table.fill(**{field.key: formula})
            self.book.name(field.key, table.cell(field.key))

    def charts(self, *drawn: ScatterChart | BarChart | None, rows: int = 16) -> None:
        """One chart across the page, or two side by side. None leaves that half free."""
        if all(drawn) and not self.breaks & {self.row - 1, self.row - 2}:
            self.breaks.add(self.row)
        self.advance(6)
        width, height = chart_size(len(drawn), rows)
        foot = 58 if any(chart and chart.legend for chart in drawn) else 40
        for index, chart in enumerate(drawn):
            if chart is None:
                continue
            if chart.layout is None:
                margin = 100 if getattr(chart, "barDir", "") == "bar" else 46
                shares = margin / width, 28 / height, 1 - (margin + 16) / width
                charts.fix_plot_area(chart, *shares, 1 - (28 + foot) / height)
            edges = (_EDGES[(index + side) * 2 // len(drawn)] for side in (0, 1))
            start, end = (
                AnchorMarker(column, offset, row - 1)
                for (column, offset), row in zip(edges, (self.row, self.row + rows), strict=True)
            )
            chart.anchor = TwoCellAnchor(_from=start, to=end)  # type: ignore[assignment]
            self.sheet.add_chart(chart)
        self.row += rows

    def caption(self, text: str = "", also: str = '""') -> None:
        """What the marks of the charts above mean. `also` is a formula of further words."""
        marks = quoted(f"{DESIGN_MARK} {text}".strip()) + f"&{also}"
        self.remark(when(f'verdict="{CHECK_INPUT}"', quoted("Mend the input first."), marks))

    def remark(self, formula: str, ink: str = palette.GREY) -> None:
        """One centred line, under a chart."""
        look = replace(cells.NOTE, align="center", ink=ink)
        put_formula(self.sheet, self.row, 1, or_words(formula, ""), look, COLUMNS)
        self.advance(13)

    def sketch(
        self, drawn: sketch.Sketch, top: int, left: int = RIGHT, printed: bool = True
    ) -> None:
        """A sketch from row `top`, between column `left` and the page's edge; or else beyond it."""
        width = min(sketch.WIDTH, (COLUMNS - left + 1) * _COLUMN_PIXELS - 16)
        height = drawn.height * width // sketch.WIDTH
        picture = Image(io.BytesIO(drawn.png()))
        size = XDRPositiveSize2D(width * _PIXEL, height * _PIXEL)
        corner = AnchorMarker(
            left - 1 if printed else COLUMNS + 1, 14 * _PIXEL, top - 1, 8 * _PIXEL
        )
        picture.anchor = OneCellAnchor(corner, size)
        self.sheet.add_image(picture)
        if printed:
            self.row = max(self.row, top + int((height + 6) * 0.75 / ROW_HEIGHT) + 1)

    def close(self) -> None:
        for row in range(1, self.row):
            dimensions = self.sheet.row_dimensions[row]
            dimensions.height = dimensions.height or ROW_HEIGHT

    def _enter(
        self, entry: Entry, row: int, column: int, value: float | str | None, wide: int = 1
    ) -> str:
        named = column == 1 and not isinstance(entry.declared, Number)
        put_text(
            self.sheet,
            row,
            column,
            "",
            replace(_INPUT, align="left", indent=1) if named else _INPUT,
            wide,
        )
        cells.set_value(self.sheet.cell(row, column), value)  # type: ignore[arg-type]
        return address(self.sheet, row, column)

    def _check_rows(
        self, name: str, entries: Sequence[Entry], table: Table, least: int, used_if: str
    ) -> InputTable:
        title = name.replace("_", " ").capitalize()
        fields = (Field("used", "Row in use"), words("fault", "What is wrong with it", 8))
        rows = self.book.workings.table(f"{title}: rows", fields, table.size)
        for case in range(table.size):
            fault = '""'
            for entry in reversed(entries):
                where = f"{title}, row {case + 1}: "
                fault = entry.fault(table.cell(entry.name, case), where, fault)
            rows.fill(case, used=when(f"COUNTA({table.between(*_row(entries, case))})>0", "1", "0"))
            rows.fill(case, f"{rows.cell('used', case)}=1", fault=fault)
        fault, count = first_text(rows.each("fault")), f"SUM({rows.all('used')})"
        few = f"{title}: at least {least} {'row is' if least == 1 else 'rows are'} needed."
        if least:
            fault = when(f"AND({count}<{least},{used_if})", quoted(few), fault)
        resized = f"{title}: rows were inserted or deleted, which the formulas do not follow."
        fault = when(f"ROWS({name})<>{table.size}", quoted(resized), fault)
        self.book.checks.inputs.append((f"Table of {title.lower()}", fault))
        used = [f"{cell}=1" for cell in rows.each("used")]
        sound = [f'AND({a},{b}="")' for a, b in zip(used, rows.each("fault"), strict=True)]
        return InputTable(table, used, sound, count)


def chart_size(abreast: int, rows: int) -> tuple[float, float]:
    """In points, the width and height of each of so many charts side by side."""
    return _PAGE_WIDTH / abreast, rows * ROW_HEIGHT


def _row(entries: Sequence[Entry], case: int) -> tuple[tuple[str, int], tuple[str, int]]:
    return (entries[0].name, case), (entries[-1].name, case)
