"""roof-check's numerical check: the chosen roof as jointed blocks, beside its formula."""

from collections.abc import Mapping

from openpyxl.chart import ScatterChart

from rockspan.cells.declaration import Choice
from rockspan.declarations.roof_terms import BOLTS_YIELD
from rockspan.roofs.jointed.labels import LINES, MOST_POINTS
from rockspan_books.style import palette
from rockspan_books.style.curves import drawn_curve
from rockspan_books.templates.kit import legends
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import refusal, reliance, remark, shortfall
from rockspan_books.templates.kit.entries import Entry, argument, only_for
from rockspan_books.templates.kit.formulas import (
    NO_FACTOR,
    Call,
    chosen,
    factor_or_none,
    or_words,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.page import RIGHT
from rockspan_books.templates.kit.picture import StandIn, picture, points_if
from rockspan_books.templates.kit.tables import Field, factor, field_of
from rockspan_books.templates.kit.workings import number
from rockspan_books.templates.roof_modes import by_mode

ON = chosen("numerical_check", "on")
_FUNCTION = "JOINTED_ROOF"
_BOLTED = chosen("roof", "bolted")
_PLATE = chosen("roof", "plate")
# The name of the span that the blocks cross: a plate's sides go in either order.
_ACROSS = "_across"
_THICKNESS = when(_BOLTED, "bolted_thickness", "t")
_SUBJECT = quoted("Numerical check")
_INTACT = "1/(1/E-1/(kn*joint_spacing))"
_ROWS = 13
# As many as are drawn while the check is off.
_BEDS, _UPRIGHTS = 12, 25
# No formula knows the joints' angle or the bolts' spacing. The latter was checked as far as this.
_STEEP, _WIDEST = 80, 2.4
# A second solution is slow, so it is made only for a sliding factor under this times the target.
_LOAD_HELPS = 1.5
_POINTS = (10, MOST_POINTS, 200, 150, 250, 150, MOST_POINTS)


def lay_out(book: Book, net_pressure: str, formula: Mapping[str, str]) -> tuple[str, str]:
    """`formula` has the chosen model's results.

    Returns the factor, or NO_FACTOR while this is off, and its caveat.
    """
    page = book.front
    page.heading("Numerical check: blocks on joints that open and slip")
    top = page.row
    _inputs(book)
    page.results(
        (
            Field("intact_modulus", "Intact modulus that gives E with these joints", "GPa", "0.00"),
            or_words(when(ON, when("kn*joint_spacing>E", _INTACT, "NA()"), '"off"')),
        )
    )
    below, page.row = page.row, top
    derived = {
        "span": when(_PLATE, "MIN(span,length)", "span"),
        "t": _THICKNESS,
        "E": "intact_modulus",
        "spacing": "joint_spacing",
        "net_pressure": net_pressure,
        "bolt_spacing": when(_BOLTED, "bolt_spacing"),
    }
    # In cells, since the add-in can best enter an array formula again if it is short.
    given = book.workings.table("Numerical check", [number(key, key) for key in derived], 1)
    given.fill(**derived)
    book.name(_ACROSS, given.cell("span"))
    named = "poisson unit_weight ucs friction kn joint_dip bolt_diameter mesh post_peak"
    call = Call(_FUNCTION, named, layer="t", **given.case())
    found = _results(book, call, formula)
    page.row = max(page.row, below)
    drawn = call("picture")
    chart = picture(
        book.workings,
        "The roof",
        drawn,
        LINES,
        _POINTS,
        rows=_ROWS,
        only_if=ON,
        stand_in=_as_entered(),
        legend=False,
    )
    page.charts(chart, rows=_ROWS)
    _key(book, chart)
    times = call("magnification")
    enlarged = sentence("Movements are drawn {} times their size.", times)
    enlarged = when(f"{times}=1", quoted("Movements are drawn at their true size."), enlarged)
    off = "The roof as entered, drawn level. The numerical check solves its blocks."
    page.remark(when(ON, or_words(enlarged, ""), quoted(off)))
    _judge(book, call, found)
    book.margins.unsearched(quoted("The numerical check"), found["fs"], ON)
    bare = _without_overburden(book, call, found)
    least = f"MIN({found['fs']}+0,{bare})"
    return when(ON, least, NO_FACTOR), _caveat(call("message"), least)


def _without_overburden(book: Book, call: Call, found: Mapping[str, str]) -> str:
    """A load flattens the arch, which helps against sliding. Gives the factor without, if any."""
    fields = number("load", "Net pressure", "MPa"), number("fs", "Factor")
    table = book.workings.table("Numerical check without the overburden", fields, 1)
    load, bare = table.case().values()
    near = f"AND({ON},overburden>0,N({found['fs_sliding']})<{_LOAD_HELPS}*target_fs)"
    table.fill(
        load="-support_pressure", fs=or_words(when(near, call("fs", net_pressure=load), '"–"'))
    )
    subject = quoted("Numerical check, without the overburden")
    subject += "&" + by_mode(call("governing", net_pressure=load), bare)
    fault = when(ON, reliance(subject, bare, found["fs"]))
    book.checks.design.append(("If on, it does not rely on the overburden", fault, bare))
    return factor_or_none(bare)


def _caveat(message: str, fs: str) -> str:
    yielding = "But bolts yield under the design load. The model lets them deform; real ones break."
    thin = "But the blocks' margins are not searched, and so low a factor may not have them."
    # Crushing and sliding go with the square of the span or the thickness, at most.
    low = when(f"{fs}*(1-min_margin/100)^2<1", quoted(thin))
    return when(says(message, BOLTS_YIELD), quoted(yielding), low)


def _key(book: Book, chart: ScatterChart) -> None:
    """Of the lines in colour that are drawn as things stand."""
    by_ink: dict[str, list[str]] = {}
    for line, series in zip(LINES, chart.series, strict=False):
        ink = drawn_curve(line, "", "").colour or palette.INK
        listed = when(f"COUNT({series.xVal.numRef.f})>0", quoted(f", {line.label}"))
        by_ink.setdefault(ink, []).append(listed)
    del by_ink[palette.INK]
    names = [f"MID({'&'.join(labels)},3,99)" for labels in by_ink.values()]
    legends.key(book.front, names, colours=list(by_ink))


def _as_entered() -> StandIn:
    depth, left, right, foot = (
        _THICKNESS,
        f"(-{_ACROSS}/10)",
        f"({_ACROSS}*1.1)",
        f"(-{_ACROSS}/20)",
    )
    walls = [
        (left, "0"),
        ("0", "0"),
        ("0", foot),
        None,
        (right, "0"),
        (_ACROSS, "0"),
        (_ACROSS, foot),
    ]
    levels = [*(f"MIN({bed}*t,{depth})" for bed in range(_BEDS)), depth]
    beds = [point for y in levels for point in ((left, y), (right, y), None)]
    lean = f"{depth}/2*TAN(RADIANS(90-joint_dip))"
    ends = [point for x in ("0", _ACROSS) for point in ((x, "0"), (x, depth), None)]
    # As in the solver: one is at midspan, and none cuts a chip from an abutment's.
    joints = f"2*INT(({_ACROSS}/2-{lean})/joint_spacing-0.2)+1"
    lines = {
        "Abutments": walls,
        "Blocks": [*beds, *ends, *_across_the_span("joint_spacing", lean, "TRUE", joints)],
        "Bolts": _across_the_span("bolt_spacing", "0", _BOLTED, f"INT({_ACROSS}/bolt_spacing)"),
    }
    return StandIn(f"NOT({ON})", (left, right, foot, depth), lines)


def _across_the_span(
    spacing: str, lean: str, condition: str, count: str
) -> list[tuple[str, str] | None]:
    """So many lines through the roof, about its middle."""
    count = f"MIN({count},{_UPRIGHTS})"
    points: list[tuple[str, str] | None] = []
    for index in range(_UPRIGHTS):
        x = f"{_ACROSS}/2+({index}-({count}-1)/2)*{spacing}"
        ends = (f"{x}-{lean}", "0"), (f"{x}+{lean}", _THICKNESS)
        points += [*points_if(f"AND({condition},{index}<{count})", *ends), None]
    return points


def _inputs(book: Book) -> None:
    switch = Choice("numerical_check", f"Check the design by {_FUNCTION} (slow)", ("off", "on"))
    book.front.inputs(
        Entry("Numerical check", switch, "off"),
        argument(_FUNCTION, "joint_dip", "Angle of the cross joints to the beds", 90),
        *only_for(
            _BOLTED, argument(_FUNCTION, "bolt_spacing", "Bolted: spacing of the bolts", 1.2)
        ),
        *only_for(
            ON,
            argument(
                _FUNCTION, "spacing", "Spacing of the cross joints", 1, called="joint_spacing"
            ),
            argument(_FUNCTION, "kn", "Normal stiffness of the joints", 10),
            argument(_FUNCTION, "mesh", "Mesh", "medium"),
        ),
        *only_for(
            f"AND({ON},{_BOLTED})",
            argument(_FUNCTION, "bolt_diameter", "Bolted: diameter of a bolt", 0.022),
        ),
    )


def _results(book: Book, call: Call, formula: Mapping[str, str]) -> dict[str, str]:
    fields = [
        *(
            factor(f"fs_{mode}", f"Factor against {mode}")
            for mode in ("crushing", "sliding", "buckling")
        ),
        factor("fs", "Least factor"),
        Field("deflection", "Deflection (mm)", "", "0.0"),
        Field("bolt_force", "Greatest tension in a bolt (kN)", "", "0"),
        field_of(call.output("status")),
    ]
    table = book.front.comparison(("Formula", "Blocks"), fields, RIGHT)
    table.fill(0, **{field.key: or_words(formula.get(field.key, '"–"')) for field in fields})
    for field in fields:
        scale = "1000*" if field.key in ("deflection", "bolt_force") else ""
        table.fill(1, **{field.key: or_words(when(ON, scale + call(field.key), '"off"'))})
    return table.case(1)


def _judge(book: Book, call: Call, found: Mapping[str, str]) -> None:
    checks, message = book.checks, call("message")
    too_soft = sentence(
        "Numerical check: joints this soft and close give a rock mass modulus under {} GPa, "
        "however stiff the rock, but E is {} GPa.",
        "kn*joint_spacing",
        "E",
    )
    refused = refusal(call("status"), message, f'{_SUBJECT}&": "')
    takes = when(ON, when("ISNUMBER(intact_modulus)", refused, too_soft))
    checks.inputs.append((f"{_FUNCTION} takes the inputs, if the check is on", takes))
    cohesive = f"AND({_PLATE},N(cohesion)>0)"
    subject = _SUBJECT + "&" + when(cohesive, quoted(", with no cohesion on the joints"))
    subject += "&" + by_mode(call("governing"), found["fs"])
    fault = when(ON, shortfall(subject, found["status"], found["fs"]))
    checks.design.append(("If on, the numerical check meets the target too", fault, found["fs"]))
    beyond = {
        f"joint_dip<{_STEEP}": f"cross joints at {_STEEP}° or more to the beds",
        f"AND({_BOLTED},bolt_spacing>{_WIDEST})": f"bolts at {_WIDEST} m or closer",
    }
    for condition, needed in beyond.items():
        advice = quoted(f"The formula needs {needed}. Switch the numerical check on.")
        what = f"Without the numerical check: {needed}"
        # Ranked first: beyond its range the formula's figures are no reason.
        checks.design.append((what, when(ON, '""', when(condition, advice)), "-1"))
    checks.warnings.append(when(ON, remark(_SUBJECT, message)))
    plane = sentence(
        "Numerical check: the roof is taken as flat and long, {} m across, with no help from "
        "ends.{}",
        _ACROSS,
        when(cohesive, sentence(" Its joints get none of the cohesion of {} MPa.", "cohesion")),
    )
    checks.warnings.append(when(f"AND({ON},OR(dip<>0,{_PLATE}))", plane))
