"""The charts of site-pressure: each cavern's window, and its working range against depth."""

from dataclasses import replace
from typing import Literal

from openpyxl.chart import ScatterChart
from openpyxl.chart.data_source import NumFmt

from rockspan_books.style import palette
from rockspan_books.style.charts import xy_chart
from rockspan_books.style.curves import Axis, Curve
from rockspan_books.templates.cavern_windows import NEEDS
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import Call, plotted, when
from rockspan_books.templates.kit.tables import Table
from rockspan_books.templates.kit.workings import number, words

_WINDOW, _WORKING = "A9D8B4", palette.SERIES[0]
_MARKS: tuple[tuple[str, Literal["square", "triangle", "circle", "diamond"]], ...] = (
    (palette.INK, "square"),
    (palette.SERIES[1], "triangle"),
    (palette.SERIES[3], "circle"),
    (palette.FAIL_INK, "diamond"),
)
_LETTERS = 20
_OUTLINE = (
    ("p_max", "bottom"),
    ("p_max", "top"),
    ("p_min", "top"),
    ("p_min", "bottom"),
    ("p_max", "bottom"),
)


def short_names(book: Book, limits: Table) -> list[str]:
    """Cells with the caverns' names, cut to what a chart has room for."""
    table = book.workings.table("Names on the charts", [words("name", "Name")], limits.size)
    for row, name in enumerate(limits.each("name")):
        table.fill(
            row, name=when(f"LEN({name})>{_LETTERS}", f'LEFT({name},{_LETTERS - 1})&"…"', name)
        )
    return table.each("name")


def window_chart(book: Book, limits: Table, windows: Table, names: list[str]) -> ScatterChart:
    """A level for each row of the tables, with what each criterion needs or allows."""

    def bars(name: str, table: Table, *keys: str, level: float = 1) -> tuple[str, str]:
        """Each row's points, and then a blank row to lift the pen. A point with no pressure has
        no level, and lies at 0: LibreOffice would number the points, and stretch the axis."""
        size = len(keys) + 1
        fields = number("x", "Pressure", "MPa"), number("y", "Row")
        points = book.workings.table(f"Chart of the windows: {name}", fields, size * table.size)
        for row in range(table.size):
            drawn = f"ISNUMBER({table.cell(keys[0], row)})"
            for place, key in enumerate(keys, size * row):
                x, y = plotted(table.cell(key, row), drawn), plotted(str(row + level), drawn)
                points.fill(place, x=f"IFERROR({x},0)", y=y)
        return points.all("x"), points.all("y")

    criteria = {key: key for key in NEEDS} | {"fracture": "high"}
    working = bars("working", limits, "p_min", "p_max", level=1.2)
    curves = [
        Curve("Window", *bars("window", windows, "low", "high"), "line", _WINDOW, 5),
        Curve("Working range", *working, "line", _WORKING, 2.5),
        *(
            Curve(
                name.capitalize(),
                *bars(name, windows, key),
                "points",
                ink,
                marker=shape,
                marker_size=8,
            )
            for (name, key), (ink, shape) in zip(criteria.items(), _MARKS, strict=True)
        ),
    ]
    for row, (name, high) in enumerate(zip(names, windows.each("high"), strict=True)):
        place = f"0.7*{high}", str(row + 0.9)
        x, y = book.workings.points("A cavern's name", place, only_if=f"ISNUMBER({high})")
        curves.append(Curve("", x, y, colour=_WORKING, name_cell=name, label_at=0, label_side="t"))
    axes = Axis("Pressure (MPa)", low=0), Axis("Cavern", low=0, reverse=True, step=1)
    chart = xy_chart("The window, and what sets its ends", *axes, curves)
    # Each level has its cavern's name, and its number means nothing.
    chart.y_axis.numFmt = NumFmt(";;;", sourceLinked=False)
    return chart


def pressure_chart(book: Book, limits: Table, calls: list[Call], strata: int) -> ScatterChart:
    """`calls` are of CAVERN_PRESSURE, one for each row of `limits`, over so many `strata`."""
    columns = [number(f"cavern{row}", f"Cavern {row + 1}") for row in range(limits.size)]
    pressures, levels, stresses, depths = (
        book.workings.table(title, columns, size)
        for title, size in (
            ("Working range: pressure (MPa)", len(_OUTLINE)),
            ("Working range: depth (m)", len(_OUTLINE)),
            ("Profile: vertical stress (MPa)", strata + 1),
            ("Profile: depth (m)", strata + 1),
        )
    )
    ranges, profiles = [], []
    for row, (column, call) in enumerate(zip(columns, calls, strict=True)):
        at, key = limits.case(row), column.key
        drawn = f"ISNUMBER({at['p_max']})"
        for point, (pressure, level) in enumerate(_OUTLINE):
            pressures.fill(point, **{key: plotted(at[pressure], drawn)})
            levels.fill(point, **{key: plotted(at[level], drawn)})
        ranges.append(Curve("", pressures.all(key), levels.all(key), colour=palette.SERIES[row]))

        # A cavern with no working range has its stress all the same.
        drawn = f"ISNUMBER({at['stress_bottom']})"
        log = {name: call.given[name] for name in ("thicknesses", "unit_weights")}
        stress, depth = Call("VERTICAL_STRESS", **log), "0"
        for point in range(strata + 1):
            here = depths.cell(key, point)
            depths.fill(point, **{key: plotted(at["bottom"] if point == strata else depth, drawn)})
            stresses.fill(point, **{key: plotted(stress(depth=here), drawn)})
            depth = f"MIN({at['bottom']},{here}+N(INDEX({log['thicknesses']},{point + 1})))"
        profiles.append(Curve("", stresses.all(key), depths.all(key), "line", palette.INK, 1.25))

    ends = ((f"water_gradient*{z}", z) for z in ("0", f"MAX({limits.all('bottom')})"))
    water = book.workings.points("Formation pressure", *ends)
    curves = [
        *ranges,
        replace(profiles[0], name="Vertical stress"),
        *profiles[1:],
        Curve("Formation pressure", *water, "dashed", palette.GREY),
    ]
    axes = Axis("Pressure or stress (MPa)", low=0), Axis("Depth (m)", low=0, reverse=True)
    return xy_chart("Pressure against depth", *axes, curves)
