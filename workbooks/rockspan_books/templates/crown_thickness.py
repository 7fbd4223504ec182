"""For crown-pillar: each model's factor against thickness, and the least that meets the target."""

from dataclasses import replace

from openpyxl.chart import ScatterChart

from rockspan_books.style import palette
from rockspan_books.style.charts import xy_chart
from rockspan_books.style.curves import Axis, Curve
from rockspan_books.templates.crown_models import ELASTIC, MODELS, PLUG, VOUSSOIR, Model, underside
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.formulas import or_words, plotted, when
from rockspan_books.templates.kit.tables import Field, Table
from rockspan_books.templates.kit.workings import number, step
from rockspan_books.templates.roof_excess import after_excess

# The scan is from a 64th of the short side to 4 times it, and a step is then halved so often.
_SCANNED, _HALVINGS = 17, 10
_DRAWN = 25
_FIELDS = (number("t", "Thickness", "m"), Field("passing", "If it passes"))


def least_thicknesses(book: Book) -> list[str]:
    """A formula for each model, rounded up to a centimetre. No probability is counted."""
    return [_search(book, model) for model in MODELS]


def meets_target(model: Model, t: str) -> str:
    """Whether, at that thickness, the pillar passes all but its probability and its margins."""
    sound = f'{model("status", t=t)}="stable"'
    if model is PLUG:
        stands = (VOUSSOIR("fs_crushing", t=t), ELASTIC("fs_bending", t=t))
        carries = when(f"IFERROR({stands[0]}<1,FALSE)", f"IFERROR({stands[1]}>=1,FALSE)", "TRUE")
        sound = when(f"MIN(span,length)<3*{t}", carries, "FALSE")
    if model is VOUSSOIR:
        # No thickness is offered at which the formula's known excess could hide a collapse.
        unloaded = model.given(t=t, overburden="0", water_height="0")
        for criterion, call in model.given(t=t).items():
            sound += "," + when(criterion, f"{after_excess(call, unloaded[criterion])}>=1", "TRUE")
    rest = f"AND({sound},{underside(t)}<1-min_margin/100,{model.bare_factor(t)}>=target_fs)"
    return f"IFERROR({when(f'{model.factor(t=t)}>=target_fs', rest, 'FALSE')},FALSE)"


def _search(book: Book, model: Model) -> str:
    """The factor need not rise with the thickness, so a scan finds the first that passes."""
    # The design's own thickness comes last, in case the range that passes is a narrow one.
    scan = book.workings.table(f"{model.title}: scan of thickness", _FIELDS, _SCANNED + 1)
    for row in range(_SCANNED):
        thickness = f"MIN(span,length)*{2 ** (row / 2 - 6):.6g}"
        if row:
            # Nothing thicker than one that passes is tried.
            thinner = scan.between(("passing", 0), ("passing", row - 1))
            thickness = when(f"COUNT({thinner})=0", thickness)
        _try(scan, row, model, thickness)
    _try(scan, _SCANNED, model, "t")
    some = f"COUNT({scan.all('passing')})>0"
    fields = (*_FIELDS, number("low", "Fails", "m"), number("high", "Passes", "m"))
    halving = book.workings.table(f"{model.title}: least thickness", fields, _HALVINGS + 1)
    first = f"MIN({scan.all('passing')})"
    halving.fill(0, some, low=f"{first}/SQRT(2)", high=first)
    for row in range(1, halving.size):
        before, here = halving.case(row - 1), halving.case(row)
        _try(halving, row, model, f"({before['low']}+{before['high']})/2")
        passes = f"ISNUMBER({here['passing']})"
        halving.fill(
            row,
            some,
            low=when(passes, before["low"], here["t"]),
            high=when(passes, here["t"], before["high"]),
        )
    least = or_words(f"ROUNDUP({halving.cell('high', _HALVINGS)},2)", "none")
    return when(INPUTS_SOUND, least, '"–"')


def _try(table: Table, row: int, model: Model, thickness: str) -> None:
    t = table.cell("t", row)
    table.fill(row, INPUTS_SOUND, t=or_words(thickness, ""))
    table.fill(row, f"ISNUMBER({t})", passing=when(meets_target(model, t), t))


def thickness_chart(book: Book) -> tuple[ScatterChart, list[Curve]]:
    columns = [number(model.name, model.title) for model in MODELS]
    sweep = book.workings.table("Factor against thickness", [_FIELDS[0], *columns], _DRAWN)
    for point, t in enumerate(sweep.each("t")):
        factors = {m.name: plotted(f"MIN({m.factor(t=t)},{m.bare_factor(t)})") for m in MODELS}
        sweep.fill(point, t=step("t*0.2", "MAX(t*2,N(least_t)*1.2)", point, _DRAWN), **factors)
    curves = [
        Curve(field.label, sweep.all("t"), sweep.all(field.key), colour=colour)
        for field, colour in zip(columns, palette.SERIES, strict=False)
    ]
    # Where shear governs a plate, its curve lies on the plug's, and must show from under it.
    plug = replace(curves[0], style="dashed", colour=palette.INK, width=1.5)
    curves = [plug, *(replace(curve, width=3) for curve in curves[1:])]
    marks = [book.workings.target_line(sweep.all("t")), book.workings.design_marks(("t", "fs"))]
    axes = Axis("Thickness (m)", low=0), Axis("Factor of safety", low=0)
    title = "Least factor against thickness"
    return xy_chart(title, *axes, [*curves, *marks], legend=False), curves
