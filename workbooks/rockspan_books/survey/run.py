"""From a survey's file to its workbook, or to its table of sets."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from types import MappingProxyType

from rockspan_books.files import check_output, require_suffix, write_atomically
from rockspan_books.reports.flat import csv_of
from rockspan_books.reports.run import Outcome
from rockspan_books.survey.analysis import Findings, analyse
from rockspan_books.survey.book import to_xlsx
from rockspan_books.survey.settings import read_settings
from rockspan_books.survey.verdict import in_plain_words, verdict
from rockspan_books.tables import Choices, open_source
from rockspan_books.tables.choices import NO_CHOICES
from rockspan_books.tables.survey import read_survey


def write_survey(
    file: Path,
    output: Path,
    *,
    convention: str | None = None,
    sets: int | None = None,
    settings: Mapping[str, str] = MappingProxyType({}),
    sheet: str | None = None,
    encoding: str | None = None,
    choices: Choices = NO_CHOICES,
) -> Outcome:
    """Write `output`, a workbook or a CSV file, or raise FileProblem and write nothing."""
    as_csv = require_suffix(output, ".xlsx", ".csv").suffix.lower() == ".csv"
    check_output(output, [file])
    given = read_settings(settings)
    source = open_source(file, encoding, choices)
    readings = read_survey(source, sheet, convention)
    findings = analyse(readings, given, sets)
    judged = verdict(findings, findings.wedges) if findings.wedges else ""
    write_atomically(
        output, csv_of(findings.table) if as_csv else to_xlsx(source, findings, judged), [file]
    )

    where = readings.origin
    problems = [f"{where}, {readings.places[i]}: {text}" for i, text in readings.faults.items()]
    summaries = list(_summary(findings))
    if wedges := findings.wedges:
        (problems if wedges.problems else summaries).append(f"WEDGE: {judged}")
        if not wedges.problems and wedges.message not in judged:
            summaries.append(in_plain_words(wedges.message))
    return Outcome(summaries, problems, [f"{where}: {note}." for note in readings.notes])


def _summary(findings: Findings) -> Iterator[str]:
    survey, bad = findings.survey, len(findings.readings.faults)
    yield f"Read as {findings.readings.convention}."
    sets, strays = (
        f"{n:,} {word}{'s' * (n != 1)}"
        for n, word in ((survey.sets, "set"), (survey.strays, "stray"))
    )
    yield f"{len(survey.poles):,} readings: {sets}, {strays}.{f' Left out: {bad:,}.' * bool(bad)}"
    for name, found in zip(survey.names, survey.parted.found, strict=True):
        dip, dip_direction = found.plane
        scatter = f"kappa {found.kappa:.0f}" if found.kappa < 1e9 else "no scatter"
        yield f"{name}: {dip:.1f}/{dip_direction:05.1f}, {found.count:,} readings, {scatter}."
    yield from findings.warnings
