"""The charts of block-support. A part that the verdict does not cover lends its own to the other.

A chart's text cannot follow a cell in every spreadsheet, so the titles are cells.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from openpyxl.chart import ScatterChart

from rockspan_books.style import cells, palette
from rockspan_books.style.charts import fix_plot_area, xy_chart
from rockspan_books.style.curves import Axis, Curve
from rockspan_books.templates.block_parts import BLOCK, WEDGES
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import Call, plotted, quoted, sentence, when
from rockspan_books.templates.kit.page import COLUMNS, DESIGN_MARK, RIGHT, Page
from rockspan_books.templates.kit.tables import put_formula
from rockspan_books.templates.kit.workings import number, step

_FACTOR, _PRESSURE = "Factor of safety", "Support pressure (MPa)"
# A wedge that cannot move has a factor of 9999, which would flatten the rest of a curve.
_HIGHEST = "MAX(10,2*target_fs)"
_CAPPED = sentence(" A factor over {} is drawn at that.", _HIGHEST)
_TITLE = replace(cells.STRONG, size=11, ink=palette.NAVY, align="center", vertical="bottom")
_AXIS = replace(cells.BODY, size=9, align="center", vertical="top")


@dataclass(frozen=True)
class _Sweep:
    """An `argument` from `first` to `last`."""

    argument: str
    label: str
    first: str
    last: str


@dataclass(frozen=True)
class _Study:
    """`result` gives the formula for changed arguments, and `unbolted` that of a second curve."""

    title: str
    along: _Sweep
    result: Callable[[Mapping[str, str]], str]
    unbolted: Callable[[Mapping[str, str]], str] = lambda _: "NA()"


_ANGLE = _Sweep("half_angle", "Half angle (°)", "half_angle*0.4", "MIN(half_angle*2.8,80)")
_STRESS = _Sweep("sigma_h", "Horizontal stress (MPa)", "0", "2*sigma_h")
_BOLT = _Sweep("bolt", "Bolt capacity (MN)", "0", "1.5*MAX(bolt,N(bolt_unclamped))")
# Half the compass, since a level tunnel is the same both ways.
_FIRST_TREND = "MEDIAN(0,trend-90,180)"
_TREND = _Sweep("trend", "Trend (°)", _FIRST_TREND, f"{_FIRST_TREND}+180")
_REACH = "1.5*MAX(support_pressure,N(wedge_support),0.01)"
_SUPPORT = _Sweep("support_pressure", _PRESSURE, "0", _REACH)
_WATER = _Sweep("water_pressure", "Water pressure (MPa)", "0", "MAX(2*water_pressure,0.05)")


def block_charts(book: Book, block: Call, wedge: Call) -> None:
    def of_block(name: str, along: _Sweep) -> _Study:
        title, bare = f"Block: factor against {name}", block.but(bolt="0")
        return _Study(title, along, lambda at: block("fs", **at), lambda at: bare("fs", **at))

    by_angle = of_block("half angle", _ANGLE), _of_wedges(wedge, "trend", _TREND)
    by_stress = of_block("horizontal stress", _STRESS), _of_wedges(wedge, "water pressure", _WATER)
    _place(book, BLOCK, (*by_angle, _FACTOR, 19), (*by_stress, _FACTOR, 13), rows=14)
    orange = when(BLOCK, quoted(" Orange: with no bolt."))
    book.front.remark(f"{quoted(DESIGN_MARK)}&{orange}&{_CAPPED}")


def wedge_charts(book: Book, block: Call, wedge: Call) -> None:
    def over_the_base(at: Mapping[str, str]) -> str:
        weight, pullout = block("weight", **at), block("pullout", **at)
        return f"MAX(0,target_fs*{weight}-model_factor*{pullout})/base"

    by_support = (
        _of_wedges(wedge, "support pressure", _SUPPORT),
        _Study("Block: factor against the bolt", _BOLT, lambda at: block("fs", **at)),
    )
    needed = (
        _Study("Wedges: support for the target", _TREND, lambda at: wedge("max_support", **at)),
        _Study("Block: support over its base, for the target", _ANGLE, over_the_base),
    )
    _place(book, WEDGES, (*by_support, _FACTOR, 13), (*needed, _PRESSURE, 19), rows=11)
    book.front.remark(f"{quoted(DESIGN_MARK)}&{_CAPPED}")


def _of_wedges(wedge: Call, name: str, along: _Sweep) -> _Study:
    return _Study(f"Wedges: factor against {name}", along, lambda at: wedge("least_fs", **at))


def _place(book: Book, covered: str, *charts: tuple[_Study, _Study, str, int], rows: int) -> None:
    """Each chart is its own study, the one that stands in, the label of y, and its points."""
    page = book.front
    page.breaks.add(page.row)
    _across(page, covered, [(own.title, other.title) for own, other, *_ in charts], _TITLE, 22)
    page.charts(*(_chart(book, covered, *chart) for chart in charts), rows=rows)
    labels = [(own.along.label, other.along.label) for own, other, *_ in charts]
    _across(page, covered, labels, _AXIS, 14)


def _across(
    page: Page, covered: str, texts: list[tuple[str, str]], look: cells.Look, height: float
) -> None:
    halves = (1, RIGHT - 1), (RIGHT, COLUMNS - RIGHT + 1)
    for (column, wide), pair in zip(halves, texts, strict=True):
        put_formula(page.sheet, page.row, column, when(covered, *map(quoted, pair)), look, wide)
    page.advance(height)


def _chart(
    book: Book, covered: str, own: _Study, other: _Study, y: str, points: int
) -> ScatterChart:
    def either(formula: Callable[[_Study], str]) -> str:
        return when(covered, formula(own), formula(other))

    def capped(formula: str) -> str:
        return f"MIN({formula}+0,{_HIGHEST})" if y == _FACTOR else formula

    fields = number("x", "x"), number("y", "As designed"), number("unbolted", "No bolt")
    table = book.workings.table(f"{own.title}, or else {other.title}", fields, points)
    ends = either(lambda study: study.along.first), either(lambda study: study.along.last)
    for point, x in enumerate(table.each("x")):
        at, other_at = ({study.along.argument: x} for study in (own, other))
        table.fill(
            point,
            x=step(*ends, point, points),
            y=plotted(capped(when(covered, own.result(at), other.result(other_at)))),
            unbolted=plotted(capped(when(covered, own.unbolted(at), other.unbolted(other_at)))),
        )
    xs = table.all("x")
    design = (
        either(lambda study: study.along.argument),
        capped(either(lambda study: study.result({}))),
    )
    curves = [
        Curve("As designed", xs, table.all("y")),
        Curve("No bolt", xs, table.all("unbolted")),
        *([book.workings.target_line(xs)] if y == _FACTOR else []),
        book.workings.design_marks(design),
    ]
    chart = xy_chart("", Axis(""), Axis(y, low=0), curves, legend=False)
    fix_plot_area(chart, 0.17, 0.04, 0.77, 0.84)
    return chart
