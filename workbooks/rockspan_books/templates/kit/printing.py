"""What of a template is printed, and where its pages end."""

from collections.abc import Iterable

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break, RowBreak
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

TITLE_ROWS = 4
# In per cent. Excel ignores page breaks where it is asked to fit the sheet, so the scale is fixed.
_SCALE = 85
# Points of rows on an A4 page, at that scale.
PAGE = 875
# `rockspan fill` makes a row of the first page taller, to list what the data lacked.
_KEPT_FOR_THE_RECORD = 100


def paginate(sheet: Worksheet, starts: Iterable[int], last_row: int, columns: int) -> None:
    """Print the sheet as far as `last_row`, with each page as full as the `starts` allow."""
    sheet.print_area = f"A1:{get_column_letter(columns)}{last_row}"
    sheet.print_title_rows = f"1:{TITLE_ROWS}"
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=False)
    sheet.page_setup.scale = _SCALE
    sheet.row_breaks = RowBreak()
    for top in pages_of(sheet, starts, last_row)[0]:
        sheet.row_breaks.append(Break(id=top - 1))


def pages_of(sheet: Worksheet, starts: Iterable[int], last_row: int) -> tuple[list[int], float]:
    """The first row of each further page, and the room that the last has left."""

    def height(first: int, stop: int) -> float:
        return sum(sheet.row_dimensions[row].height or 0 for row in range(first, stop))

    tops, previous, room = [1], 1, float(PAGE - _KEPT_FOR_THE_RECORD)
    for start in (*sorted(starts), last_row + 1):
        if height(tops[-1], start) > room and previous > tops[-1]:
            tops.append(previous)
            room = PAGE - height(1, TITLE_ROWS + 1)
        previous = start
    return tops[1:], room - height(tops[-1], last_row + 1)


def leave_unprinted(sheet: Worksheet) -> None:
    """A sheet with no print area is printed whole, so it gets one that is empty."""
    sheet.print_area = "ZZ1:ZZ1"
