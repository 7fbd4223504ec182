"""The inputs, input tables and results of a workbook, found from its defined names."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from rockspan.cells import FUNCTIONS, Cell
from rockspan.cells.declaration import Number
from rockspan_books.calc.syntax import Call, Node, Word, parse, walk
from rockspan_books.calc.values import Uncalculated
from rockspan_books.fill.names import area_of, clash_of, fixed_area, named_areas
from rockspan_books.fill.slots import (
    Slot,
    make_slot,
    unit_in_brackets,
    unit_named,
    with_usual_names,
)
from rockspan_books.tables import Field
from rockspan_books.tables.wording import key_of, unit_in
from rockspan_books.xlsx.model import LAST_ROW, Area, Book

_LONGEST_TABLE = 100_000
_WORD = re.compile(r"\w+")
_OUR_NAMES = frozenset(FUNCTIONS)


@dataclass(frozen=True)
class Output:
    name: str
    area: Area
    unit: str


@dataclass(frozen=True)
class Form:
    """`tables` has the input columns of each table."""

    book: Book
    inputs: list[Slot]
    tables: dict[str, list[Slot]]
    outputs: list[Output]

    def has_example(self, slot: Slot) -> bool:
        return any(
            self.book.sheets[area.sheet].constants.get(at, "") != ""
            for area in slot.areas
            for at in area.positions()
        )


def read_form(book: Book) -> Form:
    names = named_areas(book)
    uses = _arguments_by_cell(book)
    inputs: dict[Area, Slot] = {}
    outputs, tables = [], {}

    def unit_of(area: Area) -> str:
        beside = _beside(book, area)
        # In a row of labels and values, "t" is the next label and no tonne.
        unit = "" if beside in names and beside != "m" else unit_named(beside)
        return unit or unit_in_brackets(_label(book, area)) or _unit_in_format(book, area)

    def input_unit(area: Area) -> str:
        return unit_of(area) or _agreed({argument.unit for argument in uses.get(area, ())})

    for name, areas in sorted(names.items(), key=lambda item: item[1]):
        typed = [area for area in areas if area.size > 1 or not _is_calculated(book, area)]
        for area in (area for area in areas if area not in typed):
            title = name if area is areas[0] else f"{book.sheets[area.sheet].name}!{name}"
            outputs.append(Output(title, area, unit_of(area)))
        if not typed:
            continue
        area, *twins = typed
        clash = clash_of(book, name, areas, {input_unit(one) for one in typed} - {""})
        if area.size > 1:
            if columns := _columns(book, name, area):
                tables[name] = _told_apart(
                    [replace(_explained(s, uses), clash=clash) for s in columns]
                )
        elif area in inputs:
            first = inputs[area]
            field = replace(first.field, synonyms=(*first.field.synonyms, name))
            twins = list(dict.fromkeys((*first.twins, *twins)))
            inputs[area] = replace(
                first, field=field, twins=tuple(twins), clash=first.clash or clash
            )
        else:
            label = _label(book, area)
            labels = (_without_unit(label),) if label else ()
            unit = next(filter(None, map(input_unit, typed)), "")
            slot = replace(
                make_slot(book, area, name, unit, labels), twins=tuple(twins), clash=clash
            )
            is_name = key_of(_without_unit(label)) == key_of(name)
            inputs[area] = _explained(slot, uses, "" if is_name else label)
    return Form(book, _told_apart(list(inputs.values())), tables, outputs)


def _agreed(texts: set[str]) -> str:
    return texts.pop() if len(texts) == 1 else ""


def _explained(slot: Slot, uses: dict[Area, set[Number]], label: str = "") -> Slot:
    """With the meaning of the argument that it goes into, or else with its label."""
    arguments = uses.get(slot.area._replace(bottom=slot.area.top), ())
    meaning = _agreed({argument.help for argument in arguments}) or label
    return replace(slot, field=replace(slot.field, meaning=meaning))


def _arguments_by_cell(book: Book) -> dict[Area, set[Number]]:
    """A cell that goes straight into one of our functions has that argument's unit and meaning."""
    uses: dict[Area, set[Number]] = {}
    for index, sheet in enumerate(book.sheets):
        for text in {formula.text for formula in sheet.formulas.values()}:
            if _OUR_NAMES.isdisjoint(_WORD.findall(text.upper())):
                continue
            with suppress(Uncalculated):
                for argument, node in _numbers_given(text):
                    area = area_of(book, node, index)
                    if isinstance(node, Word) and node.sheet is None:
                        key = node.name.lower()
                        name = book.names.get((index, key)) or book.names.get((None, key))
                        area = fixed_area(book, name.formula) if name else None
                    if area:
                        uses.setdefault(area, set()).add(argument)
    return uses


def _numbers_given(formula: str) -> Iterator[tuple[Number, Node]]:
    for call in walk(parse(formula)):
        if isinstance(call, Call) and call.name in FUNCTIONS:
            for argument, node in zip(FUNCTIONS[call.name].arguments, call.arguments, strict=False):
                if isinstance(argument, Number):
                    yield argument, node


def _is_calculated(book: Book, area: Area) -> bool:
    formulas = book.sheets[area.sheet].formulas
    return any(at in formulas for at in area.positions()) or any(
        formula.extent and formula.extent.overlaps(area) for formula in formulas.values()
    )


def _text_at(book: Book, sheet: int, row: int, column: int) -> str:
    """The text that shows there, which may be that of a merged cell."""
    merged = (block.corner for block in book.sheets[sheet].merged if block.holds(row, column))
    cell: Cell = book.sheets[sheet].constants.get(next(merged, (row, column)))
    return " ".join(cell.split()) if isinstance(cell, str) else ""


def _beside(book: Book, area: Area) -> str:
    merged = (block for block in book.sheets[area.sheet].merged if block.corner == area.corner)
    return _text_at(book, area.sheet, area.top, next(merged, area).right + 1)


def _label(book: Book, area: Area) -> str:
    return _text_at(book, area.sheet, area.top, area.left - 1)


def _without_unit(label: str) -> str:
    return re.sub(r"\(.*\)|\[.*\]", "", label).strip() if unit_in_brackets(label) else label


def _unit_in_format(book: Book, area: Area) -> str:
    quoted = re.findall(r'"([^"]+)"', book.number_format(area.sheet, area.corner))
    return unit_named(quoted[0]) if quoted else ""


def _body(book: Book, area: Area) -> Area:
    """A table's name may take in its headers and its units: text that stands over numbers."""
    cells = book.sheets[area.sheet].constants
    numeric = {at[1] for at in area.positions() if isinstance(cells.get(at), float)}
    for row in area.rows[:2]:
        kinds = {type(cells[row, column]) for column in numeric if (row, column) in cells}
        if kinds != {str}:
            break
        area = area._replace(top=row + 1)
    return area


def _columns(book: Book, name: str, area: Area) -> list[Slot]:
    """Headers stand in the row above a table, or in the one above that if there are units."""
    if area.size > _LONGEST_TABLE or area.bottom == LAST_ROW:
        return []
    area = _body(book, area)
    columns = [area._replace(left=column, right=column) for column in area.columns]
    columns = [column for column in columns if not _is_calculated(book, column)]
    near, far = (
        [_text_at(book, area.sheet, area.top - n, c.left) for c in columns] for n in (1, 2)
    )
    units = list(map(unit_named, near))
    blank = [not unit_in(text) for text in near]
    known = sum(map(bool, units)) + sum(blank)
    has_units = all(far) and len(set(far)) == len(far) and 2 * known > len(columns)
    slots = []
    for column, header, unit in zip(columns, far if has_units else near, units, strict=True):
        unit = (unit if has_units else "") or unit_in_brackets(header)
        if title := _without_unit(header) or (name if len(area.columns) == 1 else ""):
            slots.append(make_slot(book, column, title, unit))
    titles = {key_of(slot.field.name) for slot in slots}
    return slots if len(titles) == len(columns) else []


def _with_sense(field: Field) -> Field:
    return field.with_sense() if field.kind == "number" or field.unit else field


def _told_apart(slots: list[Slot]) -> list[Slot]:
    """With their usual names, but for those that could stand for more than one of them."""
    slots = [replace(slot, field=with_usual_names(slot.field, slot.names)) for slot in slots]
    uses = Counter(
        key for slot in slots for key in set(map(key_of, (slot.field.name, *slot.field.synonyms)))
    )
    return [
        replace(slot, field=_with_sense(replace(slot.field, synonyms=synonyms)))
        for slot in slots
        for synonyms in [tuple(word for word in slot.field.synonyms if uses[key_of(word)] == 1)]
    ]
