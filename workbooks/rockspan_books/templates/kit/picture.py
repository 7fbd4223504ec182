"""A live drawing to true scale, from a function's table of points (see `Drawing.table`).

A chart's axes cannot follow cells, so they are fixed and hidden, and the sheet scales the points.
Plain formulas do that: LibreOffice drops the stored values of an array formula on opening, and a
reader who has no add-in would see nothing.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from openpyxl.chart import ScatterChart

from rockspan.drawing import Line
from rockspan_books.style import palette
from rockspan_books.style.charts import fix_plot_area, hide_axes, xy_chart
from rockspan_books.style.curves import Axis, Curve, drawn_curve
from rockspan_books.templates.kit.entries import ALWAYS
from rockspan_books.templates.kit.formulas import or_words, plotted, quoted, sentence, when
from rockspan_books.templates.kit.page import chart_size
from rockspan_books.templates.kit.workings import Workings, number, words

# In points, for the title; and for a line of the legend, which holds an entry in about so many.
_HEAD, _LEGEND_LINE, _ENTRY = 26, 15, 90
_SWATCH = 12
# The plot is 2 high. The drawing keeps above its lowest part, which has the scale bar.
_BAR, _BOTTOM, _TOP = -0.96, -0.8, 0.98


@dataclass(frozen=True)
class StandIn:
    """What is drawn while `shown_if` holds, in the place of a function that is not called.

    `frame` is the least and greatest x, then y. `lines` has formulas for the points of some lines,
    by their labels; None lifts the pen.
    """

    shown_if: str
    frame: tuple[str, str, str, str]
    lines: Mapping[str, Sequence[tuple[str, str] | None]]


def points_if(condition: str, *points: tuple[str, str]) -> list[tuple[str, str]]:
    """Neither x nor y is left alone, or LibreOffice would number the points in its place."""
    return [(when(condition, x, "NA()"), when(condition, y, "NA()")) for x, y in points]


def picture(
    workings: Workings,
    title: str,
    table: str,
    lines: Sequence[Line],
    points: int | Sequence[int],
    *,
    abreast: int = 1,
    rows: int = 16,
    only_if: str = ALWAYS,
    unit: str = "m",
    stand_in: StandIn | None = None,
    legend: bool = True,
) -> ScatterChart:
    """`table` is the formula that gives the `lines`, whose own x and y are not used.

    Each has room for so many `points`, which cost two formulas each. Give `Page.charts` as many
    `rows`, and charts `abreast`. With no `unit` there is no scale bar.
    """
    width, height = chart_size(abreast, rows)
    in_a_row = int(width // _ENTRY)
    foot = 6 + legend * _LEGEND_LINE * -(-len(lines) // in_a_row)
    plot = (width - 12, height - _HEAD - foot)
    half = plot[0] / plot[1]
    rooms = [points] * len(lines) if isinstance(points, int) else points
    labels = [f"{line.label} {axis}" for line in lines for axis in "xy"]
    # Under its header, and with two spare rows that show if a line goes on.
    raw = workings.beside(title, ["Frame x", "Frame y", *labels], max(rooms) + 3)
    corner = (raw.fields[-1].key, raw.size - 1)
    raw.spread(("0", 0), corner, f"IFERROR({when(only_if, table, 'NA()')},NA())")
    frame = [cell for axis in "01" for cell in raw.each(axis)[1:3]]
    if stand_in:
        frame = [when(stand_in.shown_if, *pair) for pair in zip(stand_in.frame, frame, strict=True)]
    left, right, bottom, top = frame

    figures = {"scale": "Scale", "bar": "Scale bar", "0": "Centre x", "1": "Centre y"}
    fields = [*(number(*figure) for figure in figures.items()), words("label", "Label")]
    fit = workings.table(f"{title}: scale", fields, 1)
    scale, bar = fit.cell("scale"), fit.cell("bar")
    scaled = workings.beside(f"{title}, scaled", labels, max(rooms))
    curves, beyond = [], []
    for index, (line, room) in enumerate(zip(lines, rooms, strict=True)):
        columns = []
        own = stand_in.lines.get(line.label, ()) if stand_in else ()
        for axis in (0, 1):
            key, source = str(2 * index + axis), str(2 * index + axis + 2)
            for row in range(room):
                value = raw.cell(source, row + 1)
                if stand_in and row < len(own) and (given := own[row]):
                    value = when(stand_in.shown_if, given[axis], value)
                scaled.fill(row, **{key: plotted(f"({value}-{fit.cell(str(axis))})*{scale}")})
            columns.append(scaled.between((key, 0), (key, room - 1)))
        beyond.append(raw.between((source, room + 1), (source, raw.size - 1)))
        curves.append(drawn_curve(line, *columns))
    cut = when(f"COUNT({','.join(beyond)})>0", quoted(" (partly drawn)"))
    largest = f"MAX(({right}-{left})/{1.96 * half:.4f},({top}-{bottom})/{_TOP - _BOTTOM:.4f})"
    centre = (f"({left}+{right})/2", f"({bottom}+{top})/2-{(_TOP + _BOTTOM) / 2:.4f}/{scale}")
    fit.fill(
        scale=plotted(f"1/{largest}"),
        bar=plotted(f"10^INT(LOG10({half / 1.5:.4f}/{scale}))"),
        label=or_words(sentence(f"{{}} {unit}{{}}", bar, cut) if unit else f'" "&{cut}', " "),
        **{str(axis): plotted(formula) for axis, formula in enumerate(centre)},
    )

    start = f"{-0.96 * half:.4f}"
    ends = ((start, str(_BAR)), (f"{start}+{bar}*{scale}" if unit else start, str(_BAR)))
    xs, ys = workings.points(f"{title}: scale bar", *ends, only_if=f"ISNUMBER({scale})")
    ruler = Curve("", xs, ys, colour=palette.GREY, name_cell=fit.cell("label"))
    marks = [replace(ruler, label_at=1)]
    point = 2 / plot[1]
    if legend:
        marks += _legend(workings, title, curves, in_a_row, point)
    axes = Axis("x", -half, half), Axis("y", -1 - foot * point, 1)
    chart = xy_chart(title, *axes, [*curves, *marks], gaps=True, legend=False)
    hide_axes(chart)
    fix_plot_area(chart, 6 / width, _HEAD / height, plot[0] / width, 1 - _HEAD / height)
    return chart


def _legend(
    workings: Workings, title: str, curves: Sequence[Curve], in_a_row: int, point: float
) -> list[Curve]:
    """Drawn under the picture, since a chart's own would list the lines that have no points."""
    places = workings.table(f"{title}: legend", [number("drawn", "Drawn so far")], len(curves))
    entries, before = [], "0"
    for index, curve in enumerate(curves):
        drawn = f"COUNT({curve.y})>0"
        places.fill(index, drawn=f"{before}+{when(drawn, '1', '0')}")
        x = f"{point:.6f}*{_ENTRY}*(MOD({before},{in_a_row})-{in_a_row / 2})"
        y = f"-1-{point:.6f}*{_LEGEND_LINE}*(INT({before}/{in_a_row})+0.8)"
        steps = (_SWATCH,) if curve.style == "points" else (0, _SWATCH)
        swatch = ((f"{x}+{step * point:.6f}", y) for step in steps)
        xs, ys = workings.points(f"Legend: {curve.name}", *swatch, only_if=drawn)
        colour = curve.colour or palette.SERIES[index % len(palette.SERIES)]
        entries.append(replace(curve, x=xs, y=ys, colour=colour, label_at=len(steps) - 1))
        before = places.cell("drawn", index)
    return entries
