"""The first sheet: what was checked, and what came of it."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from openpyxl.utils import quote_sheetname
from openpyxl.workbook.defined_name import DefinedName

from rockspan.cells import Cell, CellError
from rockspan.cells.declaration import MESSAGE, STATUS, Output
from rockspan.cells.quantities import TARGET_FS
from rockspan.version import __version__
from rockspan_books.reports import doubts
from rockspan_books.reports.bulk import Formula
from rockspan_books.reports.chart_data import ChartData
from rockspan_books.reports.grid import NUMBER, WORD, look_of, look_to_fit
from rockspan_books.reports.method import defaults_taken
from rockspan_books.reports.page import COLUMNS, LEFT, Page
from rockspan_books.reports.plots import study_chart, varying, with_unit
from rockspan_books.reports.results import TARGET, Results
from rockspan_books.reports.study import FAIL, INVALID, PASS
from rockspan_books.reports.wording import said_once
from rockspan_books.style import cells as looks
from rockspan_books.style import palette
from rockspan_books.style.cells import FACTOR_FORMAT, Look, colour_statuses, colour_when
from rockspan_books.templates.kit.formulas import quoted
from rockspan_books.templates.roof_excess import BOLTED_FORMULA

_MOST_LISTED = 10
_MOST_KINDS = 8
_NONE = "–"
# In cm. It leaves room on the first page for the worst cases.
_CHART_HEIGHT = 7.6
_LABEL = replace(LEFT, ink=palette.GREY)
_SIGN = Look(size=9, ink=palette.GREY, align="center")
_TILE = Look(size=20, bold=True, ink=palette.NAVY, fill=palette.PALE, align="center")
_TILE_NAME = Look(size=9, ink=palette.GREY, fill=palette.PALE, align="center", vertical="top")
_FACTOR = replace(LEFT, bold=True, number_format=FACTOR_FORMAT)
_SUBHEADING = Look(bold=True, ink=palette.NAVY, vertical="bottom")


def write_summary(
    page: Page,
    title: str,
    file: str,
    everything: Sequence[Results],
    notes: Sequence[str],
    data: ChartData,
) -> None:
    _title_block(page, title, file, everything)
    for number, results in enumerate(everything):
        if number:
            page.turn()
        function = results.study.function
        page.heading(function.name)
        page.text(function.summary, looks.NOTE)
        _tiles(page, results)
        starred = doubts.starred(results.study)
        _doubts(page, results)
        _findings(page, results)
        if chart := study_chart(results, data):
            page.gap(6)
            chart.height = _CHART_HEIGHT
            page.chart(chart)
        _ranges(page, results)
        _worst(page, results, starred)
        _invalid(page, results)
    if notes:
        page.heading("Notes on the input")
        for note in notes:
            page.text(note, looks.NOTE, height=12)


def _title_block(page: Page, title: str, file: str, everything: Sequence[Results]) -> None:
    first = everything[0]
    page.text(title, replace(looks.TITLE, wrap=True, size=18 if len(title) < 50 else 14), height=30)
    record = f"Cases from {file}, calculated by rockspan {__version__} on {dt.date.today()}"
    page.text(record, replace(looks.SUBTITLE, wrap=True))
    page.gap(4)
    blank = replace(looks.INPUT, align="left")
    page.line(
        *(p for name in ("By", "Checked", "Date") for p in ((name, 1, _SIGN), (None, 3, blank))),
        height=18,
    )
    has_factor = [o for r in everything for o in r.study.function.outputs if o.kind == "factor"]
    if not has_factor:
        return
    page.gap(4)
    look = replace(blank, number_format=FACTOR_FORMAT, bold=True) if first.live else _FACTOR
    hint = "Change it, or an input, and the results follow. This needs the rockspan add-in."
    page.line(
        ("Target factor of safety", 3, _LABEL),
        (first.study.target, 1, look),
        (hint if first.live else None, 8, replace(_LABEL, size=9, indent=1)),
    )
    cell = f"{quote_sheetname(page.sheet.title)}!$D${page.row}"
    page.workbook.defined_names[TARGET] = DefinedName(TARGET, attr_text=cell)


def _count(results: Results, column: int, cells: Sequence[Cell], word: str) -> Cell:
    if results.live:
        return Formula(f'COUNTIF({results.whole(column)},"{word}")')
    return float(cells.count(word))


def _tiles(page: Page, results: Results) -> None:
    study = results.study
    tiles: dict[str, Cell] = {"Cases": float(len(study))}
    if study.verdicts:
        for word in (PASS, FAIL, INVALID):
            tiles[word.capitalize()] = _count(results, results.verdict, study.verdicts, word)
    else:
        statuses = study.cells(STATUS.name)
        column = results.outputs[STATUS.name]
        ok, invalid = (_count(results, column, statuses, word) for word in ("ok", "invalid"))
        rest: Cell = float(sum(status not in ("ok", "invalid") for status in statuses))
        if results.live:
            rest = Formula(f"{len(study)}-{ok}-{invalid}")
        tiles |= {"Calculated": ok, "In doubt: see the status": rest, "Invalid": invalid}
    page.gap(4)
    page.line(*((n, 3, replace(_TILE, number_format="#,##0")) for n in tiles.values()), height=32)
    page.line(*((name, 3, _TILE_NAME) for name in tiles), height=16)
    top = page.row - 1
    if study.verdicts:
        colour_when(page.sheet, f"D{top}:F{page.row}", f"$D${top}>0", "pass")
    colour_when(
        page.sheet, f"G{top}:I{page.row}", f"$G${top}>0", "fail" if study.verdicts else "warn"
    )
    colour_when(page.sheet, f"J{top}:L{page.row}", f"$J${top}>0", "warn")
    page.gap(6)


def _doubts(page: Page, results: Results) -> None:
    study, look = results.study, replace(LEFT, ink=palette.WARN_INK, fill=palette.WARN_FILL)
    when = " when the report was written" if results.live else ""
    starred = doubts.starred(study)
    partly, high = doubts.partly_checked(study), doubts.overestimated(study)
    text = f"Marked PASS*{when}: {len(starred):,}."
    if high:
        text += " The formula can overestimate, so the true factor"
        text += f" of {len(high):,}" if starred - high else " of such a case"
        text += " could be under the target."
    if failing := len(doubts.may_fail(study)):
        text += f" In {failing:,} of them it could be under 1, and the roof may fail."
    if partly:
        text += f" In {len(partly):,}, a mode" if high else " A mode"
        text += " of failure is left out, or the method is beyond its range: see the messages."
    if study.reliant:
        text += f" In {len(study.reliant):,}, the target is" if partly or high else " The target is"
        text += " missed without a load that may be absent."
    if starred:
        page.text(text, look)
    if doubts.credited(study):
        page.text(doubts.CREDITED, look)
    if study.function.design and study.function.name.startswith("VOUSSOIR"):
        page.text(doubts.BY_FORMULA, look)
    if study.function.name == BOLTED_FORMULA:
        page.text("The strength of the bolts is not checked: the formula takes them to hold.", look)


def _extreme(results: Results, output: Output, greatest: bool) -> Cell:
    if results.live:
        cells = results.whole(results.outputs[output.name])
        extreme = f"_xlfn.AGGREGATE({4 if greatest else 5},6,{cells})"
        return Formula(f"IF(COUNT({cells})=0,{quoted(_NONE)},{extreme})")
    numbers = [cell for cell in results.study.cells(output.name) if isinstance(cell, float)]
    return (max if greatest else min)(numbers) if numbers else _NONE


def _findings(page: Page, results: Results) -> None:
    study = results.study
    if factor := study.function.factor:
        case: Cell = None
        if results.live:
            position = f"MATCH(D{page.row + 1},{results.whole(results.outputs[factor])},0)"
            case = Formula(f'IFERROR(INDEX({results.whole(1)},{position})&"","")')
        elif study.factors:
            case = study.names[min(study.factors, key=study.factors.__getitem__)]
        least = _extreme(results, study.function.all_outputs[factor], greatest=False)
        page.line(("Least factor of safety", 3, _LABEL), (least, 1, _FACTOR), (case, 8, LEFT))
    if not factor and (target := study.settings.get(TARGET_FS.name)) and not results.live:
        page.line(("Designed for a factor of", 3, _LABEL), (target, 9, _FACTOR))
    for output in study.outputs("value"):
        if output.kind != "text" or output is MESSAGE:
            continue
        counts = Counter(cell for cell in study.cells(output.name) if isinstance(cell, str))
        if 0 < len(counts) <= _MOST_KINDS:
            tally = _tally(results, output, counts)
            page.line((output.label, 3, _LABEL), (tally, 9, LEFT))
    if defaults := defaults_taken(study):
        label = "Defaults taken, as written" if results.live else "Defaults taken"
        page.line((label, 3, _LABEL), (defaults, 9, replace(LEFT, ink=palette.WARN_INK)))
    for text in said_once(study.cells(MESSAGE.name)):
        page.line(("On the method", 3, _LABEL), (text, 9, LEFT))
    messages = doubts.messages(study)
    remarks = [
        (label, count)
        for label, count in (
            ("No answer", study.unanswered),
            ("With a message", sum(bool(messages[case]) for case in study.worst_first)),
        )
        if count
    ]
    for label, count in remarks:
        when = " when the report was written" if results.live else ""
        text = f"{count:,} of the valid cases{when}: see the sheet {results.sheet}"
        page.line((label, 3, _LABEL), (text, 9, LEFT))


def _tally(results: Results, output: Output, counts: Counter[str]) -> str:
    if not results.live:
        return ",  ".join(f"{_spelt(word)}: {count:,}" for word, count in counts.most_common())
    cells = results.whole(results.outputs[output.name])
    words = [word.replace('"', '""') for word, _ in counts.most_common()]
    parts = [f'COUNTIF({cells},"{word}")' for word in words]
    text = '&",  "&'.join(f'"{_spelt(w)}: "&{part}' for w, part in zip(words, parts, strict=True))
    # An edit may bring a word that no case had.
    rest = f"SUMPRODUCT(--ISTEXT({cells}))-{'-'.join(parts)}"
    return Formula(f'{text}&IF({rest}>0,",  other: "&({rest}),"")')


def _spelt(word: str) -> str:
    return "the least factor" if word == "fs" else word.replace("_", " ")


def _shown(cell: Cell) -> Cell:
    return _NONE if cell is CellError.NA else _spelt(cell) if isinstance(cell, str) else cell


def _subheading(page: Page, text: str, fixed: bool = False, rows: int = 0) -> None:
    """It stays on one page with a table's header and so many `rows` of one line."""
    page.keep(max(75, 22 + 15 * (rows + 1)))
    page.text(f"{text}, when the report was written" if fixed else text, _SUBHEADING, height=22)


def _ranges(page: Page, results: Results) -> None:
    """With no factor to rank the cases by, the spread of each result sums them up."""
    study = results.study
    if study.verdicts or not study.worst_first:
        return
    _subheading(page, "Range of the results")
    page.table(
        [("Result", 6, LEFT), ("Unit", 2, WORD), ("Least", 2, NUMBER), ("Greatest", 2, NUMBER)], []
    )
    for output in study.outputs("value"):
        exists = any(type(cell) is float for cell in study.cells(output.name))
        if output.kind != "text" and (exists or results.live):
            ends = ((_extreme(results, output, most), 2, look_of(output)) for most in (False, True))
            page.line((output.label, 6, LEFT), (output.unit or None, 2, WORD), *ends)


def _worst(page: Page, results: Results, starred: set[int]) -> None:
    study, factor = results.study, results.study.function.factor
    cases = study.worst_first[:_MOST_LISTED]
    if not factor or not cases:
        return
    which = "The cases" if len(cases) == len(study.worst_first) else f"The {len(cases)} worst cases"
    _subheading(page, f"{which} in order of concern", results.live, len(cases))
    words = [o for o in study.outputs("value") if o.kind == "text" and o not in (STATUS, MESSAGE)]
    centred = replace(WORD, shrink=True)
    shown = [
        (o.label, replace(look_of(o), align="center", shrink=True), study.cells(o.name))
        for o in (study.function.all_outputs[factor], *words[:1], STATUS)
    ]
    if x := varying(study, study.worst_first):
        given = study.inputs[x.name]
        look = look_to_fit([given[case] for case in cases], study.figures(x))
        look = replace(look, align="center", shrink=True)
        shown.insert(0, (with_unit(x.name, x.unit), look, given))
    verdicts: list[Cell] = [v + "*" * (case in starred) for case, v in enumerate(study.verdicts)]
    shown.append(("Verdict", replace(centred, bold=True), verdicts))
    widths = [
        1 if len(shown) == 5 and len(label) <= 8 and not i else 2
        for i, (label, *_) in enumerate(shown)
    ]
    columns = [(label, width, look) for (label, look, _), width in zip(shown, widths, strict=True)]
    page.table(
        [("Case", COLUMNS - sum(widths), LEFT), *columns],
        [[study.names[case], *(_shown(cells[case]) for *_, cells in shown)] for case in cases],
    )
    top = page.row - len(cases) + 1
    colour_statuses(page.sheet, f"I{top}:J{page.row}")
    colour_when(page.sheet, f"K{top}:L{page.row}", f'$K{top}="{PASS}"', "pass")
    colour_when(page.sheet, f"K{top}:L{page.row}", f'$K{top}="{FAIL}"', "fail")
    colour_when(page.sheet, f"K{top}:L{page.row}", f'$K{top}="{PASS}*"', "warn")


def _invalid(page: Page, results: Results) -> None:
    study = results.study
    cases = [case for case, is_invalid in enumerate(study.invalid) if is_invalid]
    if not cases:
        return
    more = f" (the first {_MOST_LISTED} of {len(cases):,})" if len(cases) > _MOST_LISTED else ""
    # A reason often takes two lines.
    rows = 2 * min(len(cases), _MOST_LISTED)
    _subheading(page, f"Cases that could not be calculated{more}", results.live, rows)
    messages = study.cells(MESSAGE.name)
    page.table(
        [("Case", 3, LEFT), ("Reason", 9, replace(LEFT, size=9))],
        [[study.names[case], messages[case]] for case in cases[:_MOST_LISTED]],
    )
