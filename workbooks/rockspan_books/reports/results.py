"""The sheets of results: a row per case, and the outputs that have several rows for each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.worksheet import Worksheet

from rockspan.cells import Cell, CellError
from rockspan.cells.declaration import MESSAGE, STATUS, Input, Number, Output
from rockspan.cells.quantities import TARGET_FS
from rockspan_books.reports import doubts
from rockspan_books.reports.bulk import Bulk, Formula
from rockspan_books.reports.flat import entries as rows_of
from rockspan_books.reports.grid import (
    FIRST_ROW,
    NUMBER,
    TEXT,
    WORD,
    Entry,
    add_grid,
    hide_missing,
    look_of,
    look_to_fit,
    mark_errors,
    number_look,
    span,
)
from rockspan_books.reports.study import FAIL, INVALID, PASS, Study
from rockspan_books.reports.wording import formula_in_words
from rockspan_books.style import palette
from rockspan_books.style.cells import STARRED, colour_statuses, colour_when
from rockspan_books.tables import Column, Raw
from rockspan_books.templates.kit.formulas import Call
from rockspan_books.templates.kit.wording import caption

# The name of the cell that holds the pass mark.
TARGET = "pass_mark"
FIXED = "As calculated when the report was written: this sheet does not follow changes."


@dataclass(frozen=True)
class Results:
    """Where a study's columns are, by the names of its inputs and of its outputs."""

    study: Study
    sheet: str
    live: bool
    inputs: dict[str, int]
    outputs: dict[str, int]
    verdict: int

    def cell(self, column: int, case: int) -> str:
        return f"{quote_sheetname(self.sheet)}!${get_column_letter(column)}${FIRST_ROW + case}"

    def whole(self, column: int) -> str:
        return (
            f"{self.cell(column, 0)}:${get_column_letter(column)}${FIRST_ROW + len(self.study) - 1}"
        )


def add_results(bulk: Bulk, study: Study, name: str, live: bool) -> Results:
    entries = _carried(study)
    arguments = [a for a in study.function.inputs if a.name in study.inputs]
    inputs = {a.name: column for column, a in enumerate(arguments, len(entries) + 1)}
    entries += [_input(study, argument, live) for argument in arguments]
    verdict = len(entries) + 1
    if study.verdicts:
        entries.append(
            Entry("Results", "Verdict", "", "", study.verdicts, replace(WORD, bold=True))
        )
    shown = _in_order(study)
    outputs = {o.name: column for column, o in enumerate(shown, len(entries) + 1)}
    for output in shown:
        look = replace(TEXT, size=9) if output is MESSAGE else look_of(output)
        formulas = _calls(study, output, inputs, outputs) if live else None
        cells = study.cells(output.name)
        if output is MESSAGE:
            cells = doubts.messages(study)
        entries.append(
            Entry("Results", output.label, output.name, output.unit, cells, look, formulas)
        )
    results = Results(study, name, live, inputs, outputs, verdict)
    if live and study.verdicts:
        entries[verdict - 1] = replace(entries[verdict - 1], formulas=_verdicts(results))
    if live and study.table.faults:
        messages = enumerate(study.cells(MESSAGE.name))
        faults = [text if case in study.table.faults else None for case, text in messages]
        entries.append(Entry("Results", "Fault in the file", "", "", faults, replace(TEXT, size=9)))

    legend = "An empty cell (#N/A): no such result."
    if study.verdicts:
        rule = "A case passes if it is stable and its factor reaches the target (*: see Summary)."
        legend = f"{rule} {legend}"
    sheet = add_grid(bulk, name, f"{study.function.name}: results", legend, entries)
    _colour(sheet, results)
    return results


def _in_order(study: Study) -> list[Output]:
    """What a checker looks for first comes first."""
    leading = [study.function.factor, STATUS.name, MESSAGE.name] if study.function.factor else []
    outputs = study.outputs("value")
    return sorted(outputs, key=lambda o: leading.index(o.name) if o.name in leading else 3)


def _carried(study: Study) -> list[Entry]:
    table = study.table
    label = table.label_column or Column("Case", "", None, list(table.labels))
    others = [c for c in table.columns if c.field is None and c is not label]
    entries = [Entry("Case", c.header, "", c.unit, c.cells, TEXT) for c in (label, *others)]
    if len(set(table.labels)) < len(table):
        # The summary tells cases of one name apart by this.
        places = [table.place(case) for case in range(len(table))]
        entries.append(Entry("Case", "In the file", "", "", places, WORD))
    return entries


def _input(study: Study, argument: Input, live: bool) -> Entry:
    """In the argument's own unit. What could not be read is shown as it was, or as an error."""
    cells: list[Raw] = list(study.inputs[argument.name])
    if not live and (column := study.table.column(argument.name)):
        for case in study.table.faults:
            if isinstance(cells[case], CellError):
                cells[case] = column.cells[case]
    look = TEXT
    if isinstance(argument, Number):
        # A fixed number of decimals would round what is typed in later.
        look = NUMBER if live else look_to_fit(cells, study.figures(argument))
    if live:
        look = replace(look, ink=palette.INPUT_INK, fill=palette.INPUT_FILL)
    return Entry("Inputs", caption(argument), argument.name, argument.unit, cells, look)


def _calls(
    study: Study, output: Output, inputs: dict[str, int], outputs: dict[str, int]
) -> list[Formula]:
    function = study.function
    if function.selector_position is None and output in (STATUS, MESSAGE):
        # Such a function has one output, in the column after its inputs, and tells no reasons.
        bad, good = ("invalid", "ok") if output is STATUS else ("Check the inputs.", "")
        pattern = f'IF(ISERROR({_reference(max(inputs.values()) + 1)}),"{bad}","{good}")'
    else:
        call = Call(function.name, **{name: _reference(at) for name, at in inputs.items()})
        pattern = call(output.name if function.selector_position is not None else "")
        if output is STATUS:
            # LibreOffice passes on an error among the arguments without making the call.
            pattern = f'IFERROR({pattern},"invalid")'
        if output is MESSAGE:
            # LibreOffice discards a stored text that is empty, and shows #NAME? without the add-in.
            worded = formula_in_words(function, pattern, _reference(outputs[STATUS.name]))
            columns = {"verdict": max(inputs.values()) + 1} | outputs
            pattern = doubts.with_reasons(
                study, worded, call, lambda name: _reference(columns[name]), TARGET
            )
            pattern += '&" "'
    return _down(pattern, len(study))


def _verdicts(results: Results) -> list[Formula]:
    status = _reference(results.outputs[STATUS.name])
    factor = _reference(results.outputs[results.study.function.factor or ""])
    own = results.inputs.get(TARGET_FS.name)
    mark = f"MAX({TARGET},{_reference(own)})" if own else TARGET
    # Without the add-in the status is an error, and without a pass mark anything would pass.
    return _down(
        f'IFERROR(IF(OR({status}="invalid",NOT(ISNUMBER({TARGET}))),"{INVALID}",'
        f'IF({status}="stable",IF({factor}>={mark},"{PASS}","{FAIL}"),"{FAIL}")),"{INVALID}")',
        len(results.study),
    )


def _reference(column: int) -> str:
    return f"${get_column_letter(column)}{{row}}"


def _down(pattern: str, count: int) -> list[Formula]:
    return [Formula(pattern.format(row=FIRST_ROW + case)) for case in range(count)]


def _colour(sheet: Worksheet, results: Results) -> None:
    study, count = results.study, len(results.study)
    function = study.function
    if study.verdicts:
        verdict = _reference(results.verdict).format(row=FIRST_ROW)
        cells = span(results.verdict, count)
        star = doubts.is_starred(_reference(results.outputs[MESSAGE.name]).format(row=FIRST_ROW))
        doubted = f'AND({verdict}="{PASS}",{star})'
        colour_when(sheet, cells, doubted, "warn", STARRED)
        colour_when(sheet, cells, f'{verdict}="{PASS}"', "pass")
        colour_when(sheet, cells, f'{verdict}="{FAIL}"', "fail")
        colour_when(sheet, cells, f'{verdict}="{INVALID}"', "warn")
        for name in dict.fromkeys((function.factor or "", *function.competing)):
            _colour_shortfall(sheet, span(results.outputs[name], count))
        main = span(results.outputs[function.factor or ""], count)
        colour_when(sheet, main, doubted, "warn")
        colour_when(sheet, main, f'{verdict}="{PASS}"', "pass")
    colour_statuses(sheet, span(results.outputs[STATUS.name], count))
    first, last = min(results.inputs.values()), max(results.outputs.values())
    mark_errors(sheet, span(first, count, last))
    hide_missing(sheet, span(min(results.outputs.values()), count, last))


def _colour_shortfall(sheet: Worksheet, cells: str) -> None:
    first = cells.split(":")[0]
    colour_when(sheet, cells, f"IF(ISNUMBER({first}),{first}<{TARGET})", "fail")


def add_details(bulk: Bulk, study: Study, name: str, live: bool, per: str = "") -> None:
    """The outputs of shape `column` that are `per` one thing: a row for each wedge, say."""
    outputs = [output for output in study.outputs("column") if output.per == per]
    results = zip(study.names, *(study.results[o.name] for o in outputs), strict=True)
    labels, *columns = zip(*(entry for row in results for entry in rows_of(row)), strict=True)
    entries = [_case_entry(labels)]
    entries += [
        Entry("Results", output.label, output.name, output.unit, cells, look_of(output))
        for output, cells in zip(outputs, columns, strict=True)
    ]
    subtitle = FIXED if live else study.function.summary
    title = f"{study.function.name}: {f'{per}s' if per else 'details'}"
    sheet = add_grid(bulk, name, title, subtitle, entries)
    hide_missing(sheet, span(2, len(labels), len(entries)))
    for column, output in enumerate(outputs, 2):
        if output.kind == "factor":
            _colour_shortfall(sheet, span(column, len(labels)))


def add_tables(bulk: Bulk, study: Study, output: Output, name: str, live: bool) -> None:
    """An output of shape `table`, with the rows of every case that has one under one header."""
    tables = [
        (label, grid)
        for label, grid in zip(study.names, study.results[output.name], strict=True)
        if isinstance(grid, list) and len(grid) > 1
    ]
    if not tables:
        return
    labels, *columns = zip(*([label, *row] for label, g in tables for row in g[1:]), strict=True)
    entries = [_case_entry(labels)]
    for header, cells in zip(tables[0][1][0], columns, strict=True):
        numbers = [cell for cell in cells if isinstance(cell, float)]
        whole = all(number.is_integer() for number in numbers)
        look = number_look("#,##0" if whole else "#,##0.0000")
        label = str(header).replace("_", " ").capitalize()
        entries.append(Entry("Results", label, str(header), "", cells, look if numbers else WORD))
    subtitle = FIXED if live else output.label
    add_grid(bulk, name, f"{study.function.name}: {output.name}", subtitle, entries)


def _case_entry(labels: Sequence[Cell]) -> Entry:
    return Entry("Case", "Case", "", "", labels, TEXT)
