"""For roof-check: each model's factors by mode, and against span."""

from dataclasses import replace

from rockspan_books.style import palette
from rockspan_books.style.charts import bar_chart, xy_chart
from rockspan_books.style.curves import Axis, Curve
from rockspan_books.templates import roof_numerical
from rockspan_books.templates.kit import legends
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import (
    NO_FACTOR,
    Call,
    or_words,
    plotted,
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.page import Page
from rockspan_books.templates.kit.tables import Field, Table
from rockspan_books.templates.kit.workings import number, step

MODELS = ("beam", "plate", "bolted")
MODES = ("crushing", "sliding", "buckling")
_SPANS = 25


def lay_out_charts(
    book: Book, calls: tuple[Call, ...], results: Table, fs: str, jointed: str
) -> None:
    """`fs` is the chosen formula's factor, and `jointed` that with the joints as they are."""
    columns = [number(model, model.capitalize()) for model in MODELS]
    sweep = book.workings.table("Least factor", [number("span", "Span", "m"), *columns], _SPANS)
    for point in range(_SPANS):
        span = sweep.cell("span", point)
        sweep.fill(
            point,
            span=step("span*0.4", "span*1.6", point, _SPANS),
            **{m: plotted(call("fs", span=span)) for m, call in zip(MODELS, calls, strict=True)},
        )
    modes = book.workings.table("Modes", [Field("mode", "Mode"), *columns], len(MODES))
    for row, mode in enumerate(MODES):
        values = map(plotted, results.each(f"fs_{mode}"))
        modes.fill(row, mode=quoted(mode), **dict(zip(MODELS, values, strict=True)))
    curves = [Curve(field.label, sweep.all("span"), sweep.all(field.key)) for field in columns]
    marks = [
        book.workings.target_line(sweep.all("span")),
        book.workings.design_marks(("span", fs)),
        Curve(
            "",
            *book.workings.points(
                "With its joints", ("span", jointed), only_if=f"{jointed}<{NO_FACTOR}"
            ),
            "points",
            palette.FAIL_INK,
            marker_size=7,
        ),
    ]
    factors = Axis("Factor of safety", low=0)
    bars = [
        replace(c, x=modes.all("mode"), y=modes.all(m)) for c, m in zip(curves, MODELS, strict=True)
    ]
    by_mode = bar_chart(
        "Factors by mode, up to 10", "Mode of failure", replace(factors, high=10), bars
    )
    by_span = xy_chart("Least factor against span", Axis("Span (m)"), factors, [*curves, *marks])
    by_mode.legend = by_span.legend = None
    book.front.charts(by_mode, by_span, rows=16)
    legends.key_of_drawn(book.front, curves)
    source = when(roof_numerical.ON, '"by the numerical check"', '"on the inclined joints"')
    dot = sentence(" The red dot is its factor {}.", source)
    book.front.caption(also=when(f"COUNT({marks[-1].y})>0", dot))
    _why_bolted_is_lower(book.front, results)


def _why_bolted_is_lower(page: Page, results: Table) -> None:
    beam_fs, _, bolted_fs = results.each("fs")
    why = quoted(
        "Bolted is lower than Beam: a thicker arch has less thrust to hold it against sliding."
    )
    slides = f'{results.cell("governing", 2)}="sliding"'
    page.remark(or_words(when(f"AND({bolted_fs}+0<{beam_fs}+0,{slides})", why), ""))
