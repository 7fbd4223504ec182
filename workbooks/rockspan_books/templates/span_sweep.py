"""Factors and deflection against span, for several rocks."""

from openpyxl.chart import ScatterChart

from rockspan_books.style import palette
from rockspan_books.style.charts import xy_chart
from rockspan_books.style.curves import Axis, Curve, marks
from rockspan_books.templates import rocks, sketches
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.caveats import caveat_of, raises_doubt
from rockspan_books.templates.kit.checks import refusal, reliance, shortfall, verdict_of
from rockspan_books.templates.kit.entries import NEVER, Entry, Words, argument, only_for, target
from rockspan_books.templates.kit.formulas import (
    Call,
    first_text,
    least_of,
    or_words,
    plotted,
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.margins import MIN_MARGIN
from rockspan_books.templates.kit.method import Account
from rockspan_books.templates.kit.page import RIGHT, InputTable, Page
from rockspan_books.templates.kit.tables import Field, Table, factor, field_of
from rockspan_books.templates.kit.warnings import grouped
from rockspan_books.templates.kit.workings import number, step, words
from rockspan_books.templates.roof_excess import (
    EXCESS,
    after_excess,
    any_doubted,
    beyond_theory,
    caveat,
    doubted,
    excess_table,
    short_of_target,
    with_doubt,
)
from rockspan_books.templates.roof_warnings import ARCHES

_ROOM = 8
_SPANS = 26
_LOADING = "method net_pressure dip post_peak"
_THICKER = {"chalk": 1.2, "unit B": 1.2}
_LABELS = rocks.LABELS | {"net_pressure": "net pressure"}
_TITLES = {
    "fs": "Least factor",
    "deflection": "Deflection at midspan",
    "fs_crushing": "Crushing",
    "fs_sliding": "Sliding",
    "fs_buckling": "Buckling",
}
_ACCOUNT = Account(
    verdict="OK when, at the design span, every rock has the status stable and a least factor "
    "that meets the target, also without a net pressure that loads it, and no one input is within "
    "the least margin of failure. Every UCS has the post-peak factor on it, and only the load "
    "across a bed is counted. "
    "The safe spans are those that meet the target within the design limit "
    "for buckling. Sliding improves with span, so there is a least safe span too.",
    example="The six rocks of Fazaeli (2017), Table 3.12, in beds 1 m thick. The two weakest are "
    "thicker, to stand even if the formula overestimates.",
    functions=("VOUSSOIR", "VOUSSOIR_MAX_SPAN"),
)


def lay_out(book: Book) -> None:
    page = book.front
    table = _inputs(book)
    beds = [{key: table.cells.cell(key, row) for key in rocks.PROPERTIES} for row in range(_ROOM)]
    beams = [Call("VOUSSOIR", f"span {_LOADING}", **bed) for bed in beds]
    designs = [Call("VOUSSOIR_MAX_SPAN", f"target_fs {_LOADING}", **bed) for bed in beds]
    worst = excess_table(book.workings, _ROOM)
    results, bare, notes = _results(book, table, beams, designs, worst)

    sweeps = {output: _sweep(book, table, beams, output) for output in _TITLES}
    line = book.workings.target_line(sweeps["fs"].all("span"))
    limits = _limits(book, results, beams)
    page.charts(_chart("fs", sweeps, line, limits), _chart("deflection", sweeps))
    page.key(results.each("rock"), "◆ greatest safe span")

    for row, beam in enumerate(beams):
        name = results.cell("rock", row)
        book.margins.add(
            name,
            beam,
            labels=_LABELS,
            held=("post_peak",),
            used_if=table.sound[row],
        )
    unaided = [beam.but(net_pressure="MIN(net_pressure,0)") for beam in beams]
    for row, beam in enumerate(unaided):
        book.margins.add(
            sentence("{}, without the net pressure", results.cell("rock", row)),
            beam,
            labels=_LABELS,
            held=("post_peak",),
            used_if=f"AND({table.sound[row]},N(net_pressure)>0)",
        )
    book.margins.show(page, least_of="changed in every rock")

    modes = book.add_page("Modes", "Each mode of failure against span")
    for output in ("fs_crushing", "fs_sliding", "fs_buckling"):
        modes.charts(_chart(output, sweeps, line), rows=15)
        modes.key(results.each("rock"))
    listing = book.add_page("Sweep", "The values behind the charts of the sheet Calculation")
    _list(listing, "Least factor of safety", sweeps["fs"], results, Field("", "", "", "0.00"))
    deflection = Field("", "", "mm", "0.0")
    _list(listing, _TITLES["deflection"], sweeps["deflection"], results, deflection)
    listing.note("A dash: there is no value, as when the bed has snapped through or is in uplift.")

    for row, beam in enumerate(beams):
        worst.fill(row, table.sound[row], fs=after_excess(beam, unaided[row]))
    passed = sentence("Every rock meets the target at a span of {} m.", "span")
    doubt = caveat(any_doubted(notes), "a rock marked OK* passes")
    book.conclude(
        least=f"MIN({least_of(results.all('fs'), table.count)},{bare.all('fs')})",
        passed=passed
        + "&"
        + "&".join((short_of_target(f"MIN({worst.all('fs')})"), beyond_theory(notes))),
        account=_ACCOUNT,
        caveat=caveat_of(book, ARCHES, doubt, results.each("rock")),
    )


def _inputs(book: Book) -> InputTable:
    page = book.front
    page.heading("Inputs")
    top = page.row
    page.inputs(
        argument("VOUSSOIR", "span", "Design span", 10),
        target(1.5),
        MIN_MARGIN,
        argument("VOUSSOIR", "net_pressure", "Net pressure: above less below", 0),
        argument("VOUSSOIR", "dip", "Dip of the bed", 0),
    )
    below, page.row = page.row, top
    page.inputs(
        argument("VOUSSOIR", "method", "Method", "diederichs"),
        rocks.POST_PEAK,
        *only_for(
            NEVER,
            argument("VOUSSOIR", "span", "Charts: from a span of", 5, called="span_from"),
            argument("VOUSSOIR", "span", "Charts: to a span of", 30, called="span_to"),
        ),
        left=RIGHT,
    )
    page.row = below
    page.note(rocks.METHODS)
    backwards = quoted("The charts' last span must be greater than their first.")
    book.checks.inputs.append(("Range of the charts", when("span_to<=span_from", backwards)))
    page.heading("Rocks")
    top = page.row
    table = page.input_table(
        "rocks",
        [Entry("Rock", Words("rock", "A name for the bed")), *rocks.bed_entries()],
        [
            [name, _THICKER.get(name, t), *rest]
            for name, (t, *rest) in rocks.published_beds().items()
        ],
        _ROOM,
    )
    page.sketch(sketches.beam(), top, 7)
    page.aside(f"{rocks.FIELD_SCALE} {rocks.BRITTLE}", top + 6, 7, rows=4)
    return table


def _results(
    book: Book, table: InputTable, beams: list[Call], designs: list[Call], worst: Table
) -> tuple[Table, Table, str]:
    """The results, those without a load, and the range of the messages.

    `worst` has each rock's factor after the formula's excess.
    """
    page = book.front
    page.heading("Safe spans, and each rock at the design span")
    results = page.table(
        (
            Field("rock", "Rock", kind="name"),
            Field("min_span", "Least safe span", "m", "0.00"),
            Field("max_span", "Greatest safe span", "m", "0.00"),
            Field("limit", "Greatest span set by", kind="text"),
            factor("fs", "Factor of safety"),
            Field("governing", "Governing mode", kind="text"),
            Field("deflection", "Deflection", "mm", "0.0"),
            field_of(beams[0].output("max_stress"), "Peak stress"),
            field_of(beams[0].output("status")),
            Field("verdict", "Verdict", kind="verdict"),
        ),
        _ROOM,
    )
    fields = (words("refusal", "Refused"), words("shortfall", "Fails"), words("note", "Note", 3))
    found = book.workings.table("Rocks at the design span", fields, _ROOM)
    reliant = (number("fs", "Factor"), words("reliance", "Fails"))
    bare = book.workings.table("Rocks without a net pressure that loads them", reliant, _ROOM)
    for row, (beam, design) in enumerate(zip(beams, designs, strict=True)):
        name, status = results.cell("rock", row), results.cell("status", row)
        unaided = beam.but(net_pressure="MIN(net_pressure,0)")
        own = (
            found.cell("shortfall", row),
            bare.cell("reliance", row),
            book.margins.thin(row, _ROOM + row),
        )
        note = found.cell("note", row)
        starred = f'OR({doubted(note)},{worst.cell("fs", row)}<target_fs,{beyond_theory(note)}<>"")'
        starred = f"OR({starred},{raises_doubt(note, ARCHES)})"
        results.fill(
            row,
            table.used[row],
            rock=f'{table.cells.cell("rock", row)}&""',
            status=beam("status"),
            verdict=verdict_of("&".join(own), starred),
        )
        results.fill(
            row,
            table.sound[row],
            min_span=or_words(f"ROUNDUP({design('min_span')},2)", "none"),
            max_span=or_words(f"ROUNDDOWN({design('span')},2)", "none"),
            limit=or_words(f'SUBSTITUTE({design("governing")},"_"," ")'),
            deflection=or_words(f"1000*{beam('deflection')}"),
            **{key: or_words(beam(key)) for key in ("fs", "governing", "max_stress")},
        )
        found.fill(
            row,
            table.sound[row],
            refusal=refusal(status, beam("message"), f'{name}&": "'),
            shortfall=shortfall(name, status, results.cell("fs", row)),
            note=with_doubt(beam("message"), unaided("message"), "Without the net pressure"),
        )
        unloaded = sentence("{}, without the net pressure", name)
        bare.fill(
            row,
            table.sound[row],
            fs=or_words(unaided("fs")),
            reliance=reliance(unloaded, bare.cell("fs", row), results.cell("fs", row)),
        )
    relying = book.workings.worst(
        "Rocks that rely on the load",
        list(zip(bare.each("reliance"), bare.each("fs"), strict=True)),
    )
    book.checks.design.append(("No rock relies on the net pressure", *relying))
    book.checks.inputs.append(("VOUSSOIR takes every rock", first_text(found.each("refusal"))))
    faults = list(zip(found.each("shortfall"), results.each("fs"), strict=True))
    fault = book.workings.worst("Faults of the rocks", faults)
    book.checks.design.append(("Every rock is stable, and meets the target", *fault))
    book.checks.warnings += grouped(results.each("rock"), found.each("note"))
    page.note(
        "The safe spans meet the target by the formula alone: the verdict also asks for the least "
        "margin, so it can be NOT OK at them. OK*: the rock passes, but its true factor could be "
        f"under the target, or it is beyond the method's range (see the warnings). {EXCESS}"
    )
    return results, bare, found.all("note")


def _sweep(book: Book, table: InputTable, beams: list[Call], output: str) -> Table:
    unit, scale = ("mm", "1000*") if output == "deflection" else ("", "")
    columns = [number(f"rock{row}", f"Rock {row + 1}", unit) for row in range(_ROOM)]
    sweep = book.workings.table(_TITLES[output], [number("span", "Span", "m"), *columns], _SPANS)
    for point in range(_SPANS):
        sweep.fill(point, span=step("span_from", "span_to", point, _SPANS))
        for row, beam in enumerate(beams):
            value = scale + beam(output, span=sweep.cell("span", point))
            sweep.fill(point, **{f"rock{row}": plotted(value, table.sound[row])})
    return sweep


def _limits(book: Book, results: Table, beams: list[Call]) -> Curve:
    fields = (number("span", "Span", "m"), number("fs", "Factor"))
    points = book.workings.table("Greatest safe spans", fields, _ROOM)
    for row, beam in enumerate(beams):
        span = results.cell("max_span", row)
        charted = f"AND(ISNUMBER({span}),{span}>=span_from,{span}<=span_to)"
        points.fill(
            row,
            span=plotted(span, charted),
            fs=plotted(beam("fs", span=span), charted),
        )
    return marks("", points.all("span"), points.all("fs"))


def _chart(output: str, sweeps: dict[str, Table], *extra: Curve) -> ScatterChart:
    sweep = sweeps[output]
    curves = [
        Curve(f"Rock {row + 1}", sweep.all("span"), sweep.all(f"rock{row}"), colour=colour)
        for row, colour in enumerate(palette.SERIES[:_ROOM])
    ]
    y = Axis("Factor of safety", low=0)
    if output == "deflection":
        y = Axis("Deflection (mm)", low=0)
    elif output in ("fs_crushing", "fs_buckling"):
        y = Axis("Factor of safety", low=0.1, high=1000, log=True)
    return xy_chart(_TITLES[output], Axis("Span (m)"), y, [*extra, *curves], legend=False)


def _list(page: Page, title: str, sweep: Table, results: Table, kind: Field) -> None:
    page.heading(title)
    columns = [Field(f"rock{row}", "", "", kind.number_format, kind.kind) for row in range(_ROOM)]
    listing = page.table(
        [Field("span", "Span", "m", "0.0", span=2), *columns], _SPANS, head_height=15
    )
    for row, column in enumerate(columns):
        name = results.cell("rock", row)
        listing.relabel(column.key, name, when(f'{name}<>""', quoted(kind.unit)))
        for point in range(_SPANS):
            value = or_words(sweep.cell(column.key, point))
            listing.fill(point, f'{name}<>""', **{column.key: value})
    for point in range(_SPANS):
        listing.fill(point, span=or_words(sweep.cell("span", point)))
