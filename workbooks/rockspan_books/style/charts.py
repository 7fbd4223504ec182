"""Native charts: their kinds, and their place on a sheet."""

import math
from collections.abc import Sequence
from typing import Any

from lxml.etree import SubElement
from openpyxl.chart import BarChart, LineChart, ScatterChart
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.utils import range_boundaries
from openpyxl.worksheet.worksheet import Worksheet

from rockspan_books.style.chart_parts import bar_series, dress, dress_axis, level_series, xy_series
from rockspan_books.style.curves import Axis, Curve

_DISPLAY = "{56B9EC1D-385E-4148-901F-78D8002777C0}"
_2017 = "http://schemas.microsoft.com/office/drawing/2017/03/chart"


class _GappedScatterChart(ScatterChart):
    """Excel joins a line across #N/A unless it is told not to, which it can be from 2019 on."""

    # openpyxl would otherwise take the elements to write from this class alone.
    __elements__ = ScatterChart.__elements__
    __nested__ = ScatterChart.__nested__

    def _write(self) -> Any:
        space = super()._write()  # type: ignore[misc]
        extension = SubElement(SubElement(space.find("chart"), "extLst"), "ext", uri=_DISPLAY)
        options = SubElement(extension, f"{{{_2017}}}dataDisplayOptions16", nsmap={"c16r3": _2017})
        SubElement(options, f"{{{_2017}}}dispNaAsBlank", val="1")
        return space


def xy_chart(
    title: str,
    x: Axis,
    y: Axis,
    curves: Sequence[Curve],
    *,
    legend: bool = True,
    gaps: bool = False,
) -> ScatterChart:
    """With `gaps`, #N/A lifts the pen, as a blank cell does."""
    kind = _GappedScatterChart if gaps else ScatterChart
    chart = kind(scatterStyle="lineMarker", varyColors=False)
    chart.series = [xy_series(curve, index) for index, curve in enumerate(curves)]
    dress(chart, title, curves, legend)
    dress_axis(chart.x_axis, x, upright=False)
    dress_axis(chart.y_axis, y, upright=True)
    chart.x_axis.axPos = "b"
    chart.x_axis.crosses = "max" if y.reverse else "min"
    chart.y_axis.crosses = "min"
    return chart


def bar_chart(
    title: str,
    category_label: str,
    values: Axis,
    bars: Sequence[Curve],
    *,
    horizontal: bool = False,
    stacked: bool = False,
    gap: int = 60,
    category_format: str = "General",
    level: Curve | None = None,
) -> BarChart:
    """Each curve's `x` refers to the categories. There is a legend if there are several."""
    chart = BarChart(barDir="bar" if horizontal else "col", varyColors=False, gapWidth=gap)
    if stacked:
        chart.grouping, chart.overlap = "stacked", 100
    chart.series = [bar_series(curve, index) for index, curve in enumerate(bars)]
    dress(chart, title, bars, legend=len(bars) > 1)
    categories = Axis(category_label, reverse=horizontal, number_format=category_format)
    dress_axis(chart.x_axis, categories, upright=horizontal)
    dress_axis(chart.y_axis, values, upright=not horizontal)
    chart.x_axis.majorGridlines = None
    chart.x_axis.tickLblPos = "low"
    chart.x_axis.axPos, chart.y_axis.axPos = ("l", "b") if horizontal else ("b", "l")
    if horizontal:
        chart.y_axis.crosses = "max"
    if level:
        line = LineChart(varyColors=False)
        line.series = [level_series(level, len(bars))]
        chart += line
    return chart


def true_scale_chart(
    title: str,
    labels: tuple[str, str],
    curves: Sequence[Curve],
    extent: tuple[float, float, float, float],
    size: tuple[int, int] = (16, 12),
) -> ScatterChart:
    """A drawing whose axes have one scale. Place it by one cell, so that it keeps its `size`.

    `extent` is the least and greatest x, then y; `size` is the width and height in cm.
    """
    left, top, wide, high = 0.11, 0.1, 0.85, 0.66
    plot = (size[0] * wide, size[1] * high)
    per_cm = 1.05 * max((extent[1] - extent[0]) / plot[0], (extent[3] - extent[2]) / plot[1]) or 1
    step = _round_step(per_cm * plot[0] / 8)
    # Tick marks start from an axis's low end, which is therefore a whole number of steps.
    lows = [
        step * min(round((low + high - per_cm * length) / 2 / step), math.floor(low / step))
        for low, high, length in zip(extent[::2], extent[1::2], plot, strict=True)
    ]
    per_cm = max(per_cm, *(1.02 * (extent[2 * i + 1] - lows[i]) / plot[i] for i in (0, 1)))
    x, y = (Axis(labels[i], lows[i], lows[i] + per_cm * plot[i], step=step) for i in (0, 1))
    chart = xy_chart(title, x, y, curves)
    fix_plot_area(chart, left, top, wide, high)
    chart.width, chart.height = size
    return chart


def fix_plot_area(
    chart: ScatterChart | BarChart, left: float, top: float, wide: float, high: float
) -> None:
    """Put the area inside the axes at these fractions of the chart."""
    chart.layout = Layout(
        ManualLayout(
            layoutTarget="inner", xMode="edge", yMode="edge", x=left, y=top, w=wide, h=high
        )
    )


def hide_axes(chart: ScatterChart | BarChart) -> None:
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete, axis.title, axis.majorGridlines = True, None, None


def place(sheet: Worksheet, chart: ScatterChart | BarChart, cells: str) -> None:
    """Make the chart cover exactly `cells` ("A5:F20"), or hang at its own size from one cell."""
    if ":" not in cells:
        sheet.add_chart(chart, cells)
        return
    left, top, right, bottom = (bound or 1 for bound in range_boundaries(cells))
    chart.anchor = TwoCellAnchor(  # type: ignore[assignment]
        _from=AnchorMarker(col=left - 1, row=top - 1), to=AnchorMarker(col=right, row=bottom)
    )
    sheet.add_chart(chart)


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * step for step in (1, 2, 5, 10) if power * step >= least)
