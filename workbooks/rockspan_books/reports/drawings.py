"""Charts of a single case: its drawing, and its histogram."""

import math

from openpyxl.chart import BarChart, ScatterChart

from rockspan.cells import Grid
from rockspan.drawing import Drawing
from rockspan_books.reports.chart_data import ChartData
from rockspan_books.style.charts import (
    bar_chart,
    fix_plot_area,
    hide_axes,
    true_scale_chart,
    xy_chart,
)
from rockspan_books.style.curves import Axis, Curve, drawn_curve


def drawing_chart(drawing: Drawing, case: str, data: ChartData) -> ScatterChart | None:
    curves, xs, ys = [], [], []
    for line in drawing.lines:
        points = [
            (float(x), float(y)) if math.isfinite(x + y) else (None, None)
            for x, y in zip(line.x, line.y, strict=True)
        ]
        if not points:
            continue
        xs += [x for x, _ in points if x is not None]
        ys += [y for _, y in points if y is not None]
        along, up = (data.add(f"{line.label}, {'xy'[i]}", [p[i] for p in points]) for i in (0, 1))
        curves.append(drawn_curve(line, along, up))
    if not xs:
        return None
    extent = (min(xs), max(xs), min(ys), max(ys))
    labels = (drawing.x_label, drawing.y_label)
    title = f"{case[:30]}: {drawing.title}" if case else drawing.title
    if any(labels):
        return true_scale_chart(title, labels, curves, extent)

    # A stereonet's coordinates mean nothing to its reader, so it fills a square with no axes.
    reach = 1.01 * max(map(abs, extent))
    chart = xy_chart(title, Axis("", -reach, reach), Axis("", -reach, reach), curves)
    hide_axes(chart)
    chart.width, chart.height = 16, 15
    fix_plot_area(chart, 2 / 16, 1 / 15, 12 / 16, 12 / 15)
    return chart


def histogram_chart(table: Grid, label: str, case: str, data: ChartData) -> BarChart | None:
    """For a table that begins with the two ends of a class, and has a column `share`."""
    header, *rows = table
    if "share" not in header[2:] or not rows:
        return None
    ends = [f"{row[1]:.3g}" if isinstance(row[1], float) else "more" for row in rows]
    classes = data.add("Class", ends)
    shares = data.add("Share", [row[header.index("share")] for row in rows])
    _, bracket, unit = str(header[0]).partition(" (")
    axis = Axis("Share of the samples", low=0, number_format="0%")
    bars = [Curve(label, classes, shares)]
    return bar_chart(
        f"{case[:30]}: {label}", f"Upper end of the class{bracket}{unit}", axis, bars, gap=10
    )
