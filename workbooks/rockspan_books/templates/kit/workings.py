"""The sheet that holds intermediate values and the data of the charts."""

from collections.abc import Sequence
from dataclasses import replace

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.worksheet.worksheet import Worksheet

from rockspan_books.style import cells, palette
from rockspan_books.style.curves import Curve, marks, target_curve
from rockspan_books.templates.kit.formulas import BLANK, plotted, when
from rockspan_books.templates.kit.tables import Field, Table, put, put_text

WIDTHS = (12,) * 11


class Workings:
    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        self._row, self._column = 4, len(WIDTHS) + 2
        put_text(sheet, 1, 1, "Workings", cells.TITLE, len(WIDTHS))
        purpose = "Nothing is entered here. #N/A marks a point that a chart leaves out."
        put_text(sheet, 2, 1, purpose, cells.SUBTITLE, len(WIDTHS))
        sheet.row_dimensions[1].height = 26
        sheet.page_setup.errors = "blank"
        faint = DifferentialStyle(font=Font(color=palette.RULE))
        sheet.conditional_formatting.add(
            "A1:BZ3000", Rule(type="expression", formula=["ISNA(A1)"], dxf=faint)
        )

    def table(self, title: str, fields: Sequence[Field], size: int) -> Table:
        assert sum(field.span for field in fields) <= len(WIDTHS) + 1, "it would reach those beside"
        put_text(self.sheet, self._row, 1, title, cells.HEADING, len(WIDTHS))
        table = Table(self.sheet, self._row + 3, 1, fields, size)
        table.head()
        for field in fields:
            look = replace(field.look, size=9, shrink=False, indent=0)
            for case in range(size):
                put(self.sheet, *table.position(field.key, case), look)
        self._row += size + 4
        return table

    def beside(self, title: str, labels: Sequence[str], size: int) -> Table:
        """A long table of bare numbers, to the right of the others."""
        put_text(self.sheet, 4, self._column, title, cells.HEADING, len(labels))
        fields = [Field(str(index), label) for index, label in enumerate(labels)]
        table = Table(self.sheet, 7, self._column, fields, size)
        table.head()
        self._column += len(labels) + 1
        return table

    def points(self, title: str, *points: tuple[str, str], only_if: str = "") -> tuple[str, str]:
        """The x and the y of a few points for a chart, as ranges."""
        table = self.table(title, (number("x", "x"), number("y", "y")), len(points))
        for case, (x, y) in enumerate(points):
            table.fill(case, x=plotted(x, only_if), y=plotted(y, only_if))
        return table.all("x"), table.all("y")

    def target_line(self, xs: str) -> Curve:
        """The target, drawn over the range `xs`."""
        # It runs on a little, so that its label stands clear of the curves.
        beyond = f"MAX({xs})+(MAX({xs})-MIN({xs}))/7"
        ends = ((x, "target_fs") for x in (f"MIN({xs})", beyond))
        line = target_curve("Target", *self.points("Target line", *ends))
        return replace(line, label_at=1, label_side="t")

    def worst(self, title: str, faults: Sequence[tuple[str, str]]) -> tuple[str, str]:
        """Of `faults`, each a sentence ("" if none) and a factor, that with the least factor.

        A fault that has no factor counts as 1: after a failure, and before a missed target.
        """
        table = self.table(title, (number("fs", "Factor"), words("text", "Fault", 10)), len(faults))
        for row, (text, factor) in enumerate(faults):
            rank = when(f"ISNUMBER({factor})", factor, "1") if factor else "1"
            table.fill(row, text=text, fs=when(f'{table.cell("text", row)}=""', BLANK, rank))
        least = f"MIN({table.all('fs')})"
        found = f"INDEX({table.all('text')},MATCH({least},{table.all('fs')},0))"
        # Here a fault that is itself in error is not lost, but passed on.
        return when(f'SUMPRODUCT(({table.all("text")}<>"")*1)=0', BLANK, found), least

    def design_marks(self, *points: tuple[str, str], only_if: str = "") -> Curve:
        """Where the design lies on a chart."""
        return marks("", *self.points("The design", *points, only_if=only_if))


def number(key: str, label: str, unit: str = "") -> Field:
    return Field(key, label, unit, "0.000")


def words(key: str, label: str, span: int = 4) -> Field:
    return Field(key, label, kind="name", span=span)


def step(first: str, last: str, index: int, count: int) -> str:
    """The value at `index` of `count` that are evenly spaced from `first` to `last`."""
    return plotted(f"{first}+({last}-({first}))*{index}/{count - 1}")
