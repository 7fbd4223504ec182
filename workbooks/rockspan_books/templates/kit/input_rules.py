"""The rules on an input's cells: what they refuse, and when they turn red or grey."""

from openpyxl.worksheet.worksheet import Worksheet

from rockspan_books.style import cells
from rockspan_books.templates.kit.entries import ALWAYS, Entry
from rockspan_books.templates.kit.tables import local


def grey_while_idle(sheet: Worksheet, entry: Entry, area: str, sound: str = ALWAYS) -> None:
    """Lest a reader take an input to count that has no part in the verdict."""
    if entry.can_be_idle:
        area = local(sheet, area).replace("$", "")
        idle = f"AND(NOT({entry.used_if}),{sound})"
        cells.colour_when(sheet, area, idle, "idle", cells.NOT_USED * entry.masked)


def hide_masked_unit(sheet: Worksheet, entry: Entry, unit: str) -> None:
    if entry.masked and entry.can_be_idle:
        area = local(sheet, unit).replace("$", "")
        cells.colour_when(sheet, area, f"NOT({entry.used_if})", "unseen")


def validate(sheet: Worksheet, entry: Entry, area: str, first_row: str = "") -> None:
    """Refuse bad typing, and turn a bad value red. A table's empty rows are not bad."""
    area = local(sheet, area).replace("$", "")
    validation = entry.validation()
    validation.add(area)
    sheet.add_data_validation(validation)
    bad = f"NOT({entry.is_valid(area.split(':')[0])})"
    if first_row:
        start, end = (f"${cell.replace('$', '')}" for cell in local(sheet, first_row).split(":"))
        bad = f"AND(COUNTA({start}:{end})>0,{bad})"
    cells.colour_when(sheet, area, bad, "fail")
