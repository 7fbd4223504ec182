"""The roof study of Fazaeli (2017), Table 3.12: its cases, their report, and a calc sheet."""

import csv
import hashlib
import io
import tempfile
from contextlib import suppress
from pathlib import Path

from rockspan_books.files import FileProblem, check_output, read_input, write_atomically
from rockspan_books.reports import write_report
from rockspan_books.templates import laid_out, rocks
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.entries import NEVER
from rockspan_books.templates.kit.formulas import Call, or_words
from rockspan_books.templates.kit.tables import Field

CASES, REPORT, SHEET = "roof-cases.csv", "roof-report.xlsx", "roof-calc.xlsx"
# The checksums of what we wrote, by which a later run knows that a file has not been changed.
_RECORD = ".rockspan-demo"
_TITLE = "Salt cavern roofs, after Fazaeli (2017), Table 3.12"
_METHOD = "fazaeli"
_TARGET = 1.5


def write_demo(folder: Path, force: bool = False) -> list[Path]:
    """Write the three files. Unless `force`, write none if one would replace a user's work."""
    if folder.exists() and not folder.is_dir():
        raise FileProblem(f"{folder} is a file, but a folder is expected.")
    paths = [folder / name for name in (CASES, REPORT, SHEET)]
    ours: list[str] = []
    with suppress(FileProblem):
        ours = read_input(folder / _RECORD).decode("ascii", "replace").split()
    kept = []
    for path in paths:
        check_output(path)
        if path.exists() and not force:
            kept.append(_checksum(read_input(path)))
            if kept[-1] not in ours:
                raise FileProblem(
                    f"{path} has been changed, or is not the demo's. "
                    "Give another folder, or --force to replace it."
                )
    cases = _cases()
    contents = (cases, _report(cases), _calc_sheet())
    # First, and with the old sums too, so that a run cut short does not look like a user's edit.
    record = "\n".join([*kept, *map(_checksum, contents)])
    write_atomically(folder / _RECORD, record.encode("ascii"))
    for path, content in zip(paths, contents, strict=True):
        write_atomically(path, content)
    return paths


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _rows() -> list[dict[str, str]]:
    beds = list(rocks.published_beds())
    return sorted(rocks.published("fazaeli-table-3-12"), key=lambda row: beds.index(row["rock"]))


def _cases() -> bytes:
    stream = io.StringIO()
    writer = csv.writer(stream)
    columns = ("rock", "span", *rocks.PROPERTIES)
    writer.writerow((*columns, "method"))
    writer.writerows((*(row[column] for column in columns), _METHOD) for row in _rows())
    return stream.getvalue().encode("utf-8")


def _report(cases: bytes) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        source, report = Path(name, CASES), Path(name, REPORT)
        source.write_bytes(cases)
        write_report(source, ["voussoir"], report, target=_TARGET, title=_TITLE)
        return report.read_bytes()


def _calc_sheet() -> bytes:
    book = laid_out("span-sweep")
    examples: dict[str, float | str] = {"project": _TITLE, "method": _METHOD, "target_fs": _TARGET}
    # The thesis takes the peak strength.
    examples["post_peak"] = 1
    for name, value in examples.items():
        book.set_example(name, value)
    book.set_example_rows("rocks", [[name, *bed] for name, bed in rocks.published_beds().items()])
    _compare(book)
    return book.calculated()


def _compare(book: Book) -> None:
    """A page with the printed table beside live formulas."""
    subtitle = "The thesis's figures beside ours, for the rocks as entered"
    page = book.add_page("Table 3.12", subtitle, used_if=NEVER)
    page.sheet.page_setup.fitToHeight = 1
    page.advance(6)
    quantities = (
        ("deflection", "Deflection", "m", "0.0000"),
        ("fs_crushing", "Crushing", "", "0.00"),
        ("fs_sliding_published", "Sliding", "", "0.00"),
    )
    fields = [Field("rock", "Rock", kind="name"), Field("span", "Span", "m")]
    for key, label, unit, number_format in quantities:
        fields += [
            Field(f"printed_{key}", f"{label}, printed", unit, number_format),
            Field(key, f"{label}, ours", unit, number_format),
        ]
    fields += [
        Field("fs_sliding", "Sliding, corrected", "", "0.00"),
        Field("status", "Status", kind="status"),
    ]
    beds, rows = list(rocks.published_beds()), _rows()
    table = page.table(fields, len(rows))
    for case, row in enumerate(rows):
        place = beds.index(row["rock"]) + 1
        bed = {key: f"INDEX(rocks,{place},{at})" for at, key in enumerate(rocks.PROPERTIES, 2)}
        beam = Call("VOUSSOIR", span=table.cell("span", case), method=f'"{_METHOD}"', **bed)
        printed = {f"printed_{key}": row[key] for key, *_ in quantities}
        table.enter(case, span=float(row["span"]), **{k: _figure(v) for k, v in printed.items()})
        table.fill(
            case,
            rock=f'INDEX(rocks,{place},1)&""',
            status=beam("status"),
            **{key: or_words(beam(key)) for key in ("fs_sliding", *(q[0] for q in quantities))},
        )
    page.note(
        "A deflection printed as >0.33 means snap-through. The thesis's sliding factor is 1.5 "
        "times the one that equilibrium gives: the corrected one is used in every verdict."
    )
    page.sheet.print_area = f"A1:J{page.row - 1}"


def _figure(printed: str) -> float | str | None:
    return float(printed) if printed[:1].isdigit() else printed or None
