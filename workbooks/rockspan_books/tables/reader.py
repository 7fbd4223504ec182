"""From a file to a table: which sheet, which columns, which values."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import cache

from rockspan.cells.values import Cell, is_blank, shown
from rockspan.errors import CellError, InputError
from rockspan_books.files import FileProblem
from rockspan_books.tables.aligned import SPACE
from rockspan_books.tables.checks import check_columns, drop_rivals
from rockspan_books.tables.columns import asides_of, columns_of
from rockspan_books.tables.fields import Field
from rockspan_books.tables.headers import Headers
from rockspan_books.tables.layout import Header, Layout, find_header, has_numbers, lay_out
from rockspan_books.tables.numerals import Decimal, readings, settle_decimal, shows_decimal
from rockspan_books.tables.sheet import Sheet, Unreadable, as_text
from rockspan_books.tables.source import Source
from rockspan_books.tables.table import Column, Fault, Table, line_name, listed
from rockspan_books.tables.values import Ambiguous, read_value


class NoCases(FileProblem):
    """The table has its headers, and nothing under them."""


def read_table(
    source: Source,
    fields: Sequence[Field],
    sheet: str | None = None,
    decimal: Decimal | None = None,
    *,
    given: Iterable[str] = (),
    others: Sequence[Field] = (),
) -> Table:
    """The table that holds `fields`. Raises FileProblem if it cannot be read without a guess.

    `given` names fields whose values come from elsewhere, and `others` are fields that the
    table may hold for another purpose: neither is missed, nor taken for a misspelling.
    """
    given = set(given)
    fields = [replace(f, required=False) if f.name in given else f for f in fields]
    headers = Headers(fields, source.choices)
    origin = subject = str(source.path)
    try:
        chosen, header = _choose_sheet(source, headers, sheet)
        if chosen.name:
            origin += f', sheet "{chosen.name}"'
            subject = f"{origin},"
        if not any(re.search(r"\w", as_text(cell)) for row in chosen.rows.values() for cell in row):
            raise Unreadable("is empty")
        layout = lay_out(chosen, header, headers)
        drop_rivals(layout, given)
        columns = columns_of(layout)
        doubts = check_columns(layout, columns, headers, given, Headers(others))
        ragged = dict(_ragged(layout)) if layout.cases else {}
    except Unreadable as problem:
        hint = ""
        if source.guessed_encoding and not str(problem).isascii():
            hint = f" It was read as {source.guessed_encoding}: if that is wrong, give --encoding."
        raise FileProblem(f"{subject} {problem}.{hint}") from None
    if not layout.cases:
        raise NoCases(f"{subject} has headers, but no cases.")

    title = layout.text(layout.above[0]) if layout.above and not header.across else ""
    notes = [f"{origin}: {note}." for note in (*source.notes, *_notes(layout), *doubts)]
    table = Table(
        origin,
        chosen.name,
        columns,
        {},
        {},
        layout.cases,
        header.across,
        title,
        notes,
        asides_of(layout),
        source.choices,
    )
    _read_values(table, {field.name: field for field in fields}, decimal, chosen.separator)
    for index, text in ragged.items():
        table.faults[index] = [Fault(None, text)]
        for values in table.values.values():
            values[index] = CellError.VALUE
    return table


def check_names(source: Source, fields: Sequence[Field]) -> None:
    """Raises FileProblem for a --column that names none of the fields."""
    headers, names = Headers(fields), list(dict.fromkeys(field.name for field in fields))
    for header, name in source.choices.columns.items():
        if not headers.match(name):
            raise FileProblem(f"--column {header}={name}: {no_such_name(name, names)}")


def check_choices(source: Source, tables: Sequence[Table], fields: Sequence[Field]) -> None:
    """Once every table is read: raises FileProblem for a --column or --ignore that did nothing."""
    check_names(source, fields)
    found = (column.header for table in tables for column in (*table.columns, *table.asides))
    source.choices.check_headers(str(source.path), found)


def no_such_name(name: str, names: Sequence[str]) -> str:
    near = get_close_matches(name[:40], names, n=1)
    hint = f"Did you mean {near[0]}?" if near else f"They are {', '.join(names)}."
    return f"there is no such argument. {hint}"


def _choose_sheet(source: Source, headers: Headers, name: str | None) -> tuple[Sheet, Header]:
    sheets = source.sheets(name, lambda sheet: len(find_header(sheet, headers).found))
    found = [(sheet, find_header(sheet, headers)) for sheet in sheets]
    # A sheet of notes may name the fields too, but it has no numbers for them.
    found = [pair for pair in found if has_numbers(*pair, headers)] or found
    best = max(found, key=lambda pair: (len(pair[1].found), bool(pair[0].rows)))
    required = {field.name for field in headers.fields if field.required}
    rivals = [
        (sheet, header)
        for sheet, header in found
        if (required <= header.found if required else header.found == best[1].found != set())
    ]
    if len(rivals) > 1:
        names = listed(f'"{sheet.name}"' for sheet, _ in rivals)
        raise Unreadable(f"has a table on each of the sheets {names}. Choose one with --sheet")
    return rivals[0] if rivals else best


def _notes(layout: Layout) -> Iterable[str]:
    for number in layout.skipped[:20]:
        yield f"skipped {layout.name(number)}, which is not a case: {shown(layout.text(number))}"
    if len(layout.skipped) > 20:
        yield f"skipped {listed(map(layout.name, layout.skipped[20:]))} likewise"
    if layout.doubtful:
        names = listed(map(layout.name, layout.doubtful))
        yield f"named as a summary, but read as a case, since its numbers are not one: {names}"
    sheet, across = layout.sheet, layout.header.across
    cases, fields = sheet.hidden_rows, sheet.hidden_columns
    if across:
        cases, fields = fields, cases
    hidden = [layout.name(number) for number in layout.cases if number in cases]
    used = (layout.numbers[position] for position in layout.matches)
    hidden += [line_name(number, not across) for number in used if number in fields]
    if hidden:
        yield f"hidden or filtered out, but read like the rest: {listed(hidden)}"


def _read_values(
    table: Table, fields: dict[str, Field], decimal: Decimal | None, separator: str
) -> None:
    wanted = [(column, fields[column.field]) for column in table.columns if column.field]
    texts = {
        cell
        for column, field in wanted
        for cell in column.cells
        if isinstance(cell, str) and field.kind in ("number", "any")
    }
    is_assumed = not decimal and separator != "," and not shows_decimal(texts)
    decimal = decimal or settle_decimal(texts, separator)
    for column, field in wanted:
        if is_assumed and decimal and field.kind == "number":
            _note_other_reading(table, column)
        table.values[field.name] = _read_column(table, column, field, decimal)


def _note_other_reading(table: Table, column: Column) -> None:
    for index, cell in enumerate(column.cells):
        by_point, by_comma, _ = readings(cell) if isinstance(cell, str) else (None, None, "")
        if by_point is not None and by_comma is not None and by_point != by_comma:
            table.notes.append(
                f"{table.where(index, column.field)}: {shown(as_text(cell))} was read as "
                f"{by_point:.15g}, and the rest likewise. If it is {by_comma:.15g}, with a point "
                "between the thousands, give --decimal comma."
            )
            return


def _read_column(table: Table, column: Column, field: Field, decimal: Decimal | None) -> list[Cell]:
    unit = column.unit if field.takes(column.unit) else ""
    values: list[Cell] = []
    # Texts repeat down a column, and reading them is most of the time that a long table takes.
    read_text = cache(lambda text: read_value(text, field, unit, decimal))
    for index, cell in enumerate(column.cells):
        try:
            value, clean = (
                read_text(cell) if type(cell) is str else read_value(cell, field, unit, decimal)
            )
            # What may be a name keeps its digits: 2024.10 is not 2024.1.
            column.cells[index] = cell if field.kind == "any" and not field.unit else clean
        except Ambiguous as doubt:
            raise FileProblem(f"{table.where(index, field.name)}: {doubt}") from None
        except InputError as problem:
            value = problem.error
            table.faults.setdefault(index, []).append(Fault(field.name, str(problem)))
        values.append(value)
    return values


def _ragged(layout: Layout) -> Iterable[tuple[int, str]]:
    """Cases in a text file whose cells may have slid under the wrong headers."""
    if not layout.sheet.separator:
        return
    if layout.header.across:
        _check_rows_across(layout)
        return
    width, needed = len(layout.lines[layout.header.line]), max(layout.matches) + 1
    lines = [layout.lines[number] for number in layout.cases]
    usual = Counter(map(len, lines)).most_common(1)[0][0]
    for index, line in enumerate(lines):
        count = f"its cells number {len(line)}, but the headers {width}"
        if layout.sheet.separator == SPACE:
            if len(line) != width:
                yield (
                    index,
                    f"{count}. Line the columns up, or put quotes around a name or a blank.",
                )
        elif len(line) > width and (len(line) != usual or not all(map(is_blank, line[width:]))):
            mark = "comma" if layout.sheet.separator == "," else "separator"
            yield index, f"{count}. A {mark} within a number or a name needs quotes around it."
        elif len(line) < needed and len(line) != usual:
            yield index, f"{count}. Keep the separator of each cell that is blank."


def _check_rows_across(layout: Layout) -> None:
    """Here a row with a cell too many or too few would shift every case that follows it."""
    rows = [layout.sheet.rows[layout.numbers[position]] for position in layout.matches]
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    for row in rows:
        if len(row) != usual:
            name = as_text(row[layout.header.line - 1])
            raise Unreadable(f'has {len(row)} cells in the row "{name}", but {usual} in others')
