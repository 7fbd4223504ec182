"""What the two parts of block-support share. The verdict may cover either, or both."""

from openpyxl.chart import ScatterChart

from rockspan_books.style.charts import xy_chart
from rockspan_books.style.curves import Axis, Curve
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import refusal, remark, shortfall
from rockspan_books.templates.kit.formulas import (
    Call,
    chosen,
    plotted,
    quoted,
    when,
)
from rockspan_books.templates.kit.page import Page
from rockspan_books.templates.kit.tables import Field
from rockspan_books.templates.kit.workings import number, step

BLOCK, WEDGES = chosen("analysis", "both", "block"), chosen("analysis", "both", "wedges")


def part_results(page: Page, covered: str, *results: tuple[Field, str], left: int = 1) -> None:
    """A part that the verdict does not cover shows no figures, which may be the example's."""
    page.results(*((f, when(covered, formula, '"not used"')) for f, formula in results), left=left)


def judge_part(book: Book, subject: str, covered: str, call: Call, status: str, fs: str) -> None:
    name = quoted(subject)
    judged = shortfall(name, status, fs)
    judged = when(f'{status}="ok"', quoted(f"{subject}: there is no factor."), judged)
    refused = refusal(status, call("message"))
    book.checks.inputs.append((f"{call.function.name} answers, if covered", when(covered, refused)))
    book.checks.design.append(
        (
            f"{subject}, if covered: stable, meeting the target",
            when(covered, judged),
            fs,
        )
    )
    book.checks.warnings.append(when(covered, remark(name, call("message"))))


def factor_chart(
    book: Book,
    covered: str,
    calls: dict[str, Call],
    output: str,
    along: Field,
    first: str,
    last: str,
    points: int = 25,
) -> ScatterChart:
    """A factor against one argument, with the design marked on the first curve."""
    fields = [along, *(number(label, label) for label in calls)]
    table = book.workings.table(f"Factor against {along.label.lower()}", fields, points)
    for point in range(points):
        at = {along.key: table.cell(along.key, point)}
        table.fill(point, **{along.key: step(first, last, point, points)})
        table.fill(
            point, **{label: plotted(call(output, **at), covered) for label, call in calls.items()}
        )
    curves = [
        *(Curve(label, table.all(along.key), table.all(label)) for label in calls),
        book.workings.target_line(table.all(along.key)),
        book.workings.design_marks(
            (along.key, next(iter(calls.values()))(output)), only_if=covered
        ),
    ]
    x = Axis(f"{along.label} ({along.unit})")
    return xy_chart(
        f"Factor against {along.label.lower()}",
        x,
        Axis("Factor of safety", low=0),
        curves,
        legend=len(calls) > 1,
    )
