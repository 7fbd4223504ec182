"""Puts values into the XML of a sheet, and leaves its formulas and styles alone."""

from bisect import bisect
from collections.abc import Iterable, Mapping

from lxml import etree

from rockspan.cells.values import Cell
from rockspan.errors import CellError
from rockspan_books.xlsx.cells import cells_in
from rockspan_books.xlsx.model import Area, Position, address_of
from rockspan_books.xlsx.package import CONTENT_TYPES, Element, Package, escaped, namespace_of
from rockspan_books.xlsx.reading import rows_in

_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
# What the schema puts before calcPr in a workbook.
_BEFORE_SETTINGS = ("sheets", "functionGroups", "externalReferences", "definedNames")


class SheetEditor:
    def __init__(self, root: Element) -> None:
        self._root = root
        self._prefix = namespace_of(root)
        self._rows = dict(rows_in(root))
        self._cells = {
            position: cell
            for number, row in rows_in(root)
            for position, cell in cells_in(number, row)
        }
        self._added: set[Position] = set()
        self._column_styles: dict[int, str | None] = {}

    def store(self, values: Mapping[Position, Cell], *, results: bool) -> None:
        """Set the `results` of formulas, or else constants. None empties a cell."""
        self._add_cells([p for p, v in values.items() if v is not None and p not in self._cells])
        for position, value in values.items():
            if (cell := self._cells.get(position)) is not None:
                self._set(cell, value, results)

    def was_written(self, position: Position) -> bool:
        """Whether the sheet had this cell before any was added."""
        return position in self._cells and position not in self._added

    def set_extent(self, extent: Area) -> None:
        """Record how far the dynamic array in this area's first cell now spills."""
        for formula in self._cells[extent.corner].iterchildren(f"{self._prefix}f"):
            formula.set("ref", extent.address)

    def _set(self, cell: Element, value: Cell, result: bool) -> None:
        place = 0
        for child in list(cell):
            if child.tag == f"{self._prefix}f":
                place = 1
            elif child.tag != f"{self._prefix}extLst":
                cell.remove(child)
        # vm points to a rich value, which would be shown in the place of the new one.
        for attribute in ("t", "vm"):
            cell.attrib.pop(attribute, "")
        if value is None:
            return
        inline = isinstance(value, str) and not result
        holder = cell.makeelement(f"{self._prefix}{'is' if inline else 'v'}")
        cell.insert(place, holder)
        if isinstance(value, str):
            cell.set("t", "inlineStr" if inline else "str")
            if inline:
                holder = etree.SubElement(holder, f"{self._prefix}t")
            holder.text = escaped(value)
            if value != value.strip():
                holder.set(_SPACE, "preserve")
        elif isinstance(value, bool):
            cell.set("t", "b")
            holder.text = str(int(value))
        elif isinstance(value, CellError):
            cell.set("t", "e")
            holder.text = value.value
        else:
            holder.text = number_text(value)

    def _add_cells(self, positions: list[Position]) -> None:
        if not positions:
            return
        self._added.update(positions)
        for number, row in self._rows.items():
            row.set("r", str(number))
        columns: dict[int, list[int]] = {}
        for position, cell in self._cells.items():
            cell.set("r", address_of(*position))
            columns.setdefault(position[0], []).append(position[1])
        numbers = sorted(self._rows)
        for number, column in sorted(positions):
            if number not in self._rows:
                self._add_row(number, numbers)
            row = self._rows[number]
            row.attrib.pop("spans", "")
            cell = row.makeelement(f"{self._prefix}c", {"r": address_of(number, column)})
            if style := self._inherited_style(row, column):
                cell.set("s", style)
            taken = columns.setdefault(number, [])
            place = bisect(taken, column)
            taken.insert(place, column)
            row.insert(place, cell)
            self._cells[number, column] = cell
        self._set_dimension(self._cells)

    def _add_row(self, number: int, numbers: list[int]) -> None:
        row = self._root.makeelement(f"{self._prefix}row", {"r": str(number)})
        place = bisect(numbers, number)
        if place:
            self._rows[numbers[place - 1]].addnext(row)
        else:
            next(self._root.iterfind("{*}sheetData")).insert(0, row)
        numbers.insert(place, number)
        self._rows[number] = row

    def _inherited_style(self, row: Element, column: int) -> str | None:
        """An absent cell shows the style of its row or column; a new one must name it."""
        if row.get("customFormat") in ("1", "true"):
            return row.get("s")
        if column not in self._column_styles:
            self._column_styles[column] = self._column_style(column)
        return self._column_styles[column]

    def _column_style(self, column: int) -> str | None:
        for span in self._root.iterfind("{*}cols/{*}col"):
            first, last = span.get("min", ""), span.get("max", "")
            if first.isdecimal() and last.isdecimal() and int(first) <= column <= int(last):
                return span.get("style")
        return None

    def _set_dimension(self, positions: Iterable[Position]) -> None:
        # Streaming readers stop where the dimension says that the sheet ends.
        rows, columns = zip(*positions, strict=True)
        used = Area(0, min(rows), min(columns), max(rows), max(columns))
        for dimension in self._root.iterfind("{*}dimension"):
            dimension.set("ref", used.address)


def number_text(number: float) -> str:
    return repr(number + 0.0).removesuffix(".0")


def ask_for_recalculation(workbook: Element) -> bool:
    """Make a spreadsheet calculate everything on opening. False if it would already."""
    settings = workbook.find("{*}calcPr")
    if settings is None:
        settings = workbook.makeelement(f"{namespace_of(workbook)}calcPr")
        *_, last = workbook.iterchildren(*(f"{{*}}{tag}" for tag in _BEFORE_SETTINGS))
        last.addnext(settings)
    if settings.get("fullCalcOnLoad") in ("1", "true"):
        return False
    settings.set("fullCalcOnLoad", "1")
    return True


def make_ordinary(package: Package) -> None:
    """Turn an .xltx or .xltm into the workbook that opening it would give."""
    if part := package.find(CONTENT_TYPES):
        types = package.parts[part].replace(b".template.main+", b".sheet.main+")
        package.parts[part] = types.replace(b".template.macroEnabled.", b".sheet.macroEnabled.")
