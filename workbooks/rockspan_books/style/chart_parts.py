"""A chart's series, titles and axes, with all set that Excel and LibreOffice default apart."""

from collections.abc import Sequence

from openpyxl.chart import BarChart, ScatterChart
from openpyxl.chart.axis import ChartLines, NumericAxis, TextAxis
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumFmt, NumRef, StrRef
from openpyxl.chart.label import DataLabel, DataLabelList
from openpyxl.chart.legend import Legend, LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Font,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)

from rockspan_books.style import palette
from rockspan_books.style.cells import storable
from rockspan_books.style.curves import Axis, Curve

_EMU_PER_POINT = 12700
_UPRIGHT = -5400000


def _colour(curve: Curve, index: int) -> str:
    return curve.colour or palette.SERIES[index % len(palette.SERIES)]


def _line(colour: str, width: float) -> LineProperties:
    return LineProperties(solidFill=colour, w=round(width * _EMU_PER_POINT))


def _label(curve: Curve) -> SeriesLabel:
    if curve.name_cell:
        return SeriesLabel(strRef=StrRef(curve.name_cell))
    return SeriesLabel(v=storable(curve.name) or " ")


def xy_series(curve: Curve, index: int) -> XYSeries:
    colour = _colour(curve, index)
    series = XYSeries(idx=index, order=index, tx=_label(curve))
    series.xVal = AxDataSource(numRef=NumRef(curve.x))
    series.yVal = NumDataSource(numRef=NumRef(curve.y))
    series.smooth = False
    line = _line(colour, curve.width)
    if curve.style == "dashed":
        line.prstDash = "dash"
    if curve.style == "points":
        # LibreOffice takes the colour of markers from the series' fill.
        series.spPr = GraphicalProperties(solidFill=colour, ln=LineProperties(noFill=True))
    else:
        series.spPr = GraphicalProperties(ln=line)
    if curve.label_at is not None:
        name = DataLabel(idx=curve.label_at, dLblPos=curve.label_side, txPr=_small_text(colour))
        series.dLbls = DataLabelList(dLbl=[name])
        for label in (name, series.dLbls):
            label.showVal = label.showCatName = label.showLegendKey = False
            label.showPercent = label.showBubbleSize = False
            label.showSerName = label is name
    series.marker = Marker("none")
    if "points" in curve.style:
        fill = GraphicalProperties(solidFill=colour, ln=_line(colour, 0.5))
        series.marker = Marker(curve.marker, curve.marker_size, fill)
    return series


def bar_series(curve: Curve, index: int) -> Series:
    series = Series(idx=index, order=index, tx=_label(curve))
    series.cat = AxDataSource(strRef=StrRef(curve.x))
    series.val = NumDataSource(numRef=NumRef(curve.y))
    series.invertIfNegative = False
    series.spPr = GraphicalProperties(
        solidFill=_colour(curve, index), ln=LineProperties(noFill=True)
    )
    return series


def level_series(curve: Curve, index: int) -> Series:
    """A dashed line over the categories of a bar chart."""
    series = bar_series(curve, index)
    line = _line(_colour(curve, index), curve.width)
    line.prstDash = "dash"
    series.spPr, series.marker, series.smooth = GraphicalProperties(ln=line), Marker("none"), False
    return series


def _letters(size: float, colour: str, bold: bool = False) -> CharacterProperties:
    return CharacterProperties(
        sz=round(size * 100), b=bold, solidFill=colour, latin=Font(typeface=palette.FONT)
    )


def _small_text(colour: str = palette.INK) -> RichText:
    letters = _letters(9, colour)
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=letters), endParaRPr=letters, r=[])
    return RichText(p=[paragraph])


def _title(text: str, letters: CharacterProperties, upright: bool = False) -> Title:
    run = RegularTextRun(rPr=letters, t=storable(text))
    body = RichTextProperties(rot=_UPRIGHT if upright else 0, vert="horz")
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=letters), r=[run])
    # Unless `overlay` is written out as false, Excel draws a title over the plot.
    return Title(tx=Text(rich=RichText(bodyPr=body, p=[paragraph])), overlay=False)


def dress(
    chart: ScatterChart | BarChart, title: str, curves: Sequence[Curve], legend: bool
) -> None:
    chart.title = _title(title, _letters(11, palette.NAVY, bold=True)) if title else None
    chart.roundedCorners = False
    chart.width, chart.height = 16, 9
    chart.visible_cells_only = False
    chart.graphical_properties = GraphicalProperties(
        solidFill=palette.WHITE, ln=LineProperties(noFill=True)
    )
    unnamed = [
        LegendEntry(idx=index, delete=True)
        for index, curve in enumerate(curves)
        if not (curve.name or curve.name_cell) or curve.label_at is not None
    ]
    chart.legend = (
        Legend("b", legendEntry=unnamed, overlay=False, txPr=_small_text()) if legend else None
    )


def dress_axis(axis: NumericAxis | TextAxis, wanted: Axis, upright: bool) -> None:
    # openpyxl leaves `delete` out, which Excel reads as true.
    axis.delete = False
    axis.title = _title(wanted.label, _letters(9, palette.INK), upright) if wanted.label else None
    axis.txPr = _small_text()
    axis.numFmt = NumFmt(wanted.number_format, sourceLinked=False)
    axis.majorTickMark = "out"
    axis.tickLblPos = "nextTo"
    axis.spPr = GraphicalProperties(ln=_line(palette.GREY, 0.75))
    axis.majorGridlines = ChartLines(GraphicalProperties(ln=_line(palette.GRID, 0.5)))
    axis.scaling.min, axis.scaling.max = wanted.low, wanted.high
    if isinstance(axis, NumericAxis):
        axis.majorUnit = wanted.step
    axis.scaling.logBase = 10 if wanted.log else None
    axis.scaling.orientation = "maxMin" if wanted.reverse else "minMax"
