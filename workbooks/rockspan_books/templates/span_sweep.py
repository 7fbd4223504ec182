"""Factors and deflection against span, for several rocks."""

from rockspan_books.style.cells import FACTOR_FORMAT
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
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.margins import MIN_MARGIN
from rockspan_books.templates.kit.method import Account
from rockspan_books.templates.kit.page import RIGHT, InputTable
from rockspan_books.templates.kit.tables import Field, Table, factor, field_of
from rockspan_books.templates.kit.warnings import grouped
from rockspan_books.templates.kit.workings import number, words
from rockspan_books.templates.roof_excess import (
    after_excess,
    any_doubted,
    beyond_theory,
    caveat,
    doubted,
    mode_after_excess,
    short_of_target,
    with_doubt,
)
from rockspan_books.templates.roof_modes import BY_SLIDING, by_mode, remedy, sliding_footnote
from rockspan_books.templates.roof_warnings import ARCHES
from rockspan_books.templates.span_charts import ROOM, lay_out_charts
from rockspan_books.templates.span_ranges import lay_out_ranges

_LOADING = "method net_pressure dip post_peak"
_THICKER = {"chalk": 1.2, "unit B": 1.2}
_LABELS = rocks.LABELS | {"net_pressure": "net pressure"}
_ACCOUNT = Account(
    verdict="OK when, at the design span, every rock has the status stable and a least factor "
    "that meets the target, also without a net pressure that loads it, and no one input is within "
    "the least margin of failure. Every UCS has the post-peak factor on it, and only the load "
    "across a bed is counted. "
    "Every range of spans is within the design limit for buckling. OK*: the rock passes, but its "
    "true factor could be under the target, or it is beyond the method's range. "
    f"{rocks.METHODS}",
    example="The six rocks of Fazaeli (2017), Table 3.12, in beds 1 m thick. The two weakest are "
    "thicker, to stand even if the formula overestimates.",
    functions=("VOUSSOIR", "VOUSSOIR_MAX_SPAN"),
)


def lay_out(book: Book) -> None:
    page = book.front
    table = _inputs(book)
    beds = [{key: table.cells.cell(key, row) for key in rocks.PROPERTIES} for row in range(ROOM)]
    beams = [Call("VOUSSOIR", f"span {_LOADING}", **bed) for bed in beds]
    fields = number("fs", "Least factor"), words("mode", "Mode")
    worst = book.workings.table("After the known excess", fields, ROOM)
    results, bare, notes = _results(book, table, beams, worst)

    lay_out_charts(book, table, beams, lay_out_ranges(book, table, beams))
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
    slides = f'{_of_the_least(results, "governing")}="sliding"'
    book.margins.show(page, least_of="changed in every rock", footnote=sliding_footnote(slides))

    for row, beam in enumerate(beams):
        mode = mode_after_excess(worst.cell("fs", row), beam, unaided[row])
        worst.fill(row, table.sound[row], fs=after_excess(beam, unaided[row]), mode=mode)
    lowest = f"MIN({worst.all('fs')})"
    rock = f"INDEX({results.all('rock')},MATCH({lowest},{worst.all('fs')},0))"
    whose = sentence(" ({}, by {})", rock, _of_the_least(worst, "mode"))
    passed = sentence("Every rock meets the target at a span of {} m.", "span")
    doubt = caveat(any_doubted(notes), "a rock marked OK* passes")
    book.conclude(
        least=f"MIN({least_of(results.all('fs'), table.count)},{bare.all('fs')})",
        passed=passed
        + "&"
        + "&".join((short_of_target(lowest, whose=whose), beyond_theory(notes))),
        account=_ACCOUNT,
        caveat=caveat_of(book, ARCHES, doubt, results.each("rock")),
    )


def _of_the_least(table: Table, key: str) -> str:
    return f"INDEX({table.all(key)},MATCH(MIN({table.all('fs')}),{table.all('fs')},0))"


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
        ROOM,
    )
    page.sketch(sketches.beam(), top, 7)
    page.aside(f"{rocks.FIELD_SCALE} {rocks.BRITTLE}", top + 6, 7, rows=4)
    return table


def _results(
    book: Book, table: InputTable, beams: list[Call], worst: Table
) -> tuple[Table, Table, str]:
    """The results, those without a load, and the range of the messages.

    `worst` has each rock's factor after the formula's excess.
    """
    page = book.front
    page.heading("Each rock at the design span")
    results = page.table(
        (
            Field("rock", "Rock", kind="name", span=2),
            factor("fs", "Factor of safety"),
            Field("governing", "Governing mode", kind="text"),
            Field("worst", "True factor could be", "", FACTOR_FORMAT),
            Field("mode", "In the mode", kind="text"),
            Field("deflection", "Deflection", "mm", "0.0"),
            field_of(beams[0].output("max_stress"), "Peak stress"),
            field_of(beams[0].output("status")),
            Field("verdict", "Verdict", kind="verdict"),
        ),
        ROOM,
    )
    page.tighten(ROOM)
    fields = (words("refusal", "Refused"), words("shortfall", "Fails"), words("note", "Note", 3))
    found = book.workings.table("Rocks at the design span", fields, ROOM)
    reliant = (number("fs", "Factor"), words("reliance", "Fails"))
    bare = book.workings.table("Rocks without a net pressure that loads them", reliant, ROOM)
    for row, beam in enumerate(beams):
        name, status = results.cell("rock", row), results.cell("status", row)
        unaided = beam.but(net_pressure="MIN(net_pressure,0)")
        fs = results.cell("fs", row)
        own = (
            found.cell("shortfall", row),
            bare.cell("reliance", row),
            book.margins.thin(row, ROOM + row),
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
            worst=or_words(
                when(f"ISNUMBER({fs})", f"ROUNDDOWN({worst.cell('fs', row)},2)", "NA()")
            ),
            mode=or_words(when(f"ISNUMBER({fs})", worst.cell("mode", row), "NA()")),
            deflection=or_words(f"1000*{beam('deflection')}"),
            **{key: or_words(beam(key)) for key in ("fs", "governing", "max_stress")},
        )
        found.fill(
            row,
            table.sound[row],
            refusal=refusal(status, beam("message"), f'{name}&": "'),
            shortfall=shortfall(
                f"{name}&{by_mode(results.cell('governing', row), fs)}", status, fs
            ),
            note=with_doubt(
                beam("message"), unaided("message"), "Without the net pressure", beam("fs")
            ),
        )
        mode = by_mode(unaided("governing"), bare.cell("fs", row))
        unloaded = sentence("{}, without the net pressure{}", name, mode)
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
    failing = f'SUMPRODUCT(({found.all("shortfall")}&{bare.all("reliance")}<>"")*1)'
    several = sentence("In all, {} rocks fall short: see the table.", failing)
    cure = remedy(book.checks.any_says(BY_SLIDING))
    book.checks.always_told = f'TRIM({when(f"{failing}>1", several)}&" "&{cure})'
    book.checks.design.append(("Every rock is stable, and meets the target", *fault))
    book.checks.warnings += grouped(results.each("rock"), found.each("note"))
    return results, bare, found.all("note")
