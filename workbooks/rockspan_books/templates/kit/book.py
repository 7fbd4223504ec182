"""A template as a whole: its pages with their title block, the verdict, and the back sheets."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter
from openpyxl.workbook.properties import CalcProperties
from openpyxl.worksheet.worksheet import Worksheet

from rockspan_books.style import cells, pages, palette
from rockspan_books.templates.kit import (
    checks,
    method,
    page,
    printing,
    record,
    warnings,
    wording,
    workings,
)
from rockspan_books.templates.kit.entries import ALWAYS
from rockspan_books.templates.kit.formulas import BLANK, or_words, sentence, when
from rockspan_books.templates.kit.ledger import Ledger
from rockspan_books.templates.kit.margins import Margins
from rockspan_books.templates.kit.page import COLUMNS, Page
from rockspan_books.templates.kit.tables import (
    CAVEAT_MARK,
    CHECK_INPUT,
    OK,
    colour_verdicts,
    put,
    put_formula,
    put_text,
)
from rockspan_books.templates.kit.tables import address as address_of

# Each with its first column and the number of columns it takes.
_TITLE_BLOCK = (("project", 1, 5), ("by", 6, 2), ("checked", 8, 2), ("date", 10, 1))
_CAPTION = replace(cells.UNITS, size=8, align="left", border=cells.BOXED, indent=1)
_BOX = replace(cells.BODY, border=cells.BOXED, align="left", shrink=True, indent=1)
_LARGE = replace(_BOX, size=14, bold=True, align="center", indent=0)
VERDICT_ROW = 7
_LINE = 12
# The lines for warnings: enough for any design, or the least where the last page has no more.
_AMPLE_LINES, _LEAST_LINES, _MOST_PAGES = 20, 6, 3
# In points. The verdict's box holds four lines, and the heading under it needs no space above.
_VERDICT_HEIGHT, _FIRST_HEADING = 48, 17
_CAVEAT = "_caveat"
# Excel keeps the stored values on opening only if the file claims a current calculation engine.
_EXCEL_ENGINE = 191029


class Book(Ledger):
    """Only `front` is printed. It runs on to further pages, each under the title block."""

    def __init__(self, title: str, summary: str) -> None:
        super().__init__(title)
        self.summary = summary
        self.workbook.calculation = CalcProperties(calcId=_EXCEL_ENGINE, fullCalcOnLoad=False)
        self.margins = Margins(self)
        self._pages: list[Page] = []
        self.front = self.add_page("Calculation", summary)
        self.front.advance(2)
        self.front.advance(12)
        self.front.advance(_VERDICT_HEIGHT)
        # The record's line: `rockspan fill` makes it as tall as it needs to be.
        self.front.advance(1)

    def add_page(self, name: str, subtitle: str, used_if: str = ALWAYS) -> Page:
        """A sheet under the title block, which is filled in on the first only."""
        sheet = pages.add_sheet(self.workbook, name, page.WIDTHS)
        self.workbook.move_sheet(sheet, len(self._pages) - self.workbook.index(sheet))
        new = Page(self, sheet, 1)
        put_text(sheet, 1, 1, self.title, cells.TITLE, COLUMNS - 2)
        if self._pages:
            verdict = f'IFERROR(IF({used_if},verdict,"for reference"),verdict)'
            put_formula(sheet, 1, COLUMNS - 1, verdict, replace(_LARGE, size=12), 2)
            _colour_verdict(sheet, "I1")
        new.advance(24)
        put_text(sheet, 2, 1, subtitle, cells.SUBTITLE, COLUMNS)
        new.advance(14)
        for key, column, wide in _TITLE_BLOCK:
            put_text(sheet, 3, column, key.capitalize(), _CAPTION, wide)
            look = replace(_BOX, size=9, wrap=True, shrink=False)
            if key == "date":
                look = replace(_BOX, size=9, number_format="yyyy-mm-dd", align="center", indent=0)
            if self._pages:
                put_formula(sheet, 4, column, when(f'{key}=""', '""', key), look, wide)
            else:
                put(
                    sheet,
                    4,
                    column,
                    replace(look, ink=palette.INPUT_INK, fill=palette.INPUT_FILL),
                    wide,
                )
                self.name(key, address_of(sheet, 4, column))
        new.advance(11)
        new.advance(24)
        self._pages.append(new)
        return new

    def set_example(self, name: str, value: float | str) -> None:
        self.set_example_rows(name, [[value]])

    def set_example_rows(self, name: str, rows: Sequence[Sequence[float | str]]) -> None:
        ((title, area),) = self.workbook.defined_names[name].destinations
        top, left = coordinate_to_tuple(area.replace("$", "").split(":")[0])
        for row, values in enumerate(rows, top):
            for column, value in enumerate(values, left):
                cell = self.workbook[title].cell(row, column)
                assert isinstance(cell, SheetCell)
                cells.set_value(cell, value)

    def conclude(
        self,
        *,
        least: str,
        passed: str,
        account: method.Account,
        measure: tuple[str, str] = ("fs", "Factor"),
        caveat: str = BLANK,
        terms: Mapping[str, str] | None = None,
        joints: Sequence[tuple[str, str]] = (),
    ) -> None:
        """Write the verdict, the warnings and the back sheets, once all checks are in.

        `least` is the formula of what is held against the target, and `measure` its name and
        caption. `passed` is the formula of the reason that goes with "OK", and `caveat` that of a
        doubt, beginning "But", that it must tell of. A `passed` with CAVEAT_MARK in it has a doubt
        of its own. `terms` puts the names in messages into words. The warnings get the rest of the
        last page, and are parted at the `joints` too.
        """
        self.front.sheet.row_dimensions[VERDICT_ROW + 2].height = _FIRST_HEADING
        method.lay_out(self.workbook, account, self.glossary)
        sheet = pages.add_sheet(self.workbook, "Checks", checks.WIDTHS)
        terms = terms or wording.terms_of(account.functions)
        row, lines = self._write_ending(account)
        joints = [*wording.joints_of(account.functions), *joints]
        whole = warnings.join(self.workings, self.checks.warnings, joints, terms)
        outcome = self.checks.lay_out(sheet, self.workings, self._qualified(passed, caveat), whole)
        reason = wording.in_words(self.workings, "Reason", outcome.reason, terms)
        self._write_verdict(replace(outcome, reason=reason), least, measure)
        sound = self.workings.table("No input is at fault", [workings.number("sound", "")], 1)
        sound.fill(sound=outcome.inputs_sound)
        self.name(checks.INPUTS_SOUND, sound.cell("sound"))
        self.name(checks.FAULTS, outcome.faults)
        whole = warnings.after_faults(self.workings, outcome.untold, whole, terms)
        self._point_to_warnings(whole)
        self._write_record()
        self._write_warnings(warnings.fitting(self.workings, whole, lines), row)
        last = self.workings.sheet
        self.workbook.move_sheet(
            last, len(self.workbook.worksheets) - 1 - self.workbook.index(last)
        )

    def draft(self) -> bytes:
        for written in self._pages:
            written.close()
        printing.paginate(self.front.sheet, self.front.breaks, self.front.row - 1, COLUMNS)
        for sheet in self.workbook.worksheets:
            sheet.sheet_view.tabSelected = sheet is self.front.sheet
            if not sheet.print_area:
                printing.leave_unprinted(sheet)
        return pages.to_bytes(self.workbook)

    def calculated(self) -> bytes:
        from rockspan_books.calc import calculate

        return calculate(self.draft(), self.title, complete_charts=True).content

    def _qualified(self, passed: str, caveat: str) -> str:
        """The whole reason for an OK. Whatever follows its mark stars the verdict."""
        table = self.workings.table("Caveat", [workings.words("text", "If OK", 11)], 4)
        given, whole, doubt, said = table.each("text")
        table.fill(0, text=or_words(caveat, "But the method may not suit the design."))
        table.fill(1, text=passed + "&" + when(f'{given}=""', BLANK, f'" *"&{given}'))
        marked = f'MID({whole},FIND("{CAVEAT_MARK}",{whole}),LEN({whole}))'
        table.fill(2, text=f"IFERROR({marked},{given})")
        self.name(_CAVEAT, doubt)
        # Only the first of several doubts begins with the mark.
        end = f'FIND("{CAVEAT_MARK}",{whole})'
        rest = f'SUBSTITUTE(MID({whole},{end}+1,LEN({whole})),"{CAVEAT_MARK}"," And")'
        table.fill(3, text=f"IFERROR(LEFT({whole},{end})&{rest},{whole})")
        return said

    def _write_verdict(self, outcome: checks.Outcome, least: str, measure: tuple[str, str]) -> None:
        sheet, row = self.front.sheet, VERDICT_ROW
        reason = replace(_BOX, size=9, wrap=True, shrink=False)
        figure = replace(_LARGE, number_format=cells.FACTOR_FORMAT)
        # The name is a real error where there is no number, lest a user's formula take words for
        # a pass. So it is hidden beside the box, which shows words.
        name, caption = measure
        least = f"IFERROR({least}+0,{outcome.least})"
        bad = f'verdict="{CHECK_INPUT}"'
        self.name(name, put_formula(sheet, row, COLUMNS + 1, when(bad, "reason+0", least), figure))
        sheet.column_dimensions[get_column_letter(COLUMNS + 1)].hidden = True
        near = cells.rounds_up_to_a_pass(name, self.target)
        rounded = when(near, f"ROUNDDOWN({name},2)", name)
        shown = when(f"ISNUMBER({name})", rounded, when(bad, '"–"', '"none"'))
        boxes = (
            ("verdict", "Verdict", 1, 1, outcome.verdict, _LARGE),
            ("reason", "Reason", 2, 7, outcome.reason, reason),
            ("", "Target", 9, 1, when(f"ISNUMBER({self.target})", self.target), figure),
            ("", caption, 10, 1, shown, figure),
        )
        for name, caption, column, wide, formula, look in boxes:
            put_text(sheet, row - 1, column, caption, _CAPTION, wide)
            cell = put_formula(sheet, row, column, formula, look, wide)
            if name:
                self.name(name, cell)
        _colour_verdict(sheet, f"A{row}")

    def _point_to_warnings(self, text: str) -> None:
        """They are printed on the last page, so the verdict's own box says that there are some."""
        sheet, caption = self.front.sheet, f"B{VERDICT_ROW - 1}"
        count = f'LEN({text})-LEN(SUBSTITUTE({text},"{warnings.BULLET}",""))'
        several = sentence("Reason (see also the {} warnings at the end)", count)
        pointer = when(f"{count}=1", '"Reason (see also the warning at the end)"', several)
        sheet[caption] = "=" + or_words(when(f"{count}>0", pointer, '"Reason"'), "Reason")
        cells.colour_when(sheet, caption, f'{caption}<>"Reason"', "warn")

    def _write_record(self) -> None:
        sheet, row = self.front.sheet, VERDICT_ROW + 1
        line, names = self.record.lay_out(self.workings)
        names[record.LINE] = put_formula(sheet, row, 1, line, record.LOOK, COLUMNS)
        for name, area in names.items():
            self.name(name, area)
        cells.colour_when(sheet, f"A{row}", f'A{row}<>""', "warn")

    def _write_ending(self, account: method.Account) -> tuple[int, int]:
        """Gives the row that is kept for the warnings, and its lines: the rest of the page."""
        front = self.front
        front.heading("Basis")
        some_idle = any(entry.can_be_idle for _, entry in self.glossary)
        idle = " Greyed inputs have no part in the verdict." * some_idle
        front.note(f"{account.verdict}{idle}\nSources: {'; '.join(account.sources)}.")
        heading = front.row
        front.heading("Warnings")
        front.advance(3)
        row = front.row
        front.advance(_LINE * _LEAST_LINES)
        self._write_signatures()
        front.close()
        kept = front.sheet.row_dimensions[row]
        # A page of warnings begins with the basis, so that the signatures never stand alone.
        for lines, starts in (
            (_AMPLE_LINES, front.breaks - {heading}),
            (_LEAST_LINES, front.breaks),
        ):
            kept.height = lines * _LINE
            tops, room = printing.pages_of(front.sheet, starts, front.row - 1)
            if len(tops) < _MOST_PAGES:
                front.breaks = starts
                break
        kept.height = height = min(lines * _LINE + room // 1, pages.TALLEST_ROW)
        return row, int(height // _LINE)

    def _write_warnings(self, text: str, row: int) -> None:
        look = replace(cells.NOTE, ink=palette.WARN_INK)
        starred = f'AND(verdict="{OK}",{_CAVEAT}<>"")'
        none = when(
            starred,
            '"See the starred caveat in the reason on page 1. There are no others."',
            '"None."',
        )
        shown = when(f'verdict="{CHECK_INPUT}"', '"Mend the input first."', none)
        shown = when(f'{text}=""', shown, text)
        self.name("warnings", put_formula(self.front.sheet, row, 1, shown, look, COLUMNS))

    def _write_signatures(self) -> None:
        front = self.front
        for role, key in (("Calculated by", "by"), ("Checked by", "checked")):
            for caption, column, wide in ((role, 1, 3), ("Signature", 4, 5), ("Date", 9, 2)):
                put_text(front.sheet, front.row, column, caption, _CAPTION, wide)
                put(front.sheet, front.row + 1, column, _BOX, wide)
            front.sheet.cell(front.row + 1, 1).value = f'={key}&""'
            front.advance(12)
            front.advance(24)


def _colour_verdict(sheet: Worksheet, cell: str) -> None:
    """An OK with a caveat is shown with a star, but keeps its value for users' own formulas."""
    cells.colour_when(sheet, cell, f'AND({cell}="{OK}",{_CAVEAT}<>"")', "warn", cells.STARRED)
    colour_verdicts(sheet, cell)
