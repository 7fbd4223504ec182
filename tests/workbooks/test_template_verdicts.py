"""No bad input leaves a verdict at OK."""

from itertools import cycle

import pytest

from rockspan.cells import CellError
from rockspan.cells.declaration import Choice, Number
from rockspan_books.templates import TEMPLATES, laid_out
from tests.workbooks.designs import TITLE_BLOCK, Template, assert_refused, trials, without_charts

every_template = pytest.mark.parametrize("name", TEMPLATES)


def scalar_inputs(template):
    return {name: entry for name, entry in template.book.glossary if ":" not in name}


@every_template
def test_every_named_input_is_checked(name):
    template = without_charts(name)
    workbook = template.book.workbook
    typed = {
        key
        for key, defined in workbook.defined_names.items()
        for sheet, cell in defined.destinations
        if not defined.hidden and ":" not in cell and workbook[sheet][cell].data_type != "f"
    }
    assert typed == {*scalar_inputs(template), *TITLE_BLOCK}
    assert template.example.named("verdict") == "OK"


@every_template
def test_a_blank_input_is_named_in_the_reason_unless_it_is_not_used(name):
    template, idle = without_charts(name), {}
    for key, entry in scalar_inputs(template).items():
        if entry.can_be_idle and not template.example.result_of(entry.used_if):
            idle[key] = None
        elif not entry.optional:
            assert_refused(template.calculate(**{key: None}), entry.label)
    if idle:
        found = template.calculate(**idle)
        for result in ("verdict", "reason", "nearest_failure"):
            assert found.named(result) == template.example.named(result)


@every_template
def test_an_absurd_input_is_refused(name):
    template = without_charts(name)
    kinds = cycle(("high", "n/a", "low", CellError.REF, True))
    for (key, entry), kind in zip(scalar_inputs(template).items(), kinds, strict=False):
        value = "granite"
        if isinstance(declared := entry.declared, Number):
            value = {"high": declared.high * 2 + 1.0, "low": declared.low - 0.5}.get(kind, kind)
        named = isinstance(declared, Number | Choice)
        assert_refused(template.calculate(**{key: value}), entry.label if named else "")


TABLES = [(name, *table) for name in TEMPLATES for table in trials(name).TABLES.items()]


@pytest.mark.parametrize(("name", "table", "needed"), TABLES)
def test_a_half_filled_row_is_refused(name, table, needed):
    template = without_charts(name)
    for position in needed:
        rows = template.table(table)
        rows[1][position] = None
        assert_refused(template.calculate(**{table: rows}))
    rows = template.table(table)
    rows[-1][needed[-1]] = 1.0
    assert_refused(template.calculate(**{table: rows}), f"row {len(rows)}")


@pytest.mark.parametrize(("name", "table"), [case[:2] for case in TABLES])
def test_an_empty_table_is_refused(name, table):
    assert_refused(without_charts(name).calculate(**{table: []}), "at least")


def test_a_row_inserted_in_a_table_is_refused():
    book = laid_out("block-support")
    defined = book.workbook.defined_names["joints"]
    start, last_row = defined.attr_text.rsplit("$", 1)
    defined.attr_text = f"{start}${int(last_row) + 1}"
    assert_refused(Template(book).example, "inserted")
