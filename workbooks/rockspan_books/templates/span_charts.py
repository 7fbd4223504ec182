"""For span-sweep: each rock against span, as charts and as lists."""

from openpyxl.chart import ScatterChart

from rockspan_books.style import palette
from rockspan_books.style.charts import xy_chart
from rockspan_books.style.curves import Axis, Curve, marks
from rockspan_books.templates.kit import legends
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import Call, or_words, plotted, quoted, when
from rockspan_books.templates.kit.page import InputTable, Page
from rockspan_books.templates.kit.tables import Field, Table
from rockspan_books.templates.kit.workings import number, step

ROOM = 8
_SPANS = 26
# The charts always reach the design span.
_FIRST, _LAST = "MIN(span_from,span)", "MAX(span_to,span)"
_TITLES = {
    "fs": "Least factor",
    "deflection": "Deflection at midspan",
    "fs_crushing": "Crushing",
    "fs_sliding": "Sliding",
    "fs_buckling": "Buckling",
}


def lay_out_charts(book: Book, table: InputTable, beams: list[Call], results: Table) -> None:
    """Two on the printed page, and the rest on sheets of their own."""
    page = book.front
    sweeps = {output: _sweep(book, table, beams, output) for output in _TITLES}
    line = book.workings.target_line(sweeps["fs"].all("span"))
    limits = _limits(book, results, beams)
    page.charts(_chart("fs", sweeps, line, limits), _chart("deflection", sweeps))
    legends.key(
        page, results.each("rock"), when(f"COUNT({limits.x})>0", quoted("◆ greatest safe span"))
    )

    modes = book.add_page("Modes", "Each mode of failure against span")
    for output in ("fs_crushing", "fs_sliding", "fs_buckling"):
        modes.charts(_chart(output, sweeps, line), rows=15)
        legends.key(modes, results.each("rock"))
    listing = book.add_page("Sweep", "The values behind the charts of the sheet Calculation")
    _list(listing, "Least factor of safety", sweeps["fs"], results, Field("", "", "", "0.00"))
    deflection = Field("", "", "mm", "0.0")
    _list(listing, _TITLES["deflection"], sweeps["deflection"], results, deflection)
    listing.note("A dash: there is no value, as when the bed has snapped through or is in uplift.")


def _sweep(book: Book, table: InputTable, beams: list[Call], output: str) -> Table:
    unit, scale = ("mm", "1000*") if output == "deflection" else ("", "")
    columns = [number(f"rock{row}", f"Rock {row + 1}", unit) for row in range(ROOM)]
    sweep = book.workings.table(_TITLES[output], [number("span", "Span", "m"), *columns], _SPANS)
    for point in range(_SPANS):
        sweep.fill(point, span=step(_FIRST, _LAST, point, _SPANS))
        for row, beam in enumerate(beams):
            value = scale + beam(output, span=sweep.cell("span", point))
            sweep.fill(point, **{f"rock{row}": plotted(value, table.sound[row])})
    return sweep


def _limits(book: Book, results: Table, beams: list[Call]) -> Curve:
    fields = (number("span", "Span", "m"), number("fs", "Factor"))
    points = book.workings.table("Greatest safe spans", fields, ROOM)
    for row, beam in enumerate(beams):
        span = results.cell("safe_to", row)
        charted = f"AND(ISNUMBER({span}),{span}>={_FIRST},{span}<={_LAST})"
        points.fill(
            row,
            span=plotted(span, charted),
            fs=plotted(beam("fs", span=span), charted),
        )
    return marks("", points.all("span"), points.all("fs"))


def _chart(output: str, sweeps: dict[str, Table], *extra: Curve) -> ScatterChart:
    sweep = sweeps[output]
    curves = [
        Curve(f"Rock {row + 1}", sweep.all("span"), sweep.all(f"rock{row}"), colour=colour)
        for row, colour in enumerate(palette.SERIES[:ROOM])
    ]
    y = Axis("Factor of safety", low=0)
    if output == "deflection":
        y = Axis("Deflection (mm)", low=0)
    elif output in ("fs_crushing", "fs_buckling"):
        y = Axis("Factor of safety", low=0.1, high=1000, log=True)
    return xy_chart(_TITLES[output], Axis("Span (m)"), y, [*extra, *curves], legend=False)


def _list(page: Page, title: str, sweep: Table, results: Table, kind: Field) -> None:
    page.heading(title)
    columns = [Field(f"rock{row}", "", "", kind.number_format, kind.kind) for row in range(ROOM)]
    listing = page.table(
        [Field("span", "Span", "m", "0.0", span=2), *columns], _SPANS, head_height=15
    )
    for row, column in enumerate(columns):
        name = results.cell("rock", row)
        listing.relabel(column.key, name, when(f'{name}<>""', quoted(kind.unit)))
        for point in range(_SPANS):
            value = or_words(sweep.cell(column.key, point))
            listing.fill(point, f'{name}<>""', **{column.key: value})
    for point in range(_SPANS):
        listing.fill(point, span=or_words(sweep.cell("span", point)))
