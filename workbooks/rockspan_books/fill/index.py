"""The workbook that lists the filled ones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from urllib.parse import quote

from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from rockspan.cells import Cell, CellError
from rockspan_books.fill.cases import Data
from rockspan_books.fill.form import Form, Output
from rockspan_books.fill.marks import LEGEND
from rockspan_books.style import cells, pages, palette
from rockspan_books.tables import as_text
from rockspan_books.templates.kit.printing import leave_unprinted
from rockspan_books.templates.kit.tables import CHECK_INPUT, colour_verdicts, starred_if
from rockspan_books.xlsx.model import MAX_TEXT

_HEADER_ROW = 4
_MOST_REMARKS = 5
_WIDEST, _NARROWEST_PROSE, _REASON = 44, 28, 70
# Of the columns' widths on a page that can still be read.
_PAGE = 175
# Under a header, which is the result's name in the workbooks.
_MEANINGS = {
    "fs": "least factor",
    "beta": "reliability index",
    "nearest_failure": "how far one input can move",
}
_TEXT = replace(cells.ROW, size=9, wrap=True, align="left", indent=1)
_LINK = replace(cells.ROW, ink=palette.INPUT_INK, wrap=True, align="left")
_EXAMPLES = replace(_TEXT, ink=palette.WARN_INK, italic=True)
_FIGURE = replace(cells.ROW, align="center", number_format='[>=1000]">999";[<0]-0.000;0.000')
_VERDICT = replace(cells.ROW, bold=True, align="center", wrap=True)


@dataclass(frozen=True)
class Entry:
    """One filled workbook. `results` go with the form's outputs.

    `examples` are the inputs on which its verdict rests that the data did not give.
    """

    file: str
    verdict: Cell
    results: list[Cell]
    problems: list[str]
    notes: list[str]
    examples: list[str]
    starred: bool = False

    @property
    def shown(self) -> str:
        """The verdict as its sheet shows it."""
        return as_text(self.verdict) + "*" * self.starred


@dataclass(frozen=True)
class _Column:
    header: str
    unit: str
    values: Sequence[Cell]
    look: cells.Look = _TEXT
    widest: float = _WIDEST

    @property
    def width(self) -> float:
        lengths = (8 if isinstance(v, float) else len(as_text(v)) for v in self.values)
        return min(self.widest, max(8, len(self.header), 0.8 * len(self.unit), *lengths) * 1.15 + 2)


def index_of(
    form: Form, entries: Sequence[Entry], data: Data, about: Sequence[tuple[str, str]]
) -> bytes:
    """`about` is what the run was made from, and its notes, each with a caption."""
    workbook = pages.new_workbook("Index of workbooks")
    results = [
        _result(form, output, [entry.results[i] for entry in entries])
        for i, output in enumerate(form.outputs)
        if output.name.lower() != "verdict"
    ]
    remarks = [
        _Column("Problems", "", [_joined(entry.problems) for entry in entries]),
        _Column("Notes", "", [_joined(entry.notes) for entry in entries]),
    ]
    kept = ["; ".join(entry.examples) for entry in entries]
    examples = _Column("On the template's example of", "", kept, _EXAMPLES)
    columns = [
        _Column("Workbook", "", [entry.file for entry in entries], _LINK),
        _Column("Verdict", "", [entry.verdict for entry in entries], _VERDICT),
        *([examples] if any(examples.values) else []),
        *(column for column in results if column.look is not _TEXT),
        *(column for column in remarks if any(column.values)),
        *(column for column in results if column.look is _TEXT),
    ]
    sheet = _add_table(workbook, "Index", "Index of workbooks", columns)
    summed_up = _add_summary(workbook, form, entries, examples)
    in_error = sum(bool(entry.problems) for entry in entries)
    cells.write(sheet, 2, 1, f"Workbooks: {len(entries)}. In error: {in_error}.", cells.SUBTITLE)
    if summed_up:
        cells.write(sheet, 1, 4, "To print it, use the sheet Summary.", cells.SUBTITLE)
    if data.kept:
        warning = f"Inputs that keep the template's example: {len(data.kept)}. {LEGEND}"
        cells.write(sheet, 3, 1, warning, replace(cells.STRONG, ink=palette.WARN_INK))
    first, last = _HEADER_ROW + 2, _HEADER_ROW + 1 + len(entries)
    for row, entry in enumerate(entries, first):
        sheet[f"A{row}"].hyperlink = quote(entry.file)
    verdicts, headers = f"B{first}:B{last}", [column.header for column in columns]
    if "reason" in headers:
        reason = f"${get_column_letter(headers.index('reason') + 1)}{first}"
        cells.colour_when(sheet, verdicts, starred_if(f"B{first}", reason), "warn", cells.STARRED)
    colour_verdicts(sheet, verdicts)
    if data.table:
        given = [
            _Column(
                column.header,
                column.unit,
                [cell if isinstance(cell, float) else as_text(cell) for cell in column.cells],
                replace(_TEXT, align="center"),
            )
            for column in data.table.columns
        ]
        _add_table(workbook, "Data", "The data, as it was read", [columns[0], *given])
    for wide in workbook.worksheets if summed_up else ():
        if wide.title != "Summary":
            leave_unprinted(wide)
    notes = pages.add_sheet(workbook, "Notes", (18, 77))
    cells.write(notes, 1, 1, "Notes", cells.TITLE)
    for row, (caption, text) in enumerate(about, 3):
        cells.write(notes, row, 1, caption, replace(_TEXT, bold=True))
        cells.write(notes, row, 2, text[:MAX_TEXT], _TEXT)
        notes.row_dimensions[row].height = pages.text_height(text, 77, _TEXT.size)
    return pages.to_bytes(workbook)


def _add_summary(
    workbook: Workbook, form: Form, entries: Sequence[Entry], examples: _Column
) -> bool:
    """The sheet that is printed, if the workbooks give a verdict and its reason."""
    at = {output.name: place for place, output in enumerate(form.outputs)}
    if not {"verdict", "reason"} <= set(at):
        return False
    figures = [
        _Column(label, "", [_rounded_down(entry, at[name]) for entry in entries], _FIGURE)
        for name, label in (("fs", "Factor of safety"), ("beta", "Index β"))
        if name in at
    ]
    reasons = [_joined(e.problems) or as_text(e.results[at["reason"]]) for e in entries]
    columns = [
        _Column("Workbook", "", [entry.file for entry in entries], _TEXT),
        _Column("Verdict", "", [entry.shown for entry in entries], _VERDICT),
        *figures,
        _Column("Reason", "", reasons, widest=_REASON),
        *([examples] if any(examples.values) else []),
    ]
    sheet = _add_table(workbook, "Summary", "Summary of workbooks", columns)
    legend = "OK* passes with the caveat that its reason gives. Figures are rounded down."
    cells.write(sheet, 2, 1, legend, cells.SUBTITLE)
    colour_verdicts(sheet, f"B{_HEADER_ROW + 2}:B{sheet.max_row}")
    sheet.auto_filter.ref = None
    sheet.row_dimensions[_HEADER_ROW + 1].hidden = True
    return True


def _rounded_down(entry: Entry, place: int) -> Cell:
    """As in the reason, lest 1.4999 read as meeting a target of 1.5."""
    value = entry.results[place]
    if entry.verdict == CHECK_INPUT or not isinstance(value, float):
        return "none" if value is CellError.NA and entry.verdict != CHECK_INPUT else "–"
    return math.floor(round(1000 * value, 9)) / 1000


def _joined(lines: list[str]) -> str:
    more = [f"And {len(lines) - _MOST_REMARKS} more."] if len(lines) > _MOST_REMARKS else []
    return "\n".join([*lines[:_MOST_REMARKS], *more])


def _result(form: Form, output: Output, values: list[Cell]) -> _Column:
    if output.name in _MEANINGS:
        # As on a template's page, where there is no factor.
        values = ["none" if value is CellError.NA else value for value in values]
    code = form.book.number_format(output.area.sheet, output.area.corner)
    look = replace(cells.ROW, align="center", number_format=code, shrink=True)
    is_prose = any(isinstance(value, str) and len(value) > 20 for value in values)
    under = output.unit or _MEANINGS.get(output.name, "")
    return _Column(output.name, under, values, _TEXT if is_prose else look)


def _fitted(widths: list[float]) -> list[float]:
    """Prose wraps sooner, rather than the whole page printing smaller."""
    prose = sum(width == _WIDEST for width in widths)
    widest = max(_NARROWEST_PROSE, _WIDEST - max(0, sum(widths) - _PAGE) / max(prose, 1))
    return [widest if width == _WIDEST else width for width in widths]


def _add_table(workbook: Workbook, name: str, title: str, columns: list[_Column]) -> Worksheet:
    """A wide one prints on several pages across, rather than too small to read."""
    widths = _fitted([column.width for column in columns])
    repeated = f"{_HEADER_ROW}:{_HEADER_ROW + 1}"
    sheet = pages.add_sheet(workbook, name, widths, landscape=True, repeat_rows=repeated)
    if sum(widths) > 1.25 * _PAGE:
        sheet.page_setup.fitToWidth = math.ceil(sum(widths) / (_PAGE - widths[0]))
        sheet.print_title_cols = "A:A"
    cells.write(sheet, 1, 1, title, cells.TITLE)
    heights: dict[int, float] = {}
    for number, (column, width) in enumerate(zip(columns, widths, strict=True), 1):
        cells.write(sheet, _HEADER_ROW, number, column.header[:MAX_TEXT], cells.HEADER)
        cells.write(sheet, _HEADER_ROW + 1, number, column.unit or None, cells.UNITS)
        for row, value in enumerate(column.values, _HEADER_ROW + 2):
            if isinstance(value, str):
                value = value[:MAX_TEXT] or None
                height = pages.text_height(value or "", width, column.look.size)
                heights[row] = max(height, heights.get(row, 0))
            cells.write(sheet, row, number, value, column.look)
    for row, height in heights.items():
        sheet.row_dimensions[row].height = height
    sheet.freeze_panes = f"B{_HEADER_ROW + 2}"
    corner = f"{get_column_letter(len(columns))}{sheet.max_row}"
    sheet.auto_filter.ref = f"A{_HEADER_ROW + 1}:{corner}"
    return sheet
