"""The workbook of a survey: its sets and stereonet, its wedges, and each reading with its set."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import replace

from rockspan.cells import Cell, CellError
from rockspan.cells.case import Case
from rockspan.cells.declaration import MAX_FACTOR, Function
from rockspan.declarations.ranges.joint_table import NAMED_COLUMNS
from rockspan.declarations.ranges.opening import STRESS_COLUMNS, numbers_in, one_row
from rockspan.declarations.ranges.wedge_support import (
    BOLT_COLUMNS,
    SEISMIC_COLUMNS,
    SHOTCRETE_COLUMNS,
)
from rockspan.declarations.surveys import JOINT_SETS
from rockspan.declarations.wedge_terms import THE_WORST
from rockspan.version import __version__
from rockspan_books.reports.bulk import Bulk
from rockspan_books.reports.chart_data import ChartData
from rockspan_books.reports.drawings import drawing_chart
from rockspan_books.reports.grid import TEXT, WORD, Entry, add_grid, look_of, number_look
from rockspan_books.reports.page import LEFT, Page
from rockspan_books.style import cells as looks
from rockspan_books.style import palette
from rockspan_books.style.pages import new_workbook
from rockspan_books.survey.analysis import Findings
from rockspan_books.survey.verdict import in_plain_words
from rockspan_books.tables import Source, as_text
from rockspan_books.templates.block_limits import SHAFT, SHAFT_KEY
from rockspan_books.templates.block_list import SEVERAL_ROWS

_LABEL = replace(LEFT, ink=palette.GREY)
_WARNING = replace(looks.PARAGRAPH, ink=palette.FAIL_INK)
_TENTHS, _WHOLE = number_look("0.0"), number_look("#,##0")
_VOLUME = number_look(looks.VOLUME_FORMAT)
_WEDGE_COLUMNS = {"location": 1, "joints": 2, "volume": 2, "weight": 2, "mode": 2, "fs": 1}
_INKS = {"PASS": palette.PASS_INK, "PASS*": palette.WARN_INK}
_ROWS = {
    "bolts": BOLT_COLUMNS,
    "shotcrete": SHOTCRETE_COLUMNS,
    "seismic": SEISMIC_COLUMNS,
    "stress": STRESS_COLUMNS,
}
_MOST_FAULTS = 10
_LABELS = {
    "target_fs": "Target factor",
    "min_volume": "Mesh holds up to",
    "ends": "Wedges in the face",
    "jrc": "JRC",
    "jcs": "JCS",
}


def to_xlsx(source: Source, findings: Findings, verdict: str) -> bytes:
    title = "".join(filter(str.isprintable, findings.readings.title[:120])) or "Joint survey"
    bulk, data = Bulk(new_workbook(title)), ChartData()
    page = Page(bulk.workbook, "Sets")
    page.text(title, replace(looks.TITLE, wrap=True, size=18 if len(title) < 50 else 14), height=30)
    record = f"Readings from {source.path.name}, by rockspan {__version__} on {dt.date.today()}"
    page.text(record, replace(looks.SUBTITLE, wrap=True))
    page.gap(4)
    blank = replace(looks.INPUT, align="left")
    page.line(("Project", 1, _LABEL), (None, 11, blank), height=18)
    signed = (((name, 1, _LABEL), (None, 3, blank)) for name in ("By", "Checked", "Date"))
    page.line(*(piece for pair in signed for piece in pair), height=18)
    if findings.wedges:
        page.heading("Verdict on the wedges")
        page.text(verdict, _verdict_look(verdict))
    _sets(page, findings, data)
    if findings.wedges:
        _wedges(Page(bulk.workbook, "Wedges"), findings, findings.wedges, verdict, data)
    _readings(bulk, findings)
    _method(Page(bulk.workbook, "Method"), source, findings)
    data.write(bulk)
    return bulk.to_bytes()


def _verdict_look(verdict: str) -> looks.Look:
    ink = _INKS.get(verdict.partition(":")[0], palette.FAIL_INK)
    return replace(looks.PARAGRAPH, bold=True, ink=ink)


def _governing(wedges: Case) -> str:
    """The wedges that the verdict's figures belong to."""
    if (
        wedges.problems
        or not (found := wedges.solution.found).count
        or found.least_fs >= MAX_FACTOR
    ):
        return ""

    def named(row: int) -> str:
        volume = found.volume[row]
        size = "under 0.001 m³" if volume < 0.001 else f"{float(f'{volume:.3g}'):g} m³"
        return f"the {found.location[row]} wedge of {size} ({found.joints[row]}; {found.mode[row]})"

    text = f"The least factor is that of {named(0)}."
    if found.least_fs >= wedges.solution.given.target_fs:
        return text
    neediest = int(found.support_required.argmax())
    if neediest == 0:
        return f"{text} It sets the support too."
    return f"{text} The support is set by {named(neediest)}."


def _sets(page: Page, findings: Findings, data: ChartData) -> None:
    readings, survey, given = findings.readings, findings.survey, findings.settings.of_sets
    page.gap()
    scanline = "None: the sets are not corrected for the direction of the mapping"
    if "scanline_trend" in given:
        line = f"trend {given['scanline_trend']:g}°, plunge {given.get('scanline_plunge', 0):g}°"
        scanline = f"Corrected by Terzaghi's weights, for {line}"
    turned = f", turned by {findings.settings.declination:+g}°" * bool(
        findings.settings.declination
    )
    facts = {
        "Readings": f"{len(survey.poles):,} used, of which {survey.strays:,} are strays; "
        f"{len(readings.faults):,} could not be read",
        "Read as": f"{readings.convention[0].upper()}{readings.convention[1:]}{turned}",
        "Sets": "As the file names them" if findings.are_the_mappers else "Found from the readings",
        "Scanline": scanline,
    }
    for label, text in facts.items():
        page.line((label, 2, _LABEL), (text, 10, LEFT))

    page.heading("Sets")
    columns = [
        ("Set", 2, LEFT),
        ("Dip (°)", 2, _TENTHS),
        ("Dip direction (°)", 2, _TENTHS),
        ("Readings", 2, _WHOLE),
        ("Fisher's constant", 2, _TENTHS),
        ("95% cone (°)", 2, _TENTHS),
    ]
    rows = [[name, *row[1:6]] for name, row in zip(survey.names, findings.table[1:], strict=True)]
    page.table(columns, rows)
    page.gap(4)
    for warning in findings.warnings:
        page.text(warning, _WARNING)
    if chart := drawing_chart(survey.drawing(), "", data):
        page.chart(chart, to_scale=True)

    faults = [f"{readings.places[i].title()} is left out. {t}" for i, t in readings.faults.items()]
    if faults[_MOST_FAULTS:]:
        faults[_MOST_FAULTS:] = [f"{len(faults) - _MOST_FAULTS} more are on the sheet Readings."]
    if faults or readings.notes:
        page.heading("Notes on the input")
        for text in faults:
            page.text(text, _WARNING)
        for note in readings.notes:
            page.text(f"{note[0].upper()}{note[1:]}.", looks.NOTE, height=12)


def _wedges(page: Page, findings: Findings, wedges: Case, verdict: str, data: ChartData) -> None:
    function, settings = wedges.solution.function, findings.settings
    page.text("Wedges of the sets' mean planes", looks.TITLE, height=30)
    look = _verdict_look(verdict)
    page.text(verdict, look)
    if governing := _governing(wedges):
        page.text(governing, replace(look, bold=False))
    if not wedges.problems and wedges.message not in verdict:
        notes = wedges.message
        if governing:
            # That line has named the worst wedge.
            notes = notes.replace(THE_WORST.format(found=wedges.solution.found) + " ", "")
        page.text(in_plain_words(notes), replace(looks.PARAGRAPH, ink=palette.WARN_INK))
    page.text(
        "Strays and the scatter of each set are left out, and can close other wedges: the "
        "template joint-survey counts the scatter.",
        looks.NOTE,
    )
    if "water_pressure" not in settings.of_wedges:
        page.text("The joints are taken as dry.", looks.NOTE)
    page.heading("Given")
    given = {name: as_text(value) for name, value in settings.of_wedges.items()}
    given |= {name: ", ".join(map(as_text, some)) for name, some in settings.of_joints.items()}
    units = {a.name.replace(" ", "_"): a.unit for a in (*function.inputs, *NAMED_COLUMNS)}
    for name, value in given.items():
        unit = "" if value[-1].isalpha() or " " in value.replace(", ", "") else units[name]
        label = _LABELS.get(name) or name.replace("_", " ").capitalize()
        text = f"{value} {unit}".strip()
        if name in _ROWS and not wedges.problems:
            text = _in_words(name, value)
        page.line((label, 3, _LABEL), (text.replace(" °", "°"), 9, replace(LEFT, wrap=True)))
    if wedges.problems:
        return
    opening = wedges.solution.given
    if abs(opening.plunge) > SHAFT:
        bearings = opening.trend + 180 * (opening.plunge < 0), opening.trend + 90
        page.text(SHAFT_KEY.format(*(f"{bearing % 360:g}" for bearing in bearings)), looks.NOTE)

    outputs = [function.all_outputs[name] for name in _WEDGE_COLUMNS]
    outputs.append(replace(function.all_outputs["support_required"], label="Support for target"))
    results = [wedges.cell(output) for output in outputs]
    if grids := [grid for grid in results if isinstance(grid, list)]:
        page.heading("Wedges, worst first")
        columns = [
            (
                f"{o.label} ({o.unit})" if o.unit else o.label,
                _WEDGE_COLUMNS.get(o.name, 2),
                _VOLUME if o.name == "volume" else look_of(o),
            )
            for o in outputs
        ]
        grids[-1] = [[_rounded_up(support)] for (support,) in grids[-1]]
        # A wedge that cannot move has no factor worth a figure.
        rows = zip(*grids, strict=True)
        page.table(columns, [["–" if c == MAX_FACTOR else c for (c,) in row] for row in rows])
        page.text(SEVERAL_ROWS, looks.NOTE)
    if (drawing := wedges.drawing()) and (chart := drawing_chart(drawing, "", data)):
        page.chart(chart, to_scale=True)


def _in_words(name: str, text: str) -> str:
    """A row of numbers, each with its name and unit."""
    cells = one_row(name, [[text]])
    numbers = zip(_ROWS[name], numbers_in(name, cells, _ROWS[name]), strict=True)
    named = (
        f"{c.name} {value:g} {c.unit}".strip() for c, value in numbers if not math.isnan(value)
    )
    return ", ".join(named)


def _rounded_up(support: Cell) -> Cell:
    return math.ceil(support * 1000) / 1000 if isinstance(support, float) else support


def _readings(bulk: Bulk, findings: Findings) -> None:
    readings = findings.readings

    def angles(values: Sequence[float]) -> list[Cell]:
        return [CellError.VALUE if math.isnan(value) else value for value in values]

    entries = [Entry("File", "Place", "", "", [place.title() for place in readings.places], TEXT)]
    entries += [Entry("File", c.header, "", "", c.cells, WORD) for c in readings.columns]
    entries += [
        Entry("Results", "Dip", "dip", "°", angles(readings.dips.tolist()), _TENTHS),
        Entry(
            "Results",
            "Dip direction",
            "dip_direction",
            "°",
            angles(findings.dip_directions),
            _TENTHS,
        ),
        Entry("Results", "Set", "set", "", [name or None for name in findings.set_names], WORD),
    ]
    if readings.faults:
        faults = [readings.faults.get(index) for index in range(len(readings.places))]
        entries.append(Entry("Results", "Why it is left out", "message", "", faults, TEXT))
    add_grid(bulk, "Readings", "Readings", "As the file has them, and as they were read.", entries)


def _method(page: Page, source: Source, findings: Findings) -> None:
    page.text("Method and record", looks.TITLE, height=30)
    page.heading("Record")
    record = {
        "Program": f"rockspan {__version__}",
        "Input file": source.path.name,
        "Sheet": findings.readings.sheet,
        "SHA-256 of the file": source.checksum,
    }
    for label, text in record.items():
        if text:
            page.line((label, 3, _LABEL), (text, 9, LEFT))
    functions: list[Function] = [JOINT_SETS]
    functions += [findings.wedges.solution.function] if findings.wedges else []
    for function in functions:
        page.heading(function.name)
        for text in (function.summary, *function.assumptions):
            page.text(text)
        page.line(("Source", 2, _LABEL), (function.source, 10, LEFT))
