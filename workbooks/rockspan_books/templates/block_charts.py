"""The charts of block-support. A part that the verdict does not cover lends its own to the other.

A chart's text cannot follow a cell in every spreadsheet, so the titles are cells.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from openpyxl.chart import ScatterChart

from rockspan_books.style import cells, palette
from rockspan_books.style.charts import fix_plot_area, xy_chart
from rockspan_books.style.curves import Axis, Curve, target_curve
from rockspan_books.templates.block_parts import BLOCK, LOADED, WEDGES
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import BLANK, Call, plotted, quoted, sentence, when
from rockspan_books.templates.kit.page import COLUMNS, DESIGN_MARK, RIGHT, Page
from rockspan_books.templates.kit.tables import put_formula
from rockspan_books.templates.kit.workings import number, step

# A wedge that cannot move has a factor of 9999, which would flatten the rest of a curve.
_HIGHEST = "MAX(10,2*target_fs)"
_CAPPED = sentence(" A factor over {} is drawn at that.", _HIGHEST)
_DRY = when(LOADED, quoted(" The block is drawn dry and at rest."))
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
    """`result` gives the formula for changed arguments, and `unbolted` that of a second curve.

    The `title` gives the unit of a result that is no factor.
    """

    title: str
    along: _Sweep
    result: Callable[[Mapping[str, str]], str]
    unbolted: Callable[[Mapping[str, str]], str] = lambda _: "NA()"
    is_factor: bool = True


_ANGLE = _Sweep("half_angle", "Half angle (°)", "half_angle*0.4", "MIN(half_angle*2.8,80)")
_STRESS = _Sweep("sigma_h", "Horizontal stress (MPa)", "0", "2*sigma_h")
_BOLT = _Sweep("bolt", "Bolt capacity (MN)", "0", "1.5*MAX(bolt,N(bolt_unclamped))")
# Half the compass, since a level tunnel is the same both ways.
_FIRST_TREND = "MEDIAN(0,trend-90,180)"
_TREND = _Sweep("trend", "Trend (°)", _FIRST_TREND, f"{_FIRST_TREND}+180")
_REACH = "1.5*MAX(support_pressure,N(wedge_support),0.01)"
_SUPPORT = _Sweep("support_pressure", "Support pressure (MPa)", "0", _REACH)
_WATER = _Sweep("water_pressure", "Water pressure (MPa)", "0", "MAX(2*water_pressure,0.05)")


def block_charts(book: Book, block: Call, wedge: Call) -> None:
    def of_block(name: str, along: _Sweep) -> _Study:
        title, bare = f"Block: factor against {name}", block.but(bolt="0")
        return _Study(title, along, lambda at: block("fs", **at), lambda at: bare("fs", **at))

    # Not the factor, which is 0 throughout while any wedge is loose.
    bare = wedge.but(bolts=BLANK, shotcrete=BLANK, support_pressure="0")
    largest = _of_wedges(bare, "unstable_volume", "largest that needs support (m³)", _TREND)
    wet = _of_wedges(bare, "max_support", "pressure for the target (MPa)", _WATER)
    by_angle, by_stress = of_block("half angle", _ANGLE), of_block("horizontal stress", _STRESS)
    _place(book, BLOCK, (by_angle, largest, 19), (by_stress, wet, 13), rows=18)
    key = when(BLOCK, f"{quoted(' Orange: with no bolt.')}&{_CAPPED}")
    book.front.remark(f"{quoted(DESIGN_MARK)}&{key}&{_DRY}")


def wedge_charts(book: Book, block: Call, wedge: Call) -> None:
    def over_the_base(at: Mapping[str, str]) -> str:
        weight, pullout = block("weight", **at), block("pullout", **at)
        return f"MAX(0,target_fs*{weight}-model_factor*{pullout})/base"

    bare = wedge.but(bolts=BLANK, shotcrete=BLANK)
    by_support = (
        _of_wedges(wedge, "least_fs", "factor against support pressure", _SUPPORT),
        _Study("Block: factor against the bolt", _BOLT, lambda at: block("fs", **at)),
    )
    needed = (
        _of_wedges(bare, "max_support", "pressure for the target (MPa)", _TREND),
        _Study("Block: pressure for the target (MPa)", _ANGLE, over_the_base, is_factor=False),
    )
    _place(book, WEDGES, (*by_support, 13), (*needed, 19), rows=11)
    book.front.remark(f"{quoted(DESIGN_MARK)}&{_CAPPED}&{when(WEDGES, BLANK, _DRY)}")


def _of_wedges(wedge: Call, output: str, title: str, along: _Sweep) -> _Study:
    is_factor = output == "least_fs"
    return _Study(f"Wedges: {title}", along, lambda at: wedge(output, **at), is_factor=is_factor)


def _place(book: Book, covered: str, *charts: tuple[_Study, _Study, int], rows: int) -> None:
    """Each chart is its own study, the one that stands in, and its points."""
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


def _chart(book: Book, covered: str, own: _Study, other: _Study, points: int) -> ScatterChart:
    def either(formula: Callable[[_Study], str]) -> str:
        return when(covered, formula(own), formula(other))

    def drawn(x: str = "", unbolted: bool = False) -> str:
        def of(study: _Study) -> str:
            at = {study.along.argument: x} if x else {}
            y = study.unbolted(at) if unbolted else study.result(at)
            return f"MIN({y}+0,{_HIGHEST})" if study.is_factor else y

        return either(of)

    fields = number("x", "x"), number("y", "As designed"), number("unbolted", "No bolt")
    table = book.workings.table(f"{own.title}, or else {other.title}", fields, points)
    ends = either(lambda study: study.along.first), either(lambda study: study.along.last)
    for point, x in enumerate(table.each("x")):
        ys = {"y": plotted(drawn(x)), "unbolted": plotted(drawn(x, unbolted=True))}
        table.fill(point, x=step(*ends, point, points), **ys)
    xs = table.all("x")
    # Its x stays a number: LibreOffice would number the points in its place.
    factors = either(lambda study: str(study.is_factor).upper())
    level = when(factors, "target_fs", "NA()")
    beyond = when(factors, f"MAX({xs})+(MAX({xs})-MIN({xs}))/7", f"MAX({xs})")
    line = book.workings.points("Target line", (f"MIN({xs})", level), (beyond, level))
    target = replace(target_curve("Target", *line), label_at=1, label_side="t")
    design = book.workings.design_marks((either(lambda study: study.along.argument), drawn()))
    curves = [Curve("As designed", xs, table.all("y")), Curve("No bolt", xs, table.all("unbolted"))]
    chart = xy_chart("", Axis(""), Axis("", low=0), [*curves, target, design], legend=False)
    fix_plot_area(chart, 0.13, 0.04, 0.81, 0.84)
    return chart
