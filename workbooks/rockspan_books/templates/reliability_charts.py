"""For the reliability template: the design point, its sensitivities, and the histogram."""

from collections.abc import Callable

from openpyxl.chart import BarChart

from rockspan_books.style import palette
from rockspan_books.style.charts import bar_chart
from rockspan_books.style.curves import Axis, Curve
from rockspan_books.templates.kit import legends
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import Call, or_words, plotted, quoted, when
from rockspan_books.templates.kit.page import Page
from rockspan_books.templates.kit.tables import Field, Table
from rockspan_books.templates.kit.workings import number

_VARIABLES, _BINS = 10, 20


def lay_out(book: Book, analysis: Call, sampling: Call, spell: Callable[[str], str]) -> None:
    page = book.front
    factors = _factors(page, analysis, spell)
    weights = book.workings.table("Sensitivities", [number("alpha", "Sensitivity")], _VARIABLES)
    for row, cell in enumerate(factors.each("sensitivity")):
        weights.fill(row, alpha=plotted(cell, f"ISNUMBER({cell})"))
    sensitivities = bar_chart(
        "Sensitivities",
        "Variable",
        Axis("Sensitivity factor (resistances positive)", -1, 1, step=0.5),
        [Curve("Sensitivity", factors.all("variable"), weights.all("alpha"))],
        horizontal=True,
    )
    histogram, bars = _histogram(book, sampling)
    page.charts(sensitivities, histogram, rows=20)
    legends.key_of_drawn(page, bars, left=7, wide=1)


def _factors(page: Page, analysis: Call, spell: Callable[[str], str]) -> Table:
    page.heading("The design point of the likeliest mode, by FORM")
    # In the order of the columns of the output "factors".
    fields = (
        Field("variable", "Variable", kind="name", span=2),
        Field("sensitivity", "Sensitivity factor", "", "0.000", span=2),
        Field("value", "Design value", "", "0.000", span=2),
        Field("partial", "Partial factor", "", "0.00", span=2),
        Field("role", "Acts as", kind="text"),
        Field("unit", "Unit", kind="text"),
    )
    shown = [fields[index] for index in (0, 4, 1, 2, 5, 3)]
    table = page.table(shown, _VARIABLES, head_height=15)
    for row in range(_VARIABLES):
        entries = {
            field.key: f"INDEX({analysis('factors')},{row + 2},{column})"
            for column, field in enumerate(fields, 1)
        }
        table.fill(row, variable=or_words(spell(entries.pop("variable")), ""))
        entries["unit"] += '&""'
        listed = f'{table.cell("variable", row)}<>""'
        table.fill(row, listed, **{key: or_words(entry) for key, entry in entries.items()})
    beyond = f"INDEX({analysis('factors')},{_VARIABLES + 2},1)"
    more = quoted(f"Only the first {_VARIABLES} variables are listed; all are analysed.")
    page.book.checks.warnings.append(when(f"ISTEXT({beyond})", more))
    return table


def _histogram(book: Book, sampling: Call) -> tuple[BarChart, list[Curve]]:
    # The first class takes the whole tail, so it may lie on both sides of the threshold.
    classes = {
        "Fails": palette.FAIL_INK,
        "Some fail": palette.SERIES[1],
        "Holds": palette.SERIES[0],
    }
    columns = {"From": 1, "To": 2, "Share": 4}
    fields = [*(number(label, label) for label in (*columns, *classes)), Field("label", "Label")]
    table = book.workings.table("Histogram", fields, _BINS)
    for row in range(_BINS):
        at = table.case(row)
        below, above = f"{at['To']}<=threshold+1E-9", f"{at['From']}>=threshold-1E-9"
        tests = (below, f"NOT(OR({below},{above}))", f"AND({above},NOT({below}))")
        table.fill(
            row,
            **{
                key: plotted(f"INDEX({sampling('histogram')},{row + 2},{column})")
                for key, column in columns.items()
            },
            **{
                k: plotted(when(test, at["Share"], "0"))
                for k, test in zip(classes, tests, strict=True)
            },
            label=or_words(f'ROUND({at["To"]},3)&""', "") if row < _BINS - 1 else '"more"',
        )
    bars = [
        Curve(label, table.all("label"), table.all(label), colour=colour)
        for label, colour in classes.items()
    ]
    share = Axis("Share of the samples", low=0, number_format="0%")
    chart = bar_chart(
        "Histogram of the factor", "Factor of safety, up to", share, bars, stacked=True, gap=10
    )
    chart.x_axis.tickLblSkip, chart.legend = 2, None
    return chart, bars
