"""One run of `fill`, from the files that are read to those that are written."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path
from types import MappingProxyType

from rockspan.cells import Cell
from rockspan.progress import report_progress
from rockspan.version import __version__
from rockspan_books.calc import OpenWorkbook
from rockspan_books.calc.workbook import Calculated
from rockspan_books.files import FileProblem, check_output, read_input
from rockspan_books.fill.batch import batch
from rockspan_books.fill.cases import Case, read_data
from rockspan_books.fill.file_names import file_stems
from rockspan_books.fill.form import Form, read_form
from rockspan_books.fill.index import Entry, index_of
from rockspan_books.fill.marks import mark_examples
from rockspan_books.fill.record import open_record
from rockspan_books.tables import Choices, Decimal, as_text, open_source
from rockspan_books.tables.table import listed
from rockspan_books.templates import TEMPLATES, draft
from rockspan_books.templates.kit.tables import CHECK_INPUT, is_starred
from rockspan_books.xlsx.reading import suffix_of
from rockspan_books.xlsx.writing import make_ordinary

INDEX = "index.xlsx"


@dataclass(frozen=True)
class Filled:
    """`notes` hold for every workbook."""

    entries: list[Entry]
    notes: list[str]


def fill(
    template: str | Path,
    data: Path,
    folder: Path,
    *,
    sheet: str | None = None,
    decimal: Decimal | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] = MappingProxyType({}),
    ignore: Sequence[str] = (),
) -> Filled:
    """`template` is the name of one of ours, or a file. Raises FileProblem if it cannot be done."""
    if folder.is_file():
        raise FileProblem(f"{folder} is a file, but a folder's name is expected.")
    source = open_source(data, encoding, Choices(columns, tuple(ignore)))
    workbook, origin = _open_template(template)
    form = read_form(workbook.book)
    if not form.inputs and not form.tables:
        raise FileProblem(
            f"{template} has no named input cells. Name each cell that is to be filled "
            "(Formulas, Define Name) as its column in the data is headed."
        )
    found = read_data(form, source, sheet, decimal)
    inputs = [data, Path(template)]
    taken = [
        path.stem for path in inputs if path.resolve().parent == folder.resolve() and path.suffix
    ]
    stems = file_stems((case.label for case in found.cases), [Path(INDEX).stem, *taken])
    suffix = suffix_of(workbook.package)
    files = [stem + suffix for stem in stems]
    for name in (*files, INDEX):
        check_output(folder / name, inputs)
    further = _further_notes(form, folder, {*files, INDEX, *(p.name for p in inputs)})
    record = open_record(workbook, found)
    mark_examples(workbook, found.kept_slots)

    entries = []
    idle = set(found.kept)
    with batch(folder, INDEX) as add:
        for case, name in zip(found.cases, files, strict=True):
            calculated = workbook.calculate(case.entries | record.entries)
            add(name, calculated.content)
            unused = record.idle(calculated)
            examples = [text for key, text in found.kept.items() if key not in unused]
            entries.append(_entry(calculated, form, case, name, examples))
            idle &= unused
            report_progress("Filling", len(entries), len(files))
        found = replace(found, kept={k: v for k, v in found.kept.items() if k not in idle})
        kept = f"Kept from the template, as the data lacks it: {'; '.join(found.kept.values())}."
        notes = [*found.notes, *([kept] if found.kept else []), *further]
        about = [
            ("Template", origin),
            ("Data", f"{data.name}, SHA-256 {source.checksum}"),
            ("Calculated by", f"rockspan {__version__}"),
            *(("Note", note) for note in notes),
        ]
        add(INDEX, index_of(form, entries, found, about))
    return Filled(entries, notes)


def _open_template(template: str | Path) -> tuple[OpenWorkbook, str]:
    name, path = str(template), Path(template)
    if isinstance(template, str) and (word := name.lower()) in TEMPLATES:
        return OpenWorkbook(draft(word), word, complete_charts=True), word
    if not path.suffix and not path.is_file():
        near = get_close_matches(name.lower(), TEMPLATES, n=1)
        hint = f"Did you mean {near[0]}?" if near else f"Ours are {listed(TEMPLATES)}."
        raise FileProblem(f"{name} is neither a template nor a workbook's file. {hint}")
    content = read_input(path)
    workbook = OpenWorkbook(content, name)
    make_ordinary(workbook.package)
    return workbook, f"{path.name}, SHA-256 {hashlib.sha256(content).hexdigest()}"


def _further_notes(form: Form, folder: Path, known: set[str]) -> list[str]:
    notes = []
    if not any(output.name.lower() == "verdict" for output in form.outputs):
        notes.append('No formula is named "verdict", so the index has no verdicts.')
    if (folder / INDEX).exists():
        files = (path.name for path in sorted(folder.glob("*.xls[xm]")))
        if others := listed(name for name in files if name not in known and name[:2] != "~$"):
            notes.append(f"In {folder}, but not from this run: {others}.")
    return notes


def _verdict(form: Form, results: list[Cell]) -> Cell:
    """If several sheets have one and they differ, none may speak for the rest."""
    verdicts = {
        form.book.sheets[output.area.sheet].name: result
        for output, result in zip(form.outputs, results, strict=True)
        if output.name.lower().rpartition("!")[2] == "verdict"
    }
    if len(set(verdicts.values())) > 1:
        return "; ".join(f"{sheet}: {as_text(word)}" for sheet, word in verdicts.items())
    return next(iter(verdicts.values()), None)


def _entry(calculated: Calculated, form: Form, case: Case, file: str, examples: list[str]) -> Entry:
    results = [calculated.cell(output.area[:3]) for output in form.outputs]
    named = {o.name.lower(): value for o, value in zip(form.outputs, results, strict=True)}
    verdict = _verdict(form, results)
    hidden = calculated.hidden_refusals
    problems = list(case.problems)
    if verdict == CHECK_INPUT and not problems:
        problems.append(as_text(named.get("reason")) or f"The verdict is {CHECK_INPUT}.")
    # What follows from bad data would only bury its cause.
    problems = problems or [str(problem) for problem in (*calculated.problems, *hidden)]
    if case.problems or hidden:
        verdict = CHECK_INPUT
    notes = [*case.notes, *(str(note) for note in calculated.notes if note not in hidden)]
    starred = is_starred(as_text(verdict), as_text(named.get("reason")))
    return Entry(file, verdict, results, problems, notes, examples, starred)
