"""The charts of cavity-fs: the formula's factor, and uplift's, against pressure and depth."""

from dataclasses import replace

from openpyxl.chart import ScatterChart

from rockspan_books.style import palette
from rockspan_books.style.charts import xy_chart
from rockspan_books.style.curves import Axis, Curve
from rockspan_books.templates.cavity_design import LIMITS, no_credit
from rockspan_books.templates.cavity_uplift import REQUIRED, UPLIFT
from rockspan_books.templates.cavity_water import water_at, with_water
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.formulas import Call, plotted, quoted, when
from rockspan_books.templates.kit.page import DESIGN_MARK
from rockspan_books.templates.kit.tables import Field
from rockspan_books.templates.kit.workings import number, step

_POINTS = 41
# A logarithmic axis has no zero.
_FLOOR = 0.01
_REACHES_WATER = "AND(friction>0,water_depth<2*depth+radius)"
_FACTORS = Axis("Factor of safety", low=0.1, high=100, log=True)


def against_pressure(book: Book, cavity: Call) -> ScatterChart:
    last = "1.25*MAX(p_max,IF(ISNUMBER(safe_p_max),safe_p_max,0))"
    curves = _sweep(book, cavity, number("pressure", "Pressure", "MPa"), "0", last)
    working = book.workings.design_marks(*((p, _least(cavity, p)) for p in LIMITS))
    # The design comes both first and last: spreadsheets differ on which series lies on top.
    marks = [book.workings.target_line(curves[0].x), working]
    return xy_chart(
        "Factor against pressure",
        Axis("Pressure (MPa)", low=0),
        _FACTORS,
        [working, *curves, *marks],
    )


def against_depth(book: Book, cavity: Call) -> ScatterChart:
    depth, span = number("depth", "Depth", "m"), ("MIN(1.5*radius,depth)", "2*depth")
    lower = _sweep(book, cavity.but(pressure="p_min"), depth, *span)
    upper = _sweep(book, cavity.but(pressure="p_max"), depth, *span)
    curves = [
        replace(lower[0], name="Lower pressure", colour=palette.SERIES[2]),
        replace(upper[0], name="Upper pressure", colour=palette.SERIES[6]),
        replace(lower[1], name="", colour=palette.SERIES[2]),
        replace(upper[1], name="", colour=palette.SERIES[6]),
        lower[2],
        upper[2],
        upper[3],
        book.workings.target_line(lower[0].x),
    ]
    working = book.workings.design_marks(*(("depth", _least(cavity, p)) for p in LIMITS))
    x = Axis("Depth to the centre (m)", low=0)
    return xy_chart("Factor against depth", x, _FACTORS, [working, *curves, working])


def chart_key() -> str:
    """The caption, which names what a legend would list even while it is not drawn."""
    parts = (
        quoted(f"{DESIGN_MARK} Dashes: as published. Orange dots, if any: the ground may crack."),
        when(REQUIRED, quoted(" Pink: uplift.")),
        when(_REACHES_WATER, quoted(" Solid: the worse of total and effective stress.")),
    )
    return when(INPUTS_SOUND, "&".join(parts), quoted("Mend the input first."))


def _least(cavity: Call, pressure: str) -> str:
    """The factor that the verdict takes at a working pressure, short of the limit analysis."""
    at = cavity.but(pressure=pressure)
    formula = f"MAX({with_water(at, water_at(at, pressure), no_credit(at, 'fs'))},{_FLOOR})"
    least = when(REQUIRED, f"MIN({formula},{UPLIFT('fs', pressure=pressure)})", formula)
    return when(INPUTS_SOUND, least, "NA()")


def _sweep(book: Book, cavity: Call, along: Field, first: str, last: str) -> list[Curve]:
    """Our factor, the published one, those of our points that are unchecked, and uplift's."""
    labels = {"fs": "Corrected", "fs_published": "As published", "unchecked": "Unchecked"}
    labels["uplift"] = "Uplift"
    fields = [along, *(number(*pair) for pair in labels.items()), number("water", "Water")]
    table = book.workings.table(f"Factor against {along.key}", fields, _POINTS)
    for point in range(_POINTS):
        at = cavity.but(**{along.key: table.cell(along.key, point)})
        uplift = UPLIFT("fs", pressure=at.given["pressure"], cover=f"{at.given['depth']}-radius")
        side, water = at.given["pressure"], table.cell("water", point)
        sides = [water_at(at, pressure) for pressure in LIMITS]
        wet = water_at(at, side) if side in LIMITS else when(f"{side}<balance_pressure", *sides)
        factors = {key: no_credit(at, key) for key in ("fs", "fs_published")}
        factors["fs"] = with_water(at, water, factors["fs"])
        table.fill(
            point,
            water=plotted(wet),
            **{along.key: step(first, last, point, _POINTS)},
            **{key: plotted(f"MAX({fs},{_FLOOR})", INPUTS_SOUND) for key, fs in factors.items()},
            unchecked=plotted(when(f'{at("status")}="unchecked"', table.cell("fs", point), "NA()")),
            uplift=plotted(f"MAX({uplift},{_FLOOR})", f"AND({INPUTS_SOUND},{REQUIRED})"),
        )
    ours, published, unchecked, lifting = (
        Curve(label, table.all(along.key), table.all(key)) for key, label in labels.items()
    )
    return [
        replace(ours, colour=palette.SERIES[0], width=2),
        replace(published, style="dashed", colour=palette.SERIES[0], width=1),
        replace(unchecked, name="", style="points", colour=palette.SERIES[1], marker_size=6),
        replace(lifting, name="", colour=palette.SERIES[3], width=2),
    ]
