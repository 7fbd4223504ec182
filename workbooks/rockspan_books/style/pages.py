"""A workbook, its sheets as printed pages, and its bytes."""

import io
import tempfile
import textwrap
from collections.abc import Iterable

from lxml.etree import LxmlError
from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from rockspan.version import __version__
from rockspan_books.files import FileProblem
from rockspan_books.style import palette

_A4 = 9
TALLEST_ROW = 409


def new_workbook(title: str, *, write_only: bool = False) -> Workbook:
    """A workbook with no sheets yet."""
    workbook = Workbook(write_only=write_only)
    for sheet in workbook.worksheets:
        workbook.remove(sheet)
    workbook.properties.title = title
    workbook.properties.creator = f"rockspan {__version__}"
    return workbook


def add_sheet(
    workbook: Workbook,
    name: str,
    widths: Iterable[float] = (),
    *,
    landscape: bool = False,
    repeat_rows: str | None = None,
) -> Worksheet:
    """A sheet that prints one A4 page wide. `repeat_rows`, such as "1:2", head every page.

    Widths that add up to 95 fill an upright page at full size, and 140 one on its side.
    """
    sheet: Worksheet = workbook.create_sheet(name)
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.paperSize = _A4
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.fitToWidth = 1
    sheet.page_setup.fitToHeight = 0
    sheet.page_margins = PageMargins(left=0.6, right=0.5, top=0.55, bottom=0.7, footer=0.35)
    sheet.print_options.horizontalCentered = True
    if repeat_rows:
        sheet.print_title_rows = repeat_rows
    footer = sheet.HeaderFooter.oddFooter
    assert footer is not None
    texts = (f"rockspan {__version__}", "&F: &A", "Page &P of &N")
    for part, text in zip((footer.left, footer.center, footer.right), texts, strict=True):
        part.text, part.size, part.color = text, 8, palette.GREY
        part.font = f"{palette.FONT},Regular"
    return sheet


def text_height(text: str, width: float, size: float = 10) -> float:
    """Points of row height for text that wraps in columns `width` wide in all.

    Spreadsheets fit no row to a merged cell, nor to the result of a formula.
    """
    letters = max(1, int(width * 12.2 / size))
    lines = sum(len(textwrap.wrap(line, letters)) or 1 for line in text.split("\n"))
    return min(TALLEST_ROW, lines * size * 1.3 + 3)


def to_bytes(workbook: Workbook) -> bytes:
    stream = io.BytesIO()
    try:
        workbook.save(stream)
    except (OSError, LxmlError):
        # openpyxl puts each sheet together in a file of its own.
        raise FileProblem(
            f"Nothing was written: the folder for temporary files, {tempfile.gettempdir()}, "
            "is full or closed."
        ) from None
    return stream.getvalue()
