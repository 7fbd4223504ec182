"""For crown-pillar: what a reader must be told beside a thickness, or a plate that fails."""

from rockspan_books.style import cells, palette
from rockspan_books.templates.crown_models import PLUG, VOUSSOIR
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import NO_FACTOR, or_words, quoted, sentence, when
from rockspan_books.templates.kit.tables import Table, local
from rockspan_books.templates.kit.workings import number
from rockspan_books.templates.roof_excess import after_excess


def star_thickness(book: Book, cell: str, name: str, only_if: str = "TRUE") -> None:
    """Stars a voussoir plate's thickness, if after the known excess it misses the target.

    That factor gets the `name`.
    """
    loaded = VOUSSOIR.given(t=cell)
    unloaded = VOUSSOIR.given(t=cell, overburden="0", water_height="0")
    table = book.workings.table("A thickness after the excess", [number("fs", "Factor")], 3)
    for row, (criterion, call) in enumerate(loaded.items()):
        used = f"AND({only_if},{criterion},ISNUMBER({cell}))"
        table.fill(row, fs=when(used, after_excess(call, unloaded[criterion]), NO_FACTOR))
    table.fill(2, fs=f"MIN({table.between(('fs', 0), ('fs', 1))})")
    book.name(name, table.cell("fs", 2))
    sheet = book.front.sheet
    at = local(sheet, cell).replace("$", "")
    cells.colour_when(sheet, at, f"{name}<target_fs", "warn", cells.STARRED_LENGTH)


def note_thickness(book: Book, results: Table) -> None:
    """The line under the least thickness: the reason for its star, or what to try if it is none."""
    least = book.workbook.defined_names["least_t"].attr_text
    star_thickness(book, least, "_true_at_least_t", VOUSSOIR.chosen)
    star = sentence(
        "* The formula can overestimate, so at that thickness the true factor could be {}. Confirm "
        "it by a numerical analysis.",
        "ROUNDDOWN(_true_at_least_t,2)",
    )
    plug = results.cell("least_t")
    other = sentence(
        " As a plug, the target factor is met from {} m: design it as one.", f"ROUND({plug},2)"
    )
    none = sentence(
        "None passes as {}.{}",
        when(
            PLUG.chosen,
            '"a plug"',
            when(VOUSSOIR.chosen, '"a voussoir plate"', '"an elastic plate"'),
        ),
        when(f"AND(NOT({PLUG.chosen}),ISNUMBER({plug}))", other),
    )
    text = when('least_t="none"', none, when("_true_at_least_t<target_fs", star))
    book.front.remark(text, palette.WARN_INK)


def why_no_plate(results: Table) -> str:
    """For the reason for a plug's OK, beside a voussoir plate that slides."""
    why = quoted(
        " The voussoir plate's sliding does not count: a pillar this thick is no plate, and is "
        "held by the shear on its sides."
    )
    return or_words(when(f"AND({PLUG.chosen},{results.each('sliding')[-1]}+0<target_fs)", why), "")
