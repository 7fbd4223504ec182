"""The sheet that lets a checker trace a report: method, source, inputs, version and checksum."""

from collections.abc import Sequence
from dataclasses import replace

from rockspan.cells.declaration import Choice, Input, Number
from rockspan.version import __version__
from rockspan_books.reports.grid import WORD
from rockspan_books.reports.page import LEFT, Page
from rockspan_books.reports.study import Study
from rockspan_books.style import cells as looks
from rockspan_books.style import palette
from rockspan_books.tables import Source, as_text
from rockspan_books.templates.kit.wording import plain_name

_LABEL = replace(LEFT, ink=palette.GREY)
_SMALL = replace(LEFT, size=9)


def write_method(page: Page, source: Source, studies: Sequence[Study]) -> None:
    page.text("Method and record", looks.TITLE, height=30)
    page.heading("Record")
    sheets = ", ".join(dict.fromkeys(study.table.sheet for study in studies))
    record = {
        "Program": f"rockspan {__version__}",
        "Input file": source.path.name,
        "Sheet": sheets,
        "SHA-256 of the file": source.checksum,
    }
    if any(study.verdicts for study in studies):
        record["Pass"] = (
            "The status is stable, and the factor of safety is at least the target. A case that "
            "is yielding, unchecked or in uplift does not pass, whatever its factor."
        )
    for label, text in record.items():
        if text:
            page.line((label, 3, _LABEL), (text, 9, LEFT))
    for study in studies:
        _describe(page, study)


def _describe(page: Page, study: Study) -> None:
    function = study.function
    page.heading(function.name)
    page.text(function.summary)
    for assumption in function.assumptions:
        page.text(assumption)
    page.line(("Source", 2, _LABEL), (function.source, 10, LEFT))
    page.line(("Cell formula", 2, _LABEL), (function.signature, 10, LEFT))
    page.gap()
    page.keep(90)
    columns = [
        ("Argument", 2, replace(_SMALL, wrap=False, shrink=True)),
        ("Meaning", 5, _SMALL),
        ("Unit", 1, replace(WORD, size=9)),
        ("Taken from", 4, _SMALL),
    ]
    rows = [[a.name, a.help, a.unit or None, _origin(study, a)] for a in function.inputs]
    page.table(columns, rows)


def _origin(study: Study, argument: Input) -> str:
    if argument.name in study.settings:
        return f"Set for every case: {as_text(study.settings[argument.name])}"
    column = study.table.column(argument.name)
    if column is None:
        return f"Not given: {_default(argument)}"
    text = f'{"Row" if study.table.across else "Column"} "{column.header}"'
    if column.unit and column.unit != argument.unit:
        text += f", given in {column.unit}"
    if not argument.required and None in study.inputs[argument.name]:
        text += f"; where blank, {_default(argument)}"
    return text


def defaults_taken(study: Study) -> str:
    """Each optional argument that some case leaves out, with what stood in for it."""
    parts = []
    for argument in study.function.inputs:
        given = study.inputs.get(argument.name)
        blanks = len(study) if given is None else given.count(None)
        if blanks and not argument.required:
            has_number = isinstance(argument, Number) and argument.default is not None
            unit = f" {argument.unit}".rstrip().replace(" °", "°")
            value = f" = {_default(argument)}{unit}" if has_number else f": {_default(argument)}"
            some = f" (in {blanks:,} of the cases)" if blanks < len(study) else ""
            parts.append(f"{plain_name(argument.name)}{value}{some}")
    return "; ".join(parts)


def _default(argument: Input) -> str:
    if isinstance(argument, Number):
        return argument.when_blank if argument.default is None else f"{argument.default:.12g}"
    if isinstance(argument, Choice):
        return argument.default or ("all are checked" if argument.name == "mode" else "none")
    return "none"
