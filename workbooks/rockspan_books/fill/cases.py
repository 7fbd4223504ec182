"""Turns the data into what is to be typed into each copy of the workbook."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from rockspan.cells import Cell, CellError
from rockspan.cells.values import shown
from rockspan.errors import InputError
from rockspan_books.calc.values import Place
from rockspan_books.files import FileProblem
from rockspan_books.fill.form import Form
from rockspan_books.fill.naming import NAME_ALONE, key_columns, label_column, labels, rows_by_case
from rockspan_books.fill.omissions import (
    check_doubts,
    check_not_a_table,
    is_notes,
    kept_examples,
    kept_slots,
)
from rockspan_books.fill.slots import Slot, unit_named
from rockspan_books.tables import (
    Column,
    Decimal,
    Field,
    Source,
    Table,
    check_choices,
    read_table,
)
from rockspan_books.tables.headers import Headers
from rockspan_books.tables.likeness import resemblances
from rockspan_books.tables.reader import NoCases
from rockspan_books.tables.table import listed, one_line
from rockspan_books.tables.wording import key_of
from rockspan_books.xlsx.model import MAX_TEXT

MAX_WORKBOOKS = 10_000


@dataclass
class Case:
    """`problems` are with its data."""

    label: str
    entries: dict[Place, Cell] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Data:
    """`table` has a row per case, unless the data holds nothing but the workbook's tables.

    `kept` has, by name, the inputs that the data lacks, each with the example that it keeps.
    `unused` are the columns and sheets that went nowhere.
    """

    cases: list[Case]
    table: Table | None
    notes: list[str]
    kept: dict[str, str]
    unused: list[str]
    kept_slots: list[Slot]


def read_data(form: Form, source: Source, sheet: str | None, decimal: Decimal | None) -> Data:
    sheets = _table_sheets(form, source, sheet)
    if not sheets:
        check_not_a_table(form, source, sheet)
    main = _main_table(form, source, sheet, decimal, list(sheets.values()))
    cases = [Case(source.path.stem)]
    notes: list[str] = []
    # Each table that was read, with the column that names the cases in it.
    tables: list[tuple[Table, Column | None]] = []
    if main:
        if len(main) > MAX_WORKBOOKS:
            raise FileProblem(
                f"{main.origin} has {len(main):,} rows, but the limit is {MAX_WORKBOOKS:,}."
            )
        cases = [Case(label) for label in labels(main)]
        given = [slot for slot in form.inputs if slot.field.name in main.values]
        if clash := next((slot.clash for slot in given if slot.clash), ""):
            raise FileProblem(clash)
        for index, case in enumerate(cases):
            _enter(form, case, main, index, given, 0)
            blank = (s for s in given if main.values[s.field.name][index] is None)
            if emptied := listed(slot.field.name for slot in blank if form.has_example(slot)):
                case.notes.append(f"Blank in the data, so left empty: {emptied}.")
        tables.append((main, label_column(main)))
        _name_projects(form, cases, *tables[-1])
        notes += [*main.notes, *_unused(form, *tables[-1])]
    used = {*sheets.values(), main.sheet if main else ""}
    for name, title in list(sheets.items()):
        slots = form.tables[name]
        if slots[0].clash:
            raise FileProblem(slots[0].clash)
        try:
            table = _read(source, slots, title, decimal)
        except NoCases:
            # A table that is empty in the template may stay so.
            if any(map(form.has_example, slots)) or not tables:
                raise
            del sheets[name]
            continue
        key = key_columns(main, table) if main else None
        for case, rows in zip(cases, rows_by_case(table, key, len(cases)), strict=True):
            _enter_table(form, case, name, table, rows)
        tables.append((table, key[1] if key else None))
        notes += [*table.notes, *_unused(form, *tables[-1])]
        if absent := listed(s.field.name for s in slots if s.field.name not in table.values):
            notes.append(f"{table.origin} has no column for {absent}: left empty.")
    idle = [f'"{name}"' for name in source.sheet_names if name not in used]
    if idle:
        notes.append(
            f"{source.path}: sheets that match no table, and were not used: {listed(idle)}."
        )
    slots = [*form.inputs, *(slot for some in form.tables.values() for slot in some)]
    check_choices(source, [table for table, _ in tables], [slot.field for slot in slots])
    left = kept_slots(form, main, sheets)
    kept = kept_examples(form, left)
    check_doubts(
        form, kept, main, dict(zip(sheets, (t for t, _ in tables[bool(main) :]), strict=True))
    )
    unused = [
        f"the column {shown(one_line(column.header))}"
        for table, naming in tables
        for column in table.columns
        if column.field is None and column is not naming
    ]
    unused += [f"the sheet {name}" for name in idle]
    return Data(cases, main, notes, kept, unused, left)


def _name_projects(form: Form, cases: list[Case], main: Table, naming: Column | None) -> None:
    """An empty project, for which the data has no column, takes the name that the file gets."""
    if naming is None or naming.field is not None or "project" in main.values:
        return
    for slot in form.inputs:
        if slot.field.name == "project" and not slot.clash and not form.has_example(slot):
            for case in cases:
                case.entries |= {(a.sheet, *a.corner): case.label[:MAX_TEXT] for a in slot.areas}


def _table_sheets(form: Form, source: Source, main: str | None) -> dict[str, str]:
    """The sheet of the data that is named as each of the workbook's tables."""
    titles = [title for title in source.sheet_names if key_of(title) != key_of(main or "")]
    sheets: dict[str, str] = {}
    for name in form.tables:
        matches = [title for title in titles if key_of(title) == key_of(name)]
        if len(matches) > 1:
            raise FileProblem(f"{source.path} has two sheets for {name}: {listed(matches)}.")
        if matches:
            sheets[name] = matches[0]
    absent = [Field(name) for name in form.tables if name not in sheets]
    for title in (title for title in titles if title not in sheets.values()):
        for wanted, misspelt in resemblances(title, absent):
            if misspelt:
                raise FileProblem(
                    f'{source.path} has a sheet "{title}", which would not be used as a table. '
                    f"Did you mean {wanted.name}? Rename it to that, or to something unlike it."
                )
    return sheets


def _main_table(
    form: Form, source: Source, sheet: str | None, decimal: Decimal | None, taken: list[str]
) -> Table | None:
    if not taken:
        if not form.inputs:
            raise FileProblem(f"{source.path} has no sheet named {listed(form.tables)}.")
        return _read(source, form.inputs, sheet, decimal, form)
    free = [name for name in source.sheet_names if name not in taken]
    if sheet is None:
        free = [name for name in free if not is_notes(form, source, name)]
    if sheet is None and not free:
        return None
    if sheet is None and len(free) == 1:
        sheet = free[0]
    try:
        table = _read(source, form.inputs, sheet, decimal, form)
    except FileProblem as problem:
        # The rows may do no more than name the cases, which differ only in their tables.
        try:
            table = read_table(
                source, [*(s.field for s in form.inputs), NAME_ALONE], sheet, decimal
            )
        except FileProblem:
            raise problem from None
        if list(table.values) != [NAME_ALONE.name]:
            raise
    if table.sheet in taken:
        raise FileProblem(f"{source.path}: say with --sheet which sheet has a row per workbook.")
    return table


def _read(
    source: Source,
    slots: Sequence[Slot],
    sheet: str | None,
    decimal: Decimal | None,
    form: Form | None = None,
) -> Table:
    fields = [slot.field for slot in slots]
    results = [Field(output.name) for output in form.outputs] if form else []
    table = read_table(source, fields, sheet, decimal, others=results)
    headers = Headers(fields)
    for column in table.columns:
        if column.field and (match := headers.match(column.header)):
            unit = unit_named(column.unit or match.unit)
            if unit and not match.field.unit:
                if match.field.kind == "number" and match.field.takes(unit):
                    continue
                raise FileProblem(
                    f"{table.origin} gives {shown(column.header)} in {unit}, but the workbook "
                    f"shows no unit for {column.field}. Put its unit in the cell to its right."
                )
    return table


def _enter(
    form: Form, case: Case, table: Table, index: int, slots: Sequence[Slot], offset: int
) -> None:
    for fault in table.faults.get(index, ()):
        case.problems.append(f"{table.where(index, fault.field)}: {fault.text}")
    for slot in slots:
        value = slot.entry(table.values[slot.field.name][index], form.book)
        try:
            slot.check(value)
        except InputError as problem:
            case.problems.append(f"{table.where(index, slot.field.name)}: {problem}")
        too_long = isinstance(value, str) and len(value) > MAX_TEXT
        for area in slot.areas:
            place = (area.sheet, area.top + offset, area.left)
            case.entries[place] = CellError.VALUE if too_long else value


def _enter_table(form: Form, case: Case, name: str, table: Table, rows: list[int]) -> None:
    slots = form.tables[name]
    room = len(slots[0].area.rows)
    # Part of a table would give a result that looks whole.
    filler = CellError.VALUE if len(rows) > room else None
    for slot in slots:
        case.entries |= {(slot.area.sheet, *at): filler for at in slot.area.positions()}
    if len(rows) > room:
        case.problems.append(
            f"{table.origin} has {len(rows)} rows for it, but {name} has room for {room}."
        )
        return
    if not rows:
        case.notes.append(f"The data has no rows of {name} for it: left empty.")
    given = [slot for slot in slots if slot.field.name in table.values]
    for offset, index in enumerate(rows):
        _enter(form, case, table, index, given, offset)


def _unused(form: Form, table: Table, naming: Column | None) -> list[str]:
    results = Headers([Field(output.name) for output in form.outputs])
    notes = []
    for column in table.columns:
        if column.field is None:
            why = (
                "is a formula in the workbook"
                if results.match(column.header)
                else "matches no name"
            )
            why = "is to be ignored" if table.choices.ignores(column.header) else why
            use = "it only names the cases" if column is naming else "it was not used"
            notes.append(f"{table.origin}: {shown(column.header)} {why}, so {use}.")
    return notes
