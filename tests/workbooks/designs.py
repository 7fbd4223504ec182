"""Types a design into a template, as a user would, and calculates it."""

from functools import cache
from importlib import import_module

from rockspan.cells import CellError
from rockspan_books.calc import OpenWorkbook
from rockspan_books.templates import laid_out

TITLE_BLOCK = ("project", "by", "checked", "date")


def trials(name):
    """A template's own test module, which tells the tests of every template what to try.

    OTHER_DESIGN is unlike the example, in every table and in most inputs. BLANKED is an input
    that is needed. TABLES has, for each table, the columns that a row must fill.
    """
    return import_module(f"tests.workbooks.templates.test_{name.replace('-', '_')}")


class Template:
    def __init__(self, book):
        self.book = book
        self.draft = book.draft()
        self._open = OpenWorkbook(self.draft, book.title)
        self.example = self._open.calculate()

    def calculate(self, **inputs):
        """A list of rows replaces a whole table."""
        entries = {}
        for name, value in inputs.items():
            area = self.example.result_of(name)
            rows = value if isinstance(value, list) else [[value]]
            entries |= {(area.sheet, *at): None for at in area.positions()}
            for row, cells in enumerate(rows, area.top):
                for column, cell in enumerate(cells, area.left):
                    entries[area.sheet, row, column] = float(cell) if type(cell) is int else cell
        return self._open.calculate(entries)

    def table(self, name):
        """The example's rows, spare ones included."""
        area = self.example.result_of(name)
        return [[self.example.cell((area.sheet, r, c)) for c in area.columns] for r in area.rows]


@cache
def whole(name):
    return Template(laid_out(name))


@cache
def without_charts(name):
    """Quicker, for tests of the verdict: most of a template's formulas feed its charts."""
    book = laid_out(name)
    for row in book.workings.sheet.iter_rows():
        for cell in row:
            text = str(getattr(cell.value, "text", cell.value))
            # A picture that is measured, and not drawn, has a part in the verdict.
            if "+0,NA())" in text or ('"picture"' in text and "(IFERROR(INDEX(" not in text):
                cell.value = None
            # The steps of crown-pillar to its least thickness are slow, and no part of the verdict.
            if "EXP((-NORMSINV(" in text:
                cell.value = '=""'
    for row in book.workbook["Sweep"].iter_rows(min_row=8) if "Sweep" in book.workbook else ():
        for cell in row:
            if cell.data_type == "f":
                cell.value = None
    return Template(book)


def formula_values(calculated):
    """{(sheet, row, column): value} of every cell that has a formula."""
    return {
        (sheet.name, *at): calculated.cell((index, *at))
        for index, sheet in enumerate(calculated.book.sheets)
        for at in sheet.formulas
    }


def column(calculated, sheet, header):
    """The filled cells under the first `header` of a sheet, past its unit."""
    index, found = next((i, s) for i, s in enumerate(calculated.book.sheets) if s.name == sheet)
    row, left = min(at for at, text in found.constants.items() if text == header)
    cells = []
    while (value := calculated.cell((index, row + 2 + len(cells), left))) not in ("", None):
        cells.append(value)
    return cells


def across(calculated, sheet, label):
    """The calculated cells to the right of `label`, as far as the next label."""
    index, found = next((i, s) for i, s in enumerate(calculated.book.sheets) if s.name == sheet)
    row, left = max(at for at, text in found.constants.items() if text == label)
    stop = min((c for r, c in found.constants if r == row and c > left), default=99)
    places = sorted(c for r, c in found.formulas if r == row and left < c < stop)
    return [calculated.cell((index, row, c)) for c in places]


def verdicts(calculated):
    """Those of the rows of a table, in its last column."""
    cells = (cell for (cell,) in calculated.value("Calculation", "J10:J120"))
    return [cell for cell in cells if cell in ("OK", "OK*", "NOT OK")]


def other(name, **changes):
    return without_charts(name).calculate(**trials(name).OTHER_DESIGN | changes)


def assert_refused(calculated, label=""):
    assert calculated.named("verdict") == "CHECK INPUT", (label, calculated.named("reason"))
    assert label in calculated.named("reason")
    assert not {"OK", "OK*"} & set(formula_values(calculated).values())


def assert_charts_are_drawn(template, calculated):
    charts = [chart for sheet in template.book.workbook for chart in sheet._charts]
    assert charts
    for chart in charts:
        drawn = []
        for series in chart.series:
            values = series.yVal if chart.tagname == "scatterChart" else series.val
            cells = calculated.named(values.numRef.f)
            cells = [row[0] for row in cells] if isinstance(cells, list) else [cells]
            # An empty cell lifts the pen.
            assert all(isinstance(cell, float) or cell in (CellError.NA, None) for cell in cells)
            drawn.append(len(set(cells) - {CellError.NA, None}))
        # A margin may have only two inputs.
        assert max(drawn) >= (2 if chart.x_axis.delete and chart.tagname == "barChart" else 3)
