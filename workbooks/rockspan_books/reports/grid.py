"""A sheet that is one long table: a heading, rows of headers, and columns sized to fit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from rockspan.cells.declaration import Output
from rockspan_books.reports.bulk import Bulk, Formula, Strip
from rockspan_books.style import cells as looks
from rockspan_books.style import palette
from rockspan_books.style.cells import Look, colour_when, number_format, write
from rockspan_books.style.pages import add_sheet, text_height
from rockspan_books.tables import Raw, as_text

FIRST_ROW = 8
TEXT = replace(looks.ROW, align="left", wrap=True, indent=1)
WORD = replace(looks.ROW, align="center")
# Room to the right of a number. LibreOffice draws an indent there unevenly.
_PAD = "_)_)"
NUMBER = replace(looks.ROW, align="right")

_BAND = Look(size=9, bold=True, ink=palette.NAVY, align="left", vertical="bottom")
_WIDEST = 62
# Of the columns on a printed page, whose type is then about three quarters of its size at least.
_PAGE_WIDTH = 185
_MOST_DECIMALS = 8
_WIDEST_REPEATED = 70


@dataclass(frozen=True)
class Entry:
    """A column. `cells` size it, and are what it holds unless it has `formulas`."""

    group: str
    label: str
    name: str
    unit: str
    cells: Sequence[Raw]
    look: Look
    formulas: Sequence[Formula] | None = None


def number_look(code: str) -> Look:
    # LibreOffice drops digits of an exponent that is padded.
    return replace(NUMBER, number_format=code if "E+" in code else code + _PAD)


def look_to_fit(cells: Sequence[Raw], figures: int = 6) -> Look:
    """As many decimals as show each number to so many `figures`.

    >>> look_to_fit([7.4999999352, 10.0, "n/a"]).number_format
    '#,##0.0_)_)'
    """
    texts = {f"{cell:.{figures - 1}e}" for cell in set(cells) if type(cell) is float}
    parts = (text.lstrip("-").partition("e") for text in texts)
    places = max(
        (len(digits.rstrip("0")) - 2 - int(power) for digits, _, power in parts), default=0
    )
    if places > _MOST_DECIMALS:
        return number_look("0.0000E+00")
    return number_look(f"#,##0.{'0' * places}" if places > 0 else "#,##0")


def look_of(output: Output) -> Look:
    return WORD if output.kind == "text" else number_look(number_format(output))


def span(column: int, count: int, last: int = 0) -> str:
    """The cells of a column of the table, as in "C8:C20", or of those from it to the `last`."""
    left, right = get_column_letter(column), get_column_letter(last or column)
    return f"{left}{FIRST_ROW}:{right}{FIRST_ROW + count - 1}"


def add_grid(bulk: Bulk, name: str, title: str, subtitle: str, entries: list[Entry]) -> Worksheet:
    widths = list(map(_width, entries))
    last = f"{get_column_letter(len(entries))}{FIRST_ROW + len(entries[0].cells) - 1}"
    sheet = add_sheet(bulk.workbook, name, widths, landscape=sum(widths) > 100, repeat_rows="4:7")
    repeated = _identifying(entries, widths)
    sheet.page_setup.fitToWidth = math.ceil(
        sum(widths[repeated:]) / (_PAGE_WIDTH - sum(widths[:repeated]))
    )
    sheet.page_setup.pageOrder = "overThenDown"
    sheet.print_title_cols = f"A:{get_column_letter(repeated)}"
    # On paper the heading is the page's, or each further page would repeat a scrap of it.
    sheet.print_area = f"A4:{last}"
    sheet.page_margins.top, sheet.page_margins.header = 0.85, 0.45
    heading = sheet.HeaderFooter.oddHeader
    assert heading is not None
    heading.left.text = f"{title}    &9&K{palette.GREY}{subtitle.replace('&', '&&')[:150]}"
    heading.left.size, heading.left.color = 14, palette.NAVY
    heading.left.font = f"{palette.FONT},Regular"
    write(sheet, 1, 1, title, replace(looks.TITLE, size=14))
    write(sheet, 2, 1, subtitle, looks.SUBTITLE)
    sheet.row_dimensions[1].height, sheet.row_dimensions[3].height = 22, 4

    column = 1
    for group, members in groupby(entries, lambda entry: entry.group):
        write(sheet, 4, column, group, _BAND)
        column += len(list(members))
    for column, entry in enumerate(entries, 1):
        fill = palette.NAVY if entry.group == "Results" else palette.GREY
        write(sheet, 5, column, entry.label, replace(looks.HEADER, fill=fill))
        write(sheet, 6, column, entry.name or None, replace(looks.UNITS, size=8, shrink=True))
        write(sheet, 7, column, entry.unit or None, replace(looks.UNITS, ink=palette.INK))
    pairs = list(zip(entries, widths, strict=True))
    sheet.row_dimensions[5].height = 4 + max(text_height(e.label, w - 2, 9) for e, w in pairs)
    sheet.freeze_panes = f"B{FIRST_ROW}"
    sheet.auto_filter.ref = f"A{FIRST_ROW - 1}:{last}"
    strips = [Strip(entry.formulas or entry.cells, entry.look) for entry in entries]
    bulk.append(sheet, strips, _heights(pairs))
    return sheet


def mark_errors(sheet: Worksheet, cells: str) -> None:
    """Bad input stands out."""
    first = cells.split(":")[0]
    colour_when(sheet, cells, f"ISERR({first})", "warn")


def hide_missing(sheet: Worksheet, cells: str) -> None:
    """A result that does not exist stays #N/A for formulas, but looks empty."""
    colour_when(sheet, cells, f"ISNA({cells.split(':')[0]})", "unseen")


def _identifying(entries: list[Entry], widths: list[float]) -> int:
    """How many columns each printed page repeats: as far as the last that tells cases apart."""
    needed, kinds = 1, 0
    for count, entry in enumerate(entries, 1):
        if entry.group == "Results" or sum(widths[:count]) > _WIDEST_REPEATED:
            break
        found = len(set(zip(*(earlier.cells for earlier in entries[:count]), strict=True)))
        if found > kinds:
            needed, kinds = count, found
        if kinds == len(entry.cells):
            break
    return needed


def _width(entry: Entry) -> float:
    numbers = [cell for cell in entry.cells if type(cell) is float]
    texts = {cell for cell in entry.cells if type(cell) is not float}
    lengths = [len(as_text(cell)) for cell in texts]
    if numbers:
        code = entry.look.number_format.removesuffix(";;0").rpartition(";")[2]
        whole = len(f"{min(max(numbers), 1e15):,.0f}"), len(f"{max(min(numbers), -1e15):,.0f}")
        decimals = len(code.removesuffix(_PAD).partition(".")[2]) if code != "General" else 4
        lengths.append((2 if "E+" in code else max(whole)) + 1 + decimals)
    words = max(map(len, entry.label.split()), default=0)
    header = max(words + 1, len(entry.label) / 3 + 2, 0.75 * len(entry.name), len(entry.unit) + 4)
    return min(_WIDEST, max(8.5, header, max(lengths, default=0) * 1.05 + 3))


def _heights(columns: list[tuple[Entry, float]]) -> dict[int, float]:
    heights: dict[int, float] = {}
    for entry, width in columns:
        if not entry.look.wrap:
            continue
        # A column's width counts digits of 11 points, and prose is no wider.
        letters = int((width - 3) * 11 / entry.look.size)
        for index, cell in enumerate(entry.cells):
            if isinstance(cell, str) and (len(cell) > letters or "\n" in cell):
                # An estimate: wrapping each of 100,000 messages would take longer than the rest.
                lines = sum(len(line) // letters + 1 for line in cell.split("\n"))
                heights[index] = max(
                    heights.get(index, 0), min(409, lines * (entry.look.size + 3) + 3)
                )
    return heights
